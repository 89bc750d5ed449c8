"""Excel's older .xls, by xlrd."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

import xlrd
from xlrd import compdoc

from tacbook.inputs.tables.grids import Concealed, NumberedRow
from tacbook.inputs.tables.source import Cell, TableSource
from tacbook.inputs.tables.workbooks import sheets
from tacbook.inputs.tables.workbooks.sheets import Book, Sheet


def open_book(source: TableSource) -> Book:
    book: Any = xlrd.open_workbook(
        file_contents=source.content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    rows = partial(_rows, source, _was_calculated(source.content))
    all_sheets = [
        Sheet(sheet.name, sheet.visibility != 0, partial(rows, sheet)) for sheet in book.sheets()
    ]
    counts_from_1904 = book.datemode == 1
    return Book(all_sheets, sheets.DAYS_FROM_1900_TO_1904 if counts_from_1904 else 0)


def _was_calculated(content: bytes) -> bool:
    """Whether the workbook was saved by a program that calculates its formulas.

    Excel and LibreOffice save the document's properties, and a library such as xlwt does not. The
    cell cannot tell: such a library saves for any formula what Excel saves for one giving "".
    """
    try:
        container = compdoc.CompDoc(content, logfile=io.StringIO())
        return container.get_named_stream("\x05SummaryInformation") is not None
    except compdoc.CompDocError:  # the oldest workbooks have no container
        return False


def _rows(
    source: TableSource, was_calculated: bool, sheet: Any, concealed: Concealed
) -> Iterator[NumberedRow]:
    concealed.rows.update(row + 1 for row, layout in sheet.rowinfo_map.items() if layout.hidden)
    concealed.columns.update(
        column for column, layout in sheet.colinfo_map.items() if layout.hidden
    )
    cells_read = 0
    with sheets.damage_refused(source):
        for number, row in enumerate(sheet.get_rows(), 1):
            cells_read += len(row)
            sheets.check_extent(source, number, len(row), cells_read)
            for column, cell in enumerate(row):
                # What a program that cannot calculate saves for a formula.
                if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value and not was_calculated:
                    concealed.stale.setdefault(column, []).append(number)
            yield number, [_cell(cell, sheet.book.datemode) for cell in row]


def _cell(cell: Any, date_mode: Any) -> Cell:
    match cell.ctype:
        case xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, date_mode)
            return sheets.as_cell(moment.time() if cell.value < 1 else moment)
        case xlrd.XL_CELL_BOOLEAN:
            return sheets.as_cell(bool(cell.value))
        case xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
    return sheets.as_cell(cell.value)
