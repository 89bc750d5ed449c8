"""Opening what may be a year file or a record."""

import os
from dataclasses import dataclass
from pathlib import Path

from tacbook.records import record
from tacbook.records.record import StoredResults
from tacbook.years.results import calculate
from tacbook.years.year_file import YearFile, find_year_file


@dataclass(frozen=True)
class Opened:
    """A record's results are those that it holds; a year file's are computed from ``year_file``."""

    title: str
    path: Path
    results: StoredResults
    year_file: YearFile | None = None


def open_year(source: str | os.PathLike[str]) -> Opened:
    if folder := record.record_at(Path(source)):
        found = record.open_trusted(folder)
        return Opened(found.title, folder, found.results)
    path = find_year_file(source)
    results = calculate(path)
    return Opened(path.name, path, StoredResults.of(results), results.year_file)
