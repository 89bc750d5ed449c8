"""OMP-14: the sardine and anchovy TACs and TABs, set in January and revised in June."""

from collections.abc import Iterator

from tacbook.equations.amounts import tonnes
from tacbook.rules import pelagic
from tacbook.rules.calculation import Calculation
from tacbook.rules.definition import Note, Procedure, Review, YearlyTac
from tacbook.rules.omp14 import january, june_anchovy, quantities, readings
from tacbook.rules.omp14.rule import ANNOUNCED, Omp14Rule, rule_for

REVIEW = Review(
    adopted=2014,
    appendix="B",
    yearly_issues=(
        "Are the survey estimates well outside the range seen when the OMP was tested?",
        "Has selectivity at length moved away from what the operating models assumed?",
        "Is recruitment outside the operating models' 95% envelopes?",
        "Have revised data, or changes in ageing, departed from what the models were fitted to?",
        "Have catches repeatedly run well over the TACs or TABs?",
        "Is there new reason to revise the view of stock structure or status?",
        "Has the bycatch of small sardine with anchovy changed, above all from September on?",
    ),
)


def _notes(calculation: Calculation) -> Iterator[Note]:
    decision = calculation.section.decision
    tapers = {january.sardine_tapered, january.anchovy_tapered}.intersection(calculation.steps)
    if tapers and decision and not decision.exceptional_circumstances:
        yield Note(
            "The decision records no Exceptional Circumstances, but a November biomass is below "
            "its threshold, so the formulae for them apply all the same.",
            is_warning=True,
        )
    full, initial = map(calculation.announced, (january.sardine_tac, january.sardine_initial_tac))
    if initial > full + 0.5:
        yield Note(
            f"With the working group's limits, the initial sardine TAC ({tonnes(initial)}) "
            f"is above "
            f"the full TAC ({tonnes(full)}). Give both in the decision if both are to change.",
            is_warning=True,
        )
    if not calculation.section.has_june:
        return
    assert isinstance(calculation.rule, Omp14Rule)
    holds = calculation.values.holds
    if holds(calculation.rule.anchovy.recruits_to_be_caught < 0):
        yield Note(
            "More anchovy has been caught than the TAC assumed in the projection, so the bracket "
            "in OMP.20 is negative. It is kept as written, and raises the projected biomass."
        )
    if holds(june_anchovy.surviving_adults < 0):
        yield Note(
            "More adult anchovy have been caught than the November survey implies, so the adult "
            "term in OMP.21 is negative. It is kept as written."
        )
    yield from _decision_notes(calculation, calculation.rule)


def _decision_notes(calculation: Calculation, rule: Omp14Rule) -> Iterator[Note]:
    holds = calculation.values.holds
    for announced in ANNOUNCED.values():
        if announced in calculation.used:
            yield Note(f"June starts from {calculation.amount(announced)}: {announced.meaning}.")
    full = ANNOUNCED[january.sardine_tac.id]
    if calculation.is_given(full) and holds(quantities.sardine_biomass < january.buffer_top):
        yield Note(
            f"The working group set the full sardine TAC at {calculation.amount(full)}. June's "
            "equations do not use that figure: they revise the initial sardine TAC.",
            is_warning=True,
        )
    if holds(rule.sardine.tac < ANNOUNCED[january.sardine_initial_tac.id]):
        yield Note(
            "The sardine TAC announced in January is above the procedure's full TAC, so OMP.11 "
            "gives a final TAC below it.",
            is_warning=True,
        )
    tab = calculation.announced(january.tab_with_anchovy)
    if calculation.reported(rule.anchovy.tab) < tab - 0.5:
        yield Note(
            f"OMP.14 gives a final TAB with anchovy below the {tonnes(tab)} that stood in January, "
            "since the working group departed from the procedure then.",
            is_warning=True,
        )
    if holds(ANNOUNCED[january.anchovy_initial_tac.id] > quantities.anchovy.maximum):
        yield Note(
            "The anchovy TAC announced in January is above the maximum TAC. June keeps it, since "
            "a revision never lowers the anchovy TAC.",
            is_warning=True,
        )


PROCEDURE = Procedure(
    name="omp14",
    short_title="OMP-14",
    document=pelagic.OMP14_DOCUMENT,
    tacs=(
        YearlyTac(
            "sardine", quantities.previous_sardine_tac, "sardine_final_tac", "sardine_initial_tac"
        ),
        YearlyTac(
            "anchovy", quantities.previous_anchovy_tac, "anchovy_final_tac", "anchovy_initial_tac"
        ),
    ),
    first_year=2015,
    last_year=2018,
    inputs=(*quantities.NOVEMBER_INPUTS, *quantities.JUNE_INPUTS),
    lists={"proportion_west": quantities.proportion_west},
    parameters=quantities.PARAMETERS,
    open_readings=readings.OPEN_READINGS,
    rule=rule_for,
    notes=_notes,
    review=REVIEW,
)
