"""Finding the pictures on an analyst's page, and giving each a form and words for the HTML."""

import posixpath
import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from bs4 import BeautifulSoup
from bs4.element import NavigableString, Tag
from docutils import nodes
from PIL import Image
from sphinx.transforms import SphinxTransform
from sphinx.util import logging

from tacbook.publish.extension.report import report_of
from tacbook.publish.extension.structure import NOT_LISTED

_logger = logging.getLogger(__name__)
_ONLY_PLACE_A_PICTURE = {
    *("center", "p", "div", "span", "figure", "figcaption", "a", "br"),
    *("b", "i", "em", "strong", "small", "font"),
}
_FOR_BROWSERS = (".png", ".jpg", ".jpeg", ".gif", ".svg", ".webp", ".pdf")


class OwnPictures(SphinxTransform):
    default_priority = 201

    def apply(self, **_: Any) -> None:
        entry = report_of(self.env).entries.get(self.env.docname)
        if entry is None:
            return
        for markup in list(self.document.findall(nodes.raw)):
            if "html" in markup["format"] and "<img" in markup.astext().lower():
                _take_out_pictures(markup)
        for image in list(self.document.findall(nodes.image)):
            _describe(image)
            if "://" not in image["uri"] and not image["uri"].startswith("data:"):
                self._find(image, entry.folder)

    def _find(self, image: nodes.image, folder: str) -> None:
        """Look for a picture from the page's folder, as JupyterLab does, and then from the year
        file's.
        """
        typed = image["uri"]
        path = self._file(folder, typed) or self._file("", typed)
        if not path:
            _logger.warning(f"the picture {typed} {NOT_LISTED}", location=image)
            image.replace_self(nodes.inline())
            return
        file = Path(self.env.srcdir, path)
        if file.suffix.lower() not in _FOR_BROWSERS:
            path += _as_png(file)
        image["uri"] = path
        if file.suffix.lower() == ".svg" and b"<foreignObject" in file.read_bytes():
            report = report_of(self.env)
            place = report.place_of(self.env.docname, image)
            report.warn(
                f"{place}: {typed} has text in a foreignObject, which the PDF and Word forms "
                "cannot show; export it with plain text, or as PNG"
            )

    def _file(self, folder: str, typed: str) -> str:
        """The path in the book of the file that was typed from that folder, or an empty string."""
        book = Path(self.env.srcdir)
        path = posixpath.normpath(posixpath.join(folder, unquote(typed)))
        if path.startswith("/"):
            return ""
        if (book / path).is_file():
            return path
        # A directive drops the spaces from a file's name.
        inside = sorted(file.relative_to(book).as_posix() for file in book.rglob("*"))
        return next((name for name in inside if name.replace(" ", "") == path), "")


def _as_png(file: Path) -> str:
    """Write a copy of a picture such as a TIFF, and give the ending that its name has gained."""
    try:
        with Image.open(file) as picture:
            resolution = {"dpi": picture.info["dpi"]} if "dpi" in picture.info else {}
            picture.convert("RGBA").save(f"{file}.png", None, **resolution)
    except (OSError, ValueError, Image.DecompressionBombError):
        return ""  # the printed forms refuse it by name
    return ".png"


def _describe(image: nodes.image) -> None:
    """Describe a picture by its caption. Sphinx would give a blind reader its file's name."""
    holder = image.parent
    while holder is not None and not isinstance(holder, nodes.figure):
        holder = holder.parent
    if not image.get("alt"):
        captions = holder.findall(nodes.caption) if holder else ()
        image["alt"] = " ".join(each.astext() for each in captions) or "A picture"


def _take_out_pictures(markup: nodes.raw) -> None:
    """Each img in some HTML becomes a picture like any other, and the rest stays around them."""
    soup = BeautifulSoup(markup.astext(), "html.parser")
    is_inline = isinstance(markup.parent, nodes.TextElement)
    parts: list[nodes.Node] = []
    if all(tag.name in (*_ONLY_PLACE_A_PICTURE, "img") for tag in soup.find_all(True)):
        words = ""
        for piece in soup.descendants:
            if isinstance(piece, Tag) and piece.name == "img":
                parts += [*_paragraph(words, is_inline), _image(piece)]
                words = ""
            elif type(piece) is NavigableString:  # and not a comment
                words += piece
        parts += _paragraph(words, is_inline)
    else:
        images = [_image(each.extract()) for each in soup.find_all("img")]
        parts = [nodes.raw(str(soup), str(soup), format="html"), *images]
    for part in parts:
        part.source, part.line = markup.source, markup.line
    markup.replace_self(parts)


def _paragraph(words: str, is_inline: bool) -> list[nodes.Node]:
    words = " ".join(words.split())
    if not words:
        return []
    return [nodes.Text(words) if is_inline else nodes.paragraph(words, words)]


def _image(tag: Tag) -> nodes.image:
    image = nodes.image(uri=str(tag.get("src", "")), alt=str(tag.get("alt", "")), align="center")
    style = str(tag.get("style", ""))
    for side in ("width", "height"):
        styled = re.search(rf"(?<![\w-]){side}\s*:\s*([^;]+)", style)
        length = styled[1].strip() if styled else str(tag.get(side, ""))
        if re.fullmatch(r"[\d.]+(px|%|cm|mm|in|pt|em)?", length):
            image[side] = length
    return image
