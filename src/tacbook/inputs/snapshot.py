"""A folder with the exact bytes from which a report is made.

The notebooks read this copy, so that a file saved during a build cannot change half of it.
"""

import hashlib
from pathlib import Path

from tacbook.inputs.year_file import YearFile

FOLDER = "inputs"
YEAR_FILE = "year.yml"


def write_snapshot(year_file: YearFile, folder: Path) -> None:
    folder.mkdir(parents=True)
    (folder / YEAR_FILE).write_bytes(year_file.content)


def fingerprint(year_file: YearFile) -> str:
    return hashlib.sha256(year_file.content).hexdigest()
