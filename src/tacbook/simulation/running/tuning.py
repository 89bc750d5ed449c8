"""Searching for parameters that meet a study's targets, on the same random draws throughout."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from tacbook.base.words import listed
from tacbook.equations.arrays import Array
from tacbook.equations.rounding import exact, rounded
from tacbook.simulation.running.batches import Ticker
from tacbook.simulation.running.trials import Scores, Trials
from tacbook.simulation.statistics.estimates import Z_95
from tacbook.simulation.statistics.targets import Target
from tacbook.simulation.study.reader import Study
from tacbook.simulation.study.searches import HALVINGS, Search

RESAMPLES = 200


@dataclass(frozen=True)
class Tuning:
    """``chosen`` is by id, and is empty if no point meets the targets.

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
    """Whether each point that was tried meets all of the search's targets.

    ``slack`` eases each target by that many of its standard errors.
    """
    met = [
        each.is_met(scores.values[each.path], slack * np.nan_to_num(scores.errors[each.path]))
        for each in search.targets
    ]
    return np.all(met, axis=0)


def tune(study: Study, search: Search, ticker: Ticker) -> Tuning:
    """Raises InputError."""
    trials = Trials(study, search, ticker)
    return _best_of_grid(trials) if search.is_grid else _solution(trials)


def _shown(value: float) -> str:
    return rounded(value, 0 if abs(value) >= 1000 else 3) if math.isfinite(value) else "no value"


def _best_value(target: Target, scores: Scores) -> float:
    return float((np.fmax if target.is_floor else np.fmin).reduce(scores.values[target.path]))


def _out_of_reach(trials: Trials, points: Array, scores: Scores) -> str:
    """A sentence on the targets that taking less helps, but that taking nothing still misses."""
    unfished, found = trials.at(points[:1], is_fished=False).scores(), []
    for each in trials.search.targets:
        value, best = _best_value(each, unfished), _best_value(each, scores)
        is_of_catch = each.path.partition(".")[0] in scores.catch and "catch" in each.path
        if not (each.is_met(value) or is_of_catch) and each.margin(value) >= each.margin(best):
            found.append(f"{each.path} is then {_shown(value)}, and must be {each.in_words}")
    return f"The target is out of reach even with no catch: {'; '.join(found)}" if found else ""


def _choice(search: Search, scores: Scores) -> int | None:
    """With no point that keeps every fleet's share, there is no choice."""
    allowed = within = is_within(search, scores)
    for name, share in search.keeping.items() if within.any() else ():
        allowed = allowed & (scores.catch[name] >= share * scores.catch[name][within].max())
    worth = scores.catch[search.maximise] if search.maximise else sum(scores.catch.values())
    return int(np.where(allowed, worth, -1).argmax()) if allowed.any() else None


def _best_of_grid(trials: Trials) -> Tuning:
    search, count = trials.search, trials.study.simulations
    points = np.array(list(product(*(each.values for each in search.axes))))
    every = trials.at(points)
    scores = every.scores()
    if (best := _choice(search, scores)) is None:
        words = " ".join(_none_of_grid(trials, points, scores))
        return Tuning(points, scores, {}, {}, math.nan, [*trials.warnings, words])
    random = np.random.default_rng(trials.study.seed)
    resampled = (
        np.bincount(random.integers(count, size=count), minlength=count) for _ in range(RESAMPLES)
    )
    choices = [_choice(search, every.scores(each.astype(float))) for each in resampled]
    others = points[[best, *(each for each in choices if each is not None)]]
    ends = np.quantile(others, [0.025, 0.975], axis=0, method="nearest").T.tolist()
    chosen = dict(zip(trials.ids, points[best].tolist(), strict=True))
    ranges = {id: (low, high) for id, (low, high) in zip(trials.ids, ends, strict=True)}
    warnings = [*trials.warnings, *_on_the_edge(search, chosen)]
    return Tuning(points, scores, chosen, ranges, choices.count(best) / RESAMPLES, warnings)


def _none_of_grid(trials: Trials, points: Array, scores: Scores) -> Iterator[str]:
    yield "No point of the grid meets the conditions."
    best = {each: _shown(_best_value(each, scores)) for each in trials.search.targets}
    if least := [f"{v} for {each.stock_at_risk}" for each, v in best.items() if each.stock_at_risk]:
        yield f"The least risk is {listed(least)}."
    yield from (f"At best {e.path} is {v}." for e, v in best.items() if not e.stock_at_risk)
    if words := _out_of_reach(trials, points, scores):
        yield f"{words}."


def _none_between(trials: Trials, scores: Scores, is_safe: bool) -> str:
    search = trials.search
    is_of_risk = all(each.stock_at_risk for each in search.targets)
    values = [
        f"{each.stock_at_risk + ' has' if is_of_risk else each.path + ' is'} "
        + " and ".join(map(_shown, scores.values[each.path]))
        for each in search.targets
    ]
    state = f"the targets are {'met' if is_safe else 'missed'}"
    if is_of_risk:
        state = f"the risk is {'within' if is_safe else 'above'} its limit"
    words = f"{state} at both ends ({listed(values)})"
    if not is_safe and all(e.is_met(_best_value(e, scores)) for e in search.targets):
        return f"{words}, and they pull opposite ways; search between them with grid:"
    points = np.array(search.axes[0].values)[:, None]
    if not is_safe and (reason := _out_of_reach(trials, points, scores)):
        return f"{words}. {reason}"
    return f"{words}, so no solution lies between them; widen from and to"


def _on_the_edge(search: Search, chosen: Mapping[str, float]) -> Iterator[str]:
    for parameter, (low, *_, high), _ in search.axes:
        value, bounds = chosen[parameter.id], parameter.allowed
        if value in (low, high) and value not in (bounds.low, bounds.high):
            yield (
                f"The chosen {parameter.id} of {exact(value)} is at the edge of the grid, so a "
                "better one may lie beyond it."
            )


def _solution(trials: Trials) -> Tuning:
    """By bisection: for the limits themselves, and for them moved either way by sampling error."""
    search, (id,) = trials.search, trials.ids
    ends = search.axes[0].values
    scores = trials.scores_at(ends)
    is_safe = is_within(search, scores).tolist()
    if is_safe[0] == is_safe[1]:
        raise search.stated.at("solve").refused(_none_between(trials, scores, is_safe[0]))
    slacks = (0, -Z_95, Z_95)
    brackets = [list(ends if is_safe[0] else ends[::-1]) for _ in slacks]
    for _ in range(HALVINGS):
        middles = [search.axes[0].between(*each) for each in brackets]
        found = trials.scores_at(middles)
        for position, (bracket, slack) in enumerate(zip(brackets, slacks, strict=True)):
            bracket[0 if is_within(search, found, slack)[position] else 1] = middles[position]
    (value, _), (cautious, _), (_, bold) = brackets
    warnings = trials.warnings
    if cautious in ends or bold in ends:
        warnings = [*warnings, f"The likely range of {id} reaches an end of the search."]
    ranges = {id: (min(cautious, bold), max(cautious, bold))}
    return Tuning(np.array(ends)[:, None], scores, {id: value}, ranges, math.nan, warnings)
