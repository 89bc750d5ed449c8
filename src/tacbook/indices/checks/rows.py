"""Rows and years that are repeated, and years that rest on very few rows."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from tacbook.errors import Finding
from tacbook.indices.checks.chance import chance_of_at_least
from tacbook.indices.frames import Floats, Mask
from tacbook.inputs.checks import as_key
from tacbook.inputs.tables.table import InputTable
from tacbook.inputs.tables.unread import has_word

_IDENTIFIER = re.compile(
    r"(tow|haul|station|stn|trawl|drag|set|shot|event)_?(id|no\.?|nr|num|number|code|#)?"
)
_OF_OCCASION = r"cruise|survey|vessel|ship|date|time|leg|pass|season|trip|lat\w*|lon\w*|rep\w*"
_SMALL_TABLE = 60
_FEWEST_ROWS = 5
_THIN_SHARE = 0.15
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def _row_keys(columns: Sequence[Any]) -> "pd.Series[int]":
    """A number for each row, equal for equal rows. It is far quicker than comparing them."""
    keys = np.zeros(len(columns[0]), dtype=np.uint64)
    for column in columns:
        keys ^= np.asarray(column, dtype=np.float64).view(np.uint64)
        keys ^= keys >> np.uint64(32)
        keys *= _MIXER
    return pd.Series(keys, copy=False)


def _pairs(columns: Sequence[Any]) -> int:
    """How many pairs of rows are alike in all of these columns."""
    counts = _row_keys(columns).value_counts().to_numpy()
    return int((counts * (counts - 1)).sum() // 2)


def _is_past_chance(group: Sequence[Any], columns: Sequence[Any], among: Mask) -> bool:
    """Whether more rows of a group are alike than if their columns varied independently."""
    group = [np.asarray(column)[among] for column in group]
    columns = [np.asarray(column)[among] for column in columns]
    possible = _pairs(group)
    shares_alike = [_pairs([*group, column]) / possible for column in columns]
    expected = possible * float(np.prod(shares_alike))
    return chance_of_at_least(_pairs([*group, *columns]), 3 * expected) < 0.002


def doubt_identical(table: InputTable, columns: Sequence[Any], among: Mask, what: str) -> None:
    """Doubt every repeated row, where rows have too many measurements to be alike by chance."""
    keys = _row_keys(columns)
    _doubt(table, keys, keys.duplicated().to_numpy() & among, _repeats(what))


def _repeats(what: str) -> str:
    return f"is the same as line {{}}, so that {what} counts twice; remove the copy"


def _doubt(table: InputTable, keys: "pd.Series[int]", repeated: Mask, message: str) -> None:
    """Doubt the ``repeated`` rows. ``message`` has {} for the line that the first one repeats."""
    rows = np.flatnonzero(repeated)
    if rows.size:
        first = table.lines[int((keys == keys.iloc[rows[0]]).to_numpy().argmax())]
        table.doubt_rows(rows.tolist(), "", message.format(first), "repeated")


def doubt_repeats(table: InputTable, grouped_by: Sequence[str], among: Mask, what: str) -> None:
    """Doubt a row that is there twice, or a catch that has a row for each of its parts.

    Only the rows ``among`` count. Empty rows are often alike, so they count only if they are
    numbered.
    """
    catch = np.asarray(table.values["catch_kg"])
    group = [table.values[name] for name in grouped_by if name in table.values]
    measured = [
        values for name, values in table.values.items() if name not in (*grouped_by, "catch_kg")
    ]
    ids = [
        unread.codes for unread in table.unread if _is_identifier(unread.header, len(unread.cells))
    ]
    occasion = [unread.codes for unread in table.unread if has_word(unread.header, _OF_OCCASION)]
    setting = [*measured, *ids, *occasion]
    all_but_catch = [*measured, *(unread.codes for unread in table.unread)]
    caught = among & (catch > 0)

    if _doubt_doubled_years(table, [*group, *measured, catch], caught):
        return
    for columns in (all_but_catch, setting):
        whole = _row_keys([*group, *columns, catch])
        copies = whole.duplicated().to_numpy() & (among if ids else caught)
        if copies.any() and (
            ids
            or _stand_out(catch[caught], copies[caught])
            or _is_past_chance(group, [*columns, catch], caught)
        ):
            _doubt(table, whole, copies, _repeats(what))
            return
    keys = _row_keys([*group, *setting])
    parts = keys.duplicated().to_numpy() & among & ~copies
    if parts.any() and (ids or _is_past_chance(group, setting, among)):
        message = (
            f"is the same {what} as line {{}}, with another catch; expected one row for each "
            f"{what}, not one for each species or size"
        )
        _doubt(table, keys, parts, message)


def _doubt_doubled_years(table: InputTable, columns: Sequence[Any], caught: Mask) -> bool:
    """Doubt a year in which nearly every catch is there twice. Says whether there was one."""
    years = np.asarray(table.values.get("year", np.zeros(len(caught))))[caught]
    keys = _row_keys(columns)[caught]
    counts = (
        pd.DataFrame({"all": 1, "twice": keys.map(keys.value_counts()) == 2}).groupby(years).sum()
    )
    doubled = counts.index[(counts["twice"] >= 6) & (counts["twice"] >= 0.8 * counts["all"])]
    copies = np.zeros(len(caught), dtype=bool)
    copies[caught] = keys.duplicated().to_numpy() & np.isin(years, doubled)
    message = "is the same as line {}, and nearly all of its year is there twice; remove the copies"
    _doubt(table, _row_keys(columns), copies, message)
    return bool(copies.any())


def _is_identifier(header: str, distinct: int) -> bool:
    return distinct > 1 and bool(_IDENTIFIER.fullmatch(header))


def _stand_out(catches: Floats, copies: Mask) -> bool:
    """Whether copies are striking: the table is small, and its other catches mostly differ."""
    others = catches[~copies]
    are_varied = len(others) >= 3 and len(np.unique(others)) >= 0.6 * len(others)
    return are_varied and len(catches) <= _SMALL_TABLE


def doubt_empty_years(table: InputTable, years: Any, values: Any, column: str = "catch_kg") -> None:
    """Doubt a year with zero in every row, which may stand for values that were not recorded."""
    years = np.asarray(years, dtype=np.int64)
    counts = np.bincount(years)
    filled = np.bincount(years, np.asarray(values) != 0)
    empty = np.flatnonzero((counts >= 3) & (filled == 0))
    message = "is zero in every row of its year; does that stand for missing values?"
    table.doubt_rows(np.flatnonzero(np.isin(years, empty)).tolist(), column, message)


def doubt_copied_years(table: InputTable, years: Any, catch: Any) -> None:
    """Doubt a year whose catches have the same count, sum and sum of squares as an earlier's."""
    years = np.asarray(years, dtype=np.int64)
    catch = np.asarray(catch)
    counts = np.bincount(years, catch > 0)
    sums = np.bincount(years, catch)
    squares = np.bincount(years, catch * catch)
    first_year_with: dict[str, int] = {}
    for year in np.flatnonzero(counts >= 3).tolist():
        summary = f"{counts[year]} {sums[year]:.9g} {squares[year]:.9g}"
        earlier = first_year_with.setdefault(summary, year)
        catches_vary = squares[year] * counts[year] > 1.0001 * sums[year] ** 2
        if earlier != year and catches_vary:
            message = f"has the very catches of {earlier}; is one year a copy of the other?"
            line = table.lines[int((years == year).argmax())]
            problem = Finding(table.name, message, line, f"year {year}")
            table.doubts.append(problem.as_doubt(as_key("repeated", year)))


def thin_years(file: str, years: Any, what: str, fewest: int = _FEWEST_ROWS) -> list[Finding]:
    """A doubt for each year that has very few rows. ``what`` names a row, in the singular."""
    counts = np.bincount(np.asarray(years, dtype=np.int64))
    present = np.flatnonzero(counts)
    usual = int(np.median(counts[present])) if present.size else 0
    doubts = []
    for year in present[counts[present] < max(fewest, _THIN_SHARE * usual)].tolist():
        noun = what if counts[year] == 1 else f"{what}s"
        message = f"rests on only {counts[year]} {noun}"
        if usual > counts[year]:
            message += f", against about {usual} in other years"
        problem = Finding(file, f"{message}; are rows missing?", None, f"year {year}")
        doubts.append(problem.as_doubt(as_key("few", year), year))
    return doubts
