"""Warnings about input that is unlikely but not impossible, and the keys that confirm it."""

import re
from dataclasses import replace
from typing import NamedTuple

from tacbook.errors import Problem

ALL_NINES = r"(999+|-99+)(\.9+)?"


class Doubt(NamedTuple):
    """A warning about input that is unlikely, but may be right.

    Confirming its ``key`` stops the warning. One with a ``year`` bears on that year alone.
    """

    key: str
    problem: Problem
    year: int | None = None

    def of_table(self, table: str, file: str) -> "Doubt":
        """The same doubt as a year file knows it: keyed under the table's name, and in ``file``."""
        return Doubt(f"{table}.{self.key}", replace(self.problem, file=file), self.year)

    def warning(self, how_to_confirm: str) -> str:
        """The text of the warning. ``how_to_confirm`` has {} for the key."""
        return (
            f"{as_sentence(str(self.problem))} If it is right, {how_to_confirm.format(self.key)}."
        )


def as_sentence(words: str) -> str:
    """The words with a full stop, unless they end in a question mark."""
    return words if words.endswith("?") else f"{words}."


def as_key(*parts: object) -> str:
    """The parts joined into a Doubt's key, which needs no quotes in YAML or in any shell."""
    return re.sub(r"[^\w.-]+", "_", ".".join(str(part).strip() for part in parts).lower())


def without_unit(key: str) -> str:
    """The key without its _t or _kt, since a mass may be confirmed with or without that."""
    return re.sub(r"_k?t(?=\.|$)", "", key)


def is_all_nines(value: float) -> bool:
    """Whether a value is like 999, 9999.9 or -99, which stand for "missing" in many a database."""
    return bool(re.fullmatch(ALL_NINES, f"{value:.12g}"))
