"""One procedure, run through all of a study's simulations."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from tacbook.equations.arrays import Array
from tacbook.simulation import misgivings
from tacbook.simulation.batches import Ticker, batch_size, draws_in_batches, in_order, simulated
from tacbook.simulation.candidates import Candidate
from tacbook.simulation.estimates import Estimate, Tally, joined
from tacbook.simulation.randomness import Draws
from tacbook.simulation.running import Log
from tacbook.simulation.statistics import FLEETS, STOCKS, Key, is_measured, tallies
from tacbook.simulation.study import Study

# Called with each batch in turn, and the number of simulations before it.
Listener: TypeAlias = Callable[[Log, int], None]
Paths: TypeAlias = Mapping[str, Mapping[int, Array]]
_BATCHES_KEPT = 2


@dataclass(frozen=True)
class Run:
    """``statistics`` are of every simulation. ``paths`` has the first ones, by column and year."""

    statistics: Mapping[Key, Estimate]
    no_answer: float
    paths: Paths
    constants: Mapping[str, Array]
    observed: list[str]
    warnings: list[str]

    @property
    def stocks(self) -> list[str]:
        return self.names(STOCKS)

    @property
    def fleets(self) -> list[str]:
        return self.names(FLEETS)

    def names(self, group: str) -> list[str]:
        return list(dict.fromkeys(key.name for key in self.statistics if key.group == group))

    def table(self, column: str) -> Array:
        return np.array(list(self.paths[column].values()))


def paths_kept(study: Study) -> int:
    return min(study.simulations, _BATCHES_KEPT * batch_size(study))


def run(
    study: Study,
    candidate: Candidate,
    ticker: Ticker,
    *,
    is_fished: bool = True,
    keeps_paths: bool = False,
    listener: Listener | None = None,
) -> Run:
    """Raises InputError if the procedure gives no answer, and the study does not say what then."""
    management = study.management(candidate)

    def batch(draws: Draws) -> tuple[Log, int, dict[Key, Tally]]:
        is_whole = listener or (keeps_paths and draws.first < paths_kept(study))
        is_kept = bool if is_whole else is_measured(management)
        log = simulated(study, management, draws, is_kept, is_fished=is_fished)
        return log, draws.first, tallies(log, management)

    parts: defaultdict[Key, list[Tally]] = defaultdict(list)
    kept: list[Log] = []
    failures, warnings = misgivings.Failures(study, management), list[str]()
    for log, first, found in in_order(study, batch, draws_in_batches(study)):
        for key, each in found.items():
            parts[key].append(each)
        if is_fished:
            failures.add(log, first)
        if is_fished and not first:
            warnings += misgivings.of_observations(study, management, log)
        if keeps_paths and first < paths_kept(study):
            kept.append(log)
        if listener:
            listener(log, first)
        ticker.add(log.size)
    warnings += failures.warnings(candidate.name)
    statistics = {key: joined(parts.pop(key)).estimate() for key in list(parts)}
    warnings += misgivings.of_shortfalls(study, statistics)
    observed = [each.id for each in log.observed]
    return Run(statistics, failures.share, _paths(kept), _constants(kept), observed, warnings)


def _whole(logs: list[Log], values: list[Array]) -> Array:
    parts = [np.broadcast_to(each, log.size) for log, each in zip(logs, values, strict=True)]
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


def _paths(logs: list[Log]) -> Paths:
    columns = logs[0].yearly.items() if logs else ()
    return {
        column: {year: _whole(logs, [log.yearly[column][year] for log in logs]) for year in years}
        for column, years in columns
        if ":" not in column
    }


def _constants(logs: list[Log]) -> dict[str, Array]:
    names = logs[0].constants if logs else ()
    return {name: _whole(logs, [log.constants[name] for log in logs]) for name in names}
