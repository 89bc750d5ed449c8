"""What the processes that make a document are asked to do, and how they answer."""

import gc
import json
import os
import sys
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Literal, NoReturn, TypeAlias

from tacbook.errors import BuildError, InputError
from tacbook.publish.workspace import layout

# A line for the user, a cell that starts or ends, or the reason for stopping.
News: TypeAlias = Literal["progress", "cell", "failure"]
Tell: TypeAlias = Callable[[News, str], None]


@dataclass(frozen=True)
class Subject:
    """The procedure of a section's notebook. ``rewritten`` has names and equation numbers."""

    title: str
    is_as_published: bool
    rewritten: list[str]


@dataclass(frozen=True)
class Source:
    """A notebook, or plain Markdown. Its pages take the ``name``, and so does its saved copy.

    It is read from ``file``, and a message calls it ``shown``. It runs ``depth`` folders down, so
    that a listed file may be above it.
    """

    name: str
    file: str
    shown: str
    parameters: dict[str, str]
    is_own: bool = False
    is_code: bool = True
    is_appendix: bool = False
    depth: int = 0
    subject: Subject | None = None

    @property
    def folder(self) -> str:
        """From the top of a build."""
        return "/".join([layout.NOTEBOOKS, *["year"] * self.depth])

    @property
    def saved(self) -> str:
        return f"{self.folder}/{self.name}.ipynb"


@dataclass(frozen=True)
class Publication:
    """A document, apart from the pages that its notebooks give.

    ``stem`` names its PDF and Word files, and ``details`` has the plain text of their headers,
    footers and properties. ``pages`` is MyST by name: the index, then its other fixed pages in
    order. ``own_names`` has the analyst's path of each file of the house style, by its name in the
    book's folder, by which the template and the bibliography go.
    """

    stem: str
    year: int
    details: dict[str, str]
    pages: dict[str, str]
    leave_out: list[str] = field(default_factory=list)
    has_what_if: bool = False
    word_template: str = ""
    bibliography: list[str] = field(default_factory=list)
    own_names: dict[str, str] = field(default_factory=dict)
    italics: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Job:
    """With no ``publication``, it is the report of the year whose inputs are in the workspace.

    ``files`` has those that are listed for the notebooks, and ``list_under`` says where.
    """

    year: int
    sources: list[Source] = field(default_factory=list)
    publication: Publication | None = None
    variables: dict[str, str] = field(default_factory=dict)
    files: list[str] = field(default_factory=list)
    list_under: str = ""
    cell_seconds: int | None = None

    def write(self, path: Path) -> None:
        path.write_text(json.dumps(asdict(self)), "utf-8")

    @classmethod
    def taken_from(cls, path: Path) -> "Job":
        """Also sets this process's environment for it."""
        data = json.loads(path.read_bytes())
        data["sources"] = [
            Source(**{**each, "subject": each["subject"] and Subject(**each["subject"])})
            for each in data["sources"]
        ]
        data["publication"] = data["publication"] and Publication(**data["publication"])
        job = cls(**data)
        os.environ.update(job.variables, SOURCE_DATE_EPOCH=str(layout.timestamp(job.year)))
        return job


def next_order() -> str:
    """A line from the process that started this one."""
    if not (line := sys.stdin.readline()):
        os._exit(1)  # it has given up
    return line


def run_as_process(task: Callable[[layout.Workspace, Tell], None]) -> NoReturn:
    gc.set_threshold(2_000_000)  # imports make many objects and no garbage
    channel = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)  # so that nothing else can write on it

    def tell(kind: News, words: str) -> None:
        channel.write(json.dumps([kind, words]) + "\n")
        channel.flush()

    status = 0
    try:
        task(layout.Workspace(Path(sys.argv[1])), tell)
    except (BuildError, InputError, OSError) as error:
        tell("failure", str(error))
        status = 1
    os._exit(status)  # waiting for the packages to be unloaded would gain nothing
