"""Laying one operating model's changes over the keys of the study's own model."""

from collections.abc import Iterator

from tacbook.errors import Problem
from tacbook.inputs.forms import Entry
from tacbook.rules.formulas.names import suggestion
from tacbook.simulation.operating_model.recruitment import CURVES

MODEL_KEYS = ("stocks", "fleets", "observations", "draws")
_WHOLE = ("draws", "multiplier", "mortality_multiplier")
_WHAT_A_NEW_ONE_HAS = {"stocks": {"weight_g"}, "fleets": {"stock", "stocks"}}


def overlaid(own: Entry, changes: Entry) -> Entry:
    """With the study's other keys too. Each key keeps the place where it was typed."""
    found = _without(own, set(), own)
    for key in (each for each in MODEL_KEYS if each in changes):
        is_merged = key in own and key not in _WHOLE
        found[key] = _by_name(own[key], changes[key], key) if is_merged else changes[key]
        found.places[key] = changes.at(key)
    return found


def strangers(own: Entry, changes: Entry, is_pooled: bool) -> Iterator[Problem]:
    """A robustness test may add a whole stock or fleet. Any other new name is likely a slip."""
    for key, needed in _WHAT_A_NEW_ONE_HAS.items():
        for name, entry in changes.get(key, {}).items():
            is_whole = bool(needed & entry.keys())
            if name not in own[key] and (is_pooled or not is_whole):
                hint = (
                    "; the Reference Set pools the same ones, so only a robustness test may add one"
                    if is_whole
                    else suggestion(name, own[key])
                )
                yield entry.place.problem(f"is not among the study's own {key}{hint}")


def _without(entry: Entry, dropped: set[str], placed_as: Entry) -> Entry:
    found = Entry(placed_as.place)
    found.update({key: each for key, each in entry.items() if key not in dropped})
    found.places = {key: entry.at(key) for key in found}
    return found


def _by_name(own: Entry, changes: Entry, group: str) -> Entry:
    """An observation of a mass has two spellings."""
    found = _without(own, set(), changes)
    for typed, entry in changes.items():
        others = (f"{typed}_t", typed.removesuffix("_t")) if group == "observations" else ()
        name = next((each for each in (typed, *others) if each in own), typed)
        found[name] = _merged(found[name], entry) if name in found else entry
        found.places[name] = changes.at(typed)
    return found


def _merged(own: Entry, changes: Entry) -> Entry:
    found = _without(own, _displaced(own, changes), changes)
    for key, each in changes.items():
        is_merged = isinstance(each, Entry) and isinstance(found.get(key), Entry)
        found[key] = _merged(found[key], each) if is_merged and key not in _WHOLE else each
        found.places[key] = changes.at(key)
    return found


def _displaced(own: Entry, changes: Entry) -> set[str]:
    """The keys that could not stand beside the new ones."""
    if "value" in changes or (changes and "value" in own):
        return set(own)
    rivals = [("stock", "stocks")]
    rivals += [(f"{name}_t", f"{name}_kt") for name in ("risk_threshold", "catch_before")]
    found = {a for pair in rivals for a, b in (pair, pair[::-1]) if b in changes}
    if isinstance(curve := changes.get("curve"), str):
        found |= {each.shape for each in CURVES.values()} - {CURVES[curve].shape}
    return found
