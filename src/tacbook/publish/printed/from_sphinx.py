"""Sphinx's resolved pages, as the parts of the printed forms."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from html import unescape
from itertools import groupby, pairwise
from urllib.parse import urlsplit

from docutils import nodes
from sphinx import addnodes

from tacbook.publish.pages.book import Entry
from tacbook.publish.printed import parts
from tacbook.publish.printed.pictures import Pictures
from tacbook.publish.printed.table_layout import laid_out

_STYLES: dict[type, parts.Style] = {
    nodes.emphasis: "emphasis",
    nodes.title_reference: "emphasis",
    nodes.strong: "strong",
    nodes.subscript: "subscript",
    nodes.superscript: "superscript",
}
_TAGS: dict[str, parts.Style] = {
    **dict.fromkeys(("i", "em"), "emphasis"),
    **dict.fromkeys(("b", "strong"), "strong"),
    "sub": "subscript",
    "sup": "superscript",
}
_SCREEN_ONLY = {"cell", "toctree-wrapper", "screen-only", "footnotes"}
_UNSEEN = (nodes.Invisible, nodes.footnote, nodes.system_message, addnodes.tabular_col_spec)
_ONLY_HOLD = (
    *(nodes.container, nodes.compound, nodes.legend, nodes.line_block, nodes.Part),
    *(nodes.definition_list, nodes.field_list, nodes.citation),
)
_WARNINGS = {"warning", "caution", "danger", "error", "attention"}
_STYLING_TAG = re.compile(
    r"</?(span|div|center|font|p|u|small|big|mark|b|strong|i|em|br|h[1-6])\b[^<>]*>", re.IGNORECASE
)
_ENDS_A_LINE = re.compile(r"<(/p|/div|/h[1-6]|br ?/?)>", re.IGNORECASE)
_SPACES = re.compile(r"[ \n]+")
_SAYS_NOTHING = re.compile(r"(\s|<!--.*?-->)*", re.DOTALL)


def printed_pages(
    pages: Mapping[str, nodes.document],
    entries: Sequence[Entry],
    pictures: Pictures,
    warn: Callable[[str], None],
) -> list[parts.Page]:
    links = _Links(pages)
    readers = [_Page(entry, links, pictures, warn) for entry in entries]
    made = [reader.read(pages[reader.entry.name]) for reader in readers]
    printed = []
    for (before, entry), blocks in zip(pairwise([entries[0], *entries]), made, strict=True):
        # The appendices that follow the reviews run on.
        starts_a_sheet = entry.kind in ("chapter", "review") or before.kind == "chapter"
        printed.append(parts.Page([*links.unplaced(entry.name), *blocks], starts_a_sheet))
    return printed


def formula_of(node: nodes.Node) -> parts.Formula:
    return parts.Formula(node.astext(), isinstance(node, nodes.math_block))


class _Links:
    """An element has one label in the printed forms, however many ids it has."""

    def __init__(self, pages: Mapping[str, nodes.document]) -> None:
        self._labels: dict[tuple[str, str], str] = {}
        self._wanted: dict[str, set[str]] = {name: set() for name in pages}
        self._placed: set[str] = set()
        for name, page in pages.items():
            for node in page.findall(nodes.Element):
                for id in node["ids"]:
                    self._labels[name, id] = _label(name, node["ids"][0])
            self._labels[name, ""] = _label(name, next(page.findall(nodes.section))["ids"][0])
        for name, page in pages.items():
            for reference in page.findall(nodes.reference):
                if (place := self._place(name, reference)) in self._labels:
                    self._wanted[place[0]].add(self._labels[place])

    def _place(self, page: str, reference: nodes.reference) -> tuple[str, str]:
        file, _, id = (reference.get("refuri") or f"#{reference.get('refid', '')}").partition("#")
        return file.removesuffix(".html") or page, id

    def address(self, page: str, reference: nodes.reference) -> str:
        """Empty if it leads to nothing that is printed."""
        if urlsplit(address := reference.get("refuri", "")).scheme:
            return str(address)
        if "file" in reference["classes"]:
            return f"html/{address}"
        label = self._labels.get(self._place(page, reference))
        return f"#{label}" if label else ""

    def label(self, page: str, node: nodes.Element, only_if_wanted: bool = False) -> str:
        label = _label(page, node["ids"][0]) if node["ids"] else ""
        if label in self._placed or (only_if_wanted and label not in self._wanted[page]):
            return ""
        self._placed.add(label)
        return label

    def unplaced(self, page: str) -> list[parts.Anchor]:
        """A link to what is not printed leads to the top of its chapter."""
        return [parts.Anchor(each) for each in sorted(self._wanted[page] - self._placed)]


def _label(page: str, id: str) -> str:
    return f"{page}--{re.sub('[^A-Za-z0-9_-]', '-', id)}"


class _Page:
    def __init__(
        self, entry: Entry, links: _Links, pictures: Pictures, warn: Callable[[str], None]
    ) -> None:
        self.entry, self._links, self._pictures, self._warn = entry, links, pictures, warn
        self._notes: dict[str, nodes.footnote] = {}
        self._line: int | None = None

    def read(self, page: nodes.document) -> list[parts.Block]:
        self._notes = {id: each for each in page.findall(nodes.footnote) for id in each["ids"]}
        return self._blocks(page.children)

    def _label(self, node: nodes.Element) -> str:
        return self._links.label(self.entry.name, node)

    def _anchors(self, node: nodes.Element) -> list[parts.Anchor]:
        label = self._links.label(self.entry.name, node, only_if_wanted=True)
        return [parts.Anchor(label)] if label else []

    def _missing(self, what: str) -> parts.Styled:
        place = self.entry.place(self._line)
        self._warn(f"{place}: the PDF and Word forms cannot show {what}, and mark its place")
        return parts.Styled("strong", [f"[Not shown in print: {what}. See the HTML book.]"])

    def _blocks(self, children: Iterable[nodes.Node], level: int = 0) -> list[parts.Block]:
        blocks: list[parts.Block] = []
        for is_words, run in groupby(children, _is_words):
            if is_words:
                blocks += self._paragraph(run)
            else:
                blocks += (each for node in run for each in self._block(node, level))
        return blocks

    def _block(self, node: nodes.Node, level: int) -> Iterator[parts.Block]:
        assert isinstance(node, nodes.Element)
        classes, self._line = node["classes"], node.line or self._line
        if _SCREEN_ONLY.intersection(classes) or isinstance(node, _UNSEEN):
            return
        if not isinstance(node, nodes.section | nodes.math_block | nodes.figure | nodes.table):
            yield from self._anchors(node)
        match node:
            case nodes.section():
                yield parts.Heading(self._label(node), level + 1, self._words(node[0].children))
                yield from self._blocks(node[1:], level + 1)
            case nodes.rubric() | nodes.term() | nodes.field_name() | nodes.title():
                words: parts.Words = [parts.Styled("strong", self._words(node))]
                yield parts.Group("lead-in", [parts.Paragraph(words)])
            case nodes.paragraph() | nodes.caption() | nodes.line() | nodes.attribution():
                yield from self._blocks(node.children)
            case nodes.bullet_list():
                yield parts.Items(self._items(node))
            case nodes.enumerated_list():
                yield parts.Items(self._items(node), node.get("start", 1))
            case nodes.block_quote() | nodes.definition():
                yield parts.Quotation(self._blocks(node))
            case nodes.literal_block() | nodes.doctest_block():
                yield parts.Printed(node.astext().rstrip("\n"))
            case nodes.transition():
                yield parts.Rule()
            case nodes.math_block():
                yield parts.Equation(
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
            case _ if isinstance(node, _ONLY_HOLD):
                yield from self._blocks(node.children, level)
            case _:
                yield parts.Paragraph([self._missing(f"a {node.tagname.replace('_', ' ')}")])

    def _paragraph(self, children: Iterable[nodes.Node]) -> Iterator[parts.Block]:
        words = self._words(children)
        shown = [each for each in words if not (isinstance(each, str) and each.isspace())]
        if len(shown) == 1 and isinstance(shown[0], parts.Picture):
            yield parts.Figure("", None, [shown[0]])
        elif shown:
            yield parts.Paragraph(words)

    def _items(self, items: nodes.Element) -> list[list[parts.Block]]:
        elements = (each for each in items.children if isinstance(each, nodes.Element))
        return [_anchored(self._anchors(each), self._blocks(each.children)) for each in elements]

    def _notice(self, node: nodes.Element) -> parts.Notice:
        has_title = bool(node.children) and isinstance(node[0], nodes.title)
        kind = "See also" if node.tagname == "seealso" else node.tagname.capitalize()
        title: parts.Words = self._words(node[0].children) if has_title else [kind]
        is_warning = bool(_WARNINGS.intersection([node.tagname, *node["classes"]]))
        return parts.Notice(title, self._blocks(node.children[has_title:]), is_warning)

    def _caption(self, node: nodes.Element) -> parts.Caption | None:
        for each in node.children:
            if isinstance(each, nodes.caption | nodes.title):
                name, *rest = each.children
                return parts.Caption(name.astext(), self._words(rest))
        return None

    def _figure(self, figure: nodes.figure) -> Iterator[parts.Block]:
        inside = self._blocks(
            e for e in figure.children if not isinstance(e, nodes.caption | nodes.legend)
        )
        pictures = [p for each in inside if isinstance(each, parts.Figure) for p in each.pictures]
        yield from (each for each in inside if not isinstance(each, parts.Figure))
        yield parts.Figure(self._label(figure), self._caption(figure), pictures)
        yield from self._blocks(each for each in figure.children if isinstance(each, nodes.legend))

    def _table(self, table: nodes.table) -> Iterator[parts.Table]:
        group = next(each for each in table.children if isinstance(each, nodes.tgroup))
        rows = [row for part in group.children for row in part.children]
        grid = self._grid(rows)
        has_head = any(isinstance(each, nodes.thead) for each in group.children)
        first = [each for each in rows[0].children if isinstance(each, nodes.entry)] if rows else []
        are_right = ["text-right" in each["classes"] for each in first]
        head, body = (grid[0], grid[1:]) if has_head else ([], grid)
        if grid:
            stubs = sum(bool(each.get("stub")) for each in group.findall(nodes.colspec))
            labels = max(table.get("label_columns", 0), stubs, 1)
            named = self._label(table), self._caption(table)
            yield from laid_out(*named, head, body, are_right, labels)

    def _grid(self, rows: Sequence[nodes.Node]) -> list[list[parts.Words]]:
        """A cell that spans others leaves them blank."""
        cells: dict[tuple[int, int], parts.Words] = {}
        for number, row in enumerate(rows):
            column = 0
            for entry in (each for each in row.children if isinstance(each, nodes.entry)):
                while (number, column) in cells:
                    column += 1
                for down in range(entry.get("morerows", 0) + 1):
                    for across in range(entry.get("morecols", 0) + 1):
                        cells[number + down, column + across] = []
                cells[number, column] = self._cell(entry)
        width = max((column for _, column in cells), default=-1) + 1
        return [[cells.get((r, c), []) for c in range(width)] for r in range(len(rows))]

    def _cell(self, cell: nodes.Element) -> parts.Words:
        """Its paragraphs, or a list's items, each on a line."""
        lines: list[parts.Words] = []
        for is_words, run in groupby(cell.children, _is_words):
            if is_words:
                lines.append(self._words(run))
            else:
                lines += (
                    [formula_of(e)] if isinstance(e, nodes.math_block) else self._cell(e)
                    for e in run
                    if isinstance(e, nodes.Element) and not isinstance(e, _UNSEEN)
                )
        return [each for line in lines for each in (parts.Break(), *line)][1:]

    def _words(self, children: Iterable[nodes.Node]) -> parts.Words:
        """Markdown has no sign for a superscript, so people write HTML's."""
        open_tags: list[tuple[str, parts.Words]] = [("", [])]
        for node in children:
            tag = (
                re.fullmatch(r"<(/?)(\w+)>", node.astext().lower())
                if isinstance(node, nodes.raw)
                else None
            )
            if tag and tag[2] in _TAGS and not tag[1]:
                open_tags.append((tag[2], []))
            elif tag and tag[1] and tag[2] == open_tags[-1][0]:
                _, inside = open_tags.pop()
                open_tags[-1][1].append(parts.Styled(_TAGS[tag[2]], inside))
            elif not (tag and tag[1]):  # its opening has been marked
                open_tags[-1][1].extend(self._inline(node))
        return [each for _, words in open_tags for each in words]

    def _inline(self, node: nodes.Node) -> Iterator[parts.Inline]:
        if not isinstance(node, nodes.Element):
            yield from [_SPACES.sub(" ", text)] if (text := node.astext()) else []
            return
        self._line = node.line or self._line
        yield from self._anchors(node) if node["ids"] else ()
        match node:
            case nodes.math():
                yield formula_of(node)
            case nodes.literal():
                yield parts.Code(node.astext())
            case nodes.image():
                picture = self._pictures.picture(node.attributes, self.entry.place(self._line))
                yield picture or self._missing("a picture that is a PDF or is on the web")
            case nodes.footnote_reference() if note := self._notes.pop(node.get("refid", ""), None):
                content = (each for each in note.children if not isinstance(each, nodes.label))
                yield parts.Footnote(_label(self.entry.name, note["ids"][0]), self._blocks(content))
                self._notes[node["refid"]] = note  # taken out meanwhile, as a note may cite itself
            case nodes.reference() if address := self._links.address(self.entry.name, node):
                yield parts.Link(address, self._words(node))
            case nodes.raw():
                yield from self._raw(node)
            case _ if type(node) in _STYLES:
                yield parts.Styled(_STYLES[type(node)], self._words(node))
            case _:
                yield from self._cell(node)

    def _raw(self, node: nodes.raw) -> Iterator[parts.Inline]:
        text = node.astext().strip()
        if re.fullmatch(r"<br ?/?>", text, re.IGNORECASE):
            yield parts.Break()
        elif _SAYS_NOTHING.fullmatch(text) or text == r"\\":  # MyST's line break for LaTeX
            return
        elif "html" in node["format"] and (words := _styled_words(text)) is not None:
            place = self.entry.place(self._line)
            self._warn(f"{place}: the PDF and Word forms show HTML's words without their styling")
            yield from [words] if words else []
        else:
            yield self._missing(
                "HTML or an interactive output" if "html" in node["format"] else "raw markup"
            )


def _styled_words(html: str) -> str | None:
    """None unless its tags do no more than style some words, which may follow it."""
    words = " ".join(unescape(_STYLING_TAG.sub("", _ENDS_A_LINE.sub(" ", html))).split())
    has_others = re.search("<[a-z/!]", _STYLING_TAG.sub("", html), re.IGNORECASE)
    return None if has_others or not (words or _STYLING_TAG.fullmatch(html)) else words


def _is_words(node: nodes.Node) -> bool:
    return isinstance(node, nodes.Text | nodes.Inline) and not isinstance(node, nodes.Invisible)


def _anchored(anchors: list[parts.Anchor], blocks: list[parts.Block]) -> list[parts.Block]:
    """Within a list's item, an anchor has to be inside the first paragraph."""
    if anchors and blocks and isinstance(blocks[0], parts.Paragraph):
        return [parts.Paragraph([*anchors, *blocks[0].words]), *blocks[1:]]
    return [*blocks, *anchors]
