"""A procedure's equations, each worked with the year's numbers where it applied."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import TypeAlias

from tacbook.base.words import listed
from tacbook.equations import Input, Parameter, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.tex import Tex, statements
from tacbook.equations.worked import work
from tacbook.report.blocks import Block, Equation, Heading, Paragraph, WorkedExample
from tacbook.report.markup import bold, can_be_heading, link, math, prose, slug, text
from tacbook.report.worked_rows import worked_rows
from tacbook.rules import definition
from tacbook.rules.calculation import Calculation
from tacbook.rules.definition import Procedure, in_year

BlocksOf: TypeAlias = Callable[[definition.Equation], Iterable[Block]]


@lru_cache(maxsize=64)
def _numbered(procedure: Procedure) -> dict[str, tuple[str, str]]:
    """By number: the first equation that has it, and a label that no other number shares."""
    found: dict[str, tuple[str, str]] = {}
    taken = set()
    for position, (name, equation) in enumerate(procedure.equations.items()):
        if equation.number and equation.number not in found:
            label = slug(equation.number).strip("-")
            found[equation.number] = name, f"{label}-at-{position}" if label in taken else label
            taken.add(label)
    return found


def equation_label(section_name: str, number: str) -> str:
    return slug(section_name, "equation", number)


def equation_link(calculation: Calculation, number: str) -> str:
    """Plain text for a number that no equation of the file has."""
    if number not in _numbered(calculation.procedure):
        return text(number)
    _, label = _numbered(calculation.procedure)[number]
    return link(text(number), equation_label(calculation.name, label))


def in_groups(procedure: Procedure, year: int | str, blocks_of: BlocksOf) -> Iterator[Block]:
    """Every equation, in the file's order, under the file's headings and prose."""
    for equation in procedure.equations.values():
        if heading := in_year(equation.heading, year):
            is_safe = can_be_heading(heading)
            yield Heading(prose(heading)) if is_safe else Paragraph(bold(prose(heading)), True)
        yield from (Paragraph(prose(in_year(words, year))) for words in equation.prose)
        yield from blocks_of(equation)


def statement_blocks(
    procedure: Procedure, section_name: str, step: Step, lead: str
) -> Iterator[Block]:
    """The step as the document has it. Links go to the first of those that share a number."""
    first, label = _numbered(procedure).get(step.number, ("", ""))
    target = equation_label(section_name, label) if first == step.id else ""
    for position, statement in enumerate(statements(step)):
        words = [lead] if position == 0 else []
        if statement.is_constraint:
            condition = f"if {math(statement.condition)}, " if statement.condition else ""
            words.append(f"{condition}subject to")
        yield Paragraph(": ".join(words), leads_in=True)
        yield Equation(statement.tex, *((step.number, target) if position == 0 else ()))


def equation_blocks(calculation: Calculation, equation: definition.Equation) -> Iterator[Block]:
    """One for each year is stated once, then worked in each year that it changes anything."""
    rule, name = calculation.rule, equation.quantity.id
    if rule.named.get(name) in rule.unlisted:
        return
    if name in rule.named:
        yield from step_blocks(calculation, rule.named[name])
        return
    general = rule.general_steps[name]
    lead = bold(prose(calculation.meaning(general)))
    yield from statement_blocks(calculation.procedure, calculation.name, general, lead)
    for step in calculation.steps_among([name]):
        if calculation.applied(step) or not _is_given(
            trace.chosen(step.formula, calculation.values)
        ):
            yield WorkedExample(list(_worked(calculation, step, "")))


def _is_given(expr: nodes.Expr) -> bool:
    return isinstance(expr, Input | Parameter)


def step_blocks(calculation: Calculation, step: Step) -> Iterator[Block]:
    """The step as the document has it, then as it was worked."""
    used = step in calculation.used
    title = bold(prose(calculation.meaning(step)))
    lead = title if used else f"{title} (not worked for {calculation.year})"
    has_other_cases = isinstance(getattr(step.formula, "form", None), nodes.Cases)
    if _is_given(nodes.bare(step.formula)) and not (step.number or has_other_cases):
        value = f": {math(step.symbol)} = {prose(calculation.amount(step))}" if used else ""
        yield Paragraph(lead + value)
        return
    yield from statement_blocks(calculation.procedure, calculation.name, step, lead)
    if used:
        yield WorkedExample(list(_worked(calculation, step, f"For {calculation.year}")))


def _worked(calculation: Calculation, step: Step, opening: str) -> Iterator[Block]:
    worked = work(step, calculation.values)
    conditions = listed([math(Tex().write(condition)) for condition in worked.conditions])
    since = f", since {conditions}" if conditions else ""
    applied = "; ".join(calculation.applied(step))
    yield Paragraph(f"{opening or prose(calculation.meaning(step))}{since}:", leads_in=True)
    for line in worked.lines:
        yield from map(Equation, worked_rows(line))
    if applied:
        yield Paragraph(f"Case or bound: {prose(applied)}.")
