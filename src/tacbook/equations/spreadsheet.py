"""Equations as spreadsheet formulas.

A spreadsheet takes a blank for zero, skips text in MAX and ranks it above every number. Anything
that may have no value is therefore written so that using it is an error, as NaN is in Python.
"""

from collections.abc import Callable, Container
from decimal import Decimal
from typing import ClassVar

from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.expressions import Expr
from tacbook.equations.notation import Binding, Notation, Written
from tacbook.equations.quantities import Quantity


class Spreadsheet(Notation):
    """``cell`` gives a quantity's name and the number to divide it by for the equations' unit."""

    operators: ClassVar[dict[str, str]] = {
        **{sign: sign for sign in ("+", "-", "*", "/", "<", "<=", ">", ">=")},
        "@": "*",
        "**": "^",
    }

    def __init__(
        self, cell: Callable[[Quantity], tuple[str, int]], may_be_absent: Container[Quantity]
    ) -> None:
        self._cell = cell
        self._may_be_absent = may_be_absent
        self._known_present: list[Expr] = []

    def written(self, expr: Expr) -> Written:
        match expr:
            case Quantity():
                return self._reference(expr)
            case Aggregate():
                return self.written(expr.general_form)
            case nodes.InWords():
                return self.written(expr.operand)
            case nodes.Given(operand=Quantity() as quantity):
                return Written(f"ISNUMBER({self._cell(quantity)[0]})")
            case nodes.Given():
                return Written(f"ISNUMBER({self.write(expr.operand)})")
        return super().written(expr)

    def _reference(self, quantity: Quantity) -> Written:
        name, divisor = self._cell(quantity)
        if quantity in self._may_be_absent and quantity not in self._known_present:
            name = f"IF(ISNUMBER({name}),{name},NA())"
        return Written(name) if divisor == 1 else Written(f"{name}/{divisor}", Binding.PRODUCT)

    def number(self, digits: Decimal) -> str:
        return f"{digits:f}"

    def function(self, expr: nodes.Function) -> Written:
        return Written(f"{'LN' if expr.name == 'ln' else 'EXP'}({self.write(expr.operand)})")

    def extreme(self, name: str, operands: list[str]) -> str:
        return f"{name.upper()}({','.join(operands)})"

    def comparison(self, expr: nodes.Comparison) -> str:
        links = [self.write(a) + relation + self.write(b) for a, relation, b in expr.links()]
        return links[0] if len(links) == 1 else f"AND({','.join(links)})"

    def both(self, first: str, second: str) -> str:
        return f"IF({first},{second},FALSE)"  # AND would consult the second regardless

    def cases(self, expr: nodes.Cases) -> Written:
        formula = "NA()"
        for case in reversed(expr.cases):
            if case.condition is None:
                formula = self.write(case.value)
                continue
            outside = self._known_present
            self._known_present = [*outside, *_shown_present(case.condition)]
            value = self.write(case.value)
            self._known_present = outside
            formula = f"IF({self.write(case.condition)},{value},{formula})"
        return Written(formula)


def _shown_present(condition: Expr) -> list[Expr]:
    if isinstance(condition, nodes.Given):
        return [condition.operand]
    if isinstance(condition, nodes.Both | nodes.InWords):
        return [each for part in condition.parts() for each in _shown_present(part)]
    return []
