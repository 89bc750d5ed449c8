"""What pandoc cannot say in a Word file: fields, bookmarks and rows that stay whole."""

import re
import string
from collections.abc import Sequence
from xml.sax.saxutils import escape

# A break at the end of a full page would leave the next one blank.
PAGE_BREAK = (
    "<w:p><w:pPr><w:keepNext/><w:pageBreakBefore/>"
    '<w:spacing w:before="0" w:after="0" w:line="20" w:lineRule="exact"/></w:pPr></w:p>'
)
FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
# LibreOffice ignores a style that says that a row cannot split.
ROW_START = "<w:tr><w:trPr><w:cantSplit/></w:trPr>"
HEAD_ROW_START = '<w:tr><w:trPr><w:tblHeader w:val="on"/></w:trPr>'
_NUMBER_WIDTH = 1020  # twentieths of a point
_WHOLE_PAGE = 5000  # fiftieths of a per cent
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def escaped(text: str) -> str:
    return escape(_NOT_IN_XML.sub("", text))


def run(text: str) -> str:
    return f'<w:r><w:t xml:space="preserve">{escaped(text)}</w:t></w:r>'


def paragraph(style: str, text: str) -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style.replace(" ", "")}"/></w:pPr>{run(text)}</w:p>'


def table_start(shares: Sequence[float], width: int, is_fixed: bool) -> str:
    """Unless it is fixed, Word widens any column that is too narrow for a word."""
    return (
        '<w:tbl><w:tblPr><w:tblStyle w:val="Table"/>'
        f'<w:tblW w:w="{round(_WHOLE_PAGE * sum(shares))}" w:type="pct"/>'
        f'<w:tblLayout w:type="{"fixed" if is_fixed else "autofit"}"/>'
        '<w:tblLook w:val="0020" w:firstRow="1"/></w:tblPr>'
        + _grid([round(width * each) for each in shares])
    )


def _grid(widths: Sequence[int]) -> str:
    columns = "".join(f'<w:gridCol w:w="{each}"/>' for each in widths)
    return f"<w:tblGrid>{columns}</w:tblGrid>"


def field_start(instruction: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


def field(instruction: str, shown: str) -> str:
    return field_start(instruction) + run(shown) + FIELD_END


def bookmark_ends(number: int) -> tuple[str, str]:
    start = f'<w:bookmarkStart w:id="{number}" w:name="_Ref{number}"/>'
    return start, f'<w:bookmarkEnd w:id="{number}"/>'


def bookmarked(number: int | None, xml: str) -> str:
    if number is None:
        return xml
    start, end = bookmark_ends(number)
    return start + xml + end


def note_reference(bookmark: int, number: int) -> str:
    runs = field(rf"NOTEREF _Ref{bookmark} \f \h", str(number))
    return runs.replace("<w:r>", '<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr>')


def printed(text: str, points: float) -> str:
    """A paragraph that keeps its lines, in a font of fixed pitch."""
    lines = (f'<w:t xml:space="preserve">{escaped(line)}</w:t>' for line in text.split("\n"))
    return (
        '<w:p><w:pPr><w:pStyle w:val="SourceCode"/></w:pPr><w:r><w:rPr>'
        f'<w:rStyle w:val="VerbatimChar"/><w:sz w:val="{int(2 * points)}"/></w:rPr>'
        f"{'<w:br/>'.join(lines)}</w:r></w:p>"
    )


def reference(bookmark: int, shown: str) -> str:
    return field(rf"REF _Ref{bookmark} \h \* MERGEFORMAT", shown)


def link(bookmark: int, shown: str) -> str:
    return f'<w:hyperlink w:anchor="_Ref{bookmark}">{run(shown)}</w:hyperlink>'


def caption_name(name: str) -> str:
    """A name such as Table 2.1 or Table 3, whose last number Word counts."""
    start = name.rstrip(string.digits)
    count = name.removeprefix(start)
    restart = r" \r 1" if count == "1" else ""
    return run(start) + field(rf"SEQ {name.split()[0]} \* ARABIC{restart}", count)


def around_equation(number: str, is_kept: bool, width: int) -> tuple[str, str]:
    """A table with no lines is the one way to set a number beside a displayed equation."""
    formula = width - _NUMBER_WIDTH
    keep_with_next = "<w:keepNext/>" if is_kept else ""
    before = (
        f'<w:tbl><w:tblPr><w:tblW w:w="{width}" w:type="dxa"/>'
        '<w:tblLayout w:type="fixed"/><w:tblCellMar><w:left w:w="0" w:type="dxa"/>'
        '<w:right w:w="0" w:type="dxa"/></w:tblCellMar></w:tblPr>'
        f"{_grid([formula, _NUMBER_WIDTH])}{ROW_START}{_cell_start(formula)}"
    )
    after = (
        f'</w:tc>{_cell_start(_NUMBER_WIDTH)}<w:p><w:pPr><w:pStyle w:val="EquationNumber"/>'
        f"{keep_with_next}</w:pPr>{run('(')}{number}{run(')')}"
        "</w:p></w:tc></w:tr></w:tbl>"
    )
    return before, after


def _cell_start(width: int) -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>'
