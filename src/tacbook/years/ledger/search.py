"""Which of the earlier years are a section's own past.

A series here is no survey index, but a run of year files or records whose names differ only in the
year, such as sole-2030 and sole-2031. The ``Seeker`` is the section whose past is wanted.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from tacbook.base.words import listed
from tacbook.equations import Input
from tacbook.rules.definition.file_form import LONGEST_CYCLE
from tacbook.rules.definition.value_keys import key_of
from tacbook.years.held_limits import Seeker
from tacbook.years.ledger.entries import ILLUSTRATIVE, LedgerEntry, stocks_of
from tacbook.years.ledger.ledger import Ledger, Passed
from tacbook.years.ledger.past_years import PastYear, latest_first
from tacbook.years.ledger.series_names import series_of


class Match(NamedTuple):
    """An earlier year's record or file, with the entries in it that bear on the section.

    There are several entries only if the section's stocks were then in several sections.
    """

    source: PastYear
    entries: tuple[LedgerEntry, ...]

    @property
    def entry(self) -> LedgerEntry:
        """The first entry, which is usually the only one."""
        return self.entries[0]


class PastSearch:
    """The search for one section's past.

    Its own series comes first, and another series is used only where its own has nothing.
    """

    def __init__(self, seeker: Seeker, sources: Iterable[PastYear]) -> None:
        self.seeker = seeker
        self.series = series_of(seeker.name, seeker.year)
        # The years whose limits may still stand: last year, or those since the rule last ran.
        self._recent_years = seeker.procedure.cycle.before(seeker.year)
        self._stocks = set(stocks_of(seeker.procedure, seeker.section).values())
        self._sources = latest_first(sorted(sources, key=lambda source: source.name))
        earlier = [source for source in self._sources if source.year < seeker.year]
        self._own = [source for source in earlier if source.series == self.series]
        self._others = [source for source in earlier if source.series != self.series]

    # Which year's limits stood as this one opened

    @cached_property
    def own_standing(self) -> Match | None:
        """The year of its own series whose limits stood as this one opened."""
        for source in self._own:
            if source.year < self.seeker.year - LONGEST_CYCLE:
                break
            if self._still_stands(source) and (match := self.match(source)):
                return match
        return None

    def for_comparison(self) -> tuple[Match | None, list[str]]:
        """The year against which to set this one, and what the reader should know of the choice."""
        if self.own_standing:
            return self.own_standing, []
        comparable = [source for source in self._recent_others if self._may_be_compared(source)]
        rivals = self._latest_of_each_series(comparable)
        if not rivals:
            return None, []
        names = [rival.source.found_in for rival in rivals]
        if len(rivals) > 1:
            return None, [
                f"Last year could be {listed(names, 'or')}, which are of different series. So no "
                "figure is taken from them, and there is no bridge."
            ]
        return rivals[0], [
            f"Any figure for last year that the year file does not give is from {names[0]}, "
            "which is of another series."
        ]

    def for_held_limits(self, typed: Mapping[str, float]) -> list[Match]:
        """The years that could give a held section its limits. ``typed`` has its inputs, by key.

        If all that it needs is typed, another series counts only if it alone has those figures.
        """
        if self.own_standing:
            return [self.own_standing]
        section = self.seeker.section
        rivals = self._latest_of_each_series(
            [source for source in self._recent_others if section in source.sections]
        )
        required = self.seeker.procedure.courses.required
        if any(key_of(previous) not in typed for previous in required):
            return rivals
        figures = {previous: typed[key_of(previous)] for previous in required}
        if not figures:
            return []
        agreeing = [rival for rival in rivals if self.has_figures(rival, figures)]
        return agreeing if len(agreeing) == 1 else []

    # What is on record

    def recorded(self) -> list[LedgerEntry]:
        """Every earlier year on record. Another series serves for those before its own began."""
        by_year: dict[int, Match] = {}
        for source in self._own:
            is_wanted = source.kind == "record" and source.year not in by_year
            if is_wanted and (match := self.match(source)):
                by_year[source.year] = match

        first_own_year = min(by_year, default=self.seeker.year)
        rivals: defaultdict[int, list[Match]] = defaultdict(list)
        for source in self._others:
            is_wanted = source.kind == "record" and source.year < first_own_year
            if is_wanted and self._may_be_compared(source) and (match := self.match(source)):
                rivals[source.year].append(match)
        for year, matches in rivals.items():
            if len(matches) == 1:
                by_year[year] = matches[0]
        return [entry for year in sorted(by_year) for entry in by_year[year].entries]

    def this_years_record(self) -> PastYear | None:
        """The record of this same year. Another series' serves only for a stock with a name."""
        seeker = self.seeker
        records = [s for s in self._sources if s.year == seeker.year and s.kind == "record"]
        own = [record for record in records if record.series == self.series]
        if own:
            same_name = [record for record in own if record.name == seeker.name]
            return same_name[0] if same_name else own[0]
        if not any(carried.stock for carried in seeker.procedure.courses.carried):
            return None
        others = [
            record
            for record in records
            if seeker.section in record.sections
            and self._may_be_compared(record)
            and self.match(record)
        ]
        return others[0] if len(others) == 1 else None

    # Questions about one earlier year

    def match(self, source: PastYear) -> Match | None:
        """What a record or a file has that bears on the section, if anything."""
        entries = []
        for section in self._sections_in(source):
            entry = source.entry(section)
            if entry and not self._is_another_stock(entry):
                entries.append(entry)
        return Match(source, tuple(entries)) if entries else None

    def ledger_from(self, match: Match) -> Ledger:
        """The section's ledger, if that year's limits stood and nothing else were known."""
        return Ledger(self.seeker.section, self.seeker.year, standing=match.entries)

    def passed_from(self, match: Match, previous: Input) -> Passed | None:
        """The figure that an earlier year would pass to one of the section's inputs."""
        return self.ledger_from(match).passed_to(self.seeker.procedure, previous)

    def has_figures(self, match: Match, figures: Mapping[Input, float]) -> bool:
        """Whether an earlier year would pass each of these figures to its input."""
        for previous, figure in figures.items():
            passed = self.passed_from(match, previous)
            if passed is None or not passed.agrees_with(figure):
                return False
        return True

    def counterpart(self, match: Match) -> Match | None:
        """The file of a year that is on record, or the record of a year's file."""
        own = match.source
        for source in self._sources:
            if source.name == own.name and source.year == own.year and source.kind != own.kind:
                return self.match(source)
        return None

    def faults_since(self, match: Match) -> list[str]:
        """Why any year of its own series was passed over, since the rule last ran."""
        first = min(match.source.year, self._recent_years[0])
        return [source.fault for source in self._own if source.year >= first and source.fault]

    def _sections_in(self, source: PastYear) -> list[str]:
        """The section of the same name, or else those that alone had one of its stocks."""
        if source.status == ILLUSTRATIVE and self.seeker.status != ILLUSTRATIVE:
            return []  # invented figures are no part of a real year's past
        if self.seeker.section in source.sections:
            return [self.seeker.section]
        sections = set()
        for stock in self._stocks:
            owners = [name for name in source.sections if stock in source.stocks(name)]
            if len(owners) == 1:
                sections.add(owners[0])
        return sorted(sections)

    def _is_another_stock(self, entry: LedgerEntry) -> bool:
        """Whether an entry shows itself not to be this section's, though it looks like it."""
        seeker = self.seeker
        if entry.section == seeker.section and entry.origin.series == self.series:
            return False
        if entry.title and seeker.title and entry.title.casefold() != seeker.title.casefold():
            return True
        goes_on_beside_it = entry.section != seeker.section and entry.section in seeker.neighbours
        return goes_on_beside_it and entry.rule.is_related_to(seeker.procedure)

    def _still_stands(self, source: PastYear) -> bool:
        """Whether a year's limits last until now, by this procedure or by the one that set them."""
        if source.year in self._recent_years:
            return True
        for section in self._sections_in(source):
            procedure = source.procedure(section)
            if procedure and source.year in procedure.cycle.before(self.seeker.year):
                return True
        return False

    def _may_be_compared(self, source: PastYear) -> bool:
        """Whether a year of another series may stand in for one of this.

        It may not if the two series have run side by side, or if it is real and this is invented.
        """
        if not self._sections_in(source):
            return False
        if self.seeker.status == ILLUSTRATIVE and source.status != ILLUSTRATIVE:
            return False
        its_years = self._years_by_series[source.series]
        return not any(own.year in its_years and self._sections_in(own) for own in self._own)

    @cached_property
    def _years_by_series(self) -> dict[str, set[int]]:
        years: defaultdict[str, set[int]] = defaultdict(set)
        for source in self._others:
            years[source.series].add(source.year)
        return years

    @property
    def _recent_others(self) -> list[PastYear]:
        return [source for source in self._others if source.year in self._recent_years]

    def _latest_of_each_series(self, sources: Iterable[PastYear]) -> list[Match]:
        """The first match in each series, among sources that run from the latest back."""
        by_series: dict[str, Match] = {}
        for source in sources:
            if source.series not in by_series and (match := self.match(source)):
                by_series[source.series] = match
        return [by_series[series] for series in sorted(by_series)]
