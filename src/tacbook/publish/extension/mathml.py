"""MathML in place of MathJax, which would need the network."""

import html
import re

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.writers.html5 import HTML5Translator

from tacbook.publish.extension.report import report_of
from tacbook.publish.extension.typed_maths import AS_TYPED
from tacbook.publish.maths import TypedAt, as_mathml
from tacbook.publish.printed.from_sphinx import formula_of

# Chromium does not stretch this bar, so the style sheet draws it.
_OVERLINE = re.compile(r'<mo accent="true">[¯‾\u0304\u0305]</mo></mover>')


def note_formulas(app: Sphinx, page: nodes.document) -> None:
    """Note each formula of a page, so that pandoc can translate all of the book's at once."""
    report = report_of(app.env)
    for node in page.findall(nodes.Element):
        if isinstance(node, nodes.math | nodes.math_block):
            place = report.place_of(app.env.docname, node)
            as_typed = node.get(AS_TYPED, node.astext())
            report.formulas.setdefault(formula_of(node), TypedAt(place, as_typed))


def translate_formulas(app: Sphinx, env: BuildEnvironment) -> None:
    report = report_of(env)
    report.mathml = as_mathml(report.formulas, report.formulas)


def _mathml(writer: HTML5Translator, node: nodes.Element) -> str:
    mathml = report_of(writer.builder.env).mathml[formula_of(node)]
    return _OVERLINE.sub('<mo class="bar">¯</mo></mover>', mathml)


def write_inline(writer: HTML5Translator, node: nodes.math) -> None:
    writer.body.append(_mathml(writer, node))
    raise nodes.SkipNode


def write_equation(writer: HTML5Translator, node: nodes.math_block) -> None:
    writer.body.append(writer.starttag(node, "div", CLASS="equation"))
    writer.body.append(f'<div class="formula">{_mathml(writer, node)}</div>')
    if node.get("number"):
        writer.body.append(f'<span class="number">({html.escape(str(node["number"]))})</span>')
    writer.body.append("</div>\n")
    raise nodes.SkipNode
