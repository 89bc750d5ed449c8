"""Writing an expression out. One set of bracketing rules serves every notation."""

import re
from decimal import Decimal
from enum import IntEnum
from typing import ClassVar, NamedTuple

from tacbook.equations import expressions as nodes
from tacbook.equations.expressions import Expr
from tacbook.equations.quantities import Quantity
from tacbook.equations.rounding import grouped


class Precedence(IntEnum):
    """How tightly written text holds together. A leading minus holds as loosely as a sum."""

    LOGIC = 0
    SUM = 1
    PRODUCT = 2
    FRACTION = 3
    POWER = 4
    ATOM = 5


class Written(NamedTuple):
    """An expression as text, with how tightly it binds, which decides where it needs brackets."""

    text: str
    binding: Precedence = Precedence.ATOM


def is_nested_beyond(text: str, deepest: int) -> bool:
    """Whether a text has more than so many levels of round brackets."""
    if text.count("(") <= deepest:
        return False
    depth = 0
    for bracket in re.findall("[()]", text):
        depth += 1 if bracket == "(" else -1
        if depth > deepest:
            return True
    return False


class Notation:
    """Writes an expression as one line of plain text, which reads back as a formula.

    Subclasses change the spelling, as for TeX, a spreadsheet or R.
    """

    operators: ClassVar[dict[str, str]] = {
        "+": " + ",
        "-": " - ",
        "*": " × ",
        "@": " × ",
        "/": " / ",
        "**": "^",
        "<": " < ",
        "<=": " ≤ ",
        ">": " > ",
        ">=": " ≥ ",
        "==": " == ",
        "!=": " ≠ ",
        "and": " and ",
        "or": " or ",
        "not": "not ",
    }

    def write(self, expr: Expr) -> str:
        """The expression as text."""
        return self.written(expr).text

    def written(self, expr: Expr) -> Written:
        """The expression as text, with how tightly that text binds."""
        match expr:
            case nodes.Number():
                binding = Precedence.SUM if expr.digits < 0 else Precedence.ATOM
                return Written(self.number(expr.digits), binding)
            case Quantity():
                return self.quantity(expr)
            case nodes.Sum():
                return Written(self.sum(expr), Precedence.SUM)
            case nodes.Binary():
                return self.binary(expr)
            case nodes.Negative():
                return Written("-" + self.negated(expr.operand), Precedence.SUM)
            case nodes.Labelled() | nodes.Shown():
                return self.written(expr.operand)
            case nodes.Function():
                return self.function(expr)
            case nodes.Extreme():
                return Written(self.extreme(expr))
            case nodes.Bounded():
                return self.written(expr.as_extremes())
            case nodes.Comparison():
                return Written(self.comparison(expr), Precedence.SUM)
            case nodes.Logic():
                return self.logic(expr)
            case nodes.Not():
                return Written(self.operators["not"] + self.brackets(self.write(expr.operand)))
            case nodes.Cases():
                return self.cases(expr)
        raise TypeError(f"cannot write {type(expr).__name__}")

    def operand(self, expr: Expr, at_least: int) -> str:
        """The expression, in brackets if it binds less tightly than its place needs."""
        text, binding = self.written(expr)
        return text if binding >= at_least else self.brackets(text)

    def terms(self, expr: nodes.Sum) -> list[str]:
        """The terms of a sum as text, each but the first with its sign before it."""
        terms = [self.write(expr.operands[0])]
        for sign, term in expr.later_terms():
            terms.append(self.operators[sign] + self.operand(term, Precedence.PRODUCT))
        return terms

    def sum(self, expr: nodes.Sum) -> str:
        return "".join(self.terms(expr))

    def binary(self, expr: nodes.Binary) -> Written:
        sign = self.operators[expr.operator]
        if expr.operator == "**":
            base, exponent = (self.operand(part, Precedence.ATOM) for part in expr.parts())
            return Written(base + sign + exponent, Precedence.POWER)
        left = self.operand(expr.left, Precedence.PRODUCT)
        return Written(
            left + sign + self.operand(expr.right, Precedence.FRACTION), Precedence.PRODUCT
        )

    def negated(self, expr: Expr) -> str:
        # Calculators and spreadsheets disagree on -a^b.
        return self.operand(expr, Precedence.ATOM)

    def number(self, digits: Decimal) -> str:
        return grouped(digits, separator="", minus="-")

    def quantity(self, quantity: Quantity) -> Written:
        return Written(quantity.id)

    def brackets(self, text: str) -> str:
        return f"({text})"

    def function(self, expr: nodes.Function) -> Written:
        inside = ", ".join(map(self.write, expr.operands))
        return Written(expr.name.replace("e^", "exp") + self.brackets(inside))

    def extreme(self, expr: nodes.Extreme) -> str:
        return f"{expr.name}({', '.join(map(self.write, expr.operands))})"

    def comparison(self, expr: nodes.Comparison) -> str:
        text = self.write(expr.operands[0])
        for _, relation, right in expr.links():
            text += self.operators[relation] + self.write(right)
        return text

    def logic(self, expr: nodes.Logic) -> Written:
        conditions = (self.operand(condition, Precedence.SUM) for condition in expr.operands)
        return Written(self.operators[expr.name].join(conditions), Precedence.LOGIC)

    def cases(self, expr: nodes.Cases) -> Written:
        raise TypeError("plain text shows only the case that applied")
