"""One procedure applied to one year's section."""

import math
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from tacbook.base.words import listed
from tacbook.equations import Expr, Input, Parameter, Quantity, Range, Step, trace
from tacbook.equations.amounts import amount, amount_of
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import compared
from tacbook.equations.rounding import round_half_up
from tacbook.equations.ties import TOLERANCE
from tacbook.rules.calculating.bound_formulas import Sentence
from tacbook.rules.calculating.open_ranges import Ends, Search, search
from tacbook.rules.calculating.rule import Limit, OpenRange, Rule, rule_for
from tacbook.rules.calculating.year_facts import Setting, announced_limits
from tacbook.rules.definition.calendar import Stage, in_year
from tacbook.rules.definition.courses import YearFigures
from tacbook.rules.definition.procedure import Procedure, Reading
from tacbook.rules.definition.series import Observation, Series, Window
from tacbook.rules.definition.year_data import Section


class PublishedCheck(NamedTuple):
    """A published figure beside the computed one, which is None if the year does not give it."""

    step: Step
    printed: Decimal
    computed: Decimal | None

    @property
    def agrees(self) -> bool:
        return self.printed == self.computed


class Calculation:
    """A procedure worked with one year's numbers. Check ``refusals`` before using it.

    A quantity left open is worked at the top of its range. A ``rule`` may be that of another year,
    if it does not depend on the year.
    """

    def __init__(self, procedure: Procedure, section: Section, rule: Rule | None = None) -> None:
        self.procedure = procedure
        self.section = section
        self.name = section.name
        self.year = section.year
        self.year_name = section.year_name
        self.rule = rule or rule_for(procedure, Setting.of(procedure, section))
        decided = announced_limits(procedure, section)
        announced = {
            each.id: each.unit.from_reported(decided[name])
            for name, each in self.rule.announcements.items()
        }
        self.given = {**procedure.parameter_values(section), **section.inputs, **announced}
        self.open_ranges = [r for r in self.rule.open_ranges if r.quantity.id not in self.given]
        known = Evaluation(self.given)
        stand_ins = {r.quantity.id: known.value(r.high) for r in self.open_ranges}
        self.values = Evaluation({**self.given, **stand_ins})

    def with_section(self, section: Section) -> "Calculation":
        """The same procedure worked for another section.

        Its steps are the very same objects, if only numbers differ.
        """
        return Calculation(self.procedure, section)

    @cached_property
    def limits_by_name(self) -> dict[str, Limit]:
        return {limit.name: limit for limit in self.rule.limits}

    @property
    def standing_limits(self) -> list[Limit]:
        """The listed limits as they now stand, with the latest revision of each in its place."""
        shown = {limit.name: limit for limit in self.rule.listed_limits}
        courses = sorted(self.procedure.courses, key=lambda course: course.name not in shown)
        latest = [course.latest(shown) for course in courses]
        return [shown[name] for name in latest if name]

    def as_it_stood(self, limit: Limit, stage: int) -> Limit | None:
        """The version of a limit that stood at an earlier stage, or None if it was not yet set."""
        by_then = {each.name: each for each in self.rule.limits if each.stage <= stage}
        return by_then.get(self.procedure.courses.of(limit.name).latest(by_then))

    @property
    def figures(self) -> YearFigures:
        """What the year gave, from which each course can say what stands."""
        replacing = (step for step in self.rule.overtaken.values() if step and self.has_value(step))
        return YearFigures(
            self.limits | {step.id: self.reported(step) for step in replacing},
            {stage: decision.limits for stage, decision in self.section.by_stage.items()},
            self.rule.setting.stage,
            self.rule.setting.is_held,
        )

    @property
    def stages(self) -> tuple[Stage, ...]:
        """The year's meetings so far."""
        return self.procedure.stages[: self.rule.setting.stage + 1]

    @cached_property
    def path(self) -> dict[Expr, None]:
        """Every expression that this year consults, each after its parts."""
        evidence = [step for step in self.rule.evidence if self.has_value(step)]
        limits = [limit.step for limit in self.rule.limits]
        return dict.fromkeys(trace.consulted([*limits, *evidence], self.values))

    @cached_property
    def used(self) -> dict[Quantity, None]:
        """Every quantity on this year's path, each after those that it needs."""
        return dict.fromkeys(each for each in self.path if isinstance(each, Quantity))

    @cached_property
    def steps(self) -> list[Step]:
        """The steps on this year's path, each after those that it needs."""
        return [quantity for quantity in self.used if isinstance(quantity, Step)]

    def steps_among(self, equations: Iterable[str]) -> list[Step]:
        """The steps of these equations that are on this year's path."""
        steps = [step for name in equations for step in self.rule.steps_of[name]]
        return [step for step in steps if step in self.used]

    @cached_property
    def windows(self) -> list[Window]:
        """The statistics over runs of years that the limits or the evidence could use."""
        roots = [*(limit.step for limit in self.rule.limits), *self.rule.evidence]
        return [each for each in trace.consulted(roots) if isinstance(each, Window)]

    @property
    def observations(self) -> list[Observation]:
        """Every value that the section's tables give."""
        series = self.procedure.series
        return [each.at(year) for each in series for year in self.section.values_of(each)]

    @property
    def limits(self) -> dict[str, float]:
        """Each limit by name, unrounded and in the unit of the results: tonnes, for a mass."""
        return {limit.name: self.reported(limit.step) for limit in self.rule.limits}

    def value(self, expr: Expr) -> float:
        """An expression's value in the equations' own units, or NaN if it has none."""
        return self.values.value(expr)

    def has_value(self, expr: Expr) -> bool:
        return math.isfinite(self.value(expr))

    def is_below(self, value: Expr, threshold: Expr) -> bool:
        """Whether the value is below the threshold. One that ties with it is not."""
        return self.values.holds(compared(value, "<", threshold))

    def reported(self, quantity: Quantity) -> float:
        """A quantity's value in the unit of the results, where every mass is in tonnes."""
        return quantity.unit.reported(self.value(quantity))

    def amount(self, quantity: Quantity) -> str:
        """A quantity's value as text with its unit, such as 247 500 t."""
        return amount(quantity, self.values.without_noise(quantity))

    def words(self, sentence: Sentence) -> str:
        """A sentence as text, with this year's values and years filled in."""

        def shown(piece: str | Expr | Mapping[int, Expr]) -> str:
            if isinstance(piece, str):
                return in_year(piece, self.year_name)
            if isinstance(piece, Expr):
                return amount_of(piece, self.values.without_noise(piece))
            return listed([str(year) for year, holds in piece.items() if self.values.holds(holds)])

        return "".join(map(shown, sentence))

    def meaning(self, quantity: Quantity) -> str:
        """What a quantity is, in words, with {Y} and the like written as years."""
        return in_year(quantity.meaning, self.year_name)

    def limit_name(self, limit: Limit) -> str:
        """What the table of limits calls a limit."""
        return self.words(limit.named) or self.meaning(limit.step)

    def is_given(self, quantity: Quantity) -> bool:
        """Whether the year file or the procedure supplies the quantity's value."""
        return quantity.id in self.given

    def credible(self, quantity: Quantity) -> Range | None:
        """The range outside which a value is refused, unless the year file confirms it."""
        if isinstance(quantity, Input) and quantity.id.lower() not in self.section.confirmed:
            return quantity.credible
        return None

    def limits_using(self, series: Collection[Series]) -> list[Limit]:
        """The limits that use any of these series on this year's path."""
        limits = []
        for limit in self.rule.limits:
            used = trace.quantities_used([limit.step], self.values)
            if any(isinstance(each, Observation) and each.series in series for each in used):
                limits.append(limit)
        return limits

    def is_overridden(self, parameter: Parameter) -> bool:
        """Whether the section gives the parameter a value other than the procedure's."""
        return self.section.parameters.get(parameter.id, parameter.value) != parameter.value

    def announced(self, step: Step) -> float:
        """An earlier stage's limit in tonnes: the working group's, where it set one."""
        for limit in self.rule.limits:
            if limit.revises is step and limit.starts_from is not None:
                return step.unit.reported(self.value(limit.starts_from))
        return announced_limits(self.procedure, self.section).get(step.id, self.reported(step))

    def decided(self, limit: Limit) -> float | None:
        """The working group's own figure for a limit, in tonnes, if it set one.

        While limits are held, it stands for any revision too.
        """
        return self.decided_limits.get(limit.name)

    @cached_property
    def decided_limits(self) -> dict[str, float]:
        """The working group's own figures by limit, as for ``decided``."""
        decided = self.section.decided_limits
        if not self.rule.setting.is_held:
            return decided
        for_every_version = {}
        for decided_name in decided:
            course = self.procedure.courses.of(decided_name)
            for name in reversed(course.limits):
                if name in self.limits_by_name:
                    for_every_version[name] = decided[course.latest(decided)]
        return for_every_version

    @property
    def still_by_group(self) -> list[str]:
        """The courses that this year holds at a figure that the working group set earlier."""
        names = []
        for kept in self.section.kept:
            held = self.procedure.courses.of(kept.course).held
            limit = self.rule.named[kept.course]
            if kept.by_group and held and self.value(limit) == self.value(held):
                names.append(kept.course)
        return names

    @property
    def title(self) -> str:
        """What the reader knows the section by: its own title, or else its procedure's."""
        return self.section.own_title or self.procedure.title

    def applied(self, step: Step) -> list[str]:
        """The labels of the cases and bounds that decided a step, outermost first."""
        return trace.applied(step.formula, self.values)

    def equation_number(self, step: Step) -> str:
        """The number of the published equation that gave the step its value, or that it serves."""
        return self._equation_numbers[step]

    @cached_property
    def _equation_numbers(self) -> dict[Step, str]:
        """Each step's number. One that only chooses among others takes that of the one chosen."""
        numbers: dict[Step, str] = {}
        conditions = [requirement.condition for requirement in self.rule.requirements]
        for step in trace.quantities_used([*self.rule.steps, *conditions]):
            if isinstance(step, Step):
                chosen = trace.chosen(step.formula, self.values)
                passed_on = numbers[chosen] if isinstance(chosen, Step) else ""
                numbers[step] = step.number or step.part_of or passed_on
        return numbers

    def spread(self, step: Step) -> tuple[float, float] | None:
        """The least and greatest value of a step that depends on a quantity left open."""
        return self._search.spread(step) if self.open_ranges else None

    def ranges_that_move(self, step: Step) -> list[OpenRange]:
        """The open ranges along which a step on this year's path varies."""
        return [
            open_range
            for position, open_range in enumerate(self.open_ranges)
            if self._search.varies_along(step, position)
        ]

    @cached_property
    def _search(self) -> Search:
        ranges = tuple(
            Ends(each.quantity.id, self.value(each.low), self.value(each.high))
            for each in self.open_ranges
        )
        return search(ranges, tuple(self.steps), tuple(self.given.items()))

    @cached_property
    def readings(self) -> list[Reading]:
        """The readings of unclear passages that bear on this year's path."""
        bearing = (each for each in self.procedure.readings if self.steps_among(each.equations))
        return [each for each in bearing if not each.options or each in self.open_readings]

    @property
    def open_readings(self) -> list[Reading]:
        """The readings for which this year could choose another option.

        One that chooses between series is open only where tacbook itself derives them.
        """
        raw = self.procedure.raw
        shut = raw.method.reading if raw and not self.section.alternatives else ""
        return [each for each in self.procedure.open_readings if each.name != shut]

    @cached_property
    def published(self) -> list[PublishedCheck]:
        """Each published figure in the section, beside what the calculation gives."""
        figures = self.section.published
        return [
            PublishedCheck(step, figures[step.id], self._rounded_like(step, figures[step.id]))
            for step in self.rule.steps
            if step.id in figures
        ]

    def _rounded_like(self, step: Step, printed: Decimal) -> Decimal | None:
        """A step's value to the digits of a printed figure, or None if the year leaves it open."""
        if step not in self.used or self.spread(step) is not None:
            return None
        # A figure may have more digits than a result is trusted to.
        if math.isclose(self.reported(step), printed, rel_tol=TOLERANCE):
            return printed
        return round_half_up(self.reported(step), -int(printed.as_tuple().exponent))
