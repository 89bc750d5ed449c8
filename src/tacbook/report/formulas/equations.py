"""A procedure's equations, each worked with the year's numbers where it applied."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import TypeAlias

from tacbook.base.words import listed
from tacbook.equations import Input, Parameter, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.amounts import with_unit
from tacbook.equations.notation import Notation
from tacbook.equations.rounding import MINUS, grouped
from tacbook.equations.tex import Tex, statements
from tacbook.equations.worked import work
from tacbook.report.elements.blocks import (
    Block,
    Equation,
    Heading,
    Paragraph,
    Table,
    Together,
    WorkedExample,
)
from tacbook.report.elements.markup import bold, can_be_heading, link, math, prose, slug, text
from tacbook.report.formulas.families import Family, families
from tacbook.report.formulas.worked_rows import worked_rows
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Rule
from tacbook.rules.definition import procedure as definition
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.definition.procedure import Procedure, Reading

BlocksOf: TypeAlias = Callable[[Family], Iterable[Block]]
_MOST_CASES_TOGETHER = 12
# A yearly equation with more years than this is worked in a table.
_MOST_YEARS_WORKED = 3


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
    """The label by which a link finds one of a section's equations."""
    return slug(section_name, "equation", number)


def equation_link(calculation: Calculation, number: str) -> str:
    """An equation's number as a link to it, or as plain text if no equation has that number."""
    if number not in _numbered(calculation.procedure):
        return text(number)
    _, label = _numbered(calculation.procedure)[number]
    return link(text(number), equation_label(calculation.name, label))


def step_label(procedure: Procedure, section_name: str, name: str) -> str:
    """By position, since two names may differ only in what a label cannot hold."""
    return slug(section_name, "step", str(list(procedure.equations).index(name) + 1))


def limit_link(calculation: Calculation, limit: Step, markdown: str) -> str:
    """To the equation that gave the limit its value, past those that only choose among others."""
    while not (limit.number or limit.part_of):
        chosen = trace.chosen(limit.formula, calculation.values)
        if not isinstance(chosen, Step) or calculation.rule.named.get(chosen.id) is not chosen:
            break
        limit = chosen
    return link(markdown, step_label(calculation.procedure, calculation.name, limit.id))


def reading_label(calculation: Calculation, reading: Reading) -> str:
    """The label by which a link finds one of the procedure's readings."""
    return slug(calculation.name, "reading", str(calculation.procedure.readings.index(reading) + 1))


def _reading_links(calculation: Calculation, steps: Iterable[Step]) -> str:
    """For after an equation's title."""
    used = {each for each in steps if each in calculation.used}
    links = [
        link(prose(each.meaning), reading_label(calculation, each))
        for each in calculation.readings
        if used.intersection(calculation.steps_among(each.equations))
    ]
    return f" (reading{'s' * (len(links) > 1)}: {'; '.join(links)})" if links else ""


def families_of(rule: Rule, names: Iterable[str]) -> Iterator[Family]:
    steps = (rule.named.get(name) or rule.general_steps[name] for name in names)
    return families(rule.procedure, (each for each in steps if each not in rule.unlisted))


def in_groups(rule: Rule, year: YearName | str, blocks_of: BlocksOf) -> Iterator[Block]:
    """Every equation, in the file's order, under the file's headings and prose."""
    groups: list[list[definition.Equation]] = []
    for equation in rule.procedure.equations.values():
        groups += [[]] if equation.heading or equation.prose or not groups else []
        groups[-1].append(equation)
    for group in groups:
        if heading := in_year(group[0].heading, year):
            is_safe = can_be_heading(heading)
            yield Heading(prose(heading)) if is_safe else Paragraph(bold(prose(heading)), True)
        yield from (Paragraph(prose(in_year(words, year)), True) for words in group[0].prose)
        for family in families_of(rule, (each.quantity.id for each in group)):
            yield from blocks_of(family)


def family_statement(
    rule: Rule, name: str, family: Family, year: YearName | str, after_title: str = ""
) -> Together:
    lead = bold(prose(in_year(family.meaning, year))) + after_title
    return Together(list(_stated(rule, name, family, lead)))


def statement_blocks(rule: Rule, section_name: str, step: Step, lead: str) -> Iterator[Block]:
    """The step as the document has it."""
    return _stated(rule, section_name, Family([step], statements(step)), lead)


def _stated(rule: Rule, section_name: str, family: Family, lead: str) -> Iterator[Block]:
    """Links go to the first of those that share a number."""
    procedure, step = rule.procedure, family.members[0]
    first, label = _numbered(procedure).get(step.number, ("", ""))
    target = equation_label(section_name, label) if first == step.id else ""
    anchors = " ".join(_anchor_of(procedure, section_name, each) for each in family.members)
    for position, statement in enumerate(family.general):
        words = [lead] if position == 0 else [] if statement.is_constraint else ["or else"]
        if statement.is_constraint:
            condition = f"if {math(statement.condition)}, " if statement.condition else ""
            words.append(f"{condition}subject to")
        yield Paragraph(": ".join(words), leads_in=True, label="" if position else anchors)
        yield Equation(statement.tex, *((step.number, target) if position == 0 else ()))
    span = procedure.equations[step.id].each_year if step.id in procedure.recursions else None
    if span and step.id in rule.starts:
        start = math(f"{step.symbol} = {Tex().write(rule.starts[step.id])}")
        others = ", and likewise for the others" * (len(family.members) > 1)
        yield Paragraph(
            f"This holds from {rule.first_year(step.id)}. Before that, {start}{others}."
        )


def _anchor_of(procedure: Procedure, section_name: str, step: Step) -> str:
    """One year of a yearly equation has none."""
    return step_label(procedure, section_name, step.id) if step.id in procedure.equations else ""


def equation_blocks(calculation: Calculation, family: Family) -> Iterator[Block]:
    """One for each year is stated once, then worked in each year that it changes anything."""
    rule, first = calculation.rule, family.members[0]
    is_yearly = first.id not in rule.named
    steps = [
        step
        for step in calculation.steps_among(each.id for each in family.members)
        if not is_yearly
        or calculation.applied(step)
        or not _is_given(trace.chosen(step.formula, calculation.values))
    ]
    readings = _reading_links(calculation, steps)
    if family.general and not _is_given(nodes.bare(first.formula)):
        general = family_statement(rule, calculation.name, family, calculation.year_name, readings)
        cases = list(_cases(calculation, family, steps if is_yearly else family.members))
        is_short = all(len(each.rows) <= _MOST_CASES_TOGETHER for each in cases)
        yield from [Together([*general.blocks, *cases])] if is_short else (general, *cases)
    elif is_yearly and len(steps) > _MOST_YEARS_WORKED:
        lead = bold(prose(calculation.meaning(first))) + readings
        yield Together(list(statement_blocks(rule, calculation.name, first, lead)))
        yield from _cases(calculation, family, steps)
    elif is_yearly:
        lead = bold(prose(calculation.meaning(first))) + readings
        stated = list(statement_blocks(calculation.rule, calculation.name, first, lead))
        worked = [WorkedExample(list(_worked(calculation, step, ""))) for step in steps]
        yield from (Together([*stated, *worked[:1]]), *worked[1:])
    else:
        yield from (block for step in family.members for block in step_blocks(calculation, step))


def _cases(calculation: Calculation, family: Family, steps: list[Step]) -> Iterator[Table]:
    def row(step: Step) -> list[str]:
        name = bold(prose(calculation.meaning(step)))
        if step not in calculation.used:
            return [name, f"not worked for {calculation.year_name}", "", ""]
        lines = work(step, calculation.values).lines
        sums = [Notation().write(each.numbers).replace("-", MINUS) for each in lines]
        earlier = [
            f"{s} = {grouped(each.result)}" for s, each in zip(sums[:-1], lines, strict=False)
        ]
        result = with_unit(grouped(lines[-1].result), step.unit.symbol)
        cells = "; ".join([*earlier, sums[-1]]), result, "; ".join(calculation.applied(step))
        return [name, *map(prose, cells)]

    if body := [row(step) for step in steps]:
        width = 4 if any(each[3] for each in body) else 3
        headers = ["Case", f"For {calculation.year_name}", "Result", "Case or bound"][:width]
        first = family.members[0]
        label = slug(
            calculation.name, "cases", str(list(calculation.procedure.equations).index(first.id))
        )
        caption = (
            f"The cases of {f'equation {text(first.number)}' if first.number else 'that formula'}."
        )
        yield Table(label, caption, headers, "llrl"[:width], [each[:width] for each in body])


def _is_given(expr: nodes.Expr) -> bool:
    return isinstance(expr, Input | Parameter)


def step_blocks(calculation: Calculation, step: Step) -> Iterator[Block]:
    """The step as the document has it, then as it was worked."""
    used = step in calculation.used
    title = bold(prose(calculation.meaning(step)))
    remark = (
        _reading_links(calculation, [step])
        if used
        else f" (not worked for {calculation.year_name})"
    )
    lead = title + remark
    has_other_cases = isinstance(getattr(step.formula, "form", None), nodes.Cases)
    if _is_given(nodes.bare(step.formula)) and not (step.number or has_other_cases):
        value = f": {math(step.symbol)} = {prose(calculation.amount(step))}" if used else ""
        yield Paragraph(
            lead + value, label=_anchor_of(calculation.procedure, calculation.name, step)
        )
        return
    blocks = list(statement_blocks(calculation.rule, calculation.name, step, lead))
    if used:
        blocks.append(
            WorkedExample(list(_worked(calculation, step, f"For {calculation.year_name}")))
        )
    yield Together(blocks)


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
