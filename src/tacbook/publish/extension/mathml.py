"""MathML in place of MathJax, which would need the network."""

import html
import re

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

from tacbook.publish.extension.context import context, place_of
from tacbook.publish.extension.typed_maths import AS_TYPED
from tacbook.publish.maths import Source
from tacbook.publish.pandoc import Formula
from tacbook.publish.printed.from_sphinx import formula_of

# Chromium does not stretch this bar, so the style sheet draws it.
_OVERLINE = re.compile(r'<mo accent="true">[¯‾\u0304\u0305]</mo></mover>')


def note_formulas(app: Sphinx, page: nodes.document) -> None:
    note_formulas_on(app.env.docname, page)


def note_formulas_on(name: str, page: nodes.document) -> None:
    places: dict[Formula, Source] = {}
    for node in page.findall(nodes.Element):
        if isinstance(node, nodes.math | nodes.math_block):
            source = Source(place_of(name, node), node.get(AS_TYPED, node.astext()))
            places.setdefault(formula_of(node), source)
    for translator in (context.to_mathml, *context.translators):
        translator.add(places)


def _mathml(node: nodes.Element) -> str:
    return _OVERLINE.sub(
        '<mo class="bar">¯</mo></mover>', context.to_mathml.result()[formula_of(node)]
    )


def write_inline(writer: HTML5Translator, node: nodes.math) -> None:
    writer.body.append(_mathml(node))
    raise nodes.SkipNode


def write_equation(writer: HTML5Translator, node: nodes.math_block) -> None:
    writer.body.append(writer.starttag(node, "div", CLASS="equation"))
    writer.body.append(f'<div class="formula">{_mathml(node)}</div>')
    if node.get("number"):
        writer.body.append(f'<span class="number">({html.escape(str(node["number"]))})</span>')
    writer.body.append("</div>\n")
    raise nodes.SkipNode
