"""The series against the intervals that were projected for them when the procedure was tested."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import groupby
from math import fsum, isfinite
from typing import NamedTuple

from tacbook.equations.aggregates import Aggregate, Term
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import (
    Case,
    Cases,
    Expr,
    Given,
    Logic,
    Relation,
    compared,
    number,
)
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.series import Projection, Series

_COUNTS = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


class Comparison(NamedTuple):
    """A series or an input set against its projected intervals, and on their scale.

    ``year`` is the latest that the rule could use.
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
    """The projections in force: a study's if the year file names them, or else the procedure's."""
    return calculation.section.projections or calculation.procedure.projections


def past_values(calculation: Calculation, projection: Projection) -> dict[int, Expr]:
    """On the scale of the intervals: every year of a series, or an input and its history."""
    subject, rule, section = projection.subject, calculation.rule, calculation.section
    latest = calculation.year - projection.lag
    if isinstance(subject, Series):
        years = {*section.values_of(subject), *(e for e in projection.intervals if e <= latest)}
        return {year: rule.on_scale(projection, year) for year in sorted(years)}
    scaled, parameters = (
        rule.on_scale(projection, latest),
        calculation.procedure.parameter_values(section),
    )
    rows = (pair for pair in section.history.inputs.items() if pair[0] < latest)
    earlier = {year: Evaluation({**parameters, **row}).value(scaled) for year, row in rows}
    return {**{year: number(v) for year, v in earlier.items() if isfinite(v)}, latest: scaled}


class Breaches(NamedTuple):
    """By year, conditions that have a value whether or not the observation has."""

    projection: Projection
    compared: Mapping[int, Expr]
    sides: Mapping[str, Mapping[int, Expr]]

    def runs(self, side: str) -> dict[int, Expr]:
        """That a year is outside on that side, and so is the one before or after it."""
        outside = self.sides[side]
        return {
            year: Logic((holds, Logic(beside, "or")), "and")
            for year, holds in outside.items()
            if (beside := tuple(outside[each] for each in (year - 1, year + 1) if each in outside))
        }


def breaches(calculation: Calculation) -> Iterator[Breaches]:
    """For every year that has an interval, up to the latest that the rule could use."""
    for each in projections_of(calculation):
        values = {y: e for y, e in past_values(calculation, each).items() if y in each.intervals}
        given: dict[int, Expr] = {year: Given(value) for year, value in values.items()}
        relations: dict[str, Relation] = {"below": "<", "above": ">"}
        sides = {
            side: {
                year: Logic(
                    (given[year], compared(value, sign, number(each.intervals[year][end]))), "and"
                )
                for year, value in values.items()
            }
            for end, (side, sign) in enumerate(relations.items())
        }
        yield Breaches(each, given, sides)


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
    """For each projection, its subject's values and where the latest lies against its interval."""
    for each in projections_of(calculation):
        scaled = past_values(calculation, each)
        values = {y: calculation.value(e) for y, e in scaled.items() if calculation.has_value(e)}
        sides = {
            name: next((s for s, e in conditions.items() if calculation.values.holds(e)), "within")
            for name, conditions in latest_values(calculation, each).items()
            if calculation.has_value(conditions["below"])
        }
        yield Comparison(each, calculation.year - each.lag, values, sides)


class PastComparison(NamedTuple):
    """The years that have both a value and an interval. A side is below, within or above."""

    projection: Projection
    values: Mapping[int, float]
    sides: Mapping[int, str]
    runs: list[list[int]]

    @property
    def outside(self) -> list[int]:
        return [year for year, side in self.sides.items() if side != "within"]

    @property
    def expected_outside(self) -> float:
        return len(self.values) * (100 - self.projection.percent) / 100


def past_comparisons(calculation: Calculation) -> Iterator[PastComparison]:
    """For each projection, where each year's value lies against its interval."""
    holds = calculation.values.holds
    for each in breaches(calculation):
        scaled = past_values(calculation, each.projection)
        values = {
            y: calculation.value(scaled[y])
            for y in each.compared
            if calculation.has_value(scaled[y])
        }
        sides = {
            year: next((side for side, years in each.sides.items() if holds(years[year])), "within")
            for year in values
        }
        # Years that follow one another are the same distance from their places in the list.
        together = groupby(enumerate(sides), key=lambda pair: (pair[1] - pair[0], sides[pair[1]]))
        spans = ([year for _, year in run] for (_, side), run in together if side != "within")
        runs = [years for years in spans if len(years) > 1]
        if values:
            yield PastComparison(each.projection, values, sides, runs)
