"""The parts from which a procedure is declared.

In any text here, {Y} stands for the year of the limits, {Y-1} for the year before, and so on.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from tacbook.equations import (
    KILOTONNES,
    NO_UNIT,
    Expr,
    Input,
    Parameter,
    Quantity,
    Range,
    Step,
    Unit,
    cases,
    otherwise,
    when,
)
from tacbook.rules.section import Section
from tacbook.rules.series import RawData, Series, SeriesTable, Window

if TYPE_CHECKING:
    from tacbook.rules.calculation import Calculation

# Values across an open range that differ by less than this proportion count as one.
SAME_WITHIN = 1e-12

POSITIVE = Range(0, low_excluded=True)
PROPORTION = Range(0, 1)
BELOW_ONE = Range(0, 1, high_excluded=True)
# No TAC or threshold comes near this many kt, so a larger one is tonnes typed as kt.
MASS = Range(0, 50_000)
POSITIVE_MASS = Range(0, 50_000, low_excluded=True)


def in_year(text: str, year: int) -> str:
    return re.sub(r"\{Y(-\d)?\}", lambda match: str(year + int(match[1] or 0)), text)


class Document(NamedTuple):
    """A published document: ``cited_as`` in running text, and its full ``reference``."""

    cited_as: str
    reference: str


class Limit(NamedTuple):
    """A step that is recommended. ``previous`` is last year's limit, where that is an input.

    A limit set in June ``revises`` one of January's, and ``starts_from`` its announced value.
    """

    step: Step
    previous: Input | None = None
    revises: Step | None = None
    starts_from: Expr | None = None

    @property
    def name(self) -> str:
        return self.step.id


class YearlyTac(NamedTuple):
    """How a stock's TAC passes from year to year, under this procedure or the next.

    ``final`` and ``initial`` name the limits that give it, where the procedure has them.
    """

    stock: str
    previous: Input
    final: str = ""
    initial: str = ""


class Requirement(NamedTuple):
    """A condition without which the procedure gives no answer.

    ``message`` may hold {value}, for the blamed quantity, and {ID} for any other in the condition.
    ``name`` says what it is about in a few words.
    """

    condition: Expr
    blamed: Quantity
    message: str
    name: str


class OpenRange(NamedTuple):
    """A quantity that may be left out where no value from low to high changes the limits."""

    quantity: Quantity
    low: Expr
    high: Expr
    description: str


class Reading(NamedTuple):
    """How an unclear passage is read. It bears on a year that uses any of its steps."""

    text: str
    steps: tuple[Step, ...]
    open: OpenReading | None = None


class OpenReading(NamedTuple):
    """A judgement that a year file can change. ``options`` describes each, the default first."""

    name: str
    question: str
    options: Mapping[str, str]

    def chosen(self, section: Section) -> str:
        return section.readings.get(self.name, next(iter(self.options)))


class Review(NamedTuple):
    """What the specification has the working group consider, and from which year it counts."""

    adopted: int
    appendix: str
    yearly_issues: tuple[str, ...]
    guidance: str = ""


class Note(NamedTuple):
    text: str
    is_warning: bool = False

    def __str__(self) -> str:
        return f"Warning: {self.text}" if self.is_warning else self.text


@dataclass(frozen=True)
class Rule:
    """A procedure's equations, with ``steps`` in the order in which its document gives them.

    ``evidence`` has steps that no limit needs, which are shown if they can be computed.
    ``values`` has any inputs that come from elsewhere in the section, by id.
    ``overtaken`` has January's limits that June leaves behind, each with any step in its place.
    """

    steps: tuple[Step, ...]
    limits: tuple[Limit, ...]
    requirements: tuple[Requirement, ...] = ()
    open_ranges: tuple[OpenRange, ...] = ()
    readings: tuple[Reading, ...] = ()
    evidence: tuple[Step, ...] = ()
    overtaken: Mapping[Step, Step | None] = field(default_factory=dict)
    values: Mapping[str, float] = field(default_factory=dict)


def _no_notes(calculation: Calculation) -> Iterable[Note]:
    return ()


@dataclass(frozen=True)
class Procedure:
    """``lists`` has inputs that are given together under one key. ``parts`` is for only:."""

    name: str
    short_title: str
    document: Document
    first_year: int
    last_year: int
    inputs: tuple[Input, ...]
    parameters: tuple[Parameter, ...]
    rule: Callable[[Section], Rule]
    tacs: tuple[YearlyTac, ...] = ()
    notes: Callable[[Calculation], Iterable[Note]] = _no_notes
    other_documents: tuple[Document, ...] = ()
    lists: Mapping[str, tuple[Input, ...]] = field(default_factory=dict)
    tables: tuple[SeriesTable, ...] = ()
    raw: RawData | None = None
    open_readings: tuple[OpenReading, ...] = ()
    parts: tuple[str, ...] = ()
    review: Review | None = None

    @property
    def every_input(self) -> tuple[Input, ...]:
        """Those typed in the year file, as against those in its tables."""
        return (*self.inputs, *(item for items in self.lists.values() for item in items))

    @property
    def series(self) -> list[Series]:
        return [each for table in self.tables for each in table.series]

    @cached_property
    def whole_rule(self) -> Rule:
        """The rule with every step and limit that it can have."""
        inputs = dict.fromkeys((each.id for each in self.every_input), 1.0)
        return self.rule(Section(self.last_year, inputs, has_june=True))


def not_above(lower: Parameter, upper: Parameter) -> Requirement:
    return _in_order(lower <= upper, lower, upper, "must not be above")


def below(lower: Parameter, upper: Parameter) -> Requirement:
    return _in_order(lower < upper, lower, upper, "must be below")


def where_used(is_used: Expr, condition: Expr) -> Expr:
    """A condition that has to hold only where ``is_used`` does."""
    return cases(when(is_used, condition), otherwise(1))


def baseline_above_zero(series: Series, baseline: Window, condition: Expr) -> Requirement:
    message = f"the baseline for {baseline} is zero, so the index cannot be divided by it"
    return Requirement(condition, series.at(baseline.years[0]), message, "baseline above zero")


def _in_order(condition: Expr, lower: Parameter, upper: Parameter, relation: str) -> Requirement:
    message = f"{lower.id} ({{{lower.id}}}) {relation} {upper.id} ({{{upper.id}}})"
    return Requirement(condition, lower, message, f"{relation} {upper.id}")


def previous_limit(
    id: str, symbol: str, meaning: str, unit: Unit = KILOTONNES, required: bool = True
) -> Input:
    usual = Range(unit.from_reported(1_000), unit.from_reported(5_000_000))
    return Input(id, symbol, meaning, unit, required=required, usual=usual)


@dataclass(frozen=True)
class Specified:
    """Declares the parameters that come from one place in one document."""

    source: str

    def value(
        self, id: str, symbol: str, meaning: str, unit: Unit, value: float | None, allowed: Range
    ) -> Parameter:
        return Parameter(id, symbol, meaning, unit, value, allowed=allowed, source=self.source)

    def mass(
        self, id: str, symbol: str, meaning: str, kt: float | None, allowed: Range = MASS
    ) -> Parameter:
        return self.value(id, symbol, meaning, KILOTONNES, kt, allowed)

    def ratio(
        self, id: str, symbol: str, meaning: str, value: float, allowed: Range = PROPORTION
    ) -> Parameter:
        return self.value(id, symbol, meaning, NO_UNIT, value, allowed)
