"""The tables in a cell's HTML, as rows of plain text."""

import re
from itertools import takewhile
from typing import NamedTuple

from lxml import etree, html

MOST_ROWS = 10_000
MOST_CELLS = 100_000
_PLAIN_TAGS = {
    *("table", "caption", "colgroup", "col", "thead", "tbody", "tfoot", "tr", "th", "td", "style"),
    *("div", "p", "span", "br", "b", "strong", "i", "em", "small", "h1", "h2", "h3", "h4", "code"),
}
_FIGURE = re.compile(r"[-+−–<>≤≥(†]*\s?[\d.,\s]*(e[-+]?\d+)?[)%]*(\s\w{1,3})?|nan|<NA>", re.I)


class PlainTable(NamedTuple):
    """``align`` has l or r for each column. The first so many ``labels`` name the rows."""

    caption: str
    headers: list[str]
    rows: list[list[str]]
    align: str
    labels: int


class TooLargeError(ValueError):
    pass


def check_size(rows: int, columns: int) -> None:
    if rows > MOST_ROWS or rows * columns > MOST_CELLS:
        raise TooLargeError(
            f"a table of {rows} rows and {columns} columns is past the limit of {MOST_ROWS} rows "
            f"and {MOST_CELLS} cells; show a summary of it, or a part"
        )


def is_figure(words: str) -> bool:
    """Whether a cell has only a number, with any sign or short unit, or is blank."""
    return bool(_FIGURE.fullmatch(words))


def tables_in(markup: str) -> list[PlainTable | str]:
    """The tables in some HTML, and the text between them. It is empty unless the HTML has a table
    and nothing else but text.
    """
    if "<table" not in markup.lower():
        return []
    root = html.document_fromstring(f"<body>{markup}</body>").body
    etree.strip_elements(root, "style", etree.Comment, with_tail=False)
    is_plain = all(element.tag in _PLAIN_TAGS for element in root.iterdescendants())
    if not is_plain or root.xpath("//table//table"):
        return []
    for block in root.iter("br", "p", "div"):  # which part the words on either side
        block.text = f" {block.text or ''}"
    parts: list[PlainTable | str] = []
    between: list[str] = []
    for piece in root.xpath("//table | //text()[not(ancestor::table)]"):
        if isinstance(piece, str):
            between.append(piece)
        elif table := _plain_table(piece):
            parts += [_single_spaced("".join(between)), table]
            between = []
    if not parts:
        return []
    return [part for part in (*parts, _single_spaced("".join(between))) if part]


class _Cell(NamedTuple):
    words: str
    is_header: bool
    across: int
    down: int


def _cell(element: html.HtmlElement) -> _Cell:
    def span(attribute: str) -> int:
        stated = element.get(attribute, "")
        return max(1, min(int(stated), MOST_ROWS)) if stated.isdecimal() else 1

    words = _single_spaced(element.text_content())
    return _Cell(words, element.tag == "th", span("colspan"), span("rowspan"))


def _single_spaced(words: str) -> str:
    return re.sub(r"[ \t\r\n]+", " ", words).strip(" \u00a0")


def _plain_table(table: html.HtmlElement) -> PlainTable | None:
    """Read a table, whose rows of headers become one. None if it has no cells."""
    rows = [[_cell(cell) for cell in row.iter("th", "td")] for row in table.iter("tr")]
    if not any(rows):
        return None
    if table.find("thead") is not None:
        head_rows = len(table.findall("thead/tr"))
    else:
        head_rows = 1 if all(cell.is_header for cell in rows[0]) else 0
    widest = max(sum(cell.across for cell in row) for row in rows)
    check_size(len(rows) - head_rows, widest - 1)  # not counting the rows' labels
    lines = _without_spans(rows, head_rows)
    head, body = lines[:head_rows], lines[head_rows:]
    first_row = rows[head_rows] if body else []
    labels = sum(cell.across for cell in takewhile(lambda cell: cell.is_header, first_row))
    align = ""
    for column in range(len(lines[0])):
        has_figures = column >= labels and all(is_figure(row[column]) for row in body)
        align += "r" if has_figures else "l"
    headers = _headers(head, labels)
    caption = _single_spaced("".join(part.text_content() for part in table.iter("caption")))
    return PlainTable(caption, headers if any(headers) else [], body, align, labels)


def _without_spans(rows: list[list[_Cell]], head_rows: int) -> list[list[str]]:
    """Rows of equal length, with a spanning header in each column and a label in each row."""
    lines: list[list[str]] = []
    covered: dict[int, tuple[int, str]] = {}  # by column, the last row of a span and its words
    for number, row in enumerate(rows):
        is_head = number < head_rows
        line: list[str] = []
        for cell in row:
            while len(line) in covered and covered[len(line)][0] >= number:
                line.append(covered[len(line)][1])
            below = cell.words if cell.is_header and not is_head else ""
            for column in range(len(line), len(line) + cell.across):
                covered[column] = (number + cell.down - 1, below)
            beside = cell.words if is_head else ""
            line += [cell.words] + [beside] * (cell.across - 1)
        lines.append(line)
    width = max(map(len, lines))
    return [line + [""] * (width - len(line)) for line in lines]


def _headers(head: list[list[str]], labels: int) -> list[str]:
    """A pivot table names its rows in a last line, below the names of its columns."""
    names_its_rows = len(head) > 1 and not any(head[-1][labels:])
    headers = []
    for *above, last in zip(*head, strict=True):
        across = ", ".join(words for words in above if words)
        if not (across and last):
            headers.append(across or last)
        elif names_its_rows:
            headers.append(f"{last} \\ {across}")
        else:
            headers.append(f"{across}, {last}")
    return headers
