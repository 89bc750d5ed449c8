"""A statistic over simulations, with its Monte Carlo standard error.

Several operating models are pooled by weight. Simulation k has the same draws in each of them, so
the errors take it as one unit across them all.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np

from tacbook.equations.arrays import Array
from tacbook.simulation.statistics.quantiles import Distribution

# Standard errors either side of an estimate that hold 95% of its distribution.
Z_95 = 1.96


class Estimate(NamedTuple):
    """A statistic's value, with its Monte Carlo standard error.

    ``influence`` has each simulation's share of the error, so that two runs can be paired. A
    statistic with nothing to average has NaN for its value.
    """

    value: float
    error: float
    influence: Any = None

    @classmethod
    def of(cls, value: float, influence: Array) -> Self:
        """An estimate whose standard error is worked out from each simulation's influence."""
        count = len(influence)
        if math.isnan(value) or count < 2:
            return cls(value, math.nan, influence)
        deviations = influence - influence.sum() / count
        spread = math.sqrt(np.square(deviations, out=deviations).sum() / (count - 1))
        return cls(value, spread / math.sqrt(count), influence)

    def less(self, other: "Estimate") -> "Estimate":
        """The difference from another run's estimate, with the paired standard error."""
        return Estimate.of(self.value - other.value, self.influence - other.influence).unpaired()

    def unpaired(self) -> "Estimate":
        """A copy without ``influence``, which takes the memory."""
        return Estimate(self.value, self.error)


class Spread(NamedTuple):
    """The 5th, 50th and 95th percentiles of the simulations' own values."""

    low: float
    median: float
    high: float


SPREAD_SHARES = (0.05, 0.5, 0.95)


class Mean(NamedTuple):
    """Each simulation's ``total`` over its ``counted`` values. All the values are pooled."""

    total: Any
    counted: Any

    @classmethod
    def of(cls, values: Any, where: Any = None) -> Self:
        """The tally of a table with a row for each year and a column for each simulation.

        It may be just one such row. With ``where``, only the cells for which that holds count.
        """
        rows = np.atleast_2d(values)
        if where is None:
            total = rows.sum(axis=0, dtype=np.uint8 if rows.dtype == bool else None)
            return cls(total, np.full(rows.shape[1], len(rows), dtype=np.uint8))
        counted = np.atleast_2d(where).sum(axis=0, dtype=np.uint8)
        if rows.dtype == bool:
            return cls((rows & where).sum(axis=0, dtype=np.uint8), counted)
        return cls(np.where(where, rows, 0).sum(axis=0), counted)

    def by_simulation(self) -> Any:
        """Each simulation's own mean, or NaN for one with nothing counted."""
        return self.total / np.where(self.counted, self.counted, np.nan)

    def estimate(self) -> Estimate:
        count = float(self.counted.sum())
        if not count:
            return Estimate.of(math.nan, np.zeros(len(self.total)))
        value = float(self.total.sum()) / count
        return Estimate.of(value, (self.total - value * self.counted) * (len(self.total) / count))


class Quantile(NamedTuple):
    """The values of which a quantile is wanted, with a row for each year and NaN for a gap.

    One ``of_changes`` holds the values and not their changes, which would take the memory again.
    """

    values: Array
    share: float = 0.5
    of_changes: bool = False


Tally: TypeAlias = Mean | Quantile


def changes(values: Array) -> Array:
    """The size of each year's change, as a share of the year before; NaN where that is zero."""
    sizes = np.diff(values, axis=0)
    np.abs(sizes, out=sizes)
    sizes /= np.where(values[:-1] > 0, values[:-1], np.nan)
    return sizes


def joined(parts: Sequence[Any]) -> Tally:
    """One tally from the tallies of the same statistic in several batches."""
    first: Tally = parts[0]
    if len(parts) == 1:
        return first
    if isinstance(first, Mean):
        total = np.concatenate([part.total for part in parts])
        counted = np.concatenate([part.counted for part in parts])
        return Mean(total, counted)
    return first._replace(values=np.concatenate([each.values for each in parts], axis=1))


def part_of(tally: Tally, simulations: slice) -> Tally:
    """The tally of just some of the simulations."""
    if isinstance(tally, Mean):
        return Mean(tally.total[simulations], tally.counted[simulations])
    return tally._replace(values=tally.values[:, simulations])


def estimate(tallies: Sequence[Any], weights: Sequence[float]) -> Estimate:
    """A statistic's estimate, from its tally under each operating model."""
    if isinstance(tallies[0], Quantile):
        return _quantile(tallies, weights)
    pooled: Mean = tallies[0]
    if len(tallies) > 1:
        models = list(zip(weights, tallies, strict=True))
        total = sum(weight * tally.total for weight, tally in models)
        counted = sum(weight * tally.counted for weight, tally in models)
        pooled = Mean(total, counted)
    return pooled.estimate()


def _quantile(tallies: Sequence[Quantile], weights: Sequence[float]) -> Estimate:
    """A quantile, with its error by Woodruff's method.

    That is the error in the share of values below it, times the slope of the quantiles there.
    """
    tables = [changes(tally.values) if tally.of_changes else tally.values for tally in tallies]
    distribution, share = Distribution(tables, weights), tallies[0].share
    value = distribution.at(share)
    if math.isnan(value):
        return Estimate.of(math.nan, np.zeros(tables[0].shape[1]))
    counts = []
    for table in tables:
        not_above = (table <= value).sum(axis=0, dtype=np.uint8)
        present = (~np.isnan(table)).sum(axis=0, dtype=np.uint8)
        counts.append(Mean(not_above, present))
    below = estimate(counts, weights)
    reach = Z_95 * below.error if below.error > 0 else min(share, 1 - share)
    down, up = min(reach, share), min(reach, 1 - share)
    slope = (distribution.at(share + up) - distribution.at(share - down)) / (down + up)
    return Estimate.of(value, -slope * below.influence)


def spread(tallies: Sequence[Tally], weights: Sequence[float]) -> Spread:
    """The spread of a statistic's values among the simulations of all the operating models."""
    values = [each.by_simulation() if isinstance(each, Mean) else each.values for each in tallies]
    return Spread(*map(Distribution(values, weights).at, SPREAD_SHARES))
