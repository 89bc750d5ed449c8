"""The values that a reader may change on the what-if page, under the keys of --set."""

import math
from collections.abc import Iterator
from typing import Any

from tacbook.equations import Input, Parameter, Range, trace
from tacbook.inputs.spelling import canonical
from tacbook.inputs.values import expectation
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.series import Observation
from tacbook.rules.definition.value_keys import endings

_RECENT_YEARS = 4
_SLIDER_STEPS = 100
# The headings under which the fields are grouped.
_INPUTS = "Inputs"
_RECENT = "Recent values of the series"
_EARLIER = "Earlier values of the series"
_PARAMETERS = "Parameters"


def fields(calculation: Calculation) -> Iterator[dict[str, Any]]:
    """Describe each field of the page: the inputs, the series' values and the parameters."""
    procedure, reachable = calculation.procedure, calculation.rule.reachable
    order = {series: position for position, series in enumerate(procedure.series)}
    observations = [each for each in reachable if isinstance(each, Observation)]
    observations.sort(key=lambda each: (order[each.series], -each.year))
    inputs = [quantity for quantity in procedure.every_input if quantity in reachable]
    for quantity in (*inputs, *observations):
        yield _field(calculation, quantity, _group_of(quantity, calculation.year))
    used = set(trace.quantities_used(calculation.rule.steps))
    for parameter in sorted(procedure.parameters, key=lambda each: each not in used):
        yield _field(calculation, parameter, _PARAMETERS)


def _group_of(quantity: Input, year: int) -> str:
    if not isinstance(quantity, Observation):
        return _INPUTS
    latest_year = year - quantity.series.lag
    return _RECENT if quantity.year > latest_year - _RECENT_YEARS else _EARLIER


def exported_range(bounds: Range | None) -> dict[str, Any] | None:
    if bounds is None:
        return None
    low, high = (end if math.isfinite(end) else None for end in (bounds.low, bounds.high))
    return {"low": low, "high": high, "open": [bounds.low_excluded, bounds.high_excluded]}


def _keys(quantity: Input | Parameter) -> dict[str, int]:
    """The keys by which --set can name it, each with the power of ten that takes a typed value to
    the procedure's unit.
    """
    stem, year = quantity.id, ""
    if isinstance(quantity, Observation):
        stem, year = quantity.series.id, f".{quantity.year}"
    elif isinstance(quantity, Parameter):
        stem = f"parameters.{stem}"
    own = quantity.unit.tonnes_exponent or 0
    return {stem + end + year: power - own for end, power in endings(quantity.unit).items()}


def _field(calculation: Calculation, quantity: Input | Parameter, group: str) -> dict[str, Any]:
    field = {
        "id": quantity.id,
        "keys": _keys(quantity),
        "name": calculation.wording.meaning(quantity),
        "group": group,
        "isFolded": group in (_EARLIER, _PARAMETERS),
        "unit": quantity.unit.reported_symbol,
        "isMass": quantity.unit.is_mass,
        "isShare": _is_share(quantity),
        "allowed": exported_range(quantity.allowed),
        "expected": expectation(quantity.unit, quantity.allowed, 0),
        "mayBeBlank": isinstance(quantity, Observation),
        "slider": _slider(calculation, quantity),
    }
    if isinstance(quantity, Observation) and (codes := quantity.series.codes):
        field["codes"] = [[canonical(name), name, code] for name, code in codes.items()]
    return field


def _is_share(quantity: Input | Parameter) -> bool:
    """Whether it is a part of a whole, so that it may be typed as a percentage."""
    if quantity.unit.symbol:
        return False
    if isinstance(quantity, Parameter):
        return quantity.allowed.high <= 1 or 0 < (quantity.value or 0) < 1
    return any(each.high <= 1 for each in (quantity.allowed, quantity.plausible) if each)


def _slider(calculation: Calculation, quantity: Input | Parameter) -> list[float]:
    """The two ends of a field's slider and its step, in the unit of the results."""
    if isinstance(quantity, Parameter) and quantity in calculation.rule.lengths:
        lengths = calculation.rule.setting.lengths_of(quantity)
        return [lengths[0], lengths[-1], 1]
    allowed, reach = quantity.allowed, _reach(calculation, quantity)
    may_be_negative = calculation.value(quantity) < 0 or -math.inf < allowed.low < 0
    lowest = -reach if may_be_negative else 0
    low = quantity.unit.reported(max(allowed.low, lowest))
    high = quantity.unit.reported(min(allowed.high, reach))
    step = 10.0 ** math.floor(math.log10((high - low) / _SLIDER_STEPS)) if high > low else 1
    first_notch = math.ceil(low / step) * step
    return [float(f"{first_notch:.12g}"), high, step]


def _reach(calculation: Calculation, quantity: Input | Parameter) -> float:
    """How far from zero a slider goes: three times the value, or else as far as is likely."""
    size = abs(calculation.value(quantity))
    if not size > 0 and isinstance(quantity, Observation):  # it is zero, or has no value
        size = max(map(abs, quantity.series.given(calculation.given).values()), default=0)
    if size > 0:
        return 3 * size
    likely = getattr(quantity, "plausible", None) or quantity.allowed
    return likely.high if math.isfinite(likely.high) else 1
