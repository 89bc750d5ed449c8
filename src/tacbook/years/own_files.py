"""The analyst's own notebooks, chapters and other files, which a year file or a study names."""

import os
import posixpath
import re
from pathlib import PureWindowsPath
from typing import Any

from tacbook.base.words import listed
from tacbook.errors import Finding, InputError, quoted
from tacbook.inputs import values
from tacbook.inputs.files import decode, read_bytes, size_in_words
from tacbook.inputs.forms import Items, Placed, Value
from tacbook.years.file_source import FileSource

CHAPTER_SUFFIXES = (".ipynb", ".py", ".md")
R_MARKDOWN, WORD = ".Rmd", ".docx"
MOST_FILES = 1000
MOST_BYTES = 200 << 20
# How many folders above the year file's a listed file may be.
MOST_CLIMB = 4
CELL_SECONDS = 120
_HAS_CODE_CELLS = re.compile(
    r"^(?:`{3,}|~{3,}|:{3,}) *\{code-cell\}|\A---\n(?:(?!---\n).*\n)*?(?:jupyter|jupytext) *:",
    re.MULTILINE,
)


def path_field(description: str, *suffixes: str) -> Value:
    """The form of a key that names a file with one of these endings, or any file or folder.

    The path is given forward slashes, and the file is known by it from then on.
    """

    def read(value: Any) -> str:
        typed = values.printable(values.typed(value, "a file's path"))
        path = posixpath.normpath(typed.replace("\\", "/"))  # as typed on Windows
        if suffixes and not path.lower().endswith(tuple(map(str.lower, suffixes))):
            hint = "; save it from Word as one" if suffixes == (WORD,) else ""
            if not hint and WORD in suffixes and path.lower().endswith((".doc", ".odt", ".rtf")):
                hint = f"; save it from Word as {WORD}"
            kinds = listed(suffixes, "or")
            raise ValueError(f"expected a {kinds} file, not {quoted(value, 200)}{hint}")
        if not suffixes and (is_absolute(path) or climb(path) > MOST_CLIMB or path == "."):
            raise ValueError(
                f"expected a file or a folder by its path from this file, at most {MOST_CLIMB} "
                f"folders up, not {quoted(value, 200)}"
            )
        return path

    return Value(read, {"type": "string"}, description, placed=True)


def notebook_field(description: str) -> Value:
    """The form of a key that names a notebook or a Markdown chapter."""
    return path_field(description, *CHAPTER_SUFFIXES)


def chapter_field() -> Value:
    """The form of an item of ``chapters``, which may also be in R Markdown or Word."""
    return path_field("", *CHAPTER_SUFFIXES, R_MARKDOWN, WORD)


def files_field() -> Items:
    """The form of ``files``, which lists what else the notebooks and chapters read."""
    return Items(path_field("A file or a folder"), "Whatever else the notebooks and chapters read")


def seconds_field() -> Value:
    """The form of ``cell_seconds``, the time limit on one cell of a notebook."""
    description = f"How long one cell of a notebook may run; {CELL_SECONDS} unless stated"
    return values.whole_field(description, 1, 7 * 24 * 3600)


def is_absolute(path: str) -> bool:
    """Whether a path starts from a drive or the root, on any system."""
    return bool(PureWindowsPath(path).anchor)


def climb(path: str) -> int:
    """How many folders a path goes up, by its ".." parts."""
    return path.split("/").count("..")


def is_r_markdown(path: str) -> bool:
    return path.lower().endswith(R_MARKDOWN.lower())


def is_word(path: str) -> bool:
    return path.lower().endswith(WORD)


def is_code(path: str, content: bytes) -> bool:
    """Whether a build would run this file: a notebook, or Markdown that has code cells."""
    if is_word(path):
        return False
    return not path.lower().endswith(".md") or bool(_HAS_CODE_CELLS.search(decode(content, path)))


class OwnFiles:
    """Reads the analyst's own files, and gathers their contents and any problems with them.

    ``contents`` has each file that was read, by its path as typed.
    """

    def __init__(self, file_source: FileSource) -> None:
        self._file_source = file_source
        self.contents: dict[str, bytes] = {}
        self.problems: list[Finding] = []

    def read(self, typed: Placed) -> str:
        """Read one file into ``contents``, or note the problem, and return its path as typed."""
        try:
            self._read(typed)
        except InputError as error:
            self.problems += error.problems
        return typed.text

    def read_all(self, listed: list[Placed]) -> tuple[str, ...]:
        """Read the listed files and return their paths. A folder stands for the files in it."""
        names = []
        for typed in listed:
            for name in self._file_source.own_files_under(typed.text) or [typed.text]:
                names.append(self.read(typed._replace(text=name)))
                if self.problems:
                    break
        return tuple(dict.fromkeys(names))

    def _read(self, typed: Placed) -> None:
        name, place = typed.text, typed.place
        if name in self.contents:
            return
        path = self._file_source.own_file_path(name, place)
        if not os.path.lexists(path):
            raise place.refused(
                f"there is no file {quoted(path, 200)}; a path is relative to this file"
            )
        content = read_bytes(path, MOST_BYTES)
        bytes_so_far = sum(map(len, self.contents.values()))
        if len(self.contents) >= MOST_FILES or bytes_so_far + len(content) > MOST_BYTES:
            limit = f"{MOST_FILES} files and {size_in_words(MOST_BYTES)}"
            raise place.refused(f"takes the report's own files past the limit of {limit}")
        self.contents[name] = content
