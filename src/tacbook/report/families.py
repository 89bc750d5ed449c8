"""Equations that differ only in a label, as for a species or a coast, and so are stated once."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from tacbook.equations import Step, symbols
from tacbook.equations.tex import statements

_PIECE = re.compile(r"\\[A-Za-z]+|[A-Za-z]{2,}|.", re.DOTALL)


class Family(NamedTuple):
    """``tex`` has every member's labels, as in J^{WC/SC}."""

    members: list[Step]
    tex: str


def _merged(texts: Sequence[str], labels: set[tuple[str, ...]] | None = None) -> str:
    """Empty unless they differ in whole words alone, and only as ``labels`` do."""
    pieces = [_PIECE.findall(each) for each in texts]
    if len(set(map(len, pieces))) > 1:
        return ""
    columns = list(zip(*pieces, strict=True))
    differing = {each for each in columns if len(set(each)) > 1}
    are_words = all(word.isalpha() and len(word) > 1 for each in differing for word in each)
    if not are_words or (labels is not None and not differing <= labels):
        return ""
    return "".join("/".join(dict.fromkeys(each)) for each in columns)


def common_words(members: Sequence[str]) -> str:
    return _merged(members)


def _general(steps: Sequence[Step]) -> str:
    """A label has to be in a script of the result's own symbol, or a slash could mean division."""
    own = [each.symbol for each in steps]
    stated = [statements(each) for each in steps]
    if (
        len({(e.number, e.part_of, symbols.outer_level(e.symbol)) for e in steps}) > 1
        or len(set(own)) < len(own)
        or any(len(lines) > 1 or lines[0].is_constraint for lines in stated)
        or len({re.split("[_^]", each)[0] for each in own}) > 1
        or not _merged(own)
    ):
        return ""
    labels = set(zip(*map(_PIECE.findall, own), strict=True))
    return _merged([lines[0].tex for lines in stated], labels)


def families(steps: Iterable[Step]) -> Iterator[Family]:
    """In order. Most have one member, and then no ``tex``."""
    current: Family | None = None
    for step in steps:
        if current and (tex := _general([*current.members, step])):
            current = Family([*current.members, step], tex)
        else:
            yield from [current] if current else ()
            current = Family([step], "")
    yield from [current] if current else ()
