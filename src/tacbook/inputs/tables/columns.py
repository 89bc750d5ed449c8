"""What a column holds, and turning its cells into values.

Cells arrive a batch at a time. What only the whole column can settle, such as its decimal mark or
the order of its dates, waits for ``finish``.
"""

import datetime as dt
import math
import re
from abc import ABC, abstractmethod
from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import count
from typing import Literal, cast

from tacbook.base.words import listed
from tacbook.equations import Range
from tacbook.equations.rounding import shifted
from tacbook.errors import quoted
from tacbook.inputs.numbers import (
    Mark,
    NotANumberError,
    could_be_thousands,
    implied_mark,
    parse_number,
    season_start,
)
from tacbook.inputs.spelling import PLACEHOLDER, canonical, is_placeholder, unpunctuated
from tacbook.inputs.tables.dates import (
    date_readings,
    half_converted,
    is_hhmm,
    minutes_after_midnight,
)
from tacbook.inputs.tables.grids import Grid
from tacbook.inputs.tables.source import DAY_FIRST, MONTH_FIRST, YEAR_FIRST, Cell, TableSource

MISSING = frozenset({"", "na", "n/a", "-", "–", "—"})
LARGEST = 1e30
_SMALL_UNITS = ("_kg", "_t", "_nm2", "_km2")


@dataclass(frozen=True)
class Column:
    """A column to read from a table, and what it may hold.

    Every kind is read as numbers, with NaN for a blank.
    A date is its ordinal, a time is minutes after midnight, a choice is its code in ``codes``, and
    a label is its position among the column's distinct labels. ``spellings`` has the headers that
    give the column, each with the power of ten that converts it. ``hints`` is a pattern for a word
    in a header that was probably meant for it. Where a value ``may_be_due``, TODO is a blank.
    """

    name: str
    kind: Literal["number", "whole", "label", "choice", "date", "time"] = "number"
    required: bool = True
    may_be_blank: bool = False
    allowed: Range = Range()
    codes: Mapping[str, float] = field(default_factory=dict)
    spellings: Mapping[str, int] = field(default_factory=dict)
    hints: str = ""
    may_be_season: bool = False
    may_be_due: bool = False

    @property
    def headers(self) -> Mapping[str, int]:
        return self.spellings or {self.name: 0}


@dataclass
class Fault:
    """The first of ``count`` faults of one kind in a column; ``row`` counts from 0."""

    row: int
    message: str
    count: int = 1


def is_missing(cell: Cell) -> bool:
    """Whether a cell is blank, or has a mark for that such as NA or a dash."""
    return isinstance(cell, str) and cell.strip().lower() in MISSING


class ColumnReader(ABC):
    """``doubts`` has rows that are unlikely, by the cause."""

    def __init__(self, column: Column, header: str, source: TableSource, grid: Grid) -> None:
        self.column = column
        self.header = header
        self.source = source
        self.values = array("d")
        self.labels: list[str] = []
        self.faults: dict[str, Fault] = {}
        self.doubts: dict[str, list[int]] = {}

    @abstractmethod
    def add(self, cells: Sequence[Cell]) -> None: ...

    @abstractmethod
    def finish(self) -> None: ...

    def fault(self, row: int, message: str, times: int = 1) -> None:
        kind = re.sub(r"'.*'|[-\d.]+", "", message)
        first = self.faults.setdefault(kind, Fault(row, message, 0))
        first.count += times
        if row < first.row:
            first.row, first.message = row, message

    def convert(self, cell: Cell, parse: Callable[[Cell], float], expected: str) -> float:
        """Raises ValueError with what is wrong."""
        if is_missing(cell):
            if not self.column.may_be_blank:
                raise ValueError(f"is blank; expected {expected}")
            return math.nan
        if isinstance(cell, str) and is_placeholder(cell):
            if self.column.may_be_due:
                return math.nan
            raise ValueError(f"is still {PLACEHOLDER}; expected {expected}")
        return parse(cell)


class NumberReader(ColumnReader):
    _PLAIN = {mark: re.compile(f"[-0-9{mark}\n]*") for mark in ".,"}  # noqa: RUF012
    _CLEAR_POINT = re.compile(r"\.(?!\d{3}$)|(\d{4}|^-?0)\.", re.MULTILINE)
    _UNCLEAR_POINT = re.compile(r"^-?[1-9]\d{0,2}\.\d{3}$", re.MULTILINE)

    def __init__(self, column: Column, header: str, source: TableSource, grid: Grid) -> None:
        super().__init__(column, header, source, grid)
        self._exponent = column.headers[header]
        self._comma_is_decimal = source.mark == "," or (not source.mark and grid.separator == ";")
        self.marks_seen: set[Mark | None] = set()
        self._unclear_point: tuple[int, str] | None = None
        self._waiting: defaultdict[str, list[int]] = defaultdict(list)
        whole = "whole " if column.kind == "whole" else ""
        self._expected = f"a {whole}number, {column.allowed.describe(10.0**-self._exponent)}"
        if column.name == "year":
            self._expected = "a year, such as 2011" + " or 2011/12" * column.may_be_season

    def add(self, cells: Sequence[Cell]) -> None:
        if self._exponent or not self._add_plain(cells):
            for cell in cells:
                self.values.append(self._read(cell, len(self.values)))

    def _add_plain(self, cells: Sequence[Cell]) -> bool:
        """The fast way, for a batch of bare digits that are all good."""
        texts = cast("Sequence[str]", cells)
        try:
            joined = "\n".join(texts)
            mark = self.source.mark or ("," if self._comma_is_decimal and "," in joined else ".")
            if not self._PLAIN[mark].fullmatch(joined):
                return False
            if mark == ",":
                texts = joined.replace(",", ".").split("\n")
            present = list(map(float, filter(None, texts)))
        except (TypeError, ValueError):
            return False
        has_blanks = len(present) < len(cells)
        if len(texts) != len(cells) or (has_blanks and not self.column.may_be_blank):
            return False
        if present and not all(self._fits(end) for end in (min(present), max(present))):
            return False
        if self.column.kind == "whole" and not all(map(float.is_integer, present)):
            return False
        self._note_marks(joined)
        self.values.fromlist(
            [float(t) if t else math.nan for t in texts] if has_blanks else present
        )
        return True

    def _note_marks(self, joined: str) -> None:
        if "," in joined:
            self.marks_seen.add(",")
        elif "." in joined:
            if "." not in self.marks_seen and self._CLEAR_POINT.search(joined):
                self.marks_seen.add(".")
            if not self._unclear_point and (found := self._UNCLEAR_POINT.search(joined)):
                row = len(self.values) + joined.count("\n", 0, found.start())
                self._unclear_point = row, found[0]

    def _read(self, cell: Cell, row: int) -> float:
        mark = self.source.mark
        if isinstance(cell, str) and not mark:
            text = cell.strip()
            if not could_be_thousands(text):
                self.marks_seen.add(implied_mark(text))
            elif "." in text:
                self._unclear_point = self._unclear_point or (row, text)
            elif self._comma_is_decimal:
                mark = ","
                self.marks_seen.add(mark)
            else:
                self._waiting[text].append(row)
                return math.nan
        return self._checked(cell, mark, [row])

    def _checked(self, cell: Cell, mark: Mark | None, rows: list[int]) -> float:
        try:
            return self.convert(cell, lambda each: self._number(each, mark), self._expected)
        except NotANumberError as error:
            self.fault(rows[0], f"{error}; expected {self._expected}{_remedy(cell)}", len(rows))
        except ValueError as error:
            self.fault(rows[0], str(error), len(rows))
        return math.nan

    def _fits(self, number: float) -> bool:
        return number in self.column.allowed and abs(number) < LARGEST

    def _number(self, cell: Cell, mark: Mark | None) -> float:
        if self.column.may_be_season and (start := season_start(cell)):
            cell = float(start)
        typed = cell if isinstance(cell, float) else float(parse_number(cell, mark))
        number = shifted(typed, self._exponent) if self._exponent else typed
        if not self._fits(number) or (self.column.kind == "whole" and not number.is_integer()):
            fault = "negative" if number < 0 <= self.column.allowed.low else "not allowed"
            raise ValueError(f"{quoted(str(cell).strip())} is {fault}; expected {self._expected}")
        return number

    def finish(self) -> None:
        shown = [mark for mark in self.marks_seen if mark]
        for text, rows in self._waiting.items():
            number = self._checked(text, shown[0] if len(shown) == 1 else None, rows)
            for row in rows:
                self.values[row] = number

    @property
    def expects_thousands(self) -> bool:
        """Whether 1.234 is likelier a thousand than three decimals, if nothing else shows."""
        return self._comma_is_decimal and self.header.endswith(_SMALL_UNITS)

    def refuse_unclear_point(self, clue: str) -> None:
        """For a file in which 1.234 may be over a thousand."""
        if self._unclear_point and not self.source.mark and "." not in self.marks_seen:
            row, text = self._unclear_point
            self.fault(
                row,
                f"{quoted(text)} could be {text.replace('.', '')} or {text.replace('.', ',')} in a "
                f"file that has {clue}: write one of those, or state decimal: comma or point",
            )


def _remedy(cell: Cell) -> str:
    if str(cell).endswith("no saved result"):
        return ". Open the workbook in Excel or LibreOffice, recalculate it and save it"
    if re.match(r"\d{4}-\d\d-\d\d|\d\d?:\d\d|\d\d?-[A-Z][a-z]{2}$", str(cell)):
        return ". A spreadsheet may have taken the number for a date or a time"
    return ""


class WordReader(ColumnReader):
    """For columns with few distinct cells, each of which is read once."""

    def __init__(self, column: Column, header: str, source: TableSource, grid: Grid) -> None:
        super().__init__(column, header, source, grid)
        self._days_ahead = grid.days_ahead
        self._distinct: defaultdict[Cell, int] = defaultdict(count().__next__)
        self._positions = array("i")
        self._label_codes: dict[str, int] = {}
        self._date_order = source.date_order

    def add(self, cells: Sequence[Cell]) -> None:
        self._positions.fromlist(list(map(self._distinct.__getitem__, cells)))

    def finish(self) -> None:
        parse, expected = self._parser()
        meanings, errors = [], {}
        for position, cell in enumerate(self._distinct):
            try:
                meanings.append(self.convert(cell, parse, expected))
            except ValueError as error:
                meanings.append(math.nan)
                errors[position] = str(error)
        self.values.fromlist(list(map(meanings.__getitem__, self._positions)))
        self.labels = list(self._label_codes)
        if errors:
            rows: defaultdict[int, list[int]] = defaultdict(list)
            for row, position in enumerate(self._positions):
                if position in errors:
                    rows[position].append(row)
            for position, found in rows.items():
                self.fault(found[0], errors[position], len(found))

    def _parser(self) -> tuple[Callable[[Cell], float], str]:
        match self.column.kind:
            case "choice":
                return self._choice, self._choices
            case "date":
                self._date_order = self._date_order or self._settled_order()
                self._doubt_swapped_dates()
                return self._date, "a date, such as 2014-03-25"
            case "time":
                among_hhmm = any(map(is_hhmm, self._distinct))
                parse = partial(minutes_after_midnight, among_hhmm=among_hhmm)
                return parse, "a time, such as 14:30"
        return self._label, "a name or a code"

    @cached_property
    def _readings(self) -> dict[Cell, dict[str, dt.date]]:
        return {cell: date_readings(cell, self._days_ahead) for cell in self._distinct}

    def _doubt_swapped_dates(self) -> None:
        if swapped := set(half_converted(self._readings)):
            message = (
                "is a date among dates left as text, and none such has a day past the 12th: a "
                "spreadsheet has probably swapped its day and month. Import the column as text"
            )
            self.doubts[message] = [row for row, at in enumerate(self._positions) if at in swapped]

    def _label(self, cell: Cell) -> float:
        return self._label_codes.setdefault(label_text(cell), len(self._label_codes))

    @cached_property
    def _codes(self) -> dict[str, float]:
        """By each name as it is compared, and without its punctuation if no other is then alike."""
        codes = self.column.codes
        alike = Counter(map(unpunctuated, codes))
        plain = {unpunctuated(n): code for n, code in codes.items() if alike[unpunctuated(n)] == 1}
        return plain | {canonical(name): code for name, code in reversed(list(codes.items()))}

    def _choice(self, cell: Cell) -> float:
        label = label_text(cell)
        for spelling in (canonical(label), unpunctuated(label)):
            if spelling in self._codes:
                return self._codes[spelling]
        raise ValueError(f"{quoted(str(cell).strip())} is unknown; expected {self._choices}")

    @cached_property
    def _choices(self) -> str:
        return listed(list(self.column.codes), "or")

    def _settled_order(self) -> str | None:
        """The order that fits the most cells, unless another fits as many with other dates."""
        readings = list(self._readings.values())
        dates = {
            o: [each.get(o) for each in readings] for o in (DAY_FIRST, MONTH_FIRST, YEAR_FIRST)
        }
        best = min(dates, key=lambda order: dates[order].count(None))
        rivals = (each for each in dates.values() if each.count(None) == dates[best].count(None))
        return best if all(each == dates[best] for each in rivals) else None

    def _date(self, cell: Cell) -> float:
        readings = self._readings[cell]
        possible = sorted(set(readings.values()))
        if self._date_order in readings:
            return readings[self._date_order].toordinal()
        if self._date_order is None and len(readings) > 1 and len(possible) == 1:
            return possible[0].toordinal()
        shown = quoted(label_text(cell))
        if self._date_order is None and len(possible) == 1:
            raise ValueError(f"{shown} is in a column that mixes two orders of day and month")
        if self._date_order is None and possible:
            raise ValueError(
                f"{shown} could be {listed([str(date) for date in possible], 'or')}; state the "
                "order with dates: day-first or dates: month-first, or with --dates"
            )
        order = (
            f" in {self._date_order.replace('_', '-')} order"
            if possible and self._date_order
            else ""
        )
        raise ValueError(f"{shown} is not a date{order}; expected one such as 2014-03-25")


def label_text(cell: Cell) -> str:
    """A cell as a label to compare, in lower case and with single spaces.

    It is the same whether a code was saved as 12 or 12.0.
    """
    if isinstance(cell, str) and cell.isdigit():
        return cell
    text = f"{cell:.15g}" if isinstance(cell, float) else " ".join(cell.split()).lower()
    return re.sub(r"^(\d+)[.,]0+$", r"\1", text) if "." in text or "," in text else text


def reader_for(column: Column, header: str, source: TableSource, grid: Grid) -> ColumnReader:
    kind = NumberReader if column.kind in ("number", "whole") else WordReader
    return kind(column, header, source, grid)
