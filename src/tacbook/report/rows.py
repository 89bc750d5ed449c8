"""Rows of plain text that the terminal and the report both show."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import TYPE_CHECKING, NamedTuple

from tacbook.equations import Step
from tacbook.equations.amounts import (
    amount,
    as_reported,
    effect,
    effect_decimals,
    figure,
    percent,
    signed,
)
from tacbook.rules.calculation import Calculation
from tacbook.rules.rule import Limit
from tacbook.rules.section import Decision, Section

if TYPE_CHECKING:
    from tacbook.years.edition import Edition  # loads pydantic

NOT_APPLICABLE = "–"


class Rows(NamedTuple):
    """``align`` has l or r for each column."""

    headers: list[str]
    align: str
    body: list[list[str]]


def finer(limit: Step, before: float, after: float) -> float:
    """The one that is shown to more decimals."""
    return max(before, after, key=lambda each: effect_decimals(limit, each))


def change(limit: Step, before: float, after: float) -> list[str]:
    """In the unit of the results, and per cent."""
    difference = after - before
    shown = effect(limit, difference, finer(limit, before, after))
    return [signed(shown, difference), relative_change(before, after)]


def relative_change(before: float, after: float) -> str:
    difference = after - before
    return signed(percent(difference / abs(before), 1), difference) if before else NOT_APPLICABLE


def limits(calculations: Sequence[Calculation], edition: "Edition | None" = None) -> Rows:
    """Each procedure's limits against last year's, as the year file or the ``edition`` has them.

    After a June revision January's are beside them, and so are any that the working group set.
    """
    year = calculations[0].year
    revised = any(each.section.has_june for each in calculations)
    departed = any(each.section.decided_limits for each in calculations)
    shown = [True, revised, True, departed, True, True, True]
    current = "Final" if revised else str(year)
    headers = ["Limit", "January", current, "Working group", str(year - 1), "Change", "Per cent"]
    body = [_limit(each, limit, edition) for each in calculations for limit in each.standing_limits]
    headers, *body = (list(compress(row, shown)) for row in (headers, *body))
    return Rows(headers, "l" + "r" * (len(headers) - 1), body)


def _limit(calculation: Calculation, limit: Limit, edition: "Edition | None") -> list[str]:
    """The change is to the figure that stands: the working group's, where there is one."""
    name, january = calculation.limit_name(limit), ""
    if limit.is_june and limit.revises is None:
        january = NOT_APPLICABLE
    elif calculation.section.has_june:
        january = as_reported(limit.step, calculation.announced(limit.revises or limit.step))
    if limit.step in calculation.rule.overtaken:
        final = calculation.rule.overtaken[limit.step]
        shown = calculation.amount(final) if final and final in calculation.used else NOT_APPLICABLE
        return [name, january, shown, "", *[NOT_APPLICABLE] * 3]
    decided = calculation.section.decided_limits.get(limit.name)
    previous = edition.previous(calculation, limit) if edition else calculation.previous(limit)
    if previous is None:
        against = ["not given" if limit.previous is not None else NOT_APPLICABLE]
        against += [NOT_APPLICABLE] * 2
    else:
        standing = calculation.reported(limit.step) if decided is None else decided
        before = effect(limit.step, previous, finer(limit.step, previous, standing))
        against = [before, *change(limit.step, previous, standing)]
    group = "" if decided is None else as_reported(limit.step, decided)
    return [name, january, calculation.amount(limit.step), group, *against]


def departures(calculations: Sequence[Calculation]) -> Rows:
    """The limits that the working group set, beside the procedure's."""
    body = [
        [
            each.meaning(limit.step),
            each.amount(limit.step),
            as_reported(limit.step, decided),
            *change(limit.step, each.reported(limit.step), decided),
        ]
        for each in calculations
        for limit in each.rule.limits
        if (decided := each.section.decided_limits.get(limit.name)) is not None
    ]
    return Rows(["Limit", "Procedure", "Working group", "Difference", "Per cent"], "lrrrr", body)


def finding(decision: Decision) -> str:
    exist = "exist" if decision.exceptional_circumstances else "do not exist"
    return f"Exceptional Circumstances {exist}"


def findings(section: Section) -> Iterator[str]:
    """A sentence for each decision, naming its month in a year that has two meetings."""
    for month, decision in (("January", section.decision), ("June", section.june_decision)):
        if decision is not None:
            who = f"In {month} the" if section.has_june else "The"
            departed = ", and departed from the procedure" if decision.limits else ""
            yield f"{who} working group found that {finding(decision)}{departed}."


def step_value(calculation: Calculation, step: Step) -> str:
    if spread := calculation.spread(step):
        return f"{figure(step, spread[0])} to {amount(step, spread[1])}"
    return calculation.amount(step)


def step(calculation: Calculation, step: Step) -> list[str]:
    """Its name, equation number, value, and the case or bound that applied."""
    return [
        calculation.meaning(step),
        calculation.equation_number(step),
        step_value(calculation, step),
        "; ".join(calculation.applied(step)),
    ]
