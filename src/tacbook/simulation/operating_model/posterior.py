"""A table of posterior draws, each row of which overrides some of the model's numbers."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tacbook.equations import Range
from tacbook.equations.quantities import POSITIVE
from tacbook.errors import Finding, InputError, refused
from tacbook.inputs.forms import suggestion
from tacbook.inputs.spelling import canonical
from tacbook.inputs.tables.columns import InputColumn
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import TableSource
from tacbook.inputs.tables.table import InputTable
from tacbook.simulation.operating_model.biology import (
    RISK_THRESHOLD,
    Biology,
    Gear,
    Stock,
    with_gear,
)
from tacbook.simulation.operating_model.model_form import BY_AGE, CV, OF_RECRUITMENT, SHARE
from tacbook.simulation.operating_model.recruitment import BEVERTON_HOLT
from tacbook.simulation.value_names import first_and_rest, in_kilotonnes, without_tonnes

WEIGHT = "weight"
_LABELS = ("draw", "id", "row", "model", "name", "chain", "iteration")
_OF_GEAR = {"selectivity": SHARE, "bias": POSITIVE, "cv": CV}


class Override(NamedTuple):
    """A column of the table. With no ``row`` it is for every age."""

    header: str
    key: str
    row: int | None
    allowed: Range


def _overrides(path: str, key: str, allowed: Range, by_age: Stock | None) -> Iterator[Override]:
    """The columns that may set one key: one for all ages, and one for each if it is by age."""
    yield Override(canonical(f"{path}.{key}"), key, None, allowed)
    if by_age is not None:
        for row in range(by_age.ages):
            yield Override(canonical(f"{path}.{key}.{by_age.first_age + row}"), key, row, allowed)


def _of_stock(stock: Stock) -> Iterator[Override]:
    """The columns that may set a stock's numbers."""
    for key, allowed in BY_AGE.items():
        yield from _overrides(stock.name, key, allowed, stock)
    for key, allowed in OF_RECRUITMENT.items():
        if key in stock.numbers or key == "last_residual":
            most = Range(0.2, 1) if (key, stock.curve) == ("steepness", BEVERTON_HOLT) else allowed
            yield from _overrides(f"{stock.name}.recruitment", key, most, None)
    yield from _overrides(stock.name, RISK_THRESHOLD, POSITIVE, None)


def _of_gear(gear: Gear, biology: Biology) -> Iterator[Override]:
    """The columns that may set a selectivity, a bias or a cv, the most general first."""
    for owner in gear.owners:
        yield from _overrides(owner, gear.key, _OF_GEAR[gear.key], biology.stocks.get(gear.stock))


def _columns(biology: Biology) -> list[InputColumn]:
    """Every column by which a table of draws may override this model."""
    return [*_stock_columns(biology), *_gear_columns(biology)]


def _stock_columns(biology: Biology) -> Iterator[InputColumn]:
    for stock in biology.stocks.values():
        for header, key, _, allowed in _of_stock(stock):
            spellings = {}  # each with its unit's power of ten
            if key == RISK_THRESHOLD:
                spellings = {header: 0, in_kilotonnes(without_tonnes(header)): 3}
            yield InputColumn(header, required=False, allowed=allowed, spellings=spellings)


def _gear_columns(biology: Biology) -> Iterator[InputColumn]:
    """The fleets' and observations'. Each may leave out its first word, unless two then match."""
    overrides: dict[str, Override] = {}

    def note(gear: Gear, values: Any) -> Any:
        overrides.update({override.header: override for override in _of_gear(gear, biology)})
        return values

    with_gear(biology, note)
    short = {header: first_and_rest(header)[1] for header in overrides}
    uses = Counter(short.values())
    for header, override in overrides.items():
        spellings = {short[header]: 0, header: 0} if uses[short[header]] == 1 else {header: 0}
        yield InputColumn(header, required=False, allowed=override.allowed, spellings=spellings)


def with_draws(biology: Biology, source: TableSource) -> tuple[Biology, list[str], list[Finding]]:
    """The biology with a column for each draw, the headers that set something, and any doubts.

    Raises InputError.
    """
    own = _columns(biology)
    others = [
        InputColumn(WEIGHT, required=False),
        *(InputColumn(label, "label", False, True) for label in _LABELS),
    ]
    expected = f"expected columns such as {own[0].name}, and perhaps {WEIGHT}"
    table = read_table(source, [*own, *others], expected=expected)
    _refuse_unknown(table, [header for column in (*own, *others) for header in column.headers])
    given = [column.name for column in own if column.name in table.values]
    weights = np.array(table.values.get(WEIGHT, np.ones(len(table.lines))))
    if not given:
        raise refused(source.name, f"overrides nothing; {expected}", table.header_line)
    if not weights.any():
        raise refused(source.name, "is zero in every row", table.header_line, f"column {WEIGHT}")

    def drawn(gear: Gear, values: Any) -> Any:
        stock = biology.stocks.get(gear.stock)
        new = _overridden({gear.key: values}, _of_gear(gear, biology), table, stock)[gear.key]
        if stock or new is values:
            return new
        return new[0]  # a bias or a cv has no rows by age

    stocks = {name: _drawn_stock(stock, table) for name, stock in biology.stocks.items()}
    changed = replace(with_gear(biology, drawn), stocks=stocks, draw_weights=weights)
    return changed, given, table.doubts


def _refuse_unknown(table: InputTable, known: list[str]) -> None:
    """Refuse any other column. One passed over would leave its number the same in every draw."""
    problems = []
    for column in table.unread[:20]:
        hint = suggestion(column.header, known) or "; remove it"
        message = f"is no number of a stock, a fleet or an observation{hint}"
        problems.append(Finding(table.name, message, table.header_line, f"column {column.header}"))
    if problems:
        raise InputError(problems)


def _overridden(
    stated: Mapping[str, Any], overrides: Iterator[Override], table: InputTable, stock: Stock | None
) -> dict[str, Any]:
    """The stated numbers, with the table's in place of any that it has. NaN marks a gap."""
    numbers = dict(stated)
    for override in overrides:
        if override.header not in table.values:
            continue
        is_by_age = override.key in (*BY_AGE, "selectivity")
        rows = stock.ages if stock and is_by_age else 1
        before = numbers.get(override.key)
        values = np.full((rows, len(table.lines)), np.nan)
        if before is not None:
            values[:] = before
        if override.row is None:
            values[:] = table.values[override.header]
        else:
            values[override.row] = table.values[override.header]
        numbers[override.key] = values
    return numbers


def _drawn_stock(stock: Stock, table: InputTable) -> Stock:
    numbers = _overridden(stock.numbers, _of_stock(stock), table, stock)
    for key, values in numbers.items():
        if np.isnan(values).any():
            message = f"has {stock.name}.{key} for only some ages, and the study gives no others"
            raise refused(table.name, message, table.header_line)
    return replace(stock, numbers=numbers)
