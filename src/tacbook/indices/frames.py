"""Raw tables as data frames, and the form in which an index is returned."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tacbook.errors import InputError
from tacbook.inputs.checks import as_key
from tacbook.inputs.tables.columns import MISSING
from tacbook.inputs.tables.table import InputTable
from tacbook.inputs.tables.unread import has_word

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]

# Well past any real precision, and short of the digits that the order of a sum can change.
_DIGITS = 10
_UNIX_EPOCH = dt.date(1970, 1, 1).toordinal()


@dataclass(frozen=True)
class IndexResult:
    """An index by year in ``table``, with what else its calculation gives.

    ``detail`` is by stratum for a survey, and the audit of rows for a logbook. ``diagnostics``
    has a model's fit and its doubts, for the report, and is not part of the public interface.
    """

    table: pd.DataFrame
    detail: pd.DataFrame
    warnings: tuple[str, ...] = ()
    diagnostics: Mapping[str, Any] = field(default_factory=dict, repr=False)


def as_csv(frame: pd.DataFrame) -> str:
    return frame.to_csv(index=False, float_format=f"%.{_DIGITS}g", lineterminator="\n")


def as_printed(value: float) -> float:
    """A value with only the digits that ``as_csv`` would write."""
    return float(f"{value:.{_DIGITS}g}")


def frame_of(table: InputTable) -> pd.DataFrame:
    return pd.DataFrame(
        {name: np.asarray(values) for name, values in table.values.items()}, copy=False
    )


def doubt_unread_masses(table: InputTable, words: str) -> None:
    """Add a doubt for each column of catches that is not read, unless it has one already.

    ``words`` is a pattern for further words in a header that suggest a catch.
    """
    doubted = {doubt.key for doubt in table.doubts}
    for unread in table.unread:
        is_mass = has_word(unread.header, f"kg|t|tons|tonnes|catch|weight|{words}")
        has_catch = any(label not in (*MISSING, "0") for label in unread.labels)
        is_other = has_word(unread.header, "n|no|count|numbers?|id|total|fuel|ice|species|bycatch")
        if is_mass and has_catch and not is_other and as_key(unread.header) not in doubted:
            table.doubt_column(unread.header, "is not read, so its catch is left out of the index")


def refuse_rows(table: InputTable, column: str, faulty: Any, message: str) -> None:
    """Raise InputError if ``faulty`` marks any row of the table as it was read."""
    rows = np.flatnonzero(faulty)
    if rows.size:
        raise InputError([table.problem(int(rows[0]), column, message, rows.size)])


def years_and_months(ordinals: Any) -> tuple[Integers, Integers]:
    """The year and the month of each date in a column. Months count from 1."""
    days = (np.asarray(ordinals).astype(np.int64) - _UNIX_EPOCH).astype("datetime64[D]")
    months = days.astype("datetime64[M]").astype(np.int64)
    return months // 12 + 1970, months % 12 + 1


def settled(values: Any) -> Floats:
    """The values without the noise of summing, which could put a mean across an edge."""
    return np.asarray(values, dtype=np.float64).round(9)
