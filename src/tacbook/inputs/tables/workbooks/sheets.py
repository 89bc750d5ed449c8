"""What the reader of each kind of workbook gives, and the limits that they all keep to."""

import datetime as dt
import io
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from tacbook.errors import InputError, refused
from tacbook.inputs.files import size_in_words
from tacbook.inputs.tables.grids import Concealed, NumberedRow
from tacbook.inputs.tables.source import MOST_COLUMNS, Cell, NeverCalculated, TableSource

# How much later the same count of days falls, in a workbook that counts from 1904.
DAYS_FROM_1900_TO_1904 = 1462
_LAST_ROW = 1_048_576
# Counting the empty cells before each row's last.
_MOST_CELLS_PER_ROW = 100


class Sheet(NamedTuple):
    """One sheet of a workbook.

    ``rows`` gives its rows, and fills in the Concealed that it is given, which is whole only once
    they have all been read.
    """

    title: str
    is_hidden: bool
    rows: Callable[[Concealed], Iterator[NumberedRow]]


@dataclass(frozen=True)
class Book:
    """A workbook's sheets. ``days_ahead`` is added to a date that is a count of days."""

    sheets: list[Sheet] = field(default_factory=list)
    days_ahead: int = 0


@contextmanager
def damage_refused(source: TableSource) -> Iterator[None]:
    """Turn any failure of a library in the block into a refusal of the workbook."""
    try:
        yield
    except (InputError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # each library has many kinds, and a Rust panic is no Exception
        message = "is a damaged or incomplete workbook; save it again, or save it as CSV"
        raise refused(source.name, message) from error


def open_zip(source: TableSource) -> zipfile.ZipFile:
    """Open a workbook as a zip file. Raises InputError if it would unpack to too much."""
    archive = zipfile.ZipFile(io.BytesIO(source.content))
    # zipfile reads no more of a part than the size that it declares.
    if sum(part.file_size for part in archive.infolist()) > source.limits.unpacked_bytes:
        limit = size_in_words(source.limits.unpacked_bytes)
        raise refused(source.name, f"unpacks to more than the limit of {limit}; save it as CSV")
    return archive


def check_extent(source: TableSource, row: int, width: int, cells: int) -> None:
    """Raise InputError if a sheet has too many rows, columns or cells so far."""
    most_cells = _MOST_CELLS_PER_ROW * source.limits.rows
    if row > _LAST_ROW or width > MOST_COLUMNS or cells > most_cells:
        limits = f"{_LAST_ROW} rows, {MOST_COLUMNS} columns or {most_cells} cells"
        raise refused(source.name, f"reaches past the limit of {limits}", row)


def address(column: int, row: int) -> str:
    """A cell's address, such as B7. The column and the row both count from 1."""
    letters = ""
    while column:
        column, last = divmod(column - 1, 26)
        letters = chr(ord("A") + last) + letters
    return f"{letters}{row}"


def never_calculated(column: int, row: int) -> NeverCalculated:
    """The cell for a formula with no saved result, which any column of numbers then refuses."""
    return NeverCalculated(f"formula in {address(column, row)} with no saved result")


def as_cell(value: Any) -> Cell:
    """A library's value as a Cell: a number stays one, and anything else becomes text."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return float(value) if abs(value) < 1e300 else str(value)
    if isinstance(value, dt.date | dt.time):
        return value.isoformat()
    return "" if value is None else str(value)
