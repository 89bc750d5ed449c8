"""The pieces of a report. Each is written as MyST for the book and as Markdown for JupyterLab.

Every string in a block is inline Markdown. A table's cells are in a grid, which writes their own.
"""

import base64
import json
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, Literal, TypeAlias

from tacbook.equations.tex import MOST_ROWS
from tacbook.report.elements.grid import Grid
from tacbook.report.elements.markup import bold, text

BOOK_MIME_TYPE = "application/vnd.tacbook.book+json"
# A link of this scheme is to one of tacbook's own labels, which may be in a part that is left out.
OWN_LINK = "report:"
# The label of the table on the first page.
OF_ALL_LIMITS = "recommended-limits"
WHEN_ALONE = "when-alone"
_LINK_TO_LABEL = re.compile(r"(?<!\\)\]\(#(?=[a-z0-9-]+\))")
_MOST_LINES_TOGETHER = 12
_SHOWN_PIXELS = 700


class Block(ABC):
    """One piece of a report, such as a paragraph, a table or a figure."""

    @abstractmethod
    def markdown(self) -> str: ...

    def myst(self) -> str:
        """As MyST, for the book."""
        return self.markdown()


def _directive(name: str, argument: str, body: str, /, depth: int = 3, **options: str) -> str:
    fence = ":" * depth
    settings = "".join(f":{key}: {value}\n" for key, value in options.items() if value)
    return f"{fence}{{{name}}} {argument}\n{settings}\n{body}\n{fence}"


@dataclass(frozen=True)
class Heading(Block):
    title: str
    level: int = 2

    def markdown(self) -> str:
        return f"{'#' * self.level} {self.title}"


@dataclass(frozen=True)
class Paragraph(Block):
    """A paragraph. One that ``leads_in`` stays on the same page as what follows.

    ``label`` is what a link to it names, and may hold several labels.
    """

    words: str
    leads_in: bool = False
    label: str = ""

    def markdown(self) -> str:
        return self.words

    def myst(self) -> str:
        words = _anchor(self.label) + self.words
        return _directive("container", "lead-in", words) if self.leads_in else words


def _anchor(label: str) -> str:
    return f"{{report-anchor}}`{label}`" if label else ""


@dataclass(frozen=True)
class Bullets(Block):
    """A list, bulleted or numbered. ``labels`` has one for each item that is to be linked to."""

    items: Sequence[str]
    labels: Sequence[str] = ()
    is_numbered: bool = False

    def _list_of(self, items: Iterable[str]) -> str:
        if self.is_numbered:
            return "\n".join(f"{number}. {item}" for number, item in enumerate(items, 1))
        return "\n".join(f"- {item}" for item in items)

    def markdown(self) -> str:
        return self._list_of(self.items)

    def myst(self) -> str:
        pairs = zip_longest(self.labels, self.items, fillvalue="")
        return self._list_of(f"{_anchor(label)}{item}" for label, item in pairs)


@dataclass(frozen=True)
class Notice(Block):
    """A boxed note or warning."""

    title: str
    paragraphs: Sequence[str]
    is_warning: bool = False

    def markdown(self) -> str:
        return "\n>\n".join(f"> {line}" for line in (bold(self.title), *self.paragraphs))

    def myst(self) -> str:
        style = {"class": "warning" if self.is_warning else "note"}
        return _directive("admonition", self.title, "\n\n".join(self.paragraphs), 3, **style)


@dataclass(frozen=True)
class Table(Block):
    """A grid with a caption. ``number`` is that of the published table to which it corresponds."""

    label: str
    caption: str
    grid: Grid
    number: str = ""

    @property
    def rows(self) -> list[list[str]]:
        """The cells under the headers, as Markdown."""
        return self.grid.markdown_rows()

    def _lines(self) -> str:
        columns = self.grid.shown().columns
        headers = [column.as_markdown(column.header) for column in columns]
        rule = ["---:" if column.right else ":---" for column in columns]
        return "\n".join(f"| {' | '.join(line)} |" for line in (headers, rule, *self.rows))

    def markdown(self) -> str:
        return f"{bold('Table.')} {_captioned('Table', self)}\n\n{self._lines()}"

    def myst(self) -> str:
        return _directive("report-table", _captioned("Table", self), self._lines(), name=self.label)


@dataclass(frozen=True)
class Figure(Block):
    """An SVG figure. ``description`` is plain text, for a reader who cannot see it."""

    label: str
    caption: str
    description: str
    svg: str
    number: str = ""

    def markdown(self) -> str:
        return f"{bold('Figure.')} {_captioned('Figure', self)}"

    def myst(self) -> str:
        options = {"name": self.label, "alt": _option(self.description)}
        caption = _captioned("Figure", self)
        return _directive("report-figure", f"{self.label}.svg", caption, 3, **options)


def _option(plain: str) -> str:
    """A directive's option in quotes, since the options are read as YAML."""
    return json.dumps(plain, ensure_ascii=False)


def _captioned(kind: str, item: Table | Figure) -> str:
    if not item.number:
        return item.caption
    return f"{item.caption} It corresponds to the specification’s {kind}\u00a0{text(item.number)}."


@dataclass(frozen=True)
class DisplayedEquation(Block):
    """A displayed equation in TeX, under its published ``number`` if it has one."""

    tex: str
    number: str = ""
    label: str = ""

    def markdown(self) -> str:
        tag = rf" \tag{{{self.number}}}" if self.number else ""
        return f"$${self.tex}{tag}$$"

    def myst(self) -> str:
        return _directive("report-equation", "", self.tex, name=self.label, number=self.number)


@dataclass(frozen=True)
class WorkedExample(Block):
    """An equation with the year's numbers in it, set off from the specification's own."""

    blocks: Sequence[Block]

    def markdown(self) -> str:
        return "\n>\n".join(f"> {block.markdown()}" for block in self.blocks)

    def myst(self) -> str:
        return _directive("container", "worked", as_myst(self.blocks), depth=4)


@dataclass(frozen=True)
class Together(Block):
    """Blocks that stay on one page, unless they are too many for one."""

    blocks: Sequence[Block]

    def markdown(self) -> str:
        return "\n\n".join(block.markdown() for block in self.blocks)

    @property
    def is_short(self) -> bool:
        """Whether the blocks are few enough to be kept on one page."""
        inside = as_myst(self.blocks)
        has_few_lines = inside.count("{report-equation}") <= _MOST_LINES_TOGETHER
        return has_few_lines and inside.count(r" \\ ") < MOST_ROWS

    def myst(self) -> str:
        inside = as_myst(self.blocks)
        return _directive("container", "together", inside, depth=5) if self.is_short else inside


@dataclass(frozen=True)
class WhenAlone(Block):
    """What a report has on its first page, so that only a notebook that is read alone needs it."""

    block: Block

    def markdown(self) -> str:
        return self.block.markdown()

    def myst(self) -> str:
        return _directive("container", WHEN_ALONE, self.block.myst(), depth=4)


@dataclass(frozen=True)
class ForReview(Block):
    """Detail that the recommendation leaves to the review."""

    block: Block

    def markdown(self) -> str:
        return self.block.markdown()


def as_myst(blocks: Iterable[Block]) -> str:
    """The blocks as the MyST source of a page of the book."""
    return _LINK_TO_LABEL.sub(f"]({OWN_LINK}", "\n\n".join(block.myst() for block in blocks))


def _text_bundles(blocks: Sequence[Block]) -> Iterator[dict[str, Any]]:
    if blocks:
        markdown = "\n\n".join(block.markdown() for block in blocks)
        yield {"text/markdown": markdown, BOOK_MIME_TYPE: {"myst": as_myst(blocks)}}


def _picture_bundle(figure: Figure) -> dict[str, Any]:
    """JupyterLab shows no SVG until a notebook is trusted, and not every Word shows one."""
    from tacbook.report.elements.pictures import png_of  # loads Typst

    return {
        "image/svg+xml": figure.svg,
        "image/png": base64.b64encode(png_of(figure.svg.encode())).decode(),
        "text/plain": figure.description,
        BOOK_MIME_TYPE: {"image": f"{figure.label}.svg"},
    }


PaperPart: TypeAlias = Literal["data", "limits", "body", "appendix"]


class Passage:
    """Blocks that display themselves in a notebook, carrying their form for the book.

    The paper has the same blocks, unless it is given others for one ``part`` of it. Any figure
    among those is among the report's too.
    """

    def __init__(
        self,
        blocks: Iterable[Block],
        paper: Iterable[Block] | None = None,
        part: PaperPart = "body",
    ) -> None:
        self.blocks = list(blocks)
        self.paper = self.blocks if paper is None else list(paper)
        self._part = part

    def bundles(self) -> list[dict[str, Any]]:
        """An output for each figure, and one for each run of text between figures."""
        bundles: list[dict[str, Any]] = []
        run: list[Block] = []
        for block in self.blocks:
            if isinstance(block, Figure):
                bundles += [*_text_bundles(run), _picture_bundle(block)]
                run = []
            run.append(block)
        bundles += _text_bundles(run)
        if bundles and self.paper is not self.blocks:
            for bundle in bundles:
                if "myst" in bundle[BOOK_MIME_TYPE]:
                    bundle[BOOK_MIME_TYPE]["paper"] = {}
            bundles[-1][BOOK_MIME_TYPE]["paper"] = {"part": self._part, "myst": as_myst(self.paper)}
        return bundles

    def _ipython_display_(self) -> None:
        from IPython.display import publish_display_data

        for bundle in self.bundles():
            size = {"image/png": {"width": _SHOWN_PIXELS}} if "image/png" in bundle else {}
            publish_display_data(bundle, size)  # type: ignore[no-untyped-call]
