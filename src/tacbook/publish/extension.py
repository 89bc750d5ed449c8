"""tacbook's Sphinx extension: numbering, MathML in place of MathJax, and the pages joined."""

import html
from collections.abc import Callable
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.writers.html5 import HTML5Translator

from tacbook.publish import directives, sphinx_speed
from tacbook.publish.formulas import Translated, Translator, as_mathml
from tacbook.publish.job import is_appendix
from tacbook.publish.pandoc import Formula
from tacbook.publish.printed.from_sphinx import formula_of, printed_pages
from tacbook.publish.printed.parts import Page

# Called with the whole report as soon as it is read, so that the printed forms need not wait for
# the HTML. Jupyter Book gives no other way to reach the application that it makes.
listeners: list[Callable[[list[Page]], None]] = []
# Pages that may not be written yet, in the order to read them, each with a call that waits for it.
awaited: dict[str, Callable[[], None]] = {}

_to_mathml = Translator(as_mathml)
# Each is given a chapter's formulas as soon as the chapter is read.
translators = [_to_mathml]

_caption_numbers: dict[str, str] = {}
_untranslated: set[Formula] = set()
_mathml: Translated = {}


def _page_order(app: Sphinx) -> list[str]:
    site = app.config.external_site_map
    return [site.root.docname, *site.root.child_files()]


def _read_awaited_last(app: Sphinx, env: BuildEnvironment, names: list[str]) -> None:
    names[:] = [*(name for name in names if name not in awaited), *awaited]


def _wait_for_page(app: Sphinx, name: str, source: list[str]) -> None:
    if name == next(iter(awaited), None):
        sphinx_speed.prepare_to_write(app)
    if name in awaited:
        awaited[name]()
        source[0] = Path(app.env.doc2path(name)).read_text("utf-8")


def _number_page(app: Sphinx, page: nodes.document) -> None:
    section = _page_order(app).index(app.env.docname) + 1
    heading = next(page.findall(nodes.section))[0]
    assert isinstance(heading, nodes.title)
    heading.insert(0, nodes.Text(f"{section}\u2002"))
    _caption_numbers.update(directives.number_captions(page, section))


def _name_references(app: Sphinx, page: nodes.document, docname: str) -> None:
    for reference in page.findall(nodes.reference):
        label = reference.get("refid") or reference.get("refuri", "").partition("#")[2]
        if label in _caption_numbers:
            reference[:] = [nodes.Text(_caption_numbers[label])]
            reference["classes"].append("numbered")


def _pages_read(app: Sphinx, env: BuildEnvironment) -> None:
    _start_translating()
    pages = {name: env.get_and_resolve_doctree(name, app.builder) for name in _page_order(app)}
    for listener in listeners:
        listener(printed_pages(pages))
    _mathml.update(_to_mathml.result())
    # The builder would resolve each page again.
    env.get_and_resolve_doctree = lambda name, *_: pages[name]  # type: ignore[method-assign]


def _translate_formulas(app: Sphinx, page: nodes.document) -> None:
    found = page.findall(lambda each: isinstance(each, nodes.math | nodes.math_block))
    _untranslated.update(map(formula_of, found))
    if is_appendix(app.env.docname):  # which has most of its chapter's formulas
        _start_translating()


def _start_translating() -> None:
    if _untranslated:
        for translator in translators:
            translator.start(sorted(_untranslated))
        _untranslated.clear()


def _write_inline_math(writer: HTML5Translator, node: nodes.math) -> None:
    writer.body.append(_mathml[formula_of(node)])
    raise nodes.SkipNode


def _write_equation(writer: HTML5Translator, node: nodes.math_block) -> None:
    writer.body.append(writer.starttag(node, "div", CLASS="equation"))
    writer.body.append(f'<div class="formula">{_mathml[formula_of(node)]}</div>')
    if node.get("number"):
        writer.body.append(f'<span class="number">({html.escape(str(node["number"]))})</span>')
    writer.body.append("</div>\n")
    raise nodes.SkipNode


def setup(app: Sphinx) -> dict[str, Any]:
    sphinx_speed.skip_idle_work(app)
    app.add_directive("report-table", directives.ReportTable)
    app.add_directive("report-figure", directives.ReportFigure)
    app.add_directive("report-file", directives.ReportFile)
    app.add_directive("report-equation", directives.ReportEquation)
    renderers: Any = (_write_inline_math, None), (_write_equation, None)
    app.add_html_math_renderer("mathml", *renderers)
    app.connect("env-before-read-docs", _read_awaited_last)
    app.connect("source-read", _wait_for_page, priority=100)
    app.connect("doctree-read", _number_page, priority=100)  # before the titles are collected
    app.connect("doctree-read", _translate_formulas)
    app.connect("doctree-resolved", _name_references)
    app.connect("env-check-consistency", _pages_read)
    return {"parallel_read_safe": False}
