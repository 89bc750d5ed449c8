"""The report in Word: pandoc, with the styles of book/word/reference.docx."""

import re
import zipfile
from collections.abc import Mapping
from functools import partial
from pathlib import Path

from tacbook.base import resources
from tacbook.publish import pandoc
from tacbook.publish.job import Publication
from tacbook.publish.printed.parts import Page
from tacbook.publish.printed.word_blocks import word_blocks
from tacbook.publish.printed.word_xml import escaped

_REFERENCE = resources.BOOK / "word" / "reference.docx"


def write_word(pages: list[Page], publication: Publication, book: Path, target: Path) -> None:
    """``book`` is the folder with the pictures, and serves as scratch space."""
    details = publication.details
    _write_reference(book / "reference.docx", details)
    metadata = {
        "lang": "en-ZA",
        **{key: details[key] for key in ("title", "author") if details[key]},
    }
    options = ["--to=docx", "--output=-", "--reference-doc=reference.docx"]
    target.write_bytes(pandoc.convert(word_blocks(pages), *options, metadata=metadata, folder=book))


def _write_reference(target: Path, details: Mapping[str, str]) -> None:
    """The styles, with the header's and footer's placeholders, such as [mark], filled in."""
    filled = partial(re.sub, r"\[(\w+)\]", lambda key: escaped(details.get(key[1], key[0])))
    with zipfile.ZipFile(_REFERENCE) as original, zipfile.ZipFile(target, "w") as copy:
        for entry in original.infolist():
            content = original.read(entry)
            if entry.filename.startswith(("word/header", "word/footer")):
                content = filled(content.decode()).encode()
            copy.writestr(entry, content)
