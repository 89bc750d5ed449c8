"""The one place that consults earlier years: their records, and their files beside this one."""

from collections.abc import Mapping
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
from tacbook.years.ledger.entries import LedgerEntry, history_entries
from tacbook.years.ledger.in_force import SectionYear, choices_for
from tacbook.years.ledger.ledger import Ledger
from tacbook.years.ledger.past_years import (
    FiledYear,
    PastYear,
    RecordedYear,
    damage_to,
    filed_years,
)
from tacbook.years.ledger.search import Match, PastSearch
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
        return read_year_file(path, progress, raw, earlier=self)

    def consult(self, path: Path) -> YearFile:
        """Read an earlier year's file, whose steps' outputs are used as they stand."""
        return read_year_file(path, earlier=self, consulted=True)

    @property
    def warnings(self) -> list[str]:
        """What has been found amiss with the records and files that were consulted."""
        sources: list[PastYear] = list(self.recorded)
        for files in self._filed.values():
            sources += files
        faults = [source.fault for source in sources if source.fault]
        return list(dict.fromkeys([*self._warnings, *faults]))

    # The records and files that there are

    @cached_property
    def recorded(self) -> list[RecordedYear]:
        """The latest version of the record under each name."""
        records = []
        for folder in record_folders.names_in(self.records):
            for words in record_folders.misplaced(record_folders.versions(folder).values()):
                self._warnings.append(f"Record {words}.")
            if record := self._open(record_folders.latest(folder)):
                records.append(record)
        return records

    def versions_of(self, record: PastYear) -> list[RecordedYear]:
        """Every version under a record's name, from the first."""
        versions = []
        for path in record_folders.versions(record.path.parent).values():
            if version := self._open(path):
                versions.append(version)
        return versions

    def _open(self, path: Path) -> RecordedYear | None:
        try:
            return RecordedYear(path, self.consult)
        except InputError:
            self._warnings.append(damage_to(path))
            return None

    def sources(self, folder: Path | None) -> list[PastYear]:
        """The records, and the year files in a folder."""
        if folder is None:
            return list(self.recorded)
        if folder not in self._filed:
            self._filed[folder] = filed_years(folder, self.consult)
        return [*self.recorded, *self._filed[folder]]

    def year_file_of(self, entry: LedgerEntry, folder: Path | None) -> YearFile | None:
        """The inputs that gave an entry."""
        for source in self.sources(folder):
            if source.year == entry.year and source.found_in == entry.found_in:
                return source.year_file
        return None

    # One section's past

    def search(self, seeker: Seeker) -> PastSearch:
        """Start the search for a section's past."""
        return PastSearch(seeker, self.sources(seeker.folder))

    def ledger(self, year_file: YearFile, name: str) -> Ledger:
        """The ledger of one section of a year file."""
        calculation = Calculation(year_file.procedures[name], year_file.sections[name])
        search = self.search(year_file.seeker(name))
        last, notes = search.for_comparison()
        if last and _is_only_an_example(last, search, calculation):
            last, notes = None, []
        years = self.since_it_ran(last, search.seeker.folder) if last else []
        if not calculation.rule.setting.is_held:  # a held year is told when it takes its limits
            self._warnings += [f"{name}: {words}" for words in _changes_while_held(years)]
        return Ledger(
            section=name,
            year=year_file.year,
            standing=last.entries if last else (),
            last_run=years[0].entry if years else None,
            recorded=tuple(search.recorded()),
            history=history_entries(calculation),
            announced=self._announced(search, calculation.section.stage),
            notes=tuple(notes),
            series=search.series,
        )

    def _announced(self, search: PastSearch, stage: int) -> dict[int, LedgerEntry]:
        """What this year's record has for each stage before ``stage``.

        That is the last version that stopped at the stage, or else the first that went past it.
        """
        record = search.this_years_record() if stage > 0 else None
        if record is None:
            return {}
        announced: dict[int, LedgerEntry] = {}
        for version in self.versions_of(record):
            match = search.match(version)
            if match and match.entry.section == search.seeker.section and match.entry.stage < stage:
                for earlier_stage in range(match.entry.stage):
                    announced.setdefault(earlier_stage, match.entry)
                announced[match.entry.stage] = match.entry
        return announced

    def since_it_ran(self, last: Match, folder: Path | None) -> list[Match]:
        """The known years from that in which the rule last ran up to ``last``, in order."""
        source, entry = last.source, last.entry
        procedure = source.procedure(entry.section)
        if not entry.is_held or procedure is None:
            return [last]
        seeker = Seeker(
            source.name, folder, source.year, source.status, entry.section, entry.title, procedure
        )
        earlier = self.search(seeker).for_held_limits(entry.inputs)
        if len(earlier) != 1:
            return [last]
        return [*self.since_it_ran(earlier[0], folder), last]

    # What a held section asks while its file is being read

    def stood(self, seeker: Seeker, typed: Mapping[str, float]) -> Stood | None:
        """The limits that stood, with the choices under which they did and any warnings.

        ``typed`` has the section's own inputs, by key. Raises UnclearPastError.
        """
        search = self.search(seeker)
        rivals = search.for_held_limits(typed)
        if not rivals:
            return None
        if len(rivals) > 1:
            raise UnclearPastError([rival.source.found_in for rival in rivals])
        last = rivals[0]
        years = self.since_it_ran(last, seeker.folder)
        inputs = inputs_of(years)

        is_related = last.entry.rule.is_related_to(seeker.procedure)
        choices = choices_for(seeker.procedure, inputs if is_related else [])
        chosen_in = ""
        if choices.parameters or choices.readings:
            choosing = [year for year in inputs if year.section.parameters or year.section.readings]
            chosen_in = choosing[-1].found_in

        warnings = doubts_about(search, years)
        if last.entry.origin.series != search.series:
            warnings.append(
                disagreements.from_another_series(last.entry.found_in, seeker.name).message
            )
        if not is_related:
            warnings.append(disagreements.from_another_rule(last.entry, seeker.procedure).message)
        return replace(
            search.ledger_from(last).what_stood(seeker.procedure),
            parameters=choices.parameters,
            readings=choices.readings,
            chosen_in=chosen_in,
            warnings=tuple(warnings),
        )

    def stood_in_copy(self, seeker: Seeker, copy: Path, stored: Stood | None) -> Stood | None:
        """What stood for a snapshot in the folder ``copy``, which consults nothing else."""
        return older_records.what_stood(seeker, copy, stored)


def inputs_of(years: list[Match]) -> list[SectionYear]:
    """The section's inputs in those of these years that can be read."""
    inputs = []
    for year in years:
        if file := year.source.year_file:
            inputs.append(SectionYear(file, year.entry.section, year.source.found_in))
    return inputs


def doubts_about(search: PastSearch, years: list[Match]) -> list[str]:
    """Warnings of why the figures of the last of these years may not be those that stood."""
    last = years[-1]
    warnings = search.faults_since(last)
    if other := search.counterpart(last):
        recorded, filed = (last, other) if last.source.kind == "record" else (other, last)
        warnings += disagreements.with_its_file(recorded.entry, filed.entry)
    return warnings + _changes_while_held(years)


def _changes_while_held(years: list[Match]) -> list[str]:
    """Warnings of where one of these years does not hold the limits of the one before it."""
    warnings: list[str] = []
    for before, held in pairwise(years):
        procedure = held.source.procedure(held.entry.section)
        if procedure is None:
            continue
        inputs = inputs_of([before, held])
        has_same_choices = choices_for(procedure, inputs[:1]) == choices_for(procedure, inputs)
        changes = disagreements.while_held(procedure, before.entry, held.entry, has_same_choices)
        warnings += [change.message for change in changes]
    return warnings


def _is_only_an_example(match: Match, search: PastSearch, calculation: Calculation) -> bool:
    """Whether it is a bundled year of another series, and not one that this year carries on."""
    path = match.source.path.resolve()
    is_bundled = any(path == resources.ROOT / name for name in resources.bundled_names())
    if not is_bundled or match.source.series == search.series:
        return False
    inputs = [carried.previous for carried in calculation.procedure.courses.carried]
    typed = {previous: calculation.reported(previous) for previous in inputs}
    return not search.has_figures(match, typed)
