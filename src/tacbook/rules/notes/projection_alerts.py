"""The notes on observations that lie outside their projected intervals."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from tacbook.base.words import capitalised
from tacbook.equations import Expr
from tacbook.equations.expressions import Logic, Not, added, compared, either_or, number
from tacbook.equations.rounding import exact
from tacbook.errors import FindingKind
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Alert, saying
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.notes.projections import (
    Breaches,
    breaches,
    latest_values,
    mean_name,
    name_for_means,
    projections_of,
)


def latest_observations(calculation: Calculation) -> Iterator[Alert]:
    """A note for each latest value and running mean, which is raised if that is outside."""
    for projection in projections_of(calculation):
        year, name = calculation.year_name - projection.lag, projection.subject.meaning
        interval = f"its projected {exact(projection.percent)}% interval"
        for what, sides in latest_values(calculation, projection).items():
            for side, condition in sides.items():
                message = saying(f"{name}: the {what} for {year} is {side} {interval}.")
                yield Alert(message, FindingKind.NOTE, condition, is_restated=True)


def past_observations(calculation: Calculation) -> Iterator[Alert]:
    """A count of the observations outside their intervals, then each run, then each lone year."""
    records = [record for record in breaches(calculation) if record.compared]
    if records:
        yield from _counts(records, calculation.year_name)
    for record in records:
        yield from _runs(record)
    for record in records:
        yield from _lone_years(record, calculation.year - record.projection.lag)


def _runs(record: Breaches) -> Iterator[Alert]:
    measure = f"{mean_name(record.projection)}s" if record.is_of_means else "years"
    for side in record.sides:
        if in_runs := record.runs(side):
            opening = _opening(record, f"a run of {measure} {side}")
            is_going = record.ends_in_a_run(side)
            has_ended = Logic((_in_any(in_runs), Not(is_going)), "and")
            still = f", and still {side} when last compared."
            yield _of_a_series(is_going, opening, in_runs, still)
            yield _of_a_series(has_ended, opening, in_runs, ".")


def _lone_years(record: Breaches, latest: int) -> Iterator[Alert]:
    """The years outside that are in no run, but for the latest, which has its own note."""
    measure = f"the {mean_name(record.projection)} was " if record.is_of_means else ""
    for side, outside in record.sides.items():
        in_runs = record.runs(side)
        alone = {year: holds for year, holds in outside.items() if year != latest}
        for year in alone.keys() & in_runs.keys():
            alone[year] = Logic((alone[year], Not(in_runs[year])), "and")
        if alone:
            yield _of_a_series(_in_any(alone), _opening(record, measure + side), alone, ".")


def _opening(record: Breaches, where: str) -> str:
    """The words that come before a list of years."""
    name = in_year(record.projection.subject.meaning, "Y")
    return f"{name}: {where} its projected {exact(record.projection.percent)}% interval in "


def _in_any(years: Mapping[int, Expr]) -> Expr:
    return Logic(tuple(years.values()), "or")


def _of_a_series(condition: Expr, *pieces: str | Mapping[int, Expr]) -> Alert:
    """Evidence on the years in which one series was outside its interval."""
    return Alert(saying(*pieces), FindingKind.EVIDENCE, condition, is_restated=True)


class _Tally(NamedTuple):
    """How many values are compared and outside, and how many chance would put outside."""

    total: Expr
    outside: Expr
    by_chance: Expr
    since: YearName

    @property
    def has_any(self) -> Expr:
        return compared(self.total, ">", number(0))

    def alone(self, what: str, condition: Expr) -> Alert:
        """The count as evidence, in a year that has no other measure."""
        message = saying(
            f"{what} outside their projected intervals since {self.since}: ",
            *(self.outside, " of ", self.total),
            *(", where chance alone would put ", self.by_chance, "."),
        )
        return Alert(message, FindingKind.EVIDENCE, condition)


def _tally(records: list[Breaches], year: YearName) -> _Tally:
    def count(conditions: Iterable[Expr], weight: float = 1) -> Expr:
        return added(either_or(holds, number(weight), number(0)) for holds in conditions)

    is_compared: list[Expr] = []
    is_outside: list[Expr] = []
    by_chance = []
    for record in records:
        is_compared += record.compared.values()
        for side in record.sides.values():
            is_outside += side.values()
        by_chance.append(count(record.compared.values(), (100 - record.projection.percent) / 100))
    since = min(min(record.compared) for record in records)
    return _Tally(count(is_compared), count(is_outside), added(by_chance), year.of(since))


def _counts(records: list[Breaches], year: YearName) -> Iterator[Alert]:
    """The count of single years, of running means or of both. At most one of them is raised."""
    of_years = [record for record in records if not record.is_of_means]
    of_means = [record for record in records if record.is_of_means]
    name = f"{name_for_means(record.projection for record in of_means)}s"
    if not (of_years and of_means):
        only = _tally(records, year)
        yield only.alone(capitalised(name) if of_means else "Observations", only.has_any)
        return
    years, means = _tally(of_years, year), _tally(of_means, year)
    yield years.alone("Observations", Logic((years.has_any, Not(means.has_any)), "and"))
    yield means.alone(capitalised(name), Logic((means.has_any, Not(years.has_any)), "and"))
    since = year.of(min(years.since.year, means.since.year))
    message = saying(
        f"Observations outside their projected intervals since {since}: ",
        *(years.outside, " of ", years.total, " as single years, and "),
        *(means.outside, " of ", means.total, f" as {name}. "),
        "Both are set against the same intervals. If those are for single years, chance alone ",
        *("would put ", years.by_chance, " outside; if for means, ", means.by_chance, "."),
    )
    yield Alert(message, FindingKind.EVIDENCE, Logic((years.has_any, means.has_any), "and"))
