"""The years in a formula: one year of a series, a run of them, and equations for each year."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeAlias

from tacbook.equations import Expr, Parameter, Step
from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Over, Term, fewest_terms
from tacbook.equations.binding import operands
from tacbook.equations.building import Builder
from tacbook.equations.parsing import Call, FormulaError, Subscript
from tacbook.equations.symbols import with_subscript
from tacbook.equations.ties import Exact
from tacbook.rules.calculating.year_facts import Setting
from tacbook.rules.definition.calendar import YEAR_MARK
from tacbook.rules.definition.file_form import LONGEST_WINDOW
from tacbook.rules.definition.procedure import EachYear, Equation, Formula, Procedure
from tacbook.rules.definition.series import Series, Window
from tacbook.rules.formulas.year_references import (
    LIMITS_YEAR,
    RUNNING_YEAR,
    Context,
    Running,
    Year,
    YearError,
    year_in,
)

# Each series that a formula reads, and the fewest years before the running one at which it does.
Reads: TypeAlias = Mapping[Series, int]


@dataclass(eq=False, repr=False)
class SeriesSymbol(nodes.Symbol):
    """What is read in the running year."""

    reads: tuple[tuple[Series, int], ...]


class _Scope(Protocol):
    procedure: Procedure
    setting: Setting
    series: dict[str, Series]
    quantities: Mapping[str, Expr]
    build: Builder

    def number(self, syntax: Expr, context: Context) -> Expr: ...
    def condition(self, syntax: Expr, context: Context) -> Expr: ...
    def term(self, syntax: Expr, context: Context) -> Term: ...
    def bound(self, formula: Formula, context: Context, is_condition: bool | None) -> Expr: ...
    def step(self, equation: Equation, context: Context, **naming: str) -> Step: ...


class Windows:
    """``general`` has each yearly equation as it is typeset, and ``yearly`` its steps by year.

    ``reads`` has its series, ``starts`` what each is before its first year, as typeset, and
    ``lengths`` the parameters that were found to count years. ``moving_starts`` has the series in
    each start that is counted from the year of the limits, as a forecast's is.
    """

    def __init__(self, scope: _Scope) -> None:
        self._scope = scope
        self._build = scope.build
        self._index = Running(scope.procedure.running_year)
        self.reads: dict[str, Reads] = {}
        self._made: dict[tuple[object, ...], tuple[Expr, Context]] = {}
        self._chosen: dict[Parameter, int] = {}
        self._begun: set[tuple[str, int]] = set()
        self._worked_up_to: dict[tuple[str, ...], int] = {}
        self.has_read_year = False
        self.lengths: dict[Parameter, None] = {}
        self.general: dict[str, Step] = {}
        self.starts: dict[str, Expr] = {}
        self.moving_starts: dict[str, Reads] = {}
        self.yearly: dict[str, dict[int, Step]] = {}

    def year_of_limits(self) -> Expr:
        self.has_read_year = True
        year = self._build.one(nodes.number(self._scope.setting.year))
        return self._build.shown(year, self._symbol(self._tex(Year(0, LIMITS_YEAR), Context())))

    def running_year(self, context: Context) -> Expr:
        if context.year is None:
            raise FormulaError("year is the running year of a window; the year of the limits is Y")
        if isinstance(context.year, Running):
            return self._symbol(context.year.tex)
        return self._build.one(nodes.number(context.year))

    # Equations for each year.

    def declare(self, name: str) -> None:
        """A recursion's equations are read again until it is known what each of them reads."""
        recursion = self._scope.procedure.recursions.get(name, ())
        is_settled = name in self.general
        while not is_settled:
            known = [self.reads.get(each, {}) for each in recursion]
            for each in recursion or [name]:
                self._general_step(self._scope.procedure.equations[each], bool(recursion))
            is_settled = known == [self.reads[each] for each in recursion]

    def _general_step(self, equation: Equation, is_recursive: bool) -> None:
        name, context = equation.quantity.id, Context(year=self._index)
        symbol = with_subscript(equation.quantity.symbol, self._index.tex)
        meaning = YEAR_MARK.sub("each year", equation.quantity.meaning)
        step = self.general[name] = self._scope.step(
            equation, context, symbol=symbol, meaning=meaning
        )
        forms = [step.formula]
        if (span := equation.each_year) and span.before:
            start = self.starts[name] = self._scope.bound(span.before, context, False)
            if span.moves:
                self.moving_starts[name] = _reads_in(start) or {}
                try:
                    _check_lag(Year(span.first - 1, LIMITS_YEAR), self.moving_starts[name])
                except YearError as error:
                    raise span.before.place.refused(str(error)) from error
            elif not is_recursive:
                forms.append(start)
        if (reads := _reads_in(*forms)) is None:
            raise equation.place.refused("is for each year, but reads no series")
        self.reads[name] = reads
        self.yearly.setdefault(name, {})

    def in_running_year(self, name: str, context: Context) -> Expr:
        year, series = context.year, self._scope.series.get(name)
        if year is None:
            lag = series.lag if series else 1
            first, last = (Year(-back - lag, LIMITS_YEAR) for back in (2, 0))
            raise FormulaError(
                f"{name} is a series; say which year, as {name}[{last}], or which years, as "
                f"mean({name}, {first}, {last})"
            )
        if isinstance(year, int):
            return series.at(year) if series else self._yearly_step(name, year)
        symbol = (series or self._scope.procedure.equations[name].quantity).symbol
        reads = {series: 0} if series else self.reads.get(name, {})
        return self._series_symbol(with_subscript(symbol, year.tex), reads, year.back)

    def _series_symbol(self, tex: str, reads: Reads, back: int = 0) -> Expr:
        return self._build.one(SeriesSymbol(tex, tuple((s, b + back) for s, b in reads.items())))

    def first_year(self, name: str) -> int:
        span = self._scope.procedure.equations[name].each_year or EachYear()
        reads = {**self.reads.get(name, {}), **self.moving_starts.get(name, {})}
        return self._year(Year(span.first, LIMITS_YEAR * span.moves), reads, Context())

    def _yearly_step(self, name: str, year: int) -> Expr:
        equation = self._scope.procedure.equations[name]
        quantity, span = equation.quantity, equation.each_year
        if span and span.before and year < self.first_year(name):
            return self._scope.bound(span.before, Context(year=year), False)
        if name not in self.reads or (name, year) in self._begun:
            raise YearError(f"is in a circle: {name} for {year} needs itself")
        made, reads = self.yearly[name], self.reads[name]
        if year not in made:
            self._work_years_before(name, year)
            lag = max((each.lag - back for each, back in reads.items()), default=0)
            latest = self._year(Year(-lag, LIMITS_YEAR), reads, Context())
            meaning = quantity.meaning
            if not YEAR_MARK.search(meaning):
                meaning += " for #"
            chosen, self._chosen = self._chosen, {}
            self._begun.add((name, year))
            made[year] = self._scope.step(
                equation,
                Context(year=year),
                id=f"{name}_lag{latest - year}",
                symbol=with_subscript(quantity.symbol, str(year)),
                meaning=YEAR_MARK.sub(str(year), meaning),
            )
            self._begun.remove((name, year))
            self._chosen = chosen
        return made[year]

    def _work_years_before(self, name: str, year: int) -> None:
        """From the start of a recursion, so that no year has to wait on a long chain of others."""
        procedure = self._scope.procedure
        recursion = procedure.recursions.get(name, ())
        spans = {each: procedure.equations[each].each_year for each in recursion}
        starts = {
            each: self.first_year(each) for each, span in spans.items() if span and span.before
        }
        first = self._worked_up_to.get(recursion) or min(starts.values(), default=year)
        for earlier in range(first, year):
            self._worked_up_to[recursion] = earlier + 1
            for each in starts:
                self._yearly_step(each, earlier)

    # One year.

    def one_year(self, syntax: Subscript, context: Context) -> Expr:
        stated = self._stated(syntax.position, context)
        if items := self._scope.procedure.lists.get(name := context.name_in(syntax.operand)):

            def item(year: Year) -> Expr:
                if not (year.anchor == LIMITS_YEAR and 1 <= -year.number <= len(items)):
                    raise YearError(f"{name} has only the years Y-1 to Y-{len(items)}, not {year}")
                return items[-year.number - 1]

            return self._by_length([stated], item)
        form = self._scope.number(syntax.operand, self._at(stated, context))
        if (reads := _reads_in(form)) is None:
            raise FormulaError("has square brackets after something that is not a series")
        if stated.anchor == RUNNING_YEAR and isinstance(context.year, Running):
            return form

        def value(year: Year) -> Expr:
            _check_lag(year, reads)
            inner = context._replace(year=self._year(year, reads, context))
            return self._scope.number(syntax.operand, inner)

        found = self._by_length([stated], value)
        return found if stated.anchor == RUNNING_YEAR else self._build.shown(found, form)

    def _at(self, year: Year, context: Context, tex: str = "") -> Context:
        """For the typeset form of what is read in that year."""
        back = 0
        if year.anchor == RUNNING_YEAR and isinstance(context.year, Running):
            specified = {each: int(each.value or 0) for each, _ in year.lengths}
            back = context.year.back - year.at(specified).number
        return context._replace(year=Running(tex or self._tex(year, context), back))

    # A run of years.

    def statistic(self, call: Call, context: Context) -> Expr:
        """One that is the same in every running year is made only once."""
        ends = self._ends(call, context)
        running = context.year if any(each.anchor == RUNNING_YEAR for each in ends) else None
        key = call, id(context.arguments), running, *self._chosen.items()
        if key not in self._made:  # the context is kept, so that its id is not used again
            self._made[key] = self._statistic(call, ends, context), context
        return self._made[key][0]

    def _statistic(self, call: Call, ends: tuple[Year, Year], context: Context) -> Expr:
        first, last = ends
        runs = RUNNING_YEAR in (first.anchor, last.anchor)
        index = f"{{{self._index.tex}}}′" if runs else self._index.tex
        general = self._term(call, self._at(last, context, index))
        reads = _reads_of_window(call, general.value)
        count = "n" if last.anchor else "n_{0}"
        if general.given is None and first.anchor == last.anchor:
            count = _count_of(first, last)
        statistic = "sum" if call.name == "count" else call.name
        first_tex, last_tex = (self._tex(each, context) for each in ends)
        form = Over(statistic, general.value, index, first_tex, last_tex, count)
        if runs and isinstance(context.year, Running):
            specified = {each: int(each.value or 0) for end in ends for each, _ in end.lengths}
            _check_ends(call, first.at(specified), last.at(specified))
            return self._build.shown(self._series_symbol("", reads), form)

        def window(first: Year, last: Year) -> Expr:
            years = self._years(call, reads, first, last, context)
            if len(years) > LONGEST_WINDOW:
                return nodes.Undefined(f"its window from {first} to {last} is too long")
            if not years:
                empty = nodes.Undefined(f"its window from {first} to {last} has no year in it")
                return nodes.number(0) if call.name == "count" else empty
            terms = (self._term(call, context._replace(year=y))._replace(position=y) for y in years)
            return Window(
                statistic,
                tuple(terms),
                "recent years" if last.anchor else "baseline years",
                years=years,
                series=tuple(reads),
                is_baseline=not last.anchor,
            )

        return self._build.shown(self._by_length(ends, window), form)

    def conditions_by_year(self, call: Call, context: Context) -> dict[int, Expr]:
        """For years(condition, first, last), and for a requirement of each year."""
        ends = self._ends(call, context)
        general = self._scope.condition(call.operands[0], context._replace(year=self._index))
        reads = _reads_of_window(call, general)
        spans: list[range] = []

        def note(first: Year, last: Year) -> Expr:
            spans.append(self._years(call, reads, first, last, context)[-LONGEST_WINDOW:])
            return nodes.Undefined(str(len(spans)))

        self._by_length(ends, note)
        conditions = {}
        for year in sorted({year for each in spans for year in each}):
            holds = self._scope.condition(call.operands[0], context._replace(year=year))
            if not all(year in each for each in spans):
                holds = self._within(year, ends, reads, holds, call.name == "each_year", context)
            conditions[year] = holds
        return conditions

    def _within(
        self,
        year: int,
        ends: tuple[Year, Year],
        reads: Reads,
        holds: Expr,
        otherwise: bool,
        context: Context,
    ) -> Expr:
        """The condition, for those values of the parameters at which the year is in the run."""

        def is_inside(first: Year, last: Year) -> Expr:
            start, end = (self._year(each, reads, context) for each in (first, last))
            return nodes.number(int(start <= year <= end))

        inside = Exact((self._by_length(ends, is_inside), nodes.number(1)), ("==",))
        if otherwise:
            return self._build.logic("or", [self._build.opposite(inside), holds])
        return self._build.logic("and", [inside, holds])

    def _term(self, call: Call, context: Context) -> Term:
        if call.name != "count":
            return self._scope.term(call.operands[0], context)
        holds = self._scope.condition(call.operands[0], context)
        one, zero = (self._build.one(nodes.number(each)) for each in (1, 0))
        return Term(self._build.one(nodes.either_or(holds, one, zero)))

    def _ends(self, call: Call, context: Context) -> tuple[Year, Year]:
        _, first, last = operands(call, "x", "first year", "last year")
        return self._stated(first, context), self._stated(last, context)

    def _years(self, call: Call, reads: Reads, first: Year, last: Year, context: Context) -> range:
        _check_ends(call, first, last)
        for end in (last, first):
            _check_lag(end, reads)
        years = range(self._year(first, reads, context), self._year(last, reads, context) + 1)
        if len(years) > LONGEST_WINDOW and first.anchor == last.anchor:
            raise YearError(f"has a window longer than the limit of {LONGEST_WINDOW} years")
        return years

    # Years.

    def _stated(self, syntax: Expr, context: Context) -> Year:
        return year_in(syntax, context, self._scope.quantities, self._build.read)

    def _by_length(self, years: Sequence[Year], make: Callable[..., Expr]) -> Expr:
        """What ``make`` gives for these years, with a case for each value of any parameter."""
        parameters = [each for year in years for each, _ in year.lengths]
        free = next((each for each in parameters if each not in self._chosen), None)
        if free is None:
            try:
                return self._build.one(make(*(each.at(self._chosen) for each in years)))
            except YearError as error:
                if not parameters or self._scope.setting.general:
                    raise
                at = " and ".join({f"{e.id} at {self._chosen[e]}": 0 for e in parameters})
                return nodes.Undefined(f"with {at} it {error}")
        self.lengths[free] = None
        cases = []
        for length in self._scope.setting.lengths_of(free):
            self._chosen[free] = length
            is_so = Exact((free, nodes.number(length)), ("==",))
            condition = self._build.shown(is_so, nodes.Words(f"{free.id} is {length}"))
            cases.append(nodes.Case(condition, self._by_length(years, make)))
            del self._chosen[free]
        otherwise = nodes.Undefined(f"{free.id} is not a whole number of years")
        return self._build.one(nodes.Cases((*cases, nodes.Case(None, otherwise))))

    def _year(self, year: Year, reads: Reads, context: Context) -> int:
        """Midway through a bridge, a series that is held back keeps its earlier window."""
        if year.anchor != LIMITS_YEAR:
            running = context.year if year.anchor and isinstance(context.year, int) else 0
            return year.number + running
        self.has_read_year = True
        setting = self._scope.setting
        measured = [each for each in reads if not each.codes] or reads
        back = max((dict(setting.held_back).get(each.id, 0) for each in measured), default=0)
        return year.number + setting.year - back

    def _tex(self, year: Year, context: Context) -> str:
        if year.anchor == LIMITS_YEAR:
            return year.tex("y", self._scope.procedure.paper_year)
        if not year.anchor:
            return year.tex("")
        return year.tex(
            context.year.tex if isinstance(context.year, Running) else str(context.year)
        )

    def _symbol(self, tex: str) -> Expr:
        return self._build.one(nodes.Symbol(tex))


def _count_of(first: Year, last: Year) -> str:
    """The number of years from one to the other, in TeX."""
    times = dict(last.lengths)
    for each, count in first.lengths:
        times[each] = times.get(each, 0) - count
    lengths = tuple((each, count) for each, count in times.items() if count)
    return Year(last.number - first.number + 1, lengths=lengths).tex("") or "0"


def _reads_in(*forms: Expr) -> Reads | None:
    """None if they are no series. Those in a case that this year does not take count too."""
    found: dict[Series, int] | None = None
    seen, waiting = set(), list(reversed(forms))
    while waiting:
        if (expr := waiting.pop()) not in seen:
            seen.add(expr)
            if isinstance(expr, SeriesSymbol):
                found = found or {}
                found |= {each: min(back, found.get(each, back)) for each, back in expr.reads}
            waiting += reversed(expr.parts())
            if isinstance(expr, nodes.Shown) and isinstance(expr.form, nodes.Cases | nodes.Logic):
                waiting.append(expr.form)
    return found


def _reads_of_window(call: Call, general: Expr) -> Reads:
    if (reads := _reads_in(general)) is None:
        raise FormulaError(f"{call.name} goes over years, but its first operand has no series")
    return reads


def _check_ends(call: Call, first: Year, last: Year) -> None:
    if first.anchor == last.anchor and first.number > last.number:
        raise YearError(f"has a window that runs backwards, from {first} to {last}")
    if first == last and fewest_terms(call.name) > 1:
        what = "a slope" if call.name == "slope" else call.name
        raise YearError(f"has {what} over one year; expected at least two")


def _check_lag(year: Year, reads: Reads) -> None:
    for each, back in reads.items():
        if year.anchor == LIMITS_YEAR and year.number - back > -each.lag:
            raise YearError(
                f"reads {each.column} for {Year(year.number - back, LIMITS_YEAR)}, but with a lag "
                f"of {each.lag} it is known only up to {Year(-each.lag, LIMITS_YEAR)}; if it is "
                f"known sooner, give that column lag: {back - year.number}"
            )
