"""Opening what may be a year file or a record."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from tacbook.records import record
from tacbook.records.archived_rules import archived_procedures
from tacbook.records.record import StoredResults
from tacbook.rules.definition import Procedure
from tacbook.years.finding import find_year_file
from tacbook.years.results import calculate
from tacbook.years.year_file import YearFile


@dataclass(frozen=True)
class Opened:
    """A record's results are those that it holds; a year file's are computed from ``year_file``."""

    title: str
    path: Path
    results: StoredResults
    procedures: Mapping[str, Procedure]
    year_file: YearFile | None = None


def open_year(source: str | os.PathLike[str]) -> Opened:
    if folder := record.record_at(Path(source)):
        found = record.open_trusted(folder)
        return Opened(found.title, folder, found.results, archived_procedures(found))
    path = find_year_file(source)
    results = calculate(path)
    file = results.year_file
    return Opened(path.name, path, StoredResults.of(results), file.procedures, file)
