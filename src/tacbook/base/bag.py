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
    lines = text.replace("\r\n", "\n").removesuffix("\n").split("\n")
    listed: dict[str, str] = {}
    for number, line in enumerate(lines, 1):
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
    fault_by_file: dict[str, str] = {}
    expected = {TAG_MANIFEST}
    readable_manifests = set()
    for manifest in (TAG_MANIFEST, MANIFEST):
        listed, fault = read_manifest(folder, manifest)
        if fault:
            fault_by_file[manifest] = fault
        for name, disagreement in _disagreements(folder, manifest, listed, present):
            fault_by_file.setdefault(name, disagreement)
        expected.update(listed)
        if listed:
            readable_manifests.add(manifest)

    for name in sorted(present - expected):
        own_manifest = MANIFEST if name.startswith(f"{PAYLOAD}/") else TAG_MANIFEST
        if own_manifest in readable_manifests and not is_litter(name):
            fault = f"is extra: it is in neither {MANIFEST} nor {TAG_MANIFEST}"
            fault_by_file.setdefault(name, fault)
    if DECLARATION not in present:
        fault_by_file[DECLARATION] = "is missing"
    return fault_by_file


def litter_in(folder: Path) -> list[str]:
    """The files, such as .DS_Store, that a desktop has added to a bag since it was sealed."""
    sealed: set[str] = set()
    for manifest in (MANIFEST, TAG_MANIFEST):
        listed, _ = read_manifest(folder, manifest)
        sealed.update(listed)
    return [name for name in files_in(folder) if is_litter(name) and name not in sealed]


def _disagreements(
    folder: Path, manifest: str, listed: Mapping[str, str], present: set[str]
) -> Iterator[tuple[str, str]]:
    """Give the name and the fault of each listed file that is not as the manifest says."""
    for name, digest in listed.items():
        path = folder / name
        if name not in present:
            yield name, f"is missing, though {manifest} lists it"
        elif path.is_symlink() or not path.is_file():
            yield name, "is a link or a device, not a file"
        elif checksum(path) != digest:
            if _differs_in_line_ends(path.read_bytes(), digest):
                yield name, LINE_ENDS
            else:
                yield name, f"does not match its checksum in {manifest}"


def _differs_in_line_ends(content: bytes, digest: str) -> bool:
    unix = content.replace(b"\r\n", b"\n")
    forms = (unix, unix.replace(b"\n", b"\r\n"))
    return any(hashlib.sha256(form).hexdigest() == digest for form in forms)
