"""What a report knows besides its year file: its version, and each section's ledger.

This is stored with the inputs. A report can then be built again without the records, whatever has
been added to them since.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from tacbook.errors import refused
from tacbook.inputs.files import read_bytes
from tacbook.rules.calculating.calculation import Calculation
from tacbook.years.frozen import EDITION, LAST_YEAR
from tacbook.years.ledger import older_records
from tacbook.years.ledger.entries import LedgerEntry, history_entries
from tacbook.years.ledger.ledger import Ledger
from tacbook.years.year_file import YearFile, read_year_file


@dataclass(frozen=True)
class Version:
    """One archived version of a year's report: why it was made, and its inputs' fingerprint."""

    number: int
    reason: str
    fingerprint: str


@dataclass(frozen=True)
class Edition:
    """A report's version, its earlier versions, and the ledger of each section.

    ``warnings`` are about the records and files that were consulted.
    """

    version: Version | None = None
    earlier_versions: list[Version] = field(default_factory=list)
    ledgers: dict[str, Ledger] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def last_year(self) -> dict[str, LedgerEntry]:
        """For each section that has one, the entry whose limits stood as the year opened."""
        ledgers = self.ledgers.items()
        return {name: ledger.standing[0] for name, ledger in ledgers if ledger.standing}


@dataclass(frozen=True)
class Background:
    """All that a build needs from earlier years: the edition, and last year's inputs.

    ``last_year`` has, by section, the year file from which its bridge starts.
    """

    edition: Edition
    last_year: Mapping[str, YearFile]


def write_background(background: Background, folder: Path) -> None:
    """Store the background in ``folder``, the snapshot, so that a rebuild needs no records."""
    edition = background.edition
    # The history is stored as a table already.
    ledgers = {name: replace(ledger, history=()) for name, ledger in edition.ledgers.items()}
    stored = json.dumps(asdict(replace(edition, ledgers=ledgers)), indent=1)
    (folder / EDITION).write_bytes(stored.encode() + b"\n")
    for section, year_file in background.last_year.items():
        year_file.write_snapshot(folder / LAST_YEAR / section)


def stored_edition(year_file: YearFile) -> Edition | None:
    """The edition that is stored beside a snapshot's year file, or None if there is none."""
    path = year_file.file_source.stored_extra(EDITION)
    if path is None or not path.is_file():
        return None
    from pydantic import TypeAdapter  # slow to load

    try:
        content = read_bytes(path, older_records.MOST_BYTES)
        edition = TypeAdapter(Edition).validate_json(content)
    except ValueError as error:
        raise refused(path, older_records.DAMAGED) from error
    older = older_records.older_edition(path.parent)
    ledgers = {}
    for name, section in year_file.sections.items():
        ledger = edition.ledgers.get(name, Ledger(name, year_file.year))
        if older is not None:
            ledger = older_records.ledger_in(older, year_file.seeker(name), path.parent)
        history = history_entries(Calculation(year_file.procedures[name], section))
        ledgers[name] = replace(ledger, history=history)
    return replace(edition, ledgers=ledgers)


def stored_last_year(year_file: YearFile, section: str) -> YearFile | None:
    """The year file from which a section's bridge starts, if this snapshot has a copy."""
    folder = year_file.file_source.stored_extra(f"{LAST_YEAR}/{section}")
    return read_year_file(folder, consulted=True) if folder and folder.is_dir() else None
