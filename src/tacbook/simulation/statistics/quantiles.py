"""Percentiles of simulations that may have different weights."""

import math
from collections.abc import Sequence

import numpy as np

from tacbook.equations.arrays import Array


class Distribution:
    """Groups of values, each group with a weight. NaN is left out.

    A value with twice the least weight counts as two values. Between values a percentile is on a
    straight line, so with equal weights it is numpy's, R's and Excel's usual one.
    """

    def __init__(self, groups: Sequence[Array], weights: Sequence[float]) -> None:
        levels = sorted(set(weights))
        runs = [
            _in_order([g for g, weight in zip(groups, weights, strict=True) if weight == level])
            for level in levels
        ]
        self._values, self._ends = runs[0], None
        if len(runs) > 1:
            values = np.concatenate(runs)
            order = values.argsort(kind="stable")  # which is quick on runs that are in order
            counts = np.repeat(np.divide(levels, levels[0]), list(map(len, runs)))
            self._values, self._ends = values[order], np.cumsum(counts[order])

    def at(self, share: float) -> float:
        values, ends = self._values, self._ends
        if not values.size:
            return math.nan
        if ends is None:
            position = share * (len(values) - 1)
            index, beyond = math.floor(position), position % 1
        else:
            position = share * (ends[-1] - 1)
            index = min(int(np.searchsorted(ends, position, side="right")), len(values) - 1)
            beyond = max(position - (ends[index] - 1), 0)
        low, high = values[index], values[min(index + 1, len(values) - 1)]
        return float(low + beyond * (high - low))


def _in_order(groups: list[Array]) -> Array:
    present = [each[~np.isnan(each)] for each in groups]
    values = present[0] if len(present) == 1 else np.concatenate(present)
    values.sort()
    return values


def quantiles(values: Array, shares: Sequence[float], weights: Array | None) -> list[float]:
    """The weighted quantiles of the values at these shares, leaving out NaN.

    ``weights`` has one for each value, or is None if they are all equal.
    """
    if weights is None:
        return list(map(Distribution([values], [1]).at, shares))
    levels, values = np.unique(weights).tolist(), np.broadcast_to(values, weights.shape)
    return list(map(Distribution([values[weights == each] for each in levels], levels).at, shares))
