"""The names of a build's files and of its scratch folders."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

from tacbook.base.folders import naming_a_full_disk
from tacbook.inputs.files import unwatched

RESULTS = "results.json"
WHAT_IF = "what-if.html"
NOTEBOOKS = "notebooks"
STATISTICS = "statistics.json"
LOADED_PACKAGES = f"{NOTEBOOKS}/loaded-packages.txt"
LOADED_R_PACKAGES = f"{NOTEBOOKS}/loaded-r-packages.txt"
_EARLIEST_ZIP_YEAR = 1980
_ELSEWHERE = ", or name another temporary folder with the variable TMPDIR"


def report_stem(year: int) -> str:
    return f"tac-report-{year}"


def paper_stem(year: int) -> str:
    return f"paper/tac-paper-{year}"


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
        self.document = root / "document.json"
        self.r_values = self.sources / "tacbook-limits.R"
        self.jupyter = root / "jupyter"
        self.temporary = root / "temporary"
        self.plot_settings = root / "matplotlibrc"

    def for_paper(self) -> "Workspace":
        """Scratch folders of its own for the paper, which is typeset beside the report."""
        paper = Workspace(self.root / "paper")
        paper.out = self.out
        return paper

    def room(self, number: int) -> Path:
        """Where a share of the notebooks runs. It is laid out as a build is."""
        return self.root / "rooms" / str(number)

    def loaded_packages(self, name: str) -> Path:
        return self.sources / f"{name}.packages"


@contextmanager
def new_workspace() -> Iterator[Workspace]:
    """A temporary folder for one build, which is removed when the block ends."""
    with (
        naming_a_full_disk(Path(tempfile.gettempdir()), _ELSEWHERE),
        tempfile.TemporaryDirectory(prefix="tacbook-", ignore_cleanup_errors=True) as folder,
    ):
        work = Workspace(Path(folder).resolve())
        for made in (work.out, work.book, work.sources, work.temporary):
            made.mkdir(parents=True)
        work.plot_settings.touch()
        with unwatched(work.root):
            yield work
