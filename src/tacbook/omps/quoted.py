"""Reading the CSV tables that are quoted from a published document, from its folder."""

import csv

from tacbook.base import resources


def quoted_table(folder: str, name: str) -> list[list[str]]:
    """The rows of one of a document's CSV files, with the headers first."""
    with (resources.OMPS / folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))
