"""Dates and times of day, as spreadsheets and people write them."""

import datetime as dt
import re
from collections.abc import Mapping

from tacbook.errors import quoted
from tacbook.inputs.numbers import BadValueError
from tacbook.inputs.tables.source import DAY_FIRST, MONTH_FIRST, YEAR_FIRST, Cell

_MONTHS = "january february march april may june july august september october november december"
_TIME = r"(\d{1,2})[:hH](\d{2})(?::(\d{2})(?:[.,]\d+)?)? ?([aApP]\.?[mM]\.?)?"
_DATE = re.compile(rf"(\w+)[-/. ]+(\w+)[-/., ]+(\d+)(?:[ T]+{_TIME}Z?)?", re.ASCII)
_DAY_AND_MONTH = re.compile(r"\s*\d\d?[-/. ]+\d\d?[-/. ]")
_EXCEL_EPOCH = dt.date(1899, 12, 30)
# 1954 to 2119, so that a bare year is not taken for a count of days.
_EXCEL_DAYS = range(20_000, 80_000)
_CENTURY_PIVOT = 70
_YEARS = range(1900, 2200)
# For each order, where the year, the month and the day stand among a date's three fields.
_PLACES = {DAY_FIRST: (2, 1, 0), MONTH_FIRST: (2, 0, 1), YEAR_FIRST: (0, 1, 2)}


def date_readings(cell: Cell, days_ahead: int = 0) -> dict[str, dt.date]:
    """The date under each order of day, month and year in which the cell can be read."""
    text = str(cell).strip()
    if iso := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", text, re.ASCII):  # most are, so spare the rest
        date = _date(*iso.groups())
        return _in_every_order(date) if date else {}
    if number := re.fullmatch(r"(\d{5}|\d{8})(?:[.,]\d+)?", text, re.ASCII):
        digits = number[1]
        if int(digits) in _EXCEL_DAYS:
            return _in_every_order(_EXCEL_EPOCH + dt.timedelta(int(digits) + days_ahead))
        text = f"{digits[:4]}-{digits[4:6]}-{digits[6:]}"
    parts = _DATE.fullmatch(text)
    if parts is None:
        return {}
    fields = parts.group(1, 2, 3)
    readings = {}
    for order, (year, month, day) in _PLACES.items():
        date = _date(fields[year], fields[month], fields[day])
        if date is not None:
            readings[order] = date
    if fields[1].isalpha() and DAY_FIRST in readings:  # Excel's 25-Mar-14
        return _in_every_order(readings[DAY_FIRST])
    speaks_for_itself = len(fields[0]) == 4 or not (fields[0] + fields[1]).isdigit()
    if speaks_for_itself and readings:
        return _in_every_order(next(iter(readings.values())))
    return readings


def _in_every_order(date: dt.date) -> dict[str, dt.date]:
    """The readings of a cell that gives the same date whatever the column's order is."""
    return dict.fromkeys(_PLACES, date)


def half_converted(readings_by_cell: Mapping[Cell, dict[str, dt.date]]) -> list[int]:
    """The positions of dates whose day and month a spreadsheet has probably swapped.

    Set to the other order, it makes a date of 03/04/2014 and leaves 25/04/2014 as text.
    """
    if not any(_is_typed(cell) for cell in readings_by_cell):
        return []
    converted = {}
    left_as_text = []
    for position, (cell, readings) in enumerate(readings_by_cell.items()):
        if DAY_FIRST in readings and not _is_typed(cell):
            converted[position] = readings[DAY_FIRST]
        elif readings:
            left_as_text.append(readings)
    if not left_as_text:
        return []
    if any(DAY_FIRST in readings and MONTH_FIRST in readings for readings in left_as_text):
        return []  # the spreadsheet would have converted that one too
    if any(date.day > 12 for date in converted.values()):
        return []
    return [position for position, date in converted.items() if date.day != date.month]


def _is_typed(cell: Cell) -> bool:
    """Whether a cell starts with a day and a month in digits, as a person types a date."""
    return bool(_DAY_AND_MONTH.match(str(cell)))


def is_hhmm(cell: Cell) -> bool:
    """Whether a cell is a time with no colon, such as 930 or 1430."""
    return bool(re.fullmatch(r"\d{3,4}", _digits(cell)))


def _digits(cell: Cell) -> str:
    """A cell as text, with 1430.0 as 1430."""
    text = f"{cell:.15g}" if isinstance(cell, float) else cell
    return re.sub(r"^([1-9]\d*)[.,]0$", r"\1", text.strip())


def _month_number(month: str) -> int:
    """A month from its number, or from three or more letters of its name. Raises ValueError."""
    if len(month) > 2:
        for number, name in enumerate(_MONTHS.split(), 1):
            if name.startswith(month.lower()):
                return number
    return int(month)


def _date(year: str, month: str, day: str) -> dt.date | None:
    """The date that these fields give, or None if they give none."""
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    try:
        number = int(year)
        if len(year) == 2:
            number += 1900 if number >= _CENTURY_PIVOT else 2000
        date = dt.date(number, _month_number(month), int(day))
    except (ValueError, OverflowError):
        return None
    return date if date.year in _YEARS else None


def minutes_after_midnight(cell: Cell, among_hhmm: bool = False) -> float:
    """Read a time such as 14:30, 14h30, 2:30 PM, 1430 or a spreadsheet's fraction of a day.

    29 is 00:29 only ``among_hhmm``, since a column of such numbers alone would be of hours.
    """
    text = _digits(cell)
    if among_hhmm and re.fullmatch(r"\d\d?", text, re.ASCII):
        text = text.zfill(4)
    if re.fullmatch(r"0([.,]\d+)?", text) or (isinstance(cell, float) and 0 <= cell < 1):
        return round(float(text.replace(",", ".")) * 86_400) // 60 % 1440
    text = re.sub(r"^(\d{1,2})(\d{2})$", r"\1:\2", text)
    if parts := re.fullmatch(rf"(?:\S+[ T])?{_TIME}", text, re.ASCII):
        hour, minute, second = (int(part or 0) for part in parts.group(1, 2, 3))
        am_or_pm = parts[4]
        if minute < 60 and second < 60:
            if not am_or_pm and hour < 24:
                return 60 * hour + minute
            if am_or_pm and 1 <= hour <= 12:
                first_hour = 12 if am_or_pm[0] in "pP" else 0
                return 60 * (first_hour + hour % 12) + minute
    message = f"{quoted(text)} is not a time; expected one from 00:00 to 23:59"
    raise BadValueError(message, "no time")
