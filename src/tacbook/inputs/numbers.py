"""Numbers as people type them. One that could be read in two ways is refused."""

import re
from decimal import Decimal
from typing import Literal, TypeAlias

from tacbook.errors import quoted

Mark: TypeAlias = Literal[".", ","]

_SPACES = " \u00a0\u202f\u2009\u2007_'\u2019"
_PARTS = re.compile(rf"([+-]?)([0-9.,{_SPACES}]{{1,60}}?)(?:[eE]([+-]?[0-9]{{1,3}}))?")
_LARGEST_EXPONENT = 30
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


class NotANumberError(ValueError):
    pass


class AmbiguousNumberError(ValueError):
    pass


def parse_number(text: str, mark: Mark | None = None) -> Decimal:
    """The number, with the digits as typed.

    ``mark`` is the decimal mark, if it is known. Otherwise a point is one, and so is a comma that
    cannot be setting off thousands.
    """
    text = text.strip().replace("\u2212", "-")
    parts = _PARTS.fullmatch(text)
    if parts is None:
        raise NotANumberError(f"{quoted(text)} is not a number")
    sign, digits, exponent = parts.groups()
    if mark is None and "," in text and could_be_thousands(text):
        raise AmbiguousNumberError(
            f"{quoted(text)} could be {text.replace(',', '')} or {text.replace(',', '.')}: write "
            "one of those, or state the decimal mark with decimal: point or decimal: comma"
        )
    point = mark or implied_mark(digits) or "."
    whole, _, fraction = digits.partition(point)
    thousands = rf"[1-9][0-9]{{0,2}}(?:([.,{_SPACES}])[0-9]{{3}})(?:\1[0-9]{{3}})*"
    well_formed = re.fullmatch(f"[0-9]*|{thousands}", whole) and re.fullmatch("[0-9]*", fraction)
    if not (well_formed and whole + fraction):
        under = f" if the decimal mark is '{mark}'" if mark else ""
        raise NotANumberError(f"{quoted(text)} is not a number{under}")
    value = Decimal(f"{sign}{re.sub('[^0-9]', '', whole) or 0}.{fraction}e{exponent or 0}")
    if abs(value.adjusted()) > _LARGEST_EXPONENT:
        raise NotANumberError(f"{quoted(text)} is too large or too small to be meant")
    return value if value else value.copy_abs()


def could_be_thousands(text: str) -> bool:
    """Whether the one mark in a number such as 260,685 could be either kind."""
    return _COULD_BE_THOUSANDS.fullmatch(text) is not None


def implied_mark(text: str) -> Mark | None:
    """The decimal mark that a number's own shape shows, if it shows one."""
    points, commas = text.count("."), text.count(",")
    if not (points or commas) or could_be_thousands(text):
        return None
    if points and commas:
        return "." if text.rfind(".") > text.rfind(",") else ","
    return "." if points == 1 or commas > 1 else ","


def season_start(typed: object) -> int | None:
    """The first year of a season typed as 2024/25 or 2024/2025. None for anything else."""
    parts = re.fullmatch(r"\s*([0-9]{4}) ?/ ?([0-9]{2}|[0-9]{4})\s*", str(typed))
    return int(parts[1]) if parts and str(int(parts[1]) + 1).endswith(parts[2]) else None
