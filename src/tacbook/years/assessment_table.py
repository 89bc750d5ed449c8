"""The table of a routine assessment's results."""

import math
from collections.abc import Iterator, Mapping

from tacbook.equations import Range
from tacbook.errors import InputError, Problem, refused
from tacbook.inputs.checks import Doubt, is_all_nines
from tacbook.inputs.tables.columns import Column
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import Cell, TableSource
from tacbook.inputs.tables.table import Table
from tacbook.inputs.tables.unread import doubt_joined_series
from tacbook.rules.definition.past_data import Assessed
from tacbook.years.series import YEAR_COLUMN

_MASSES, _NUMBERS = Assessed._fields[2:5], Assessed._fields[5:]
_VALUES = [
    *(
        Column(name, required=False, may_be_blank=True, spellings={f"{name}_t": 0, f"{name}_kt": 3})
        for name in _MASSES
    ),
    *(Column(name, required=False, may_be_blank=True, allowed=Range()) for name in _NUMBERS),
]
# Each value, with one that should be of a like size.
_PAIRS = (
    *(("spawning_biomass", each) for each in _MASSES[1:]),
    *(("recruitment", each) for each in _NUMBERS[1:]),
)
_FAR = 100


def read_assessment(source: TableSource, year: int) -> tuple[tuple[Assessed, ...], list[Doubt]]:
    """Up to that year, by stock and then by year. Raises InputError."""
    names: dict[str, str] = {}

    def keep_name(cells: Mapping[str, Cell]) -> bool:
        typed = " ".join(str(cells.get("stock", "")).split())
        names.setdefault(typed.lower(), typed)
        return False

    stock = Column("stock", "label", required=False)
    table = read_table(source, [YEAR_COLUMN, stock, *_VALUES], keep_name)
    if not table.headers.keys() & {"spawning_biomass", "recruitment"}:
        message = "has neither spawning_biomass_t nor recruitment; expected one of those, or both"
        raise refused(source.name, message, table.header_line)
    doubt_joined_series(table)
    stocks = [names.get(each, each) for each in table.labels.get("stock", ())]
    rows = [
        Assessed(
            stocks[int(table.values["stock"][row])] if stocks else "",
            int(each),
            *(_value(table, column.name, row) for column in _VALUES),
        )
        for row, each in enumerate(table.values["year"])
    ]
    if problems := list(_faults(table, rows)):
        raise InputError(problems)
    _doubt_sizes(table, rows)
    table.doubt_rows(
        [at for at, each in enumerate(rows) if each.year > year],
        "year",
        "is still to come, so is ignored",
    )
    order = list(dict.fromkeys(each.stock for each in rows))
    past = (each for each in rows if each.year <= year)
    return tuple(sorted(past, key=lambda e: (order.index(e.stock), e.year))), table.doubts


def _value(table: Table, name: str, row: int) -> float | None:
    value = table.values[name][row] if name in table.values else math.nan
    return None if math.isnan(value) else value


def _faults(table: Table, rows: list[Assessed]) -> Iterator[Problem]:
    firsts: dict[tuple[str, int], int] = {}
    for row, each in enumerate(rows):
        if (first := firsts.setdefault((each.stock, each.year), row)) != row:
            message = f"{each.year} is given twice (first on line {table.lines[first]})"
            hint = "" if each.stock else "; for several stocks, add a column stock"
            yield table.problem(row, "year", message + hint)
        if _is_above(each.recruitment_lower, each.recruitment_upper):
            yield table.problem(row, "recruitment_lower", "is above recruitment_upper")


def _is_above(first: float | None, second: float | None) -> bool:
    return first is not None and second is not None and first > second


def _doubt_sizes(table: Table, rows: list[Assessed]) -> None:
    def where(name: str, message: str, cells: Iterator[bool]) -> None:
        table.doubt_rows([at for at, is_so in enumerate(cells) if is_so], name, message)

    where(
        "limit",
        "is above the target; are they swapped?",
        (_is_above(e.limit, e.target) for e in rows),
    )
    for name, other in _PAIRS:
        pairs = ((getattr(each, name), getattr(each, other)) for each in rows)
        are_far = (bool(a and b and max(a / b, b / a) > _FAR) for a, b in pairs)
        where(other, f"is far from {table.headers.get(name)}; check the units of both", are_far)
    for name in ("spawning_biomass", "recruitment"):
        values = (getattr(each, name) for each in rows)
        are_codes = (each is not None and (not each or is_all_nines(each)) for each in values)
        where(name, "is used as it stands; does it stand for a missing value?", are_codes)
