"""What one section gave in one year, as plain data that can be stored."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

from tacbook.base.words import capitalised
from tacbook.equations.amounts import stored_figure, with_unit
from tacbook.equations.rounding import grouped
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.courses import Course, Standing, YearFigures, margin
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.notes.yearly_review import limit_title
from tacbook.years.keys import key_of

if TYPE_CHECKING:
    from tacbook.years.record import StoredProcedure  # loads pydantic

ILLUSTRATIVE = "illustrative"


@dataclass(frozen=True)
class Origin:
    """Where a year's figures were found. ``found_in`` is its name in a sentence."""

    kind: Literal["record", "file", "history"]
    found_in: str
    year: int
    series: str = ""
    status: str = ""


@dataclass(frozen=True)
class PastLimit:
    """One course in one year. ``stages`` has the figure that stood after each meeting.

    ``names`` has its limits, the latest first. It ``is_final`` unless a revision was still to come.
    Only a limit that is carried to the next year has a ``stock``. Its title is then that stock's,
    if the procedure names the stock for this limit alone.
    """

    names: tuple[str, ...]
    title: str
    unit: str
    decimals: int
    stages: tuple[Standing | None, ...]
    is_final: bool
    stock: str = ""

    @property
    def stood(self) -> Standing:
        """The figure that stood as the year closed."""
        last = self.stages[-1]
        assert last is not None
        return last

    @property
    def marks(self) -> list[str]:
        """What a table of years should say of the figure that stood."""
        unfinished = "not final" if self.stood.stage else "initial"
        marks = {unfinished: not self.is_final, "working group": self.stood.by_group}
        return [mark for mark, is_so in marks.items() if is_so]

    def at(self, stage: int) -> Standing | None:
        return self.stages[min(stage, len(self.stages) - 1)]

    def version(self, name: str) -> Standing | None:
        """The last figure for one of its limits, if that was set."""
        return next((each for each in reversed(self.stages) if each and each.limit == name), None)

    def agrees(self, one: float, other: float) -> bool:
        return abs(one - other) <= margin(self.unit, self.decimals)

    def shown(self, value: float) -> str:
        return with_unit(grouped(stored_figure(value, self.decimals)), self.unit)


@dataclass(frozen=True)
class RuleName:
    """What a procedure is called, and what the first that it extends is called."""

    title: str
    root_title: str
    root_built_in: str

    @classmethod
    def of(cls, procedure: Procedure) -> "RuleName":
        root = procedure.lineage[-1]
        return cls(procedure.title, root.title, root.built_in)

    def is_related_to(self, procedure: Procedure) -> bool:
        root = procedure.lineage[-1]
        return self.root_title == root.title or self.root_built_in == root.built_in != ""


@dataclass(frozen=True)
class Entry:
    """What one section gave in one year, of which ``stage`` is the last meeting.

    ``by_procedure`` has the procedure's own figures, and ``inputs`` the single inputs by their
    keys. The limits hold until the end of ``holds_until``.
    """

    origin: Origin
    section: str
    title: str
    rule: RuleName
    stage: int
    is_held: bool
    holds_until: int
    limits: tuple[PastLimit, ...]
    by_procedure: dict[str, float]
    inputs: dict[str, float] = field(default_factory=dict)

    @property
    def year(self) -> int:
        return self.origin.year

    @property
    def found_in(self) -> str:
        return self.origin.found_in

    @property
    def carried(self) -> list[PastLimit]:
        return [each for each in self.limits if each.stock]

    @cached_property
    def _by_name(self) -> dict[str, PastLimit]:
        return {name: limit for limit in self.limits for name in limit.names}

    def with_announced(self, earlier: "Entry") -> "Entry":
        """The same, with the figures of an earlier meeting as they were recorded at the time."""
        if earlier.stage >= self.stage:
            return self
        announced, limits = {each.names: each.stood for each in earlier.limits}, []
        for limit in self.limits:
            stages = list(limit.stages)
            stages[earlier.stage] = announced.get(limit.names, stages[earlier.stage])
            limits.append(replace(limit, stages=tuple(stages)))
        return replace(self, limits=tuple(limits))

    def limit_for(self, procedure: Procedure, section: str, course: Course) -> PastLimit | None:
        """What it has for a course of some year's procedure, which may be another than its own.

        A limit is known by its name within one section or one family of procedures. Its stock
        links it to a limit of another name only where each side has one limit for that stock.
        """
        unit = procedure.equations[course.name].quantity.unit.reported_symbol
        by_name = (self._by_name.get(name) for name in reversed(course.limits))
        named = next((each for each in by_name if each and each.unit == unit), None)
        if named and (self.section == section or self.rule.is_related_to(procedure)):
            return named
        stocks = stocks_of(procedure, section)
        stock = stocks.get(course.name)
        theirs = [each for each in self.limits if (each.unit, each.stock) == (unit, stock)]
        if named in theirs:
            return named
        if len(theirs) != 1 or list(stocks.values()).count(stock or "") != 1:
            return None
        is_anothers = any(other.latest(theirs[0].names) for other in procedure.courses)
        return None if is_anothers and self.rule.is_related_to(procedure) else theirs[0]


class Gave(NamedTuple):
    """What an entry is made from. ``still_by_group`` has held limits that the group once set."""

    figures: YearFigures
    inputs: Mapping[str, float]
    title: str = ""
    still_by_group: Collection[str] = ()


def stocks_of(procedure: Procedure, section: str) -> dict[str, str]:
    """The stock of each course that is carried to the next year, by the course's name."""
    courses = procedure.courses
    return {
        courses.of(each.limit).name: courses.stock_of(each, section)
        for each in reversed(courses.carried)
    }


def entry_of(origin: Origin, section: str, procedure: Procedure, gave: Gave) -> Entry:
    figures, cycle = gave.figures, procedure.cycle
    stocks = stocks_of(procedure, section)
    stated = [each.stock for each in procedure.courses.carried]
    awaited = set()  # courses that give only the first part of a carried limit
    for each in procedure.courses.carried:
        if each.initial and each.final not in figures.values:
            first_part = procedure.courses.of(each.initial).name
            if not (each.final and procedure.courses.of(each.final).latest(figures.values)):
                stocks[first_part] = procedure.courses.stock_of(each, section)
            awaited.add(first_part)
    limits = []
    for course in procedure.courses:
        stages = [course.standing(figures, stage) for stage in range(figures.stage + 1)]
        if (last := stages[-1]) is None:
            continue
        if course.name in gave.still_by_group:
            stages = [replace(last, by_group=True)]
        equation, stock = procedure.equations[last.limit], stocks.get(course.name, "")
        title = stock if stock and stated.count(stock) == 1 else limit_title(equation.quantity)
        limits.append(
            PastLimit(
                course.limits,
                capitalised(in_year(title, "Y")),
                equation.quantity.unit.reported_symbol,
                procedure.reported_decimals(last.limit),
                tuple(stages),
                last.limit == course.limits[0] and course.name not in awaited,
                stock,
            )
        )
    return Entry(
        origin,
        section,
        gave.title,
        RuleName.of(procedure),
        figures.stage,
        figures.is_held,
        cycle.latest(origin.year) + cycle.years - 1,
        tuple(limits),
        {e.name: figures.values[e.name] for e in procedure.limits if e.name in figures.values},
        dict(gave.inputs),
    )


def calculated_entry(origin: Origin, calculation: Calculation) -> Entry:
    procedure, section = calculation.procedure, calculation.section
    given = filter(calculation.is_given, procedure.every_input)
    inputs = {key_of(each): calculation.reported(each) for each in given}
    gave = Gave(calculation.figures, inputs, section.title, calculation.still_by_group)
    return entry_of(origin, section.name, procedure, gave)


def recorded_entry(
    origin: Origin, section: str, procedure: Procedure, stored: "StoredProcedure"
) -> Entry:
    """From a record's results. ``procedure`` is the one that gave them."""
    is_held = procedure.cycle.holds(origin.year)
    single = {key: v for key, v in stored.inputs.items() if not re.search(r"\.[0-9]{4}$", key)}
    decided = {0: stored.decided}
    reached = [each.stage for each in procedure.limits if each.name in stored.limits]
    for at, stage in enumerate(procedure.stages):
        if any(key.startswith(f"{stage.name}.") for key in single):
            reached.append(at)
        if stored.decision and stored.decision.model_extra:
            own = stored.decision.at_meeting(stage.name)
            decided[at] = dict(own["limits"]) if own else {}
            reached += [at] if own else []
    replacing = {name for each in procedure.limits for name in each.replaced.values()}
    values = {step.id: step.value for step in stored.steps if step.id in replacing}
    last = 0 if is_held else max(reached, default=0)
    figures = YearFigures(values | stored.limits, decided, last, is_held)
    gave = Gave(figures, single, stored.title, stored.set_by_group)
    return entry_of(origin, section, procedure, gave)


def history_entries(calculation: Calculation) -> tuple[Entry, ...]:
    """One for each earlier year in a section's history, even if it has only a catch."""
    procedure, history = calculation.procedure, calculation.section.history
    last_stage = len(procedure.stages) - 1
    return tuple(
        entry_of(
            Origin("history", "the history", year),
            calculation.name,
            procedure,
            Gave(YearFigures(history.limits.get(year, {}), {}, last_stage), {}),
        )
        for year in history.years
        if year < calculation.year
    )
