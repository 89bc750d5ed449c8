"""The Jupyter Book's folder: every page, in order, and where each came from."""

import hashlib
import json
import posixpath
import re
import shutil
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import Literal, NamedTuple, TypeAlias, get_args
from urllib.parse import unquote

from tacbook.base import resources
from tacbook.base.words import capitalised
from tacbook.publish.pages import notebook_pages, outputs
from tacbook.publish.pages.foreign_markup import foreign_markup
from tacbook.publish.pages.notebook_pages import NotebookPage, PageMaker
from tacbook.publish.workspace.document import ChapterFile, Document
from tacbook.publish.workspace.layout import Workspace
from tacbook.publish.workspace.own_sources import SUMMARY
from tacbook.years.own_files import is_word

# The kinds of page, in the order in which they stand.
PageKind: TypeAlias = Literal["first", "chapter", "review", "appendix", "last"]
_KIND_OF_FIXED_PAGE: dict[str, PageKind] = {
    "index": "first",
    "equations": "chapter",
    "references": "last",
}
# myst-nb takes the last colon to start a format, even one of the two after a file's name.
_GLUED_WITHOUT_FORMAT = re.compile(r"\{glue:text\}`[^`:]+::[^`:]+(?=`)")
_CITED_FILE = re.compile(
    r"(?<=\]\()(?:(?P<path>[^<>()#\n]+)(?=[)#])|<(?P<spaced>[^<>#\n]+)(?P<anchor>#[^<>\n]*)?>)"
    r"|(?:(?<=`)|(?<=\} ))(?P<glued>[^`{}:\n]+)(?=::)"
)
_LINES_PER_CELL = 10_000  # myst-nb numbers a cell's lines from this, plus 2


class BookPage(NamedTuple):
    """A page, from the file ``shown``. ``places`` has each cell's place in that file."""

    name: str
    file: str
    kind: PageKind
    shown: str = ""
    places: tuple[str, ...] = ()
    has_title: bool = True

    @property
    def folder(self) -> str:
        return posixpath.dirname(self.shown)

    def place(self, line: int | None) -> str:
        """How a message names one of the page's lines: by the analyst's file, and cell or line."""
        file = self.shown or self.file
        cell, line_in_cell = divmod(line or 0, _LINES_PER_CELL)
        if not 0 < cell <= len(self.places):
            return file
        place = self.places[cell - 1] or f"line {line_in_cell - 1}"
        return f"{file}, {place}"


class BookWriter:
    """Writes the pages of a document, once its notebooks have run."""

    def __init__(self, work: Workspace, document: Document, warn: Callable[[str], None]) -> None:
        self._work = work
        self._document = document
        self._warn = warn

    def write(self) -> list[BookPage]:
        """Write every page and the table of contents, and give the pages in order."""
        for name in resources.bundled_names():
            if name.startswith("book/figures/"):
                shutil.copyfile(resources.ROOT / name, self._work.book / Path(name).name)
        entries = self.pages()
        listed = [{"file": entry.file} for entry in entries[1:]]
        contents = {"format": "jb-book", "root": "index", "chapters": listed}
        self._write("_toc.yml", json.dumps(contents))
        return entries

    def pages(self) -> list[BookPage]:
        from_chapters: list[BookPage] = []
        for chapter in self._document.chapters:
            from_chapters += self._write_chapter(chapter)
        fixed = [self._write_fixed_page(*page) for page in self._document.pages.items()]
        order = get_args(PageKind)
        return sorted([*fixed, *from_chapters], key=lambda entry: order.index(entry.kind))

    def _write_fixed_page(self, name: str, myst: str) -> BookPage:
        entry = BookPage(name, f"{name}.md", _KIND_OF_FIXED_PAGE.get(name, "appendix"))
        self._write(entry.file, myst)
        if entry.kind != "first":
            return entry
        summary = self._document.style.own_names.get(SUMMARY)
        if summary and not is_word(summary):  # the first page includes it
            text = (self._work.book / SUMMARY).read_text("utf-8")
            self._write(SUMMARY, self._with_page_names(text, summary))
            self._warn_of_foreign_markup(text, summary)
        return entry._replace(shown=summary or "the first page")

    def _write_chapter(self, chapter: ChapterFile) -> list[BookPage]:
        reviews: list[NotebookPage] = []
        if chapter.is_imported:
            first = notebook_pages.imported_page(chapter)
        elif chapter.is_code:
            cells = self._executed_cells(chapter)
            with_review = "review" not in self._document.style.leave_out
            first, *reviews = PageMaker(chapter, self._keep, self._warn).pages(cells, with_review)
        else:
            first = notebook_pages.markdown_page(Path(chapter.file).read_text("utf-8"))
        title = self._title_of(chapter)
        entries = [self._write_page(chapter.name, "chapter", first.with_title(title), chapter)]
        for review in reviews:
            page = review.with_title(f"Review: {title}")
            entries.append(self._write_page(f"{chapter.name}-appendix", "review", page, chapter))
        return entries

    def _executed_cells(self, chapter: ChapterFile) -> list[outputs.Json]:
        return list(json.loads((self._work.out / chapter.saved).read_bytes())["cells"])

    def _title_of(self, chapter: ChapterFile) -> str:
        """The title of a page that has none of its own."""
        if chapter.subject:
            return chapter.subject.title
        return capitalised(re.sub("[-_]+", " ", chapter.name))

    def _write_page(
        self, name: str, kind: PageKind, page: NotebookPage, chapter: ChapterFile
    ) -> BookPage:
        notebook = page.as_notebook()
        for cell, place in zip(notebook["cells"], page.places, strict=False):
            if chapter.is_own and cell["cell_type"] == "markdown":
                self._warn_of_foreign_markup(
                    cell["source"], f"{chapter.shown}, {place}" if place else chapter.shown
                )
                cell["source"] = self._with_page_names(cell["source"], chapter.shown)
        self._write(f"{name}.ipynb", json.dumps(notebook))
        if chapter.is_appendix:
            kind = "appendix"
        return BookPage(name, f"{name}.ipynb", kind, chapter.shown, tuple(page.places))

    def _warn_of_foreign_markup(self, myst: str, place: str) -> None:
        for words in foreign_markup(myst):
            self._warn(f"{place}: {words}")

    def _with_page_names(self, myst: str, shown: str) -> str:
        """A link to another chapter, or to a value glued there, goes by the analyst's file."""
        own = [chapter for chapter in self._document.chapters if chapter.is_own]
        pages = {PurePosixPath(chapter.shown).name: chapter.name for chapter in own}
        pages |= {chapter.shown: chapter.name for chapter in own}

        def renamed(match: re.Match[str]) -> str:
            path = unquote(match["path"] or match["spaced"] or match["glued"])
            beside = posixpath.normpath(posixpath.join(posixpath.dirname(shown), path))
            page = pages.get(beside) or pages.get(posixpath.normpath(path))
            return f"{page}.ipynb{match['anchor'] or ''}" if page else match[0]

        myst = _CITED_FILE.sub(renamed, myst)
        return _GLUED_WITHOUT_FORMAT.sub(r"\g<0>:", myst)

    def _keep(self, picture: outputs.OutputPicture) -> str:
        """Write a picture into the book, and return its file's name. That has its checksum too,
        since two chapters may give one name to different figures.
        """
        stem = picture.name.removesuffix(".svg") or "picture"
        digest = hashlib.sha256(picture.content).hexdigest()[:12]
        name = f"{stem}-{digest}.{outputs.PICTURES[picture.kind]}"
        (self._work.book / name).write_bytes(picture.content)
        if picture.png:  # the Word file needs one, and it is slow to draw again
            (self._work.book / f"{name}.png").write_bytes(picture.png)
        return name

    def _write(self, name: str, text: str) -> None:
        (self._work.book / name).write_bytes(text.encode())
