"""The random draws, and the statistics that are made of them."""

from itertools import groupby
from math import log, sqrt
from pathlib import Path

import numpy as np
import pytest

from reference.operating_model import Stock, run
from samples.studies import (
    HERRING,
    SEINE,
    SPRAT,
    SURVEY,
    paths,
    shipped_study,
    simulated,
    small_study,
    statistics,
)
from support.files import write

MANY = 4000
RECRUITS = {"stock": "herring", "month": "close", "selectivity": [1, 0, 0, 0, 0], "weight_g": 1}
EXACT = {"surveys.other": SURVEY}
FLAT = {"curve": "hockey_stick", "hinge": 0.001, "unfished_bn": 110}


def recruiting(**recruitment):
    return {"herring": HERRING | {"recruitment": recruitment}}


def noisy_study(**changes):
    noisy = {
        "stocks": recruiting(unfished_bn=110, steepness=0.7, sigma=0.5, autocorrelation=0.3),
        "fleets": {"seine": SEINE | {"cv": 0.1}},
        "survey": {"cv": 0.25, "autocorrelation": 0.4},
    }
    return small_study(**noisy | changes)


def assert_lognormal(factors, variance, autocorrelation=0):
    """In each year, to four standard errors."""
    error = 4 / sqrt(len(factors))
    z = (np.log(factors) + variance / 2) / sqrt(variance)
    np.testing.assert_allclose(factors.mean(axis=0), 1, atol=error * sqrt(np.expm1(variance)))
    np.testing.assert_allclose(z.mean(axis=0), 0, atol=error)
    np.testing.assert_allclose(z.var(axis=0), 1, atol=error * sqrt(2))
    np.testing.assert_allclose((z**4).mean(axis=0), 3, atol=error * sqrt(96))
    years = np.arange(z.shape[1])
    expected = float(autocorrelation) ** abs(years[:, None] - years)
    np.testing.assert_allclose(np.corrcoef(z.T), expected, atol=error)


def assert_chance(events, chance):
    error = 4 * sqrt(chance * (1 - chance) / len(events))
    np.testing.assert_allclose(events.mean(axis=0), chance, atol=error)


@pytest.mark.parametrize("autocorrelation", [0, 0.8, -0.5])
def test_recruitment_error_is_stationary_from_the_first_year(autocorrelation):
    stocks = recruiting(**FLAT, sigma=0.6, autocorrelation=autocorrelation)
    observations = {"surveys.other": RECRUITS}
    found = paths(small_study(stocks=stocks, observations=observations, simulations=MANY, years=4))
    assert_lognormal(found["observed.surveys.other_t"] / 110_000, 0.36, autocorrelation)


@pytest.mark.parametrize("autocorrelation", [0, 0.8])
def test_observation_error_is_stationary_from_the_first_year(autocorrelation):
    survey = {"cv": 0.9, "autocorrelation": autocorrelation}
    found = paths(small_study(survey=survey, observations=EXACT, simulations=MANY, years=4))
    factors = found["observed.surveys.biomass_t"] / found["observed.surveys.other_t"]
    assert_lognormal(factors, log(1.81), autocorrelation)


@pytest.mark.parametrize("seasons", [False, True])
def test_catch_error_is_drawn_once_a_year(seasons):
    fleet = SEINE
    if seasons:
        instants = [{"month": 2, "catch": "0.5 * tac"}, {"month": 8, "catch": "tac"}]
        fleet = {"stock": "herring", "seasons": instants}
    study = small_study(
        parameters={"rate": 0.02},
        fleets={"seine": fleet | {"cv": 0.7}},
        observations={"surveys.other": {"fleet": "seine", "month": 6}},
        simulations=MANY,
        years=3,
    )
    found = paths(study)
    assert_lognormal(found["seine.catch_t"] / found["limit.tac_t"], log(1.49))
    share = found["observed.surveys.other_t"] / found["seine.catch_t"]
    np.testing.assert_allclose(share, 0.5 if seasons else 1)


def test_an_encounter_rate_has_the_error_and_the_limit_has_none():
    selected = {"stock": "herring", "month": 4, "selectivity": SEINE["selectivity"]}
    fleets = {"seine": SEINE | {"encounter_rate": 0.005, "cv": 0.5}}
    changes = {"observations": {"surveys.other": selected}, "simulations": MANY, "years": 3}
    found = paths(small_study(fleets=fleets, **changes))
    assert_lognormal(found["seine.catch_t"] / found["observed.surveys.other_t"] / 0.005, log(1.25))
    fleets["seine"]["encounter_rate"] = 0.2
    found = paths(small_study(fleets=fleets, **changes | {"simulations": 100}))
    assert (found["seine.catch_t"] / found["limit.tac_t"]).max() == pytest.approx(1)


def test_bycatch_is_taken_at_the_harvest_rate_times_its_error():
    study = small_study(
        parameters={"rate": 0.05},
        stocks={"herring": HERRING, "sprat": SPRAT},
        fleets={"seine": SEINE | {"bycatch": {"stock": "sprat", "cv": 0.6}}},
        observations={
            "surveys.other": {"stock": "herring", "month": 4, "selectivity": SEINE["selectivity"]},
            "surveys.third": {"stock": "sprat", "month": 4},
        },
        simulations=MANY,
        years=3,
    )
    found = paths(study)
    rate = found["seine.catch_t"] / found["observed.surveys.other_t"]
    assert_lognormal(found["seine.bycatch_t"] / found["observed.surveys.third_t"] / rate, log(1.36))


def errors(found):
    """Of the recruits, the survey and the catch."""
    return np.array(
        [
            found["observed.surveys.third_t"],
            found["observed.surveys.biomass_t"] / found["observed.surveys.other_t"],
            (found["seine.catch_t"] + found["seine.shortfall_t"]) / found["limit.tac_t"],
        ]
    )


def study_of_errors(**changes):
    return noisy_study(
        stocks=recruiting(**FLAT, sigma=0.5, autocorrelation=0.3),
        observations=EXACT | {"surveys.third": RECRUITS},
        years=3,
        **changes,
    )


def test_the_sources_of_error_are_independent():
    logs = np.log(errors(paths(study_of_errors(simulations=MANY))))
    correlations = np.corrcoef(logs.transpose(0, 2, 1).reshape(9, MANY))
    apart = np.kron(np.eye(3), np.ones((3, 3))) == 0
    assert abs(correlations[apart]).max() < 4 / sqrt(MANY)


@pytest.mark.parametrize(("cruise", "both"), [("spring", 0.3), ("autumn", 0.09), (None, 0.09)])
def test_surveys_are_missed_by_chance_and_together_on_one_cruise(cruise, both):
    observations = {
        "surveys.other": SURVEY | {"missed": 0.3, "cruise": "spring"},
        "surveys.third": SURVEY | {"missed": 0.3} | ({"cruise": cruise} if cruise else {}),
    }
    found = paths(small_study(observations=observations, simulations=MANY, years=3))
    first, second = (np.isnan(found[f"observed.{key}_t"]) for key in observations)
    assert_chance(first, 0.3)
    assert_chance(second, 0.3)
    assert_chance(first & second, both)
    assert_chance(first[:, 1:] & first[:, :-1], 0.09)


def test_a_single_input_that_is_missed_keeps_its_last_value():
    study = shipped_study("omp14", simulations=500, years=4)
    study["observations"]["anchovy_biomass"]["missed"] = 0.3
    assert_chance(np.diff(paths(study)["input.anchovy_biomass_t"]) == 0, 0.3)


def test_a_simulation_is_the_same_whatever_the_number_of_simulations():
    few, more, most = (paths(noisy_study(simulations=n, years=2)) for n in (3, 10_002, 10_050))
    for name, column in most.items():
        np.testing.assert_array_equal(few[name], column[:3], name)
        np.testing.assert_array_equal(more[name], column[:10_002], name)
    assert len(set(most["seine.catch_t"][:, 0])) == 10_050


def test_a_simulation_has_the_same_draws_whatever_the_parameters_or_the_procedure():
    first = paths(study_of_errors(simulations=20))
    other_rate = paths(study_of_errors(simulations=20, parameters={"rate": 0.35}))
    study = study_of_errors(simulations=20)
    rule = Path("rule.yml")
    write(rule.read_text("utf-8").replace("formula: rate *", "formula: 50 + 0.5 * rate *"), rule)
    for second in (other_rate, paths(study)):
        assert (first["limit.tac_t"] != second["limit.tac_t"]).all()
        np.testing.assert_allclose(errors(second), errors(first), rtol=1e-11)
    assert (errors(paths(study_of_errors(simulations=20, seed=2))) != errors(first)).all()


def test_an_own_model_has_the_same_draws_in_any_order_and_number():
    def drawn(simulations, names):
        def model(simulation):
            for _ in simulation.years():
                draws = {name: simulation.normal(name) for name in names}
                simulation.observe("surveys.biomass", 8e5 * np.exp(0.3 * draws["survey"]))
                simulation.record_fleet("seine", simulation.uniform("catch"))
                simulation.record_stock("herring", 1e6 * np.exp(draws["growth"]), 2e6)

        study = small_study(simulations=simulations, years=3)
        for key in ("stocks", "fleets", "observations"):
            del study[key]
        return paths(study, model=model)

    few, many = drawn(5, ["survey", "growth"]), drawn(MANY, ["growth", "more", "survey"])
    for name, column in many.items():
        np.testing.assert_array_equal(few[name], column[:5], name)
    assert_lognormal(many["herring.spawning_biomass_t"] / 1e6 / np.exp(0.5), 1)
    assert_chance(many["seine.catch_t"] < 0.2, 0.2)


POINTS = ("msy_t", "spawning_at_msy_t", "harvest_rate_at_msy")


def changes(catch):
    before, after = catch[:, :-1], catch[:, 1:]
    return abs(after - before)[before > 0] / before[before > 0]


def mean(values):
    return values.mean() if values.size else None


def fleet_statistics(found, name):
    catch, shortfall = found[f"{name}.catch_t"], found[f"{name}.shortfall_t"]
    moved, later = abs(np.diff(catch)).sum(axis=1), catch[:, 1:].sum(axis=1)
    expected = {
        "catch_variability": np.mean(moved[later > 0] / later[later > 0]),
        "mean_catch_t": catch.mean(),
        "median_catch_t": np.median(catch),
        "closed": np.mean(catch == 0),
        "aav": changes(catch).mean(),
        "aav_median": np.median(changes(catch)),
        "early_mean_catch_t": catch[:, :3].mean(),
        "early_median_catch_t": np.median(catch[:, :3]),
        "early_aav": changes(catch[:, :3]).mean(),
        "short_of_fish": np.mean(shortfall > 0),
        "mean_shortfall_t": shortfall.mean(),
    }
    if f"{name}.bycatch_t" in found:
        lost = found[f"{name}.catch_lost_t"]
        expected["mean_bycatch_t"] = found[f"{name}.bycatch_t"].mean()
        expected["closed_by_bycatch"] = np.mean(lost > 0)
        expected["catch_lost_t"] = mean(lost[lost > 0])
    return expected


def opening_biomass(study, name):
    """When the first year of limits opens. A known catch has no error."""
    years = [year for fleet in study["fleets"].values() for year in fleet.get("catch_before_t", ())]
    if not years:
        return 1000 * Stock(study["stocks"][name]).spawning()
    rows = run(study | {"years": 0, "observations": {}}, max(years) + 1, rule=None)
    return rows[max(years)][f"{name}.spawning_biomass_t"]


def stock_statistics(found, name, study, points):
    """The reference points themselves are tested apart."""
    given = study["stocks"][name]
    biomass, stock = found[f"{name}.spawning_biomass_t"], Stock(given)
    threshold = given.get("risk_threshold_t") or 1000 * given["risk_threshold_kt"]
    last, lowest = biomass[:, -1].mean(), biomass.min(axis=1).mean()
    is_high = biomass >= points["spawning_at_msy_t"]
    is_gentle = found[f"{name}.harvest_rate"] <= points["harvest_rate_at_msy"]
    return {
        **{key: points[key] for key in POINTS},
        "final_over_msy": last / points["spawning_at_msy_t"],
        "kobe_green": np.mean(is_high & is_gentle),
        "kobe_yellow": np.mean(~is_high & is_gentle),
        "kobe_orange": np.mean(is_high & ~is_gentle),
        "kobe_red": np.mean(~is_high & ~is_gentle),
        "risk": (biomass < threshold).any(axis=1).mean(),
        "yearly_risk": (biomass < threshold).mean(),
        "final_over_unfished": last / 1000 / stock.unfished,
        "final_over_threshold": last / threshold,
        "final_over_start": last / opening_biomass(study, name),
        "lowest_over_unfished": lowest / 1000 / stock.unfished,
        "lowest_over_threshold": lowest / threshold,
    }


def estimates(given):
    assert all(f"{name}_se" in given for name in given if not name.endswith("_se"))
    return {name: value for name, value in given.items() if not name.endswith("_se")}


def boom_and_bust():
    return noisy_study(parameters={"rate": 4, "floor_kt": 600}, simulations=200)


@pytest.mark.parametrize("name", ["omp14", "hake2018", "horse-mackerel2014", "boom and bust"])
def test_each_statistic_follows_from_the_trajectories(name):
    study = boom_and_bust() if name == "boom and bust" else shipped_study(name, simulations=100)
    results, found = simulated(study)
    for stock in study["stocks"]:
        expected = stock_statistics(found, stock, study, results["stocks"][stock])
        assert estimates(results["stocks"][stock]) == pytest.approx(expected, rel=1e-9)
    for fleet in study["fleets"]:
        expected = fleet_statistics(found, fleet)
        assert estimates(results["fleets"][fleet]) == pytest.approx(expected, rel=1e-9)
    if name == "boom and bust":
        assert min(expected["closed"], expected["short_of_fish"]) > 0.01


def test_the_statistics_of_a_threshold_follow_from_the_trajectories():
    study = shipped_study("omp14", simulations=200, years=10)
    results, found = simulated(study)
    below = found["input.sardine_biomass_t"] < 300_000
    truly = below.copy()  # the first year's survey is the real one
    truly[:, 1:] = 0.9 * found["sardine.spawning_biomass_t"][:, :-1] < 300_000
    runs = [len(list(years)) for row in below for is_below, years in groupby(row) if is_below]
    expected = {
        "below": below.mean(),
        "run_years": np.mean(runs),
        "rightly_below": np.mean(below & truly),
        "wrongly_below": np.mean(below & ~truly),
        "wrongly_above": np.mean(~below & truly),
        "rightly_above": np.mean(~below & ~truly),
    }
    assert estimates(results["thresholds"]["November sardine biomass"]) == pytest.approx(
        expected, rel=1e-9
    )


def test_a_difference_is_between_the_same_simulations_under_each_rule():
    candidates = {"cautious": {"parameters": {"rate": 0.15}}}
    results, first = simulated(noisy_study(simulations=50, candidates=candidates))
    second = paths(noisy_study(simulations=50, parameters={"rate": 0.15}))
    found = results["candidates"]["cautious"]
    expected = fleet_statistics(second, "seine")
    assert estimates(found["fleets"]["seine"]) == pytest.approx(expected, rel=1e-9)
    difference = found["difference"]["fleets"]["seine"]
    for name, value in fleet_statistics(first, "seine").items():
        assert difference[name] == pytest.approx(expected[name] - value, rel=1e-9)
    paired = (second["seine.catch_t"] - first["seine.catch_t"]).mean(axis=1)
    assert difference["mean_catch_t_se"] == pytest.approx(paired.std(ddof=1) / sqrt(50), rel=1e-9)


WEIGHED = {
    "base": {"weight": 3},
    "weak": {"stocks": {"herring": {"recruitment": {"steepness": 0.5}}}},
}


@pytest.mark.slow
@pytest.mark.parametrize("models", [{}, WEIGHED], ids=["one model", "a Reference Set"])
def test_standard_errors_match_the_spread_over_seeds(models):
    candidates = {"cautious": {"parameters": {"rate": 0.15}}}
    own = {"low": {"of": "seine.catch_t", "over_years": "lowest", "over_simulations": 20}}
    study = noisy_study(
        simulations=300, years=8, candidates=candidates, operating_models=models, statistics=own
    )
    runs = [statistics(study | {"seed": seed}) for seed in range(120)]
    differences = [each["candidates"]["cautious"]["difference"] for each in runs]
    ratios = {}
    for label, results in (("estimate", runs), ("difference", differences)):
        for group, member in (("stocks", "herring"), ("fleets", "seine"), ("statistics", "")):
            found = [each[group][member] if member else each[group] for each in results]
            constant = {"closed", "short_of_fish", "mean_shortfall_t", *POINTS}
            rare = {"kobe_orange", "kobe_red"}
            for name in estimates(found[0]).keys() - constant - rare:
                stated = sqrt(np.mean([each[f"{name}_se"] ** 2 for each in found]))
                ratios[label, name] = stated / np.std([each[name] for each in found], ddof=1)
    assert ratios == pytest.approx(dict.fromkeys(ratios, 1), abs=0.25)
