"""Giving an analyst's page the shape that the report's own have."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms import SphinxTransform
from sphinx.util import logging

from tacbook.publish.extension.report import report_of
from tacbook.report.elements.blocks import WHEN_ALONE

_logger = logging.getLogger(__name__)
NOT_LISTED = "is not among the report's files; list it under files:"


class OneShape(SphinxTransform):
    default_priority = 200  # before a label moves to what follows it

    def apply(self, **_: Any) -> None:
        report, page = report_of(self.env), self.env.docname
        if page != report.page_order()[0]:
            self._gather_under_the_title()
        for figure in list(self.document.findall(nodes.figure)):
            _caption_a_table(figure, self.document)
        for part in list(self.document.findall(nodes.container)):
            if page in report.entries and WHEN_ALONE in part["classes"]:
                part.parent.remove(part)
            elif "headed" in part["classes"] and not any(part.findall(nodes.rubric)):
                part.insert(0, nodes.rubric("", "Summary"))  # to set it apart from the limits
        if report.header:
            header = nodes.paragraph("", report.header, classes=["screen-only", "running-header"])
            self.document.insert(0, header)

    def _gather_under_the_title(self) -> None:
        """Move all into the first section, so that a later top heading becomes a subheading."""
        sections = [node for node in self.document if isinstance(node, nodes.section)]
        if not sections:
            return
        first = sections[0]
        position = self.document.index(first)
        before, after = self.document[:position], self.document[position + 1 :]
        labels = [node for node in before if isinstance(node, nodes.target)]
        self.document[:] = [*labels, first]
        first[1:1] = [node for node in before if node not in labels]  # just after the title
        first.extend(after)


def _caption_a_table(figure: nodes.figure, document: nodes.document) -> None:
    """Jupyter Book captions a glued table as a figure."""
    tables = list(figure.findall(nodes.table))
    if len(tables) != 1 or any(figure.findall(nodes.image)):
        return
    (table,) = tables
    legend: list[nodes.Node] = []
    for child in figure.children:
        if isinstance(child, nodes.caption):
            table[:] = [nodes.title("", "", *child.children), table[-1]]
        elif isinstance(child, nodes.legend):
            legend += child.children
    table.parent.remove(table)
    figure["classes"] = []
    figure.replace_self([table, *legend])
    document.ids.update(dict.fromkeys(table["ids"], table))


def refuse_unlisted_files(app: Sphinx, env: BuildEnvironment) -> None:
    """Complain of a file outside the book that a page includes, since a record would lack it."""
    if not report_of(env).entries:  # the book of a clone, which is not archived
        return
    shelf = Path(app.srcdir).resolve().parents[3]
    for page, files in env.dependencies.items():
        for file in files:
            path = Path(app.srcdir, file).resolve()
            if path.is_file() and not path.is_relative_to(shelf):
                _logger.warning(f"{path.name} {NOT_LISTED}", location=page)
