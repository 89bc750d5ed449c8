"""A procedure's equations, each worked with the year's numbers where it applied."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import TypeAlias

from tacbook.base.words import listed, lowered
from tacbook.equations import Input, Parameter, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.amounts import with_unit
from tacbook.equations.notation import Notation
from tacbook.equations.rounding import MINUS, grouped
from tacbook.equations.tex import Tex, statements
from tacbook.equations.worked import Worked, work
from tacbook.report.elements.blocks import (
    Block,
    DisplayedEquation,
    Heading,
    Paragraph,
    Table,
    Together,
    WorkedExample,
)
from tacbook.report.elements.grid import Column, Grid
from tacbook.report.elements.markup import bold, can_be_heading, link, math, prose, slug, text
from tacbook.report.formulas.families import Family, families
from tacbook.report.formulas.worked_rows import worked_rows
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.descent import deciding_labels, rests_on_a_stand_in, steps_down_from
from tacbook.rules.calculating.rule import Rule
from tacbook.rules.definition import procedure as definition
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.definition.procedure import Procedure, Reading

BlocksOf: TypeAlias = Callable[[Family], Iterable[Block]]
_MOST_CASES_TOGETHER = 12
# A yearly equation with more years than this is worked in a table.
_MOST_YEARS_WORKED = 3
# It follows the title of an equation that is not worked.
_MARK = "\u00a0‡"


@lru_cache(maxsize=64)
def _numbered(procedure: Procedure) -> dict[str, tuple[str, str]]:
    """For each equation number: the first equation that has it, and a label that is its alone."""
    numbered: dict[str, tuple[str, str]] = {}
    taken = set()
    for position, (name, equation) in enumerate(procedure.equations.items()):
        if equation.number and equation.number not in numbered:
            label = slug(equation.number).strip("-")
            unique = f"{label}-at-{position}" if label in taken else label
            numbered[equation.number] = (name, unique)
            taken.add(label)
    return numbered


def equation_label(section_name: str, number: str) -> str:
    """The label by which a link finds one of a section's equations."""
    return slug(section_name, "equation", number)


def equation_link(calculation: Calculation, number: str) -> str:
    """An equation's number as a link to it, or as plain text if no equation has that number."""
    if number not in _numbered(calculation.procedure):
        return text(number)
    _, label = _numbered(calculation.procedure)[number]
    return link(text(number), equation_label(calculation.name, label))


def number_label(calculation: Calculation, number: str) -> str:
    """The label to which a link to this equation number leads. Empty if there is no number."""
    if number not in _numbered(calculation.procedure):
        return ""
    return equation_label(calculation.name, _numbered(calculation.procedure)[number][1])


def step_label(procedure: Procedure, section_name: str, name: str) -> str:
    """The label by which a link finds a step.

    It goes by position, since two names may differ only in what a label cannot hold.
    """
    return slug(section_name, "step", str(list(procedure.equations).index(name) + 1))


def limit_label(calculation: Calculation, limit: Step) -> str:
    """The label of the equation that last changed a limit, past those that only pass it on."""
    rule = calculation.rule
    stated = [
        step
        for step in steps_down_from(calculation, limit)
        if rule.named.get(step.id) is step and step not in rule.unlisted
    ]
    deciding = stated[-1] if stated else limit
    return step_label(calculation.procedure, calculation.name, deciding.id)


def reading_label(calculation: Calculation, reading: Reading) -> str:
    """The label by which a link finds one of the procedure's readings."""
    return slug(calculation.name, "reading", str(calculation.procedure.readings.index(reading) + 1))


def _reading_links(calculation: Calculation, steps: Iterable[Step]) -> str:
    """Links to the readings on which these steps rest, in brackets to follow a title."""
    used = {step for step in steps if step in calculation.used}
    links = [
        link(prose(reading.meaning), reading_label(calculation, reading))
        for reading in calculation.readings
        if used.intersection(calculation.steps_among(reading.equations))
    ]
    if not links:
        return ""
    noun = "readings" if len(links) > 1 else "reading"
    return f" ({noun}: {'; '.join(links)})"


def families_of(rule: Rule, names: Iterable[str]) -> Iterator[Family]:
    """The listed equations among these, with those that can be stated once put together."""
    steps = (rule.named.get(name) or rule.general_steps[name] for name in names)
    return families(rule.procedure, (each for each in steps if each not in rule.unlisted))


def _groups(rule: Rule) -> list[list[definition.Equation]]:
    """The equations in the file's order, with a new group at each heading or piece of prose."""
    groups: list[list[definition.Equation]] = []
    for equation in rule.procedure.equations.values():
        if equation.heading or equation.prose or not groups:
            groups.append([])
        groups[-1].append(equation)
    return groups


def in_groups(rule: Rule, year: YearName | str, blocks_of: BlocksOf) -> Iterator[Block]:
    """Every equation, in the file's order, under the file's headings and prose."""
    for group in _groups(rule):
        heading = in_year(group[0].heading, year)
        if heading and can_be_heading(heading):
            yield Heading(prose(heading))
        elif heading:
            yield Paragraph(bold(prose(heading)), leads_in=True)
        for words in group[0].prose:
            yield Paragraph(prose(in_year(words, year)), leads_in=True)
        for family in families_of(rule, [equation.quantity.id for equation in group]):
            yield from blocks_of(family)


def family_statement(
    rule: Rule, name: str, family: Family, year: YearName | str, after_title: str = ""
) -> Together:
    """The one formula that stands for every member of a family, under its title."""
    lead = bold(prose(in_year(family.meaning, year))) + after_title
    return Together(list(_stated(rule, name, family, lead)))


def statement_blocks(rule: Rule, section_name: str, step: Step, lead: str) -> Iterator[Block]:
    """The step as the document has it."""
    return _stated(rule, section_name, Family([step], statements(step)), lead)


def _stated(rule: Rule, section_name: str, family: Family, lead: str) -> Iterator[Block]:
    """A family's formula and its constraints, after the words of ``lead``."""
    procedure, step = rule.procedure, family.members[0]
    # Links go to the first of the equations that share a number.
    first, label = _numbered(procedure).get(step.number, ("", ""))
    target = equation_label(section_name, label) if first == step.id else ""
    anchors = " ".join(anchor_of(procedure, section_name, member) for member in family.members)
    for position, statement in enumerate(family.general):
        subject_to = "subject to"
        if statement.condition:
            subject_to = f"if {math(statement.condition)}, subject to"
        if position == 0:
            words = f"{lead}: {subject_to}" if statement.is_constraint else lead
            yield Paragraph(words, leads_in=True, label=anchors)
            yield DisplayedEquation(statement.tex, step.number, target)
        else:
            yield Paragraph(subject_to if statement.is_constraint else "or else", leads_in=True)
            yield DisplayedEquation(statement.tex)
    yield from recursion_start(rule, step, has_others=len(family.members) > 1)


def recursion_start(rule: Rule, step: Step, has_others: bool = False) -> Iterator[Paragraph]:
    """A sentence on how a yearly equation starts, if it is a recursion."""
    procedure = rule.procedure
    is_recursive = step.id in procedure.recursions and procedure.equations[step.id].each_year
    if is_recursive and step.id in rule.starts:
        start = math(f"{step.symbol} = {Tex().write(rule.starts[step.id])}")
        others = ", and likewise for the others" if has_others else ""
        yield Paragraph(
            f"This holds from {rule.first_year(step.id)}. Before that, {start}{others}."
        )


def anchor_of(procedure: Procedure, section_name: str, step: Step) -> str:
    """The label that is put at a step's formula. One year of a yearly equation has none."""
    return step_label(procedure, section_name, step.id) if step.id in procedure.equations else ""


def _changes_anything(calculation: Calculation, step: Step) -> bool:
    """Whether one year of a yearly equation does more than pass on a value that was given."""
    if calculation.applied(step):
        return True
    return not _is_given(trace.chosen(step.formula, calculation.values))


def equation_blocks(calculation: Calculation, family: Family) -> Iterator[Block]:
    """A family of equations, stated and then worked with the year's numbers.

    A yearly equation is stated once, then worked in each year in which it changes anything.
    """
    rule, first = calculation.rule, family.members[0]
    is_yearly = first.id not in rule.named
    steps = list(calculation.steps_among(member.id for member in family.members))
    if is_yearly:
        steps = [step for step in steps if _changes_anything(calculation, step)]
    readings = _reading_links(calculation, steps)
    if not _is_worked(calculation, family):
        readings = _MARK
    if _is_stated_once(family):
        general = family_statement(rule, calculation.name, family, calculation.year_name, readings)
        table = list(_case_table(calculation, family, steps))
        if len(steps) <= _MOST_CASES_TOGETHER:
            yield Together([*general.blocks, *table])
        else:
            yield general
            yield from table
    elif is_yearly:
        lead = bold(prose(calculation.wording.meaning(first))) + readings
        stated = list(statement_blocks(rule, calculation.name, first, lead))
        if len(steps) > _MOST_YEARS_WORKED:
            yield Together(stated)
            yield from _case_table(calculation, family, steps)
        else:
            worked = [WorkedExample(list(_worked(calculation, step, ""))) for step in steps]
            yield Together([*stated, *worked[:1]])
            yield from worked[1:]
    else:
        for step in family.members:
            yield from step_blocks(calculation, step)


def _is_worked(calculation: Calculation, family: Family) -> bool:
    """Whether this year's path has any of a family's steps."""
    return bool(calculation.steps_among(member.id for member in family.members))


def is_marked(calculation: Calculation, family: Family) -> bool:
    """Whether ``equation_blocks`` marks any of a family's titles as not worked."""
    if _is_stated_once(family) or family.members[0].id not in calculation.rule.named:
        return not _is_worked(calculation, family)
    return any(step not in calculation.used for step in family.members)


def _is_stated_once(family: Family) -> bool:
    return bool(family.general) and not _is_given(nodes.bare(family.members[0].formula))


def key_to_mark(calculation: Calculation) -> Paragraph:
    """The sentence that explains the mark on an equation that this year does not use."""
    words = f"From here on, an equation marked{_MARK} is not worked for"
    return Paragraph(f"{words} {calculation.year_name}.", leads_in=True)


def _case_table(calculation: Calculation, family: Family, steps: list[Step]) -> Iterator[Table]:
    """A table in which each of these steps is worked in a row; none if there are no steps."""
    if not steps:
        return
    grid = Grid(
        [
            Column("Case", bold=True),
            Column(f"For {calculation.year_name}", markdown=True),
            Column("Result", right=True),
            Column("Case or bound", optional=True),
        ]
    )
    for step in steps:
        working, value, applied = worked_cells(calculation, step)
        grid.add(calculation.wording.meaning(step), prose(working), value, applied)
    first = family.members[0]
    position = list(calculation.procedure.equations).index(first.id)
    formula = f"equation {text(first.number)}" if first.number else "that formula"
    caption = f"The cases of {formula}"
    if first.id in calculation.rule.named and len(steps) < len(family.members):
        caption += f" that are worked for {calculation.year_name}"
    caption += f"{_stand_ins(calculation, steps)}."
    yield Table(slug(calculation.name, "cases", str(position)), caption, grid)


def _stand_ins(calculation: Calculation, steps: Iterable[Step]) -> str:
    """A clause on any value left open that shows in the working of these steps, or else ""."""
    shown: set[nodes.Expr] = set()
    for step in steps:
        for part in nodes.within(step.formula):
            if isinstance(part, Step) and part in calculation.used:
                shown.update(span.quantity for span in calculation.ranges_that_move(part))
            shown.add(part)
    names = [
        f"the {prose(lowered(calculation.wording.meaning(span.quantity)))}"
        for span in calculation.open_ranges
        if span.quantity in shown
    ]
    if not names:
        return ""
    return f", with the top of its range standing in for {listed(names, 'and for')} (not given)"


def worked_cells(calculation: Calculation, step: Step) -> tuple[str, str, str]:
    """A step's working, its result and its case or bound, as plain text for a row of a table."""
    worked = work(step, calculation.values)
    result = with_unit(grouped(worked.lines[-1].printed), step.unit.symbol)
    return _working_in_text(worked), result, "; ".join(deciding_labels(calculation, step))


def _working_in_text(worked: Worked) -> str:
    """A step's working as plain text, up to its result."""
    *earlier, last = worked.lines
    sums = [f"{_in_text(line.numbers)} = {grouped(line.printed)}" for line in earlier]
    return "; ".join([*sums, _in_text(last.numbers)])


def _in_text(numbers: nodes.Expr) -> str:
    return Notation().write(numbers).replace("-", MINUS)


def _is_given(expr: nodes.Expr) -> bool:
    return isinstance(expr, Input | Parameter)


def step_blocks(calculation: Calculation, step: Step) -> Iterator[Block]:
    """The step as the document has it, then as it was worked."""
    used = step in calculation.used
    lead = bold(prose(calculation.wording.meaning(step)))
    if used:
        lead += _reading_links(calculation, [step])
    else:
        lead += _MARK
    has_other_cases = isinstance(getattr(step.formula, "form", None), nodes.Cases)
    if _is_given(nodes.bare(step.formula)) and not (step.number or has_other_cases):
        value = f": {math(step.symbol)} = {prose(calculation.wording.amount(step))}" if used else ""
        if used and rests_on_a_stand_in(calculation, step):
            value = ": not given"
        yield Paragraph(
            lead + value, label=anchor_of(calculation.procedure, calculation.name, step)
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
    applied = "; ".join(deciding_labels(calculation, step))
    opening = opening or prose(calculation.wording.meaning(step))
    yield Paragraph(f"{opening}{_stand_ins(calculation, [step])}{since}:", leads_in=True)
    for line in worked.lines:
        yield from map(DisplayedEquation, worked_rows(line))
    if applied:
        yield Paragraph(f"Case or bound: {prose(applied)}.")
