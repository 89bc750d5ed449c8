"""Opening what may be a year file or a record."""

import hashlib
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from tacbook.base.folders import checksum
from tacbook.errors import InputError
from tacbook.records.comparison import as_stored
from tacbook.rules.definition.procedure import Procedure
from tacbook.years import record
from tacbook.years.finding import find_year_file
from tacbook.years.frozen import refuse_altered_inputs
from tacbook.years.ledger.past import Past
from tacbook.years.preparation.state import up_to_date
from tacbook.years.record import StoredResults
from tacbook.years.results import Results
from tacbook.years.year_file import YearFile, read_year_file


@dataclass(frozen=True)
class Opened:
    """A year file or a record, opened so that either can be compared in the same way.

    A record's results are those that it holds; a year file's are computed from ``year_file``.
    That is None only for a record whose inputs today's tacbook refuses.
    ``own_files`` has the SHA-256 of each of the analyst's own files and the steps', by its path.
    ``out_of_date`` says why any of its steps would have to be run before ``calc`` took it.
    """

    title: str
    path: Path
    results: StoredResults
    procedures: Mapping[str, Procedure]
    own_files: Mapping[str, str]
    year_file: YearFile | None = None
    out_of_date: tuple[str, ...] = ()


def open_both(a: str | os.PathLike[str], b: str | os.PathLike[str]) -> tuple[Opened, Opened]:
    """Open two year files or records, to compare them."""
    first, second = _open_year(a), _open_year(b)
    return _with_steps_checked(first, second), _with_steps_checked(second, first)


def _with_steps_checked(opened: Opened, other: Opened) -> Opened:
    """Refuse a year whose steps are out of date, unless it is a past one.

    It is past if it is the earlier of the two, or if it is set against a record of its own year.
    """
    file = opened.year_file
    if file is None or file.year < other.results.year:
        return opened
    try:
        up_to_date(file.file_source, file.preparation.steps, file.year)
    except InputError as error:
        if file.is_snapshot or file.year != other.results.year or not record.record_at(other.path):
            raise
        return replace(opened, out_of_date=tuple(problem.message for problem in error.problems))
    return opened


def _open_year(source: str | os.PathLike[str]) -> Opened:
    """Open a record, after checking its checksums, or else read and compute a year file."""
    if folder := record.record_at(Path(source)):
        stored = record.open_trusted(folder)
        copies = stored.inputs.own_files if stored.inputs else {}
        sums = {name: checksum(copy) for name, copy in copies.items()}
        year_file = _inputs(folder)
        if year_file:
            sums |= year_file.preparation.checksums
        return Opened(stored.title, folder, stored.results, stored.procedures, sums, year_file)
    path = find_year_file(source)
    refuse_altered_inputs(path)
    past = Past()
    file = past.consult(path)
    sums = {name: hashlib.sha256(content).hexdigest() for name, content in file.own_files.items()}
    sums |= file.preparation.checksums
    return Opened(path.name, path, as_stored(Results(file, past)), file.procedures, sums, file)


def _inputs(record_folder: Path) -> YearFile | None:
    try:
        return read_year_file(record_folder)
    except InputError:
        return None
