"""Running the Reference Set at many values of the parameters, on the same random draws."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from tacbook.equations.arrays import Array
from tacbook.simulation.closed_loop.log import APPLIED
from tacbook.simulation.closed_loop.randomness import Draws
from tacbook.simulation.running.batches import (
    Ticker,
    batch_size,
    for_each_model,
    in_order,
    simulated,
)
from tacbook.simulation.running.checks import Failures
from tacbook.simulation.statistics.estimates import Tally, estimate, joined, part_of
from tacbook.simulation.statistics.measuring import is_measured, tallies
from tacbook.simulation.study.members import Member
from tacbook.simulation.study.reader import Study
from tacbook.simulation.study.searches import Search

# Larger batches leave the threads less time waiting for each other.
_BATCHES_AT_ONCE = 2


class Scores(NamedTuple):
    """A value for each point. ``values`` and ``errors`` go by path, and ``catch`` by fleet."""

    values: Mapping[str, Array]
    errors: Mapping[str, Array]
    catch: Mapping[str, Array]


class Tried(NamedTuple):
    """``influences`` and ``catches`` have a row for each point and a column for each simulation."""

    values: Mapping[str, Array]
    errors: Mapping[str, Array]
    influences: Mapping[str, Array]
    catches: Mapping[str, Array]

    def scores(self, times_drawn: Array | None = None) -> Scores:
        """In a resample each statistic moves by the mean influence, which is exact for a mean."""
        count = next(iter(self.catches.values())).shape[1]

        def mean(table: Array) -> Any:
            """Not by a matrix product, whose last digits could break a tie either way."""
            return (
                np.einsum("ps,s", table, np.ones(count) if times_drawn is None else times_drawn)
                / count
            )

        values = self.values
        if times_drawn is not None:
            values = {path: each + mean(self.influences[path]) for path, each in values.items()}
        return Scores(values, self.errors, {name: mean(e) for name, e in self.catches.items()})


class Trials:
    def __init__(self, study: Study, search: Search, ticker: Ticker) -> None:
        self.study, self.search, self._ticker = study, search, ticker
        self.ids = [each.parameter.id for each in search.axes]
        self._management = study.management(
            study.base, {each.parameter.id: each.whole_values for each in search.axes}
        )
        self._paths = {each.path for each in search.targets}
        self._is_measured = is_measured(self._management, study.own_statistics)
        self.warnings: list[str] = []

    def _is_kept(self, column: str) -> bool:
        if column == APPLIED:
            return any(".applied." in each for each in self._paths)
        return not all(e.stock_at_risk for e in self.search.targets) and self._is_measured(column)

    def _tasks(self, count: int) -> Iterator[tuple[range, Member, Draws]]:
        study, size = self.study, batch_size(self.study)
        step = max(1, _BATCHES_AT_ONCE * size // min(size, study.simulations))
        groups = [range(start, min(start + step, count)) for start in range(0, count, step)]
        pairs = [(rows, member) for rows in groups for member in study.reference_set]
        for (rows, member), draws in for_each_model(study, pairs):
            yield rows, member, draws.with_copies(len(rows))

    def at(self, points: Array, is_fished: bool = True) -> Tried:
        """A row for each point, and a column for each parameter."""
        study, management = self.study, self._management

        def batch(task: tuple[range, Member, Draws]) -> Any:
            rows, member, draws = task
            values = dict(zip(self.ids, np.repeat(points[rows].T, draws.count, 1), strict=True))
            log = simulated(study, member, management, draws, self._is_kept, values, is_fished)
            return *task, log, tallies(log, management, study.own_statistics, self._paths)

        shape, failures = (len(points), study.simulations), Failures(study, management)
        weights = {each.name: each.weight for each in study.reference_set}
        values, errors = (
            {p: np.full(len(points), math.nan) for p in self._paths} for _ in range(2)
        )
        influences = {path: np.zeros(shape) for path in self._paths}
        catches: defaultdict[str, Array] = defaultdict(lambda: np.zeros(shape))
        done = in_order(study, batch, self._tasks(len(points)), len(points))
        for rows, batches in groupby(done, lambda each: each[0]):
            parts: defaultdict[tuple[str, int], defaultdict[str, list[Tally]]]
            parts = defaultdict(lambda: defaultdict(list))
            for _, member, draws, log, found in batches:
                for key, tally in found.items():
                    for copy, row in enumerate(rows):
                        own = slice(copy * draws.count, (copy + 1) * draws.count)
                        parts[key.path, row][member.name].append(part_of(tally, own))
                cells = slice(rows.start, rows.stop), slice(draws.first, draws.first + draws.count)
                for name in log.fleets:
                    means = log.table(f"{name}.catch_t").mean(axis=0).reshape(draws.copies, -1)
                    catches[name][cells] += member.weight / sum(weights.values()) * means
                if is_fished:
                    failures.add(log, draws.first, member, draws.copies)
                    self._ticker.add(log.size)
            for (path, row), by_model in parts.items():
                pooled = estimate(
                    list(map(joined, by_model.values())), [weights[n] for n in by_model]
                )
                values[path][row], errors[path][row], influences[path][row] = pooled
        self.warnings = self.warnings or failures.warnings("In the search, the procedure")
        for each in self.search.targets if len(weights) == 1 else ():
            if (
                each.stock_at_risk and 0 <= each.bound <= 1
            ):  # at its limit, a share's error is known
                errors[each.path][:] = math.sqrt(each.bound * (1 - each.bound) / study.simulations)
        return Tried(values, errors, influences, dict(catches))

    def scores_at(self, values: list[float]) -> Scores:
        return self.at(np.array(values)[:, None]).scores()
