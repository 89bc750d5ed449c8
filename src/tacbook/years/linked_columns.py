"""Reading the column of a table to which an input is linked.

The table is someone else's, and holds much that is no input. So a fault or a doubt counts only if
it is in a linked row, or leaves it unclear which row or which number is meant.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from tacbook.equations import Input
from tacbook.equations.quantities import ANY
from tacbook.errors import Finding, InputError, quoted, refused
from tacbook.inputs.checks import as_key
from tacbook.inputs.numbers import BadValueError, parse_number, season_start
from tacbook.inputs.spelling import canonical
from tacbook.inputs.tables.columns import InputColumn, label_text
from tacbook.inputs.tables.grids import header_name
from tacbook.inputs.tables.header_units import NamedUnit, unit_named_in
from tacbook.inputs.tables.reader import grid_with, read_table
from tacbook.inputs.tables.selection import header_hint
from tacbook.inputs.tables.source import Cell, TableSource
from tacbook.inputs.tables.table import InputTable
from tacbook.inputs.tables.unread import some_of
from tacbook.inputs.values import expectation
from tacbook.rules.definition.value_keys import IN_KILOTONNES, IN_TONNES
from tacbook.years.file_form import spellings
from tacbook.years.series import YEAR_COLUMN

_VALUE = "value"
# In the column of years, these mark a row that sums up the others.
_SUMMARIES = ("total", "sum", "mean", "average", "median", "min", "minimum", "max", "maximum")


class WantedColumn(NamedTuple):
    """What a link asks of a table. ``key`` is the spelling under which its input is typed."""

    header: str
    years: Collection[int]
    quantity: Input
    key: str

    @property
    def exponent(self) -> int:
        """The power of ten that makes the column tonnes: 3 for kt, and otherwise 0."""
        return spellings(self.quantity)[self.key] if self.quantity.unit.is_mass else 0

    @property
    def ending(self) -> str:
        if not self.quantity.unit.is_mass:
            return ""
        return IN_KILOTONNES if self.exponent else IN_TONNES

    @property
    def unit(self) -> NamedUnit:
        """The unit in which the column is read."""
        return unit_named_in(self.ending or self.quantity.unit.symbol or self.key)


class LinkedColumn(NamedTuple):
    """A column's values in the input's own unit, and the lines of its rows, each by year."""

    values: dict[int, float]
    lines: dict[int, int]
    has_seasons: bool
    doubts: list[Finding]


def own_header(source: TableSource, header: str) -> str:
    """The file's own header for a column, which differs if ``columns`` renames it."""
    return source.renamed.get(canonical(header), header)


def unit_fault(source: TableSource, wanted: WantedColumn) -> str:
    """What is wrong if the header names another unit than the key does. Empty if it does not."""
    if header_name(own_header(source, wanted.header)) == canonical(wanted.key):
        return ""
    if wanted.ending:
        for header in (wanted.header, own_header(source, wanted.header)):
            if unit_named_in(header).contradicts(wanted.unit):
                return _other_mass(header, wanted)
    elif unit_named_in(wanted.header).contradicts(wanted.unit):
        symbol = wanted.quantity.unit.symbol
        return (
            f"{quoted(wanted.header)} names a unit, but {wanted.key} "
            f"{f'is in {symbol}' if symbol else 'has none'}, and nothing is converted. If the "
            "column is right as it stands, give it another name under columns:"
        )
    return ""


def _other_mass(header: str, wanted: WantedColumn) -> str:
    unit = "thousands of tonnes" if wanted.exponent else "tonnes"
    fault = f"{quoted(header)} is not in {unit}, as {wanted.key} has to be"
    for key in spellings(wanted.quantity):
        if not unit_named_in(header).contradicts(wanted._replace(key=key).unit):
            return f"{fault}; link it under {key}"
    return f"{fault}; link a column that is"


def read_column(source: TableSource, wanted: WantedColumn) -> LinkedColumn:
    """Read a column with its years. Raises InputError."""
    source, header = _with_unit_in_header(source, wanted)
    shift = wanted.exponent - (wanted.quantity.unit.tonnes_exponent or 0)
    column = InputColumn(_VALUE, may_be_blank=True, allowed=ANY, spellings={header: shift})
    rows = _Rows(wanted.years)
    table = read_table(source, [YEAR_COLUMN, column], rows.has_nothing_to_give)

    values: dict[int, float] = {}
    lines: dict[int, int] = {}
    problems = []
    for row, year in enumerate(map(int, table.values["year"])):
        value = table.values[_VALUE][row]
        if year in lines:
            message = (
                f"{year} is given twice (first on line {lines[year]}); if the table has several "
                "series, choose the rows of one with where:"
            )
            raise InputError([table.problem(row, "year", message)])
        lines[year] = table.lines[row]
        if math.isnan(value):
            continue
        if value in wanted.quantity.allowed:
            values[year] = value
        elif year in wanted.years:
            problems.append(_out_of_bounds(table, row, wanted))
    if problems:
        raise InputError(problems)

    # Read as labels, the linked rows need no other row to show their decimal mark.
    as_labels = replace(column, kind="label")
    linked_rows = read_table(source, [YEAR_COLUMN, as_labels], rows.is_not_linked)
    return LinkedColumn(values, lines, rows.has_seasons, _doubts(linked_rows, wanted))


def _with_unit_in_header(source: TableSource, wanted: WantedColumn) -> tuple[TableSource, str]:
    """The table with a mass's header ending in its unit, and that header. Raises InputError.

    The checks on a table go by that ending, as they do for a series.
    """
    header = header_name(wanted.header)
    own = own_header(source, wanted.header)
    renamed = {usual: other for usual, other in source.renamed.items() if other != own}
    _require_header(replace(source, renamed=renamed), own)
    if not header.endswith(wanted.ending):
        header += wanted.ending
    if header != header_name(own):
        renamed[header] = own
    return replace(source, renamed=renamed), header


def _require_header(source: TableSource, own: str) -> None:
    """Refuse a table that has years but not this column, or has this column but no years."""
    name = header_name(own)
    if name == "year":
        raise refused(source.name, "holds the years; link a column of values", None, "column year")
    grid = grid_with(source, {"year"}, own)
    headers = [header for header in grid.headers if header]
    if "year" in headers and name not in headers:
        hint = header_hint(own, grid)
        raise refused(source.name, f"is not in the header; {hint}", None, f"column {own}")
    if name in headers and "year" not in headers:
        typed = [header for header in grid.typed if header]
        message = (
            f"is not in the header, which has {some_of(typed)}; say which holds the years, as "
            "in columns: {year: Season}"
        )
        raise refused(source.name, message, None, "column year")


class _Rows:
    """Sees each row before it is read, and notes whether any year is typed as a season."""

    def __init__(self, years: Collection[int]) -> None:
        self._linked = {str(year) for year in years}
        self.has_seasons = False

    def is_not_linked(self, cells: Mapping[str, Cell]) -> bool:
        year = label_text(cells["year"])
        if start := season_start(year):
            self.has_seasons = True
            year = str(start)
        return year not in self._linked

    def has_nothing_to_give(self, cells: Mapping[str, Cell]) -> bool:
        """Whether a row is neither linked, nor has a year's number to compare with those."""
        if label_text(cells["year"]) in _SUMMARIES:
            return True
        return self.is_not_linked(cells) and not _is_a_number(cells[_VALUE])


def _is_a_number(cell: Cell) -> bool:
    """Whether a cell is a number under either decimal mark."""
    if isinstance(cell, float):
        return True
    for mark in (".", ","):
        try:
            parse_number(cell, mark)
        except BadValueError:
            continue
        return True
    return False


def _out_of_bounds(table: InputTable, row: int, wanted: WantedColumn) -> Finding:
    quantity, value = wanted.quantity, table.values[_VALUE][row]
    typed = quantity.unit.reported(value) / 10**wanted.exponent
    fault = "negative" if value < 0 <= quantity.allowed.low else "out of bounds"
    expected = expectation(quantity.unit, quantity.allowed, wanted.exponent)
    return table.problem(row, _VALUE, f"{typed:.12g} is {fault}; expected {expected}")


def _doubts(table: InputTable, wanted: WantedColumn) -> list[Finding]:
    """The table's doubts, less any about a column of units that only confirms the input's."""
    settled = set()
    for unread in table.unread:
        if wanted.unit.is_named and set(map(unit_named_in, unread.labels)) == {wanted.unit}:
            settled.add(as_key(unread.header))
    return [doubt for doubt in table.doubts if doubt.key not in settled]
