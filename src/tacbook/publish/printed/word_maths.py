"""Equations for a Word file, made so that LibreOffice shows them and the schema allows them."""

import io
import re
import zipfile
from typing import Any

from lxml import etree

from tacbook.publish import pandoc
from tacbook.publish.pandoc import Json, TexFormula

_M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_PARTS = ("word/document.xml", "word/footnotes.xml")
# The schema's order for the children of those elements that pandoc writes in another.
_ORDERS = {
    f"{_M}mcPr": [f"{_M}count", f"{_M}mcJc"],
    f"{_M}rPr": [f"{_M}{child}" for child in ("lit", "nor", "scr", "sty", "brk", "aln")],
}
_STAR_OR_UNDERSCORE = re.compile(
    r"(?P<harmless>\\(?:(?:begin|end) *\{\w+|operatorname|DeclareMathOperator|hspace)\*"
    r"|\\text(?:bf|it|rm|sf|tt)?\{(?:\\.|[^{}\\])*\})|\*|\\_"
)
_ALIGNED = r"\{(?:aligned|split|(?:fl)?align\*?|eqnarray\*?|align(?:ed)?at\*?)\}"
# The longer matches take up the brackets that are sized or are in words, which are left alone.
_PLAIN_BRACKET = re.compile(
    r"\\\\|\\text[a-z]*\{[^{}]*\}|\\(?:left|right|[bB]igg?[lr]?) *(?:[()\[\]]|\\[{}])"
    r"|(?P<opening>[(\[]|\\\{)|(?P<closing>[)\]]|\\\})"
)
_BLANK = "\\text{\u00a0}"


def word_formula(formula: TexFormula) -> Json:
    """LibreOffice takes *, _ and & for operators, and wants something before every sign."""
    tex = _STAR_OR_UNDERSCORE.sub(
        lambda sign: sign["harmless"] or rf"\text{{{sign[0]}}}", formula.tex
    )
    tex = _with_lone_brackets_as_text(tex)
    if tex.startswith(r"\qquad"):
        tex = tex.replace(r"\qquad", rf"\qquad{_BLANK}", 1)
    tex = tex.replace(r"}\quad ", rf"}}\quad{_BLANK}")  # it drops a gap that stands alone
    tex, aligned = re.subn(rf"\\begin{_ALIGNED}(?:\{{\d\}})?", r"\\begin{array}{rllllll}", tex)
    if aligned:
        tex = re.sub(rf"\\end{_ALIGNED}", r"\\end{array}", tex)
        tex = re.sub(r"(?<!\\)&", lambda _: f"{_BLANK}&{_BLANK}", tex)
    return pandoc.math(formula._replace(tex=tex))


def _with_lone_brackets_as_text(tex: str) -> str:
    """A long line is set in rows, and LibreOffice shows an error for a bracket without its pair."""
    opened: list[re.Match[str]] = []
    lone = []
    for bracket in _PLAIN_BRACKET.finditer(tex):
        if bracket["opening"]:
            opened.append(bracket)
        elif bracket["closing"] and opened:  # of any kind, as in the interval (0, 1]
            opened.pop()
        elif bracket["closing"]:
            lone.append(bracket)
    for bracket in sorted([*lone, *opened], key=re.Match.start, reverse=True):
        tex = rf"{tex[: bracket.start()]}\text{{{bracket[0]}}}{tex[bracket.end() :]}"
    return tex


def with_valid_maths(content: bytes) -> bytes:
    """The Word file, with pandoc's equations mended wherever they break the schema."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as original, zipfile.ZipFile(buffer, "w") as copy:
        for entry in original.infolist():
            part = original.read(entry)
            copy.writestr(entry, _mended(part) if entry.filename in _PARTS else part)
    return buffer.getvalue()


def _mended(part: bytes) -> bytes:
    root = etree.fromstring(part)
    for plain in list(root.iter(f"{_M}nor")):
        _style_as_text(plain.getparent())
    for parent in list(root.iter(*_ORDERS)):
        order = _ORDERS[parent.tag]
        parent[:] = sorted(parent, key=lambda child: order.index(child.tag))
    return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8"))


def _style_as_text(properties: Any) -> None:
    """Ordinary text in a formula may have no mathematical style, and takes a paragraph's kind."""
    style = properties.find(f"{_M}sty")
    stated = "" if style is None else style.get(f"{_M}val")
    faces = [face for face in ("b", "i") if face in stated]  # bold and italic
    etree.strip_elements(properties, f"{_M}sty", f"{_M}scr")
    if faces:
        as_text = etree.Element(f"{_W}rPr")
        properties.addnext(as_text)
        as_text.extend(etree.Element(f"{_W}{face}") for face in faces)
