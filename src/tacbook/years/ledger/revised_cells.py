"""Notes of linked cells that have been revised since an earlier year used them."""

from collections.abc import Iterator

from tacbook.equations.amounts import with_unit
from tacbook.equations.rounding import exact
from tacbook.years.ledger.ledger import Ledger
from tacbook.years.year_file import YearFile


def revised_cells(year_file: YearFile, ledger: Ledger, last_year: YearFile | None) -> Iterator[str]:
    """A note for each cell of a section's linked columns that is not as ``last_year`` had it.

    A step's output is passed over, since its script may estimate every year afresh.
    """
    run = ledger.last_run
    if run is None or last_year is None:
        return
    cells = year_file.sections[ledger.section].linked_cells
    old_cells = last_year.sections[run.section].linked_cells
    old_units = {old.id: old.unit for old in last_year.procedures[run.section].every_input}
    for quantity in year_file.procedures[ledger.section].every_input:
        cell, old = cells.get(quantity.id), old_cells.get(quantity.id)
        if cell is None or old is None or cell.link.key in year_file.file_source.prepared_tables:
            continue
        is_same_column = cell.column_in_words.casefold() == old.column_in_words.casefold()
        value = cell.column.get(old.year.year)
        if not is_same_column or value is None or old.value is None:
            continue
        unit, old_unit = quantity.unit, old_units[quantity.id]
        now, then = exact(unit.reported(value)), exact(old_unit.reported(old.value))
        if now != then and unit.reported_symbol == old_unit.reported_symbol:
            symbol = unit.reported_symbol
            yield (
                f"{ledger.section}: {old} has been revised to {with_unit(now, symbol)}, where "
                f"{run.found_in} used {with_unit(then, symbol)}."
            )
