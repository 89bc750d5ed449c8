"""The figures that a year file quotes as published, beside those that are computed."""

import math
from decimal import Decimal
from typing import NamedTuple

from tacbook.equations import Step
from tacbook.equations.rounding import round_half_up
from tacbook.equations.ties import TOLERANCE
from tacbook.rules.calculating.calculation import Calculation


class PublishedCheck(NamedTuple):
    """A published figure beside the computed one, which is None if the year does not give it."""

    step: Step
    printed: Decimal
    computed: Decimal | None

    @property
    def agrees(self) -> bool:
        return self.printed == self.computed


def published_checks(calculation: Calculation) -> list[PublishedCheck]:
    checks = []
    for step in calculation.rule.steps:
        printed = calculation.section.published.get(step.id)
        if printed is not None:
            checks.append(PublishedCheck(step, printed, _rounded_like(calculation, step, printed)))
    return checks


def _rounded_like(calculation: Calculation, step: Step, printed: Decimal) -> Decimal | None:
    """A step's value to the digits of a printed figure, or None if the year leaves it open."""
    if step not in calculation.used or calculation.spread(step) is not None:
        return None
    value = calculation.reported(step)
    # A figure may have more digits than a result is trusted to.
    if math.isclose(value, printed, rel_tol=TOLERANCE):
        return printed
    return round_half_up(value, -int(printed.as_tuple().exponent))
