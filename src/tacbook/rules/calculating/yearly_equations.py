"""Equations that are worked year by year, and so are series themselves."""

from tacbook.equations import Expr, Step
from tacbook.equations.parsing import FormulaError
from tacbook.equations.symbols import with_subscript
from tacbook.rules.calculating.formula_years import Binding, FormulaYears
from tacbook.rules.calculating.series_reads import Reads, check_lag, reads_in, series_symbol
from tacbook.rules.definition.calendar import YEAR_MARK, year_in_text
from tacbook.rules.definition.procedure import EachYear, Equation
from tacbook.rules.definition.value_keys import ValueKey
from tacbook.rules.formulas.year_references import LIMITS_YEAR, Context, Year, YearError


class YearlyEquations:
    """Makes a step for each year in which a formula asks for a yearly equation.

    By equation, ``general`` has it as it is typeset, ``steps`` its steps by year, ``reads`` its
    series, and ``starts`` what it is before its first year, as typeset. ``moving_starts`` has the
    series in each start that is counted from the year of the limits, as a forecast's is.
    """

    def __init__(self, scope: Binding, years: FormulaYears) -> None:
        self._scope = scope
        self._years = years
        self._begun: set[tuple[str, int]] = set()
        self._worked_up_to: dict[tuple[str, ...], int] = {}
        self.general: dict[str, Step] = {}
        self.steps: dict[str, dict[int, Step]] = {}
        self.reads: dict[str, Reads] = {}
        self.starts: dict[str, Expr] = {}
        self.moving_starts: dict[str, Reads] = {}

    def declare(self, name: str) -> None:
        """Make an equation's typeset form, and find which series it reads.

        A recursion's equations are read again until it is known what each of them reads.
        """
        recursion = self._scope.procedure.recursions.get(name, ())
        is_settled = name in self.general
        while not is_settled:
            known = [self.reads.get(each, {}) for each in recursion]
            for each in recursion or [name]:
                self._make_general(self._scope.procedure.equations[each], bool(recursion))
            is_settled = known == [self.reads[each] for each in recursion]

    def _make_general(self, equation: Equation, is_recursive: bool) -> None:
        name = equation.quantity.id
        context = Context(year=self._years.index)
        symbol = with_subscript(equation.quantity.symbol, self._years.index.tex)
        meaning = YEAR_MARK.sub("each year", equation.quantity.meaning)
        self.general[name] = self._scope.step(equation, context, symbol=symbol, meaning=meaning)
        forms = [self.general[name].formula]
        span = equation.each_year
        if span and span.before:
            start = self._scope.bound(span.before, context, False)
            self.starts[name] = start
            if span.moves:
                self.moving_starts[name] = reads_in(start) or {}
                try:
                    check_lag(Year(span.first - 1, LIMITS_YEAR), self.moving_starts[name])
                except YearError as error:
                    raise span.before.place.refused(str(error)) from error
            elif not is_recursive:
                forms.append(start)
        reads = reads_in(*forms)
        if reads is None:
            raise equation.place.refused("is for each year, but reads no series")
        self.reads[name] = reads
        self.steps.setdefault(name, {})

    def in_running_year(self, name: str, context: Context) -> Expr:
        """What the bare name of a series, or of a yearly equation, stands for."""
        year = context.year
        series = self._scope.series.get(name)
        if year is None:
            lag = series.lag if series else 1
            first = Year(-lag - 2, LIMITS_YEAR)
            last = Year(-lag, LIMITS_YEAR)
            raise FormulaError(
                f"{name} is a series; say which year, as {name}[{last}], or which years, as "
                f"mean({name}, {first}, {last})"
            )
        if isinstance(year, int):
            return series.at(year) if series else self._in_year(name, year)
        symbol = (series or self._scope.procedure.equations[name].quantity).symbol
        reads = {series: 0} if series else self.reads.get(name, {})
        tex = with_subscript(symbol, year.tex)
        return self._scope.build.one(series_symbol(tex, reads, year.back))

    def first_year(self, name: str) -> int:
        """The year from which an equation's own formula holds."""
        span = self._scope.procedure.equations[name].each_year or EachYear()
        reads = {**self.reads.get(name, {}), **self.moving_starts.get(name, {})}
        first = Year(span.first, LIMITS_YEAR if span.moves else "")
        return self._years.calendar_year(first, reads, Context())

    def _in_year(self, name: str, year: int) -> Expr:
        """An equation's step for one year or, before its first year, its starting value."""
        equation = self._scope.procedure.equations[name]
        span = equation.each_year
        if span and span.before and year < self.first_year(name):
            return self._scope.bound(span.before, Context(year=year), False)
        if name not in self.reads or (name, year) in self._begun:
            raise YearError(f"is in a circle: {name} for {year} needs itself")
        if year in self.steps[name]:
            return self.steps[name][year]

        self._work_years_before(name, year)
        reads = self.reads[name]
        lag = max((series.lag - back for series, back in reads.items()), default=0)
        latest = self._years.calendar_year(Year(-lag, LIMITS_YEAR), reads, Context())
        meaning = equation.quantity.meaning
        if not YEAR_MARK.search(meaning):
            meaning += " for #"
        # The step serves every formula, so must not depend on the lengths that this one chose.
        chosen_by_caller = self._years.chosen
        self._years.chosen = {}
        self._begun.add((name, year))
        self.steps[name][year] = self._scope.step(
            equation,
            Context(year=year),
            id=ValueKey(name, lag=latest - year).id,
            symbol=with_subscript(equation.quantity.symbol, str(year)),
            meaning=YEAR_MARK.sub(year_in_text(year - self._scope.setting.year), meaning),
        )
        self._begun.remove((name, year))
        self._years.chosen = chosen_by_caller
        return self.steps[name][year]

    def _work_years_before(self, name: str, year: int) -> None:
        """Work a recursion from its start, so that no year waits on a long chain of others."""
        procedure = self._scope.procedure
        recursion = procedure.recursions.get(name, ())
        first_years = {}
        for member in recursion:
            span = procedure.equations[member].each_year
            if span and span.before:
                first_years[member] = self.first_year(member)
        first = self._worked_up_to.get(recursion) or min(first_years.values(), default=year)
        for earlier in range(first, year):
            self._worked_up_to[recursion] = earlier + 1
            for member in first_years:
                self._in_year(member, earlier)
