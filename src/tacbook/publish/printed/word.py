"""The report in Word: pandoc, with the styles of book/word/reference.docx or of a template."""

import io
import re
import zipfile
from collections.abc import Mapping
from functools import partial
from xml.etree import ElementTree

from tacbook.base import resources
from tacbook.base.progress import Progress
from tacbook.publish import pandoc
from tacbook.publish.printed.parts import Page
from tacbook.publish.printed.word_blocks import word_blocks
from tacbook.publish.printed.word_maths import with_valid_maths
from tacbook.publish.printed.word_parts import with_linked_parts
from tacbook.publish.printed.word_xml import escaped
from tacbook.publish.workspace.document import Document
from tacbook.publish.workspace.layout import Workspace

_REFERENCE = resources.BOOK / "word" / "reference.docx"
_BODY_ONLY = resources.BOOK / "word" / "body.xml"  # so that a logo can stand above the title
_A4, _LETTER = b'<w:pgSz w:w="11906" w:h="16838"/>', b'<w:pgSz w:w="12240" w:h="15840"/>'
_LETTER_MARGINS = {b'w:left="1247" w:right="1247"': b'w:left="1414" w:right="1414"'}


def write_word(pages: list[Page], document: Document, work: Workspace, warn: Progress) -> None:
    details = document.details
    reference = _reference(details)
    if template := document.style.word_template:
        from tacbook.publish.printed.word_template import merged  # loads python-docx

        name = document.style.own_names[template]
        reference = merged(
            work.book / template, reference, details, lambda words: warn(f"{name}: {words}")
        )
    (work.printing / "reference.docx").write_bytes(reference)
    properties = {"lang": "en-ZA", "title": details["title"], "author": details["author"]}
    metadata = {key: pandoc.element("MetaString", text) for key, text in properties.items() if text}
    options = [
        "--to=docx",
        "--output=-",
        "--reference-doc=reference.docx",
        f"--template={_BODY_ONLY}",
    ]
    has_contents = "contents" not in document.style.leave_out
    blocks = word_blocks(pages, has_contents, _text_width(reference), not template)
    content = pandoc.convert(blocks, *options, metadata=metadata, folder=work.printing)
    if template:
        content = with_linked_parts(content, reference)
    (work.out / f"{document.stem}.docx").write_bytes(with_valid_maths(content))


def _reference(details: Mapping[str, str]) -> bytes:
    """The styles, with the header's and footer's placeholders, such as [mark], filled in."""
    words = {**details, "running_title": details.get("header") or details["running_title"]}
    filled = partial(re.sub, r"\[(\w+)\]", lambda key: escaped(words.get(key[1], key[0])))
    with (
        zipfile.ZipFile(_REFERENCE) as original,
        zipfile.ZipFile(buffer := io.BytesIO(), "w") as copy,
    ):
        for entry in original.infolist():
            content = original.read(entry)
            if entry.filename.startswith(("word/header", "word/footer")):
                content = filled(content.decode()).encode()
            elif entry.filename == "word/document.xml" and details.get("paper") == "letter":
                for old, new in {_A4: _LETTER, **_LETTER_MARGINS}.items():
                    content = content.replace(old, new)
            copy.writestr(entry, content)
    return buffer.getvalue()


def _text_width(reference: bytes) -> int:
    """In twentieths of a point."""
    with zipfile.ZipFile(io.BytesIO(reference)) as archive:
        section = list(
            ElementTree.fromstring(archive.read("word/document.xml")).iterfind(".//{*}sectPr")
        )[-1]
    lengths = {
        f"{each.tag.rpartition('}')[2]}.{key.rpartition('}')[2]}": value
        for each in section
        for key, value in each.attrib.items()
    }
    page, left, right = (int(lengths[each]) for each in ("pgSz.w", "pgMar.left", "pgMar.right"))
    return page - left - right
