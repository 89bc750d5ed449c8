"""The tables in a cell's HTML, as rows of plain text."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser
from itertools import takewhile
from typing import Any, NamedTuple

MOST_ROWS, MOST_CELLS = 10_000, 100_000
_PLAIN_TAGS = {
    *("table", "caption", "colgroup", "col", "thead", "tbody", "tfoot", "tr", "th", "td", "style"),
    *("div", "p", "span", "br", "b", "strong", "i", "em", "small", "h1", "h2", "h3", "h4", "code"),
}
_FIGURE = re.compile(r"[-+−–<>≤≥(†]*\s?[\d.,\s]*(e[-+]?\d+)?[)%]*(\s\w{1,3})?|nan|<NA>", re.I)


class Grid(NamedTuple):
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


def tables_in(html: str) -> list[Grid | str]:
    """With the text between them. Empty unless there is a table, and nothing else but text."""
    parser = _Parser()
    parser.feed(html)
    parser.close()
    found = [each for each in parser.found if each]
    return found if parser.is_plain and any(isinstance(each, Grid) for each in found) else []


class _Cell(NamedTuple):
    words: list[str]
    is_header: bool
    across: int
    down: int


class _Parser(HTMLParser):
    """Quicker than building the whole tree, which matters for a long table."""

    def __init__(self) -> None:
        super().__init__()
        self.found: list[Grid | str] = []
        self.is_plain = True
        self._between: list[str] = []
        self._words = self._between
        self._caption: list[str] = []
        self._rows: list[list[_Cell]] | None = None
        self._head_rows: int | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, Any]]) -> None:
        self.is_plain &= tag in _PLAIN_TAGS and not (tag == "table" and self._rows is not None)
        if tag == "table":
            self._end_text()
            self._rows, self._caption, self._head_rows = [], [], None
        elif tag == "style":
            self._words = []
        elif tag == "caption":
            self._words = self._caption
        elif tag == "tr" and self._rows is not None:
            self._rows.append([])
        elif tag in ("th", "td") and self._rows:
            spans = (str(dict(attrs).get(key)) for key in ("colspan", "rowspan"))
            across, down = (min(int(e), MOST_ROWS) or 1 if e.isdecimal() else 1 for e in spans)
            self._words = []
            self._rows[-1].append(_Cell(self._words, tag == "th", across, down))
        elif tag in ("br", "p", "div"):
            self._words.append(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag == "thead" and self._rows is not None:
            self._head_rows = len(self._rows)
        elif tag == "table" and self._rows is not None:
            self.found += _grids(_joined(self._caption), self._rows, self._head_rows)
            self._rows = None
        if tag in ("style", "caption", "th", "td", "table"):
            self._words = self._between

    def handle_data(self, data: str) -> None:
        self._words.append(data)

    def close(self) -> None:
        super().close()
        self.handle_endtag("table")
        self._end_text()

    def _end_text(self) -> None:
        self.found.append(_joined(self._between))
        self._between.clear()


def _joined(words: list[str]) -> str:
    return re.sub(r"[ \t\r\n]+", " ", "".join(words)).strip(" \u00a0")


def _grids(caption: str, rows: list[list[_Cell]], head_rows: int | None) -> Iterator[Grid]:
    """Several rows of headers become one. A header that spans others is repeated in each."""
    if head_rows is None:
        head_rows = int(bool(rows) and all(each.is_header for each in rows[0]))
    check_size(len(rows) - head_rows, max((sum(c.across for c in r) for r in rows), default=0) - 1)
    lines: list[list[str]] = []
    covered: dict[int, tuple[int, str]] = {}  # by column, the last row of a span and its words
    for number, row in enumerate(rows):
        line: list[str] = []
        for cell in row:
            while covered.get(len(line), (-1, ""))[0] >= number:
                line.append(covered[len(line)][1])
            words = _joined(cell.words)
            span = number + cell.down - 1, words if cell.is_header and number >= head_rows else ""
            covered |= dict.fromkeys(range(len(line), len(line) + cell.across), span)
            line += [words, *[words if number < head_rows else ""] * (cell.across - 1)]
        lines.append(line)
    if width := max(map(len, lines), default=0):
        lines = [line + [""] * (width - len(line)) for line in lines]
        head, body = lines[:head_rows], lines[head_rows:]
        leading = takewhile(lambda cell: cell.is_header, rows[head_rows] if body else ())
        labels = sum(cell.across for cell in leading)
        headers = _headers(head, labels)
        are_figures = (all(_FIGURE.fullmatch(row[i]) for row in body) for i in range(width))
        align = "".join(
            "r" if is_figure and column >= labels else "l"
            for column, is_figure in enumerate(are_figures)
        )
        yield Grid(caption, headers if any(headers) else [], body, align, labels)


def _headers(head: list[list[str]], labels: int) -> list[str]:
    """A pivot table names its rows in a last line, below the names of its columns."""
    names_rows = len(head) > 1 and not any(head[-1][labels:])
    headers = []
    for *above, last in zip(*head, strict=True):
        across = ", ".join(filter(None, above))
        pair = [last, across] if names_rows else [across, last]
        headers.append((" \\ " if names_rows else ", ").join(filter(None, pair)))
    return headers
