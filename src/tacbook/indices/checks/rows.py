"""Rows and years that are repeated, and years that rest on very few rows."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from tacbook.errors import Problem
from tacbook.indices.checks.chance import chance_of_at_least
from tacbook.indices.frames import Floats, Mask
from tacbook.inputs.checks import Doubt, as_key
from tacbook.inputs.tables.table import Table
from tacbook.inputs.tables.unread import has_word

_IDENTIFIER = re.compile(
    r"(tow|haul|station|stn|trawl|drag|set|shot|event)_?(id|no\.?|nr|num|number|code|#)?"
)
_OF_OCCASION = r"cruise|survey|vessel|ship|date|time|leg|pass|season|trip|lat\w*|lon\w*|rep\w*"
_SMALL_TABLE = 60
_FEWEST_ROWS, _THIN_SHARE = 5, 0.15
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def _row_keys(columns: Sequence[Any]) -> "pd.Series[int]":
    """Equal for equal rows. Hashing is many times quicker than comparing a million of them."""
    keys = np.zeros(len(columns[0]), dtype=np.uint64)
    for column in columns:
        keys ^= np.asarray(column, dtype=np.float64).view(np.uint64)
        keys ^= keys >> np.uint64(32)
        keys *= _MIXER
    return pd.Series(keys, copy=False)


def _pairs(columns: Sequence[Any]) -> int:
    counts = _row_keys(columns).value_counts().to_numpy()
    return int((counts * (counts - 1)).sum() // 2)


def _is_past_chance(group: Sequence[Any], columns: Sequence[Any], among: Mask) -> bool:
    """Whether more rows of a group are alike than if their columns varied independently."""
    group, columns = ([np.asarray(c)[among] for c in each] for each in (group, columns))
    possible = _pairs(group)
    expected = possible * float(np.prod([_pairs([*group, c]) / possible for c in columns]))
    return chance_of_at_least(_pairs([*group, *columns]), 3 * expected) < 0.002


def doubt_identical(table: Table, columns: Sequence[Any], among: Mask, what: str) -> None:
    """For rows with so many measurements that no two are alike by chance."""
    keys = _row_keys(columns)
    _doubt(table, keys, keys.duplicated().to_numpy() & among, _repeats(what))


def _repeats(what: str) -> str:
    return f"is the same as line {{}}, so that {what} counts twice; remove the copy"


def _doubt(table: Table, keys: "pd.Series[int]", repeated: Mask, message: str) -> None:
    if (rows := np.flatnonzero(repeated)).size:
        first = table.lines[int((keys == keys.iloc[rows[0]]).to_numpy().argmax())]
        table.doubt_rows(rows.tolist(), "", message.format(first), "repeated")


def doubt_repeats(table: Table, grouped_by: Sequence[str], among: Mask, what: str) -> None:
    """A row that is there twice, or one for each part of a catch. Empty rows are often alike."""
    catch = np.asarray(table.values["catch_kg"])
    group = [table.values[name] for name in grouped_by if name in table.values]
    measured = [v for name, v in table.values.items() if name not in (*grouped_by, "catch_kg")]
    ids = [each.codes for each in table.unread if _is_identifier(each.header, len(each.cells))]
    occasion = [each.codes for each in table.unread if has_word(each.header, _OF_OCCASION)]
    setting, caught = [*measured, *ids, *occasion], among & (catch > 0)

    if _doubt_doubled_years(table, [*group, *measured, catch], caught):
        return
    for columns in ([*measured, *(each.codes for each in table.unread)], setting):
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


def _doubt_doubled_years(table: Table, columns: Sequence[Any], caught: Mask) -> bool:
    """Where nearly every catch is there twice, under whatever numbers."""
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
    """Among catches that otherwise nearly all differ, in a small table."""
    others = catches[~copies]
    are_varied = len(others) >= 3 and len(np.unique(others)) >= 0.6 * len(others)
    return are_varied and len(catches) <= _SMALL_TABLE


def doubt_empty_years(table: Table, years: Any, values: Any, column: str = "catch_kg") -> None:
    """Zero in every row of a year may stand for values that were not recorded."""
    years = np.asarray(years, dtype=np.int64)
    counts, filled = np.bincount(years), np.bincount(years, np.asarray(values) != 0)
    empty = np.flatnonzero((counts >= 3) & (filled == 0))
    message = "is zero in every row of its year; does that stand for missing values?"
    table.doubt_rows(np.flatnonzero(np.isin(years, empty)).tolist(), column, message)


def doubt_copied_years(table: Table, years: Any, catch: Any) -> None:
    """One year's rows, entered again under another's."""
    years, catch = np.asarray(years, dtype=np.int64), np.asarray(catch)
    counts, sums, squares = (np.bincount(years, each) for each in (catch > 0, catch, catch * catch))
    first: dict[str, int] = {}
    for year in np.flatnonzero(counts >= 3).tolist():
        earlier = first.setdefault(f"{counts[year]} {sums[year]:.9g} {squares[year]:.9g}", year)
        if earlier != year and squares[year] * counts[year] > 1.0001 * sums[year] ** 2:
            message = f"has the very catches of {earlier}; is one year a copy of the other?"
            problem = Problem(
                table.name, message, table.lines[int((years == year).argmax())], f"year {year}"
            )
            table.doubts.append(Doubt(as_key("repeated", year), problem))


def thin_years(file: str, years: Any, what: str, fewest: int = _FEWEST_ROWS) -> list[Doubt]:
    """``what`` is in the singular."""
    counts = np.bincount(np.asarray(years, dtype=np.int64))
    present = np.flatnonzero(counts)
    usual = int(np.median(counts[present])) if present.size else 0
    doubts = []
    for year in present[counts[present] < max(fewest, _THIN_SHARE * usual)].tolist():
        message = f"rests on only {counts[year]} {what}{'s' * bool(counts[year] > 1)}"
        message += f", against about {usual} in other years" * bool(usual > counts[year])
        problem = Problem(file, f"{message}; are rows missing?", None, f"year {year}")
        doubts.append(Doubt(as_key("few", year), problem, year))
    return doubts
