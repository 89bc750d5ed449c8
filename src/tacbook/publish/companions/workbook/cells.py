"""Writing a sheet row by row, in the workbook's styles."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, isfinite
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

NO_VALUE = "n/a"
_LONGEST_TEXT = 32_000
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": "#14496b"},
    "mark": {"bold": True, "font_color": "#a33c00"},
    "header": {"bold": True, "font_color": "white", "bg_color": "#14496b"},
    "text": {"valign": "top"},
    "quiet": {"font_color": "#56616a"},
    "wrapped": {"text_wrap": True, "valign": "top"},
    "input": {
        "bg_color": "#fff4cc",
        "font_color": "#0000c0",
        "border": 1,
        "border_color": "#d9c98c",
    },
    "number": {},
    "limit": {"bold": True},
}


@dataclass(frozen=True)
class Formula:
    """``cached`` is its value for this year, which a preview shows without calculating."""

    text: str
    cached: float | str | bool


@dataclass(frozen=True)
class Cell:
    """Text is always stored as text, whatever it starts with. ``name`` defines a name for it."""

    content: Formula | str | float | None
    style: str = "text"
    number_format: str = "General"
    name: str = ""
    right: bool = False


def or_no_value(value: float) -> float | str:
    return value if isfinite(value) else NO_VALUE


def tonnes_format(decimals: int) -> str:
    """In groups of three with spaces, as in the report, under any regional settings."""
    tail = f".{'0' * decimals}" if decimals else ""
    return rf"[>=1000000]#\ ###\ ##0{tail};[>=1000]#\ ##0{tail};0{tail}"


class Styles:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._made: dict[tuple[str, str, bool], Any] = {}

    def of(self, cell: Cell) -> Any:
        key = cell.style, cell.number_format, cell.right
        if key not in self._made:
            side = "right" if cell.right or cell.style in ("input", "number", "limit") else "left"
            properties = {**_STYLES[cell.style], "num_format": cell.number_format, "align": side}
            self._made[key] = self._book.add_format({**properties, "indent": int(side == "left")})
        return self._made[key]


class Sheet:
    def __init__(self, book: Any, name: str, styles: Styles, mark: str) -> None:
        self.name = name
        self.row = 0
        self._book = book
        self._styles = styles
        self._mark = mark.upper()
        self._sheet = book.add_worksheet(name)
        self._sheet.hide_gridlines(2)
        self._sheet.set_landscape()
        self._sheet.set_paper(9)  # A4
        self._sheet.fit_to_pages(1, 0)
        self._sheet.set_header(f"&L&A&R{self._mark}")

    def set_widths(self, widths: Sequence[int]) -> None:
        for column, width in enumerate(widths):
            self._sheet.set_column(column, column, width)

    def address(self, column: int, row: int | None = None) -> str:
        return str(xl_rowcol_to_cell(self.row if row is None else row, column))

    def title(self, words: str) -> None:
        self.write([Cell(words, "title")])
        if self._mark:
            self.write([Cell(self._mark, "mark")])

    def header(self, names: Sequence[str], right: Sequence[int]) -> None:
        self.row += 1
        self.write([Cell(name, "header", right=i in right) for i, name in enumerate(names)])

    def paragraph(self, name: str, words: str) -> None:
        for start in range(0, len(words), _LONGEST_TEXT):
            piece = words[start : start + _LONGEST_TEXT]
            self._sheet.set_row(self.row, min(15 * ceil(len(piece) / 105) + 3, 409))
            self.write([name, Cell(piece, "wrapped")])

    def write(self, cells: Sequence[Cell | str]) -> None:
        for column, each in enumerate(cells):
            self._write_cell(column, Cell(each) if isinstance(each, str) else each)
        self.row += 1

    def _write_cell(self, column: int, cell: Cell) -> None:
        place, style, content = (self.row, column), self._styles.of(cell), cell.content
        if isinstance(content, Formula):
            self._sheet.write_formula(*place, f"={content.text}", style, content.cached)
        elif content is None or content == "":
            self._sheet.write_blank(*place, None, style)
        elif isinstance(content, str):
            # XlsxWriter takes <r>…</r> for its own markup, unless something follows it.
            self._sheet.write_string(*place, content + " " * content.endswith("</r>"), style)
        else:
            self._sheet.write_number(*place, content, style)
        if cell.name:
            address = xl_rowcol_to_cell(*place, row_abs=True, col_abs=True)
            self._book.define_name(cell.name, f"='{self.name}'!{address}")
