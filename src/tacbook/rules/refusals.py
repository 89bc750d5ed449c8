"""Why a procedure can give no answer for a year's values."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from tacbook.equations import Parameter, Quantity, Step, trace
from tacbook.equations.amounts import amount
from tacbook.rules.calculation import Calculation
from tacbook.rules.definition import Requirement, in_year


class Refusal(NamedTuple):
    """``quantity`` is the input or parameter at fault, if one is."""

    quantity: Quantity | None
    message: str


def refusals(calculation: Calculation, thorough: bool = True) -> list[Refusal]:
    """Without ``thorough``, only those that do not follow from some input's being absent."""
    found = [*_unmet_requirements(calculation), *_missing_inputs(calculation)]
    if found or not thorough:
        return found
    return list(_undefined_steps(calculation)) or list(_open_quantities(calculation))


def _unmet_requirements(calculation: Calculation) -> Iterator[Refusal]:
    for requirement in calculation.rule.requirements:
        if calculation.value(requirement.condition) == 0:
            yield _refusal(calculation, requirement)


def _refusal(calculation: Calculation, requirement: Requirement) -> Refusal:
    involved = trace.quantities_used([requirement.condition])
    named = {quantity.id: quantity for quantity in involved} | {"value": requirement.blamed}
    message = re.sub(
        r"\{([a-z][\w.]*)\}",
        lambda match: calculation.amount(named[match[1]]),
        in_year(requirement.message, calculation.year),
    )
    blamed = requirement.blamed
    if isinstance(blamed, Parameter):  # point at the one that the year file changed
        changed = [q for q in involved if q.id in calculation.section.parameters]
        blamed = changed[0] if changed else blamed
    return Refusal(blamed, message)


def _missing_inputs(calculation: Calculation) -> Iterator[Refusal]:
    for quantity in calculation.used:
        if not isinstance(quantity, Step) and math.isnan(calculation.value(quantity)):
            yield Refusal(quantity, f"is missing; expected: {calculation.meaning(quantity)}")


def _undefined_steps(calculation: Calculation) -> Iterator[Refusal]:
    for step in calculation.steps:
        if not math.isfinite(calculation.reported(step)):
            number = calculation.equation_number(step)
            yield Refusal(
                None,
                f"{calculation.meaning(step)}{f' (equation {number})' if number else ''} has no "
                "finite value with these inputs: check their sizes and units",
            )
            return


def _open_quantities(calculation: Calculation) -> Iterator[Refusal]:
    for limit in calculation.rule.limits:
        if spread := calculation.spread(limit.step):
            from tacbook.rules.variation import matters  # loads numpy

            low, high = (amount(limit.step, end) for end in spread)
            for each in calculation.open_ranges:
                if matters(calculation, each, limit.step):
                    yield Refusal(
                        each.quantity,
                        f"is needed this year: {limit.name} could be anything from {low} to "
                        f"{high}; expected: {calculation.meaning(each.quantity)}",
                    )
