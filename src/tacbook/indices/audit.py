"""An account of every row and tonne that goes into, and is removed by, each rule."""

from typing import Any

import numpy as np
import pandas as pd

from tacbook.errors import quoted

KEPT = "Kept for the model"
OTHER_COMPANIES = "Companies outside Table A2"
FOREIGN_VESSELS = "Foreign vessels"
OTHER_VESSELS = "Trawls by other vessels"
# The values that these rules remove name companies or vessels, so stay out of every report.
CONFIDENTIAL = (OTHER_COMPANIES, FOREIGN_VESSELS, OTHER_VESSELS)
_MOST_VALUES = 8


class Audit:
    """Applies the rules that remove rows or change catches, and keeps an entry for each.

    A frame's ``catch_kg`` is the catch accounted for. If it has a column ``rows``, each of its rows
    stands for that many. ``labels`` has the words for a column of codes.
    """

    def __init__(self) -> None:
        self.labels: dict[str, list[str]] = {}
        self._entries: list[dict[str, Any]] = []

    def remove(
        self, frame: pd.DataFrame, unwanted: Any, step: str, rule: str, by: str = ""
    ) -> pd.DataFrame:
        """Return the frame without the ``unwanted`` rows, and enter them in the account.

        ``by`` is the column that the rule looks at, whose dropped values are listed.
        """
        unwanted = np.asarray(unwanted, dtype=bool)
        self._record(frame, unwanted, step, rule)
        if by:
            rows = frame["rows"].to_numpy()[unwanted] if "rows" in frame else 1
            dropped = pd.Series(rows, index=frame[by].to_numpy()[unwanted])
            self._entries[-1]["values_removed"] = self._commonest(by, dropped)
        return frame[~unwanted] if unwanted.any() else frame

    def _commonest(self, column: str, rows: "pd.Series[int]") -> str:
        """List the commonest values with their counts. ``rows`` has counts, indexed by value."""
        counts = rows.groupby(level=0, dropna=False).sum()
        counts = counts.sort_values(ascending=False, kind="stable")
        named = [
            f"{self._in_words(column, value)} ({count})"
            for value, count in zip(counts.index[:_MOST_VALUES], counts, strict=False)
        ]
        if len(counts) > _MOST_VALUES:
            named.append(f"and {len(counts) - _MOST_VALUES} more")
        return quoted(", ".join(named), 400)[1:-1]  # short and printable, but without the quotes

    def _in_words(self, column: str, value: float) -> str:
        if pd.isna(value):
            return "blank"
        labels = self.labels.get(column)
        return labels[int(value)] if labels else f"{value:g}"

    def adjust(self, frame: pd.DataFrame, catch_kg: Any, step: str, rule: str) -> pd.DataFrame:
        """Return the frame with new catches, and enter the change in the account."""
        adjusted = frame.assign(catch_kg=catch_kg)
        self._record(frame, np.zeros(len(frame), dtype=bool), step, rule)
        added_kg = (adjusted["catch_kg"] - frame["catch_kg"]).sum()
        self._entries[-1]["tonnes_added"] = round(added_kg / 1000, 6) + 0.0  # never -0
        return adjusted

    def skip(self, frame: pd.DataFrame, step: str, rule: str) -> None:
        """Enter a rule that could not be applied."""
        self._record(frame, np.zeros(len(frame), dtype=bool), step, f"{rule} (skipped)")

    def finish(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Enter what is left, and return the whole account."""
        self._record(frame, np.zeros(len(frame), dtype=bool), "", KEPT)
        return pd.DataFrame(self._entries).astype({"days_in": "Int64", "days_removed": "Int64"})

    def _record(self, frame: pd.DataFrame, unwanted: Any, step: str, rule: str) -> None:
        is_daily = "rows" in frame
        tonnes = frame["catch_kg"].to_numpy() / 1000
        rows = frame["rows"].to_numpy() if is_daily else np.ones(len(frame), dtype=np.int8)
        self._entries.append(
            {
                "step": step,
                "rule": rule,
                "rows_in": int(rows.sum(dtype=np.int64)),
                "rows_removed": int(rows[unwanted].sum(dtype=np.int64)),
                "days_in": len(frame) if is_daily else None,
                "days_removed": int(unwanted.sum()) if is_daily else None,
                "tonnes_in": round(float(tonnes.sum()), 6),
                "tonnes_removed": round(float(tonnes[unwanted].sum()), 6),
                "tonnes_added": 0.0,
                "values_removed": "",
            }
        )
