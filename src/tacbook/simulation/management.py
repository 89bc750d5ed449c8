"""One procedure, made ready to set limits in every year of a study."""

import math
import threading
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from tacbook.equations import TONNES, Input, Unit
from tacbook.equations.arrays import Array, Program
from tacbook.equations.binding import formula
from tacbook.equations.expressions import is_condition, within
from tacbook.equations.parsing import FormulaError, Name, parse
from tacbook.rules.calculation import Calculation
from tacbook.rules.definition import Procedure
from tacbook.rules.names import suggestion
from tacbook.rules.refusals import refusals
from tacbook.rules.rule import Limit, Rule, rule_for
from tacbook.rules.section import JUNE, Section
from tacbook.rules.series import Series
from tacbook.rules.setting import Setting
from tacbook.years.keys import key_of

Subject = Input | Series


class Stage(NamedTuple):
    """January or June. The program gives the limits, then the requirements' conditions."""

    limits: list[Limit]
    program: Program


class Management:
    """``section`` has the first year's inputs, and any real values that come to hand after it."""

    def __init__(
        self, procedure: Procedure, section: Section, years: int, tuned: Collection[str] = ()
    ) -> None:
        self.procedure, self.section, self.years = procedure, section, years
        self.first_year = section.year
        self.tuned = tuple(tuned)
        self._lock = threading.Lock()
        self._stages: dict[tuple[Rule, bool], Stage] = {}
        self._formulas: dict[str, tuple[Program, bool]] = {}
        columns = section.columns | {each.id for each in procedure.series}
        self._setting = Setting.of(procedure, replace(section, columns=columns))
        self.first_rule = rule_for(procedure, self._setting)
        self.limits = {each.name: each for each in self.first_rule.limits}
        specified = {p.id: p.value for p in procedure.parameters if p.value is not None}
        self.parameters = {**specified, **section.parameters}
        self.subjects = subjects_of(procedure)

    def rule(self, year: int) -> Rule:
        if not self.first_rule.depends_on_year:
            return self.first_rule
        return rule_for(self.procedure, self._setting._replace(year=year))

    def stage(self, year: int, is_june: bool) -> Stage:
        with self._lock:
            rule = self.rule(year)
            if (rule, is_june) not in self._stages:
                limits = [each for each in rule.limits if each.is_june == is_june]
                exprs = [*(e.step for e in limits), *(e.condition for e in rule.requirements)]
                known = {**self.parameters, **self.section.inputs}
                self._stages[rule, is_june] = Stage(
                    limits, Program(exprs, known, self.varied(year))
                )
            return self._stages[rule, is_june]

    def varied(self, year: int) -> list[str]:
        """The ids of all that may differ between simulations in that year."""
        simulated = (
            series.at(each).id
            for series in self.procedure.series
            for each in range(self.first_year - series.lag + 1, year + 1)
        )
        unknown = (id for id in simulated if id not in self.section.inputs)
        return [*self.tuned, *(each.id for each in self.procedure.every_input), *unknown]

    @cached_property
    def mass_unit(self) -> Unit:
        quantities = (each.quantity for each in self.procedure.equations.values())
        return next((each.unit for each in quantities if each.unit.is_mass), TONNES)

    def history(self, subject: Subject) -> list[float]:
        """Its real values, in order."""
        inputs = self.section.inputs
        if isinstance(subject, Series):
            return list(subject.given(inputs).values())
        return [inputs[subject.id]] if subject.id in inputs else []

    def catch_formula(self, text: str) -> tuple[Program, bool]:
        """Its program, and whether it needs June's limits. Raises FormulaError."""
        if text not in self._formulas:
            names = [*self.limits, *self.parameters]
            used = [each.name for each in within(parse(text)) if isinstance(each, Name)]
            for name in (each for each in used if each not in (*names, "e")):
                hint = suggestion(name, names)
                if any(each.name == name and each.is_june for each in self.procedure.limits):
                    hint = "; it is set in June, so the study needs june_month"
                raise FormulaError(f"{name} is not a limit of {self.procedure.title}{hint}")
            expr = formula(text, **{name: Input(name, "", "", TONNES) for name in names})
            if is_condition(expr):
                raise FormulaError("is a condition; expected a formula of the limits")
            needs_june = any(self.limits[name].is_june for name in used if name in self.limits)
            program = Program([expr], self.parameters, [*self.limits, *self.tuned])
            self._formulas[text] = program, needs_june
        return self._formulas[text]

    def why_no_answer(self, year: int, is_june: bool, values: Mapping[str, float]) -> str:
        """In the words that ``calc`` would use."""
        inputs = {id: v for id, v in values.items() if id not in self.tuned and not math.isnan(v)}
        typed = {each.id for each in self.procedure.every_input}
        section = replace(
            self.section,
            year=year,
            inputs={id: v for id, v in self.section.inputs.items() if id not in typed} | inputs,
            parameters={**self.section.parameters, **{id: values[id] for id in self.tuned}},
            has_june=is_june,
            confirmed=frozenset(id.lower() for id in typed),
        )
        calculation = Calculation(self.procedure, section)
        for each in (*self.procedure.every_input, *calculation.observations):
            if each.id in inputs and inputs[each.id] not in each.allowed:
                return f"{key_of(each)} is {calculation.amount(each)}, which is out of its bounds"
        for refusal in refusals(calculation):
            name = f"{key_of(refusal.quantity)} " if refusal.quantity else ""
            return name + refusal.message
        left_open = ", ".join(key_of(each.quantity) for each in calculation.open_ranges)
        return f"a study needs a value for {left_open}" if left_open else "a limit has no value"


def subjects_of(procedure: Procedure) -> dict[str, Subject]:
    """What can be observed, by each key that a study may give it. A list goes by its latest."""
    found: dict[str, Subject] = {each.id: each for each in procedure.inputs}
    found |= {name: items[0] for name, items in procedure.lists.items()}
    found |= {each.id: each for each in procedure.series}
    return found | {f"{key}_t": each for key, each in found.items() if each.unit.is_mass}


def is_for_june(subject: Subject) -> bool:
    return subject.id.startswith(f"{JUNE}.")


def column_of(subject: Subject) -> str:
    """Its name among the trajectories."""
    ending = "_t" * subject.unit.is_mass
    return f"{'observed' if isinstance(subject, Series) else 'input'}.{subject.id}{ending}"


def limit_column(limit: Limit) -> str:
    return f"limit.{limit.name}{'_t' * limit.step.unit.is_mass}"


def is_out_of_bounds(subject: Subject, values: Array) -> Any:
    """NaN is a blank, which is for the procedure to accept or not."""
    bounds = subject.allowed
    outside = values <= bounds.low if bounds.low_excluded else values < bounds.low
    if bounds.high == math.inf:
        return outside | np.isinf(values)
    return outside | (values >= bounds.high if bounds.high_excluded else values > bounds.high)
