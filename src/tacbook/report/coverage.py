"""What becomes of each numbered equation, table and figure of the specifications."""

import csv
from typing import NamedTuple

from tacbook.base import resources
from tacbook.base.words import capitalised
from tacbook.report.rows import Rows
from tacbook.rules import PROCEDURES


class Entry(NamedTuple):
    procedure: str
    kind: str
    numbers: list[str]
    status: str
    note: str


def entries() -> list[Entry]:
    with (resources.BOOK / "coverage.csv").open(encoding="utf-8", newline="") as file:
        _, *lines = csv.reader(file)
    return [Entry(name, kind, ids.split(), status, note) for name, kind, ids, status, note in lines]


def coverage_rows() -> Rows:
    body, previous = [], ""
    for entry in entries():
        document = capitalised(PROCEDURES[entry.procedure].short_title)
        items = f"{entry.kind}{'s' if len(entry.numbers) > 1 else ''} {', '.join(entry.numbers)}"
        body.append([document if document != previous else "", items, entry.status, entry.note])
        previous = document
    return Rows(["Document", "Items", "Status", "Note"], "llll", body)
