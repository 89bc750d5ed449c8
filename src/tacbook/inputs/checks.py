"""Warnings about input that is unlikely but not impossible, and the keys that confirm it."""

import re

from tacbook.errors import Finding

ALL_NINES = r"(999+|-99+)(\.9+)?"


def as_warning(doubt: Finding, how_to_confirm: str) -> str:
    """The text that warns of a doubt. ``how_to_confirm`` has {} for the doubt's key."""
    return f"{as_sentence(str(doubt))} If it is right, {how_to_confirm.format(doubt.key)}."


def doubt_for_a_reader(doubt: Finding, is_confirmed: bool) -> str:
    """What is odd, and whether it has been confirmed, with nothing on where it was typed."""
    oddity = doubt.for_reader or "One of the values given looks unlikely"
    has = "has" if is_confirmed else "has not"
    return f"{oddity}. This {has} been confirmed as right."


def as_sentence(words: str) -> str:
    """The words with a full stop, unless they end in a question mark."""
    return words if words.endswith("?") else f"{words}."


def as_key(*parts: object) -> str:
    """The parts joined into a doubt's key, which needs no quotes in YAML or in any shell."""
    return re.sub(r"[^\w.-]+", "_", ".".join(str(part).strip() for part in parts).lower())


def without_unit(key: str) -> str:
    """The key without its _t or _kt, since a mass may be confirmed with or without that."""
    return re.sub(r"_k?t(?=\.|$)", "", key)


def is_all_nines(value: float) -> bool:
    """Whether a value is like 999, 9999.9 or -99, which stand for "missing" in many a database."""
    return bool(re.fullmatch(ALL_NINES, f"{value:.12g}"))
