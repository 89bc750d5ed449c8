"""One procedure, made ready to set limits in every year of a study."""

import math
import threading
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tacbook.equations import TONNES, Expr, Input, Step, Unit
from tacbook.equations.arrays import Array, Program
from tacbook.equations.binding import formula
from tacbook.equations.expressions import Binary, is_condition, number, within
from tacbook.equations.parsing import FormulaError, Name, parse
from tacbook.equations.quantities import ANY
from tacbook.equations.trace import quantities_used
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit, Rule, rule_for
from tacbook.rules.calculating.year_facts import Setting
from tacbook.rules.checks.refusals import refusals
from tacbook.rules.definition.courses import Kept
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation, Series
from tacbook.rules.definition.year_data import Section
from tacbook.rules.formulas.names import suggestion
from tacbook.simulation.management.applied_cases import Label, label_conditions
from tacbook.simulation.management.stage_months import month_key
from tacbook.years.keys import key_of

Subject = Input | Series


class Stage(NamedTuple):
    """One of a year's meetings.

    The program gives the limits, whether each of ``labels`` applies, the requirements' conditions,
    and then the steps that are ``replacing`` earlier limits. ``wanted`` has the simulated values of
    series that it reads.
    """

    limits: list[Limit]
    labels: list[Label]
    replacing: list[Step]
    program: Program
    wanted: list[Observation]


class Management:
    """A procedure, made ready to set the limits of many simulations in each year of a study.

    ``section`` has the first year's inputs, and any real values that come to hand after it. A
    formula of the limits is written in ``mass_unit``, which is the same for every candidate.
    ``tuned`` has the values that each parameter of a search may take, if they can be listed.
    ``fished`` has the limits that any such formula has named.
    """

    def __init__(
        self,
        procedure: Procedure,
        section: Section,
        years: int,
        mass_unit: Unit,
        tuned: Mapping[str, Collection[float]] | None = None,
    ) -> None:
        self.procedure, self.section, self.years = procedure, section, years
        self.first_year = section.year
        self.mass_unit, self.tuned = mass_unit, tuple(tuned or ())
        self.fished: dict[str, None] = {}
        self._lock = threading.Lock()
        self._stages: dict[tuple[Rule, int, bool], Stage] = {}
        self._formulas: dict[str, tuple[Program, int]] = {}
        columns = section.columns | {each.id for each in procedure.series}
        self._setting = Setting.of(
            procedure, replace(section, columns=columns, lengths=tuned or {})
        )
        self.first_rule = rule_for(procedure, self._setting._replace(is_held=False))
        self.limits = {each.name: each for each in self.first_rule.limits}
        self.parameters = procedure.parameter_values(section)
        self.subjects = subjects_of(procedure)

    def rule(self, year: int) -> Rule:
        if not self.first_rule.depends_on_year:
            return self.first_rule
        setting = self._setting.in_year(year, self.procedure)
        if year != self.first_year:
            setting = setting._replace(kept=self._kept(year))
        return rule_for(self.procedure, setting)

    def _kept(self, year: int) -> tuple[Kept, ...]:
        """The limits that a later held year cannot work out, so keeps at last year's figures."""
        procedure = self.procedure
        if not procedure.cycle.holds(year):
            return ()
        if procedure.cycle.latest(year) < self.first_year:
            return tuple(Kept(each.course) for each in self.section.kept)
        if not self.section.stage:  # with no revisions, the formulas give the same figures
            return ()
        optional = procedure.courses.optional.values()
        return tuple(Kept(course.name) for course in optional if course.name in self.limits)

    def stage(self, year: int, stage: int, with_labels: bool) -> Stage:
        with self._lock:
            rule = self.rule(year)
            if (key := (rule, stage, with_labels)) not in self._stages:
                limits = [each for each in rule.limits if each.stage == stage]
                labels: dict[Label, Expr] = {}
                for limit in limits if with_labels else ():
                    behind_it = set(rule.named.values()) - {each.step for each in rule.limits}
                    labels |= label_conditions(limit.step, behind_it)
                exprs = [*(each.step for each in limits), *labels.values()]
                exprs += (each.condition for each in rule.requirements)
                replacing = self._replacing(rule, stage)
                exprs += replacing
                known = {**self.parameters, **self.known(year)}
                program = Program(exprs, known, self.varied(year))
                steps = (each.step for each in limits) if self.procedure.series else ()
                behind = (e for e in quantities_used(steps) if isinstance(e, Observation))
                wanted = [each for each in behind if each.id in program.needs]
                self._stages[key] = Stage(limits, list(labels), replacing, program, wanted)
            return self._stages[key]

    def _replacing(self, rule: Rule, stage: int) -> list[Step]:
        """The steps that take a limit's place at this stage, if a later year is to hold them."""
        if self.procedure.cycle.years == 1 or rule.setting.is_held:
            return []
        return [
            rule.named[version.equation]
            for course in self.procedure.courses
            for version in course.versions
            if version.stage == stage
            and version.equation != version.limit
            and version.limit in self.limits
        ]

    def limit_before(self, limit: Limit) -> float | None:
        """Its value in the year before the first, in its own unit, if the start file has that."""
        sources = {
            previous.id: next((name for name in names if name in self.limits), "")
            for previous, names in self.procedure.courses.passing(is_held=False).items()
        }
        ids = [id for id, name in sources.items() if name == limit.name]
        if limit.previous is not None and limit.previous.id not in sources:
            ids.append(limit.previous.id)
        return next((self.section.inputs[id] for id in ids if id in self.section.inputs), None)

    def varied(self, year: int) -> list[str]:
        """The ids of all that may differ between simulations in that year."""
        simulated = (
            series.at(each).id
            for series in self.procedure.series
            for each in range(self.first_year - series.lag + 1, year - series.lag + 1)
        )
        unknown = (id for id in simulated if id not in self.section.inputs)
        return [*self.tuned, *(each.id for each in self.procedure.every_input), *unknown]

    def known(self, year: int) -> dict[str, float]:
        """The real values that the limits of that year may use."""
        inputs = self.section.inputs
        later = {
            s.at(y).id for s in self.procedure.series for y in s.given(inputs) if y > year - s.lag
        }
        return {id: value for id, value in inputs.items() if id not in later}

    def history(self, subject: Subject) -> list[float]:
        """Its real values, in order."""
        inputs = self.section.inputs
        if isinstance(subject, Series):
            return list(subject.given(inputs).values())
        return [inputs[subject.id]] if subject.id in inputs else []

    def catch_formula(self, text: str) -> tuple[Program, int]:
        """Its program, and the latest stage whose limits it needs. Raises FormulaError."""
        if text not in self._formulas:
            names = [*self.limits, *self.parameters]
            used = [each.name for each in within(parse(text)) if isinstance(each, Name)]
            for name in (each for each in used if each not in (*names, "e")):
                hint = suggestion(name, names)
                for each in (e for e in self.procedure.limits if e.name == name and e.stage):
                    stage = self.procedure.stages[each.stage]
                    hint = f"; it is set {stage.when}, so the study needs {month_key(stage)}"
                raise FormulaError(f"{name} is not a limit of {self.procedure.title}{hint}")
            expr = formula(text, **{name: self._in_mass_unit(name) for name in names})
            if is_condition(expr):
                raise FormulaError("is a condition; expected a formula of the limits")
            latest = max((self.limits[n].stage for n in used if n in self.limits), default=0)
            program = Program([expr], self.parameters, [*self.limits, *self.tuned])
            self._formulas[text] = program, latest
            self.fished |= dict.fromkeys(name for name in used if name in self.limits)
        return self._formulas[text]

    def _in_mass_unit(self, name: str) -> Expr:
        parameters = {each.id: each for each in self.procedure.parameters}
        unit = (self.limits[name].step if name in self.limits else parameters[name]).unit
        value = Input(name, "", "", TONNES, allowed=ANY)
        if not unit.is_mass or unit == self.mass_unit:
            return value
        return Binary(
            "/", Binary("*", value, number(unit.reported(1))), number(self.mass_unit.reported(1))
        )

    def why_no_answer(self, year: int, stage: int, values: Mapping[str, float]) -> str:
        """In the words that ``calc`` would use."""
        inputs = {id: v for id, v in values.items() if id not in self.tuned and not math.isnan(v)}
        typed = {each.id for each in self.procedure.every_input}
        section = replace(
            self.section,
            year=year,
            inputs={id: v for id, v in self.known(year).items() if id not in typed} | inputs,
            parameters={**self.section.parameters, **{id: values[id] for id in self.tuned}},
            stage=stage,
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


def mass_unit(procedure: Procedure) -> Unit:
    quantities = (each.quantity for each in procedure.equations.values())
    return next((each.unit for each in quantities if each.unit.is_mass), TONNES)


def subjects_of(procedure: Procedure) -> dict[str, Subject]:
    """What can be observed, by each key that a study may give it. A list goes by its latest."""
    found: dict[str, Subject] = {each.id: each for each in procedure.inputs}
    found |= {name: items[0] for name, items in procedure.lists.items()}
    found |= {each.id: each for each in procedure.series}
    return found | {f"{key}_t": each for key, each in found.items() if each.unit.is_mass}


def column_of(subject: Subject) -> str:
    """Its name among the trajectories."""
    ending = "_t" * subject.unit.is_mass
    return f"{'observed' if isinstance(subject, Series) else 'input'}.{subject.id}{ending}"


def limit_column(limit: Limit) -> str:
    """The name of a limit's column in the trajectories, such as limit.tac_t."""
    return f"limit.{limit.name}{'_t' * limit.step.unit.is_mass}"


def is_out_of_bounds(subject: Subject, values: Array) -> Any:
    """NaN is a blank, which is for the procedure to accept or not."""
    bounds = subject.allowed
    outside = values <= bounds.low if bounds.low_excluded else values < bounds.low
    if bounds.high == math.inf:
        return outside | np.isinf(values)
    return outside | (values >= bounds.high if bounds.high_excluded else values > bounds.high)
