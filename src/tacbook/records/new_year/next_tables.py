"""A section's tables for a new year: the values so far, and TODO for each that is due."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.records.new_year.cells import table_text
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation, Series, SeriesTable
from tacbook.years.file_form import column_spellings, usual_header
from tacbook.years.ledger.in_force import SectionYear


class _SoFar(NamedTuple):
    """A column's header and values, and the last year of it that the rule has asked for, if any."""

    header: str
    values: dict[int, float]
    last_asked: int | None


def next_table(
    procedure: Procedure,
    table: SeriesTable,
    year: int,
    earlier: Sequence[SectionYear],
    needed: Collection[Observation],
) -> str:
    """A table as CSV. Empty if none of its columns was given before, or is needed now."""
    columns: dict[Series, tuple[str, dict[int, float | str]]] = {}
    rows: set[int] = set()
    for series in table.series:
        so_far = _so_far(series, table.name, earlier)
        wanted = {observation.year for observation in needed if observation.series is series}
        if so_far.last_asked is None and not wanted:
            continue
        cells: dict[int, float | str] = dict(so_far.values)
        if not procedure.cycle.holds(year):
            cells.update(dict.fromkeys(_years_due(series, year, so_far, wanted), PLACEHOLDER))
        columns[series] = so_far.header, cells
        rows.update(cells)
    if not columns:
        return ""
    are_seasons = False
    for earlier_year in earlier:
        if file := earlier_year.table(table.name):
            are_seasons = file.has_seasons
    return table_text(columns, rows, are_seasons)


def _years_due(series: Series, year: int, so_far: _SoFar, wanted: set[int]) -> set[int]:
    """The years of a series to be typed, or typed again. The rule uses those ``wanted``."""
    if so_far.last_asked is None:
        due = wanted
    else:
        due = set(range(so_far.last_asked + 1, year + 1 - series.lag)) - so_far.values.keys()
        if series.restated == "latest":
            due.add(so_far.last_asked)
    every_year = {*so_far.values, *wanted, *due}
    if series.restated == "whole" and every_year:
        return set(range(min(every_year), max(every_year) + 1))
    return due


def _so_far(series: Series, table: str, earlier: Sequence[SectionYear]) -> _SoFar:
    """What the earlier years gave of a series. A later year's row replaces an earlier one's."""
    header = usual_header(series)
    values: dict[int, float] = {}
    last_asked = None
    for year in earlier:
        file = year.table(table)
        if file is None:
            continue
        old = next((given for given in file.columns if given.column == series.column), None)
        if old is None:
            continue
        if file.header_of(old) in column_spellings(series):
            header = file.header_of(old)
        for row_year in file.rows[old]:
            values.pop(row_year, None)
        for row_year, value in year.section.values_of(old).items():
            values[row_year] = series.unit.from_reported(old.unit.reported(value))  # t or kt
        last_asked = year.procedure.cycle.latest(year.file.year) - series.lag
    return _SoFar(header, values, last_asked)
