"""Reading named columns from a table."""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

from tacbook.base.progress import Progress
from tacbook.base.words import listed
from tacbook.errors import InputError, Problem, quoted, refused
from tacbook.inputs.spelling import nearest
from tacbook.inputs.tables.columns import Column, ColumnReader, NumberReader, label_text, reader_for
from tacbook.inputs.tables.grids import Concealed, Grid, text_grid, too_many_rows
from tacbook.inputs.tables.selection import named_headers, selected
from tacbook.inputs.tables.source import MOST_COLUMNS, Cell, TableSource, workbook_kind
from tacbook.inputs.tables.table import Table, Unread
from tacbook.inputs.tables.unread import doubt_unread_columns, some_of

BULK_CHARACTERS = 500_000
_BATCH = 2000
_STALE = "is a formula whose saved result may be out of date; recalculate and save it"
_OLD_ERROR = "holds an error, which would now be refused; it is read as it was when archived"
_PROGRESS_EVERY = 250_000


def read_table(
    source: TableSource,
    columns: Sequence[Column],
    skip: Callable[[Mapping[str, Cell]], bool] | None = None,
    progress: Progress | None = None,
    expected: str = "",
) -> Table:
    """Read these columns from a text table or a workbook.

    Raises InputError with the first of each kind of fault in each column.
    ``skip`` is given each row's cells by column name, and says whether to pass over the row.
    ``expected`` describes the header of a table that has no required column.
    """
    grid = _grid(source, {header for column in columns for header in column.headers})
    if not grid.matches:
        names = [next(iter(each.headers)) for each in columns if each.required]
        expected = expected or f"expected the columns {listed(names)}"
        found = [each for each in grid.headers if each]
        fault = "has no header row"
        if found and all(re.match(r"[^\W\d]", each) for each in found):
            fault = f"has only unknown columns in its first row, {some_of(found)}"
        raise refused(source.name, f"{fault}; {expected}", 1)
    is_large = skip is None and len(grid.text) > BULK_CHARACTERS
    table = _in_bulk(grid, source, columns) if is_large else None
    table = table or _cell_by_cell(grid, source, columns, skip, progress)
    doubt_unread_columns(table, columns)
    return table


def _cell_by_cell(
    grid: Grid,
    source: TableSource,
    columns: Sequence[Column],
    skip: Callable[[Mapping[str, Cell]], bool] | None,
    progress: Progress | None,
) -> Table:
    table = Table(source.name, array("i"), grid.header_line, doubts=list(grid.doubts))
    table.renamed = source.renamed
    readers = _readers(grid, columns, source, table)
    unread: dict[int, tuple[dict[Cell, int], array[int]]] = {
        position: (defaultdict(count().__next__), array("i"))
        for position, header in enumerate(grid.headers)
        if header and position not in readers
    }
    for batch in _batches(grid, source, readers, table, skip):
        cells = list(zip(*batch, strict=False))
        for position, reader in readers.items():
            reader.add(cells[position])
        for position, (distinct, codes) in unread.items():
            codes.fromlist(list(map(distinct.__getitem__, cells[position])))
        if progress and len(table.lines) % _PROGRESS_EVERY == 0:
            progress(f"Read {len(table.lines)} rows of {source.name}")
    if problems := list(_finish(list(readers.values()), table)):
        raise InputError(sorted(problems, key=lambda problem: problem.line or 0))
    table.unread = [Unread(grid.headers[i], list(d), codes) for i, (d, codes) in unread.items()]
    if grid.concealed:
        _doubt_concealed(table, grid.concealed, readers)
    return table


def _in_bulk(grid: Grid, source: TableSource, columns: Sequence[Column]) -> Table | None:
    from tacbook.inputs.tables.bulk import read_in_bulk  # loads pandas

    table = Table(source.name, (), grid.header_line)
    readers = _readers(grid, columns, source, table)
    if (found := read_in_bulk(grid, source, readers)) is None:
        return None
    values, unread = found
    first, rows = grid.header_line + 1, len(next(iter(values.values())))
    labels = {reader.column.name: reader.labels for reader in readers.values()}
    lines = range(first, first + rows)
    return replace(table, lines=lines, values=values, labels=labels, unread=unread)


def headers_of(source: TableSource, known: set[str]) -> list[str]:
    """A table's headers. The ``known`` ones help to find the row that has them."""
    return _grid(source, known).headers


def _grid(source: TableSource, known: set[str]) -> Grid:
    if named := named_headers(source):
        whole = replace(source, where={}, renamed={})
        return selected(_grid(whole, known | named), source)
    if workbook_kind(source.content):
        from tacbook.inputs.tables.workbooks.choosing import workbook_grid  # loads zipfile

        return workbook_grid(source, known)
    return text_grid(source, known)


def _doubt_concealed(
    table: Table, concealed: Concealed, readers: Mapping[int, ColumnReader]
) -> None:
    def rows_at(lines: set[int]) -> list[int]:
        return [row for row, line in enumerate(table.lines) if line in lines]

    message = "is a hidden row, but was read like any other; delete a row to leave it out"
    table.doubt_rows(rows_at(concealed.rows), "", message, "hidden")
    for position, reader in readers.items():
        if position in concealed.columns:
            table.doubt_column(reader.column.name, "is hidden, but was read")
        for lines, message in ((concealed.stale, _STALE), (concealed.errors, _OLD_ERROR)):
            table.doubt_rows(rows_at({*lines.get(position, ())}), reader.column.name, message)


def _readers(
    grid: Grid, columns: Sequence[Column], source: TableSource, table: Table
) -> dict[int, ColumnReader]:
    """By position in the row."""
    known = {header for column in columns for header in column.headers}
    others = [header for header in grid.headers if header and header not in known]
    readers, problems, positions = {}, [], defaultdict(list)
    for position, header in enumerate(grid.headers):
        positions[header].append(position)
    for column in columns:
        found = sorted((at, header) for header in column.headers for at in positions[header])
        name, fault = next(iter(column.headers)), ""
        if len(found) == 1:
            position, table.headers[column.name] = found[0]
            readers[position] = reader_for(column, found[0][1], source, grid)
        elif found:
            fault = f"is given twice, as columns {found[0][0] + 1} and {found[1][0] + 1}"
        elif column.required:
            guess = nearest(name, others)
            fault = "is not in the header" + (
                f"; is {quoted(guess)} meant for it?" if guess else ""
            )
        if fault:
            problems.append(Problem(source.name, fault, grid.header_line, f"column {name}"))
    if problems:
        raise InputError(problems)
    return readers


def _batches(
    grid: Grid,
    source: TableSource,
    readers: Mapping[int, ColumnReader],
    table: Table,
    skip: Callable[[Mapping[str, Cell]], bool] | None,
) -> Iterator[list[Sequence[Cell]]]:
    lines = table.lines
    assert isinstance(lines, array)
    width = max(position for position, header in enumerate(grid.headers, 1) if header)
    batch: list[Sequence[Cell]] = []
    is_empty = True
    for line, row in grid.rows:
        if not (row and str(row[0]).strip()) and not any(str(cell).strip() for cell in row):
            continue
        is_empty = False
        if len(row) != width:
            row = _fitted(row, width, max(readers) + 1, grid, source.name, line)
        if skip and skip({reader.column.name: row[i] for i, reader in readers.items()}):
            continue
        batch.append(row)
        lines.append(line)
        if len(lines) > source.limits.rows:
            raise too_many_rows(source)
        if len(batch) == _BATCH:
            yield batch
            batch = []
    if is_empty:
        raise refused(source.name, "has a header but no rows")
    if batch:
        yield batch


def _fitted(
    row: Sequence[Cell], width: int, needed: int, grid: Grid, name: str, line: int
) -> Sequence[Cell]:
    """In a text file, a row of another length may have its cells under the wrong headers."""
    if grid.separator:
        if beyond := [cell for cell in row[len(grid.headers) :] if label_text(cell)]:
            if len(grid.headers) == MOST_COLUMNS:
                raise refused(name, f"has more than the limit of {MOST_COLUMNS} columns", line)
            message = (
                f"has {quoted(beyond[0])} beyond the last of the {len(grid.headers)} columns; put "
                f"quotes around any number or text that holds a {quoted(grid.separator)}"
            )
            raise refused(name, message, line)
        if 1 < len(row) < needed:
            message = (
                f"has {len(row)} cells, but the header has {width}; give every cell, even a blank"
            )
            raise refused(name, message, line)
    return [*row[:width], *[""] * (width - len(row))]


def _finish(readers: list[ColumnReader], table: Table) -> Iterator[Problem]:
    numbers = [reader for reader in readers if isinstance(reader, NumberReader)]
    marks = {mark for number in numbers for mark in number.marks_seen}
    for number in numbers:
        if "," in marks:
            number.refuse_unclear_point("decimal commas")
        elif "." not in marks and number.expects_thousands:
            number.refuse_unclear_point("semicolons")
    for reader in readers:
        reader.finish()
        table.values[reader.column.name] = reader.values
        table.labels[reader.column.name] = reader.labels
    for reader in readers:
        for message, rows in reader.doubts.items():
            table.doubt_rows(rows, reader.column.name, message)
        for fault in reader.faults.values():
            yield table.problem(fault.row, reader.column.name, fault.message, fault.count)
