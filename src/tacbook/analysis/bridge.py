"""From last year's limits to this year's, one change at a time.

The order is: parameters and readings, last year's TAC, revised past data, each new observation.
Effects depend on that order, but they always add up to the whole change.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from tacbook.analysis.effects import current_limits
from tacbook.rules.calculation import Calculation
from tacbook.rules.definition import Limit, in_year
from tacbook.rules.refusals import refusals
from tacbook.rules.section import Section
from tacbook.rules.series import Observation, Series


@dataclass(frozen=True)
class Stage:
    """The limits, in tonnes, once these changes have been made.

    There are several where the procedure gives no answer between them.
    """

    changes: tuple[str, ...]
    limits: dict[str, float]


@dataclass(frozen=True)
class Bridge:
    """``start`` has the procedure's limits for last year, and the last stage this year's."""

    limits: list[Limit]
    start: dict[str, float]
    stages: list[Stage]


def bridge(last_year: Section, calculation: Calculation) -> Bridge:
    # Like is set against like: June's limits only if both years have them.
    has_june = last_year.has_june and calculation.section.has_june
    before = calculation.with_section(replace(last_year, has_june=has_june))
    after = calculation.with_section(replace(calculation.section, has_june=has_june))
    limits = [each for each in current_limits(after) if each.name in before.limits]
    stages, waiting = [], []
    for name, section in _changes(before.section, after):
        waiting.append(name)
        midway = calculation.with_section(section)
        if not refusals(midway):
            stages.append(Stage(tuple(filter(None, waiting)), midway.limits))
            waiting = []
    return Bridge(limits, before.limits, stages)


def _changes(old: Section, after: Calculation) -> Iterator[tuple[str, Section]]:
    """Each change's name, and the section once it is made. The last is this year's own."""
    procedure, new = after.procedure, after.section
    series = procedure.series
    typed = {each.id for each in procedure.every_input}
    # Last year did not use what it left out, so this year's value can stand there from the start.
    filled = {**{id: value for id, value in new.inputs.items() if id in typed}, **old.inputs}
    state = replace(
        old,
        year=new.year,
        inputs=filled,
        only=new.only or old.only,
        held_back=frozenset(each.id for each in series),
    )
    yield "Rules that depend on the year", state

    state = replace(state, parameters=new.parameters, readings=new.readings)
    yield "Parameters and readings", state

    def taking(*ids: str) -> Section:
        kept = {id: value for id, value in state.inputs.items() if id not in ids}
        return replace(state, inputs=kept | {id: new.inputs[id] for id in ids if id in new.inputs})

    previous = [tac.previous for tac in procedure.tacs]
    for each in previous:
        state = taking(each.id)
        yield after.meaning(each), state

    if series:
        state = taking(*(id for each in series for id in _revised(each, old, after)))
        yield "Revised past data", state

    for each in (each for each in procedure.every_input if each not in previous):
        state = taking(each.id)
        yield in_year(each.meaning, new.year), state

    used = {each.series for each in after.reachable if isinstance(each, Observation)}
    for one in (each for each in series if each in used and not each.codes):
        state = replace(state, held_back=state.held_back - {one.id})
        latest = one.at(new.year - one.lag)
        yield latest.meaning + ("" if latest.id in new.inputs else " (missed)"), state

    yield "The working group's January limits", replace(new, only=state.only)


def _revised(series: Series, old: Section, after: Calculation) -> Iterator[str]:
    """The ids to take from this year's table. Its new years wait until their window moves."""
    now = series.given(after.section.inputs)
    for year in {*series.given(old.inputs), *now}:
        observation = series.at(year)
        # A row dropped because it has left the window is no revision.
        if year in now or observation in after.reachable or series.restated == "whole":
            yield observation.id
