"""A procedure's formulas, bound to the setting of one year."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property, lru_cache, partial
from types import MappingProxyType
from typing import NamedTuple

from tacbook.equations import Expr, Input, Parameter, Quantity, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.building import settled
from tacbook.errors import FindingKind
from tacbook.rules.calculating.bound_formulas import BoundFormulas, Sentence
from tacbook.rules.calculating.name_lookup import Scope
from tacbook.rules.calculating.requirements import Requirement, bound_requirements, whole_years
from tacbook.rules.calculating.year_facts import Setting
from tacbook.rules.definition.procedure import (
    Formula,
    Message,
    Procedure,
    StatedLimit,
    StatedPanel,
)
from tacbook.rules.definition.series import Projection, Series
from tacbook.rules.formulas.year_references import Context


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


class OpenRange(NamedTuple):
    """A quantity that may be left out where no value from low to high changes the limits."""

    quantity: Quantity
    low: Expr
    high: Expr
    description: str


class Alert(NamedTuple):
    """A note, a warning or a piece of evidence that a year may raise, as a finding of this kind.

    It is raised if its condition holds, and the year's path has any of each group in ``along``.
    ``given`` says, by id, what has to be given or left out. ``about`` is the value at fault.
    If the message speaks of files or of what to type, ``for_reader`` is the same without that.
    One that ``is_restated`` is in the paper already, in a table or a reason.
    """

    message: Callable[[], Sentence]
    kind: FindingKind = FindingKind.NOTE
    condition: Expr | None = None
    along: Sequence[Sequence[Expr]] = ()
    given: Mapping[str, bool] = MappingProxyType({})
    about: Quantity | None = None
    for_reader: Callable[[], Sentence] | None = None
    is_restated: bool = False

    @property
    def is_warning(self) -> bool:
        return self.kind is FindingKind.WARNING


def saying(*pieces: str | Expr | Mapping[int, Expr]) -> Callable[[], Sentence]:
    """An alert's message, from pieces that are already to hand."""
    return lambda: pieces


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


class RuleFigure(NamedTuple):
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
        self._scope = Scope(procedure, setting)
        self._formulas = BoundFormulas(self._scope)
        self._on_scale: dict[tuple[Formula, int], Expr] = {}
        self.named = self._scope.steps
        self.announcements = self._scope.announcements
        self.general_steps = self._scope.yearly.general
        self.steps_of = {name: self._steps_of(name) for name in procedure.equations}
        self.steps = tuple(step for steps in self.steps_of.values() for step in steps)

        asked_for = [limit for limit in procedure.limits if setting.only in ("", limit.name)]
        stated_limits = [limit for limit in asked_for if self._is_set(limit)]
        self.limits = tuple(self._limit(limit) for limit in stated_limits)
        self.unlisted: set[Step] = set()
        for limit in procedure.limits:
            if not limit.is_listed:
                self.unlisted.update(self.named[name] for name in limit.equations)
        self.listed_limits = [limit for limit in self.limits if limit.step not in self.unlisted]

        self.overtaken: dict[Step, Step | None] = {}
        self.evidence: tuple[Step, ...] = ()
        self.open_ranges: tuple[OpenRange, ...] = ()
        if not setting.is_held:
            self.overtaken = self._overtaken(stated_limits)
            replacing = [step for step in self.overtaken.values() if step]
            shown = [
                self.named[name] for name, when in procedure.evidence.items() if self._is_so(when)
            ]
            self.evidence = (*replacing, *shown)
            self.open_ranges = tuple(
                OpenRange(quantity, self._fixed(low), self._fixed(high), description)
                for quantity, low, high, description in procedure.open_ranges
            )

    def _steps_of(self, equation: str) -> list[Step]:
        """An equation's one step or, if it is worked year by year, its steps in order of year."""
        if equation in self.named:
            return [self.named[equation]]
        by_year = self._scope.yearly.steps[equation]
        return [by_year[year] for year in sorted(by_year)]

    def _limit(self, stated: StatedLimit) -> Limit:
        starts_from = None
        if stated.starts_from and not self.setting.is_held:
            starts_from = self.number(stated.starts_from)
        return Limit(
            self.named[stated.name],
            stated.previous,
            stated.stage,
            self.named.get(stated.revises),
            starts_from,
            self.sentence(stated.named),
        )

    def _overtaken(self, limits: list[StatedLimit]) -> dict[Step, Step | None]:
        overtaken = {}
        for limit in limits:
            for stage, replacement in limit.replaced.items():
                if stage <= self.setting.stage:
                    overtaken[self.named[limit.name]] = self.named.get(replacement)
        return overtaken

    def _is_set(self, limit: StatedLimit) -> bool:
        """Whether the year has reached the limit's stage, and has any input that it needs."""
        setting, course = self.setting, self.procedure.courses.of(limit.name)
        if setting.is_held:
            if any(each.course == course.name for each in setting.kept):
                return True
            held = course.shares if course.is_optional else course.held
            if held:
                return limit.needs is None or held.id in setting.listed
        has_input = limit.needs is None or limit.needs.id in setting.listed
        return limit.stage <= setting.stage and has_input

    @property
    def starts(self) -> Mapping[str, Expr]:
        """What each yearly equation is before its first year, as that is typeset."""
        return self._scope.yearly.starts

    @property
    def series_of_recursions(self) -> list[tuple[Series, ...]]:
        """For each equation that reads its own earlier years, the series that it uses."""
        yearly = self._scope.yearly
        return [
            (*yearly.reads[name], *yearly.moving_starts.get(name, ()))
            for name in self.procedure.recursions
        ]

    def first_year(self, name: str) -> int:
        """The year from which a yearly equation's own formula holds."""
        return self._scope.yearly.first_year(name)

    def parts_of(self, total: Limit) -> list[Limit]:
        """The limits that a total adds up. Empty if its formula does anything else."""
        formula = nodes.bare(total.step.formula)
        if not isinstance(formula, nodes.Sum) or "-" in formula.signs:
            return []
        by_step: dict[Expr, Limit] = {limit.step: limit for limit in self.limits}
        parts = []
        for term in formula.operands:
            part = by_step.get(nodes.bare(term))
            if part is None or part.step.unit != total.step.unit:
                return []
            parts.append(part)
        return parts

    @property
    def lengths(self) -> list[Parameter]:
        """The parameters that count years."""
        return list(self._scope.years.lengths)

    @property
    def depends_on_year(self) -> bool:
        """Whether another year's limits could have other formulas."""
        _ = self.requirements  # binding them shows whether they read Y
        if self.procedure.series or self.procedure.cycle.years > 1:
            return True
        return self._scope.years.has_read_year

    def check(self) -> None:
        """Bind the formulas that are otherwise read only when wanted. A fault raises InputError."""
        _ = self.figures, self.thresholds
        for requirement in self.requirements:
            requirement.message()
        for alert in self.alerts:
            alert.message()
        for projection in self.procedure.projections:
            self.on_scale(projection, self.setting.year - projection.lag)

    def on_scale(self, projection: Projection, year: int) -> Expr:
        """A projection's subject in one year, as an expression on the scale of its intervals."""
        key = projection.formula, year
        if key not in self._on_scale:
            self._on_scale[key] = self._scope.bound(projection.formula, Context(year=year), False)
        return self._on_scale[key]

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
        requirements: list[Requirement] = []
        for stated in self.procedure.requirements:
            if not stated.limits or names.intersection(stated.limits):
                requirements += bound_requirements(stated, self._formulas)
        if not self.setting.general:
            requirements += [whole_years(length, self._scope) for length in self.lengths]
        return tuple(each for each in requirements if not settled(each.condition))

    @cached_property
    def alerts(self) -> tuple[Alert, ...]:
        """The procedure file's notes and warnings that could be given at this stage."""
        if self.setting.is_held:
            return ()
        alerts = []
        for note in self.procedure.notes:
            if note.stage in (None, self.setting.stage) or self.setting.general:
                condition = self._scope.bound(note.when, Context(), True) if note.when else None
                whole = (*note.message, " ", *note.advice) if note.advice else note.message
                message = cache(partial(self.sentence, whole))
                fact = partial(self.sentence, note.message)
                kind = FindingKind.WARNING if note.is_warning else FindingKind.NOTE
                steps = [step for name in note.equations for step in self.steps_of[name]]
                along = [steps] if note.equations else []
                alerts.append(Alert(message, kind, condition, along, for_reader=fact))
        return tuple(alerts)

    @cached_property
    def figures(self) -> tuple[RuleFigure, ...]:
        """The figures of the control rule that the procedure file asks for."""
        return tuple(
            RuleFigure(each.name, each.caption, each.number, tuple(map(self._panel, each.panels)))
            for each in self.procedure.figures
        )

    @cached_property
    def thresholds(self) -> dict[str, tuple[Quantity, Quantity]]:
        """By name, each quantity that is set against a threshold, and that threshold."""
        return {
            name: (
                self._formulas.quantity(value, Context()),
                self._formulas.quantity(threshold, Context()),
            )
            for name, (value, threshold) in self.procedure.thresholds.items()
        }

    def number(self, formula: Formula) -> Expr:
        """A formula that gives a number, bound to this rule's quantities."""
        return self._formulas.once(formula, is_condition=False)

    def condition(self, formula: Formula) -> Expr:
        """A formula that gives a condition, bound to this rule's quantities."""
        return self._formulas.once(formula, is_condition=True)

    def sentence(self, message: Message) -> Sentence:
        """A message with its formulas bound, ready for ``Calculation.words``."""
        return self._formulas.sentence(message, Context())

    def _fixed(self, formula: Formula) -> Expr:
        """One end of an open range, which no input may move."""
        expr = self.number(formula)
        used = trace.quantities_used([expr])
        if not all(isinstance(each, Parameter) and each.value is not None for each in used):
            raise formula.place.refused("may use only numbers, and parameters that have a value")
        return expr

    def _is_so(self, when: Formula | None) -> bool:
        """Whether a condition holds, where the setting alone has to decide that."""
        if when is None:
            return True
        holds = settled(self._scope.bound(when, Context(), True))
        if holds is None:
            raise when.place.refused("may depend only on Y, the readings and has_column")
        return holds

    def _panel(self, panel: StatedPanel) -> Panel:
        curves = {name: self.number(formula) for name, formula in panel.curves.items()}
        marks = {name: self.number(formula) for name, formula in panel.marks.items()}
        against = self._formulas.quantity(panel.against, Context())
        return Panel(against, curves, marks, panel.up_to, panel.x_label, panel.y_label)


@lru_cache(maxsize=256)
def rule_for(procedure: Procedure, setting: Setting) -> Rule:
    """The Rule for a procedure in a setting. It is cached, so calculations share it."""
    return Rule(procedure, setting)


def whole_rule(procedure: Procedure) -> Rule:
    """The rule with every step and limit that it can have."""
    return rule_for(procedure, Setting.whole(procedure))
