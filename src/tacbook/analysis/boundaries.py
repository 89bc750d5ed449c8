"""How far each input is from a value at which another case or bound takes over."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from tacbook.analysis.effects import current_path, varied_inputs
from tacbook.analysis.sensitivity import one_at_a_time
from tacbook.equations import Expr, Input, Step, trace
from tacbook.equations.arrays import Array
from tacbook.equations.branches import same_branch
from tacbook.rules.calculation import Calculation
from tacbook.rules.variation import bands

# The search goes down to the lowest value allowed, and up to this many times the input.
REACH = 10
_POINTS = 200
# Each round searches between the two points that bracketed the change in the round before.
_ROUNDS = 5


@dataclass(frozen=True)
class Boundary:
    """Beyond ``value``, ``step`` goes by ``takes_over``; with no step, the value is refused."""

    value: float
    step: Step | None
    takes_over: str


@dataclass(frozen=True)
class Margins:
    input: Input
    below: Boundary | None
    above: Boundary | None


def margins(calculation: Calculation) -> list[Margins]:
    inputs = varied_inputs(calculation)
    if not inputs:
        return []
    conditions = _conditions(calculation)
    inside = np.array([[calculation.value(each)] * 2 for each in inputs])
    outside = np.array([_ends(calculation, each, calculation.value(each)) for each in inputs])
    for _ in range(_ROUNDS):
        points = np.linspace(inside, outside, _POINTS, axis=-1)
        tested = bands(calculation, conditions, one_at_a_time(calculation, inputs, points))
        changed = ~np.all([band.low == 1 for band in tested], axis=0)
        found = changed.any(axis=-1)
        first = np.where(found, changed.argmax(axis=-1), _POINTS - 1)
        inside, outside = _at(points, np.maximum(first - 1, 0)), _at(points, first)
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
    """All true exactly where the year's path holds, whatever the values left open."""
    steps = [each for each in current_path(calculation) if isinstance(each, Step)]
    conditions = [each for step in steps for each in same_branch(step.formula, calculation.values)]
    pairs = zip(conditions, bands(calculation, conditions, {}), strict=True)
    return [condition for condition, band in pairs if band.low == 1]


def _ends(calculation: Calculation, quantity: Input, value: float) -> tuple[float, float]:
    credible = calculation.credible(quantity)
    within = credible if credible is not None and value else quantity.allowed
    reach = REACH * abs(value) or (quantity.plausible or within).high
    reach = reach if math.isfinite(reach) else 1
    return max(within.low, -reach), min(within.high, reach)


def _boundary(calculation: Calculation, quantity: Input, value: float, side: int) -> Boundary:
    beyond = value + (1 if side else -1) * 1e-7 * max(abs(value), 1e-3)
    inputs = {**calculation.section.inputs, quantity.id: beyond}
    other = calculation.with_section(replace(calculation.section, inputs=inputs))
    for requirement in other.rule.requirements:
        if other.value(requirement.condition) == 0:
            return Boundary(value, None, requirement.name)
    step, takes_over = next(_changes(calculation, other), (None, ""))
    return Boundary(value, step, takes_over)


def _changes(before: Calculation, after: Calculation) -> Iterator[tuple[Step, str]]:
    for step in (each for each in after.steps if each in before.used):
        old, new = before.applied(step), after.applied(step)
        if old != new:
            fresh = [label for label in new if label not in old]
            freed = not fresh or fresh == [trace.WITHIN_BOUNDS]
            yield step, f"{old[-1]} no longer applies" if freed and old else "; ".join(fresh)
    for step in after.steps:  # an unnamed case, which leads to other steps or another formula
        if step not in before.used:
            yield step, "comes into use"
    if all(after.has_value(step) for step in after.steps):
        yield after.steps[-1], "another case"
