"""A specification's equations, each worked with the year's numbers where it applied."""

from collections.abc import Iterator

from tacbook.base.words import listed
from tacbook.equations import Expr, Input, Parameter, Step
from tacbook.equations import expressions as nodes
from tacbook.equations.notation import Binding
from tacbook.equations.tex import Tex, statements
from tacbook.equations.worked import Line, work
from tacbook.report.blocks import Block, Equation, Paragraph, WorkedExample
from tacbook.report.markup import bold, link, math, prose, slug
from tacbook.rules.calculation import Calculation

# The width of the page, in digits.
_LINE_WIDTH = 96


def equation_label(calculation: Calculation, number: str) -> str:
    return slug(calculation.procedure.name, "equation", number)


def equation_link(calculation: Calculation, number: str) -> str:
    return link(number, equation_label(calculation, number)) if number else ""


def step_blocks(calculation: Calculation, step: Step) -> Iterator[Block]:
    """The step as the specification has it, then as it was worked."""
    used = step in calculation.steps
    title = bold(prose(calculation.meaning(step)))
    lead = title if used else f"{title} (not worked for {calculation.year})"
    source = step.formula.operand if isinstance(step.formula, nodes.Labelled) else step.formula
    if isinstance(source, Input | Parameter):  # nothing to work
        value = f": {math(step.symbol)} = {calculation.amount(step)}" if used else ""
        yield Paragraph(lead + value)
        return
    lines = statements(step)
    for position, statement in enumerate(lines):
        words = [lead] if position == 0 else []
        if statement.is_constraint:
            condition = f"if {math(statement.condition)}, " if statement.condition else ""
            words.append(f"{condition}subject to")
        yield Paragraph(": ".join(words), leads_in=True)
        numbered = position == 0 and step.number
        yield Equation(
            statement.tex,
            step.number if numbered else "",
            _label(calculation, step) if numbered else "",
        )
    if used:
        yield WorkedExample(list(_worked(calculation, step)))


def _label(calculation: Calculation, step: Step) -> str:
    """Links go to the first of the steps that share a number."""
    first = next(each for each in calculation.rule.steps if each.number == step.number)
    return equation_label(calculation, step.number) if first.id == step.id else ""


def _worked(calculation: Calculation, step: Step) -> Iterator[Block]:
    worked = work(step, calculation.values)
    conditions = listed([math(Tex().write(condition)) for condition in worked.conditions])
    since = f", since {conditions}" if conditions else ""
    applied = "; ".join(calculation.applied(step))
    yield Paragraph(f"For {calculation.year}{since}:", leads_in=True)
    for line in worked.lines:
        yield from map(Equation, _worked_rows(line))
    if applied:
        yield Paragraph(f"Case or bound: {prose(applied)}.")


def _worked_rows(line: Line) -> list[str]:
    """The line, broken where it would pass the margin."""
    write, step = Tex().write, line.step
    unit = {"": "", "%": r"\%"}.get(step.unit.symbol, rf"\ \text{{{step.unit.symbol}}}")
    result = nodes.Number(line.result)
    pieces = [] if isinstance(line.numbers, nodes.Number) else _terms(line.numbers)
    pieces.append((f"= {write(result)}{unit}", _width(result) + 6))
    rows, width = [step.symbol], 11.0
    for position, (piece, piece_width) in enumerate(pieces):
        if position and width + piece_width > _LINE_WIDTH:
            rows.append(r"\qquad")
            width = 4
        rows[-1] += f" {piece}"
        width += piece_width
    return rows


def _terms(expr: Expr) -> list[tuple[str, float]]:
    """The terms of a sum, each with the sign before it and its width."""
    if isinstance(expr, nodes.Binary) and expr.operator in "+-":
        term = Tex().operand(expr.right, Binding.PRODUCT)
        return [*_terms(expr.left), (f"{expr.operator} {term}", _width(expr.right) + 3)]
    return [(f"= {Tex().write(expr)}", _width(expr) + 3)]


def _width(expr: Expr) -> float:
    """Roughly how many digits wide an expression of numbers is typeset."""
    if isinstance(expr, nodes.Number):
        return len(f"{expr.digits:f}") - 0.4
    widths = [_width(part) for part in expr.parts()]
    if isinstance(expr, nodes.Binary) and expr.operator == "/":
        return max(widths) + 1
    if isinstance(expr, nodes.Binary) and expr.operator == "**":
        return widths[0] + 0.7 * widths[1] + 2
    if isinstance(expr, nodes.Function) and expr.name == "e^":
        return 1 + 0.7 * widths[0]
    named = isinstance(expr, nodes.Extreme | nodes.Bounded | nodes.Function)
    return sum(widths) + (3.5 * len(widths) if named else 3)
