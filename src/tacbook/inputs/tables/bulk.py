"""A quick way through a large, tidy text table, by pandas' parser.

It reports nothing. At the first thing out of the ordinary it gives up, and the table is then read
cell by cell, which either copes or says exactly what is wrong.
"""

import io
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, cast

import numpy as np
import pandas as pd

from tacbook.inputs.tables.column_readers import ColumnReader, NumberReader
from tacbook.inputs.tables.columns import LARGEST, MISSING, InputColumn
from tacbook.inputs.tables.decimal_marks import mark_of_plain_digits
from tacbook.inputs.tables.grids import CellGrid
from tacbook.inputs.tables.source import TableSource
from tacbook.inputs.tables.table import Unread

_BLANKS = [spelling for word in MISSING for spelling in {word, word.upper()}]


def read_in_bulk(
    grid: CellGrid, source: TableSource, readers: Mapping[int, ColumnReader]
) -> tuple[dict[str, Any], list[Unread]] | None:
    """Read each column's values by name, and the columns that were not asked for.

    Returns None if it gives up. Either way, the readers cannot be used again.
    """
    body = grid.text.split("\n", grid.header_line)[-1].rstrip("\n").encode()
    rows = _rows_if_even(body, grid)
    if not rows:
        return None
    numbers: list[Any] = [
        position for position, reader in readers.items() if isinstance(reader, NumberReader)
    ]
    mark = mark_of_plain_digits(source.mark, grid.separator, b"," in body)
    # pandas warns of a column that it found to be of mixed types, which is not numbers anyway.
    warnings.filterwarnings("ignore", category=pd.errors.DtypeWarning, module=__name__)
    try:
        frame = pd.read_csv(
            io.BytesIO(body),
            sep=grid.separator,
            decimal=mark,
            header=None,
            dtype={position: object for position in readers if position not in numbers},
            keep_default_na=False,
            na_values=dict.fromkeys(numbers, _BLANKS),
            skipinitialspace=True,
        )
    except ValueError:
        return None
    values = {}
    for position, reader in readers.items():
        cells = frame[position]
        column_values = (
            _numbers(cells, reader.column) if position in numbers else _words(cells, reader)
        )
        needs_converting = reader.column.headers[reader.header] != 0
        if column_values is None or len(column_values) != rows or needs_converting:
            return None
        if not source.mark and mark == "." and _may_be_thousands(column_values, reader):
            return None
        values[reader.column.name] = column_values
    others = (position for position in range(len(grid.headers)) if position not in readers)
    return values, [_unread(grid.headers[position], frame[position]) for position in others]


def _unread(header: str, cells: pd.Series) -> Unread:
    codes, distinct = pd.factorize(cells, use_na_sentinel=False)
    kept: Any = distinct.to_numpy(np.float64 if cells.dtype.kind in "if" else str)
    return Unread(header, kept, cast("Sequence[int]", codes))


def _rows_if_even(body: bytes, grid: CellGrid) -> int:
    """The number of lines, if each has exactly the header's cells; otherwise 0."""
    if not grid.separator.isascii() or not all(grid.headers):
        return 0
    data = np.frombuffer(body, dtype=np.uint8)
    line_ends = np.append(np.flatnonzero(data == ord("\n")), len(data))
    separators_so_far = np.searchsorted(np.flatnonzero(data == ord(grid.separator)), line_ends)
    separators_by_line = np.diff(separators_so_far, prepend=0)
    return len(line_ends) if (separators_by_line == len(grid.headers) - 1).all() else 0


def _numbers(cells: pd.Series, column: InputColumn) -> Any:
    """A column of numbers as an array, or None if any cell is not as the column requires."""
    if cells.dtype.kind not in "if":
        return None
    values = cells.to_numpy(np.float64)
    present = values[~np.isnan(values)]
    ends = (present.min(), present.max()) if present.size else ()
    is_good = (
        (column.may_be_blank or present.size == values.size)
        and all(end in column.allowed and abs(end) < LARGEST for end in ends)
        and (column.kind != "whole" or (present == present.round()).all())
    )
    return values if is_good else None


def _may_be_thousands(values: Any, reader: ColumnReader) -> bool:
    """Whether the points in a column may set off thousands, which a closer reading settles."""
    if not (isinstance(reader, NumberReader) and reader.clues.expects_thousands):
        return False
    return bool((values % 1 > 0).any() and not (values >= 1000).any())


def _words(cells: pd.Series, reader: ColumnReader) -> Any:
    """A column of labels, choices, dates or times as an array, or None if any is in doubt."""
    codes, distinct = pd.factorize(cells)
    reader.add(list(distinct))
    reader.finish()
    if reader.faults or reader.doubts or (codes < 0).any():
        return None
    return np.asarray(reader.values)[codes]
