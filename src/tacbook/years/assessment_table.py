"""The table of a routine assessment's results."""

import math
from collections.abc import Iterator, Mapping

from tacbook.equations import TONNES, Range
from tacbook.equations.amounts import tonnes
from tacbook.errors import Finding, InputError, refused
from tacbook.inputs.checks import is_all_nines
from tacbook.inputs.tables.columns import InputColumn
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import Cell, TableSource
from tacbook.inputs.tables.table import InputTable
from tacbook.inputs.tables.unread import doubt_joined_series
from tacbook.rules.definition.past_data import Assessed
from tacbook.rules.definition.value_keys import IN_TONNES, endings
from tacbook.years.series import YEAR_COLUMN

# The columns of values, in the order of the fields of Assessed.
_MASSES = ("spawning_biomass", "target", "limit")
_NUMBERS = Assessed._fields[5:]  # recruitment, and its bounds
_MASS_COLUMNS = [
    InputColumn(
        name,
        required=False,
        may_be_blank=True,
        spellings={name + ending: exponent for ending, exponent in endings(TONNES).items()},
    )
    for name in _MASSES
]
_NUMBER_COLUMNS = [
    InputColumn(name, required=False, may_be_blank=True, allowed=Range()) for name in _NUMBERS
]
_VALUES = [*_MASS_COLUMNS, *_NUMBER_COLUMNS]
# Each value, with those that should be of a like size.
_ALIKE = {"spawning_biomass": _MASSES[1:], "recruitment": _NUMBERS[1:]}
_FAR = 100
_NAMES = {
    "spawning_biomass": "the spawning biomass",
    "target": "the target biomass",
    "limit": "the limit biomass",
    "recruitment": "the recruitment",
    "recruitment_lower": "the lower bound of recruitment",
    "recruitment_upper": "the upper bound of recruitment",
}


def header_for(field: str) -> str:
    """What a field of Assessed is called in results, where a mass is in tonnes."""
    return field + IN_TONNES if field in _MASSES else field


def read_assessment(source: TableSource, year: int) -> tuple[tuple[Assessed, ...], list[Finding]]:
    """The rows up to ``year``, by stock and then by year, and any doubts. Raises InputError."""
    names: dict[str, str] = {}  # each stock's name as it is first typed, by its label

    def keep_name(cells: Mapping[str, Cell]) -> bool:
        typed = " ".join(str(cells.get("stock", "")).split())
        names.setdefault(typed.lower(), typed)
        return False

    stock = InputColumn("stock", "label", required=False)
    table = read_table(source, [YEAR_COLUMN, stock, *_VALUES], keep_name)
    if not table.headers.keys() & {"spawning_biomass", "recruitment"}:
        message = "has neither spawning_biomass_t nor recruitment; expected one of those, or both"
        raise refused(source.name, message, table.header_line)
    doubt_joined_series(table)
    stocks = [names.get(label, label) for label in table.labels.get("stock", ())]
    rows = []
    for number, row_year in enumerate(table.values["year"]):
        name = stocks[int(table.values["stock"][number])] if stocks else ""
        values = [_value(table, column.name, number) for column in _VALUES]
        rows.append(Assessed(name, int(row_year), *values))
    if problems := list(_faults(table, rows)):
        raise InputError(problems)

    _doubt_sizes(table, rows)
    to_come = [number for number, row in enumerate(rows) if row.year > year]
    ignored = "is still to come, so is ignored"
    table.doubt_rows(to_come, "year", ignored, oddity=f"a year {ignored}")
    order = list(dict.fromkeys(row.stock for row in rows))
    past = [row for row in rows if row.year <= year]
    past.sort(key=lambda row: (order.index(row.stock), row.year))
    return tuple(past), table.doubts


def _value(table: InputTable, name: str, row: int) -> float | None:
    value = table.values[name][row] if name in table.values else math.nan
    return None if math.isnan(value) else value


def _faults(table: InputTable, rows: list[Assessed]) -> Iterator[Finding]:
    """A problem for each year that is repeated, and for each pair of bounds the wrong way round."""
    firsts: dict[tuple[str, int], int] = {}
    for number, row in enumerate(rows):
        first = firsts.setdefault((row.stock, row.year), number)
        if first != number:
            message = f"{row.year} is given twice (first on line {table.lines[first]})"
            hint = "" if row.stock else "; for several stocks, add a column stock"
            yield table.problem(number, "year", message + hint)
        if _is_above(row.recruitment_lower, row.recruitment_upper):
            yield table.problem(number, "recruitment_lower", "is above recruitment_upper")


def _is_above(first: float | None, second: float | None) -> bool:
    return first is not None and second is not None and first > second


def _are_far_apart(first: float | None, second: float | None) -> bool:
    if not first or not second:
        return False
    return max(first / second, second / first) > _FAR


def _may_mean_missing(value: float | None) -> bool:
    return value is not None and (value == 0 or is_all_nines(value))


def _doubt_sizes(table: InputTable, rows: list[Assessed]) -> None:
    """Doubt the values that seem swapped, in the wrong unit, or to stand for a missing one."""

    def doubt(
        column: str, oddity: str, advice: str, is_doubted: list[bool], for_reader: str = ""
    ) -> None:
        numbers = [number for number, is_so in enumerate(is_doubted) if is_so]
        if not numbers:
            return
        value = getattr(rows[numbers[0]], column)
        shown = tonnes(value) if column in _MASSES else f"{value:g}"
        words = f"{_NAMES[column]}, {shown}, {for_reader or oddity}"
        table.doubt_rows(numbers, column, f"{oddity}; {advice}", oddity=words)

    swapped = [_is_above(row.limit, row.target) for row in rows]
    doubt("limit", "is above the target", "are they swapped?", swapped)
    for name, others in _ALIKE.items():
        for other in others:
            far = [_are_far_apart(getattr(row, name), getattr(row, other)) for row in rows]
            oddity = f"is far from {table.headers.get(name)}"
            doubt(other, oddity, "check the units of both", far, f"is far from {_NAMES[name]}")
    for name in _ALIKE:
        codes = [_may_mean_missing(getattr(row, name)) for row in rows]
        advice = "does it stand for a missing value?"
        doubt(name, "is used as it stands", advice, codes, "may stand for a missing value")
