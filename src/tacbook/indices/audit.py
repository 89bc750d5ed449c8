"""An account of every row and tonne that goes into, and is removed by, each rule."""

from typing import Any

import numpy as np
import pandas as pd

from tacbook.errors import quoted

KEPT = "Kept for the model"
# Their values name companies or vessels, so stay out of every report.
OTHER_COMPANIES, FOREIGN_VESSELS, OTHER_VESSELS = CONFIDENTIAL = (
    "Companies outside Table A2",
    "Foreign vessels",
    "Trawls by other vessels",
)
_MOST_VALUES = 8


class Audit:
    """A frame's ``catch_kg`` is the catch accounted for; if it has ``rows``, each is that many.

    ``labels`` has the words for a column of codes.
    """

    def __init__(self) -> None:
        self.labels: dict[str, list[str]] = {}
        self._entries: list[dict[str, Any]] = []

    def remove(
        self, frame: pd.DataFrame, unwanted: Any, step: str, rule: str, by: str = ""
    ) -> pd.DataFrame:
        """``by`` is the column that the rule looks at, whose dropped values are listed."""
        unwanted = np.asarray(unwanted, dtype=bool)
        self._record(frame, unwanted, step, rule)
        if by:
            rows = frame["rows"].to_numpy()[unwanted] if "rows" in frame else 1
            dropped = pd.Series(rows, index=frame[by].to_numpy()[unwanted])
            self._entries[-1]["values_removed"] = self._commonest(by, dropped)
        return frame[~unwanted] if unwanted.any() else frame

    def _commonest(self, column: str, rows: "pd.Series[int]") -> str:
        counts = (
            rows.groupby(level=0, dropna=False).sum().sort_values(ascending=False, kind="stable")
        )
        labels = self.labels.get(column)
        named = [
            f"{'blank' if pd.isna(v) else labels[int(v)] if labels else f'{v:g}'} ({count})"
            for v, count in zip(counts.index[:_MOST_VALUES], counts, strict=False)
        ]
        more = len(counts) - len(named)
        return quoted(", ".join([*named, *[f"and {more} more"] * bool(more)]), 400)[1:-1]

    def adjust(self, frame: pd.DataFrame, catch_kg: Any, step: str, rule: str) -> pd.DataFrame:
        """For a step that changes catches and removes nothing."""
        adjusted = frame.assign(catch_kg=catch_kg)
        self._record(frame, np.zeros(len(frame), dtype=bool), step, rule)
        self._entries[-1]["tonnes_added"] = (
            round((adjusted["catch_kg"] - frame["catch_kg"]).sum() / 1000, 6) + 0.0
        )
        return adjusted

    def skip(self, frame: pd.DataFrame, step: str, rule: str) -> None:
        self._record(frame, np.zeros(len(frame), dtype=bool), step, f"{rule} (skipped)")

    def finish(self, frame: pd.DataFrame) -> pd.DataFrame:
        self._record(frame, np.zeros(len(frame), dtype=bool), "", KEPT)
        return pd.DataFrame(self._entries).astype({"days_in": "Int64", "days_removed": "Int64"})

    def _record(self, frame: pd.DataFrame, unwanted: Any, step: str, rule: str) -> None:
        is_daily, tonnes = "rows" in frame, frame["catch_kg"].to_numpy() / 1000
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
