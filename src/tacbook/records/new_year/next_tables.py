"""A section's tables for a new year: the values so far, and TODO for each that is due."""

from collections.abc import Collection, Sequence

from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.records.new_year.cells import table_text
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation, Series, SeriesTable
from tacbook.years.file_form import column_spellings, usual_header
from tacbook.years.ledger.in_force import SectionYear


def next_table(
    procedure: Procedure,
    table: SeriesTable,
    year: int,
    earlier: Sequence[SectionYear],
    needed: Collection[Observation],
) -> str:
    """As CSV. Empty if none of its columns was given before, or is needed now."""
    columns: dict[Series, tuple[str, dict[int, float | str]]] = {}
    for series in table.series:
        header, known, asked = _so_far(series, table.name, earlier)
        due = wanted = {each.year for each in needed if each.series is series}
        if asked is not None:
            due = set(range(asked + 1, year + 1 - series.lag)) - known.keys()
            due |= {asked} if series.restated == "latest" else set()
        elif not wanted:
            continue
        if series.restated == "whole" and (years := {*known, *wanted, *due}):
            due = set(range(min(years), max(years) + 1))
        if procedure.cycle.holds(year):
            due = set()
        columns[series] = header, {**known, **dict.fromkeys(due, PLACEHOLDER)}
    if not columns:
        return ""
    files = [file for each in earlier if (file := each.table(table.name))]
    rows = {each for _, cells in columns.values() for each in cells}
    return table_text(columns, rows, bool(files) and files[-1].has_seasons)


def _so_far(
    series: Series, table: str, earlier: Sequence[SectionYear]
) -> tuple[str, dict[int, float], int | None]:
    """A column's header and values, and the last year of it that the rule has asked for."""
    header, known, asked = usual_header(series), dict[int, float](), None
    for year in earlier:
        file = year.table(table)
        old = next((e for e in file.columns if e.column == series.column), None) if file else None
        if file is None or old is None:
            continue
        if file.header_of(old) in column_spellings(series):
            header = file.header_of(old)
        known = {each: value for each, value in known.items() if each not in file.rows[old]}
        for each, value in year.section.values_of(old).items():
            known[each] = series.unit.from_reported(old.unit.reported(value))  # t or kt
        asked = year.procedure.cycle.latest(year.file.year) - series.lag
    return header, known, asked
