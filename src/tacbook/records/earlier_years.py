"""Gathering, for one report, what the records and last year's file say of earlier years."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import chain
from pathlib import Path

from tacbook.errors import InputError, refused
from tacbook.inputs.files import decode, read_bytes
from tacbook.records import record
from tacbook.records.record import StoredResults
from tacbook.rules.definition.sources import built_in_names
from tacbook.years import record_folders
from tacbook.years.edition import Background, Edition, Outcome, stored_edition, stored_last_year
from tacbook.years.finding import SUFFIXES
from tacbook.years.results import Results
from tacbook.years.rule_summary import RuleSummary
from tacbook.years.year_file import LIMITS, YearFile, read_year_file

ILLUSTRATIVE = "illustrative"


def background_for(year_file: YearFile, records: Path | None) -> Background:
    """Gather what a year's report needs to know of earlier years, by default from records/ here.

    A stored build or record keeps the background that it had, unless records are named.
    """
    if records is None and (stored := stored_edition(year_file)):
        if stored.version and stored.version.fingerprint != year_file.fingerprint:
            stored = replace(stored, version=None, earlier_versions=[])  # its inputs were edited
        files = {name: stored_last_year(year_file, name) for name in stored.last_year}
        return Background(stored, {name: file for name, file in files.items() if file})
    if records is not None and not records.is_dir():
        raise refused(records, "is not a folder of records")
    return gather(year_file, records or record_folders.DEFAULT_FOLDER)


def gather(year_file: YearFile, records: Path) -> Background:
    search = _Search(year_file)
    archived = list(search.in_records(records))
    edition = Edition(history=sorted((o for o, _ in archived), key=lambda o: o.year))
    files = {}
    for name, procedure in year_file.procedures.items():
        years = procedure.cycle.before(year_file.year)
        if not (found := search.latest(name, years, archived)):
            continue
        edition.last_year[name] = found[0]
        if procedure.cycle.holds(year_file.year):
            continue  # nothing changed, so there is no bridge
        if found[0].year != years[0] and (run := search.latest(name, years[:1], archived)):
            found, edition.last_run[name] = run, run[0]
        if file := search.start_of_bridge(name, *found):
            files[name] = file
    edition.warnings.extend(dict.fromkeys(search.warnings))
    return Background(edition, files)


def mismatches_with_records(results: Results) -> list[str]:
    """Warnings of where last year's TAC, or the history, is not what records/ here has.

    It is quicker than gathering a whole background.
    """
    archived = _Search(results.year_file).in_records(record_folders.DEFAULT_FOLDER)
    edition = stored_edition(results.year_file) or Edition(history=[each for each, _ in archived])
    return [text for each in results.calculations.values() for text in edition.mismatches(each)]


class _Search:
    def __init__(self, year_file: YearFile) -> None:
        self.year_file = year_file
        self.stocks = {n: RuleSummary.of(p, n).stocks for n, p in year_file.procedures.items()}
        self.warnings: list[str] = []
        # Reading a file that names logbooks fits their models, so each is read once.
        self.read = cache(self._read)

    def _bears_on(self, section: str, outcome: Outcome) -> bool:
        return outcome.procedure == section or bool(outcome.summary.stocks & self.stocks[section])

    def _bears_on_this_year(self, outcome: Outcome) -> bool:
        is_allowed = outcome.status != ILLUSTRATIVE or self.year_file.status == ILLUSTRATIVE
        is_earlier = outcome.year < self.year_file.year
        return is_allowed and is_earlier and any(self._bears_on(n, outcome) for n in self.stocks)

    def in_records(self, records: Path) -> Iterator[tuple[Outcome, Path]]:
        for name in record_folders.names_in(records):
            folder = record_folders.latest(name)
            renamed = record.misplaced(record_folders.versions(name).values())
            self.warnings += (f"Record {each}." for each in renamed)
            try:
                found = record.open_trusted(folder)
            except InputError:
                self.warnings.append(
                    f"Record {name.name}/{folder.name} is damaged or of a newer format, so it is "
                    "left out of the earlier years. Run tacbook verify on it."
                )
                continue
            outcomes = filter(self._bears_on_this_year, found.results.outcomes(found.title))
            yield from ((outcome, folder) for outcome in outcomes)

    def latest(
        self, procedure: str, years: range, archived: list[tuple[Outcome, Path]]
    ) -> tuple[Outcome, Path] | None:
        """Of those years, in the records or else beside this file."""
        on_record = (self._best(procedure, year, archived) for year in reversed(years))
        beside = (
            self._best(procedure, year, list(self._beside(procedure, year)))
            for year in reversed(years)
        )
        return next(filter(None, chain(on_record, beside)), None)

    def _beside(self, procedure: str, year: int) -> Iterator[tuple[Outcome, Path]]:
        """In the year files next to this one."""
        stocks = self.stocks[procedure]
        rivals = [n for n in built_in_names() if RuleSummary.of_built_in(n).stocks & stocks]
        folder = self.year_file.path.parent
        for path in sorted(p for p in folder.iterdir() if p.suffix in SUFFIXES):
            if _is_year_file_for(path, year, [procedure, *rivals]) and (file := self.read(path)):
                outcomes = StoredResults.of(Results(file)).outcomes(f"the year file {path.name}")
                yield from ((each, path) for each in outcomes if self._bears_on_this_year(each))

    def start_of_bridge(self, section: str, outcome: Outcome, path: Path) -> YearFile | None:
        """Last year's file, if it has this section or a procedure that this one revises."""
        if outcome.procedure == section:
            return self.read(path)
        ours, theirs = self.year_file.procedures[section], outcome.summary.built_in
        if (theirs and ours.built_in not in ("", theirs)) or not (file := self.read(path)):
            return None
        return file if ours.is_related_to(file.procedures[outcome.procedure]) else None

    def _read(self, path: Path) -> YearFile | None:
        try:
            return read_year_file(path)
        except InputError:
            name = path.name if path.is_file() else f"{path.parent.name}/{path.name}"
            self.warnings.append(f"Last year's inputs in {name} have errors, so give no bridge.")
            return None

    def _best(
        self, procedure: str, year: int, found: list[tuple[Outcome, Path]]
    ) -> tuple[Outcome, Path] | None:
        """That year's outcome, preferring the same procedure, a like name and a final status."""
        like_name = self.year_file.name.replace(str(self.year_file.year), str(year))

        def rank(candidate: tuple[Outcome, Path]) -> tuple[bool, ...]:
            outcome, path = candidate
            name = path.stem if path.is_file() else path.parent.name
            return outcome.procedure == procedure, name == like_name, outcome.status == "final"

        candidates = [
            (outcome, path)
            for outcome, path in found
            if outcome.year == year and self._bears_on(procedure, outcome)
        ]
        return max(candidates, key=rank, default=None)


def _is_year_file_for(path: Path, year: int, procedures: list[str]) -> bool:
    """A quick look, so that other YAML files in the folder are left alone."""
    try:
        text = decode(read_bytes(path, LIMITS.file_bytes), path.name).lower()
    except InputError:
        return False
    is_for_year = re.search(rf"\byear\W+{year}\b", text)
    return bool(is_for_year and re.search("|".join([*procedures, r"\bprocedure *:"]), text))
