"""The expression tree, which keeps terms in the order in which they were written.

``a * b`` is typeset as ab and ``a @ b`` as a × b; both multiply.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal, NoReturn, TypeAlias

Operator: TypeAlias = Literal["+", "-", "*", "@", "/", "**"]
Relation: TypeAlias = Literal["<", "<=", ">", ">="]
Operand: TypeAlias = "Expr | float"


class Expr:
    """A formula. Expressions are compared and hashed by identity."""

    def parts(self) -> tuple[Expr, ...]:
        """The expressions directly inside this one."""
        return ()

    def __add__(self, other: Operand) -> Expr:
        return Binary("+", self, number(other))

    def __radd__(self, other: float) -> Expr:
        return number(other) + self

    def __sub__(self, other: Operand) -> Expr:
        return Binary("-", self, number(other))

    def __rsub__(self, other: float) -> Expr:
        return number(other) - self

    def __mul__(self, other: Operand) -> Expr:
        return Binary("*", self, number(other))

    def __rmul__(self, other: float) -> Expr:
        return number(other) * self

    def __matmul__(self, other: Operand) -> Expr:
        return Binary("@", self, number(other))

    def __rmatmul__(self, other: float) -> Expr:
        return number(other) @ self

    def __truediv__(self, other: Operand) -> Expr:
        return Binary("/", self, number(other))

    def __rtruediv__(self, other: float) -> Expr:
        return number(other) / self

    def __pow__(self, other: Operand) -> Expr:
        return Binary("**", self, number(other))

    def __rpow__(self, other: float) -> Expr:
        return number(other) ** self

    def __neg__(self) -> Expr:
        return Negative(self)

    def __lt__(self, other: Operand) -> Expr:
        return ordered(self, "<", other)

    def __le__(self, other: Operand) -> Expr:
        return ordered(self, "<=", other)

    def __gt__(self, other: Operand) -> Expr:
        return ordered(self, ">", other)

    def __ge__(self, other: Operand) -> Expr:
        return ordered(self, ">=", other)

    def __and__(self, other: Expr) -> Expr:
        return Both(self, other)

    def __bool__(self) -> NoReturn:
        # Python's if, max and a < b < c would otherwise pick a branch once, at import.
        raise TypeError("an expression has no truth value: use cases, maximum or ordered")


@dataclass(frozen=True, eq=False)
class Number(Expr):
    """A constant, printed with exactly these digits."""

    digits: Decimal


@dataclass(frozen=True, eq=False)
class Binary(Expr):
    operator: Operator
    left: Expr
    right: Expr

    def parts(self) -> tuple[Expr, ...]:
        return self.left, self.right


@dataclass(frozen=True, eq=False)
class Unary(Expr):
    operand: Expr

    def parts(self) -> tuple[Expr, ...]:
        return (self.operand,)


class Negative(Unary):
    """The operand with its sign changed."""


class Bracketed(Unary):
    """Brackets that the source prints although precedence does not need them."""


@dataclass(frozen=True, eq=False)
class Labelled(Unary):
    """An operand whose label is reported when it decides a result."""

    label: str


class Given(Unary):
    """The condition that the operand has a value."""


@dataclass(frozen=True, eq=False)
class InWords(Unary):
    """A condition that is printed as words, since it is not about sizes."""

    words: str


@dataclass(frozen=True, eq=False)
class Function(Unary):
    name: Literal["exp", "e^", "ln"]


@dataclass(frozen=True, eq=False)
class Extreme(Expr):
    """The largest or smallest operand. The first wins a tie."""

    name: Literal["max", "min"]
    operands: tuple[Expr, ...]

    def parts(self) -> tuple[Expr, ...]:
        return self.operands


@dataclass(frozen=True, eq=False)
class Bounded(Expr):
    """An operand subject to lower ≤ operand ≤ upper. If the bounds cross, the upper one wins."""

    operand: Expr
    lower: Expr | None
    upper: Expr | None

    def parts(self) -> tuple[Expr, ...]:
        return tuple(part for part in (self.operand, self.lower, self.upper) if part is not None)

    def as_extremes(self) -> Expr:
        raised = self.operand if self.lower is None else maximum(self.operand, self.lower)
        return raised if self.upper is None else minimum(raised, self.upper)


@dataclass(frozen=True, eq=False)
class Comparison(Expr):
    """A condition such as a < b or a ≤ b < c."""

    operands: tuple[Expr, ...]
    relations: tuple[Relation, ...]

    def parts(self) -> tuple[Expr, ...]:
        return self.operands

    def links(self) -> list[tuple[Expr, Relation, Expr]]:
        return list(zip(self.operands, self.relations, self.operands[1:], strict=False))


@dataclass(frozen=True, eq=False)
class Both(Expr):
    """Two conditions. The second is consulted only if the first holds."""

    first: Expr
    second: Expr

    def parts(self) -> tuple[Expr, ...]:
        return self.first, self.second


@dataclass(frozen=True, eq=False)
class Case:
    condition: Expr | None
    value: Expr
    label: str


@dataclass(frozen=True, eq=False)
class Cases(Expr):
    """The value of the first case whose condition holds; no value if none does."""

    cases: tuple[Case, ...]

    def parts(self) -> tuple[Expr, ...]:
        pairs = [(case.condition, case.value) for case in self.cases]
        return tuple(part for pair in pairs for part in pair if part is not None)


def number(value: Operand) -> Expr:
    return value if isinstance(value, Expr) else Number(Decimal(str(value)))


def exp(operand: Operand) -> Expr:
    return Function(number(operand), "exp")


def e_to(operand: Operand) -> Expr:
    """The exponential, typeset as a power of e."""
    return Function(number(operand), "e^")


def ln(operand: Operand) -> Expr:
    return Function(number(operand), "ln")


def maximum(*operands: Operand) -> Expr:
    return Extreme("max", tuple(map(number, operands)))


def minimum(*operands: Operand) -> Expr:
    return Extreme("min", tuple(map(number, operands)))


def bracketed(operand: Expr) -> Expr:
    return Bracketed(operand)


def labelled(operand: Operand, label: str) -> Expr:
    return Labelled(number(operand), label)


def given(operand: Expr) -> Expr:
    return Given(operand)


def in_words(condition: Expr, words: str) -> Expr:
    return InWords(condition, words)


def bounded(operand: Expr, lower: Expr | None = None, upper: Expr | None = None) -> Expr:
    return Bounded(operand, lower, upper)


def ordered(
    first: Operand,
    relation: Relation,
    second: Operand,
    next_relation: Relation | None = None,
    third: Operand = 0,
) -> Expr:
    """A comparison of two or three operands: ``ordered(a, "<=", x, "<", b)``."""
    if next_relation is None:
        return Comparison((number(first), number(second)), (relation,))
    return Comparison((number(first), number(second), number(third)), (relation, next_relation))


def when(condition: Expr, value: Operand, label: str = "") -> Case:
    return Case(condition, number(value), label)


def otherwise(value: Operand, label: str = "") -> Case:
    return Case(None, number(value), label)


def cases(*alternatives: Case) -> Expr:
    return Cases(alternatives)


def rebuilt(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """The same kind of expression, with each of its parts changed."""
    match expr:
        case Binary():
            return replace(expr, left=change(expr.left), right=change(expr.right))
        case Unary():
            return replace(expr, operand=change(expr.operand))
        case Extreme() | Comparison():
            return replace(expr, operands=tuple(map(change, expr.operands)))
        case Both():
            return Both(change(expr.first), change(expr.second))
        case Bounded():
            lower, upper = (None if b is None else change(b) for b in (expr.lower, expr.upper))
            return Bounded(change(expr.operand), lower, upper)
    return expr
