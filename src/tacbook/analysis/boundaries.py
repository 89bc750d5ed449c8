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
from tacbook.equations.choices import case_taken
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.variation import bands

# The search goes down to the lowest value allowed, and up to this many times the input.
REACH = 10
_POINTS = 200
# Each round searches between the two points that bracketed the change in the round before.
# The second starts again from the input, since a rounded limit can hide a change from the first.
_ROUNDS = 6
# The two columns of the search's arrays.
_BELOW, _ABOVE = 0, 1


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
        has_boundary = changed.any(axis=-1)
        first = np.where(has_boundary, changed.argmax(axis=-1), _POINTS - 1)
        if turn > 0:
            inside = _at(points, np.maximum(first - 1, 0))
        outside = _at(points, first)

    def nearest(row: int, side: int) -> Boundary | None:
        if not has_boundary[row, side]:
            return None
        return _boundary(calculation, inputs[row], outside[row, side], side)

    return [
        Margins(quantity, nearest(row, _BELOW), nearest(row, _ABOVE))
        for row, quantity in enumerate(inputs)
    ]


def _at(points: Array, positions: np.ndarray) -> Array:
    """One point from each search, at the position given for that search."""
    return np.take_along_axis(points, positions[..., None], axis=-1)[..., 0]


def _conditions(calculation: Calculation) -> list[Expr]:
    """Conditions that all hold just where the limits keep their cases and bounds.

    That has to be so whatever the values that are left open.
    """
    limits = [each.step for each in current_limits(calculation)]
    conditions = same_course(limits, calculation.values)
    pairs = zip(conditions, bands(calculation, conditions, {}), strict=True)
    # One that has no value where the procedure gives no answer.
    answered = nodes.compared(limits[0], "==", limits[0])
    return [answered, *(condition for condition, band in pairs if band.low == 1)]


def _ends(calculation: Calculation, quantity: Input, value: float) -> tuple[float, float]:
    """The lowest and the highest value to which the search for an input's boundaries goes."""
    credible = calculation.credible(quantity)
    within = credible if credible is not None and value else quantity.allowed
    reach = REACH * abs(value) or (quantity.plausible or within).high
    reach = reach if math.isfinite(reach) else 1
    return max(within.low, -reach), min(within.high, reach)


def _boundary(calculation: Calculation, quantity: Input, value: float, side: int) -> Boundary:
    """Name what happens at a boundary, by comparing the calculations on its two sides."""

    def moved_by(distance: float) -> Calculation:
        inputs = {**calculation.section.inputs, quantity.id: value + distance}
        return calculation.with_section(replace(calculation.section, inputs=inputs))

    direction = 1 if side == _ABOVE else -1
    step_out = direction * 1e-6 * max(abs(value), 1e-3)
    is_on_it = abs(value - calculation.value(quantity)) <= abs(step_out)
    near = calculation if is_on_it else moved_by(-step_out)
    beyond = moved_by(step_out)
    for requirement in beyond.rule.requirements:
        if beyond.value(requirement.condition) == 0:
            return Boundary(value, None, requirement.name)
    changes = _changes(near, beyond)
    unnamed: tuple[Step | None, str] = (None, "")
    if all(beyond.has_value(step) for step in beyond.steps):
        # With rounding, a label can change well before the value does.
        changes = chain(changes, _changes(calculation, beyond))
        unnamed = (_limit_that_moves(calculation, beyond), "another case")
    step, takes_over = next(changes, unnamed)
    return Boundary(value, step, takes_over)


def _limit_that_moves(calculation: Calculation, beyond: Calculation) -> Step:
    """The first limit that its present cases and bounds no longer give, beyond a boundary."""
    limits = [each.step for each in current_limits(calculation)]
    for limit, condition in zip(limits, same_course(limits, calculation.values), strict=True):
        if not beyond.values.holds(condition):
            return limit
    return limits[0]


def _changes(before: Calculation, after: Calculation) -> Iterator[tuple[Step, str]]:
    """Each step that goes another way, with words for that way. The most telling come first."""
    # The last that changed is the nearest to a limit.
    for step in reversed(current_path(after)):
        if not isinstance(step, Step) or step not in before.used:
            continue
        old, new = before.applied(step), after.applied(step)
        if old == new:
            continue
        fresh = [label for label in new if label not in old]
        is_freed = not fresh or fresh == [trace.WITHIN_BOUNDS]
        if is_freed and old:
            yield step, f"{old[-1]} no longer applies"
        else:
            yield step, "; ".join(fresh)
    steps = [each for each in current_path(after) if isinstance(each, Step)]
    for step in steps:  # an unnamed case, which leads to other steps or another formula
        if step not in before.used:
            yield step, "comes into use"
    for step in steps:
        if step not in before.used or not after.has_value(step):
            continue
        for part in nodes.within(step.formula):
            if not isinstance(part, nodes.Cases | nodes.Extreme) or part not in after.path:
                continue
            was, now = case_taken(part, before.values), case_taken(part, after.values)
            if was == now:
                continue
            if isinstance(part, nodes.Extreme) and was and now:
                yield step, _other_operand(part, was.value, now.value)
            else:
                yield step, "another case"


def _other_operand(extreme: nodes.Extreme, was: Expr, now: Expr) -> str:
    """Words for a change in the operand that decides a max or a min, where neither has a label."""

    def is_bound(operand: Expr) -> bool:
        return not any(isinstance(part, Input | Step) for part in nodes.within(operand))

    bound = "its upper bound" if extreme.name == "min" else "its lower bound"
    if is_bound(now):
        return f"{bound} applies"
    if is_bound(was):
        return f"{bound} no longer applies"
    return f"another term is the {'least' if extreme.name == 'min' else 'greatest'}"
