"""What is known of one section's past, and the figure that each of its inputs takes from it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from tacbook.equations import Input
from tacbook.rules.definition.courses import Course, Standing
from tacbook.rules.definition.procedure import Procedure
from tacbook.years.ledger.entries import Entry, PastLimit


class LastYears(NamedTuple):
    """A course as last year had it. It ``was_held`` if one figure stood for that whole year."""

    entry: Entry
    limit: PastLimit
    was_held: bool

    def at(self, stage: int) -> Standing | None:
        """The figure that stood after one of last year's meetings."""
        return self.limit.stood if self.was_held else self.limit.at(stage)


class Passed(NamedTuple):
    """The figure that passes to an input. Unless ``is_final``, a revision is not on record."""

    entry: Entry
    limit: PastLimit
    standing: Standing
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

    ``standing`` has the entries whose limits stood as the year opened. There are several only if
    its stocks were then in several sections. ``last_run`` is that of the year that set those
    limits. ``recorded`` has every earlier year on record, and ``history`` those in the section's
    own table. ``announced`` has the record of each earlier stage of this same year. ``notes`` tell
    the reader where the past was found, or why it is left out.
    """

    section: str
    year: int
    standing: tuple[Entry, ...] = ()
    last_run: Entry | None = None
    recorded: tuple[Entry, ...] = ()
    history: tuple[Entry, ...] = ()
    announced: dict[int, Entry] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    series: str = ""

    def is_own(self, entry: Entry) -> bool:
        """Whether an entry is of the section's own series."""
        return entry.origin.series == self.series

    def last_years(self, procedure: Procedure, course: Course) -> LastYears | None:
        """A course as a record or a year file has it for last year."""
        return self._first(self.standing, procedure, course)

    def in_history(self, procedure: Procedure, course: Course) -> LastYears | None:
        """A course as the history has it for last year. That serves only for comparison."""
        last_year = (each for each in self.history if each.year == self.year - 1)
        return self._first(last_year, procedure, course)

    def _first(
        self, entries: Iterable[Entry], procedure: Procedure, course: Course
    ) -> LastYears | None:
        for entry in entries:
            if limit := entry.limit_for(procedure, self.section, course):
                return LastYears(entry, limit, entry.is_held or entry.year < self.year - 1)
        return None

    def passed_to(self, procedure: Procedure, previous: Input) -> Passed | None:
        """The figure for an input that is carried or held, if a record or a year file has it."""
        courses, limits = procedure.courses, {each.name for each in procedure.limits}
        names = [name for name in courses.passing(is_held=True)[previous] if name in limits]
        named = next((each.final for each in courses.carried if each.previous is previous), "")
        for course in dict.fromkeys(map(courses.of, names)):
            if (last := self.last_years(procedure, course)) is None:
                continue
            takes_the_last = last.was_held or procedure.cycle.holds(self.year)
            if not takes_the_last and (version := last.limit.version(named)):
                return Passed(last.entry, last.limit, version, True)
            return Passed(last.entry, last.limit, last.limit.stood, last.limit.is_final)
        return None
