"""What the typesetter tells the extension. Jupyter Book gives no way to reach its application."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from docutils import nodes
from sphinx.application import Sphinx

from tacbook.base.progress import Progress, quietly
from tacbook.publish.citing.citing import Citing
from tacbook.publish.maths import Translator, as_mathml
from tacbook.publish.pages.book import Entry


@dataclass
class Context:
    """Each of the ``translators`` is given a page's formulas as soon as the page is read.

    ``when_read`` is given every page before any is written, so that the printed forms need not
    wait for the HTML.
    """

    entries: Mapping[str, Entry] = field(default_factory=dict)
    header: str = ""
    citing: Citing = field(default_factory=lambda: Citing({}))
    warn: Progress = quietly
    italics: Sequence[str] = ()
    to_mathml: Translator = field(default_factory=lambda: Translator(as_mathml))
    translators: list[Translator] = field(default_factory=list)
    when_read: Callable[[Mapping[str, nodes.document]], None] | None = None


context = Context()


def page_order(app: Sphinx) -> list[str]:
    site = app.config.external_site_map
    files = [site.root.docname, *site.root.child_files()]
    return [each if each in app.env.found_docs else each.rpartition(".")[0] for each in files]


def line_of(node: nodes.Node | None) -> int | None:
    while node is not None and not node.line:
        node = node.parent
    return node.line if node is not None else None


def place_of(page: str, node: nodes.Node) -> str:
    entry = context.entries.get(page)
    return entry.place(line_of(node)) if entry else page
