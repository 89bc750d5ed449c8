"""The usual scenarios, against plain loops with no noise and against their distributions."""

from math import exp, log, sqrt

import numpy as np
import pytest

from reference import operating_model
from samples.studies import HERRING, SEINE, SURVEY, paths, real_biomass, small_study
from support.files import write


def stock(recruitment=None, **changes):
    recruits = HERRING["recruitment"] | (recruitment or {})
    return {"stocks": {"herring": HERRING | changes | {"recruitment": recruits}}}


EARLY = {"lag": 2, "fleets": {"seine": SEINE | {"catch_before_t": {"2030": 150_000}}}}
SCENARIOS = {
    "recruitment fails": stock({"multiplier": {"2033-2037": 0.5, "2040": 0}}),
    "more deaths": stock(mortality_multiplier={"2032-2034": 1.5, "2036": 0.5}),
    "ricker": stock({"curve": "ricker", "steepness": 0.8}),
    "steep ricker": stock({"curve": "ricker", "steepness": 1.6}),
    "last residual": stock({"autocorrelation": 0.6, "last_residual": -0.8}),
    "creep": {"survey": {"creep": 0.03}},
    "hyperstable": {"survey": {"power": 0.5}},
    "both, from history": {"survey": {"power": 1.4, "creep": -0.02, "bias": "from_history"}},
    "first age 1": stock(first_age=1),
    "first age 3": stock({"multiplier": {"2033": 0.2}}, first_age=3),
    "opening early": EARLY
    | stock({"multiplier": {"2030": 0.5}, "autocorrelation": 0.5, "last_residual": 1}, first_age=2)
    | {"survey": {"creep": 0.05, "power": 0.7}},
}


def by_loops(study, lag=1):
    def rule(year, seen, limits, revising):
        return {"tac": 0.2 * seen["surveys.biomass"][year - lag] * 1000}

    rows = operating_model.run(study, 2031, rule, {"surveys.biomass": real_biomass(lag)})
    later = [row for year, row in rows.items() if year >= 2031]
    found = {key: np.array([row[key] for row in later]) for key in later[0]}
    found["observed.surveys.biomass_t"] = 1000 * found.pop("surveys.biomass")
    return found


@pytest.mark.parametrize("name", SCENARIOS)
def test_a_scenario_matches_a_plain_loop(name):
    study = small_study(**SCENARIOS[name])
    found, expected = paths(study), by_loops(study, SCENARIOS[name].get("lag", 1))
    for column, values in expected.items():
        np.testing.assert_allclose(found[column][1], values, rtol=1e-10, atol=1e-6, err_msg=column)
    assert not np.allclose(found["seine.catch_t"][1], by_loops(small_study())["seine.catch_t"])


def counted(age):
    selectivity = [int(each == age) for each in range(5)]
    return {"stock": "herring", "month": 0, "selectivity": selectivity, "weight_g": 1}


def test_the_starting_numbers_have_a_mean_of_one_and_are_independent_by_age():
    seen = {"surveys.other": counted(1), "surveys.third": counted(2)}
    study = small_study(observations=seen, simulations=8000, years=1, **stock(numbers_cv=0.4))
    found = paths(study)
    first = found["observed.surveys.other_t"][:, 0] / 36_000
    second = found["observed.surveys.third_t"][:, 0] / 15_000
    for each in (first, second):
        assert each.mean() == pytest.approx(1, abs=4 * 0.4 / sqrt(8000))
        assert np.log(each).std() == pytest.approx(sqrt(log(1.16)), rel=0.03)
    assert abs(np.corrcoef(first, second)[0, 1]) < 4 / sqrt(8000)


def test_the_errors_in_recruitment_go_on_from_the_last_residual():
    recruits = {"sigma": 0.5, "autocorrelation": 0.6, "last_residual": -1, "steepness": 1}
    seen = {"surveys.other": counted(0)}
    found = paths(small_study(observations=seen, simulations=8000, years=3, **stock(recruits)))
    errors = np.log(found["observed.surveys.other_t"][:, 1:] / 110_000) + 0.5**2 / 2
    assert errors.mean(axis=0) == pytest.approx([-0.6, -0.36], abs=0.02)
    spreads = [0.5 * sqrt(1 - 0.6**2), 0.5 * sqrt(1 - 0.6**4)]
    assert errors.std(axis=0) == pytest.approx(spreads, rel=0.03)


def test_each_draw_of_selectivity_and_bias_is_the_model_with_those_numbers():
    header = "seine.selectivity.2,observations.surveys.biomass.bias,surveys.biomass.selectivity.1"
    write(f"{header},herring.numbers_bn.1\n0.3,0.7,0.5,80\n0.9,1.2,0,95\n", "draws.csv")
    study = small_study(simulations=20, draws="draws.csv", **stock(first_age=1))
    found, matched = paths(study)["seine.catch_t"], []
    for fished, bias, surveyed, recruits in ((0.3, 0.7, 0.5, 80), (0.9, 1.2, 0, 95)):
        own = small_study(
            survey={"bias": bias, "selectivity": [surveyed, *SURVEY["selectivity"][1:]]},
            fleets={"seine": SEINE | {"selectivity": [0.1, fished, 1, 1, 1]}},
            **stock(first_age=1, numbers_bn=[recruits, 36, 15, 6, 3]),
        )
        matched.append(np.isclose(found, by_loops(own)["seine.catch_t"], 1e-10).all(axis=1).sum())
    assert sum(matched) == 20 > max(matched)


def test_a_drawn_cv_is_each_simulations_own():
    write("surveys.biomass.cv,seine.cv\n0,0\n0.5,0.2\n", "draws.csv")
    found = paths(small_study(simulations=6000, years=1, draws="draws.csv", survey=counted(1)))
    survey = found["observed.surveys.biomass_t"][:, 0] / (0.9 * 36_000)
    catch = found["seine.catch_t"][:, 0] / 152_000
    is_exact = np.isclose(survey, 1, rtol=1e-12)
    assert is_exact.mean() == pytest.approx(0.5, abs=0.03)
    assert catch[is_exact] == pytest.approx(1)
    assert exp(np.log(survey[~is_exact]).var()) - 1 == pytest.approx(0.25, rel=0.1)
    assert catch[~is_exact].std() == pytest.approx(0.2, rel=0.06)
