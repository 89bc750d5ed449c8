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

_RECENT_YEARS, _SLIDER_STEPS = 4, 100
_INPUTS, _RECENT = "Inputs", "Recent values of the series"
_EARLIER, _PARAMETERS = "Earlier values of the series", "Parameters"


def fields(calculation: Calculation) -> Iterator[dict[str, Any]]:
    procedure, reachable = calculation.procedure, calculation.rule.reachable
    order = {series: position for position, series in enumerate(procedure.series)}
    observations = [each for each in reachable if isinstance(each, Observation)]
    observations.sort(key=lambda each: (order[each.series], -each.year))
    for each in (*(e for e in procedure.every_input if e in reachable), *observations):
        is_old = isinstance(each, Observation) and (
            each.year <= calculation.year - each.series.lag - _RECENT_YEARS
        )
        group = _EARLIER if is_old else _RECENT if isinstance(each, Observation) else _INPUTS
        yield _field(calculation, each, group)
    used = set(trace.quantities_used(calculation.rule.steps))
    for parameter in sorted(procedure.parameters, key=lambda each: each not in used):
        yield _field(calculation, parameter, _PARAMETERS)


def exported_range(bounds: Range | None) -> dict[str, Any] | None:
    if bounds is None:
        return None
    low, high = (end if math.isfinite(end) else None for end in (bounds.low, bounds.high))
    return {"low": low, "high": high, "open": [bounds.low_excluded, bounds.high_excluded]}


def _keys(quantity: Input | Parameter) -> dict[str, int]:
    """Each with the power of ten that takes a typed value to the procedure's unit."""
    stem, year = quantity.id, ""
    if isinstance(quantity, Observation):
        stem, year = quantity.series.id, f".{quantity.year}"
    elif isinstance(quantity, Parameter):
        stem = f"parameters.{stem}"
    own = quantity.unit.tonnes_exponent or 0
    return {stem + end + year: power - own for end, power in endings(quantity.unit).items()}


def _field(calculation: Calculation, quantity: Input | Parameter, group: str) -> dict[str, Any]:
    found = {
        "id": quantity.id,
        "keys": _keys(quantity),
        "name": calculation.meaning(quantity),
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
        found["codes"] = [[canonical(name), name, code] for name, code in codes.items()]
    return found


def _is_share(quantity: Input | Parameter) -> bool:
    """Whether it is a part of a whole, so that it may be typed as a percentage."""
    if quantity.unit.symbol:
        return False
    if isinstance(quantity, Parameter):
        return quantity.allowed.high <= 1 or 0 < (quantity.value or 0) < 1
    return any(each.high <= 1 for each in (quantity.allowed, quantity.plausible) if each)


def _slider(calculation: Calculation, quantity: Input | Parameter) -> list[float]:
    """Its ends and its step, in the unit of the results."""
    if isinstance(quantity, Parameter) and quantity in calculation.rule.lengths:
        lengths = calculation.rule.setting.lengths_of(quantity)
        return [lengths[0], lengths[-1], 1]
    size = abs(calculation.value(quantity))
    if not size > 0 and isinstance(quantity, Observation):
        size = max(map(abs, quantity.series.given(calculation.given).values()), default=0)
    likely = getattr(quantity, "plausible", None) or quantity.allowed
    reach = 3 * size if size > 0 else likely.high if math.isfinite(likely.high) else 1
    is_signed = calculation.value(quantity) < 0 or -math.inf < quantity.allowed.low < 0
    ends = max(quantity.allowed.low, -reach * is_signed), min(quantity.allowed.high, reach)
    low, high = map(quantity.unit.reported, ends)
    step = 10.0 ** math.floor(math.log10((high - low) / _SLIDER_STEPS)) if high > low else 1
    return [float(f"{math.ceil(low / step) * step:.12g}"), high, step]
