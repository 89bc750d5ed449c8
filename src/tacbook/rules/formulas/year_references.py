"""Reading a year in a formula: 2016, Y-1, year-1 or Y-n."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from tacbook.equations import Expr, Parameter
from tacbook.equations import expressions as nodes
from tacbook.equations.building import Tally
from tacbook.equations.parsing import MOST_DEPTH, FormulaError, Name, too_deep
from tacbook.errors import Place
from tacbook.inputs.values import YEARS
from tacbook.rules.definition.file_form import LONGEST_WINDOW

LIMITS_YEAR, RUNNING_YEAR = "Y", "year"
_EXPECTED = "a year such as 2016, Y or Y-1"


class YearError(FormulaError):
    """A fault that another value of a parameter could mend."""


class Running(NamedTuple):
    """A year while a formula is read for its typeset form. It is ``back`` from a window's own."""

    tex: str
    back: int = 0


class Context(NamedTuple):
    """Where a formula is read: with a shape's arguments, and in a running year."""

    arguments: Mapping[str, tuple[Expr, Context]] = MappingProxyType({})
    year: int | Running | None = None
    place: Place = Place("", 0, "")

    def resolved(self, syntax: Expr) -> tuple[Expr, Context]:
        """What an argument stands for, and where that was written."""
        context = self
        while isinstance(syntax, Name) and syntax.name in context.arguments:
            syntax, context = context.arguments[syntax.name]
        return syntax, context

    def name_in(self, syntax: Expr) -> str:
        """The name that a part of a formula stands for, or "" if it is no plain name."""
        inside, _ = self.resolved(syntax)
        return inside.name if isinstance(inside, Name) else ""


class Year(NamedTuple):
    """A year in a formula: a ``number`` of years after its ``anchor``, which is Y, year or "".

    ``lengths`` has each parameter that is added to it, and how many times.
    """

    number: int
    anchor: str = ""
    lengths: tuple[tuple[Parameter, int], ...] = ()

    def __str__(self) -> str:
        if not self.anchor:
            return str(self.number)
        return f"{self.anchor}{self.number:+}".removesuffix("+0")

    def at(self, lengths: Mapping[Parameter, int]) -> Year:
        """The year when each parameter has a value. Raises YearError."""
        number = self.number + sum(lengths[each] * times for each, times in self.lengths)
        if self.anchor and abs(number) > LONGEST_WINDOW:
            raise YearError(
                f"reaches {abs(number)} years from {self.anchor}, past the limit of "
                f"{LONGEST_WINDOW} for a window"
            )
        if self.anchor == RUNNING_YEAR and number > 0:
            raise YearError(f"reads year+{number}; expected the running year or an earlier one")
        if not self.anchor and number not in YEARS:
            raise YearError(_out_of_range(str(number)))
        return Year(number, self.anchor)

    def tex(self, anchor: str, shift: int = 0) -> str:
        """The year in TeX, given the TeX for a year that is ``shift`` years after its anchor."""
        terms = []
        for parameter, times in self.lengths:
            sign = "-" if times < 0 else "+"
            multiple = "" if abs(times) == 1 else str(abs(times))
            terms.append(f"{sign}{multiple}{{{parameter.symbol}}}")
        number = f"{self.number - shift:+}" if self.number != shift else ""
        pieces = [anchor, *terms, number] if anchor else [number, *terms]
        return "".join(pieces).removeprefix("+")


def _out_of_range(what: str) -> str:
    return (
        f"has {what} for a year; expected {_EXPECTED}, within the limit of {YEARS.low} to "
        f"{YEARS.high}"
    )


def year_in(syntax: Expr, context: Context, names: Mapping[str, Expr], read: Tally) -> Year:
    """The year that a part of a formula names. ``names`` has the inputs and parameters."""
    terms = _linear(syntax, context, names, read, 0)
    anchors = {name: terms.pop(name) for name in (LIMITS_YEAR, RUNNING_YEAR) if name in terms}
    anchors = {name: times for name, times in anchors.items() if times}
    if list(anchors.values()) not in ([], [1]):
        raise FormulaError(_out_of_range(f"a multiple of {' and '.join(anchors)}"))
    if RUNNING_YEAR in anchors and context.year is None:
        raise FormulaError("year is the running year of a window; the year of the limits is Y")
    lengths = tuple((each, n) for each, n in terms.items() if isinstance(each, Parameter) and n)
    return Year(terms[""], next(iter(anchors), ""), lengths)


def _linear(
    syntax: Expr, context: Context, names: Mapping[str, Expr], read: Tally, depth: int
) -> Counter[str | Parameter]:
    """How many times a year has Y, year and each parameter. Its plain number is under ""."""
    read.add(1)
    if depth > MOST_DEPTH:
        raise too_deep()
    syntax, context = context.resolved(syntax)
    multiples: list[tuple[int, Expr]]
    match syntax:
        case Name(name) if isinstance(parameter := names.get(name), Parameter):
            if parameter.value is None or parameter.value % 1 or parameter.unit.is_mass:
                raise FormulaError(f"counts years with {name}, whose value is not a whole number")
            return Counter({parameter: 1})
        case Name(name) if name in (LIMITS_YEAR, RUNNING_YEAR) and name not in names:
            return Counter({name: 1})
        case nodes.Number(digits) if digits == int(digits):
            return Counter({"": int(digits)})
        case nodes.Negative():
            multiples = [(-1, syntax.operand)]
        case nodes.Sum():
            signs = [1, *(1 if sign == "+" else -1 for sign in syntax.signs)]
            multiples = list(zip(signs, syntax.operands, strict=True))
        case nodes.Binary("*" | "@", nodes.Number(digits), other) if digits == int(digits):
            multiples = [(int(digits), other)]
        case _:
            raise FormulaError(
                f"expected {_EXPECTED}: only Y, year, whole numbers and whole-number parameters, "
                "added or subtracted"
            )
    total: Counter[str | Parameter] = Counter()
    for times, operand in multiples:
        terms = _linear(operand, context, names, read, depth + 1)
        total.update({key: times * count for key, count in terms.items()})
    return total
