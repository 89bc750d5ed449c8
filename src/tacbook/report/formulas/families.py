"""Equations that differ only in a label, as for a species or a coast, and so are stated once."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from tacbook.equations import Step, symbols
from tacbook.equations.tex import Statement, statements
from tacbook.rules.definition.procedure import FamilyMember, Procedure

_PIECE = r"\\[A-Za-z]+|[A-Za-z]{2,}|."
# More labels than this give way to the name of their dimension.
_MOST_LABELS = 3


class Family(NamedTuple):
    """``general`` stands for every member, as J^{WC/SC} does. It is empty if there is just one."""

    members: list[Step]
    general: list[Statement]
    meaning: str = ""


def _merged(texts: Sequence[str], labels: set[tuple[str, ...]] | None = None) -> str:
    """One text for several, with a slash between the words in which they differ: "west/south".

    It is empty unless they differ in whole words alone, and only as ``labels`` do.
    """
    pieces = [re.findall(_PIECE, text, re.DOTALL) for text in texts]
    if len(set(map(len, pieces))) > 1:
        return ""
    columns = list(zip(*pieces, strict=True))
    differing = {column for column in columns if len(set(column)) > 1}
    are_words = all(word.isalpha() and len(word) > 1 for column in differing for word in column)
    if not are_words or (labels is not None and not differing <= labels):
        return ""
    return "".join("/".join(dict.fromkeys(column)) for column in columns)


def _general(steps: Sequence[Step]) -> str:
    """The TeX of one formula that stands for all these steps; empty if there is none.

    A label has to be in a script of the result's own symbol, or a slash could mean division.
    """
    own = [each.symbol for each in steps]
    stated = [statements(each) for each in steps]
    if (
        len({(step.number, step.part_of, symbols.outer_level(step.symbol)) for step in steps}) > 1
        or len(set(own)) < len(own)
        or any(len(lines) > 1 or lines[0].is_constraint for lines in stated)
        or len({re.split("[_^]", each)[0] for each in own}) > 1
        or not _merged(own)
    ):
        return ""
    labels = set(zip(*(re.findall(_PIECE, each, re.DOTALL) for each in own), strict=True))
    return _merged([lines[0].tex for lines in stated], labels)


def _alike(steps: Iterable[Step]) -> list[Family]:
    """The families among neighbouring steps that a file states one by one, as a paper might."""
    gathered: list[Family] = []
    for step in steps:
        members = [*gathered[-1].members, step] if gathered else []
        tex = _general(members) if members else ""
        if tex:
            meanings = [member.meaning for member in members]
            meaning = _merged(meanings) or f"{meanings[0]}, and its like"
            gathered[-1] = Family(members, [Statement(tex)], meaning)
        else:
            gathered.append(Family([step], []))
    return gathered


class _Declared:
    """The members of one family, of which a revision may have given some another formula."""

    def __init__(self, members: Mapping[Step, FamilyMember]) -> None:
        self._members = members
        labels = {f"{{{tex}}}" for each in members.values() for tex in each.labels.values()}
        self._pattern = "|".join([*map(re.escape, sorted(labels, key=len, reverse=True)), _PIECE])
        self._pieces = {
            step: [
                re.findall(self._pattern, text, re.DOTALL)
                for each in statements(step)
                for text in (each.tex, each.condition)
            ]
            for step in members
        }

    def families(self) -> Iterator[Family]:
        """The members in groups, each of which has one formula."""
        waiting = list(self._members)
        while waiting:
            if self._general(waiting):
                alike = waiting
            else:
                alike = [step for step in waiting if self._general([waiting[0], step])]
            general = self._general(alike) if len(alike) > 1 else []
            if not general:
                alike = waiting[:1]
            yield Family(alike, general, self._meaning(alike))
            taken = set(alike)
            waiting = [step for step in waiting if step not in taken]

    def _general(self, steps: Sequence[Step]) -> list[Statement]:
        """The statements that stand for these steps; none if they differ in more than labels."""
        if len({(each.number, *map(len, self._pieces[each])) for each in steps}) > 1:
            return []
        texts = []
        for part in zip(*(self._pieces[each] for each in steps), strict=True):
            text = self._one_for_all(steps, part)
            if text is None:
                return []
            texts.append(text)
        lines = zip(statements(steps[0]), texts[::2], texts[1::2], strict=True)
        return [each._replace(tex=tex, condition=condition) for each, tex, condition in lines]

    def shared_tex(self, texts: Sequence[str]) -> str:
        """The TeX that stands for one text of each member; empty if there is none."""
        pieces = [re.findall(self._pattern, text, re.DOTALL) for text in texts]
        if len(set(map(len, pieces))) > 1:
            return ""
        return self._one_for_all(list(self._members), pieces) or ""

    def _one_for_all(self, steps: Sequence[Step], pieces: Sequence[list[str]]) -> str | None:
        """One text from each step's pieces, or None if they differ in more than labels."""
        stand_ins = {
            tuple(f"{{{self._members[each].labels[dimension]}}}" for each in steps): dimension
            for dimension in self._members[steps[0]].labels
        }
        columns = list(zip(*pieces, strict=True))
        if any(len(set(each)) > 1 and each not in stand_ins for each in columns):
            return None
        return "".join(_in_general(each, stand_ins.get(each, "")) for each in columns)

    def _meaning(self, steps: Sequence[Step]) -> str:
        """A title for these steps, which names a few members or else says "each coast"."""
        meanings = [step.meaning for step in steps]
        return shared_meaning(meanings, [self._members[step].names for step in steps])


def shared_tex(procedure: Procedure, texts: Mapping[Step, str]) -> str:
    """The TeX that stands for a text of each member of a family; empty if there is none."""
    if any(("equations", step.id) not in procedure.members for step in texts):
        return _merged(list(texts.values()))
    members = {step: procedure.members["equations", step.id] for step in texts}
    return _Declared(members).shared_tex(list(texts.values()))


def shared_meaning(meanings: Sequence[str], names: Sequence[Mapping[str, str]]) -> str:
    """One meaning for several members of a family, from each one's own and its ``names``."""
    counts = {dimension: len({own[dimension] for own in names}) for dimension in names[0]}
    merged = _merged(meanings)
    if merged and all(count <= _MOST_LABELS for count in counts.values()):
        return merged
    meaning = meanings[0]
    for dimension, count in counts.items():
        if count > 1:
            first = re.escape(names[0][dimension].replace("_", " "))
            pattern = rf"(\b(the|{re.escape(dimension)}) )?\b{first}\b"
            meaning = re.sub(pattern, f"each {dimension.replace('_', ' ')}", meaning, count=1)
    return meaning


def _in_general(pieces: tuple[str, ...], dimension: str) -> str:
    """The TeX that stands for one piece of each member: their labels, or their dimension."""
    labels = list(dict.fromkeys(pieces))
    if len(labels) == 1:
        return labels[0]
    if len(labels) <= _MOST_LABELS and not any(map(symbols.is_word, labels)):
        return f"{{{'/'.join(labels)}}}"
    return f"{{{symbols.as_text(dimension.replace('_', ' '))}}}"


def families(procedure: Procedure, steps: Iterable[Step]) -> Iterator[Family]:
    """The steps in their own order, with neighbours that share a formula as one family."""

    def declared_family(step: Step) -> str | None:
        member = procedure.members.get(("equations", step.id))
        return member.family if member else None

    for name, neighbours in groupby(steps, key=declared_family):
        if name:
            members = {step: procedure.members["equations", step.id] for step in neighbours}
            yield from _Declared(members).families()
        else:
            yield from _alike(neighbours)
