"""Sphinx's resolved pages as one pandoc document, from which the printed forms are made.

Text passes from tree to tree and is never parsed again, so it cannot turn into markup.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from docutils import nodes

from tacbook.errors import BuildError

Json: TypeAlias = dict[str, Any]

_STYLES = {
    nodes.emphasis: "Emph",
    nodes.strong: "Strong",
    nodes.subscript: "Subscript",
    nodes.superscript: "Superscript",
}
_SCREEN_ONLY = {"cell", "toctree-wrapper", "screen-only"}
# A formula's TeX is about this many times as long as it is wide.
_TEX_PER_CHARACTER = 2.1
_MOST_STRETCH = 1.6
_SHORT_TABLE, _FEWEST_ROWS = 12, 3


def element(kind: str, *content: Any) -> Json:
    return {"t": kind, "c": content[0] if len(content) == 1 else list(content)}


def _attributes(id: str = "", classes: Iterable[str] = (), **values: str) -> list[Any]:
    return [id, list(classes), [list(pair) for pair in values.items()]]


def words(text: str) -> list[Json]:
    """One Str for the whole run, since pandoc's time goes by the number of elements."""
    pieces = filter(None, re.split("(^ | $)", re.sub(r"[ \n]+", " ", text)))
    return [{"t": "Space"} if piece == " " else element("Str", piece) for piece in pieces]


def joined_pages(pages: Mapping[str, nodes.document]) -> list[Json]:
    """A Div for each page."""
    targets = {}
    for name, page in pages.items():
        for node in page.findall(nodes.Element):
            for label in node["ids"]:
                targets[name, label] = f"{name}--{node['ids'][0]}"
                targets.setdefault((name, ""), targets[name, label])
    return [
        element(
            "Div",
            _attributes(classes=["page"], name=name),
            _Page(name, targets).blocks(page),
        )
        for name, page in pages.items()
    ]


class _Page:
    def __init__(self, name: str, targets: Mapping[tuple[str, str], str]) -> None:
        self.name = name
        self.targets = targets

    def _id(self, node: nodes.Element) -> str:
        return self.targets[self.name, node["ids"][0]] if node["ids"] else ""

    def _unsupported(self, node: nodes.Node) -> BuildError:
        return BuildError(f"page {self.name} has a {type(node).__name__}, which cannot be printed")

    def blocks(self, parent: Iterable[nodes.Node], level: int = 0) -> list[Json]:
        return [block for node in parent for block in self._block(node, level)]

    def _block(self, node: nodes.Node, level: int) -> Iterator[Json]:
        if not isinstance(node, nodes.Element):
            raise self._unsupported(node)
        if _SCREEN_ONLY & set(node["classes"]) or isinstance(node, nodes.target | nodes.comment):
            return
        match node:
            case nodes.section():
                yield element(
                    "Header", level + 1, _attributes(self._id(node)), self._inlines(node[0])
                )
                yield from self.blocks(node[1:], level + 1)
            case nodes.paragraph():
                yield element("Para", self._inlines(node))
            case nodes.bullet_list():
                yield element("BulletList", self._items(node))
            case nodes.enumerated_list():
                style = [node.get("start", 1), {"t": "Decimal"}, {"t": "Period"}]
                yield element("OrderedList", style, self._items(node))
            case nodes.block_quote():
                yield element("BlockQuote", self.blocks(node))
            case nodes.math_block():
                formula = element("Math", {"t": "DisplayMath"}, node.astext())
                number = str(node.get("number") or "")
                yield self._div(node, "equation", [element("Para", [formula])], number=number)
            case nodes.admonition():
                title = element("Para", self._inlines(node[0]))
                yield self._div(node, "notice", [title, *self.blocks(node[1:])])
            case nodes.container():
                yield self._div(node, "group", self.blocks(node))
            case nodes.figure():
                image, caption = node.children
                assert isinstance(image, nodes.image)
                picture = element("Image", _attributes(), words(image["alt"]), [image["uri"], ""])
                parts = [element("Para", [picture]), element("Para", self._inlines(caption))]
                yield self._div(node, "figure", parts)
            case nodes.table():
                yield self._table(node)
            case _:
                raise self._unsupported(node)

    def _div(self, node: nodes.Element, kind: str, content: list[Json], **values: str) -> Json:
        classes = [kind, *node["classes"]]
        return element("Div", _attributes(self._id(node), classes, **values), content)

    def _items(self, items: nodes.Element) -> list[list[Json]]:
        return [self.blocks(item.children) for item in items.children]

    def _table(self, table: nodes.table) -> Json:
        grid = [list(row.findall(nodes.entry)) for row in table.findall(nodes.row)]
        columns = [
            [
                {"t": "AlignRight" if "text-right" in cell["classes"] else "AlignLeft"},
                element("ColWidth", width),
            ]
            for cell, width in zip(grid[0], _column_widths(grid), strict=True)
        ]
        head, *body = [[_attributes(), [self._cell(cell) for cell in row]] for row in grid]
        plain = _attributes()
        printed = element(
            "Table",
            plain,
            [None, []],
            columns,
            [plain, [head]],
            [[plain, 0, [], body]],
            [plain, []],
        )
        caption = self._inlines(table[0]) if isinstance(table[0], nodes.title) else []
        kept = " ".join(map(str, _kept_with_next(grid[1:])))
        return self._div(table, "table", [element("Para", caption), printed], kept=kept)

    def _cell(self, cell: nodes.entry) -> list[Any]:
        content = [element("Plain", self._inlines(paragraph)) for paragraph in cell]
        return [_attributes(), {"t": "AlignDefault"}, 1, 1, content]

    def _inlines(self, parent: nodes.Node) -> list[Json]:
        return [inline for node in parent.children for inline in self._inline(node)]

    def _inline(self, node: nodes.Node) -> Iterator[Json]:
        match node:
            case nodes.Text():
                yield from words(node.astext())
            case nodes.math():
                yield element("Math", {"t": "InlineMath"}, node.astext())
            case nodes.literal():
                yield element("Code", _attributes(), node.astext())
            case nodes.reference():
                attributes = _attributes(classes=node["classes"])
                yield element("Link", attributes, self._inlines(node), [self._target(node), ""])
            case nodes.inline() if "caption-label" in node["classes"]:
                yield element("Span", _attributes(classes=node["classes"]), self._inlines(node))
            case nodes.inline():
                yield from self._inlines(node)
            case nodes.emphasis() | nodes.strong() | nodes.subscript() | nodes.superscript():
                yield element(_STYLES[type(node)], self._inlines(node))
            case _:
                raise self._unsupported(node)

    def _target(self, reference: nodes.reference) -> str:
        address: str = reference.get("refuri") or f"#{reference.get('refid', '')}"
        if "://" in address:
            return address
        if "file" in reference["classes"]:
            return f"html/{address}"
        page, _, label = address.partition("#")
        return "#" + self.targets[page.removesuffix(".html") or self.name, label]


def _is_heading(row: list[nodes.entry]) -> bool:
    filled = [cell for cell in row if cell.astext()]
    return len(filled) == 1 and filled[0].next_node(nodes.strong) is not None


def _kept_with_next(body: list[list[nodes.entry]]) -> list[int]:
    """The rows, from 1, after which no page may end: those near either end, and headings."""
    return [
        number
        for number, row in enumerate(body[:-1], 1)
        if len(body) <= _SHORT_TABLE
        or not _FEWEST_ROWS <= number <= len(body) - _FEWEST_ROWS
        or _is_heading(row)
    ]


def _column_widths(grid: list[list[nodes.entry]]) -> list[float]:
    """Shares of the page: each column gets its longest word, and long text shares the rest."""
    page = 108
    columns = [[_visible_text(cell) for cell in column] for column in zip(*grid, strict=True)]
    least = [3 + max(len(word) for cell in cells for word in cell.split(" ")) for cells in columns]
    # A header may take two lines, and so may a column's longest cell.
    most = [
        max(low, 3 + len(head) // 2, 3 + sorted(map(len, body))[-2 if len(body) > 8 else -1])
        for low, (head, *body) in zip(least, columns, strict=True)
    ]
    if sum(most) <= page:
        whole = [3 + max(map(len, cells)) for cells in columns]
        widths: list[float] = list(whole if sum(whole) <= page else most)
    else:
        wanted = [(high - low) ** 0.85 for low, high in zip(least, most, strict=True)]
        spare = max(page - sum(least), 0) / (sum(wanted) or 1)
        widths = [low + spare * want for low, want in zip(least, wanted, strict=True)]
    # A narrow table is not stretched so far that a row's cells drift apart.
    share = min(1, _MOST_STRETCH * sum(widths) / page)
    return [round(share * width / sum(widths), 4) for width in widths]


def _visible_text(node: nodes.Node) -> str:
    if isinstance(node, nodes.math):
        return "x" * round(len(re.sub(r"\\[a-z]+", "x", node.astext())) / _TEX_PER_CHARACTER + 1)
    return (
        node.astext()
        if isinstance(node, nodes.Text)
        else "".join(map(_visible_text, node.children))
    )
