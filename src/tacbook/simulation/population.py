"""A stock's numbers at age, through the year. Billions of fish times grams are kilotonnes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from tacbook.equations.arrays import Array
from tacbook.simulation.biology import Selection, Stock


def weighted_sum(numbers: Array, weights: Array) -> Array:
    """Age by age, since a matrix product's last digits depend on the size of the batch."""
    ages = np.flatnonzero(weights.any(axis=1)).tolist() or [0]
    total: Array = numbers[ages[0]] * weights[ages[0]]
    for age in ages[1:]:
        total += numbers[age] * weights[age]
    return total


def unfished_numbers(numbers: Mapping[str, Array]) -> Array:
    mortality = numbers["natural_mortality"]
    survival = np.exp(mortality - np.cumsum(mortality, axis=0))
    survival[-1] /= -np.expm1(-mortality[-1])
    return survival * numbers["unfished_bn"]


def spawning_weights(numbers: Mapping[str, Array]) -> Array:
    weights = numbers["maturity"] * numbers["weight_g"]
    weights[0] = 0
    return weights


def unfished_kt(numbers: Mapping[str, Array]) -> Array:
    total: Array = (unfished_numbers(numbers) * spawning_weights(numbers)).sum(axis=0)
    return total


class Noise:
    """A stationary AR(1) series of factors whose mean is 1. ``sigma`` is on the log scale."""

    def __init__(self, sigma: Any, autocorrelation: Any = 0) -> None:
        self._sigma, self._autocorrelation = sigma, autocorrelation
        self.is_none = not np.any(sigma)
        self._last: Array | None = None

    @classmethod
    def of_cv(cls, cv: float, autocorrelation: float = 0) -> "Noise":
        return cls(np.sqrt(np.log1p(cv**2)), autocorrelation)

    def next(self, normal: Array) -> Array:
        rho = self._autocorrelation
        if self._last is not None and np.any(rho):
            normal = rho * self._last + np.sqrt(1 - rho**2) * normal
        self._last = normal
        factor: Array = np.exp(self._sigma * normal - self._sigma**2 / 2)
        return factor


class Population:
    def __init__(self, stock: Stock, size: int, rows: Any) -> None:
        """``rows`` has each simulation's row of the table of draws, if there is one."""
        self.values = {k: v[:, rows] if v.shape[1] > 1 else v for k, v in stock.numbers.items()}
        self.unfished_kt = unfished_kt(self.values)
        self.recruitment = Noise(self.values["sigma"][0], self.values["autocorrelation"][0])
        self._curve = stock.curve
        self._spawning = spawning_weights(self.values)
        self._month = 0.0
        self._survival: dict[float, Array] = {}
        self.numbers = np.empty((stock.ages, size))
        self.numbers[:] = self.values.get("numbers_bn", unfished_numbers(self.values))

    def weights(self, part: Selection) -> Array:
        return self.values["weight_g"] if part.weight_g is None else part.weight_g

    def at(self, month: float) -> Array:
        """The numbers, once natural mortality has acted up to then."""
        if (span := month - self._month) > 0:
            if span not in self._survival:
                self._survival[span] = np.exp(-self.values["natural_mortality"] * (span / 12))
            self.numbers *= self._survival[span]
            self._month = month
        return self.numbers

    @property
    def spawning_kt(self) -> Array:
        return weighted_sum(self.numbers, self._spawning)

    def close(self, deviation: Any) -> Array:
        """Returns the spawning biomass."""
        numbers = self.at(12)
        numbers[-1] += numbers[-2]
        for age in range(len(numbers) - 2, 0, -1):
            numbers[age] = numbers[age - 1]
        spawning = self.spawning_kt
        numbers[0] = self._expected_recruits(spawning / self.unfished_kt) * deviation
        self._month = 0
        return spawning

    def _expected_recruits(self, share: Array) -> Any:
        unfished = self.values["unfished_bn"][0]
        if self._curve == "hockey_stick":
            return unfished * np.minimum(share / self.values["hinge"][0], 1)
        h = self.values["steepness"][0]
        # With a steepness of 1 and no spawners, the curve is 0 / 0.
        return 4 * h * unfished * share / np.maximum(1 - h + share * (5 * h - 1), 1e-300)
