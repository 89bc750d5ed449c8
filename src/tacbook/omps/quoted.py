"""The tables in a document's folder."""

import csv

from tacbook.base import resources


def quoted_table(folder: str, name: str) -> list[list[str]]:
    """Its header, then its rows."""
    with (resources.OMPS / folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))
