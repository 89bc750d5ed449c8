"""What changed between two year files or records."""

import math
import os
from collections.abc import Iterator, Mapping
from typing import Any

from tacbook.records.opening import open_year
from tacbook.records.record import StoredProcedure, StoredResults
from tacbook.rules import PROCEDURES

Change = dict[str, Any]

_NOTHING = StoredProcedure.model_construct(
    limits={}, steps=[], inputs={}, parameters={}, readings={}
)


def diff(a: str | os.PathLike[str], b: str | os.PathLike[str]) -> dict[str, Any]:
    """What changed from one year file or record to another, as ``diff --json`` prints it."""
    first, second = open_year(a), open_year(b)
    sides = {
        side: {"name": each.title, "year": each.results.year, "status": each.results.status}
        for side, each in (("a", first), ("b", second))
    }
    return {"format": 1, **sides, "procedures": compare(first.results, second.results)}


def compare(a: StoredResults, b: StoredResults) -> dict[str, dict[str, Any]]:
    return {
        name: _procedure(name, a.procedures.get(name), b.procedures.get(name), min(a.year, b.year))
        for name in dict.fromkeys([*a.procedures, *b.procedures])
    }


def _procedure(
    name: str, a: StoredProcedure | None, b: StoredProcedure | None, earlier_year: int
) -> dict[str, Any]:
    entry: dict[str, Any] = {"only_in": "b" if a is None else "a" if b is None else None}
    groups = ("inputs", "revised_data", "parameters", "readings", "branches", "decision")
    entry |= {group: [] for group in groups}
    if a is not None and b is not None:
        for change in _changes(a.inputs, b.inputs):
            is_past = _was_to_hand(name, change["key"], earlier_year)
            entry["revised_data" if is_past else "inputs"].append(change)
        entry["parameters"] = list(_changes(a.parameters, b.parameters))
        entry["readings"] = list(_changes(a.readings, b.readings))
        entry["branches"] = list(_changes(_branches(a), _branches(b)))
        entry["decision"] = list(_changes(_decision(a), _decision(b)))
    entry["limits"] = list(_limits((a or _NOTHING).limits, (b or _NOTHING).limits))
    return entry


def _changes(a: Mapping[str, Any], b: Mapping[str, Any]) -> Iterator[Change]:
    for key in dict.fromkeys([*a, *b]):
        if a.get(key) != b.get(key):
            yield {"key": key, "a": a.get(key), "b": b.get(key)}


def _was_to_hand(procedure: str, key: str, year: int) -> bool:
    """Whether a key is a table's value that the limits of this year could already have used."""
    known = PROCEDURES[procedure].series if procedure in PROCEDURES else ()
    column, _, observed = key.rpartition(".")
    return any(
        column.removesuffix("_t") == series.id and int(observed) <= year - series.lag
        for series in known
    )


def _branches(procedure: StoredProcedure) -> dict[str, str]:
    return {
        step.id: step.applied + (f" ({step.equation})" if step.equation else "")
        for step in procedure.steps
        if step.applied
    }


def _decision(procedure: StoredProcedure) -> dict[str, Any]:
    if procedure.decision is None:
        return {}
    limits = {f"{name}_t": value for name, value in procedure.decided.items()}
    return {**procedure.decision.model_dump(exclude={"limits"}), **limits}


def _limits(a: Mapping[str, float], b: Mapping[str, float]) -> Iterator[Change]:
    """Every limit, changed or not."""
    for key in dict.fromkeys([*a, *b]):
        change = percent = None
        if key in a and key in b:
            change = 0.0 if math.isclose(a[key], b[key], rel_tol=1e-12) else b[key] - a[key]
            percent = 100 * change / a[key] if a[key] else None
        yield {
            "key": key,
            "a": a.get(key),
            "b": b.get(key),
            "change_t": change,
            "change_percent": percent,
        }
