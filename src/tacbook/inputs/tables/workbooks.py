"""A sheet of an Excel workbook as a grid of cells."""

import datetime as dt
import io
import warnings
import zipfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import get_column_letter

from tacbook.base.words import listed
from tacbook.errors import InputError, quoted, refused
from tacbook.inputs.files import size_in_words
from tacbook.inputs.spelling import canonical
from tacbook.inputs.tables.grids import Grid, NumberedRow, find_header
from tacbook.inputs.tables.source import MOST_COLUMNS, Cell, TableSource

_LAST_ROW = 1_048_576
_MOST_SHEETS = 200
# Counting the empty cells before each row's last.
_MOST_CELLS_PER_ROW = 100

# They are about styles and extensions, which are not read.
warnings.filterwarnings("ignore", module="openpyxl")


@contextmanager
def _damage_refused(name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl raises many kinds on a damaged file
        reason = quoted(error, longest=100)
        raise refused(name, f"is not a readable .xlsx workbook ({reason})") from error


def workbook_grid(source: TableSource, known: Collection[str]) -> Grid:
    with _damage_refused(source.name):
        _check_unpacked_size(source)
        values, formulas = (
            load_workbook(
                io.BytesIO(source.content), read_only=True, data_only=only, keep_links=False
            )
            for only in (True, False)
        )
        titles = [sheet.title for sheet in values.worksheets]
    if len(titles) > _MOST_SHEETS:
        raise refused(source.name, f"has more than the limit of {_MOST_SHEETS} sheets")
    chosen = titles if source.sheet is None else [_named_sheet(source, titles)]
    grids = {t: find_header(_rows(values[t], formulas[t], source), known) for t in chosen}
    most = max((grid.matches for grid in grids.values()), default=0)
    best = [title for title, grid in grids.items() if grid.matches == most]
    if most and len(best) > 1:
        sheets = listed(list(map(quoted, best)))
        raise refused(source.name, f"the sheets {sheets} all fit; name one with sheet: or --sheet")
    return grids[best[0]] if best else find_header(iter(()), known)


def _check_unpacked_size(source: TableSource) -> None:
    # zipfile reads no more of a part than the size that it declares.
    with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > source.limits.unpacked_bytes:
            limit = size_in_words(source.limits.unpacked_bytes)
            raise refused(source.name, f"unpacks to more than the limit of {limit}; save it as CSV")


def _named_sheet(source: TableSource, titles: list[str]) -> str:
    loosely = [title for title in titles if canonical(title) == canonical(source.sheet or "")]
    if source.sheet in titles or len(loosely) == 1:
        return source.sheet if source.sheet in titles else loosely[0]
    sheets = listed(list(map(quoted, titles)))
    raise refused(source.name, f"has no sheet {quoted(source.sheet)}, only {sheets}")


def _rows(values: Any, formulas: Any, source: TableSource) -> Iterator[NumberedRow]:
    """The sheet is read twice over, to tell an empty cell from a formula with no result."""
    most_cells, cells_read = _MOST_CELLS_PER_ROW * source.limits.rows, 0
    with _damage_refused(source.name):
        for sheet in (values, formulas):
            sheet.reset_dimensions()  # some programs record a wrong extent
        pairs = zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
        for number, (row, sources) in enumerate(pairs, 1):
            cells_read += len(row)
            if number > _LAST_ROW or len(row) > MOST_COLUMNS or cells_read > most_cells:
                limits = f"{_LAST_ROW} rows, {MOST_COLUMNS} columns or {most_cells} cells"
                raise refused(source.name, f"reaches past the limit of {limits}", number)
            if row:
                cells = enumerate(zip(row, sources, strict=True), 1)
                yield number, [_cell(cell, formula, i, number) for i, (cell, formula) in cells]


def _cell(cell: Any, formula: Any, column: int, row: int) -> Cell:
    value = cell.value
    if value is None:
        # A formula that gives "" has a stored result; one that Excel never ran has none.
        never_run = formula is not None and cell.data_type not in ("s", "str")
        return (
            f"formula in {get_column_letter(column)}{row} with no saved result" if never_run else ""
        )
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return float(value) if abs(value) < 1e300 else str(value)
    if isinstance(value, dt.date | dt.time):
        return value.isoformat()
    return str(value)
