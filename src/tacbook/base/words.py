"""Joining words into a sentence."""

from collections.abc import Sequence


def listed(items: Sequence[str], conjunction: str = "and") -> str:
    """The items as a phrase: "a, b and c"."""
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def capitalised(words: str) -> str:
    """The words with a capital first letter, and the rest unchanged."""
    return words[:1].upper() + words[1:]
