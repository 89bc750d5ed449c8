"""The years in a formula: one year of a series, a run of them, and equations for each year."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import NamedTuple, Protocol

from tacbook.equations import Expr, Step
from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Over, Statistic, Term
from tacbook.equations.binding import operands
from tacbook.equations.building import Builder, Tally
from tacbook.equations.parsing import MOST_DEPTH, Call, FormulaError, Name, Subscript, too_deep
from tacbook.equations.symbols import with_subscript
from tacbook.errors import Place
from tacbook.inputs.values import YEARS
from tacbook.rules.definition import Equation, Formula, Procedure
from tacbook.rules.file_form import LONGEST_WINDOW
from tacbook.rules.series import Series, Window
from tacbook.rules.setting import Setting

_STATISTICS: dict[str, Statistic] = {
    "mean": "mean",
    "sum": "sum",
    "count": "sum",
    "lowest": "lowest",
    "highest": "highest",
    "slope": "slope",
}
_EXPECTED_YEAR = "a year such as 2016, Y or Y-1"


class Context(NamedTuple):
    """Where a formula is read: with a shape's arguments, and in a running year.

    That year is TeX while the formula is being read for its typeset form.
    """

    arguments: Mapping[str, tuple[Expr, Context]] = MappingProxyType({})
    year: int | str | None = None
    place: Place = Place("", 0, "")

    def resolved(self, syntax: Expr) -> tuple[Expr, Context]:
        """What an argument stands for, and where that was written."""
        context = self
        while isinstance(syntax, Name) and syntax.name in context.arguments:
            syntax, context = context.arguments[syntax.name]
        return syntax, context

    def name_in(self, syntax: Expr) -> str:
        inside, _ = self.resolved(syntax)
        return inside.name if isinstance(inside, Name) else ""


@dataclass(eq=False)
class SeriesSymbol(nodes.Symbol):
    """What is read from these series in the running year."""

    series: tuple[Series, ...]


class Year(NamedTuple):
    """A fixed year, or so many after Y."""

    number: int
    is_relative: bool

    def __str__(self) -> str:
        return f"Y{self.number:+}".removesuffix("+0") if self.is_relative else str(self.number)


class _Scope(Protocol):
    procedure: Procedure
    setting: Setting
    series: dict[str, Series]
    build: Builder

    def number(self, syntax: Expr, context: Context) -> Expr: ...
    def condition(self, syntax: Expr, context: Context) -> Expr: ...
    def term(self, syntax: Expr, context: Context) -> Term: ...
    def bound(self, formula: Formula, context: Context, is_condition: bool | None) -> Expr: ...
    def step(self, equation: Equation, context: Context, **naming: str) -> Step: ...


class Windows:
    """``general`` has each yearly equation as it is typeset, and ``yearly`` its steps by year."""

    def __init__(self, scope: _Scope) -> None:
        self._scope = scope
        self._build = scope.build
        self._index = scope.procedure.running_year
        self._read_by: dict[str, tuple[Series, ...]] = {}
        self._made: dict[tuple[Call, int], tuple[Expr, Context]] = {}
        self.has_read_year = False
        self.general: dict[str, Step] = {}
        self.yearly: dict[str, dict[int, Step]] = {}

    def year_of_limits(self) -> Expr:
        self.has_read_year = True
        year = self._build.one(nodes.number(self._scope.setting.year))
        return self._build.shown(year, self._symbol(self._tex(Year(0, True))))

    def running_year(self, context: Context) -> Expr:
        if context.year is None:
            raise FormulaError("year is the running year of a window; the year of the limits is Y")
        if isinstance(context.year, str):
            return self._symbol(context.year)
        return self._build.one(nodes.number(context.year))

    def general_step(self, equation: Equation) -> None:
        name, context = equation.quantity.id, Context(year=self._index)
        symbol = with_subscript(equation.quantity.symbol, self._index)
        meaning = equation.quantity.meaning.replace("#", "each year")
        step = self.general[name] = self._scope.step(
            equation, context, symbol=symbol, meaning=meaning
        )
        before = equation.each_year.before if equation.each_year else None
        forms = [step.formula, *([self._scope.bound(before, context, False)] if before else [])]
        self._read_by[name], self.yearly[name] = _series_in(*forms), {}
        if not self._read_by[name]:
            raise equation.place.refused("is for each year, but reads no series")

    def in_running_year(self, name: str, context: Context) -> Expr:
        year, series = context.year, self._scope.series.get(name)
        if year is None:
            first, last = (Year(-back - (series.lag if series else 1), True) for back in (2, 0))
            raise FormulaError(
                f"{name} is a series; say which year, as {name}[{last}], or which years, as "
                f"mean({name}, {first}, {last})"
            )
        if series is not None:
            if isinstance(year, int):
                return series.at(year)
            return self._build.one(SeriesSymbol(with_subscript(series.symbol, year), (series,)))
        equation = self._scope.procedure.equations[name]
        if isinstance(year, int):
            return self._yearly_step(equation, year)
        symbol = with_subscript(equation.quantity.symbol, year)
        return self._build.one(SeriesSymbol(symbol, self._read_by[name]))

    def _yearly_step(self, equation: Equation, year: int) -> Expr:
        quantity, span = equation.quantity, equation.each_year
        if span and span.before and year < span.first:
            return self._scope.bound(span.before, Context(year=year), False)
        made, series = self.yearly[quantity.id], self._read_by[quantity.id]
        if year not in made:
            latest = self._year(Year(-max(each.lag for each in series), True), series)
            meaning = quantity.meaning + " for #" * ("#" not in quantity.meaning)
            made[year] = self._scope.step(
                equation,
                Context(year=year),
                id=f"{quantity.id}_lag{latest - year}",
                symbol=with_subscript(quantity.symbol, str(year)),
                meaning=meaning.replace("#", str(year)),
            )
        return made[year]

    def one_year(self, syntax: Subscript, context: Context) -> Expr:
        year = self.year_in(syntax.position, context)
        if items := self._scope.procedure.lists.get(name := context.name_in(syntax.operand)):
            if not (year.is_relative and 1 <= -year.number <= len(items)):
                raise FormulaError(f"{name} has only the years Y-1 to Y-{len(items)}, not {year}")
            return items[-year.number - 1]
        form = self._scope.number(syntax.operand, context._replace(year=self._tex(year)))
        if not (series := _series_in(form)):
            raise FormulaError("has square brackets after something that is not a series")
        _check_lag(year, series)
        value = self._scope.number(syntax.operand, context._replace(year=self._year(year, series)))
        return self._build.shown(value, form)

    def statistic(self, call: Call, context: Context) -> Expr:
        """It is the same in every running year, so a window inside another is made only once."""
        key = call, id(context.arguments)
        if key not in self._made:  # the context is kept, so that its id is not used again
            self._made[key] = self._statistic(call, context), context
        return self._made[key][0]

    def _statistic(self, call: Call, context: Context) -> Expr:
        first, last = self._ends(call, context)
        general = self._term(call, context._replace(year=self._index))
        series, years = self._years(call, general.value, first, last)
        is_baseline = not last.is_relative
        count = "n_{0}" if is_baseline else "n"
        if general.given is None and first.is_relative == last.is_relative:
            count = str(len(years))
        statistic = _STATISTICS[call.name]
        if count == "1" and statistic == "slope":
            raise FormulaError("has a slope over one year; expected at least two")
        form = Over(statistic, general.value, self._index, self._tex(first), self._tex(last), count)
        value: Expr
        if len(years) > LONGEST_WINDOW:
            value = nodes.Undefined(f"its window from {first} to {last} is too long")
        elif years:
            terms = (self._term(call, context._replace(year=y))._replace(position=y) for y in years)
            counted = "baseline years" if is_baseline else "recent years"
            value = Window(
                statistic,
                tuple(terms),
                counted,
                years=years,
                series=series,
                is_baseline=is_baseline,
            )
        elif call.name == "count":
            value = nodes.number(0)
        else:
            value = nodes.Undefined(f"its window from {first} to {last} has no year in it")
        return self._build.shown(self._build.one(value), form)

    def conditions_by_year(self, call: Call, context: Context) -> dict[int, Expr]:
        """For years(condition, first, last), and for a requirement of each year."""
        first, last = self._ends(call, context)
        general = self._scope.condition(call.operands[0], context._replace(year=self._index))
        _, years = self._years(call, general, first, last)
        return {
            year: self._scope.condition(call.operands[0], context._replace(year=year))
            for year in years[-LONGEST_WINDOW:]
        }

    def _term(self, call: Call, context: Context) -> Term:
        if call.name != "count":
            return self._scope.term(call.operands[0], context)
        holds = self._scope.condition(call.operands[0], context)
        one, zero = (self._build.one(nodes.number(each)) for each in (1, 0))
        return Term(self._build.one(nodes.either_or(holds, one, zero)))

    def _ends(self, call: Call, context: Context) -> tuple[Year, Year]:
        ends = operands(call, "x", "first year", "last year")[1:]
        first, last = (self.year_in(each, context) for each in ends)
        if first.is_relative == last.is_relative and first.number > last.number:
            raise FormulaError(f"has a window that runs backwards, from {first} to {last}")
        return first, last

    def _years(
        self, call: Call, general: Expr, first: Year, last: Year
    ) -> tuple[tuple[Series, ...], range]:
        if not (series := _series_in(general)):
            raise FormulaError(f"{call.name} goes over years, but its first operand has no series")
        for end in (last, first):
            _check_lag(end, series)
        years = range(self._year(first, series), self._year(last, series) + 1)
        if len(years) > LONGEST_WINDOW and first.is_relative == last.is_relative:
            raise FormulaError(f"has a window longer than the limit of {LONGEST_WINDOW} years")
        return series, years

    def year_in(self, syntax: Expr, context: Context) -> Year:
        times_y, number = _linear(syntax, context, self._build.read)
        if times_y == 1 and abs(number) > LONGEST_WINDOW:
            raise FormulaError(
                f"reaches {abs(number)} years from Y, past the limit of {LONGEST_WINDOW} for a "
                "window"
            )
        if times_y not in (0, 1) or (times_y == 0 and number not in YEARS):
            raise FormulaError(
                f"has {number if times_y == 0 else 'a multiple of Y'} for a year; expected "
                f"{_EXPECTED_YEAR}, within the limit of {YEARS.low} to {YEARS.high}"
            )
        return Year(number, times_y == 1)

    def _year(self, year: Year, series: tuple[Series, ...]) -> int:
        """Midway through a bridge, a series that is held back keeps last year's window."""
        setting = self._scope.setting
        measured = [each for each in series if not each.codes] or series
        is_held = any(each.id in setting.held_back for each in measured)
        return year.number + (setting.year - is_held if year.is_relative else 0)

    def _tex(self, year: Year) -> str:
        if not year.is_relative:
            return str(year.number)
        return f"y{year.number - self._scope.procedure.paper_year:+}".removesuffix("+0")

    def _symbol(self, tex: str) -> Expr:
        return self._build.one(nodes.Symbol(tex))


def _series_in(*forms: Expr) -> tuple[Series, ...]:
    """Those in a case that this year does not take count too."""
    found: dict[Series, None] = {}
    seen, waiting = set(), list(reversed(forms))
    while waiting:
        if (expr := waiting.pop()) not in seen:
            seen.add(expr)
            found |= dict.fromkeys(expr.series if isinstance(expr, SeriesSymbol) else ())
            waiting += reversed(expr.parts())
            if isinstance(expr, nodes.Shown) and isinstance(expr.form, nodes.Cases | nodes.Logic):
                waiting.append(expr.form)
    return tuple(found)


def _check_lag(year: Year, series: tuple[Series, ...]) -> None:
    for each in series:
        if year.is_relative and year.number > -each.lag:
            raise FormulaError(
                f"reads {each.column} for {year}, but with a lag of {each.lag} it is known only up "
                f"to {Year(-each.lag, True)}"
            )


def _linear(syntax: Expr, context: Context, read: Tally, depth: int = 0) -> tuple[int, int]:
    """How many times Y a year is, and what is added to that."""
    read.add(1)
    if depth > MOST_DEPTH:
        raise too_deep()
    syntax, context = context.resolved(syntax)
    match syntax:
        case Name("Y"):
            return 1, 0
        case nodes.Number(digits) if digits == int(digits):
            return 0, int(digits)
        case nodes.Negative():
            times_y, number = _linear(syntax.operand, context, read, depth + 1)
            return -times_y, -number
        case nodes.Sum():
            signs = [1, *(1 if sign == "+" else -1 for sign in syntax.signs)]
            terms = [_linear(each, context, read, depth + 1) for each in syntax.operands]
            times_y, number = (
                sum(s * value for s, value in zip(signs, column, strict=True))
                for column in zip(*terms, strict=True)
            )
            return times_y, number
    raise FormulaError(f"expected {_EXPECTED_YEAR}: only Y and whole numbers, added or subtracted")
