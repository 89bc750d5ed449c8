"""Parsing the formulas and sentences of a procedure file, and gathering its problems."""

import re
from collections.abc import Callable, Iterator, Mapping
from itertools import product
from math import prod
from typing import Any

from tacbook.equations.parsing import FormulaError, Name, parse
from tacbook.errors import Finding, InputError, Place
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
        self.problems: list[Finding] = []
        self.formulas: list[tuple[Formula, tuple[str, ...]]] = []
        self._characters = 0
        self._variants = 0

    def _count(self, place: Place, characters: int) -> None:
        """Count text towards the limit on a file's characters.

        Aliases and for_each can make a small file stand for far more text than it holds.
        """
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
            problems = sorted(
                set(self.problems),
                key=lambda problem: (
                    problem.file,
                    problem.line or 0,
                    problem.message,
                    problem.place,
                ),
            )
            raise InputError(problems)

    def formula(self, typed: Placed, arguments: tuple[str, ...] = ()) -> Formula:
        """Parse a formula, and note that its names are to be checked."""
        formula = self.parsed(typed)
        self.check_names(formula, arguments)
        return formula

    def parsed(self, typed: Placed) -> Formula:
        """Parse a formula without checking its names. A faulty one gets a stand-in."""
        self._count(typed.place, len(typed.text))
        try:
            return Formula(parse(typed.text), typed.place)
        except FormulaError as error:
            self.report(typed.place, str(error))
            return Formula(_UNREAD, typed.place)

    def check_names(self, formula: Formula, arguments: tuple[str, ...] = ()) -> None:
        """Note a formula whose names are to be checked once every name is known."""
        if formula.syntax is not _UNREAD:
            self.formulas.append((formula, arguments))

    def optional(self, entry: Entry, key: str, arguments: tuple[str, ...] = ()) -> Formula | None:
        return self.formula(entry[key], arguments) if key in entry else None

    def required(self, entry: Entry, key: str) -> Formula:
        """The formula under a key that the form requires.

        A missing one has been reported, and gets a stand-in so that the rest is still checked.
        """
        return self.formula(entry[key]) if key in entry else Formula(_UNREAD, entry.place)

    def by_label(
        self, entry: Entry, key: str, arguments: tuple[str, ...] = ()
    ) -> dict[str, Formula]:
        """The formulas that are listed under a key, by their labels."""
        return {label: self.formula(each, arguments) for label, each in entry.get(key, {}).items()}

    def definition(self, entry: Entry, arguments: tuple[str, ...] = ()) -> Definition:
        """The formula or cases of an equation, shape or case, with any bounds."""
        cases = entry.get("cases", [])
        if "formula" in entry and "cases" in entry:
            self.report(entry.at("cases"), "is given beside formula; keep only one of them")
        if len(cases) > MOST_CASES:
            self.report(entry.at("cases"), f"has more than the limit of {MOST_CASES} cases")
        for case in cases[:-1]:
            if "when" not in case:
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
        """A sentence as words and formulas. ``read`` parses whatever stands in braces."""
        read = read or self.formula
        pieces = _PLACEHOLDER.split(typed.text)  # words, then what is in braces, and so on in turn
        characters_in_braces = sum(len(piece) for piece in pieces[1::2])
        self._count(typed.place, len(typed.text) - characters_in_braces)
        for position in range(1, len(pieces), 2):
            inside = pieces[position]
            if YEAR_IN_TEXT.fullmatch(f"{{{inside}}}"):
                pieces[position] = f"{{{inside}}}"
            else:
                pieces[position] = read(typed._replace(text=inside))
        return tuple(pieces)

    def variants(self, entry: Entry) -> Iterator[Entry]:
        """The entry once for each combination of its for_each words."""
        words = entry.get("for_each")
        if not words:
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
    """A value with each {name} in its formulas and sentences replaced by that name's word."""
    if isinstance(value, Placed):
        return value._replace(text=_PLACEHOLDER.sub(lambda m: words.get(m[1], m[0]), value.text))
    if isinstance(value, list):
        return [_with_words(each, words) for each in value]
    if not isinstance(value, Entry):
        return value
    return value.with_values({key: _with_words(each, words) for key, each in value.items()})
