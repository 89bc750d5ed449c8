"""Taking one series out of a published table: some of its rows, under other headers."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.errors import quoted, refused
from tacbook.inputs.spelling import nearest
from tacbook.inputs.tables.columns import label_text
from tacbook.inputs.tables.grids import Grid, NumberedRow, header_name
from tacbook.inputs.tables.source import TableSource
from tacbook.inputs.tables.unread import some_of

_MOST_VALUES_KEPT = 1000


def named_headers(source: TableSource) -> set[str]:
    return {header_name(each) for each in (*source.where, *source.renamed.values())}


def selected(grid: Grid, source: TableSource) -> Grid:
    """Raises InputError for a column that the table lacks, and later if no row is left."""
    new = {_position(grid, source, own, "columns"): each for each, own in source.renamed.items()}
    if len(new) < len(source.renamed):
        raise refused(source.name, "has one column named twice under columns:", grid.header_line)
    # A column that is given another's name takes its place.
    headers = [
        new.get(at, f"own_{each}" if each in source.renamed else each)
        for at, each in enumerate(grid.headers)
    ]
    tests = {_position(grid, source, each, "where"): each for each in source.where}
    return replace(grid, headers=headers, rows=_rows(grid, source, tests) if tests else grid.rows)


def _position(grid: Grid, source: TableSource, typed: str, key: str) -> int:
    found = [at for at, each in enumerate(grid.headers) if each == header_name(typed)]
    if len(found) == 1:
        return found[0]
    others = [each for each in grid.headers if each]
    guess = nearest(header_name(typed), others)
    hint = f"did you mean {guess}?" if guess else f"it has {some_of(others)}"
    fault = "is in the header twice" if found else f"is not in the header; {hint}"
    message = f"the column {quoted(typed)}, which {key}: names, {fault}"
    raise refused(source.name, message, grid.header_line)


def _rows(grid: Grid, source: TableSource, tests: dict[int, str]) -> Iterator[NumberedRow]:
    wanted = {at: set(map(label_text, source.where[name])) for at, name in tests.items()}
    seen: dict[int, dict[str, None]] = {at: {} for at in tests}
    is_empty = True
    for line, row in grid.rows:
        labels = {at: label_text(row[at]) if at < len(row) else "" for at in tests}
        if all(label in wanted[at] for at, label in labels.items()):
            is_empty = False
            yield line, row
        for at, label in labels.items():
            if label and (len(seen[at]) < _MOST_VALUES_KEPT or label in wanted[at]):
                seen[at][label] = None
    for at, name in tests.items():
        for value in sorted(wanted[at] - seen[at].keys()):
            guess = nearest(value, seen[at])
            hint = f"did you mean {quoted(guess)}?" if guess else f"it has {some_of([*seen[at]])}"
            message = f"has no row with {quoted(value)}, as where: asks; {hint}"
            raise refused(source.name, message, grid.header_line, f"column {name}")
    if is_empty:
        raise refused(source.name, "has no row with all that where: asks for", grid.header_line)
