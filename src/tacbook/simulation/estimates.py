"""A statistic over simulations, with its Monte Carlo standard error."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np

from tacbook.equations.arrays import Array

# Standard errors either side of an estimate that hold 95% of its distribution.
Z_95 = 1.96


@dataclass(frozen=True)
class Estimate:
    """``influence`` has each simulation's share of the error, so that two runs can be paired.

    A statistic with nothing to average has NaN for its value.
    """

    value: float
    influence: Any

    @property
    def error(self) -> float:
        count = len(self.influence)
        if math.isnan(self.value) or count < 2:
            return math.nan
        return float(self.influence.std(ddof=1, dtype=np.float64)) / math.sqrt(count)

    def __sub__(self, other: "Estimate") -> "Estimate":
        return Estimate(self.value - other.value, self.influence - other.influence)


class Mean(NamedTuple):
    """Each simulation's ``total`` over its ``count`` of values. All the values are pooled."""

    total: Any
    count: Any

    @classmethod
    def of(cls, values: Any, where: Any = None) -> Self:
        """A row for each year and a column for each simulation; or just one such row."""
        rows = np.atleast_2d(values)
        if where is None:
            return cls(rows.sum(axis=0), np.full(rows.shape[1], len(rows), dtype=np.uint8))
        return cls(np.where(where, rows, 0).sum(axis=0), where.sum(axis=0, dtype=np.uint8))

    def estimate(self) -> Estimate:
        count = int(self.count.sum())
        if not count:
            return Estimate(math.nan, np.zeros(len(self.total)))
        value = float(self.total.sum()) / count
        influence = (self.total - value * self.count) * (len(self.total) / count)
        return Estimate(value, influence)


class Median(NamedTuple):
    """A row for each year, with NaN for a value that is left out."""

    values: Array

    def estimate(self) -> Estimate:
        """By Woodruff's method: the error in the share below it, times the quantiles' slope."""
        is_present = ~np.isnan(self.values)
        ordered = self.values[is_present]
        if not ordered.size:
            return Estimate(math.nan, np.zeros(self.values.shape[1]))
        ordered.sort()
        median = _quantile(ordered, 0.5)
        below = Mean((self.values <= median).sum(axis=0), is_present.sum(axis=0)).estimate()
        reach = min(Z_95 * below.error, 0.5) if below.error > 0 else 0.5
        slope = (_quantile(ordered, 0.5 + reach) - _quantile(ordered, 0.5 - reach)) / (2 * reach)
        return Estimate(median, -slope * below.influence)


class MedianChange(NamedTuple):
    """It holds the values and not their changes, which would take as much memory again."""

    values: Array

    def estimate(self) -> Estimate:
        return Median(changes(self.values)).estimate()


Tally: TypeAlias = Mean | Median | MedianChange


def changes(values: Array) -> Array:
    """From each year to the next, as a share of the first; NaN where that is zero."""
    found = np.diff(values, axis=0)
    np.abs(found, out=found)
    found /= np.where(values[:-1] > 0, values[:-1], np.nan)
    return found


def _quantile(ordered: Array, share: float) -> float:
    position = share * (len(ordered) - 1)
    low, high = ordered[math.floor(position)], ordered[math.ceil(position)]
    return float(low + position % 1 * (high - low))


def joined(parts: Sequence[Tally]) -> Tally:
    """The same statistic, of several batches."""
    if len(parts) == 1:
        return parts[0]
    return type(parts[0])(*(np.concatenate(each, axis=-1) for each in zip(*parts, strict=True)))
