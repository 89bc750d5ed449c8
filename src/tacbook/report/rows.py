"""Rows of plain text that the terminal and the report both show."""

from collections.abc import Sequence
from typing import NamedTuple

from tacbook.equations import Step
from tacbook.procedures.amounts import amount, figure, percent, signed, tonnes
from tacbook.procedures.calculation import Calculation
from tacbook.procedures.definition import Limit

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
    """Each limit against last year's."""
    year = calculations[0].year
    body = [_limit(each, limit) for each in calculations for limit in each.rule.limits]
    return Rows(["Limit", str(year), str(year - 1), "Change", "Per cent"], "lrrrr", body)


def _limit(calculation: Calculation, limit: Limit) -> list[str]:
    previous = calculation.previous(limit)
    if previous is None:
        against = ["not given" if limit.previous is not None else NOT_APPLICABLE]
        against += [NOT_APPLICABLE] * 2
    else:
        against = [tonnes(previous), *change(previous, calculation.reported(limit.step))]
    return [calculation.meaning(limit.step), calculation.amount(limit.step), *against]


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
