"""The parts of a template that pandoc leaves behind, such as an object embedded in a header."""

import io
import posixpath
import zipfile
from collections.abc import Iterator

from lxml import etree

_TYPES = "[Content_Types].xml"


def with_linked_parts(report: bytes, template: bytes) -> bytes:
    """The report, with every part of the template that one of its own parts points to."""
    with (
        zipfile.ZipFile(io.BytesIO(report)) as ours,
        zipfile.ZipFile(io.BytesIO(template)) as theirs,
    ):
        parts = {name: ours.read(name) for name in ours.namelist()}
        spare = {name: theirs.read(name) for name in theirs.namelist()}
    waiting = [name for name in parts if name.endswith(".rels")]
    while waiting:
        links = waiting.pop()
        for target in _targets(links, parts[links]):
            if target in spare and target not in parts:
                parts[target] = spare[target]
                folder, name = posixpath.split(target)
                own_links = f"{folder}/_rels/{name}.rels"
                if own_links in spare:
                    parts[own_links] = spare[own_links]
                    waiting.append(own_links)
    parts[_TYPES] = _with_types(parts[_TYPES], spare[_TYPES], sorted(parts.keys() & spare.keys()))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as whole:
        for name, content in parts.items():
            whole.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _targets(name: str, links: bytes) -> Iterator[str]:
    """The parts of the Word file to which the list of links with this name points."""
    folder = posixpath.dirname(posixpath.dirname(name))
    for link in etree.fromstring(links):
        if link.get("TargetMode") != "External":
            yield posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/")


def _with_types(ours: bytes, theirs: bytes, shared: list[str]) -> bytes:
    """Each part that came from the template is declared to be of the type that it had there."""
    types, stated = etree.fromstring(ours), etree.fromstring(theirs)
    by_name = {each.get("PartName"): each.get("ContentType") for each in stated}
    by_ending = {each.get("Extension", "").lower(): each.get("ContentType") for each in stated}
    declared = {each.get("PartName"): each for each in types}
    for name in shared:
        kind = by_name.get(f"/{name}") or by_ending.get(name.rpartition(".")[2].lower())
        if kind and not name.endswith((".rels", _TYPES)) and f"/{name}" not in declared:
            tag = etree.QName(etree.QName(types).namespace, "Override")
            etree.SubElement(types, tag, PartName=f"/{name}", ContentType=kind)
    return bytes(etree.tostring(types, xml_declaration=True, encoding="UTF-8"))
