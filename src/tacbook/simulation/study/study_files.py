"""Finding the files that a study names, beside it or in a build's copy of its inputs."""

import hashlib
import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from tacbook.errors import Finding, quoted
from tacbook.inputs.files import read_bytes
from tacbook.inputs.forms import Entry, Placed
from tacbook.inputs.tables.source import TableLimits, TableSource, open_table
from tacbook.rules.definition.procedure import Procedure
from tacbook.years import snapshot
from tacbook.years.document import FrontMatter, read_document
from tacbook.years.file_source import source_of
from tacbook.years.finding import SUFFIXES, find_year_file
from tacbook.years.frozen import refuse_altered_inputs
from tacbook.years.ledger.past import Past
from tacbook.years.own_files import OwnFiles
from tacbook.years.year_file import LIMITS, YearFile

STUDY_FILE = snapshot.OF_A_STUDY.main_file
DRAWS_LIMITS = TableLimits(rows=100_000, file_bytes=64 << 20, unpacked_bytes=64 << 20)
# What a snapshot calls the starting year's folder and the tables of draws.
_START = "start"
_DRAWS = "draws"


def find_study_file(file: str | os.PathLike[str]) -> Path:
    """Find a study by its path or its name, as for a year file, or in a build's folder."""
    built = Path(file, snapshot.FOLDER, STUDY_FILE)
    return built if os.path.isfile(built) else find_year_file(file, "study")  # noqa: PTH113


class StudyFiles:
    """Opens the files of a study, and keeps them so that the very same bytes can be stored."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.content = read_bytes(path, LIMITS.file_bytes)
        self.file_source = source_of(path, snapshot.OF_A_STUDY)
        self._procedures: dict[str, Procedure] = {}
        self.draws_tables: dict[str, TableSource] = {}
        self.own = OwnFiles(self.file_source)
        self.document = FrontMatter()

    @property
    def file_name(self) -> str:
        """What the user called the study file, even if this is a snapshot's copy."""
        return self.file_source.file_name

    @property
    def is_snapshot(self) -> bool:
        return self.file_source.is_snapshot

    def start(self, typed: Placed) -> YearFile:
        """Read the year from which the study starts. Its ending need not be typed."""
        path = self.file_source.start_path(typed.text, _START)
        for suffix in ("", *SUFFIXES):
            if os.path.lexists(f"{path}{suffix}"):
                year_file = find_year_file(Path(f"{path}{suffix}"))
                refuse_altered_inputs(year_file)
                return Past().read(year_file)
        raise typed.place.refused(_no_such_file(path))

    def procedure(self, candidate: str, typed: Placed) -> Procedure:
        """Read the procedure of a candidate that names its own."""
        procedure = self.file_source.procedure(candidate, typed.text, typed.place)
        return self._procedures.setdefault(candidate, procedure)

    def draws(self, entry: Entry, model: str) -> TableSource:
        """Open the table of draws of an operating model or, with no name, the study's own."""
        key = _DRAWS
        if model:  # by a digest, since some systems ignore the case of a file's name
            key += "-" + hashlib.sha256(model.encode()).hexdigest()[:8]
        if key not in self.draws_tables:
            path = self.file_source.draws_path(entry.get("file", ""), key)
            if not path.is_file():
                raise entry.place.refused(_no_such_file(path))
            table = open_table(path, DRAWS_LIMITS, entry.get("sheet"), entry.get("decimal"))
            self.draws_tables[key] = replace(table, sheet_key="sheet:")
        return self.draws_tables[key]

    def read_own(self, stated: Entry) -> list[Finding]:
        """Read the study's own notebook and document, and whatever those read."""
        if "notebook" in stated:
            self.own.read(stated["notebook"])
        given = stated.get("document", Entry(stated.place))
        shared = {key: stated[key] for key in ("title", "cell_seconds") if key in stated}
        twice = [
            given.at(key).problem("is given outside document: too; keep only one")
            for key in shared
            if key in given
        ]
        files = [*stated.get("files", ()), *given.get("files", ())]
        self.document = read_document({**shared, **given, "files": files}, self.own)
        return [*twice, *self.own.problems]

    def fingerprint(self, start: YearFile, procedures: Iterable[Procedure]) -> str:
        """A SHA-256 that identifies the study's inputs. ``procedures`` has each candidate's."""
        others = [start.fingerprint.encode()]
        for procedure in procedures:
            others += [source.content for source in procedure.sources]
        others += [table.content for table in self.draws_tables.values()]
        return snapshot.fingerprint(snapshot.OF_A_STUDY, self.content, others, self.own.contents)

    def write_snapshot(self, folder: Path, start: YearFile) -> None:
        """Copy the study file, its starting year and all that it has opened into ``folder``."""
        tables = {key: table.content for key, table in self.draws_tables.items()}
        inputs = snapshot.Inputs(
            self.file_name, self.content, tables, self._procedures, self.own.contents
        )
        snapshot.write(folder, snapshot.OF_A_STUDY, inputs)
        start.write_snapshot(folder / _START)


def _no_such_file(path: Path) -> str:
    return f"there is no file {quoted(path, 200)}; a path is relative to the study"
