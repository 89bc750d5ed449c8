"""From a parsed formula to one that can be evaluated: its names looked up, its kinds checked."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Generic, TypeVar

from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate, Term
from tacbook.equations.building import Builder
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import Expr
from tacbook.equations.functions import COMPOSITES, PRIMITIVES
from tacbook.equations.parsing import (
    MOST_DEPTH,
    Call,
    FormulaError,
    Listed,
    Name,
    Text,
    parse,
    too_deep,
)
from tacbook.equations.presence import Presence
from tacbook.equations.quantities import Input, Parameter, Step
from tacbook.equations.rounding import exact
from tacbook.errors import quoted

Context = TypeVar("Context")

OPTIONAL = "if_given"
FUNCTIONS = (*filter(str.isidentifier, PRIMITIVES), *COMPOSITES, "given", OPTIONAL, "weighted_mean")


def operands(call: Call, *expected: str) -> tuple[Expr, ...]:
    """A call's operands. Raises FormulaError unless there is one for each ``expected`` name."""
    count = len(call.operands)
    if count != len(expected):
        noun = "operand" if count == 1 else "operands"
        raise FormulaError(
            f"{call.name} has {count} {noun}; expected {call.name}({', '.join(expected)})"
        )
    return call.operands


class Binder(Generic[Context]):
    """Turns parsed formulas into expressions that can be evaluated, by looking up their names.

    It knows arithmetic and conditions. A subclass gives ``context`` its meaning.
    """

    def __init__(self, quantities: Mapping[str, Expr]) -> None:
        self.quantities = quantities
        self.build = Builder()
        self._presence = Presence()
        self._depth = 0

    def number(self, syntax: Expr, context: Context) -> Expr:
        """Bind a formula that must give a number. Raises FormulaError."""
        return self.as_number(self.bind(syntax, context))

    def condition(self, syntax: Expr, context: Context) -> Expr:
        """Bind a formula that must be a condition. Raises FormulaError."""
        return self.as_condition(self.bind(syntax, context))

    def as_number(self, expr: Expr) -> Expr:
        if nodes.is_condition(expr):
            raise FormulaError("has a condition where a number is expected; use cases to choose")
        return expr

    def as_condition(self, expr: Expr) -> Expr:
        if not nodes.is_condition(expr):
            raise FormulaError("has a number where a condition, such as x < 1, is expected")
        return expr

    def bind(self, syntax: Expr, context: Context) -> Expr:
        """Bind a formula of either kind, within the limits on depth and size."""
        self.build.read.add(1)
        if self._depth > MOST_DEPTH:
            raise too_deep()
        self._depth += 1
        try:
            expr = self._bound(syntax, context)
        finally:
            self._depth -= 1
        if not self._depth:
            self.build.count_whole(expr)
        return expr

    def _bound(self, syntax: Expr, context: Context) -> Expr:
        build = self.build
        match syntax:
            case Name():
                return self.name(syntax.name, context)
            case Call():
                return self.call(syntax, context)
            case nodes.Comparison():
                return self.comparison(syntax, context)
            case nodes.Logic():
                conditions = [self.condition(part, context) for part in syntax.parts()]
                return build.logic(syntax.name, conditions)
            case nodes.Not():
                return build.opposite(self.condition(syntax.operand, context))
            case nodes.Binary("**", Name("e")) if not self.is_defined("e", context):
                return build.one(nodes.Function((self.number(syntax.right, context),), "e^"))
            case nodes.Number() | nodes.Binary() | nodes.Sum() | nodes.Unary():
                return build.one(nodes.rebuilt(syntax, lambda part: self.number(part, context)))
            case Listed():
                raise FormulaError(f"has a list, which belongs only in {' or '.join(COMPOSITES)}")
            case Text():
                raise FormulaError(
                    f"{quoted(syntax.words)} is text, which can only be compared, by == or !=, "
                    "with a reading or a column of codes"
                )
        return self.subscript(syntax, context)

    def is_defined(self, name: str, context: Context) -> bool:
        return name in self.quantities

    def name(self, name: str, context: Context) -> Expr:
        if name not in self.quantities:
            raise FormulaError(f"unknown name {quoted(name)}")
        return self.quantities[name]

    def subscript(self, syntax: Expr, context: Context) -> Expr:
        raise FormulaError("has square brackets after something that is not a series")

    def comparison(self, syntax: nodes.Comparison, context: Context) -> Expr:
        sides = [self.number(side, context) for side in syntax.operands]
        return self.build.comparison(sides, syntax.relations)

    def call(self, call: Call, context: Context) -> Expr:
        one = self.build.one
        if call.name in ("min", "max"):
            if len(call.operands) < 2:
                over_years = "lowest" if call.name == "min" else "highest"
                raise FormulaError(
                    f"{call.name} takes two or more operands; over years, write "
                    f"{over_years}(x, first, last)"
                )
            values = tuple([self.number(operand, context) for operand in call.operands])
            return one(nodes.Extreme(values, "min" if call.name == "min" else "max"))
        if call.name in PRIMITIVES and not PRIMITIVES[call.name].over_years:
            return self._primitive(call, context)
        if call.name in COMPOSITES:
            return self._composite(call, context)
        if call.name == "given":
            return self.given(self.number(operands(call, "x")[0], context))
        if call.name == "weighted_mean":
            terms = [self._weighted(operand, context) for operand in call.operands]
            return one(Aggregate("mean", tuple(terms)))
        if call.name == OPTIONAL:
            raise FormulaError(
                f"{OPTIONAL} goes around the whole first operand of a window, such as mean or sum, "
                "or around a value in weighted_mean"
            )
        raise FormulaError(f"unknown function {quoted(call.name)}")

    def _primitive(self, call: Call, context: Context) -> Expr:
        function = PRIMITIVES[call.name]
        is_short = function.default is not None and len(call.operands) == len(function.operands) - 1
        given = call.operands if is_short else operands(call, *function.operands)
        made = nodes.Function(
            tuple([self.number(operand, context) for operand in given]), call.name
        )
        # A fixed last operand, such as a step of zero, may leave it with no value for any x.
        if len(given) > 1 and _as_specified(made.operands[-1]) is not None:
            trial = nodes.Function((nodes.number(1), made.operands[-1]), call.name)
            if _as_specified(trial) is None:
                raise FormulaError(f"can have no value, since {function.failure}")
        return self.build.one(made)

    def _composite(self, call: Call, context: Context) -> Expr:
        function = COMPOSITES[call.name]
        x, *lists = operands(call, *function.operands)
        if not all(isinstance(operand, Listed) for operand in lists):
            raise FormulaError(f"expected {call.name}({', '.join(function.operands)})")
        typed_points, typed_values = lists
        points = [self.number(point, context) for point in typed_points.parts()]
        values = [self.number(value, context) for value in typed_values.parts()]
        fixed_points = [point for point in map(_as_specified, points) if point is not None]
        for first, second in pairwise(fixed_points):
            if second <= first:
                raise FormulaError(
                    f"has points out of order in {call.name}: {exact(second)} comes after "
                    f"{exact(first)}; expected each to be above the one before"
                )
        return self.build.one(function.written_out(self.number(x, context), points, values))

    def given(self, expr: Expr) -> Expr:
        """The condition that an expression has its data."""
        return self.build.one(self._presence.given(expr))

    def term(self, syntax: Expr, context: Context) -> Term:
        """Bind one term of a statistic. One in if_given(...) is left out when it is missing."""
        if isinstance(syntax, Call) and syntax.name == OPTIONAL:
            value = self.number(operands(syntax, "x")[0], context)
            return Term(value, self.given(value))
        return Term(self.number(syntax, context))

    def _weighted(self, syntax: Expr, context: Context) -> Term:
        if not (isinstance(syntax, nodes.Binary) and syntax.operator in ("*", "@")):
            raise FormulaError("expected each operand of weighted_mean as weight * value")
        return self.term(syntax.right, context)._replace(weight=self.number(syntax.left, context))


def _as_specified(expr: Expr) -> float | None:
    """An expression's value, if numbers and the parameters' own values alone give it one."""
    values = {}
    for part in nodes.within(expr):
        if isinstance(part, Input | Step | nodes.Symbol):
            return None
        if isinstance(part, Parameter) and part.value is not None:
            values[part.id] = part.value
    value = Evaluation(values).value(expr)
    return value if math.isfinite(value) else None


def formula(text: str, **quantities: Expr) -> Expr:
    """Read text as a formula or condition over these quantities alone. Raises FormulaError."""
    return Binder[None](quantities).bind(parse(text), None)
