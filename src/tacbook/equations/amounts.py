"""Values as the working groups write them: 247 500 t."""

import math
from decimal import Decimal

from tacbook.equations import NO_UNIT, Expr, Input, Quantity, Step, Unit
from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.functions import PRIMITIVES
from tacbook.equations.rounding import (
    NO_BREAK_SPACE,
    TRUSTED_DIGITS,
    exact,
    grouped,
    round_half_up,
    rounded,
    significant,
    trimmed,
)

# A typed value is shown in full; a derived series would otherwise show every binary digit.
_GIVEN_DIGITS = 10
# An input with more digits than anyone types is a program's output, and is shown to fewer.
MOST_TYPED_DIGITS, COMPUTED_DIGITS = 8, 5
# A result under this many units of its last place is shown to this many digits instead.
FEW_DIGITS, SMALL_DIGITS = 9.5, 3
_LARGE_TONNES = 1000
_NO_VALUE = "no value"


class Like(nodes.Shown):
    """A value in a sentence, written as the quantity ``form`` would be."""


def with_unit(digits: str, unit: str) -> str:
    """A written number followed by its unit, if it has one."""
    if unit == "%":  # 5%, not 5.0000 %
        if "." in digits:
            digits = digits.rstrip("0").rstrip(".")
        return digits + unit
    return f"{digits}{NO_BREAK_SPACE}{unit}" if unit else digits


def tonnes(value_t: float, decimals: int = 0) -> str:
    """A mass as text, rounded and with its unit: 247 500 t."""
    return with_unit(rounded(value_t, decimals), "t")


def decimals_for(quantity: Quantity, reported: float) -> int:
    """How many decimals to show for a quantity's value, which is in the unit of the results."""
    stated = quantity.extra_decimals if isinstance(quantity, Step) else 0
    usual = quantity.unit.decimals + stated - (quantity.unit.tonnes_exponent or 0)
    return decimals_at(reported, usual, bool(stated))


def decimals_at(value: float, usual: int, are_stated: bool) -> int:
    """How many decimals to show: the ``usual`` number, or more if that would hide a small value.

    Where a file states them, only a value that would print as zero gets more.
    """
    in_last_places = abs(value) * 10.0**usual
    fewest = 0.5 if are_stated else FEW_DIGITS
    if not 0 < in_last_places < fewest:
        return usual
    return max(usual, -int(significant(value, SMALL_DIGITS).as_tuple().exponent))


def stored_figure(value: float, decimals: int) -> Decimal:
    """A limit from a record, rounded for display. A record knows only its usual decimals."""
    return round_half_up(value, decimals_at(value, decimals, decimals > 0))


def digits_to_show(quantity: Quantity, value: float, decimals: int) -> Decimal:
    """The value rounded, and with no zeros after it if it is exact: 0.56, and not 0.56000.

    The zeros stay if the rounding dropped anything, or if the procedure states the decimals.
    """
    digits = round_half_up(value, decimals)
    are_stated = isinstance(quantity, Step) and bool(quantity.extra_decimals)
    is_exact = digits == Decimal(f"{value:.{TRUSTED_DIGITS}g}")
    return trimmed(digits) if is_exact and not are_stated else digits


def decimals_if_computed(quantity: Quantity, reported: float) -> int | None:
    """How many decimals to show of an input that is too long to have been typed. Otherwise None."""
    if not isinstance(quantity, Input) or not math.isfinite(reported):
        return None
    digits = significant(reported, TRUSTED_DIGITS)
    if len(digits.as_tuple().digits) <= MOST_TYPED_DIGITS:
        return None
    return max(0, COMPUTED_DIGITS - 1 - digits.adjusted())


def figure(quantity: Quantity, value: float, padded: bool = False) -> str:
    """A value in the quantity's own unit, written in the unit of the results without naming it.

    A ``padded`` result has all its usual decimals, even if it is exact with fewer.
    """
    reported = quantity.unit.reported(value)
    if isinstance(quantity, Step):
        decimals = decimals_for(quantity, reported)
        if padded:
            return rounded(reported, decimals)
        return grouped(digits_to_show(quantity, reported, decimals))
    if (fewer := decimals_if_computed(quantity, reported)) is not None:
        return rounded(reported, fewer)
    return exact(float(f"{reported:.{_GIVEN_DIGITS}g}"))


def in_own_unit(quantity: Quantity, value: float) -> str:
    """An input's or a parameter's value as text, in the unit of the equations."""
    unit = quantity.unit
    fewer = decimals_if_computed(quantity, unit.reported(value))
    digits = exact(value) if fewer is None else rounded(value, fewer + (unit.tonnes_exponent or 0))
    return with_unit(digits, unit.symbol)


def as_reported(quantity: Quantity, reported: float) -> str:
    """A value that is already in the unit of the results, rounded as a result would be."""
    if not math.isfinite(reported):
        return amount(quantity, reported)
    return _shown(quantity, reported, decimals_for(quantity, reported))


def effect_decimals(quantity: Quantity, usual: float) -> int:
    """How many decimals to show for a change in a value near ``usual``.

    A large mass always goes to the tonne.
    """
    is_large = quantity.unit.is_mass and not 0 < abs(usual) < _LARGE_TONNES
    return 0 if is_large else decimals_for(quantity, usual)


def effect(quantity: Quantity, reported: float, usual: float) -> str:
    """A change or a trial value as text with its unit, as finely as ``usual`` calls for."""
    return _shown(quantity, reported, effect_decimals(quantity, usual))


def _shown(quantity: Quantity, reported: float, decimals: int) -> str:
    if round_half_up(reported, decimals) == 0:  # so that every nil change is written alike
        reported = 0
    digits = digits_to_show(quantity, reported, decimals)
    return with_unit(grouped(digits), quantity.unit.reported_symbol)


def amount(quantity: Quantity, value: float, padded: bool = False) -> str:
    """A value in the quantity's own unit, written in the unit of the results: 247 500 t."""
    if not math.isfinite(quantity.unit.reported(value)):
        return _NO_VALUE
    return with_unit(figure(quantity, value, padded), quantity.unit.reported_symbol)


def unit_of(expr: Expr) -> Unit:
    """An expression's unit where that is plain, and otherwise ``NO_UNIT``.

    A sum or a choice has its terms' unit, and so has a multiple.
    """
    expr = nodes.bare(expr)
    match expr:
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
        case nodes.Function() if PRIMITIVES[expr.name].takes_noise:  # it rounds
            inside = [expr.operands[0]]
        case nodes.Sum() | nodes.Extreme() | nodes.Bounded() | nodes.Negative():
            inside = list(expr.parts())
        case _:
            inside = []
    for part in inside:
        unit = unit_of(part)
        if unit != NO_UNIT:
            return unit
    return NO_UNIT


def amount_of(expr: Expr, value: float, padded: bool = False) -> str:
    """The value of any expression as text, with its unit where that is plain."""
    inside = expr.form if isinstance(expr, Like) else nodes.bare(expr)
    if isinstance(inside, Quantity):
        return amount(inside, value, padded)
    unit = unit_of(expr)
    if not math.isfinite(unit.reported(value)):
        return _NO_VALUE
    if unit.is_mass:
        return tonnes(unit.reported(value))
    return with_unit(exact(float(f"{value:.5g}")), unit.symbol)


def percent(fraction: float, decimals: int | None = None) -> str:
    """A fraction written as a percentage. With no ``decimals``, it keeps every typed digit."""
    if decimals is None:
        return f"{exact(fraction * 100)}%"
    return f"{rounded(fraction * 100, decimals)}%"


def signed(text: str, value: float) -> str:
    """A written change, with a plus sign if it is an increase that has not rounded to zero."""
    return f"+{text}" if value > 0 and any(digit in text for digit in "123456789") else text
