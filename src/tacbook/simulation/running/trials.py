"""Running the Reference Set at many values of the parameters, on the same random draws."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tacbook.equations.arrays import Array
from tacbook.simulation.closed_loop.log import APPLIED, Log, catch_column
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
from tacbook.simulation.statistics.measuring import Key, is_measured, tallies
from tacbook.simulation.study.members import Member
from tacbook.simulation.study.reader import Study
from tacbook.simulation.study.searches import Search

# Larger batches leave the threads less time waiting for each other.
_BATCHES_AT_ONCE = 2
# The tallies of each batch, by a statistic's path and a point's row, and then by operating model.
_Parts: TypeAlias = defaultdict[tuple[str, int], defaultdict[str, list[Tally]]]


class Scores(NamedTuple):
    """How each point of a search did.

    Each array has a value for each point. ``values`` and ``errors`` go by a statistic's path, and
    ``catch`` by fleet.
    """

    values: Mapping[str, Array]
    errors: Mapping[str, Array]
    catch: Mapping[str, Array]


class Tried(NamedTuple):
    """The results at each point of a search, with what is needed to resample them.

    ``influences`` and ``catches`` have a row for each point and a column for each simulation.
    """

    values: Mapping[str, Array]
    errors: Mapping[str, Array]
    influences: Mapping[str, Array]
    catches: Mapping[str, Array]

    def scores(self, times_drawn: Array | None = None) -> Scores:
        """The scores of all the simulations, or of a resample that draws each so many times.

        In a resample each statistic moves by the mean influence, which is exact for a mean.
        """
        count = next(iter(self.catches.values())).shape[1]
        weights = np.ones(count) if times_drawn is None else times_drawn

        def mean(table: Array) -> Any:
            # Not a matrix product, whose last digits could break a tie either way.
            return np.einsum("ps,s", table, weights) / count

        values = self.values
        if times_drawn is not None:
            values = {path: each + mean(self.influences[path]) for path, each in values.items()}
        catch = {fleet: mean(table) for fleet, table in self.catches.items()}
        return Scores(values, self.errors, catch)


class _Batch(NamedTuple):
    """A batch that has been run, with a copy of its simulations for each of the points ``rows``."""

    rows: range
    member: Member
    draws: Draws
    log: Log
    tallies: dict[Key, Tally]


class Trials:
    """Runs the start file's procedure at whatever points a search asks for."""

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
        """Whether the targets need a column. A limit on risk needs only the biomass."""
        if column == APPLIED:
            return any(".applied." in path for path in self._paths)
        if all(target.stock_at_risk for target in self.search.targets):
            return False
        return self._is_measured(column)

    def _tasks(self, count: int) -> Iterator[tuple[range, Member, Draws]]:
        """The batches to run for that many points, with several points in a batch if they fit."""
        study, size = self.study, batch_size(self.study)
        step = max(1, _BATCHES_AT_ONCE * size // min(size, study.simulations))
        groups = [range(start, min(start + step, count)) for start in range(0, count, step)]
        pairs = [(rows, member) for rows in groups for member in study.reference_set]
        for (rows, member), draws in for_each_model(study, pairs):
            yield rows, member, draws.with_copies(len(rows))

    def at(self, points: Array, is_fished: bool = True) -> Tried:
        """Try these points, which have a row each and a column for each parameter."""
        study, management = self.study, self._management

        def run_batch(task: tuple[range, Member, Draws]) -> _Batch:
            rows, member, draws = task
            values = dict(zip(self.ids, np.repeat(points[rows].T, draws.count, 1), strict=True))
            log = simulated(study, member, management, draws, self._is_kept, values, is_fished)
            tallied = tallies(log, management, study.own_statistics, self._paths)
            return _Batch(rows, member, draws, log, tallied)

        shape = len(points), study.simulations
        values = {path: np.full(len(points), math.nan) for path in self._paths}
        errors = {path: np.full(len(points), math.nan) for path in self._paths}
        influences = {path: np.zeros(shape) for path in self._paths}
        catches: defaultdict[str, Array] = defaultdict(lambda: np.zeros(shape))
        failures = Failures(study, management)
        weights = {member.name: member.weight for member in study.reference_set}

        done = in_order(study, run_batch, self._tasks(len(points)), len(points))
        for _, batches in groupby(done, lambda batch: batch.rows):
            parts: _Parts = defaultdict(lambda: defaultdict(list))
            for batch in batches:
                _add_tallies(parts, batch)
                _add_catches(catches, batch, batch.member.weight / sum(weights.values()))
                if is_fished:
                    failures.add(batch.log, batch.draws.first, batch.member, batch.draws.copies)
                    self._ticker.add(batch.log.size)
            for (path, row), by_model in parts.items():
                whole = [joined(of_model) for of_model in by_model.values()]
                pooled = estimate(whole, [weights[name] for name in by_model])
                values[path][row] = pooled.value
                errors[path][row] = pooled.error
                influences[path][row] = pooled.influence

        if not self.warnings:
            self.warnings = [
                each.text for each in failures.warnings("In the search, the procedure")
            ]
        if len(weights) == 1:
            for target in self.search.targets:
                risk = target.bound
                if (
                    target.stock_at_risk and 0 <= risk <= 1
                ):  # at its limit, a share's error is known
                    errors[target.path][:] = math.sqrt(risk * (1 - risk) / study.simulations)
        return Tried(values, errors, influences, dict(catches))

    def scores_at(self, values: list[float]) -> Scores:
        """The scores at these values of the search's one parameter."""
        return self.at(np.array(values)[:, None]).scores()


def _add_tallies(parts: _Parts, batch: _Batch) -> None:
    """Share a batch's tallies out among its points."""
    count = batch.draws.count
    for key, tally in batch.tallies.items():
        for copy, row in enumerate(batch.rows):
            own = slice(copy * count, (copy + 1) * count)
            parts[key.path, row][batch.member.name].append(part_of(tally, own))


def _add_catches(catches: defaultdict[str, Array], batch: _Batch, share: float) -> None:
    """Add each simulation's mean catch, times its model's ``share`` of the Reference Set."""
    draws = batch.draws
    points = slice(batch.rows.start, batch.rows.stop)
    simulations = slice(draws.first, draws.first + draws.count)
    for fleet in batch.log.fleets:
        means = batch.log.table(catch_column(fleet)).mean(axis=0).reshape(draws.copies, -1)
        catches[fleet][points, simulations] += share * means
