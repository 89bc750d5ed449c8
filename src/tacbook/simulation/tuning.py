"""Searching for parameters that keep within limits on risk, on the same random draws throughout."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from tacbook.base.words import listed
from tacbook.equations.arrays import Array
from tacbook.equations.rounding import exact, rounded
from tacbook.simulation.batches import Ticker, batch_size, draws_in_batches, in_order, simulated
from tacbook.simulation.estimates import Z_95
from tacbook.simulation.misgivings import Failures
from tacbook.simulation.randomness import Draws
from tacbook.simulation.searches import HALVINGS, Search
from tacbook.simulation.statistics import is_at_risk
from tacbook.simulation.study import Study

RESAMPLES = 200
# Larger batches leave the threads less time waiting for each other.
_BATCHES_AT_ONCE = 2


class Scores(NamedTuple):
    """By stock and by fleet. Each has a row for each point, with its simulations or their mean."""

    risk: Mapping[str, Any]
    catch: Mapping[str, Any]

    def means(self, weights: Any) -> "Scores":
        """Not by a matrix product, whose last digits could break a tie either way."""
        risk, catch = (
            {name: np.einsum("ps,s", v, weights) / len(weights) for name, v in group.items()}
            for group in self
        )
        return Scores(risk, catch)


@dataclass(frozen=True)
class Tuning:
    """``chosen`` is by id, and is empty if no point keeps within the limits.

    Other draws would put each parameter within its ``ranges`` 95% of the time. For a grid they
    would give the very same point with the chance ``same_choice``.
    """

    points: Array
    scores: Scores
    chosen: Mapping[str, float]
    ranges: Mapping[str, tuple[float, float]]
    same_choice: float
    warnings: list[str]


def is_within(search: Search, scores: Scores, slack: float = 0) -> Any:
    """``slack`` is added to each limit on risk, times the standard deviation of one simulation."""
    return np.all(
        [
            scores.risk[name] <= most + slack * math.sqrt(most * (1 - most))
            for name, most in search.risk.items()
        ],
        axis=0,
    )


def tune(study: Study, search: Search, ticker: Ticker) -> Tuning:
    """Raises InputError."""
    trials = _Trials(study, search, ticker)
    return _best_of_grid(trials) if search.is_grid else _solution(trials)


class _Trials:
    def __init__(self, study: Study, search: Search, ticker: Ticker) -> None:
        self.study, self.search, self._ticker = study, search, ticker
        self.ids = [each.parameter.id for each in search.axes]
        self._management = study.management(
            study.base, {each.parameter.id: each.whole_values for each in search.axes}
        )
        self.warnings: list[str] = []

    def _tasks(self, count: int) -> Iterator[tuple[Draws, slice]]:
        for draws in draws_in_batches(self.study):
            step = max(1, _BATCHES_AT_ONCE * batch_size(self.study) // draws.count)
            for start in range(0, count, step):
                stop = min(start + step, count)
                yield draws.with_copies(stop - start), slice(start, stop)

    def at(self, points: Array) -> Scores:
        """A row for each point, and a column for each parameter."""

        def batch(task: tuple[Draws, slice]) -> Any:
            draws, rows = task
            values = dict(zip(self.ids, np.repeat(points[rows].T, draws.count, 1), strict=True))
            return (
                draws,
                rows,
                simulated(self.study, self._management, draws, lambda _: False, values),
            )

        shape, failures = (
            (len(points), self.study.simulations),
            Failures(self.study, self._management),
        )
        risk = {name: np.empty(shape, dtype=bool) for name in self.search.risk}
        catch: dict[str, Any] = {}
        for draws, rows, log in in_order(self.study, batch, self._tasks(len(points))):
            cells = rows, slice(draws.first, draws.first + draws.count)
            for name, values in risk.items():
                values[cells] = is_at_risk(log, name).any(axis=0).reshape(draws.copies, -1)
            for name in log.fleets:
                means = log.table(f"{name}.catch_t").mean(axis=0).reshape(draws.copies, -1)
                catch.setdefault(name, np.empty(shape))[cells] = means
            failures.add(log, draws.first, draws.copies)
            self._ticker.add(log.size)
        self.warnings = self.warnings or failures.warnings("In the search, the procedure")
        return Scores(risk, catch)

    def means_at(self, values: list[float]) -> Scores:
        return self.at(np.array(values)[:, None]).means(np.ones(self.study.simulations))


def _choice(search: Search, scores: Scores) -> int | None:
    """With no point that keeps every fleet's share, there is no choice."""
    allowed = within = is_within(search, scores)
    for name, share in search.keeping.items() if within.any() else ():
        allowed = allowed & (scores.catch[name] >= share * scores.catch[name][within].max())
    worth = scores.catch[search.maximise] if search.maximise else sum(scores.catch.values())
    return int(np.where(allowed, worth, -1).argmax()) if allowed.any() else None


def _best_of_grid(trials: _Trials) -> Tuning:
    search, count = trials.search, trials.study.simulations
    points = np.array(list(product(*(each.values for each in search.axes))))
    every = trials.at(points)
    scores = every.means(np.ones(count))
    if (best := _choice(search, scores)) is None:
        least = [f"{rounded(scores.risk[name].min(), 3)} for {name}" for name in search.risk]
        words = f"No point of the grid meets the conditions. The least risk is {listed(least)}."
        return Tuning(points, scores, {}, {}, math.nan, [*trials.warnings, words])
    random = np.random.default_rng(trials.study.seed)
    resampled = (
        np.bincount(random.integers(count, size=count), minlength=count) for _ in range(RESAMPLES)
    )
    choices = [_choice(search, every.means(each.astype(float))) for each in resampled]
    others = points[[best, *(each for each in choices if each is not None)]]
    ends = np.quantile(others, [0.025, 0.975], axis=0, method="nearest").T.tolist()
    chosen = dict(zip(trials.ids, points[best].tolist(), strict=True))
    ranges = {id: (low, high) for id, (low, high) in zip(trials.ids, ends, strict=True)}
    warnings = [*trials.warnings, *_on_the_edge(search, chosen)]
    return Tuning(points, scores, chosen, ranges, choices.count(best) / RESAMPLES, warnings)


def _on_the_edge(search: Search, chosen: Mapping[str, float]) -> Iterator[str]:
    for parameter, (low, *_, high), _ in search.axes:
        value, bounds = chosen[parameter.id], parameter.allowed
        if value in (low, high) and value not in (bounds.low, bounds.high):
            yield (
                f"The chosen {parameter.id} of {exact(value)} is at the edge of the grid, so a "
                "better one may lie beyond it."
            )


def _solution(trials: _Trials) -> Tuning:
    """By bisection: for the limits themselves, and for them moved either way by sampling error."""
    search, (id,) = trials.search, trials.ids
    ends = search.axes[0].values
    scores = trials.means_at(ends)
    is_safe = is_within(search, scores).tolist()
    if is_safe[0] == is_safe[1]:
        risks = [
            f"{name} has {' and '.join(rounded(each, 3) for each in scores.risk[name])}"
            for name in search.risk
        ]
        raise search.stated.at("solve").refused(
            f"the risk is {'within' if is_safe[0] else 'above'} its limit at both ends "
            f"({listed(risks)}), so no solution lies between them; widen from and to"
        )
    error = Z_95 / math.sqrt(trials.study.simulations)
    slacks = (0, -error, error)
    brackets = [list(ends if is_safe[0] else ends[::-1]) for _ in slacks]
    for _ in range(HALVINGS):
        middles = [search.axes[0].between(*each) for each in brackets]
        found = trials.means_at(middles)
        for position, (bracket, slack) in enumerate(zip(brackets, slacks, strict=True)):
            bracket[0 if is_within(search, found, slack)[position] else 1] = middles[position]
    (value, _), (cautious, _), (_, bold) = brackets
    warnings = trials.warnings
    if cautious in ends or bold in ends:
        warnings = [*warnings, f"The likely range of {id} reaches an end of the search."]
    ranges = {id: (min(cautious, bold), max(cautious, bold))}
    return Tuning(np.array(ends)[:, None], scores, {id: value}, ranges, math.nan, warnings)
