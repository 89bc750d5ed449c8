"""Where the files that a year file or a study names are found.

There are two kinds of source. In a ``Folder`` each file is where its typed path says. In a
``Snapshot`` the typed paths are ignored, and each file is the copy that the index lists.
"""

import json
import os
import posixpath
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from tacbook.base.litter import is_litter
from tacbook.errors import InputError, Place, quoted, refused
from tacbook.inputs.files import note_reading, read_bytes
from tacbook.inputs.spelling import canonical
from tacbook.inputs.values import printable
from tacbook.inputs.yaml_tree import KeyPath, Tree, dotted
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.sources import LIMITS, Source, built_in_names, built_in_source
from tacbook.rules.loading import loader
from tacbook.version import RECORD_FORMAT
from tacbook.years.snapshot import OF_A_STUDY, OF_A_YEAR, Layout

_MOST_INDEX_BYTES = {OF_A_YEAR: 1 << 20, OF_A_STUDY: 256 << 10}


class FileSource(ABC):
    """The files that go with one main file, which is a year file or a study file.

    ``file_name`` is what the user called the main file, and ``name`` is that without its ending.
    ``from_format`` is the format of record under whose rules the tables are read.
    ``folder_of_other_years`` is where earlier years' files may be looked for, if anywhere.

    ``outputs`` has where each file that a step writes should be, by its plain name, once
    ``expect_outputs`` has been called. ``table_names`` has the path that is typed for each table
    that has been asked for, by its key.
    """

    is_snapshot: bool
    name: str
    file_name: str
    from_format: int
    folder_of_other_years: Path | None

    def __init__(self, main_file: Path) -> None:
        self.main_file = main_file
        self.folder = main_file.parent
        self.outputs: dict[str, Path] = {}
        self.table_names: dict[str, str] = {}

    @abstractmethod
    def expect_outputs(self, names: Iterable[str]) -> None:
        """From now on, take these names for the files that the year's steps write."""

    @abstractmethod
    def step_note(self, name: str) -> Path | None:
        """Where the account of the steps' runs should be, or one of their logs."""

    @abstractmethod
    def table_path(self, tree: Tree, key: KeyPath, typed: str) -> Path:
        """The file that is named under a key of the year file. Raises InputError if it has none."""

    @abstractmethod
    def procedure(self, section: str, typed: str, place: Place) -> Procedure:
        """The procedure that a section of the year file names. Raises InputError."""

    @abstractmethod
    def own_file_path(self, typed: str, place: Place) -> Path:
        """Where one of the analyst's own files should be."""

    @abstractmethod
    def own_files_under(self, typed: str) -> list[str]:
        """The paths of the analyst's own files in a listed folder. Empty if it is no folder."""

    @abstractmethod
    def start_path(self, typed: str, stored_as: str) -> Path:
        """Where a study's starting year should be."""

    @abstractmethod
    def draws_path(self, typed: str, stored_as: str) -> Path:
        """Where a study's table of draws should be. ``stored_as`` has no ending."""

    def stored_table(self, key: str) -> Path | None:
        """The copy that a snapshot has under a key."""
        return None

    def stored_procedure(self, name: str) -> Procedure | None:
        """The procedure that a snapshot has for a section or a candidate."""
        return None

    def stored_extra(self, name: str) -> Path | None:
        """A file or folder that a build added to a snapshot, such as its edition."""
        return None

    def load_procedure(self, typed: str, place: Place) -> Procedure:
        """A procedure by its built-in name, or by its path from the main file."""
        return loader.load(typed, self.folder, place)

    def output_named(self, typed: str) -> str:
        """The name of the step's output that a typed path means, or nothing if it means none."""
        name = _plain(typed)
        return name if name in self.outputs else ""

    @property
    def prepared_tables(self) -> dict[str, str]:
        """Those of the ``table_names`` that are the outputs of steps."""
        return {key: name for key, name in self.table_names.items() if name in self.outputs}


def _plain(typed: str) -> str:
    """A typed path as a step would name the same file."""
    return posixpath.normpath(typed.replace("\\", "/"))


class Folder(FileSource):
    """The user's own files.

    ``paths_read`` has the main file, and then each file or listed folder that has been asked for,
    whether or not it exists. A procedure's files are added once it has been loaded.
    """

    is_snapshot = False

    def __init__(self, main_file: Path) -> None:
        super().__init__(main_file)
        self.name = main_file.stem
        self.file_name = main_file.name
        self.from_format = RECORD_FORMAT
        self.folder_of_other_years = self.folder
        self.paths_read = [main_file]

    @property
    def prepared(self) -> Path:
        """NAME.prepared, the folder for what the steps write. A link to one is followed."""
        path = self.folder / f"{self.name}.prepared"
        return path.resolve() if path.is_symlink() else path

    @property
    def _last_prepared(self) -> Path:
        """The folder that has the last outputs, even if prepare was killed while replacing it."""
        aside = set_aside(self.prepared)
        return aside if aside.is_dir() and not self.prepared.exists() else self.prepared

    def expect_outputs(self, names: Iterable[str]) -> None:
        self.outputs = {name: self._last_prepared / name for name in names}

    def step_note(self, name: str) -> Path:
        return self._last_prepared / name

    def _output(self, typed: str, place: Place) -> Path:
        path = self._noted(self.outputs[self.output_named(typed)])
        if not os.path.lexists(path):
            command = prepare_command(self.main_file)
            raise place.refused(f"{typed} has not been written by its step; run {command}")
        return path

    def table_path(self, tree: Tree, key: KeyPath, typed: str) -> Path:
        if not typed:
            missing = tree.problem((*key, "file"), "is missing; expected the table's path")
            raise InputError([missing])
        self.table_names[dotted(key)] = _plain(typed)
        if self.output_named(typed):
            return self._output(typed, tree.place(key))
        path = self._beside(typed)
        if not os.path.lexists(path):
            message = f"there is no file {quoted(path, 200)}; a path is relative to the year file"
            raise InputError([tree.problem(key, message)])
        return path

    def procedure(self, section: str, typed: str, place: Place) -> Procedure:
        return self.load_procedure(typed, place)

    def load_procedure(self, typed: str, place: Place) -> Procedure:
        procedure = super().load_procedure(typed, place)
        self.paths_read += [source.path for source in procedure.sources]
        return procedure

    def own_file_path(self, typed: str, place: Place) -> Path:
        if self.output_named(typed):
            return self._output(typed, place)
        return self._noted(self.folder / typed)

    def own_files_under(self, typed: str) -> list[str]:
        top = self.folder / typed
        paths = []
        for folder, subfolders, files in os.walk(top):
            note_reading(self._noted(Path(folder)))
            visible = [name for name in subfolders if not name.startswith((".", "__pycache__"))]
            subfolders[:] = sorted(visible)  # os.walk goes on into these alone
            from_top = Path(folder).relative_to(top).as_posix()
            for name in sorted(files):
                if not is_litter(name) and not name.startswith("."):
                    paths.append(posixpath.normpath(f"{typed}/{from_top}/{name}"))
        return paths + [name for name in self.outputs if name.startswith(f"{typed}/")]

    def start_path(self, typed: str, stored_as: str) -> Path:
        return self._beside(typed)

    def draws_path(self, typed: str, stored_as: str) -> Path:
        return self._beside(typed)

    def _beside(self, typed: str) -> Path:
        return self._noted(self.folder / typed.replace("\\", "/"))  # as typed on Windows

    def _noted(self, path: Path) -> Path:
        self.paths_read.append(path)
        return path


class StoredSource(NamedTuple):
    """A snapshot's copy of a procedure file, with the name that the original had."""

    path: Path
    name: str
    built_in: str

    def read(self) -> Source:
        content = read_bytes(self.path, LIMITS.file_bytes)
        stored = Source(self.path, content, self.name, self.built_in)
        if self.built_in in built_in_names():
            today = built_in_source(self.built_in)
            if today._replace(path=self.path) == stored:
                return today  # so that many records of one rule parse it once
        return stored


class Snapshot(FileSource):
    """The copies in a build or a record.

    ``tables`` is by key, such as herring.surveys, and ``own_files`` by the path that was typed.
    ``procedures`` has each section's file and those that it extends. Format 1 stored none.
    ``step_files`` has the scripts of the steps, with what they read and wrote, by path.
    """

    is_snapshot = True

    def __init__(self, main_file: Path, layout: Layout, index: Mapping[str, Any]) -> None:
        super().__init__(main_file)
        self.folder_of_other_years = None
        # with_name refuses anything but a plain name, so nothing leads out of the folder.
        beside = main_file.with_name

        self.tables: dict[str, Path] = {}
        if layout == OF_A_YEAR:
            self.name = beside(f"{index['name']}.yml").stem
            self.file_name = self.name + printable(index.get("suffix", ".yml"))
            self.from_format = int(index.get("from_format", 2 if "procedures" in index else 1))
            self.tables = {key: beside(file) for key, file in index["tables"].items()}
            procedures = index.get("procedures", {})
        else:
            original = beside(index["name"])
            self.name = original.stem
            self.file_name = original.name
            self.from_format = RECORD_FORMAT
            procedures = index["procedures"]

        self.procedures: dict[str, list[StoredSource]] = {}
        for name, copies in procedures.items():
            if not copies:
                raise ValueError("a procedure that has no file")
            self.procedures[name] = [
                StoredSource(beside(c["file"]), printable(c["name"]), printable(c["built_in"]))
                for c in copies
            ]

        self.own_files: dict[str, Path] = {}
        for path, file in index.get("own_files", {}).items():
            if path != posixpath.normpath(path) or "\\" in path:
                raise ValueError("a path that leads out of a listed folder")
            self.own_files[path] = beside(file)

        self.step_files = {path: beside(file) for path, file in index.get("step_files", {}).items()}
        self._notes = {name: beside(file) for name, file in index.get("step_notes", {}).items()}

    def expect_outputs(self, names: Iterable[str]) -> None:
        self.outputs = {name: self.step_files[name] for name in names if name in self.step_files}

    def step_note(self, name: str) -> Path | None:
        return self._notes.get(name)

    def table_path(self, tree: Tree, key: KeyPath, typed: str) -> Path:
        self.table_names[dotted(key)] = _plain(typed)
        return self.required_table(tree, key)

    def required_table(self, tree: Tree, key: KeyPath, suffix: str = "") -> Path:
        """The copy under a key of the year file. Raises InputError if there is none."""
        path = self.stored_table(dotted(key) + suffix)
        if path is None:
            raise InputError([tree.problem(key, "is not among the tables stored beside this file")])
        return path

    def procedure(self, section: str, typed: str, place: Place) -> Procedure:
        if stored := self.stored_procedure(section):
            return stored
        if canonical(typed) not in built_in_names():
            raise place.refused("is not among the procedure files stored beside this file")
        return self.load_procedure(typed, place)

    def own_file_path(self, typed: str, place: Place) -> Path:
        if typed not in self.own_files:
            raise place.refused("is not among the files stored beside this file")
        return self.own_files[typed]

    def own_files_under(self, typed: str) -> list[str]:
        return sorted(path for path in self.own_files if path.startswith(f"{typed}/"))

    def start_path(self, typed: str, stored_as: str) -> Path:
        return self.folder / stored_as

    def draws_path(self, typed: str, stored_as: str) -> Path:
        return next(self.folder.glob(f"{stored_as}.*"), self.folder / stored_as)

    def stored_table(self, key: str) -> Path | None:
        return self.tables.get(key)

    def stored_procedure(self, name: str) -> Procedure | None:
        if name not in self.procedures:
            return None
        return loader.from_sources(self.procedure_files(name))

    def procedure_files(self, name: str) -> tuple[Source, ...]:
        """A stored procedure's own file, and then each that it extends."""
        return tuple(copy.read() for copy in self.procedures[name])

    def stored_extra(self, name: str) -> Path | None:
        path = self.folder / name
        return path if path.exists() else None


def set_aside(prepared: Path) -> Path:
    """The name that NAME.prepared has for the moment in which it is being replaced."""
    return prepared.with_name(f".{prepared.name}.last")


def prepare_command(year_file: Path) -> str:
    """The command that runs a year file's steps, as a user would type it."""
    is_plain = re.fullmatch(r"[\w./\\:-]+", str(year_file))
    return f"tacbook prepare {year_file}" if is_plain else f'tacbook prepare "{year_file}"'


def source_of(main_file: Path, layout: Layout) -> FileSource:
    """The snapshot that holds a year file or a study file, or else the folder that it is in."""
    return snapshot_of(main_file, layout) or Folder(main_file)


def snapshot_of(main_file: Path, layout: Layout) -> Snapshot | None:
    """The snapshot that holds this file, if one does. Raises InputError if its index is damaged."""
    path = main_file.with_name(layout.index_file)
    if main_file.name != layout.main_file or not path.is_file():
        return None
    try:
        index = json.loads(read_bytes(path, _MOST_INDEX_BYTES[layout]))
        return Snapshot(main_file, layout, index)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        files = "the tables beside it" if layout == OF_A_YEAR else "the study's files"
        raise refused(path, f"is damaged; expected the names of {files}") from error
