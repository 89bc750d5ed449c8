"""What is measured of a batch of simulations, under the keys that the results use."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tacbook.equations import Input
from tacbook.equations.ties import TOLERANCE
from tacbook.simulation.estimates import Mean, Median, MedianChange, Tally, changes
from tacbook.simulation.management import Management, column_of
from tacbook.simulation.running import Log

STOCKS, FLEETS, THRESHOLDS = "stocks", "fleets", "thresholds"
EARLY_YEARS = 3
_Named: TypeAlias = Iterator[tuple[str, Tally]]


class Key(NamedTuple):
    group: str
    name: str
    statistic: str


def tallies(log: Log, management: Management) -> dict[Key, Tally]:
    groups = {
        **{(STOCKS, name): _of_stock(log, name) for name in log.stocks},
        **{(FLEETS, name): _of_fleet(log, name) for name in log.fleets},
        **{
            (THRESHOLDS, name): _of_threshold(log, value, threshold)
            for name, value, threshold in _thresholds(management)
            if value in log.observed
        },
    }
    return {Key(*owner, key): each for owner, found in groups.items() for key, each in found}


def _thresholds(management: Management) -> Iterator[tuple[str, Input, float]]:
    for name, (value, threshold) in management.first_rule.thresholds.items():
        if isinstance(value, Input) and threshold.id in management.parameters:
            yield name, value, management.parameters[threshold.id]


def is_measured(management: Management) -> Callable[[str], bool]:
    """Whether the statistics need a column."""
    inputs = [value for _, value, _ in _thresholds(management)]
    wanted = {*map(column_of, inputs), *(f"expected:{each.id}" for each in inputs)}
    others = ("input.", "observed.", "limit.", "expected:")
    return lambda column: column in wanted or not column.startswith(others)


def is_at_risk(log: Log, stock: str) -> Any:
    """For each year and simulation."""
    return log.table(f"{stock}.spawning_biomass_t") < log.constants[f"{stock}:threshold"]


def _of_stock(log: Log, name: str) -> _Named:
    biomass = log.table(f"{name}.spawning_biomass_t")
    if f"{name}:threshold" in log.constants:
        below = is_at_risk(log, name)
        yield "risk", Mean.of(below.any(axis=0))
        yield "yearly_risk", Mean.of(below)
    for when, values, scales in (
        ("lowest", biomass.min(axis=0), ("unfished", "threshold")),
        ("final", biomass[-1], ("unfished", "threshold", "start")),
    ):
        for scale in (each for each in scales if f"{name}:{each}" in log.constants):
            below = np.broadcast_to(log.constants[f"{name}:{scale}"], (1, log.size))
            yield f"{when}_over_{scale}", Mean.of(values / np.where(below, below, 1), below > 0)


def _of_fleet(log: Log, name: str) -> _Named:
    catch = log.table(f"{name}.catch_t")
    has_catch = catch[:-1] > 0
    change = changes(catch)
    yield "mean_catch_t", Mean.of(catch)
    yield "median_catch_t", Median(catch)
    yield "aav", Mean.of(change, has_catch)
    yield "aav_median", MedianChange(catch)
    yield "closed", Mean.of(catch <= 0)
    yield "early_mean_catch_t", Mean.of(catch[:EARLY_YEARS])
    yield "early_median_catch_t", Median(catch[:EARLY_YEARS])
    yield "early_aav", Mean.of(change[: EARLY_YEARS - 1], has_catch[: EARLY_YEARS - 1])
    shortfall = log.table(f"{name}.shortfall_t")
    yield "short_of_fish", Mean.of(shortfall > 0)
    yield "mean_shortfall_t", Mean.of(shortfall)
    if f"{name}.bycatch_t" in log.yearly:
        yield "mean_bycatch_t", Mean.of(log.table(f"{name}.bycatch_t"))
    if f"{name}.catch_lost_t" in log.yearly:
        lost = log.table(f"{name}.catch_lost_t")
        yield "closed_by_bycatch", Mean.of(lost > 0)
        yield "catch_lost_t", Mean.of(lost, lost > 0)


def _of_threshold(log: Log, value: Input, threshold: float) -> _Named:
    """The truth is what the observation would have been without its error."""
    threshold -= TOLERANCE * abs(threshold)  # as the rule takes a tie
    declared = log.table(column_of(value)) < threshold
    starts = declared[0] + (declared[1:] & ~declared[:-1]).sum(axis=0)
    yield "below", Mean.of(declared)
    yield "run_years", Mean(declared.sum(axis=0), starts)
    if f"expected:{value.id}" in log.yearly:
        expected = log.table(f"expected:{value.id}")
        is_known, truly = ~np.isnan(expected), expected < threshold
        yield "rightly_below", Mean.of(declared & truly, is_known)
        yield "wrongly_below", Mean.of(declared & ~truly, is_known)
        yield "wrongly_above", Mean.of(~declared & truly, is_known)
        yield "rightly_above", Mean.of(~declared & ~truly, is_known)
