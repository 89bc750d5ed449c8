"""A workbook whose sheets are parsed once, however many tables are taken from them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from tacbook.errors import InputError
from tacbook.inputs.tables.grids import Concealed, NumberedRow
from tacbook.inputs.tables.workbooks.sheets import Book, Sheet


def remembered(book: Book) -> Book:
    """The same workbook, with each sheet keeping the rows that have been read from it."""
    sheets = [sheet._replace(rows=_RememberedSheet(sheet).rows) for sheet in book.sheets]
    return replace(book, sheets=sheets)


class _RememberedSheet:
    """Parses a sheet only as far as it is read, since only the top of most sheets is looked at."""

    def __init__(self, sheet: Sheet) -> None:
        self._concealed = Concealed()
        self._unread = sheet.rows(self._concealed)
        self._read: list[NumberedRow] = []
        self._failure: InputError | None = None

    def rows(self, concealed: Concealed) -> Iterator[NumberedRow]:
        for position in count():
            if position == len(self._read) and not self._read_another():
                break
            yield self._read[position]
        concealed.rows = self._concealed.rows
        concealed.columns = self._concealed.columns
        concealed.stale = self._concealed.stale
        concealed.errors = self._concealed.errors

    def _read_another(self) -> bool:
        """Parse one more row, and say whether there was one. Raises InputError."""
        if self._failure:  # or a later reader would take the fault for the sheet's end
            raise self._failure
        try:
            row = next(self._unread, None)
        except InputError as error:
            self._failure = error
            raise
        if row is not None:
            self._read.append(row)
        return row is not None
