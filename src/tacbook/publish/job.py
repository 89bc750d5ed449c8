"""What the processes that make a document are asked to do."""

import gc
import json
import os
import sys
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import NoReturn

from tacbook.errors import BuildError
from tacbook.publish import layout

_APPENDIX = "-appendix"


@dataclass(frozen=True)
class Run:
    """A notebook of notebooks/ to run. Its result takes the ``name``, and so do its pages."""

    name: str
    notebook: str
    parameters: dict[str, str]

    @property
    def file_name(self) -> str:
        return f"{self.name}.ipynb"


def appendix_of(name: str) -> str:
    return f"{name}{_APPENDIX}"


def is_appendix(page: str) -> bool:
    return page.endswith(_APPENDIX)


@dataclass(frozen=True)
class Publication:
    """A document, apart from the pages that its notebooks give.

    ``stem`` names its PDF and Word files, and ``details`` has the plain text of their headers,
    footers and properties. ``pages`` is MyST by name. ``chapters`` orders all that follow index.
    """

    stem: str
    year: int
    details: dict[str, str]
    pages: dict[str, str]
    chapters: list[str]

    def write(self, path: Path) -> None:
        path.write_text(json.dumps(asdict(self)), "utf-8")

    @classmethod
    def read(cls, path: Path) -> "Publication":
        return cls(**json.loads(path.read_bytes()))


@dataclass(frozen=True)
class Job:
    """With no ``publication``, it is the report of the year whose inputs are in the workspace."""

    year: int
    runs: list[Run] = field(default_factory=list)
    publication: Publication | None = None
    variables: dict[str, str] = field(default_factory=dict)

    def write(self, path: Path) -> None:
        path.write_text(json.dumps(asdict(self)), "utf-8")

    @classmethod
    def taken_from(cls, path: Path) -> "Job":
        """Also sets this process's environment for it."""
        data = json.loads(path.read_bytes())
        runs, stated = [Run(**each) for each in data["runs"]], data["publication"]
        job = cls(data["year"], runs, stated and Publication(**stated), data["variables"])
        os.environ.update(job.variables, SOURCE_DATE_EPOCH=str(layout.timestamp(job.year)))
        return job


def run_as_process(task: Callable[[layout.Workspace], None]) -> NoReturn:
    gc.set_threshold(2_000_000)  # imports make many objects and no garbage
    work, status = layout.Workspace(Path(sys.argv[1])), 0
    try:
        task(work)
    except (BuildError, OSError) as error:
        work.failure.write_text(str(error), "utf-8")
        status = 1
    os._exit(status)  # waiting for the packages to be unloaded would gain nothing
