"""The kinds of value in a year file, as pydantic types that say what they expected."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Annotated, Any

from pydantic import Field, PlainValidator, ValidationInfo, WithJsonSchema

from tacbook.equations import Range, Unit
from tacbook.errors import quoted
from tacbook.inputs.numbers import NotANumberError, parse_number
from tacbook.inputs.spelling import PLACEHOLDER, canonical, is_placeholder, nearest
from tacbook.procedures.amounts import listed

YEARS = Range(1900, 2200)
_NUMBER_SCHEMA = {"anyOf": [{"type": "number"}, {"type": "string", "pattern": r"^[-+]?[0-9.,]"}]}
_TEXT_SCHEMA = {"type": ["string", "number", "null"]}


def kind(read: Callable[..., Any], schema: dict[str, Any], description: str) -> Any:
    """An optional field. Whether it may be absent is decided later, for the whole section."""
    annotation = Annotated[Any, PlainValidator(read), WithJsonSchema(schema)]
    return annotation, Field(default_factory=lambda: None, description=description)


def typed(value: Any, expected: str) -> str:
    """The text of a value that has to be a single word or number."""
    if value is None:
        raise ValueError(f"is blank; expected {expected}")
    if not isinstance(value, str):
        found = "a list" if isinstance(value, list) else "keys"
        raise ValueError(f"has {found} under it; expected {expected}")
    if is_placeholder(value):
        raise ValueError(f"is still {PLACEHOLDER}; expected {expected}")
    return value


def read_decimal(value: Any, info: ValidationInfo, expected: str) -> Decimal:
    try:
        return parse_number(typed(value, expected), (info.context or {}).get("mark"))
    except NotANumberError as error:
        raise ValueError(f"{error}; expected {expected}") from error


def expectation(unit: Unit, allowed: Range, exponent: int) -> str:
    """``exponent`` is that of the unit in which the value is typed: 0 for t, 3 for kt."""
    if not unit.is_mass:
        return f"a number, {allowed.describe()}"
    scale = 10.0 ** ((unit.tonnes_exponent or 0) - exponent)
    return f"a number of {'thousand ' if exponent else ''}tonnes, {allowed.describe(scale)}"


def read_amount(
    value: Any, info: ValidationInfo, unit: Unit, allowed: Range, exponent: int
) -> float:
    expected = expectation(unit, allowed, exponent)
    digits = read_decimal(value, info, expected)
    number = float(digits.scaleb(exponent - (unit.tonnes_exponent or 0)))
    if number not in allowed:
        fault = "negative" if number < 0 <= allowed.low else "out of bounds"
        raise ValueError(f"{value} is {fault}; expected {expected}")
    return number


def amount_field(description: str, unit: Unit, allowed: Range, exponent: int) -> Any:
    """A number, converted to ``unit``."""

    def read(value: Any, info: ValidationInfo) -> float:
        return read_amount(value, info, unit, allowed, exponent)

    expected = expectation(unit, allowed, exponent)
    return kind(read, _NUMBER_SCHEMA, f"{description}: {expected}")


def printed_field(description: str, exponent: int, is_limit: bool) -> Any:
    """A number that keeps its printed precision, with a mass in tonnes."""

    def read(value: Any, info: ValidationInfo) -> Decimal:
        digits = read_decimal(value, info, "the figure as it was printed")
        if digits < 0 and is_limit:
            raise ValueError(f"{value} is negative; expected the figure as it was printed")
        return digits.scaleb(exponent)

    return kind(read, _NUMBER_SCHEMA, description)


def year_field(description: str) -> Any:
    def read(value: Any, info: ValidationInfo) -> int:
        digits = read_decimal(value, info, "a year, such as 2008")
        if digits != int(digits) or int(digits) not in YEARS:
            raise ValueError(f"{value} is not a year; expected four digits, such as 2008")
        return int(digits)

    return kind(read, {"type": "integer", "minimum": YEARS.low, "maximum": YEARS.high}, description)


def choice_field(description: str, options: Sequence[str]) -> Any:
    expected = listed(list(options), "or")

    def read(value: Any) -> str:
        choice = canonical(typed(value, expected))
        if choice not in options:
            guess = nearest(choice, options)
            hint = f" (did you mean {guess}?)" if guess else ""
            raise ValueError(f"{quoted(value)} is not a choice{hint}; expected {expected}")
        return choice

    return kind(read, {"enum": list(options)}, description)


def flag_field(description: str) -> Any:
    def read(value: Any) -> bool:
        word = typed(value, "true or false").lower()
        if word not in ("true", "yes", "false", "no"):
            raise ValueError(f"expected true or false, not {quoted(value)}")
        return word in ("true", "yes")

    return kind(read, {"type": "boolean"}, description)


def one_line(value: Any) -> str:
    if value is None:
        return ""
    text = typed(value, "text (put quotes around text that holds a colon or brackets)")
    return printable(text)


def printable(text: str) -> str:
    """On one line, and free of characters that no page can hold."""
    for character in text:
        unusable = unicodedata.category(character) in ("Cc", "Cs") or character in "\ufffe\uffff"
        if unusable and character not in "\t\n":
            raise ValueError(f"holds the control character {quoted(character)}; expected text")
    return re.sub("[ \t\n\u2028\u2029]+", " ", text).strip()


def text_field(description: str) -> Any:
    return kind(one_line, _TEXT_SCHEMA, description)


def texts_field(description: str) -> Any:
    """A list of texts, or one text whose paragraphs are the items."""

    def read(value: Any) -> tuple[str, ...]:
        items = value if isinstance(value, list) else [value]
        pieces = [re.split(r"\n\s*\n", item) if isinstance(item, str) else [item] for item in items]
        return tuple(filter(None, (one_line(piece) for item in pieces for piece in item)))

    schema = {"anyOf": [_TEXT_SCHEMA, {"type": "array", "items": _TEXT_SCHEMA}]}
    return kind(read, schema, description)
