"""The parts, such as paragraphs and tables, from which the PDF and the Word file are made.

Text is held as plain strings and is never parsed again, so it cannot turn into markup. A ``label``
is unique in the whole report, or empty.
"""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, TypeAlias

from tacbook.publish.pandoc import TexFormula as TexFormula

Style: TypeAlias = Literal["emphasis", "strong", "subscript", "superscript"]


class Code(NamedTuple):
    text: str


class Styled(NamedTuple):
    style: Style
    words: "Words"


class Link(NamedTuple):
    """``target`` is an address, or # and a label."""

    target: str
    words: "Words"


class Anchor(NamedTuple):
    """A place to which a link leads, among words or between blocks."""

    label: str


class Break(NamedTuple):
    """The end of a line."""


class Footnote(NamedTuple):
    """One that is cited again has the same ``name``, and is printed only the first time."""

    name: str
    blocks: "list[Block]"


class PrintedPicture(NamedTuple):
    """With no ``inches``, it is as wide as the text. An SVG file has a PNG beside it."""

    file: str
    description: str
    inches: float | None


Inline: TypeAlias = (
    str | TexFormula | Code | Styled | Link | Anchor | Break | Footnote | PrintedPicture
)
Words: TypeAlias = list[Inline]


class Caption(NamedTuple):
    """``name`` is such as Table 2.1."""

    name: str
    words: Words


class PrintedHeading(NamedTuple):
    label: str
    level: int
    words: Words


class PrintedParagraph(NamedTuple):
    words: Words


class ItemList(NamedTuple):
    """A list. Its items have bullets, unless the first has a number."""

    items: "list[list[Block]]"
    first_number: int | None = None


class Quotation(NamedTuple):
    blocks: "list[Block]"


class PrintedEquation(NamedTuple):
    label: str
    number: str
    formula: TexFormula


class PrintedNotice(NamedTuple):
    title: Words
    blocks: "list[Block]"
    is_warning: bool


class Group(NamedTuple):
    """``kind`` is one of GROUP_KINDS."""

    kind: str
    blocks: "list[Block]"


GROUP_KINDS = (
    "letterhead",
    "report-title",
    "authors",
    "particulars",
    "lead-in",
    "together",
    "worked",
)


class PrintedFigure(NamedTuple):
    label: str
    caption: Caption | None
    pictures: list[PrintedPicture]


class Verbatim(NamedTuple):
    """Code, or what it printed, line for line."""

    text: str


class HorizontalLine(NamedTuple):
    """A line across the page."""


class ColumnLayout(NamedTuple):
    """``width`` is a share of the page's."""

    width: float
    side: Literal["left", "right"]


class PrintedTable(NamedTuple):
    """``kept`` has the numbers, from 1, of the rows after which no page may end.

    ``head`` is empty if it has no headers. ``points`` is the size of its type in the PDF.
    """

    label: str
    caption: Caption | None
    columns: list[ColumnLayout]
    head: list[Words]
    rows: list[list[Words]]
    kept: list[int]
    points: float


Block: TypeAlias = (
    PrintedHeading
    | PrintedParagraph
    | ItemList
    | Quotation
    | PrintedEquation
    | PrintedNotice
    | Group
    | PrintedFigure
    | PrintedTable
    | Verbatim
    | HorizontalLine
    | Anchor
)


class PrintedPage(NamedTuple):
    """A page of the HTML. Each recommendation starts a new sheet, and so does each review."""

    blocks: list[Block]
    starts_a_sheet: bool


def all_blocks(blocks: Iterable[Block]) -> Iterator[Block]:
    """Each block in turn, followed by the blocks that are inside it."""
    for block in blocks:
        yield block
        if isinstance(block, ItemList):
            for item in block.items:
                yield from all_blocks(item)
        elif isinstance(block, Quotation | PrintedNotice | Group):
            yield from all_blocks(block.blocks)


def formulas_in(part: object) -> Iterator[TexFormula]:
    """Every formula in a part or in a list of parts, however deep it lies."""
    if isinstance(part, TexFormula):
        yield part
    elif isinstance(part, list | tuple):
        for inner in part:
            yield from formulas_in(inner)


def joined_by_breaks(lines: Iterable[Words]) -> Words:
    words: Words = []
    for position, line in enumerate(lines):
        if position > 0:
            words.append(Break())
        words += line
    return words


def plain_text(words: Words) -> str:
    return "".join(map(_plain_text, words))


def _plain_text(inline: Inline) -> str:
    match inline:
        case str(text) | Code(text) | TexFormula(text):
            return text
        case Styled() | Link():
            return plain_text(inline.words)
    return " " if isinstance(inline, Break) else ""
