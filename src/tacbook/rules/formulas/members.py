"""Writing out a formula that is stated once for one member, with plain names and totals summed."""

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import product
from typing import NamedTuple

from tacbook.base.words import listed
from tacbook.errors import quoted
from tacbook.rules.formulas.reader import MOST_CHARACTERS

PLACEHOLDER = re.compile(r"\{(\w+)\}")
_NAME = r"(?:\w|\{\w+\})+"
_PIECE = re.compile(rf"""["“][^"“”]*["”]|(?P<total>total\s*\()|(?P<name>{_NAME}(?:\.{_NAME})?)""")
_SHOWN = re.compile(r"\{((?:[^{}]|\{\w+\})*)\}")
_STRUCTURE = re.compile(r"""["“][^"“”]*["”]|[()\[\],]""")
_DEEPEST_TOTAL = 10


class Members(NamedTuple):
    """Which members a formula is being written out for: one ``chosen`` of each dimension.

    Its own ``arguments``, and the ``shadowed`` words of its for_each, are left as they are.
    So are the words of an entry that is for one member, and so ``is_single``.
    """

    chosen: Mapping[str, str]
    arguments: frozenset[str] = frozenset()
    shadowed: frozenset[str] = frozenset()
    is_single: bool = False

    def in_words(self, text: str) -> str:
        """The text with each {dimension} replaced by its member's name, in words."""

        def words(match: re.Match[str]) -> str:
            member = self.chosen.get(match[1])
            return member.replace("_", " ") if member else match[0]

        return PLACEHOLDER.sub(words, text) if self.chosen and not self.is_single else text


def plain_name(family: str, chosen: Mapping[str, str]) -> str:
    """The name of one member of a family. A member with no place in the name follows it."""
    unplaced = [member for each, member in chosen.items() if f"{{{each}}}" not in family]
    return "_".join([PLACEHOLDER.sub(lambda m: chosen.get(m[1], m[0]), family), *unplaced])


class Renamer:
    """Rewrites a family's formulas and sentences for one member. Raises ValueError.

    ``stems`` has the dimensions of each family that goes by one name.
    """

    def __init__(
        self,
        dimensions: Mapping[str, Collection[str]],
        stems: Mapping[str, tuple[str, ...]],
        has_total: bool,
    ) -> None:
        self._dimensions = dimensions
        self._stems = stems
        self._has_total = has_total
        self._characters = 0

    def _by(self, name: str, shadowed: Collection[str]) -> list[str]:
        """The dimensions of the family that has this name."""
        by = list(self._stems.get(name, ()))
        for placed in PLACEHOLDER.findall(name):
            if placed in self._dimensions and placed not in shadowed and placed not in by:
                by.append(placed)
        return by

    def every(
        self, name: str, chosen: Mapping[str, str], shadowed: Collection[str] = ()
    ) -> Iterator[tuple[str, dict[str, str]]]:
        """The plain names that a name stands for among the chosen, each with its members."""
        by = self._by(name, shadowed)
        options = ([chosen[each]] if each in chosen else self._dimensions[each] for each in by)
        for members in product(*options):
            one = dict(zip(by, members, strict=True))
            yield plain_name(name, one), one

    def sentence(self, text: str, members: Members) -> str:
        def shown(match: re.Match[str]) -> str:
            if match[1] in members.chosen and not members.is_single:
                return members.in_words(match[0])
            if match[1] in members.shadowed:
                return match[0]
            return f"{{{self.formula(match[1], members)}}}"

        return _SHOWN.sub(shown, text)

    def formula(self, text: str, members: Members, depth: int = 0) -> str:
        """A formula with plain names, and with each total written out as a sum."""
        pieces, position = [], 0
        while piece := _PIECE.search(text, position):
            pieces.append(text[position : piece.start()])
            position = piece.end()
            call = _operands(text, position) if piece["total"] and self._has_total else None
            if call:
                operands, position = call
                total = self._total(operands, members, depth)
                is_whole = not text[: piece.start()].strip() and not text[position:].strip()
                pieces.append(total if is_whole else f"({total})")
            elif piece["name"]:
                pieces.append(self._plain(piece[0], members))
            else:
                pieces.append(members.in_words(piece[0]))
        return "".join([*pieces, text[position:]])

    def _plain(self, name: str, members: Members) -> str:
        is_family = name in self._stems or "{" in name
        if not is_family or name in members.arguments:
            return name
        by = self._by(name, members.shadowed)
        free = [dimension for dimension in by if dimension not in members.chosen]
        if free:
            example, _ = next(self.every(name, members.chosen))
            raise ValueError(
                f"{name} has a value for each {listed(free)}; name one, as {example}, add them up "
                f"with total({name}, {', '.join(free)}), or add by: {free[0]} here"
            )
        return plain_name(name, {each: members.chosen[each] for each in by})

    def _total(self, operands: list[str], members: Members, depth: int) -> str:
        term, *by = (each.strip() for each in operands)
        known = f"expected {listed(list(self._dimensions), 'or')}"
        if depth > _DEEPEST_TOTAL:
            raise ValueError("has too many totals inside one another; give some an equation")
        if not by or len(set(by)) < len(by):
            raise ValueError(f"expected total(x, dimension), with each dimension once; {known}")
        for dimension in by:
            if dimension not in self._dimensions:
                raise ValueError(f"{quoted(dimension)} is not a dimension to total over; {known}")
        terms = []
        for chosen in product(*(self._dimensions[each] for each in by)):
            inner = members._replace(
                chosen={**members.chosen, **dict(zip(by, chosen, strict=True))}
            )
            text = self.formula(term, inner, depth + 1)
            terms.append(text if re.fullmatch(r"[\w.]+", text) else f"({text})")
            self._characters += len(text) + 1
            if self._characters > MOST_CHARACTERS:
                raise ValueError(
                    f"takes the totals past the limit of {MOST_CHARACTERS} characters, written "
                    "out; give a total that many members share an equation of its own"
                )
        if len(terms) > 1 and len(set(terms)) == 1:
            raise ValueError(f"total({term}, …) would add up one value: it is not by {listed(by)}")
        return " + ".join(terms)


def _operands(text: str, start: int) -> tuple[list[str], int] | None:
    """The operands of the call whose bracket opens before ``start``, and where it ends.

    It is None if the bracket never closes.
    """
    operands, depth = [], 0
    for mark in _STRUCTURE.finditer(text, start):
        if mark[0] in ("(", "["):
            depth += 1
        elif mark[0] in (")", "]"):
            depth -= 1
        if depth < 0 or (mark[0] == "," and not depth):
            operands.append(text[start : mark.start()])
            start = mark.end()
        if depth < 0:
            return operands, start
    return None
