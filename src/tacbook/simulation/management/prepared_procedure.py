"""One procedure, made ready to set limits in every year of a study."""

import math
import threading
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from tacbook.equations import TONNES, Expr, Input, Step, Unit, ties
from tacbook.equations.arrays import Array, Program
from tacbook.equations.binding import formula
from tacbook.equations.expressions import Binary, Known, Logic, Truth, is_condition, number, within
from tacbook.equations.parsing import FormulaError, Name, parse
from tacbook.equations.quantities import ANY
from tacbook.equations.trace import quantities_used
from tacbook.errors import FindingKind
from tacbook.inputs.forms import suggestion
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit, Rule, rule_for
from tacbook.rules.calculating.year_facts import Setting
from tacbook.rules.checks.refusals import refusals
from tacbook.rules.definition.courses import Kept
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation, Series
from tacbook.rules.definition.value_keys import key_of, typed_key
from tacbook.rules.definition.year_data import Section
from tacbook.simulation.management.applied_cases import Label, label_conditions
from tacbook.simulation.management.no_answer import NoAnswer
from tacbook.simulation.management.stage_months import month_key
from tacbook.simulation.value_names import in_tonnes

Subject = Input | Series


class Meeting(NamedTuple):
    """One of a year's meetings.

    The program's values are the limits, the steps that are ``replacing`` earlier limits, and those
    that are ``handed_on`` to the year's revisions. Its conditions are that each of ``labels``
    applies, and last that a requirement is broken. ``wanted`` has the simulated values of series
    that it reads.
    """

    limits: list[Limit]
    labels: list[Label]
    replacing: list[Step]
    handed_on: list[Step]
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
        self._meetings: dict[tuple[Rule, int, bool], Meeting] = {}
        self._formulas: dict[str, tuple[Program, int]] = {}
        columns = section.columns | {each.id for each in procedure.series}
        self._setting = Setting.of(
            procedure, replace(section, columns=columns).with_trial(lengths=tuned or {})
        )
        self.first_rule = rule_for(procedure, self._setting._replace(is_held=False))
        self.limits = {each.name: each for each in self.first_rule.limits}
        self.parameters = procedure.parameter_values(section)
        self.subjects = subjects_of(procedure)
        every_subject: list[Subject] = [*procedure.every_input, *procedure.series]
        self.stage_of = {subject: procedure.stage_of(subject) for subject in every_subject}

    def rule(self, year: int) -> Rule:
        """The procedure's equations as they stand in that year."""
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
            return tuple(Kept(kept.course) for kept in self.section.kept)
        if not self.section.stage:  # with no revisions, the formulas give the same figures
            return ()
        optional = procedure.courses.optional.values()
        return tuple(Kept(course.name) for course in optional if course.name in self.limits)

    def meeting(self, year: int, stage: int, with_labels: bool) -> Meeting:
        """What sets the limits at one stage of a year. Years with the same rule share it."""
        with self._lock:
            rule = self.rule(year)
            key = rule, stage, with_labels
            if key not in self._meetings:
                self._meetings[key] = self._new_meeting(rule, year, stage, with_labels)
            return self._meetings[key]

    def _new_meeting(self, rule: Rule, year: int, stage: int, with_labels: bool) -> Meeting:
        limits = [limit for limit in rule.limits if limit.stage == stage]
        steps = [limit.step for limit in limits]
        labels: dict[Label, Expr] = {}
        if with_labels:
            other_steps = set(rule.named.values()) - {limit.step for limit in rule.limits}
            for step in steps:
                labels |= label_conditions(step, other_steps)
        broken = [Known(requirement.condition, False) for requirement in rule.requirements]
        is_any_broken = Logic((*broken, Truth(False)), "or")
        replacing = self._replacing(rule, stage)
        settled = self._settled(rule, with_sizes=with_labels)
        handed_on, received = (settled, []) if stage == 0 else ([], settled)
        program = Program(
            [*steps, *replacing, *handed_on],
            {**self.parameters, **self.known(year)},
            [*self.varied(year), *(step.id for step in received)],
            conditions=[*labels.values(), is_any_broken],
        )
        wanted = []
        if self.procedure.series:
            for quantity in quantities_used(steps):
                if isinstance(quantity, Observation) and quantity.id in program.needs:
                    wanted.append(quantity)
        return Meeting(limits, list(labels), replacing, handed_on, program, wanted)

    def _settled(self, rule: Rule, with_sizes: bool) -> list[Step]:
        """The first meeting's limits that a revision uses, and need not work out again.

        One that reads a series is not among them, since a value may arrive between the meetings.
        The labels need each limit's size too, to judge a tie.
        """
        revised = set(quantities_used(limit.step for limit in rule.limits if limit.stage))
        settled: list[Step] = []
        for limit in rule.limits:
            if limit.stage or limit.step not in revised:
                continue
            inputs = [used for used in quantities_used([limit.step]) if isinstance(used, Input)]
            if inputs and all(self.stage_of.get(used) == 0 for used in inputs):
                settled.append(limit.step)
                if with_sizes and isinstance(size := ties.size(limit.step), Step):
                    settled.append(size)
        return settled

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
        """A limit's value in the year before the first, in its own unit, if the start has it."""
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
        too_late = {
            series.at(observed).id
            for series in self.procedure.series
            for observed in series.given(inputs)
            if observed > year - series.lag
        }
        return {id: value for id, value in inputs.items() if id not in too_late}

    def history(self, subject: Subject) -> list[float]:
        """The real values of a series or an input, in order of year."""
        inputs = self.section.inputs
        if isinstance(subject, Series):
            return list(subject.given(inputs).values())
        return [inputs[subject.id]] if subject.id in inputs else []

    def catch_formula(self, text: str) -> tuple[Program, int]:
        """The program for a formula of the limits, and the latest stage whose limits it needs.

        Raises FormulaError.
        """
        if text in self._formulas:
            return self._formulas[text]
        names = list(self._catch_terms)
        used = [part.name for part in within(parse(text)) if isinstance(part, Name)]
        for name in used:
            if name not in names and name != "e":
                hint = self._hint(name, names)
                raise FormulaError(f"{name} is not a limit of {self.procedure.title}{hint}")
        expr = formula(text, **self._catch_terms)
        if is_condition(expr):
            raise FormulaError("is a condition; expected a formula of the limits")
        limits_used = [name for name in used if name in self.limits]
        latest = max((self.limits[name].stage for name in limits_used), default=0)
        program = Program([expr], self.parameters, [*self.limits, *self.tuned])
        self._formulas[text] = program, latest
        self.fished |= dict.fromkeys(limits_used)
        return program, latest

    def _hint(self, name: str, known: list[str]) -> str:
        """What to say of an unknown name. It may be the limit of a revision that is not made."""
        for limit in reversed(self.procedure.limits):
            if limit.name == name and limit.stage:
                stage = self.procedure.stages[limit.stage]
                return f"; it is set {stage.when}, so the study needs {month_key(stage)}"
        return suggestion(name, known)

    @cached_property
    def _catch_terms(self) -> dict[str, Expr]:
        """What each limit and each parameter stands for in a catch formula."""
        units = {parameter.id: parameter.unit for parameter in self.procedure.parameters}
        units |= {name: limit.step.unit for name, limit in self.limits.items()}
        names = [*self.limits, *self.parameters]
        return {name: self._in_mass_unit(name, units[name]) for name in names}

    def _in_mass_unit(self, name: str, unit: Unit) -> Expr:
        """The value under a name, which is converted to ``mass_unit`` if it is a mass."""
        value = Input(name, "", "", TONNES, allowed=ANY)
        if not unit.is_mass or unit == self.mass_unit:
            return value
        tonnes = Binary("*", value, number(unit.reported(1)))
        return Binary("/", tonnes, number(self.mass_unit.reported(1)))

    def why_no_answer(self, year: int, stage: int, values: Mapping[str, float]) -> NoAnswer:
        """Why one simulation's values give no limits, in the words that ``calc`` would use."""
        simulated = {
            id: value
            for id, value in values.items()
            if id not in self.tuned and not math.isnan(value)
        }
        typed = {quantity.id for quantity in self.procedure.every_input}
        real = {id: value for id, value in self.known(year).items() if id not in typed}
        tuned = {id: values[id] for id in self.tuned}
        section = replace(
            self.section,
            year=year,
            inputs=real | simulated,
            parameters={**self.section.parameters, **tuned},
            stage=stage,
        ).with_origin(confirmed=frozenset(id.lower() for id in typed))
        calculation = Calculation(self.procedure, section)
        for quantity in (*self.procedure.every_input, *calculation.observations):
            if quantity.id in simulated and simulated[quantity.id] not in quantity.allowed:
                amount = calculation.wording.amount(quantity)
                return NoAnswer(f"{key_of(quantity)} is {amount}, which is out of its bounds")
        if reasons := refusals(calculation):
            first = reasons[0]
            if not first.quantity:
                return NoAnswer(first.message)
            missing = first.quantity if first.kind is FindingKind.MISSING else None
            return NoAnswer(f"{key_of(first.quantity)} {first.message}", missing)
        if left_open := ", ".join(key_of(each.quantity) for each in calculation.open_ranges):
            return NoAnswer(f"a study needs a value for {left_open}")
        return NoAnswer("a limit has no value")


def mass_unit(procedure: Procedure) -> Unit:
    """The unit of a procedure's first equation that gives a mass, or else tonnes."""
    quantities = (each.quantity for each in procedure.equations.values())
    return next((each.unit for each in quantities if each.unit.is_mass), TONNES)


def subjects_of(procedure: Procedure) -> dict[str, Subject]:
    """What can be observed, by each key that a study may give it. A list goes by its latest."""
    subjects: dict[str, Subject] = {each.id: each for each in procedure.inputs}
    subjects |= {name: items[0] for name, items in procedure.lists.items()}
    subjects |= {each.id: each for each in procedure.series}
    masses = {in_tonnes(key): each for key, each in subjects.items() if each.unit.is_mass}
    return subjects | masses


def column_of(subject: Subject) -> str:
    """The name of a series' or an input's column in the trajectories, such as input.biomass_t."""
    group = "observed" if isinstance(subject, Series) else "input"
    return f"{group}.{typed_key(subject.id, subject.unit)}"


def limit_column(limit: Limit) -> str:
    """The name of a limit's column in the trajectories, such as limit.tac_t."""
    return f"limit.{typed_key(limit.name, limit.step.unit)}"


def is_out_of_bounds(subject: Subject, values: Array) -> Any:
    """Whether each observed value is outside what the procedure allows.

    NaN is a blank, which is for the procedure to accept or not.
    """
    bounds = subject.allowed
    outside = values <= bounds.low if bounds.low_excluded else values < bounds.low
    if bounds.high == math.inf:
        return outside | np.isinf(values)
    return outside | (values >= bounds.high if bounds.high_excluded else values > bounds.high)
