"""A folder with the exact bytes from which a report is made.

The notebooks read this copy, so that a file saved during a build cannot change half of it. Its
year file is untouched, and an index beside it says where each table that it names now is.
"""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from tacbook.errors import refused
from tacbook.inputs.files import read_bytes

FOLDER = "inputs"
YEAR_FILE = "year.yml"
INDEX = "tacbook-inputs.json"
_MOST_INDEX_BYTES = 1 << 20


def table_file_name(key: str, content: bytes) -> str:
    return f"{key}.{'xlsx' if content.startswith(b'PK') else 'csv'}"


def write_snapshot(content: bytes, tables: Mapping[str, bytes], folder: Path) -> None:
    """``tables`` is by the key that names each, such as hake2018.cpue."""
    folder.mkdir(parents=True)
    (folder / YEAR_FILE).write_bytes(content)
    names = {key: table_file_name(key, table) for key, table in tables.items()}
    for key, name in names.items():
        (folder / name).write_bytes(tables[key])
    (folder / INDEX).write_bytes(json.dumps({"tables": names}, indent=2).encode() + b"\n")


def year_file_in(folder: Path) -> Path | None:
    """The year file of a snapshot, or of the build or record that holds one."""
    places = (folder, folder / FOLDER, folder / "data" / FOLDER)
    return next((place / YEAR_FILE for place in places if (place / INDEX).is_file()), None)


def stored_tables(year_file: Path) -> dict[str, Path] | None:
    """Where the tables are, if this year file is a snapshot's."""
    index = year_file.with_name(INDEX)
    if year_file.name != YEAR_FILE or not index.is_file():
        return None
    try:
        names = json.loads(read_bytes(index, _MOST_INDEX_BYTES))["tables"]
        return {key: index.with_name(name) for key, name in names.items()}  # refuses a path
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise refused(index, "is damaged; expected the names of the tables beside it") from error


def fingerprint(content: bytes, tables: Mapping[str, bytes]) -> str:
    """The SHA-256 of the year file followed by the SHA-256 of each table, in order of key."""
    digests = (hashlib.sha256(tables[key]).digest() for key in sorted(tables))
    return hashlib.sha256(content + b"".join(digests)).hexdigest()
