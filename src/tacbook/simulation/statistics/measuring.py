"""What is measured of a batch of simulations, under the keys that the results use."""

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tacbook.equations import Input, Unit
from tacbook.equations.arrays import Array
from tacbook.equations.ties import TOLERANCE
from tacbook.rules.definition.value_keys import typed_key
from tacbook.simulation.closed_loop.columns import own_name
from tacbook.simulation.closed_loop.limit_totals import LimitTotals
from tacbook.simulation.closed_loop.log import (
    HARVEST_RATE,
    RATE_AT_MSY,
    REFERENCE_POINTS,
    SPAWNING_AT_MSY,
    Log,
    catch_column,
    expected_column,
    spawning_column,
)
from tacbook.simulation.management.prepared_procedure import Management, column_of
from tacbook.simulation.statistics.estimates import Mean, Quantile, Tally, changes
from tacbook.simulation.statistics.own_statistics import OwnStatistic

STOCKS = "stocks"
FLEETS = "fleets"
THRESHOLDS = "thresholds"
LIMITS = "limits"
OWN = "statistics"
GROUPS = (STOCKS, FLEETS, THRESHOLDS, LIMITS, OWN)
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
# Statistics by name. Each is worked out only when the loop over them reaches it.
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
    """The tally of every statistic of a batch, or only of those with these ``paths``."""
    tallied: dict[Key, Tally] = {}
    for group, name, statistics in _measures(log, management, own):
        due = {path for path in paths or () if path == name or path.startswith(f"{name}.")}
        if paths is not None and not due:
            continue
        for statistic, tally in statistics:
            key = Key(group, name, statistic)
            tallied[key] = tally
            due.discard(key.path)
            if paths is not None and not due:  # which saves a search the work of the rest
                break
    years = np.full(log.size, len(log.years), dtype=np.uint8)
    for label, count in log.applied.items():
        detail = label.equation, label.words
        tallied[Key(LIMITS, label.limit, APPLIED_SHARE, detail)] = Mean(count, years)
    return {key: tally for key, tally in tallied.items() if paths is None or key.path in paths}


def _measures(
    log: Log, management: Management, own: Mapping[str, OwnStatistic]
) -> Iterator[tuple[str, str, _Named]]:
    """Everything that is measured: its group, its name and its statistics."""
    for name in log.stocks:
        yield STOCKS, name, _of_stock(log, name)
    for name in log.fleets:
        yield FLEETS, name, _of_fleet(log, name)
    for name, value, threshold in _thresholds(management):
        if value in log.observed:
            yield THRESHOLDS, name, _of_threshold(log, value, threshold)
    for name, limit in management.limits.items():
        if name in log.limit_totals:
            yield LIMITS, name, _of_limit(log.limit_totals[name], limit.step.unit, log.size)
    for name, statistic in own.items():
        yield OWN, name, _of_own(log, management, statistic)


def _thresholds(management: Management) -> Iterator[tuple[str, Input, float]]:
    """Each threshold that sets an input against a parameter: its name, input and value."""
    for name, (value, threshold) in management.first_rule.thresholds.items():
        if isinstance(value, Input) and threshold.id in management.parameters:
            yield name, value, management.parameters[threshold.id]


def is_measured(management: Management, own: Mapping[str, OwnStatistic]) -> Callable[[str], bool]:
    """A test of whether the statistics need a column."""
    inputs = [value for _, value, _ in _thresholds(management)]
    wanted = {*map(column_of, inputs), *map(expected_column, inputs)}
    for statistic in own.values():
        wanted.update(own_name(column) for column in statistic.program.needs)
    others = ("input.", "observed.", "limit.", "expected:")
    return lambda column: column in wanted or not column.startswith(others)


def _ratio(above: Any, below: Any, size: int) -> Mean:
    """The tally of a ratio, over the simulations whose divisor is above zero."""
    below = np.broadcast_to(below, (1, size))
    return Mean.of(above / np.where(below > 0, below, 1), below > 0)


def _of_stock(log: Log, name: str) -> _Named:
    biomass = log.table(spawning_column(name))
    threshold = log.stock_constant(name, "threshold")
    if threshold is not None:
        below = biomass < threshold
        yield RISK, Mean.of(below.any(axis=0))
        yield "yearly_risk", Mean.of(below)
    for when, values, scales in (
        ("lowest", biomass.min(axis=0), ("unfished", "threshold")),
        ("final", biomass[-1], ("unfished", "threshold", "start")),
    ):
        for scale in scales:
            divisor = log.stock_constant(name, scale)
            if divisor is not None:
                yield f"{when}_over_{scale}", _ratio(values, divisor, log.size)
    for key in REFERENCE_POINTS:
        point = log.stock_constant(name, key)
        if point is not None:
            yield key, Mean.of(np.broadcast_to(point, log.size))

    spawning_at_msy = log.stock_constant(name, SPAWNING_AT_MSY)
    if spawning_at_msy is None:
        return
    yield "final_over_msy", _ratio(biomass[-1], spawning_at_msy, log.size)
    rate_at_msy = log.stock_constant(name, RATE_AT_MSY)
    if rate_at_msy is not None and f"{name}.{HARVEST_RATE}" in log.yearly:
        is_low = biomass < spawning_at_msy
        is_hard = log.table(f"{name}.{HARVEST_RATE}") > rate_at_msy
        green, yellow, orange, red = KOBE
        yield green, Mean.of(~is_low & ~is_hard)
        yield yellow, Mean.of(is_low & ~is_hard)
        yield orange, Mean.of(~is_low & is_hard)
        yield red, Mean.of(is_low & is_hard)


def _variability(values: Array) -> Mean:
    """Σ |change| / Σ value, over the rows after the first."""
    steps = np.diff(values, axis=0)
    return _ratio(np.abs(steps, out=steps).sum(axis=0), values[1:].sum(axis=0), values.shape[1])


def _of_limit(totals: LimitTotals, unit: Unit, size: int) -> _Named:
    total = np.broadcast_to(totals.total * unit.reported(1), size)
    lowest = np.broadcast_to(totals.lowest * unit.reported(1), size)
    yield typed_key("mean", unit), Mean(total, np.full(size, totals.years, dtype=np.uint8))
    yield typed_key("lowest", unit), Mean.of(lowest)
    yield "change", _ratio(totals.changes, totals.changed_to, size)


def _of_own(log: Log, management: Management, statistic: OwnStatistic) -> _Named:
    tally = statistic.tally(log, management)
    if tally is not None:
        yield OWN_VALUE, tally


def _of_fleet(log: Log, name: str) -> _Named:
    catch = log.table(catch_column(name))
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
    """How often an input is below its threshold, and how often rightly so.

    The truth is what the observation would have been without its error.
    """
    threshold -= TOLERANCE * abs(threshold)  # as the rule takes a tie
    declared = log.table(column_of(value)) < threshold
    starts = declared[0] + (declared[1:] & ~declared[:-1]).sum(axis=0)
    yield "below", Mean.of(declared)
    yield "run_years", Mean(declared.sum(axis=0), starts)
    if expected_column(value) in log.yearly:
        expected = log.table(expected_column(value))
        is_known, truly = ~np.isnan(expected), expected < threshold
        yield "rightly_below", Mean.of(declared & truly, is_known)
        yield "wrongly_below", Mean.of(declared & ~truly, is_known)
        yield "wrongly_above", Mean.of(~declared & truly, is_known)
        yield "rightly_above", Mean.of(~declared & ~truly, is_known)
