"""An institute's Word template, with the styles and the marks that a report needs added to it."""

import io
import re
import zipfile
from collections.abc import Mapping
from copy import deepcopy
from pathlib import Path
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from tacbook.base.progress import Progress
from tacbook.errors import BuildError

PAPER_MM = {"a4": (210, 297), "letter": (215.9, 279.4)}
_SMALLEST_POINTS = 7
_NARROWEST_TEXT = Mm(90)
_PAGE = ("page_width", "page_height", "left_margin", "right_margin", "top_margin", "bottom_margin")
_SIZED_BY_VALUE = ("w:sz", "w:szCs", "w:spacing", "w:position", "w:kern", "w:trHeight")
_ALARM = RGBColor(0xA3, 0x3C, 0x00)


def merged(template: Path, usual: bytes, details: Mapping[str, str], warn: Progress) -> bytes:
    """``usual`` is tacbook's own reference document. ``warn`` is told what is not honoured."""
    try:
        return _merged(
            docx.Document(str(template)), docx.Document(io.BytesIO(usual)), details, warn
        )
    except Exception as error:  # python-docx, lxml and zipfile each have their own
        raise BuildError(
            f"{template.name}: cannot be read as a Word document; save it from Word as .docx"
        ) from error


def _merged(document: Any, ours: Any, details: Mapping[str, str], warn: Progress) -> bytes:
    _round_lengths(document)
    section = _one_layout(document, ours.sections[0], warn)
    if paper := details.get("paper"):
        sides = sorted(map(Mm, PAPER_MM[paper]), reverse=_is_landscape(section))
        section.page_width, section.page_height = sides
    if _text_width(section) < _NARROWEST_TEXT:
        warn("its margins leave too little room for the text, so tacbook's own are used")
        _copy_page(ours.sections[0], section)
    _unnumber_headings(document, warn)
    _fit_tables(ours, _text_width(section) / _text_width(ours.sections[0]))
    _add_missing_styles(document, ours)
    _drop_links_to_absent_styles(document)
    _add_headers_and_footers(document, section, details)
    _keep_inherited_parts(document)
    buffer = io.BytesIO()
    document.save(buffer)
    return _undated(buffer)


def _add_headers_and_footers(document: Any, section: Any, details: Mapping[str, str]) -> None:
    """Add the report's number, status and edition to every header and footer that is in use."""
    headers, footers = [section.header], [section.footer]
    if section.different_first_page_header_footer:
        headers.append(section.first_page_header)
        footers.append(section.first_page_footer)
    if document.settings.odd_and_even_pages_header_footer:
        headers.append(section.even_page_header)
        footers.append(section.even_page_footer)
    above = " · ".join(words for words in (details.get("header"), details["number"]) if words)
    for header in headers:
        _add_line(header, above, details["mark"])
    for footer in footers:
        _add_line(footer, details["edition"], "")


def _round_lengths(document: Any) -> None:
    """Google Docs saves lengths with decimals, which the format does not allow."""
    for part in document.part.package.iter_parts():
        if hasattr(part, "element"):  # it is XML, and not such as a picture
            for element in part.element.iter(qn("w:*")):
                _round_attributes(element)


def _round_attributes(element: Any) -> None:
    for name, value in element.attrib.items():
        is_length = name != qn("w:val") or element.tag in map(qn, _SIZED_BY_VALUE)
        if is_length and re.fullmatch(r"-?\d+\.\d+", value):
            element.set(name, str(round(float(value))))


def _one_layout(document: Any, usual: Any, warn: Progress) -> Any:
    """The last section, which is the one that pandoc reads, with a page that suits a report."""
    for section in document.sections:
        for size in _PAGE:
            length = getattr(section, size)  # which may have been stated in other units
            setattr(section, size, getattr(usual, size) if length is None else length)
    *earlier, last = document.sections
    upright = [each for each in earlier if not _is_landscape(each)]
    if _is_landscape(last) and upright:
        warn("its last section is landscape; the report takes the page of its portrait section")
        _copy_page(upright[-1], last)
    elif _is_landscape(last):
        warn("its pages are landscape, so the Word file's are too, but the PDF's are not")
    elif any(_page_of(each) != _page_of(last) for each in earlier):
        warn("its sections differ in their page or margins; the report takes those of the last")
    for columns in document.element.body.xpath("w:sectPr/w:cols[@w:num > 1]"):
        warn("it has several columns, but the report's tables and equations need one")
        columns.getparent().remove(columns)
    return last


def _page_of(section: Any) -> list[int]:
    return [getattr(section, size) for size in _PAGE]


def _copy_page(source: Any, target: Any) -> None:
    for size in (*_PAGE, "orientation"):
        setattr(target, size, getattr(source, size))


def _is_landscape(section: Any) -> bool:
    return bool(section.page_width > section.page_height)


def _unnumber_headings(document: Any, warn: Progress) -> None:
    """A chapter has tacbook's number, by which its tables and figures go."""
    styles = [each for each in document.styles if each.type == WD_STYLE_TYPE.PARAGRAPH]
    numbered = [
        style
        for style in styles
        if re.fullmatch(r"heading \d|(image |table )?caption", style.name or "", re.IGNORECASE)
        and _is_numbered(style)
    ]
    for style in numbered:
        numbering = style.element.get_or_add_pPr().get_or_add_numPr()
        numbering.get_or_add_numId().val = 0
    if numbered:
        warn("its automatic numbers for headings are left out, since the report has its own")


def _is_numbered(style: Any) -> bool:
    """Whether a style has automatic numbers, of its own or from a style that it is based on."""
    seen = []
    while style is not None and style.style_id not in seen:
        if stated := style.element.xpath("w:pPr/w:numPr/w:numId/@w:val"):
            return bool(stated != ["0"])
        seen.append(style.style_id)
        style = style.base_style
    return False


def _undated(saved: io.BytesIO) -> bytes:
    """pandoc keeps the time at which each part was saved, and two builds would then differ."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(saved) as dated, zipfile.ZipFile(buffer, "w") as copy:
        for name in dated.namelist():
            copy.writestr(zipfile.ZipInfo(name), dated.read(name))
    return buffer.getvalue()


def _text_width(section: Any) -> int:
    return int(section.page_width - section.left_margin - section.right_margin)


def _fit_tables(ours: Any, share: float) -> None:
    """Shrink the tables' type with the text's width, so that as many characters fit across it."""
    font = ours.styles["Compact"].font
    font.size = Pt(max(int(2 * font.size.pt * min(share, 1)) / 2, _SMALLEST_POINTS))


def _add_missing_styles(document: Any, ours: Any) -> None:
    """Copy into the template those of tacbook's styles that it lacks.

    Word in another language has other ids for its built-in styles, but the same names.
    """
    their_ids = {_name_of(style): style.style_id for style in document.styles}
    taken = set(their_ids.values())
    new_ids = {}
    for style in ours.styles:
        new_ids[style.style_id] = their_ids.get(_name_of(style), style.style_id)
    for style in ours.styles:
        if _name_of(style) in their_ids or style.style_id in taken:
            continue
        copy = deepcopy(style.element)
        copy.attrib.pop(qn("w:default"), None)
        for link in copy.xpath("w:basedOn | w:next | w:link"):
            linked_id = link.get(qn("w:val"))
            link.set(qn("w:val"), new_ids.get(linked_id, linked_id))
        document.styles.element.append(copy)


def _name_of(style: Any) -> str:
    return str(style.name or style.style_id).lower()


def _drop_links_to_absent_styles(document: Any) -> None:
    present = {style.style_id for style in document.styles}
    links = document.styles.element.xpath("w:style/w:basedOn | w:style/w:next | w:style/w:link")
    for link in links:
        if link.get(qn("w:val")) not in present:
            link.getparent().remove(link)


def _add_line(part: Any, words: str, mark: str) -> None:
    """Add a line to a header or a footer, with the status ``mark`` in the colour of alarm."""
    if not (words or mark):
        return
    is_new = part.is_linked_to_previous and len(part.paragraphs) == 1
    if is_new and not part.paragraphs[0].runs:
        paragraph = part.paragraphs[0]
    else:
        paragraph = part.add_paragraph()
    paragraph.add_run(f"{words}  " if words else "").font.size = Pt(8)
    font = paragraph.add_run(mark.upper()).font
    font.size = Pt(9)
    font.bold = True
    font.color.rgb = _ALARM


def _keep_inherited_parts(document: Any) -> None:
    """pandoc reads one section, which must then name every header and footer that it inherits."""
    *earlier, last = document.element.body.xpath(".//w:sectPr")
    for section in reversed(earlier):
        named = {(each.tag, each.get(qn("w:type"))) for each in last}
        for reference in section.xpath("w:headerReference | w:footerReference"):
            if (reference.tag, reference.get(qn("w:type"))) not in named:
                last.insert(0, deepcopy(reference))
        section.getparent().remove(section)
