"""The series against the intervals that were projected for them when the procedure was tested."""

from collections.abc import Iterator, Mapping
from functools import partial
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
    Not,
    compared,
    number,
)
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.series import Projection, Series

_COUNTS = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


class ProjectionCheck(NamedTuple):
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
        """The mean of the values that are present in each run of years, by its last year."""
        length = self.projection.running_years
        if not (length and self.values):
            return {}
        means = {}
        for last in range(min(self.values) + length - 1, self.year + 1):
            run = range(last - length + 1, last + 1)
            present = [self.values[year] for year in run if year in self.values]
            if present:
                means[last] = fsum(present) / len(present)
        return means


def _mean_name(projection: Projection) -> str:
    length = projection.running_years
    return f"{_COUNTS[length - 2]}-year mean" if length else ""


def projections_of(calculation: Calculation) -> tuple[Projection, ...]:
    """The projections in force: a study's if the year file names them, or else the procedure's."""
    return calculation.section.evidence.projections or calculation.procedure.projections


def past_values(calculation: Calculation, projection: Projection) -> dict[int, Expr]:
    """Every year of a series, or an input and its history, on the scale of the intervals."""
    rule, section = calculation.rule, calculation.section
    latest = calculation.year - projection.lag
    if isinstance(projection.subject, Series):
        years = set(section.values_of(projection.subject))
        years.update(year for year in projection.intervals if year <= latest)
        return {year: rule.on_scale(projection, year) for year in sorted(years)}
    scaled = rule.on_scale(projection, latest)
    parameters = calculation.procedure.parameter_values(section)
    values: dict[int, Expr] = {}
    for year, inputs in section.evidence.history.inputs.items():
        if year < latest:
            value = Evaluation({**parameters, **inputs}).value(scaled)
            if isfinite(value):
                values[year] = number(value)
    values[latest] = scaled
    return values


class Breaches(NamedTuple):
    """By year, the conditions that an observation is given, and that it is on each side.

    They have a value whether or not the observation has.
    """

    projection: Projection
    compared: Mapping[int, Expr]
    sides: Mapping[str, Mapping[int, Expr]]

    def runs(self, side: str) -> dict[int, Expr]:
        """By year, the condition that it and a year next to it are both outside on that side."""
        outside = self.sides[side]
        in_a_run: dict[int, Expr] = {}
        for year, holds in outside.items():
            beside = tuple(outside[other] for other in (year - 1, year + 1) if other in outside)
            if beside:
                in_a_run[year] = Logic((holds, Logic(beside, "or")), "and")
        return in_a_run

    def ends_in_a_run(self, side: str) -> Expr:
        """The condition that the last year to be compared is in a run on that side."""
        ways = []
        for year, holds in self.runs(side).items():
            none_later = [Not(given) for later, given in self.compared.items() if later > year]
            ways.append(Logic((holds, *none_later), "and"))
        return Logic(tuple(ways), "or")


def breaches(calculation: Calculation) -> Iterator[Breaches]:
    """Each projection's conditions, for the years with an interval that the rule could use."""
    for projection in projections_of(calculation):
        given: dict[int, Expr] = {}
        below: dict[int, Expr] = {}
        above: dict[int, Expr] = {}
        for year, value in past_values(calculation, projection).items():
            if year in projection.intervals:
                low, high = projection.intervals[year]
                given[year] = Given(value)
                below[year] = Logic((given[year], compared(value, "<", number(low))), "and")
                above[year] = Logic((given[year], compared(value, ">", number(high))), "and")
        yield Breaches(projection, given, {"below": below, "above": above})


def latest_values(calculation: Calculation, projection: Projection) -> dict[str, dict[str, Expr]]:
    """For the latest value and for its running mean: the conditions for "below" and "above".

    Neither has a value if the comparison cannot be made.
    """
    year = calculation.year - projection.lag
    scaled = partial(calculation.rule.on_scale, projection)
    if year not in projection.intervals:
        return {}
    values = {"value": scaled(year)}
    if projection.running_years and isinstance(projection.subject, Series):
        first = year - projection.running_years + 1
        given = projection.years_given(calculation.section.inputs, calculation.year)
        earlier = [y for y in given if y < first]
        starts = [Given(scaled(y)) for y in (*earlier, first)]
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


def comparisons(calculation: Calculation) -> Iterator[ProjectionCheck]:
    """For each projection, its subject's values and where the latest lies against its interval."""
    for projection in projections_of(calculation):
        values = _known_values(calculation, projection)
        sides = {}
        for name, conditions in latest_values(calculation, projection).items():
            if calculation.has_value(conditions["below"]):
                sides[name] = _side(calculation, conditions["below"], conditions["above"])
        yield ProjectionCheck(projection, calculation.year - projection.lag, values, sides)


def _known_values(calculation: Calculation, projection: Projection) -> dict[int, float]:
    return {
        year: calculation.value(scaled)
        for year, scaled in past_values(calculation, projection).items()
        if calculation.has_value(scaled)
    }


def _side(calculation: Calculation, is_below: Expr, is_above: Expr) -> str:
    if calculation.values.holds(is_below):
        return "below"
    return "above" if calculation.values.holds(is_above) else "within"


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
    for record in breaches(calculation):
        known = _known_values(calculation, record.projection)
        values = {year: known[year] for year in record.compared if year in known}
        below, above = record.sides["below"], record.sides["above"]
        sides = {year: _side(calculation, below[year], above[year]) for year in values}
        if values:
            yield PastComparison(record.projection, values, sides, _runs_outside(sides))


def _runs_outside(sides: Mapping[int, str]) -> list[list[int]]:
    """The runs of two or more years in a row that are outside on the same side."""
    spans: list[list[int]] = []
    for year, side in sides.items():
        if spans and spans[-1][-1] == year - 1 and sides[year - 1] == side:
            spans[-1].append(year)
        else:
            spans.append([year])
    return [years for years in spans if len(years) > 1 and sides[years[0]] != "within"]
