"""Dates and times of day, as spreadsheets and people write them."""

import datetime as dt
import re
from collections.abc import Mapping

from tacbook.errors import quoted
from tacbook.inputs.tables.source import DAY_FIRST, MONTH_FIRST, YEAR_FIRST, Cell

_MONTHS = "january february march april may june july august september october november december"
_TIME = r"(\d{1,2})[:hH](\d{2})(?::(\d{2})(?:[.,]\d+)?)? ?([aApP]\.?[mM]\.?)?"
_DATE = rf"(?a)(\w+)[-/. ]+(\w+)[-/., ]+(\d+)(?:[ T]+{_TIME}Z?)?"  # compiled when first used
_DAY_AND_MONTH = re.compile(r"\s*\d\d?[-/. ]+\d\d?[-/. ]")
_EXCEL_EPOCH = dt.date(1899, 12, 30)
# 1954 to 2119, so that a bare year is not taken for a count of days.
_EXCEL_DAYS = range(20_000, 80_000)
_CENTURY_PIVOT = 70
_YEARS = range(1900, 2200)
_PLACES = {DAY_FIRST: (2, 1, 0), MONTH_FIRST: (2, 0, 1), YEAR_FIRST: (0, 1, 2)}


def date_readings(cell: Cell, days_ahead: int = 0) -> dict[str, dt.date]:
    """The date under each order of day, month and year in which the cell can be read."""
    text = str(cell).strip()
    if iso := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", text, re.ASCII):  # most are, so spare the rest
        date = _date(*iso.groups())
        return dict.fromkeys(_PLACES, date) if date else {}
    if number := re.fullmatch(r"(\d{5}|\d{8})(?:[.,]\d+)?", text, re.ASCII):
        digits = number[1]
        if int(digits) in _EXCEL_DAYS:
            return dict.fromkeys(_PLACES, _EXCEL_EPOCH + dt.timedelta(int(digits) + days_ahead))
        text = f"{digits[:4]}-{digits[4:6]}-{digits[6:]}"
    parts = re.fullmatch(_DATE, text)
    if parts is None:
        return {}
    fields = parts.group(1, 2, 3)
    found = {order: _date(*(fields[i] for i in places)) for order, places in _PLACES.items()}
    readings = {order: date for order, date in found.items() if date is not None}
    if fields[1].isalpha() and DAY_FIRST in readings:  # Excel's 25-Mar-14
        return dict.fromkeys(_PLACES, readings[DAY_FIRST])
    speaks_for_itself = len(fields[0]) == 4 or not (fields[0] + fields[1]).isdigit()
    if speaks_for_itself and readings:
        return dict.fromkeys(_PLACES, next(iter(readings.values())))
    return readings


def half_converted(found: Mapping[Cell, dict[str, dt.date]]) -> list[int]:
    """The positions of dates whose day and month a spreadsheet has probably swapped.

    Set to the other order, it makes a date of 03/04/2014 and leaves 25/04/2014 as text.
    """
    cells, readings = list(found), list(found.values())
    if not any(map(_is_typed, cells)):
        return []
    settled = {
        i: r[DAY_FIRST]
        for i, r in enumerate(readings)
        if DAY_FIRST in r and not _is_typed(cells[i])
    }
    typed = [each for i, each in enumerate(readings) if each and i not in settled]
    could_have_converted = (DAY_FIRST in each and MONTH_FIRST in each for each in typed)
    if not typed or any(could_have_converted) or any(d.day > 12 for d in settled.values()):
        return []
    return [position for position, date in settled.items() if date.day != date.month]


def _is_typed(cell: Cell) -> bool:
    return bool(_DAY_AND_MONTH.match(str(cell)))


def is_hhmm(cell: Cell) -> bool:
    return bool(re.fullmatch(r"\d{3,4}", _digits(cell)))


def _digits(cell: Cell) -> str:
    return re.sub(
        r"^([1-9]\d*)[.,]0$", r"\1", (f"{cell:.15g}" if isinstance(cell, float) else cell).strip()
    )


def _date(year: str, month: str, day: str) -> dt.date | None:
    months = enumerate(_MONTHS.split(), 1) if len(month) > 2 else ()
    names = [number for number, name in months if name.startswith(month.lower())]
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    try:
        number = int(year)
        if len(year) == 2:
            number += 1900 if number >= _CENTURY_PIVOT else 2000
        date = dt.date(number, names[0] if names else int(month), int(day))
    except (ValueError, OverflowError):
        return None
    return date if date.year in _YEARS else None


def minutes_after_midnight(cell: Cell, among_hhmm: bool = False) -> float:
    """From 14:30, 14h30, 2:30 PM, 1430 or a spreadsheet's fraction of a day.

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
        half = (parts[4] or "")[:1].lower()
        if minute < 60 and second < 60 and (1 <= hour <= 12 if half else hour < 24):
            return 60 * (hour % 12 + 12 * (half == "p") if half else hour) + minute
    raise ValueError(f"{quoted(text)} is not a time; expected one from 00:00 to 23:59")
