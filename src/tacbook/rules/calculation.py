"""One procedure applied to one year's section."""

import math
from decimal import Decimal
from functools import cached_property
from itertools import product
from typing import NamedTuple

from tacbook.equations import Expr, Parameter, Quantity, Step, trace
from tacbook.equations.amounts import amount
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.rounding import round_half_up
from tacbook.rules.definition import (
    SAME_WITHIN,
    Limit,
    Note,
    Procedure,
    Reading,
    Rule,
    in_year,
)
from tacbook.rules.notes import general_notes
from tacbook.rules.section import Section
from tacbook.rules.series import Observation

_RANGE_SHARES = (0, 0.25, 0.5, 0.75, 1)


class PublishedCheck(NamedTuple):
    step: Step
    printed: Decimal
    computed: Decimal | None

    @property
    def agrees(self) -> bool:
        return self.printed == self.computed


class Calculation:
    """The steps that a year takes through a procedure. Check ``refusals`` before using it.

    A quantity left open is worked at the top of its range.
    """

    def __init__(self, procedure: Procedure, section: Section, rule: Rule | None = None) -> None:
        self.procedure = procedure
        self.section = section
        self.year = section.year
        self.rule = rule or procedure.rule(section)
        specified = {p.id: p.value for p in procedure.parameters if p.value is not None}
        self.given = {**specified, **section.parameters, **section.inputs, **self.rule.values}
        self.open_ranges = [r for r in self.rule.open_ranges if r.quantity.id not in self.given]
        known = Evaluation(self.given)
        stand_ins = {r.quantity.id: known.value(r.high) for r in self.open_ranges}
        self.values = Evaluation({**self.given, **stand_ins})

    def with_section(self, section: Section, same_rule: bool = False) -> "Calculation":
        """With ``same_rule`` its steps are the very same objects; only numbers may then differ."""
        return Calculation(self.procedure, section, self.rule if same_rule else None)

    @cached_property
    def reachable(self) -> list[Quantity]:
        """Every quantity that the limits could use, on any path."""
        return trace.quantities_used(limit.step for limit in self.rule.limits)

    @property
    def standing_limits(self) -> list[Limit]:
        """With each June limit in place of the one that it revises."""
        revisions = {each.revises: each for each in self.rule.limits if each.revises is not None}
        return [revisions.get(each.step, each) for each in self.rule.limits if each.revises is None]

    @cached_property
    def used(self) -> list[Quantity]:
        """Every quantity on this year's path, each after those that it needs."""
        evidence = [step for step in self.rule.evidence if self.has_value(step)]
        limits = [limit.step for limit in self.rule.limits]
        return trace.quantities_used([*limits, *evidence], self.values)

    @cached_property
    def steps(self) -> list[Step]:
        return [quantity for quantity in self.used if isinstance(quantity, Step)]

    @property
    def observations(self) -> list[Observation]:
        """Every value that the section's tables give."""
        series = self.procedure.series
        return [each.at(year) for each in series for year in each.given(self.section.inputs)]

    @property
    def limits(self) -> dict[str, float]:
        """Unrounded tonnes, by name."""
        return {limit.name: self.reported(limit.step) for limit in self.rule.limits}

    def value(self, expr: Expr) -> float:
        return self.values.value(expr)

    def has_value(self, expr: Expr) -> bool:
        return math.isfinite(self.value(expr))

    def reported(self, quantity: Quantity) -> float:
        return quantity.unit.reported(self.value(quantity))

    def amount(self, quantity: Quantity) -> str:
        return amount(quantity, self.value(quantity))

    def meaning(self, quantity: Quantity) -> str:
        return in_year(quantity.meaning, self.year)

    def is_given(self, quantity: Quantity) -> bool:
        return quantity.id in self.given

    def is_overridden(self, parameter: Parameter) -> bool:
        return self.section.parameters.get(parameter.id, parameter.value) != parameter.value

    def previous(self, limit: Limit) -> float | None:
        """Last year's limit in tonnes, if it was given."""
        if limit.previous is None or not self.is_given(limit.previous):
            return None
        return self.reported(limit.previous)

    def announced(self, step: Step) -> float:
        """A January limit in tonnes: the working group's, where it departed from the OMP."""
        for limit in self.rule.limits:
            if limit.revises is step and limit.starts_from is not None:
                return step.unit.reported(self.value(limit.starts_from))
        decision = self.section.decision
        return (decision.limits if decision else {}).get(step.id, self.reported(step))

    def applied(self, step: Step) -> list[str]:
        return trace.applied(step.formula, self.values)

    def equation_number(self, step: Step) -> str:
        return trace.equation_number(step, self.values)

    def spread(self, step: Step) -> tuple[float, float] | None:
        """The least and greatest value of a step that depends on a quantity left open."""
        return self._spreads.get(step) if self.open_ranges else None

    @cached_property
    def _spreads(self) -> dict[Step, tuple[float, float]]:
        """From a coarse grid of scalars, so that an ordinary calculation needs no numpy."""
        axes = [
            [
                (r.quantity.id, self.value(r.low + share * (r.high - r.low)))
                for share in _RANGE_SHARES
            ]
            for r in self.open_ranges
        ]
        grid = [Evaluation({**self.given, **dict(point)}) for point in product(*axes)]
        found = {
            step: sorted(v for each in grid if math.isfinite(v := each.value(step)))
            for step in self.steps
        }
        return {
            s: (v[0], v[-1]) for s, v in found.items() if v[-1] - v[0] > SAME_WITHIN * abs(v[-1])
        }

    @cached_property
    def readings(self) -> list[Reading]:
        return [r for r in self.rule.readings if any(step in self.steps for step in r.steps)]

    @cached_property
    def published(self) -> list[PublishedCheck]:
        checks = []
        for step in self.rule.steps:
            if (printed := self.section.published.get(step.id)) is not None:
                decimals = -int(printed.as_tuple().exponent)
                known = step in self.steps and self.spread(step) is None
                computed = round_half_up(self.reported(step), decimals) if known else None
                checks.append(PublishedCheck(step, printed, computed))
        return checks

    @cached_property
    def notes(self) -> list[Note]:
        return [*general_notes(self), *self.procedure.notes(self)]
