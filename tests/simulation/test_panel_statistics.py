"""The limits' statistics, a study's own, and tuning to any of them."""

from collections import Counter
from math import hypot

import numpy as np
import pytest

import tacbook
from samples.studies import HERRING, RULE, shipped_study, simulated, small_study, statistics
from support.files import write

NOISY = HERRING | {"recruitment": HERRING["recruitment"] | {"sigma": 0.6}}
BOUNDED = """  raw:
    means: Before the bounds
    unit: kt
    cases:
      - {when: "biomass[Y-1] < 700", label: low, formula: "0.1 * biomass[Y-1]"}
      - {label: usual, formula: "rate * biomass[Y-1]"}
  steadied:
    means: Before the cap
    unit: kt
    formula: raw
    at_least: {largest fall: 0.7 * previous_tac}
    at_most: {largest rise: 1.2 * previous_tac}
  tac: {means: TAC, unit: kt, formula: steadied, at_most: {cap: 230}}
limits: [tac]
"""
REBUILT = {
    "of": "herring.spawning_biomass_t / herring.spawning_at_msy_t",
    "years": "2038-2042",
    "over_simulations": "median",
}


def noisy(survey=None, **changes):
    options = {"stocks": {"herring": NOISY}, "simulations": 100} | changes
    return small_study(survey={"cv": 0.4} | (survey or {}), **options)


def test_a_limit_has_its_mean_its_lowest_its_change_and_what_decided_it():
    study = noisy()
    write(RULE.replace("LAG", "1").partition("  tac:\n")[0] + BOUNDED, "rule.yml")
    results, found = simulated(study)
    tac, limit = found["limit.tac_t"], results["limits"]["tac"]
    before = np.column_stack([np.full(100, 170_000), tac[:, :-1]])
    assert limit["mean_t"] == pytest.approx(tac.mean())
    assert limit["lowest_t"] == pytest.approx(tac.min(axis=1).mean())
    assert limit["change"] == pytest.approx(np.mean(abs(tac - before).sum(1) / tac.sum(1)))
    seen = np.column_stack([np.full(100, 760_000), found["observed.surveys.biomass_t"][:, :-1]])
    counts = Counter()
    for survey, last in zip(seen.ravel(), before.ravel(), strict=True):
        raw = survey * (0.1 if survey < 700_000 else 0.2)
        if min(max(raw, 0.7 * last), 1.2 * last) > 230_000:
            counts["tac", "cap"] += 1
        elif not 0.7 * last <= raw <= 1.2 * last:
            counts["steadied", "largest fall" if raw < last else "largest rise"] += 1
        else:
            counts["raw", "low" if survey < 700_000 else "usual"] += 1
    assert len(counts) == 5
    for (equation, label), count in counts.items():
        assert limit["applied"][equation][label] == pytest.approx(count / tac.size)


def test_omp14s_bounds_count_under_the_equation_that_has_them():
    results, found = simulated(shipped_study("omp14", simulations=100))
    biomass, applied = found["input.sardine_biomass_t"], results["limits"]["sardine_tac"]["applied"]
    assert applied["sardine_tac"]["Exceptional Circumstances"] == np.mean(biomass < 300_000)
    is_least = (biomass > 700_000) & np.isclose(found["limit.sardine_tac_t"], 90_000)
    assert applied["sardine_tac_constrained"]["minimum TAC"] == pytest.approx(is_least.mean())


def test_catch_variability_agrees_across_seeds_within_its_errors():
    runs = [statistics(shipped_study("omp14", seed=seed))["fleets"] for seed in (1, 2, 3, 4)]
    for name in runs[0]:
        first, *others = (
            (e[name]["catch_variability"], e[name]["catch_variability_se"]) for e in runs
        )
        assert first[1] < 0.02 * first[0]
        assert all(abs(value - first[0]) < 3 * hypot(error, first[1]) for value, error in others)


def test_a_studys_own_statistics_follow_from_the_trajectories():
    own = {
        "rebuilt": REBUILT,
        "worst": {"of": "limit.tac_t", "over_years": "lowest", "over_simulations": 5},
        "ever": {
            "of": "herring.spawning_biomass_t < herring.risk_threshold_t",
            "over_years": "highest",
        },
        "last": {"of": "seine.catch_t / input.previous_tac_t", "years": 2035, "over_years": "last"},
        "seen": {"of": "observed.surveys.biomass_t"},
    }
    results, found = simulated(noisy({"missed": 0.2}, statistics=own, no_answer="repeat"))
    biomass, stock = found["herring.spawning_biomass_t"], results["stocks"]["herring"]
    expected = {
        "rebuilt": np.median(biomass[:, 7:].mean(axis=1)) / stock["spawning_at_msy_t"],
        "worst": np.percentile(found["limit.tac_t"].min(axis=1), 5),
        "ever": stock["risk"],
        "last": np.mean(found["seine.catch_t"][:, 4] / found["input.previous_tac_t"][:, 4]),
        "seen": np.nanmean(found["observed.surveys.biomass_t"], axis=1).mean(),
    }
    assert {name: results["statistics"][name] for name in own} == pytest.approx(expected)
    assert results["statistics"]["ever_se"] == pytest.approx(stock["risk_se"])
    assert not any("division" in each for each in results["warnings"])
    assert statistics(noisy({"missed": 0.2}, statistics=own, no_answer="repeat")) == results


def test_a_division_by_zero_is_left_out_with_a_warning():
    found = statistics(noisy(statistics={"odd": {"of": "1 / (year - 2031)", "years": "2031-2033"}}))
    assert found["statistics"]["odd"] == pytest.approx(0.75)
    assert any("statistics.odd.of: has no value" in each for each in found["warnings"])


def depleted(require, **changes):
    stock = NOISY | {"numbers_bn": [20, 6, 2, 1, 0.5]}
    tune = {"solve": {"rate": {"from": 0.01, "to": 0.9}}, "require": require}
    options = {"stocks": {"herring": stock}, "statistics": {"rebuilt": REBUILT}, "tune": tune}
    return noisy(**options | changes)


def test_a_rebuilding_rule_is_tuned_though_the_stock_starts_below_its_threshold():
    found = statistics(depleted({"rebuilt": "at least 1.5"}))
    tuned, rate = found["candidates"]["tuned"], found["tuning"]["parameters"]["rate"]
    assert tuned["stocks"]["herring"]["risk"] == 1
    assert 1.5 <= tuned["statistics"]["rebuilt"] < 1.502
    low, high = found["tuning"]["ranges"]["rate"]
    assert low < rate < high
    bolder = depleted({}, parameters={"rate": rate + 0.001})
    del bolder["tune"]
    assert statistics(bolder)["statistics"]["rebuilt"] < 1.5


@pytest.mark.parametrize(
    ("path", "bound"),
    [
        ("stocks.herring.final_over_msy", "at least 2"),
        ("fleets.seine.median_catch_t", "at most 100000"),
        ("limits.tac.mean_t", "<= 120000"),
    ],
)
def test_any_statistic_can_be_required(path, bound):
    group, name, key = path.split(".")
    found = statistics(depleted({path: bound}))["candidates"]["tuned"]
    assert found[group][name][key] == pytest.approx(float(bound.split()[-1]), rel=2e-3)
    assert found["targets"][0]["met"]


def test_a_grid_takes_the_most_catch_that_meets_the_target():
    grid = {"grid": {"rate": {"from": 0.1, "to": 0.6, "steps": 6}}}
    study = depleted({}, tune=grid) | {"require": {"rebuilt": "at least 2"}}
    found = statistics(study)["tuning"]
    del study["tune"]
    study["candidates"] = {f"r{n}": {"parameters": {"rate": n / 10}} for n in range(1, 7)}
    runs = list(statistics(study)["candidates"].values())
    values = [each["statistics"]["rebuilt"] for each in runs]
    assert [each["require"]["rebuilt"] for each in found["grid"]] == pytest.approx(values)
    catches = [
        e["fleets"]["seine"]["mean_catch_t"] * (v >= 2) for e, v in zip(runs, values, strict=True)
    ]
    assert found["parameters"]["rate"] == pytest.approx((np.argmax(catches) + 1) / 10)
    assert min(values) < 2 < max(values)


def test_a_target_that_is_out_of_reach_even_with_no_catch_is_said_to_be():
    for require in ({"rebuilt": "at least 9"}, {"herring.risk": "at most 0.1"}):
        with pytest.raises(tacbook.InputError, match="out of reach even with no catch"):
            statistics(depleted(require))
    grid = {"grid": {"rate": {"from": 0.1, "to": 0.2, "steps": 2}}, "risk": {"herring": 0.1}}
    assert "even with no catch" in statistics(depleted({}, tune=grid))["warnings"][-1]
    with pytest.raises(tacbook.InputError, match="widen from and to"):
        statistics(depleted({"seine.mean_catch_t": "at least 9e9"}))
