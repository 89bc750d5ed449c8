"""Equations in R. The words that they use are defined in the file, to mean what they do here."""

import re
from collections.abc import Callable
from decimal import Decimal
from itertools import accumulate
from typing import ClassVar

from tacbook.equations import expressions as nodes
from tacbook.equations import ties
from tacbook.equations.aggregates import Aggregate, Term
from tacbook.equations.expressions import Expr
from tacbook.equations.notation import Binding, Notation, Written
from tacbook.equations.quantities import Quantity, Step, unfinished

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
        if written.text.count("(") > _DEEPEST:
            steps = (1 if each == "(" else -1 for each in re.findall("[()]", written.text))
            if max(accumulate(steps)) > _DEEPEST:
                return Written(self._set_aside("part", written.text))
        return written

    def _written(self, expr: Expr) -> Written:
        match expr:
            case Aggregate():
                return Written(self._statistic(expr))
            case ties.Size():
                for each in unfinished(
                    [expr], lambda e: e in self._sizes or not isinstance(e, ties.Size)
                ):
                    self._sizes[each] = self._set_aside("size", self.write(each.formula))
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
                return Written(f"!{self.operand(expr.operand, Binding.ATOM)}", Binding.SUM)
            case nodes.Comparison() if len(expr.relations) > 1:
                return Written(self.comparison(expr), Binding.LOGIC)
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
        if isinstance(noise, ties.Margin) and (size := ties.size(expr.operands[0])):
            operands.append(f"noise = margin({self._size(size)})")
        return Written(f"{expr.name.replace('e^', 'exp')}({', '.join(operands)})")

    def extreme(self, expr: nodes.Extreme) -> str:
        """Several bounds stand side by side."""
        inner = (getattr(each, "name", "") == expr.name and each.parts() for each in expr.operands)
        flat = (
            e for parts, each in zip(inner, expr.operands, strict=True) for e in parts or [each]
        )
        return self._call(expr.name, *flat).text

    def _size(self, size: Expr) -> str:
        text = self.write(size)
        return text if isinstance(size, ties.Size) else self._set_aside("size", text)

    def comparison(self, expr: nodes.Comparison) -> str:
        def side(operand: Expr) -> str:
            size = None if isinstance(expr, ties.Exact) else ties.size(operand)
            return (
                f"sized({self.write(operand)}, {self._size(size)})" if size else self.write(operand)
            )

        return " & ".join(side(a) + self.operators[r] + side(b) for a, r, b in expr.links())

    def case(self, case: nodes.Case) -> str:
        condition = "TRUE" if case.condition is None else self.write(case.condition)
        return f"{condition} ~ {self.write(case.value)}"

    def cases(self, expr: nodes.Cases) -> Written:
        return Written(f"case_when({', '.join(map(self.case, expr.cases))})")

    def _term(self, term: Term) -> str:
        given = nodes.bare(term.given) if term.given else None
        test = (
            f", {self.write(given.test)}" if isinstance(given, nodes.Given) and given.test else ""
        )
        return f"if_given({self.write(term.value)}{test})" if given else self.write(term.value)

    def _statistic(self, expr: Aggregate) -> str:
        terms = ", ".join(map(self._term, expr.terms))
        if expr.statistic == "slope":
            return f"slope({expr.terms[0].position}:{expr.terms[-1].position}, {terms})"
        if weights := [self.write(each.weight) for each in expr.terms if each.weight]:
            return f"weighted_mean(list({', '.join(weights)}), {terms})"
        return f"{_STATISTICS.get(expr.statistic, expr.statistic)}({terms})"
