"""A table's file, how to read it, and how large it may be."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from tacbook.errors import quoted, refused
from tacbook.inputs.files import read_bytes
from tacbook.inputs.numbers import Mark
from tacbook.inputs.spelling import canonical
from tacbook.version import RECORD_FORMAT

# A workbook's numbers arrive as numbers; everything else is text.
Cell: TypeAlias = str | float

DECIMAL_MARKS: dict[str, Mark] = {"point": ".", "comma": ",", ".": ".", ",": ",", "dot": "."}
DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "day_first", "month_first", "year_first"
DATE_ORDERS = {
    **{order: order for order in (DAY_FIRST, MONTH_FIRST, YEAR_FIRST)},
    "dmy": DAY_FIRST,
    "mdy": MONTH_FIRST,
    "ymd": YEAR_FIRST,
    "iso": YEAR_FIRST,
    "dayfirst": DAY_FIRST,
    "monthfirst": MONTH_FIRST,
    "yearfirst": YEAR_FIRST,
}
MOST_COLUMNS = 1000


class NeverCalculated(str):
    """A cell for a formula that has no saved result. Its text says so, and is no number."""


class TableLimits(NamedTuple):
    """How large a table's file may be."""

    rows: int
    file_bytes: int
    unpacked_bytes: int


SERIES_LIMITS = TableLimits(rows=10_000, file_bytes=8 << 20, unpacked_bytes=32 << 20)
SELECTED_LIMITS = TableLimits(rows=500_000, file_bytes=64 << 20, unpacked_bytes=256 << 20)
RAW_LIMITS = TableLimits(rows=5_000_000, file_bytes=512 << 20, unpacked_bytes=256 << 20)


@dataclass(frozen=True)
class TableSource:
    """The content of a table's file, and how to read it.

    ``name`` is for messages. ``mark`` and ``date_order`` are None unless they were stated.
    A table that is in a record, or belongs to one, is read as it was under that record's
    ``from_format``, and what would now be refused gets a warning. Only the rows are read that
    have, in each column of ``where``, one of its values. ``renamed`` has, by the header that is
    expected, the file's own. Sources that share ``books`` parse each workbook only once.
    ``sheet_key`` is what the user would type to name a sheet.
    """

    name: str
    content: bytes
    limits: TableLimits
    sheet: str | None = None
    mark: Mark | None = None
    date_order: str | None = None
    from_format: int = RECORD_FORMAT
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)
    renamed: Mapping[str, str] = field(default_factory=dict)
    sheet_key: str = "sheet: or --sheet"
    # Each workbook's Book by its name. That type is defined in a module that imports this one.
    books: dict[str, Any] | None = field(default=None, compare=False, repr=False)


def workbook_kind(content: bytes) -> str:
    """The kind of workbook, by how the file starts: xlsx, xls or ods. Empty for text."""
    if content.startswith(b"PK\x03\x04"):
        return "ods" if b"opendocument" in content[:100] else "xlsx"
    return "xls" if content.startswith(b"\xd0\xcf\x11\xe0") else ""


def open_table(
    file: str | os.PathLike[str],
    limits: TableLimits,
    sheet: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
) -> TableSource:
    """Load a table's file for ``read_table``, checking any stated decimal mark and date order."""
    mark = DECIMAL_MARKS.get(canonical(decimal or ""))
    if decimal and not mark:
        raise refused(file, f"expected point or comma, not {quoted(decimal)}", place="decimal")
    order = DATE_ORDERS.get(canonical(dates or ""))
    if dates and not order:
        expected = "day-first, month-first or year-first"
        raise refused(file, f"expected {expected}, not {quoted(dates)}", place="dates")
    content = read_bytes(Path(file), limits.file_bytes)
    return TableSource(str(file), content, limits, sheet or None, mark, order)
