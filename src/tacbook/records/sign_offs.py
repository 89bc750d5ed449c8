"""Finding and checking the sign-offs of a record. Each is a small bag beside its version."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from tacbook.base import bag
from tacbook.base.folders import checksum
from tacbook.base.words import listed
from tacbook.errors import InputError, quoted
from tacbook.inputs.files import read_bytes
from tacbook.inputs.values import printable
from tacbook.years.record import is_record
from tacbook.years.record_folders import (
    SIGN_OFF,
    STATEMENT,
    VERSION,
    is_sign_off,
    visible_in,
)

FORMAT = 1
FILES = f"{bag.PAYLOAD}/files"
_MOST_STATEMENT_BYTES = 1 << 20
_WAY_OUT = "put that version back, or move the sign-off out of the records"

_Text = Annotated[str, AfterValidator(printable)]


class _Formatted(BaseModel):
    """The one field that a statement of any format has."""

    model_config = ConfigDict(defer_build=True)

    format: int


class KeptFile(BaseModel):
    """A file that a sign-off keeps: the ``name`` that it had, and the name of its copy."""

    model_config = ConfigDict(defer_build=True)

    name: _Text
    copy_name: str = Field(pattern=r"^[A-Za-z0-9_][A-Za-z0-9._ ()-]*$")
    sha256: str

    @property
    def place(self) -> str:
        """The path of its copy within the bag."""
        return f"{FILES}/{self.copy_name}"


class Statement(_Formatted):
    """What sign-off.json holds. ``record`` is the version's name, such as 2016/v1."""

    record: _Text
    tag_manifest_sha256: str
    by: _Text
    date: datetime.date
    note: _Text
    files: list[KeptFile]


@dataclass(frozen=True)
class SignOff:
    """A sign-off as it was found. It has a ``statement`` only if its own files are whole.

    Each of its ``faults`` can follow its folder's name in a message.
    """

    folder: Path
    statement: Statement | None
    faults: tuple[str, ...] = ()
    is_of_newer_format: bool = False

    def lines(self) -> Iterator[str]:
        """What ``verify`` says of it: its faults, or else who signed off and with what."""
        for fault in self.faults:
            yield f"{self.name} {fault}"
        if self.statement and not self.faults:
            said = self.statement
            words = f"{self.name}: signed off by {said.by} on {said.date}"
            if said.files:
                words += f", with {listed([file.name for file in said.files])}"
            yield f"{words}: {said.note}" if said.note else words

    @property
    def name(self) -> str:
        return _shown(self.folder.name)


def _shown(name: str) -> str:
    return quoted(name, 200)[1:-1]


def contents_checksum(version: Path) -> str:
    """The checksum of a version's tag manifest, which stands for every file in the version."""
    manifest = version / bag.TAG_MANIFEST
    return checksum(manifest) if manifest.is_file() else ""


def under_own_name(version: Path) -> Path:
    """The path of a version that may have been given as "." or through a link such as latest."""
    return version if VERSION.fullmatch(version.name) else version.resolve()


def sign_offs_of(version: Path) -> list[SignOff]:
    """A version's sign-offs, in the order in which they were made, each with any faults.

    They are those beside it that bear its name. A sign-off that bears no record's name is known by
    its checksum instead, so that renaming a folder loses nothing.
    """
    version = under_own_name(version)
    sign_offs = []
    for folder in sorted(filter(is_sign_off, visible_in(version.parent)), key=_order):
        named = _named_version(folder)
        if named not in (None, version):
            continue
        sign_off = open_sign_off(folder)
        statement = sign_off.statement
        if statement and statement.tag_manifest_sha256 == contents_checksum(version):
            sign_offs.append(sign_off)
        elif named:
            sign_offs.append(_of_other_contents(sign_off, version))
    return sign_offs


def _order(folder: Path) -> tuple[int, str]:
    named = SIGN_OFF.fullmatch(folder.name)
    return int(named["number"]) if named else 0, folder.name


def _named_version(folder: Path) -> Path | None:
    """The record beside a sign-off whose name it bears, if there is one."""
    named = SIGN_OFF.fullmatch(folder.name)
    if named and is_record(folder.parent / named["version"]):
        return folder.parent / named["version"]
    return None


def _of_other_contents(sign_off: SignOff, version: Path) -> SignOff:
    if sign_off.statement is None:
        return sign_off
    fault = (
        f"belongs to other contents: {_shown(version.name)} is not the version that was signed "
        f"off as {sign_off.statement.record}; {_WAY_OUT}"
    )
    return SignOff(sign_off.folder, sign_off.statement, (fault,))


def version_of(folder: Path) -> Path | None:
    """The record beside a sign-off that has it among its own, or None if that is gone."""
    folder = folder.resolve()
    if named := _named_version(folder):
        return named
    statement = open_sign_off(folder).statement
    if statement is None:
        return None
    for version in sorted(filter(is_record, visible_in(folder.parent))):
        if contents_checksum(version) == statement.tag_manifest_sha256:
            return version
    return None


def sign_offs_under(folder: Path, depth: int = 3) -> Iterator[Path]:
    """The folder itself if it is a sign-off, or else every one within ``depth`` levels of it."""
    if is_sign_off(folder):
        yield folder
    elif depth > 0 and folder.is_dir() and not is_record(folder):
        for path in sorted(visible_in(folder)):
            yield from sign_offs_under(path, depth - 1)


def without_its_version(folder: Path) -> SignOff:
    """A sign-off whose version is not beside it, with that as a fault."""
    sign_off = open_sign_off(folder)
    statement = sign_off.statement
    if statement is None:
        return sign_off
    fault = (
        f"was made by {statement.by} on {statement.date} for {statement.record}, which is not "
        f"beside it; {_WAY_OUT}"
    )
    return SignOff(folder, statement, (fault,))


def open_sign_off(folder: Path) -> SignOff:
    """Read a sign-off and check its own files, but not that it belongs to any version."""
    try:
        faults = bag.faults(folder)
        if faults:
            return _altered(folder, faults)
        checksums, _ = bag.read_manifest(folder, bag.MANIFEST)
        content = read_bytes(folder / STATEMENT, _MOST_STATEMENT_BYTES)
        if _Formatted.model_validate_json(content).format > FORMAT:
            fault = "is of a newer format than this tacbook reads; upgrade tacbook"
            return SignOff(folder, None, (fault,), is_of_newer_format=True)
        statement = Statement.model_validate_json(content)
    except InputError as error:
        problem = error.problems[0]
        return _altered(folder, {Path(problem.file).name: problem.message})
    except ValidationError:
        return _altered(folder, {STATEMENT: "is damaged"})
    except OSError as error:
        return SignOff(folder, None, (f"cannot be read: {error.strerror}",))

    stated = {file.place: file.sha256 for file in statement.files}
    for name in sorted({*stated, *checksums} - {STATEMENT}):
        if stated.get(name) != checksums.get(name):
            faults[name] = f"is not as {STATEMENT} lists it"
    return _altered(folder, faults) if faults else SignOff(folder, statement)


def _altered(folder: Path, fault_by_file: dict[str, str]) -> SignOff:
    faults = []
    for name, fault in fault_by_file.items():
        link = ": " if fault == bag.LINE_ENDS else " "
        faults.append(f"has been altered: {_shown(name)}{link}{fault}")
    return SignOff(folder, None, tuple(faults))
