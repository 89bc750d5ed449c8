"""The names that a procedure file defines, and whether its formulas keep to them."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from tacbook.base.words import listed
from tacbook.equations import Expr, aggregates, binding
from tacbook.equations.expressions import Binary, within
from tacbook.equations.functions import PRIMITIVES
from tacbook.equations.parsing import Call, Name, Subscript
from tacbook.errors import Place, quoted
from tacbook.inputs.forms import Placed, suggestion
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
    """The series under table.column, and under the column alone, which several may share."""
    by_name: dict[str, list[Series]] = {}
    for each in series:
        by_name[each.id] = [each]
        by_name.setdefault(each.column, []).append(each)
    return by_name


class Names:
    """The names that a file defines. Any fault in their use is reported to the reader."""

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
        """Note formulas that stand for a year, though they are in no window."""
        self._years += (each.syntax for each in formulas)

    def is_defined(self, name: str) -> bool:
        return name in self._places

    def define_series(self, series: Mapping[Series, Place]) -> None:
        self._series = series_by_name(series)
        for name, (first, *_) in self._series.items():
            self.define(name, series[first])

    def one_of(self, typed: Placed, known: Collection[str], what: str) -> str:
        """The typed name. A problem is reported if it is not among those known."""
        if typed.text not in known:
            hint = self._hint(typed.text, known)
            self._reader.report(typed.place, f"{quoted(typed.text)} is not {what}{hint}")
        return typed.text

    def check_formulas(self, shapes: Mapping[str, Shape]) -> None:
        """Report each name or function that a formula uses and nothing defines."""
        for formula, arguments in self._reader.formulas:
            for fault in self._faults(formula.syntax, arguments, shapes):
                self._reader.report(formula.place, fault)

    def _faults(
        self, syntax: Expr, arguments: tuple[str, ...], shapes: Mapping[str, Shape]
    ) -> Iterator[str]:
        inside = within(syntax)
        bases = {part.left for part in inside if isinstance(part, Binary) and part.operator == "**"}
        for part in inside:
            if isinstance(part, Subscript) or (isinstance(part, Call) and part.name in _OVER_YEARS):
                self._years += part.parts()[1:]
            if isinstance(part, Call) and part.name not in shapes and part.name not in FUNCTIONS:
                yield self._unknown_function(part.name, arguments, shapes)
            if not isinstance(part, Name) or part.name in (*arguments, "Y", RUNNING_YEAR, FINDING):
                continue
            sharing = self._series.get(part.name, ())
            if len(sharing) > 1:
                yield (
                    f"{part.name} is a column of several tables; write "
                    f"{listed([series.id for series in sharing], 'or')}"
                )
            elif part.name in FUNCTIONS and part.name not in self._places:
                yield f"{part.name} is a function; expected {part.name}(...)"
            elif part.name not in self._places and not (part.name == "e" and part in bases):
                hint = self._hint(part.name, [*arguments, *self._places, "Y"])
                yield f"unknown name {quoted(part.name)}{hint}"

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
        """A suggestion for a slip. The search is slow, so only a file's first few get one."""
        self._suggestions += 1
        return suggestion(name, known) if self._suggestions <= _MOST_SUGGESTIONS else ""

    def id_of(self, name: str) -> str:
        """The one id of a name, since a series goes by two."""
        return self._series[name][0].id if name in self._series else name

    def counting_years(self) -> frozenset[str]:
        """Every name that stands in a year. If an argument does, any name may be passed to it."""
        names = {
            each.name for year in self._years for each in within(year) if isinstance(each, Name)
        }
        is_passed = any(names.intersection(arguments) for _, arguments in self._reader.formulas)
        if is_passed:
            for formula, _ in self._reader.formulas:
                names |= {each.name for each in within(formula.syntax) if isinstance(each, Name)}
        return frozenset(names)
