"""The paper's appendix: the equations on this year's path, each with only the case that applied."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from tacbook.base.words import listed, lowered
from tacbook.equations import Expr, Input, Parameter, Quantity, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import BASELINE_COUNT, RECENT_COUNT, Aggregate, Over
from tacbook.equations.amounts import in_own_unit, with_unit
from tacbook.equations.choices import case_taken
from tacbook.equations.rounding import grouped, round_half_up, trimmed
from tacbook.equations.tex import Statement, Tex, statements
from tacbook.equations.worked import grounds_for, work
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
from tacbook.report.elements.markup import bold, link, math, prose, symbol
from tacbook.report.formulas.equations import (
    anchor_of,
    number_label,
    recursion_start,
    worked_cells,
)
from tacbook.report.formulas.families import Family, families, shared_tex
from tacbook.report.formulas.large_families import (
    Subject,
    gathered,
    meaning_of,
    member_of,
    subject_of,
)
from tacbook.report.formulas.worked_rows import worked_rows
from tacbook.report.plain_text.year_rows import step_value
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.descent import rests_on_a_stand_in
from tacbook.rules.calculating.name_lookup import HELD
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.series import Observation, Series
from tacbook.rules.definition.value_keys import ValueKey


def appendix_blocks(calculation: Calculation) -> Iterator[Block]:
    """Each equation that the latest meeting's limits used, stated, worked and explained."""
    steps = [step for step in _steps_of_this_meeting(calculation) if _does_work(calculation, step)]
    if not steps:
        return
    minor = [step for step in steps if _is_minor(calculation, step)]
    major = set(steps).difference(minor)
    opening = front_matter.conventions(calculation.procedure, _functions_in(calculation, steps))
    label = tables.label(calculation, "other-steps")
    if minor and major:
        opening += f" The fixed values and lesser steps are in {link('the table', label)}."
    yield Paragraph(opening, leads_in=True)
    writer = _EquationWriter(calculation, steps)
    position = {step: at for at, step in enumerate(steps)}

    def last_needed(family: Family) -> int:
        return max(position[step] for step in family.members)

    for family in sorted(_as_applied(calculation, major), key=last_needed):
        yield from writer.blocks(family)
    if minor:
        yield _table_of(calculation, label, "The fixed values and lesser steps.", minor)


def _functions_in(calculation: Calculation, steps: list[Step]) -> set[str]:
    names = set()
    for part in trace.consulted(steps, calculation.values):
        if isinstance(part, nodes.Function):
            names.add(part.name)
        elif isinstance(part, Aggregate):
            names.add(part.statistic)
    return names


def _steps_of_this_meeting(calculation: Calculation) -> list[Step]:
    """The steps behind the limits, less those that an earlier meeting's limits already used."""
    limits, stage = calculation.rule.listed_limits, calculation.rule.setting.stage
    earlier = [limit.step for limit in limits if limit.stage < stage]
    latest = [limit.step for limit in limits if limit.stage == stage]
    done = set(trace.quantities_used(earlier, calculation.values))
    used = trace.quantities_used(latest, calculation.values)
    return [step for step in used if isinstance(step, Step) and step not in done]


def _does_work(calculation: Calculation, step: Step) -> bool:
    """Whether a step is worth showing. One that only hands on another needs to have a number."""
    if HELD in calculation.applied(step):
        return False
    chosen = trace.chosen(step.formula, calculation.values)
    if step.id not in calculation.rule.named:  # one year of a yearly equation
        return not isinstance(chosen, Input)
    if isinstance(chosen, Input):  # it is news only if a case chose it
        return chosen is not nodes.bare(step.formula)
    return not isinstance(chosen, Step) or bool(step.number)


def _is_minor(calculation: Calculation, step: Step) -> bool:
    """Whether a row of a table is enough: for a fixed value, or a step inside another equation."""
    formula = _applied(calculation, step).formula
    if isinstance(nodes.bare(formula), Parameter | nodes.Number) and not step.number:
        return True
    cites_another = isinstance(formula, nodes.Shown) and isinstance(formula.form, nodes.Citation)
    is_inner = step.detail and step.id in calculation.rule.named
    return not step.number and (is_inner or cites_another)


def _named_in(formula: Expr) -> list[Quantity]:
    return [part for part in nodes.within(formula) if isinstance(part, Quantity)]


class _Applied(NamedTuple):
    """A step's formula without the cases that did not apply, still in the form that is typeset.

    ``conditions`` has the comparisons that show why the other cases did not apply.
    """

    formula: Expr
    conditions: list[Expr]


def _applied(calculation: Calculation, step: Step) -> _Applied:
    """A family keeps the cases inside its formula, since its members may take different ones."""
    if rests_on_a_stand_in(calculation, step.formula):  # which may have decided the case
        return _Applied(step.formula, [])
    goes_inside = ("equations", step.id) not in calculation.procedure.members
    conditions: list[Expr] = []

    def pruned(formula: Expr) -> Expr:
        match formula:
            case nodes.Labelled() | nodes.Shown(form=nodes.Cases()):
                return pruned(formula.operand)
            case nodes.Cases() if case := case_taken(formula, calculation.values):
                conditions.extend(grounds_for(case, formula, calculation.values))
                return pruned(case.value)
            case nodes.Binary() | nodes.Sum() | nodes.Bounded() | nodes.Function() if goes_inside:
                return nodes.rebuilt(formula, pruned)
        return formula

    return _Applied(pruned(step.formula), conditions)


def _as_applied(calculation: Calculation, steps: set[Step]) -> Iterator[Family]:
    """The steps in families that share a formula. A yearly equation's years are all members."""
    rule = calculation.rule
    worked: dict[Step, list[Step]] = {}  # by the step whose formula is stated for them
    for name in rule.procedure.equations:
        used = [step for step in rule.steps_of.get(name, ()) if step in steps]
        if not used:
            continue
        if name in rule.named:
            stated = replace(used[0], formula=_applied(calculation, used[0]).formula)
        else:
            stated = rule.general_steps[name]
        worked[stated] = used
    for family in families(rule.procedure, worked):
        first = family.members[0]
        members = [step for stated in family.members for step in worked[stated]]
        yield Family(members, family.general or statements(first), family.meaning or first.meaning)


class _EquationWriter:
    """Writes one equation after another, and explains each symbol where it is first used."""

    def __init__(self, calculation: Calculation, shown: Iterable[Step]) -> None:
        self._calculation = calculation
        self._explained: set[object] = set(shown)

    def blocks(self, family: Family) -> Iterator[Block]:
        calculation, first = self._calculation, family.members[0]
        meaning = in_year(family.meaning, calculation.year_name)
        lead = bold(prose(meaning))
        if len(family.members) > 1 or first.id not in calculation.rule.named:
            if grounds := self._shared_grounds(family):
                lead += f", since {listed(grounds)}"
            yield Together(
                [*self._stated(family, lead), *self._start(family), *self._symbols(family)]
            )
            label = tables.label(calculation, f"worked-{calculation.steps.index(first)}")
            yield _table_of(calculation, label, f"{prose(meaning)}, worked.", family.members)
        elif rests_on_a_stand_in(calculation, first.formula):
            result = Paragraph(f"This gives {prose(step_value(calculation, first))}.")
            yield Together([*self._stated(family, lead), result, *self._symbols(family)])
        else:
            worked = work(first, calculation.values)
            conditions = _applied(calculation, first).conditions
            if conditions:
                lead += f", since {listed([math(Tex().write(each)) for each in conditions])}"
            rows = [DisplayedEquation(row) for line in worked.lines for row in worked_rows(line)]
            is_a_number = isinstance(trace.chosen(first.formula, calculation.values), nodes.Number)
            example = [] if is_a_number else [WorkedExample(rows)]
            stated, symbols = list(self._stated(family, lead)), list(self._symbols(family))
            whole = Together([*stated, *example, *symbols])
            if whole.is_short:
                yield whole
            else:  # a long working may run overleaf, so the symbols come before it
                yield Together([*stated, *symbols])
                yield from example

    def _shared_grounds(self, family: Family) -> list[str]:
        """Why a family's members took their case, as Markdown. None unless it is alike for all."""
        calculation, members = self._calculation, family.members
        if members[0].id not in calculation.rule.named:  # a yearly equation states every case
            return []
        conditions = [_applied(calculation, step).conditions for step in members]
        if len(set(map(len, conditions))) > 1:
            return []
        shared = []
        for alike in zip(*conditions, strict=True):
            texts = {step: Tex().write(each) for step, each in zip(members, alike, strict=True)}
            shared.append(shared_tex(calculation.procedure, texts))
        return [math(tex) for tex in shared] if all(shared) else []

    def _start(self, family: Family) -> Iterator[Paragraph]:
        """How a recursion starts, if it is one."""
        rule, name = self._calculation.rule, ValueKey.of_step(family.members[0].id).name
        if name in rule.general_steps:
            yield from recursion_start(rule, rule.general_steps[name])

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
                joining = (
                    r"\text{subject to}\quad "
                    if statement.is_constraint and not family.general[0].is_constraint
                    else ""
                )
                yield DisplayedEquation(joining + _with_condition(statement))

    def _symbols(self, family: Family) -> Iterator[Paragraph]:
        """A paragraph on the symbols that no earlier equation has used, if there are any."""
        procedure = self._calculation.procedure
        new: list[Subject] = []
        has_grounds = len(family.members) == 1 or bool(self._shared_grounds(family))
        for step in family.members:
            applied = _applied(self._calculation, step)
            shown = [applied.formula]
            if has_grounds:
                shown += applied.conditions
            for quantity in (quantity for part in shown for quantity in _named_in(part)):
                subject = subject_of(quantity)
                if subject not in self._explained and self._has_its_own_symbol(quantity):
                    self._explained.add(subject)
                    new.append(subject)
        meanings = [self._meaning(group) for group in gathered(procedure, new)]
        meanings += self._yearly_steps(family)
        meanings += self._counts(family)
        if meanings:
            yield Paragraph(f"Symbols: {'; '.join(meanings)}.")

    def _yearly_steps(self, family: Family) -> Iterator[str]:
        """The meanings of the yearly equations that a family names, and that are not shown."""
        rule = self._calculation.rule
        named = {quantity for step in family.members for quantity in _named_in(step.formula)}
        for name, general in rule.general_steps.items():
            years = rule.steps_of[name]
            if not named.isdisjoint(years) and self._explained.isdisjoint(years):
                self._explained.update(years)
                meaning = in_year(general.meaning, self._calculation.year_name)
                yield f"{symbol(general)}, {prose(lowered(meaning))}"

    def _counts(self, family: Family) -> Iterator[str]:
        """The meaning of any letter that stands for the number of years in a mean."""
        letters = []
        for part in nodes.within(_applied(self._calculation, family.members[0]).formula):
            match part:
                case nodes.Shown(form=Over(statistic="mean", count=count)):
                    if count in (RECENT_COUNT, BASELINE_COUNT) and count not in self._explained:
                        self._explained.add(count)
                        letters.append(math(count))
        if letters:
            yield f"{listed(letters)}, the number of years with a value in the sum that follows"

    def _has_its_own_symbol(self, quantity: Quantity) -> bool:
        """A name in a table has none, and a yearly equation is explained as a whole."""
        if isinstance(quantity, Observation):
            return not quantity.series.codes
        return not isinstance(quantity, Step) or quantity.id in self._calculation.rule.named

    def _meaning(self, group: list[Subject]) -> str:
        """A symbol with its meaning and any value, or a large family's first and last symbols."""
        calculation, first = self._calculation, group[0]
        meaning = in_year(meaning_of(calculation.procedure, group), calculation.year_name)
        words = prose(lowered(meaning))
        if len(group) > 1:
            return f"{self._symbol(first)} to {self._symbol(group[-1])}, {words}"
        value = "" if isinstance(first, Series) else prose(self._value(first))
        if value and words.endswith(")") and member_of(calculation.procedure, first):
            words = f"{words.removesuffix(')')}: {value})"  # it joins the member's name
        elif value:
            words += f" ({value})"
        return f"{self._symbol(first)}, {words}"

    def _symbol(self, subject: Subject) -> str:
        if isinstance(subject, Series):
            return math(subject.symbol.replace("#", self._calculation.procedure.running_year))
        return symbol(subject)

    def _value(self, quantity: Quantity) -> str:
        """A quantity's value in the unit of the equations. Empty if a step has no one value."""
        calculation = self._calculation
        if isinstance(quantity, Step):
            if quantity not in calculation.used or calculation.spread(quantity):
                return ""
            figure = trimmed(round_half_up(calculation.value(quantity), quantity.decimals))
            return with_unit(grouped(figure), quantity.unit.symbol)
        if not calculation.is_given(quantity):
            return "not given"
        return in_own_unit(quantity, calculation.value(quantity))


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
            Column("Case or bound", optional=True),
        ]
    )
    for step in steps:
        is_fixed = isinstance(
            trace.chosen(step.formula, calculation.values), Parameter | nodes.Number
        )
        working, value, applied = "", step_value(calculation, step), ""
        if not is_fixed and not rests_on_a_stand_in(calculation, step.formula):
            working, value, applied = worked_cells(calculation, step)
        grid.add(calculation.wording.meaning(step), symbol(step), working, value, applied)
    return Table(label, caption, grid)
