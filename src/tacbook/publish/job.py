"""What the process that typesets a document is asked to do."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Run:
    """A notebook of notebooks/ to run. Its result takes the ``name``, and so do its pages."""

    name: str
    notebook: str
    parameters: dict[str, str]


def appendix_of(name: str) -> str:
    return f"{name}-appendix"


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


@dataclass(frozen=True)
class Job:
    """With no ``publication``, it is the report of the year whose inputs are in the workspace."""

    runs: list[Run] = field(default_factory=list)
    publication: Publication | None = None

    def write(self, path: Path) -> None:
        path.write_text(json.dumps(asdict(self)), "utf-8")

    @classmethod
    def read(cls, path: Path) -> "Job":
        data = json.loads(path.read_bytes())
        stated = data["publication"]
        return cls([Run(**each) for each in data["runs"]], stated and Publication(**stated))
