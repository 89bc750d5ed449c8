"""Wrong units and codes for "missing": in one value, one year or a whole column."""

from math import log
from typing import Any

import numpy as np
import pandas as pd

from tacbook.equations.rounding import exact
from tacbook.errors import Problem
from tacbook.indices.checks.chance import chance_of_at_least
from tacbook.indices.checks.measures import Measure
from tacbook.indices.frames import Floats, Mask, refuse_rows
from tacbook.inputs.checks import Doubt, as_key, is_all_nines
from tacbook.inputs.tables.table import Table

_CODES = (999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99_999, 999_999)
_SHORT_CODES = (99, 99.9, 99.99)
# Medians are taken over a sample of about this many rows.
_SAMPLE = 30_000
# In a larger table, chance would give many a false alarm.
_SMALL_TABLE = 300
# A value's bin is the top bits of its float: four bins to each doubling.
_BIN_SHIFT, _GAP_BINS = 50, 19
_MISSING = "a code for a missing value"


def _shown(value: float, measure: Measure) -> str:
    return f"{exact(float(f'{value:.6g}'))} {measure.unit}"


def _cause(value: float, usual: float, measure: Measure) -> str:
    if is_all_nines(value) or value in _SHORT_CODES:
        return f"is it {_MISSING}?"
    misfit, unit = min((abs(log(value / usual / f)), name) for name, f in measure.slips.items())
    is_near = misfit < min(log(8), abs(log(value / usual)) / 2)
    return f"is it in {unit}?" if is_near else "check its unit and decimal mark"


def check_column(
    table: Table, column: str, values: Any, measure: Measure, may_refuse: bool
) -> None:
    """Zeros and blanks are passed over. Each row gets at most one warning, for the widest cause."""
    values = np.asarray(values, dtype=np.float64)
    is_open = values > 0
    if not is_open.any():
        return
    years = np.asarray(table.values["year"]) if "year" in table.values else np.zeros(len(values))
    medians = _medians(values, years, is_open)
    ordinary = medians[[each in measure.typical for each in medians]]
    centre = (measure.typical.low * measure.typical.high) ** 0.5
    usual = float(ordinary.quantile(0.5, "lower")) if len(ordinary) else centre
    if may_refuse and (impossible := values > measure.most_possible).any():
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
        if (median not in measure.typical and not is_catch) or abs(log(median / usual)) >= log(
            measure.drift
        ):
            is_open &= years != year
            message = (
                f"has a median of {_shown(median, measure)}, against {_shown(usual, measure)} in "
                f"other years; {_cause(median, usual, measure)}"
            )
            row = int((years == year).argmax())
            table.doubts.append(
                Doubt(as_key(column, int(year)), table.problem(row, column, message))
            )
    codes = _codes(values, is_open, _CODES if is_catch else _CODES + _SHORT_CODES)
    bounds = measure.plausible
    unlikely = is_open & (codes | (values < bounds.low) | (values > bounds.high))
    unlikely |= _beyond_a_gap(values, is_open & ~unlikely)
    if is_catch and len(values) <= _SAMPLE:
        unlikely |= _towers(values, is_open & ~unlikely)
    if (rows := np.flatnonzero(unlikely)).size:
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
    """By year. One with a single value has no median to speak of, unless all have."""
    rows = np.flatnonzero(among)
    rows = rows[:: len(rows) // _SAMPLE * 2 + 1]
    by_year = pd.Series(values[rows]).groupby(years[rows])
    medians, counts = by_year.median(), by_year.size()
    return medians[counts > 1] if counts.max() > 1 else pd.Series([np.median(values[rows])])


def _codes(values: Floats, among: Mask, codes: tuple[float, ...]) -> Mask:
    """Where a code is commoner than the values around it would make it by chance."""
    found = np.zeros(len(values), dtype=bool)
    is_small, largest = len(values) <= _SMALL_TABLE, np.nanmax(values)
    for code in (each for each in codes if each <= largest):
        if count := np.count_nonzero(is_code := (values == code) & among):
            near = values[(values > 0.8 * code) & (values < 1.2 * code) & ~is_code]
            could_be = (np.count_nonzero(near % 1 == 0) + 0.1 * len(near)) / (0.4 * code)
            if chance_of_at_least(int(count), 1.5 * could_be) < (0.1 if is_small else 5e-4):
                found |= is_code
    return found


def _towers(values: Floats, among: Mask) -> Mask:
    """The largest, if it is further above the next than log-normal catches put it 1 time in 150."""
    logs = np.sort(np.log(values[among]))
    if len(logs) < 20:
        return np.zeros(len(values), dtype=bool)
    spread = (logs[len(logs) * 9 // 10] - logs[len(logs) // 2]) / 1.28
    gap = max(log(5), 5 * spread / (2 * log(len(logs))) ** 0.5)
    return among & (values > float(np.exp(logs[-2] + gap)))


def _beyond_a_gap(values: Floats, among: Mask) -> Mask:
    """The few values that lie some 30 times off the rest, and further than those are spread."""
    bins = values.view(np.int64) >> _BIN_SHIFT
    counts = np.bincount(bins[among])
    filled, total = np.flatnonzero(counts), counts.sum()
    found = np.zeros(len(values), dtype=bool)
    for position in np.flatnonzero(np.diff(filled) >= _GAP_BINS):
        below, above = filled[: position + 1], filled[position + 1 :]
        is_high = 2 * counts[below].sum() >= total
        most = np.repeat(side := below if is_high else above, counts[side])
        spread = most[len(most) * 9 // 10] - most[len(most) // 10]
        if len(most) >= 2 and above[0] - below[-1] > 1.5 * spread:
            found |= among & (bins >= above[0] if is_high else bins <= below[-1])
    return found


def doubt_stray_years(table: Table, years: Any, longest_gap: int = 5) -> None:
    """A mistyped early year would become the series' base."""
    present = np.flatnonzero(np.bincount(np.asarray(years, dtype=np.int64)))
    for at in np.flatnonzero(np.diff(present) > longest_gap):
        before, after = present[at : at + 2]
        message = f"there is nothing between {before} and {after}; check the dates in those years"
        table.doubts.append(Doubt(as_key("gap", f"{before}-{after}"), Problem(table.name, message)))
