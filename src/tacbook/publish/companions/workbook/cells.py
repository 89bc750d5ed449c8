"""Writing a sheet row by row, in the workbook's styles."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, isfinite
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

NO_VALUE = "n/a"
_LONGEST_TEXT = 32_000  # Excel's cells hold little more
_CHARACTERS_PER_LINE = 105
_LINE_POINTS = 15
_TALLEST_ROW_POINTS = 409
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
class LiveFormula:
    """``cached`` is its value for this year, which a preview shows without calculating."""

    text: str
    cached: float | str | bool


@dataclass(frozen=True)
class SheetCell:
    """Text is always stored as text, whatever it starts with. ``name`` defines a name for it."""

    content: LiveFormula | str | float | None
    style: str = "text"
    number_format: str = "General"
    name: str = ""
    is_right_aligned: bool = False


def or_no_value(value: float) -> float | str:
    return value if isfinite(value) else NO_VALUE


def tonnes_format(decimals: int) -> str:
    """The number format that groups digits with spaces, under any regional settings."""
    tail = f".{'0' * decimals}" if decimals else ""
    return rf"[>=1000000]#\ ###\ ##0{tail};[>=1000]#\ ##0{tail};0{tail}"


class Styles:
    """The workbook's cell formats, each made the first time that it is needed."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._made: dict[tuple[str, str, bool], Any] = {}

    def of(self, cell: SheetCell) -> Any:
        key = cell.style, cell.number_format, cell.is_right_aligned
        if key not in self._made:
            side = (
                "right"
                if cell.is_right_aligned or cell.style in ("input", "number", "limit")
                else "left"
            )
            properties = {**_STYLES[cell.style], "num_format": cell.number_format, "align": side}
            self._made[key] = self._book.add_format({**properties, "indent": int(side == "left")})
        return self._made[key]


class SheetWriter:
    """Writes a sheet from the top down. ``row`` is the next row, counted from 0."""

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
        self.write([SheetCell(words, "title")])
        if self._mark:
            self.write([SheetCell(self._mark, "mark")])

    def header(self, names: Sequence[str], right_aligned: Sequence[int]) -> None:
        """Leave a blank row and write headers. ``right_aligned`` has the numbers of columns."""
        self.row += 1
        self.write(
            [
                SheetCell(name, "header", is_right_aligned=column in right_aligned)
                for column, name in enumerate(names)
            ]
        )

    def paragraph(self, name: str, words: str) -> None:
        for start in range(0, len(words), _LONGEST_TEXT):
            piece = words[start : start + _LONGEST_TEXT]
            lines = ceil(len(piece) / _CHARACTERS_PER_LINE)
            self._sheet.set_row(self.row, min(_LINE_POINTS * lines + 3, _TALLEST_ROW_POINTS))
            self.write([name, SheetCell(piece, "wrapped")])

    def write(self, cells: Sequence[SheetCell | str]) -> None:
        for column, each in enumerate(cells):
            self._write_cell(column, SheetCell(each) if isinstance(each, str) else each)
        self.row += 1

    def _write_cell(self, column: int, cell: SheetCell) -> None:
        place = (self.row, column)
        style, content = self._styles.of(cell), cell.content
        if isinstance(content, LiveFormula):
            self._sheet.write_formula(*place, f"={content.text}", style, content.cached)
        elif content is None or content == "":
            self._sheet.write_blank(*place, None, style)
        elif isinstance(content, str):
            # XlsxWriter takes <r>…</r> for its own markup, unless something follows it.
            if content.endswith("</r>"):
                content += " "
            self._sheet.write_string(*place, content, style)
        else:
            self._sheet.write_number(*place, content, style)
        if cell.name:
            address = xl_rowcol_to_cell(*place, row_abs=True, col_abs=True)
            self._book.define_name(cell.name, f"='{self.name}'!{address}")
