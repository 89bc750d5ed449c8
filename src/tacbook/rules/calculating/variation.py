"""A calculation repeated over arrays of values, and across whatever was left open."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tacbook.equations import Expr, Input, Parameter, Range, Step, trace
from tacbook.equations.arrays import Array, Program
from tacbook.equations.ties import TOLERANCE
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import OpenRange

# Points across each open range, ends included.
_RANGE_POINTS = 21
# Cases evaluated at a time: few enough that the intermediate arrays stay in the CPU's cache.
_BATCH = 16_000
# A procedure that holds very many arrays at once gets a smaller batch.
_MOST_KEPT = 8_000_000


@dataclass(frozen=True)
class Band:
    """An expression's least and greatest values over the ranges of the quantities left open.

    The two are equal where none of those quantities matters.
    """

    low: Array
    high: Array

    @property
    def settled(self) -> Array:
        """The value where it is the same throughout, and NaN elsewhere."""
        if np.may_share_memory(self.low, self.high):  # nothing was left open
            return self.high
        return np.where(self.high - self.low <= TOLERANCE * np.abs(self.high), self.high, np.nan)

    @property
    def is_open(self) -> bool:
        return bool((np.isnan(self.settled) & ~np.isnan(self.high)).any())


def bands(
    calculation: Calculation, exprs: Sequence[Expr], changes: Mapping[str, Array]
) -> list[Band]:
    """Each expression's values with some quantities replaced by arrays; NaN where refused."""
    shape = np.broadcast_shapes(*(values.shape for values in changes.values()))
    columns = {key: np.broadcast_to(v, shape).reshape(-1, 1) for key, v in changes.items()}
    grid = _grid(calculation, [r for r in calculation.open_ranges if r.quantity.id not in changes])
    conditions = [each.condition for each in calculation.rule.requirements]
    reached = trace.quantities_used([*calculation.rule.steps, *conditions])
    changed = [q for q in reached if isinstance(q, Input | Parameter) and q.id in changes]
    count = math.prod(shape)
    program = Program([*exprs, *conditions], calculation.given, [*grid, *columns])
    size = max(1, min(_BATCH, _MOST_KEPT // program.width) // _RANGE_POINTS ** len(grid))
    low = np.empty((len(exprs), count))
    high = np.empty_like(low) if grid else low
    for start in range(0, count, size):
        batch = slice(start, start + size)
        part = {key: column[batch] for key, column in columns.items()}
        values = program.run({**grid, **part})
        refused = np.zeros((1, 1), dtype=bool)
        for quantity in changed:
            refused = refused | _is_out_of_bounds(calculation, quantity, part[quantity.id])
        for holds in values[len(exprs) :]:
            refused = refused | (holds == 0)
        for row, result in enumerate(values[: len(exprs)]):
            result = np.where(refused | np.isinf(result), np.nan, result)
            if grid:
                low[row, batch], high[row, batch] = result.min(axis=1), result.max(axis=1)
            else:
                low[row, batch] = result[:, 0]
    return [Band(a.reshape(shape), b.reshape(shape)) for a, b in zip(low, high, strict=True)]


def _is_out_of_bounds(
    calculation: Calculation, quantity: Input | Parameter, values: Array
) -> NDArray[np.bool_]:
    """NaN is a blank, which is for the equations to accept or not."""

    def outside(bounds: Range) -> NDArray[np.bool_]:
        below = values <= bounds.low if bounds.low_excluded else values < bounds.low
        return below | (values >= bounds.high if bounds.high_excluded else values > bounds.high)

    refused = outside(quantity.allowed) | np.isinf(values)
    if credible := calculation.credible(quantity):
        refused |= outside(credible) & (values != 0)
    return refused


def matters(calculation: Calculation, open_range: OpenRange, step: Step) -> bool:
    """Whether the step varies along this range, for some value of the other open quantities."""
    others = [each for each in calculation.open_ranges if each is not open_range]
    return bands(calculation, [step], _grid(calculation, others))[0].is_open


def _grid(calculation: Calculation, ranges: Sequence[OpenRange]) -> dict[str, Array]:
    """Every combination of values across the ranges, as one row for each quantity."""
    ends = [(calculation.value(each.low), calculation.value(each.high)) for each in ranges]
    points = np.meshgrid(*(np.linspace(low, high, _RANGE_POINTS) for low, high in ends))
    return {r.quantity.id: values.reshape(1, -1) for r, values in zip(ranges, points, strict=True)}
