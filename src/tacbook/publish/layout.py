"""The names of a build's files and of its scratch folders."""

from datetime import UTC, datetime
from pathlib import Path

RESULTS, WHAT_IF = "results.json", "what-if.html"
_EARLIEST_ZIP_YEAR = 1980


def report_stem(year: int) -> str:
    return f"tac-report-{year}"


def workbook_name(year: int) -> str:
    return f"tac-calculations-{year}.xlsx"


def timestamp(year: int) -> int:
    """For formats that insist on a date in their metadata. It never comes from the clock."""
    return int(datetime(max(year, _EARLIEST_ZIP_YEAR), 1, 1, tzinfo=UTC).timestamp())


class Workspace:
    """``out`` becomes the build; everything else is thrown away."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.out = root / "out"
        self.notebooks = self.out / "notebooks"
        self.html = self.out / "html"
        self.book = root / "book"
        self.job = root / "job.json"
        self.publication = root / "publication.json"
        self.log = root / "log.txt"
        self.failure = root / "failure.txt"
