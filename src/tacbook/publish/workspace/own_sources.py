"""The analyst's own notebooks, chapters and house style: checked, and placed for a build."""

import io
import json
import re
import zipfile
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from tacbook.base import resources
from tacbook.base.words import listed
from tacbook.errors import InputError, refused
from tacbook.inputs.files import decode
from tacbook.publish.workspace import notebook_folders
from tacbook.publish.workspace.document import ChapterFile, HouseStyle
from tacbook.publish.workspace.layout import Workspace
from tacbook.years import own_files, snapshot
from tacbook.years.document import FrontMatter
from tacbook.years.procedures import is_taken

SUMMARY = "tacbook-summary.md"
WORD_TEMPLATE = "tacbook-template.docx"
_LONGEST_NAME = 40


def distrusted(place: object, notebooks: Collection[str]) -> InputError:
    """The error that refuses to run stored notebooks without --trust."""
    what = "the notebooks" if len(notebooks) > 1 else "the notebook"
    return refused(
        place,
        f"would run {what} {listed(list(notebooks))}, stored with it; add --trust if you trust "
        "whoever made it",
    )


def page_name(path: str, taken: Collection[str]) -> str:
    """A name for a chapter's page, from that of its file."""
    stem = re.sub("[^a-z0-9_]+", "-", PurePosixPath(path).stem.lower())[:_LONGEST_NAME]
    stem = stem.strip("-_").removesuffix("-appendix") or "chapter"
    name, number = stem, 1
    while name in (*taken, "what-if") or is_taken(name):
        number += 1
        name = f"{stem}-{number}"
    return name


@dataclass(frozen=True)
class OwnSources:
    """What an analyst brings to one document. ``contents`` has each of their files, by its path.

    A notebook finds its inputs through one ``parameter``, which names the stored ``inputs_file``.
    """

    work: Workspace
    stated: FrontMatter
    contents: Mapping[str, bytes]
    parameter: str
    inputs_file: str

    def chapter(self, name: str, path: str) -> ChapterFile:
        """Check the analyst's file at ``path``, and copy it into the workspace."""
        content, suffix = self.contents[path], PurePosixPath(path).suffix.lower()
        if suffix == ".ipynb":
            _check_notebook(path, decode(content, path))
        copy = self.work.sources / f"{name}{suffix}"
        copy.write_bytes(content if own_files.is_word(path) else decode(content, path).encode())
        depth = max(map(own_files.climb, self.stated.files), default=0)
        return ChapterFile(
            name,
            str(copy),
            path,
            self._parameters(depth),
            is_own=True,
            is_code=own_files.is_code(path, content),
            depth=depth,
        )

    def built_in(self, name: str, file: str) -> ChapterFile:
        """One of tacbook's own notebooks, which stands where the analyst has given none."""
        return ChapterFile(name, str(resources.NOTEBOOKS / file), file, self._parameters(0))

    def _parameters(self, depth: int) -> dict[str, str]:
        up_to_the_build = "../" * (depth + 1)
        return {self.parameter: f"{up_to_the_build}{snapshot.FOLDER}/{self.inputs_file}"}

    def followed_by_own_chapters(self, first: Iterable[ChapterFile]) -> list[ChapterFile]:
        chapters = list(first)
        for path in (*self.stated.chapters, *self.stated.appendices):
            name = page_name(path, [chapter.name for chapter in chapters])
            is_appendix = path in self.stated.appendices
            chapters.append(replace(self.chapter(name, path), is_appendix=is_appendix))
        return chapters

    def house_style(self, where_to_list: str) -> HouseStyle:
        """Check the files of the house style, and shelve them with those that are listed."""
        stated = self.stated
        if stated.word_template and not _is_word(self.contents[stated.word_template]):
            raise refused(
                stated.word_template, "is not a Word document; save it from Word as .docx"
            )
        bibliography = {
            f"tacbook-references-{number}.bib": path
            for number, path in enumerate(stated.bibliography, 1)
        }
        paths = {
            SUMMARY: stated.summary,
            WORD_TEMPLATE: stated.word_template,
            logo_name(stated): stated.logo,
            **bibliography,
        }
        own_names = {name: path for name, path in paths.items() if path}
        shelved = {path: self.contents[path] for path in stated.files}
        for name, path in own_names.items():
            is_text = name.endswith((".md", ".bib")) and not own_files.is_word(path)
            content = self.contents[path]
            shelved[name] = decode(content, path).encode() if is_text else content
        notebook_folders.shelve(self.work, shelved)
        return HouseStyle(
            leave_out=list(stated.leave_out),
            word_template=WORD_TEMPLATE if stated.word_template else "",
            bibliography=list(bibliography),
            own_names=own_names,
            files=list(stated.files),
            where_to_list=where_to_list,
            cell_seconds=stated.cell_seconds,
        )

    def needs_a_list_of_works(self, notebooks: Iterable[str]) -> bool:
        """It does if there is a bibliography, unless a chapter places the list itself."""
        pages = (*notebooks, *self.stated.chapters, *self.stated.appendices)
        in_myst = [page for page in pages if page.lower().endswith(own_files.CHAPTER_SUFFIXES)]
        is_placed = any(b"{bibliography}" in self.contents[page] for page in in_myst)
        return bool(self.stated.bibliography) and not is_placed


def _check_notebook(path: str, text: str) -> None:
    try:
        notebook = json.loads(text)
    except ValueError as error:
        line, cause = getattr(error, "lineno", None), getattr(error, "msg", "too large a number")
        raise refused(path, f"is not a Jupyter notebook: {cause}", line) from error
    except RecursionError as error:
        raise refused(path, "is not a Jupyter notebook: it is nested too deeply") from error
    if not (isinstance(notebook, dict) and isinstance(notebook.get("cells"), list)):
        raise refused(path, "is not a Jupyter notebook; save it from JupyterLab")


def logo_name(stated: FrontMatter) -> str:
    """The logo's name in the book's folder, or an empty string if there is none."""
    return f"tacbook-logo{PurePosixPath(stated.logo).suffix.lower()}" if stated.logo else ""


def _is_word(content: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return "word/document.xml" in archive.namelist()
    except Exception:  # each kind of damage has its own
        return False
