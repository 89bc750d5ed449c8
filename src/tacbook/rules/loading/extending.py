"""What a file comes to when it extends another."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from tacbook.inputs.forms import Entry, suggestion
from tacbook.rules.definition.differences import DEFINITION_KEYS, entry_differences
from tacbook.rules.definition.procedure import FamilyMember, Procedure
from tacbook.rules.loading.dimensions import DIMENSIONED

# How many levels of keys are merged under each. Below that, and elsewhere, a value is replaced.
_MERGED = {
    "inputs": 2,
    "parameters": 2,
    "shapes": 2,
    "equations": 2,
    "readings": 2,
    "requirements": 2,
    "notes": 2,
    "provisos": 2,
    "figures": 2,
    "thresholds": 2,
    "projections": 2,
    "comments": 2,
    "stages": 2,
    "dimensions": 1,
    "tables": 3,
    "review": 1,
    "notation": 1,
    "abbreviations": 1,
}


def with_other_members(
    parent: Procedure, files: Sequence[Entry], members: Mapping[tuple[str, str], FamilyMember]
) -> Entry:
    """What the parent's files state, once a revision has changed their dimensions."""
    whole = parent.stated.without()
    new_members = members.keys() - parent.members
    for group in DIMENSIONED:
        if group not in whole:
            continue
        merged = None
        for file in files:
            if group in file:
                merged = _overlaid(group, merged, file[group])
        whole[group] = merged
        if group in ("notes", "readings", "provisos"):  # an earlier revision may have dropped some
            wanted = {name for where, name in new_members if where == group}
            wanted |= parent.stated[group].keys()
            whole[group] = whole[group].without(*(whole[group].keys() - wanted))
    return whole


def revised(parent: Procedure, inherited: Entry, own: Entry) -> Entry:
    """The parent's keys with the file's own over them, less what the change could make untrue."""
    _refuse_misspelt_names(inherited, own)
    whole = inherited.without("title", "reference", "introduction", "projections")
    if "years" in own:
        whole = whole.without("years_inferred")
    _drop_from_each(whole, "equations", "prose")
    _drop_from_each(whole, "figures", "number")
    if "review" in whole:
        whole["review"] = whole["review"].without("adopted")
    whole.place = own.place
    for key, value in own.items():
        whole.put(key, _overlaid(key, whole.get(key), value), own.at(key))
    rewritten, affected = reach_of_changes(parent, whole)
    for group, stale in (("notes", rewritten), ("readings", rewritten), ("provisos", affected)):
        if group in whole:
            untrue = [
                name
                for name, entry in whole[group].items()
                if name not in own.get(group, ()) and _speaks_of(entry, stale)
            ]
            whole[group] = whole[group].without(*untrue)
    return whole


class Reach(NamedTuple):
    """The names that have another formula, and those whose value may differ for any reason."""

    rewritten: set[str]
    affected: set[str]


def reach_of_changes(parent: Procedure, whole: Entry) -> Reach:
    """Which names a revision touches, directly or through the formulas that use them."""
    differences = [each for each in entry_differences(parent.stated, whole) if not each.is_wording]
    rewritten = {each.name for each in differences if each.aspect == "formula"}
    affected = {each.name for each in differences}
    for name, used in parent.uses.items():  # each comes after those that it needs
        if used & affected:
            affected.add(name)
        if used & rewritten & parent.shapes.keys():
            rewritten.add(name)
    return Reach(rewritten, affected)


def _refuse_misspelt_names(parent: Entry, own: Entry) -> None:
    """An entry with no meaning of its own was meant to change one of the parent's."""
    for group in ("inputs", "parameters", "equations"):
        known = parent.get(group, {})
        for name, entry in own.get(group, {}).items():
            if name in known or "means" in entry:
                continue
            if hint := suggestion(name, known):
                raise entry.place.refused(f"is not among the {group} that this file revises{hint}")


def _speaks_of(entry: Entry | None, names: Collection[str]) -> bool:
    """Whether an entry bears on any of these equations, and so lapses with them.

    An open reading never lapses, since formulas choose by it.
    """
    if entry is None or "options" in entry:
        return False
    return any(each.text in names for each in entry.get("equations", ()))


def _drop_from_each(stated: Entry, group: str, key: str) -> None:
    """Take a key out of every entry of a group, leaving the parent's own entries as they are."""
    if group not in stated:
        return
    entries = stated[group].without()
    for name, entry in stated[group].items():
        if entry is not None:
            entries[name] = entry.without(key)
    stated[group] = entries


def _overlaid(key: str, old: Any, new: Any) -> Any:
    """What stands under one of a file's outermost keys, when a later file gives it too."""
    if key in _MERGED and isinstance(old, Entry) and isinstance(new, Entry):
        return old.merged(new, _MERGED[key], _superseded)
    return new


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
        yield from ("note", "warning", "advice")
