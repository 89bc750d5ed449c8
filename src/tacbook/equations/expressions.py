"""The expression tree, which keeps terms in the order in which they were written."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

# "@" multiplies too, and is always typeset as ×.
Operator: TypeAlias = Literal["*", "@", "/", "**"]
Relation: TypeAlias = Literal["<", "<=", ">", ">=", "==", "!="]
# Stands for an absent term, beyond any that is present. A spreadsheet has no infinity.
ABSENT = 1e300


class Expr:
    """A formula. Expressions are compared and hashed by identity.

    They have no repr, since that could be vast for shared terms.
    """

    def parts(self) -> tuple[Expr, ...]:
        """The expressions directly inside this one."""
        return ()


@dataclass(eq=False, repr=False)
class Number(Expr):
    """A constant, printed with exactly these digits."""

    digits: Decimal


@dataclass(eq=False, repr=False)
class Truth(Expr):
    """A condition that is settled before any value is known."""

    holds: bool


@dataclass(eq=False, repr=False)
class Undefined(Expr):
    """What has no value whatever the inputs, and why."""

    reason: str


@dataclass(eq=False, repr=False)
class Several(Expr):
    """The base of the expressions that have any number of operands."""

    operands: tuple[Expr, ...]

    def parts(self) -> tuple[Expr, ...]:
        return self.operands


@dataclass(eq=False, repr=False)
class Sum(Several):
    """Terms added or subtracted. ``signs`` has the + or - before each operand but the first."""

    signs: str

    def later_terms(self) -> Iterator[tuple[str, Expr]]:
        """Each operand but the first, with the sign before it."""
        return zip(self.signs, self.operands[1:], strict=True)


@dataclass(eq=False, repr=False)
class Extreme(Several):
    """The largest or smallest operand. The first wins a tie."""

    name: Literal["max", "min"]


@dataclass(eq=False, repr=False)
class Comparison(Several):
    """A condition such as a < b or a ≤ b < c."""

    relations: tuple[Relation, ...]

    def links(self) -> list[tuple[Expr, Relation, Expr]]:
        """Each neighbouring pair with its relation: a ≤ b < c has a ≤ b and b < c."""
        return list(zip(self.operands, self.relations, self.operands[1:], strict=False))


@dataclass(eq=False, repr=False)
class Logic(Several):
    """Conditions joined by "and" or "or". Each is consulted only if the matter is still open."""

    name: Literal["and", "or"]

    @property
    def settled_by(self) -> bool:
        """The outcome of one condition that decides the whole: true for "or", false for "and"."""
        return self.name == "or"


@dataclass(eq=False, repr=False)
class Binary(Expr):
    """A product, a quotient or a power."""

    operator: Operator
    left: Expr
    right: Expr

    def parts(self) -> tuple[Expr, ...]:
        return self.left, self.right


@dataclass(eq=False, repr=False)
class Unary(Expr):
    """The base of the expressions that have one operand."""

    operand: Expr

    def parts(self) -> tuple[Expr, ...]:
        return (self.operand,)


class Negative(Unary):
    """The operand with its sign changed."""


class Not(Unary):
    """The opposite of a condition."""


@dataclass(eq=False, repr=False)
class Known(Unary):
    """The condition that another is known to have this outcome. It always has a value.

    It serves in counting which cases applied, and is never part of a procedure's formula.
    """

    outcome: bool


@dataclass(eq=False, repr=False)
class Function(Several):
    """A function applied to its operands. ``name`` is its key in ``PRIMITIVES``."""

    name: str


class Absent(Expr):
    """In place of a term that a statistic passes over."""


@dataclass(eq=False, repr=False)
class Labelled(Unary):
    """An operand whose label is reported when it decides a result."""

    label: str


@dataclass(eq=False, repr=False)
class Given(Unary):
    """The condition that the operand has the data that it needs.

    ``test`` works that out, where the operand could also lack a value for another reason.
    """

    test: Expr | None = None


@dataclass(eq=False, repr=False)
class Shown(Unary):
    """An operand that is typeset in a more general form, such as a Σ."""

    form: Expr


@dataclass(eq=False, repr=False)
class Symbol(Expr):
    """TeX that stands in a typeset form, and has no value."""

    tex: str


@dataclass(eq=False, repr=False)
class Words(Expr):
    """A condition in a typeset form that is not about sizes."""

    words: str


@dataclass(eq=False, repr=False)
class Citation(Several):
    """In a typeset form, another equation, worked at these values."""

    name: Expr


@dataclass(eq=False, repr=False)
class Bounded(Expr):
    """An operand subject to lower ≤ operand ≤ upper. If the bounds cross, the upper one wins."""

    operand: Expr
    lower: Expr | None
    upper: Expr | None

    def parts(self) -> tuple[Expr, ...]:
        return tuple(part for part in (self.operand, self.lower, self.upper) if part is not None)

    def as_extremes(self) -> Expr:
        """The same value, written as min(max(operand, lower), upper)."""
        result = self.operand
        if self.lower is not None:
            result = Extreme((result, self.lower), "max")
        if self.upper is not None:
            result = Extreme((result, self.upper), "min")
        return result


class Case(NamedTuple):
    """One branch of Cases. With no ``condition``, it applies whenever it is reached."""

    condition: Expr | None
    value: Expr
    label: str = ""


@dataclass(eq=False, repr=False)
class Cases(Expr):
    """The value of the first case whose condition holds; no value if none does."""

    cases: tuple[Case, ...]

    def parts(self) -> tuple[Expr, ...]:
        parts = []
        for case in self.cases:
            if case.condition is not None:
                parts.append(case.condition)
            parts.append(case.value)
        return tuple(parts)


def number(value: float) -> Number:
    return Number(Decimal(str(value)))


def added(terms: Iterable[Expr]) -> Expr:
    """The sum of the terms, as an expression."""
    operands = tuple(terms)
    return operands[0] if len(operands) == 1 else Sum(operands, "+" * (len(operands) - 1))


def absolute(expr: Expr) -> Expr:
    return Function((expr,), "abs")


def compared(left: Expr, relation: Relation, right: Expr) -> Expr:
    """The condition that ``left`` stands in this relation to ``right``."""
    return Comparison((left, right), (relation,))


def either_or(condition: Expr, if_true: Expr, if_false: Expr) -> Expr:
    return Cases((Case(condition, if_true), Case(None, if_false)))


def bare(expr: Expr) -> Expr:
    """The expression without any labels and typeset forms around it."""
    while isinstance(expr, (Labelled, Shown)):  # a union would be made afresh each time
        expr = expr.operand
    return expr


def is_condition(expr: Expr) -> bool:
    return isinstance(bare(expr), Truth | Comparison | Logic | Not | Given)


def within(expr: Expr) -> list[Expr]:
    """The expression and all that is inside it, each once, in the order of writing."""
    seen: dict[Expr, None] = {}
    waiting = [expr]
    while waiting:
        part = waiting.pop()
        if part not in seen:
            seen[part] = None
            waiting += reversed(part.parts())
    return list(seen)


def rebuilt(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """The same kind of expression, with each of its parts changed. Choices are left whole."""
    match expr:
        case Binary():
            return Binary(expr.operator, change(expr.left), change(expr.right))
        case Given():
            return expr
        case Unary():
            return replace(expr, operand=change(expr.operand))
        case Several():
            return replace(expr, operands=tuple(map(change, expr.operands)))
        case Bounded():
            lower = None if expr.lower is None else change(expr.lower)
            upper = None if expr.upper is None else change(expr.upper)
            return Bounded(change(expr.operand), lower, upper)
    return expr
