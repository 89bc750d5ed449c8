"""A section's history, with the finished year added to it."""

from collections.abc import Iterator

from tacbook.equations.amounts import stored_figure
from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.records.new_year.cells import written_cell
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.definition.past_data import HISTORY
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Series
from tacbook.years.edition import Outcome
from tacbook.years.file_form import usual_header
from tacbook.years.history_table import history_columns
from tacbook.years.year_file import YearFile

_Cells = dict[int, float | str]


def next_history(last: YearFile, outcome: Outcome, year: int) -> str:
    """As CSV, for that year's file. Empty if there was no history.

    A cell that the history already has is kept, since it may be a correction.
    """
    earlier, section = last.procedures[outcome.procedure], last.sections[outcome.procedure]
    file = last.series.get(f"{section.name}.{earlier.own_key(HISTORY)}")
    if file is None:
        return ""
    columns = history_columns(earlier)
    table: dict[Series, _Cells] = {each: dict(each.given(file.values)) for each in file.columns}
    for each in file.due:
        table[each.series][each.year] = PLACEHOLDER
    carried = earlier.carried_into(is_held=True)
    finished = [
        last.year,
        *(each for each in range(last.year + 1, year) if _holds(earlier, last.year, each)),
    ]
    for id, series in columns.inputs.items():
        is_kept = series in table or all(each.id != id for each in carried)
        if is_kept and id in section.inputs:
            table.setdefault(series, {}).setdefault(last.year, section.inputs[id])
    tacs = {names[0] for names in carried.values()} | {
        each.standing(outcome.limits) for each in outcome.summary.carried
    }
    for name, value in outcome.standing.limits.items():
        if name in columns.limits and ((series := columns.limits[name]) in table or name in tacs):
            figure = float(stored_figure(value, outcome.summary.decimals.get(name, 0)))
            table[series] = dict.fromkeys(finished, series.unit.from_reported(figure)) | table.get(
                series, {}
            )
    for series in (each for each in columns.catches.values() if each in table):
        table[series] = dict.fromkeys(finished, PLACEHOLDER) | table[series]
    headers = {e: file.header_of(e) if e in file.columns else usual_header(e) for e in table}
    years = sorted({*map(int, file.table.values["year"]), *finished})
    rows = [
        [str(YearName(each, file.has_seasons)), *_cells(table, headers, each)] for each in years
    ]
    return "".join(",".join(row) + "\n" for row in (["year", *headers.values()], *rows))


def _holds(procedure: Procedure, last: int, year: int) -> bool:
    """Whether that year kept the limits of the last one that has a file."""
    return procedure.cycle.latest(year) == procedure.cycle.latest(last)


def _cells(table: dict[Series, _Cells], headers: dict[Series, str], year: int) -> Iterator[str]:
    for series, cells in table.items():
        yield written_cell(series, cells.get(year, ""), headers[series])
