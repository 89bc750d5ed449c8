"""How a value is written in a new year file and its tables."""

from tacbook.equations.rounding import grouped, shifted, to_decimal, trimmed
from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.rules.definition.series import Series
from tacbook.years.file_form import column_spellings


def written_cell(series: Series, value: float | str, header: str) -> str:
    if isinstance(value, str):
        return value
    if series.codes:
        return next((name for name, code in series.codes.items() if code == value), PLACEHOLDER)
    return digits(shifted(value, -column_spellings(series)[header]))


def digits(value: float) -> str:
    return grouped(trimmed(to_decimal(value)), separator="", minus="-")
