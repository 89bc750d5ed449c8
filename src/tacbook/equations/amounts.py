"""Values as the working groups write them: 247 500 t."""

import math

from tacbook.equations import NO_UNIT, Expr, Quantity, Step, Unit
from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.rounding import NO_BREAK_SPACE, exact, rounded

# A typed value is shown in full; a derived series would otherwise show every binary digit.
_GIVEN_DIGITS = 10
_NO_VALUE = "no value"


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


def as_reported(quantity: Quantity, reported: float) -> str:
    """A value that is already in the unit of the results, rounded as a result would be."""
    unit = quantity.unit
    decimals = quantity.decimals if isinstance(quantity, Step) else unit.decimals
    return with_unit(
        rounded(reported, decimals - (unit.tonnes_exponent or 0)), unit.reported_symbol
    )


def effect(quantity: Quantity, reported: float) -> str:
    """A change or a trial value: a mass to the tonne, however finely the result itself is shown."""
    return tonnes(reported) if quantity.unit.is_mass else as_reported(quantity, reported)


def amount(quantity: Quantity, value: float) -> str:
    if not math.isfinite(quantity.unit.reported(value)):
        return _NO_VALUE
    return with_unit(figure(quantity, value), quantity.unit.reported_symbol)


def unit_of(expr: Expr) -> Unit:
    """As far as it is plain: a sum or a choice has its terms' unit, and so has a multiple."""
    match expr := nodes.bare(expr):
        case Quantity():
            return expr.unit
        case nodes.Binary(operator="*" | "@" | "/"):
            left, right = map(unit_of, expr.parts())
            if right == NO_UNIT:
                return left
            return right if left == NO_UNIT and expr.operator != "/" else NO_UNIT
        case nodes.Cases():
            inside = [case.value for case in expr.cases]
        case Aggregate():
            inside = [term.value for term in expr.terms]
        case nodes.Sum() | nodes.Extreme() | nodes.Bounded() | nodes.Negative():
            inside = list(expr.parts())
        case _:
            inside = []
    return next((unit for unit in map(unit_of, inside) if unit != NO_UNIT), NO_UNIT)


def amount_of(expr: Expr, value: float) -> str:
    if isinstance(inside := nodes.bare(expr), Quantity):
        return amount(inside, value)
    unit = unit_of(expr)
    if not math.isfinite(unit.reported(value)):
        return _NO_VALUE
    if unit.is_mass:
        return tonnes(unit.reported(value))
    return with_unit(exact(float(f"{value:.5g}")), unit.symbol)


def percent(fraction: float, decimals: int | None = None) -> str:
    """With no ``decimals``, every digit of a typed proportion."""
    return (exact(fraction * 100) if decimals is None else rounded(fraction * 100, decimals)) + "%"


def signed(text: str, value: float) -> str:
    """With a plus sign if it is an increase that shows."""
    return f"+{text}" if value > 0 and any(digit in text for digit in "123456789") else text
