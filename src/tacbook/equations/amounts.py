"""Values as the working groups write them: 247 500 t."""

from tacbook.equations import Quantity, Step
from tacbook.equations.rounding import NO_BREAK_SPACE, exact, rounded

# A typed value is shown in full; a derived series would otherwise show every binary digit.
_GIVEN_DIGITS = 10


def with_unit(digits: str, unit: str) -> str:
    if unit == "%":  # 5%, not 5.0000 %
        return (digits.rstrip("0").rstrip(".") if "." in digits else digits) + unit
    return f"{digits}{NO_BREAK_SPACE}{unit}" if unit else digits


def tonnes(value_t: float, decimals: int = 0) -> str:
    return with_unit(rounded(value_t, decimals), "t")


def figure(quantity: Quantity, value: float) -> str:
    """A value in the quantity's own unit, written in the unit of the results without naming it."""
    reported = quantity.unit.reported(value)
    if isinstance(quantity, Step):
        return rounded(reported, quantity.reported_decimals)
    return exact(float(f"{reported:.{_GIVEN_DIGITS}g}"))


def amount(quantity: Quantity, value: float) -> str:
    return with_unit(figure(quantity, value), quantity.unit.reported_symbol)


def percent(fraction: float, decimals: int | None = None) -> str:
    """With no ``decimals``, every digit of a typed proportion."""
    return (exact(fraction * 100) if decimals is None else rounded(fraction * 100, decimals)) + "%"


def signed(text: str, value: float) -> str:
    """With a plus sign if it is an increase that shows."""
    return f"+{text}" if value > 0 and any(digit in text for digit in "123456789") else text
