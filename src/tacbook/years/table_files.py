"""Opening the tables that a year file names, and deriving a series from those that are raw."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from tacbook.base.progress import Progress
from tacbook.errors import refused
from tacbook.inputs.files import read_bytes
from tacbook.inputs.spelling import canonical
from tacbook.inputs.tables.source import (
    RAW_LIMITS,
    SELECTED_LIMITS,
    SERIES_LIMITS,
    TableLimits,
    TableSource,
    open_table,
)
from tacbook.inputs.yaml_tree import KeyPath, Tree, dotted
from tacbook.rules.definition.sources import LIMITS
from tacbook.years.file_source import FileSource, Snapshot
from tacbook.years.link_form import LINKED
from tacbook.years.snapshot import DERIVATION_SUFFIX

if TYPE_CHECKING:
    from tacbook.indices.derivation import Derivation

# What is typed under a table's key: its file, and any sheet, decimal mark and so on.
TableKeys = Mapping[str, Any]


class _Derived(NamedTuple):
    """A derived series as CSV, with the account of how it was derived, parsed and as JSON."""

    series: bytes
    account: Derivation
    account_text: bytes


class TableFiles:
    """Opens a year's tables, and keeps the bytes of each in ``contents``, by its key.

    A snapshot has its derived series and no raw tables. They are derived again only if ``raw``
    has a file for each one's checksum. From a folder, ``raw`` collects the files that were read.
    ``raw_names`` has the path that is typed for each raw table, by checksum.
    """

    def __init__(
        self, file_source: FileSource, tree: Tree, raw: Mapping[str, Path], progress: Progress
    ) -> None:
        self.file_source = file_source
        self._tree = tree
        self._progress = progress
        self.raw = dict(raw)
        self.raw_names: dict[str, str] = {}
        self.contents: dict[str, bytes] = {}
        self.derivations: dict[str, Derivation] = {}
        self._linked: dict[str, bytes] = {}
        self._books: dict[str, Any] = {}

    def open(self, key: KeyPath, typed: TableKeys) -> TableSource:
        """Open the table under a key, with any choice of rows and renaming of columns."""
        limits = SELECTED_LIMITS if "where" in typed or typed.get(LINKED) else SERIES_LIMITS
        table = self._opened(self._path(key, typed), typed, limits)
        if typed.get(LINKED):  # every link to a file sees one version of it, which is parsed once
            content = self._linked.setdefault(table.name, table.content)
            table = replace(table, content=content, books=self._books)
        self.contents[dotted(key)] = table.content
        renamed = {canonical(usual): own for usual, own in typed.get("columns", {}).items()}
        return replace(table, where=typed.get("where", {}), renamed=renamed, sheet_key="sheet:")

    def read(self, key: KeyPath, typed: str) -> tuple[bytes, str]:
        """The content and the path of a file that is no table."""
        path = self.file_source.table_path(self._tree, key, typed)
        content = read_bytes(path, LIMITS.file_bytes)
        self.contents[dotted(key)] = content
        return content, str(path)

    def stored_copy(self, key: str) -> bytes:
        """What a snapshot has under a key that names no file, or nothing."""
        path = self.file_source.stored_table(key)
        return read_bytes(path, LIMITS.file_bytes) if path else b""

    def store(self, key: str, content: bytes) -> None:
        """Keep what was found outside the year's own files, so that it is stored with them."""
        self.contents[key] = content

    def derive(
        self, key: KeyPath, raw_tables: Mapping[KeyPath, TableKeys], last_year: int, option: str
    ) -> TableSource:
        """The series from some raw tables. The last part of each one's key is its role."""
        by_role = {str(own_key[-1]): typed for own_key, typed in raw_tables.items()}
        paths = {}
        if isinstance(self.file_source, Snapshot):
            name = str(self.file_source.required_table(self._tree, key))
            derived = self._stored_derivation(self.file_source, key)
            for role, checksum in derived.account.checksums.items():
                if checksum in self.raw:
                    paths[role] = self.raw[checksum]
            if paths.keys() == by_role.keys():
                derived = self._derive(paths, by_role, last_year, option)
        else:
            for own_key, typed in raw_tables.items():
                paths[str(own_key[-1])] = self._path(own_key, typed)
            name = f"the series derived from {next(iter(paths.values()))}"
            derived = self._derive(paths, by_role, last_year, option)
        for role, checksum in derived.account.checksums.items():
            self.raw_names[checksum] = str(by_role.get(role, {}).get("file", ""))
        self.contents[dotted(key)] = derived.series
        self.contents[dotted(key) + DERIVATION_SUFFIX] = derived.account_text
        self.derivations[dotted(key)] = derived.account
        return TableSource(name, derived.series, SERIES_LIMITS, mark=".")

    def _derive(
        self, paths: Mapping[str, Path], typed: Mapping[str, TableKeys], last_year: int, option: str
    ) -> _Derived:
        from tacbook.indices.deriving import derive  # loads pandas and scipy

        tables = {role: self._opened(path, typed[role], RAW_LIMITS) for role, path in paths.items()}
        series, account = derive(tables, last_year, option, self._progress)
        for role, path in paths.items():
            self.raw[account.checksums[role]] = path
        return _Derived(series, account, account.model_dump_json(indent=1).encode() + b"\n")

    def _stored_derivation(self, snapshot: Snapshot, key: KeyPath) -> _Derived:
        from tacbook.indices.derivation import Derivation  # loads pydantic

        path = snapshot.required_table(self._tree, key, DERIVATION_SUFFIX)
        text = read_bytes(path, SERIES_LIMITS.file_bytes)
        try:
            account = Derivation.model_validate_json(text)
        except ValueError as error:
            raise refused(path, "is damaged; expected the account of a derived series") from error
        series = read_bytes(snapshot.required_table(self._tree, key), SERIES_LIMITS.file_bytes)
        return _Derived(series, account, text)

    def _path(self, key: KeyPath, typed: TableKeys) -> Path:
        return self.file_source.table_path(self._tree, key, str(typed.get("file") or ""))

    def _opened(self, path: Path, typed: TableKeys, limits: TableLimits) -> TableSource:
        table = open_table(
            path, limits, typed.get("sheet"), typed.get("decimal"), typed.get("dates")
        )
        return replace(table, from_format=self.file_source.from_format)


def typed_name(entry: TableKeys) -> str:
    """A table's file name without its folder, so that a warning is the same wherever it is kept."""
    return str(entry.get("file", "")).replace("\\", "/").rpartition("/")[2]
