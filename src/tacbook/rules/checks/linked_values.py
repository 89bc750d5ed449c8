"""Doubts about an input that is read from a table, beside the other years of its column."""

from collections.abc import Iterator

from tacbook.equations import Input
from tacbook.equations.amounts import amount
from tacbook.equations.rounding import to_decimal, trimmed
from tacbook.errors import Finding, Place
from tacbook.inputs.checks import as_key
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.likely_sizes import SizeFault, fault_in_size, place_of, plausible_range
from tacbook.rules.checks.series_values import against_neighbours
from tacbook.rules.checks.thresholds import SIZES
from tacbook.rules.definition.links import LINKS, LinkedCell


def linked_doubts(calculation: Calculation) -> Iterator[Finding]:
    """A doubt for each linked input that stands out in its column, or whose row is not there."""
    cells = calculation.section.linked_cells
    for quantity in calculation.procedure.every_input:
        cell = cells.get(quantity.id)
        if cell is None:
            continue
        place = place_of(calculation, quantity.id)
        name = calculation.wording.meaning(quantity)
        if cell.value is not None:
            if fault := _fault_in_column(calculation, quantity, cell, place):
                yield place.doubt(as_key(quantity.id), str(fault)).read_as(fault.said_of(name))
        elif cell.line is None and quantity in calculation.rule.reachable:
            message = "the table has no row for that year, so the input is taken as not given"
            words = f"{name} is taken as not given, since its table has no entry for {cell.year}"
            yield place.doubt(absent_row_key(quantity.id), message).read_as(words)


def absent_row_key(id: str) -> str:
    """The key that confirms that an input has no row, and not any value that is added later."""
    return as_key(LINKS, id, "no-row")


def _fault_in_column(
    calculation: Calculation, quantity: Input, cell: LinkedCell, place: Place
) -> SizeFault | None:
    """What is odd about a value among its column's others. None if it is doubted by itself."""
    year = cell.year.year
    bounds = plausible_range(calculation, quantity) or quantity.credible
    if fault_in_size(quantity, cell.column[year], bounds, place):
        return None
    if fault := against_neighbours(quantity, cell.column, year, place):
        return fault
    is_a_limit = quantity in calculation.procedure.courses.passing(is_held=True)
    if is_a_limit or (quantity.may_be_zero and quantity.unit.is_mass):  # limits and catches recur
        return None
    return _copied(quantity, cell)


def _copied(quantity: Input, cell: LinkedCell) -> SizeFault | None:
    """The fault of a value that one other year has too, to more digits than chance explains."""
    year = cell.year.year
    value = cell.column[year]
    alike = [other for other in cell.column if cell.column[other] == value and other != year]
    digits = len(trimmed(to_decimal(value)).normalize().as_tuple().digits)
    needed = SIZES.digits_next_year if alike == [year - 1] else SIZES.digits_any_year
    if len(alike) != 1 or digits < needed:
        return None
    oddity = f"is exactly that of {cell.year.of(alike[0])}"
    return SizeFault(amount(quantity, value), oddity, "is one year a copy of the other?")
