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
    """It is read twice over, to tell an empty cell from a formula with no result."""
    values, formulas = (
        load_workbook(io.BytesIO(source.content), read_only=True, data_only=only, keep_links=False)
        for only in (True, False)
    )
    reader = _Reader(source, archive)
    found = [
        Sheet(each.title, each.sheet_state != "visible", partial(reader.rows, each, formulas))
        for each in values.worksheets
    ]
    return Book(found, sheets.DAYS_FROM_1900_TO_1904 * (values.epoch == CALENDAR_MAC_1904))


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
        cells_read, formulas = 0, book[values.title]
        with sheets.damage_refused(self._source):
            self._find_hidden(values, concealed)
            for sheet in (values, formulas):
                sheet.reset_dimensions()  # some programs record a wrong extent
            pairs = zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
            for number, (row, typed) in enumerate(pairs, 1):
                cells_read += len(row)
                sheets.check_extent(self._source, number, len(row), cells_read)
                if row:
                    cells = enumerate(zip(row, typed, strict=True), 1)
                    yield number, [self._cell(*pair, i, number, concealed) for i, pair in cells]

    def _find_hidden(self, sheet: Any, concealed: Concealed) -> None:
        """openpyxl passes these over when it reads a row at a time."""
        for kind, attributes in _HIDDEN.findall(self._archive.read(sheet._worksheet_path)):
            numbers = dict(re.findall(rb"\b(r|min|max)=.(\d{1,7})", attributes))
            first = int(numbers.get(b"r" if kind == b"row" else b"min", 0))
            if kind == b"row":
                concealed.rows.add(first)
            else:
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
