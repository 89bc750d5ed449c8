"""The series against the intervals that were projected for them when the procedure was tested."""

from collections.abc import Iterator, Mapping
from functools import partial
from math import fsum
from typing import NamedTuple

from tacbook.equations.aggregates import Aggregate, Term
from tacbook.equations.expressions import Case, Cases, Expr, Given, Logic, compared, number
from tacbook.rules.calculation import Calculation
from tacbook.rules.series import Projection, Series

_COUNTS = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


class Comparison(NamedTuple):
    """A series on the scale of its intervals. ``year`` is the latest that the rule could use.

    ``sides`` has below, within or above, for that year's value and for its running mean.
    """

    projection: Projection
    year: int
    values: Mapping[int, float]
    sides: Mapping[str, str]

    @property
    def mean_name(self) -> str:
        return _mean_name(self.projection)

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


def _mean_name(projection: Projection) -> str:
    length = projection.running_years
    return f"{_COUNTS[length - 2]}-year mean" if length else ""


def projections_of(calculation: Calculation) -> tuple[Projection, ...]:
    """With a study's intervals if the year file names them, and otherwise the procedure's."""
    return calculation.section.projections or calculation.procedure.projections


def latest_values(calculation: Calculation, projection: Projection) -> dict[str, dict[str, Expr]]:
    """For the latest value and for its running mean: the conditions for "below" and "above".

    Neither has a value if the comparison cannot be made.
    """
    year, scaled = calculation.year - projection.lag, partial(calculation.rule.on_scale, projection)
    if year not in projection.intervals:
        return {}
    values = {"value": scaled(year)}
    if (length := projection.running_years) and isinstance(projection.subject, Series):
        first = year - length + 1
        given = projection.years_given(calculation.section.inputs, calculation.year)
        starts = [Given(scaled(y)) for y in (*(each for each in given if each < first), first)]
        terms = (Term(scaled(y), Given(scaled(y))) for y in range(first, year + 1))
        is_long_enough = Logic(tuple(starts), "or")
        values[_mean_name(projection)] = Cases(
            (Case(is_long_enough, Aggregate("mean", tuple(terms))),)
        )
    low, high = map(number, projection.intervals[year])
    return {
        name: {"below": compared(value, "<", low), "above": compared(value, ">", high)}
        for name, value in values.items()
    }


def comparisons(calculation: Calculation) -> Iterator[Comparison]:
    for each in projections_of(calculation):
        years = each.years_given(calculation.section.inputs, calculation.year)
        scaled = {year: calculation.rule.on_scale(each, year) for year in years}
        values = {y: calculation.value(e) for y, e in scaled.items() if calculation.has_value(e)}
        sides = {
            name: next((s for s, e in conditions.items() if calculation.values.holds(e)), "within")
            for name, conditions in latest_values(calculation, each).items()
            if calculation.has_value(conditions["below"])
        }
        yield Comparison(each, calculation.year - each.lag, values, sides)
