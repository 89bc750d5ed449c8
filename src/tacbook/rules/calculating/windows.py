"""Writing out one year of a series, as x[Y-1], or a run of years, as mean(x, Y-3, Y-1)."""

from __future__ import annotations

from tacbook.equations import Expr
from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import BASELINE_COUNT, RECENT_COUNT, Over, Term, fewest_terms
from tacbook.equations.binding import operands
from tacbook.equations.parsing import Call, FormulaError, Subscript
from tacbook.equations.ties import Exact
from tacbook.rules.calculating.formula_years import Binding, FormulaYears
from tacbook.rules.calculating.series_reads import Reads, check_lag, reads_in, series_symbol
from tacbook.rules.definition.file_form import LONGEST_WINDOW
from tacbook.rules.definition.series import Window
from tacbook.rules.formulas.year_references import (
    LIMITS_YEAR,
    RUNNING_YEAR,
    Context,
    Running,
    Year,
    YearError,
)


class Windows:
    """Writes out the parts of one rule's formulas that read series in stated years."""

    def __init__(self, scope: Binding, years: FormulaYears) -> None:
        self._scope = scope
        self._build = scope.build
        self._years = years
        self._made: dict[tuple[object, ...], tuple[Expr, Context]] = {}

    # One year.

    def one_year(self, syntax: Subscript, context: Context) -> Expr:
        """What a name or a formula with a year in square brackets stands for."""
        stated = self._years.stated(syntax.position, context)
        name = context.name_in(syntax.operand)
        items = self._scope.procedure.lists.get(name)
        if items:

            def item(year: Year) -> Expr:
                if not (year.anchor == LIMITS_YEAR and 1 <= -year.number <= len(items)):
                    raise YearError(f"{name} has only the years Y-1 to Y-{len(items)}, not {year}")
                return items[-year.number - 1]

            return self._years.by_length([stated], item)
        form = self._scope.number(syntax.operand, self._at(stated, context))
        reads = reads_in(form)
        if reads is None:
            raise FormulaError("has square brackets after something that is not a series")
        if stated.anchor == RUNNING_YEAR and isinstance(context.year, Running):
            return form

        def value(year: Year) -> Expr:
            check_lag(year, reads)
            inner = context._replace(year=self._years.calendar_year(year, reads, context))
            return self._scope.number(syntax.operand, inner)

        in_that_year = self._years.by_length([stated], value)
        return (
            in_that_year if stated.anchor == RUNNING_YEAR else self._build.shown(in_that_year, form)
        )

    def _at(self, year: Year, context: Context, tex: str = "") -> Context:
        """The context in which to make the typeset form of what is read in that year."""
        back = 0
        if year.anchor == RUNNING_YEAR and isinstance(context.year, Running):
            specified = {each: int(each.value or 0) for each, _ in year.lengths}
            back = context.year.back - year.at(specified).number
        return context._replace(year=Running(tex or self._years.tex(year, context), back))

    # A run of years.

    def statistic(self, call: Call, context: Context) -> Expr:
        """A statistic over a run of years. Running years for which it is the same share it."""
        ends = self._ends(call, context)
        running = context.year if any(each.anchor == RUNNING_YEAR for each in ends) else None
        key = call, id(context.arguments), running, *self._years.chosen.items()
        if key not in self._made:  # the context is kept, so that its id is not used again
            self._made[key] = self._statistic(call, ends, context), context
        return self._made[key][0]

    def _statistic(self, call: Call, ends: tuple[Year, Year], context: Context) -> Expr:
        first, last = ends
        runs = RUNNING_YEAR in (first.anchor, last.anchor)
        index = f"{{{self._years.index.tex}}}′" if runs else self._years.index.tex
        general = self._term(call, self._at(last, context, index))
        reads = _reads_of_window(call, general.value)
        count = RECENT_COUNT if last.anchor else BASELINE_COUNT
        if general.given is None and first.anchor == last.anchor:
            count = _count_of(first, last)
        statistic = "sum" if call.name == "count" else call.name
        first_tex, last_tex = (self._years.tex(each, context) for each in ends)
        form = Over(statistic, general.value, index, first_tex, last_tex, count)
        if runs and isinstance(context.year, Running):
            specified = {each: int(each.value or 0) for end in ends for each, _ in end.lengths}
            _check_ends(call, first.at(specified), last.at(specified))
            return self._build.shown(self._build.one(series_symbol("", reads)), form)

        def window(first: Year, last: Year) -> Expr:
            years = self._run_of_years(call, reads, first, last, context)
            if len(years) > LONGEST_WINDOW:
                return nodes.Undefined(f"its window from {first} to {last} is too long")
            if not years:
                empty = nodes.Undefined(f"its window from {first} to {last} has no year in it")
                return nodes.number(0) if call.name == "count" else empty
            terms = []
            for year in years:
                term = self._term(call, context._replace(year=year))
                terms.append(term._replace(position=year))
            return Window(
                statistic,
                tuple(terms),
                "recent years" if last.anchor else "baseline years",
                years=years,
                series=tuple(reads),
                is_baseline=not last.anchor,
            )

        return self._build.shown(self._years.by_length(ends, window), form)

    def conditions_by_year(self, call: Call, context: Context) -> dict[int, Expr]:
        """A condition in each year of a run, for years(...) or for a requirement of each year."""
        ends = self._ends(call, context)
        general = self._scope.condition(call.operands[0], context._replace(year=self._years.index))
        reads = _reads_of_window(call, general)
        spans: list[range] = []

        # A parameter may give the run several lengths. Only their years are wanted here.
        def note(first: Year, last: Year) -> Expr:
            spans.append(self._run_of_years(call, reads, first, last, context)[-LONGEST_WINDOW:])
            return nodes.Undefined(str(len(spans)))

        self._years.by_length(ends, note)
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
            start, end = (self._years.calendar_year(each, reads, context) for each in (first, last))
            return nodes.number(int(start <= year <= end))

        inside = Exact((self._years.by_length(ends, is_inside), nodes.number(1)), ("==",))
        if otherwise:
            return self._build.logic("or", [self._build.opposite(inside), holds])
        return self._build.logic("and", [inside, holds])

    def _term(self, call: Call, context: Context) -> Term:
        """What one year adds to a statistic. For a count, that is 1 or 0."""
        if call.name != "count":
            return self._scope.term(call.operands[0], context)
        holds = self._scope.condition(call.operands[0], context)
        one, zero = (self._build.one(nodes.number(each)) for each in (1, 0))
        return Term(self._build.one(nodes.either_or(holds, one, zero)))

    def _ends(self, call: Call, context: Context) -> tuple[Year, Year]:
        _, first, last = operands(call, "x", "first year", "last year")
        return self._years.stated(first, context), self._years.stated(last, context)

    def _run_of_years(
        self, call: Call, reads: Reads, first: Year, last: Year, context: Context
    ) -> range:
        """The calendar years of a run. Raises YearError if the series cannot be read in them."""
        _check_ends(call, first, last)
        for end in (last, first):
            check_lag(end, reads)
        years = range(
            self._years.calendar_year(first, reads, context),
            self._years.calendar_year(last, reads, context) + 1,
        )
        if len(years) > LONGEST_WINDOW and first.anchor == last.anchor:
            raise YearError(f"has a window longer than the limit of {LONGEST_WINDOW} years")
        return years


def _count_of(first: Year, last: Year) -> str:
    """The number of years from one to the other, in TeX."""
    times = dict(last.lengths)
    for each, count in first.lengths:
        times[each] = times.get(each, 0) - count
    lengths = tuple((each, count) for each, count in times.items() if count)
    return Year(last.number - first.number + 1, lengths=lengths).tex("") or "0"


def _reads_of_window(call: Call, general: Expr) -> Reads:
    reads = reads_in(general)
    if reads is None:
        raise FormulaError(f"{call.name} goes over years, but its first operand has no series")
    return reads


def _check_ends(call: Call, first: Year, last: Year) -> None:
    if first.anchor == last.anchor and first.number > last.number:
        raise YearError(f"has a window that runs backwards, from {first} to {last}")
    if first == last and fewest_terms(call.name) > 1:
        what = "a slope" if call.name == "slope" else call.name
        raise YearError(f"has {what} over one year; expected at least two")
