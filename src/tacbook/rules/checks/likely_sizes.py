"""Whether a value is of a likely size, and which slip would explain one that is not."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from tacbook.equations import Input, Quantity, Range
from tacbook.equations.amounts import amount
from tacbook.equations.rounding import significant
from tacbook.errors import Place
from tacbook.inputs.checks import is_all_nines
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.thresholds import SIZES
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.past_data import HISTORY
from tacbook.rules.definition.series import Observation, Series

MISSING_CODE = "is it a code for a missing value?"
_MISSING_AS_ZERO = "does it stand for a missing value?"
# In a history, a column of catches has its limit's name and then this.
CATCH_ENDING = "_catch"


class SizeFault(NamedTuple):
    """A value as it is ``shown``, what is odd about its size, and the slip that would explain it.

    A zero is not shown, since its oddity names it.
    """

    shown: str
    oddity: str
    cause: str

    def __str__(self) -> str:
        return f"{self.shown} {self.oddity}; {self.cause}".lstrip()

    def said_of(self, name: str) -> str:
        """The fault for a reader, who knows the value by this name."""
        subject = f"{name}, {self.shown}," if self.shown else name
        if self.cause in (MISSING_CODE, _MISSING_AS_ZERO):
            return f"{subject} {self.oddity}, and may stand for a missing value"
        return f"{subject} {self.oddity}"


def name_of(calculation: Calculation, quantity: Quantity) -> str:
    """What a reader calls a value. That of a series is named with its own year."""
    if not isinstance(quantity, Observation):
        return calculation.wording.meaning(quantity)
    series, year = quantity.series, calculation.year_name.of(quantity.year)
    name = in_year(series.meaning, year)
    if name == series.meaning:
        name += f" for {year}"
    procedure = calculation.procedure
    catches = [limit.name + CATCH_ENDING for limit in procedure.limits]
    if series.table == procedure.own_key(HISTORY) and series.column in catches:
        return f"The catch against “{name}”"
    return name


def place_of(calculation: Calculation, id: str) -> Place:
    """Where the value with this id was typed, or failing that a place that names the section."""
    return calculation.section.origin.places.get(id) or Place(calculation.name, None, id)


def plausible_range(calculation: Calculation, quantity: Input) -> Range | None:
    """The range that the file states or, for a mass, one drawn from the procedure's others."""
    if quantity.plausible is not None or not quantity.unit.is_mass:
        return quantity.plausible
    masses = _extreme_masses(calculation, quantity)
    if masses:
        low = max(min(masses) / SIZES.below, _least_stock(calculation, quantity))
        high = max(masses) * SIZES.above
        return Range(float(significant(low, 1)), float(significant(high, 1)))
    low, high = map(quantity.unit.from_reported, SIZES.any_stock_t)
    return Range(low, high)


def _least_stock(calculation: Calculation, quantity: Input) -> float:
    """The least that a biomass is likely to be, since it is seldom far below its TAC."""
    carried = calculation.procedure.courses.carried
    if quantity.may_be_zero or len(carried) != 1 or quantity is carried[0].previous:
        return 0
    previous = carried[0].previous
    tac = calculation.given.get(previous.id, 0) if previous.unit.is_mass else 0
    return tac / SIZES.below_tac


def _extreme_masses(calculation: Calculation, quantity: Input) -> list[float]:
    """The least and greatest of the masses that a value can be compared with, if there are any."""
    own = quantity.series if isinstance(quantity, Observation) else quantity
    masses = _masses_in_order(calculation)
    return [mass for mass, subject in (*masses[:2], *masses[-2:]) if subject is not own]


@lru_cache(maxsize=8)
def _masses_in_order(calculation: Calculation) -> list[tuple[float, Quantity | Series]]:
    """The parameters' masses or, failing any, those of the inputs and each series' middle."""
    procedure, section = calculation.procedure, calculation.section
    masses: list[tuple[float, Quantity | Series]] = [
        (each.value, each)
        for each in procedure.parameters
        if each.unit.is_mass and each.value and each.value > 0
    ]
    if not masses:
        for each in procedure.inputs:
            if each.unit.is_mass and section.inputs.get(each.id, 0) > 0:
                masses.append((section.inputs[each.id], each))
        for series in procedure.series:
            values = sorted(value for value in section.values_of(series).values() if value > 0)
            if series.unit.is_mass and values:
                masses.append((values[len(values) // 2], series))
    return sorted(masses, key=lambda pair: pair[0])


def as_typed(quantity: Quantity, value: float, place: Place) -> float:
    """A value as the number that was typed for it, in t or in kt."""
    return quantity.unit.reported(value) / (1000 if is_in_kt(quantity, place) else 1)


def is_in_kt(quantity: Quantity, place: Place) -> bool:
    """Whether a mass was typed in thousands of tonnes, under a key or header ending in _kt."""
    return quantity.unit.is_mass and bool(re.search(r"_kt(\.\d+)?$", place.key, re.IGNORECASE))


def in_words(quantity: Quantity, bounds: Range) -> str:
    """A range of a quantity's values as text, with their unit."""
    ends = [amount(quantity, end) for end in (bounds.low, bounds.high) if math.isfinite(end)]
    if len(ends) == 2:
        return " to ".join(ends)
    side = "at least" if math.isfinite(bounds.low) else "at most"
    return f"{side} {''.join(ends)}"


def likely_cause(quantity: Quantity, value: float, bounds: Range, place: Place) -> str:
    """The slip that would best explain a value outside the bounds, as a question or advice."""
    if is_all_nines(as_typed(quantity, value, place)):
        return MISSING_CODE
    if not quantity.unit.is_mass:
        if quantity.unit.symbol == "%" and value * 100 in bounds:
            return "is it a proportion, and not in per cent?"
        if quantity.unit.symbol:
            return f"check that its unit is {quantity.unit.symbol}"
        return "is it in per cent?" if value / 100 in bounds else "check its unit and decimal mark"
    stem = re.sub(r"(?i)^.*[ .](?=\w+_k?t\b)|_k?t(\.\d+)?$", "", place.key)
    if is_in_kt(quantity, place):
        if value > bounds.high and value / 1000 > bounds.low / SIZES.slack:
            return f"if it is in tonnes, it belongs under {stem}_t"
    elif value < bounds.low and value * 1000 < bounds.high * SIZES.slack:
        return f"if it is in thousands of tonnes, it belongs under {stem}_kt"
    elif value / 1000 in bounds and value / 100 not in bounds:
        return "is it in kilograms?"
    return "check its unit and decimal mark"


def fault_in_size(
    quantity: Input, value: float, bounds: Range | None, place: Place
) -> SizeFault | None:
    """What is doubtful about a value taken by itself, or None if nothing is."""
    if not value:
        if quantity.may_be_zero:
            return None
        return SizeFault("", "is zero, which is used as it stands", _MISSING_AS_ZERO)
    if bounds is not None and value not in bounds:
        plausible = in_words(quantity, bounds)
        oddity = f"is unlikely, where {plausible} is plausible"
        cause = likely_cause(quantity, value, bounds, place)
        return SizeFault(amount(quantity, value), oddity, cause)
    if is_all_nines(as_typed(quantity, value, place)):
        return like_a_code(quantity, value)
    return None


def like_a_code(quantity: Input, value: float) -> SizeFault:
    """The fault of a value that is possible, but that often stands for a missing one."""
    return SizeFault(amount(quantity, value), "is used as it stands", MISSING_CODE)
