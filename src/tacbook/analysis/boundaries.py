"""How far each input is from a value at which another case or bound moves a limit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from tacbook.analysis.effects import current_limits, current_path, varied_inputs
from tacbook.analysis.sensitivity import one_at_a_time
from tacbook.equations import Expr, Input, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.arrays import Array
from tacbook.equations.branches import same_course
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.variation import bands

# The search goes down to the lowest value allowed, and up to this many times the input.
REACH = 10
_POINTS = 200
# Each round searches between the two points that bracketed the change in the round before.
# The second starts again from the input, since a rounded limit can hide a change from the first.
_ROUNDS = 6


@dataclass(frozen=True)
class Boundary:
    """Beyond ``value``, ``step`` goes by ``takes_over``; with no step, the value is refused."""

    value: float
    step: Step | None
    takes_over: str


@dataclass(frozen=True)
class Margins:
    """The nearest boundary below an input's value and above it, or None where none was found."""

    input: Input
    below: Boundary | None
    above: Boundary | None


def margins(calculation: Calculation) -> list[Margins]:
    """How far each input can move before another case or bound applies, or it is refused."""
    inputs = varied_inputs(calculation)
    if not inputs:
        return []
    conditions = _conditions(calculation)
    inside = np.array([[calculation.value(each)] * 2 for each in inputs])
    outside = np.array([_ends(calculation, each, calculation.value(each)) for each in inputs])
    for turn in range(_ROUNDS):
        points = np.linspace(inside, outside, _POINTS, axis=-1)
        tested = bands(calculation, conditions, one_at_a_time(calculation, inputs, points))
        changed = ~np.all([band.low == 1 for band in tested], axis=0)
        found = changed.any(axis=-1)
        first = np.where(found, changed.argmax(axis=-1), _POINTS - 1)
        inside = _at(points, np.maximum(first - 1, 0)) if turn else inside
        outside = _at(points, first)
    return [
        Margins(
            each,
            *(
                _boundary(calculation, each, outside[row, side], side) if found[row, side] else None
                for side in (0, 1)
            ),
        )
        for row, each in enumerate(inputs)
    ]


def _at(points: Array, positions: np.ndarray) -> Array:
    return np.take_along_axis(points, positions[..., None], axis=-1)[..., 0]


def _conditions(calculation: Calculation) -> list[Expr]:
    """All true exactly where the limits keep their course, whatever the values left open."""
    limits = [each.step for each in current_limits(calculation)]
    conditions = same_course(limits, calculation.values)
    pairs = zip(conditions, bands(calculation, conditions, {}), strict=True)
    # One that has no value where the procedure gives no answer.
    answered = nodes.compared(limits[0], "==", limits[0])
    return [answered, *(condition for condition, band in pairs if band.low == 1)]


def _ends(calculation: Calculation, quantity: Input, value: float) -> tuple[float, float]:
    credible = calculation.credible(quantity)
    within = credible if credible is not None and value else quantity.allowed
    reach = REACH * abs(value) or (quantity.plausible or within).high
    reach = reach if math.isfinite(reach) else 1
    return max(within.low, -reach), min(within.high, reach)


def _boundary(calculation: Calculation, quantity: Input, value: float, side: int) -> Boundary:
    def at(away: float) -> Calculation:
        inputs = {**calculation.section.inputs, quantity.id: value + away}
        return calculation.with_section(replace(calculation.section, inputs=inputs))

    step_out = (1 if side else -1) * 1e-6 * max(abs(value), 1e-3)
    is_on_it = abs(value - calculation.value(quantity)) <= abs(step_out)
    near, other = calculation if is_on_it else at(-step_out), at(step_out)
    for requirement in other.rule.requirements:
        if other.value(requirement.condition) == 0:
            return Boundary(value, None, requirement.name)
    # With rounding, a label can change well before the value does.
    changes = chain(_changes(near, other), _changes(calculation, other))
    is_answered = all(other.has_value(step) for step in other.steps)
    unnamed = (other.steps[-1], "another case") if is_answered else (None, "")
    return Boundary(value, *next(changes if is_answered else _changes(near, other), unnamed))


def _changes(before: Calculation, after: Calculation) -> Iterator[tuple[Step, str]]:
    # The last that changed is the nearest to a limit.
    for step in (each for each in reversed(current_path(after)) if each in before.used):
        if not isinstance(step, Step):
            continue
        old, new = before.applied(step), after.applied(step)
        if old != new:
            fresh = [label for label in new if label not in old]
            freed = not fresh or fresh == [trace.WITHIN_BOUNDS]
            yield step, f"{old[-1]} no longer applies" if freed and old else "; ".join(fresh)
    for step in after.steps:  # an unnamed case, which leads to other steps or another formula
        if step not in before.used:
            yield step, "comes into use"
    for step in (each for each in after.steps if each in before.used and after.has_value(each)):
        for cases in (e for e in nodes.within(step.formula) if isinstance(e, nodes.Cases)):
            if trace.case_taken(cases, before.values) != trace.case_taken(cases, after.values):
                yield step, "another case"
