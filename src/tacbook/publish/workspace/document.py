"""A document that is to be built, as plain data that passes to each stage of the build."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from pydantic import TypeAdapter

from tacbook.publish.workspace import layout
from tacbook.years.own_files import is_r_markdown, is_word


@dataclass(frozen=True)
class Subject:
    """The procedure of a section's notebook. ``rewritten`` has names and equation numbers."""

    title: str
    is_as_published: bool
    rewritten: list[str]


@dataclass(frozen=True)
class ChapterFile:
    """A notebook, Markdown or a Word file. Its pages take the ``name``, as does a saved copy.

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
        """The folder in which it runs, from the top of a build."""
        return "/".join([layout.NOTEBOOKS, *["year"] * self.depth])

    @property
    def saved(self) -> str:
        """The path of its executed copy, from the top of a build."""
        suffix = ".Rmd" if is_r_markdown(self.shown) else ".ipynb"
        return f"{self.folder}/{self.name}{suffix}"

    @property
    def is_imported(self) -> bool:
        """Whether pandoc reads it, as it does Word and R Markdown."""
        return is_word(self.shown) or is_r_markdown(self.shown)

    @property
    def imported(self) -> Path:
        """The file that has its page as MyST, once pandoc has read it."""
        return Path(self.file).with_suffix(".imported")


@dataclass(frozen=True)
class HouseStyle:
    """What the analyst's ``document`` block asks for, apart from words and chapters.

    The template and the bibliography go by their names in the book's folder, and ``own_names`` has
    the analyst's path for each such name. ``files`` are those that are listed for the notebooks,
    and ``where_to_list`` says where they are listed.
    """

    leave_out: list[str] = field(default_factory=list)
    word_template: str = ""
    bibliography: list[str] = field(default_factory=list)
    own_names: dict[str, str] = field(default_factory=dict)
    files: list[str] = field(default_factory=list)
    where_to_list: str = ""
    cell_seconds: int | None = None


@dataclass(frozen=True)
class Paper:
    """The short paper that goes with a year's report.

    ``contents`` has the MyST for the placeholders of its fixed pages, and ``limits`` has what each
    section's part opens with. ``abbreviations`` has the full form of any that it may use.
    """

    stem: str
    details: dict[str, str]
    contents: dict[str, str]
    limits: dict[str, str]
    abbreviations: dict[str, str]


@dataclass(frozen=True)
class Document:
    """The report of a year, of a study or of a procedure.

    ``stem`` names its PDF and Word files, and ``details`` has the plain text of their headers,
    footers and properties. ``pages`` has the MyST of its fixed pages by name, with the index first.
    """

    stem: str
    year: int
    details: dict[str, str]
    pages: dict[str, str]
    chapters: list[ChapterFile] = field(default_factory=list)
    style: HouseStyle = field(default_factory=HouseStyle)
    italics: list[str] = field(default_factory=list)
    has_what_if: bool = False
    paper: Paper | None = None

    def write(self, path: Path) -> None:
        path.write_text(json.dumps(asdict(self)), "utf-8")

    @classmethod
    def read(cls, path: Path) -> "Document":
        return TypeAdapter(cls).validate_python(json.loads(path.read_bytes()))
