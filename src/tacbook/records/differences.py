"""What changed between two year files or records."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from tacbook.records import other_inputs
from tacbook.records.opening import Opened, open_both
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.differences import described, rule_differences
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.value_keys import IN_TONNES, ValueKey, typed_key
from tacbook.years.record import StoredProcedure, StoredStep
from tacbook.years.year_file import YearFile

Change = dict[str, Any]

_BEYOND_RESULTS: dict[str, Callable[[YearFile, str], Mapping[str, Any]]] = {
    "history": other_inputs.history_cells,
    "assessment": other_inputs.assessment_cells,
    "other": other_inputs.other_keys,
}
_GROUPS = ("formulas", "inputs", "revised_data", "parameters", "readings", "branches", "decision")
_NOTHING = StoredProcedure.model_construct(
    limits={}, steps=[], inputs={}, parameters={}, readings={}
)


def diff(a: str | os.PathLike[str], b: str | os.PathLike[str]) -> dict[str, Any]:
    """What changed from one year file or record to another, as ``diff --json`` prints it."""
    return between(*open_both(a, b))


def between(first: Opened, second: Opened) -> dict[str, Any]:
    """As ``diff``, for two year files or records that are already open."""
    document = []
    if first.year_file and second.year_file:
        before = other_inputs.document_keys(first.year_file)
        after = other_inputs.document_keys(second.year_file)
        document = _changes(before, after)
    return {
        "format": 1,
        "a": _side(first),
        "b": _side(second),
        "procedures": _sections(first, second),
        "files": _changes(first.own_files, second.own_files),
        "document": document,
    }


def _side(opened: Opened) -> dict[str, Any]:
    side = {"name": opened.title, "year": opened.results.year, "status": opened.results.status}
    if opened.out_of_date:
        side["out_of_date"] = list(opened.out_of_date)
    return side


def _sections(a: Opened, b: Opened) -> dict[str, dict[str, Any]]:
    """What changed in each section. One that was renamed goes by its name in b."""
    renamed = _renamed(a, b)
    names = [name for name in a.results.procedures if name not in renamed.values()]
    return {
        name: _section(a, renamed.get(name, name), b, name)
        for name in dict.fromkeys([*names, *b.results.procedures])
    }


def _renamed(a: Opened, b: Opened) -> dict[str, str]:
    """For each section that only b has, any related one that only a has."""
    only_in_a = {name: rule for name, rule in a.procedures.items() if name not in b.procedures}
    pairs = {}
    for name, new in b.procedures.items():
        if name in a.procedures:
            continue
        related = [old_name for old_name, old in only_in_a.items() if new.is_related_to(old)]
        if related:
            pairs[name] = related[0]
            del only_in_a[related[0]]
    return pairs


def _section(first: Opened, old_name: str, second: Opened, name: str) -> dict[str, Any]:
    """What changed in one section, in groups. Its limits are listed even if only one has it."""
    a = first.results.procedures.get(old_name)
    b = second.results.procedures.get(name)
    entry: dict[str, Any] = {"only_in": None}
    if a is None:
        entry["only_in"] = "b"
    elif b is None:
        entry["only_in"] = "a"
    if old_name != name:
        entry["name_in_a"] = old_name
    for group in (*_GROUPS, *_BEYOND_RESULTS):
        entry[group] = []
    entry["limits"] = list(_limits(a or _NOTHING, b or _NOTHING))
    if a is None or b is None:
        return entry

    old, new = first.procedures.get(old_name), second.procedures.get(name)
    if old and new:
        entry["formulas"] = list(_formulas(old, new, second.results.year))
    earlier_year = min(first.results.year, second.results.year)
    for change in _changes(a.inputs, b.inputs):
        is_revised = new is not None and _was_to_hand(new, change["key"], earlier_year)
        entry["revised_data" if is_revised else "inputs"].append(change)
    entry["parameters"] = _changes(a.parameters, b.parameters)
    entry["readings"] = _changes(a.readings, b.readings)
    steps = a.steps if first.results.year == second.results.year else _aligned(a, b)
    entry["branches"] = _changes(_branches(steps), _branches(b.steps))
    entry["decision"] = _changes(_decision(a), _decision(b))
    if first.year_file and second.year_file:
        for group, values_of in _BEYOND_RESULTS.items():
            before = values_of(first.year_file, old_name)
            after = values_of(second.year_file, name)
            entry[group] = _changes(before, after)
    return entry


def _changes(a: Mapping[str, Any], b: Mapping[str, Any]) -> list[Change]:
    """Each key whose value differs, with both values. An absent one is None."""
    return [
        {"key": key, "a": a.get(key), "b": b.get(key)}
        for key in dict.fromkeys([*a, *b])
        if a.get(key) != b.get(key)
    ]


def _formulas(old: Procedure, new: Procedure, year: int) -> Iterator[Change]:
    """Whatever differs in the rule itself. Its parameters are compared as they were used."""
    for change in rule_differences(old, new):
        if not change.is_value:
            name = in_year(described(change, new, old), year)
            yield {"key": change.key, "name": name, "a": change.before, "b": change.after}


def _was_to_hand(procedure: Procedure, key: str, year: int) -> bool:
    """Whether a key is a table's value that the limits of this year could already have used."""
    cell = ValueKey.of(key)
    for series in procedure.series:
        if cell.year is not None and cell.column == typed_key(series.id, series.unit):
            return cell.year <= year - series.lag
    return False


def _aligned(a: StoredProcedure, b: StoredProcedure) -> Iterator[StoredStep]:
    """The steps of a, with each one that is worked for a year under that year's id in b.

    Such an id counts back from the latest year, so it moves on when the year does. A year that b
    no longer uses is left out.
    """

    def identity(step: StoredStep) -> tuple[str, str]:
        """Its equation, and its own name, which has its year in it."""
        return ValueKey.of_step(step.id).name, step.name

    ids = {identity(step): step.id for step in b.steps if ValueKey.of_step(step.id).lag is not None}
    for step in a.steps:
        if ValueKey.of_step(step.id).lag is None:
            yield step
        elif identity(step) in ids:
            yield step.model_copy(update={"id": ids[identity(step)]})


def _branches(steps: Iterable[StoredStep]) -> dict[str, str]:
    """The case or bound that applied at each step that has one."""
    return {
        step.id: step.applied + (f" ({step.equation})" if step.equation else "")
        for step in steps
        if step.applied
    }


def _decision(procedure: StoredProcedure) -> dict[str, Any]:
    """The working group's decision as plain values by key."""
    if procedure.decision is None:
        return {}
    values = procedure.decision.model_dump(
        include={"exceptional_circumstances", "reason"}, exclude_none=True
    )
    units = procedure.units
    for name, figure in procedure.decided.items():
        is_mass = units.get(name, "t") == "t"
        values[name + IN_TONNES if is_mass else name] = figure
    for item in procedure.decision.checklist:
        parts = [part for part in (item.answer, item.remark) if part]
        values[f"checklist.{item.number}"] = ": ".join(parts)
    return values


def _limits(first: StoredProcedure, second: StoredProcedure) -> Iterator[Change]:
    """Every limit in either, with its change even if that is nothing."""
    a, b = first.limits, second.limits
    units = first.units | second.units
    for key in dict.fromkeys([*a, *b]):
        change = percent = None
        if key in a and key in b:
            change = 0.0 if math.isclose(a[key], b[key], rel_tol=1e-12) else b[key] - a[key]
            percent = 100 * change / abs(a[key]) if a[key] else None
        limit = {
            "key": key,
            "a": a.get(key),
            "b": b.get(key),
            "change_t": change,
            "change_percent": percent,
        }
        if units.get(key, "t") != "t":
            limit["unit"] = units[key]
        yield limit
