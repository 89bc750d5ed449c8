"""The year that a new one starts from, and the past of each section that goes on."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from tacbook.base import resources
from tacbook.base.words import listed
from tacbook.errors import InputError, refused
from tacbook.rules.definition.file_form import LONGEST_CYCLE
from tacbook.rules.definition.procedure import Procedure
from tacbook.years import record, record_folders
from tacbook.years.finding import find_year_file
from tacbook.years.frozen import refuse_altered_inputs
from tacbook.years.held_limits import Seeker
from tacbook.years.ledger.entries import Entry
from tacbook.years.ledger.in_force import SectionYear
from tacbook.years.ledger.ledger import Ledger
from tacbook.years.ledger.past import Past
from tacbook.years.ledger.search import Found, Search
from tacbook.years.ledger.series_names import name_in
from tacbook.years.ledger.sources import OpenedYear, PastYear, RecordedYear
from tacbook.years.year_file import YearFile

PARAMS = Path("params")


@dataclass(frozen=True)
class EarlierSection:
    """A section's known years, from the one in which its rule last ran: their inputs and limits."""

    years: list[SectionYear] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)

    @property
    def latest(self) -> SectionYear:
        return self.years[-1]


def usual_source(year: int, series: str | None) -> Path:
    """The user's own record or file of last year, or of an earlier one whose limits still stood.

    One of the ``series`` is preferred, and a bundled file comes last.
    """
    sources = [each for each in Past().sources(PARAMS) if str(each.year) in each.name]
    sources = [each for each in sources if year - LONGEST_CYCLE <= each.year < year]
    for group in ([each for each in sources if each.series == series], sources):
        latest = max((each.year for each in group), default=0)
        if group and (source := _one_of([each for each in group if each.year == latest])):
            procedures = filter(None, map(source.procedure, source.sections))
            if latest == year - 1 or any(latest in each.cycle.before(year) for each in procedures):
                return source.path
    try:
        return find_year_file(str(year - 1))
    except InputError as error:
        message = f"there is no record or year file named {year - 1}; give --from or --procedure"
        raise refused("new", message) from error


def _one_of(sources: list[PastYear]) -> PastYear:
    """Of one year. A record comes before its file, and one named for the year alone before all."""
    by_name = {each.name: each for each in sorted(sources, key=lambda each: each.kind == "record")}
    year = sources[0].year
    if (plain := by_name.get(str(year))) and plain.kind == "record":
        return plain
    if len(by_name) > 1:
        raise refused("new", f"{year} has {listed(sorted(by_name))}; choose one with --from")
    return next(iter(by_name.values()))


class Start:
    """The file or record that a new year starts from, with the other years of its series.

    ``sections`` has those that go on, and ``remarks`` what the user should know of them.
    """

    def __init__(self, source: str | os.PathLike[str], year: int) -> None:
        self.remarks: list[str] = []
        self._year = year
        if folder := record.record_at(Path(source)):
            self.title = record.open_trusted(folder).title
            self._past = Past(folder.absolute().parent.parent)
            self._source: PastYear = RecordedYear(folder.absolute(), self._past.read)
            self.file = self._past.read(folder)
            versions = record_folders.versions(folder.parent).values()
            self.remarks += (f"warning: {each}" for each in record_folders.misplaced(versions))
        else:
            refuse_altered_inputs(path := find_year_file(source))
            self._past = Past()
            self.file = self._past.read(path)
            self._source = OpenedYear(self.file)
            self.title = (
                f"the bundled {path.name}" if path.parent == resources.PARAMS else path.name
            )
        if self.file.year >= year:
            message = f"is for {self.file.year}; expected a year before {year}"
            raise refused(folder or self.file.path, message)
        self._folder = self.file.file_source.folder_of_other_years or PARAMS
        self.series = self._source.series
        self.sections = {name: self._section(self._source, name) for name in self.file.sections}
        for other, name in self._held_elsewhere():
            self.sections[name] = self._section(other, name)
            self.remarks.append(f"The section {name} is from {other.found_in}, which last has it.")

    def ledger(self, name: str, procedure: Procedure, follows: str) -> Ledger:
        """That of a section of the new year, which may follow one of these."""
        if follows:
            entries: tuple[Entry, ...] = tuple(self.sections[follows].entries[-1:])
        else:
            found = self._search(name, "", procedure).found_in(self._source)
            entries = found.entries if found else ()
        years = procedure.cycle.before(self._year)
        standing = (e for e in entries if e.year in years or e.holds_until >= self._year - 1)
        return Ledger(follows or name, self._year, tuple(standing))

    @property
    def files(self) -> list[YearFile]:
        """The year files whose document is in force, from the last in which any rule ran."""
        ran = max(each.years[0].file.year for each in self.sections.values())
        files = {y.file.year: y.file for each in self.sections.values() for y in each.years}
        files[self.file.year] = self.file
        return [files[year] for year in sorted(files) if year >= ran]

    def _search(self, section: str, title: str, procedure: Procedure) -> Search:
        name = name_in(self._year, self._source.name, self.file.year)
        return self._past.search(
            Seeker(name, self._folder, self._year, self.file.status, section, title, procedure)
        )

    def _section(self, source: PastYear, name: str) -> EarlierSection:
        entry, procedure = source.entry(name), source.procedure(name)
        assert entry is not None and procedure is not None
        search, own = self._search(name, entry.title, procedure), Found(source, (entry,))
        years = self._past.since_it_ran(own, self._folder)
        later = search.own_standing
        if later and source.year < later.source.year <= entry.holds_until:
            since = self._past.since_it_ran(later, self._folder)
            years += [each for each in since if each.source.year > source.year]
        years = [each for each in years if each.source.year_file]
        if others := [each.source.found_in for each in years if each is not own]:
            self.remarks.append(f"The section {name} also follows {listed(others)}.")
        doubts = self._past.doubts_about(search, years)
        self.remarks += (f"warning: {name}: {each}" for each in doubts)
        return EarlierSection(self._past.in_force(years), [each.entries[0] for each in years])

    def _held_elsewhere(self) -> Iterator[tuple[PastYear, str]]:
        """The sections that the start leaves out, but whose limits held through its year."""
        sources = (e for e in self._past.sources(self._folder) if e.series == self.series)
        earlier = [e for e in sources if self._year - LONGEST_CYCLE <= e.year < self.file.year]
        for source in sorted(earlier, key=lambda each: (-each.year, each.kind != "record")):
            for name in source.sections:
                procedure = None if name in self.sections else source.procedure(name)
                if not procedure or source.year not in procedure.cycle.before(self._year):
                    continue
                renamed = (e for n, e in self.file.procedures.items() if n not in source.sections)
                if source.status != self.file.status and "illustrative" in (
                    source.status,
                    self.file.status,
                ):
                    continue
                if not any(map(procedure.is_related_to, renamed)) and source.year_file:
                    yield source, name
