"""Finding the tables that a year file names."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tacbook.errors import InputError, quoted
from tacbook.inputs import snapshot
from tacbook.inputs.tables.source import SERIES_LIMITS, Limits, TableSource, open_table
from tacbook.inputs.yaml_tree import KeyPath, Tree, dotted


class TableFiles:
    """``contents`` has the bytes of each finished series that was opened, by its key."""

    def __init__(self, year_file: Path, tree: Tree, index: snapshot.Index | None) -> None:
        self.folder = year_file.parent
        self.tree = tree
        self.stored = index.tables if index else None
        self.contents: dict[str, bytes] = {}

    def open(self, key: KeyPath, entry: Mapping[str, Any]) -> TableSource:
        source = self._source(key, entry, SERIES_LIMITS)
        self.contents[dotted(key)] = source.content
        return source

    def _source(self, key: KeyPath, entry: Mapping[str, Any], limits: Limits) -> TableSource:
        options = {name: entry.get(name) for name in ("sheet", "decimal", "dates")}
        return open_table(self._path(key, entry), limits, **options)

    def _path(self, key: KeyPath, entry: Mapping[str, Any]) -> Path:
        if not entry.get("file"):
            raise self._refused((*key, "file"), "is missing; expected the table's path")
        if self.stored is not None:  # a snapshot never reaches outside its folder
            if dotted(key) not in self.stored:
                raise self._refused(key, "is not among the tables stored beside this file")
            return self.stored[dotted(key)]
        path = self.folder / str(entry["file"]).replace("\\", "/")  # as typed on Windows
        if not os.path.lexists(path):
            message = f"there is no file {quoted(path, 200)}; a path is relative to the year file"
            raise self._refused(key, message)
        return path

    def _refused(self, key: KeyPath, message: str) -> InputError:
        return InputError([self.tree.problem(key, message)])
