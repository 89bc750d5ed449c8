"""Equations in R. The words that they use are defined in the file, to mean what they do here."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import ClassVar

from tacbook.equations import expressions as nodes
from tacbook.equations import ties
from tacbook.equations.aggregates import Aggregate, Term
from tacbook.equations.expressions import Expr
from tacbook.equations.notation import Notation, Precedence, Written, is_nested_beyond
from tacbook.equations.quantities import Quantity, Step

_RESERVED = frozenset(
    [
        "if",
        "else",
        "repeat",
        "while",
        "function",
        "for",
        "in",
        "next",
        "break",
        "TRUE",
        "FALSE",
        "NULL",
        "Inf",
        "NaN",
        "NA",
        "NA_integer_",
        "NA_real_",
        "NA_character_",
        "NA_complex_",
    ]
)
# R's parser allows 50 levels of brackets.
_DEEPEST = 30
_STATISTICS = {"lowest": "min", "highest": "max"}


def r_name(name: str) -> str:
    """A name as R takes it, in backticks if need be.

    The name must have only letters, digits, underscores and points.
    """
    is_plain = re.fullmatch(r"[A-Za-z][A-Za-z0-9_.]*", name) and name not in _RESERVED
    return name if is_plain else f"`{name}`"


def r_text(words: str) -> str:
    """The words as an R string, in ASCII so that it reads the same in any locale."""

    def escaped(match: re.Match[str]) -> str:
        return rf"\{match[0]}" if match[0] in '"\\' else rf"\U{{{ord(match[0]):x}}}"

    return '"' + re.sub(r"[^ !#-\[\]-~]", escaped, words) + '"'


def r_number(value: float) -> str:
    return repr(float(value)).removesuffix(".0").replace("inf", "Inf").replace("nan", "NA")


class RNotation(Notation):
    """Writes an expression as R code.

    ``variable`` gives what stands for a quantity. ``set_aside`` stores a part and names it.
    """

    operators: ClassVar[dict[str, str]] = {
        **{sign: f" {sign} " for sign in ("+", "-", "*", "/", "<", "<=", ">", ">=", "==", "!=")},
        "@": " * ",
        "**": "^",
        "and": " && ",
        "or": " || ",
    }

    def __init__(
        self, variable: Callable[[Quantity], Written], set_aside: Callable[[str, str], str]
    ) -> None:
        self._variable = variable
        self._set_aside = set_aside
        self._sizes: dict[Step, str] = {}

    def written(self, expr: Expr) -> Written:
        written = self._written(expr)
        if is_nested_beyond(written.text, _DEEPEST):
            return Written(self._set_aside("part", written.text))
        return written

    def _written(self, expr: Expr) -> Written:
        match expr:
            case Aggregate():
                return Written(self._statistic(expr))
            case ties.Size():
                for size in ties.sizes_due(expr, self._sizes):
                    self._sizes[size] = self._set_aside("size", self.write(size.formula))
                return Written(self._sizes[expr])
            case ties.Margin():
                return Written(f"margin({', '.join(map(self.write, expr.operands))})")
            case nodes.Truth():
                return Written(str(expr.holds).upper())
            case nodes.Undefined():
                return Written(f"no_value({r_text(expr.reason)})")
            case nodes.Given():
                return self.written(expr.test) if expr.test else self._call("given", expr.operand)
            case nodes.Not():
                return Written(f"!{self.operand(expr.operand, Precedence.ATOM)}", Precedence.SUM)
            case nodes.Comparison() if len(expr.relations) > 1:
                return Written(self.comparison(expr), Precedence.LOGIC)
        return super().written(expr)

    def _call(self, name: str, *operands: Expr) -> Written:
        return Written(f"{name}({', '.join(map(self.write, operands))})")

    def quantity(self, quantity: Quantity) -> Written:
        return self._variable(quantity)

    def number(self, digits: Decimal) -> str:
        return f"{digits:f}" if abs(digits.adjusted()) < 20 else f"{digits:e}"

    def function(self, expr: nodes.Function) -> Written:
        operands = list(map(self.write, expr.operands))
        noise = ties.arguments(expr)[-1]
        if isinstance(noise, ties.Margin):
            size = ties.size(expr.operands[0])
            if size is not None:
                operands.append(f"noise = margin({self._size(size)})")
        return Written(f"{expr.name.replace('e^', 'exp')}({', '.join(operands)})")

    def extreme(self, expr: nodes.Extreme) -> str:
        """Write a min or a max, with max(a, max(b, c)) as max(a, b, c)."""
        operands: list[Expr] = []
        for operand in expr.operands:
            if isinstance(operand, nodes.Extreme) and operand.name == expr.name:
                operands += operand.operands
            else:
                operands.append(operand)
        return self._call(expr.name, *operands).text

    def _size(self, size: Expr) -> str:
        text = self.write(size)
        return text if isinstance(size, ties.Size) else self._set_aside("size", text)

    def comparison(self, expr: nodes.Comparison) -> str:
        def side(operand: Expr) -> str:
            size = None if isinstance(expr, ties.Exact) else ties.size(operand)
            if size is None:
                return self.write(operand)
            return f"sized({self.write(operand)}, {self._size(size)})"

        return " & ".join(
            side(left) + self.operators[relation] + side(right)
            for left, relation, right in expr.links()
        )

    def case(self, case: nodes.Case) -> str:
        condition = "TRUE" if case.condition is None else self.write(case.condition)
        return f"{condition} ~ {self.write(case.value)}"

    def cases(self, expr: nodes.Cases) -> Written:
        return Written(f"case_when({', '.join(map(self.case, expr.cases))})")

    def _term(self, term: Term) -> str:
        if term.given is None:
            return self.write(term.value)
        given = nodes.bare(term.given)
        if isinstance(given, nodes.Given) and given.test is not None:
            test = self.write(given.test)
            return f"if_given({self.write(term.value)}, {test})"
        return f"if_given({self.write(term.value)})"

    def _statistic(self, expr: Aggregate) -> str:
        terms = ", ".join(map(self._term, expr.terms))
        if expr.statistic == "slope":
            return f"slope({expr.terms[0].position}:{expr.terms[-1].position}, {terms})"
        if weights := [self.write(term.weight) for term in expr.terms if term.weight]:
            return f"weighted_mean(list({', '.join(weights)}), {terms})"
        return f"{_STATISTICS.get(expr.statistic, expr.statistic)}({terms})"
