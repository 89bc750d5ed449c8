"""Several operating models: each alone, and pooled."""

import csv
from math import sqrt
from pathlib import Path

import numpy as np
import pytest

import tacbook
from samples.studies import HERRING, RULE, SEINE, paths, saved, small_study, statistics
from support.files import load_yaml, write

RECRUITS = HERRING["recruitment"] | {"sigma": 0.5, "autocorrelation": 0.3}
CAUTIOUS = {"cautious": {"parameters": {"rate": 0.1}}}
WEIGHTS = {"base": 2, "weak": 1, "drawn": 3}
HINGED = {"curve": "hockey_stick", "hinge": 0.6}
POACHERS = {"stock": "herring", "catch": "20", "month": 6}
MODELS = {
    "base": {"weight": 2},
    "weak": {"stocks": {"herring": {"recruitment": HINGED, "risk_threshold_kt": 1000}}},
    "drawn": {"weight": 3, "draws": "draws.csv"},
    "creep": {"robustness": True, "observations": {"surveys.biomass_t": {"creep": 0.05}}},
    "poaching": {"robustness": True, "fleets": {"poachers": POACHERS}},
}


def noisy(survey=None, herring=None, **changes):
    write("herring.natural_mortality\n0.7\n0.9\n", "draws.csv")
    stocks = {"herring": HERRING | {"recruitment": RECRUITS} | (herring or {})}
    options = {"stocks": stocks, "simulations": 60, "years": 8} | changes
    return small_study(survey={"cv": 0.3} | (survey or {}), **options)


def alone(name, **changes):
    hinged = {key: value for key, value in (RECRUITS | HINGED).items() if key != "steepness"}
    own = {
        "weak": {"herring": {"recruitment": hinged, "risk_threshold_t": 1_000_000}},
        "drawn": {"draws": "draws.csv"},
        "creep": {"survey": {"creep": 0.05}},
        "poaching": {"fleets": {"seine": SEINE, "poachers": POACHERS}},
    }
    return noisy(**own.get(name, {}), **changes)


def repeated(column, **changes):
    """By model, simulation and year, with each model as many times as its weight."""
    each = {name: paths(alone(name, **changes))[column] for name in WEIGHTS}
    return np.array([each[name] for name, weight in WEIGHTS.items() for _ in range(weight)])


def test_a_member_gives_exactly_the_results_of_that_model_alone():
    found = statistics(noisy(operating_models=MODELS, candidates=CAUTIOUS))["operating_models"]
    assert list(found) == list(MODELS)
    for name, member in found.items():
        expected = statistics(alone(name, candidates=CAUTIOUS))
        for key in ("stocks", "fleets", "limits", "percentiles", "no_answer", "candidates"):
            assert member[key] == expected[key], (name, key)


def test_a_candidate_gives_exactly_the_results_of_that_rule_alone():
    others = CAUTIOUS | {"same": {}, "floored": {"parameters": {"floor_kt": 500}}}
    found = statistics(noisy(candidates=others))["candidates"]
    for name, each in others.items():
        expected = statistics(noisy(parameters=each.get("parameters")))
        assert all(found[name][key] == expected[key] for key in ("stocks", "fleets", "limits"))


def test_the_simulations_are_pooled_by_weight_before_any_mean_or_percentile():
    own = {"low": {"of": "seine.catch_t", "over_years": "lowest", "over_simulations": 10}}
    found = statistics(noisy(operating_models=MODELS, candidates=CAUTIOUS, statistics=own))
    catch, fleet = repeated("seine.catch_t"), found["fleets"]["seine"]
    assert fleet["mean_catch_t"] == pytest.approx(catch.mean(), rel=1e-12)
    assert fleet["median_catch_t"] == pytest.approx(np.median(catch), rel=1e-12)
    assert found["statistics"]["low"] == pytest.approx(np.quantile(catch.min(axis=2), 0.1))
    spread = found["percentiles"]["fleets"]["seine"]["mean_catch_t"]
    assert list(spread.values()) == pytest.approx(np.percentile(catch.mean(axis=2), [5, 50, 95]))
    assert fleet["mean_catch_t_se"] == pytest.approx(catch.mean(axis=(0, 2)).std(ddof=1) / sqrt(60))
    less = (repeated("seine.catch_t", parameters={"rate": 0.1}) - catch).mean(axis=(0, 2))
    difference = found["candidates"]["cautious"]["difference"]["fleets"]["seine"]
    assert difference["mean_catch_t"] == pytest.approx(less.mean())
    assert difference["mean_catch_t_se"] == pytest.approx(less.std(ddof=1) / sqrt(60))
    assert "poachers" not in found["fleets"]


def test_a_model_listed_twice_is_no_surer_than_once():
    once, twice = statistics(noisy()), statistics(noisy(operating_models={"a": {}, "b": {}}))
    assert twice["stocks"]["herring"] == pytest.approx(once["stocks"]["herring"], abs=1e-6)


def test_with_only_robustness_tests_the_studys_own_model_is_the_reference_set():
    found = statistics(noisy(operating_models={"creep": MODELS["creep"]}))
    assert found["stocks"] == statistics(noisy())["stocks"]
    assert list(found["operating_models"]) == ["creep"]


def test_the_intervals_are_pooled_too():
    statistics(noisy(operating_models=MODELS), intervals="intervals.yml")
    written = load_yaml("intervals.yml")["projections"]["surveys.biomass"]["intervals"][2035]
    seen = repeated("observed.surveys.biomass_t")[:, :, 4] / 1000
    assert written == pytest.approx(np.quantile(seen, [0.05, 0.95]), abs=1)


def test_tuning_is_to_the_reference_set_alone():
    tune = {"solve": {"rate": {"from": 0.01, "to": 0.8}}, "risk": {"herring": 0.4}}
    found = statistics(noisy(operating_models=MODELS, tune=tune, simulations=200))
    rate = found["tuning"]["parameters"]["rate"]

    def risk(rate):
        each = (alone(name, parameters={"rate": rate}, simulations=200) for name in WEIGHTS)
        risks = [statistics(study)["stocks"]["herring"]["risk"] for study in each]
        return np.average(risks, weights=list(WEIGHTS.values()))

    assert risk(rate) <= 0.4 + 1e-12 < risk(rate + 0.001)
    assert found["candidates"]["tuned"]["targets"][0]["met"]
    assert "tuned" in found["operating_models"]["creep"]["candidates"]


def test_trajectories_name_their_model_and_candidate_and_leave_absent_columns_blank():
    write(RULE.replace("LAG", "1").replace("tab:", "spare:").replace("tab]", "spare]"), "other.yml")
    others = CAUTIOUS | {"nan": {"procedure": "other.yml"}}
    study = noisy(operating_models=MODELS, candidates=others)
    tacbook.simulate(saved(study), trajectories="all.csv", with_candidates=True)
    with Path("all.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 5 * 3 * 60 * 8
    own = [e for e in rows if (e["operating_model"], e["candidate"]) == ("creep", "cautious")]
    expected = paths(alone("creep", parameters={"rate": 0.1}))["seine.catch_t"]
    assert [float(each["seine.catch_t"]) for each in own] == expected.ravel().tolist()
    assert {e["operating_model"] for e in rows if e["poachers.catch_t"]} == {"poaching"}
    assert {e["candidate"] for e in rows if e["limit.tab_t"]} == {"procedure", "cautious"}
    assert {e["candidate"] for e in rows if e["limit.spare_t"]} == {"nan"}


def level(biomass, stock="herring"):
    def model(simulation):
        """A stock that never changes.

        This is not for the report.
        """
        for _ in simulation.years():
            simulation.observe("surveys.biomass", 8e5)
            simulation.record_fleet("seine", simulation.limit("tac"))
            points = {"spawning_at_msy": 2e5, "harvest_rate_at_msy": 0.3}
            simulation.record_stock(stock, biomass, 1e6, 2e5, harvest_rate=0.2, **points)

    return model


def own_study(**changes):
    small_study()
    return saved({"start": "start.yml", "years": 3, "simulations": 4, "seed": 1} | changes)


def test_models_from_python_take_their_weights_and_parts_from_the_study():
    study = own_study(operating_models={"high": {"weight": 3}, "ruin": {"robustness": True}})
    models = {"high": level(5e5), "low": (level(1e5), "Poor <b>"), "ruin": level(0)}
    found = tacbook.simulate(study, model=models).to_dict()
    herring = found["stocks"]["herring"]
    assert (herring["risk"], herring["kobe_yellow"], herring["final_over_msy"]) == (0.25, 0.25, 2)
    described = [each["means"] for each in found["operating_models"].values()]
    assert described[:2] == ["A stock that never changes.", "Poor <b>"]
    assert found["operating_models"]["ruin"]["stocks"]["herring"]["risk"] == 1


def test_models_from_python_have_to_match_the_study_and_each_other():
    with pytest.raises(tacbook.InputError, match="not among the models given from Python: high"):
        tacbook.simulate(own_study(operating_models={"hihg": {}}), model={"high": level(1)})
    for faulty in ({1: level(1)}, [level(1)]):
        with pytest.raises(ValueError, match="expected a"):
            tacbook.simulate(own_study(), model=faulty)
    with pytest.raises(ValueError, match="same stocks and fleets"):
        tacbook.simulate(own_study(), model={"a": level(1), "b": level(1, "sprat")})
