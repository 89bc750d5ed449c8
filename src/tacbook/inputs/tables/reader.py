"""Reading named columns from a table."""

from array import array
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from tacbook.base.progress import Progress
from tacbook.base.words import listed
from tacbook.errors import InputError, Problem, quoted, refused
from tacbook.inputs.spelling import close_match, nearest
from tacbook.inputs.tables.columns import Column, ColumnReader, NumberReader, label_text, reader_for
from tacbook.inputs.tables.grids import Grid, text_grid, too_many_rows
from tacbook.inputs.tables.source import Cell, TableSource

BULK_CHARACTERS = 500_000
_BATCH = 2000
_PROGRESS_EVERY = 250_000
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass
class Table:
    """The columns that were present, by name; ``lines`` has each row's line in the file."""

    name: str
    lines: Sequence[int]
    values: dict[str, Sequence[float]] = field(default_factory=dict)
    labels: dict[str, list[str]] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def problem(self, row: int, column: str, message: str, count: int = 1) -> Problem:
        """``row`` counts from 0, and is the first of ``count`` with this fault."""
        place = f"column {self.headers.get(column, column)}"
        if "year" in self.values and column != "year" and self.values["year"][row] > 0:
            place = f"year {self.values['year'][row]:.0f}, {place}"
        more = f" (and {count - 1} more like it)" if count > 1 else ""
        return Problem(self.name, message + more, self.lines[row], place)


def read_table(
    source: TableSource,
    columns: Sequence[Column],
    skip: Callable[[Mapping[str, Cell]], bool] | None = None,
    progress: Progress | None = None,
) -> Table:
    """Raises InputError with the first of each kind of fault in each column.

    ``skip`` is given each row's cells by column name, and says whether to pass over the row.
    """
    grid = _grid(source, {header for column in columns for header in column.headers})
    if (
        skip is None
        and len(grid.text) > BULK_CHARACTERS
        and (whole := _in_bulk(grid, source, columns))
    ):
        return whole
    table = Table(source.name, array("i"))
    readers = _readers(grid, columns, source, table)
    for batch in _batches(grid, source, readers, table, skip):
        cells = list(zip(*batch, strict=False))
        for position, reader in readers.items():
            reader.add(cells[position])
        if progress and len(table.lines) % _PROGRESS_EVERY == 0:
            progress(f"Read {len(table.lines)} rows of {source.name}")
    if problems := list(_finish(list(readers.values()), table)):
        raise InputError(sorted(problems, key=lambda problem: problem.line or 0))
    return table


def _in_bulk(grid: Grid, source: TableSource, columns: Sequence[Column]) -> Table | None:
    from tacbook.inputs.tables.bulk import read_in_bulk  # loads pandas

    table = Table(source.name, ())
    readers = _readers(grid, columns, source, table)
    values = read_in_bulk(grid, source, readers)
    if values is None:
        return None
    first, rows = grid.header_line + 1, len(next(iter(values.values())))
    labels = {reader.column.name: reader.labels for reader in readers.values()}
    return replace(table, lines=range(first, first + rows), values=values, labels=labels)


def _grid(source: TableSource, known: set[str]) -> Grid:
    if source.content.startswith(_OLD_EXCEL):
        raise refused(source.name, "is an old or locked Excel file; save it as .xlsx or CSV")
    if source.content.startswith(_ZIP):
        from tacbook.inputs.tables.workbooks import workbook_grid  # openpyxl is slow to load

        return workbook_grid(source, known)
    return text_grid(source, known)


def _readers(
    grid: Grid, columns: Sequence[Column], source: TableSource, table: Table
) -> dict[int, ColumnReader]:
    """By position in the row."""
    if not grid.matches:
        names = [next(iter(each.headers)) for each in columns if each.required]
        raise refused(source.name, f"has no header row; expected the columns {listed(names)}", 1)
    known = {header for column in columns for header in column.headers}
    others = [header for header in grid.headers if header and header not in known]
    readers, problems = {}, []
    for column in columns:
        found = [(i, header) for i, header in enumerate(grid.headers) if header in column.headers]
        name, fault = next(iter(column.headers)), ""
        if len(found) == 1:
            position, table.headers[column.name] = found[0]
            readers[position] = reader_for(column, found[0][1], source, grid.separator)
        elif found:
            fault = f"is given twice, as columns {found[0][0] + 1} and {found[1][0] + 1}"
        elif column.required:
            guess = nearest(name, others)
            fault = "is not in the header" + (
                f"; is {quoted(guess)} meant for it?" if guess else ""
            )
        elif guess := close_match(name, others):
            table.warnings.append(
                f"the column {quoted(guess)} is not read; is it meant to be {name}?"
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
        for fault in reader.faults.values():
            yield table.problem(fault.row, reader.column.name, fault.message, fault.count)
