"""Whether a value is of a likely size, and which slip would explain one that is not."""

import math
import re
from collections.abc import Iterator

from tacbook.equations import Input, Quantity, Range
from tacbook.equations.amounts import amount
from tacbook.equations.rounding import significant
from tacbook.errors import Place
from tacbook.inputs.checks import is_all_nines
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.thresholds import SIZES
from tacbook.rules.definition.series import Observation


def place_of(calculation: Calculation, id: str) -> Place:
    """Where the value with this id was typed, or failing that a place that names the section."""
    return calculation.section.places.get(id) or Place(calculation.name, None, id)


def plausible_range(calculation: Calculation, quantity: Input) -> Range | None:
    if quantity.plausible is not None or not quantity.unit.is_mass:
        return quantity.plausible
    parameters = calculation.procedure.parameters
    others = [each.value for each in parameters if each.unit.is_mass and (each.value or 0) > 0]
    if masses := [each for each in others if each] or list(_other_masses(calculation, quantity)):
        ends = (
            max(min(masses) / SIZES.below, _least_stock(calculation, quantity)),
            max(masses) * SIZES.above,
        )
        return Range(float(significant(ends[0], 1)), float(significant(ends[1], 1)))
    low, high = map(quantity.unit.from_reported, SIZES.any_stock_t)
    return Range(low, high)


def _least_stock(calculation: Calculation, quantity: Input) -> float:
    """A biomass is seldom far below what may be caught from it."""
    limits = [each.previous for each in calculation.procedure.courses.carried]
    if quantity.may_be_zero or len(limits) != 1 or quantity is limits[0]:
        return 0
    tac = calculation.given.get(limits[0].id, 0) if limits[0].unit.is_mass else 0
    return tac / SIZES.below_tac


def _other_masses(calculation: Calculation, quantity: Input) -> Iterator[float]:
    procedure, inputs = calculation.procedure, calculation.section.inputs
    own = quantity.series if isinstance(quantity, Observation) else None
    for each in procedure.inputs:
        if each.unit.is_mass and each is not quantity and inputs.get(each.id, 0) > 0:
            yield inputs[each.id]
    for series in (s for s in procedure.series if s.unit.is_mass and s is not own):
        if values := sorted(each for each in series.given(inputs).values() if each > 0):
            yield values[len(values) // 2]


def as_typed(quantity: Quantity, value: float, place: Place) -> float:
    return quantity.unit.reported(value) / (1000 if is_in_kt(quantity, place) else 1)


def is_in_kt(quantity: Quantity, place: Place) -> bool:
    """Whether a mass was typed in thousands of tonnes, under a key or header ending in _kt."""
    return quantity.unit.is_mass and bool(re.search(r"_kt(\.\d+)?$", place.key, re.IGNORECASE))


def in_words(quantity: Quantity, bounds: Range) -> str:
    ends = [amount(quantity, end) for end in (bounds.low, bounds.high) if math.isfinite(end)]
    side = "" if len(ends) == 2 else "at least " if math.isfinite(bounds.low) else "at most "
    return side + " to ".join(ends)


def likely_cause(quantity: Quantity, value: float, bounds: Range, place: Place) -> str:
    """For a value outside the bounds."""
    if is_all_nines(as_typed(quantity, value, place)):
        return "is it a code for a missing value?"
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


def fault_in_size(quantity: Input, value: float, bounds: Range | None, place: Place) -> str:
    """Empty if there is none."""
    if not value:
        doubtful = "is zero, which is used as it stands; does it stand for a missing value?"
        return "" if quantity.may_be_zero else doubtful
    if bounds is not None and value not in bounds:
        return (
            f"{amount(quantity, value)} is unlikely, where {in_words(quantity, bounds)} is "
            f"plausible; {likely_cause(quantity, value, bounds, place)}"
        )
    if is_all_nines(as_typed(quantity, value, place)):
        return f"{amount(quantity, value)} is used as it stands; is it a code for a missing value?"
    return ""
