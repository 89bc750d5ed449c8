"""The single values of a procedure file: its text, formulas, symbols, units and ranges.

Each ``read_`` function converts what was typed, or raises ValueError with what was expected.
"""

import math
import re
from typing import Any

from tacbook.equations import KILOTONNES, TONNES, Range, Unit, symbols
from tacbook.equations.quantities import ANY
from tacbook.errors import quoted
from tacbook.inputs import values
from tacbook.inputs.forms import Schema, Value
from tacbook.inputs.spelling import canonical
from tacbook.inputs.values import (
    YEARS,
    read_number,
    year_field,
)

# Typed in place of an entry, in a file that extends another, to leave the parent's out.
NONE = "none"
LONGEST_LABEL = 200
_LONGEST_TEXT = 2000
_LONGEST_UNIT = 60
TEXT_SCHEMA: Schema = {"type": ["string", "number"]}
_MASSES = {
    **dict.fromkeys(("t", "tonne", "tonnes", "ton", "tons"), TONNES),
    **dict.fromkeys(("kt", "kilotonnes", "thousand tonnes", "000 t", "1000 t"), KILOTONNES),
}
_RANGE = re.compile(
    r"(?:(above|at least) +)?(\S+) +to +(?:(below) +)?(\S+)|(above|at least|below|at most) +(\S+)"
)


def read_words(value: Any, expected: str, longest: int = _LONGEST_TEXT) -> str:
    """Printable text that is not too long. Raises ValueError with what was ``expected``."""
    text = values.printable(values.typed(value, expected))
    if len(text) > longest:
        raise ValueError(f"is longer than the limit of {longest} characters")
    return text


def text_form(description: str, longest: int = _LONGEST_TEXT) -> Value:
    expected = "text (put quotes around text that holds a colon, or starts with a bracket)"
    return Value(lambda value: read_words(value, expected, longest), TEXT_SCHEMA, description)


def placed_form(description: str, expected: str) -> Value:
    """The form of text that is checked later, and so keeps the place where it was typed."""
    return Value(
        lambda value: read_words(value, expected, 100_000), TEXT_SCHEMA, description, placed=True
    )


def formula_form(description: str) -> Value:
    return placed_form(description, "a formula (put quotes around one that starts with a bracket)")


def reference_form(description: str) -> Value:
    """The form of a name that the file defines elsewhere."""
    return placed_form(description, "a name")


def sentence_form(description: str) -> Value:
    return placed_form(
        f"{description}; {{formula}} shows a value", "text, in quotes if it starts with {"
    )


def stage_form(description: str) -> Value:
    return Value(
        lambda value: canonical(read_words(value, "a stage's name")), TEXT_SCHEMA, description
    )


def read_share(value: Any) -> float:
    words = read_words(value, "a share, such as 3%")
    share = read_number(words.removesuffix("%").strip()) / (100 if words.endswith("%") else 1)
    if not 0 < share < 1:
        raise ValueError(f"expected a share between 0 and 1, such as 3%, not {quoted(value)}")
    return share


def read_label(typed: str) -> str:
    if typed != read_words(typed or None, "a label", LONGEST_LABEL):
        raise ValueError("expected a label on one line, with single spaces")
    return typed


def read_plain_words(value: Any) -> str:
    words = read_words(value, "a few words", LONGEST_LABEL)
    if not (symbols.are_plain_words(words) and words[0].isalnum()) or "," in words:
        raise ValueError(f"{quoted(words)} may hold only letters, digits, spaces and . + - / ( ) '")
    return words


def symbol_form(description: str, placeholder: bool = False) -> Value:
    def read(value: Any) -> str:
        tex = read_words(value, "TeX, in 'single quotes' if it holds a brace")
        try:
            return symbols.checked_symbol(tex, placeholder)
        except ValueError as error:
            raise ValueError(f"the symbol {quoted(tex)} will not typeset: {error}") from error

    return Value(read, TEXT_SCHEMA, description)


def read_unit(value: Any) -> Unit:
    words = read_words(value, "t, kt or another unit", _LONGEST_UNIT)
    return _MASSES.get(words.lower()) or Unit(words, 4)


def read_range(value: Any) -> Range:
    expected = "a range such as 0 to 1, above 0, at most 5, above 0 to below 1, or any"
    words = read_words(value, expected).lower()
    if words == "any":
        return ANY
    parts = _RANGE.fullmatch(words)
    if not parts:
        raise ValueError(f"expected {expected}, not {quoted(value)}")
    low_side, low, high_side, high, side, end = parts.groups()
    if side in ("above", "at least"):
        return Range(read_number(end), low_excluded=side == "above")
    if side:
        return Range(-math.inf, read_number(end), high_excluded=side == "below")
    if read_number(low) >= read_number(high):
        raise ValueError(f"{quoted(value)} runs backwards; expected the lower end first")
    return Range(read_number(low), read_number(high), low_side == "above", high_side == "below")


def read_period(value: Any) -> tuple[int, int]:
    expected = "a year, or the first and last as 2030-2033"
    parts = re.fullmatch(r"([0-9]{4})(?: *(?:[-–]|to) *([0-9]{4}))?", read_words(value, expected))
    if parts:
        first = int(parts[1])
        last = int(parts[2] or first)
        if first in YEARS and last in YEARS and first <= last:
            return first, last
    raise ValueError(f"expected {expected}, not {quoted(value)}")


def read_paper_year(value: Any) -> int:
    """How many years the document's y is after the year of the limits."""
    parts = re.fullmatch("Y([-+][0-9])?", read_words(value, "Y or Y-1").replace(" ", ""))
    if not parts:
        raise ValueError(f"expected Y or Y-1, not {quoted(value)}")
    return int(parts[1] or 0)


def published_number_form(description: str) -> Value:
    def read(value: Any) -> str:
        number = read_words(value, "a number such as 3, 1.10 or A.2")
        number = number[1:-1] if re.fullmatch(r"\([^()]+\)", number) else number
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9 .()'-]{0,19}", number):
            raise ValueError(f"expected a number such as 3, 1.10 or A.2, not {quoted(value)}")
        return number

    return Value(read, TEXT_SCHEMA, description)


def read_interval(value: Any) -> tuple[float, float]:
    if isinstance(value, list) and len(value) == 2:
        lower, upper = read_number(value[0]), read_number(value[1])
        if lower <= upper:
            return lower, upper
    raise ValueError("expected its lower and upper end, such as [0.7, 1.3]")


def read_none(value: Any) -> None:
    """Accept only the word that drops an entry of the file that is extended."""
    if value != NONE:
        raise ValueError(f"expected 'key: value' lines indented under it, not {quoted(value)}")


def first_year_form() -> Value:
    fixed, moving = year_field(""), r"^ *Y *(?:[-+] *[0-9]{1,2} *)?$"

    def read(value: Any) -> int | str:
        if isinstance(value, str) and re.search(moving, value):
            return value.replace(" ", "")
        if isinstance(value, str) and "Y" in value.upper():
            raise ValueError(f"{quoted(value)} is not a first year; expected one as 2016 or Y+1")
        return int(fixed.read(value))

    schema = {"anyOf": [fixed.schema, {"type": "string", "pattern": moving}]}
    return Value(read, schema, "Its first year, as 2016 or Y+1")
