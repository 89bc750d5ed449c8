"""The limits with each input in turn a little lower and higher."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tacbook.analysis.effects import current_limits, is_visible, varied_inputs
from tacbook.equations import Input
from tacbook.equations.arrays import Array
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.calculating.variation import Band, bands

CHANGES = (-0.2, -0.1, 0.1, 0.2)


@dataclass(frozen=True)
class Response:
    """How one limit responds to one input.

    ``band`` has the limit, in tonnes, at each of ``CHANGES`` in the input, or NaN where that is
    refused. ``base`` is the limit with no change.
    """

    limit: Limit
    input: Input
    base: float
    band: Band

    @property
    def says_something(self) -> bool:
        """Whether any change shows in the limit. A refusal is left for the margins to report."""
        ends = np.concatenate([self.band.low, self.band.high])
        return any(is_visible(self.limit.step, end - self.base, self.base) for end in ends)

    @property
    def swing(self) -> float:
        """The distance from the limit's lowest value to its highest."""
        ends = [self.base, *self.band.low, *self.band.high]
        return float(np.nanmax(ends) - np.nanmin(ends))


def one_at_a_time(
    calculation: Calculation, inputs: Sequence[Input], values: Array
) -> dict[str, Array]:
    """Changes in which each input takes its own row of ``values``, and is as given in the rest."""
    rows = np.arange(len(inputs)).reshape(-1, *[1] * (values.ndim - 1))
    return {
        each.id: np.where(rows == row, values, calculation.value(each))
        for row, each in enumerate(inputs)
    }


def responses(calculation: Calculation) -> list[Response]:
    """How each current limit responds to each input, with the other inputs left as they are."""
    inputs, limits = varied_inputs(calculation), current_limits(calculation)
    if not inputs:
        return []
    given = np.array([calculation.value(quantity) for quantity in inputs])
    values = np.vectorize(_without_noise)(np.outer(given, 1 + np.array(CHANGES)))
    changes = one_at_a_time(calculation, inputs, values)
    limit_bands = bands(calculation, [limit.step for limit in limits], changes)
    every_response = []
    for limit, band in zip(limits, limit_bands, strict=True):
        base, scale = calculation.reported(limit.step), limit.step.unit.reported(1)
        for row, quantity in enumerate(inputs):
            reported = Band(band.low[row] * scale, band.high[row] * scale)
            every_response.append(Response(limit, quantity, base, reported))
    return every_response


def _without_noise(value: float) -> float:
    """Round a value, so that 20% off 312.5 is on a threshold of 250 and not a hair under it."""
    return float(f"{value:.14g}")
