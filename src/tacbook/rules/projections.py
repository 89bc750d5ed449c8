"""The series against the intervals that were projected for them when the procedure was tested."""

from collections.abc import Iterator, Mapping
from math import fsum
from typing import NamedTuple

from tacbook.rules.calculation import Calculation
from tacbook.rules.series import Projection

_COUNTS = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


class Comparison(NamedTuple):
    """A series on the scale of its intervals. ``year`` is the latest that the rule could use."""

    projection: Projection
    year: int
    values: Mapping[int, float]

    @property
    def mean_name(self) -> str:
        length = self.projection.running_years
        return f"{_COUNTS[length - 2]}-year mean" if length else ""

    @property
    def running_means(self) -> dict[int, float]:
        """Of the values present in each run of years."""
        length = self.projection.running_years
        if not (length and self.values):
            return {}
        runs = {
            year: [self.values[y] for y in range(year - length + 1, year + 1) if y in self.values]
            for year in range(min(self.values) + length - 1, self.year + 1)
        }
        return {year: fsum(values) / len(values) for year, values in runs.items() if values}

    def side(self, value: float | None) -> str:
        """below, within or above, in the latest year; empty with no value or no interval."""
        if value is None or self.year not in self.projection.intervals:
            return ""
        low, high = self.projection.intervals[self.year]
        value = round(value, 12)  # a quotient that is on a bound may be off it by binary noise
        return "below" if value < low else "above" if value > high else "within"

    @property
    def sides(self) -> dict[str, str]:
        """Of the latest value and of its running mean, where they can be compared."""
        latest = {"value": self.values, self.mean_name: self.running_means}
        found = {name: self.side(values.get(self.year)) for name, values in latest.items()}
        return {name: side for name, side in found.items() if side}


def comparisons(calculation: Calculation) -> Iterator[Comparison]:
    """With a study's intervals if the year file names them, and otherwise the procedure's."""
    for each in calculation.section.projections or calculation.procedure.projections:
        years = each.years_given(calculation.section.inputs, calculation.year)
        scaled = {year: calculation.rule.on_scale(each, year) for year in years}
        values = {y: calculation.value(e) for y, e in scaled.items() if calculation.has_value(e)}
        yield Comparison(each, calculation.year - each.lag, values)
