"""The search across the ranges of the values that a year leaves open.

A single calculation and one over arrays both follow this plan, so they refuse the same cases.

1. The procedure is worked with each open value at the top of its range. If it has no answer
   there, or fails a requirement, the case is refused.
2. It is then worked at every point of a grid. Requirements are not tested there, and a point at
   which a step has no value says nothing about that step.
3. A step is settled if it has the same value at all the remaining points.
"""

import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

from tacbook.equations import Step
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.ties import TOLERANCE

# Points across each open range, ends included, by how many ranges are open.
RANGE_POINTS = {1: 41, 2: 9, 3: 5}


def grid_fractions(range_count: int) -> list[tuple[float, ...]]:
    """For each point of the grid, how far along each range it is. The last point is the top."""
    count = RANGE_POINTS[range_count]
    fractions = [position / (count - 1) for position in range(count)]
    return list(product(fractions, repeat=range_count))


def value_along(low: Any, high: Any, fraction: Any) -> Any:
    """The value that is this fraction of the way along a range. It takes numbers or arrays."""
    return low + fraction * (high - low)


def is_settled(least: Any, greatest: Any) -> Any:
    """Whether a step's extremes over the grid are one value. It takes numbers or arrays."""
    return greatest - least <= TOLERANCE * abs(greatest)


class Ends(NamedTuple):
    """The ends of one open range, with the id of its quantity."""

    id: str
    low: float
    high: float


class RangeSearch:
    """The values of some steps at every point of the grid. It needs no numpy."""

    def __init__(
        self, ranges: tuple[Ends, ...], steps: Iterable[Step], given: dict[str, float]
    ) -> None:
        self._points = grid_fractions(len(ranges))
        self._values: dict[Step, list[float]] = {step: [] for step in steps}
        for point in self._points:
            tried = {
                ends.id: value_along(ends.low, ends.high, fraction)
                for ends, fraction in zip(ranges, point, strict=True)
            }
            evaluation = Evaluation(given | tried)
            for step, values in self._values.items():
                values.append(evaluation.value(step))

    def spread(self, step: Step) -> tuple[float, float] | None:
        """A step's least and greatest value, or None if it is settled or was not searched."""
        return _spread_of(self._values.get(step, []))

    def varies_along(self, step: Step, position: int) -> bool:
        """Whether a step varies along the range at this position, while the others stand still."""
        by_other_ranges: dict[tuple[float, ...], list[float]] = {}
        for point, value in zip(self._points, self._values[step], strict=True):
            others = point[:position] + point[position + 1 :]
            by_other_ranges.setdefault(others, []).append(value)
        return any(_spread_of(values) for values in by_other_ranges.values())


def _spread_of(values: list[float]) -> tuple[float, float] | None:
    answers = [value for value in values if math.isfinite(value)]
    if not answers or is_settled(min(answers), max(answers)):
        return None
    return min(answers), max(answers)


@lru_cache(maxsize=8)
def search(
    ranges: tuple[Ends, ...], steps: tuple[Step, ...], given: tuple[tuple[str, float], ...]
) -> RangeSearch:
    """A search that is shared, since one calculation checks a section and another shows it."""
    return RangeSearch(ranges, steps, dict(given))
