"""The names that a procedure file defines, and whether its formulas keep to them."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from tacbook.base.words import listed
from tacbook.equations import Expr, aggregates, binding
from tacbook.equations.expressions import Binary, within
from tacbook.equations.functions import PRIMITIVES
from tacbook.equations.parsing import Call, Name, Subscript
from tacbook.errors import Place, quoted
from tacbook.inputs.forms import Placed
from tacbook.inputs.spelling import nearest
from tacbook.rules.definition.procedure import Formula, Shape
from tacbook.rules.definition.series import Series
from tacbook.rules.formulas.reader import FormulaReader
from tacbook.rules.formulas.year_references import RUNNING_YEAR

STATISTICS = (*aggregates.STATISTICS, "count", *(n for n, f in PRIMITIVES.items() if f.over_years))
YEARS_WHERE = "years"
FUNCTIONS = (*binding.FUNCTIONS, *STATISTICS, YEARS_WHERE, "announced", "decided", "has_column")
FINDING = "decision.finding"
_OVER_YEARS = (*STATISTICS, YEARS_WHERE)
_USUAL_SLIPS = {
    "log": "ln",
    "average": "mean",
    "avg": "mean",
    "maximum": "max",
    "minimum": "min",
    "qnorm": "normal_quantile",
    "signif": "significant",
    "approx": "interpolate",
    "stdev": "sd",
    "geomean": "geometric_mean",
    "ceiling": "ceil",
}
_MOST_SUGGESTIONS = 20


def series_by_name(series: Iterable[Series]) -> dict[str, list[Series]]:
    """Under table.column, and under the column alone, which several may share."""
    found: dict[str, list[Series]] = {}
    for each in series:
        found[each.id] = [each]
        found.setdefault(each.column, []).append(each)
    return found


def suggestion(name: str, known: Collection[str]) -> str:
    """The ending "; did you mean x?" for a message, or "" if no known name is close."""
    lowered = {each.lower(): each for each in known}
    guess = lowered.get(name.lower()) or lowered.get(nearest(name.lower(), lowered) or "")
    return f"; did you mean {guess}?" if guess else ""


class Names:
    def __init__(self, reader: FormulaReader) -> None:
        self._reader = reader
        self._places: dict[str, Place] = {}
        self._series: Mapping[str, list[Series]] = {}
        self._suggestions = 0
        self._years: list[Expr] = []

    def define(self, name: str, place: Place) -> None:
        first = self._places.setdefault(name, place)
        if first is not place:
            where = f"line {first.line}" + ("" if first.file == place.file else f" of {first.file}")
            self._reader.report(place, f"{name} is already the name of {first.key}, on {where}")

    def note_years(self, *formulas: Formula) -> None:
        """For those that stand for a year, though in no window."""
        self._years += (each.syntax for each in formulas)

    def is_defined(self, name: str) -> bool:
        return name in self._places

    def define_series(self, series: Mapping[Series, Place]) -> None:
        self._series = series_by_name(series)
        for name, (first, *_) in self._series.items():
            self.define(name, series[first])

    def one_of(self, typed: Placed, known: Collection[str], what: str) -> str:
        if typed.text not in known:
            hint = self._hint(typed.text, known)
            self._reader.report(typed.place, f"{quoted(typed.text)} is not {what}{hint}")
        return typed.text

    def check_formulas(self, shapes: Mapping[str, Shape]) -> None:
        for formula, arguments in self._reader.formulas:
            for fault in self._faults(formula.syntax, arguments, shapes):
                self._reader.report(formula.place, fault)

    def _faults(
        self, syntax: Expr, arguments: tuple[str, ...], shapes: Mapping[str, Shape]
    ) -> Iterator[str]:
        inside = within(syntax)
        bases = {each.left for each in inside if isinstance(each, Binary) and each.operator == "**"}
        for each in inside:
            if isinstance(each, Subscript) or (isinstance(each, Call) and each.name in _OVER_YEARS):
                self._years += each.parts()[1:]
            if isinstance(each, Call) and each.name not in shapes and each.name not in FUNCTIONS:
                yield self._unknown_function(each.name, arguments, shapes)
            if not isinstance(each, Name) or each.name in (*arguments, "Y", RUNNING_YEAR, FINDING):
                continue
            if len(sharing := self._series.get(each.name, ())) > 1:
                yield (
                    f"{each.name} is a column of several tables; write "
                    f"{listed([series.id for series in sharing], 'or')}"
                )
            elif each.name in FUNCTIONS and each.name not in self._places:
                yield f"{each.name} is a function; expected {each.name}(...)"
            elif each.name not in self._places and not (each.name == "e" and each in bases):
                hint = self._hint(each.name, [*arguments, *self._places, "Y"])
                yield f"unknown name {quoted(each.name)}{hint}"

    def _unknown_function(
        self, name: str, arguments: tuple[str, ...], shapes: Iterable[str]
    ) -> str:
        if name in self._series:
            return f"{name} is a series; give its year in square brackets, as {name}[Y-1]"
        if name in self._places or name in arguments:
            return f"{name} is not a function; write {name} * (...) for a product"
        if name == "total":
            return "total goes over a dimension, as total(tac, area); over years, write sum"
        hint = self._hint(_USUAL_SLIPS.get(name.lower(), name), [*FUNCTIONS, *shapes])
        return f"unknown function {quoted(name)}{hint}"

    def _hint(self, name: str, known: Collection[str]) -> str:
        """The search is slow, so a file with very many slips gets help with the first few."""
        self._suggestions += 1
        return suggestion(name, known) if self._suggestions <= _MOST_SUGGESTIONS else ""

    def id_of(self, name: str) -> str:
        return self._series[name][0].id if name in self._series else name

    def counting_years(self) -> frozenset[str]:
        """Every name that stands in a year. If an argument does, any name may be passed to it."""
        names = {
            each.name for year in self._years for each in within(year) if isinstance(each, Name)
        }
        is_passed = any(names.intersection(arguments) for _, arguments in self._reader.formulas)
        for formula, _ in self._reader.formulas if is_passed else ():
            names |= {each.name for each in within(formula.syntax) if isinstance(each, Name)}
        return frozenset(names)
