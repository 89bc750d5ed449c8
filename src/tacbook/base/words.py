"""Joining words into a sentence."""

from collections.abc import Iterable, Sequence


def listed(items: Sequence[str], conjunction: str = "and") -> str:
    """The items as a phrase: "a, b and c"."""
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def capitalised(words: str) -> str:
    """The words with a capital first letter, and the rest unchanged."""
    return words[:1].upper() + words[1:]


def span(years: Sequence[object]) -> str:
    """From the first of some years to the last: 2033–2037, or 2033 if they are the same."""
    if len(years) == 0:
        return ""
    first, last = str(years[0]), str(years[-1])
    return first if first == last else f"{first}–{last}"


def from_to(ends: Iterable[str], lowest: float) -> str:
    """A range of numbers. A dash could be taken for a sign, so a negative one gets "to"."""
    link = " to " if lowest < 0 else "–"
    return link.join(ends)
