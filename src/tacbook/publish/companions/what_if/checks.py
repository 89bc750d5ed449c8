"""What the what-if page needs in order to warn of an unlikely value as ``calc`` does."""

from typing import Any

from tacbook.equations import Input
from tacbook.inputs.checks import as_key
from tacbook.publish.companions.what_if.fields import exported_range
from tacbook.publish.companions.what_if.forms import form_of
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.likely_sizes import is_in_kt
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.series import Series


def exported_subjects(calculation: Calculation) -> dict[str, Any]:
    """The inputs and series whose sizes the page checks, and what it compares them with."""
    procedure = calculation.procedure
    tables = {}
    for table in procedure.tables:
        tables[as_key(table.name)] = [_series(calculation, series) for series in table.series]
    masses = [
        parameter.value
        for parameter in procedure.parameters
        if parameter.unit.is_mass and (parameter.value or 0) > 0
    ]
    carried = [course.previous for course in procedure.courses.carried]
    return {
        "inputs": [_subject(calculation, quantity) for quantity in procedure.every_input],
        "tables": tables,
        "masses": masses,
        "lastLimit": carried[0].id if len(carried) == 1 and carried[0].unit.is_mass else None,
        "inKt": _typed_in_kt(calculation),
        "confirmed": sorted(calculation.section.origin.confirmed),
    }


def _typed_in_kt(calculation: Calculation) -> list[str]:
    """The ids of the values that the year file gives in thousands of tonnes."""
    procedure, places = calculation.procedure, calculation.section.origin.places
    typed = (*procedure.every_input, *procedure.parameters, *calculation.observations)
    ids = []
    for quantity in dict.fromkeys(typed):
        place = places.get(quantity.id) or places.get(f"parameters.{quantity.id}")
        if place and is_in_kt(quantity, place):
            ids.append(quantity.id)
    return ids


def _subject(calculation: Calculation, quantity: Input) -> dict[str, Any]:
    return {
        "id": quantity.id,
        "name": calculation.wording.meaning(quantity),
        "isMass": quantity.unit.is_mass,
        "mayBeZero": quantity.may_be_zero,
        "plausible": exported_range(quantity.plausible),
        "credible": exported_range(quantity.credible),
        **form_of(quantity),
    }


def _series(calculation: Calculation, series: Series) -> dict[str, Any]:
    return {
        **_subject(calculation, series.at(calculation.year)),
        "id": series.id,
        "name": in_year(series.meaning, calculation.year_name),
        "isCode": bool(series.codes),
        "isError": bool(series.error_of),
        "isSteady": series.steady,
    }
