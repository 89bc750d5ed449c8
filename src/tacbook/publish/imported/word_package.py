"""A Word file as the zip of XML parts that it is."""

import io
import posixpath
import zipfile
from typing import Any, TypeAlias
from urllib.parse import unquote

from lxml import etree

from tacbook.errors import InputError, refused
from tacbook.inputs.files import size_in_words

Xml: TypeAlias = Any  # an element of lxml's, which has no types

MOST_UNZIPPED_BYTES = 400 << 20
MOST_TEXT_BYTES = 50 << 20
_OLDER_OFFICE_FILE = b"\xd0\xcf\x11\xe0"
_WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
_STRICT_WORD = "http://purl.oclc.org/ooxml/wordprocessingml/main"


def w(name: str) -> str:
    """The full name of one of Word's own elements or attributes."""
    return f"{{{_WORD}}}{name}"


def damaged(path: str) -> InputError:
    return refused(path, "is damaged; open it in Word, and save it again as .docx")


class WordPackage:
    """The parts of the analyst's file at ``path``. Raises InputError if it is no Word file."""

    def __init__(self, content: bytes, path: str) -> None:
        self._path = path
        self._parts = _unzipped(content, path)
        self._parsed: dict[str, Xml] = {}
        main = self._parts_of_kind("", "officeDocument")
        root = self.xml(main[0]).tag if main else ""
        if root == f"{{{_STRICT_WORD}}}document":
            raise refused(path, "is in Strict Open XML; save it from Word as a Word Document")
        if root != w("document"):
            raise refused(path, "is not a Word document; save it from Word as .docx")
        self._main = main[0]

    @property
    def texts(self) -> list[str]:
        """The names of the parts that have its text: the body, and any footnotes and endnotes."""
        return [self._main, *self._parts_of_kind(self._main, "footnotes", "endnotes")]

    @property
    def styles(self) -> list[Xml]:
        parts = self._parts_of_kind(self._main, "styles")
        return [style for part in parts for style in self.xml(part).iter(w("style"))]

    def xml(self, part: str) -> Xml:
        """A part's tree. Any change to it is in what ``zipped`` gives."""
        if part not in self._parsed:
            content = self._parts[part]
            if len(content) > MOST_TEXT_BYTES:
                limit = size_in_words(MOST_TEXT_BYTES)
                raise refused(self._path, f"has more than the limit of {limit} of text; split it")
            try:
                root = etree.fromstring(content, etree.XMLParser(resolve_entities=False))
            except etree.XMLSyntaxError as error:
                raise damaged(self._path) from error
            if root.getroottree().docinfo.doctype:  # Word writes none, and one can name a file
                raise damaged(self._path)
            self._parsed[part] = root
        return self._parsed[part]

    def linked(self, part: str, id: str) -> bytes | None:
        """What a part links to by this id, or None if that is not inside the file."""
        for link, target in self._links(part):
            if link.get("Id") == id:
                return self._parts[target]
        return None

    def zipped(self) -> bytes:
        """The file as it stands, with its XML parts alone."""
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, content in self._parts.items():
                if name in self._parsed:
                    archive.writestr(name, etree.tostring(self._parsed[name], encoding="utf-8"))
                elif name.endswith((".xml", ".rels")):
                    archive.writestr(name, content)
        return buffer.getvalue()

    def _parts_of_kind(self, part: str, *kinds: str) -> list[str]:
        links = self._links(part)
        return [name for link, name in links if link.get("Type", "").rpartition("/")[2] in kinds]

    def _links(self, part: str) -> list[tuple[Xml, str]]:
        """Each link from a part to another, with the name of that one."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = []
        for link in self.xml(listing) if listing in self._parts else ():
            path = posixpath.join(folder, unquote(link.get("Target", "")))
            target = posixpath.normpath(path).lstrip("/")
            if link.get("TargetMode") != "External" and target in self._parts:
                links.append((link, target))
        return links


def _unzipped(content: bytes, path: str) -> dict[str, bytes]:
    if content.startswith(_OLDER_OFFICE_FILE):
        raise refused(
            path,
            "is in Word's older .doc form, or has a password; save it from Word as .docx, with "
            "no password",
        )
    if not content.startswith(b"PK"):
        raise refused(path, "is not a Word document; save it from Word as .docx")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) <= MOST_UNZIPPED_BYTES:
                return {name: archive.read(name) for name in archive.namelist()}
    except Exception as error:  # each kind of damage has its own
        raise damaged(path) from error
    limit = size_in_words(MOST_UNZIPPED_BYTES)
    raise refused(path, f"is larger than the limit of {limit} when it is unzipped")
