"""A calculation repeated over arrays of values, and across whatever was left open."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tacbook.equations import Expr, Input, Parameter, Range, trace
from tacbook.equations.arrays import Array, Program
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.open_ranges import grid_fractions, is_settled, value_along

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
        return np.where(is_settled(self.low, self.high), self.high, np.nan)

    @property
    def is_open(self) -> bool:
        """Whether the quantities left open make a difference in any case."""
        return bool((np.isnan(self.settled) & ~np.isnan(self.high)).any())


class _Grid:
    """The points at which the ranges left open are tried. Their ends may move with a parameter."""

    def __init__(self, calculation: Calculation, changed: Collection[str]) -> None:
        ranges = [each for each in calculation.open_ranges if each.quantity.id not in changed]
        self.ids = [each.quantity.id for each in ranges]
        self._lows = Program([each.low for each in ranges], calculation.given, changed)
        self._highs = Program([each.high for each in ranges], calculation.given, changed)
        self._fractions = np.array(grid_fractions(len(ranges)) if ranges else [()])
        self.point_count = len(self._fractions)

    def values(self, cases: Mapping[str, Array]) -> dict[str, Array]:
        """Each open quantity's values, with a column for each point. A case is a row."""
        lows = self._lows.run(cases)
        highs = self._highs.run(cases)
        return {
            id: value_along(lows[at], highs[at], self._fractions[np.newaxis, :, at])
            for at, id in enumerate(self.ids)
        }


def bands(
    calculation: Calculation, exprs: Sequence[Expr], changes: Mapping[str, Array]
) -> list[Band]:
    """Each expression's values with some quantities replaced by arrays; NaN where refused.

    Whatever is left open is searched as ``open_ranges`` describes.
    """
    shape = np.broadcast_shapes(*(values.shape for values in changes.values()))
    case_count = math.prod(shape)
    columns = {id: np.broadcast_to(values, shape).reshape(-1, 1) for id, values in changes.items()}
    grid = _Grid(calculation, list(changes))
    conditions = [requirement.condition for requirement in calculation.rule.requirements]
    reached = trace.quantities_used([*calculation.rule.steps, *conditions])
    changed = [q for q in reached if isinstance(q, Input | Parameter) and q.id in changes]
    program = Program([*exprs, *conditions], calculation.given, [*grid.ids, *columns])
    batch_size = max(1, min(_BATCH, _MOST_KEPT // program.width) // grid.point_count)

    low = np.empty((len(exprs), case_count))
    high = np.empty_like(low) if grid.ids else low
    for start in range(0, case_count, batch_size):
        batch = slice(start, start + batch_size)
        cases = {id: column[batch] for id, column in columns.items()}
        values = program.run(grid.values(cases) | cases if grid.ids else cases)
        refused = np.zeros((1, 1), dtype=bool)
        for quantity in changed:
            refused = refused | _is_out_of_bounds(calculation, quantity, cases[quantity.id])
        for holds in values[len(exprs) :]:
            refused = refused | (_at_top(holds) == 0)
        for row, result in enumerate(values[: len(exprs)]):
            result = np.where(refused | np.isinf(result), np.nan, result)
            if grid.ids:
                result = np.where(np.isnan(_at_top(result)), np.nan, result)
                # fmin and fmax pass over the points that have no value.
                low[row, batch] = np.fmin.reduce(result, axis=1)
                high[row, batch] = np.fmax.reduce(result, axis=1)
            else:
                low[row, batch] = result[:, 0]
    return [Band(low[row].reshape(shape), high[row].reshape(shape)) for row in range(len(exprs))]


def limits_over(calculation: Calculation, changes: Mapping[str, Array]) -> dict[str, Array]:
    """Each limit in the unit of the results, with some quantities replaced by arrays.

    A case is refused as a whole, so every limit is NaN wherever any one has no settled value.
    """
    steps = [limit.step for limit in calculation.rule.limits]
    settled = [band.settled for band in bands(calculation, steps, changes)]
    refused = np.any([np.isnan(values) for values in settled], axis=0)
    return {
        step.id: np.where(refused, np.nan, values) * step.unit.reported(1)
        for step, values in zip(steps, settled, strict=True)
    }


def _at_top(values: Array) -> Array:
    """The column for the last point of the grid, where each open value is at its greatest."""
    return values[:, -1:] if values.ndim else values


def _is_out_of_bounds(
    calculation: Calculation, quantity: Input | Parameter, values: Array
) -> NDArray[np.bool_]:
    """Where a value would be refused. NaN is a blank, which the equations may accept."""

    def outside(bounds: Range) -> NDArray[np.bool_]:
        below = values <= bounds.low if bounds.low_excluded else values < bounds.low
        return below | (values >= bounds.high if bounds.high_excluded else values > bounds.high)

    refused = outside(quantity.allowed) | np.isinf(values)
    if credible := calculation.credible(quantity):
        refused |= outside(credible) & (values != 0)
    return refused
