"""The value of an expression.

NaN stands for "no value". It spreads through arithmetic and conditions alike, so a missing input
or a division by zero can never pass for a number. A condition's value is 1, 0 or NaN.
"""

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from functools import partial, reduce
from typing import Any, Generic, TypeVar

from tacbook.equations import expressions as nodes
from tacbook.equations import ties
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.expressions import Expr
from tacbook.equations.functions import PRIMITIVES
from tacbook.equations.quantities import Quantity, Step, unfinished

Value = TypeVar("Value")
_ZERO = nodes.number(0)

RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


class Evaluator(ABC, Generic[Value]):
    """The meaning of each kind of expression, over arithmetic that a subclass supplies."""

    def __init__(self, values: Mapping[str, float | Value]) -> None:
        self.given = values
        self._known: dict[Expr, Value] = {}

    @abstractmethod
    def constant(self, value: float | Value) -> Value:
        """A number, in the form in which this evaluator holds values."""

    @abstractmethod
    def apply(self, name: str, *operands: Value) -> Value:
        """An operator, function or relation.

        But for "margin" and "known", it is NaN if any operand is.
        """

    @abstractmethod
    def choose(self, condition: Value, if_true: Value, if_false: Value) -> Value:
        """One of two values, by a condition. It is NaN if the condition is."""

    @abstractmethod
    def has_value(self, operand: Value) -> Value:
        """The condition that the operand is not NaN."""

    def join(self, name: str, first: Value, second: Value) -> Value:
        """Two conditions joined by "and" or "or". The second counts only if the first leaves it."""
        if name == "or":
            return self.choose(first, self.constant(1), second)
        return self.choose(first, second, self.constant(0))

    def value(self, expr: Expr) -> Value:
        """The expression's value, which is NaN if it has none."""
        value = self._known.get(expr)
        if value is None:
            value = self._known[expr] = self._compute(expr)
        return value

    def _compute(self, expr: Expr) -> Value:
        value = self.value
        match expr:
            case nodes.Binary():
                name = "*" if expr.operator == "@" else expr.operator
                return self.apply(name, value(expr.left), value(expr.right))
            case nodes.Number():
                return self.constant(float(expr.digits))
            case Step() if expr.id not in self.given:
                return self._step(expr)
            case Quantity():
                return self.constant(self.given.get(expr.id, math.nan))
            case nodes.Sum():
                total = value(expr.operands[0])
                for sign, term in expr.later_terms():
                    total = self.apply(sign, total, value(term))
                return total
            case nodes.Negative():
                return self.apply("negative", value(expr.operand))
            case nodes.Function():
                return self.apply(expr.name, *map(value, ties.arguments(expr)))
            case nodes.Labelled() | nodes.Shown():
                return value(expr.operand)
            case nodes.Given():
                if expr.test is None:
                    return self.has_value(value(expr.operand))
                return value(expr.test)
            case Aggregate():
                return value(expr.general_form)
            case nodes.Extreme():
                return reduce(partial(self.apply, expr.name), map(value, expr.operands))
            case nodes.Bounded():
                return value(expr.as_extremes())
            case ties.Exact():
                # Each link is 1, 0 or NaN, so their product says whether all hold.
                links = (self.apply(name, value(a), value(b)) for a, name, b in expr.links())
                return reduce(partial(self.apply, "*"), links)
            case nodes.Comparison():
                return reduce(partial(self.apply, "*"), map(value, ties.exact_conditions(expr)))
            case ties.Tied():
                return self.apply("tied", *map(value, expr.operands))
            case ties.Margin():
                return self.apply("margin", *map(value, expr.operands))
            case nodes.Logic():
                return self._in_turn(expr)
            case nodes.Not():
                return self.apply("-", self.constant(1), value(expr.operand))
            case nodes.Known():
                return self.apply("known", value(expr.operand), self.constant(expr.outcome))
            case nodes.Cases():
                return self._first_case(expr)
            case nodes.Truth():
                return self.constant(expr.holds)
            case nodes.Undefined():
                return self.constant(math.nan)
            case nodes.Absent():
                return self.constant(nodes.ABSENT)
        raise TypeError(f"cannot evaluate {type(expr).__name__}")

    def _step(self, step: Step) -> Value:
        """Work a step, after those that it needs, since a long chain may outrun Python's stack."""
        known = self._known
        for due in unfinished([step], lambda other: other in known or other.id in self.given):
            known[due] = self.value(due.formula)
        return known[step]

    def _in_turn(self, expr: nodes.Logic) -> Value:
        """Work "and" or "or". A condition after the one that settles it may have no value."""
        *earlier, result = map(self.value, expr.operands)
        for condition in reversed(earlier):
            result = self.join(expr.name, condition, result)
        return result

    def _first_case(self, expr: nodes.Cases) -> Value:
        result = self.constant(math.nan)
        for case in reversed(expr.cases):
            value = self.value(case.value)
            if case.condition is None:
                result = value
            else:
                result = self.choose(self.value(case.condition), value, result)
        return result


def _are_within(left: float, right: float, margin: float) -> bool:
    return left == right or abs(left - right) <= margin


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": math.pow,
    "negative": operator.neg,
    "tied": _are_within,
    **{name: function.value for name, function in PRIMITIVES.items()},
    **RELATIONS,
}


class Evaluation(Evaluator[float]):
    """Works out expressions at one set of values, given by id, and remembers the results.

    It does without numpy, which is slow to load.
    """

    _tolerance = ties.TOLERANCE

    def constant(self, value: float) -> float:
        return float(value)

    def apply(self, name: str, *operands: float) -> float:
        if name == "margin":
            largest = max([0, *(size for size in operands if not math.isnan(size))])
            return min(self._tolerance * largest, ties.WIDEST_MARGIN)
        if name == "known":
            return float(operands[0] == operands[1])
        if any(map(math.isnan, operands)):
            return math.nan
        try:
            return float(_OPERATIONS[name](*operands))
        except (ArithmeticError, ValueError):
            return math.nan

    def choose(self, condition: float, if_true: float, if_false: float) -> float:
        if math.isnan(condition):
            return math.nan
        return if_true if condition else if_false

    def has_value(self, operand: float) -> float:
        return float(not math.isnan(operand))

    def holds(self, condition: Expr) -> bool:
        """Whether the condition is true. One that has no value does not hold."""
        return self.value(condition) == 1

    def are_tied(self, left: Expr, right: Expr) -> bool:
        """Whether a comparison would take two expressions as equal."""
        left_value, right_value = self.value(left), self.value(right)
        if left_value == right_value:
            return True
        margin = ties.margin(left, right)
        return margin is not None and _are_within(left_value, right_value, self._compute(margin))

    def without_noise(self, expr: Expr) -> float:
        """The value for display, which is zero if its terms cancel and leave next to nothing."""
        value = self.value(expr)
        return 0.0 if abs(value) < ties.LARGEST_NOISE and self.are_tied(expr, _ZERO) else value


class EvaluationWithoutTies(Evaluation):
    """An Evaluation that compares values exactly, as for records made before version 1.2."""

    _tolerance = 0
