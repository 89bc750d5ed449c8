"""The names of a build's files and of its scratch folders."""

from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from tacbook.years import snapshot

RESULTS = "results.json"
_EARLIEST_ZIP_YEAR = 1980


class Forms(NamedTuple):
    pdf: str
    word: str
    workbook: str

    @classmethod
    def of(cls, year: int) -> "Forms":
        return cls(
            f"tac-report-{year}.pdf", f"tac-report-{year}.docx", f"tac-calculations-{year}.xlsx"
        )


def timestamp(year: int) -> int:
    """For formats that insist on a date in their metadata. It never comes from the clock."""
    return int(datetime(max(year, _EARLIEST_ZIP_YEAR), 1, 1, tzinfo=UTC).timestamp())


class Workspace:
    """``out`` becomes the build; everything else is thrown away."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.out = root / "out"
        self.inputs = self.out / snapshot.FOLDER
        self.notebooks = self.out / "notebooks"
        self.html = self.out / "html"
        self.book = root / "book"
        self.log = root / "log.txt"
        self.failure = root / "failure.txt"
