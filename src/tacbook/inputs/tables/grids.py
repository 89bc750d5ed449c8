"""Finding a table's header, and the rows of cells below it."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import TypeAlias

from tacbook.errors import Finding, InputError, refused
from tacbook.inputs.files import decode
from tacbook.inputs.spelling import canonical, nearest
from tacbook.inputs.tables.source import MOST_COLUMNS, Cell, TableSource

NumberedRow: TypeAlias = tuple[int, Sequence[Cell]]

# How far down the header may be, below a title.
HEADER_ROWS = 50
_SEPARATORS = (",", ";", "\t", "|")
_LONGEST_LINE = 100_000
_PIECE = 1 << 20
_UNCLOSED = 'has a " that is not closed in its own cell'
_NOT_TABLES: dict[tuple[bytes, ...], str] = {
    (b"%pdf",): "a PDF",
    (b"<!doctype", b"<html", b"<table", b"<meta", b"mime-version:"): "a web page",
    (b"<?xml",): "XML",
    (b"{\\rtf",): "a word processor's document",
    (b"\x1f\x8b", b"7z\xbc\xaf", b"rar!"): "a compressed archive",
    (b"\x89png", b"\xff\xd8\xff"): "a picture",
}


@dataclass
class Concealed:
    """What a person looking at a sheet would not see. Rows count from 1, and columns from 0.

    ``stale`` has, by column, the rows of formulas whose saved results may be out of date, and
    ``errors`` those of errors that an earlier format took for a blank or a zero.
    """

    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)
    stale: dict[int, list[int]] = field(default_factory=dict)
    errors: dict[int, list[int]] = field(default_factory=dict)


@dataclass(frozen=True)
class CellGrid:
    """A table's header, and the rows of cells below it, which can be gone through once.

    ``headers`` are canonical, and ``typed`` has them as the file does. ``matches`` counts those
    that were being looked for. Only a text file has a ``separator`` and ``text``. ``days_ahead``
    is added to a date that is a count of days.
    """

    headers: list[str]
    typed: list[str]
    header_line: int
    matches: int
    rows: Iterator[NumberedRow]
    separator: str = ""
    text: str = ""
    concealed: Concealed | None = None
    days_ahead: int = 0
    doubts: tuple[Finding, ...] = ()


def header_name(cell: Cell) -> str:
    """A header as it is compared: Survey (kt) is survey_kt."""
    return canonical(re.sub(r"[()\[\]]", " ", str(cell)))


def find_header(rows: Iterator[NumberedRow], known: Collection[str]) -> CellGrid:
    """Split rows at the header, which is the first of the top rows with the most known names."""
    top = list(islice(rows, HEADER_ROWS))
    names = [[header_name(cell) for cell in row[:MOST_COLUMNS]] for _, row in top]
    matches = [len(set(row).intersection(known)) for row in names]
    if not any(matches):
        filled = next((row for (_, row), named in zip(top, names, strict=True) if any(named)), [])
        typed = _as_typed(filled)
        return CellGrid(list(map(header_name, typed)), typed, 1, matches=0, rows=iter(()))
    best = matches.index(max(matches))
    line, header = top[best]
    below = chain(top[best + 1 :], rows)
    return CellGrid(names[best], _as_typed(header), line, matches[best], below)


def _as_typed(header: Sequence[Cell]) -> list[str]:
    return [" ".join(str(cell).split()) for cell in header[:MOST_COLUMNS]]


def nearest_header(wanted: str, typed: Iterable[str]) -> str | None:
    """The one of a file's own headers that was most likely meant, or None if none is close."""
    by_name = {header_name(header): header for header in typed if header}
    guess = nearest(header_name(wanted), by_name)
    return by_name[guess] if guess else None


def not_a_table(source: TableSource, what: str) -> InputError:
    return refused(source.name, f"is {what}; save the table as .xlsx, .xls, .ods or CSV")


def too_many_rows(source: TableSource) -> InputError:
    return refused(source.name, f"has more than the limit of {source.limits.rows} rows")


def text_grid(source: TableSource, known: Collection[str]) -> CellGrid:
    """The grid of a text file, split by the separator that gives the most ``known`` headers."""
    start = source.content[:1000].lstrip(b"\xef\xbb\xbf \t\r\n").lower()
    for openings, what in _NOT_TABLES.items():
        if start.startswith(openings):
            raise not_a_table(source, what)
    text = decode(source.content, source.name)
    if not text or text.isspace():
        raise refused(source.name, "is empty; expected a header row, and rows below it")
    if text.count("\n") > source.limits.rows + HEADER_ROWS:
        raise too_many_rows(source)
    declared = re.match(r'"?sep=(.)', text, re.IGNORECASE)
    separators = [declared[1]] if declared and declared[1] != '"' else _SEPARATORS
    # Quotes that are wrong under one separator are often right under another.
    matches = {}
    for candidate in separators:
        rows = _rows(text, candidate, source.name, strict=False)
        matches[candidate] = find_header(rows, known).matches
    separator = max(matches, key=lambda candidate: matches[candidate])
    grid = find_header(_rows(text, separator, source.name, strict=True), known)
    return replace(grid, separator=separator, text=text)


def _rows(text: str, separator: str, name: str, strict: bool) -> Iterator[NumberedRow]:
    """Each row's line and cells. Only if ``strict`` is a quote that is not closed refused."""
    lines = chain.from_iterable(_pieces(text, name))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    line = 0
    try:
        for row in reader:
            if strict and reader.line_num > line + 1:
                _check_quotes_close(row, separator, name, line + 1)
            yield line + 1, row
            line = reader.line_num
    except csv.Error as error:
        if strict:
            raise refused(name, f"{_UNCLOSED} ({error})", line + 1) from error


def _check_quotes_close(row: Iterable[str], separator: str, name: str, line: int) -> None:
    """Refuse a stray quote. It swallows the rows after it, which would pass for missing data."""
    for cell in row:
        if any(rest.count(separator) > 1 for rest in cell.split("\n")[1:]):
            raise refused(name, _UNCLOSED, line)


def _pieces(text: str, name: str) -> Iterator[io.StringIO]:
    """Give the text in pieces of whole lines, since StringIO takes four bytes a character."""
    start = 0
    while start < len(text):
        line_end = text.find("\n", start + _PIECE)
        end = len(text) if line_end == -1 else line_end + 1
        if end - start > _PIECE + _LONGEST_LINE:
            line = text.count("\n", 0, start + _PIECE) + 1
            raise refused(name, f"is longer than the limit of {_LONGEST_LINE} characters", line)
        yield io.StringIO(text[start:end], newline="\n")
        start = end
