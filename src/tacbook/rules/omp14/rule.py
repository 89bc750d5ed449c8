"""OMP-14's equations put together for one year's section."""

from dataclasses import dataclass

from tacbook.equations import KILOTONNES, Expr, Input, Step, cases, maximum, otherwise, when
from tacbook.rules.definition import Limit, Rule, below, not_above
from tacbook.rules.omp14 import january, readings
from tacbook.rules.omp14 import quantities as q
from tacbook.rules.omp14.june_anchovy import AnchovyRevision
from tacbook.rules.omp14.june_sardine import SardineRevision
from tacbook.rules.section import Section

# The working group's January limits, which June takes in place of the procedure's.
ANNOUNCED = {
    step.id: Input(
        f"decision.limits.{step.id}",
        step.symbol,
        f"{step.meaning}, as the working group set it",
        KILOTONNES,
        required=False,
    )
    for step in (january.sardine_tac, january.sardine_initial_tac, january.anchovy_initial_tac)
}


@dataclass(frozen=True, kw_only=True)
class Omp14Rule(Rule):
    """The revisions are there to be shown; they give limits only if the section has june:."""

    sardine: SardineRevision
    anchovy: AnchovyRevision


def rule_for(section: Section) -> Omp14Rule:
    full_base = readings.SMALL_TAB_BASE.chosen(section) == "full"
    directed_tab = january.directed_tab(
        january.sardine_tac if full_base else january.sardine_initial_tac
    )
    limits = [
        Limit(january.sardine_tac, q.previous_sardine_tac),
        Limit(january.sardine_initial_tac),
        Limit(january.anchovy_initial_tac, q.previous_anchovy_tac),
        *map(Limit, (directed_tab, january.tab_with_anchovy, *january.FIXED_TABS)),
    ]
    is_spatial = q.proportion_west[0].id in section.inputs
    if is_spatial:
        limits += map(Limit, january.WEST_CATCHES)

    decided = section.decision.limits if section.decision else {}
    announced_sardine = _announced_sardine(set(decided))
    sardine = SardineRevision(announced_sardine)
    anchovy = _anchovy_revision(section, january.anchovy_initial_tac.id in decided)
    final_west = january.catches_west(sardine.tac, "sardine_final_west", ", of the final TAC")
    if section.has_june:
        limits += [
            Limit(
                sardine.tac, q.previous_sardine_tac, january.sardine_initial_tac, announced_sardine
            ),
            Limit(anchovy.tac, q.previous_anchovy_tac, revises=january.anchovy_initial_tac),
            Limit(anchovy.tab, revises=january.tab_with_anchovy),
        ]
    overtaken: dict[Step, Step | None] = {january.sardine_tac: None}
    overtaken |= zip(january.WEST_CATCHES, final_west, strict=True)
    evidence: tuple[Step, ...] = final_west if is_spatial and section.has_june else ()
    return Omp14Rule(
        steps=(
            *(*january.STEPS, directed_tab, *january.WEST_SHARES, *january.WEST_CATCHES),
            *(*sardine.steps, *anchovy.steps, *evidence),
        ),
        limits=tuple(limits),
        requirements=(
            not_above(q.sardine.minimum, q.sardine.maximum),
            not_above(q.anchovy.minimum, q.anchovy.maximum),
            below(q.biomass_50, q.biomass_95),
        ),
        readings=(
            *readings.january_readings(directed_tab),
            *readings.june_readings(sardine, anchovy),
        ),
        evidence=evidence,
        overtaken=overtaken if section.has_june else {},
        values={
            announced.id: KILOTONNES.from_reported(decided[name])
            for name, announced in ANNOUNCED.items()
            if name in decided
        },
        sardine=sardine,
        anchovy=anchovy,
    )


def _announced_sardine(decided: set[str]) -> Expr:
    initial, full = january.sardine_initial_tac, january.sardine_tac
    if initial.id in decided:
        return ANNOUNCED[initial.id]
    if full.id in decided:  # above the buffer zone, the full TAC is what is announced
        return cases(
            when(q.sardine_biomass >= january.buffer_top, ANNOUNCED[full.id]), otherwise(initial)
        )
    return initial


def _anchovy_revision(section: Section, was_decided: bool) -> AnchovyRevision:
    announced = ANNOUNCED[january.anchovy_initial_tac.id]
    return AnchovyRevision(
        initial=announced if was_decided else january.anchovy_initial_tac,
        # June never takes back what was announced, even a TAC above the maximum.
        cap=maximum(q.anchovy.cap, announced) if was_decided else q.anchovy.cap,
        project_constrained=readings.PROJECTION_CATCH.chosen(section) == "constrained",
        smooth_end_points=readings.JUNE_SMOOTHING.chosen(section) == "end_points",
    )
