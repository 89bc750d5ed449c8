"""Reading named columns from a table."""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from tacbook.base.progress import Progress
from tacbook.base.words import listed
from tacbook.errors import Finding, InputError, quoted, refused
from tacbook.inputs.spelling import nearest
from tacbook.inputs.tables.column_readers import (
    ColumnReader,
    DistinctCells,
    NumberReader,
    reader_for,
)
from tacbook.inputs.tables.columns import InputColumn, label_text
from tacbook.inputs.tables.grids import CellGrid, Concealed, header_name, text_grid, too_many_rows
from tacbook.inputs.tables.selection import named_headers, selected
from tacbook.inputs.tables.source import MOST_COLUMNS, Cell, TableSource, workbook_kind
from tacbook.inputs.tables.table import InputTable, Unread
from tacbook.inputs.tables.unread import doubt_unread_columns, some_of
from tacbook.inputs.tables.workbooks.choosing import workbook_grid

BULK_CHARACTERS = 500_000
_BATCH = 2000
_STALE = "is a formula whose saved result may be out of date; recalculate and save it"
_OLD_ERROR = "holds an error, which would now be refused; it is read as it was when archived"
_PROGRESS_EVERY = 250_000


def read_table(
    source: TableSource,
    columns: Sequence[InputColumn],
    skip: Callable[[Mapping[str, Cell]], bool] | None = None,
    progress: Progress | None = None,
    expected: str = "",
) -> InputTable:
    """Read these columns from a text table or a workbook.

    Raises InputError with the first of each kind of fault in each column.
    ``skip`` is given each row's cells by column name, and says whether to pass over the row.
    ``expected`` describes the header of a table that has no required column.
    """
    grid = _grid(source, {header for column in columns for header in column.headers})
    if not grid.matches:
        required = [column.usual_header for column in columns if column.required]
        expected = expected or f"expected the columns {listed(required)}"
        first_row = [header for header in grid.headers if header]
        if first_row and all(re.match(r"[^\W\d]", header) for header in first_row):
            fault = f"has only unknown columns in its first row, {some_of(first_row)}"
        else:
            fault = "has no header row"
        raise refused(source.name, f"{fault}; {expected}", 1)
    table = None
    if skip is None and len(grid.text) > BULK_CHARACTERS:
        table = _in_bulk(grid, source, columns)
    if table is None:
        table = _cell_by_cell(grid, source, columns, skip, progress)
    doubt_unread_columns(table, columns)
    return table


def _cell_by_cell(
    grid: CellGrid,
    source: TableSource,
    columns: Sequence[InputColumn],
    skip: Callable[[Mapping[str, Cell]], bool] | None,
    progress: Progress | None,
) -> InputTable:
    """Read a table the careful way, which either copes or says exactly what is wrong."""
    table = InputTable(source.name, array("i"), grid.header_line, doubts=list(grid.doubts))
    table.renamed = source.renamed
    readers = _readers(grid, columns, source, table)
    unread = {
        position: DistinctCells()
        for position, header in enumerate(grid.headers)
        if header and position not in readers
    }
    for batch in _batches(grid, source, readers, table, skip):
        cells = list(zip(*batch, strict=False))
        for position, reader in readers.items():
            reader.add(cells[position])
        for position, distinct in unread.items():
            distinct.add(cells[position])
        if progress and len(table.lines) % _PROGRESS_EVERY == 0:
            progress(f"Read {len(table.lines)} rows of {source.name}")
    if problems := list(_finish(list(readers.values()), table)):
        raise InputError(sorted(problems, key=lambda problem: problem.line or 0))
    for position, distinct in unread.items():
        header = grid.headers[position]
        table.unread.append(Unread(header, list(distinct.cells), distinct.positions))
    if grid.concealed:
        _doubt_concealed(table, grid.concealed, readers)
    return table


def _in_bulk(
    grid: CellGrid, source: TableSource, columns: Sequence[InputColumn]
) -> InputTable | None:
    """Read a large text table the quick way. None if it is not tidy enough for that."""
    from tacbook.inputs.tables.bulk import read_in_bulk  # loads pandas

    table = InputTable(source.name, (), grid.header_line)
    table.renamed = source.renamed
    readers = _readers(grid, columns, source, table)
    result = read_in_bulk(grid, source, readers)
    if result is None:
        return None
    values, unread = result
    first = grid.header_line + 1
    rows = len(next(iter(values.values())))
    labels = {reader.column.name: reader.labels for reader in readers.values()}
    lines = range(first, first + rows)
    return replace(table, lines=lines, values=values, labels=labels, unread=unread)


def headers_of(source: TableSource, known: set[str]) -> list[str]:
    """A table's headers. The ``known`` ones help to find the row that has them."""
    return _grid(source, known).headers


def grid_with(source: TableSource, known: set[str], needed: str) -> CellGrid:
    """The grid of a table that should have the header ``needed``, which the user has named."""
    return _grid(source, known | {header_name(needed)}, [needed])


def _grid(source: TableSource, known: set[str], needed: Sequence[str] = ()) -> CellGrid:
    """The grid of a text file or a workbook, with any rows selected and columns renamed."""
    if named := named_headers(source):
        whole = replace(source, where={}, renamed={})
        grid = _grid(whole, known | set(map(header_name, named)), [*needed, *named])
        return selected(grid, source)
    if workbook_kind(source.content):
        return workbook_grid(source, known, needed)
    return text_grid(source, known)


def _doubt_concealed(
    table: InputTable, concealed: Concealed, readers: Mapping[int, ColumnReader]
) -> None:
    """Add doubts about what was read but would not show in a spreadsheet, such as hidden rows."""

    def rows_at(lines: set[int]) -> list[int]:
        return [row for row, line in enumerate(table.lines) if line in lines]

    message = "is a hidden row, but was read like any other; delete a row to leave it out"
    oddity = "an entry is used that may have been meant to be left out"
    table.doubt_rows(rows_at(concealed.rows), "", message, "hidden", oddity)
    for position, reader in readers.items():
        if position in concealed.columns:
            oddity = "values are used that may have been meant to be left out"
            table.doubt_column(reader.column.name, "is hidden, but was read", oddity)
        for lines, message in ((concealed.stale, _STALE), (concealed.errors, _OLD_ERROR)):
            rows = rows_at({*lines.get(position, ())})
            table.doubt_rows(rows, reader.column.name, message, oddity="a value may be out of date")


def _readers(
    grid: CellGrid, columns: Sequence[InputColumn], source: TableSource, table: InputTable
) -> dict[int, ColumnReader]:
    """A reader for each column that is present, by its position in the row.

    It also fills in ``table.headers``. Raises InputError if a column is missing or there twice.
    """
    known = {header for column in columns for header in column.headers}
    unknown = [header for header in grid.headers if header and header not in known]
    positions_of = defaultdict(list)
    for position, header in enumerate(grid.headers):
        positions_of[header].append(position)

    readers = {}
    problems = []
    for column in columns:
        positions = sorted(at for header in column.headers for at in positions_of[header])
        fault = ""
        if len(positions) == 1:
            header = grid.headers[positions[0]]
            table.headers[column.name] = header
            readers[positions[0]] = reader_for(column, header, source, grid)
        elif len(positions) > 1:
            fault = f"is given twice, as columns {positions[0] + 1} and {positions[1] + 1}"
        elif column.required:
            fault = "is not in the header"
            if guess := nearest(column.usual_header, unknown):
                fault += f"; is {quoted(guess)} meant for it?"
        if fault:
            place = f"column {column.usual_header}"
            problems.append(Finding(source.name, fault, grid.header_line, place))
    if problems:
        raise InputError(problems)
    return readers


def _batches(
    grid: CellGrid,
    source: TableSource,
    readers: Mapping[int, ColumnReader],
    table: InputTable,
    skip: Callable[[Mapping[str, Cell]], bool] | None,
) -> Iterator[list[Sequence[Cell]]]:
    """Give the rows to be read, a batch at a time, and add the line of each to ``table.lines``."""
    lines = table.lines
    assert isinstance(lines, array)
    width = max(position for position, header in enumerate(grid.headers, 1) if header)
    batch: list[Sequence[Cell]] = []
    is_empty = True
    for line, row in grid.rows:
        starts_filled = row and str(row[0]).strip()  # as most do, which spares a look at the rest
        if not starts_filled and not any(str(cell).strip() for cell in row):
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
    row: Sequence[Cell], width: int, needed: int, grid: CellGrid, name: str, line: int
) -> Sequence[Cell]:
    """Cut or pad a row to the header's width.

    In a text file, a row of another length may have its cells under the wrong headers, and is then
    refused.
    """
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
    blanks = [""] * (width - len(row))
    return [*row[:width], *blanks]


def _finish(readers: list[ColumnReader], table: InputTable) -> Iterator[Finding]:
    """Put the readers' values and doubts in the table, and give a Finding for each fault."""
    number_readers = [reader for reader in readers if isinstance(reader, NumberReader)]
    all_clues = [reader.clues for reader in number_readers]
    for number_reader in number_readers:
        if doubtful := number_reader.clues.doubtful_point(all_clues):
            row, message = doubtful
            number_reader.note_fault("unclear point", row, message)
    for reader in readers:
        reader.finish()
        table.values[reader.column.name] = reader.values
        table.labels[reader.column.name] = reader.labels
    for reader in readers:
        for message, rows in reader.doubts.items():
            table.doubt_rows(rows, reader.column.name, message)
        for fault in reader.faults.values():
            yield table.problem(fault.row, reader.column.name, fault.message, fault.count)
