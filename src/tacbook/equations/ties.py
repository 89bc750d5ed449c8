"""Ties. Binary arithmetic leaves the mean of 0.6, 0.7 and 0.8 a hair below 0.7.

So a comparison takes two values as equal if they differ by no more than a tolerance, relative to
the largest term that went into either. That is written here as a tree of exact comparisons, which
every form of a rule then evaluates or exports. No value is ever changed.
"""

from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass
from functools import wraps
from typing import Any, TypeVar

from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.expressions import Binary, Case, Expr, Number, Relation, number
from tacbook.equations.functions import PRIMITIVES
from tacbook.equations.quantities import NO_UNIT, Input, Parameter, Step, unfinished

TOLERANCE = 1e-12
# So that infinity less its margin is still infinity.
WIDEST_MARGIN = 1e288
LARGEST_NOISE = 1e-6
_Node = TypeVar("_Node", bound=Expr)
_Result = TypeVar("_Result")


class Exact(nodes.Comparison):
    """A comparison with no tolerance."""


class Largest(nodes.Extreme):
    """The largest of some magnitudes. It has no size of its own."""


class Margin(nodes.Several):
    """The tolerance times the largest of some magnitudes, passing over any that has no value."""


class Tied(nodes.Several):
    """The condition that two operands are equal, or differ by no more than a third.

    It serves in telling which case applied, and is never part of a procedure's formula.
    """


@dataclass(frozen=True, eq=False)
class Size(Step):
    """The largest term that went into a step. It is a step too, so that it is worked only once."""


def sizes_due(size: Size, done: Container[Step]) -> Iterator[Step]:
    """Give a size, after the other sizes that it needs. The caller adds each to ``done``."""
    return unfinished([size], lambda step: step in done or not isinstance(step, Size))


def remembered(work: Callable[[_Node], _Result]) -> Callable[[_Node], _Result]:
    """Make a function of an expression work out its result only once.

    The result is kept on the expression itself, so that it goes when that does.
    """

    @wraps(work)
    def once(expr: _Node) -> Any:
        if isinstance(expr, Number):  # one may be shared with the parsed formula
            return work(expr)
        if work.__name__ not in vars(expr):
            if isinstance(expr, Step):  # a chain of them may outrun Python's stack
                for needed in unfinished(expr.needs, lambda step: work.__name__ in vars(step)):
                    once(needed)  # type: ignore[arg-type]
            vars(expr)[work.__name__] = work(expr)
        return vars(expr)[work.__name__]

    return once


@remembered
def exact_conditions(comparison: nodes.Comparison) -> list[Expr]:
    """The exact comparisons that must all hold for this one to hold."""
    return [_link(left, relation, right) for left, relation, right in comparison.links()]


def _link(left: Expr, relation: Relation, right: Expr) -> Expr:
    """One comparison as an exact one, with its right side moved by the margin."""
    if _is_fixed(left) and not _is_fixed(right):  # the margin is then worked once for all cases
        return _link(right, _REVERSED[relation], left)
    width = margin(left, right)
    if width is None:
        return Exact((left, right), (relation,))
    low = nodes.Sum((right, width), "-")
    high = nodes.Sum((right, width), "+")
    if relation in ("==", "!="):
        is_tied = Exact((low, left, high), ("<=", "<="))
        return is_tied if relation == "==" else nodes.Not(is_tied)
    return Exact((left, low if relation in ("<", ">=") else high), (relation,))


def tied(left: Expr, right: Expr) -> Expr:
    """The condition that two expressions are equal, or within their margin of each other."""
    return Tied((left, right, margin(left, right) or number(0)))


def exactly_equal(left: Expr, right: Expr) -> Expr:
    return Exact((left, right), ("==",))


_REVERSED: dict[str, Relation] = {
    "<": ">",
    "<=": ">=",
    ">": "<",
    ">=": "<=",
    "==": "==",
    "!=": "!=",
}


def _is_fixed(expr: Expr) -> bool:
    return isinstance(nodes.bare(expr), Number | Parameter)


def margin(left: Expr, right: Expr) -> Expr | None:
    """How far apart two expressions may be and still tie. None if that is zero.

    Two values that are so near have the same magnitude, so one stands for both.
    """
    inside = nodes.bare(right)
    is_zero = isinstance(inside, Number) and not inside.digits
    sizes = [] if is_zero else [_absolute(right)]
    for side in (left, right):
        own_size = size(side)
        if own_size is not None:
            sizes.append(own_size)
    return Margin(tuple(sizes)) if sizes else None


@remembered
def size(expr: Expr) -> Expr | None:
    """The scale against which a tie is judged, where an expression comes from a difference.

    It is the largest term of that difference, on the expression's own scale. None if there is none.
    """
    match expr:
        case Step() if inside := size(expr.formula):
            meaning = f"{expr.meaning}: its largest term, for judging a tie"
            return Size(f"{expr.id} size", "", meaning, NO_UNIT, inside)
        case nodes.Labelled() | nodes.Shown() | nodes.Negative():
            return size(expr.operand)
        case nodes.Function():
            return _size_of_function(expr)
        case nodes.Sum() if not _is_never_negative(expr):
            return _largest([_as_term(term) for term in expr.operands])
        case nodes.Sum() if any(map(size, expr.operands)):
            return _largest([_magnitude(term) for term in expr.operands])
        case Binary():
            return _size_of_product(expr)
        case Aggregate() if expr.statistic in PRIMITIVES:
            like = PRIMITIVES[expr.statistic].noise_like
            if like == "relative to x" or (like and any(map(size, expr.parts()))):
                return _largest([term.if_present(_magnitude(term.value)) for term in expr.terms])
        case Aggregate():
            return size(expr.general_form)
        case nodes.Bounded() if any(map(size, expr.parts())):
            return size(expr.as_extremes())
        case nodes.Extreme() if any(map(size, expr.operands)):
            *others, last = expr.operands
            wins = [Case(exactly_equal(other, expr), _magnitude(other)) for other in others]
            return nodes.Cases((*wins, Case(None, _magnitude(last))))
        case nodes.Cases() if any(size(case.value) for case in expr.cases):
            cases = [Case(case.condition, _magnitude(case.value)) for case in expr.cases]
            return nodes.Cases(tuple(cases))
    return None


def _size_of_function(expr: nodes.Function) -> Expr | None:
    match PRIMITIVES[expr.name].noise_like:
        case "x":
            return size(expr.operands[0])
        case "relative to x":
            return _magnitude(expr.operands[0])
        case "relative to 1":
            return _largest([_absolute(expr), number(1)])
    return None


@remembered
def arguments(expr: nodes.Function) -> tuple[Expr, ...]:
    """A function's operands, then any that is left to its default, then any noise that it takes."""
    function = PRIMITIVES[expr.name]
    operands = expr.operands
    if function.default is not None and len(operands) < len(function.operands):
        operands += (number(function.default),)
    if function.takes_noise:
        magnitude = _absolute(operands[0])
        own_size = size(operands[0])
        noise = Margin((magnitude,) if own_size is None else (magnitude, own_size))
        operands += (noise,)
    return operands


def _size_of_product(expr: Binary) -> Expr | None:
    """The size of a product, a quotient or a power.

    Only a factor that takes the whole to zero with it counts, so not a divisor or a root.
    """
    left, right = expr.parts()
    if expr.operator == "**":
        power = nodes.bare(right)
        if not isinstance(power, Number) or power.digits <= 1:
            return None
        base_size = size(left)
        if base_size is None:
            return None
        return Binary("*", base_size, Binary("**", _absolute(left), Number(power.digits - 1)))
    pairs = [(left, right)] if expr.operator == "/" else [(left, right), (right, left)]
    sizes: list[Expr] = []
    for factor, other in pairs:
        factor_size = size(factor)
        if factor_size is not None:
            sizes.append(Binary(expr.operator, factor_size, _absolute(other)))
    return _largest(sizes) if sizes else None


def _as_term(expr: Expr) -> Expr:
    """The magnitude of a term. Only the last difference counts, with any sum in brackets in it."""
    return _magnitude(expr) if isinstance(nodes.bare(expr), nodes.Sum) else _absolute(expr)


def _magnitude(expr: Expr) -> Expr:
    """An expression's size if it has one, and otherwise its absolute value."""
    return size(expr) or _absolute(expr)


def _largest(magnitudes: list[Expr]) -> Expr:
    return Largest(tuple(magnitudes), "max") if len(magnitudes) > 1 else magnitudes[0]


def _absolute(expr: Expr) -> Expr:
    return expr if _is_never_negative(expr) else nodes.absolute(expr)


@remembered
def _is_never_negative(expr: Expr) -> bool:
    """Whether an expression's form shows that it cannot be below zero."""
    match expr:
        case Number():
            return expr.digits >= 0
        case Input() | Parameter():
            return expr.allowed.low >= 0
        case Step():
            return _is_never_negative(expr.formula)
        case nodes.Function():
            sign = PRIMITIVES[expr.name].is_negative
            follows = sign == "with x" and all(map(_is_never_negative, expr.operands))
            return sign == "never" or follows
        case nodes.Absent():
            return True
        case nodes.Labelled() | nodes.Shown() | Binary(operator="**"):
            return _is_never_negative(expr.parts()[0])
        case Aggregate():
            return _is_never_negative(expr.general_form)
        case nodes.Bounded():
            return _is_never_negative(expr.as_extremes())
        case nodes.Extreme(name="max"):
            return any(map(_is_never_negative, expr.operands))
        case nodes.Cases():
            return all(_is_never_negative(case.value) for case in expr.cases)
        case nodes.Sum() if "-" in expr.signs:
            return False
        case nodes.Sum() | nodes.Extreme() | Binary():
            return all(map(_is_never_negative, expr.parts()))
    return False
