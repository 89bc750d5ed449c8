"""Writing an expression out. One set of bracketing rules serves every notation."""

from decimal import Decimal
from enum import IntEnum
from typing import ClassVar, NamedTuple

from tacbook.equations import expressions as nodes
from tacbook.equations.expressions import Expr
from tacbook.equations.quantities import Quantity
from tacbook.equations.rounding import grouped


class Binding(IntEnum):
    """How tightly written text holds together. A leading minus holds as loosely as a sum."""

    SUM = 1
    PRODUCT = 2
    FRACTION = 3
    POWER = 4
    ATOM = 5


class Written(NamedTuple):
    text: str
    binding: Binding = Binding.ATOM


class Notation:
    """One line of plain text, as keyed into a calculator. Subclasses change the spelling."""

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
    }

    def write(self, expr: Expr) -> str:
        return self.written(expr).text

    def written(self, expr: Expr) -> Written:
        match expr:
            case nodes.Number():
                binding = Binding.SUM if expr.digits < 0 else Binding.ATOM
                return Written(self.number(expr.digits), binding)
            case Quantity():
                return Written(self.quantity(expr))
            case nodes.Binary():
                return self.binary(expr)
            case nodes.Negative():
                return Written("-" + self.negated(expr.operand), Binding.SUM)
            case nodes.Bracketed():
                return Written(self.brackets(self.write(expr.operand)))
            case nodes.Labelled():
                return self.written(expr.operand)
            case nodes.Function():
                return self.function(expr)
            case nodes.Extreme():
                return Written(self.extreme(expr.name, list(map(self.write, expr.operands))))
            case nodes.Bounded():
                return self.written(expr.as_extremes())
            case nodes.Comparison():
                return Written(self.comparison(expr))
            case nodes.Both():
                return Written(self.both(self.write(expr.first), self.write(expr.second)))
            case nodes.Cases():
                return self.cases(expr)
        raise TypeError(f"cannot write {type(expr).__name__}")

    def operand(self, expr: Expr, at_least: int) -> str:
        """The expression, in brackets if it binds less tightly than its place needs."""
        text, binding = self.written(expr)
        return text if binding >= at_least else self.brackets(text)

    def binary(self, expr: nodes.Binary) -> Written:
        sign = self.operators[expr.operator]
        if expr.operator == "**":
            base, exponent = (self.operand(part, Binding.ATOM) for part in expr.parts())
            return Written(base + sign + exponent, Binding.POWER)
        binding = Binding.SUM if expr.operator in "+-" else Binding.PRODUCT
        left, right = self.operand(expr.left, binding), self.operand(expr.right, binding + 1)
        return Written(left + sign + right, binding)

    def negated(self, expr: Expr) -> str:
        # Calculators and spreadsheets disagree on -a^b.
        return self.operand(expr, Binding.ATOM)

    def number(self, digits: Decimal) -> str:
        return grouped(digits, separator="", minus="-")

    def quantity(self, quantity: Quantity) -> str:
        return quantity.id

    def brackets(self, text: str) -> str:
        return f"({text})"

    def function(self, expr: nodes.Function) -> Written:
        name = "ln" if expr.name == "ln" else "exp"
        return Written(name + self.brackets(self.write(expr.operand)))

    def extreme(self, name: str, operands: list[str]) -> str:
        return f"{name}({', '.join(operands)})"

    def comparison(self, expr: nodes.Comparison) -> str:
        rest = (self.operators[relation] + self.write(right) for _, relation, right in expr.links())
        return self.write(expr.operands[0]) + "".join(rest)

    def both(self, first: str, second: str) -> str:
        return f"{first} and {second}"

    def cases(self, expr: nodes.Cases) -> Written:
        raise TypeError("plain text shows only the case that applied")
