"""From a parsed formula to one that can be evaluated: its names looked up, its kinds checked."""

from collections.abc import Mapping
from typing import Generic, Literal, TypeVar

from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate, Term
from tacbook.equations.building import Builder
from tacbook.equations.expressions import Expr
from tacbook.equations.parsing import MOST_DEPTH, Call, FormulaError, Name, Text, parse, too_deep
from tacbook.equations.presence import Presence
from tacbook.errors import quoted

Context = TypeVar("Context")

OPTIONAL = "if_given"
_FUNCTIONS: dict[str, Literal["exp", "ln", "sqrt", "abs"]] = {
    "exp": "exp",
    "ln": "ln",
    "sqrt": "sqrt",
    "abs": "abs",
}
FUNCTIONS = ("min", "max", *_FUNCTIONS, "given", OPTIONAL, "weighted_mean")


def operands(call: Call, *expected: str) -> tuple[Expr, ...]:
    if len(call.operands) != len(expected):
        raise FormulaError(
            f"{call.name} has {len(call.operands)} operand{'s' * (len(call.operands) != 1)}; "
            f"expected {call.name}({', '.join(expected)})"
        )
    return call.operands


class Binder(Generic[Context]):
    """Arithmetic and conditions over some quantities. A subclass gives ``context`` its meaning."""

    def __init__(self, quantities: Mapping[str, Expr]) -> None:
        self.quantities = quantities
        self.build = Builder()
        self._presence = Presence()
        self._depth = 0

    def number(self, syntax: Expr, context: Context) -> Expr:
        return self.as_number(self.bind(syntax, context))

    def condition(self, syntax: Expr, context: Context) -> Expr:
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
                return build.logic(
                    syntax.name, [self.condition(c, context) for c in syntax.parts()]
                )
            case nodes.Not():
                return build.opposite(self.condition(syntax.operand, context))
            case nodes.Binary("**", Name("e")) if not self.is_defined("e", context):
                return build.one(nodes.Function(self.number(syntax.right, context), "e^"))
            case nodes.Number() | nodes.Binary() | nodes.Sum() | nodes.Unary():
                return build.one(nodes.rebuilt(syntax, lambda part: self.number(part, context)))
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
        sides = [self.number(each, context) for each in syntax.operands]
        return self.build.comparison(sides, syntax.relations)

    def call(self, call: Call, context: Context) -> Expr:
        one = self.build.one
        if call.name in _FUNCTIONS:
            (operand,) = operands(call, "x")
            return one(nodes.Function(self.number(operand, context), _FUNCTIONS[call.name]))
        if call.name in ("min", "max"):
            if len(call.operands) < 2:
                over_years = "lowest" if call.name == "min" else "highest"
                raise FormulaError(
                    f"{call.name} takes two or more operands; over years, write "
                    f"{over_years}(x, first, last)"
                )
            values = tuple([self.number(each, context) for each in call.operands])
            return one(nodes.Extreme(values, "min" if call.name == "min" else "max"))
        if call.name == "given":
            return self.given(self.number(operands(call, "x")[0], context))
        if call.name == "weighted_mean":
            return one(
                Aggregate("mean", tuple([self._weighted(t, context) for t in call.operands]))
            )
        if call.name == OPTIONAL:
            raise FormulaError(
                f"{OPTIONAL} goes around the whole first operand of mean, sum, lowest, highest or "
                "slope, or around a value in weighted_mean"
            )
        raise FormulaError(f"unknown function {quoted(call.name)}")

    def given(self, expr: Expr) -> Expr:
        return self.build.one(self._presence.given(expr))

    def term(self, syntax: Expr, context: Context) -> Term:
        """One of a statistic's, which is left out when missing if it says so."""
        if isinstance(syntax, Call) and syntax.name == OPTIONAL:
            value = self.number(operands(syntax, "x")[0], context)
            return Term(value, self.given(value))
        return Term(self.number(syntax, context))

    def _weighted(self, syntax: Expr, context: Context) -> Term:
        if not (isinstance(syntax, nodes.Binary) and syntax.operator in ("*", "@")):
            raise FormulaError("expected each operand of weighted_mean as weight * value")
        return self.term(syntax.right, context)._replace(weight=self.number(syntax.left, context))


def formula(text: str, **quantities: Expr) -> Expr:
    """A formula or condition over these quantities alone. Raises FormulaError."""
    return Binder[None](quantities).bind(parse(text), None)
