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
from tacbook.years.ledger.entries import ILLUSTRATIVE, LedgerEntry
from tacbook.years.ledger.in_force import SectionYear
from tacbook.years.ledger.ledger import Ledger
from tacbook.years.ledger.past import Past, doubts_about, inputs_of
from tacbook.years.ledger.past_years import OpenedYear, PastYear, RecordedYear, latest_first
from tacbook.years.ledger.search import Match, PastSearch
from tacbook.years.ledger.series_names import name_in
from tacbook.years.year_file import YearFile

PARAMS = Path("params")


@dataclass(frozen=True)
class EarlierSection:
    """A section's known years, from the one in which its rule last ran: their inputs and limits."""

    years: list[SectionYear] = field(default_factory=list)
    entries: list[LedgerEntry] = field(default_factory=list)

    @property
    def latest(self) -> SectionYear:
        return self.years[-1]


def usual_source(year: int, series: str | None) -> Path:
    """The user's own record or file of last year, or of an earlier one whose limits still stood.

    One of the ``series`` is preferred, and a bundled file comes last.
    """
    sources = [
        source
        for source in Past().sources(PARAMS)
        if str(source.year) in source.name and year - LONGEST_CYCLE <= source.year < year
    ]
    of_the_series = [source for source in sources if source.series == series]
    for group in (of_the_series, sources):
        if not group:
            continue
        latest = max(source.year for source in group)
        chosen = _one_of([source for source in group if source.year == latest])
        if latest == year - 1:
            return chosen.path
        if any(latest in procedure.cycle.before(year) for procedure in chosen.procedures()):
            return chosen.path
    try:
        return find_year_file(str(year - 1))
    except InputError as error:
        message = f"there is no record or year file named {year - 1}; give --from or --procedure"
        raise refused("new", message) from error


def _one_of(sources: list[PastYear]) -> PastYear:
    """Choose among the sources of one year, or raise InputError if the user must.

    A record comes before its file, and a record named for the year alone comes before all.
    """
    files_first = sorted(sources, key=lambda source: source.kind == "record")
    by_name = {source.name: source for source in files_first}
    year = sources[0].year
    plain = by_name.get(str(year))
    if plain and plain.kind == "record":
        return plain
    if len(by_name) > 1:
        raise refused("new", f"{year} has {listed(sorted(by_name))}; choose one with --from")
    return by_name[sources[0].name]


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
            self._source: PastYear = RecordedYear(folder.absolute(), self._past.consult)
            self.file = self._past.consult(folder)
            versions = record_folders.versions(folder.parent).values()
            self.remarks += (f"warning: {each}" for each in record_folders.misplaced(versions))
        else:
            path = find_year_file(source)
            refuse_altered_inputs(path)
            self._past = Past()
            self.file = self._past.consult(path)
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
        """The ledger of a section of the new year. ``follows`` names any that it continues."""
        if follows:
            entries = tuple(self.sections[follows].entries[-1:])
        else:
            match = self._search(name, "", procedure).match(self._source)
            entries = match.entries if match else ()
        years = procedure.cycle.before(self._year)
        standing = [
            entry for entry in entries if entry.year in years or entry.holds_until >= self._year - 1
        ]
        return Ledger(follows or name, self._year, tuple(standing))

    @property
    def files(self) -> list[YearFile]:
        """The year files whose document is in force, from the last in which any rule ran."""
        ran = max(section.years[0].file.year for section in self.sections.values())
        files = {}
        for section in self.sections.values():
            for earlier in section.years:
                files[earlier.file.year] = earlier.file
        files[self.file.year] = self.file
        return [files[year] for year in sorted(files) if year >= ran]

    def _search(self, section: str, title: str, procedure: Procedure) -> PastSearch:
        """The search for a section's past, as the new year's file will make it."""
        name = name_in(self._year, self._source.name, self.file.year)
        return self._past.search(
            Seeker(name, self._folder, self._year, self.file.status, section, title, procedure)
        )

    def _section(self, source: PastYear, name: str) -> EarlierSection:
        """A section of a source, with the years before it and any held years that came after."""
        entry, procedure = source.entry(name), source.procedure(name)
        assert entry is not None and procedure is not None
        search = self._search(name, entry.title, procedure)
        own = Match(source, (entry,))
        years = self._past.since_it_ran(own, self._folder)
        later = search.own_standing
        if later and source.year < later.source.year <= entry.holds_until:
            since = self._past.since_it_ran(later, self._folder)
            years += [year for year in since if year.source.year > source.year]
        years = [year for year in years if year.source.year_file]
        others = [year.source.found_in for year in years if year is not own]
        if others:
            self.remarks.append(f"The section {name} also follows {listed(others)}.")
        self.remarks += [f"warning: {name}: {words}" for words in doubts_about(search, years)]
        return EarlierSection(inputs_of(years), [year.entry for year in years])

    def _held_elsewhere(self) -> Iterator[tuple[PastYear, str]]:
        """The sections that the start leaves out, but whose limits held through its year.

        Each is looked for only when the one before has been added to ``sections``.
        """
        years = range(self._year - LONGEST_CYCLE, self.file.year)
        for source in latest_first(self._past.sources(self._folder)):
            if source.series != self.series or source.year not in years:
                continue
            for name in source.sections:
                if name not in self.sections and self._still_holds(source, name):
                    yield source, name

    def _still_holds(self, source: PastYear, name: str) -> bool:
        """Whether an earlier section's limits reach the new year, and none has taken its place."""
        procedure = source.procedure(name)
        if procedure is None or source.year not in procedure.cycle.before(self._year):
            return False
        if (source.status == ILLUSTRATIVE) != (self.file.status == ILLUSTRATIVE):
            return False
        for new_name, new in self.file.procedures.items():
            if new_name not in source.sections and procedure.is_related_to(new):
                return False  # it was renamed
        return source.year_file is not None
