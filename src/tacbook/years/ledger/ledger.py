"""What is known of one section's past, and the figure that each of its inputs takes from it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from tacbook.equations import Input
from tacbook.rules.definition.courses import Course, StandingFigure
from tacbook.rules.definition.procedure import Procedure
from tacbook.years.held_limits import Stood
from tacbook.years.ledger.entries import LedgerEntry, PastLimit


class LastYear(NamedTuple):
    """A course as last year had it. It ``was_held`` if one figure stood for that whole year."""

    entry: LedgerEntry
    limit: PastLimit
    was_held: bool

    def at(self, stage: int) -> StandingFigure | None:
        """The figure that stood after one of last year's meetings."""
        return self.limit.stood if self.was_held else self.limit.at(stage)


class Passed(NamedTuple):
    """The figure that passes from an earlier year to an input, such as last year's TAC.

    Unless it ``is_final``, that year had a revision which is not on record.
    """

    entry: LedgerEntry
    limit: PastLimit
    standing: StandingFigure
    is_final: bool

    @property
    def value(self) -> float:
        return self.standing.value

    def agrees_with(self, value: float) -> bool:
        return self.limit.agrees(self.value, value)

    def __str__(self) -> str:
        return self.limit.shown(self.value)


@dataclass(frozen=True)
class Ledger:
    """What is known of a section's past, as its ``year`` sees it.

    - ``standing``: the entries whose limits stood as the year opened. There are several only if its
      stocks were then in several sections.
    - ``last_run``: the entry of the year in which the rule set those limits.
    - ``recorded``: every earlier year on record.
    - ``history``: every earlier year in the section's own table.
    - ``announced``: by stage, what the record has for the earlier meetings of this same year.
    - ``notes``: for the reader, where the past was found or why it is left out.
    """

    section: str
    year: int
    standing: tuple[LedgerEntry, ...] = ()
    last_run: LedgerEntry | None = None
    recorded: tuple[LedgerEntry, ...] = ()
    history: tuple[LedgerEntry, ...] = ()
    announced: dict[int, LedgerEntry] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    series: str = ""

    def is_own(self, entry: LedgerEntry) -> bool:
        """Whether an entry is of the section's own series."""
        return entry.origin.series == self.series

    def last_years(self, procedure: Procedure, course: Course) -> LastYear | None:
        """A course as a record or a year file has it for last year."""
        return self._first(self.standing, procedure, course)

    def in_history(self, procedure: Procedure, course: Course) -> LastYear | None:
        """A course as the history has it for last year. That serves only for comparison."""
        last_year = [entry for entry in self.history if entry.year == self.year - 1]
        return self._first(last_year, procedure, course)

    def _first(
        self, entries: Iterable[LedgerEntry], procedure: Procedure, course: Course
    ) -> LastYear | None:
        """A course as the first of these entries to have it has it."""
        for entry in entries:
            if limit := entry.limit_for(procedure, self.section, course):
                was_held = entry.is_held or entry.year < self.year - 1
                return LastYear(entry, limit, was_held)
        return None

    def passed_to(self, procedure: Procedure, previous: Input) -> Passed | None:
        """The figure for an input that is carried or held, if a record or a year file has it."""
        courses = procedure.courses
        limits = {limit.name for limit in procedure.limits}
        for name in courses.passing(is_held=True)[previous]:
            if name not in limits:
                continue
            last = self.last_years(procedure, courses.of(name))
            if last is None:
                continue
            # Between two runs of the rule, an input takes the very limit that it is declared to.
            if not last.was_held and not procedure.cycle.holds(self.year):
                version = last.limit.version(_limit_carried_to(procedure, previous))
                if version:
                    return Passed(last.entry, last.limit, version, is_final=True)
            return Passed(last.entry, last.limit, last.limit.stood, last.limit.is_final)
        return None

    def what_stood(self, procedure: Procedure) -> Stood:
        """The figures that a held year takes. The ledger must have a ``standing`` entry."""
        courses = procedure.courses
        figures: dict[str, float] = {}
        by_group, unrevised = [], []
        for previous, course in (*courses.required.items(), *courses.optional.items()):
            passed = self.passed_to(procedure, previous)
            if passed is None:
                continue
            figures.update(_figures_of(course, passed))
            if passed.standing.by_group and course.is_optional:
                by_group.append(course.name)
            if not passed.is_final and len(course.limits) > 1:
                unrevised.append(course.name)
        names = [limit.name for limit in procedure.limits if limit.name in figures]
        in_order = {name: figures[name] for name in names}
        return Stood(self.standing[0].found_in, in_order, tuple(by_group), tuple(unrevised))


def _limit_carried_to(procedure: Procedure, previous: Input) -> str:
    """The name of the limit that is declared to be carried to an input, or nothing."""
    for carried in procedure.courses.carried:
        if carried.previous is previous:
            return carried.final
    return ""


def _figures_of(course: Course, passed: Passed) -> dict[str, float]:
    """Each known limit of a course, by name. The latest of them has the figure that stood."""
    figures = {}
    for name in course.limits:
        if passed.entry.is_held:
            figures[name] = passed.value
        elif version := passed.limit.version(name):
            figures[name] = version.value
    figures[course.latest(figures) or course.name] = passed.value
    return figures
