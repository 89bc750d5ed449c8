"""The workbook's defined names, which Excel takes in any case and in few characters."""

import re
import unicodedata
from collections.abc import Hashable

# The number of Excel's last row (R) and last column (C).
_LAST = {"r": 1_048_576, "c": 16_384, "rc": 16_384}


class DefinedNames:
    """Each key has one name, which no other key has."""

    def __init__(self) -> None:
        self._by_key: dict[Hashable, str] = {}
        self._taken: set[str] = set()

    def of(self, key: Hashable, wanted: str) -> str:
        if key not in self._by_key:
            stem = re.sub("[^A-Za-z0-9_]", _spelt_out, wanted)[:200]
            if _starts_as_a_reference(stem):
                stem = f"_{stem}"
            name, number = stem, 1
            while name.lower() in self._taken:
                number += 1
                name = f"{stem}_{number}"
            self._by_key[key] = name
            self._taken.add(name.lower())
        return self._by_key[key]


def _starts_as_a_reference(name: str) -> bool:
    """Excel reads R2, C1 or RC1 as a row or a column, whatever follows, and a digit as a number."""
    start = re.match("(rc|r|c)([0-9]+)", name.lower())
    if start is None:
        return name[:1].isdigit()
    letters, number = start.groups()
    return 0 < int(number) <= _LAST[letters]


def _spelt_out(character: re.Match[str]) -> str:
    """A Greek letter by its name, and a letter without its accent."""
    words = unicodedata.name(character[0], "").partition(" WITH ")[0].split()
    return words[-1].lower() if "LETTER" in words and words[-1].isalnum() else "_"
