"""Sphinx's resolved pages, as the parts of the printed forms."""

import re
from collections.abc import Iterable, Iterator, Mapping

from docutils import nodes

from tacbook.errors import BuildError
from tacbook.publish.job import is_appendix
from tacbook.publish.printed import parts
from tacbook.publish.printed.table_layout import column_widths, kept_with_next

_STYLES: dict[type, parts.Style] = {
    nodes.emphasis: "emphasis",
    nodes.strong: "strong",
    nodes.subscript: "subscript",
    nodes.superscript: "superscript",
}
_SCREEN_ONLY = {"cell", "toctree-wrapper", "screen-only"}
_SPACES = re.compile(r"[ \n]+")


def printed_pages(pages: Mapping[str, nodes.document]) -> list[parts.Page]:
    labels = {}
    for name, page in pages.items():
        for id, node in page.ids.items():
            labels[name, id] = f"{name}--{node['ids'][0]}"
        first = next(node for node in page.findall(nodes.Element) if node["ids"])
        labels[name, ""] = f"{name}--{first['ids'][0]}"
    printed, in_reviews = [], False
    for position, (name, page) in enumerate(pages.items()):
        # The appendices that follow the reviews run on.
        starts_a_sheet = is_appendix(name) or (position > 0 and not in_reviews)
        printed.append(parts.Page(_Page(name, labels).blocks(page), starts_a_sheet))
        in_reviews = in_reviews or is_appendix(name)
    return printed


def formula_of(node: nodes.Node) -> parts.Formula:
    return parts.Formula(node.astext(), isinstance(node, nodes.math_block))


class _Page:
    def __init__(self, name: str, labels: Mapping[tuple[str, str], str]) -> None:
        self.name = name
        self.labels = labels

    def _label(self, node: nodes.Element) -> str:
        return self.labels[self.name, node["ids"][0]] if node["ids"] else ""

    def _unsupported(self, node: nodes.Node) -> BuildError:
        return BuildError(f"page {self.name} has a {type(node).__name__}, which cannot be printed")

    def blocks(self, parent: Iterable[nodes.Node], level: int = 0) -> list[parts.Block]:
        return [block for node in parent for block in self._block(node, level)]

    def _block(self, node: nodes.Node, level: int) -> Iterator[parts.Block]:
        if not isinstance(node, nodes.Element):
            raise self._unsupported(node)
        classes = node["classes"]
        if _SCREEN_ONLY & set(classes) or isinstance(node, nodes.target | nodes.comment):
            return
        match node:
            case nodes.section():
                yield parts.Heading(self._label(node), level + 1, self._words(node[0].children))
                yield from self.blocks(node[1:], level + 1)
            case nodes.paragraph():
                yield parts.Paragraph(self._words(node))
            case nodes.bullet_list():
                yield parts.Items(self._items(node))
            case nodes.enumerated_list():
                yield parts.Items(self._items(node), node.get("start", 1))
            case nodes.block_quote():
                yield parts.Quotation(self.blocks(node))
            case nodes.math_block():
                number = str(node.get("number") or "")
                yield parts.Equation(self._label(node), number, formula_of(node))
            case nodes.admonition():
                title = self._words(node[0].children)
                yield parts.Notice(title, self.blocks(node[1:]), "warning" in classes)
            case nodes.container() if classes and classes[0] in parts.GROUP_KINDS:
                yield parts.Group(classes[0], self.blocks(node))
            case nodes.figure(children=[nodes.image() as image, caption]):
                label = self._label(node)
                yield parts.Figure(label, self._caption(caption), image["uri"], image["alt"])
            case nodes.table():
                yield self._table(node)
            case _:
                raise self._unsupported(node)

    def _items(self, items: nodes.Element) -> list[list[parts.Block]]:
        return [self.blocks(item.children) for item in items.children]

    def _caption(self, caption: nodes.Node) -> parts.Caption:
        name, *rest = caption.children
        return parts.Caption(name.astext(), self._words(rest))

    def _table(self, table: nodes.table) -> parts.Table:
        rows = [row for part in table[-1].children for row in part.children]
        grid = [[self._cell(cell) for cell in row.children] for row in rows]
        columns = [
            parts.Column(width, "right" if "text-right" in cell["classes"] else "left")
            for cell, width in zip(rows[0].findall(nodes.entry), column_widths(grid), strict=True)
        ]
        caption = self._caption(table[0]) if isinstance(table[0], nodes.title) else None
        head, *body = grid
        return parts.Table(self._label(table), caption, columns, head, body, kept_with_next(body))

    def _cell(self, cell: nodes.Node) -> parts.Words:
        return self._words(each for paragraph in cell.children for each in paragraph.children)

    def _words(self, parent: Iterable[nodes.Node]) -> parts.Words:
        return [inline for node in parent for inline in self._inline(node)]

    def _inline(self, node: nodes.Node) -> Iterator[parts.Inline]:
        match node:
            case nodes.Text():
                if text := node.astext():
                    yield _SPACES.sub(" ", text)
            case nodes.math():
                yield formula_of(node)
            case nodes.literal():
                yield parts.Code(node.astext())
            case nodes.reference():
                yield parts.Link(self._target(node), self._words(node))
            case nodes.inline():
                yield from self._words(node)
            case nodes.Element() if type(node) in _STYLES:
                yield parts.Styled(_STYLES[type(node)], self._words(node))
            case _:
                raise self._unsupported(node)

    def _target(self, reference: nodes.reference) -> str:
        address: str = reference.get("refuri") or f"#{reference.get('refid', '')}"
        if "://" in address:
            return address
        if "file" in reference["classes"]:
            return f"html/{address}"
        page, _, id = address.partition("#")
        return "#" + self.labels[page.removesuffix(".html") or self.name, id]
