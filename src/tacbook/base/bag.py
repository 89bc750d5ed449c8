"""BagIt (RFC 8493): a folder with a checksum for every file in it."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from tacbook.base.folders import checksum, files_in
from tacbook.base.litter import is_litter
from tacbook.errors import quoted, refused

PAYLOAD = "data"
DECLARATION = "bagit.txt"
MANIFEST = "manifest-sha256.txt"
TAG_MANIFEST = "tagmanifest-sha256.txt"
LINE_ENDS = "its line ends were changed"

_ENTRY = re.compile(r"([0-9a-f]{64}) {1,2}([^ ].*)")
_OUTSIDE = re.compile(r"^([/\\~]|[A-Za-z]:)|(^|[/\\])\.\.([/\\]|$)")


def seal(folder: Path, information: Mapping[str, str]) -> None:
    """Make a bag of a folder that has its payload in data/. Any other file is a tag file."""
    payload = [name for name in files_in(folder) if name.startswith(f"{PAYLOAD}/")]
    size = sum((folder / name).stat().st_size for name in payload)
    fields = {**information, "Payload-Oxum": f"{size}.{len(payload)}"}
    texts = {
        DECLARATION: "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n",
        "bag-info.txt": "".join(f"{name}: {value}\n" for name, value in fields.items()),
        MANIFEST: _manifest(folder, payload),
    }
    for name, text in texts.items():
        (folder / name).write_bytes(text.encode())
    tags = sorted(set(files_in(folder)) - set(payload))
    (folder / TAG_MANIFEST).write_bytes(_manifest(folder, tags).encode())


def _manifest(folder: Path, names: list[str]) -> str:
    return "".join(f"{checksum(folder / name)}  {name}\n" for name in names)


def read_manifest(folder: Path, manifest: str) -> tuple[dict[str, str], str]:
    """The checksums that a manifest lists, by file, and any fault in the manifest itself."""
    path = folder / manifest
    if path.is_symlink() or not path.is_file():
        return {}, "is missing"
    text = path.read_bytes().decode(errors="replace")
    if not text.strip():
        return {}, "is empty"
    fault = LINE_ENDS if "\r\n" in text else ""
    *lines, rest = text.replace("\r\n", "\n").split("\n")
    listed: dict[str, str] = {}
    for number, line in enumerate([*lines, *filter(None, [rest])], 1):
        entry = _ENTRY.fullmatch(line)
        name = entry[2] if entry else line.partition(" ")[2].strip()
        if _OUTSIDE.search(name):
            message = f"points outside the record, to {quoted(name)}; the record is refused"
            raise refused(path, message, number)
        if entry is None or name in listed:
            fault = f"line {number} is not a checksum and a new name"
        else:
            listed[name] = entry[1]
    return listed, fault


def faults(folder: Path) -> dict[str, str]:
    """What is wrong with each file of a bag that is changed, missing or extra.

    An extra file is no fault if it is litter, such as .DS_Store.
    """
    present = set(files_in(folder))
    found: dict[str, str] = {}
    expected, readable = {TAG_MANIFEST}, set()
    for manifest in (TAG_MANIFEST, MANIFEST):
        listed, fault = read_manifest(folder, manifest)
        if fault:
            found[manifest] = fault
        found |= {
            n: f for n, f in _disagreements(folder, manifest, listed, present) if n not in found
        }
        expected |= set(listed)
        if listed:
            readable.add(manifest)
    extra = [
        name
        for name in sorted(present - expected)
        if (MANIFEST if name.startswith(f"{PAYLOAD}/") else TAG_MANIFEST) in readable
        and not is_litter(name)
    ]
    found |= {
        n: f"is extra: it is in neither {MANIFEST} nor {TAG_MANIFEST}"
        for n in extra
        if n not in found
    }
    return found if DECLARATION in present else {**found, DECLARATION: "is missing"}


def litter_in(folder: Path) -> list[str]:
    """The files, such as .DS_Store, that a desktop has added to a bag since it was sealed."""
    sealed = {name for each in (MANIFEST, TAG_MANIFEST) for name in read_manifest(folder, each)[0]}
    return [name for name in files_in(folder) if is_litter(name) and name not in sealed]


def _disagreements(
    folder: Path, manifest: str, listed: Mapping[str, str], present: set[str]
) -> Iterator[tuple[str, str]]:
    for name, digest in listed.items():
        path = folder / name
        if name not in present:
            yield name, f"is missing, though {manifest} lists it"
        elif path.is_symlink() or not path.is_file():
            yield name, "is a link or a device, not a file"
        elif checksum(path) != digest:
            only_line_ends = _differs_in_line_ends(path.read_bytes(), digest)
            yield (
                name,
                LINE_ENDS if only_line_ends else f"does not match its checksum in {manifest}",
            )


def _differs_in_line_ends(content: bytes, digest: str) -> bool:
    unix = content.replace(b"\r\n", b"\n")
    forms = (unix, unix.replace(b"\n", b"\r\n"))
    return any(hashlib.sha256(form).hexdigest() == digest for form in forms)
