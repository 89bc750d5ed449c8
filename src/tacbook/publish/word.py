"""The report in Word: pandoc, with the styles of book/word/reference.docx."""

import io
import re
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from xml.sax.saxutils import escape

import typst

from tacbook.base import resources
from tacbook.publish import pandoc
from tacbook.publish.job import Publication
from tacbook.publish.pandoc_tree import Json

_TEMPLATES = resources.BOOK / "word"
_PICTURE = '#set page(width: auto, height: auto, margin: 0pt)\n#image("{name}", width: 5.6in)'
_PIXELS_PER_INCH = 200


def draw_pictures(book: Path, figures: list[Path]) -> None:
    """A PNG beside each SVG figure, since every version of Word can show one."""
    compiler = typst.Compiler(root=book, ignore_system_fonts=True)
    for figure in figures:
        source = _PICTURE.format(name=figure.name).encode()
        compiler.compile(
            source, output=figure.with_suffix(".png"), format="png", ppi=_PIXELS_PER_INCH
        )  # type: ignore[type-var]


def write_word(pages: list[Json], publication: Publication, book: Path, target: Path) -> None:
    """``book`` is the folder with the pictures, and serves as scratch space."""
    details = publication.details
    # The reference document's header and footer have placeholders such as [mark].
    filled = partial(re.sub, r"\[(\w+)\]", lambda key: escape(details.get(key[1], key[0])))
    margins = ("word/header", "word/footer")
    _copy_edited(_TEMPLATES / "reference.docx", book / "reference.docx", margins, filled)
    metadata = {
        "lang": "en-ZA",
        **{key: details[key] for key in ("title", "author") if details[key]},
    }
    options = ["--to=docx", "--output=-", "--reference-doc=reference.docx"]
    filtered = f"--lua-filter={_TEMPLATES / 'filter.lua'}"
    document = pandoc.convert(pages, *options, filtered, metadata=metadata, folder=book)
    _copy_edited(io.BytesIO(document), target, "word/document.xml", _with_whole_rows)


def _with_whole_rows(xml: str) -> str:
    """No row is split between pages. pandoc cannot say so, and LibreOffice ignores a style."""
    return re.sub("<w:tr>(?!<w:trPr>)", "<w:tr><w:trPr><w:cantSplit/></w:trPr>", xml)


def _copy_edited(
    source: Path | io.BytesIO,
    target: Path,
    parts: str | tuple[str, ...],
    edit: Callable[[str], str],
) -> None:
    """A Word file, with ``edit`` applied to each part whose name starts so."""
    with zipfile.ZipFile(source) as original, zipfile.ZipFile(target, "w") as copy:
        for entry in original.infolist():
            content = original.read(entry)
            if entry.filename.startswith(parts):
                content = edit(content.decode()).encode()
            if entry.filename.endswith(".png"):
                entry.compress_type = zipfile.ZIP_STORED
            copy.writestr(entry, content)
