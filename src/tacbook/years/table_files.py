"""Finding the tables that a year file names, and deriving a series from those that are raw."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tacbook.base.progress import Progress
from tacbook.errors import InputError, quoted, refused
from tacbook.inputs.files import read_bytes
from tacbook.inputs.spelling import canonical
from tacbook.inputs.tables.source import (
    RAW_LIMITS,
    SELECTED_LIMITS,
    SERIES_LIMITS,
    Limits,
    TableSource,
    open_table,
)
from tacbook.inputs.yaml_tree import KeyPath, Tree, dotted
from tacbook.rules.definition.sources import LIMITS
from tacbook.version import RECORD_FORMAT
from tacbook.years import snapshot

if TYPE_CHECKING:
    from tacbook.indices.derivation import Derivation

Entry = Mapping[str, Any]


class TableFiles:
    """What was opened, by key: ``contents`` has the bytes of each finished or derived series.

    A snapshot has its derived series and no raw tables. They are derived again only if ``raw``
    has a file for each one's checksum; otherwise ``raw`` collects the files that were read.
    """

    def __init__(
        self,
        year_file: Path,
        tree: Tree,
        index: snapshot.Index | None,
        raw: Mapping[str, Path],
        progress: Progress,
    ) -> None:
        self.folder = year_file.parent
        self.year_file_name = index.name + index.suffix if index else year_file.name
        self.from_format = index.from_format if index else RECORD_FORMAT
        self.tree = tree
        self.stored = index.tables if index else None
        self.progress = progress
        self.raw = dict(raw)
        self.contents: dict[str, bytes] = {}
        self.derivations: dict[str, Derivation] = {}

    def open(self, key: KeyPath, entry: Entry) -> TableSource:
        path = self._typed_path(key, entry) if self.stored is None else self._stored_path(key)
        source = self._opened(path, entry, SELECTED_LIMITS if "where" in entry else SERIES_LIMITS)
        self.contents[dotted(key)] = source.content
        renamed = {canonical(each): own for each, own in entry.get("columns", {}).items()}
        return replace(source, where=entry.get("where", {}), renamed=renamed)

    def stored_copy(self, key: KeyPath) -> bytes:
        """What a snapshot has under a key that names no file, or nothing."""
        if self.stored and dotted(key) in self.stored:
            return read_bytes(self.stored[dotted(key)], LIMITS.file_bytes)
        return b""

    def store(self, key: KeyPath, content: bytes) -> None:
        """Keep what was found outside the year's own files, so that it is stored with them."""
        self.contents[dotted(key)] = content

    def read(self, key: KeyPath, typed: str) -> tuple[bytes, str]:
        """A file that is no table, and its name."""
        entry = {"file": typed}
        path = self._typed_path(key, entry) if self.stored is None else self._stored_path(key)
        content = self.contents[dotted(key)] = read_bytes(path, LIMITS.file_bytes)
        return content, str(path)

    def derive(
        self, key: KeyPath, entries: Mapping[KeyPath, Entry], last_year: int, option: str
    ) -> TableSource:
        """``entries`` has each raw table by its own key, whose last part is its role."""
        roles = {str(each[-1]): entry for each, entry in entries.items()}
        if self.stored is None:
            paths = {
                str(each[-1]): self._typed_path(each, entry) for each, entry in entries.items()
            }
            name = f"the series derived from {next(iter(paths.values()))}"
        else:
            name = str(self._stored_path(key))
            series, account, text = self._stored_derivation(key)
            paths = {role: self.raw[d] for role, d in account.checksums.items() if d in self.raw}
        if paths.keys() == roles.keys():
            from tacbook.indices.deriving import derive  # loads pandas and scipy

            sources = {
                role: self._opened(path, roles[role], RAW_LIMITS) for role, path in paths.items()
            }
            series, account = derive(sources, last_year, option, self.progress)
            text = account.model_dump_json(indent=1).encode() + b"\n"
            self.raw |= {account.checksums[role]: path for role, path in paths.items()}
        self.contents |= {dotted(key): series, dotted(key) + snapshot.DERIVATION_SUFFIX: text}
        self.derivations[dotted(key)] = account
        return TableSource(name, series, SERIES_LIMITS, mark=".")

    def _stored_derivation(self, key: KeyPath) -> tuple[bytes, Derivation, bytes]:
        from tacbook.indices.derivation import Derivation

        series, path = self._stored_path(key), self._stored_path(key, snapshot.DERIVATION_SUFFIX)
        text = read_bytes(path, SERIES_LIMITS.file_bytes)
        try:
            account = Derivation.model_validate_json(text)
        except ValueError as error:
            raise refused(path, "is damaged; expected the account of a derived series") from error
        return read_bytes(series, SERIES_LIMITS.file_bytes), account, text

    def _stored_path(self, key: KeyPath, suffix: str = "") -> Path:
        """A snapshot never reaches outside its folder."""
        if self.stored is None or dotted(key) + suffix not in self.stored:
            raise self._refused(key, "is not among the tables stored beside this file")
        return self.stored[dotted(key) + suffix]

    def _typed_path(self, key: KeyPath, entry: Entry) -> Path:
        if not entry.get("file"):
            raise self._refused((*key, "file"), "is missing; expected the table's path")
        path = self.folder / str(entry["file"]).replace("\\", "/")  # as typed on Windows
        if not os.path.lexists(path):
            message = f"there is no file {quoted(path, 200)}; a path is relative to the year file"
            raise self._refused(key, message)
        return path

    def _refused(self, key: KeyPath, message: str) -> InputError:
        return InputError([self.tree.problem(key, message)])

    def _opened(self, path: Path, entry: Entry, limits: Limits) -> TableSource:
        options = (entry.get(name) for name in ("sheet", "decimal", "dates"))
        return replace(open_table(path, limits, *options), from_format=self.from_format)


def typed_name(entry: Entry) -> str:
    """A table's file name without its folder, so that a warning is the same wherever it is kept."""
    return str(entry.get("file", "")).replace("\\", "/").rpartition("/")[2]
