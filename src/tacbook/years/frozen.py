"""The files of a record on which its figures rest, and the check that they are as archived."""

import json
from pathlib import Path
from typing import Any

from tacbook.base import bag
from tacbook.base.folders import checksum
from tacbook.errors import InputError, refused
from tacbook.inputs.files import read_bytes
from tacbook.version import RECORD_FORMAT
from tacbook.years import snapshot

RESULTS_FORMAT = 1
DESCRIPTION = f"{bag.PAYLOAD}/record.json"
RESULTS = f"{bag.PAYLOAD}/results.json"
# In a snapshot: what its report took from earlier years.
EDITION = "edition.json"
LAST_YEAR = "last-year"
_NEWEST = {DESCRIPTION: RECORD_FORMAT, RESULTS: RESULTS_FORMAT}
_MOST_JSON_BYTES = 32 << 20


class NewerFormatError(InputError):
    """A record was made by a later tacbook, in a format that this one does not read."""


def read_json(record: Path, name: str) -> Any:
    """One of a record's JSON files, parsed. Raises InputError if it is damaged or too new."""
    path = record / name
    try:
        data = json.loads(read_bytes(path, _MOST_JSON_BYTES))
        stated = int(data["format"])
    except (ValueError, LookupError, TypeError, OverflowError, RecursionError) as error:
        raise refused(path, "is damaged; expected JSON with a format number") from error
    if stated > _NEWEST[name]:
        message = (
            f"has format {stated}, which is newer than the {_NEWEST[name]} that this tacbook reads"
        )
        raise NewerFormatError(refused(path, f"{message}; upgrade tacbook").problems)
    return data


def require_unaltered(record: Path, with_past: bool = True) -> None:
    """Refuse a record whose description, results or inputs do not match their checksums.

    Without ``with_past``, what it stored of still earlier years is not checked.
    """
    listed, _ = bag.read_manifest(record, bag.MANIFEST)
    folder = f"{bag.PAYLOAD}/{snapshot.FOLDER}/"
    inputs = [name for name in listed if name.startswith(folder)]
    if not with_past:
        past = (folder + EDITION, f"{folder}{LAST_YEAR}/")
        inputs = [name for name in inputs if not name.startswith(past)]
    for name in (DESCRIPTION, RESULTS, *inputs):
        if not (record / name).is_file() or checksum(record / name) != listed.get(name):
            raise refused(
                record / name, "does not match its checksum; run tacbook verify on the record"
            )


def refuse_altered_inputs(year_file: Path) -> None:
    """Refuse a year file inside a record that has been altered, or is in too new a format.

    Its figures would otherwise pass for the recorded ones.
    """
    inputs = year_file.resolve().parent
    record = inputs.parent.parent
    if inputs == record / bag.PAYLOAD / snapshot.FOLDER and (record / bag.MANIFEST).is_file():
        require_unaltered(record)
        for name in _NEWEST:
            read_json(record, name)
