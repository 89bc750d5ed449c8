"""The years that a formula names, such as Y-1 or Y-n, as calendar years and as TeX."""

from collections.abc import Callable, Mapping, Sequence
from typing import Protocol

from tacbook.equations import Expr, Parameter, Step
from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Term
from tacbook.equations.building import Builder
from tacbook.equations.parsing import FormulaError
from tacbook.equations.ties import Exact
from tacbook.rules.calculating.series_reads import Reads
from tacbook.rules.calculating.year_facts import Setting
from tacbook.rules.definition.procedure import Equation, Formula, Procedure
from tacbook.rules.definition.series import Series
from tacbook.rules.formulas.year_references import (
    LIMITS_YEAR,
    Context,
    Running,
    Year,
    YearError,
    year_in,
)


class Binding(Protocol):
    """What the code on years needs of the ``Scope`` that owns it."""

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


class FormulaYears:
    """Works out the years in one rule's formulas.

    ``lengths`` has the parameters that were found to count years, and ``chosen`` the value of
    each for which a formula is being written out. ``index`` is the running year as it is typeset.
    """

    def __init__(self, scope: Binding) -> None:
        self._scope = scope
        self._build = scope.build
        self.index = Running(scope.procedure.running_year)
        self.chosen: dict[Parameter, int] = {}
        self.lengths: dict[Parameter, None] = {}
        self.has_read_year = False

    def year_of_limits(self) -> Expr:
        """What the name Y stands for."""
        self.has_read_year = True
        year = self._build.one(nodes.number(self._scope.setting.year))
        symbol = nodes.Symbol(self.tex(Year(0, LIMITS_YEAR), Context()))
        return self._build.shown(year, self._build.one(symbol))

    def running_year(self, context: Context) -> Expr:
        """What the name year stands for."""
        if context.year is None:
            raise FormulaError("year is the running year of a window; the year of the limits is Y")
        if isinstance(context.year, Running):
            return self._build.one(nodes.Symbol(context.year.tex))
        return self._build.one(nodes.number(context.year))

    def stated(self, syntax: Expr, context: Context) -> Year:
        """The year that a part of a formula names."""
        return year_in(syntax, context, self._scope.quantities, self._build.read)

    def by_length(self, years: Sequence[Year], make: Callable[..., Expr]) -> Expr:
        """What ``make`` gives for these years, with a case for each value of any parameter."""
        parameters = [parameter for year in years for parameter, _ in year.lengths]
        for parameter in parameters:
            if parameter not in self.chosen:
                return self._cases_for(parameter, years, make)
        try:
            return self._build.one(make(*(year.at(self.chosen) for year in years)))
        except YearError as error:
            if not parameters or self._scope.setting.general:
                raise
            values = [f"{each.id} at {self.chosen[each]}" for each in dict.fromkeys(parameters)]
            return nodes.Undefined(f"with {' and '.join(values)} it {error}")

    def _cases_for(
        self, parameter: Parameter, years: Sequence[Year], make: Callable[..., Expr]
    ) -> Expr:
        self.lengths[parameter] = None
        cases = []
        for length in self._scope.setting.lengths_of(parameter):
            self.chosen[parameter] = length
            is_so = Exact((parameter, nodes.number(length)), ("==",))
            condition = self._build.shown(is_so, nodes.Words(f"{parameter.id} is {length}"))
            cases.append(nodes.Case(condition, self.by_length(years, make)))
            del self.chosen[parameter]
        otherwise = nodes.Undefined(f"{parameter.id} is not a whole number of years")
        return self._build.one(nodes.Cases((*cases, nodes.Case(None, otherwise))))

    def calendar_year(self, year: Year, reads: Reads, context: Context) -> int:
        """The year in which these series are read.

        Midway through a bridge, a series that is held back keeps its earlier window.
        """
        if year.anchor != LIMITS_YEAR:
            if year.anchor and isinstance(context.year, int):
                return context.year + year.number
            return year.number
        self.has_read_year = True
        setting = self._scope.setting
        held_back = dict(setting.held_back)
        measured = [series for series in reads if not series.codes] or reads
        back = max((held_back.get(series.id, 0) for series in measured), default=0)
        return setting.year + year.number - back

    def tex(self, year: Year, context: Context) -> str:
        """A year as it is typeset, in the document's own notation."""
        if year.anchor == LIMITS_YEAR:
            return year.tex("y", self._scope.procedure.paper_year)
        if not year.anchor:
            return year.tex("")
        if isinstance(context.year, Running):
            return year.tex(context.year.tex)
        return year.tex(str(context.year))
