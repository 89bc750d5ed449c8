"""One procedure applied to one year's section."""

import math
from collections.abc import Collection, Iterable
from functools import cached_property

from tacbook.equations import Expr, Input, Parameter, Quantity, Range, Step, trace
from tacbook.equations.amounts import as_reported
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import compared
from tacbook.rules.calculating.open_ranges import Ends, RangeSearch, search
from tacbook.rules.calculating.rule import Limit, OpenRange, Rule, rule_for
from tacbook.rules.calculating.standing import Standing
from tacbook.rules.calculating.wording import Wording
from tacbook.rules.calculating.year_facts import Setting, announced_limits
from tacbook.rules.definition.calendar import Stage
from tacbook.rules.definition.procedure import Procedure, Reading
from tacbook.rules.definition.series import Observation, Series, Window
from tacbook.rules.definition.year_data import Section


class Calculation:
    """A procedure worked with one year's numbers. Check ``refusals`` before using it.

    A quantity left open is worked at the top of its range. A ``rule`` may be that of another year,
    if it does not depend on the year. ``wording`` puts its values into words, and ``standing`` says
    which figures stand once the revisions and the working group's decisions are counted.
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
        self.wording = Wording(self.values, self.year_name)
        self.standing = Standing(procedure, section, self.rule, self.values)

    def with_section(self, section: Section) -> "Calculation":
        """The same procedure worked for another section.

        Its steps are the very same objects, if only numbers differ.
        """
        return Calculation(self.procedure, section)

    @cached_property
    def limits_by_name(self) -> dict[str, Limit]:
        return {limit.name: limit for limit in self.rule.limits}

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

    @property
    def limits_in_force(self) -> dict[str, float]:
        """As ``limits``, but with the working group's figure wherever it set one."""
        return self.limits | self.standing.decided_limits

    def limit_text(self, name: str) -> str:
        """A limit in force as the report writes it, such as 90 776 t."""
        limit = self.limits_by_name[name]
        decided = self.standing.decided(limit)
        if decided is None:
            return self.wording.amount(limit.step)
        return as_reported(limit.step, decided)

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

    def is_given(self, quantity: Quantity) -> bool:
        """Whether the year file or the procedure supplies the quantity's value."""
        return quantity.id in self.given

    def credible(self, quantity: Quantity) -> Range | None:
        """The range outside which a value is refused, unless the year file confirms it."""
        if isinstance(quantity, Input) and quantity.id.lower() not in self.section.origin.confirmed:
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

    @property
    def retuned(self) -> list[Parameter]:
        """The parameters to which this year gives other values than those specified."""
        specified = [each for each in self.procedure.parameters if each.value is not None]
        return [parameter for parameter in specified if self.is_overridden(parameter)]

    def is_overridden(self, parameter: Parameter) -> bool:
        """Whether the section gives the parameter a value other than the procedure's."""
        return self.section.parameters.get(parameter.id, parameter.value) != parameter.value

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
    def _search(self) -> RangeSearch:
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
