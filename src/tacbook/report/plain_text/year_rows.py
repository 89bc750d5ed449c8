"""A year's limits, steps and decisions, as plain text for the terminal and the report."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from tacbook.analysis.effects import current_limits
from tacbook.base.words import capitalised, lowered
from tacbook.equations import Step
from tacbook.equations.amounts import (
    amount,
    as_reported,
    decimals_for,
    effect,
    effect_decimals,
    figure,
    percent,
    signed,
)
from tacbook.equations.rounding import round_half_up
from tacbook.report.elements.grid import NOT_APPLICABLE, Cell, Column, Grid
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.descent import deciding_labels
from tacbook.rules.calculating.group_figures import displaced
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.definition.year_data import Decision
from tacbook.years.ledger.comparisons import Against, against
from tacbook.years.ledger.ledger import Ledger

_WHICH_VERSION = re.compile(r",? ?\b(initial|provisional|interim|revised|final)\b", re.IGNORECASE)
UNROUNDED = "Changes are worked out from unrounded figures."


def the_procedure(calculation: Calculation) -> str:
    """What a sentence calls the rule that was worked, which may not be the one specified."""
    return "the modified procedure" if calculation.retuned else "the procedure"


def title_as_used(calculation: Calculation) -> str:
    title = calculation.procedure.title
    return f"a modified form of {title}" if calculation.retuned else title


def finer(limit: Step, before: float, after: float) -> float:
    """Whichever of two values of a limit is shown to more decimals."""
    return max(before, after, key=lambda each: effect_decimals(limit, each))


def change(limit: Step, before: float, after: float) -> list[str]:
    """Two cells for the change in a limit: in the unit of the results, and per cent."""
    difference = after - before
    shown = effect(limit, difference, finer(limit, before, after))
    return [signed(shown, difference), relative_change(before, after)]


def subtracts_as_shown(limit: Step, before: float, after: float) -> bool:
    """Whether the change that is shown is the difference between the two figures as shown."""
    decimals = effect_decimals(limit, finer(limit, before, after))
    shown = round_half_up(after, decimals_for(limit, after)) - round_half_up(before, decimals)
    return shown == round_half_up(after - before, decimals)


def relative_change(before: float, after: float) -> str:
    """The change as a signed percentage, or the mark for "not applicable" if it is from zero."""
    difference = after - before
    return signed(percent(difference / abs(before), 1), difference) if before else NOT_APPLICABLE


def limit_grid(calculations: Sequence[Calculation], ledgers: Mapping[str, Ledger]) -> Grid:
    """Each procedure's limits against last year's, as the year file or its ledger has them.

    After a revision the earlier stages' are beside them, and so are any that the working group set.
    Only the figure that stands is in bold: the latest stage's, or else the working group's.
    """
    year = calculations[0].year_name
    earlier = earlier_stages(calculations)
    if not earlier:
        current = str(year)
    elif is_final(calculations):
        current = "Final"
    else:
        current = "Revised"
    if has_departure(calculations):
        names_for_it = {the_procedure(each) for each in calculations}
        current += f", by {names_for_it.pop() if len(names_for_it) == 1 else 'the procedure used'}"
    grid = Grid(
        [
            Column("Limit"),
            *(Column(title, right=True, optional=True) for title in earlier),
            Column(current, right=True),
            Column("Working group", right=True, bold=True, hidden=not has_departure(calculations)),
            Column(str(year - 1), right=True, hidden=not has_last_year(calculations, ledgers)),
            Column("Change", right=True, optional=True),
            Column("Per cent", right=True, optional=True),
        ]
    )
    names = iter(row_names(calculations))
    for calculation in calculations:
        for limit in calculation.standing.limits:
            own, decided, *last_year = _limit_cells(calculation, limit, ledgers[calculation.name])
            announced = [_at_stage(calculation, limit, title) for title in earlier]
            stands = not decided and limit.name not in displaced(calculation)
            grid.add(next(names), *announced, Cell(own, bold=stands), decided, *last_year)
    return grid


def has_departure(calculations: Sequence[Calculation]) -> bool:
    """Whether the working group set any of the limits that now stand."""
    return any(
        calculation.standing.decided(limit) is not None
        for calculation in calculations
        for limit in current_limits(calculation)
    )


def set_against(calculation: Calculation, ledger: Ledger, limit: Limit) -> Against | None:
    """Last year's figure in a limit's row. A row whose figure no longer stands has none."""
    if limit.step in calculation.rule.overtaken or limit.name in displaced(calculation):
        return None
    return against(calculation, ledger, limit)


def standing_figure(calculation: Calculation, limit: Limit) -> float:
    """The working group's figure for a limit if it set one, and otherwise the procedure's."""
    decided = calculation.standing.decided(limit)
    return calculation.reported(limit.step) if decided is None else decided


def rounding_shows(calculation: Calculation, ledger: Ledger, limit: Limit) -> bool:
    """Whether a row's figures, as they are rounded, differ by something other than its change."""
    previous = set_against(calculation, ledger, limit)
    figure_now = standing_figure(calculation, limit)
    return previous is not None and not subtracts_as_shown(limit.step, previous.value, figure_now)


def has_last_year(calculations: Sequence[Calculation], ledgers: Mapping[str, Ledger]) -> bool:
    """Whether any of the limits that now stand has a figure of last year's to set it against."""
    return any(
        set_against(calculation, ledgers[calculation.name], limit) is not None
        for calculation in calculations
        for limit in current_limits(calculation)
    )


def name_for_all(versions: Sequence[str]) -> str:
    """A name that is true of a limit and of each of its revisions, given their own in order."""
    if len(set(versions)) == 1:
        return versions[0]
    shared = [capitalised(_WHICH_VERSION.sub("", name).strip()) for name in versions]
    if len(set(shared)) == 1 and shared[0]:
        return shared[0]
    return f"{versions[0]}, then {lowered(versions[-1])}"


def _row_name(calculation: Calculation, limit: Limit) -> str:
    """The name of a limit's row, which has the figure of each meeting so far."""
    earlier = range(len(calculation.stages) - 1)
    versions = [*(calculation.standing.as_it_stood(limit, stage) for stage in earlier), limit]
    return name_for_all([calculation.wording.limit_name(each) for each in versions if each])


def row_names(calculations: Sequence[Calculation]) -> list[str]:
    """A name for each limit that stands. Among several sections, it says whose if it must."""
    by_section = []
    for calculation in calculations:
        by_section.append([_row_name(calculation, limit) for limit in calculation.standing.limits])
    sections_with = Counter(name for names in by_section for name in set(names))
    rows = []
    for calculation, names in zip(calculations, by_section, strict=True):
        is_unclear = calculation.section.own_title or any(sections_with[name] > 1 for name in names)
        whose = (
            f"{capitalised(calculation.title)}: " if is_unclear and len(calculations) > 1 else ""
        )
        rows += [whose + name for name in names]
    return rows


def earlier_stages(calculations: Sequence[Calculation]) -> list[str]:
    """The titles of the meetings that a later one has followed."""
    return list(dict.fromkeys(stage.title for each in calculations for stage in each.stages[:-1]))


def is_final(calculations: Sequence[Calculation]) -> bool:
    """Whether every revision that was begun has had its last stage."""
    return all(len(each.stages) in (1, len(each.procedure.stages)) for each in calculations)


def _at_stage(calculation: Calculation, limit: Limit, title: str) -> str:
    """A limit as it stood at the earlier meeting with this title; blank if there was none."""
    titles = [stage.title for stage in calculation.stages[:-1]]
    if title not in titles:
        return ""
    stage = titles.index(title)
    then = calculation.standing.as_it_stood(limit, stage)
    return _as_announced(calculation, then, stage) if then else NOT_APPLICABLE


def _as_announced(calculation: Calculation, limit: Limit, stage: int) -> str:
    """A limit as it was announced, or whatever had taken its place by that stage."""
    stated = next(each for each in calculation.procedure.limits if each.name == limit.name)
    replacements = [name for at, name in stated.replaced.items() if at <= stage]
    if not replacements:
        return as_reported(limit.step, calculation.standing.announced(limit.step))
    step = calculation.rule.named.get(replacements[-1])
    return (
        calculation.wording.amount(step) if step and calculation.has_value(step) else NOT_APPLICABLE
    )


def _limit_cells(calculation: Calculation, limit: Limit, ledger: Ledger) -> list[str]:
    """The procedure's figure, the working group's, last year's, and two cells for the change.

    The change is to the figure that stands: the working group's, where there is one.
    """
    if limit.step in calculation.rule.overtaken:
        final = calculation.rule.overtaken[limit.step]
        shown = (
            calculation.wording.amount(final)
            if final and final in calculation.used
            else NOT_APPLICABLE
        )
        return [shown, "", NOT_APPLICABLE, NOT_APPLICABLE, NOT_APPLICABLE]
    decided = calculation.standing.decided(limit)
    previous = set_against(calculation, ledger, limit)
    if previous is None:
        is_wanted = limit.previous is not None and limit.name not in displaced(calculation)
        before = "not given" if is_wanted else NOT_APPLICABLE
        changes = [NOT_APPLICABLE, NOT_APPLICABLE]
    else:
        standing = standing_figure(calculation, limit)
        before = effect(limit.step, previous.value, finer(limit.step, previous.value, standing))
        changes = change(limit.step, previous.value, standing)
    group = "" if decided is None else as_reported(limit.step, decided)
    return [calculation.wording.amount(limit.step), group, before, *changes]


def departures(calculation: Calculation) -> Grid:
    """The limits that the working group set, beside the procedure's."""
    grid = Grid(
        [
            Column("Limit"),
            Column("Modified procedure" if calculation.retuned else "Procedure", right=True),
            Column("Working group", right=True, bold=True),
            Column("Difference", right=True),
            Column("Per cent", right=True),
        ]
    )
    for limit in calculation.rule.limits:
        decided = calculation.section.decided_limits.get(limit.name)
        if decided is not None:
            grid.add(
                calculation.wording.meaning(limit.step),
                calculation.wording.amount(limit.step),
                as_reported(limit.step, decided),
                *change(limit.step, calculation.reported(limit.step), decided),
            )
    return grid


def finding(decision: Decision) -> str:
    exist = "exist" if decision.exceptional_circumstances else "do not exist"
    return f"Exceptional Circumstances {exist}"


def findings(calculation: Calculation) -> Iterator[str]:
    """A sentence for each decision, saying when it was made in a year with several meetings."""
    for at, decision in calculation.section.by_stage.items():
        if decision.exceptional_circumstances is None:
            yield f"{what_it_did(calculation, at, decision)}."
        else:
            departed = (
                f", and departed from {the_procedure(calculation)}" if decision.limits else ""
            )
            yield f"{who_found(calculation, at, decision)}{departed}."


def what_it_did(calculation: Calculation, stage: int, decision: Decision, rule: str = "") -> str:
    """A sentence on whether one meeting followed the ``rule``, without its full stop."""
    verb = "departed from" if decision.limits else "did not depart from"
    return f"{group_at(calculation, stage)} {verb} {rule or the_procedure(calculation)}"


def who_found(calculation: Calculation, stage: int, decision: Decision) -> str:
    """A sentence on one meeting's finding, without its full stop."""
    return f"{group_at(calculation, stage)} found that {finding(decision)}"


def group_at(calculation: Calculation, stage: int) -> str:
    """The working group as a sentence's subject, with the meeting if the year has had several."""
    stages = calculation.stages
    if len(stages) > 1:
        return f"{capitalised(stages[stage].when)} the working group"
    return "The working group"


def step_value(calculation: Calculation, step: Step) -> str:
    if spread := calculation.spread(step):
        return f"{figure(step, spread[0])} to {amount(step, spread[1])}"
    return calculation.wording.amount(step)


def step(calculation: Calculation, step: Step) -> list[str]:
    """A step's row: its name, equation number, value, and the case or bound that applied."""
    return [
        calculation.wording.meaning(step),
        calculation.equation_number(step),
        step_value(calculation, step),
        "; ".join(deciding_labels(calculation, step)),
    ]
