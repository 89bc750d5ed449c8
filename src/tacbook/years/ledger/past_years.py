"""The records and year files in which a past year may be found. Each is read only when needed."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from tacbook.base.litter import is_litter
from tacbook.errors import InputError
from tacbook.inputs.files import decode, read_bytes
from tacbook.inputs.numbers import season_start
from tacbook.inputs.spelling import canonical
from tacbook.inputs.yaml_tree import Tree, parse_tree
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.procedure import Procedure
from tacbook.years import record_folders
from tacbook.years.file_source import Folder
from tacbook.years.finding import SUFFIXES
from tacbook.years.frozen import DESCRIPTION, read_json, require_unaltered
from tacbook.years.ledger.entries import (
    FoundIn,
    LedgerEntry,
    calculated_entry,
    recorded_entry,
    stocks_of,
)
from tacbook.years.ledger.series_names import series_of
from tacbook.years.procedures import procedures_of
from tacbook.years.year_file import LIMITS, YearFile

if TYPE_CHECKING:
    from tacbook.years.record import Record

Reader = Callable[[Path], YearFile]
_YEAR = re.compile(r"""(?:^|[{,])\s*["']?year["']?\s*:\W*([0-9]{4})""", re.I | re.MULTILINE)


class PastYear(ABC):
    """One earlier year's record or file. ``fault`` says why it cannot be used, once that shows."""

    kind: Literal["record", "file"]

    def __init__(self, path: Path, name: str, year: int, read: Reader) -> None:
        self.path, self.name, self.year = path, name, year
        self.series = series_of(name, year)
        self.fault = ""
        self._read = read

    @property
    @abstractmethod
    def found_in(self) -> str:
        """Its name in a sentence."""

    @property
    @abstractmethod
    def status(self) -> str:
        """Draft, final or illustrative."""

    @property
    @abstractmethod
    def sections(self) -> Collection[str]:
        """The names of its sections."""

    @abstractmethod
    def stocks(self, section: str) -> set[str]:
        """The stocks whose limits a section carries to the next year."""

    @abstractmethod
    def procedure(self, section: str) -> Procedure | None:
        """A section's procedure, or None if that cannot be read."""

    @abstractmethod
    def entry(self, section: str) -> LedgerEntry | None:
        """What a section gave, or None if that cannot be told."""

    def procedures(self) -> Iterator[Procedure]:
        """The procedure of each of its sections, where that can be read."""
        for section in self.sections:
            if procedure := self.procedure(section):
                yield procedure

    @property
    def origin(self) -> FoundIn:
        return FoundIn(self.kind, self.found_in, self.year, self.series, self.status)

    @cached_property
    def year_file(self) -> YearFile | None:
        """Its inputs, read and checked as this year's are."""
        try:
            return self._read(self.path)
        except InputError:
            self._note_errors()
            return None

    def _note_errors(self) -> None:
        self.fault = f"The inputs in {self.found_in} have errors, so they are left out."


class FiledYear(PastYear):
    """An earlier year's file. Its figures are worked out from its inputs."""

    kind = "file"

    @property
    def found_in(self) -> str:
        return f"the year file {self.path.name}"

    @cached_property
    def _tree(self) -> Tree | None:
        """The parsed file, or None if it cannot be parsed or is not for this year after all."""
        try:
            tree = parse_tree(_text_of(self.path), str(self.path), LIMITS)
        except InputError:
            self._note_errors()
            return None
        typed = str(_top_value(tree, "year"))
        return tree if str(season_start(typed) or typed) == str(self.year) else None

    @property
    def status(self) -> str:
        typed = _top_value(self._tree, "status") if self._tree else None
        return canonical(str(typed or "draft"))

    @cached_property
    def _procedures(self) -> dict[str, Procedure | None]:
        if self._tree is None:
            return {}
        procedures, _ = procedures_of(self._tree, Folder(self.path))
        return procedures

    @property
    def sections(self) -> Collection[str]:
        return self._procedures

    def stocks(self, section: str) -> set[str]:
        procedure = self._procedures[section]
        return set(stocks_of(procedure, section).values()) if procedure else set()

    def procedure(self, section: str) -> Procedure | None:
        return self._procedures[section]

    def entry(self, section: str) -> LedgerEntry | None:
        file = self.year_file
        if file is None:
            return None
        calculation = Calculation(file.procedures[section], file.sections[section])
        return calculated_entry(self.origin, calculation)


class OpenedYear(FiledYear):
    """A year file that the user has named, and that has been read already."""

    def __init__(self, file: YearFile) -> None:
        super().__init__(file.path, file.name, file.year, lambda _: file)
        self._file = file

    @property
    def found_in(self) -> str:
        return f"the year file {self._file.file_name}"

    @property
    def status(self) -> str:
        return self._file.status

    @cached_property
    def _procedures(self) -> dict[str, Procedure | None]:
        return dict(self._file.procedures)


class RecordedYear(PastYear):
    """One version of a record. Its figures are those that it holds, and are not worked again."""

    kind = "record"

    def __init__(self, path: Path, read: Reader) -> None:
        """Raises InputError if the record does not say which year it is for."""
        described = read_json(path, DESCRIPTION)
        year = described.get("year")
        super().__init__(path, path.parent.name, year if isinstance(year, int) else 0, read)
        self._title = f"record {described.get('name')}/v{described.get('version')}"

    @property
    def found_in(self) -> str:
        return self._title

    @cached_property
    def record(self) -> "Record | None":
        """The record itself, or None if it is damaged."""
        from tacbook.years.record import open_record  # loads pydantic

        try:
            require_unaltered(self.path, with_past=False)
            return open_record(self.path)
        except InputError:
            self.fault = damage_to(self.path)
            return None

    @property
    def status(self) -> str:
        return self.record.results.status if self.record else ""

    @property
    def sections(self) -> Collection[str]:
        return self.record.results.procedures if self.record else ()

    def stocks(self, section: str) -> set[str]:
        assert self.record is not None
        return self.record.rule_summary(section).stocks

    def procedure(self, section: str) -> Procedure | None:
        try:
            return self.record.procedure(section) if self.record else None
        except InputError:
            self.fault = damage_to(self.path)
            return None

    def entry(self, section: str) -> LedgerEntry | None:
        """What a section gave, with each earlier meeting's figures as they were announced.

        Those are in the last version that stopped at that meeting.
        """
        entry = self._own_entry(section)
        if entry is None or entry.stage == 0:
            return entry
        for version in self._earlier_versions:
            if section in version.sections and (earlier := version._own_entry(section)):
                entry = entry.with_announced(earlier)
        return entry

    @cached_property
    def _earlier_versions(self) -> "list[RecordedYear]":
        paths = list(record_folders.versions(self.path.parent).values())
        if self.path not in paths:
            return []
        versions = []
        for path in paths[: paths.index(self.path)]:
            with suppress(InputError):  # verify says what is wrong with it
                versions.append(RecordedYear(path, self._read))
        return versions

    def _own_entry(self, section: str) -> LedgerEntry | None:
        """A section's entry from this version alone."""
        procedure = self.procedure(section)
        if self.record is None or procedure is None:
            return None
        stored = self.record.results.procedures[section]
        return recorded_entry(self.origin, section, procedure, stored)


def latest_first(sources: Iterable[PastYear]) -> list[PastYear]:
    """The sources from the latest year back. Within a year, a record comes before a file."""
    return sorted(sources, key=lambda source: (-source.year, source.kind != "record"))


def damage_to(record: Path) -> str:
    """The warning that a record cannot be used."""
    return (
        f"Record {record.parent.name}/{record.name} is damaged or of a newer format, so it is "
        "left out of the earlier years. Run tacbook verify on it."
    )


def filed_years(folder: Path, read: Reader) -> list[FiledYear]:
    """The files in a folder that seem to be year files. Other YAML files are left alone."""
    files = []
    for path in sorted(folder.glob("*")):
        if path.suffix not in SUFFIXES or is_litter(path.name):
            continue
        try:
            years = set(_YEAR.findall(_text_of(path)))
        except InputError:
            continue
        files += [FiledYear(path, path.stem, int(year), read) for year in sorted(years)]
    return files


def _text_of(path: Path) -> str:
    return decode(read_bytes(path, LIMITS.file_bytes), path.name)


def _top_value(tree: Tree, key: str) -> object:
    """The value of a top-level key, however that is spelt, or None."""
    if isinstance(tree.data, dict):
        for typed, value in tree.data.items():
            if canonical(typed) == key:
                return value
    return None
