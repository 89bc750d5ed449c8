"""A stock's numbers at age, through the year. Billions of fish times grams are kilotonnes."""

from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np

from tacbook.equations.arrays import Array
from tacbook.simulation.operating_model.biology import Selection, Stock
from tacbook.simulation.operating_model.recruitment import CURVES


def ages_in(weights: Array) -> list[int]:
    """The rows of a table by age that are not all zero, which alone need any work."""
    is_used: Any = weights[:, 0] if weights.shape[1] == 1 else weights.any(axis=1)
    return [row for row, each in enumerate(is_used.tolist()) if each]


def weighted_sum(numbers: Array, weights: Array) -> Array:
    """The sum over ages of numbers times weights, for each simulation.

    It goes age by age, since a matrix product's last digits depend on the size of the batch.
    """
    ages = ages_in(weights) or [0]
    total: Array = numbers[ages[0]] * weights[ages[0]]
    for age in ages[1:]:
        total += numbers[age] * weights[age]
    return total


def unfished_numbers(stock: Stock) -> Array:
    """The numbers at age, in billions, at equilibrium with no fishing."""
    mortality = stock.numbers["natural_mortality"]
    survival = np.exp(mortality - np.cumsum(mortality, axis=0))
    survival[-1] /= -np.expm1(-mortality[-1])
    return survival * stock.numbers["unfished_bn"]


def spawning_weights(stock: Stock) -> Array:
    """What one fish of each age adds to the spawning biomass, in grams. Age 0 adds nothing."""
    weights = stock.numbers["maturity"] * stock.numbers["weight_g"]
    if not stock.first_age:
        weights[0] = 0
    return weights


def unfished_kt(stock: Stock) -> Array:
    """The spawning biomass at equilibrium with no fishing."""
    total: Array = (unfished_numbers(stock) * spawning_weights(stock)).sum(axis=0)
    return total


class Noise:
    """An AR(1) series of factors. ``sigma`` is on the log scale.

    It is stationary, with a mean of 1, unless it starts from a known ``residual``.
    """

    def __init__(self, sigma: Any, autocorrelation: Any = 0, residual: Any = None) -> None:
        self._sigma, self._autocorrelation, self._residual = sigma, autocorrelation, residual
        self.is_none = not np.any(sigma) and residual is None
        self._is_carried = bool(np.any(autocorrelation))
        self._last: Any = None if residual is None else 0.0

    @classmethod
    def of_cv(cls, cv: Any, autocorrelation: float = 0) -> "Noise":
        """Lognormal factors with this coefficient of variation."""
        return cls(np.sqrt(np.log1p(cv**2)), autocorrelation)

    def next(self, normal: Array) -> Array:
        """The next year's factors, from that year's standard normal draws."""
        rho = self._autocorrelation
        if self._last is not None and self._is_carried:
            normal = rho * self._last + np.sqrt(1 - rho**2) * normal
        self._last = normal
        error = self._sigma * normal
        if self._residual is not None:  # it fades apart from the draws, so even with no sigma
            self._residual = rho * self._residual
            error = error + self._residual
        factor: Array = np.exp(error - self._sigma**2 / 2)
        return factor


class Population:
    """One stock's numbers at age, with a row for each age and a column for each simulation."""

    def __init__(self, stock: Stock, size: int, normal: Callable[[str], Array]) -> None:
        """``normal`` gives draws by name, for the error in the starting numbers."""
        self.values = values = stock.numbers
        self.unfished_kt = unfished_kt(stock)
        residual = values["last_residual"][0] if "last_residual" in values else None
        self.recruitment = Noise(values["sigma"][0], values["autocorrelation"][0], residual)
        self._stock = stock
        self._spawning = spawning_weights(stock)
        self._month, self._year = 0.0, 0
        self._survival: dict[tuple[float, float], Array] = {}
        self.numbers = np.empty((stock.ages, size))
        self.numbers[:] = values.get("numbers_bn", unfished_numbers(stock))
        for row, cv in enumerate(values.get("numbers_cv", ())):
            draws = normal(f"numbers {stock.name} {stock.first_age + row}")
            self.numbers[row] *= Noise.of_cv(cv).next(draws)
        # The spawning biomasses whose young have yet to reach the first age.
        self._parents = deque([self.spawning_kt] * stock.first_age)

    def open(self, year: int) -> None:
        self._month, self._year = 0, year

    def weights(self, part: Selection) -> Array:
        return self.values["weight_g"] if part.weight_g is None else part.weight_g

    def at(self, month: float) -> Array:
        """The numbers, once natural mortality has acted up to then."""
        span = month - self._month
        if span > 0:
            multiplier = self._stock.mortality_multiplier.get(self._year, 1)
            key = span, multiplier
            if key not in self._survival:
                mortality = self.values["natural_mortality"] * multiplier
                self._survival[key] = np.exp(-mortality * (span / 12))
            self.numbers *= self._survival[key]
            self._month = month
        return self.numbers

    @property
    def spawning_kt(self) -> Array:
        return weighted_sum(self.numbers, self._spawning)

    def close(self, deviation: Any) -> Array:
        """End the year: age the fish and add the recruits. Returns the spawning biomass in kt."""
        numbers = self.at(12)
        numbers[-1] += numbers[-2]
        for age in range(len(numbers) - 2, 0, -1):
            numbers[age] = numbers[age - 1]
        if self._parents:
            numbers[0] = self._recruits(self._parents.popleft(), deviation)
            spawning = self.spawning_kt  # these recruits are old enough to count in it
            self._parents.append(spawning)
        else:
            spawning = self.spawning_kt
            numbers[0] = self._recruits(spawning, deviation)
        self._month = 0
        return spawning

    def _recruits(self, spawning_kt: Array, deviation: Any) -> Any:
        curve, values = CURVES[self._stock.curve], self.values
        share = spawning_kt / self.unfished_kt
        expected = curve.recruits(values["unfished_bn"][0], share, values[curve.shape][0])
        return expected * deviation * self._stock.recruitment_multiplier.get(self._year, 1)
