"""Joining words into a sentence."""

from collections.abc import Sequence


def listed(items: Sequence[str], conjunction: str = "and") -> str:
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]
