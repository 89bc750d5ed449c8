"""A procedure's formulas, bound to the setting of one year."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, cached_property, lru_cache, partial
from typing import NamedTuple, TypeAlias

from tacbook.equations import Expr, Input, Parameter, Quantity, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.building import settled
from tacbook.equations.parsing import Call, FormulaError
from tacbook.equations.ties import Exact
from tacbook.errors import Place
from tacbook.rules.calculating.name_lookup import Scope
from tacbook.rules.calculating.year_facts import Setting
from tacbook.rules.definition.procedure import (
    Formula,
    Message,
    Procedure,
    StatedLimit,
    StatedPanel,
    StatedRequirement,
)
from tacbook.rules.definition.series import Projection, Series
from tacbook.rules.formulas.names import YEARS_WHERE
from tacbook.rules.formulas.year_references import Context

# Words, values to show, and years to list where their conditions hold. Made only when wanted.
Sentence: TypeAlias = tuple[str | Expr | Mapping[int, Expr], ...]

_IN_ORDER = {"<": "be below", "<=": "not be above", ">": "be above", ">=": "not be below"}


class Limit(NamedTuple):
    """A step that is recommended. ``previous`` is last year's limit, where that is an input.

    One of a later ``stage`` may be one that ``revises`` another, and ``starts_from`` its announced
    value.
    """

    step: Step
    previous: Input | None
    stage: int
    revises: Step | None
    starts_from: Expr | None
    named: Sentence

    @property
    def name(self) -> str:
        return self.step.id


class Requirement(NamedTuple):
    """A condition without which the procedure gives no answer, and its name in a few words."""

    condition: Expr
    blamed: Quantity | None
    message: Callable[[], Sentence]
    name: str


class OpenRange(NamedTuple):
    """A quantity that may be left out where no value from low to high changes the limits."""

    quantity: Quantity
    low: Expr
    high: Expr
    description: str


class Remark(NamedTuple):
    """A note, given if its condition holds in a year that uses any of its equations."""

    condition: Expr | None
    equations: tuple[str, ...]
    message: Callable[[], Sentence]
    is_warning: bool


class Panel(NamedTuple):
    """One plot of a Figure, with curves drawn against a quantity.

    ``curves`` and ``marks`` are by name. The axis reaches at least to ``up_to``.
    Any inputs that are ``moved`` all take the value on the axis, in place of ``against``.
    """

    against: Quantity
    curves: Mapping[str, Expr]
    marks: Mapping[str, Expr]
    up_to: float = 0
    x_label: str = ""
    y_label: str = ""
    moved: tuple[Quantity, ...] = ()
    caveat: str = ""


class Figure(NamedTuple):
    """A figure of the control rule that the procedure file asks for."""

    name: str
    caption: str
    number: str
    panels: tuple[Panel, ...]


class Rule:
    """A procedure's formulas as they apply in one Setting, ready to be given a year's numbers.

    ``steps`` is in the order of the file, with a yearly equation's steps in its place.
    ``evidence`` has steps that no limit needs, which are shown if they can be computed.
    ``overtaken`` has the limits that a revision leaves behind, each with any step in its place.
    The ``unlisted`` steps are in the results and the workbook alone.
    """

    def __init__(self, procedure: Procedure, setting: Setting) -> None:
        self.procedure = procedure
        self.setting = setting
        self._scope = scope = Scope(procedure, setting)
        self._lent: dict[tuple[Formula, int], Expr] = {}
        self._bound: dict[tuple[Formula, bool], Expr] = {}
        self.named = named = scope.steps
        self.announcements = scope.announcements
        self.general_steps = scope.windows.general
        self.steps_of = {
            name: [named[name]]
            if name in named
            else [step for _, step in sorted(scope.windows.yearly[name].items())]
            for name in procedure.equations
        }
        self.steps = tuple(step for steps in self.steps_of.values() for step in steps)
        stated = [
            each
            for each in procedure.limits
            if setting.only in ("", each.name) and self._is_set(each)
        ]
        self.limits = tuple(
            Limit(
                named[each.name],
                each.previous,
                each.stage,
                named.get(each.revises),
                None if setting.is_held else each.starts_from and self.number(each.starts_from),
                self.sentence(each.named),
            )
            for each in stated
        )
        self.unlisted = {
            named[name]
            for each in procedure.limits
            for name in each.equations
            if not each.is_listed
        }
        self.listed_limits = [each for each in self.limits if each.step not in self.unlisted]
        self.overtaken = {
            named[each.name]: named.get(name)
            for each in stated
            for stage, name in each.replaced.items()
            if stage <= setting.stage and not setting.is_held
        }
        evidence = {} if setting.is_held else procedure.evidence
        shown = (name for name, when in evidence.items() if self._is_so(when))
        self.evidence = (*filter(None, self.overtaken.values()), *map(named.__getitem__, shown))
        self.open_ranges = tuple(
            OpenRange(r.quantity, self._fixed(r.low), self._fixed(r.high), r.description)
            for r in (() if setting.is_held else procedure.open_ranges)
        )

    def _is_set(self, limit: StatedLimit) -> bool:
        """Whether the year has reached the limit's stage, and has any input that it needs."""
        setting, course = self.setting, self.procedure.courses.of(limit.name)
        if setting.is_held:
            if any(each.course == course.name for each in setting.kept):
                return True
            if held := course.shares if course.is_optional else course.held:
                return limit.needs is None or held.id in setting.listed
        has_input = limit.needs is None or limit.needs.id in setting.listed
        return limit.stage <= setting.stage and has_input

    @property
    def starts(self) -> Mapping[str, Expr]:
        """What each yearly equation is before its first year, as that is typeset."""
        return self._scope.windows.starts

    @property
    def series_of_recursions(self) -> list[tuple[Series, ...]]:
        """For each equation that reads its own earlier years, the series that it uses."""
        windows = self._scope.windows
        return [
            (*windows.reads[name], *windows.moving_starts.get(name, ()))
            for name in self.procedure.recursions
        ]

    def first_year(self, name: str) -> int:
        """The year from which a yearly equation's own formula holds."""
        return self._scope.windows.first_year(name)

    def parts_of(self, total: Limit) -> list[Limit]:
        """The limits that a total adds up. Empty if its formula does anything else."""
        formula, limits = nodes.bare(total.step.formula), {e.step: e for e in self.limits}
        if not isinstance(formula, nodes.Sum) or "-" in formula.signs:
            return []
        parts = [
            limits.get(each) for each in map(nodes.bare, formula.operands) if isinstance(each, Step)
        ]
        found = [each for each in parts if each and each.step.unit == total.step.unit]
        return found if len(found) == len(formula.operands) else []

    @property
    def lengths(self) -> list[Parameter]:
        """The parameters that count years."""
        return list(self._scope.windows.lengths)

    @property
    def depends_on_year(self) -> bool:
        """Whether another year's limits could have other formulas."""
        _ = self.requirements
        procedure = self.procedure
        return (
            bool(procedure.series) or procedure.cycle.years > 1 or self._scope.windows.has_read_year
        )

    def check(self) -> None:
        """Bind the formulas that are otherwise read only when wanted. A fault raises InputError."""
        _ = self.figures, self.thresholds
        _ = [e.message() for e in self.requirements], [e.message() for e in self.remarks]
        for each in self.procedure.projections:
            self.on_scale(each, self.setting.year - each.lag)

    def on_scale(self, projection: Projection, year: int) -> Expr:
        """A projection's subject in one year, as an expression on the scale of its intervals."""
        key = projection.formula, year
        if key not in self._lent:
            self._lent[key] = self._scope.bound(projection.formula, Context(year=year), False)
        return self._lent[key]

    @cached_property
    def reachable(self) -> dict[Quantity, None]:
        """Every quantity that the limits could use, on any path."""
        return dict.fromkeys(trace.quantities_used(limit.step for limit in self.limits))

    @cached_property
    def requirements(self) -> tuple[Requirement, ...]:
        """The requirements on these limits, less any that hold whatever the values."""
        if self.setting.is_held:
            return ()
        names = {limit.name for limit in self.limits}
        every = [
            bound
            for each in self.procedure.requirements
            if names.intersection(each.limits) or not each.limits
            for bound in self._requirements(each)
        ]
        every += () if self.setting.general else map(self._is_provided_for, self.lengths)
        return tuple(each for each in every if not settled(each.condition))

    def _is_provided_for(self, length: Parameter) -> Requirement:
        values = self.setting.lengths_of(length)
        tests = (Exact((length, nodes.number(each)), ("==",)) for each in values)
        span = f" from {values[0]} to {values[-1]}" if len(values) > 1 else ""
        name = f"it counts years, so is a whole number{span}"
        message = ("is ", length, f"; expected a whole number of years{span}")
        condition = self._scope.build.logic("or", list(tests))
        return Requirement(condition, length, lambda: message, name)

    @cached_property
    def remarks(self) -> tuple[Remark, ...]:
        """The procedure file's notes and warnings that could be given at this stage."""
        return tuple(
            Remark(
                each.when and self._scope.bound(each.when, Context(), True),
                each.equations,
                cache(partial(self.sentence, each.message)),
                each.is_warning,
            )
            for each in (() if self.setting.is_held else self.procedure.notes)
            if each.stage in (None, self.setting.stage) or self.setting.general
        )

    @cached_property
    def figures(self) -> tuple[Figure, ...]:
        return tuple(
            Figure(each.name, each.caption, each.number, tuple(map(self._panel, each.panels)))
            for each in self.procedure.figures
        )

    @cached_property
    def thresholds(self) -> dict[str, tuple[Quantity, Quantity]]:
        """By name, each quantity that is set against a threshold, and that threshold."""
        return {
            name: (self._quantity(value, Context()), self._quantity(threshold, Context()))
            for name, (value, threshold) in self.procedure.thresholds.items()
        }

    def number(self, formula: Formula) -> Expr:
        """A formula that gives a number, bound to this rule's quantities."""
        return self._bound_once(formula, is_condition=False)

    def condition(self, formula: Formula) -> Expr:
        """A formula that gives a condition, bound to this rule's quantities."""
        return self._bound_once(formula, is_condition=True)

    def sentence(self, message: Message) -> Sentence:
        """A message with its formulas bound, ready for ``Calculation.words``."""
        return self._sentence(message, Context())

    def _bound_once(self, formula: Formula, is_condition: bool) -> Expr:
        """A rule is shared among calculations, and each binding counts towards its size."""
        if (formula, is_condition) not in self._bound:
            self._bound[formula, is_condition] = self._scope.bound(formula, Context(), is_condition)
        return self._bound[formula, is_condition]

    def _fixed(self, formula: Formula) -> Expr:
        expr = self.number(formula)
        used = trace.quantities_used([expr])
        if not all(isinstance(each, Parameter) and each.value is not None for each in used):
            raise formula.place.refused("may use only numbers, and parameters that have a value")
        return expr

    def _quantity(self, formula: Formula, context: Context) -> Quantity:
        expr = nodes.bare(self._scope.bound(formula, context, False))
        if not isinstance(expr, Quantity):
            raise formula.place.refused("expected one name, or one year of a series")
        return expr

    def _is_so(self, when: Formula | None) -> bool:
        holds = True if when is None else settled(self._scope.bound(when, Context(), True))
        if when is not None and holds is None:
            raise when.place.refused("may depend only on Y, the readings and has_column")
        return bool(holds)

    def _panel(self, panel: StatedPanel) -> Panel:
        curves, marks = (
            {name: self.number(formula) for name, formula in group.items()}
            for group in (panel.curves, panel.marks)
        )
        against = self._quantity(panel.against, Context())
        return Panel(against, curves, marks, panel.up_to, panel.x_label, panel.y_label)

    def _by_year(self, call: Call, context: Context, place: Place) -> dict[int, Expr]:
        try:
            return self._scope.windows.conditions_by_year(call, context._replace(place=place))
        except FormulaError as error:
            raise place.refused(str(error)) from error

    def _sentence(self, message: Message, context: Context) -> Sentence:
        def bound(piece: Formula) -> Expr | Mapping[int, Expr]:
            if isinstance(piece.syntax, Call) and piece.syntax.name == YEARS_WHERE:
                return self._by_year(piece.syntax, context, piece.place)
            if context.year is None:
                return self.number(piece)
            return self._scope.bound(piece, context, False)

        return tuple(piece if isinstance(piece, str) else bound(piece) for piece in message)

    def _requirements(self, stated: StatedRequirement) -> Iterator[Requirement]:
        by_year: dict[int, Expr] = {}
        if stated.years:
            ends = (each.syntax for each in stated.years)
            call = Call((stated.holds.syntax, *ends), "each_year")
            by_year = self._by_year(call, Context(), stated.holds.place)
        for year in by_year if stated.years else [None]:
            context = Context(year=year)
            holds = cache(partial(self._scope.bound, stated.holds, context, True))
            condition = holds() if year is None else by_year[year]
            if stated.when:
                applies = self._scope.bound(stated.when, context, True)
                condition = self._unless(applies, condition, stated.holds.place)
            if stated.about:
                blamed: Quantity | None = self._quantity(stated.about, context)
            else:
                blamed = next((e for e in nodes.within(holds()) if isinstance(e, Quantity)), None)
            message = cache(
                partial(self._sentence, stated.message, context)
                if stated.message
                else partial(_reason, stated.name, holds())
            )
            yield Requirement(condition, blamed, message, stated.name)

    def _unless(self, applies: Expr, holds: Expr, place: Place) -> Expr:
        build = self._scope.build
        try:
            return build.logic("or", [build.opposite(applies), holds])
        except FormulaError as error:
            raise place.refused(str(error)) from error


def _reason(name: str, condition: Expr) -> Sentence:
    match condition:
        case nodes.Comparison((Quantity() as a, Quantity() as b), (sign,)) if sign in _IN_ORDER:
            return (f"{a.id} (", a, f") must {_IN_ORDER[sign]} {b.id} (", b, ")")
    return (f"does not meet the procedure's requirement: {name}",)


@lru_cache(maxsize=256)
def rule_for(procedure: Procedure, setting: Setting) -> Rule:
    """The Rule for a procedure in a setting. It is cached, so calculations share it."""
    return Rule(procedure, setting)


def whole_rule(procedure: Procedure) -> Rule:
    """The rule with every step and limit that it can have."""
    return rule_for(procedure, Setting.whole(procedure))
