"""The content of a table: named columns, and rows of cells that say which are in bold.

A builder fills a grid and never writes a table's markup. The grid gives its cells as Markdown for a
report, or as plain text for the terminal.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from tacbook.report.elements.markup import bold, link, prose

NOT_APPLICABLE = "–"


@dataclass(frozen=True)
class Column:
    """A column's header, and how its cells are set."""

    header: str
    right: bool = False
    bold: bool = False
    # The header and cells are Markdown already. Otherwise they are plain text, and are escaped.
    markdown: bool = False
    # An optional column is left out if it has only blanks and dashes. A hidden one always is.
    optional: bool = False
    hidden: bool = False

    def as_markdown(self, words: str) -> str:
        return words if self.markdown else prose(words)


@dataclass(frozen=True)
class Cell:
    """A cell's words, with any emphasis, and the label of anything that it links to."""

    words: str
    bold: bool = False
    link: str = ""


def in_bold(words: str) -> Cell:
    return Cell(words, bold=True)


@dataclass(frozen=True)
class Row:
    """A cell for each column. A heading has words in one cell, and names the rows below it."""

    cells: list[Cell]
    is_heading: bool = False


@dataclass
class Grid:
    """The columns of a table, and the rows that have been added under them."""

    columns: Sequence[Column]
    rows: list[Row] = field(default_factory=list)

    @classmethod
    def of(cls, columns: Iterable[Column], rows: Iterable[Sequence[str | Cell]]) -> "Grid":
        grid = cls(list(columns))
        for row in rows:
            grid.add(*row)
        return grid

    def add(self, *cells: str | Cell) -> None:
        """Add a row. It has a cell for every column, including those that are left out."""
        if len(cells) != len(self.columns):
            raise ValueError(f"a row has {len(cells)} cells for {len(self.columns)} columns")
        self.rows.append(Row([Cell(cell) if isinstance(cell, str) else cell for cell in cells]))

    def add_heading(self, words: str, column: int = 0) -> None:
        """Add a row that has only these words, in bold, in the column at this position."""
        cells = [Cell("") for _ in self.columns]
        cells[column] = in_bold(words)
        self.rows.append(Row(cells, is_heading=True))

    def select(self, positions: Sequence[int]) -> "Grid":
        """A grid of the columns at these positions alone."""
        rows = [Row([row.cells[at] for at in positions], row.is_heading) for row in self.rows]
        return Grid([self.columns[at] for at in positions], rows)

    def shown(self) -> "Grid":
        """The grid without its hidden columns, or the optional ones that are empty."""
        return self.select([at for at in range(len(self.columns)) if self._is_shown(at)])

    def _is_shown(self, position: int) -> bool:
        column = self.columns[position]
        if column.hidden:
            return False
        if not column.optional:
            return True
        contents = {row.cells[position].words for row in self.rows if not row.is_heading}
        return bool(contents - {"", NOT_APPLICABLE})

    def plain_rows(self) -> list[list[str]]:
        """The cells of the columns that are shown, as text with no emphasis or links."""
        return [[cell.words for cell in row.cells] for row in self.shown().rows]

    def markdown_rows(self) -> list[list[str]]:
        """The cells of the columns that are shown, as Markdown."""
        grid = self.shown()
        return [list(map(_cell_markdown, grid.columns, row.cells)) for row in grid.rows]


def _cell_markdown(column: Column, cell: Cell) -> str:
    markdown = column.as_markdown(cell.words)
    if markdown and (cell.bold or column.bold):
        markdown = bold(markdown)
    if cell.link:
        markdown = link(markdown, cell.link)
    return markdown


def number_column(header: str) -> Column:
    """A column of numbers, set to the right, whose header and cells need no escaping."""
    return Column(header, right=True, markdown=True)


def left(*headers: str) -> list[Column]:
    """Columns of words."""
    return [Column(header) for header in headers]


def right(*headers: str) -> list[Column]:
    """Columns of figures."""
    return [Column(header, right=True) for header in headers]
