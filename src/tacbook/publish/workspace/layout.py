"""The names of a build's files and of its scratch folders."""

from datetime import UTC, datetime
from pathlib import Path

RESULTS, WHAT_IF, NOTEBOOKS = "results.json", "what-if.html", "notebooks"
STATISTICS = "statistics.json"
LOADED_PACKAGES = f"{NOTEBOOKS}/loaded-packages.txt"
_EARLIEST_ZIP_YEAR = 1980


def report_stem(year: int) -> str:
    return f"tac-report-{year}"


def workbook_name(year: int) -> str:
    return f"tac-calculations-{year}.xlsx"


def script_name(year: int) -> str:
    return f"tac-calculations-{year}.R"


def timestamp(year: int) -> int:
    """For formats that insist on a date in their metadata. It never comes from the clock."""
    return int(datetime(max(year, _EARLIEST_ZIP_YEAR), 1, 1, tzinfo=UTC).timestamp())


class Workspace:
    """``out`` becomes the build; everything else is thrown away."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.out = root / "out"
        self.html = self.out / "html"
        # Deep enough that a listed file above the year file's folder stays within the shelf.
        self.shelf = root / "book"
        self.book = self.shelf.joinpath(*"abcd")
        self.printing = root / "printing"
        self.sources = root / "sources"
        self.job = root / "job.json"
        self.log = root / "log.txt"

    def room(self, number: int) -> Path:
        """Where a share of the notebooks runs. It is laid out as a build is."""
        return self.root / "rooms" / str(number)

    def loaded_packages(self, name: str) -> Path:
        return self.sources / f"{name}.packages"
