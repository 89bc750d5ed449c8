"""tacbook's own operating model: stocks by age, fished and observed at instants in the year."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from tacbook.equations.arrays import Array
from tacbook.inputs.forms import Placed
from tacbook.simulation.closed_loop.log import MSY, RATE_AT_MSY, SPAWNING_AT_MSY
from tacbook.simulation.closed_loop.simulation import Simulation
from tacbook.simulation.operating_model.biology import (
    RISK_THRESHOLD,
    Biology,
    Fleet,
    Measure,
    ObservationModel,
    Season,
    Selection,
    for_rows,
)
from tacbook.simulation.operating_model.model_form import CLOSE
from tacbook.simulation.operating_model.population import Noise, Population, ages_in, weighted_sum
from tacbook.simulation.value_names import T_PER_KT

HIGHEST_RATE = 0.9
# How many of the latest real values a series is scaled to.
HISTORY_YEARS = 3
# A catch that was passed before its season is warned of only in this share of years or more.
_NEARLY_ALWAYS = 0.9
# The order of what happens in the same month.
_OBSERVING, _REVISING, _FISHING, _CLOSING = range(4)
# Stands in for no fish, so that a rate needs no division by zero.
_NO_FISH = 1e-300


class _Catches:
    """One fleet's year so far, in kt. ``taken`` has the numbers caught, where they are observed."""

    def __init__(self, error: Any, bycatch_error: Any) -> None:
        self.error, self.bycatch_error = error, bycatch_error
        self.catch: Any = 0.0
        self.bycatch: Any = 0.0
        self.taken: list[tuple[Selection, Array]] = []


def run_model(biology: Biology, simulation: Simulation) -> None:
    """Run tacbook's own operating model through every year of one batch."""
    Model(biology, simulation).run()


class Model:
    """The stocks, fleets and observations of one batch, as they go through the years.

    ``rates`` has this year's harvest rates so far, by the key of each removal.
    """

    def __init__(self, biology: Biology, simulation: Simulation) -> None:
        if biology.draw_weights is not None:  # each simulation takes a row of the table of draws
            ends = np.cumsum(biology.draw_weights)
            rows = np.searchsorted(ends / ends[-1], simulation.uniform("draws"), side="right")
            biology = for_rows(biology, rows)
        self.biology, self.simulation = biology, simulation
        self.stocks = {
            name: Population(each, simulation.size, simulation.normal)
            for name, each in biology.stocks.items()
        }
        self.rates: dict[tuple[str, float, str], Any] = {}
        self.anchors: dict[str, Any] = {}
        self.observations: list[ObservationModel] = []
        self.errors: dict[str, Noise] = {}
        self.scales: dict[str, Any] = {}
        self.watched: set[str] = set()  # the fleets whose catch at age is observed
        for observation in biology.observations.values():
            if not simulation.knows(observation.key):  # it is for another candidate
                continue
            self.observations.append(observation)
            self.errors[observation.key] = Noise.of_cv(observation.cv, observation.autocorrelation)
            self.scales[observation.key] = observation.bias
            for measure in (observation.measure, observation.over):
                if measure is not None:
                    self.watched.update(measure.fleets)
        self.catches: dict[str, _Catches] = {}
        self.year = simulation.first_year

    def run(self) -> None:
        with np.errstate(over="ignore"):
            self._run()

    def _run(self) -> None:
        simulation = self.simulation
        events = self._events()
        for name, stock in self.stocks.items():
            self._record(name, stock.spawning_kt)
        simulation.log.fleets |= dict.fromkeys(self.biology.fleets)  # in the order of the file
        if not self.biology.years_before:
            self._expect_first_year()
        errors = {
            name: (Noise.of_cv(fleet.cv), Noise.of_cv(fleet.bycatch_cv))
            for name, fleet in self.biology.fleets.items()
        }
        for year in simulation.years(self.biology.years_before):
            self.year, self.rates = year, {}
            for stock in self.stocks.values():
                stock.open(year)
            for name, (catch_noise, bycatch_noise) in errors.items():
                catch_error = self._factor(catch_noise, f"catch {name}")
                bycatch_error = self._factor(bycatch_noise, f"bycatch {name}")
                self.catches[name] = _Catches(catch_error, bycatch_error)
            for event in events:
                event()

    def _events(self) -> list[Callable[[], None]]:
        """What happens in a year, in order of month."""
        timed: list[tuple[float, int, Callable[[], None]]] = []
        for observation in self.observations:
            timed.append((observation.month, _OBSERVING, partial(self._observe, observation)))
        for month in self.biology.revision_months:
            timed.append((month, _REVISING, self.simulation.revise))
        for fleet in self.biology.fleets.values():
            for season in fleet.seasons:
                timed.append((season.month, _FISHING, partial(self._fish, fleet, season)))
        timed.append((12, _CLOSING, self._close))
        timed.sort(key=lambda event: event[:2])
        return [action for _, _, action in timed]

    def _factor(self, noise: Noise, name: str) -> Any:
        """This year's multiplicative error, from the draws under that name."""
        return 1.0 if noise.is_none else noise.next(self.simulation.normal(name))

    def _close(self) -> None:
        for name, stock in self.stocks.items():
            deviation = self._factor(stock.recruitment, f"recruitment {name}")
            self._record(name, stock.close(deviation))

    def _record(self, name: str, spawning_kt: Array) -> None:
        stock = self.stocks[name]
        given = {key: each[0] for key, each in stock.values.items()}
        self.simulation.record_stock(
            name,
            spawning_kt * T_PER_KT,
            stock.unfished_kt * T_PER_KT,
            given.get(RISK_THRESHOLD),
            harvest_rate=sum(rate for (_, _, fished), rate in self.rates.items() if fished == name),
            msy=given.get(MSY),
            spawning_at_msy=given.get(SPAWNING_AT_MSY),
            harvest_rate_at_msy=given.get(RATE_AT_MSY),
            recruitment=stock.numbers[0],
        )

    # Fishing.

    def _biomass(self, part: Selection, month: float) -> Array:
        """The biomass of the selected fish in that month, in kt."""
        stock = self.stocks[part.stock]
        return weighted_sum(stock.at(month % CLOSE), part.selectivity * stock.weights(part))

    def _remove(self, fleet: Fleet, season: Season, part: Selection, rate: Array) -> None:
        """Take fish from a stock at this harvest rate, which each age feels by its selectivity."""
        self.rates[fleet.name, season.month, part.stock] = rate
        numbers = self.stocks[part.stock].numbers
        taken = np.zeros_like(numbers) if fleet.name in self.watched else None
        for age in ages_in(part.selectivity):
            caught = numbers[age] * rate
            caught *= part.selectivity[age]
            numbers[age] -= caught
            if taken is not None:
                taken[age] = caught
        if taken is not None:
            self.catches[fleet.name].taken.append((part, taken))

    def _wanted(self, fleet: Fleet, season: Season, available: Array) -> Any:
        """The year's catch that a fleet is after, up to and with this season, in kt."""
        so_far = self.catches[fleet.name]
        if self.year < self.simulation.first_year:
            is_last = season is fleet.seasons[-1]  # a known catch is all taken then
            return fleet.catch_before[self.year] / T_PER_KT if is_last else 0.0
        allowed = self._limit(season.catch)
        if season is not fleet.seasons[0]:
            message = "is the year's catch up to then, but more had been taken already,"
            is_passed = allowed * so_far.error < so_far.catch
            self.simulation.count(season.catch.place, message, is_passed, _NEARLY_ALWAYS)
        if fleet.encounter_rate is None:
            return allowed * so_far.error
        return np.minimum(allowed, so_far.catch + fleet.encounter_rate * so_far.error * available)

    def _limit(self, formula: Placed) -> Array:
        """The value of a formula of this year's limits, in kt."""
        value = self.simulation.limit(formula.text) / T_PER_KT
        if not 0 <= value.min() <= value.max() < np.inf:
            if not np.isfinite(value).all():
                raise formula.place.refused(f"has no value in some simulations of {self.year}")
            self.simulation.count(formula.place, "is below zero, so nothing is taken,", value < 0)
        return value

    def _fish(self, fleet: Fleet, season: Season) -> None:
        """Take one season's catch and bycatch. After the last season, record the year's."""
        so_far = self.catches[fleet.name]
        first, *others = season.targets
        available = self._biomass(first, season.month)
        for part in others:
            available += self._biomass(part, season.month)
        in_all = self._wanted(fleet, season, available)
        wanted = np.maximum(in_all - so_far.catch, 0)
        possible = np.minimum(wanted, HIGHEST_RATE * available)
        rate = possible / np.maximum(available, _NO_FISH)
        caught = possible
        if fleet.bycatch:
            share = self._take_bycatch(fleet, fleet.bycatch, season, rate)
            if share is not None:
                caught, rate = possible * share, rate * share
        for part in season.targets:
            self._remove(fleet, season, part, rate)
        so_far.catch = so_far.catch + caught
        if season is not fleet.seasons[-1]:
            return
        simulation, name = self.simulation, fleet.name
        simulation.record_fleet(name, so_far.catch * T_PER_KT, (wanted - possible) * T_PER_KT)
        if fleet.bycatch:
            simulation.record(f"{name}.bycatch_t", so_far.bycatch * T_PER_KT)
        if season.bycatch_limit:
            simulation.record(f"{name}.catch_lost_t", (possible - caught) * T_PER_KT)

    def _take_bycatch(self, fleet: Fleet, part: Selection, season: Season, rate: Array) -> Any:
        """Take a season's bycatch, and give the share of it fished before a limit closes it.

        That is None if there is no bycatch limit.
        """
        so_far, share = self.catches[fleet.name], None
        rate = np.minimum(rate * so_far.bycatch_error, HIGHEST_RATE)
        bycatch = rate * self._biomass(part, season.month)
        if season.bycatch_limit and self.year >= self.simulation.first_year:
            room = np.maximum(self._limit(season.bycatch_limit) - so_far.bycatch, 0)
            share = np.where(bycatch > room, room / np.maximum(bycatch, _NO_FISH), 1)
            rate, bycatch = rate * share, bycatch * share
        self._remove(fleet, season, part, rate)
        so_far.bycatch = so_far.bycatch + bycatch
        return share

    # Observing.

    def _measured(self, measure: Measure, month: float) -> Any:
        """The true biomass in the sea, or the fleets' catch so far this year, in kt."""
        if not measure.fleets:
            return self._biomass(measure.parts[0], month)
        total = np.zeros(self.simulation.size)
        for fleet in measure.fleets:
            for caught, numbers in self.catches[fleet].taken:
                for part in measure.parts:
                    if part.stock != caught.stock:
                        continue
                    weighed_as = caught if part.weight_g is None else part
                    weights = self.stocks[part.stock].weights(weighed_as)
                    total += weighted_sum(numbers, part.selectivity * weights)
        return total

    def _expected(self, observation: ObservationModel, measure: Measure) -> Array:
        """What an observation would be with its bias, but without its error."""
        value: Array = self._measured(measure, observation.month)
        if observation.over is not None:
            below = self._measured(observation.over, observation.month)
            value = value / np.where(below > 0, below, np.nan)
            self.simulation.count(
                observation.place, "is a ratio to zero, so is missed,", below <= 0
            )
        elif observation.is_mass:
            value = value * T_PER_KT
        key = observation.key
        if observation.power != 1:
            value = self._to_the_power(observation, value)
        if self.scales[key] is None:
            real = self.simulation.history(key)[-HISTORY_YEARS:]
            self.scales[key] = np.mean(real) / np.where(value > 0, value, np.nan)
        scaled: Array = value * self.scales[key]
        if observation.creep:
            scaled *= (1 + observation.creep) ** max(self.year - self.simulation.first_year, 0)
        return scaled

    def _to_the_power(self, observation: ObservationModel, value: Array) -> Array:
        """Apply an observation's power, about each simulation's first value above zero."""
        anchor = self.anchors.get(observation.key, np.nan)
        anchor = np.where(np.isnan(anchor) & (value > 0), value, anchor)
        self.anchors[observation.key] = anchor
        return np.where(value > 0, anchor * (value / anchor) ** observation.power, value)

    def _expect_first_year(self) -> None:
        """Record the stock as it opens as what a survey at the last close would have found."""
        for observation in self.observations:
            measure = observation.measure
            if (
                observation.month == CLOSE
                and measure
                and not measure.fleets
                and not observation.over
            ):
                expected = self._expected(observation, measure)
                self.simulation.record_expected(observation.key, expected, self.year)

    def _observe(self, observation: ObservationModel) -> None:
        """Make an observation, with its error, and give it to the procedure."""
        simulation, key = self.simulation, observation.key
        if observation.measure is None:
            simulation.observe(key, observation.value)
            return
        values = self._expected(observation, observation.measure)
        used_in = self.year if simulation.is_for_a_revision(key) else self.year + 1
        simulation.record_expected(key, values, used_in)
        values = values * self._factor(self.errors[key], f"observation {key}")
        highest = simulation.highest(key)
        if highest < np.inf:  # as a share cannot pass 1
            values = np.minimum(values, highest)
        if observation.missed:
            draws = simulation.uniform(f"missed {observation.cruise or key}")
            values = np.where(draws < observation.missed, np.nan, values)
        simulation.observe(key, values)
