"""Rows of plain text that the terminal and the report both show."""

from collections.abc import Sequence
from typing import NamedTuple

from tacbook.equations import Step
from tacbook.procedures.amounts import amount, figure, percent, signed, tonnes
from tacbook.procedures.calculation import Calculation
from tacbook.procedures.definition import Limit
from tacbook.procedures.section import Decision

NOT_APPLICABLE = "–"


class Rows(NamedTuple):
    """``align`` has l or r for each column."""

    headers: list[str]
    align: str
    body: list[list[str]]


def change(before_t: float, after_t: float) -> list[str]:
    """In tonnes and per cent."""
    difference = after_t - before_t
    relative = signed(percent(difference / before_t, 1), difference) if before_t else NOT_APPLICABLE
    return [signed(tonnes(difference), difference), relative]


def limits(calculations: Sequence[Calculation]) -> Rows:
    """Each limit against last year's. After a June revision, January's are beside the final."""
    year = calculations[0].year
    revised = any(each.section.has_june for each in calculations)
    body = [
        _limit(each, limit, revised) for each in calculations for limit in standing_limits(each)
    ]
    columns = ["January", "Final"] if revised else [str(year)]
    headers = ["Limit", *columns, str(year - 1), "Change", "Per cent"]
    return Rows(headers, "l" + "r" * (len(headers) - 1), body)


def standing_limits(calculation: Calculation) -> list[Limit]:
    """With each June limit in place of the one that it revises."""
    revisions = {each.revises: each for each in calculation.rule.limits if each.revises is not None}
    return [
        revisions.get(each.step, each) for each in calculation.rule.limits if each.revises is None
    ]


def _limit(calculation: Calculation, limit: Limit, with_january: bool) -> list[str]:
    previous = calculation.previous(limit)
    if previous is None:
        against = ["not given" if limit.previous is not None else NOT_APPLICABLE]
        against += [NOT_APPLICABLE] * 2
    else:
        against = [tonnes(previous), *change(previous, calculation.reported(limit.step))]
    january = "" if limit.revises is None else tonnes(calculation.announced(limit.revises))
    return [
        calculation.meaning(limit.step),
        *([january] if with_january else []),
        calculation.amount(limit.step),
        *against,
    ]


def departures(calculations: Sequence[Calculation]) -> Rows:
    """The limits that the working group set, beside the procedure's."""
    body = [
        [
            each.meaning(limit.step),
            each.amount(limit.step),
            tonnes(decided, limit.step.reported_decimals),
            *change(each.reported(limit.step), decided),
        ]
        for each in calculations
        for limit in each.rule.limits
        if (decided := each.section.decided_limits.get(limit.name)) is not None
    ]
    return Rows(["Limit", "Procedure", "Working group", "Difference", "Per cent"], "lrrrr", body)


def finding(decision: Decision) -> str:
    exist = "exist" if decision.exceptional_circumstances else "do not exist"
    return f"Exceptional Circumstances {exist}"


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
