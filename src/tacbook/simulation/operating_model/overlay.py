"""Laying one operating model's changes over the keys of the study's own model."""

from collections.abc import Iterator

from tacbook.errors import Finding
from tacbook.inputs.forms import Entry, suggestion
from tacbook.simulation.operating_model.recruitment import CURVES
from tacbook.simulation.value_names import in_tonnes, mass_keys, without_tonnes

MODEL_KEYS = ("stocks", "fleets", "observations", "draws")
# A change to one of these replaces all of it.
_WHOLE = ("draws", "multiplier", "mortality_multiplier")
_WHAT_A_NEW_ONE_HAS = {"stocks": {"weight_g"}, "fleets": {"stock", "stocks"}}


def overlaid(own: Entry, changes: Entry) -> Entry:
    """The whole study as one model changes it. Each key keeps the place where it was typed."""
    study = own.without()
    for key in MODEL_KEYS:
        if key not in changes:
            continue
        is_merged = key in own and key not in _WHOLE
        value = _by_name(own[key], changes[key], key) if is_merged else changes[key]
        study.put(key, value, changes.at(key))
    return study


def strangers(own: Entry, changes: Entry, is_pooled: bool) -> Iterator[Finding]:
    """A problem for each stock or fleet that a model names but the study's own lacks.

    A robustness test may add a whole stock or fleet. Any other new name is likely a slip.
    """
    for key, needed in _WHAT_A_NEW_ONE_HAS.items():
        for name, entry in changes.get(key, {}).items():
            is_whole = bool(needed & entry.keys())
            if name in own[key] or (is_whole and not is_pooled):
                continue
            if is_whole:
                hint = (
                    "; the Reference Set pools the same ones, so only a robustness test may add one"
                )
            else:
                hint = suggestion(name, own[key])
            yield entry.place.problem(f"is not among the study's own {key}{hint}")


def _by_name(own: Entry, changes: Entry, group: str) -> Entry:
    """The stocks, the fleets or the observations, each merged with any changes to it."""
    merged = own.without()
    merged.place = changes.place
    for typed, entry in changes.items():
        spellings = [typed]
        if group == "observations":  # one of a mass may be typed with or without its unit
            spellings += [in_tonnes(typed), without_tonnes(typed)]
        name = next((spelling for spelling in spellings if spelling in own), typed)
        whole = _merged(merged[name], entry) if name in merged else entry
        merged.put(name, whole, changes.at(typed))
    return merged


def _merged(own: Entry, changes: Entry) -> Entry:
    """An entry with the changes laid over it, key by key and at every depth."""
    kept = own.without(*_displaced(own, changes))
    merged = kept.merged(changes)
    for key, value in changes.items():
        if isinstance(value, Entry) and isinstance(kept.get(key), Entry) and key not in _WHOLE:
            merged[key] = _merged(kept[key], value)
    return merged


def _displaced(own: Entry, changes: Entry) -> set[str]:
    """The keys that could not stand beside the new ones."""
    if "value" in changes or (changes and "value" in own):
        return set(own)
    displaced = set()
    for one, other in (["stock", "stocks"], mass_keys("risk_threshold"), mass_keys("catch_before")):
        if one in changes:
            displaced.add(other)
        if other in changes:
            displaced.add(one)
    new_curve = changes.get("curve")
    if isinstance(new_curve, str):
        displaced |= {curve.shape for curve in CURVES.values()} - {CURVES[new_curve].shape}
    return displaced
