"""Parsing the formulas and sentences of a procedure file, and gathering its problems."""

import re
from collections.abc import Callable, Iterator, Mapping
from itertools import product
from math import prod
from typing import Any

from tacbook.equations.parsing import FormulaError, Name, parse
from tacbook.errors import InputError, Place, Problem
from tacbook.inputs.forms import Entry, Placed
from tacbook.rules.definition.calendar import YEAR_IN_TEXT
from tacbook.rules.definition.procedure import Definition, Formula, Message

MOST_CASES = 100
MOST_VARIANTS, MOST_VARIANTS_IN_ALL = 100, 2000
MOST_CHARACTERS = 500_000
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_UNREAD = Name("")


class FormulaReader:
    """Parses a procedure file's formulas and sentences, and gathers the problems in them.

    ``formulas`` has each that was read, with the names of any arguments that it may use.
    """

    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.formulas: list[tuple[Formula, tuple[str, ...]]] = []
        self._characters = 0
        self._variants = 0

    def _count(self, place: Place, characters: int) -> None:
        """Aliases and for_each can make a small file stand for far more text than it holds."""
        self._characters += characters
        if self._characters > MOST_CHARACTERS:
            raise place.refused(
                f"takes the formulas and sentences past the limit of {MOST_CHARACTERS} characters "
                "in all"
            )

    def report(self, place: Place, message: str) -> None:
        self.problems.append(place.problem(message))

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(sorted(set(self.problems), key=lambda p: (p.file, p.line, p.message)))

    def needed(self, entry: Entry, key: str, expected: str, stand_in: Any = "") -> Any:
        """A value that has to be there. Without it, the rest is still checked."""
        if key not in entry:
            place = entry.place._replace(key=f"{entry.place.key}.{key}".removeprefix("."))
            self.report(place, f"is missing; expected {expected}")
        return entry.get(key, stand_in)

    def formula(self, typed: Placed, arguments: tuple[str, ...] = ()) -> Formula:
        self.check_names(formula := self.parsed(typed), arguments)
        return formula

    def parsed(self, typed: Placed) -> Formula:
        self._count(typed.place, len(typed.text))
        try:
            return Formula(parse(typed.text), typed.place)
        except FormulaError as error:
            self.report(typed.place, str(error))
            return Formula(_UNREAD, typed.place)

    def check_names(self, formula: Formula, arguments: tuple[str, ...] = ()) -> None:
        """Once every name is known."""
        if formula.syntax is not _UNREAD:
            self.formulas.append((formula, arguments))

    def optional(self, entry: Entry, key: str, arguments: tuple[str, ...] = ()) -> Formula | None:
        return self.formula(entry[key], arguments) if key in entry else None

    def required(self, entry: Entry, key: str) -> Formula:
        typed = self.needed(entry, key, "a formula", None)
        return Formula(_UNREAD, entry.place) if typed is None else self.formula(typed)

    def by_label(
        self, entry: Entry, key: str, arguments: tuple[str, ...] = ()
    ) -> dict[str, Formula]:
        return {label: self.formula(each, arguments) for label, each in entry.get(key, {}).items()}

    def definition(self, entry: Entry, arguments: tuple[str, ...] = ()) -> Definition:
        cases = entry.get("cases", [])
        if "formula" in entry and "cases" in entry:
            self.report(entry.at("cases"), "is given beside formula; keep only one of them")
        elif not cases:
            self.needed(entry, "formula", "a formula, or cases")
        if len(cases) > MOST_CASES:
            self.report(entry.at("cases"), f"has more than the limit of {MOST_CASES} cases")
        for case in (each for each in cases[:-1] if "when" not in each):
            self.report(case.place, "has no when, so the cases after it could never apply")
        return Definition(
            self.optional(entry, "formula", arguments),
            tuple(self.definition(case, arguments) for case in cases),
            self.by_label(entry, "at_least", arguments),
            self.by_label(entry, "at_most", arguments),
            entry.get("label", ""),
            self.optional(entry, "when", arguments),
            entry.get("in_words", ""),
        )

    def message(self, typed: Placed, read: Callable[[Placed], Formula] | None = None) -> Message:
        read = read or self.formula
        pieces = _PLACEHOLDER.split(typed.text)
        self._count(typed.place, sum(map(len, pieces[::2])) + len(pieces) // 2 * len("{}"))
        for position in range(1, len(pieces), 2):
            braced = f"{{{pieces[position]}}}"
            is_year = YEAR_IN_TEXT.fullmatch(braced)
            pieces[position] = braced if is_year else read(typed._replace(text=braced[1:-1]))
        return tuple(pieces)

    def variants(self, entry: Entry) -> Iterator[Entry]:
        """The entry once for each combination of its for_each words."""
        if not (words := entry.get("for_each")):
            yield entry
            return
        place, count = entry.at("for_each"), prod(map(len, words.values()))
        if not count:
            self.report(place, "has an empty list, so would never apply")
        if count > MOST_VARIANTS:
            self.report(place, f"has more than the limit of {MOST_VARIANTS} combinations")
            return
        self._variants += count
        if self._variants > MOST_VARIANTS_IN_ALL:
            raise place.refused(f"is past the limit of {MOST_VARIANTS_IN_ALL} combinations in all")
        names = [name.text for key in ("equations", "limits") for name in entry.get(key, ())]
        self._count(place, count * sum(map(len, [*names, *words])))
        for chosen in product(*words.values()):
            yield _with_words(entry, dict(zip(words, chosen, strict=True)))


def _with_words(value: Any, words: Mapping[str, str]) -> Any:
    if isinstance(value, Placed):
        return value._replace(text=_PLACEHOLDER.sub(lambda m: words.get(m[1], m[0]), value.text))
    if isinstance(value, list):
        return [_with_words(each, words) for each in value]
    if not isinstance(value, Entry):
        return value
    changed = Entry(value.place)
    changed.update({key: _with_words(each, words) for key, each in value.items()})
    changed.places = value.places
    return changed
