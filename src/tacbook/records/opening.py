"""Opening what may be a year file or a record."""

import hashlib
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from tacbook.base import bag
from tacbook.base.folders import checksum
from tacbook.records import record
from tacbook.records.archived_rules import archived_procedures
from tacbook.records.record import StoredResults
from tacbook.rules.definition.procedure import Procedure
from tacbook.years import snapshot
from tacbook.years.finding import find_year_file
from tacbook.years.results import calculate
from tacbook.years.year_file import YearFile


@dataclass(frozen=True)
class Opened:
    """A year file or a record, opened so that either can be compared in the same way.

    A record's results are those that it holds; a year file's are computed from ``year_file``.
    ``own_files`` has the SHA-256 of each of the analyst's own files, by its path.
    """

    title: str
    path: Path
    results: StoredResults
    procedures: Mapping[str, Procedure]
    own_files: Mapping[str, str]
    year_file: YearFile | None = None


def open_year(source: str | os.PathLike[str]) -> Opened:
    """Open a record, after checking its checksums, or else read and compute a year file."""
    if folder := record.record_at(Path(source)):
        found = record.open_trusted(folder)
        index = snapshot.read_index(folder / bag.PAYLOAD / snapshot.FOLDER / snapshot.YEAR_FILE)
        sums = {name: checksum(copy) for name, copy in (index.own_files if index else {}).items()}
        return Opened(found.title, folder, found.results, archived_procedures(found), sums)
    path = find_year_file(source)
    results = calculate(path)
    file = results.year_file
    sums = {name: hashlib.sha256(content).hexdigest() for name, content in file.own_files.items()}
    return Opened(path.name, path, StoredResults.of(results), file.procedures, sums, file)
