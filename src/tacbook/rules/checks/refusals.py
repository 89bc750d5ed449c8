"""Why a procedure can give no answer for a year's values."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from tacbook.equations import Parameter, Quantity, Step, trace
from tacbook.equations.amounts import amount
from tacbook.equations.evaluation import EvaluationWithoutTies
from tacbook.equations.expressions import within
from tacbook.errors import Place
from tacbook.inputs.checks import as_sentence
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Requirement
from tacbook.rules.checks.likely_sizes import in_words, likely_cause, place_of
from tacbook.rules.definition.series import Observation
from tacbook.rules.definition.year_data import TO_CONFIRM

ON_A_THRESHOLD = "a value lies exactly on its threshold"
_MOST_BLAMED = 3
_ENDINGS = "A key ending in _t takes tonnes, and one ending in _kt thousands of tonnes"


class Refusal(NamedTuple):
    """One reason why a procedure can give no answer for a year.

    ``quantity`` is the input or parameter at fault, if one is.
    ``place`` is the equation of a user's procedure file that could not be worked.
    """

    quantity: Quantity | None
    message: str
    place: Place | None = None


def refusals(calculation: Calculation, thorough: bool = True) -> list[Refusal]:
    """The reasons why a calculation's limits cannot be used. Empty if they can.

    Without ``thorough``, it does not go on to look for steps that have no value, or for quantities
    left open that would change a limit.
    """
    found = list(incredible_values(calculation))
    found += [*_unmet_requirements(calculation), *_missing_inputs(calculation)]
    if found or not thorough:
        return found
    return list(_undefined_steps(calculation)) or list(_open_quantities(calculation))


def required_inputs(calculation: Calculation) -> Iterator[Refusal]:
    """A refusal for each missing input that is required even in a year that does not use it."""
    procedure, setting = calculation.procedure, calculation.rule.setting
    for each in () if setting.is_held else procedure.inputs:
        is_asked_for = each.required and procedure.stage_of(each) <= setting.stage
        if is_asked_for and not calculation.is_given(each):
            yield Refusal(each, f"is missing; expected: {calculation.meaning(each)}")


def incredible_values(calculation: Calculation) -> Iterator[Refusal]:
    for each in filter(calculation.is_given, calculation.procedure.inputs):
        value, bounds = calculation.value(each), calculation.credible(each)
        if value and bounds is not None and value not in bounds:
            cause = likely_cause(each, value, bounds, place_of(calculation, each.id))
            expected = f"expected {in_words(each, bounds)}"
            sentences = [
                f"{amount(each, value)} is not credible; {expected}; {cause}",
                *[_ENDINGS] * each.unit.is_mass,
            ]
            way_out = f"If it is right, {TO_CONFIRM.format(each.id)}"
            yield Refusal(each, " ".join([*map(as_sentence, sentences), way_out]))


def _unmet_requirements(calculation: Calculation) -> Iterator[Refusal]:
    for requirement in calculation.rule.requirements:
        if calculation.value(requirement.condition) == 0:
            yield _refusal(calculation, requirement)


def _refusal(calculation: Calculation, requirement: Requirement) -> Refusal:
    blamed = requirement.blamed
    if isinstance(blamed, Parameter):  # point at the one that the year file changed
        involved = trace.quantities_used([requirement.condition])
        blamed = next((q for q in involved if q.id in calculation.section.parameters), blamed)
    message = calculation.words(requirement.message())
    if EvaluationWithoutTies(calculation.given).holds(requirement.condition):
        message += f"; {ON_A_THRESHOLD}"
    if isinstance(blamed, Step):
        return Refusal(None, f"{calculation.meaning(blamed)}: {message}")
    return Refusal(blamed, message)


def _missing_inputs(calculation: Calculation) -> Iterator[Refusal]:
    waiting: list[Quantity] = []
    for quantity in calculation.used:
        if not isinstance(quantity, Step) and math.isnan(calculation.value(quantity)):
            waiting.append(quantity)
        elif isinstance(quantity, Step) and waiting:
            needed = set(within(quantity.formula))
            for each in (each for each in waiting if each in needed):
                message = f"is missing; expected: {calculation.meaning(each)}"
                message += _too_late(calculation, each) + _is_held(calculation, quantity)
                yield Refusal(each, message, _place(calculation, quantity))
            waiting = [each for each in waiting if each not in needed]


def _too_late(calculation: Calculation, quantity: Quantity) -> str:
    if not isinstance(quantity, Observation):
        return ""
    latest = calculation.year - quantity.series.lag
    return f", though the limits may use it only up to {latest}" if quantity.year > latest else ""


def _is_held(calculation: Calculation, limit: Step) -> str:
    if not calculation.rule.setting.is_held:
        return ""
    return (
        f". The rule does not run for {calculation.year_name}, so {limit.id} is held at that "
        "figure, and no record or earlier year file has it"
    )


def _place(calculation: Calculation, step: Step) -> Place | None:
    if calculation.procedure.built_in:
        return None
    equations = calculation.procedure.equations
    return (equations.get(step.id) or equations[step.id.rpartition("_lag")[0]]).place


def _undefined_steps(calculation: Calculation) -> Iterator[Refusal]:
    for step in calculation.steps:
        if not math.isfinite(calculation.reported(step)):
            number = calculation.equation_number(step)
            name = calculation.meaning(step) + (f" (equation {number})" if number else "")
            cause = trace.failure(step, calculation.values)
            place, behind = (
                _place(calculation, step),
                trace.inputs_at_fault(step, calculation.values),
            )
            for each in behind[:_MOST_BLAMED]:
                words = f"is {calculation.amount(each)}, so “{name}” has no finite value: {cause}"
                yield Refusal(each, words, place)
            if not behind:
                words = f"{name} has no finite value with these inputs, since {cause}"
                yield Refusal(None, f"{words}: check their sizes and units", place)
            return


def _open_quantities(calculation: Calculation) -> Iterator[Refusal]:
    """A refusal for each value that was left open, though a limit depends on it."""
    for limit in calculation.rule.limits:
        spread = calculation.spread(limit.step)
        if spread is None:
            continue
        low, high = (amount(limit.step, end) for end in spread)
        for open_range in calculation.ranges_that_move(limit.step) or calculation.open_ranges:
            yield Refusal(
                open_range.quantity,
                f"is needed this year: {limit.name} could be anything from {low} to "
                f"{high}; expected: {calculation.meaning(open_range.quantity)}",
            )
