"""The names that a procedure file defines, and whether its formulas keep to them."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter

from tacbook.base.words import listed
from tacbook.equations import Expr, binding
from tacbook.equations.expressions import Binary, within
from tacbook.equations.parsing import Call, Name
from tacbook.errors import Place, quoted
from tacbook.inputs.forms import Placed
from tacbook.inputs.spelling import nearest
from tacbook.rules.definition import Equation, Formula, Shape
from tacbook.rules.formulas import FormulaReader
from tacbook.rules.series import Series

STATISTICS = ("mean", "sum", "lowest", "highest", "slope", "count")
YEARS_WHERE = "years"
FUNCTIONS = (*binding.FUNCTIONS, *STATISTICS, YEARS_WHERE, "announced", "decided", "has_column")
RUNNING_YEAR, FINDING = "year", "decision.finding"
_USUAL_SLIPS = {"log": "ln", "average": "mean", "avg": "mean", "maximum": "max", "minimum": "min"}
_MOST_SUGGESTIONS, _LONGEST_CIRCLE_SHOWN = 20, 12


def series_by_name(series: Iterable[Series]) -> dict[str, list[Series]]:
    """Under table.column, and under the column alone, which several may share."""
    found: dict[str, list[Series]] = {}
    for each in series:
        found[each.id] = [each]
        found.setdefault(each.column, []).append(each)
    return found


def suggestion(name: str, known: Collection[str]) -> str:
    lowered = {each.lower(): each for each in known}
    guess = lowered.get(name.lower()) or lowered.get(nearest(name.lower(), lowered) or "")
    return f"; did you mean {guess}?" if guess else ""


class Names:
    def __init__(self, reader: FormulaReader) -> None:
        self._reader = reader
        self._places: dict[str, Place] = {}
        self._series: Mapping[str, list[Series]] = {}
        self._suggestions = 0

    def define(self, name: str, place: Place) -> None:
        first = self._places.setdefault(name, place)
        if first is not place:
            where = f"line {first.line}" + ("" if first.file == place.file else f" of {first.file}")
            self._reader.report(place, f"{name} is already the name of {first.key}, on {where}")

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
        hint = self._hint(_USUAL_SLIPS.get(name.lower(), name), [*FUNCTIONS, *shapes])
        return f"unknown function {quoted(name)}{hint}"

    def _hint(self, name: str, known: Collection[str]) -> str:
        """The search is slow, so a file with very many slips gets help with the first few."""
        self._suggestions += 1
        return suggestion(name, known) if self._suggestions <= _MOST_SUGGESTIONS else ""

    def uses(
        self, equations: Mapping[str, Equation], shapes: Mapping[str, Shape]
    ) -> dict[str, frozenset[str]]:
        """The names in each equation and shape, with each after those that it needs."""
        graph: dict[str, list[str]] = {}
        for name, equation in equations.items():
            before = equation.each_year.before if equation.each_year else None
            formulas = [*equation.arguments.values(), *filter(None, [before])]
            own = self._names_in(equation.definition.formulas(), tuple(equation.arguments), shapes)
            graph[name] = [*self._names_in(formulas, (), shapes), *own]
        for name, shape in shapes.items():
            if name not in equations:
                graph[name] = self._names_in(shape.definition.formulas(), shape.arguments, shapes)
        try:
            order = list(TopologicalSorter(graph).static_order())
        except CycleError as error:
            self._report_circle(error.args[1][:0:-1])
            return {}
        return {name: frozenset(graph[name]) for name in order if name in graph}

    def _names_in(
        self, formulas: Iterable[Formula], arguments: tuple[str, ...], shapes: Collection[str]
    ) -> list[str]:
        return [
            self._series[each.name][0].id if each.name in self._series else each.name
            for formula in formulas
            for each in within(formula.syntax)
            if (isinstance(each, Name) and each.name not in arguments)
            or (isinstance(each, Call) and each.name in shapes)
        ]

    def _report_circle(self, circle: list[str]) -> None:
        start = circle.index(min(circle, key=lambda name: self._places[name].line or 0))
        first, *rest = circle[start:] + circle[:start]
        shown = rest if len(rest) < _LONGEST_CIRCLE_SHOWN else [*rest[:5], "…", rest[-1]]
        path = ", which needs ".join([*shown, first])
        self._reader.report(self._places[first], f"is in a circle: {first} needs {path}")
