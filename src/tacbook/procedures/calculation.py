"""One procedure applied to one year's section."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from tacbook.equations import Expr, Input, Parameter, Quantity, Step, trace
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.rounding import grouped, round_half_up
from tacbook.procedures.amounts import amount, with_unit
from tacbook.procedures.definition import Limit, Note, Procedure, Reading, in_year
from tacbook.procedures.section import Section
from tacbook.procedures.series import Observation


@dataclass(frozen=True)
class PublishedCheck:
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

    def __init__(self, procedure: Procedure, section: Section) -> None:
        self.procedure = procedure
        self.section = section
        self.year = section.year
        self.rule = procedure.rule(section)
        specified = {p.id: p.value for p in procedure.parameters if p.value is not None}
        self.given = {**specified, **section.parameters, **section.inputs, **self.rule.values}
        self.open_ranges = [r for r in self.rule.open_ranges if r.quantity.id not in self.given]
        known = Evaluation(self.given)
        stand_ins = {r.quantity.id: known.value(r.high) for r in self.open_ranges}
        self.values = Evaluation({**self.given, **stand_ins})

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
        series = [each for table in self.procedure.tables for each in table.series]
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
        from tacbook.procedures.variation import bands  # loads numpy

        found = zip(self.steps, bands(self, self.steps, {}), strict=True)
        return {step: (float(band.low), float(band.high)) for step, band in found if band.is_open}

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
        return [*self._general_notes(), *self.procedure.notes(self)]

    def _general_notes(self) -> Iterator[Note]:
        first, last = self.procedure.first_year, self.procedure.last_year
        if not first <= self.year <= last:
            period = str(first) if first == last else f"{first} to {last}"
            yield Note(
                f"{self.year} is outside the period of {self.procedure.short_title}, "
                f"which was specified for {period}.",
                is_warning=True,
            )
        yield from (Note(text, is_warning=True) for text in self.section.warnings)
        for each_input in filter(self._is_unusual, self.procedure.inputs):
            yield Note(
                f"{self.meaning(each_input)} is {self.amount(each_input)}, which is unlikely "
                "for a TAC: check whether its key should end in _t or _kt.",
                is_warning=True,
            )
        for check in self.published:
            if not check.agrees:
                yield Note(self._disagreement(check), is_warning=True)
        for parameter in filter(self.is_overridden, self.procedure.parameters):
            specified = (
                "which the specification leaves undecided"
                if parameter.value is None
                else f"in place of the specified {amount(parameter, parameter.value)}"
            )
            yield Note(
                f"The year file sets {parameter.id} to {self.amount(parameter)}, {specified}."
            )
        for each in self.open_ranges:
            yield Note(
                f"{self.meaning(each.quantity)} is not given. "
                f"The limits are the same for {each.description}."
            )

    def _is_unusual(self, quantity: Input) -> bool:
        value = self.given.get(quantity.id, 0)
        return bool(value) and quantity.usual is not None and value not in quantity.usual

    def _disagreement(self, check: PublishedCheck) -> str:
        unit = check.step.unit.reported_symbol
        outcome = (
            "this year's calculation does not give that figure"
            if check.computed is None
            else f"the calculation gives {with_unit(grouped(check.computed), unit)}"
        )
        printed = with_unit(grouped(check.printed), unit)
        return f"{self.meaning(check.step)}: the published figure is {printed}, but {outcome}."
