"""Naming one value of a section by its dotted key, to change it."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from tacbook.equations import Input, Parameter
from tacbook.errors import quoted
from tacbook.inputs.spelling import canonical, nearest
from tacbook.rules.calculation import Calculation
from tacbook.years.schema import MASS_ENDINGS, group_of, spellings

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from tacbook.equations.arrays import Array

_EARLIEST_YEAR = 1950


class Keyed(NamedTuple):
    """``exponent`` is that of the key's unit: 3 for kt, and otherwise 0."""

    quantity: Input | Parameter
    exponent: int


def keys(calculation: Calculation) -> dict[str, Keyed]:
    procedure = calculation.procedure
    quantities: list[Input | Parameter] = [*procedure.every_input, *procedure.parameters]
    found = {}
    for each in quantities:
        parents = ("parameters",) if isinstance(each, Parameter) else group_of(each)
        for key, exponent in spellings(each).items():
            found[".".join([*parents, key])] = Keyed(each, exponent)
    for series in procedure.series:
        endings = MASS_ENDINGS if series.unit.is_mass else {"": 0}
        for year in range(_EARLIEST_YEAR, calculation.year - series.lag + 1):
            for ending, exponent in endings.items():
                key = f"{series.id}{ending}.{year}"
                found[key] = Keyed(series.at(year), exponent)
    return found


def look_up(calculation: Calculation, key: str) -> Keyed:
    """Raises ValueError, suggesting the nearest key."""
    known = keys(calculation)
    if canonical(key) not in known:
        under = [each for each in known if each.endswith(f".{canonical(key)}")]
        guess = under[0] if under else nearest(canonical(key), known)
        hint = f"; did you mean {guess}?" if guess else ""
        raise ValueError(f"{calculation.procedure.name} has no value {quoted(key)}{hint}")
    return known[canonical(key)]


def arrays_by_id(
    calculation: Calculation, changes: "Mapping[str, ArrayLike]"
) -> "dict[str, Array]":
    """In the specification's units."""
    import numpy as np

    arrays = {}
    for key, values in changes.items():
        quantity, exponent = look_up(calculation, key)
        # Dividing keeps 300 000 t exactly on a threshold of 300 kt.
        given, shift = (
            np.asarray(values, dtype=np.float64),
            exponent - (quantity.unit.tonnes_exponent or 0),
        )
        arrays[quantity.id] = (
            given / 10**-shift if shift < 0 else given * 10**shift if shift else given
        )
    return arrays
