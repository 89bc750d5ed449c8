"""Citations by author and year. This is loaded only for a report that has a bibliography."""

from dataclasses import dataclass, field
from typing import Any

from docutils import nodes
from pybtex import plugin
from sphinx.application import Sphinx
from sphinxcontrib.bibtex.plugin import register_plugin
from sphinxcontrib.bibtex.style.referencing import BracketStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle

from tacbook.publish.extension.works import AuthorYearList


def _round() -> BracketStyle:
    return BracketStyle(left="(", right=")", sep="; ")


@dataclass
class _AuthorYear(AuthorYearReferenceStyle):
    bracket_parenthetical: BracketStyle = field(default_factory=_round)
    bracket_textual: BracketStyle = field(default_factory=_round)
    bracket_author: BracketStyle = field(default_factory=_round)
    bracket_label: BracketStyle = field(default_factory=_round)
    bracket_year: BracketStyle = field(default_factory=_round)


def _list_the_works(app: Sphinx, page: nodes.document, name: str) -> None:
    """As bullets, like the report's other references, since no citation uses a label."""
    for works in dict.fromkeys(each.parent for each in page.findall(nodes.citation)):
        items = [
            nodes.list_item("", *each.children[1:], ids=each["ids"])
            for each in works.children
            if isinstance(each, nodes.citation)
        ]
        others = [each for each in works.children if not isinstance(each, nodes.citation)]
        works[:] = [*others, nodes.bullet_list("", *items, bullet="-")]


def setup(app: Sphinx) -> dict[str, Any]:
    register_plugin("sphinxcontrib.bibtex.style.referencing", "round_author_year", _AuthorYear)
    plugin.register_plugin("pybtex.style.formatting", "author_year_list", AuthorYearList, True)
    app.setup_extension("sphinxcontrib.bibtex")
    app.connect("doctree-resolved", _list_the_works)
    return {"parallel_read_safe": False}
