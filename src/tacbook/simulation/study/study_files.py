"""Finding the files that a study names, beside it or in a build's copy of its inputs."""

import hashlib
import json
import os
from pathlib import Path

from tacbook.errors import Problem, quoted, refused
from tacbook.inputs.files import read_bytes
from tacbook.inputs.forms import Entry, Placed
from tacbook.inputs.tables.source import Limits, TableSource, open_table
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.loading import loader
from tacbook.years import snapshot
from tacbook.years.document import FrontMatter, read_document
from tacbook.years.finding import SUFFIXES, find_year_file
from tacbook.years.frozen import refuse_altered_inputs
from tacbook.years.ledger.past import Past
from tacbook.years.own_files import OwnFiles
from tacbook.years.year_file import LIMITS, YearFile

STUDY_FILE = "study.yml"
_INDEX, _START, _DRAWS = "tacbook-study.json", "start", "draws"
DRAWS_LIMITS = Limits(rows=100_000, file_bytes=64 << 20, unpacked_bytes=64 << 20)


def find_study_file(file: str | os.PathLike[str]) -> Path:
    """By its path or its name, as for a year file, or in a build's folder."""
    built = Path(file, snapshot.FOLDER, STUDY_FILE)
    return built if os.path.isfile(built) else find_year_file(file, "study")  # noqa: PTH113


class StudyFiles:
    """What it opens is kept, so that the very same bytes can be written out."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.content = read_bytes(path, LIMITS.file_bytes)
        self.file_name, self.is_snapshot = path.name, False
        self._stored: dict[str, list[snapshot.StoredSource]] = {}
        self._procedures: dict[str, Procedure] = {}
        self.draws_tables: dict[str, TableSource] = {}
        self.own = OwnFiles(path.parent, None)
        self.document = FrontMatter()
        index = path.with_name(_INDEX)
        if path.name == STUDY_FILE and index.is_file():
            try:
                stored = json.loads(read_bytes(index, LIMITS.file_bytes))
                self.file_name, self.is_snapshot = path.with_name(stored["name"]).name, True
                self._stored = snapshot.stored_sources(index, stored["procedures"])
                copies = snapshot.stored_own_files(index, stored.get("own_files", {}))
                self.own = OwnFiles(path.parent, copies)
            except (ValueError, LookupError, TypeError, AttributeError) as error:
                raise refused(
                    index, "is damaged; expected the names of the study's files"
                ) from error

    def _beside(self, typed: str) -> Path:
        return self.path.parent / typed.replace("\\", "/")  # as typed on Windows

    def start(self, typed: Placed) -> YearFile:
        path = self.path.with_name(_START) if self.is_snapshot else self._beside(typed.text)
        named = (Path(f"{path}{suffix}") for suffix in ("", *SUFFIXES))
        if (found := next(filter(os.path.lexists, named), None)) is None:
            message = f"there is no file {quoted(path, 200)}; a path is relative to the study"
            raise typed.place.refused(message)
        found = find_year_file(found)
        refuse_altered_inputs(found)
        return Past().read(found)

    def procedure(self, candidate: str, typed: Placed) -> Procedure:
        if candidate in self._stored:
            procedure = loader.from_sources(tuple(s.read() for s in self._stored[candidate]))
        else:
            procedure = loader.load(typed.text, self.path.parent, typed.place)
        return self._procedures.setdefault(candidate, procedure)

    def draws(self, entry: Entry, model: str) -> TableSource:
        """Those of that operating model, or with no name the study's own."""
        # A copy goes by a digest of the model's name, since some systems ignore a name's case.
        stem = f"{_DRAWS}-{hashlib.sha256(model.encode()).hexdigest()[:8]}" if model else _DRAWS
        if stem in self.draws_tables:
            return self.draws_tables[stem]
        path = self._beside(entry.get("file", ""))
        if self.is_snapshot:
            path = next(self.path.parent.glob(f"{stem}.*"), path.with_name(stem))
        if not path.is_file():
            message = f"there is no file {quoted(path, 200)}; a path is relative to the study"
            raise entry.place.refused(message)
        table = open_table(path, DRAWS_LIMITS, entry.get("sheet"), entry.get("decimal"))
        return self.draws_tables.setdefault(stem, table)

    def read_own(self, stated: Entry) -> list[Problem]:
        """The study's own notebook and document, and whatever those read."""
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

    def write_snapshot(self, folder: Path, start: YearFile) -> None:
        start.write_snapshot(folder / _START)
        sources = {name: each.sources for name, each in self._procedures.items()}
        stored, files = snapshot.source_files(sources)
        files[STUDY_FILE] = self.content
        names, copies = snapshot.own_file_copies(self.own.contents)
        index = {"name": self.file_name, "procedures": stored} | (
            {"own_files": names} if names else {}
        )
        files |= {_INDEX: json.dumps(index, indent=2).encode(), **copies}
        for stem, table in self.draws_tables.items():
            files[snapshot.table_file_name(stem, table.content)] = table.content
        for name, content in files.items():
            (folder / name).write_bytes(content)
