"""The roles that cite a work, and the directive that lists the works.

They are spelt as in any Jupyter Book. Each leaves a stand-in, which is filled once every page
has been read.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.domains import Domain
from sphinx.environment import BuildEnvironment
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective, SphinxRole
from sphinx.util.nodes import make_refnode
from sphinx.util.typing import OptionSpec

from tacbook.publish.citing.formatting import LINK_TO_WORK, CitedWork, WorkCitation, formatted
from tacbook.publish.citing.library import Work
from tacbook.publish.extension.report import report_of
from tacbook.publish.maths import TypedAt
from tacbook.publish.pandoc import Json, TexFormula, text_of

_logger = logging.getLogger(__name__)
_CITED = re.compile(r"\s*(?:\{(?P<before>[^{}]*)\})?(?P<key>[^{},]+)(?:\{(?P<after>[^{}]*)\})?")
_IN_TEXT = (
    *("t", "ts", "ct", "cts"),
    *("author", "authors", "authorpar", "authorpars", "cauthor", "cauthors"),
)
_LIST_OPTIONS = (
    *("all", "cited", "notcited", "filter", "style"),
    *("list", "enumtype", "start", "labelprefix", "keyprefix"),
)
_YEAR_ALONE = ("year", "yearpar")
_WHOLE = ("p", "ps", "alp", "alps", "label", "labelpar", "empty")
_STYLES: dict[str, Callable[..., nodes.Element]] = {
    "Emph": nodes.emphasis,
    "Strong": nodes.strong,
    "Subscript": nodes.subscript,
    "Superscript": nodes.superscript,
}


class CiteRole(SphinxRole):
    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        form = self.name.partition(":")[2]  # such as the p of cite:p
        works = [
            CitedWork(typed["key"].strip().lower(), typed["before"] or "", typed["after"] or "")
            for typed in _CITED.finditer(self.text)
        ]
        return stand_in(self.env, works, form, self.get_location()), []


def stand_in(
    env: BuildEnvironment, works: list[CitedWork], form: str, location: str
) -> list[nodes.Node]:
    """What stands for a citation until it is worded. It is nothing if a work is not known."""
    citing = report_of(env).citing
    unknown = [work.key for work in works if work.key not in citing.library]
    if unknown:
        hint = "it is in no file" if citing.library else "name a .bib file"
        message = f"the work {unknown[0]} cannot be cited; {hint} under bibliography:"
        _logger.warning(message, location=location)
        return []
    if form in _IN_TEXT:
        citations = [WorkCitation((work,), "AuthorInText") for work in works]
    elif form in _YEAR_ALONE:
        citations = [WorkCitation(tuple(works), "SuppressAuthor")]
    else:
        citations = [WorkCitation(tuple(works), "NormalCitation")]
    citing.by_page.setdefault(env.docname, []).extend(citations)
    return [nodes.inline("", citations=citations, form=form)]


class Cite(Domain):
    """Sphinx takes the word before a role's colon for a domain."""

    name = "cite"
    label = "Citations"
    roles = dict.fromkeys((*_IN_TEXT, *_YEAR_ALONE, *_WHOLE), CiteRole())


class Footcite(Cite):
    """A report has one list of works, so these are ordinary citations."""

    name = "footcite"


class Bibliography(SphinxDirective):
    """There is one style of list, so the options that would choose another have no effect."""

    optional_arguments = 1
    has_content = True
    option_spec: ClassVar[OptionSpec] = dict.fromkeys(_LIST_OPTIONS, directives.unchanged)

    def run(self) -> list[nodes.Node]:
        if self.name == "footbibliography" or "docnames" in self.options.get("filter", ""):
            which = "page"
        elif "all" in self.options:
            which = "all"
        else:
            which = "cited"
        report_of(self.env).citing.lists[self.env.docname] = which
        return [nodes.container("", is_list_of_works=True)]


def format_citations(app: Sphinx, env: BuildEnvironment) -> None:
    """Word every citation and every work, now that it is known which are cited."""
    report = report_of(env)
    citing = report.citing
    keys = citing.keys_on(*citing.by_page)
    if "all" in citing.lists.values():
        keys = set(citing.library)
    works = {key: citing.library[key] for key in sorted(keys)}
    if not works:
        return
    for work in works.values():
        for doubt in dict.fromkeys(work.doubts):
            report.warn(f"in the bibliography, {work.words('id')} {doubt}")
    citing.formatted = formatted(chain.from_iterable(citing.by_page.values()), works)
    worded = [*citing.formatted.works.values(), *citing.formatted.citations.values()]
    for tex in _mathematics_in(worded):
        report.formulas.setdefault(TexFormula(tex, False), TypedAt("the bibliography", tex))


def _mathematics_in(part: object) -> Iterator[str]:
    """The TeX of each formula in pandoc's words, such as one in a work's title."""
    match part:
        case {"t": "Math", "c": [_, tex]}:
            yield tex
        case {"c": inside}:
            yield from _mathematics_in(inside)
        case list():
            for inner in part:
                yield from _mathematics_in(inner)


class Citations(SphinxPostTransform):
    default_priority = 4

    def run(self, **_: Any) -> None:
        self._citing = report_of(self.env).citing
        self._page = self.env.path2doc(self.document["source"]) or ""
        for node in list(self.document.findall(nodes.Element)):
            if "citations" in node:
                node.replace_self(list(self._citation(node["citations"], node["form"])))
            elif "is_list_of_works" in node:
                node.replace_self(self._works())
            elif isinstance(node, nodes.section) and node["ids"] == ["references"]:
                self._leave_out_the_works_cited(node)

    def _citation(self, citations: list[WorkCitation], form: str) -> Iterator[nodes.Node]:
        if form == "empty":
            return
        for position, citation in enumerate(citations):
            words = self._citing.formatted.citations[citation]
            if position > 0:
                yield nodes.Text("; ")
            if "author" in form:
                names = text_of(words).rpartition(" (")[0]
                yield nodes.Text(f"({names})" if "par" in form else names)
            elif form in ("year", "alp", "alps", "label"):
                yield nodes.Text(text_of(words)[1:-1])  # without its brackets
            else:
                yield from self._nodes(words)

    def _works(self) -> list[nodes.Node]:
        citing = self._citing
        items = []
        for key in citing.listed_on(self._page):
            words = nodes.paragraph("", "", *self._nodes(citing.formatted.works[key]))
            items.append(nodes.list_item("", words, ids=[citing.id_of(key)]))
        return [nodes.bullet_list("", *items, bullet="-")] if items else []

    def _leave_out_the_works_cited(self, references: nodes.section) -> None:
        """A procedure's own document is not listed twice if the analyst cites it too."""
        if self._page != "references":
            return
        cited = [self._citing.library[key] for key in self._citing.formatted.works]
        for item in list(references.findall(nodes.list_item)):
            if any(_is_the_same(work, item.astext()) for work in cited):
                item.parent.remove(item)
        if any(references.findall(nodes.list_item)):
            return
        if report_of(self.env).is_paper:
            references.parent.remove(references)
        else:  # the page's own list of headings already leads here
            references[1:] = [nodes.paragraph("", "The specifications are among the works cited.")]

    def _nodes(self, inlines: Iterable[Json]) -> Iterator[nodes.Node]:
        """pandoc's words as Sphinx's nodes."""
        for inline in inlines:
            match inline:
                case {"t": "Math", "c": [_, tex]}:
                    yield nodes.math(tex, tex)
                case {"t": "Quoted", "c": [_, inside]}:
                    yield from (nodes.Text("‘"), *self._nodes(inside), nodes.Text("’"))
                case {"t": "Link", "c": [_, inside, [address, _]]}:
                    yield self._link(address, list(self._nodes(inside)))
                case {"t": "Span" | "Cite", "c": [_, inside]}:
                    yield from self._nodes(inside)
                case {"t": kind, "c": inside} if kind in _STYLES:
                    yield _STYLES[kind]("", "", *self._nodes(inside))
                case _:
                    yield nodes.Text(text_of(inline))

    def _link(self, address: str, words: list[nodes.Node]) -> nodes.Element:
        """A link to the web, or to a work in a list: that of this page if the work is in it."""
        citing, key = self._citing, address.removeprefix(LINK_TO_WORK)
        if address.startswith(("http://", "https://")):
            return nodes.reference("", "", *words, refuri=address)
        pages = [page for page in citing.lists if key in citing.listed_on(page)]
        if not pages:
            return nodes.inline("", "", *words)
        page = self._page if self._page in pages else pages[0]
        return make_refnode(self.app.builder, self._page, page, citing.id_of(key), words)


def _is_the_same(work: Work, reference: str) -> bool:
    """Whether a reference has the work's first author, year and title, whatever the punctuation."""
    marks = (_first_author(work), work.words("issued")[:4], work.words("title"))
    return all(mark and _bare(mark) in _bare(reference) for mark in marks)


def _first_author(work: Work) -> str:
    """A person's family name or an organisation's name, or an empty string."""
    if "author" not in work.fields or not work.fields["author"]["c"]:
        return ""
    names = work.fields["author"]["c"][0]["c"]
    return text_of(names.get("family") or names.get("literal", []))


def _bare(words: str) -> str:
    """The words in lower case, with a space around each and no punctuation."""
    return " " + re.sub(r"[\W_]+", " ", words.casefold()).strip() + " "
