"""From last year's limits to this year's, one change at a time.

The order is: changed formulae, parameters and readings, last year's TAC, revised past data, each
new observation. Effects depend on that order, but they always add up to the whole change.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from tacbook.analysis.effects import current_limits
from tacbook.base.words import listed
from tacbook.equations import Quantity
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.checks.refusals import refusals
from tacbook.rules.definition.differences import described, rule_differences
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation, Series
from tacbook.rules.definition.year_data import Section

_MOST_NAMED = 3


@dataclass(frozen=True)
class Stage:
    """One step of a bridge: the limits, in tonnes, once these changes have been made.

    A step has several changes where the procedure gives no answer between them.
    """

    changes: tuple[str, ...]
    limits: dict[str, float]


@dataclass(frozen=True)
class Bridge:
    """The steps that lead from last year's limits to this year's.

    ``start`` has the procedure's limits for last year, and the last stage this year's. Both
    are those of the meeting ``stage``, which is the last that both years reached.
    """

    limits: list[Limit]
    start: dict[str, float]
    stages: list[Stage]
    stage: int


def bridge(last_year: Calculation, calculation: Calculation) -> Bridge:
    """Explain the change in the limits, by turning last year's calculation into this year's."""
    # Like is set against like: a revision's limits only if both years have them.
    stage = min(last_year.section.stage, calculation.section.stage)
    before = last_year.with_section(replace(last_year.section, stage=stage))
    after = calculation.with_section(replace(calculation.section, stage=stage))
    units = {each.name: each.step.unit.reported_symbol for each in before.rule.limits}
    limits = [
        each
        for each in current_limits(after)
        if units.get(each.name) == each.step.unit.reported_symbol
    ]
    stages, waiting = [], []
    for name, midway in _midway(before, after):
        waiting.append(name)
        if not refusals(midway) and all(each.name in midway.limits for each in limits):
            stages.append(Stage(tuple(waiting), midway.limits))
            waiting = []
    return Bridge(limits, before.limits, stages, stage)


def _midway(before: Calculation, after: Calculation) -> Iterator[tuple[str, Calculation]]:
    """Each change's name, and the calculation once it is made. The last is this year's own."""
    yield "Rules that depend on the year", before.with_section(_held_back(before, before, after))
    state = _held_back(before, after, after)
    if name := _changed_formulae(before.procedure, after.procedure):
        yield name, after.with_section(state)
    for name, section in _changes(before.section, state, after):
        yield name, after.with_section(section)


def _held_back(old: Calculation, under: Calculation, new: Calculation) -> Section:
    """Last year's values in this year, as the procedure of ``under`` would take them."""
    procedure = under.procedure
    # Last year did not use what it left out, so this year's value can stand there from the start.
    inputs = _converted(procedure.every_input, _by_id(new, new.procedure.every_input))
    inputs |= _converted(procedure.every_input, _by_id(old, old.procedure.every_input))
    known = {each.id for each in old.procedure.series}
    observed = [*(o for o in new.observations if o.series.id not in known), *old.observations]
    series = {each.id: each for each in procedure.series}
    wanted = [series[each.series.id].at(each.year) for each in observed if each.series.id in series]
    inputs |= _converted(wanted, _by_id(new, new.observations) | _by_id(old, old.observations))
    parameters = _by_id(new, new.procedure.parameters) | _by_id(old, old.procedure.parameters)
    readings = {each.name: each.chosen(old.section) for each in old.procedure.open_readings}
    only = new.section.only or old.section.only
    return replace(
        old.section,
        year=new.year,
        inputs=inputs,
        parameters=_converted(procedure.parameters, parameters),
        readings={
            each.name: readings[each.name]
            for each in procedure.open_readings
            if readings.get(each.name) in each.options
        },
        only=only if only in procedure.only else "",
        columns=old.section.columns | (new.section.columns - known),
        held_back=dict.fromkeys(series, new.year - old.year),
    )


def _by_id(calculation: Calculation, quantities: Iterable[Quantity]) -> dict[str, float]:
    """Those that are given, with masses in tonnes."""
    return {
        each.id: calculation.reported(each) for each in quantities if calculation.is_given(each)
    }


def _converted(quantities: Iterable[Quantity], reported: Mapping[str, float]) -> dict[str, float]:
    return {q.id: q.unit.from_reported(reported[q.id]) for q in quantities if q.id in reported}


def _changed_formulae(old: Procedure, new: Procedure) -> str:
    changes = [each for each in rule_differences(old, new) if not each.is_value]
    formulae = [each for each in changes if each.aspect == "formula"]
    names = [described(each, new, old) for each in formulae]
    if len(names) == 1:
        return f"Changed formula: {names[0]}"
    if names:
        return f"Changed formulae: {listed(names) if len(names) <= _MOST_NAMED else len(names)}"
    return "Other changes to the procedure" if changes else ""


def _changes(old: Section, state: Section, after: Calculation) -> Iterator[tuple[str, Section]]:
    procedure, new = after.procedure, after.section
    series = procedure.series
    state = replace(state, parameters=new.parameters, readings=new.readings)
    yield "Parameters and readings", state

    def taking(*ids: str) -> Section:
        kept = {id: value for id, value in state.inputs.items() if id not in ids}
        return replace(state, inputs=kept | {id: new.inputs[id] for id in ids if id in new.inputs})

    previous = [each.previous for each in procedure.courses.carried]
    for each in previous:
        state = taking(each.id)
        yield after.meaning(each), state

    if series:
        state = taking(*(id for each in series for id in _revised(each, old, after)))
        yield "Revised past data", state

    for each in (each for each in procedure.every_input if each not in previous):
        state = taking(each.id)
        yield after.meaning(each), state

    used = {each.series for each in after.rule.reachable if isinstance(each, Observation)}
    for group in _moving_together([each for each in series if each in used], after):
        moved = {each.id for each in group}
        state = replace(
            state, held_back={k: n for k, n in state.held_back.items() if k not in moved}
        )
        latest = [each.at(new.year - each.lag) for each in group]
        names = [after.meaning(each) + " (missed)" * (each.id not in new.inputs) for each in latest]
        yield listed(names) + ", with the years between" * (new.year - old.year > 1), state

    yield "The working group's earlier limits", replace(new, only=state.only)


def _moving_together(series: list[Series], calculation: Calculation) -> list[list[Series]]:
    """Series that share a window can only move to the new year together. Codes come last."""
    groups = {each: [each] for each in sorted(series, key=lambda each: bool(each.codes))}
    windows = (each.series for each in calculation.windows if not each.is_baseline)
    for together in (*windows, *calculation.rule.series_of_recursions):
        sharing = [groups[each] for each in together if each in groups and not each.codes]
        joined = [each for each in groups if any(each in group for group in sharing)]
        groups |= dict.fromkeys(joined, joined)
    return [group for first, group in groups.items() if first is group[0]]


def _revised(series: Series, old: Section, after: Calculation) -> Iterator[str]:
    """The ids to take from this year's table. Its new years wait until their window moves."""
    now = after.section.values_of(series)
    for year in {*old.values_of(series), *now}:
        observation = series.at(year)
        # A row dropped because it has left the window is no revision.
        if year in now or observation in after.rule.reachable or series.restated == "whole":
            yield observation.id
