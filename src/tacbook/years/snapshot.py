"""A folder with the exact bytes from which a report is made.

The notebooks read this copy, so that a file saved during a build cannot change half of it. Its
year file is untouched, and an index beside it says where each table and procedure file now is.
"""

import json
import os
import posixpath
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from tacbook.errors import refused
from tacbook.inputs.files import read_bytes
from tacbook.inputs.tables.source import workbook_kind
from tacbook.inputs.values import printable
from tacbook.rules.definition.sources import LIMITS, Source, built_in_names, built_in_source

FOLDER = "inputs"
YEAR_FILE = "year.yml"
INDEX = "tacbook-inputs.json"
DERIVATION_SUFFIX, INTERVALS_SUFFIX, HELD_SUFFIX = ".derivation", ".intervals", ".from-record"
_MOST_INDEX_BYTES = 1 << 20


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


class Index(NamedTuple):
    """The year file's original name, and its tables by key, such as herring.surveys.

    ``procedures`` has each section's file and those that it extends. Format 1 stored none.
    The tables are read as they were under ``from_format``. ``own_files`` has the
    analyst's own, by their paths from the year file.
    """

    name: str
    tables: dict[str, Path]
    procedures: dict[str, list[StoredSource]]
    suffix: str
    from_format: int
    own_files: dict[str, Path]


def table_file_name(key: str, content: bytes) -> str:
    """The name of a table's copy in a snapshot: its key, with an ending for its kind of file."""
    kinds = {DERIVATION_SUFFIX: "json", INTERVALS_SUFFIX: "yml", HELD_SUFFIX: "json"}
    kind = kinds.get(key[key.rfind(".") :]) or workbook_kind(content) or "csv"
    return f"{key}.{kind}"


def source_files(
    procedures: Mapping[str, Sequence[Source]],
) -> tuple[dict[str, list[dict[str, str]]], dict[str, bytes]]:
    """What a snapshot stores of procedure files: their index entries, and their bytes by name."""
    stored: dict[str, list[dict[str, str]]] = {section: [] for section in procedures}
    files = {}
    for section, sources in procedures.items():
        for position, source in enumerate(sources):
            file = f"{section}.extends-{position}.yml" if position else f"{section}.procedure.yml"
            files[file] = source.content
            stored[section].append({"file": file, "name": source.name, "built_in": source.built_in})
    return stored, files


def stored_sources(index: Path, entries: Any) -> dict[str, list[StoredSource]]:
    """Each section's stored procedure files, from the entries that ``source_files`` made."""
    return {
        section: [
            StoredSource(index.with_name(s["file"]), printable(s["name"]), printable(s["built_in"]))
            for s in (first, *rest)
        ]
        for section, (first, *rest) in entries.items()
    }


def named_contents(own_files: Mapping[str, bytes]) -> list[bytes]:
    """The path and then the bytes of each of the analyst's own files, for a fingerprint.

    The paths count because a listed folder's files are named nowhere else.
    """
    return [each for path in sorted(own_files) for each in (path.encode(), own_files[path])]


def own_file_copies(own_files: Mapping[str, bytes]) -> tuple[dict[str, str], dict[str, bytes]]:
    """What a snapshot stores of the analyst's files: their index entries, and their bytes by name.

    Each copy's name is safe on any system.
    """
    names = {
        path: f"own-{number}.{re.sub('[^A-Za-z0-9._-]', '_', path.rpartition('/')[2])[-60:]}"
        for number, path in enumerate(sorted(own_files), 1)
    }
    return names, {names[path]: content for path, content in own_files.items()}


def stored_own_files(index: Path, entries: Any) -> dict[str, Path]:
    """Where each of the analyst's files is stored, from the entries of ``own_file_copies``."""
    if any(path != posixpath.normpath(path) or "\\" in path for path in entries):
        raise ValueError("a path that leads out of a listed folder")
    return {path: index.with_name(name) for path, name in entries.items()}


def write_snapshot(
    folder: Path,
    file_name: str,
    from_format: int,
    year_file: bytes,
    tables: Mapping[str, bytes],
    procedures: Mapping[str, Sequence[Source]],
    own_files: Mapping[str, bytes],
) -> None:
    folder.mkdir(parents=True)
    names = {key: table_file_name(key, table) for key, table in tables.items()}
    files = {YEAR_FILE: year_file, **{names[key]: table for key, table in tables.items()}}
    stored, sources = source_files(procedures)
    own_names, own_copies = own_file_copies(own_files)
    files |= sources | own_copies
    name, suffix = Path(file_name).stem, Path(file_name).suffix
    index: dict[str, object] = {
        "name": name,
        "suffix": suffix,
        "tables": names,
        "procedures": stored,
    }
    index |= {"own_files": own_names} if own_names else {}
    index |= {"from_format": from_format}
    files[INDEX] = json.dumps(index, indent=2).encode() + b"\n"
    for file, content in files.items():
        (folder / file).write_bytes(content)


def year_file_in(folder: Path) -> Path | None:
    """The year file of a snapshot, or of the build or record that holds one."""
    places = (folder, folder / FOLDER, folder / "data" / FOLDER)
    found = (place for place in places if os.path.lexists(place / INDEX))
    return next((place / YEAR_FILE for place in found), None)


def read_index(year_file: Path) -> Index | None:
    """The index of the snapshot that holds this year file, or None if it is in no snapshot."""
    path = year_file.with_name(INDEX)
    if year_file.name != YEAR_FILE or not path.is_file():
        return None
    try:
        index = json.loads(read_bytes(path, _MOST_INDEX_BYTES))
        # with_name refuses anything but a plain name, so nothing leads out of the folder.
        tables = {key: path.with_name(name) for key, name in index["tables"].items()}
        procedures = stored_sources(path, index.get("procedures", {}))
        name, suffix = path.with_name(f"{index['name']}.yml").stem, index.get("suffix", ".yml")
        from_format = int(index.get("from_format", 2 if "procedures" in index else 1))
        own_files = stored_own_files(path, index.get("own_files", {}))
        return Index(name, tables, procedures, printable(suffix), from_format, own_files)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise refused(path, "is damaged; expected the names of the tables beside it") from error
