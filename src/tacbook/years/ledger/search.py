"""Which of the earlier years are a section's own past."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from tacbook.base.words import listed
from tacbook.rules.definition.file_form import LONGEST_CYCLE
from tacbook.years.held_limits import Seeker
from tacbook.years.ledger.entries import ILLUSTRATIVE, Entry, stocks_of
from tacbook.years.ledger.series_names import series_of
from tacbook.years.ledger.sources import PastYear


class Found(NamedTuple):
    """An earlier year, with the entries in it that bear on the section."""

    source: PastYear
    entries: tuple[Entry, ...]


class Search:
    """The search for one section. Its own series comes first, and any other only in its place."""

    def __init__(self, seeker: Seeker, sources: Iterable[PastYear]) -> None:
        self.seeker = seeker
        self.series = series_of(seeker.name, seeker.year)
        self._years = seeker.procedure.cycle.before(seeker.year)
        self._stocks = set(stocks_of(seeker.procedure, seeker.section).values())
        # The latest year comes first, and within a year a record comes before a file.
        self._sources = sorted(sources, key=lambda e: (-e.year, e.kind != "record", e.name))
        earlier = [each for each in self._sources if each.year < seeker.year]
        self._own = [each for each in earlier if each.series == self.series]
        self._others = [each for each in earlier if each.series != self.series]

    @cached_property
    def own_standing(self) -> Found | None:
        """The year of its own series whose limits stood as this one opened."""
        for source in self._own:
            if source.year < self.seeker.year - LONGEST_CYCLE:
                break
            if self._still_stands(source) and (found := self.found_in(source)):
                return found
        return None

    def rivals_for_a_value(self) -> list[Found]:
        """For each other series that has a section of this name, its year that stood."""
        named = (e for e in self._others if e.year in self._years)
        return self._latest_of_each(e for e in named if self.seeker.section in e.sections)

    def for_comparison(self) -> tuple[Found | None, list[str]]:
        """The year against which to set this one, and what the reader should know of the choice."""
        if self.own_standing:
            return self.own_standing, []
        recent = (each for each in self._others if each.year in self._years)
        rivals = self._latest_of_each(filter(self._may_be_compared, recent))
        names = [each.source.found_in for each in rivals]
        if len(rivals) > 1:
            return None, [
                f"Last year could be {listed(names, 'or')}, which are of different series. So no "
                "figure is taken from them, and there is no bridge."
            ]
        if rivals:
            return rivals[0], [
                f"Any figure for last year that the year file does not give is from {names[0]}, "
                "which is of another series."
            ]
        return None, []

    def recorded(self) -> list[Entry]:
        """Every earlier year on record. Another series serves for those before its own began."""
        by_year: dict[int, Found] = {}
        for source in self._own:
            is_wanted = source.kind == "record" and source.year not in by_year
            if is_wanted and (found := self.found_in(source)):
                by_year[source.year] = found
        first = min(by_year, default=self.seeker.year)
        rivals: defaultdict[int, list[Found]] = defaultdict(list)
        for source in self._others:
            if source.kind == "record" and source.year < first and self._may_be_compared(source):
                rivals[source.year] += filter(None, [self.found_in(source)])
        by_year |= {year: found[0] for year, found in rivals.items() if len(found) == 1}
        return [entry for year in sorted(by_year) for entry in by_year[year].entries]

    def this_years_record(self) -> PastYear | None:
        """The record of this same year. Another series' serves only for a stock with a name."""
        year, section = self.seeker.year, self.seeker.section
        records = [each for each in self._sources if each.year == year and each.kind == "record"]
        if own := [each for each in records if each.series == self.series]:
            return max(own, key=lambda each: each.name == self.seeker.name)
        if not any(each.stock for each in self.seeker.procedure.courses.carried):
            return None
        others = [
            each
            for each in records
            if section in each.sections and self._may_be_compared(each) and self.found_in(each)
        ]
        return others[0] if len(others) == 1 else None

    def counterpart(self, found: Found) -> Found | None:
        """The file of a year that is on record, or the record of a year's file."""
        own = found.source
        for source in self._sources:
            if (source.name, source.year) == (own.name, own.year) and source.kind != own.kind:
                return self.found_in(source)
        return None

    def faults_since(self, found: Found | None) -> list[str]:
        """Why any year of its own series was passed over, since the rule last ran."""
        first = min(found.source.year, self._years[0]) if found else self._years[0]
        return [each.fault for each in self._own if each.year >= first and each.fault]

    def found_in(self, source: PastYear) -> Found | None:
        entries = (source.entry(name) for name in self._sections_in(source))
        own = tuple(each for each in entries if each and not self._is_another_stock(each))
        return Found(source, own) if own else None

    def _sections_in(self, source: PastYear) -> Sequence[str]:
        """The section of the same name, or else those that alone had one of its stocks."""
        if source.status == ILLUSTRATIVE and self.seeker.status != ILLUSTRATIVE:
            return []
        if self.seeker.section in source.sections:
            return [self.seeker.section]
        owners = (
            [n for n in source.sections if stock in source.stocks(n)] for stock in self._stocks
        )
        return sorted({names[0] for names in owners if len(names) == 1})

    def _is_another_stock(self, entry: Entry) -> bool:
        seeker = self.seeker
        if entry.section == seeker.section and entry.origin.series == self.series:
            return False
        if entry.title and seeker.title and entry.title.casefold() != seeker.title.casefold():
            return True
        goes_on_beside_it = entry.section != seeker.section and entry.section in seeker.neighbours
        return goes_on_beside_it and entry.rule.is_related_to(seeker.procedure)

    def _still_stands(self, source: PastYear) -> bool:
        """By this year's procedure or, if that has changed, by the one that set them."""
        if source.year in self._years:
            return True
        procedures = filter(None, map(source.procedure, self._sections_in(source)))
        return any(source.year in each.cycle.before(self.seeker.year) for each in procedures)

    def _may_be_compared(self, source: PastYear) -> bool:
        """Not a series that has run beside this one, nor a real one for an invented year."""
        if not self._sections_in(source):
            return False
        if self.seeker.status == ILLUSTRATIVE != source.status:
            return False
        years = self._years_of[source.series]
        return not any(each.year in years and self._sections_in(each) for each in self._own)

    @cached_property
    def _years_of(self) -> dict[str, set[int]]:
        years: defaultdict[str, set[int]] = defaultdict(set)
        for each in self._others:
            years[each.series].add(each.year)
        return years

    def _latest_of_each(self, sources: Iterable[PastYear]) -> list[Found]:
        by_series: dict[str, Found] = {}
        for source in sources:
            if source.series not in by_series and (found := self.found_in(source)):
                by_series[source.series] = found
        return [by_series[series] for series in sorted(by_series)]
