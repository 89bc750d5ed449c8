"""Why a procedure can give no answer for a year's values."""

import math
from collections.abc import Iterator
from dataclasses import replace

from tacbook.equations import Parameter, Quantity, Step, trace
from tacbook.equations.amounts import amount
from tacbook.equations.evaluation import EvaluationWithoutTies
from tacbook.equations.expressions import within
from tacbook.errors import Finding, FindingKind, Place
from tacbook.inputs.checks import as_sentence
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.requirements import Requirement
from tacbook.rules.checks.likely_sizes import in_words, likely_cause, place_of
from tacbook.rules.definition.series import Observation
from tacbook.rules.definition.value_keys import ValueKey
from tacbook.rules.definition.year_data import TO_CONFIRM

_MOST_BLAMED = 3
_ENDINGS = "A key ending in _t takes tonnes, and one ending in _kt thousands of tonnes"


def refusal(
    quantity: Quantity | None,
    message: str,
    equation: Place | None = None,
    kind: FindingKind = FindingKind.FAULT,
) -> Finding:
    """One reason why a procedure can give no answer for a year.

    ``quantity`` is the input or parameter at fault, if one is. ``equation`` is the place in a
    user's procedure file that could not be worked; without it, the finding has no file.
    """
    if equation is None:
        return Finding("", message, kind=kind, quantity=quantity)
    return replace(equation.problem(message), kind=kind, quantity=quantity)


def refusals(calculation: Calculation, thorough: bool = True) -> list[Finding]:
    """The reasons why a calculation's limits cannot be used. Empty if they can.

    Without ``thorough``, it does not go on to look for steps that have no value, or for quantities
    left open that would change a limit.
    """
    reasons = list(incredible_values(calculation))
    reasons += [*_unmet_requirements(calculation), *_missing_inputs(calculation)]
    if reasons or not thorough:
        return reasons
    return list(_undefined_steps(calculation)) or list(_open_quantities(calculation))


def required_inputs(calculation: Calculation) -> Iterator[Finding]:
    """A refusal for each missing input that is required even in a year that does not use it."""
    procedure, setting = calculation.procedure, calculation.rule.setting
    if setting.is_held:
        return
    for quantity in procedure.inputs:
        is_asked_for = quantity.required and procedure.stage_of(quantity) <= setting.stage
        if is_asked_for and not calculation.is_given(quantity):
            message = f"is missing; expected: {calculation.wording.meaning(quantity)}"
            yield refusal(quantity, message, kind=FindingKind.MISSING)


def incredible_values(calculation: Calculation) -> Iterator[Finding]:
    """A refusal for each input that is outside its credible range, and is not confirmed."""
    for quantity in calculation.procedure.inputs:
        if not calculation.is_given(quantity):
            continue
        value = calculation.value(quantity)
        bounds = calculation.credible(quantity)
        if value and bounds is not None and value not in bounds:
            cause = likely_cause(quantity, value, bounds, place_of(calculation, quantity.id))
            expected = f"expected {in_words(quantity, bounds)}"
            sentences = [
                as_sentence(f"{amount(quantity, value)} is not credible; {expected}; {cause}")
            ]
            if quantity.unit.is_mass:
                sentences.append(as_sentence(_ENDINGS))
            sentences.append(f"If it is right, {TO_CONFIRM.format(quantity.id)}")
            yield refusal(quantity, " ".join(sentences))


def _unmet_requirements(calculation: Calculation) -> Iterator[Finding]:
    for requirement in calculation.rule.requirements:
        if calculation.value(requirement.condition) == 0:
            yield _unmet(calculation, requirement)


def _unmet(calculation: Calculation, requirement: Requirement) -> Finding:
    """The refusal for a requirement that is not met."""
    blamed = requirement.blamed
    if isinstance(blamed, Parameter):  # point at the one that the year file changed
        involved = trace.quantities_used([requirement.condition])
        blamed = next((q for q in involved if q.id in calculation.section.parameters), blamed)
    message = calculation.wording.sentence(requirement.message())
    if EvaluationWithoutTies(calculation.given).holds(requirement.condition):
        kind = FindingKind.ON_THRESHOLD
        message += "; a value lies exactly on its threshold"
    elif _lacks_its_value(calculation, requirement):
        kind = FindingKind.MISSING
    else:
        kind = FindingKind.FAULT
    if isinstance(blamed, Step):
        return refusal(None, f"{calculation.wording.meaning(blamed)}: {message}", kind=kind)
    return refusal(blamed, message, kind=kind)


def _lacks_its_value(calculation: Calculation, requirement: Requirement) -> bool:
    """Whether a requirement fails because the value that it blames is missing.

    One that tests a run of years blames the first, which may be absent without being the cause.
    """
    blamed = requirement.blamed
    if blamed is None or isinstance(blamed, Step) or not requirement.tests_only_blamed:
        return False
    return math.isnan(calculation.value(blamed))


def _missing_inputs(calculation: Calculation) -> Iterator[Finding]:
    """A refusal for each value that the year's path lacks, at the first step that needs it."""
    waiting: list[Quantity] = []
    for quantity in calculation.used:
        if not isinstance(quantity, Step):
            if math.isnan(calculation.value(quantity)):
                waiting.append(quantity)
        elif waiting:
            needed = set(within(quantity.formula))
            for missing in waiting:
                if missing in needed:
                    message = f"is missing; expected: {calculation.wording.meaning(missing)}"
                    message += _too_late(calculation, missing) + _why_held(calculation, quantity)
                    yield refusal(
                        missing, message, _place(calculation, quantity), FindingKind.MISSING
                    )
            waiting = [missing for missing in waiting if missing not in needed]


def _too_late(calculation: Calculation, quantity: Quantity) -> str:
    """An ending for an observation that is too recent to be used. Empty for anything else."""
    if not isinstance(quantity, Observation):
        return ""
    latest = calculation.year - quantity.series.lag
    return f", though the limits may use it only up to {latest}" if quantity.year > latest else ""


def _why_held(calculation: Calculation, limit: Step) -> str:
    """An ending that explains why a held year needs a figure. Empty in any other year."""
    if not calculation.rule.setting.is_held:
        return ""
    return (
        f". The rule does not run for {calculation.year_name}, so {limit.id} is held at that "
        "figure, and no record or earlier year file has it"
    )


def _place(calculation: Calculation, step: Step) -> Place | None:
    """Where a user's procedure file states a step. None for a built-in procedure."""
    if calculation.procedure.built_in:
        return None
    equations = calculation.procedure.equations
    return (equations.get(step.id) or equations[ValueKey.of_step(step.id).name]).place


def _undefined_steps(calculation: Calculation) -> Iterator[Finding]:
    """The refusals for the first step that has no finite value, from which any others follow."""
    undefined = [
        step for step in calculation.steps if not math.isfinite(calculation.reported(step))
    ]
    if not undefined:
        return
    step = undefined[0]
    name = calculation.wording.meaning(step)
    if number := calculation.equation_number(step):
        name += f" (equation {number})"
    cause = trace.failure(step, calculation.values)
    place = _place(calculation, step)
    at_fault = trace.inputs_at_fault(step, calculation.values)
    for quantity in at_fault[:_MOST_BLAMED]:
        words = (
            f"is {calculation.wording.amount(quantity)}, so “{name}” has no finite value: {cause}"
        )
        yield refusal(quantity, words, place)
    if not at_fault:
        words = f"{name} has no finite value with these inputs, since {cause}"
        yield refusal(None, f"{words}: check their sizes and units", place)


def _open_quantities(calculation: Calculation) -> Iterator[Finding]:
    """A refusal for each value that was left open, though a limit depends on it."""
    for limit in calculation.rule.limits:
        spread = calculation.spread(limit.step)
        if spread is None:
            continue
        low, high = (amount(limit.step, end) for end in spread)
        for open_range in calculation.ranges_that_move(limit.step) or calculation.open_ranges:
            yield refusal(
                open_range.quantity,
                f"is needed this year: {limit.name} could be anything from {low} to "
                f"{high}; expected: {calculation.wording.meaning(open_range.quantity)}",
            )
