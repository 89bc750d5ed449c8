"""Equations as spreadsheet formulas.

A spreadsheet takes a blank for zero, skips text in MAX and ranks it above every number. Anything
that may have no value is therefore written so that using it is an error, as NaN is in Python.
"""

import re
from collections.abc import Callable, Container, Iterable
from decimal import Decimal
from typing import ClassVar

from tacbook.equations import expressions as nodes
from tacbook.equations import ties
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.expressions import Expr
from tacbook.equations.functions import PRIMITIVES
from tacbook.equations.notation import Notation, Precedence, Written, is_nested_beyond
from tacbook.equations.quantities import Quantity, Step

# Excel allows a formula 8192 characters, 64 levels and 255 operands, and an IF has three parts.
_LONGEST_PART = 2500
_DEEPEST_PART = 40
_MOST_OPERANDS = 200
# A part that a formula has to repeat goes in a cell of its own past this length.
_LONGEST_REPEATED = 200
_OPERAND = re.compile(r"\{(\w+)\}")


class Spreadsheet(Notation):
    """Writes an expression as a spreadsheet formula.

    ``cell`` gives a quantity's name and the number to divide it by for the equations' unit.
    A cell that ``may_be_absent`` may be blank, and one that ``may_be_text`` may say that it has
    no value. ``spare_cell`` stores a part of a formula that is too large, and gives its name.
    ``spare_range`` stores several, one below another.
    ``size_cells`` has the name of each that holds the size of a step, for judging ties.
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
        spare_range: Callable[[list[str]], str],
    ) -> None:
        self._cell = cell
        self._may_be_absent = may_be_absent
        self._may_be_text = may_be_text
        self._spare_cell = spare_cell
        self._spare_range = spare_range
        # These three describe the place in the formula that is being written. An outer condition
        # has shown that these quantities are present:
        self._known_present: list[Expr] = []
        # Text would be taken for a value here, and not give an error:
        self._text_would_pass = False
        # A bound, a comparison or a division will deal with a huge value here:
        self._is_tamed = False
        self.size_cells: dict[Step, str] = {}

    def written(self, expr: Expr) -> Written:
        outside = self._text_would_pass, self._is_tamed
        is_minimum = isinstance(expr, nodes.Extreme) and expr.name == "min"
        if is_minimum or isinstance(expr, nodes.Comparison):
            self._is_tamed = True
        is_statistic = isinstance(expr, nodes.Function) and PRIMITIVES[expr.name].over_years
        if is_statistic or isinstance(expr, nodes.Extreme | nodes.Comparison):
            self._text_would_pass = True
        elif isinstance(expr, nodes.Sum | nodes.Binary):  # arithmetic on text is an error anyway
            self._text_would_pass = False
        text, binding = self._written(expr)
        self._text_would_pass, self._is_tamed = outside
        return Written(self._fitted(text), binding)

    def _written(self, expr: Expr) -> Written:
        match expr:
            case Aggregate():
                return self.written(expr.general_form)
            case ties.Size():
                return Written(self._size(expr))
            case ties.Margin():
                sizes = [self.operand(size, Precedence.PRODUCT) for size in expr.operands]
                largest = self._gathered("MAX", sizes) if len(sizes) > 1 else sizes[0]
                return Written(f"{ties.TOLERANCE:G}*{largest}", Precedence.PRODUCT)
            case nodes.Truth():
                return Written(str(expr.holds).upper())
            case nodes.Absent():
                return Written('""')
            case nodes.Undefined():
                return Written("NA()")
            case nodes.Given(test=Expr() as test):
                return self.written(test)
            case nodes.Given():
                operand = nodes.bare(expr.operand)
                if isinstance(operand, Quantity):
                    name, _ = self._cell(operand)
                    return Written(f"ISNUMBER({name})")
                return Written(f"ISNUMBER({self.write(expr.operand)})")
        return super().written(expr)

    def _size(self, size: ties.Size) -> str:
        """The name of the cell for a step's size, which holds zero where the step has no value."""
        outside = self._known_present
        self._known_present = []
        for due in ties.sizes_due(size, self.size_cells):
            self.size_cells[due] = self._spare_cell(f"IFERROR({self.write(due.formula)},0)")
        self._known_present = outside
        return self.size_cells[size]

    def _once(self, text: str) -> str:
        """A part that is to be repeated: itself if it is short, or else a cell that holds it."""
        return text if len(text) <= _LONGEST_REPEATED else self._spare_cell(text)

    def _tamed(self, expr: Expr, binding: Precedence) -> str:
        """Write an operand in a place where a huge value does no harm."""
        outside = self._is_tamed
        self._is_tamed = True
        text = self.operand(expr, binding)
        self._is_tamed = outside
        return text

    def _fitted(self, text: str) -> str:
        """A part of a formula: itself if it is within Excel's limits, or a cell that holds it."""
        if len(text) > _LONGEST_PART or is_nested_beyond(text, _DEEPEST_PART):
            return self._spare_cell(text)
        return text

    def _gathered(self, function: str, operands: Iterable[str]) -> str:
        """Call a function such as MAX, with the early operands in spare cells if they are many."""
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
        return Written(name) if divisor == 1 else Written(f"{name}/{divisor}", Precedence.PRODUCT)

    def number(self, digits: Decimal) -> str:
        return f"{digits:f}" if abs(digits.adjusted()) < 20 else f"{digits:E}"

    def sum(self, expr: nodes.Sum) -> str:
        total = ""
        for term in self.terms(expr):
            total = self._fitted(total) + term
        return total

    def binary(self, expr: nodes.Binary) -> Written:
        if expr.operator == "/":
            above = self.operand(expr.left, Precedence.PRODUCT)
            return Written(
                f"{above}/{self._tamed(expr.right, Precedence.FRACTION)}", Precedence.PRODUCT
            )
        if expr.operator != "**":
            return super().binary(expr)
        if isinstance(expr.right, nodes.Negative):
            base = self._tamed(expr.left, Precedence.ATOM)
        else:
            base = self.operand(expr.left, Precedence.ATOM)
        power = self.operand(expr.right, Precedence.ATOM)
        if _is_zero(expr.right):  # Excel has no value for 0^0
            return Written(f"(1+0*{base})")
        if not _may_be_an_odd_root(expr.right):
            return Written(f"{base}^{power}", Precedence.POWER)
        # A spreadsheet gives -2 for (-8)^(1/3), which has no value here, and fails on 0.1^400.
        base = self._once(base)
        power = self._once(power)
        value = f"IFERROR({base}^{power},IF({power}*LN(ABS({base}))<0,0,NA()))"
        if not isinstance(nodes.bare(expr.right), nodes.Number):
            value = f"IF({power}=0,1,{value})"
        return Written(f"IF(AND({base}<0,{power}<>INT({power})),NA(),{value})")

    def function(self, expr: nodes.Function) -> Written:
        function = PRIMITIVES[expr.name]
        if function.over_years:
            return Written(function.spreadsheet.replace("{...}", self._listed(expr.operands)))
        may_overflow = self._is_tamed and function.tamed and _varies(expr)
        template = function.tamed if may_overflow else function.spreadsheet
        outside = self._is_tamed
        if function.tamed:
            self._is_tamed = True
        names = (*function.operands, "noise")
        operands = dict(zip(names, map(self.written, ties.arguments(expr)), strict=False))
        self._is_tamed = outside

        def operand(match: re.Match[str]) -> str:
            text, binding = operands[match[1]]
            if template.count(match[0]) > 1 and len(text) > _LONGEST_REPEATED:
                return self._spare_cell(text)
            is_enclosed = template[match.start() - 1] in "(," and template[match.end()] in "),"
            return text if is_enclosed or binding == Precedence.ATOM else f"({text})"

        return Written(_OPERAND.sub(operand, template))

    def _listed(self, values: tuple[Expr, ...]) -> str:
        """The operands of a statistic. If any may be absent, only a range can leave it out."""
        texts = list(map(self.write, values))
        is_short = len(texts) <= _MOST_OPERANDS and sum(map(len, texts)) <= _LONGEST_PART
        inside = (part for value in values for part in nodes.within(value))
        if is_short and not any(isinstance(part, nodes.Absent) for part in inside):
            return ",".join(texts)
        return self._spare_range(texts)

    def extreme(self, expr: nodes.Extreme) -> str:
        name = PRIMITIVES[expr.name].spreadsheet.partition("(")[0]
        return self._gathered(name, map(self.write, expr.operands))

    def comparison(self, expr: nodes.Comparison) -> str:
        if isinstance(expr, ties.Exact):
            links = [
                self.write(left) + self.operators[relation] + self.write(right)
                for left, relation, right in expr.links()
            ]
        else:
            links = list(map(self.write, ties.exact_conditions(expr)))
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
            formula = self._chosen(self.write(case.condition), value, formula)
        return Written(formula)

    def _chosen(self, condition: str, if_true: str, if_false: str) -> str:
        if condition == "TRUE":
            return if_true
        return self._fitted(f"IF({condition},{if_true},{if_false})")


def _varies(expr: Expr) -> bool:
    return any(isinstance(part, Quantity) for part in nodes.within(expr))


def _unsigned(expr: Expr) -> Expr:
    """The expression without any minus signs, labels and typeset forms around it."""
    expr = nodes.bare(expr)
    while isinstance(expr, nodes.Negative):
        expr = nodes.bare(expr.operand)
    return expr


def _is_zero(exponent: Expr) -> bool:
    exponent = _unsigned(exponent)
    return isinstance(exponent, nodes.Number) and not exponent.digits


def _may_be_an_odd_root(exponent: Expr) -> bool:
    exponent = _unsigned(exponent)
    return not isinstance(exponent, nodes.Number) or 0 < abs(exponent.digits) < Decimal("0.5")


def _is_never_an_error(condition: Expr) -> bool:
    if isinstance(condition, nodes.Logic):
        return all(map(_is_never_an_error, condition.operands))
    if isinstance(condition, nodes.Given):
        return condition.test is None or _is_never_an_error(condition.test)
    return isinstance(condition, nodes.Truth)


def _shown_present(condition: Expr) -> list[Expr]:
    """The expressions that must have a value wherever a condition holds."""
    condition = nodes.bare(condition)
    if isinstance(condition, nodes.Given) and condition.test is None:
        return [nodes.bare(condition.operand)]
    if isinstance(condition, nodes.Logic) and condition.name == "and":
        return [present for part in condition.operands for present in _shown_present(part)]
    return []
