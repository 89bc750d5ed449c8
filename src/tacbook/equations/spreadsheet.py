"""Equations as spreadsheet formulas.

A spreadsheet takes a blank for zero, skips text in MAX and ranks it above every number. Anything
that may have no value is therefore written so that using it is an error, as NaN is in Python.
"""

import re
from collections.abc import Callable, Container, Iterable
from decimal import Decimal
from itertools import accumulate
from typing import ClassVar

from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.expressions import Expr
from tacbook.equations.notation import Binding, Notation, Written
from tacbook.equations.quantities import Quantity

# Excel allows a formula 8192 characters, 64 levels and 255 operands, and an IF has three parts.
_LONGEST_PART, _DEEPEST_PART, _MOST_OPERANDS = 2500, 40, 200
# A part that a formula has to repeat goes in a cell of its own past this length.
_LONGEST_REPEATED = 200


class Spreadsheet(Notation):
    """``cell`` gives a quantity's name and the number to divide it by for the equations' unit.

    A cell that ``may_be_absent`` may be blank, and one that ``may_be_text`` may say that it has
    no value. ``spare_cell`` stores a part of a formula that is too large, and gives its name.
    """

    operators: ClassVar[dict[str, str]] = {
        **{sign: sign for sign in ("+", "-", "*", "/", "<", "<=", ">", ">=")},
        "@": "*",
        "**": "^",
        "==": "=",
        "!=": "<>",
        "not": "NOT",
    }

    def __init__(
        self,
        cell: Callable[[Quantity], tuple[str, int]],
        may_be_absent: Container[Quantity],
        may_be_text: Container[Quantity],
        spare_cell: Callable[[str], str],
    ) -> None:
        self._cell = cell
        self._may_be_absent = may_be_absent
        self._may_be_text = may_be_text
        self._spare_cell = spare_cell
        self._known_present: list[Expr] = []
        self._text_would_pass = False

    def written(self, expr: Expr) -> Written:
        outside = self._text_would_pass
        if isinstance(expr, nodes.Extreme | nodes.Comparison):
            self._text_would_pass = True
        elif isinstance(expr, nodes.Sum | nodes.Binary):  # arithmetic on text is an error anyway
            self._text_would_pass = False
        text, binding = self._written(expr)
        self._text_would_pass = outside
        return Written(self._fitted(text), binding)

    def _written(self, expr: Expr) -> Written:
        match expr:
            case Aggregate():
                return self.written(expr.general_form)
            case nodes.Truth():
                return Written(str(expr.holds).upper())
            case nodes.Undefined():
                return Written("NA()")
            case nodes.Given(test=Expr() as test):
                return self.written(test)
            case nodes.Given() if isinstance(quantity := nodes.bare(expr.operand), Quantity):
                return Written(f"ISNUMBER({self._cell(quantity)[0]})")
            case nodes.Given():
                return Written(f"ISNUMBER({self.write(expr.operand)})")
        return super().written(expr)

    def _fitted(self, text: str) -> str:
        if len(text) <= _LONGEST_PART and text.count("(") <= _DEEPEST_PART:
            return text
        depths = accumulate(1 if bracket == "(" else -1 for bracket in re.findall("[()]", text))
        fits = len(text) <= _LONGEST_PART and max(depths) <= _DEEPEST_PART
        return text if fits else self._spare_cell(text)

    def _gathered(self, function: str, operands: Iterable[str]) -> str:
        taken: list[str] = []
        for operand in operands:
            if len(taken) == _MOST_OPERANDS or sum(map(len, taken)) > _LONGEST_PART:
                taken = [self._spare_cell(f"{function}({','.join(taken)})")]
            taken.append(operand)
        return f"{function}({','.join(taken)})"

    def quantity(self, quantity: Quantity) -> Written:
        name, divisor = self._cell(quantity)
        is_doubtful = quantity in self._may_be_absent or (
            self._text_would_pass and quantity in self._may_be_text
        )
        if is_doubtful and quantity not in self._known_present:
            name = f"IF(ISNUMBER({name}),{name},NA())"
        return Written(name) if divisor == 1 else Written(f"{name}/{divisor}", Binding.PRODUCT)

    def number(self, digits: Decimal) -> str:
        return f"{digits:f}" if abs(digits.adjusted()) < 20 else f"{digits:E}"

    def sum(self, expr: nodes.Sum) -> str:
        total = ""
        for term in self.terms(expr):
            total = self._fitted(total) + term
        return total

    def binary(self, expr: nodes.Binary) -> Written:
        if expr.operator != "**" or not _may_be_an_odd_root(expr.right):
            return super().binary(expr)
        # A spreadsheet gives -2 for (-8)^(1/3), where the report has no value.
        texts = (self.operand(part, Binding.ATOM) for part in expr.parts())
        base, power = (t if len(t) <= _LONGEST_REPEATED else self._spare_cell(t) for t in texts)
        return Written(f"IF(AND({base}<0,{power}<>INT({power})),NA(),{base}^{power})")

    def function(self, expr: nodes.Function) -> Written:
        return Written(f"{expr.name.replace('e^', 'exp').upper()}({self.write(expr.operand)})")

    def extreme(self, expr: nodes.Extreme) -> str:
        return self._gathered(expr.name.upper(), map(self.write, expr.operands))

    def comparison(self, expr: nodes.Comparison) -> str:
        links = [self.write(a) + self.operators[r] + self.write(b) for a, r, b in expr.links()]
        return links[0] if len(links) == 1 else self._gathered("AND", links)

    def logic(self, expr: nodes.Logic) -> Written:
        conditions = list(map(self.write, expr.operands))
        if all(map(_is_never_an_error, expr.operands)):
            return Written(self._gathered(expr.name.upper(), conditions))
        formula = conditions.pop()
        for condition in reversed(conditions):  # AND and OR would consult every one regardless
            outcomes = f"TRUE,{formula}" if expr.settled_by else f"{formula},FALSE"
            formula = self._fitted(f"IF({condition},{outcomes})")
        return Written(formula)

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
            formula = self._fitted(f"IF({self.write(case.condition)},{value},{formula})")
        return Written(formula)


def _may_be_an_odd_root(exponent: Expr) -> bool:
    while isinstance(exponent := nodes.bare(exponent), nodes.Negative):
        exponent = exponent.operand
    return not isinstance(exponent, nodes.Number) or 0 < abs(exponent.digits) < Decimal("0.5")


def _is_never_an_error(condition: Expr) -> bool:
    if isinstance(condition, nodes.Logic):
        return all(map(_is_never_an_error, condition.operands))
    if isinstance(condition, nodes.Given):
        return condition.test is None or _is_never_an_error(condition.test)
    return isinstance(condition, nodes.Truth)


def _shown_present(condition: Expr) -> list[Expr]:
    condition = nodes.bare(condition)
    if isinstance(condition, nodes.Given) and condition.test is None:
        return [nodes.bare(condition.operand)]
    if isinstance(condition, nodes.Logic) and condition.name == "and":
        return [each for part in condition.operands for each in _shown_present(part)]
    return []
