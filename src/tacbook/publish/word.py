"""The report in Word: pandoc, with the styles of book/word/reference.docx."""

import re
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import typst

from tacbook.base import resources
from tacbook.publish import pandoc
from tacbook.publish.job import Publication
from tacbook.publish.pandoc_tree import Json

_TEMPLATES = resources.BOOK / "word"
_PICTURE = '#set page(width: auto, height: auto, margin: 0pt)\n#image("{name}", width: 6.5in)'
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
    _fill_reference(details, book / "reference.docx")
    metadata = {
        "lang": "en-ZA",
        **{key: details[key] for key in ("title", "author") if details[key]},
    }
    options = ["--to=docx", "--output=-", "--reference-doc=reference.docx"]
    filtered = f"--lua-filter={_TEMPLATES / 'filter.lua'}"
    target.write_bytes(pandoc.convert(pages, *options, filtered, metadata=metadata, folder=book))


def _fill_reference(details: dict[str, str], target: Path) -> None:
    """The reference document's header and footer have placeholders such as [mark]."""
    with (
        zipfile.ZipFile(_TEMPLATES / "reference.docx") as source,
        zipfile.ZipFile(target, "w") as filled,
    ):
        for entry in source.infolist():
            content = source.read(entry)
            if entry.filename.startswith(("word/header", "word/footer")):
                content = re.sub(
                    r"\[(\w+)\]", lambda key: escape(details.get(key[1], key[0])), content.decode()
                ).encode()
            filled.writestr(entry, content)
