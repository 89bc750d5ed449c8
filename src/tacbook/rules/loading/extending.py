"""What a file comes to when it extends another."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial, reduce
from typing import Any, NamedTuple

from tacbook.inputs.forms import Entry
from tacbook.rules.definition.differences import DEFINITION_KEYS, entry_differences
from tacbook.rules.definition.procedure import Member, Procedure
from tacbook.rules.formulas.names import suggestion
from tacbook.rules.loading.dimensions import DIMENSIONED

# How many levels of keys are merged under each. Below that, and elsewhere, a value is replaced.
_MERGED = {
    **dict.fromkeys(("inputs", "parameters", "shapes", "equations", "readings"), 2),
    **dict.fromkeys(
        ("requirements", "notes", "provisos", "figures", "thresholds", "projections"), 2
    ),
    "comments": 2,
    "stages": 2,
    "dimensions": 1,
    "tables": 3,
    "review": 1,
    "notation": 1,
}


def with_other_members(
    parent: Procedure, files: Sequence[Entry], members: Mapping[tuple[str, str], Member]
) -> Entry:
    """What the parent's files state, now that a revision has changed their dimensions."""
    whole = _without(parent.stated, ())
    for group in (each for each in DIMENSIONED if each in whole):
        stated = (each[group] for each in files if group in each)
        merged = reduce(partial(_overlaid, levels=_MERGED.get(group, 0)), stated)
        if group in ("notes", "readings", "provisos"):  # an earlier revision may have dropped some
            new = {name for where, name in members.keys() - parent.members if where == group}
            merged = _without(merged, merged.keys() - whole[group].keys() - new)
        whole[group] = merged
    return whole


def revised(parent: Procedure, inherited: Entry, own: Entry) -> Entry:
    """The parent's keys with the file's own over them, less what the change could make untrue."""
    _refuse_misspelt_names(inherited, own)
    whole = _without(inherited, ("title", "reference", "introduction", "projections"))
    whole = _without(whole, ["years_inferred"] * ("years" in own))
    _drop_under(whole, "equations", ("prose",))
    _drop_under(whole, "figures", ("number",))
    if "review" in whole:
        whole["review"] = _without(whole["review"], ("adopted",))
    whole.place = own.place
    for key, value in own.items():
        whole[key] = _overlaid(whole.get(key), value, _MERGED.get(key, 0))
        whole.places[key] = own.at(key)
    rewritten, affected = reach_of_changes(parent, whole)
    for key, stale in (("notes", rewritten), ("readings", affected), ("provisos", affected)):
        if key in whole:
            names = [
                name
                for name, entry in whole[key].items()
                if name not in own.get(key, ()) and _speaks_of(entry, stale)
            ]
            whole[key] = _without(whole[key], names)
    return whole


class Reach(NamedTuple):
    """The names that have another formula, and those whose value may differ for any reason."""

    rewritten: set[str]
    affected: set[str]


def reach_of_changes(parent: Procedure, whole: Entry) -> Reach:
    differences = [d for d in entry_differences(parent.stated, whole) if not d.is_wording]
    rewritten = {each.name for each in differences if each.aspect == "formula"}
    affected = {each.name for each in differences}
    for name, used in parent.uses.items():  # each comes after those that it needs
        affected |= {name} if used & affected else set()
        rewritten |= {name} if used & rewritten & parent.shapes.keys() else set()
    return Reach(rewritten, affected)


def _refuse_misspelt_names(parent: Entry, own: Entry) -> None:
    """An entry with no meaning of its own was meant to change one of the parent's."""
    for group in ("inputs", "parameters", "equations"):
        known = parent.get(group, {})
        for name, entry in own.get(group, {}).items():
            if name not in known and "means" not in entry and (hint := suggestion(name, known)):
                raise entry.place.refused(f"is not among the {group} that this file revises{hint}")


def _speaks_of(entry: Entry | None, names: Collection[str]) -> bool:
    """An open reading stays, since formulas choose by it."""
    if entry is None or "options" in entry:
        return False
    return any(each.text in names for each in entry.get("equations", ()))


def _without(entry: Entry, keys: Iterable[str]) -> Entry:
    kept = Entry(entry.place)
    kept.update({key: value for key, value in entry.items() if key not in keys})
    kept.places = {key: entry.at(key) for key in kept}
    return kept


def _drop_under(stated: Entry, group: str, keys: Collection[str]) -> None:
    if group in stated:
        entries = stated[group] = _without(stated[group], ())
        entries.update({n: _without(e, keys) for n, e in entries.items() if e is not None})


def _overlaid(old: Any, new: Any, levels: int) -> Any:
    if not (levels and isinstance(old, Entry) and isinstance(new, Entry)):
        return new
    whole = _without(old, list(_superseded(old, new)) if levels == 1 else ())
    whole.place = new.place
    for key, value in new.items():
        whole[key], whole.places[key] = _overlaid(whole.get(key), value, levels - 1), new.at(key)
    return whole


def _superseded(old: Entry, new: Entry) -> Iterator[str]:
    """The keys of an entry that make no sense beside the new ones."""
    if new.keys() & {"formula", "cases"}:
        yield from (key for key in DEFINITION_KEYS if key != "each_year")
    if new.get("value", old.get("value")) != old.get("value"):
        yield "source"
    if "options" in new:
        yield "sets"
    if "open" in new:
        yield from ("value", "source")
    if new.keys() & {"note", "warning"}:
        yield from ("note", "warning")
