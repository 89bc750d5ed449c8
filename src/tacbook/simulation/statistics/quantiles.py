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
        weighted = list(zip(groups, weights, strict=True))
        runs = []  # the values of each weight, in order
        for level in levels:
            runs.append(_in_order([group for group, weight in weighted if weight == level]))
        self._values = runs[0]
        # How many values there are up to and with each, if they have different weights.
        self._ends: Array | None = None
        if len(runs) > 1:
            values = np.concatenate(runs)
            order = values.argsort(kind="stable")  # which is quick on runs that are in order
            counts = np.repeat(np.divide(levels, levels[0]), list(map(len, runs)))
            self._values, self._ends = values[order], np.cumsum(counts[order])

    def at(self, share: float) -> float:
        """The value below which that share of the values lies. NaN if there are none."""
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
    """The values of all the groups, sorted and without NaN."""
    present = [each[~np.isnan(each)] for each in groups]
    values = present[0] if len(present) == 1 else np.concatenate(present)
    values.sort()
    return values


def quantiles(values: Array, shares: Sequence[float], weights: Array | None) -> list[float]:
    """The weighted quantiles of the values at these shares, leaving out NaN.

    ``weights`` has one for each value, or is None if they are all equal.
    """
    if weights is None:
        distribution = Distribution([values], [1])
    else:
        levels = np.unique(weights).tolist()
        values = np.broadcast_to(values, weights.shape)
        distribution = Distribution([values[weights == level] for level in levels], levels)
    return [distribution.at(share) for share in shares]
