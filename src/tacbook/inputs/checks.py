"""What is unlikely in the input, though not impossible."""

import re
from dataclasses import replace
from typing import NamedTuple

from tacbook.errors import Problem

ALL_NINES = r"(999+|-99+)(\.9+)?"


class Doubt(NamedTuple):
    """Confirming its ``key`` stops the warning. One with a ``year`` bears on that year alone."""

    key: str
    problem: Problem
    year: int | None = None

    def of_table(self, table: str, file: str) -> "Doubt":
        """As a year file knows it."""
        return Doubt(f"{table}.{self.key}", replace(self.problem, file=file), self.year)

    def warning(self, how_to_confirm: str) -> str:
        """``how_to_confirm`` has {} for the key."""
        return (
            f"{as_sentence(str(self.problem))} If it is right, {how_to_confirm.format(self.key)}."
        )


def as_sentence(words: str) -> str:
    return words if words.endswith("?") else f"{words}."


def as_key(*parts: object) -> str:
    """One that can be typed in YAML and in any shell, with no quotes."""
    return re.sub(r"[^\w.-]+", "_", ".".join(str(part).strip() for part in parts).lower())


def without_unit(key: str) -> str:
    """A mass may be confirmed with its _t or _kt."""
    return re.sub(r"_k?t(?=\.|$)", "", key)


def is_all_nines(value: float) -> bool:
    """Such as 999, 9999.9 or -99, which stand for "missing" in many a database."""
    return bool(re.fullmatch(ALL_NINES, f"{value:.12g}"))
