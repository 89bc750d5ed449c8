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
    procedure, section = calculation.procedure, calculation.section
    carried = [each.previous for each in procedure.courses.carried]
    typed = (*procedure.every_input, *procedure.parameters, *calculation.observations)
    places = {
        each: section.places.get(each.id) or section.places.get(f"parameters.{each.id}")
        for each in typed
    }
    return {
        "inputs": [_subject(calculation, each) for each in procedure.every_input],
        "tables": {
            as_key(table.name): [_series(calculation, each) for each in table.series]
            for table in procedure.tables
        },
        "masses": [e.value for e in procedure.parameters if e.unit.is_mass and (e.value or 0) > 0],
        "lastLimit": carried[0].id if len(carried) == 1 and carried[0].unit.is_mass else None,
        "inKt": [each.id for each, place in places.items() if place and is_in_kt(each, place)],
        "confirmed": sorted(section.confirmed),
    }


def _subject(calculation: Calculation, quantity: Input) -> dict[str, Any]:
    return {
        "id": quantity.id,
        "name": calculation.meaning(quantity),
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
