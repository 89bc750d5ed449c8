"""The kinds of value in a YAML file, each of which says what it expected."""

import math
import re
import unicodedata
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import Any

from tacbook.base.words import listed
from tacbook.equations import NO_UNIT, Input, Parameter, Quantity, Range, Unit
from tacbook.equations.quantities import ANY
from tacbook.errors import quoted, refused
from tacbook.inputs.forms import Schema, Value
from tacbook.inputs.numbers import (
    AmbiguousNumberError,
    Mark,
    NotANumberError,
    parse_number,
    season_start,
)
from tacbook.inputs.spelling import PLACEHOLDER, canonical, is_placeholder, nearest

YEARS = Range(1900, 2200)
_TYPED_NUMBER = "^[-+]?[0-9.,][0-9.,eE+ \u00a0\u202f-]*$"
TEXT_SCHEMA = {"type": ["string", "number", "null"]}


def typed(value: Any, expected: str) -> str:
    """The text of a value that has to be a single word or number."""
    if value is None:
        raise ValueError(f"is blank; expected {expected}")
    if not isinstance(value, str):
        contents = "a list" if isinstance(value, list) else "keys"
        raise ValueError(f"has {contents} under it; expected {expected}")
    if is_placeholder(value):
        raise ValueError(f"is still {PLACEHOLDER}; expected {expected}")
    return value


def read_decimal(value: Any, mark: Mark | None, expected: str) -> Decimal:
    """A typed number, with its digits as they were typed. Raises ValueError."""
    try:
        return parse_number(typed(value, expected), mark)
    except NotANumberError as error:
        message = f"{error}; expected {expected}"
        if str(value).endswith("%"):
            message += "; leave out the % sign, and check whether 20% should be 0.2 or 20 here"
        raise ValueError(message) from error


def _typed_per_own_unit(unit: Unit, exponent: int) -> float:
    """How many of the unit in which a value is typed make one of the quantity's own."""
    return 10.0 ** ((unit.tonnes_exponent or 0) - exponent)


def expectation(unit: Unit, allowed: Range, exponent: int) -> str:
    """What a number should be, in words for a message: "a number of tonnes, at least 0".

    ``exponent`` is that of the unit in which the value is typed: 0 for t, 3 for kt.
    """
    if not unit.is_mass:
        return "a number" if allowed == ANY else f"a number, {allowed.describe()}"
    typed_unit = "thousand tonnes" if exponent else "tonnes"
    return f"a number of {typed_unit}, {allowed.describe(_typed_per_own_unit(unit, exponent))}"


def read_amount(value: Any, mark: Mark | None, quantity: Input | Parameter, exponent: int) -> float:
    """A typed value, converted to the quantity's own unit. Raises ValueError if not allowed."""
    unit, allowed = quantity.unit, quantity.allowed
    expected = expectation(unit, allowed, exponent)
    digits = read_decimal(value, mark, expected)
    number = float(digits.scaleb(exponent - (unit.tonnes_exponent or 0)))
    if number not in allowed:
        fault = "negative" if number < 0 <= allowed.low else "out of bounds"
        raise ValueError(f"{value} is {fault}; expected {expected}")
    return number


def description_of(quantity: Quantity) -> str:
    """A quantity's meaning for a description, without the braces of {Y-1} and the like."""
    return quantity.meaning.replace("{", "").replace("}", "")


def amount_field(quantity: Input | Parameter, exponent: int, mark: Mark | None) -> Value:
    """The form of an input's or a parameter's value. ``exponent`` is 3 if it is typed in kt."""

    def read(value: Any) -> float:
        return read_amount(value, mark, quantity, exponent)

    expected = expectation(quantity.unit, quantity.allowed, exponent)
    scale = _typed_per_own_unit(quantity.unit, exponent)
    return Value(
        read, number_schema(quantity.allowed, scale), f"{description_of(quantity)}: {expected}"
    )


def read_number(value: Any, expected: str = "a number") -> float:
    """A typed number, in a file that cannot state its decimal mark. Raises ValueError."""
    try:
        return float(read_decimal(value, None, expected))
    except AmbiguousNumberError as error:
        raise ValueError(error.how_to_retype) from error


def number_field(description: str, allowed: Range) -> Value:
    """The form of a number that has no unit."""
    expected = expectation(NO_UNIT, allowed, 0)

    def read(value: Any) -> float:
        number = read_number(value, expected)
        if number not in allowed:
            raise ValueError(f"{value} is out of bounds; expected {expected}")
        return number

    return Value(read, number_schema(allowed), description)


def whole_field(description: str, least: int, most: int) -> Value:
    """The form of a whole number from ``least`` to ``most``."""

    def read(value: Any) -> int:
        number = read_number(value)
        if number != int(number) or not least <= number <= most:
            raise ValueError(f"expected a whole number from {least} to {most}, not {value}")
        return int(number)

    return Value(read, {"type": "integer", "minimum": least, "maximum": most}, description)


def number_schema(allowed: Range, scale: float = 1) -> Schema:
    """The JSON Schema of a number in this range, which may also be typed as text."""
    low, high = allowed.low * scale, allowed.high * scale
    number: dict[str, Any] = {"type": "number"}
    if math.isfinite(low):
        number["exclusiveMinimum" if allowed.low_excluded else "minimum"] = low
    if math.isfinite(high):
        number["exclusiveMaximum" if allowed.high_excluded else "maximum"] = high
    return {"anyOf": [number, {"type": "string", "pattern": _TYPED_NUMBER}]}


def list_field(items: Sequence[Input], mark: Mark | None) -> Value:
    """The form of a list that has one number for each of these inputs."""
    expected = f"a list of {len(items)} numbers, such as [0.55, 0.6]"

    def read(value: Any) -> list[float]:
        if not isinstance(value, list):
            raise ValueError(f"{quoted(typed(value, expected))} is not a list; expected {expected}")
        if len(value) != len(items):
            raise ValueError(f"has {len(value)} values; expected {expected}, with decimal points")
        return [read_amount(v, mark, item, 0) for v, item in zip(value, items, strict=True)]

    size = {"minItems": len(items), "maxItems": len(items)}
    schema = {"type": "array", "items": number_schema(items[0].allowed), **size}
    return Value(read, schema, "; ".join(map(description_of, items)))


def printed_field(description: str, exponent: int, is_limit: bool, mark: Mark | None) -> Value:
    """The form of a published figure. It keeps its printed precision, with a mass in tonnes."""

    def read(value: Any) -> Decimal:
        digits = read_decimal(value, mark, "the figure as it was printed")
        if digits < 0 and is_limit:
            raise ValueError(f"{value} is negative; expected the figure as it was printed")
        return digits.scaleb(exponent)

    return Value(read, number_schema(Range(0 if is_limit else -math.inf)), description)


def year_field(description: str, mark: Mark | None = None, latest: float = YEARS.high) -> Value:
    """The form of a year of four digits."""

    def read(value: Any) -> int:
        digits = read_decimal(value, mark, "a year, such as 2008")
        if digits != int(digits) or not YEARS.low <= digits <= latest:
            raise ValueError(f"{value} is not a year; expected four digits, such as 2008")
        return int(digits)

    return Value(read, {"type": "integer", "minimum": YEARS.low, "maximum": latest}, description)


def choice_field(description: str, options: Sequence[str], synonyms: Collection[str] = ()) -> Value:
    """The form of one of some options, in any case or spacing. A synonym is returned as it is."""
    expected = listed(list(options), "or")
    known = {synonym: synonym for synonym in synonyms}
    known.update({canonical(option): option for option in options})

    def read(value: Any) -> str:
        choice = canonical(typed(value, expected))
        if choice not in known:
            guess = nearest(choice, options)
            hint = f" (did you mean {guess}?)" if guess else ""
            raise ValueError(f"{quoted(value)} is not a choice{hint}; expected {expected}")
        return known[choice]

    return Value(read, {"enum": list(dict.fromkeys([*options, *synonyms]))}, description)


def flag_field(description: str) -> Value:
    """The form of true or false, for which yes or no will also do."""

    def read(value: Any) -> bool:
        word = typed(value, "true or false").lower()
        if word not in ("true", "yes", "false", "no"):
            raise ValueError(f"expected true or false, not {quoted(value)}")
        return word in ("true", "yes")

    return Value(read, {"type": "boolean"}, description)


def one_line(value: Any) -> str:
    """A value as text on one line, which is empty for a blank. Raises ValueError."""
    if value is None:
        return ""
    text = typed(value, "text (put quotes around text that holds a colon or brackets)")
    return printable(text)


def printable(text: str) -> str:
    """The text on one line. Raises ValueError for a character that no page can hold."""
    if text.isprintable() and "  " not in text:  # as nearly all is
        return text.strip()
    for character in text:
        unusable = unicodedata.category(character) in ("Cc", "Cs") or character in "\ufffe\uffff"
        if unusable and character not in "\t\n":
            raise ValueError(f"holds the control character {quoted(character)}; expected text")
    return re.sub("[ \t\n\u2028\u2029]+", " ", text).strip()


def text_field(description: str) -> Value:
    """The form of a text, which is put on one line and may be blank."""
    return Value(one_line, TEXT_SCHEMA, description)


def texts_field(description: str) -> Value:
    """The form of a list of texts, or of one text whose paragraphs are the items."""

    def read(value: Any) -> tuple[str, ...]:
        items = value if isinstance(value, list) else [value]
        texts = []
        for item in items:
            paragraphs = re.split(r"\n\s*\n", item) if isinstance(item, str) else [item]
            texts += [one_line(paragraph) for paragraph in paragraphs]
        return tuple(text for text in texts if text)

    schema = {"anyOf": [TEXT_SCHEMA, {"type": "array", "items": TEXT_SCHEMA}]}
    return Value(read, schema, description)


def year_argument(given: int | str, name: str) -> int:
    """The year, or the start of the season, that a command or a function was given."""
    year = int(given) if str(given).isdecimal() else season_start(given)
    if year is None or year not in YEARS:
        raise refused(name, f"{given} is not a year; expected four digits, such as 2026")
    return year
