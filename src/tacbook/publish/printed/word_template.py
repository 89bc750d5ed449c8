"""An institute's Word template, with the styles and the marks that a report needs added to it."""

import io
import zipfile
from collections.abc import Mapping
from copy import deepcopy
from pathlib import Path
from typing import Any

import docx
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from tacbook.errors import BuildError

PAPER_MM = {"a4": (210, 297), "letter": (215.9, 279.4)}
_SMALLEST_POINTS = 7
_ALARM = RGBColor(0xA3, 0x3C, 0x00)


def merged(template: Path, usual: bytes, details: Mapping[str, str]) -> bytes:
    """``usual`` is tacbook's own reference document."""
    try:
        document = docx.Document(str(template))
        section = document.sections[-1]
    except Exception as error:  # python-docx, lxml and zipfile each have their own
        raise BuildError(
            f"{template.name}: cannot be read as a Word document; save it as .docx"
        ) from error
    ours = docx.Document(io.BytesIO(usual))
    for size in ("page_width", "page_height", "left_margin", "right_margin"):
        if getattr(section, size) is None:
            setattr(section, size, getattr(ours.sections[0], size))
    if paper := details.get("paper"):
        section.page_width, section.page_height = map(Mm, PAPER_MM[paper])
    _fit_tables(ours, _text_width(section) / _text_width(ours.sections[0]))
    _add_missing_styles(document, ours)
    headers, footers = [section.header], [section.footer]
    if section.different_first_page_header_footer:
        headers.append(section.first_page_header)
        footers.append(section.first_page_footer)
    if document.settings.odd_and_even_pages_header_footer:
        headers.append(section.even_page_header)
        footers.append(section.even_page_footer)
    above = " · ".join(filter(None, [details.get("header"), details["number"]]))
    for header in headers:
        _add_line(header, above, details["mark"])
    for footer in footers:
        _add_line(footer, details["edition"], "")
    _keep_inherited_parts(document)
    document.save(buffer := io.BytesIO())
    return _undated(buffer)


def _undated(saved: io.BytesIO) -> bytes:
    """pandoc keeps the time at which each part was saved, and two builds would then differ."""
    with zipfile.ZipFile(saved) as dated, zipfile.ZipFile(buffer := io.BytesIO(), "w") as copy:
        for name in dated.namelist():
            copy.writestr(zipfile.ZipInfo(name), dated.read(name))
    return buffer.getvalue()


def _text_width(section: Any) -> int:
    return int(section.page_width - section.left_margin - section.right_margin)


def _fit_tables(ours: Any, share: float) -> None:
    """Their type shrinks with the text's width, so that as many characters fit across it."""
    font = ours.styles["Compact"].font
    font.size = Pt(max(int(2 * font.size.pt * min(share, 1)) / 2, _SMALLEST_POINTS))


def _add_missing_styles(document: Any, ours: Any) -> None:
    """Word in another language has other ids for its built-in styles, but the same names."""

    def name(style: Any) -> str:
        return str(style.name_val or style.styleId).lower()

    theirs = {name(each): each.styleId for each in document.styles.element.style_lst}
    taken = set(theirs.values())
    ids = {e.styleId: theirs.get(name(e), e.styleId) for e in ours.styles.element.style_lst}
    for style in map(deepcopy, ours.styles.element.style_lst):
        if name(style) not in theirs and style.styleId not in taken:
            style.attrib.pop(qn("w:default"), None)
            for link in style.xpath("w:basedOn | w:next | w:link"):
                link.set(qn("w:val"), ids.get(link.get(qn("w:val")), link.get(qn("w:val"))))
            document.styles.element.append(style)


def _add_line(part: Any, words: str, mark: str) -> None:
    if words or mark:
        is_empty = part.is_linked_to_previous and len(part.paragraphs) == 1
        paragraph = (
            part.paragraphs[0] if is_empty and not part.paragraphs[0].runs else part.add_paragraph()
        )
        paragraph.add_run(f"{words}  " if words else "").font.size = Pt(8)
        font = paragraph.add_run(mark.upper()).font
        font.size, font.bold, font.color.rgb = Pt(9), True, _ALARM


def _keep_inherited_parts(document: Any) -> None:
    """pandoc reads one section, which must then name every header and footer that it inherits."""
    *earlier, last = document.element.body.xpath(".//w:sectPr")
    for section in reversed(earlier):
        named = {(each.tag, each.get(qn("w:type"))) for each in last}
        for each in section.xpath("w:headerReference | w:footerReference"):
            if (each.tag, each.get(qn("w:type"))) not in named:
                last.insert(0, deepcopy(each))
        section.getparent().remove(section)
