"""tacbook's Sphinx extension: its directives, numbering, links, MathML, search and styles."""

import html
import shutil
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from tacbook.base import resources
from tacbook.publish.extension import (
    citations,
    directives,
    italics,
    mathml,
    numbering,
    pictures,
    search,
    structure,
    trees,
    typed_maths,
    wrapping,
)
from tacbook.publish.extension.paper import PaperBuilder
from tacbook.publish.extension.report import Report, report_of

_STATIC = "book/static/"


def _copy_static_files(app: Sphinx) -> None:
    """In a checkout, the folder may hold other files too."""
    if app.builder.format != "html":
        return
    names = [name for name in resources.bundled_names() if name.startswith(_STATIC)]
    files = {name.removeprefix(_STATIC): resources.ROOT / name for name in names}
    files["NOTICE.txt"] = resources.ROOT / "NOTICE"
    files[f"fonts/{resources.maths_font().name}"] = resources.maths_font()
    for name, original in files.items():
        copy = Path(app.outdir, "_static", name)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(original, copy)
    app.add_css_file("report.css", priority=900)
    app.add_js_file("search.js")


def _every_page(app: Sphinx, env: BuildEnvironment, *_: set[str]) -> list[str]:
    """Numbers and links join the pages, and a notebook's inputs are not among Sphinx's sources."""
    return sorted(env.found_docs)


def _read_in_page_order(app: Sphinx, env: BuildEnvironment, names: list[str]) -> None:
    names.sort(key=report_of(env).page_order().index)


def _escape_the_title(app: Sphinx, page: str, template: str, context: Any, *_: Any) -> None:
    """The theme prints a page's title as it stands, and that of a Word file is only text."""
    if "pagetitle" in context:
        context["pagetitle"] = html.escape(context["pagetitle"], quote=False)


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_builder(PaperBuilder)
    app.add_domain(Report)
    app.add_directive("report-table", directives.ReportTable)
    app.add_directive("report-figure", directives.ReportFigure)
    app.add_directive("report-file", directives.ReportFile)
    app.add_directive("report-equation", directives.ReportEquation)
    app.add_directive("report-output", directives.ReportOutput)
    app.add_directive("report-captioned", directives.ReportCaptioned)
    app.add_directive("report-tree", trees.ReportTree)
    app.add_role("report-anchor", directives.ReportAnchor())
    for domain in (citations.Cite, citations.Footcite):
        app.add_domain(domain)
        app.add_role(domain.name, citations.CiteRole())
    for name in ("bibliography", "footbibliography"):
        app.add_directive(name, citations.Bibliography)
    for transform in (
        trees.NoteReferences,
        typed_maths.TypedMaths,
        structure.OneShape,
        pictures.OwnPictures,
        italics.Italics,
        numbering.Numbers,
        search.SearchEntries,
    ):
        app.add_transform(transform)
    app.add_post_transform(citations.Citations)
    app.add_post_transform(numbering.Links)
    app.add_post_transform(wrapping.WholeRanges)
    inline_renderers: Any = (mathml.write_inline, None)
    block_renderers: Any = (mathml.write_equation, None)
    app.add_html_math_renderer("mathml", inline_renderers, block_renderers)
    app.connect("builder-inited", _copy_static_files)
    app.connect("env-get-outdated", _every_page)
    app.connect("env-before-read-docs", _read_in_page_order)
    app.connect("doctree-read", mathml.note_formulas)
    app.connect("env-check-consistency", citations.format_citations)
    app.connect("env-check-consistency", structure.refuse_unlisted_files)
    app.connect("env-check-consistency", mathml.translate_formulas)
    app.connect("missing-reference", trees.explain_missing_label)
    app.connect("html-page-context", _escape_the_title, priority=900)
    app.connect("build-finished", search.escape_headings)
    return {"parallel_read_safe": False}
