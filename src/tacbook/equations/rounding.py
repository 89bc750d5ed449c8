"""Rounding numbers, and writing out their digits."""

from decimal import ROUND_HALF_UP, Context, Decimal

NO_BREAK_SPACE = "\u00a0"
MINUS = "\u2212"

# Binary arithmetic can leave an exact half a hair short, so digits past these are noise.
TRUSTED_DIGITS = 12
_WIDE = Context(prec=700, rounding=ROUND_HALF_UP)


def to_decimal(value: float) -> Decimal:
    """The shortest decimal that reads back as this value."""
    return Decimal(repr(float(value)))


def shifted(value: float, exponent: int) -> float:
    """value × 10 ** exponent, free of binary noise: 260.685 kt is exactly 260 685 t."""
    return float(to_decimal(value).scaleb(exponent))


def quantized(value: Decimal, decimals: int) -> Decimal:
    return _WIDE.quantize(value, Decimal(1).scaleb(-decimals))


def round_half_up(value: float, decimals: int = 0) -> Decimal:
    return quantized(Decimal(f"{value:.{TRUSTED_DIGITS}g}"), decimals)


def significant(value: float, digits: int) -> Decimal:
    """The value rounded half up to so many significant digits, without trailing zeros."""
    return trimmed(round_half_up(value, digits - 1 - to_decimal(value).adjusted()))


def trimmed(value: Decimal) -> Decimal:
    """The value without trailing zeros after the point."""
    return _WIDE.normalize(value)


def grouped(value: Decimal, separator: str = NO_BREAK_SPACE, minus: str = MINUS) -> str:
    """The digits in groups of three, as in 247 500."""
    digits = f"{value.copy_abs():,f}".replace(",", separator)
    return minus + digits if value < 0 else digits


def rounded(value: float, decimals: int = 0) -> str:
    """The value as text, rounded half up and with its digits in groups of three."""
    return grouped(round_half_up(value, decimals))


def exact(value: float) -> str:
    """A typed value as text, with every meaningful digit."""
    return grouped(trimmed(Decimal(f"{value:.15g}")))
