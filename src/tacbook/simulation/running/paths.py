"""The first simulations of the Reference Set, kept whole for figures and intervals."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tacbook.equations.arrays import Array
from tacbook.simulation.closed_loop.columns import scales
from tacbook.simulation.closed_loop.log import Log, is_in_paths
from tacbook.simulation.closed_loop.randomness import BLOCK
from tacbook.simulation.management.prepared_procedure import Management
from tacbook.simulation.running.batches import batch_size
from tacbook.simulation.statistics.quantiles import quantiles
from tacbook.simulation.study.members import Member
from tacbook.simulation.study.reader import Study

_BATCHES_KEPT = 2


@dataclass(frozen=True)
class Paths:
    """The year-by-year values of the simulations that are kept whole.

    One operating model's simulations follow another's. ``weights`` is None if they are equal.
    ``yearly`` is by column and year, in the log's units, which ``scales`` takes to the results'.
    """

    yearly: Mapping[str, Mapping[int, Array]] = field(default_factory=dict)
    constants: Mapping[str, Array] = field(default_factory=dict)
    weights: Array | None = None
    scales: Mapping[str, float] = field(default_factory=dict)

    def table(self, column: str) -> Array:
        """A column's values, with a row for each year and a column for each simulation."""
        return np.array(list(self.yearly[column].values()))

    def reported(self, column: str) -> dict[int, Array]:
        """A column's values by year, in the unit of the results."""
        scale = self.scales.get(column, 1)
        return {year: values * scale for year, values in self.yearly[column].items()}

    def quantiles(self, values: Array, shares: Sequence[float]) -> list[float]:
        return quantiles(values, shares, self.weights)

    def mean(self, table: Any, where: Any = True) -> float:
        """The weighted mean of the cells for which ``where`` holds; NaN if there are none."""
        by_simulation = 1 if self.weights is None else self.weights
        weights = np.broadcast_to(where * by_simulation, table.shape)
        return float(np.average(table, weights=weights)) if weights.any() else np.nan


def paths_kept(study: Study) -> int:
    """How many simulations of each operating model are kept whole, for figures and intervals."""
    share = _BATCHES_KEPT * batch_size(study) // len(study.reference_set)
    return min(study.simulations, max(share, 2 * BLOCK))


class PathKeeper:
    """Collects one run's paths from its batches. ``keeps`` says which columns, if any."""

    def __init__(self, study: Study, keeps: Callable[[str], bool] | None) -> None:
        self._keeps, self._count = keeps, paths_kept(study)
        self._parts: list[Paths] = []
        self._weights: list[Array] = []

    def wants(self, member: Member, first: int) -> bool:
        """Whether it keeps any of the batch that has ``first`` simulations before it."""
        return self._keeps is not None and member.is_pooled and first < self._count

    def add(self, member: Member, first: int, log: Log, management: Management) -> None:
        if not (self._keeps and self.wants(member, first)):
            return
        count = min(log.size, self._count - first)

        def kept(values: Any) -> Array:
            whole = np.broadcast_to(values, log.size)
            return whole if count == log.size else whole[:count].copy()

        yearly = {
            column: {year: kept(each) for year, each in by_year.items()}
            for column, by_year in log.yearly.items()
            if is_in_paths(column) and self._keeps(column)
        }
        constants = {name: kept(each) for name, each in log.constants.items()}
        self._parts.append(Paths(yearly, constants, None, scales(management)))
        self._weights.append(np.full(count, member.weight))

    def paths(self) -> Paths:
        """All the kept simulations together, with just the columns that every model has."""
        parts = self._parts
        if not parts:
            return Paths()
        if len(parts) == 1:
            return parts[0]
        yearly = {}
        for column in parts[0].yearly:
            if all(column in part.yearly for part in parts):
                yearly[column] = _end_to_end([part.yearly[column] for part in parts])
        constants = _end_to_end([part.constants for part in parts])
        weights = np.concatenate(self._weights)
        return Paths(yearly, constants, weights if np.ptp(weights) else None, parts[0].scales)


def _end_to_end(parts: Sequence[Mapping[Any, Array]]) -> dict[Any, Array]:
    """Join the parts' arrays, under each key that all of them have."""
    keys = (key for key in parts[0] if all(key in part for part in parts))
    return {key: np.concatenate([part[key] for part in parts]) for key in keys}
