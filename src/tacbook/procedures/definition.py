"""The parts from which a procedure is declared.

In any text here, {Y} stands for the year of the limits, {Y-1} for the year before, and so on.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from tacbook.equations import Expr, Input, Parameter, Quantity, Range, Step
from tacbook.procedures.section import Section

if TYPE_CHECKING:
    from tacbook.procedures.calculation import Calculation

POSITIVE = Range(0, low_excluded=True)
PROPORTION = Range(0, 1)
BELOW_ONE = Range(0, 1, high_excluded=True)


def in_year(text: str, year: int) -> str:
    return re.sub(r"\{Y(-\d)?\}", lambda match: str(year + int(match[1] or 0)), text)


@dataclass(frozen=True)
class Document:
    """A published document: ``cited_as`` in running text, and its full ``reference``."""

    cited_as: str
    reference: str


@dataclass(frozen=True)
class Limit:
    """A step that is recommended. ``previous`` is last year's limit, where that is an input."""

    step: Step
    previous: Input | None = None

    @property
    def name(self) -> str:
        return self.step.id


@dataclass(frozen=True)
class Requirement:
    """A condition without which the procedure gives no answer.

    ``message`` may hold {value}, for the blamed quantity, and {ID} for any other in the condition.
    """

    condition: Expr
    blamed: Quantity
    message: str


@dataclass(frozen=True)
class OpenRange:
    """A quantity that may be left out where no value from low to high changes the limits."""

    quantity: Quantity
    low: Expr
    high: Expr
    description: str


@dataclass(frozen=True)
class Reading:
    """How an unclear passage is read. It bears on a year that uses any of its steps."""

    text: str
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Note:
    text: str
    is_warning: bool = False

    def __str__(self) -> str:
        return f"Warning: {self.text}" if self.is_warning else self.text


@dataclass(frozen=True)
class Rule:
    """A procedure's equations, with ``steps`` in the order in which its document gives them."""

    steps: tuple[Step, ...]
    limits: tuple[Limit, ...]
    requirements: tuple[Requirement, ...] = ()
    open_ranges: tuple[OpenRange, ...] = ()
    readings: tuple[Reading, ...] = ()


def _no_notes(calculation: Calculation) -> Iterable[Note]:
    return ()


@dataclass(frozen=True)
class Procedure:
    name: str
    short_title: str
    document: Document
    first_year: int
    last_year: int
    inputs: tuple[Input, ...]
    parameters: tuple[Parameter, ...]
    rule: Callable[[Section], Rule]
    notes: Callable[[Calculation], Iterable[Note]] = _no_notes
    other_documents: tuple[Document, ...] = ()

    @cached_property
    def whole_rule(self) -> Rule:
        """The rule with every step and limit that it can have."""
        return self.rule(Section(self.last_year))


def not_above(lower: Parameter, upper: Parameter) -> Requirement:
    return _in_order(lower <= upper, lower, upper, "must not be above")


def below(lower: Parameter, upper: Parameter) -> Requirement:
    return _in_order(lower < upper, lower, upper, "must be below")


def _in_order(condition: Expr, lower: Parameter, upper: Parameter, relation: str) -> Requirement:
    message = f"{lower.id} ({{{lower.id}}}) {relation} {upper.id} ({{{upper.id}}})"
    return Requirement(condition, lower, message)
