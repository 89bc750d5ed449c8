"""A table of posterior draws, each row of which overrides some of the stocks' numbers."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tacbook.equations import Range
from tacbook.equations.quantities import POSITIVE
from tacbook.errors import InputError, Problem, refused
from tacbook.inputs.doubts import Doubt
from tacbook.inputs.spelling import canonical
from tacbook.inputs.tables.columns import Column
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import TableSource
from tacbook.inputs.tables.table import Table
from tacbook.rules.names import suggestion
from tacbook.simulation.biology import Biology, Stock
from tacbook.simulation.study_form import BY_AGE, OF_RECRUITMENT

WEIGHT = "weight"
_LABELS = ("draw", "id", "row", "model", "name", "chain", "iteration")


class Override(NamedTuple):
    """A column of the table. With no ``age`` it is for every age."""

    header: str
    stock: str
    key: str
    age: int | None
    allowed: Range


def _overrides(stock: Stock) -> Iterator[Override]:
    def override(path: str, key: str, age: int | None, allowed: Range) -> Override:
        return Override(canonical(f"{stock.name}.{path}"), stock.name, key, age, allowed)

    for key, allowed in BY_AGE.items():
        yield override(key, key, None, allowed)
        yield from (override(f"{key}.{age}", key, age, allowed) for age in range(stock.ages))
    for key in OF_RECRUITMENT.keys() & stock.numbers.keys():
        yield override(f"recruitment.{key}", key, None, OF_RECRUITMENT[key])
    yield override("risk_threshold_t", "risk_threshold_t", None, POSITIVE)


def with_draws(biology: Biology, source: TableSource) -> tuple[Biology, list[str], list[Doubt]]:
    """Also the headers that override something, and any doubts. Raises InputError."""
    overrides = [each for stock in biology.stocks.values() for each in _overrides(stock)]
    columns = [_column(each) for each in overrides]
    columns += [Column(WEIGHT, required=False), *(Column(n, "label", False, True) for n in _LABELS)]
    expected = f"expected columns such as {overrides[0].header}, and perhaps {WEIGHT}"
    table = read_table(source, columns, expected=expected)
    _refuse_unknown(table, [each.name for each in columns])
    given = [each for each in overrides if each.header in table.values]
    weights = np.array(table.values.get(WEIGHT, np.ones(len(table.lines))))
    if not given:
        raise refused(source.name, f"overrides nothing; {expected}", table.header_line)
    if not weights.any():
        raise refused(source.name, "is zero in every row", table.header_line, f"column {WEIGHT}")
    stocks = {
        name: _overridden(stock, [each for each in given if each.stock == name], table)
        for name, stock in biology.stocks.items()
    }
    changed = replace(biology, stocks=stocks, draw_weights=weights)
    return changed, [each.header for each in given], table.doubts


def _column(override: Override) -> Column:
    name = override.header
    spellings = {name: 0, f"{name[:-1]}kt": 3} if override.key == "risk_threshold_t" else {}
    return Column(name, required=False, allowed=override.allowed, spellings=spellings)


def _refuse_unknown(table: Table, known: list[str]) -> None:
    """One that was passed over would leave its number the same in every draw."""
    problems = [
        Problem(
            table.name,
            f"is no number of a stock{suggestion(each.header, known) or '; remove it'}",
            table.header_line,
            f"column {each.header}",
        )
        for each in table.unread[:20]
    ]
    if problems:
        raise InputError(problems)


def _overridden(stock: Stock, overrides: list[Override], table: Table) -> Stock:
    numbers, rows = dict(stock.numbers), len(table.lines)
    for each in overrides:
        shape = stock.ages if each.key in BY_AGE else 1, rows
        values = np.array(np.broadcast_to(numbers.get(each.key, np.nan), shape))
        values[slice(None) if each.age is None else each.age] = table.values[each.header]
        numbers[each.key] = values
    if np.isnan(numbers.get("numbers_bn", 0)).any():
        message = f"has {stock.name}.numbers_bn for only some ages, and the study gives no others"
        raise refused(table.name, message, table.header_line)
    return replace(stock, numbers=numbers)
