"""A section's history, with the finished years added to it."""

from collections import defaultdict
from collections.abc import Iterator

from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.records.new_year.cells import rounded_limit, table_text
from tacbook.records.new_year.earlier_sections import EarlierSection
from tacbook.rules.definition.past_data import HISTORY
from tacbook.rules.definition.procedure import Procedure
from tacbook.years.file_form import usual_header
from tacbook.years.history_table import history_columns
from tacbook.years.ledger.entries import LedgerEntry
from tacbook.years.series import SeriesFile

# A history being made: by each column's id, its cells by year.
Cells = defaultdict[str, dict[int, float | str]]


def history_files(earlier: EarlierSection) -> dict[int, SeriesFile]:
    """Each history that the section's years name, by the year."""
    files = {}
    for year in earlier.years:
        if file := year.table(year.procedure.own_key(HISTORY)):
            files[year.file.year] = file
    return files


def next_history(earlier: EarlierSection, year: int) -> str:
    """The history for that year's file, as CSV. Empty if there was no history.

    A cell that the history already has is kept, since it may be a correction.
    """
    files = history_files(earlier)
    if not files:
        return ""
    every_series = history_columns(earlier.latest.procedure).table.series
    series_by_id = {series.id: series for series in every_series}
    headers = {series.id: usual_header(series) for series in every_series}
    table: Cells = defaultdict(dict)
    years: set[int] = set()
    for file in files.values():
        years.update(map(int, file.table.values["year"]))
        for series in file.columns:
            series_by_id[series.id] = series
            headers[series.id] = file.header_of(series)
            table[series.id].update(file.values_of(series))
        for cell in file.due:
            table[cell.series.id].setdefault(cell.year, PLACEHOLDER)

    _add_inputs(table, earlier)
    last = min(year - 1, earlier.entries[-1].holds_until)
    for finished in range(earlier.entries[0].year, last + 1):
        years.add(finished)
        _add_limits_and_catches(table, earlier, finished)
    columns = {series_by_id[id]: (headers[id], cells) for id, cells in table.items()}
    return table_text(columns, years, files[max(files)].has_seasons)


def _add_inputs(table: Cells, earlier: EarlierSection) -> None:
    """Add each year's inputs. One that is last year's limit is added only if it has a column."""
    procedure = earlier.latest.procedure
    passed_on = {previous.id for previous in procedure.courses.passing(is_held=True)}
    for year in earlier.years:
        for id, series in history_columns(procedure).inputs.items():
            if id in year.section.inputs and (series.id in table or id not in passed_on):
                table[series.id].setdefault(year.file.year, year.section.inputs[id])


def _add_limits_and_catches(table: Cells, earlier: EarlierSection, year: int) -> None:
    """Add the limits that stood in a finished year, and TODO in each column of catches."""
    procedure = earlier.latest.procedure
    columns = history_columns(procedure)
    entry = [entry for entry in earlier.entries if entry.year <= year][-1]
    for name, figure, is_chief in _limits_set(procedure, entry, year):
        column = columns.limits.get(name)
        if column and (is_chief or column.id in table):
            table[column.id].setdefault(year, column.unit.from_reported(figure))
    for series in columns.catches.values():
        if series.id in table:
            table[series.id].setdefault(year, PLACEHOLDER)


def _limits_set(
    procedure: Procedure, entry: LedgerEntry, year: int
) -> Iterator[tuple[str, float, bool]]:
    """Each limit's name and figure in a year, and whether a history should always have it."""
    was_held = entry.is_held or entry.year < year
    required = {course.name for course in procedure.courses.required.values()}
    carried = {each.limit for each in procedure.courses.carried}
    for limit in entry.limits:
        is_passed_on = bool(limit.stock) or limit.names[-1] in required
        for name in reversed(limit.names):
            standing = limit.stood if was_held else limit.version(name)
            if standing is None:
                continue
            is_last = is_passed_on and name == limit.stood.limit
            is_chief = is_last or (name in carried and not was_held)
            yield name, float(rounded_limit(limit, standing.value)), is_chief
