"""Named quantities: the inputs, the parameters and the steps computed from them."""

import math
from dataclasses import KW_ONLY, dataclass

from tacbook.equations.expressions import Expr
from tacbook.equations.rounding import exact, shifted


@dataclass(frozen=True)
class Unit:
    """``decimals`` is how finely results are shown; a mass is 10 ** ``tonnes_exponent`` tonnes."""

    symbol: str
    decimals: int
    tonnes_exponent: int | None = None

    @property
    def is_mass(self) -> bool:
        return self.tonnes_exponent is not None

    @property
    def reported_symbol(self) -> str:
        return "t" if self.is_mass else self.symbol

    def reported(self, value: float) -> float:
        """The value in the unit of the results, where every mass is in tonnes."""
        return shifted(value, self.tonnes_exponent or 0)

    def from_reported(self, value: float) -> float:
        return shifted(value, -(self.tonnes_exponent or 0))


NO_UNIT = Unit("", 5)
TONNES = Unit("t", 0, tonnes_exponent=0)
KILOTONNES = Unit("kt", 3, tonnes_exponent=3)


@dataclass(frozen=True)
class Range:
    """The values that a quantity may take."""

    low: float = 0
    high: float = math.inf
    low_excluded: bool = False
    high_excluded: bool = False

    def __contains__(self, value: float) -> bool:
        above = value > self.low if self.low_excluded else value >= self.low
        below = value < self.high if self.high_excluded else value <= self.high
        return above and below

    def describe(self, scale: float = 1) -> str:
        lower = f"{'above' if self.low_excluded else 'at least'} {exact(self.low * scale)}"
        if math.isinf(self.high):
            return lower
        upper = f"{'below' if self.high_excluded else 'at most'} {exact(self.high * scale)}"
        return f"{lower} and {upper}"


@dataclass(frozen=True, eq=False)
class Quantity(Expr):
    """``id`` is stable across releases, ``symbol`` is TeX and ``meaning`` is plain text."""

    id: str
    symbol: str
    meaning: str
    unit: Unit


@dataclass(frozen=True, eq=False)
class Input(Quantity):
    """A value observed each year. One that is not ``required`` is asked for where it is used.

    A value outside ``credible`` is taken for a slip of units, unless it is zero. One outside
    ``usual`` gets a warning.
    """

    _: KW_ONLY
    allowed: Range = Range()
    required: bool = True
    credible: Range | None = None
    usual: Range | None = None


@dataclass(frozen=True, eq=False)
class Parameter(Quantity):
    """A value fixed by a document, or None where the document leaves it undecided."""

    value: float | None
    _: KW_ONLY
    allowed: Range
    source: str

    def __post_init__(self) -> None:
        if not self.source:
            raise ValueError(f"parameter {self.id} has no source")
        if self.value is not None and self.value not in self.allowed:
            raise ValueError(f"parameter {self.id} is outside its own bounds")


@dataclass(frozen=True, eq=False)
class Step(Quantity):
    """An equation, under its published ``number`` if it has one.

    ``serves`` is the number of the equation to which an unnumbered step belongs.
    A ``detail`` is worked in the appendix and left out of the calculation table.
    """

    formula: Expr
    _: KW_ONLY
    number: str = ""
    serves: str = ""
    extra_decimals: int = 0
    detail: bool = False

    @property
    def decimals(self) -> int:
        return self.unit.decimals + self.extra_decimals

    @property
    def reported_decimals(self) -> int:
        return self.decimals - (self.unit.tonnes_exponent or 0)
