"""The directives that tacbook's own MyST uses.

A label is not one of Sphinx's, since a notebook may show the same item twice. Several
specifications have an equation 1, which Sphinx's numbering cannot express.
"""

import json
from collections.abc import Sequence
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from docutils.parsers.rst.directives.tables import RSTTable
from sphinx.util.docutils import SphinxDirective, SphinxRole
from sphinx.util.typing import OptionSpec

from tacbook.publish.extension.typed_maths import IS_OURS
from tacbook.publish.pages.grids import PlainTable

LABEL = "report_label"
_NAMED: OptionSpec = {"name": directives.unchanged}


def _labelled(node: nodes.Element, label: str, document: nodes.document) -> nodes.Element:
    if label:
        node[LABEL] = label
        node["ids"] = [] if label in document.ids else [label]
        document.set_id(node)
    return node


class ReportAnchor(SphinxRole):
    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        document = self.inliner.document
        return [_labelled(nodes.inline(), each, document) for each in self.text.split()], []


class ReportTable(RSTTable):
    option_spec = _NAMED

    def run(self) -> Any:
        label = self.options.pop("name", "")
        table, *messages = super().run()
        return [_labelled(table, label, self.state.document), *messages]


class ReportFile(SphinxDirective):
    """A sentence that starts with a link to a file beside the pages."""

    required_arguments = 1
    has_content = True

    def run(self) -> list[nodes.Node]:
        words, _, rest = " ".join(self.content).partition("|")
        link = nodes.reference("", words, refuri=self.arguments[0], classes=["file"])
        return [nodes.paragraph("", "", link, nodes.Text(rest))]


class ReportFigure(SphinxDirective):
    required_arguments = 1
    has_content = True
    option_spec: ClassVar[OptionSpec] = {**_NAMED, "alt": directives.unchanged}

    def run(self) -> list[nodes.Node]:
        caption, messages = self.parse_inline(" ".join(self.content))
        image = nodes.image(uri=self.arguments[0], alt=self.options["alt"], classes=["full-width"])
        figure = nodes.figure("", image, nodes.caption("", "", *caption))
        return [_labelled(figure, self.options["name"], self.state.document), *messages]


class ReportCaptioned(SphinxDirective):
    """A cell's pictures or table, and then a paragraph that is their caption."""

    has_content = True
    option_spec: ClassVar[OptionSpec] = _NAMED

    def run(self) -> list[nodes.Node]:
        figure = nodes.figure("", *self.parse_content_to_nodes())
        last = figure[-1]
        if isinstance(last, nodes.paragraph):
            last.replace_self(nodes.caption("", "", *last.children))
        self.set_source_info(figure)
        self.add_name(figure)
        return [figure]


class ReportEquation(SphinxDirective):
    has_content = True
    option_spec: ClassVar[OptionSpec] = {**_NAMED, "number": directives.unchanged}

    def run(self) -> list[nodes.Node]:
        equation = _formula("\n".join(self.content).strip(), self.options.get("number"))
        equation[IS_OURS] = True
        return [_labelled(equation, self.options.get("name", ""), self.state.document)]


def _formula(tex: str, number: str | None = None) -> nodes.math_block:
    return nodes.math_block(tex, tex, nowrap=False, number=number)


class ReportOutput(SphinxDirective):
    """What a cell displayed, as JSON."""

    has_content = True

    def run(self) -> list[nodes.Node]:
        node: nodes.Element
        match json.loads("".join(self.content)):
            case {"kind": "printed", "text": text}:
                node = nodes.literal_block(text, text, language="none", classes=["printed"])
            case {"kind": "words", "text": text}:
                node = nodes.paragraph(text, text)
            case {"kind": "formula", "text": tex}:
                node = _formula(tex)
            case {"kind": "html", "html": html}:
                node = nodes.raw(html, html, format="html")
            case {"kind": "missing", "what": what}:
                words = nodes.paragraph("", f"{what} stands here in the notebook.")
                node = nodes.admonition(
                    "", nodes.title("", "Not shown"), words, classes=["warning"]
                )
            case table:
                node = _table(PlainTable(*(table[field] for field in PlainTable._fields)))
        self.set_source_info(node)
        return [node]


def _table(table: PlainTable) -> nodes.table:
    group = nodes.tgroup(cols=len(table.align))
    for _ in table.align:
        group += nodes.colspec(colwidth=1)
    if table.headers:
        group += nodes.thead("", _row(table.headers, table.align))
    group += nodes.tbody("", *(_row(cells, table.align) for cells in table.rows))
    node = nodes.table(classes=["colwidths-auto"], label_columns=table.labels)
    if table.caption:
        node += nodes.title("", table.caption)
    node += group
    return node


def _row(cells: Sequence[str], align: str) -> nodes.row:
    row = nodes.row()
    for words, side in zip(cells, align, strict=True):
        classes = ["text-right" if side == "r" else "text-left"]
        row += nodes.entry("", nodes.Text(words), classes=classes)
    return row
