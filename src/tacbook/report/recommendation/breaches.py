"""The paper’s table of the series that have been outside their projected intervals."""

from collections.abc import Callable, Iterator

from tacbook.base.words import capitalised, listed, lowered
from tacbook.equations.rounding import exact
from tacbook.report import tables
from tacbook.report.elements.blocks import Table
from tacbook.report.elements.grid import NOT_APPLICABLE, Column, Grid
from tacbook.report.elements.markup import prose
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.notes.projections import (
    PastComparison,
    PastYears,
    name_for_means,
    past_comparisons,
)


def breach_table(calculation: Calculation) -> Table | None:
    """A row for each series that was outside in any year, by itself or as a running mean."""
    outside = [
        past for past in past_comparisons(calculation) if past.single.outside or past.means.outside
    ]
    if not outside:
        return None

    with_means = [past.projection for past in outside if past.means.values]
    percents = {past.projection.percent for past in outside}
    grid = Grid(
        [
            Column("Series"),
            Column("Single years outside" if with_means else "Years outside", optional=True),
            Column(f"{capitalised(name_for_means(with_means))}s outside", optional=True),
            Column("Last compared"),
            Column("Interval", right=True, hidden=len(percents) == 1),
        ]
    )
    named = calculation.year_name.of
    for past in outside:
        grid.add(
            in_year(past.projection.subject.meaning, calculation.year_name),
            _in_words(past.single, named),
            _in_words(past.means, named),
            _last_compared(past, named),
            f"{exact(past.projection.percent)}%",
        )
    width = f"{exact(min(percents))}% " if len(percents) == 1 else ""
    caption = f"The series that have been outside their projected {width}intervals."
    if with_means:
        caption += " A mean goes by the last of its years."
    return Table(tables.label(calculation, "outside"), caption, grid)


def caveat_on_chance(calculation: Calculation) -> str:
    """Markdown on why a count by chance is only a guide, with the longest run of single years."""
    caveat = "The count by chance is only a guide, since years and series move together."
    runs = [(len(run), past) for past in past_comparisons(calculation) for run in past.single.runs]
    if not runs:
        return caveat
    longest = max(length for length, _ in runs)
    names = {past.projection.subject.meaning for length, past in runs if length == longest}
    if len(names) == 1:
        where = prose(lowered(in_year(names.pop(), calculation.year_name)))
    else:
        where = f"{len(names)} series"
    return f"{caveat} The longest run outside on one side is of {longest} years, in {where}."


def _in_words(record: PastComparison, named: Callable[[int], YearName]) -> str:
    if not record.values:
        return NOT_APPLICABLE
    return "; ".join(_years_outside(record, named)) or "none"


def _last_compared(past: PastYears, named: Callable[[int], YearName]) -> str:
    """The last year that was compared. A mean's may be later, if the latest value is missing."""
    first, *others = (named(max(measure.values)) for measure in past.measures)
    return f"{first} (mean {others[0]})" if others and others[0] != first else str(first)


def _years_outside(record: PastComparison, named: Callable[[int], YearName]) -> Iterator[str]:
    """The years outside on each side. A run that reaches the last comparison is given no end."""
    going = next((run for run in record.runs if run[-1] == max(record.sides)), [])
    earlier: dict[str, list[str]] = {}
    for year in record.outside:
        if year not in going:
            earlier.setdefault(record.sides[year], []).append(str(named(year)))
    for side, years in earlier.items():
        yield f"{side} in {listed(years)}"
    if going:
        yield f"{record.sides[going[0]]} since {named(going[0])}"
