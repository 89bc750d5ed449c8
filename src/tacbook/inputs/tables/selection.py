"""Taking one series out of a published table: some of its rows, under other headers."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.errors import quoted, refused
from tacbook.inputs.spelling import nearest
from tacbook.inputs.tables.columns import label_text
from tacbook.inputs.tables.grids import CellGrid, NumberedRow, header_name, nearest_header
from tacbook.inputs.tables.source import TableSource
from tacbook.inputs.tables.unread import some_of

_MOST_VALUES_KEPT = 1000


def named_headers(source: TableSource) -> list[str]:
    """The file's own headers that ``where`` and ``renamed`` refer to, as the user typed them."""
    return [*source.where, *source.renamed.values()]


def header_hint(wanted: str, grid: CellGrid) -> str:
    """Words that help with a header which a grid lacks: the nearest, or else those that it has."""
    if guess := nearest_header(wanted, grid.typed):
        return f"did you mean {quoted(guess)}?"
    return f"it has {some_of([header for header in grid.typed if header])}"


def selected(grid: CellGrid, source: TableSource) -> CellGrid:
    """The grid with its columns renamed, and only the rows that ``where`` asks for.

    Raises InputError for a column that the table lacks, and later if no row is left.
    """
    new_headers = {}
    for expected, own in source.renamed.items():
        new_headers[_position(grid, source, own, "columns")] = expected
    if len(new_headers) < len(source.renamed):
        raise refused(source.name, "has one column named twice under columns:", grid.header_line)
    headers = []
    for position, header in enumerate(grid.headers):
        if position in new_headers:
            headers.append(new_headers[position])
        elif header in source.renamed:  # another column has been given its name
            headers.append(f"own_{header}")
        else:
            headers.append(header)
    tested = {_position(grid, source, name, "where"): name for name in source.where}
    rows = _rows(grid, source, tested) if tested else grid.rows
    # Without its text it cannot be read in bulk, which would take every row.
    return replace(grid, headers=headers, rows=rows, text="" if tested else grid.text)


def _position(grid: CellGrid, source: TableSource, typed: str, key: str) -> int:
    """The position of a column that the user named under ``key``. Raises InputError."""
    positions = [at for at, header in enumerate(grid.headers) if header == header_name(typed)]
    if len(positions) == 1:
        return positions[0]
    hint = header_hint(typed, grid)
    fault = "is in the header twice" if positions else f"is not in the header; {hint}"
    message = f"the column {quoted(typed)}, which {key}: names, {fault}"
    raise refused(source.name, message, grid.header_line)


def _rows(grid: CellGrid, source: TableSource, tested: dict[int, str]) -> Iterator[NumberedRow]:
    """Give the rows that ``where`` asks for. ``tested`` has its columns' names, by position."""
    wanted = {at: set(map(label_text, source.where[name])) for at, name in tested.items()}
    seen: dict[int, dict[str, None]] = {at: {} for at in tested}
    is_empty = True
    for line, row in grid.rows:
        labels = {at: label_text(row[at]) if at < len(row) else "" for at in tested}
        if all(label in wanted[at] for at, label in labels.items()):
            is_empty = False
            yield line, row
        for at, label in labels.items():
            if label and (len(seen[at]) < _MOST_VALUES_KEPT or label in wanted[at]):
                seen[at][label] = None
    for at, name in tested.items():
        for value in sorted(wanted[at] - seen[at].keys()):
            guess = nearest(value, seen[at])
            hint = f"did you mean {quoted(guess)}?" if guess else f"it has {some_of([*seen[at]])}"
            message = f"has no row with {quoted(value)}, as where: asks; {hint}"
            raise refused(source.name, message, grid.header_line, f"column {name}")
    if is_empty:
        raise refused(source.name, "has no row with all that where: asks for", grid.header_line)
