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

from tacbook.inputs.tables.columns import LARGEST, MISSING, Column, ColumnReader, NumberReader
from tacbook.inputs.tables.grids import Grid
from tacbook.inputs.tables.source import TableSource
from tacbook.inputs.tables.table import Unread

_BLANKS = [spelling for word in MISSING for spelling in {word, word.upper()}]


def read_in_bulk(
    grid: Grid, source: TableSource, readers: Mapping[int, ColumnReader]
) -> tuple[dict[str, Any], list[Unread]] | None:
    """Each column's values by name, and the other columns. The readers are used up."""
    body = grid.text.split("\n", grid.header_line)[-1].rstrip("\n").encode()
    rows = _rows_if_even(body, grid)
    if not rows:
        return None
    numbers: list[Any] = [
        position for position, each in readers.items() if isinstance(each, NumberReader)
    ]
    has_decimal_commas = source.mark == "," or (
        not source.mark and grid.separator == ";" and b"," in body
    )
    # pandas warns of a column that it found to be of mixed types, which is not numbers anyway.
    warnings.filterwarnings("ignore", category=pd.errors.DtypeWarning, module=__name__)
    try:
        frame = pd.read_csv(
            io.BytesIO(body),
            sep=grid.separator,
            decimal="," if has_decimal_commas else ".",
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
        found = _numbers(cells, reader.column) if position in numbers else _words(cells, reader)
        if found is None or len(found) != rows or reader.column.headers[reader.header]:
            return None
        if not (source.mark or has_decimal_commas) and _may_be_thousands(found, reader):
            return None
        values[reader.column.name] = found
    others = (position for position in range(len(grid.headers)) if position not in readers)
    return values, [_unread(grid.headers[position], frame[position]) for position in others]


def _unread(header: str, cells: pd.Series) -> Unread:
    codes, distinct = pd.factorize(cells, use_na_sentinel=False)
    kept: Any = distinct.to_numpy(np.float64 if cells.dtype.kind in "if" else str)
    return Unread(header, kept, cast("Sequence[int]", codes))


def _rows_if_even(body: bytes, grid: Grid) -> int:
    """The number of lines, if each has exactly the header's cells; otherwise 0."""
    if not grid.separator.isascii() or not all(grid.headers):
        return 0
    data, counts = np.frombuffer(body, dtype=np.uint8), len(grid.headers) - 1
    ends = np.append(np.flatnonzero(data == ord("\n")), len(data))
    so_far = np.searchsorted(np.flatnonzero(data == ord(grid.separator)), ends)
    return len(ends) if (np.diff(so_far, prepend=0) == counts).all() else 0


def _numbers(cells: pd.Series, column: Column) -> Any:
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
    if not (isinstance(reader, NumberReader) and reader.expects_thousands):
        return False
    return bool((values % 1 > 0).any() and not (values >= 1000).any())


def _words(cells: pd.Series, reader: ColumnReader) -> Any:
    codes, distinct = pd.factorize(cells)
    reader.add(list(distinct))
    reader.finish()
    return (
        None
        if reader.faults or reader.doubts or (codes < 0).any()
        else np.asarray(reader.values)[codes]
    )
