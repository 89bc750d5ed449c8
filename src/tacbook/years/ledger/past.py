"""The one place that consults earlier years: their records, and their files beside this one."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from tacbook.base import resources
from tacbook.base.progress import Progress, quietly
from tacbook.errors import InputError
from tacbook.rules.calculating.calculation import Calculation
from tacbook.years import record_folders
from tacbook.years.held_limits import Seeker, Stood, UnclearPastError
from tacbook.years.ledger import disagreements, older_records
from tacbook.years.ledger.entries import Entry, history_entries
from tacbook.years.ledger.in_force import SectionYear, choices_for
from tacbook.years.ledger.ledger import Ledger
from tacbook.years.ledger.search import Found, Search
from tacbook.years.ledger.sources import FiledYear, PastYear, RecordedYear, damage_to, filed_years
from tacbook.years.ledger.stood import from_another_series, stood_in
from tacbook.years.year_file import YearFile, read_year_file


class Past:
    """The earlier years in a folder of records, by default records/ here, and in year files."""

    def __init__(self, records: Path | None = None) -> None:
        self.records = records or record_folders.DEFAULT_FOLDER
        self._filed: dict[Path, list[FiledYear]] = {}
        self._warnings: list[str] = []

    def read(
        self, path: Path, progress: Progress = quietly, raw: Mapping[str, Path] | None = None
    ) -> YearFile:
        """Read a year file, with what its held sections take from earlier years."""
        return read_year_file(path, progress, raw, self)

    @property
    def warnings(self) -> list[str]:
        """What has been found amiss with the records and files that were consulted."""
        sources = [*self.recorded, *(each for group in self._filed.values() for each in group)]
        return list(dict.fromkeys([*self._warnings, *(e.fault for e in sources if e.fault)]))

    @cached_property
    def recorded(self) -> list[RecordedYear]:
        """The latest version under each name."""
        found = []
        for folder in record_folders.names_in(self.records):
            renamed = record_folders.misplaced(record_folders.versions(folder).values())
            self._warnings += (f"Record {each}." for each in renamed)
            found += self._opened(record_folders.latest(folder))
        return found

    def versions_of(self, record: PastYear) -> list[RecordedYear]:
        """Every version under a record's name, from the first."""
        paths = record_folders.versions(record.path.parent).values()
        return [version for path in paths for version in self._opened(path)]

    def _opened(self, path: Path) -> list[RecordedYear]:
        try:
            return [RecordedYear(path, self.read)]
        except InputError:
            self._warnings.append(damage_to(path))
            return []

    def sources(self, folder: Path | None) -> list[PastYear]:
        """The records, and the year files in a folder."""
        if folder is None:
            return list(self.recorded)
        if folder not in self._filed:
            self._filed[folder] = filed_years(folder, self.read)
        return [*self.recorded, *self._filed[folder]]

    def search(self, seeker: Seeker) -> Search:
        return Search(seeker, self.sources(seeker.folder))

    def ledger(self, year_file: YearFile, name: str) -> Ledger:
        """The ledger of one section of a year file."""
        calculation = Calculation(year_file.procedures[name], year_file.sections[name])
        search = self.search(year_file.seeker(name))
        found, notes = search.for_comparison()
        if found and _is_only_an_example(found, search, calculation):
            found, notes = None, []
        years = self.since_it_ran(found, search.seeker.folder) if found else []
        if not calculation.rule.setting.is_held:  # a held year is told when it takes its limits
            self._warnings += (f"{name}: {each}" for each in self._changes_while_held(years))
        return Ledger(
            name,
            year_file.year,
            found.entries if found else (),
            years[0].entries[0] if years else None,
            tuple(search.recorded()),
            history_entries(calculation),
            self._announced(search, calculation.section.stage),
            tuple(notes),
            search.series,
        )

    def year_file_of(self, entry: Entry, folder: Path | None) -> YearFile | None:
        """The inputs that gave an entry."""
        origins = (each for each in self.sources(folder) if each.year == entry.year)
        return next((each.year_file for each in origins if each.found_in == entry.found_in), None)

    def _announced(self, search: Search, stage: int) -> dict[int, Entry]:
        """For each earlier stage, the last version that stopped there, or else the first after."""
        record = search.this_years_record() if stage else None
        announced: dict[int, Entry] = {}
        for version in self.versions_of(record) if record else ():
            found = search.found_in(version)
            entry = found.entries[0] if found else None
            if entry and entry.section == search.seeker.section and entry.stage < stage:
                announced = dict.fromkeys(range(entry.stage), entry) | announced
                announced[entry.stage] = entry
        return announced

    def since_it_ran(self, last: Found, folder: Path | None) -> list[Found]:
        """The known years from that in which the rule last ran up to this one, in order."""
        entry = last.entries[0]
        procedure = last.source.procedure(entry.section)
        if not entry.is_held or procedure is None:
            return [last]
        source = last.source
        seeker = Seeker(
            source.name, folder, source.year, source.status, entry.section, entry.title, procedure
        )
        earlier = _for_a_value(self.search(seeker), entry.inputs)
        return [*self.since_it_ran(earlier[0], folder), last] if len(earlier) == 1 else [last]

    def in_force(self, years: list[Found]) -> list[SectionYear]:
        """The inputs of those of these years that can be read."""
        return [
            SectionYear(file, entries[0].section, source.found_in)
            for source, entries in years
            if (file := source.year_file)
        ]

    def doubts_about(self, search: Search, years: list[Found]) -> Iterator[str]:
        """Warnings of why the figures of the last of these years may not be those that stood."""
        last = years[-1]
        yield from search.faults_since(last)
        if other := search.counterpart(last):
            filed, recorded = sorted((last, other), key=lambda each: each.source.kind)
            yield from disagreements.with_its_file(recorded.entries[0], filed.entries[0])
        yield from self._changes_while_held(years)

    def _changes_while_held(self, years: list[Found]) -> Iterator[str]:
        """Where one of these years does not hold the limits of the one before it."""
        for before, held in pairwise(years):
            if procedure := held.source.procedure(held.entries[0].section):
                files = self.in_force([before, held])
                choices = [choices_for(procedure, each) for each in (files[:1], files)]
                yield from disagreements.while_held(
                    procedure, before.entries[0], held.entries[0], choices[0] == choices[1]
                )

    # What a held section asks while its file is being read.

    def stood(self, seeker: Seeker, typed: Mapping[str, float]) -> Stood | None:
        search = self.search(seeker)
        rivals = _for_a_value(search, typed)
        if len(rivals) > 1:
            raise UnclearPastError([each.source.found_in for each in rivals])
        if not rivals:
            return None
        years = self.since_it_ran(rivals[0], seeker.folder)
        stood = stood_in(Ledger(seeker.section, seeker.year, rivals[0].entries), seeker.procedure)
        entry, files = rivals[0].entries[0], self.in_force(years)
        is_related = entry.rule.is_related_to(seeker.procedure)
        choices = choices_for(seeker.procedure, files if is_related else [])
        chosen_in = [e.found_in for e in files if e.section.parameters or e.section.readings]
        warnings = list(self.doubts_about(search, years))
        if entry.origin.series != search.series:
            warnings.append(from_another_series(entry.found_in, seeker.name))
        if not is_related:
            warnings.append(
                f"The held limits are taken from {entry.found_in}, which is under "
                f"{entry.rule.title}. That is not related to {seeker.procedure.title}, so check "
                "that they are this section's, and type them in the year file."
            )
        return replace(
            stood,
            parameters=choices.parameters,
            readings=choices.readings,
            chosen_in=chosen_in[-1] if choices.parameters or choices.readings else "",
            warnings=tuple(warnings),
        )

    def stood_in_copy(self, seeker: Seeker, copy: Path, stored: Stood | None) -> Stood | None:
        return older_records.what_stood(seeker, copy, stored)


def _is_only_an_example(found: Found, search: Search, calculation: Calculation) -> bool:
    """Whether it is a bundled year of another series, and not one that this year carries on."""
    path = found.source.path
    is_bundled = any(path.resolve() == resources.ROOT / name for name in resources.bundled_names())
    if not is_bundled or found.source.series == search.series:
        return False
    procedure, ledger = (
        calculation.procedure,
        Ledger(calculation.name, calculation.year, found.entries),
    )
    for carried in procedure.courses.carried:
        passed = ledger.passed_to(procedure, carried.previous)
        if not (passed and passed.agrees_with(calculation.reported(carried.previous))):
            return True
    return False


def _for_a_value(search: Search, typed: Mapping[str, float]) -> list[Found]:
    """The years that could give a held section its limits. ``typed`` has its inputs, by key.

    If all that it needs is typed, another series counts only if it alone has those very figures.
    """
    if search.own_standing:
        return [search.own_standing]
    seeker, rivals = search.seeker, search.rivals_for_a_value()
    required = disagreements.typed_figures(seeker.procedure, typed)
    if len(required) < len(seeker.procedure.courses.required):
        return rivals

    def has_the_same_figures(found: Found) -> bool:
        ledger = Ledger(seeker.section, seeker.year, found.entries)
        passed = ((ledger.passed_to(seeker.procedure, e), value) for e, value in required.items())
        return bool(required) and all(each and each.agrees_with(value) for each, value in passed)

    agreeing = list(filter(has_the_same_figures, rivals))
    return agreeing if len(agreeing) == 1 else []
