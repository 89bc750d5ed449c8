"""Tables and figures, numbered within their section, and equations under published numbers.

Several specifications have an equation 1, which Sphinx's numbering cannot express.
"""

from collections import Counter
from collections.abc import Iterator
from typing import ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from docutils.parsers.rst.directives.tables import RSTTable
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import OptionSpec

_NAMED: OptionSpec = {"name": directives.unchanged}


class ReportTable(RSTTable):
    option_spec = _NAMED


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
        figure = nodes.figure(
            "",
            nodes.image(uri=self.arguments[0], alt=self.options["alt"]),
            nodes.caption("", "", *caption),
        )
        self.add_name(figure)
        return [figure, *messages]


class ReportEquation(SphinxDirective):
    has_content = True
    option_spec: ClassVar[OptionSpec] = {**_NAMED, "number": directives.unchanged}

    def run(self) -> list[nodes.Node]:
        tex = "\n".join(self.content).strip()
        equation = nodes.math_block(tex, tex, nowrap=False, number=self.options.get("number"))
        self.add_name(equation)
        return [equation]


def number_captions(page: nodes.document, section: int) -> Iterator[tuple[str, str]]:
    """Start each caption with its number, and yield each label with that number."""
    counts: Counter[str] = Counter()
    for node in list(page.findall(nodes.Element)):
        if isinstance(node, nodes.table) and isinstance(node[0], nodes.title):
            kind, position = "Table", 0
        elif isinstance(node, nodes.figure):
            kind, position = "Figure", -1
        else:
            continue
        counts[kind] += 1
        name = f"{kind}\u00a0{section}.{counts[kind]}"
        caption = node[position]
        assert isinstance(caption, nodes.Element)
        caption.insert(0, nodes.inline("", name, classes=["caption-label"]))
        caption.insert(1, nodes.Text(" "))
        yield from ((label, name) for label in node["ids"])
