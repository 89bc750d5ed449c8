"""A folder with the exact bytes from which a report is made.

The notebooks read this copy, so that a file saved during a build cannot change half of it. Its
year file is untouched, and an index beside it says where each table that it names now is.
"""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from tacbook.errors import refused
from tacbook.inputs.files import read_bytes

if TYPE_CHECKING:
    from tacbook.years.year_file import YearFile

FOLDER = "inputs"
YEAR_FILE = "year.yml"
INDEX = "tacbook-inputs.json"
DERIVATION_SUFFIX = ".derivation"
_MOST_INDEX_BYTES = 1 << 20


class Index(NamedTuple):
    """The year file's original name, and its tables by key, such as hake2018.cpue."""

    name: str
    tables: dict[str, Path]


def table_file_name(key: str, content: bytes) -> str:
    kind = (
        "json"
        if key.endswith(DERIVATION_SUFFIX)
        else "xlsx"
        if content.startswith(b"PK")
        else "csv"
    )
    return f"{key}.{kind}"


def write_snapshot(year_file: YearFile, folder: Path) -> None:
    folder.mkdir(parents=True)
    (folder / YEAR_FILE).write_bytes(year_file.content)
    names = {key: table_file_name(key, table) for key, table in year_file.tables.items()}
    for key, name in names.items():
        (folder / name).write_bytes(year_file.tables[key])
    index = {"name": year_file.name, "tables": names}
    (folder / INDEX).write_bytes(json.dumps(index, indent=2).encode() + b"\n")


def year_file_in(folder: Path) -> Path | None:
    """The year file of a snapshot, or of the build or record that holds one."""
    places = (folder, folder / FOLDER, folder / "data" / FOLDER)
    found = (place for place in places if os.path.lexists(place / INDEX))
    return next((place / YEAR_FILE for place in found), None)


def read_index(year_file: Path) -> Index | None:
    """None unless this year file is a snapshot's."""
    path = year_file.with_name(INDEX)
    if year_file.name != YEAR_FILE or not path.is_file():
        return None
    try:
        index = json.loads(read_bytes(path, _MOST_INDEX_BYTES))
        # with_name refuses anything but a plain name, so nothing leads out of the folder.
        tables = {key: path.with_name(name) for key, name in index["tables"].items()}
        return Index(path.with_name(f"{index['name']}.yml").stem, tables)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise refused(path, "is damaged; expected the names of the tables beside it") from error
