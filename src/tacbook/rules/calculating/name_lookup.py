"""What the names in a procedure's formulas stand for, in one setting."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from tacbook.base.words import listed
from tacbook.equations import Expr, Input, Parameter, Step
from tacbook.equations import expressions as nodes
from tacbook.equations.binding import Binder, operands
from tacbook.equations.parsing import Call, FormulaError, Subscript, Text
from tacbook.errors import Place, quoted
from tacbook.inputs.spelling import canonical
from tacbook.rules.calculating.formula_years import FormulaYears
from tacbook.rules.calculating.series_reads import SeriesSymbol
from tacbook.rules.calculating.windows import Windows
from tacbook.rules.calculating.year_facts import FINDINGS, Setting
from tacbook.rules.calculating.yearly_equations import YearlyEquations
from tacbook.rules.definition.courses import margin
from tacbook.rules.definition.procedure import Definition, Equation, Formula, Procedure
from tacbook.rules.definition.series import Observation
from tacbook.rules.definition.value_keys import name_in_formulas
from tacbook.rules.formulas.names import FINDING, STATISTICS, YEARS_WHERE, series_by_name
from tacbook.rules.formulas.year_references import RUNNING_YEAR, Context

HELD = "held"


class Choice(NamedTuple):
    """The option that is in force for a reading, or for the working group's finding."""

    chosen: str
    options: tuple[str, ...]


class Scope(Binder[Context]):
    """Binds a procedure's equations in one setting. Raises InputError for a faulty formula.

    ``steps`` has each equation that has one value. ``announcements`` has an input for each limit
    that the working group set.
    """

    def __init__(self, procedure: Procedure, setting: Setting) -> None:
        inputs = {name_in_formulas(each.id): each for each in procedure.inputs}
        parameters = {each.id: each for each in procedure.parameters}
        super().__init__({**inputs, **parameters})
        self.procedure = procedure
        self.setting = setting
        self.series = {
            name: sharing[0] for name, sharing in series_by_name(procedure.series).items()
        }
        self.years = FormulaYears(self)
        self.windows = Windows(self, self.years)
        self.yearly = YearlyEquations(self, self.years)
        self.steps: dict[str, Step] = {}
        self.announcements: dict[str, Input] = {}
        self._choices = _choices_of(procedure, setting)
        self._kept = {kept.course: kept for kept in setting.kept}
        self._bind_equations()

    def _bind_equations(self) -> None:
        """Make the step of each equation, after those of the equations that it needs."""
        limits = {limit.name for limit in self.procedure.limits}
        set_at = dict(self.setting.set_at)
        for name in self.procedure.uses:
            equation = self.procedure.equations.get(name)
            if equation is None:  # a shape, which is written out where it is used
                continue
            if equation.each_year:
                self.yearly.declare(name)
                continue
            step = self.step(equation, Context())
            if name in set_at:
                step = replace(step, formula=nodes.number(set_at[name]))
            elif self.setting.is_held and name in limits:
                step = self._while_held(step)
            self.steps[name] = step
            if name in self.setting.decided:
                meaning = f"{step.meaning}, as the working group set it"
                id = f"decision.limits.{name}"
                self.announcements[name] = Input(id, step.symbol, meaning, step.unit)

    def _while_held(self, limit: Step) -> Step:
        """A limit's step in a year in which the rule does not run."""

        def held_at(figure: Input) -> Step:
            return replace(limit, formula=nodes.Labelled(figure, HELD), number="", part_of="")

        course = self.procedure.courses.of(limit.id)
        assert course.held is not None
        if not course.is_optional:
            return held_at(course.held)
        worked = held_at(course.shares) if course.shares else limit
        kept = self._kept.get(course.name)
        if kept is None or any(
            self._choices[name].chosen != option for name, option in kept.while_readings
        ):
            return worked
        if not kept.while_values:
            return held_at(course.held)
        is_unchanged = self.build.logic("and", [self._stays(*each) for each in kept.while_values])
        cases = (nodes.Case(is_unchanged, course.held, HELD), nodes.Case(None, worked.formula, ""))
        return replace(limit, formula=nodes.Cases(cases), number="", part_of="")

    def _stays(self, id: str, value: float) -> Expr:
        """The condition that a parameter, or last year's figure for a limit, has this value."""
        quantity = self.quantities[name_in_formulas(id)]
        if isinstance(quantity, Parameter):
            return nodes.compared(quantity, "==", nodes.number(value))
        course = next(each for each in self.procedure.courses if each.held is quantity)
        unit = self.procedure.equations[course.name].quantity.unit
        decimals = self.procedure.reported_decimals(course.limits[0])
        room = unit.from_reported(margin(unit.reported_symbol, decimals))
        low, high = (nodes.number(float(f"{end:.10g}")) for end in (value - room, value + room))
        return nodes.Comparison((low, quantity, high), ("<=", "<="))

    def step(self, equation: Equation, context: Context, **naming: str) -> Step:
        """An equation as a step. ``naming`` may give it another id, symbol or meaning."""
        quantity = equation.quantity
        if equation.arguments:
            own_values = {
                name: (value.syntax, Context(place=value.place))
                for name, value in equation.arguments.items()
            }
            context = context._replace(arguments=own_values)
        formula = self._defined(equation.definition, context, equation.place)
        if self._depth:  # one year of a yearly equation, which the formula that wants it only names
            self.build.count_whole(formula)
        if nodes.is_condition(formula):
            message = "is a condition; expected a number. A condition with a name goes under shapes"
            raise equation.place.refused(message)
        decimals = quantity.unit.decimals if equation.decimals is None else equation.decimals
        return Step(
            naming.get("id", quantity.id),
            naming.get("symbol", quantity.symbol),
            naming.get("meaning", quantity.meaning),
            quantity.unit,
            formula,
            number=equation.number,
            part_of=equation.part_of,
            extra_decimals=decimals - quantity.unit.decimals,
            detail=equation.detail,
        )

    def bound(self, formula: Formula, context: Context, is_condition: bool | None = None) -> Expr:
        """A number, a condition or either, with any fault put at the formula's own line."""
        try:
            expr = self.bind(formula.syntax, context._replace(place=formula.place))
            if is_condition is None:
                return expr
            return self.as_condition(expr) if is_condition else self.as_number(expr)
        except FormulaError as error:
            raise formula.place.refused(str(error)) from error

    def _defined(self, definition: Definition, context: Context, place: Place) -> Expr:
        try:
            return self.build.labelled(self._bounded(definition, context), definition.label)
        except FormulaError as error:
            raise place.refused(str(error)) from error

    def _bounded(self, definition: Definition, context: Context, is_case: bool = False) -> Expr:
        """A definition's formula or cases, kept within its bounds."""

        def labelled(bounds: Mapping[str, Formula]) -> list[Expr]:
            return [
                self.build.labelled(self.bound(formula, context, False), label)
                for label, formula in bounds.items()
            ]

        lower, upper = labelled(definition.at_least), labelled(definition.at_most)
        if definition.formula is None:
            value = self.build.cases([self._case(each, context) for each in definition.cases])
        else:
            may_be_condition = not (lower or upper or is_case)
            value = self.bound(definition.formula, context, None if may_be_condition else False)
        return self.build.bounded(value, lower, upper)

    def _case(self, case: Definition, context: Context) -> nodes.Case:
        condition = None if case.when is None else self.bound(case.when, context, True)
        if condition is not None and case.in_words and not isinstance(condition, nodes.Truth):
            condition = self.build.shown(condition, self.build.one(nodes.Words(case.in_words)))
        return nodes.Case(condition, self._bounded(case, context, is_case=True), case.label)

    # The Binder's own hooks.

    def is_defined(self, name: str, context: Context) -> bool:
        procedure = self.procedure
        groups = (self.quantities, self.series, self._choices, procedure.uses, procedure.lists)
        return name in context.arguments or any(name in group for group in groups)

    def name(self, name: str, context: Context) -> Expr:
        procedure = self.procedure
        if argument := context.arguments.get(name):
            syntax, caller = argument
            return self.bound(Formula(syntax, caller.place), caller._replace(year=context.year))
        if name in self.steps:
            return self.steps[name]
        if name in self.series or name in procedure.equations:
            return self.yearly.in_running_year(name, context)
        if name in procedure.shapes:
            return self.call(Call((), name), context)
        if name in procedure.lists:
            raise FormulaError(f"{name} has several years; say which, as {name}[Y-1]")
        if name in self._choices and name not in self.quantities:
            example = f'{name} == "{self._choices[name].options[0]}"'
            raise FormulaError(f"{name} is a choice, not a number; compare it, as {example}")
        if name == "Y":
            return self.years.year_of_limits()
        if name == RUNNING_YEAR and name not in self.quantities:
            return self.years.running_year(context)
        return super().name(name, context)

    def subscript(self, syntax: Expr, context: Context) -> Expr:
        assert isinstance(syntax, Subscript)
        return self.windows.one_year(syntax, context)

    def call(self, call: Call, context: Context) -> Expr:
        if shape := self.procedure.shapes.get(call.name):
            given = zip(shape.arguments, operands(call, *shape.arguments), strict=True)
            arguments = {name: (syntax, context) for name, syntax in given}
            inner = context._replace(arguments=arguments)
            return self._cited(self._defined(shape.definition, inner, shape.place), call, context)
        if call.name in STATISTICS:
            return self.windows.statistic(call, context)
        if call.name == YEARS_WHERE:
            raise FormulaError("years(...) gives words, so belongs alone in {...} in a note")
        if call.name in ("announced", "decided"):
            return self._decided(call, context)
        if call.name == "has_column":
            name = context.name_in(*operands(call, "series"))
            if name not in self.series:
                raise FormulaError("expected has_column(series), with the name of a column")
            series = self.series[name]
            return self._settled(series.id in self.setting.listed, f"{series.meaning} is given")
        return super().call(call, context)

    def _cited(self, expr: Expr, call: Call, context: Context) -> Expr:
        """Typeset a call on an equation that has cases or bounds as a citation of it."""
        equation = self.procedure.equations.get(call.name)
        if equation is None:
            return expr
        stated, number = equation.definition, equation.number
        if not (stated.cases or stated.at_least or stated.at_most):
            return expr
        name = nodes.Words(f"equation ({number})") if number else equation.quantity
        values = tuple(self.bind(each, context) for each in call.operands)
        return self.build.shown(expr, nodes.Citation(values, name))

    def comparison(self, syntax: nodes.Comparison, context: Context) -> Expr:
        sides = [context.resolved(each) for each in syntax.operands]
        texts = [side for side, _ in sides if isinstance(side, Text)]
        if len(sides) != 2 or len(texts) != 1 or syntax.relations[0] not in ("==", "!="):
            return super().comparison(syntax, context)
        other = next(each for each in syntax.operands if context.resolved(each)[0] is not texts[0])
        is_same = self._is(other, texts[0].words, context)
        return is_same if syntax.relations[0] == "==" else self.build.opposite(is_same)

    # Choices.

    def _is(self, syntax: Expr, words: str, context: Context) -> Expr:
        """The condition that a choice, or a series of codes, is the option in these words."""
        name = context.name_in(syntax)
        if name in self._choices:
            choice = self._choices[name]
            option = _among(words, choice.options)
            return self._settled(option == choice.chosen, f"{name} is {option}")
        value = self.number(syntax, context)
        inside = nodes.bare(value)
        series = []
        if isinstance(inside, Observation):
            series = [inside.series]
        elif isinstance(inside, SeriesSymbol):
            series = list(dict(inside.reads))
        if len(series) != 1 or not series[0].codes:
            return self.bind(Text(words), context)  # which refuses it
        option = _among(words, tuple(series[0].codes))
        code = self.build.one(nodes.number(series[0].codes[option]))
        form = nodes.compared(value, "==", nodes.Words(option))
        return self.build.shown(self.build.comparison([value, code], ["=="]), form)

    def _settled(self, holds: bool, words: str) -> Expr:
        """A condition that the setting decides. A general setting typesets it in words."""
        truth = self.build.one(nodes.Truth(holds))
        return self.build.shown(truth, nodes.Words(words)) if self.setting.general else truth

    def _decided(self, call: Call, context: Context) -> Expr:
        """What decided(limit) or announced(limit) stands for."""
        name = context.name_in(*operands(call, "limit"))
        if name not in (each.name for each in self.procedure.limits):
            raise FormulaError(f"expected {call.name}(limit), with the name of a limit")
        if call.name == "decided":
            return self._settled(name in self.announcements, f"the working group set {name}")
        return self.announcements.get(name, self.steps[name])


def _choices_of(procedure: Procedure, setting: Setting) -> dict[str, Choice]:
    """All that a formula may compare with a word in quotes, but for a series' codes."""
    chosen = dict(setting.readings)
    choices = {}
    for reading in procedure.open_readings:
        options = tuple(reading.options)
        choices[reading.name] = Choice(chosen.get(reading.name, options[0]), options)
    choices[FINDING] = Choice(setting.finding, FINDINGS)
    return choices


def _among(words: str, options: tuple[str, ...]) -> str:
    """The option that the words name, in any case or spacing. Raises FormulaError."""
    for option in options:
        if canonical(option) == canonical(words):
            return option
    raise FormulaError(f"{quoted(words)} is not a choice; expected {listed(options, 'or')}")
