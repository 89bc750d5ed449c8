"""Numbers as people type them. One that could be read in two ways is refused."""

import re
from decimal import Decimal
from typing import Literal, TypeAlias

from tacbook.errors import quoted

Mark: TypeAlias = Literal[".", ","]

_SPACES = " \u00a0\u202f\u2009\u2007_'\u2019"
_PARTS = re.compile(rf"([+-]?)([0-9.,{_SPACES}]{{1,60}}?)(?:[eE]([+-]?[0-9]{{1,3}}))?")
# Bare digits, or groups of three with the same sign between them.
_WHOLE_PART = re.compile(rf"[0-9]*|[1-9][0-9]{{0,2}}(?:([.,{_SPACES}])[0-9]{{3}})(?:\1[0-9]{{3}})*")
_LARGEST_EXPONENT = 30
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


class BadValueError(ValueError):
    """A typed value that cannot be used. Faults with the same ``cause`` are reported as one."""

    def __init__(self, message: str, cause: str) -> None:
        super().__init__(message)
        self.cause = cause


class NotANumberError(BadValueError):
    """Text that cannot be read as a number."""


class AmbiguousNumberError(BadValueError):
    """A number such as 1,234. ``how_to_retype`` is the message where no mark can be stated."""

    def __init__(self, text: str) -> None:
        self.how_to_retype = (
            f"{quoted(text)} could be {text.replace(',', '')} or {text.replace(',', '.')}: write "
            "one of those"
        )
        other_way = "state the decimal mark with decimal: point or decimal: comma"
        super().__init__(f"{self.how_to_retype}, or {other_way}", "ambiguous")


def parse_number(text: str, mark: Mark | None = None) -> Decimal:
    """The number, with the digits as typed.

    ``mark`` is the decimal mark, if it is known. Otherwise a point is one, and so is a comma that
    cannot be setting off thousands.
    """
    text = text.strip().replace("\u2212", "-")
    parts = _PARTS.fullmatch(text)
    if parts is None:
        raise NotANumberError(f"{quoted(text)} is not a number", "malformed")
    sign, digits, exponent = parts.groups()
    if mark is None and "," in text and could_be_thousands(text):
        raise AmbiguousNumberError(text)

    whole, _, fraction = digits.partition(mark or implied_mark(digits) or ".")
    is_well_formed = _WHOLE_PART.fullmatch(whole) and re.fullmatch("[0-9]*", fraction)
    if not is_well_formed or not (whole or fraction):
        if mark:
            message = f"{quoted(text)} is not a number if the decimal mark is '{mark}'"
            raise NotANumberError(message, "malformed for the mark")
        raise NotANumberError(f"{quoted(text)} is not a number", "malformed")

    ungrouped = re.sub("[^0-9]", "", whole)
    value = Decimal(f"{sign}{ungrouped or 0}.{fraction}e{exponent or 0}")
    if abs(value.adjusted()) > _LARGEST_EXPONENT:
        raise NotANumberError(f"{quoted(text)} is too large or too small to be meant", "extreme")
    return value if value else value.copy_abs()  # -0 is 0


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
    if parts is None:
        return None
    first_year = int(parts[1])
    return first_year if str(first_year + 1).endswith(parts[2]) else None
