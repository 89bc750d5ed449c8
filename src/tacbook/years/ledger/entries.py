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
from tacbook.rules.definition.courses import Course, StandingFigure, YearFigures, margin
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.value_keys import key_of
from tacbook.rules.notes.yearly_review import limit_title

if TYPE_CHECKING:
    from tacbook.years.record import StoredProcedure  # loads pydantic

ILLUSTRATIVE = "illustrative"
# The key of a cell of a table ends in its year.
_OF_A_YEAR = re.compile(r"\.[0-9]{4}$")


@dataclass(frozen=True)
class FoundIn:
    """Where a year's figures were found. ``found_in`` names that place in a sentence."""

    kind: Literal["record", "file", "history"]
    found_in: str
    year: int
    series: str = ""
    status: str = ""


@dataclass(frozen=True)
class PastLimit:
    """One course in one year: a limit, with any revisions of it.

    ``names`` has its limits, the latest first, and ``stages`` the figure that stood after each
    meeting. It ``is_final`` unless a revision was still to come. Only a limit that is carried to
    the next year has a ``stock``. Its title is then that stock's, if the procedure names the stock
    for this limit alone.
    """

    names: tuple[str, ...]
    title: str
    unit: str
    decimals: int
    stages: tuple[StandingFigure | None, ...]
    is_final: bool
    stock: str = ""

    @property
    def stood(self) -> StandingFigure:
        """The figure that stood as the year closed."""
        last = self.stages[-1]
        assert last is not None
        return last

    @property
    def marks(self) -> list[str]:
        """What a table of years should say of the figure that stood."""
        marks = []
        if not self.is_final:
            marks.append("not final" if self.stood.stage > 0 else "initial")
        if self.stood.by_group:
            marks.append("working group")
        return marks

    def at(self, stage: int) -> StandingFigure | None:
        """The figure that stood after a meeting, or after the last known if that came first."""
        return self.stages[min(stage, len(self.stages) - 1)]

    def version(self, name: str) -> StandingFigure | None:
        """The last figure for one of its limits, if that was set."""
        for standing in reversed(self.stages):
            if standing and standing.limit == name:
                return standing
        return None

    def agrees(self, one: float, other: float) -> bool:
        """Whether two figures for this limit are the same, but for rounding."""
        return abs(one - other) <= margin(self.unit, self.decimals)

    def shown(self, value: float) -> str:
        """A figure for this limit as it is printed, with its unit."""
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
        """Whether the two procedures descend from the same one."""
        root = procedure.lineage[-1]
        if self.root_title == root.title:
            return True
        return bool(root.built_in) and self.root_built_in == root.built_in


@dataclass(frozen=True)
class LedgerEntry:
    """What one section gave in one year, of which ``stage`` is the last meeting.

    ``by_procedure`` has the procedure's own figures, and ``inputs`` the single inputs by their
    keys. The limits hold until the end of ``holds_until``.
    """

    origin: FoundIn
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
        """Its limits that are carried to the next year."""
        return [limit for limit in self.limits if limit.stock]

    @cached_property
    def _by_name(self) -> dict[str, PastLimit]:
        return {name: limit for limit in self.limits for name in limit.names}

    def with_announced(self, earlier: "LedgerEntry") -> "LedgerEntry":
        """The same, with the figures of an earlier meeting as they were recorded at the time."""
        if earlier.stage >= self.stage:
            return self
        announced = {limit.names: limit.stood for limit in earlier.limits}
        limits = []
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
        same_name = self._limit_named_in(course, unit)
        if same_name and (self.section == section or self.rule.is_related_to(procedure)):
            return same_name

        stocks = stocks_of(procedure, section)
        stock = stocks.get(course.name)
        if stock is None:
            return None
        same_stock = [limit for limit in self.limits if limit.unit == unit and limit.stock == stock]
        if same_name in same_stock:
            return same_name
        if len(same_stock) != 1 or list(stocks.values()).count(stock) != 1:
            return None
        limit = same_stock[0]
        is_of_another_course = any(other.latest(limit.names) for other in procedure.courses)
        if is_of_another_course and self.rule.is_related_to(procedure):
            return None
        return limit

    def _limit_named_in(self, course: Course, unit: str) -> PastLimit | None:
        """Its limit in this unit that has one of a course's names, the earliest name first."""
        for name in reversed(course.limits):
            limit = self._by_name.get(name)
            if limit and limit.unit == unit:
                return limit
        return None


class Outcome(NamedTuple):
    """What a section's year came to, from which its entry is made.

    ``still_by_group`` has the held courses whose figures the working group once set.
    """

    figures: YearFigures
    inputs: Mapping[str, float]
    title: str = ""
    still_by_group: Collection[str] = ()


def stocks_of(procedure: Procedure, section: str) -> dict[str, str]:
    """The stock of each course that is carried to the next year, by the course's name."""
    courses = procedure.courses
    return {
        courses.of(carried.limit).name: courses.stock_of(carried, section)
        for carried in reversed(courses.carried)  # so that the first for a course prevails
    }


def entry_of(origin: FoundIn, section: str, procedure: Procedure, outcome: Outcome) -> LedgerEntry:
    """The entry for what a section came to under a procedure, wherever that was found."""
    figures, cycle = outcome.figures, procedure.cycle
    names = [limit.name for limit in procedure.limits if limit.name in figures.values]
    return LedgerEntry(
        origin=origin,
        section=section,
        title=outcome.title,
        rule=RuleName.of(procedure),
        stage=figures.stage,
        is_held=figures.is_held,
        holds_until=cycle.latest(origin.year) + cycle.years - 1,
        limits=_past_limits(section, procedure, outcome),
        by_procedure={name: figures.values[name] for name in names},
        inputs=dict(outcome.inputs),
    )


def _past_limits(section: str, procedure: Procedure, outcome: Outcome) -> tuple[PastLimit, ...]:
    """Each course that had a figure as the year closed."""
    figures, courses = outcome.figures, procedure.courses
    stocks = stocks_of(procedure, section)

    # While a carried limit is still to come, the course of its first part stands for the stock.
    first_parts = set()
    for carried in courses.carried:
        if not carried.initial or carried.final in figures.values:
            continue
        first_part = courses.of(carried.initial).name
        first_parts.add(first_part)
        has_own_figure = carried.final and courses.of(carried.final).latest(figures.values)
        if not has_own_figure:
            stocks[first_part] = courses.stock_of(carried, section)

    named_stocks = [carried.stock for carried in courses.carried]
    limits = []
    for course in courses:
        stages = [course.standing(figures, stage) for stage in range(figures.stage + 1)]
        last = stages[-1]
        if last is None:
            continue
        if course.name in outcome.still_by_group:
            stages = [replace(last, by_group=True)]
        quantity = procedure.equations[last.limit].quantity
        stock = stocks.get(course.name, "")
        title = stock if stock and named_stocks.count(stock) == 1 else limit_title(quantity)
        limits.append(
            PastLimit(
                names=course.limits,
                title=capitalised(in_year(title, "Y")),
                unit=quantity.unit.reported_symbol,
                decimals=procedure.reported_decimals(last.limit),
                stages=tuple(stages),
                is_final=last.limit == course.limits[0] and course.name not in first_parts,
                stock=stock,
            )
        )
    return tuple(limits)


def calculated_entry(origin: FoundIn, calculation: Calculation) -> LedgerEntry:
    """The entry for a year that is worked out from its file."""
    procedure, section = calculation.procedure, calculation.section
    inputs = {
        key_of(quantity): calculation.reported(quantity)
        for quantity in procedure.every_input
        if calculation.is_given(quantity)
    }
    outcome = Outcome(
        calculation.standing.figures, inputs, section.title, calculation.standing.still_by_group
    )
    return entry_of(origin, section.name, procedure, outcome)


def recorded_entry(
    origin: FoundIn, section: str, procedure: Procedure, stored: "StoredProcedure"
) -> LedgerEntry:
    """The entry for a section of a record's results. ``procedure`` is the one that gave them."""
    inputs = {key: value for key, value in stored.inputs.items() if not _OF_A_YEAR.search(key)}

    # Each meeting's own decision is stored only if a revision made one.
    decided = {0: stored.decided}
    stages_reached = [limit.stage for limit in procedure.limits if limit.name in stored.limits]
    for number, stage in enumerate(procedure.stages):
        if any(key.startswith(f"{stage.name}.") for key in inputs):
            stages_reached.append(number)
        if stored.decision and stored.decision.model_extra:
            decision = stored.decision.at_meeting(stage.name)
            decided[number] = dict(decision["limits"]) if decision else {}
            if decision:
                stages_reached.append(number)

    # A figure that replaced a limit at a later meeting is among the steps, not the limits.
    replacing = {name for limit in procedure.limits for name in limit.replaced.values()}
    values = {step.id: step.value for step in stored.steps if step.id in replacing}
    values.update(stored.limits)

    is_held = procedure.cycle.holds(origin.year)
    last_stage = 0 if is_held else max(stages_reached, default=0)
    figures = YearFigures(values, decided, last_stage, is_held)
    outcome = Outcome(figures, inputs, stored.title, stored.set_by_group)
    return entry_of(origin, section, procedure, outcome)


def history_entries(calculation: Calculation) -> tuple[LedgerEntry, ...]:
    """An entry for each earlier year in a section's history, even if it has only a catch."""
    procedure, history = calculation.procedure, calculation.section.evidence.history
    last_stage = len(procedure.stages) - 1
    entries = []
    for year in history.years:
        if year < calculation.year:
            origin = FoundIn("history", "the history", year)
            figures = YearFigures(history.limits.get(year, {}), {}, last_stage)
            entries.append(entry_of(origin, calculation.name, procedure, Outcome(figures, {})))
    return tuple(entries)
