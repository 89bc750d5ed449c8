"""The paper’s table of the series that have been outside their projected intervals."""

from collections.abc import Callable, Iterator

from tacbook.base.words import capitalised, listed
from tacbook.equations.rounding import exact
from tacbook.report import tables
from tacbook.report.elements.blocks import Table
from tacbook.report.elements.grid import NOT_APPLICABLE, Column, Grid
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.notes.projections import (
    PastComparison,
    ProjectionCheck,
    comparisons,
    past_comparisons,
)


def breach_table(calculation: Calculation) -> Table | None:
    """A row for each series that was outside in any year, or whose latest running mean is."""
    past = {each.projection.subject: each for each in past_comparisons(calculation)}
    outside = []
    for latest in comparisons(calculation):
        record = past.get(latest.projection.subject)
        if (record and record.outside) or _mean_side(latest) in ("below", "above"):
            outside.append((latest, record))
    if not outside:
        return None

    means = {latest.mean_name for latest, _ in outside} - {""}
    percents = {latest.projection.percent for latest, _ in outside}
    grid = Grid(
        [
            Column("Series"),
            Column("Years outside"),
            Column("Last compared", optional=True),
            Column(capitalised(min(means)) if len(means) == 1 else "Running mean", optional=True),
            Column("Interval", right=True, hidden=len(percents) == 1),
        ]
    )
    named = calculation.year_name.of
    for latest, record in outside:
        side = _mean_side(latest).replace("within", "inside")
        grid.add(
            in_year(latest.projection.subject.meaning, calculation.year_name),
            "; ".join(_years_outside(record, named)) if record and record.outside else "none",
            str(named(max(record.sides))) if record else NOT_APPLICABLE,
            f"{side} in {named(latest.year)}" if side else NOT_APPLICABLE,
            f"{exact(latest.projection.percent)}%",
        )
    width = f"{exact(min(percents))}% " if len(percents) == 1 else ""
    caption = f"The series that have been outside their projected {width}intervals."
    return Table(tables.label(calculation, "outside"), caption, grid)


def _mean_side(latest: ProjectionCheck) -> str:
    """Where the latest running mean lies. Empty if there is none to compare."""
    return latest.sides.get(latest.mean_name, "")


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
