"""The Jupyter Book's folder: every page, in order, and where each came from."""

import hashlib
import json
import posixpath
import re
import shutil
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path, PurePosixPath
from typing import Literal, NamedTuple
from urllib.parse import unquote

from tacbook.base import resources
from tacbook.base.words import capitalised
from tacbook.publish.pages import notebook_pages, outputs
from tacbook.publish.pages.foreign_markup import foreign_markup
from tacbook.publish.pages.notebook_pages import Page, PageMaker
from tacbook.publish.workspace.job import Job, Publication, Source
from tacbook.publish.workspace.layout import Workspace
from tacbook.publish.workspace.own_sources import SUMMARY

_KINDS = ("first", "chapter", "review", "appendix", "last")
# myst-nb takes the last colon to start a format, even one of the two after a file's name.
_GLUED_WITHOUT_FORMAT = re.compile(r"\{glue:text\}`[^`:]+::[^`:]+(?=`)")
_CITED_FILE = re.compile(
    r"(?<=\]\()(?:(?P<path>[^<>()#\n]+)(?=[)#])|<(?P<spaced>[^<>#\n]+)(?P<anchor>#[^<>\n]*)?>)"
    r"|(?:(?<=`)|(?<=\} ))(?P<glued>[^`{}:\n]+)(?=::)"
)
_LINES_PER_CELL = 10_000  # myst-nb numbers a cell's lines from this, plus 2


class Entry(NamedTuple):
    """A page, from the file ``shown``. ``places`` has each cell's place in that file."""

    name: str
    file: str
    kind: Literal["first", "chapter", "review", "appendix", "last"]
    shown: str = ""
    places: tuple[str, ...] = ()

    @property
    def folder(self) -> str:
        return posixpath.dirname(self.shown)

    def place(self, line: int | None) -> str:
        """For a message about one of its lines."""
        cell, line = divmod(line or 0, _LINES_PER_CELL)
        within = (
            (self.places[cell - 1] or f"line {line - 1}") if 0 < cell <= len(self.places) else ""
        )
        return ", ".join(filter(None, [self.shown or self.file, within]))


class Book:
    def __init__(self, work: Workspace, job: Job, warn: Callable[[str], None]) -> None:
        self._work, self._job, self._warn = work, job, warn

    def write(self, publication: Publication) -> list[Entry]:
        for name in resources.bundled_names():
            if name.startswith("book/figures/"):
                shutil.copyfile(resources.ROOT / name, self._work.book / Path(name).name)
        entries = [
            entry
            for source in self._job.sources
            for entry in self._add(source, "review" not in publication.leave_out)
        ]
        kinds: Mapping[str, Literal["first", "chapter", "last"]] = {
            "index": "first",
            "equations": "chapter",
            "references": "last",
        }
        fixed = [
            Entry(name, f"{name}.md", kinds.get(name, "appendix")) for name in publication.pages
        ]
        for entry in fixed:
            self._write(entry.file, publication.pages[entry.name])
        fixed[0] = fixed[0]._replace(shown="the first page")
        if summary := publication.own_names.get(SUMMARY):  # the first page includes it
            text = (self._work.book / SUMMARY).read_text("utf-8")
            self._write(SUMMARY, self._with_page_names(text, summary))
            self._check(text, summary)
            fixed[0] = fixed[0]._replace(shown=summary)
        ordered = sorted([*fixed, *entries], key=lambda each: _KINDS.index(each.kind))
        chapters = [{"file": each.file} for each in ordered[1:]]
        self._write(
            "_toc.yml", json.dumps({"format": "jb-book", "root": "index", "chapters": chapters})
        )
        return ordered

    def _add(self, source: Source, with_review: bool) -> Iterator[Entry]:
        if source.is_code:
            cells = json.loads((self._work.out / source.saved).read_bytes())["cells"]
            pages = PageMaker(source, self._keep, self._warn).pages(cells, with_review)
        else:
            pages = [notebook_pages.markdown_page(Path(source.file).read_text("utf-8"))]
        words = re.sub("[-_]+", " ", source.name)
        title = source.subject.title if source.subject else capitalised(words)
        first, *review = pages
        yield self._entry(
            source.name, "appendix" if source.is_appendix else "chapter", title, source, first
        )
        for page in review:
            kind: Literal["review", "appendix"] = "appendix" if source.is_appendix else "review"
            yield self._entry(f"{source.name}-appendix", kind, f"Review: {title}", source, page)

    def _entry(
        self,
        name: str,
        kind: Literal["chapter", "review", "appendix"],
        title: str,
        source: Source,
        page: Page,
    ) -> Entry:
        page = page.with_title(title)
        notebook = page.as_notebook()
        for cell in (each for each in notebook["cells"] if each["cell_type"] == "markdown"):
            cell["source"] = (
                self._with_page_names(cell["source"], source.shown)
                if source.is_own
                else cell["source"]
            )
        for cell, place in zip(page.cells, page.places, strict=False) if source.is_own else ():
            if cell["cell_type"] == "markdown":
                self._check(cell["source"], ", ".join(filter(None, [source.shown, place])))
        self._write(f"{name}.ipynb", json.dumps(notebook))
        return Entry(name, f"{name}.ipynb", kind, source.shown, tuple(page.places))

    def _check(self, myst: str, place: str) -> None:
        for words in foreign_markup(myst):
            self._warn(f"{place}: {words}")

    def _with_page_names(self, myst: str, shown: str) -> str:
        """A link to another chapter, or to a value glued there, goes by the analyst's file."""
        own = [each for each in self._job.sources if each.is_own]
        pages = {PurePosixPath(each.shown).name: each.name for each in own}
        pages |= {each.shown: each.name for each in own}

        def renamed(match: re.Match[str]) -> str:
            path = unquote(match["path"] or match["spaced"] or match["glued"])
            beside = posixpath.normpath(posixpath.join(posixpath.dirname(shown), path))
            page = pages.get(beside) or pages.get(posixpath.normpath(path))
            return f"{page}.ipynb{match['anchor'] or ''}" if page else match[0]

        myst = _CITED_FILE.sub(renamed, myst)
        return _GLUED_WITHOUT_FORMAT.sub(r"\g<0>:", myst)

    def _keep(self, picture: outputs.Picture) -> str:
        """Two chapters may give one name to different figures, so each has its checksum too."""
        stem = picture.name.removesuffix(".svg") or "picture"
        digest = hashlib.sha256(picture.content).hexdigest()[:12]
        name = f"{stem}-{digest}.{outputs.PICTURES[picture.kind]}"
        (self._work.book / name).write_bytes(picture.content)
        if picture.png:  # the Word file needs one, and it is slow to draw again
            (self._work.book / f"{name}.png").write_bytes(picture.png)
        return name

    def _write(self, name: str, text: str) -> None:
        (self._work.book / name).write_bytes(text.encode())
