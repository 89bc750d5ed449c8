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
from tacbook.simulation.value_names import first_and_rest

RESAMPLES = 200


@dataclass(frozen=True)
class Tuning:
    """The points that a search tried, and the values that it chose.

    ``chosen`` is by id, and is empty if no point meets the targets.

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
        target.is_met(scores.values[target.path], slack * np.nan_to_num(scores.errors[target.path]))
        for target in search.targets
    ]
    return np.all(met, axis=0)


def tune(study: Study, search: Search, ticker: Ticker) -> Tuning:
    """Do a study's search, over a grid or for one parameter. Raises InputError."""
    trials = Trials(study, search, ticker)
    return _best_of_grid(trials) if search.is_grid else _solution(trials)


def _shown(value: float) -> str:
    if not math.isfinite(value):
        return "no value"
    return rounded(value, 0 if abs(value) >= 1000 else 3)


def _best_value(target: Target, scores: Scores) -> float:
    """The best that any point gave for a target's statistic."""
    better = np.fmax if target.is_floor else np.fmin
    return float(better.reduce(scores.values[target.path]))


def _out_of_reach(trials: Trials, points: Array, scores: Scores) -> str:
    """A sentence on the targets that taking less helps, but that taking nothing still misses."""
    unfished = trials.at(points[:1], is_fished=False).scores()
    missed = []
    for target in trials.search.targets:
        value, best = _best_value(target, unfished), _best_value(target, scores)
        owner, _ = first_and_rest(target.path)
        is_of_catch = owner in scores.catch and "catch" in target.path
        if target.is_met(value) or is_of_catch:
            continue
        if target.margin(value) >= target.margin(best):
            missed.append(f"{target.path} is then {_shown(value)}, and must be {target.in_words}")
    return f"The target is out of reach even with no catch: {'; '.join(missed)}" if missed else ""


def _choice(search: Search, scores: Scores) -> int | None:
    """The row of the point with most catch, of those that meet the targets.

    It also has to keep every fleet's share of its own best catch. None if no point does all that.
    """
    within = is_within(search, scores)
    if not within.any():
        return None
    allowed = within
    for fleet, share in search.keeping.items():
        catch = scores.catch[fleet]
        allowed = allowed & (catch >= share * catch[within].max())
    if not allowed.any():
        return None
    worth = scores.catch[search.maximise] if search.maximise else sum(scores.catch.values())
    return int(np.where(allowed, worth, -1).argmax())


def _best_of_grid(trials: Trials) -> Tuning:
    """Choose a point of the grid, and resample the simulations to see how firm that is."""
    search, count = trials.search, trials.study.simulations
    points = np.array(list(product(*(each.values for each in search.axes))))
    tried = trials.at(points)
    scores = tried.scores()
    best = _choice(search, scores)
    if best is None:
        words = " ".join(_none_of_grid(trials, points, scores))
        return Tuning(points, scores, {}, {}, math.nan, [*trials.warnings, words])
    random = np.random.default_rng(trials.study.seed)
    choices = []
    for _ in range(RESAMPLES):
        times_drawn = np.bincount(random.integers(count, size=count), minlength=count)
        choices.append(_choice(search, tried.scores(times_drawn.astype(float))))
    others = points[[best, *(each for each in choices if each is not None)]]
    ends = np.quantile(others, [0.025, 0.975], axis=0, method="nearest").T.tolist()
    chosen = dict(zip(trials.ids, points[best].tolist(), strict=True))
    ranges = {id: (low, high) for id, (low, high) in zip(trials.ids, ends, strict=True)}
    warnings = [*trials.warnings, *_on_the_edge(search, chosen)]
    return Tuning(points, scores, chosen, ranges, choices.count(best) / RESAMPLES, warnings)


def _none_of_grid(trials: Trials, points: Array, scores: Scores) -> Iterator[str]:
    """The sentences that say how near a grid came, when none of its points will do."""
    yield "No point of the grid meets the conditions."
    risks, others = [], []
    for target in dict.fromkeys(trials.search.targets):
        best = _shown(_best_value(target, scores))
        if target.stock_at_risk:
            risks.append(f"{best} for {target.stock_at_risk}")
        else:
            others.append(f"At best {target.path} is {best}.")
    if risks:
        yield f"The least risk is {listed(risks)}."
    yield from others
    if words := _out_of_reach(trials, points, scores):
        yield f"{words}."


def _none_between(trials: Trials, scores: Scores, is_safe: bool) -> str:
    """Why nothing can be solved for, when both ends meet the targets or both miss them."""
    search = trials.search
    is_of_risk = all(target.stock_at_risk for target in search.targets)
    values = []
    for target in search.targets:
        ends = " and ".join(map(_shown, scores.values[target.path]))
        opening = f"{target.stock_at_risk} has" if is_of_risk else f"{target.path} is"
        values.append(f"{opening} {ends}")
    if is_of_risk:
        state = f"the risk is {'within' if is_safe else 'above'} its limit"
    else:
        state = f"the targets are {'met' if is_safe else 'missed'}"
    words = f"{state} at both ends ({listed(values)})"
    if not is_safe:
        if all(target.is_met(_best_value(target, scores)) for target in search.targets):
            return f"{words}, and they pull opposite ways; search between them with grid:"
        points = np.array(search.axes[0].values)[:, None]
        if reason := _out_of_reach(trials, points, scores):
            return f"{words}. {reason}"
    return f"{words}, so no solution lies between them; widen from and to"


def _on_the_edge(search: Search, chosen: Mapping[str, float]) -> Iterator[str]:
    """A warning for each chosen value that is at an end of the grid, but not at a bound."""
    for axis in search.axes:
        parameter, low, high = axis.parameter, axis.values[0], axis.values[-1]
        value, bounds = chosen[parameter.id], parameter.allowed
        if value in (low, high) and value not in (bounds.low, bounds.high):
            yield (
                f"The chosen {parameter.id} of {exact(value)} is at the edge of the grid, so a "
                "better one may lie beyond it."
            )


def _solution(trials: Trials) -> Tuning:
    """Solve for one parameter by bisection.

    Three bisections run side by side: for the targets themselves, and for them moved either way
    by sampling error. The last two give the parameter's likely range.
    """
    search = trials.search
    (axis,) = search.axes
    id, ends = axis.parameter.id, axis.values
    scores = trials.scores_at(ends)
    is_safe = is_within(search, scores).tolist()
    if is_safe[0] == is_safe[1]:
        raise search.stated.at("solve").refused(_none_between(trials, scores, is_safe[0]))
    slacks = (0, -Z_95, Z_95)
    safe_end, unsafe_end = ends if is_safe[0] else ends[::-1]
    safe, unsafe = [safe_end for _ in slacks], [unsafe_end for _ in slacks]
    for _ in range(HALVINGS):
        middles = [axis.between(*pair) for pair in zip(safe, unsafe, strict=True)]
        at_middles = trials.scores_at(middles)
        for position, slack in enumerate(slacks):
            if is_within(search, at_middles, slack)[position]:
                safe[position] = middles[position]
            else:
                unsafe[position] = middles[position]
    value, cautious, bold = safe[0], safe[1], unsafe[2]
    warnings = list(trials.warnings)
    if cautious in ends or bold in ends:
        warnings.append(f"The likely range of {id} reaches an end of the search.")
    ranges = {id: (min(cautious, bold), max(cautious, bold))}
    return Tuning(np.array(ends)[:, None], scores, {id: value}, ranges, math.nan, warnings)
