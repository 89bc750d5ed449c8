"""OpenDocument's .ods, by calamine.

It gives a blank for an error or a formula with no result, says nothing of hidden rows, and writes
out every repeated cell. So the XML is looked through first.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import product
from xml.parsers import expat

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from tacbook.inputs.tables.grids import Concealed, NumberedRow
from tacbook.inputs.tables.source import MOST_COLUMNS, TableSource
from tacbook.inputs.tables.workbooks import sheets
from tacbook.inputs.tables.workbooks.sheets import Book, Sheet

# A plain OpenDocument file has no mark for an error but the words that its cell shows.
_ERROR = re.compile(r"#(N/[AV]|[^\W\d]+(/0)?[!?]|[\xa1\xbf]\w+(/0)?[!?])|Err:\d{3}")


@dataclass
class _Findings:
    """What a sheet's XML shows and calamine does not.

    ``faults`` has words to put in a cell's place, by row and then column, both counted from 1.
    """

    concealed: Concealed = field(default_factory=Concealed)
    faults: dict[int, dict[int, str]] = field(default_factory=dict)


class _Survey:
    """Collects each sheet's findings, as the XML parser tells it of each tag and text in turn."""

    def __init__(self, source: TableSource) -> None:
        self.sheets: dict[str, _Findings] = {}
        self.days_ahead = 0
        self._source = source
        self._sheet = _Findings()
        # One element may stand for several rows or columns that are alike.
        self._rows = range(1, 1)
        self._columns = range(0)
        self._is_hidden = False
        # The current cells, if they seem to be a formula with no result.
        self._unrun: list[tuple[int, int]] = []
        # The text that the current cell shows, so far. None outside a filled cell.
        self._shown: list[str] | None = None
        self._next_column = 0
        self._width = 0
        self._cells = 0
        self._cells_in_earlier_sheets = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        is_hidden = attributes.get("table:visibility", "visible") != "visible"
        if tag == "table:table":
            self._sheet = self.sheets.setdefault(attributes.get("table:name", ""), _Findings())
            self._rows = range(1, 1)
            self._next_column = 0
            self._width = 0
            self._cells_in_earlier_sheets = self._cells
        elif tag == "table:table-row":
            count = int(attributes.get("table:number-rows-repeated", 1))
            self._rows = range(self._rows.stop, self._rows.stop + count)
            self._next_column = 0
            self._is_hidden = is_hidden
        elif tag in ("table:table-column", "table:table-cell", "table:covered-table-cell"):
            count = int(attributes.get("table:number-columns-repeated", 1))
            columns = range(self._next_column, self._next_column + count)
            self._next_column = columns.stop
            self._unrun = []
            if is_hidden:
                self._sheet.concealed.columns.update(columns[:MOST_COLUMNS])
            elif any(name.startswith("office:") or name == "table:formula" for name in attributes):
                self._filled(columns, attributes)
                self._columns = columns
                self._shown = []
        elif tag == "text:p" and self._unrun:
            # LibreOffice gives no type to a formula whose result is "", but gives it a paragraph.
            for row, column in self._unrun:
                self._sheet.faults[row].pop(column, None)
        elif tag == "table:null-date" and attributes.get("table:date-value", "")[:4] == "1904":
            self.days_ahead = sheets.DAYS_FROM_1900_TO_1904

    def text(self, words: str) -> None:
        if self._shown is not None:
            self._shown.append(words)

    def end(self, tag: str) -> None:
        if tag == "office:annotation" and self._shown:
            self._shown = []
        if self._shown is None or not tag.endswith("table-cell"):
            return
        shown = "".join(self._shown).strip()
        self._shown = None
        if not _ERROR.fullmatch(shown):
            return
        for row, column in product(self._rows, self._columns):
            if self._source.from_format > 2:
                self._sheet.faults.setdefault(row, {})[column + 1] = _error(column + 1, row)
            else:
                self._sheet.concealed.errors.setdefault(column, []).append(row)

    def _filled(self, columns: range, attributes: dict[str, str]) -> None:
        """Take note of cells that have a value or a formula."""
        self._width = max(self._width, columns.stop)
        self._cells = self._cells_in_earlier_sheets + self._rows[-1] * self._width
        sheets.check_extent(self._source, self._rows[-1], self._width, self._cells)
        if self._is_hidden:
            self._sheet.concealed.rows.update(self._rows)
        is_error = attributes.get("calcext:value-type") == "error"
        if is_error or "office:value-type" not in attributes:
            cells = [(row, column + 1) for row in self._rows for column in columns]
            self._unrun = [] if is_error else cells
            for row, column in cells:
                words = _error(column, row) if is_error else sheets.never_calculated(column, row)
                self._sheet.faults.setdefault(row, {})[column] = words


def _error(column: int, row: int) -> str:
    return f"error in {sheets.address(column, row)}"


def open_book(source: TableSource, archive: zipfile.ZipFile) -> Book:
    survey = _Survey(source)
    parser = expat.ParserCreate()
    parser.StartElementHandler = survey.start
    parser.EndElementHandler = survey.end
    parser.CharacterDataHandler = survey.text
    parser.Parse(archive.read("content.xml"), True)
    book = CalamineWorkbook.from_filelike(io.BytesIO(source.content))
    all_sheets = [
        Sheet(
            sheet.name,
            sheet.visible != SheetVisibleEnum.Visible,
            partial(_rows, source, book, sheet.name, survey.sheets[sheet.name]),
        )
        for sheet in book.sheets_metadata
    ]
    return Book(all_sheets, survey.days_ahead)


def _rows(
    source: TableSource,
    book: CalamineWorkbook,
    title: str,
    findings: _Findings,
    concealed: Concealed,
) -> Iterator[NumberedRow]:
    concealed.rows = findings.concealed.rows
    concealed.columns = findings.concealed.columns
    concealed.errors = findings.concealed.errors
    with sheets.damage_refused(source):
        rows = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
    for number, row in enumerate(rows, 1):
        cells = list(map(sheets.as_cell, row))
        for column, words in findings.faults.get(number, {}).items():
            cells += [""] * (column - len(cells))
            cells[column - 1] = words
        yield number, cells
