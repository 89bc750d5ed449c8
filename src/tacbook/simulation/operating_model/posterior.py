"""A table of posterior draws, each row of which overrides some of the model's numbers."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tacbook.equations import Range
from tacbook.equations.quantities import POSITIVE
from tacbook.errors import InputError, Problem, refused
from tacbook.inputs.checks import Doubt
from tacbook.inputs.spelling import canonical
from tacbook.inputs.tables.columns import Column
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import TableSource
from tacbook.inputs.tables.table import Table
from tacbook.rules.formulas.names import suggestion
from tacbook.simulation.operating_model.biology import Biology, Gear, Stock, with_gear
from tacbook.simulation.operating_model.model_form import BY_AGE, CV, OF_RECRUITMENT, SHARE
from tacbook.simulation.operating_model.recruitment import BEVERTON_HOLT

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
    yield Override(canonical(f"{path}.{key}"), key, None, allowed)
    if by_age is not None:
        for row in range(by_age.ages):
            yield Override(canonical(f"{path}.{key}.{by_age.first_age + row}"), key, row, allowed)


def _of_stock(stock: Stock) -> Iterator[Override]:
    for key, allowed in BY_AGE.items():
        yield from _overrides(stock.name, key, allowed, stock)
    for key, allowed in OF_RECRUITMENT.items():
        if key in stock.numbers or key == "last_residual":
            most = Range(0.2, 1) if (key, stock.curve) == ("steepness", BEVERTON_HOLT) else allowed
            yield from _overrides(f"{stock.name}.recruitment", key, most, None)
    yield from _overrides(stock.name, "risk_threshold_t", POSITIVE, None)


def _of_gear(gear: Gear, biology: Biology) -> Iterator[Override]:
    for owner in gear.owners:
        yield from _overrides(owner, gear.key, _OF_GEAR[gear.key], biology.stocks.get(gear.stock))


def _columns(biology: Biology) -> list[Column]:
    """A fleet's or an observation's may leave out its first word, unless two would then match."""
    gear: dict[str, Override] = {}

    def note(each: Gear, values: Any) -> Any:
        gear.update({override.header: override for override in _of_gear(each, biology)})
        return values

    with_gear(biology, note)
    found = []
    for header, key, _, allowed in (e for s in biology.stocks.values() for e in _of_stock(s)):
        spellings = {header: 0, f"{header[:-1]}kt": 3} if key == "risk_threshold_t" else {}
        found.append(Column(header, required=False, allowed=allowed, spellings=spellings))
    short = Counter(header.partition(".")[2] for header in gear)
    for header, each in gear.items():
        rest = header.partition(".")[2]
        spellings = dict.fromkeys([rest, header] if short[rest] == 1 else [header], 0)
        found.append(Column(header, required=False, allowed=each.allowed, spellings=spellings))
    return found


def with_draws(biology: Biology, source: TableSource) -> tuple[Biology, list[str], list[Doubt]]:
    """Also the headers that override something, and any doubts. Raises InputError."""
    own = _columns(biology)
    others = [Column(WEIGHT, required=False), *(Column(n, "label", False, True) for n in _LABELS)]
    expected = f"expected columns such as {own[0].name}, and perhaps {WEIGHT}"
    table = read_table(source, [*own, *others], expected=expected)
    _refuse_unknown(table, [header for each in (*own, *others) for header in each.headers])
    given = [each.name for each in own if each.name in table.values]
    weights = np.array(table.values.get(WEIGHT, np.ones(len(table.lines))))
    if not given:
        raise refused(source.name, f"overrides nothing; {expected}", table.header_line)
    if not weights.any():
        raise refused(source.name, "is zero in every row", table.header_line, f"column {WEIGHT}")

    def drawn(gear: Gear, values: Any) -> Any:
        stock = biology.stocks.get(gear.stock)
        found = _overridden({gear.key: values}, _of_gear(gear, biology), table, stock)[gear.key]
        return found if stock or found is values else found[0]

    stocks = {name: _drawn_stock(stock, table) for name, stock in biology.stocks.items()}
    changed = replace(with_gear(biology, drawn), stocks=stocks, draw_weights=weights)
    return changed, given, table.doubts


def _refuse_unknown(table: Table, known: list[str]) -> None:
    """One that was passed over would leave its number the same in every draw."""
    problems = [
        Problem(
            table.name,
            "is no number of a stock, a fleet or an observation"
            + (suggestion(each.header, known) or "; remove it"),
            table.header_line,
            f"column {each.header}",
        )
        for each in table.unread[:20]
    ]
    if problems:
        raise InputError(problems)


def _overridden(
    stated: Mapping[str, Any], overrides: Iterator[Override], table: Table, stock: Stock | None
) -> dict[str, Any]:
    found = dict(stated)
    for each in (each for each in overrides if each.header in table.values):
        is_by_age = each.key in (*BY_AGE, "selectivity")
        shape = stock.ages if stock and is_by_age else 1, len(table.lines)
        before = np.nan if found.get(each.key) is None else found[each.key]
        values = np.array(np.broadcast_to(before, shape), dtype=np.float64)
        values[slice(None) if each.row is None else each.row] = table.values[each.header]
        found[each.key] = values
    return found


def _drawn_stock(stock: Stock, table: Table) -> Stock:
    numbers = _overridden(stock.numbers, _of_stock(stock), table, stock)
    for key in (key for key, values in numbers.items() if np.isnan(values).any()):
        message = f"has {stock.name}.{key} for only some ages, and the study gives no others"
        raise refused(table.name, message, table.header_line)
    return replace(stock, numbers=numbers)
