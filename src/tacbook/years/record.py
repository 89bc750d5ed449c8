"""Opening a record, and finding the records in a folder. Nothing in a record is ever run."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from tacbook.base import bag
from tacbook.errors import refused
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.sources import Source, built_in_names
from tacbook.rules.loading.loader import built_in, from_sources
from tacbook.years import snapshot
from tacbook.years.file_source import Snapshot, snapshot_of
from tacbook.years.frozen import DESCRIPTION, RESULTS, read_json, require_unaltered
from tacbook.years.record_folders import (
    STATEMENT,
    VERSION,
    is_sign_off,
    latest,
    versions,
    visible_in,
)
from tacbook.years.rule_summary import RuleSummary

RAW = f"{bag.PAYLOAD}/raw"
PACKAGES = f"{bag.PAYLOAD}/software/requirements.txt"


class _Stored(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, defer_build=True)


class Description(_Stored):
    """What record.json holds. ``source`` is the SHA-256 of the record's copy of tacbook."""

    format: int
    name: str
    year: int
    version: int
    reason: str
    fingerprint: str
    tacbook: str
    source: str
    python: str
    system: str


class StoredStep(_Stored):
    id: str
    name: str
    equation: str
    value: float
    unit: str
    applied: str


class StoredAnswer(_Stored):
    number: int
    answer: str
    remark: str


class StoredDecision(_Stored):
    model_config = ConfigDict(extra="allow")

    exceptional_circumstances: bool | None
    reason: str
    limits: dict[str, float]
    checklist: list[StoredAnswer] = []

    def at_meeting(self, stage: str) -> dict[str, Any] | None:
        """One meeting's own decision. It is stored only if a revision made one."""
        stored = (self.model_extra or {}).get(stage)
        return stored if isinstance(stored, dict) else None


class StoredProcedure(_Stored):
    """One section's results, as results.json has them."""

    limits: dict[str, float]
    steps: list[StoredStep]
    inputs: dict[str, float]
    parameters: dict[str, float | None]
    readings: dict[str, str]
    decision: StoredDecision | None = None
    title: str = ""
    set_by_group: list[str] = []

    @property
    def decided(self) -> dict[str, float]:
        return self.decision.limits if self.decision else {}

    @property
    def names(self) -> dict[str, str]:
        return {step.id: step.name for step in self.steps}

    @property
    def units(self) -> dict[str, str]:
        return {step.id: step.unit for step in self.steps}


class StoredResults(_Stored):
    """The parts of results.json that records are compared on."""

    year: int
    status: str
    season: str = ""
    procedures: dict[str, StoredProcedure]
    rules: dict[str, RuleSummary] = {}


@dataclass(frozen=True)
class Record:
    """One archived version of a year: its folder, its description and its stored results."""

    folder: Path
    description: Description
    results: StoredResults

    @property
    def title(self) -> str:
        """Its name in a message, such as "record 2008/v1"."""
        return f"record {self.description.name}/v{self.description.version}"

    @cached_property
    def inputs(self) -> Snapshot | None:
        """The snapshot of its inputs, or None if its index is missing."""
        year_file = self.folder / bag.PAYLOAD / snapshot.FOLDER / snapshot.YEAR_FILE
        return snapshot_of(year_file, snapshot.OF_A_YEAR)

    def procedure(self, section: str) -> Procedure | None:
        """A section's procedure. A record of format 1 holds none, so has today's built-in one."""
        if self.inputs and section in self.inputs.procedures:
            return _parsed(self.inputs.procedure_files(section))
        return built_in(section) if section in built_in_names() else None

    def rule_summary(self, section: str) -> RuleSummary:
        """What its results say of a section's procedure. Those of format 1 say nothing."""
        return self.results.rules.get(section) or RuleSummary.of_built_in(section)

    @property
    def procedures(self) -> dict[str, Procedure]:
        by_section = {name: self.procedure(name) for name in self.results.procedures}
        return {name: procedure for name, procedure in by_section.items() if procedure}


_PARSED: dict[tuple[tuple[bytes, str, str], ...], Procedure] = {}


def _parsed(sources: tuple[Source, ...]) -> Procedure:
    """Every year's record has a copy of its rule, and the copies are parsed only once."""
    key = tuple((each.content, each.name, each.built_in) for each in sources)
    if key not in _PARSED:
        _PARSED[key] = from_sources(sources)
    return _PARSED[key]


def open_record(folder: Path) -> Record:
    """Read a record's description and results, without checking its checksums."""
    description = read_json(folder, DESCRIPTION)
    stored = read_json(folder, RESULTS)
    try:
        return Record(folder, Description(**description), StoredResults(**stored))
    except ValidationError as error:
        first = error.errors()[0]
        name = DESCRIPTION if error.title == Description.__name__ else RESULTS
        place = ".".join(map(str, first["loc"]))
        raise refused(folder / name, f"is damaged: {first['msg']}", place=place) from error


def open_trusted(folder: Path) -> Record:
    """Open a record to use its figures. Its results and inputs must match their checksums."""
    require_unaltered(folder)
    return open_record(folder)


def is_record(folder: Path) -> bool:
    """Whether a folder is a record. A damaged one counts, so that it is not passed over."""
    if is_sign_off(folder):
        return False
    signs = (bag.DECLARATION, bag.MANIFEST, DESCRIPTION)
    return folder.is_dir() and (
        any((folder / sign).exists() for sign in signs) or bool(VERSION.fullmatch(folder.name))
    )


def refuse_inside_record(path: Path) -> None:
    """Raise InputError if writing at this path would change a record."""
    resolved = path.resolve()
    if any((each / DESCRIPTION).exists() for each in (resolved, *resolved.parents)):
        raise refused(path, "is inside a record, which must never change")
    if any((each / STATEMENT).exists() for each in (resolved, *resolved.parents)):
        raise refused(path, "is inside a sign-off, which must never change")


def records_under(folder: Path, depth: int = 3) -> list[Path]:
    """The folder itself if it is a record, or else every record within ``depth`` levels of it."""
    if is_record(folder):
        return [folder]
    records = []
    if depth > 0 and folder.is_dir() and not is_sign_off(folder):
        for path in sorted(visible_in(folder), key=_natural_order):
            records += records_under(path, depth - 1)
    return records


def _natural_order(path: Path) -> tuple[int, str]:
    """A key by which v2 sorts before v10."""
    version = VERSION.fullmatch(path.name)
    return int(version[1]) if version else 0, path.name


def record_at(path: Path) -> Path | None:
    """The record at a path; given a name's folder, its latest version."""
    if is_record(path):
        return path
    return latest(path) if path.is_dir() and versions(path) else None
