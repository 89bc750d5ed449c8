"""Sphinx's resolved pages, as the parts of the printed forms."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import TypeVar

from docutils import nodes
from sphinx import addnodes

from tacbook.publish.pages.book import BookPage
from tacbook.publish.printed import parts, pdf, typed_html
from tacbook.publish.printed.labels import Labels, label_for
from tacbook.publish.printed.pictures import Pictures
from tacbook.publish.printed.table_layout import laid_out
from tacbook.publish.workspace.layout import Workspace

_Kind = TypeVar("_Kind", bound=nodes.Element)

# A table with merged cells says under this attribute which of its columns are on the right.
ARE_RIGHT = "are_right"
_STYLES: dict[type, parts.Style] = {
    nodes.emphasis: "emphasis",
    nodes.title_reference: "emphasis",
    nodes.strong: "strong",
    nodes.subscript: "subscript",
    nodes.superscript: "superscript",
}
_SCREEN_ONLY = {"cell", "toctree-wrapper", "screen-only", "footnotes"}
_UNSEEN = (nodes.Invisible, nodes.footnote, nodes.system_message, addnodes.tabular_col_spec)
# These do no more than hold other blocks.
_HOLDERS = (
    nodes.container,
    nodes.compound,
    nodes.legend,
    nodes.line_block,
    nodes.Part,
    nodes.definition_list,
    nodes.field_list,
    nodes.citation,
)
_WARNINGS = {"warning", "caution", "danger", "error", "attention"}
_SPACES = re.compile(r"[ \n]+")


def printed_pages(
    work: Workspace,
    pages: Mapping[str, nodes.document],
    entries: Sequence[BookPage],
    warn: Callable[[str], None],
) -> list[parts.PrintedPage]:
    """The pages as parts. Their pictures are put in the workspace's folder for printing."""
    pdf.prepare(work.printing)
    pictures = Pictures(work.book, work.printing)
    labels = Labels(pages)
    printed = []
    follows_a_chapter = False
    for entry in entries:
        blocks = _PageReader(entry, labels, pictures, warn).read(pages[entry.name])
        # The appendices that follow the reviews run on.
        starts_a_sheet = entry.kind in ("chapter", "review") or follows_a_chapter
        printed.append(parts.PrintedPage([*labels.unplaced(entry.name), *blocks], starts_a_sheet))
        follows_a_chapter = entry.kind == "chapter"
    return printed


def formula_of(node: nodes.Node) -> parts.TexFormula:
    return parts.TexFormula(node.astext(), isinstance(node, nodes.math_block))


class _PageReader:
    """Turns the nodes of one page into blocks and words."""

    def __init__(
        self, entry: BookPage, labels: Labels, pictures: Pictures, warn: Callable[[str], None]
    ) -> None:
        self.entry = entry
        self._labels = labels
        self._pictures = pictures
        self._warn = warn
        self._notes: dict[str, nodes.footnote] = {}
        self._line: int | None = None  # the last one seen, for a warning to name

    def read(self, page: nodes.document) -> list[parts.Block]:
        self._notes = {id: note for note in page.findall(nodes.footnote) for id in note["ids"]}
        return self._blocks(page.children)

    def _label(self, node: nodes.Element) -> str:
        return self._labels.label(self.entry.name, node)

    def _anchors(self, node: nodes.Element) -> list[parts.Anchor]:
        label = self._labels.label(self.entry.name, node, only_if_wanted=True)
        return [parts.Anchor(label)] if label else []

    def _missing(self, what: str) -> parts.Styled:
        """Warn that something cannot be printed, and give the words that mark its place."""
        place = self.entry.place(self._line)
        self._warn(f"{place}: the PDF and Word forms cannot show {what}, and mark its place")
        return parts.Styled("strong", [f"[Not shown in print: {what}. See the HTML book.]"])

    def _blocks(self, children: Iterable[nodes.Node], level: int = 0) -> list[parts.Block]:
        blocks: list[parts.Block] = []
        for is_words, run in groupby(children, _is_words):
            if is_words:
                blocks += self._paragraph(run)
            else:
                for node in run:
                    blocks += self._block(node, level)
        return blocks

    def _block(self, node: nodes.Node, level: int) -> Iterator[parts.Block]:
        assert isinstance(node, nodes.Element)
        self._line = node.line or self._line
        classes = node["classes"]
        if _SCREEN_ONLY.intersection(classes) or isinstance(node, _UNSEEN):
            return
        if not isinstance(node, nodes.section | nodes.math_block | nodes.figure | nodes.table):
            yield from self._anchors(node)
        match node:
            case nodes.section():
                yield parts.PrintedHeading(
                    self._label(node), level + 1, self._words(node[0].children)
                )
                yield from self._blocks(node[1:], level + 1)
            case nodes.rubric() | nodes.term() | nodes.field_name() | nodes.title():
                words: parts.Words = [parts.Styled("strong", self._words(node))]
                yield parts.Group("lead-in", [parts.PrintedParagraph(words)])
            case nodes.paragraph() | nodes.caption() | nodes.line() | nodes.attribution():
                yield from self._blocks(node.children)
            case nodes.bullet_list():
                yield parts.ItemList(self._items(node))
            case nodes.enumerated_list():
                yield parts.ItemList(self._items(node), node.get("start", 1))
            case nodes.block_quote() | nodes.definition():
                yield parts.Quotation(self._blocks(node))
            case nodes.literal_block() | nodes.doctest_block():
                yield parts.Verbatim(node.astext().rstrip("\n"))
            case nodes.transition() | nodes.container(attributes={"classes": ["rule"]}):
                yield parts.HorizontalLine()
            case nodes.math_block():
                yield parts.PrintedEquation(
                    self._label(node), str(node.get("number") or ""), formula_of(node)
                )
            case nodes.Admonition() | nodes.topic() | nodes.sidebar():
                yield self._notice(node)
            case nodes.container() if classes and classes[0] in parts.GROUP_KINDS:
                yield parts.Group(classes[0], self._blocks(node))
            case nodes.figure():
                yield from self._figure(node)
            case nodes.table():
                yield from self._table(node)
            case _ if isinstance(node, _HOLDERS):
                yield from self._blocks(node.children, level)
            case _:
                yield parts.PrintedParagraph([self._missing(f"a {node.tagname.replace('_', ' ')}")])

    def _paragraph(self, children: Iterable[nodes.Node]) -> Iterator[parts.Block]:
        """A run of words as a paragraph, or as a figure if it has nothing but one picture."""
        words = self._words(children)
        shown = [each for each in words if not (isinstance(each, str) and each.isspace())]
        if len(shown) == 1 and isinstance(shown[0], parts.PrintedPicture):
            yield parts.PrintedFigure("", None, [shown[0]])
        elif shown:
            yield parts.PrintedParagraph(words)

    def _items(self, list_node: nodes.Element) -> list[list[parts.Block]]:
        items = _children(list_node, nodes.Element)
        return [_anchored(self._anchors(item), self._blocks(item.children)) for item in items]

    def _notice(self, node: nodes.Element) -> parts.PrintedNotice:
        content = list(node.children)
        title: parts.Words
        if content and isinstance(content[0], nodes.title):
            title = self._words(content.pop(0).children)
        elif node.tagname == "seealso":
            title = ["See also"]
        else:
            title = [node.tagname.capitalize()]
        is_warning = bool(_WARNINGS.intersection([node.tagname, *node["classes"]]))
        return parts.PrintedNotice(title, self._blocks(content), is_warning)

    def _caption(self, node: nodes.Element) -> parts.Caption | None:
        for each in node.children:
            if isinstance(each, nodes.caption | nodes.title):
                name, *rest = each.children
                return parts.Caption(name.astext(), self._words(rest))
        return None

    def _figure(self, figure: nodes.figure) -> Iterator[parts.Block]:
        """Whatever is not a picture stands before the figure, and its legend after."""
        content = [
            child
            for child in figure.children
            if not isinstance(child, nodes.caption | nodes.legend)
        ]
        pictures = []
        for block in self._blocks(content):
            if isinstance(block, parts.PrintedFigure):
                pictures += block.pictures
            else:
                yield block
        yield parts.PrintedFigure(self._label(figure), self._caption(figure), pictures)
        yield from self._blocks(_children(figure, nodes.legend))

    def _table(self, table: nodes.table) -> Iterator[parts.PrintedTable]:
        group = _children(table, nodes.tgroup)[0]
        rows = [row for part in group.children for row in part.children]
        if not rows:
            return
        body = self._grid(rows)
        head = body.pop(0) if _children(group, nodes.thead) else []
        are_right = ["text-right" in cell["classes"] for cell in _children(rows[0], nodes.entry)]
        are_right = table.get(ARE_RIGHT, are_right)
        stubs = [column for column in group.findall(nodes.colspec) if column.get("stub")]
        label_columns = max(table.get("label_columns", 0), len(stubs), 1)
        label, caption = self._label(table), self._caption(table)
        yield from laid_out(label, caption, head, body, are_right, label_columns)

    def _grid(self, rows: Sequence[nodes.Node]) -> list[list[parts.Words]]:
        """The words of each cell, in rows of equal length. A cell that spans others leaves them
        blank.
        """
        cells: dict[tuple[int, int], parts.Words] = {}
        for number, row in enumerate(rows):
            column = 0
            for entry in _children(row, nodes.entry):
                while (number, column) in cells:
                    column += 1
                for down in range(entry.get("morerows", 0) + 1):
                    for across in range(entry.get("morecols", 0) + 1):
                        cells[number + down, column + across] = []
                cells[number, column] = self._cell(entry)
        width = max((column for _, column in cells), default=-1) + 1
        return [
            [cells.get((number, column), []) for column in range(width)]
            for number in range(len(rows))
        ]

    def _cell(self, cell: nodes.Element) -> parts.Words:
        """A cell's words, with each of its paragraphs or list items on a line of its own."""
        lines: list[parts.Words] = []
        for is_words, run in groupby(cell.children, _is_words):
            if is_words:
                lines.append(self._words(run))
                continue
            for node in run:
                if isinstance(node, nodes.math_block):
                    lines.append([formula_of(node)])
                elif isinstance(node, nodes.Element) and not isinstance(node, _UNSEEN):
                    lines.append(self._cell(node))
        return parts.joined_by_breaks(lines)

    def _words(self, children: Iterable[nodes.Node]) -> parts.Words:
        """The words of a run of nodes, styled by any pairs of HTML tags among them.

        Markdown has no sign for a superscript, so people write HTML's.
        """
        words: parts.Words = []
        open_tags: list[tuple[str, int]] = []  # each with the position at which its words start
        for node in children:
            opening = closing = ""
            if isinstance(node, nodes.raw):
                opening = typed_html.opening_tag(node.astext())
                closing = typed_html.closing_tag(node.astext())
            if opening in typed_html.STYLE_OF_TAG:
                open_tags.append((opening, len(words)))
            elif open_tags and closing == open_tags[-1][0]:
                _, start = open_tags.pop()
                words[start:] = [parts.Styled(typed_html.STYLE_OF_TAG[closing], words[start:])]
            elif not closing:  # any other closing tag is dropped, as its opening has been marked
                words += self._inline(node)
        return words

    def _inline(self, node: nodes.Node) -> Iterator[parts.Inline]:
        if not isinstance(node, nodes.Element):
            if text := node.astext():
                yield _SPACES.sub(" ", text)
            return
        self._line = node.line or self._line
        if node["ids"]:
            yield from self._anchors(node)
        match node:
            case nodes.math():
                yield formula_of(node)
            case nodes.literal():
                yield parts.Code(node.astext())
            case nodes.image():
                picture = self._pictures.picture(node.attributes, self.entry.place(self._line))
                yield picture or self._missing("a picture that is a PDF or is on the web")
            case nodes.footnote_reference() if node.get("refid", "") in self._notes:
                yield self._footnote(node["refid"])
            case nodes.reference() if address := self._labels.address(self.entry.name, node):
                yield parts.Link(address, self._words(node))
            case nodes.raw():
                yield from self._raw(node)
            case _ if type(node) in _STYLES:
                yield parts.Styled(_STYLES[type(node)], self._words(node))
            case _:
                yield from self._cell(node)

    def _footnote(self, id: str) -> parts.Footnote:
        note = self._notes.pop(id)  # taken out while it is read, as a note may cite itself
        content = [child for child in note.children if not isinstance(child, nodes.label)]
        blocks = self._blocks(content)
        self._notes[id] = note
        return parts.Footnote(label_for(self.entry.name, note["ids"][0]), blocks)

    def _raw(self, node: nodes.raw) -> parts.Words:
        """What can be printed of markup that was typed for one form alone, usually HTML."""
        text = node.astext().strip()
        if typed_html.is_line_break(text):
            return [parts.Break()]
        if typed_html.says_nothing(text) or text == r"\\":  # MyST's line break for LaTeX
            return []
        if "html" not in node["format"]:
            return [self._missing("raw markup")]
        words = typed_html.words_without_styling(text)
        if words is None:
            return [self._missing("HTML or an interactive output")]
        place = self.entry.place(self._line)
        self._warn(f"{place}: the PDF and Word forms show HTML's words without their styling")
        return [words] if words else []


def _children(parent: nodes.Node, kind: type[_Kind]) -> list[_Kind]:
    return [child for child in parent.children if isinstance(child, kind)]


def _is_words(node: nodes.Node) -> bool:
    return isinstance(node, nodes.Text | nodes.Inline) and not isinstance(node, nodes.Invisible)


def _anchored(anchors: list[parts.Anchor], blocks: list[parts.Block]) -> list[parts.Block]:
    """Within a list's item, an anchor has to be inside the first paragraph."""
    if anchors and blocks and isinstance(blocks[0], parts.PrintedParagraph):
        return [parts.PrintedParagraph([*anchors, *blocks[0].words]), *blocks[1:]]
    return [*blocks, *anchors]
