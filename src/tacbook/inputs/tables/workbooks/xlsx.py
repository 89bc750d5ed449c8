"""Excel's .xlsx, by openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import partial
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tacbook.inputs.tables.grids import Concealed, NumberedRow
from tacbook.inputs.tables.source import MOST_COLUMNS, Cell, TableSource
from tacbook.inputs.tables.workbooks import sheets
from tacbook.inputs.tables.workbooks.sheets import Book, Sheet

_HIDDEN = re.compile(rb"<(?:\w+:)?(row|col)\s([^<>]{0,500}?hidden=.(?:1|true)[^<>]{0,500})>")
_CALCULATION = re.compile(rb"<(?:\w+:)?calcPr\b[^<>]*>")

# They are about styles and extensions, which are not read.
warnings.filterwarnings("ignore", module="openpyxl")


def open_book(source: TableSource, archive: zipfile.ZipFile) -> Book:
    """Open the workbook twice over, to tell an empty cell from a formula with no result."""
    values = _load(source, data_only=True)
    formulas = _load(source, data_only=False)
    reader = _Reader(source, archive)
    all_sheets = [
        Sheet(sheet.title, sheet.sheet_state != "visible", partial(reader.rows, sheet, formulas))
        for sheet in values.worksheets
    ]
    counts_from_1904 = values.epoch == CALENDAR_MAC_1904
    return Book(all_sheets, sheets.DAYS_FROM_1900_TO_1904 if counts_from_1904 else 0)


def _load(source: TableSource, data_only: bool) -> Any:
    file = io.BytesIO(source.content)
    return load_workbook(file, read_only=True, data_only=data_only, keep_links=False)


class _Reader:
    def __init__(self, source: TableSource, archive: zipfile.ZipFile) -> None:
        self._source = source
        self._archive = archive
        # openpyxl reports the flag as set when it is absent.
        parts = (name for name in archive.namelist() if name.endswith("/workbook.xml"))
        settings = b"".join(_CALCULATION.findall(b"".join(map(archive.read, parts))))
        self._is_manual = b"manual" in settings
        # A program that cannot calculate saves 0 for each formula, and asks Excel to start afresh.
        self._was_never_run = bool(re.search(rb"fullCalcOnLoad=.(1|true)|^$", settings))

    def rows(self, values: Any, book: Any, concealed: Concealed) -> Iterator[NumberedRow]:
        """Give a sheet's rows. ``values`` is the sheet's results, and ``book`` has the formulas."""
        formulas = book[values.title]
        cells_read = 0
        with sheets.damage_refused(self._source):
            self._find_hidden(values, concealed)
            for sheet in (values, formulas):
                sheet.reset_dimensions()  # some programs record a wrong extent
            pairs = zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
            for number, (row, typed) in enumerate(pairs, 1):
                cells_read += len(row)
                sheets.check_extent(self._source, number, len(row), cells_read)
                if row:
                    cells = [
                        self._cell(cell, formula, column, number, concealed)
                        for column, (cell, formula) in enumerate(zip(row, typed, strict=True), 1)
                    ]
                    yield number, cells

    def _find_hidden(self, sheet: Any, concealed: Concealed) -> None:
        """Note the hidden rows and columns, which openpyxl omits when it reads row by row."""
        for kind, attributes in _HIDDEN.findall(self._archive.read(sheet._worksheet_path)):
            numbers = dict(re.findall(rb"\b(r|min|max)=.(\d{1,7})", attributes))
            if kind == b"row":
                concealed.rows.add(int(numbers.get(b"r", 0)))
            else:
                first = int(numbers.get(b"min", 0))
                last = min(int(numbers.get(b"max", 0)), MOST_COLUMNS)
                concealed.columns.update(range(first - 1, last))

    def _cell(self, cell: Any, typed: Any, column: int, row: int, concealed: Concealed) -> Cell:
        value = cell.value
        if typed is None or typed == value:
            return sheets.as_cell(value)
        # A formula that gives "" has a stored result; one that Excel never ran has none.
        if value is None and cell.data_type not in ("s", "str"):
            return sheets.never_calculated(column, row)
        is_stand_in = self._was_never_run and value == 0
        if is_stand_in and self._source.from_format > 1:
            return sheets.never_calculated(column, row)
        if is_stand_in or self._is_manual:
            concealed.stale.setdefault(column - 1, []).append(row)
        return sheets.as_cell(value)
