"""The notes and warnings that any procedure can give."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from tacbook.equations.amounts import amount, tonnes, with_unit
from tacbook.equations.rounding import grouped
from tacbook.rules.definition import Note
from tacbook.rules.outliers import suspect_values

if TYPE_CHECKING:
    from tacbook.rules.calculation import Calculation

# A mass this many times off its counterpart was probably typed in the wrong unit.
_SLIP_RATIO = 100


def general_notes(calculation: Calculation) -> Iterator[Note]:
    warnings = (
        *_period(calculation),
        *calculation.section.warnings,
        *_outliers(calculation),
        *_unlikely_values(calculation),
        *_missed_figures(calculation),
    )
    yield from (Note(text, is_warning=True) for text in warnings)
    yield from map(Note, overrides(calculation))
    for each in calculation.open_ranges:
        yield Note(
            f"{calculation.meaning(each.quantity)} is not given. "
            f"The limits are the same for {each.description}."
        )


def overrides(calculation: Calculation) -> Iterator[str]:
    for each in filter(calculation.is_overridden, calculation.procedure.parameters):
        specified = (
            "which the specification leaves undecided"
            if each.value is None
            else f"in place of the specified {amount(each, each.value)}"
        )
        yield f"The year file sets {each.id} to {calculation.amount(each)}, {specified}."


def _period(calculation: Calculation) -> Iterator[str]:
    procedure = calculation.procedure
    first, last = procedure.first_year, procedure.last_year
    if not first <= calculation.year <= last:
        period = str(first) if first == last else f"{first} to {last}"
        yield f"{calculation.year} is outside the period of {procedure.short_title} ({period})."


def _outliers(calculation: Calculation) -> Iterator[str]:
    for series in (each for each in calculation.procedure.series if each.is_index):
        yield from suspect_values(series, series.given(calculation.section.inputs))


def _is_slip(value: float, counterpart: float) -> bool:
    low, high = sorted((value, counterpart))
    return low > 0 and high >= _SLIP_RATIO * low


def _unlikely_values(calculation: Calculation) -> Iterator[str]:
    hint = "which is unlikely: check whether its key should end in _t or _kt."
    for each in calculation.procedure.inputs:
        value = calculation.given.get(each.id, 0)
        if value and each.usual is not None and value not in each.usual:
            unit = f"in {each.unit.symbol}s" if each.unit.symbol else "not in per cent"
            words = hint if each.unit.is_mass else f"which is unlikely: check that it is {unit}."
            yield f"{calculation.meaning(each)} is {calculation.amount(each)}, {words}"
    # A parameter that is undecided is compared with the top of its range.
    undecided = {r.quantity: calculation.value(r.high) for r in calculation.rule.open_ranges}
    for parameter in filter(calculation.is_overridden, calculation.procedure.parameters):
        counterpart = parameter.value or undecided.get(parameter, 0)
        if parameter.unit.is_mass and _is_slip(calculation.value(parameter), counterpart):
            yield f"The parameter {parameter.id} is {calculation.amount(parameter)}, {hint}"
    for name, decided in calculation.section.decided_limits.items():
        if _is_slip(decided, calculation.limits[name]):
            yield f"The working group's {name} is {tonnes(decided)}, {hint}"


def _missed_figures(calculation: Calculation) -> Iterator[str]:
    for check in (each for each in calculation.published if not each.agrees):
        unit = check.step.unit.reported_symbol
        outcome = (
            "this year's calculation does not give that figure"
            if check.computed is None
            else f"the calculation gives {with_unit(grouped(check.computed), unit)}"
        )
        printed = with_unit(grouped(check.printed), unit)
        yield (
            f"{calculation.meaning(check.step)}: the published figure is {printed}, but {outcome}."
        )
