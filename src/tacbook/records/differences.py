"""What changed between two year files or records."""

import math
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from tacbook.records import other_inputs
from tacbook.records.opening import Opened, open_year
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.differences import described, rule_differences
from tacbook.rules.definition.procedure import Procedure
from tacbook.years.record import StoredProcedure, StoredStep
from tacbook.years.year_file import YearFile

Change = dict[str, Any]

_BEYOND_RESULTS: dict[str, Callable[[YearFile, str], Mapping[str, Any]]] = {
    "history": other_inputs.history_cells,
    "assessment": other_inputs.assessment_cells,
    "other": other_inputs.other_keys,
}
_NOTHING = StoredProcedure.model_construct(
    limits={}, steps=[], inputs={}, parameters={}, readings={}
)


def diff(a: str | os.PathLike[str], b: str | os.PathLike[str]) -> dict[str, Any]:
    """What changed from one year file or record to another, as ``diff --json`` prints it."""
    return between(open_year(a), open_year(b))


def between(first: Opened, second: Opened) -> dict[str, Any]:
    """As ``diff``, for two year files or records that are already open."""
    sides = {
        side: {"name": each.title, "year": each.results.year, "status": each.results.status}
        for side, each in (("a", first), ("b", second))
    }
    files = list(_changes(first.own_files, second.own_files))
    document = []
    if first.year_file and second.year_file:
        keys = (other_inputs.document_keys(each) for each in (first.year_file, second.year_file))
        document = list(_changes(*keys))
    procedures = _compare(first, second)
    return {"format": 1, **sides, "procedures": procedures, "files": files, "document": document}


def _compare(a: Opened, b: Opened) -> dict[str, dict[str, Any]]:
    renamed = _renamed(a, b)
    names = [name for name in a.results.procedures if name not in renamed.values()]
    return {
        name: _section(a, renamed.get(name, name), b, name)
        for name in dict.fromkeys([*names, *b.results.procedures])
    }


def _renamed(a: Opened, b: Opened) -> dict[str, str]:
    """A section that only b has, with the one that only a has of which it is a revision."""
    pairs: dict[str, str] = {}
    for name, new in b.procedures.items():
        for old_name, old in a.procedures.items():
            are_free = name not in (*a.procedures, *pairs) and old_name not in b.procedures
            if are_free and old_name not in pairs.values() and new.is_related_to(old):
                pairs[name] = old_name
    return pairs


def _section(first: Opened, old_name: str, second: Opened, name: str) -> dict[str, Any]:
    a, b = first.results.procedures.get(old_name), second.results.procedures.get(name)
    old, new = first.procedures.get(old_name), second.procedures.get(name)
    earlier_year = min(first.results.year, second.results.year)
    entry: dict[str, Any] = {"only_in": "b" if a is None else "a" if b is None else None}
    if old_name != name:
        entry["name_in_a"] = old_name
    groups = (
        "formulas",
        "inputs",
        "revised_data",
        "parameters",
        "readings",
        "branches",
        "decision",
        *_BEYOND_RESULTS,
    )
    entry |= {group: [] for group in groups}
    if a is not None and b is not None:
        entry["formulas"] = list(_formulas(old, new, second.results.year)) if old and new else []
        for change in _changes(a.inputs, b.inputs):
            is_past = _was_to_hand(new, change["key"], earlier_year)
            entry["revised_data" if is_past else "inputs"].append(change)
        entry["parameters"] = list(_changes(a.parameters, b.parameters))
        entry["readings"] = list(_changes(a.readings, b.readings))
        steps = a.steps if first.results.year == second.results.year else _aligned(a, b)
        entry["branches"] = list(_changes(_branches(steps), _branches(b.steps)))
        entry["decision"] = list(_changes(_decision(a), _decision(b)))
        for group, values_of in _BEYOND_RESULTS.items():
            if first.year_file and second.year_file:
                values = values_of(first.year_file, old_name), values_of(second.year_file, name)
                entry[group] = list(_changes(*values))
    entry["limits"] = list(_limits(a or _NOTHING, b or _NOTHING))
    return entry


def _changes(a: Mapping[str, Any], b: Mapping[str, Any]) -> Iterator[Change]:
    for key in dict.fromkeys([*a, *b]):
        if a.get(key) != b.get(key):
            yield {"key": key, "a": a.get(key), "b": b.get(key)}


def _formulas(old: Procedure, new: Procedure, year: int) -> Iterator[Change]:
    """Whatever differs in the rule itself. Its parameters are compared as they were used."""
    for each in rule_differences(old, new):
        if not each.is_value:
            name = in_year(described(each, new, old), year)
            yield {"key": each.key, "name": name, "a": each.before, "b": each.after}


def _was_to_hand(procedure: Procedure | None, key: str, year: int) -> bool:
    """Whether a key is a table's value that the limits of this year could already have used."""
    known = procedure.series if procedure else ()
    column, _, observed = key.rpartition(".")
    return any(
        column == series.id + "_t" * series.unit.is_mass and int(observed) <= year - series.lag
        for series in known
    )


def _aligned(a: StoredProcedure, b: StoredProcedure) -> Iterator[StoredStep]:
    """The steps of a, with each one that is worked for a year under that year's id in b.

    Such an id counts back from the latest year, so it moves on when the year does. A year that b
    no longer uses is left out.
    """

    def family(step: StoredStep) -> str:
        return re.sub(r"_lag-?\d+$", "_lag", step.id)

    ids = {(family(each), each.name): each.id for each in b.steps}
    for step in a.steps:
        if family(step) == step.id:
            yield step
        elif id := ids.get((family(step), step.name)):
            yield step.model_copy(update={"id": id})


def _branches(steps: Iterable[StoredStep]) -> dict[str, str]:
    return {
        step.id: step.applied + (f" ({step.equation})" if step.equation else "")
        for step in steps
        if step.applied
    }


def _decision(procedure: StoredProcedure) -> dict[str, Any]:
    if procedure.decision is None:
        return {}
    units = procedure.units
    limits = {
        n + "_t" * (units.get(n, "t") == "t"): value for n, value in procedure.decided.items()
    }
    answers = {
        f"checklist.{each.number}": ": ".join(filter(None, (each.answer, each.remark)))
        for each in procedure.decision.checklist
    }
    finding = procedure.decision.model_dump(include={"exceptional_circumstances", "reason"})
    return {**finding, **limits, **answers}


def _limits(first: StoredProcedure, second: StoredProcedure) -> Iterator[Change]:
    """Every limit, changed or not."""
    a, b, units = first.limits, second.limits, first.units | second.units
    for key in dict.fromkeys([*a, *b]):
        change = percent = None
        if key in a and key in b:
            change = 0.0 if math.isclose(a[key], b[key], rel_tol=1e-12) else b[key] - a[key]
            percent = 100 * change / abs(a[key]) if a[key] else None
        yield {
            "key": key,
            "a": a.get(key),
            "b": b.get(key),
            "change_t": change,
            "change_percent": percent,
            **({} if units.get(key, "t") == "t" else {"unit": units[key]}),
        }
