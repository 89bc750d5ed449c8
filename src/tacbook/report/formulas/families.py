"""Equations that differ only in a label, as for a species or a coast, and so are stated once."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from tacbook.equations import Step, symbols
from tacbook.equations.tex import Statement, statements
from tacbook.rules.definition.procedure import Member, Procedure

_PIECE = r"\\[A-Za-z]+|[A-Za-z]{2,}|."
# More labels than this give way to the name of their dimension.
_MOST_LABELS = 3


class Family(NamedTuple):
    """``general`` stands for every member, as J^{WC/SC} does. It is empty if there is just one."""

    members: list[Step]
    general: list[Statement]
    meaning: str = ""


def _merged(texts: Sequence[str], labels: set[tuple[str, ...]] | None = None) -> str:
    """Empty unless they differ in whole words alone, and only as ``labels`` do."""
    pieces = [re.findall(_PIECE, each, re.DOTALL) for each in texts]
    if len(set(map(len, pieces))) > 1:
        return ""
    columns = list(zip(*pieces, strict=True))
    differing = {each for each in columns if len(set(each)) > 1}
    are_words = all(word.isalpha() and len(word) > 1 for each in differing for word in each)
    if not are_words or (labels is not None and not differing <= labels):
        return ""
    return "".join("/".join(dict.fromkeys(each)) for each in columns)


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
    labels = set(zip(*(re.findall(_PIECE, each, re.DOTALL) for each in own), strict=True))
    return _merged([lines[0].tex for lines in stated], labels)


def _alike(steps: Iterable[Step]) -> Iterator[Family]:
    """Those that a file states one by one, as a paper's might be."""
    current: Family | None = None
    for step in steps:
        if current and (tex := _general([*current.members, step])):
            meanings = [each.meaning for each in (*current.members, step)]
            meaning = _merged(meanings) or f"{meanings[0]}, and its like"
            current = Family([*current.members, step], [Statement(tex)], meaning)
        else:
            yield from [current] if current else ()
            current = Family([step], [])
    yield from [current] if current else ()


class _Declared:
    """The members of one family, of which a revision may have given some another formula."""

    def __init__(self, members: Mapping[Step, Member]) -> None:
        self._members = members
        labels = {f"{{{tex}}}" for each in members.values() for tex in each.labels.values()}
        pattern = "|".join([*map(re.escape, sorted(labels, key=len, reverse=True)), _PIECE])
        self._pieces = {
            step: [
                re.findall(pattern, text, re.DOTALL)
                for each in statements(step)
                for text in (each.tex, each.condition)
            ]
            for step in members
        }

    def families(self) -> Iterator[Family]:
        waiting = list(self._members)
        while waiting:
            alike = waiting if self._general(waiting) else []
            alike = alike or [each for each in waiting if self._general([waiting[0], each])]
            if len(alike) < 2 or not (general := self._general(alike)):
                alike, general = waiting[:1], []
            yield Family(alike, general, self._meaning(alike))
            taken = set(alike)
            waiting = [each for each in waiting if each not in taken]

    def _general(self, steps: Sequence[Step]) -> list[Statement]:
        if len({(each.number, *map(len, self._pieces[each])) for each in steps}) > 1:
            return []
        stand_ins = {
            tuple(f"{{{self._members[each].labels[dimension]}}}" for each in steps): dimension
            for dimension in self._members[steps[0]].labels
        }
        texts = []
        for part in zip(*(self._pieces[each] for each in steps), strict=True):
            columns = list(zip(*part, strict=True))
            if any(len(set(each)) > 1 and each not in stand_ins for each in columns):
                return []
            texts.append("".join(_in_general(each, stand_ins.get(each, "")) for each in columns))
        lines = zip(statements(steps[0]), texts[::2], texts[1::2], strict=True)
        return [each._replace(tex=tex, condition=condition) for each, tex, condition in lines]

    def _meaning(self, steps: Sequence[Step]) -> str:
        meanings = [each.meaning for each in steps]
        names = [self._members[each].names for each in steps]
        varying = [each for each in names[0] if len({one[each] for one in names}) > 1]
        if all(len({one[each] for one in names}) <= _MOST_LABELS for each in varying) and (
            merged := _merged(meanings)
        ):
            return merged
        meaning = meanings[0]
        for each in varying:
            own = re.escape(names[0][each].replace("_", " "))
            general = f"each {each.replace('_', ' ')}"
            meaning = re.sub(rf"(\b(the|{re.escape(each)}) )?\b{own}\b", general, meaning, count=1)
        return meaning


def _in_general(pieces: tuple[str, ...], dimension: str) -> str:
    labels = list(dict.fromkeys(pieces))
    if len(labels) == 1:
        return labels[0]
    if len(labels) <= _MOST_LABELS and not any(map(symbols.is_word, labels)):
        return f"{{{'/'.join(labels)}}}"
    return f"{{{symbols.as_text(dimension.replace('_', ' '))}}}"


def families(procedure: Procedure, steps: Iterable[Step]) -> Iterator[Family]:
    """In order."""

    def member(step: Step) -> Member | None:
        return procedure.members.get(("equations", step.id))

    for name, run in groupby(steps, key=lambda each: (found := member(each)) and found.family):
        if name:
            yield from _Declared({e: found for e in run if (found := member(e))}).families()
        else:
            yield from _alike(run)
