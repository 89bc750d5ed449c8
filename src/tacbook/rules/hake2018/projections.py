"""The series against the 90% intervals that were projected for them: Tables E1 and E2."""

import math
from collections.abc import Iterator, Mapping
from statistics import fmean
from typing import NamedTuple, TypeAlias

from tacbook.rules.calculation import Calculation
from tacbook.rules.hake2018 import quantities as q
from tacbook.rules.hake2018.indices import survey_estimate
from tacbook.rules.series import Series

Bounds: TypeAlias = Mapping[int, tuple[float, float]]

CPUE_REFERENCE_YEAR = 2016
RUNNING_YEARS = 5


def _from(first_year: int, *intervals: tuple[float, float]) -> Bounds:
    return dict(enumerate(intervals, first_year))


_PARA_WEST, _PARA_SOUTH, _CAP_WEST, _CAP_SOUTH = q.STOCKS
# Ross-Gillespie et al., Table E1: CPUE relative to 2016, and surveys in kt.
TABLE_E1: Mapping[Series, Bounds] = {
    q.CPUE[_PARA_WEST]: _from(2017, (0.68, 1.25), (0.63, 1.45), (0.59, 1.68), (0.58, 1.84)),
    q.CPUE[_PARA_SOUTH]: _from(2017, (0.46, 1.27), (0.44, 1.48), (0.43, 1.71), (0.43, 1.88)),
    q.CPUE[_CAP_WEST]: _from(2017, (0.84, 1.60), (0.87, 1.90), (0.88, 2.19), (0.89, 2.50)),
    q.CPUE[_CAP_SOUTH]: _from(2017, (1.06, 2.65), (1.10, 3.07), (1.13, 3.47), (1.14, 3.89)),
    q.SURVEYS[_PARA_WEST]: _from(
        2018, (124.9, 731.7), (124.2, 796.1), (125.8, 832.5), (129.1, 856.1)
    ),
    q.SURVEYS[_PARA_SOUTH]: _from(2018, (22.9, 168.6), (22.6, 185.4), (22.6, 202.2), (23.2, 214.0)),
    q.SURVEYS[_CAP_WEST]: _from(2018, (52.1, 248.2), (51.7, 264.2), (51.6, 279.0), (51.9, 296.6)),
    q.SURVEYS[_CAP_SOUTH]: _from(2018, (64.5, 271.9), (63.4, 295.5), (61.9, 318.7), (60.7, 344.7)),
}
# Table E2: the share of M. capensis in the offshore trawl catch.
TABLE_E2: Mapping[Series, Bounds] = {
    q.CAPENSIS_SHARE["west"]: _from(
        2018, (0.07, 0.36), (0.07, 0.37), (0.08, 0.38), (0.08, 0.38), (0.08, 0.39)
    ),
    q.CAPENSIS_SHARE["south"]: _from(
        2018, (0.04, 0.40), (0.04, 0.41), (0.04, 0.42), (0.04, 0.42), (0.04, 0.43)
    ),
}


class Comparison(NamedTuple):
    """A series on the scale of its bounds. ``year`` is the latest that the OMP could use."""

    series: Series
    year: int
    values: Mapping[int, float]
    bounds: Bounds

    @property
    def running_means(self) -> dict[int, float]:
        """Of the values present in each five years; Table E2 has no such averages."""
        if self.series in TABLE_E2 or not self.values:
            return {}
        years = range(min(self.values) + RUNNING_YEARS - 1, self.year + 1)
        spans = {
            y: [v for each, v in self.values.items() if 0 <= y - each < RUNNING_YEARS]
            for y in years
        }
        return {year: fmean(values) for year, values in spans.items() if values}

    def side(self, year: int, value: float | None) -> str:
        """below, within or above; empty with no value or no bounds."""
        if value is None or year not in self.bounds:
            return ""
        low, high = self.bounds[year]
        value = round(value, 12)  # a quotient that is on a bound may be off it by binary noise
        return "below" if value < low else "above" if value > high else "within"


def comparisons(calculation: Calculation) -> Iterator[Comparison]:
    inputs = calculation.section.inputs
    scaled: dict[Series, dict[int, float]] = {}
    for series in q.CPUE.values():
        values = series.given(inputs)
        reference = values.get(CPUE_REFERENCE_YEAR)
        scaled[series] = {y: value / reference for y, value in values.items()} if reference else {}
    for stock, series in q.SURVEYS.items():
        found = {y: calculation.value(survey_estimate(*stock, y)) for y in series.given(inputs)}
        scaled[series] = {y: value for y, value in found.items() if math.isfinite(value)}
    scaled |= {series: series.given(inputs) for series in TABLE_E2}
    for series, bounds in {**TABLE_E1, **TABLE_E2}.items():
        yield Comparison(series, calculation.year - series.lag, scaled[series], bounds)
