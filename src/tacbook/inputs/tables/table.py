"""A table as it was read, and the places in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from tacbook.errors import Finding
from tacbook.inputs.checks import as_key
from tacbook.inputs.tables.columns import label_text
from tacbook.inputs.tables.source import Cell

# A column with more than this many different cells is no grouping.
_MOST_GROUPS = 2000


@dataclass
class Unread:
    """A column that was not asked for. ``codes`` has each row's position among ``cells``."""

    header: str
    cells: Sequence[Cell]
    codes: Sequence[int]

    @cached_property
    def labels(self) -> list[str]:
        """The different cells as labels, up to as many as a grouping could have."""
        return [label_text(cell) for cell in self.cells[:_MOST_GROUPS]]

    def rows_with(self, labels: set[str]) -> list[int]:
        """The rows, counted from 0, that have any of these labels."""
        wanted = {code for code, label in enumerate(self.labels) if label in labels}
        return [row for row, code in enumerate(self.codes) if code in wanted]


@dataclass
class InputTable:
    """A table as it was read, with any doubts about it.

    ``values`` has the columns that were present, by name, and ``lines`` each row's line in the
    file.
    """

    name: str
    lines: Sequence[int]
    header_line: int = 1
    values: dict[str, Sequence[float]] = field(default_factory=dict)
    labels: dict[str, list[str]] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    unread: list[Unread] = field(default_factory=list)
    doubts: list[Finding] = field(default_factory=list)
    renamed: Mapping[str, str] = field(default_factory=dict)

    def place_of(self, column: str) -> str:
        """A column as a message names it, with the file's own header too if it was renamed."""
        header = self.headers.get(column, column)
        if header in self.renamed:
            return f"column {header} ({self.renamed[header]})"
        return f"column {header}"

    def problem(self, row: int, column: str, message: str, count: int = 1) -> Finding:
        """A Finding at a row, which counts from 0 and is the first of ``count`` with this fault."""
        places = [self.place_of(column)] if column else []
        if "year" in self.values and column != "year" and self.values["year"][row] > 0:
            places.insert(0, f"year {self.values['year'][row]:.0f}")
        more = f" (and {count - 1} more like it)" if count > 1 else ""
        return Finding(self.name, message + more, self.lines[row], ", ".join(places))

    def doubt_rows(
        self, rows: Sequence[int], column: str, message: str, kind: str = "", oddity: str = ""
    ) -> None:
        """Add one doubt that covers these rows, if there are any.

        Its key has the number of rows, so that one more such row is not confirmed with them.
        ``oddity`` tells a reader what is odd about the first of them, as a clause.
        """
        if len(rows) == 0:
            return
        which = f"line-{self.lines[rows[0]]}"
        if len(rows) > 1:
            which += f"-and-{len(rows) - 1}-more"
        problem = self.problem(int(rows[0]), column, message, len(rows))
        words = (oddity or "an entry looks unusual") + self._which_rows(rows)
        self.doubts.append(problem.as_doubt(as_key(kind or column, which)).read_as(words))

    def _which_rows(self, rows: Sequence[int]) -> str:
        """The year of the first of these rows and how many follow, in brackets, for a reader."""
        parts = []
        if "year" in self.values and self.values["year"][rows[0]] > 0:
            parts.append(f"for {self.values['year'][rows[0]]:.0f}")
        if len(rows) > 1:
            parts.append(f"with {len(rows) - 1} more like it")
        return f" ({', '.join(parts)})" if parts else ""

    def doubt_column(self, column: str, message: str, oddity: str = "") -> None:
        """Add a doubt about a whole column. ``oddity`` is a clause for a reader."""
        header = self.headers.get(column, column)
        problem = Finding(self.name, message, self.header_line, f"column {header}")
        self.doubts.append(problem.as_doubt(as_key(header)).read_as(oddity))
