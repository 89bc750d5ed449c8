"""From last year's limits to this year's, one change at a time.

The order is: changed formulae, parameters and readings, last year's TAC, revised past data, earlier
years that were re-estimated, each new observation. Effects depend on that order, but they always
add up to the whole change.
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
REVISED = "Revised past data"


@dataclass(frozen=True)
class BridgeStep:
    """One step of a bridge: the limits, in tonnes, once these changes have been made.

    A step has several changes where the procedure gives no answer between them.
    """

    changes: tuple[str, ...]
    limits: dict[str, float]


@dataclass(frozen=True)
class Bridge:
    """The steps that lead from last year's limits to this year's.

    ``start`` has the procedure's limits for last year, and the last step this year's. Both
    are those of the meeting ``stage``, which is the last that both years reached.
    """

    limits: list[Limit]
    start: dict[str, float]
    steps: list[BridgeStep]
    stage: int


def name_of_revision(how_estimated: str) -> str:
    """What to call a change in the earlier years of a series, which may be an estimate or data."""
    return f"Earlier years re-estimated {how_estimated}" if how_estimated else REVISED


def bridge(
    last_year: Calculation, calculation: Calculation, estimated: Mapping[str, str] | None = None
) -> Bridge:
    """Explain the change in the limits, by turning last year's calculation into this year's.

    ``estimated`` says how each series is made whose years are all worked out afresh, by its id.
    """
    # Like is set against like: a revision's limits only if both years have them.
    stage = min(last_year.section.stage, calculation.section.stage)
    before = last_year.with_section(replace(last_year.section, stage=stage))
    after = calculation.with_section(replace(calculation.section, stage=stage))
    units = {limit.name: limit.step.unit.reported_symbol for limit in before.rule.limits}
    limits = [
        limit
        for limit in current_limits(after)
        if units.get(limit.name) == limit.step.unit.reported_symbol
    ]
    steps, waiting = [], []
    for name, midway in _midway(before, after, estimated or {}):
        waiting.append(name)
        if not refusals(midway) and all(limit.name in midway.limits for limit in limits):
            steps.append(BridgeStep(tuple(waiting), midway.limits))
            waiting = []
    return Bridge(limits, before.limits, steps, stage)


def _midway(
    before: Calculation, after: Calculation, estimated: Mapping[str, str]
) -> Iterator[tuple[str, Calculation]]:
    """Each change's name, and the calculation once it is made. The last is this year's own."""
    yield (
        "Rules that depend on the year",
        before.with_section(_held_back(before, under=before, new=after)),
    )
    state = _held_back(before, under=after, new=after)
    if name := _changed_formulae(before.procedure, after.procedure):
        yield name, after.with_section(state)
    for name, section in _changes(before.section, state, after, estimated):
        yield name, after.with_section(section)


def _held_back(old: Calculation, under: Calculation, new: Calculation) -> Section:
    """Last year's values in this year, as the procedure of ``under`` would take them."""
    procedure = under.procedure
    # Last year did not use what it left out, so this year's value can stand there from the start.
    # With | and |=, as with R's modifyList, the right side wins.
    inputs = _converted(procedure.every_input, _by_id(new, new.procedure.every_input))
    inputs |= _converted(procedure.every_input, _by_id(old, old.procedure.every_input))

    old_series = {series.id for series in old.procedure.series}
    of_new_series = [each for each in new.observations if each.series.id not in old_series]
    series_by_id = {series.id: series for series in procedure.series}
    wanted = [
        series_by_id[observation.series.id].at(observation.year)
        for observation in (*of_new_series, *old.observations)
        if observation.series.id in series_by_id
    ]
    inputs |= _converted(wanted, _by_id(new, new.observations) | _by_id(old, old.observations))

    parameters = _by_id(new, new.procedure.parameters) | _by_id(old, old.procedure.parameters)
    chosen = {reading.name: reading.chosen(old.section) for reading in old.procedure.open_readings}
    readings = {
        reading.name: chosen[reading.name]
        for reading in procedure.open_readings
        if chosen.get(reading.name) in reading.options
    }
    only = new.section.only or old.section.only
    return replace(
        old.section,
        year=new.year,
        inputs=inputs,
        parameters=_converted(procedure.parameters, parameters),
        readings=readings,
        only=only if only in procedure.only else "",
        columns=old.section.columns | (new.section.columns - old_series),
    ).with_trial(held_back=dict.fromkeys(series_by_id, new.year - old.year))


def _by_id(calculation: Calculation, quantities: Iterable[Quantity]) -> dict[str, float]:
    """The values of those quantities that are given, with masses in tonnes."""
    return {
        each.id: calculation.reported(each) for each in quantities if calculation.is_given(each)
    }


def _converted(quantities: Iterable[Quantity], reported: Mapping[str, float]) -> dict[str, float]:
    """The reported values of these quantities, each in the quantity's own unit."""
    return {
        quantity.id: quantity.unit.from_reported(reported[quantity.id])
        for quantity in quantities
        if quantity.id in reported
    }


def _changed_formulae(old: Procedure, new: Procedure) -> str:
    """The name of the step that changes the procedure itself. Empty if it is the same."""
    changes = [each for each in rule_differences(old, new) if not each.is_value]
    formulae = [each for each in changes if each.aspect == "formula"]
    names = [described(each, new, old) for each in formulae]
    if len(names) == 1:
        return f"Changed formula: {names[0]}"
    if names:
        return f"Changed formulae: {listed(names) if len(names) <= _MOST_NAMED else len(names)}"
    return "Other changes to the procedure" if changes else ""


def _changes(
    old: Section, state: Section, after: Calculation, estimated: Mapping[str, str]
) -> Iterator[tuple[str, Section]]:
    """Bring this year's values into ``state`` in turn, and give each change's name and result."""
    procedure, new = after.procedure, after.section
    state = replace(state, parameters=new.parameters, readings=new.readings)
    yield "Parameters and readings", state

    previous_limits = [course.previous for course in procedure.courses.carried]
    for previous in previous_limits:
        state = _taking(state, new, [previous.id])
        yield after.wording.meaning(previous), state

    revised: dict[str, list[str]] = {}
    for series in sorted(procedure.series, key=lambda series: series.id in estimated):
        name = name_of_revision(estimated.get(series.id, ""))
        revised.setdefault(name, []).extend(_revised(series, old, after))
    for name, ids in revised.items():
        state = _taking(state, new, ids)
        yield name, state

    for quantity in procedure.every_input:
        if quantity not in previous_limits:
            state = _taking(state, new, [quantity.id])
            yield after.wording.meaning(quantity), state

    used = {each.series for each in after.rule.reachable if isinstance(each, Observation)}
    for group in _moving_together([series for series in procedure.series if series in used], after):
        moved = {series.id for series in group}
        held_back = {id: years for id, years in state.trial.held_back.items() if id not in moved}
        state = state.with_trial(held_back=held_back)
        name = listed([_name_of_latest(series, after) for series in group])
        if new.year - old.year > 1:
            name += ", with the years between"
        yield name, state

    yield "The working group's earlier limits", replace(new, only=state.only)


def _taking(state: Section, new: Section, ids: list[str]) -> Section:
    """The state with these inputs as they are in ``new``. Any that it lacks are dropped."""
    kept = {id: value for id, value in state.inputs.items() if id not in ids}
    taken = {id: new.inputs[id] for id in ids if id in new.inputs}
    return replace(state, inputs=kept | taken)


def _name_of_latest(series: Series, calculation: Calculation) -> str:
    latest = series.at(calculation.section.year - series.lag)
    name = calculation.wording.meaning(latest)
    return name if latest.id in calculation.section.inputs else f"{name} (missed)"


def _moving_together(series: list[Series], calculation: Calculation) -> list[list[Series]]:
    """The series in groups, since those that share a window can only move to a new year together.

    Each series starts in a group of its own, and every window joins the groups of its series.
    Columns of names, such as a vessel's, come last.
    """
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
