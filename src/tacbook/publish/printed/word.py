"""The report in Word: pandoc, with the styles of book/word/reference.docx or of a template."""

import io
import re
import zipfile
from collections.abc import Mapping
from xml.etree import ElementTree

from tacbook.base import resources
from tacbook.base.progress import Progress
from tacbook.publish import pandoc
from tacbook.publish.printed.parts import PrintedPage
from tacbook.publish.printed.word_blocks import word_blocks
from tacbook.publish.printed.word_maths import with_valid_maths
from tacbook.publish.printed.word_parts import with_linked_parts
from tacbook.publish.printed.word_template import merged
from tacbook.publish.printed.word_xml import escaped
from tacbook.publish.workspace.document import Document
from tacbook.publish.workspace.layout import Workspace

_REFERENCE = resources.BOOK / "word" / "reference.docx"
_BODY_ONLY = resources.BOOK / "word" / "body.xml"  # so that a logo can stand above the title
_A4_TO_LETTER = {
    b'<w:pgSz w:w="11906" w:h="16838"/>': b'<w:pgSz w:w="12240" w:h="15840"/>',
    b'w:left="1247" w:right="1247"': b'w:left="1414" w:right="1414"',
}


def write_word(
    pages: list[PrintedPage], document: Document, work: Workspace, warn: Progress
) -> None:
    details = document.details
    reference = _reference(details)
    if template := document.style.word_template:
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
    blocks = word_blocks(pages, has_contents, _text_width(reference), is_font_known=not template)
    content = pandoc.convert(blocks, *options, metadata=metadata, folder=work.printing)
    if template:
        content = with_linked_parts(content, reference)
    (work.out / f"{document.stem}.docx").write_bytes(with_valid_maths(content))


def _reference(details: Mapping[str, str]) -> bytes:
    """The styles, with the header's and footer's placeholders, such as [mark], filled in."""
    words = {**details, "running_title": details.get("header") or details["running_title"]}

    def filling(placeholder: re.Match[str]) -> str:
        return escaped(words.get(placeholder[1], placeholder[0]))

    buffer = io.BytesIO()
    with zipfile.ZipFile(_REFERENCE) as original, zipfile.ZipFile(buffer, "w") as copy:
        for entry in original.infolist():
            content = original.read(entry)
            if entry.filename.startswith(("word/header", "word/footer")):
                content = re.sub(r"\[(\w+)\]", filling, content.decode()).encode()
            elif entry.filename == "word/document.xml" and details.get("paper") == "letter":
                for old, new in _A4_TO_LETTER.items():
                    content = content.replace(old, new)
            copy.writestr(entry, content)
    return buffer.getvalue()


def _text_width(reference: bytes) -> int:
    """The width between the margins of the last section, in twentieths of a point."""
    with zipfile.ZipFile(io.BytesIO(reference)) as archive:
        document = ElementTree.fromstring(archive.read("word/document.xml"))
    section = document.findall(".//{*}sectPr")[-1]
    lengths = {}
    for element in section:
        for attribute, value in element.attrib.items():
            lengths[_local_name(element.tag), _local_name(attribute)] = value
    margins = int(lengths["pgMar", "left"]) + int(lengths["pgMar", "right"])
    return int(lengths["pgSz", "w"]) - margins


def _local_name(name: str) -> str:
    """An XML name without the {namespace} before it."""
    return name.rpartition("}")[2]
