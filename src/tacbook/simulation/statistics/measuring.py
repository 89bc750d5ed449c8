"""What is measured of a batch of simulations, under the keys that the results use."""

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tacbook.equations import Input
from tacbook.equations.arrays import Array
from tacbook.equations.ties import TOLERANCE
from tacbook.rules.calculating.rule import Limit
from tacbook.simulation.closed_loop.columns import own_name
from tacbook.simulation.closed_loop.log import (
    HARVEST_RATE,
    RATE_AT_MSY,
    REFERENCE_POINTS,
    SPAWNING_AT_MSY,
    Log,
)
from tacbook.simulation.management.prepared_procedure import Management, column_of, limit_column
from tacbook.simulation.statistics.estimates import Mean, Quantile, Tally, changes
from tacbook.simulation.statistics.own_statistics import OwnStatistic

STOCKS, FLEETS, THRESHOLDS, LIMITS, OWN = GROUPS = (
    "stocks",
    "fleets",
    "thresholds",
    "limits",
    "statistics",
)
RISK, APPLIED_SHARE, OWN_VALUE = "risk", "applied", "value"
EARLY_YEARS = 3
KOBE = ("kobe_green", "kobe_yellow", "kobe_orange", "kobe_red")
# Each simulation has its own value of these, so they have a median and a range.
_OUTCOMES = {
    *("lowest_over_unfished", "final_over_unfished", "final_over_start", "final_over_msy"),
    *("mean_catch_t", "catch_variability", "mean_t", "mean", "lowest_t", "lowest", "change"),
    *REFERENCE_POINTS,
    OWN_VALUE,
}
_Named: TypeAlias = Iterator[tuple[str, Tally]]


class Key(NamedTuple):
    """What identifies a statistic: its group, whose it is (such as a stock's) and its own name.

    ``detail`` has the equation and the label of a case or bound that applied.
    """

    group: str
    name: str
    statistic: str
    detail: tuple[str, ...] = ()

    @property
    def parts(self) -> list[str]:
        """The keys that lead to it in the JSON, within its group."""
        return [self.name] if self.group == OWN else [self.name, self.statistic, *self.detail]

    @property
    def path(self) -> str:
        """Its dotted name in a study. No two groups have a statistic of the same name."""
        return ".".join(self.parts)

    @property
    def has_spread(self) -> bool:
        return self.statistic in _OUTCOMES


def tallies(
    log: Log,
    management: Management,
    own: Mapping[str, OwnStatistic],
    paths: Collection[str] | None = None,
) -> dict[Key, Tally]:
    """All of them, or only those with these ``paths``."""
    groups = {
        **{(STOCKS, name): _of_stock(log, name) for name in log.stocks},
        **{(FLEETS, name): _of_fleet(log, name) for name in log.fleets},
        **{
            (THRESHOLDS, name): _of_threshold(log, value, threshold)
            for name, value, threshold in _thresholds(management)
            if value in log.observed
        },
        **{
            (LIMITS, name): _of_limit(log, limit, management.limit_before(limit))
            for name, limit in management.limits.items()
            if limit_column(limit) in log.yearly
        },
        **{(OWN, name): _of_own(log, management, each) for name, each in own.items()},
    }
    found: dict[Key, Tally] = {}
    for (group, name), named in groups.items():
        due = {each for each in paths or () if f"{each}.".startswith(f"{name}.")}
        while (paths is None or due) and (each := next(named, None)):
            key = Key(group, name, each[0])
            found[key] = each[1]
            due.discard(key.path)
    years = np.full(log.size, len(log.years), dtype=np.uint8)
    for (limit, *detail), count in log.applied.items():
        found[Key(LIMITS, limit, APPLIED_SHARE, tuple(detail))] = Mean(count, years)
    return {key: each for key, each in found.items() if paths is None or key.path in paths}


def _thresholds(management: Management) -> Iterator[tuple[str, Input, float]]:
    for name, (value, threshold) in management.first_rule.thresholds.items():
        if isinstance(value, Input) and threshold.id in management.parameters:
            yield name, value, management.parameters[threshold.id]


def is_measured(management: Management, own: Mapping[str, OwnStatistic]) -> Callable[[str], bool]:
    """Whether the statistics need a column."""
    inputs = [value for _, value, _ in _thresholds(management)]
    wanted = {*map(column_of, inputs), *(f"expected:{each.id}" for each in inputs)}
    wanted |= {own_name(column) for each in own.values() for column in each.program.needs}
    others = ("input.", "observed.", "expected:")
    return lambda column: column in wanted or not column.startswith(others)


def _ratio(above: Any, below: Any, size: int) -> Mean:
    """Of the simulations whose divisor is above zero."""
    below = np.broadcast_to(below, (1, size))
    return Mean.of(above / np.where(below > 0, below, 1), below > 0)


def _of_stock(log: Log, name: str) -> _Named:
    biomass = log.table(f"{name}.spawning_biomass_t")
    if f"{name}:threshold" in log.constants:
        below = biomass < log.constants[f"{name}:threshold"]
        yield RISK, Mean.of(below.any(axis=0))
        yield "yearly_risk", Mean.of(below)
    for when, values, scales in (
        ("lowest", biomass.min(axis=0), ("unfished", "threshold")),
        ("final", biomass[-1], ("unfished", "threshold", "start")),
    ):
        for scale in (each for each in scales if f"{name}:{each}" in log.constants):
            yield f"{when}_over_{scale}", _ratio(values, log.constants[f"{name}:{scale}"], log.size)
    points = {
        k: log.constants[f"{name}:{k}"] for k in REFERENCE_POINTS if f"{name}:{k}" in log.constants
    }
    yield from ((key, Mean.of(np.broadcast_to(each, log.size))) for key, each in points.items())
    if SPAWNING_AT_MSY not in points:
        return
    yield "final_over_msy", _ratio(biomass[-1], points[SPAWNING_AT_MSY], log.size)
    if RATE_AT_MSY in points and f"{name}.{HARVEST_RATE}" in log.yearly:
        is_low = biomass < points[SPAWNING_AT_MSY]
        is_hard = log.table(f"{name}.{HARVEST_RATE}") > points[RATE_AT_MSY]
        quarters = ~is_low & ~is_hard, is_low & ~is_hard, ~is_low & is_hard, is_low & is_hard
        yield from zip(KOBE, map(Mean.of, quarters), strict=True)


def _variability(values: Array) -> Mean:
    """Σ |change| / Σ value, over the rows after the first."""
    steps = np.diff(values, axis=0)
    return _ratio(np.abs(steps, out=steps).sum(axis=0), values[1:].sum(axis=0), values.shape[1])


def _of_limit(log: Log, limit: Limit, before: float | None) -> _Named:
    by_year, unit = log.yearly[limit_column(limit)], limit.step.unit
    rows = [*([] if before is None else [before]), *by_year.values()]
    values = np.empty((len(rows), log.size))
    for row, each in zip(values, rows, strict=True):
        row[:] = each
    own, ending = values[-len(by_year) :], "_t" * unit.is_mass
    total, counted = Mean.of(own)
    yield f"mean{ending}", Mean(total * unit.reported(1), counted)
    yield f"lowest{ending}", Mean.of(own.min(axis=0) * unit.reported(1))
    yield "change", _variability(values)


def _of_own(log: Log, management: Management, statistic: OwnStatistic) -> _Named:
    if (found := statistic.tally(log, management)) is not None:
        yield OWN_VALUE, found


def _of_fleet(log: Log, name: str) -> _Named:
    catch = log.table(f"{name}.catch_t")
    has_catch = catch[:-1] > 0
    change = changes(catch)
    yield "mean_catch_t", Mean.of(catch)
    yield "median_catch_t", Quantile(catch)
    yield "catch_variability", _variability(catch)
    yield "aav", Mean.of(change, has_catch)
    yield "aav_median", Quantile(catch, of_changes=True)
    yield "closed", Mean.of(catch <= 0)
    yield "early_mean_catch_t", Mean.of(catch[:EARLY_YEARS])
    yield "early_median_catch_t", Quantile(catch[:EARLY_YEARS])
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
