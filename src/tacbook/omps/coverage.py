"""What becomes of each equation, table, figure and unnumbered procedure of the specifications."""

from collections.abc import Iterable
from typing import NamedTuple

from tacbook.base.words import capitalised
from tacbook.omps.quoted import quoted_table
from tacbook.report.elements.grid import Grid, left
from tacbook.rules.loading.loader import built_in

UNNUMBERED = "Unnumbered"


class CoverageItem(NamedTuple):
    """A row of a document's ``coverage.csv``.

    ``items`` has the numbers of some equations, tables or figures, or else the words for something
    unnumbered. That has no number to find it by, so ``heading`` says where the report has it.
    """

    procedure: str
    kind: str
    items: str
    status: str
    heading: str
    note: str

    @property
    def numbers(self) -> list[str]:
        return [] if self.kind == UNNUMBERED else self.items.split()


def entries(folders: Iterable[str]) -> list[CoverageItem]:
    return [
        CoverageItem(folder, *row)
        for folder in folders
        for row in quoted_table(folder, "coverage")[1:]
    ]


def _title(folder: str) -> str:
    return capitalised(built_in(folder).title)


def coverage_rows(folders: Iterable[str]) -> Grid:
    """Rows that say what becomes of each numbered item of the documents in these folders."""
    grid = Grid(left("Document", "Items", "Status", "Note"))
    for folder in folders:
        document = _title(folder)
        for entry in entries([folder]):
            if entry.kind != UNNUMBERED:
                kind = f"{entry.kind}s" if len(entry.numbers) > 1 else entry.kind
                grid.add(document, f"{kind} {', '.join(entry.numbers)}", entry.status, entry.note)
                document = ""
    return grid


def unnumbered_rows(folders: Iterable[str]) -> Grid:
    """Rows that say what becomes of the rules, steps and formulas that have no number."""
    grid = Grid(left("In the document", "Status", "Heading in the report", "Note"))
    for folder in folders:
        grid.add_heading(_title(folder))
        for entry in entries([folder]):
            if entry.kind == UNNUMBERED:
                grid.add(entry.items, entry.status, entry.heading, entry.note)
    return grid
