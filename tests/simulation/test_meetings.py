"""What passes between a user's model and a year's meetings. The numbers are illustrative."""

import numpy as np
import pytest

import tacbook
from support.files import write

RULE = """title: a rule with a revision
stages:
  spring: {means: the April revision}
inputs:
  previous_tac: {means: Last TAC, unit: t, carried_from: spring_tac}
  extra: {means: An addition, unit: t, stage: spring}
tables:
  surveys:
    biomass: {means: Survey biomass, unit: t, lag: 0}
equations:
  tac: {means: Initial TAC, unit: t, formula: "FORMULA"}
  spring_tac: {means: Final TAC, unit: t, formula: tac + extra}
limits:
  tac:
  spring_tac: {revises: tac}
"""


def two_years(formula, model):
    write(RULE.replace("FORMULA", formula), "rule.yml")
    write("year,biomass_t\n2030,1000\n2031,1000\n", "surveys.csv")
    section = "{procedure: rule.yml, previous_tac_t: 100, surveys: surveys.csv}"
    write(f"year: 2031\nstatus: illustrative\nstock: {section}", "2031.yml")
    study = "start: 2031.yml\nyears: 2\nsimulations: 2\nseed: 1\nstage_months: {spring: 3.5}"
    return tacbook.simulate(write(study, "study.yml"), model=model).to_dict()


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("0.5 * previous_tac", [(50, 60), (30, 40)]),
        # The second year's survey comes between its two meetings, and doubles the mean.
        ("0.1 * mean(if_given(biomass), Y-1, Y)", [(100, 110), (100, 210)]),
    ],
)
def test_a_revision_works_from_all_that_is_known_by_then(formula, expected):
    limits = []

    def model(simulation):
        for _ in simulation.years():
            initial = simulation.limit("tac")[0]
            simulation.observe("surveys.biomass", 3000)
            simulation.observe("spring.extra", 10)
            simulation.revise()
            limits.append((initial, simulation.limit("spring_tac")[0]))
            simulation.record_stock("stock", 1000, 2000)
            simulation.record_fleet("fleet", 100)

    two_years(formula, model)
    np.testing.assert_allclose(limits, expected)


def test_a_model_may_change_an_array_that_it_has_recorded():
    def model(simulation):
        tonnes = np.full(simulation.size, 100.0)
        simulation.record_stock("stock", tonnes, 1000)
        for _ in simulation.years():
            tonnes *= 2
            simulation.observe("spring.extra", 10)
            simulation.record_stock("stock", tonnes, 1000)
            simulation.record_fleet("fleet", tonnes, shortfall=tonnes)
        tonnes *= 0

    found = two_years("0.5 * previous_tac", model)
    stock, fleet = found["stocks"]["stock"], found["fleets"]["fleet"]
    assert (stock["lowest_over_unfished"], stock["final_over_start"]) == pytest.approx((0.2, 4))
    assert (fleet["mean_catch_t"], fleet["mean_shortfall_t"]) == (300, 300)
