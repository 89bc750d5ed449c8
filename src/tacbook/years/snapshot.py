"""Writing a snapshot: a folder with the exact bytes from which a report is made.

The notebooks read this copy, so that a file saved during a build cannot change half of it. Its
year file or study file is untouched, and an index beside it says where each other file is kept.
``file_source`` reads a snapshot back.
"""

import hashlib
import json
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from tacbook.inputs.tables.source import workbook_kind
from tacbook.rules.definition.procedure import Procedure
from tacbook.version import RECORD_FORMAT

FOLDER = "inputs"
YEAR_FILE = "year.yml"
INDEX = "tacbook-inputs.json"
DERIVATION_SUFFIX = ".derivation"
INTERVALS_SUFFIX = ".intervals"
HELD_SUFFIX = ".from-record"


class Layout(NamedTuple):
    """What a snapshot calls its main file and its index."""

    main_file: str
    index_file: str


OF_A_YEAR = Layout(YEAR_FILE, INDEX)
OF_A_STUDY = Layout("study.yml", "tacbook-study.json")


class Inputs(NamedTuple):
    """All that a snapshot stores of a year or a study.

    ``file_name`` and ``content`` are the main file's. ``tables`` is by key, ``procedures`` by
    section or candidate, and ``own_files`` by path. ``from_format`` is the format of record under
    whose rules a year's tables are read. ``step_files`` has the files of its steps by path, and
    ``step_notes`` their account and logs by name.
    """

    file_name: str
    content: bytes
    tables: Mapping[str, bytes]
    procedures: Mapping[str, Procedure]
    own_files: Mapping[str, bytes]
    from_format: int = RECORD_FORMAT
    step_files: Mapping[str, bytes] = {}
    step_notes: Mapping[str, bytes] = {}


def write(folder: Path, layout: Layout, inputs: Inputs) -> None:
    """Write the inputs into a folder, with the index that says which file is which."""
    files = {layout.main_file: inputs.content}

    tables = _table_file_names(inputs)
    for key, content in inputs.tables.items():
        files[tables[key]] = content

    procedures: dict[str, list[dict[str, str]]] = {}
    for name, procedure in inputs.procedures.items():
        procedures[name] = []
        for position, source in enumerate(procedure.sources):
            file = f"{name}.extends-{position}.yml" if position else f"{name}.procedure.yml"
            files[file] = source.content
            procedures[name].append(
                {"file": file, "name": source.name, "built_in": source.built_in}
            )

    listing: dict[str, object] = {"procedures": procedures}
    for key, prefix, contents in (
        ("own_files", "own", inputs.own_files),
        ("step_files", "step", inputs.step_files),
        ("step_notes", "run", inputs.step_notes),
    ):
        copies = {}
        for number, path in enumerate(sorted(contents), 1):
            copies[path] = name_of_copy(prefix, number, path)
            files[copies[path]] = contents[path]
        if copies:
            listing[key] = copies
    files[layout.index_file] = _index_text(layout, inputs, tables, listing).encode()

    folder.mkdir(parents=True, exist_ok=True)
    for file, content in files.items():
        (folder / file).write_bytes(content)


def _index_text(
    layout: Layout, inputs: Inputs, tables: dict[str, str], listing: dict[str, object]
) -> str:
    """The index as JSON. A rebuild compares bytes, so each layout keeps its own keys and order."""
    if layout == OF_A_STUDY:
        return json.dumps({"name": inputs.file_name, **listing}, indent=2)
    original = Path(inputs.file_name)
    index = {
        "name": original.stem,
        "suffix": original.suffix,
        "tables": tables,
        **listing,
        "from_format": inputs.from_format,
    }
    return json.dumps(index, indent=2) + "\n"


def _table_file_names(inputs: Inputs) -> dict[str, str]:
    """The name of each table's copy, by its key. From format 4, equal tables share one copy."""
    if inputs.from_format < 4:
        return {key: _table_file_name(key, content) for key, content in inputs.tables.items()}
    names: dict[bytes, str] = {}
    for key, content in inputs.tables.items():
        if content not in names:
            name = _table_file_name(key, content)
            if name.lower() in map(str.lower, names.values()):  # one name, to Windows
                name = f"{len(names)}-{name}"
            names[content] = name
    return {key: names[content] for key, content in inputs.tables.items()}


def _table_file_name(key: str, content: bytes) -> str:
    """The name of a table's copy: its key, with an ending for its kind of file."""
    if key.endswith((DERIVATION_SUFFIX, HELD_SUFFIX)):
        return f"{key}.json"
    if key.endswith(INTERVALS_SUFFIX):
        return f"{key}.yml"
    return f"{key}.{workbook_kind(content) or 'csv'}"


def name_of_copy(prefix: str, number: int, path: str) -> str:
    """The name of the copy of one of the analyst's files, which is safe on any system."""
    safe = re.sub("[^A-Za-z0-9._-]", "_", path.rpartition("/")[2])
    return f"{prefix}-{number}.{safe[-60:]}"


def _named_contents(own_files: Mapping[str, bytes]) -> list[bytes]:
    """The path and then the bytes of each of the analyst's own files, for a fingerprint.

    The paths count because a listed folder's files are named nowhere else.
    """
    parts = []
    for path in sorted(own_files):
        parts += [path.encode(), own_files[path]]
    return parts


def fingerprint(
    layout: Layout, content: bytes, others: Iterable[bytes], own_files: Mapping[str, bytes]
) -> str:
    """A SHA-256 over the main file's ``content``, the ``others`` and the analyst's own files.

    In a year's, each part after the main file is represented by its own SHA-256.
    """
    parts = [*others, *_named_contents(own_files)]
    if layout == OF_A_YEAR:
        parts = [hashlib.sha256(part).digest() for part in parts]
    return hashlib.sha256(content + b"".join(parts)).hexdigest()


def year_file_in(folder: Path) -> Path | None:
    """The year file of a snapshot, or of the build or record that holds one."""
    for place in (folder, folder / FOLDER, folder / "data" / FOLDER):
        if os.path.lexists(place / INDEX):
            return place / YEAR_FILE
    return None
