"""Equations in TeX, limited to what pandoc turns into MathML, Typst and Word."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import ClassVar, NamedTuple

from tacbook.equations import expressions as nodes
from tacbook.equations import symbols
from tacbook.equations.aggregates import Aggregate, Over
from tacbook.equations.expressions import Expr
from tacbook.equations.functions import PRIMITIVES
from tacbook.equations.notation import Notation, Precedence, Written
from tacbook.equations.quantities import Quantity, Step
from tacbook.equations.rounding import grouped

MOST_ROWS = 15
_MOST_LIKE_TERMS = 12
_OVER_YEARS = {
    "sum": r"\sum",
    "mean": r"\sum",
    "lowest": r"\min",
    "highest": r"\max",
    "slope": r"\operatorname{slope}",
}


def _are_alike(total: nodes.Sum, terms: list[str]) -> bool:
    """Whether the terms are all added, and differ only by digits that are inside their symbols."""
    forms = {re.sub(r"\d+", "0", term.removeprefix(" + ")) for term in terms}
    numbers = {
        tuple(part.digits for part in nodes.within(term) if isinstance(part, nodes.Number))
        for term in total.operands
    }
    return len(forms) == 1 and len(numbers) == 1 and len(set(terms[1:])) > 1


class Tex(Notation):
    """Writes an expression as TeX."""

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
        "==": " = ",
        "!=": r" \ne ",
        "and": r" \text{ and } ",
        "or": r" \text{ or } ",
        "not": r"\text{not }",
    }

    def __init__(self, in_exponent: bool = False) -> None:
        self.in_exponent = in_exponent

    def written(self, expr: Expr) -> Written:
        match expr:
            case nodes.Shown():
                return self.written(expr.form)
            case nodes.Symbol():
                return _symbol(expr.tex)
            case nodes.Words():
                return Written(symbols.as_text(expr.words))
            case nodes.Citation():
                values = self.brackets(r";\ ".join(map(self.write, expr.operands)))
                return Written(rf"{self.write(expr.name)} \text{{ at }} {values}", Precedence.SUM)
            case nodes.Truth():
                return Written(r"\text{true}" if expr.holds else r"\text{false}")
            case nodes.Given():
                return Written(self.operand(expr.operand, Precedence.POWER) + r"\text{ is given}")
            case nodes.Not(nodes.Given(operand)):
                return Written(self.operand(operand, Precedence.POWER) + r"\text{ is missing}")
            case Aggregate():
                return self.written(expr.written_out(expr.terms))
            case Over():
                return self._over(expr)
        return super().written(expr)

    def _over(self, expr: Over) -> Written:
        sign = _OVER_YEARS.get(expr.statistic) or sign_of(expr.statistic)
        span = f"{expr.index}={expr.first}"
        if expr.statistic not in ("sum", "mean"):
            head = rf"{sign}_{{{span},\ldots,{expr.last}}}"
            return Written(head + self.brackets(self.write(expr.body)), Precedence.FRACTION)
        share = rf"\frac{{1}}{{{expr.count}}} " if expr.statistic == "mean" else ""
        body = self.operand(expr.body, Precedence.PRODUCT)
        return Written(f"{share}{sign}_{{{span}}}^{{{expr.last}}} {body}", Precedence.FRACTION)

    def sum(self, expr: nodes.Sum) -> str:
        """A long sum whose terms differ only in their labels, such as lengths, is shortened."""
        terms = self.terms(expr)
        if len(terms) > _MOST_LIKE_TERMS and _are_alike(expr, terms):
            terms = [*terms[:2], r" + \cdots", terms[-1]]
        return "".join(terms)

    def binary(self, expr: nodes.Binary) -> Written:
        if expr.operator == "**":
            base = self.operand(expr.left, Precedence.ATOM)
            return Written(f"{{{base}}}^{{{_exponent(expr.right)}}}", Precedence.POWER)
        if expr.operator == "/" and not self.in_exponent:
            above, below = map(self.write, expr.parts())
            return Written(rf"\frac{{{above}}}{{{below}}}", Precedence.FRACTION)
        # A Σ would take in whatever follows it.
        left = self.operand(
            expr.left, Precedence.ATOM if _ends_in_sum(expr.left) else Precedence.PRODUCT
        )
        right = self.operand(expr.right, Precedence.FRACTION)
        needs_sign = expr.operator == "*" and self._would_run_together(left, right)
        sign = self.operators["@" if needs_sign else expr.operator]
        return Written(left + sign + right, Precedence.PRODUCT)

    def _would_run_together(self, left: str, right: str) -> bool:
        """Whether two factors need a sign between them.

        Side by side, 2 and 3 would read as 23, 2 and ½ as 2½, and a/b and c as a/(bc).
        """
        mixed_number = left[-1].isdigit() and right.startswith(r"\frac")
        last_factor = re.split(r"\\,| \\times ", left)[-1]
        return (
            right.lstrip("{")[0].isdigit()
            or mixed_number
            or (self.in_exponent and "/" in left)
            or symbols.is_word(last_factor)
            or symbols.is_word(right)
            or right.startswith(r"\begin")
        )

    def negated(self, expr: Expr) -> str:
        return self.operand(expr, Precedence.PRODUCT)

    def number(self, digits: Decimal) -> str:
        return grouped(digits, separator=r"\," if abs(digits) >= 10_000 else "", minus="-")

    def quantity(self, quantity: Quantity) -> Written:
        return _symbol(quantity.symbol)

    def brackets(self, text: str) -> str:
        return rf"\left({text}\right)"

    def function(self, expr: nodes.Function) -> Written:
        write = _exponent if expr.name == "e^" else self.write
        tex = _filled(expr.name, map(write, expr.operands))
        return Written(tex, _binding_of(expr.name))

    def extreme(self, expr: nodes.Extreme) -> str:
        return _filled(expr.name, map(self.write, expr.operands))

    def cases(self, expr: nodes.Cases) -> Written:
        rows = r" \\ ".join(
            f"{self._case_value(case.value)} & {self._case_condition(case)}" for case in expr.cases
        )
        if not rows:
            return Written(r"\text{undefined}")
        return Written(rf"\begin{{cases}} {rows} \end{{cases}}", Precedence.FRACTION)

    def _case_value(self, value: Expr) -> str:
        # Documents reuse one symbol for the result of several equations.
        if isinstance(value, Step) and value.number:
            return rf"{value.symbol} \ {symbols.as_text(f'of ({value.number})')}"
        return self.write(value)

    def _case_condition(self, case: nodes.Case) -> str:
        if case.condition is None:
            return r"\quad \text{otherwise}"
        return rf"\quad \text{{if}}\ {self.write(case.condition)}"


def sign_of(function: str) -> str:
    """The TeX that stands before a function's opening bracket."""
    return PRIMITIVES[function].tex.partition(r"\left")[0]


def _filled(function: str, operands: Iterable[str]) -> str:
    """A function's TeX, with its operands put in."""
    return PRIMITIVES[function].tex.replace("{}", r";\ ".join(operands))


def _binding_of(function: str) -> Precedence:
    """How tightly a function's TeX binds: it may end in a bar, in brackets or like a power."""
    tex = PRIMITIVES[function].tex
    if tex.startswith(r"\left"):
        return Precedence.ATOM
    return Precedence.FRACTION if tex.endswith(")") else Precedence.POWER


def _symbol(tex: str) -> Written:
    """A symbol as it is written. One such as B/K needs brackets where a sum would."""
    is_compound = re.search(r"[-+/]", tex) and re.search(r"[-+/]", symbols.outer_level(tex))
    return Written(tex, Precedence.SUM if is_compound else Precedence.ATOM)


def _typeset_form(expr: Expr) -> Expr:
    """The expression that is typeset for this one, without any labels around it."""
    while isinstance(expr, nodes.Shown | nodes.Labelled):
        expr = expr.form if isinstance(expr, nodes.Shown) else expr.operand
    return expr


def _ends_in_sum(expr: Expr) -> bool:
    """Whether an expression is a Σ, or a product whose last factor is one."""
    expr = _typeset_form(expr)
    if isinstance(expr, nodes.Binary) and expr.operator in "*@":
        return _ends_in_sum(expr.right)
    return isinstance(expr, Over) and expr.statistic in ("sum", "mean")


def _exponent(expr: Expr) -> str:
    return Tex(in_exponent=True).write(expr)


class Statement(NamedTuple):
    """One displayed line of an equation. A constraint may hold only under a condition."""

    tex: str
    is_constraint: bool = False
    condition: str = ""


def statements(step: Step) -> list[Statement]:
    """The step as a document prints it: a definition, then any "subject to" lines."""
    write = Tex().write
    name = step.symbol
    constraints = _constraints(_typeset_form(step.formula))
    if not constraints:
        return _definition(name, step.formula)
    operand = constraints[0][1].operand
    lines = [] if write(operand) == name else _definition(name, operand)
    for condition, bounds in constraints:
        lower = "" if bounds.lower is None else rf"{write(bounds.lower)} \le "
        upper = "" if bounds.upper is None else rf" \le {write(bounds.upper)}"
        when = "" if condition is None else write(condition)
        lines.append(Statement(lower + name + upper, is_constraint=True, condition=when))
    return lines


def _definition(name: str, formula: Expr) -> list[Statement]:
    """The line "name = formula". Many cases go in several, between which a page may end."""
    form = _typeset_form(formula)
    parts = [formula]
    if isinstance(form, nodes.Cases) and len(form.cases) > MOST_ROWS:
        starts = range(0, len(form.cases), MOST_ROWS)
        parts = [nodes.Cases(form.cases[start : start + MOST_ROWS]) for start in starts]
    return [Statement(f"{name} = {Tex().write(part)}") for part in parts]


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
