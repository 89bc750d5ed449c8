"""Named quantities: the inputs, the parameters and the steps computed from them."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property

from tacbook.equations.expressions import Expr, within
from tacbook.equations.rounding import exact, shifted


@dataclass(frozen=True)
class Unit:
    """A unit of measurement, and how values in it are reported.

    ``decimals`` is how finely results are shown; a mass is 10 ** ``tonnes_exponent`` tonnes.
    """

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
        """A value in the unit of the results, converted to this unit."""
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
        """The range in words, such as "above 0 and at most 1", with its ends times ``scale``."""
        words = []
        if math.isfinite(self.low):
            side = "above" if self.low_excluded else "at least"
            words.append(f"{side} {exact(self.low * scale)}")
        if math.isfinite(self.high):
            side = "below" if self.high_excluded else "at most"
            words.append(f"{side} {exact(self.high * scale)}")
        return " and ".join(words) or "of any size"


ANY = Range(-math.inf)
POSITIVE = Range(0, low_excluded=True)


@dataclass(frozen=True, eq=False)
class Quantity(Expr):
    """A named value in a formula: an input, a parameter or a step.

    ``id`` is stable across releases, ``symbol`` is TeX and ``meaning`` is plain text.
    """

    id: str
    symbol: str
    meaning: str
    unit: Unit


@dataclass(frozen=True, eq=False)
class Input(Quantity):
    """A value observed each year. One that is not ``required`` is asked for where it is used.

    A value outside ``credible`` is taken for a slip of units, unless it is zero. One outside
    ``plausible`` gets a warning, and so does zero unless it ``may_be_zero``.
    """

    _: KW_ONLY
    allowed: Range = Range()
    required: bool = False
    credible: Range | None = None
    plausible: Range | None = None
    may_be_zero: bool = True


@dataclass(frozen=True, eq=False)
class Parameter(Quantity):
    """A value fixed by a document, or None where the document leaves it undecided."""

    value: float | None
    _: KW_ONLY
    allowed: Range
    source: str


@dataclass(frozen=True, eq=False)
class Step(Quantity):
    """An equation, under its published ``number`` if it has one.

    ``part_of`` is the number of the equation to which an unnumbered step belongs.
    A ``detail`` is worked in the appendix and left out of the calculation table.
    """

    formula: Expr = field(repr=False)
    _: KW_ONLY
    number: str = ""
    part_of: str = ""
    extra_decimals: int = 0
    detail: bool = False

    @cached_property
    def needs(self) -> "list[Step]":
        """The steps that its formula names."""
        return [part for part in within(self.formula) if isinstance(part, Step)]

    @property
    def decimals(self) -> int:
        return self.unit.decimals + self.extra_decimals

    @property
    def reported_decimals(self) -> int:
        """How many decimals it usually has in the unit of the results."""
        return self.decimals - (self.unit.tonnes_exponent or 0)


def unfinished(steps: Iterable[Step], is_done: Callable[[Step], bool]) -> Iterator[Step]:
    """Give these steps and all that they need, each after its own needs, unless it is done.

    The caller must do each step as it comes, so that ``is_done`` then holds for it.
    """
    waiting = list(steps)
    while waiting:
        if is_done(waiting[-1]):
            waiting.pop()
        elif due := [needed for needed in waiting[-1].needs if not is_done(needed)]:
            waiting += due
        else:
            yield waiting.pop()
