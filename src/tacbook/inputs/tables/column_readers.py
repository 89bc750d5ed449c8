"""Turning a column's cells into values.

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
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import count
from typing import cast

from tacbook.base.words import listed
from tacbook.equations.rounding import shifted
from tacbook.errors import quoted
from tacbook.inputs.numbers import (
    BadValueError,
    Mark,
    NotANumberError,
    parse_number,
    season_start,
)
from tacbook.inputs.spelling import PLACEHOLDER, canonical, is_placeholder, unpunctuated
from tacbook.inputs.tables.columns import LARGEST, InputColumn, is_missing, label_text
from tacbook.inputs.tables.dates import (
    date_readings,
    half_converted,
    is_hhmm,
    minutes_after_midnight,
)
from tacbook.inputs.tables.decimal_marks import MarkClues, mark_of_plain_digits
from tacbook.inputs.tables.grids import CellGrid
from tacbook.inputs.tables.source import (
    DAY_FIRST,
    MONTH_FIRST,
    YEAR_FIRST,
    Cell,
    NeverCalculated,
    TableSource,
)

_PLAIN_DIGITS = {".": re.compile(r"[-0-9.\n]*"), ",": re.compile(r"[-0-9,\n]*")}
_LIKE_A_DATE_OR_TIME = re.compile(r"\d{4}-\d\d-\d\d|\d\d?:\d\d|\d\d?-[A-Z][a-z]{2}$")


@dataclass
class FaultTally:
    """The first of ``count`` faults with one cause in a column; ``row`` counts from 0."""

    row: int
    message: str
    count: int = 1


class ColumnReader(ABC):
    """Collects the values of one column, and what is wrong with it.

    ``faults`` is by cause. ``doubts`` has the rows that are unlikely, by the warning for them.
    """

    def __init__(
        self, column: InputColumn, header: str, source: TableSource, grid: CellGrid
    ) -> None:
        self.column = column
        self.header = header
        self.source = source
        self.values = array("d")
        self.labels: list[str] = []
        self.faults: dict[str, FaultTally] = {}
        self.doubts: dict[str, list[int]] = {}

    @abstractmethod
    def add(self, cells: Sequence[Cell]) -> None:
        """Take the next batch of the column's cells."""

    @abstractmethod
    def finish(self) -> None:
        """Complete ``values``, once every cell has been added."""

    def note_fault(self, cause: str, row: int, message: str, times: int = 1) -> None:
        """Count a fault. Of those with the same cause, only the first row's message is kept."""
        first = self.faults.setdefault(cause, FaultTally(row, message, 0))
        first.count += times
        if row < first.row:
            first.row = row
            first.message = message

    def is_allowed_blank(self, cell: Cell, expected: str) -> bool:
        """Whether a cell is blank or TODO. Raises BadValueError if the column allows no such."""
        if is_missing(cell):
            if not self.column.may_be_blank:
                raise BadValueError(f"is blank; expected {expected}", "blank")
            return True
        if isinstance(cell, str) and is_placeholder(cell):
            if not self.column.may_be_due:
                raise BadValueError(f"is still {PLACEHOLDER}; expected {expected}", "due")
            return True
        return False


class NumberReader(ColumnReader):
    """Reads a column of numbers."""

    def __init__(
        self, column: InputColumn, header: str, source: TableSource, grid: CellGrid
    ) -> None:
        super().__init__(column, header, source, grid)
        self.clues = MarkClues(source.mark, grid.separator, header)
        self._separator = grid.separator
        self._exponent = column.headers[header]
        self._expected = _expected_number(column, self._exponent)
        # The rows of each number, such as 1,234, that waits for the column's decimal mark.
        self._waiting: defaultdict[str, list[int]] = defaultdict(list)

    def add(self, cells: Sequence[Cell]) -> None:
        if self._exponent == 0 and self._add_if_plain(cells):
            return
        for cell in cells:
            self.values.append(self._read(cell, len(self.values)))

    def _add_if_plain(self, cells: Sequence[Cell]) -> bool:
        """Add a batch the fast way, if it is bare digits that are all good. Says whether it was."""
        texts = cast("Sequence[str]", cells)
        try:
            lines = "\n".join(texts)
        except TypeError:  # a workbook's numbers are not text
            return False
        mark = mark_of_plain_digits(self.source.mark, self._separator, "," in lines)
        if not _PLAIN_DIGITS[mark].fullmatch(lines):
            return False
        if mark == ",":
            texts = lines.replace(",", ".").split("\n")
        try:
            present = list(map(float, filter(None, texts)))  # far quicker than a loop
        except ValueError:
            return False

        has_blanks = len(present) < len(cells)
        if len(texts) != len(cells) or (has_blanks and not self.column.may_be_blank):
            return False
        if present and not (self._fits(min(present)) and self._fits(max(present))):
            return False
        if self.column.kind == "whole" and not all(map(float.is_integer, present)):
            return False

        self.clues.note_batch(lines, first_row=len(self.values))
        if has_blanks:
            self.values.fromlist([float(text) if text else math.nan for text in texts])
        else:
            self.values.fromlist(present)
        return True

    def _read(self, cell: Cell, row: int) -> float:
        mark = self.source.mark
        if isinstance(cell, str) and not mark:
            text = cell.strip()
            if self.clues.must_wait(text):
                self._waiting[text].append(row)
                return math.nan
            mark = self.clues.note_cell(text, row)
        return self._number_or_fault(cell, mark, [row])

    def _number_or_fault(self, cell: Cell, mark: Mark | None, rows: list[int]) -> float:
        """The number in a cell that these rows all have. NaN, with a fault noted, if it is bad."""
        try:
            return self._number(cell, mark)
        except NotANumberError as error:
            cause = error.cause
            message = f"{error}; expected {self._expected}"
            if isinstance(cell, NeverCalculated):
                cause += ", never calculated"
                message += ". Open the workbook in Excel or LibreOffice, recalculate it and save it"
            elif _LIKE_A_DATE_OR_TIME.match(str(cell)):
                cause += ", like a date"
                message += ". A spreadsheet may have taken the number for a date or a time"
            self.note_fault(cause, rows[0], message, len(rows))
        except BadValueError as error:
            self.note_fault(error.cause, rows[0], str(error), len(rows))
        return math.nan

    def _fits(self, number: float) -> bool:
        return number in self.column.allowed and abs(number) < LARGEST

    def _number(self, cell: Cell, mark: Mark | None) -> float:
        if self.is_allowed_blank(cell, self._expected):
            return math.nan
        if self.column.may_be_season:
            first_year = season_start(cell)
            if first_year:
                cell = float(first_year)
        typed = cell if isinstance(cell, float) else float(parse_number(cell, mark))
        number = shifted(typed, self._exponent) if self._exponent else typed
        if not self._fits(number) or (self.column.kind == "whole" and not number.is_integer()):
            cause = "negative" if number < 0 <= self.column.allowed.low else "not allowed"
            message = f"{quoted(str(cell).strip())} is {cause}; expected {self._expected}"
            raise BadValueError(message, cause)
        return number

    def finish(self) -> None:
        mark = self.clues.mark_of_column()
        for text, rows in self._waiting.items():
            number = self._number_or_fault(text, mark, rows)
            for row in rows:
                self.values[row] = number


def _expected_number(column: InputColumn, exponent: int) -> str:
    """What a column of numbers should hold, in words for a message."""
    if column.name == "year":
        return "a year, such as 2011 or 2011/12" if column.may_be_season else "a year, such as 2011"
    kind = "a whole number" if column.kind == "whole" else "a number"
    return f"{kind}, {column.allowed.describe(10.0**-exponent)}"


class DistinctCells:
    """A column's cells, with each different one kept once, as in a factor in R.

    ``cells`` gives each its position, in order of appearance, and ``positions`` has each row's.
    """

    def __init__(self) -> None:
        self.cells: defaultdict[Cell, int] = defaultdict(count().__next__)  # gives 0, 1, 2, …
        self.positions = array("i")

    def add(self, cells: Sequence[Cell]) -> None:
        # Looking up a new cell gives it the next position. This is far quicker than a loop.
        self.positions.fromlist(list(map(self.cells.__getitem__, cells)))


class WordReader(ColumnReader):
    """Reads labels, choices, dates or times. Few cells differ, so each of those is read once."""

    def __init__(
        self, column: InputColumn, header: str, source: TableSource, grid: CellGrid
    ) -> None:
        super().__init__(column, header, source, grid)
        self._days_ahead = grid.days_ahead
        self._distinct = DistinctCells()
        self._label_codes: dict[str, int] = {}
        self._date_order = source.date_order

    def add(self, cells: Sequence[Cell]) -> None:
        self._distinct.add(cells)

    def finish(self) -> None:
        parse, expected = self._parser()
        meanings = []
        errors: dict[int, BadValueError] = {}
        for position, cell in enumerate(self._distinct.cells):
            try:
                meanings.append(math.nan if self.is_allowed_blank(cell, expected) else parse(cell))
            except BadValueError as error:
                meanings.append(math.nan)
                errors[position] = error.with_traceback(None)
        # As meanings[positions] would in R.
        self.values.fromlist(list(map(meanings.__getitem__, self._distinct.positions)))
        self.labels = list(self._label_codes)
        if errors:
            self._note_faults(errors)

    def _note_faults(self, errors: Mapping[int, BadValueError]) -> None:
        """Note a fault for the rows of each bad cell. ``errors`` is by the cell's position."""
        rows_of: defaultdict[int, list[int]] = defaultdict(list)
        for row, position in enumerate(self._distinct.positions):
            if position in errors:
                rows_of[position].append(row)
        for position, rows in rows_of.items():
            error = errors[position]
            self.note_fault(error.cause, rows[0], str(error), len(rows))

    def _parser(self) -> tuple[Callable[[Cell], float], str]:
        """The function that reads a cell of this column, and words for what it expects."""
        match self.column.kind:
            case "choice":
                return self._choice, self._choices
            case "date":
                self._date_order = self._date_order or self._settled_order()
                self._doubt_swapped_dates()
                return self._date, "a date, such as 2014-03-25"
            case "time":
                among_hhmm = any(map(is_hhmm, self._distinct.cells))
                parse = partial(minutes_after_midnight, among_hhmm=among_hhmm)
                return parse, "a time, such as 14:30"
        return self._label, "a name or a code"

    @cached_property
    def _readings(self) -> dict[Cell, dict[str, dt.date]]:
        return {cell: date_readings(cell, self._days_ahead) for cell in self._distinct.cells}

    def _doubt_swapped_dates(self) -> None:
        if swapped := set(half_converted(self._readings)):
            message = (
                "is a date among dates left as text, and none such has a day past the 12th: a "
                "spreadsheet has probably swapped its day and month. Import the column as text"
            )
            positions = enumerate(self._distinct.positions)
            self.doubts[message] = [row for row, position in positions if position in swapped]

    def _label(self, cell: Cell) -> float:
        return self._label_codes.setdefault(label_text(cell), len(self._label_codes))

    @cached_property
    def _codes(self) -> dict[str, float]:
        """Each choice's code by its name, and also unpunctuated if no other is then alike."""
        times_used = Counter(unpunctuated(name) for name in self.column.codes)
        codes: dict[str, float] = {}
        for name, code in self.column.codes.items():
            codes.setdefault(canonical(name), code)
        for name, code in self.column.codes.items():
            if times_used[unpunctuated(name)] == 1:
                codes.setdefault(unpunctuated(name), code)
        return codes

    def _choice(self, cell: Cell) -> float:
        label = label_text(cell)
        for spelling in (canonical(label), unpunctuated(label)):
            if spelling in self._codes:
                return self._codes[spelling]
        message = f"{quoted(str(cell).strip())} is unknown; expected {self._choices}"
        raise BadValueError(message, "unknown")

    @cached_property
    def _choices(self) -> str:
        return listed(list(self.column.codes), "or")

    def _settled_order(self) -> str | None:
        """The order that fits the most cells, unless another fits as many with other dates."""
        dates = {}
        for order in (DAY_FIRST, MONTH_FIRST, YEAR_FIRST):
            dates[order] = [readings.get(order) for readings in self._readings.values()]
        misfits = {order: dates[order].count(None) for order in dates}
        best = min(misfits, key=lambda order: misfits[order])
        for order in dates:
            if misfits[order] == misfits[best] and dates[order] != dates[best]:
                return None
        return best

    def _date(self, cell: Cell) -> float:
        order = self._date_order
        readings = self._readings[cell]
        if order in readings:
            return readings[order].toordinal()
        possible = sorted(set(readings.values()))
        if order is None and len(readings) > 1 and len(possible) == 1:
            return possible[0].toordinal()

        shown = quoted(label_text(cell))
        example = "expected one such as 2014-03-25"
        if not possible:
            raise BadValueError(f"{shown} is not a date; {example}", "no date")
        if order is not None:
            message = f"{shown} is not a date in {order.replace('_', '-')} order; {example}"
            raise BadValueError(message, "other order")
        if len(possible) == 1:
            message = f"{shown} is in a column that mixes two orders of day and month"
            raise BadValueError(message, "mixed orders")
        message = (
            f"{shown} could be {listed([str(date) for date in possible], 'or')}; state the "
            "order with dates: day-first or dates: month-first, or with --dates"
        )
        raise BadValueError(message, f"one of {len(possible)} dates")


def reader_for(
    column: InputColumn, header: str, source: TableSource, grid: CellGrid
) -> ColumnReader:
    """A new reader of the kind that the column needs."""
    if column.kind in ("number", "whole"):
        return NumberReader(column, header, source, grid)
    return WordReader(column, header, source, grid)
