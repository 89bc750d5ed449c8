"""Equations in TeX, limited to what pandoc turns into MathML, Typst and Word."""

from decimal import Decimal
from typing import ClassVar, NamedTuple

from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.expressions import Expr
from tacbook.equations.notation import Binding, Notation, Written
from tacbook.equations.quantities import Quantity, Step
from tacbook.equations.rounding import grouped


class Tex(Notation):
    operators: ClassVar[dict[str, str]] = {
        "+": " + ",
        "-": " - ",
        "*": r"\,",
        "@": r" \times ",
        "/": "/",
        "<": " < ",
        "<=": r" \le ",
        ">": " > ",
        ">=": r" \ge ",
    }

    def __init__(self, in_exponent: bool = False) -> None:
        self.in_exponent = in_exponent

    def written(self, expr: Expr) -> Written:
        if isinstance(expr, nodes.InWords):
            return Written(rf"\text{{{expr.words}}}")
        if isinstance(expr, Aggregate):
            short = Written(expr.tex, Binding.FRACTION)
            return short if expr.tex else self.written(expr.written_out(expr.terms))
        return super().written(expr)

    def binary(self, expr: nodes.Binary) -> Written:
        if expr.operator == "**":
            base = self.operand(expr.left, Binding.ATOM)
            return Written(f"{{{base}}}^{{{_exponent(expr.right)}}}", Binding.POWER)
        if expr.operator == "/" and not self.in_exponent:
            above, below = map(self.write, expr.parts())
            return Written(rf"\frac{{{above}}}{{{below}}}", Binding.FRACTION)
        if expr.operator == "*" and self._would_run_together(expr):
            return super().binary(nodes.Binary("@", expr.left, expr.right))
        return super().binary(expr)

    def _would_run_together(self, product: nodes.Binary) -> bool:
        """Side by side, 2 and 3 would read as 23, 2 and ½ as 2½, and a/b and c as a/(bc)."""
        left, right = map(self.write, product.parts())
        mixed_number = left[-1].isdigit() and right.startswith(r"\frac")
        return right.lstrip("{")[0].isdigit() or mixed_number or (self.in_exponent and "/" in left)

    def negated(self, expr: Expr) -> str:
        return self.operand(expr, Binding.PRODUCT)

    def number(self, digits: Decimal) -> str:
        return grouped(digits, separator=r"\," if abs(digits) >= 10_000 else "", minus="-")

    def quantity(self, quantity: Quantity) -> str:
        return quantity.symbol

    def brackets(self, text: str) -> str:
        return rf"\left({text}\right)"

    def function(self, expr: nodes.Function) -> Written:
        if expr.name == "e^":
            return Written(f"e^{{{_exponent(expr.operand)}}}", Binding.POWER)
        return Written(rf"\{expr.name}" + self.brackets(self.write(expr.operand)), Binding.FRACTION)

    def extreme(self, name: str, operands: list[str]) -> str:
        listed = r";\ ".join(operands)
        return rf"\{name}\left\{{{listed}\right\}}"

    def both(self, first: str, second: str) -> str:
        return rf"{first} \text{{ and }} {second}"

    def cases(self, expr: nodes.Cases) -> Written:
        rows = r" \\ ".join(
            f"{self._case_value(case.value)} & {self._case_condition(case)}" for case in expr.cases
        )
        return Written(rf"\begin{{cases}} {rows} \end{{cases}}", Binding.FRACTION)

    def _case_value(self, value: Expr) -> str:
        # Documents reuse one symbol for the result of several equations.
        if isinstance(value, Step) and value.number:
            return rf"{value.symbol} \ \text{{of ({value.number})}}"
        return self.write(value)

    def _case_condition(self, case: nodes.Case) -> str:
        if case.condition is None:
            return r"\quad \text{otherwise}"
        return rf"\quad \text{{if}}\ {self.write(case.condition)}"


def _exponent(expr: Expr) -> str:
    return Tex(in_exponent=True).write(expr)


class Statement(NamedTuple):
    """One displayed line of an equation. A constraint may hold only under a condition."""

    tex: str
    is_constraint: bool = False
    condition: str = ""


def statements(step: Step) -> list[Statement]:
    """The step as a document prints it: a definition, then any "subject to" lines."""
    write, name = Tex().write, step.symbol
    constraints = _constraints(step.formula)
    if not constraints:
        return [Statement(f"{name} = {write(step.formula)}")]
    operand = write(constraints[0][1].operand)
    lines = [] if operand == name else [Statement(f"{name} = {operand}")]
    for condition, bounds in constraints:
        lower = "" if bounds.lower is None else rf"{write(bounds.lower)} \le "
        upper = "" if bounds.upper is None else rf" \le {write(bounds.upper)}"
        lines.append(
            Statement(lower + name + upper, True, "" if condition is None else write(condition))
        )
    return lines


def _constraints(formula: Expr) -> list[tuple[Expr | None, nodes.Bounded]]:
    """The bounds, each with its condition, if the formula only constrains one operand."""
    if isinstance(formula, nodes.Bounded):
        return [(None, formula)]
    if not isinstance(formula, nodes.Cases):
        return []
    rows: list[tuple[Expr | None, nodes.Bounded]] = [
        (case.condition, case.value)
        for case in formula.cases
        if isinstance(case.value, nodes.Bounded) and case.condition is not None
    ]
    one_operand = len({bounds.operand for _, bounds in rows}) == 1
    return rows if one_operand and len(rows) == len(formula.cases) else []
