"""Keys and headers in any letter case or spacing, and the nearest one to a slip."""

import difflib
import re
from collections.abc import Iterable
from functools import lru_cache

PLACEHOLDER = "TODO"
_INVISIBLE = re.compile("[\u200b\u200c\u200d\u2060\ufeff]")
_PUNCTUATION = re.compile(r"[_.,:;/\\()\[\]'’–—]+")


@lru_cache(maxsize=1024)
def canonical(name: str) -> str:
    """A name as it is compared: in lower case, with underscores for spaces and hyphens."""
    return re.sub(r"[\s-]+", "_", _INVISIBLE.sub("", name).strip().lower())


def unpunctuated(label: str) -> str:
    """A label as a name could have it: North (0-200 m) is north_0_200_m, and 27.5.b is 27_5_b.

    Signs such as < and + stay, since they tell one class from another.
    """
    return _PUNCTUATION.sub("_", canonical(label)).strip("_")


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that was most likely meant, or None if none is close."""
    known = list(known)
    longer = [other for other in known if other.startswith(f"{name}_")]
    if longer:
        return difflib.get_close_matches(name, longer, n=1, cutoff=0)[0]
    close = difflib.get_close_matches(name, known, n=1, cutoff=0.6)
    if close:
        return close[0]
    shorter = [other for other in known if name.startswith(f"{other}_")]
    return shorter[0] if shorter else None


def is_placeholder(text: str) -> bool:
    """Whether the text is TODO, which marks a value that is still to be filled in."""
    return text.strip().upper() == PLACEHOLDER


def close_match(name: str, known: Iterable[str]) -> str | None:
    """The known name that is surely a slip for this one: a letter or two, or its unit, is off."""
    known = list(known)
    stem = re.sub("_(t|kt|kg)$", "", name)
    for other in known:
        if re.sub("_(t|kt|kg|tons|tonnes)$", "", other) == stem:
            return other
    close = difflib.get_close_matches(name, known, n=1, cutoff=0.9)
    return close[0] if close else None
