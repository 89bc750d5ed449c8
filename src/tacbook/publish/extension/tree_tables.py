"""A table of pandoc's tree as Sphinx's, with any merged cells."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from docutils import nodes

from tacbook.publish.pages.grids import is_figure
from tacbook.publish.pandoc import Json, text_of
from tacbook.publish.printed.from_sphinx import ARE_RIGHT


class _Cell(NamedTuple):
    """``side`` is pandoc's word for how the cell is aligned."""

    column: int
    side: str
    down: int
    across: int
    blocks: list[Json]


def table_node(table: Json, read: Callable[[list[Json]], list[nodes.Node]]) -> nodes.table:
    """The table without its caption. ``read`` gives the nodes for a cell's blocks."""
    _, _, columns, (_, head_rows), bodies, (_, foot_rows) = table["c"]
    body_rows = [row for _, _, leading, rows in bodies for row in (*leading, *rows)]
    head, body = list(_placed(head_rows)), list(_placed([*body_rows, *foot_rows]))
    if not any(cell.blocks for row in head for cell in row):
        head = []
    are_right = [_is_right(at, side["t"], body) for at, (side, _) in enumerate(columns)]

    def row_node(row: list[_Cell]) -> nodes.row:
        node = nodes.row()
        for cell in row:
            is_right = cell.across == 1 and are_right[cell.column]
            entry = nodes.entry("", classes=["text-right" if is_right else "text-left"])
            if cell.down > 1:
                entry["morerows"] = cell.down - 1
            if cell.across > 1:
                entry["morecols"] = cell.across - 1
            entry.extend(read(cell.blocks))
            node += entry
        return node

    group = nodes.tgroup("", *(nodes.colspec(colwidth=1) for _ in columns), cols=len(columns))
    if head:
        group += nodes.thead("", *map(row_node, head))
    group += nodes.tbody("", *map(row_node, body))
    node = nodes.table("", group, classes=["colwidths-auto"])
    node[ARE_RIGHT] = are_right
    return node


def _placed(rows: list[Any]) -> Iterator[list[_Cell]]:
    """The cells of each row, with the column in which each starts."""
    covered: set[tuple[int, int]] = set()
    for number, (_, cells) in enumerate(rows):
        row, column = [], 0
        for _, side, down, across, blocks in cells:
            while (number, column) in covered:
                column += 1
            row.append(_Cell(column, side["t"], down, across, blocks))
            for below in range(number + 1, number + down):
                covered.update((below, beside) for beside in range(column, column + across))
            column += across
        yield row


def _is_right(column: int, stated: str, body: list[list[_Cell]]) -> bool:
    """A column is on the right if it was put there, or if it has figures and is not the first."""
    cells = [cell for row in body for cell in row if cell.column == column and cell.across == 1]
    if stated == "AlignRight" or (cells and all(cell.side == "AlignRight" for cell in cells)):
        return True
    # A header that was not marked as one may stand in the first row.
    texts = [text_of(cell.blocks).strip() for cell in cells[1:] or cells]
    return column > 0 and any(texts) and all(map(is_figure, texts))
