"""What becomes of each numbered equation, table and figure of the specifications."""

from collections.abc import Iterable
from typing import NamedTuple

from tacbook.base.words import capitalised
from tacbook.omps.quoted import quoted_table
from tacbook.report.elements.grid import (
    Column,
    Grid,
)
from tacbook.rules.loading.loader import built_in


class CoverageItem(NamedTuple):
    procedure: str
    kind: str
    numbers: list[str]
    status: str
    note: str


def entries(folders: Iterable[str]) -> list[CoverageItem]:
    return [
        CoverageItem(folder, kind, numbers.split(), status, note)
        for folder in folders
        for kind, numbers, status, note in quoted_table(folder, "coverage")[1:]
    ]


def coverage_rows(folders: Iterable[str]) -> Grid:
    """Rows that say what becomes of each numbered item of the documents in these folders."""
    grid = Grid([Column("Document"), Column("Items"), Column("Status"), Column("Note")])
    previous = ""
    for entry in entries(folders):
        document = capitalised(built_in(entry.procedure).title)
        kind = f"{entry.kind}s" if len(entry.numbers) > 1 else entry.kind
        items = f"{kind} {', '.join(entry.numbers)}"
        grid.add(document if document != previous else "", items, entry.status, entry.note)
        previous = document
    return grid
