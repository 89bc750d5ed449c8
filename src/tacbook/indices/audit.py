"""An account of every row and tonne that goes into, and is removed by, each rule."""

from typing import Any

import numpy as np
import pandas as pd

KEPT = "Kept for the model"


class Audit:
    """A frame's ``catch_kg`` is the catch accounted for; if it has ``rows``, each is that many."""

    def __init__(self) -> None:
        self._entries: list[dict[str, Any]] = []

    def remove(self, frame: pd.DataFrame, unwanted: Any, step: str, rule: str) -> pd.DataFrame:
        unwanted = np.asarray(unwanted, dtype=bool)
        self._record(frame, unwanted, step, rule)
        return frame[~unwanted] if unwanted.any() else frame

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
            }
        )
