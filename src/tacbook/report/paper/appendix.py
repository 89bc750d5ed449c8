"""The paper's appendix: the equations on this year's path, each with only the case that applied."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from tacbook.base.words import listed
from tacbook.equations import Expr, Input, Parameter, Quantity, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.amounts import with_unit
from tacbook.equations.choices import case_taken
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.rounding import exact
from tacbook.equations.tex import Statement, Tex, statements
from tacbook.equations.worked import work
from tacbook.report import front_matter, tables
from tacbook.report.elements.blocks import (
    Block,
    DisplayedEquation,
    Paragraph,
    Table,
    Together,
    WorkedExample,
)
from tacbook.report.elements.grid import Column, Grid
from tacbook.report.elements.markup import bold, link, lowered, math, prose, symbol
from tacbook.report.formulas.equations import anchor_of, number_label, working_in_text
from tacbook.report.formulas.families import Family, families
from tacbook.report.formulas.worked_rows import worked_rows
from tacbook.report.plain_text.year_rows import step_value
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.name_lookup import HELD
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.series import Observation


def appendix_blocks(calculation: Calculation) -> Iterator[Block]:
    """Each equation that the latest meeting's limits used, stated, worked and explained."""
    steps = [step for step in _steps_of_this_meeting(calculation) if _does_work(calculation, step)]
    if not steps:
        return
    minor = [step for step in steps if _is_minor(calculation, step)]
    major = [step for step in steps if step not in minor]
    opening = front_matter.conventions(calculation.procedure)
    label = tables.label(calculation, "other-steps")
    if minor and major:
        opening += f" The fixed values and lesser steps are in {link('the table', label)}."
    yield Paragraph(opening)
    writer = _EquationWriter(calculation, steps)
    for family in _as_applied(calculation, major):
        yield from writer.blocks(family)
    if minor:
        yield _table_of(calculation, label, "The fixed values and lesser steps.", minor)


def _steps_of_this_meeting(calculation: Calculation) -> list[Step]:
    """The steps behind the limits, less those that an earlier meeting's limits already used."""
    limits, stage = calculation.rule.limits, calculation.rule.setting.stage
    earlier = [limit.step for limit in limits if limit.stage < stage]
    latest = [limit.step for limit in limits if limit.stage == stage]
    done = set(trace.quantities_used(earlier, calculation.values))
    used = trace.quantities_used(latest, calculation.values)
    return [step for step in used if isinstance(step, Step) and step not in done]


def _does_work(calculation: Calculation, step: Step) -> bool:
    """Whether a step does more than pass on another step, an input or a held figure."""
    if HELD in calculation.applied(step):
        return False
    passes_on = isinstance(trace.chosen(step.formula, calculation.values), Step | Input)
    return not passes_on or _rests_on_a_stand_in(calculation, step)


def _is_minor(calculation: Calculation, step: Step) -> bool:
    """Whether a row of a table is enough: for a fixed value, or a step inside another equation."""
    formula = _case_that_applied(step.formula, calculation.values)
    if isinstance(nodes.bare(formula), Parameter | nodes.Number) and not step.number:
        return True
    cites_another = isinstance(formula, nodes.Shown) and isinstance(formula.form, nodes.Citation)
    is_inner = step.detail and step.id in calculation.rule.named
    return not step.number and (is_inner or cites_another)


def _rests_on_a_stand_in(calculation: Calculation, step: Step) -> bool:
    """Whether its working would show a value that was left open as though it had been given."""
    for quantity in _named_in(step.formula):
        if any(quantity is open_range.quantity for open_range in calculation.open_ranges):
            return True
        if (
            isinstance(quantity, Step)
            and quantity in calculation.used
            and calculation.spread(quantity)
        ):
            return True
    return False


def _named_in(formula: Expr) -> list[Quantity]:
    return [part for part in nodes.within(formula) if isinstance(part, Quantity)]


def _case_that_applied(formula: Expr, values: Evaluation) -> Expr:
    """A formula without its outer cases that did not apply, still in the form that is typeset."""
    return _along_cases(formula, values)[0]


def _along_cases(formula: Expr, values: Evaluation) -> tuple[Expr, list[Expr | None]]:
    """That formula, and the condition of each case on the way. It is None for an "otherwise"."""
    conditions: list[Expr | None] = []
    while True:
        match formula:
            case nodes.Labelled() | nodes.Shown(form=nodes.Cases()):
                formula = formula.operand
            case nodes.Cases() if case := case_taken(formula, values):
                conditions.append(case.condition)
                formula = case.value
            case _:
                return formula, conditions


def _as_applied(calculation: Calculation, steps: list[Step]) -> Iterator[Family]:
    """The steps in families that share a formula, in the order of the procedure's file.

    A yearly equation is one family, whose members are its years.
    """
    rule = calculation.rule
    waiting: list[Step] = []
    originals: dict[Step, Step] = {}

    def gathered() -> Iterator[Family]:
        for family in families(rule.procedure, waiting):
            general = family.general or statements(family.members[0])
            yield Family([originals[member] for member in family.members], general, family.meaning)
        waiting.clear()

    for name in rule.procedure.equations:
        used = [step for step in rule.steps_of.get(name, ()) if step in steps]
        if used and name not in rule.named:
            yield from gathered()
            general = rule.general_steps[name]
            yield Family(used, statements(general), general.meaning)
        elif used:
            (step,) = used
            stated = step
            if not _rests_on_a_stand_in(calculation, step):
                stated = replace(step, formula=_case_that_applied(step.formula, calculation.values))
            originals[stated] = step
            waiting.append(stated)
    yield from gathered()


class _EquationWriter:
    """Writes one equation after another, and explains each symbol where it is first used."""

    def __init__(self, calculation: Calculation, shown: Iterable[Step]) -> None:
        self._calculation = calculation
        self._explained: set[object] = set(shown)

    def blocks(self, family: Family) -> Iterator[Block]:
        calculation, first = self._calculation, family.members[0]
        meaning = in_year(family.meaning or first.meaning, calculation.year_name)
        lead = bold(prose(meaning))
        if len(family.members) > 1 or first.id not in calculation.rule.named:
            yield Together([*self._stated(family, lead), *self._symbols(family)])
            label = tables.label(calculation, f"worked-{calculation.steps.index(first)}")
            yield _table_of(calculation, label, f"{prose(meaning)}, worked.", family.members)
        elif _rests_on_a_stand_in(calculation, first):
            result = Paragraph(f"This gives {prose(step_value(calculation, first))}.")
            yield Together([*self._stated(family, lead), result])
            yield from self._symbols(family)
        else:
            worked = work(first, calculation.values)
            conditions = self._conditions(first) or worked.conditions
            if conditions:
                lead += f", since {listed([math(Tex().write(each)) for each in conditions])}"
            rows = [DisplayedEquation(row) for line in worked.lines for row in worked_rows(line)]
            yield Together([*self._stated(family, lead), WorkedExample(rows)])
            yield from self._symbols(family)

    def _conditions(self, step: Step) -> list[Expr]:
        """The conditions under which its case holds, in symbols. Empty if any is an "otherwise"."""
        _, conditions = _along_cases(step.formula, self._calculation.values)
        stated = [condition for condition in conditions if condition is not None]
        return stated if len(stated) == len(conditions) else []

    def _stated(self, family: Family, lead: str) -> Iterator[Block]:
        calculation, first = self._calculation, family.members[0]
        procedure, section = calculation.procedure, calculation.name
        anchors = " ".join(anchor_of(procedure, section, member) for member in family.members)
        yield Paragraph(lead, leads_in=True, label=anchors.strip())
        for position, statement in enumerate(family.general):
            if position == 0:
                label = number_label(calculation, first.number)
                yield DisplayedEquation(_with_condition(statement), first.number, label)
            else:
                joining = r"\text{subject to}\quad " if statement.is_constraint else ""
                yield DisplayedEquation(joining + _with_condition(statement))

    def _symbols(self, family: Family) -> Iterator[Paragraph]:
        """A paragraph on the symbols that no earlier equation has used, if there are any."""
        meanings = []
        for step in family.members:
            shown = [step.formula]
            if not _rests_on_a_stand_in(self._calculation, step):
                shown = [_case_that_applied(step.formula, self._calculation.values)]
                shown += self._conditions(step) if len(family.members) == 1 else []
            for quantity in (quantity for part in shown for quantity in _named_in(part)):
                subject = quantity.series if isinstance(quantity, Observation) else quantity
                if subject not in self._explained and not self._is_one_year(quantity):
                    self._explained.add(subject)
                    meanings.append(self._meaning(quantity))
        if meanings:
            yield Paragraph(f"Symbols: {'; '.join(meanings)}.")

    def _is_one_year(self, quantity: Quantity) -> bool:
        """Whether it is a year of a yearly equation, which is explained as a whole."""
        return isinstance(quantity, Step) and quantity.id not in self._calculation.rule.named

    def _meaning(self, quantity: Quantity) -> str:
        calculation = self._calculation
        if isinstance(quantity, Observation):
            series = quantity.series
            tex = series.symbol.replace("#", calculation.procedure.running_year)
            return f"{math(tex)}, {prose(lowered(in_year(series.meaning, calculation.year_name)))}"
        words = f"{symbol(quantity)}, {prose(lowered(calculation.wording.meaning(quantity)))}"
        if isinstance(quantity, Step):
            is_known = quantity in calculation.used
            return f"{words} ({prose(step_value(calculation, quantity))})" if is_known else words
        if not calculation.is_given(quantity):
            return f"{words} (not given)"
        value = with_unit(exact(calculation.value(quantity)), quantity.unit.symbol)
        return f"{words} ({prose(value)})"


def _with_condition(statement: Statement) -> str:
    if not statement.condition:
        return statement.tex
    return rf"{statement.tex} \quad \text{{if}}\ {statement.condition}"


def _table_of(calculation: Calculation, label: str, caption: str, steps: list[Step]) -> Table:
    """A table in which each of these steps is worked in a row."""
    grid = Grid(
        [
            Column("Step"),
            Column("Symbol", markdown=True),
            Column("Working", optional=True),
            Column("Value", right=True),
        ]
    )
    for step in steps:
        is_fixed = isinstance(
            trace.chosen(step.formula, calculation.values), Parameter | nodes.Number
        )
        has_working = not is_fixed and not _rests_on_a_stand_in(calculation, step)
        working = working_in_text(work(step, calculation.values)) if has_working else ""
        grid.add(
            calculation.wording.meaning(step), symbol(step), working, step_value(calculation, step)
        )
    return Table(label, caption, grid)
