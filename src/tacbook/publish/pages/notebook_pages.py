"""An executed notebook as pages of the book, with its code folded and its outputs as their text."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple
from urllib.parse import unquote

from markdown_it import MarkdownIt
from mdit_py_plugins.colon_fence import colon_fence_plugin

from tacbook.publish.pages import outputs
from tacbook.publish.pages.outputs import Json, KeepPicture, OutputPicture, Outputs, joined
from tacbook.publish.workspace.document import ChapterFile
from tacbook.report.elements.blocks import BOOK_MIME_TYPE, OWN_LINK
from tacbook.report.elements.markup import prose, slug

_FRONT_MATTER = re.compile(r"\A---\n.*?\n---\n", re.DOTALL)
_ATTACHMENT = re.compile(r"attachment:([^\s)\"'>]+)")
_HEADINGS = MarkdownIt().use(colon_fence_plugin).disable("inline")
_GLUE_PREFIX = "application/papermill.record/"
PAPER = "paper"
PAPER_ONLY = "paper-only"
REPORT_ONLY = "report-only"
_HIDING_CODE = {"parameters", "injected-parameters", "remove-input"}


class NotebookPage(NamedTuple):
    """``places`` says, for each of its cells, where in the analyst's file that came from."""

    cells: list[Json]
    places: list[str]
    has_own_title: bool = False

    def with_title(self, title: str) -> "NotebookPage":
        """The page under this title, unless its first heading is already of the first level."""
        if self.has_own_title or self._first_heading() == "h1":
            return self
        return self.under(title)

    def under(self, title: str) -> "NotebookPage":
        return self.with_opening(f"# {prose(title)}")

    def with_opening(self, myst: str) -> "NotebookPage":
        """The page with this before all else. The extension moves it to just under the title."""
        return NotebookPage([_markdown(myst), *self.cells], ["", *self.places])

    def texts(self) -> list[str]:
        """The MyST of each cell that a reader sees."""
        return [cell["source"] for cell in self.cells if cell["cell_type"] == "markdown"]

    def _first_heading(self) -> str:
        """The tag, such as h2, of the first heading that is not inside something else."""
        for cell in self.cells:
            if cell["cell_type"] == "markdown":
                for token in _HEADINGS.parse(cell["source"]):
                    if token.type == "heading_open" and token.level == 0:
                        return token.tag
        return ""

    def as_notebook(self) -> dict[str, Any]:
        """Nothing of the file's own metadata is kept, since that can ask for code to be run."""
        cells = [{**cell, "id": f"cell-{number}"} for number, cell in enumerate(self.cells)]
        metadata = {"language_info": {"name": "python", "pygments_lexer": "python"}}
        return {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}


class PaperParts(NamedTuple):
    """What a notebook gives the paper. ``data`` and ``provisos`` are MyST.

    ``glued`` is a page with nothing but the values that it glued.
    """

    data: str
    provisos: str
    body: NotebookPage
    appendix: NotebookPage
    glued: NotebookPage


def markdown_page(text: str) -> NotebookPage:
    """A Markdown file as a page. Its front matter is blanked, so that lines keep their numbers."""
    lines_kept = _FRONT_MATTER.sub(lambda match: "\n" * match[0].count("\n"), text)
    return NotebookPage([_markdown(lines_kept)], [""])


def imported_page(chapter: ChapterFile) -> NotebookPage:
    """A chapter in Word or R Markdown as a page. It has no places, and no MyST of the analyst's."""
    return NotebookPage([_markdown(chapter.imported.read_text("utf-8"))], [], has_own_title=True)


class PageMaker:
    def __init__(
        self, chapter: ChapterFile, keep: KeepPicture, warn: Callable[[str], None]
    ) -> None:
        self._chapter = chapter
        self._keep = keep
        self._warn = warn
        self._own_pictures: dict[str, str] = {}

    def pages(self, cells: Sequence[Json], with_review: bool) -> list[NotebookPage]:
        """The recommendation and then, from any cell tagged appendix on, the review."""
        glued = self._all_glued(cells)
        recommendation, review = _split(cells)
        parts = [recommendation, review] if review and with_review else [recommendation]
        return [self.page(_without(PAPER_ONLY, part), glued) for part in parts]

    def paper_parts(self, cells: Sequence[Json]) -> PaperParts:
        """The paper has the recommendation, and any cell of the review that is tagged for it.

        A call of tacbook's own may give the paper a shorter form, or a part of its own.
        """
        glued = self._all_glued(cells)
        recommendation, review = (_without(REPORT_ONLY, part) for part in _split(cells))
        data = self._for_part("data", [*recommendation, *review])
        body = self.page([_for_paper(cell) for cell in recommendation], glued)
        tagged = [_for_paper(cell) for cell in review if {PAPER, PAPER_ONLY} & _tags(cell)]
        appendix = self.page(tagged, glued)
        if equations := self._for_part("appendix", [*recommendation, *review]):
            appendix = appendix.with_opening(equations)
        provisos = self._for_part("limits", [*recommendation, *review])
        return PaperParts(data, provisos, body, appendix, self.page([], glued))

    def _for_part(self, part: str, cells: Sequence[Json]) -> str:
        """The MyST that the cells' calls give to that part of the paper, each piece once."""
        pieces = []
        for cell in cells:
            if _tags(cell).isdisjoint({"remove-cell", "remove-output"}):
                forms = [_paper_form(output) or {} for output in cell.get("outputs", ())]
                pieces += [form["myst"] for form in forms if form.get("part") == part]
        return self._with_links("\n\n".join(dict.fromkeys(pieces)))

    def _all_glued(self, cells: Sequence[Json]) -> list[Json]:
        by_name = {}
        for cell in cells:
            if cell["cell_type"] == "code":
                for output in self._glued(cell, _place(cell)):
                    by_name[output["metadata"]["scrapbook"]["name"]] = output
        return list(by_name.values())

    def page(self, cells: Sequence[Json], glued: list[Json]) -> NotebookPage:
        """Make one page. Code that shows nothing is folded with the next cell's, or at the end."""
        page = NotebookPage([], [])
        code: list[str] = []  # that is not yet on the page
        for cell in cells:
            if "remove-cell" in _tags(cell):
                continue
            place = _place(cell)
            if cell["cell_type"] == "code":
                made = [_markdown(each) for each in self._shown(cell, place)]
                if _HIDING_CODE.isdisjoint(_tags(cell)):
                    code.append(joined(cell["source"]))
                if made and code:
                    made.append(_folded("\n\n".join(code), []))
                    code = []
            elif cell["cell_type"] == "raw":
                made = [_markdown(outputs.directive("printed", text=joined(cell["source"])))]
            else:
                made = [_markdown(self._with_links(self._with_attachments(cell)))]
            page.cells.extend(made)
            page.places.extend([place] * len(made))
        if glued or (code and self._chapter.is_own):
            page.cells.append(_folded("\n\n".join(code), glued))
        return page

    def _outputs(self, cell: Json, place: str) -> Outputs:
        options = cell["metadata"].get("mystnb", {})
        return Outputs(f"{self._chapter.shown}, {place}", options, self._keep, self._warn)

    def _shown(self, cell: Json, place: str) -> list[str]:
        """The MyST for each thing that a code cell shows."""
        tags = _tags(cell)
        if "remove-output" in tags:
            return []
        converter = self._outputs(cell, place)
        pieces = []
        for output in cell["outputs"]:
            data, metadata = output.get("data", {}), output.get("metadata", {})
            is_only_glued = metadata.get("scrapbook", {}).get("mime_prefix")
            if output["output_type"] == "stream":
                if "remove-stdout" not in tags:
                    pieces.append(converter.printed(joined(output["text"])))
            elif name := data.get(BOOK_MIME_TYPE, {}).get("image"):
                svg = outputs.picture_bytes("image/svg+xml", data["image/svg+xml"])
                png = outputs.picture_bytes("image/png", data["image/png"])
                self._own_pictures[name] = self._keep(
                    OutputPicture("image/svg+xml", svg, name, png)
                )
            elif not converter.is_repeat(_unglued(data)) and not is_only_glued:
                pieces.append(self._with_links(converter.myst(data, metadata)))
        return converter.captioned([piece for piece in pieces if piece])

    def _glued(self, cell: Json, place: str) -> Iterator[Json]:
        """Each value for myst-nb to paste, as plain text or else as MyST."""
        for output in cell["outputs"]:
            if "scrapbook" not in output.get("metadata", {}):
                continue
            data = _unglued(output["data"])
            text = data.get(BOOK_MIME_TYPE, {}).get("text") or joined(data.get("text/plain", ""))
            forms = {"text/plain": text}
            if "text/latex" in data and "text/html" not in data:
                forms["text/latex"] = data["text/latex"]
            elif data.keys() - {"text/plain"} and "text" not in data.get(BOOK_MIME_TYPE, {}):
                forms["text/markdown"] = self._outputs(cell, place).myst(data, output["metadata"])
            scrapbook = {**output["metadata"]["scrapbook"], "mime_prefix": _GLUE_PREFIX}
            yield {
                "output_type": "display_data",
                "data": {_GLUE_PREFIX + kind: each for kind, each in forms.items()},
                "metadata": {"scrapbook": scrapbook},
            }

    def _with_attachments(self, cell: Json) -> str:
        """A Markdown cell's text, with the address of each picture that was pasted into it."""

        def address(match: re.Match[str]) -> str:
            attached = cell.get("attachments", {}).get(unquote(match[1]), {})
            for kind in outputs.PICTURES:
                if kind in attached:
                    return self._keep(
                        OutputPicture(kind, outputs.picture_bytes(kind, attached[kind]))
                    )
            return match[0]

        return _ATTACHMENT.sub(address, joined(cell["source"]))

    def _with_links(self, myst: str) -> str:
        """A notebook cannot know its section's name, with which the labels of its items start."""
        for name, address in self._own_pictures.items():
            myst = myst.replace(f"{{report-figure}} {name}\n", f"{{report-figure}} {address}\n")
        own = f"]({OWN_LINK}{slug(self._chapter.name, '')}"
        return myst.replace("](#chapter:", own).replace(f"](#{OWN_LINK}", f"]({OWN_LINK}")


def _split(cells: Sequence[Json]) -> tuple[Sequence[Json], Sequence[Json]]:
    """The cells before the first one that is tagged appendix, and the rest."""
    tagged = (at for at, cell in enumerate(cells) if "appendix" in _tags(cell))
    review_start = next(tagged, len(cells))
    return cells[:review_start], cells[review_start:]


def _without(tag: str, cells: Sequence[Json]) -> list[Json]:
    return [cell for cell in cells if tag not in _tags(cell)]


def _paper_form(output: Json) -> Json | None:
    """What an output gives the paper, or None if that is the same as it gives the report."""
    form: Json | None = output.get("data", {}).get(BOOK_MIME_TYPE, {}).get("paper")
    return form


def _for_paper(cell: Json) -> Json:
    """The cell with each output in the form that the body of the paper takes."""
    shown = []
    for output in cell.get("outputs", ()):
        form = _paper_form(output)
        if form is None:
            shown.append(output)
        elif form.get("part") == "body":
            shown.append({**output, "data": {BOOK_MIME_TYPE: {"myst": form["myst"]}}})
    return {**cell, "outputs": shown}


def _unglued(data: Json) -> Json:
    return {kind.removeprefix(_GLUE_PREFIX): each for kind, each in data.items()}


def _place(cell: Json) -> str:
    return str(cell["id"]).replace("-", " ")


def _tags(cell: Json) -> set[str]:
    return set(cell["metadata"].get("tags", ()))


def _markdown(source: str) -> Json:
    return {"cell_type": "markdown", "metadata": {}, "source": source}


def _folded(source: str, glued: list[Json]) -> Json:
    """A code cell that the book shows folded, and that carries the ``glued`` values."""
    tags = ["hide-input" if source else "remove-input"]
    cell = {"cell_type": "code", "execution_count": None, "source": source}
    return {**cell, "metadata": {"tags": tags}, "outputs": glued}
