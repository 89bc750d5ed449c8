"""Opening what may be a year file or a record."""

import os
from dataclasses import dataclass
from pathlib import Path

from tacbook.inputs.year_file import find_year_file
from tacbook.records import record
from tacbook.records.record import StoredResults
from tacbook.results import calculate


@dataclass(frozen=True)
class Opened:
    """A record's results are those that it holds; a year file's are computed."""

    title: str
    path: Path
    results: StoredResults


def open_year(source: str | os.PathLike[str]) -> Opened:
    if folder := record.record_at(Path(source)):
        found = record.open_trusted(folder)
        return Opened(found.title, folder, found.results)
    path = find_year_file(source)
    return Opened(path.name, path, StoredResults.of(calculate(path)))
