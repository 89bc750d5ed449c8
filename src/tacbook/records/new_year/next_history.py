"""A section's history, with the finished years added to it."""

from collections.abc import Iterator

from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.records.new_year.cells import rounded_limit, table_text
from tacbook.records.new_year.earlier_sections import EarlierSection
from tacbook.rules.definition.past_data import HISTORY
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Series
from tacbook.years.file_form import usual_header
from tacbook.years.history_table import history_columns
from tacbook.years.ledger.entries import Entry
from tacbook.years.series import SeriesFile


def history_files(earlier: EarlierSection) -> dict[int, SeriesFile]:
    """Each history that the section's years name, by the year."""
    files = ((e.file.year, e.table(e.procedure.own_key(HISTORY))) for e in earlier.years)
    return {year: file for year, file in files if file}


def next_history(earlier: EarlierSection, year: int) -> str:
    """As CSV, for that year's file. Empty if there was no history.

    A cell that the history already has is kept, since it may be a correction.
    """
    if not (files := history_files(earlier)):
        return ""
    procedure = earlier.latest.procedure
    columns = history_columns(procedure)
    table: dict[str, dict[int, float | str]] = {}
    series_by_id = {each.id: each for each in columns.table.series}
    headers, years = dict[str, str](), set[int]()
    for file in files.values():
        years |= set(map(int, file.table.values["year"]))
        for series in file.columns:
            series_by_id[series.id], headers[series.id] = series, file.header_of(series)
            table.setdefault(series.id, {}).update(file.values_of(series))
        for cell in file.due:
            table[cell.series.id].setdefault(cell.year, PLACEHOLDER)
    passed_on = {each.id for each in procedure.courses.passing(is_held=True)}
    for each in earlier.years:
        for id, series in columns.inputs.items():
            if id in each.section.inputs and (series.id in table or id not in passed_on):
                cells = table.setdefault(series.id, {})
                cells.setdefault(each.file.year, each.section.inputs[id])
    last = min(year - 1, earlier.entries[-1].holds_until)
    for finished in range(earlier.entries[0].year, last + 1):
        years.add(finished)
        entry = [each for each in earlier.entries if each.year <= finished][-1]
        for name, figure, is_chief in _limits_set(procedure, entry, finished):
            if (column := columns.limits.get(name)) and (is_chief or column.id in table):
                cells = table.setdefault(column.id, {})
                cells.setdefault(finished, column.unit.from_reported(figure))
        for series in columns.catches.values():
            if series.id in table:
                table[series.id].setdefault(finished, PLACEHOLDER)
    written: dict[Series, tuple[str, dict[int, float | str]]] = {
        series_by_id[id]: (headers.get(id) or usual_header(series_by_id[id]), cells)
        for id, cells in table.items()
    }
    return table_text(written, years, files[max(files)].has_seasons)


def _limits_set(procedure: Procedure, entry: Entry, year: int) -> Iterator[tuple[str, float, bool]]:
    """Each limit's name and figure in a year, and whether a history should always have it."""
    was_held = entry.is_held or entry.year < year
    required = {course.name for course in procedure.courses.required.values()}
    carried = {each.limit for each in procedure.courses.carried}
    for limit in entry.limits:
        for name in reversed(limit.names):
            if standing := limit.stood if was_held else limit.version(name):
                is_last = name == limit.stood.limit and (limit.stock or limit.names[-1] in required)
                figure = float(rounded_limit(limit, standing.value))
                yield name, figure, bool(is_last) or (name in carried and not was_held)
