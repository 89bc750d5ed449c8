"""Naming one value of a section by its dotted key, to change it."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from tacbook.equations import Input, Parameter
from tacbook.errors import quoted
from tacbook.inputs.spelling import canonical, nearest
from tacbook.inputs.values import YEARS
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.value_keys import ValueKey, endings
from tacbook.years.file_form import group_of, spellings

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from tacbook.equations.arrays import Array


class Keyed(NamedTuple):
    """What a key names. ``exponent`` is that of the key's unit: 3 for kt, and otherwise 0."""

    quantity: Input | Parameter
    exponent: int


def keys(calculation: Calculation) -> dict[str, Keyed]:
    """Every key by which an input, a parameter or a cell of a table can be named."""
    procedure = calculation.procedure
    quantities: list[Input | Parameter] = [*procedure.every_input, *procedure.parameters]
    known = {}
    for quantity in quantities:
        parents = ("parameters",) if isinstance(quantity, Parameter) else group_of(quantity)
        for key, exponent in spellings(quantity).items():
            known[".".join([*parents, key])] = Keyed(quantity, exponent)
    for series in procedure.series:
        for year in range(int(YEARS.low), calculation.year - series.lag + 1):
            for ending, exponent in endings(series.unit).items():
                key = ValueKey(series.column, series.table, year).with_ending(ending)
                known[key] = Keyed(series.at(year), exponent)
    return known


def look_up(known: Mapping[str, Keyed], section_name: str, key: str) -> Keyed:
    """What a key names, in any case or spacing unless two keys differ only so.

    Raises ValueError, with the nearest key, if it names nothing.
    """
    if key in known:
        return known[key]
    wanted = canonical(key)
    alike = [each for each in known if each.lower() == wanted]
    if len(alike) == 1:
        return known[alike[0]]
    under = alike or [each for each in known if each.lower().endswith(f".{wanted}")]
    guess = under[0] if under else nearest(wanted, known)
    hint = f"; did you mean {guess}?" if guess else ""
    raise ValueError(f"{section_name} has no value {quoted(key)}{hint}")


def arrays_by_id(
    calculation: Calculation, changes: "Mapping[str, ArrayLike]"
) -> "dict[str, Array]":
    """The values of each change as an array in the specification's unit, by the quantity's id."""
    import numpy as np

    arrays, known = {}, keys(calculation)
    for key, values in changes.items():
        quantity, exponent = look_up(known, calculation.name, key)
        array = np.asarray(values, dtype=np.float64)
        shift = exponent - (quantity.unit.tonnes_exponent or 0)
        if shift < 0:
            array = array / 10**-shift  # dividing keeps 300 000 t exactly on a threshold of 300 kt
        elif shift > 0:
            array = array * 10**shift
        arrays[quantity.id] = array
    return arrays
