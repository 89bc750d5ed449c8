"""The operating model with no noise, against analysis and a second calculation."""

from math import exp

import numpy as np
import pytest

from reference import hake2018, horse_mackerel2014, omp14, operating_model
from samples.studies import (
    HERRING,
    SEINE,
    SPRAT,
    paths,
    real_biomass,
    shipped_study,
    shipped_table,
    simulated,
    small_study,
)
from support.files import load_yaml
from support.years import outcome

CURVES = {
    "beverton_holt": {"curve": "beverton_holt", "steepness": 0.7},
    "hockey_stick": {"curve": "hockey_stick", "hinge": 0.3},
}
BOTH = {"herring": HERRING, "sprat": SPRAT}
TRAWL = {
    "stock": "herring",
    "catch": "0.5 * tac + 10",
    "month": 4,
    "selectivity": [1, 1, 0.5, 0, 0],
}
BYCATCH = {"stock": "sprat", "selectivity": [0.5, 0.2, 0], "weight_g": [3, 10, 15]}
MIXED = {
    "catch": "tac",
    "month": 5,
    "stocks": {
        "herring": {"selectivity": [0, 0.5, 1, 1, 1]},
        "sprat": {"selectivity": [0.1, 0.6, 0.8], "weight_g": [3, 10, 15]},
    },
}
SEASONS = [
    {"month": 2, "catch": "0.3 * tac", "selectivity": [0, 1, 1, 0.5, 0.5]},
    {"month": 5, "catch": "0.2 * tac"},
    {"month": 11, "catch": "tac", "weight_g": [9, 28, 45, 58, 62]},
]
SEASONAL = {"stock": "herring", "selectivity": SEINE["selectivity"], "seasons": SEASONS}
CASES = {
    "one fleet": {},
    "two fleets in one month": {"fleets": {"trawl": TRAWL, "seine": SEINE}},
    "two fleets in the other order": {"fleets": {"seine": SEINE, "trawl": TRAWL}},
    "a survey in the month of the catch": {"survey": {"month": 4}},
    "month 0": {"survey": {"month": 0}, "fleets": {"seine": SEINE | {"month": 0}}},
    "month 12": {"survey": {"month": 12}, "fleets": {"seine": SEINE | {"month": 12}}},
    "a survey at the close": {"survey": {"month": "close", "selectivity": [0.3, 1, 1, 1, 1]}},
    "last year's limit": {"parameters": {"rate": 0.1, "inertia": 0.5}},
    "own weights": {
        "survey": {"weight_g": [8, 25, 42, 56, 61]},
        "fleets": {"seine": SEINE | {"weight_g": [12, 30, 45, 60, 70]}},
    },
    "seasons": {"fleets": {"seine": SEASONAL}},
    "several stocks at one rate": {"stocks": BOTH, "fleets": {"mixed": MIXED}},
    "bycatch with no limit": {"stocks": BOTH, "fleets": {"seine": SEINE | {"bycatch": BYCATCH}}},
    "from history": {"survey": {"bias": "from_history"}},
    "a lag of two": {"lag": 2, "fleets": {"seine": SEINE | {"catch_before_t": {2030: 150_000}}}},
    "two known catches, from history": {
        "lag": 3,
        "survey": {"bias": "from_history"},
        "fleets": {"seine": SEINE | {"catch_before_t": {2029: 90_000, 2030: 150_000}}},
    },
    "catches and a ratio of them observed": {
        "stocks": BOTH,
        "fleets": {"seine": SEASONAL, "mixed": MIXED},
        "observations": {
            "surveys.other": {"fleet": ["seine", "mixed"], "stock": "herring", "month": 6},
            "surveys.third": {"fleet": "seine", "month": 12, "selectivity": [1, 1, 0, 0, 0]},
            "surveys.share": {"fleet": "mixed", "stock": "sprat", "over": {"fleet": "mixed"}},
        },
    },
    "a ratio of stocks observed": {
        "stocks": BOTH,
        "observations": {
            "surveys.share": {
                "stock": "sprat",
                "month": 7,
                "weight_g": 1,
                "bias": 0.6,
                "over": {"stock": "herring", "selectivity": [1, 0.5, 0, 0, 0], "weight_g": 4},
            }
        },
    },
}


def assert_close(found, expected, name=""):
    expected = np.broadcast_to(expected, found.shape)
    np.testing.assert_allclose(found, expected, rtol=1e-9, atol=1e-7, err_msg=name)


def assert_same(found, rows, first_year):
    rows = [row for year, row in rows.items() if year >= first_year]
    assert_close(found["year"], first_year + np.arange(len(rows)))
    for key in rows[0]:
        expected = [row[key] for row in rows]
        if key.endswith("_t"):
            assert_close(found[key], expected, key)
        elif f"observed.{key}_t" in found:
            assert_close(found[f"observed.{key}_t"] / 1000, expected, key)
        elif "." in key and "vessel" not in key:
            column = f"input.{key}" if key.startswith("june.") else f"observed.{key}"
            assert_close(found[column], expected, key)


def checked(**case):
    """The first simulation of a small study, once it has been seen to match the loop."""
    lag, parameters = case.get("lag", 1), case.get("parameters", {})

    def rule(year, seen, limits, _):
        previous = limits[year - 1]["tac"] if limits else 170_000
        tac = parameters.get("rate", 0.2) * 1000 * seen["surveys.biomass"][year - lag]
        tac += parameters.get("inertia", 0) * previous
        return {"tac": tac, "tab": tac / 10}

    study = small_study(**case)
    found = paths(study)
    rows = operating_model.run(study, 2031, rule, {"surveys.biomass": real_biomass(lag)})
    assert_same(found, rows, 2031)
    for year in range(2032 - lag, 2031):
        before = found[f"before.surveys.biomass_t.{year}"]
        assert_close(before, 1000 * rows[year]["surveys.biomass"])
    return {name: column[0] for name, column in found.items()}


def spawning_per_recruit(rate):
    """In grams, when the seine takes this rate of the fish that it selects."""
    survival = [
        exp(-mortality) * (1 - rate * selectivity)
        for mortality, selectivity in zip(
            HERRING["natural_mortality"], SEINE["selectivity"], strict=True
        )
    ]
    numbers = np.cumprod(survival[:-1])
    numbers[-1] /= 1 - survival[-1]
    return numbers @ (np.array(HERRING["maturity"]) * HERRING["weight_g"])[1:]


def unfished(curve):
    stock = {key: value for key, value in HERRING.items() if key != "numbers_bn"}
    return {"herring": stock | {"recruitment": {"unfished_bn": 110, "sigma": 0, **CURVES[curve]}}}


@pytest.mark.parametrize("curve", CURVES)
def test_an_unfished_stock_stays_put(curve):
    results, found = simulated(small_study(parameters={"rate": 0}, stocks=unfished(curve)))
    assert_close(found["herring.spawning_biomass_t"], 110_000 * spawning_per_recruit(0))
    assert results["stocks"]["herring"]["final_over_unfished"] == pytest.approx(1, rel=1e-12)
    assert results["stocks"]["herring"]["final_over_start"] == pytest.approx(1, rel=1e-12)
    assert results["fleets"]["seine"]["closed"] == 1
    assert results["fleets"]["seine"]["aav"] is None


@pytest.mark.parametrize("curve", CURVES)
def test_a_fixed_harvest_rate_reaches_its_equilibrium(curve):
    survey = {"month": 4, "selectivity": SEINE["selectivity"], "bias": 1}
    found = paths(small_study(stocks=unfished(curve), survey=survey, years=150))
    per_recruit, s0 = spawning_per_recruit(0.2), 110 * spawning_per_recruit(0)
    expected = 110 * per_recruit
    if curve == "beverton_holt":
        expected = (4 * 0.7 * 110 * per_recruit - s0 * (1 - 0.7)) / (5 * 0.7 - 1)
    assert_close(found["herring.spawning_biomass_t"][:, -1], 1000 * expected)


@pytest.mark.parametrize("case", CASES)
def test_a_small_study_matches_the_loop(case):
    checked(**CASES[case])


def test_a_fleet_takes_at_most_nine_tenths_and_the_rest_is_its_shortfall():
    found = checked(parameters={"rate": 2.5})
    assert 0 < np.count_nonzero(found["seine.shortfall_t"]) < 12
    assert_close(found["seine.catch_t"] + found["seine.shortfall_t"], found["limit.tac_t"])


def test_a_later_season_makes_up_an_earlier_shortfall():
    early = {"month": 2, "catch": "0.9 * tac", "selectivity": [0, 0, 0, 0, 0.5]}
    found = checked(fleets={"seine": SEASONAL | {"seasons": [early, SEASONS[-1]]}})
    assert_close(found["seine.catch_t"], found["limit.tac_t"])


def test_a_fleet_takes_what_it_encounters_up_to_its_limit():
    found = checked(fleets={"seine": SEINE | {"encounter_rate": 0.1206}})
    assert 0 < np.sum(found["seine.catch_t"] < 0.999 * found["limit.tac_t"]) < 12


@pytest.mark.parametrize("fleet", [SEINE, SEASONAL], ids=["one season", "three seasons"])
def test_fishing_stops_at_the_bycatch_limit(fleet):
    fleet = fleet | {"bycatch": BYCATCH, "bycatch_limit": "tab"}
    found = checked(stocks=BOTH, fleets={"seine": fleet})
    stopped = found["seine.catch_lost_t"] > 0
    assert stopped.any()
    assert_close(found["seine.bycatch_t"][stopped], found["limit.tab_t"][stopped])
    assert_close(found["seine.catch_t"] + found["seine.catch_lost_t"], found["limit.tac_t"])


def quiet(given):
    if not isinstance(given, dict):
        return given
    noise = ("cv", "sigma", "missed")
    return {key: 0 if key in noise else quiet(value) for key, value in given.items()}


def start_section(study, procedure):
    section = load_yaml(study["start"])[procedure]
    return {
        key: shipped_table(value) if str(value).endswith(".csv") else value
        for key, value in section.items()
        if key not in ("source", "history", "assessment")
    }


@pytest.mark.parametrize("depletion", [1, 0.3, 0.1])
def test_the_omp14_study_matches_the_loop(depletion):
    study = quiet(shipped_study("omp14", simulations=2))
    for stock in study["stocks"].values():
        stock["numbers_bn"] = [depletion * each for each in stock["numbers_bn"]]
    start = start_section(study, "omp14")

    def rule(year, seen, limits, revising):
        section = dict(start)
        if year > 2015:
            section = {
                "sardine_biomass_t": 1000 * seen["sardine_biomass"][year - 1],
                "anchovy_biomass_t": 1000 * seen["anchovy_biomass"][year - 1],
                "previous_sardine_tac_t": limits[year - 1]["sardine_final_tac"],
                "previous_anchovy_tac_t": limits[year - 1]["anchovy_final_tac"],
                "proportion_west": [0.5, 0.45 if year == 2016 else 0.5],
            }
        if revising:
            june = [key for key in seen if key.startswith("june.")]
            section["june"] = {key.removeprefix("june."): seen[key][year] for key in june}
        return omp14.limits(year, section)

    assert_same(paths(study), operating_model.run(study, 2015, rule), 2015)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("procedure", "limits_of", "carried", "kilotonnes_per_unit"),
    [
        ("hake2018", hake2018.limits, "tac", 1),
        ("horse_mackerel2014", horse_mackerel2014.limits, "midwater_tac", 0.001),
    ],
    ids=["hake", "horse mackerel"],
)
def test_a_study_with_series_matches_the_loop(procedure, limits_of, carried, kilotonnes_per_unit):
    study = quiet(shipped_study(procedure.replace("_", "-"), simulations=2))
    start = start_section(study, procedure)
    columns, history = {}, {}
    for key in study["observations"]:
        table, name = key.split(".")
        column, scale = (name, 1) if name in start[table][2020] else (f"{name}_t", 1000)
        columns[key] = table, column, scale
        history[key] = {
            year: row[column] / scale if isinstance(row[column], float) else row[column]
            for year, row in start[table].items()
            if "cpue" not in key or year <= 2020
        }

    def rule(year, seen, limits, _):
        previous = limits[year - 1][carried] if limits else start["previous_tac_t"]
        section = {"previous_tac_t": previous}
        for key, (table, column, scale) in columns.items():
            for each, value in seen[key].items():
                section.setdefault(table, {}).setdefault(each, {})[column] = value and value * scale
        return limits_of(year, section)

    rows = operating_model.run(study, 2022, rule, history, kilotonnes_per_unit)
    assert_same(paths(study), rows, 2022)


def cell(value):
    return None if value != value else value if isinstance(value, str) else float(value)


@pytest.mark.slow
@pytest.mark.parametrize("procedure", ["omp14", "hake2018", "horse_mackerel2014"])
def test_a_row_of_the_trajectories_gives_its_limits_in_calc(procedure):
    study = shipped_study(procedure.replace("_", "-"), simulations=3, years=7)
    found = paths(study)
    for k in range(3):
        section = start_section(study, procedure)
        for y in range(7):
            row = {name: cell(column[k, y]) for name, column in found.items()}
            year = int(row["year"])
            for name, value in row.items():
                match name.split("."):
                    case ["input", "proportion_west", place]:
                        section["proportion_west"][int(place) - 1] = value
                    case ["input", "june", key]:
                        section.setdefault("june", {})[key] = value
                    case ["input", key]:
                        section[key] = value
                    case ["before", table, column, when] if y > 0:
                        section[table].setdefault(int(when), {})[column] = value
                    case ["observed", table, column] if y > 0:
                        section[table].setdefault(year - 1, {})[column] = cell(
                            found[name][k, y - 1]
                        )
            limits = outcome(procedure, section, year)["limits"]
            simulated_limits = {name: row[name] for name in row if name.startswith("limit.")}
            expected = {f"limit.{name}_t": value for name, value in limits.items()}
            assert simulated_limits == pytest.approx(expected, rel=1e-9)
