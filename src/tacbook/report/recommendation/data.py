"""The year's data: its single values, and its series in the years that are used."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from tacbook.equations import Input
from tacbook.equations.amounts import figure
from tacbook.report import tables
from tacbook.report.elements.blocks import Table
from tacbook.report.elements.markup import prose, symbol
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation, Series, SeriesTable

if TYPE_CHECKING:
    from pandas import DataFrame

_MOST_COLUMNS = 6


def input_tables(calculation: Calculation) -> Iterator[Table]:
    body = [
        [
            prose(calculation.meaning(each)),
            symbol(each),
            prose(calculation.amount(each)) if calculation.is_given(each) else "not given",
        ]
        for each in calculation.procedure.every_input
        if calculation.is_given(each) or each in calculation.rule.reachable
    ]
    if body:
        label, caption = (
            tables.label(calculation, "data"),
            f"The data used for {calculation.year_name}.",
        )
        yield Table(label, caption, ["Input", "Symbol", "Value"], "llr", body)


def conditions(procedure: Procedure, year: YearName | str, stage: int | None = None) -> str:
    """What the document attaches to its data, each sentence once."""
    inputs = [
        each for each in procedure.every_input if stage is None or procedure.stage_of(each) <= stage
    ]
    subjects: list[Input | Series] = [*inputs, *procedure.series]
    notes = dict.fromkeys(filter(None, map(procedure.note_on, subjects)))
    return prose(in_year(" ".join(notes), year))


def years_used(calculation: Calculation) -> dict[Series, set[int]]:
    """In the order of the procedure's columns."""
    found: dict[Series, set[int]] = {each: set() for each in calculation.procedure.series}
    for each in calculation.rule.reachable:
        if isinstance(each, Observation):
            found[each.series].add(each.year)
    return {series: years for series, years in found.items() if years}


def titled(calculation: Calculation, series: Series | Input, unit: str) -> str:
    return in_year(series.meaning, calculation.year_name) + (f" ({unit})" if unit else "")


def series_frame(calculation: Calculation, table: SeriesTable) -> "DataFrame":
    """The columns that were given, under the keys that they have in the results."""
    from pandas import DataFrame, Index  # slow to load

    def cell(series: Series, value: float) -> float | str:
        names = (name for name, code in series.codes.items() if code == value)
        return next(names, series.unit.reported(value))

    section = calculation.section
    columns = {
        each.column + "_t" * each.unit.is_mass: {
            year: cell(each, value) for year, value in section.values_of(each).items()
        }
        for each in table.series
        if each.id in section.columns or section.values_of(each)
    }
    years = [year for cells in columns.values() for year in cells]
    span = range(min(years), max(years) + 1) if years else range(0)
    return DataFrame(columns).reindex(Index(list(span), name="year", dtype=int))


def series_tables(calculation: Calculation) -> Iterator[Table]:
    used = years_used(calculation)
    groups = [[s for s in table.series if s in used] for table in calculation.procedure.tables]
    if sum(map(len, groups)) <= _MOST_COLUMNS:
        groups = [list(used)]
    runs = [g[i : i + _MOST_COLUMNS] for g in groups for i in range(0, len(g), _MOST_COLUMNS)]
    for position, columns in enumerate(runs, 1):
        yield _series_table(calculation, position, columns, used)


def _series_table(
    calculation: Calculation, position: int, columns: Sequence[Series], used: dict[Series, set[int]]
) -> Table:
    def cell(series: Series, year: int) -> str:
        if year not in used[series]:
            return ""
        if not calculation.is_given(observation := series.at(year)):
            return NOT_APPLICABLE
        value = calculation.value(observation)
        names = (name for name, code in series.codes.items() if code == value)
        return prose(next(names, figure(observation, value)))

    years = sorted({year for series in columns for year in used[series]})
    are_seasons = all(each.id in calculation.section.by_season for each in columns)
    body = [
        [str(YearName(year, are_seasons)), *(cell(series, year) for series in columns)]
        for year in years
    ]
    has_gap = any(NOT_APPLICABLE in row for row in body)
    return Table(
        tables.label(calculation, f"series-{position}"),
        "The series in the years that the procedure reads."
        + " A dash is a missing value." * has_gap,
        [
            "Season" if are_seasons else "Year",
            *(prose(titled(calculation, s, s.unit.reported_symbol)) for s in columns),
        ],
        "l" + "r" * len(columns),
        body,
    )
