"""The text that a Word file shows, once its tracked changes are accepted.

pandoc and python-docx each leave out some of a page, such as its header or a text box, so the
file's XML is read here. Elements go by their local names, which Word's strict form has too.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from lxml import etree

from tacbook.inputs.files import size_in_words

MOST_XML_BYTES = 64 << 20
_BODY = re.compile(r"word/document[0-9]*\.xml")
_MARGINS = re.compile(r"word/(header|footer|footnotes|endnotes)[0-9]*\.xml")
_REMOVED = {"del", "moveFrom"}
# These hold formats or the source of a field, which are not shown.
_UNSEEN = {"pPr", "rPr", "sdtPr", "instrText"}
# The text on the two sides of these is not one word: breaks, notes, pictures and parts of formulas.
_DIVIDING = {"tab", "ptab", "br", "cr", "sym", "noBreakHyphen", "tc", "txbxContent"}
_DIVIDING |= {"footnoteReference", "endnoteReference", "oMath", "e", "num", "den", "sub", "sup"}
_OFF = ("0", "false", "off")


class UnreadableWordFileError(Exception):
    """A file's text cannot be read. The message says why, and can follow "since"."""


def word_text(content: bytes) -> str:
    """The text of a .docx file's body, tables, text boxes, headers, footers and notes.

    Comments are left out, and so is text that is deleted, hidden or struck through.
    """
    parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            bodies = [part for part in archive.infolist() if _BODY.fullmatch(part.filename)]
            margins = [part for part in archive.infolist() if _MARGINS.fullmatch(part.filename)]
            if not bodies:
                raise UnreadableWordFileError("it is not a Word document")
            if sum(part.file_size for part in (*bodies, *margins)) > MOST_XML_BYTES:
                limit = size_in_words(MOST_XML_BYTES)
                raise UnreadableWordFileError(f"its text unpacks to more than {limit}")
            roots = [etree.fromstring(archive.read(part), parser) for part in (*bodies, *margins)]
    except UnreadableWordFileError:
        raise
    except Exception as error:  # lxml and each kind of compression have their own
        raise UnreadableWordFileError("it is damaged, has a password or is not a .docx") from error
    return "\n".join("".join(_pieces(root)) for root in roots)


def _pieces(element: Any) -> Iterator[str]:
    """The text that an element shows, with a line end wherever two words are kept apart."""
    name = etree.QName(element).localname
    if name in _REMOVED or name in _UNSEEN or element.find("{*}trPr/{*}del") is not None:
        return
    if name == "r" and any(_is_on(element, mark) for mark in ("vanish", "strike", "dstrike")):
        return
    if name == "t":
        yield element.text or ""
        return
    is_apart = name in _DIVIDING or (name == "r" and _is_raised_or_lowered(element))
    if is_apart:
        yield "\n"
    for child in element.iterchildren(etree.Element):
        yield from _pieces(child)
    if is_apart or (name == "p" and element.find("{*}pPr/{*}rPr/{*}del") is None):
        yield "\n"


def _setting(run: Any, name: str) -> str | None:
    """The value of one of a run's formats, which is "" if it states none, or None if absent."""
    setting = run.find(f"{{*}}rPr/{{*}}{name}")
    if setting is None:
        return None
    return str(next(iter(setting.attrib.values()), ""))


def _is_on(run: Any, name: str) -> bool:
    return _setting(run, name) not in (None, *_OFF)


def _is_raised_or_lowered(run: Any) -> bool:
    return _setting(run, "vertAlign") in ("superscript", "subscript")
