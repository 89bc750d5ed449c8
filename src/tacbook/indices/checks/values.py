"""Wrong units and codes for "missing": in one value, one year or a whole column."""

from math import log
from typing import Any

import numpy as np
import pandas as pd

from tacbook.equations.rounding import exact
from tacbook.errors import Finding
from tacbook.indices.checks.chance import chance_of_at_least
from tacbook.indices.checks.measures import CheckedMeasure
from tacbook.indices.frames import Floats, Mask, refuse_rows
from tacbook.inputs.checks import as_key, is_all_nines
from tacbook.inputs.tables.table import InputTable

_CODES = (999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99_999, 999_999)
_SHORT_CODES = (99, 99.9, 99.99)
# Medians are taken over a sample of about this many rows.
_SAMPLE = 30_000
# In a larger table, chance would give many a false alarm.
_SMALL_TABLE = 300
# A value's bin is the top bits of its float: four bins to each doubling.
_BIN_SHIFT = 50
_GAP_BINS = 19
_MISSING = "a code for a missing value"


def _shown(value: float, measure: CheckedMeasure) -> str:
    return f"{exact(float(f'{value:.6g}'))} {measure.unit}"


def _cause(value: float, usual: float, measure: CheckedMeasure) -> str:
    """A guess at why a value is so far from the usual one, for the end of a message."""
    if is_all_nines(value) or value in _SHORT_CODES:
        return f"is it {_MISSING}?"
    misfits = [(abs(log(value / usual / ratio)), unit) for unit, ratio in measure.slips.items()]
    misfit, unit = min(misfits)
    is_near = misfit < min(log(8), abs(log(value / usual)) / 2)
    return f"is it in {unit}?" if is_near else "check its unit and decimal mark"


def check_column(
    table: InputTable, column: str, values: Any, measure: CheckedMeasure, may_refuse: bool
) -> None:
    """Doubt a whole column, a year of it or single values, if they do not suit its measure.

    Zeros and blanks are passed over. Each row gets at most one warning, for the widest cause. If it
    ``may_refuse``, it raises InputError for an impossible value.
    """
    values = np.asarray(values, dtype=np.float64)
    is_open = values > 0
    if not is_open.any():
        return
    years = np.asarray(table.values["year"]) if "year" in table.values else np.zeros(len(values))
    medians = _medians(values, years, is_open)
    ordinary = medians[[median in measure.typical for median in medians]]
    centre = (measure.typical.low * measure.typical.high) ** 0.5
    usual = float(ordinary.quantile(0.5, "lower")) if len(ordinary) else centre
    impossible = values > measure.most_possible
    if may_refuse and impossible.any():
        first = values[impossible.argmax()]
        message = f"{_shown(first, measure)} is impossible; {_cause(first, usual, measure)}"
        refuse_rows(table, column, impossible, message)
    if ordinary.empty:
        median = float(medians.median())
        low, high = (exact(end) for end in (measure.typical.low, measure.typical.high))
        table.doubt_column(
            column,
            f"has a median of {_shown(median, measure)}, where {low} to {high} is usual; "
            f"{_cause(median, usual, measure)}",
        )
        return
    is_catch = measure.unit == "kg"
    for year, median in zip(medians.index, medians, strict=True):
        is_untypical = median not in measure.typical and not is_catch
        if is_untypical or abs(log(median / usual)) >= log(measure.drift):
            is_open &= years != year
            message = (
                f"has a median of {_shown(median, measure)}, against {_shown(usual, measure)} in "
                f"other years; {_cause(median, usual, measure)}"
            )
            row = int((years == year).argmax())
            table.doubts.append(
                table.problem(row, column, message).as_doubt(as_key(column, int(year)))
            )
    codes = _codes(values, is_open, _CODES if is_catch else _CODES + _SHORT_CODES)
    bounds = measure.plausible
    unlikely = is_open & (codes | (values < bounds.low) | (values > bounds.high))
    unlikely |= _beyond_a_gap(values, is_open & ~unlikely)
    if is_catch and len(values) <= _SAMPLE:
        unlikely |= _towers(values, is_open & ~unlikely)
    rows = np.flatnonzero(unlikely)
    if rows.size:
        # The year with the most comes first, since a true 99 elsewhere is counted with its codes.
        in_year = pd.Series(years[rows]).groupby(years[rows]).transform("size").to_numpy()
        rows = rows[np.argsort(-in_year, kind="stable")]
        first = values[rows[0]]
        message = (
            f"{_shown(first, measure)} is unlikely, where about {_shown(usual, measure)} is usual; "
            f"{_cause(first, usual, measure)}"
        )
        table.doubt_rows(rows.tolist(), column, message)


def _medians(values: Floats, years: Floats, among: Mask) -> "pd.Series[float]":
    """Each year's median. A year with a single value has none, and if all do they are pooled."""
    rows = np.flatnonzero(among)
    stride = len(rows) // _SAMPLE * 2 + 1
    rows = rows[::stride]
    by_year = pd.Series(values[rows]).groupby(years[rows])
    medians, counts = by_year.median(), by_year.size()
    return medians[counts > 1] if counts.max() > 1 else pd.Series([np.median(values[rows])])


def _codes(values: Floats, among: Mask, codes: tuple[float, ...]) -> Mask:
    """Mark each code that is commoner than the values around it would make it by chance."""
    marked = np.zeros(len(values), dtype=bool)
    least_chance = 0.1 if len(values) <= _SMALL_TABLE else 5e-4
    largest = np.nanmax(values)
    for code in codes:
        if code > largest:
            continue
        is_code = (values == code) & among
        count = int(np.count_nonzero(is_code))
        if count:
            near = values[(values > 0.8 * code) & (values < 1.2 * code) & ~is_code]
            could_be = (np.count_nonzero(near % 1 == 0) + 0.1 * len(near)) / (0.4 * code)
            if chance_of_at_least(count, 1.5 * could_be) < least_chance:
                marked |= is_code
    return marked


def _towers(values: Floats, among: Mask) -> Mask:
    """Mark the largest catch if it towers over the next, as 1 log-normal sample in 150 has it."""
    logs = np.sort(np.log(values[among]))
    if len(logs) < 20:
        return np.zeros(len(values), dtype=bool)
    spread = (logs[len(logs) * 9 // 10] - logs[len(logs) // 2]) / 1.28
    gap = max(log(5), 5 * spread / (2 * log(len(logs))) ** 0.5)
    return among & (values > float(np.exp(logs[-2] + gap)))


def _beyond_a_gap(values: Floats, among: Mask) -> Mask:
    """Mark the few values that lie some 30 times off the rest, and further than those spread."""
    bins = values.view(np.int64) >> _BIN_SHIFT
    counts = np.bincount(bins[among])
    filled = np.flatnonzero(counts)
    total = counts.sum()
    marked = np.zeros(len(values), dtype=bool)
    for position in np.flatnonzero(np.diff(filled) >= _GAP_BINS):
        below, above = filled[: position + 1], filled[position + 1 :]
        is_high = 2 * counts[below].sum() >= total
        larger_side = below if is_high else above
        most = np.repeat(larger_side, counts[larger_side])
        spread = most[len(most) * 9 // 10] - most[len(most) // 10]
        if len(most) >= 2 and above[0] - below[-1] > 1.5 * spread:
            marked |= among & (bins >= above[0] if is_high else bins <= below[-1])
    return marked


def doubt_stray_years(table: InputTable, years: Any, longest_gap: int = 5) -> None:
    """Doubt a long gap between years, since a mistyped early year would become the base."""
    present = np.flatnonzero(np.bincount(np.asarray(years, dtype=np.int64)))
    for at in np.flatnonzero(np.diff(present) > longest_gap):
        before, after = present[at : at + 2]
        message = f"there is nothing between {before} and {after}; check the dates in those years"
        table.doubts.append(
            Finding(table.name, message).as_doubt(as_key("gap", f"{before}-{after}"))
        )
