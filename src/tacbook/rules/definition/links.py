"""Inputs and tables that follow a live file, as plain data."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from tacbook.rules.definition.calendar import YearName

# The keys that confirm a doubt about a linked input's table all start with this.
LINKS = "links"


class RowYear(NamedTuple):
    """The year of the row that a link asks for. If it ``moves``, ``number`` is counted from Y."""

    number: int
    moves: bool

    def for_limits_of(self, year: int) -> int:
        return year + self.number if self.moves else self.number

    def __str__(self) -> str:
        if not self.moves:
            return str(self.number)
        return f"Y{self.number:+}" if self.number else "Y"


class Link(NamedTuple):
    """A key of a year file that names a live table.

    ``key`` is its dotted path from the top of the file, under which the table's bytes are kept.
    ``typed`` has the keys under it, and ``path`` is where the table was found.
    """

    key: str
    typed: Mapping[str, Any]
    path: str


class LinkedCell(NamedTuple):
    """The cell that holds an input.

    ``file`` is the table's name without its folder, and ``header`` is the file's own. ``line`` is
    None if the table has no row for the year. ``column`` has every value under that header by its
    year, in the unit of the input.
    """

    link: Link
    file: str
    header: str
    year: YearName
    line: int | None
    column: Mapping[int, float]

    @property
    def value(self) -> float | None:
        return self.column.get(self.year.year)

    @property
    def column_in_words(self) -> str:
        """Where its column is: the file, any sheet and choice of rows, and the header."""
        typed = self.link.typed
        parts = [self.file]
        if typed.get("sheet"):
            parts.append(f"sheet {typed['sheet']}")
        for header, labels in typed.get("where", {}).items():
            parts.append(f"{header} {' or '.join(labels)}")
        return ", ".join([*parts, f"column {self.header}"])

    def __str__(self) -> str:
        return f"{self.column_in_words}, year {self.year}"
