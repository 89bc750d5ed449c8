"""Searches, on a model whose risk and catch are known by algebra."""

import os
from pathlib import Path

import numpy as np
import pytest

import tacbook
from samples.herring import herring_year, tac
from samples.herring_study import study
from support.files import write

SHARES = """title: two shares
parameters:
  a: {means: First share, value: 0.5}
  b: {means: Second share, value: 0.5}
equations:
  first: {means: First TAC, unit: t, formula: 100 * a}
  second: {means: Second TAC, unit: t, formula: 100 * b}
limits: [first, second]
"""


def uniform_stock(simulation):
    """The risk is (a + b) / 2, since the stock is uniform from 200 t to 400 t before the catch."""
    start = 200 + 200 * simulation.uniform("stock")
    for _ in simulation.years():
        catches = {name: simulation.limit(name) for name in ("first", "second")}
        for name, catch in catches.items():
            simulation.record_fleet(name, catch)
        simulation.record_stock("fish", start - sum(catches.values()), 400, 200)


def tuned(tune, simulations=4000, seed=1, **options):
    write(SHARES, "shares.yml")
    write("year: 2030\nshares: {procedure: shares.yml}\n", "2030.yml")
    text = f"start: 2030.yml\nyears: 1\nsimulations: {simulations}\nseed: {seed}\ntune: {tune}\n"
    return tacbook.simulate(write(text, "study.yml"), model=uniform_stock, **options).to_dict()


def test_solving_finds_the_value_and_a_range_that_holds_it_as_often_as_it_says():
    solve = "{solve: {a: {from: 0, to: 1}}, risk: {fish: 0.4}}"
    found = [tuned(solve, 1000, seed) for seed in range(60)]
    values, ranges = (
        [each["tuning"][key]["a"] for each in found] for key in ("parameters", "ranges")
    )
    error = 2 * np.sqrt(0.4 * 0.6 / 1000)
    assert np.mean(values) == pytest.approx(0.3, abs=3 * error / np.sqrt(60))
    assert np.mean([high - low for low, high in ranges]) == pytest.approx(2 * 1.96 * error, rel=0.1)
    assert sum(low <= 0.3 <= high for low, high in ranges) >= 52
    assert all(
        0.398 <= each["candidates"]["tuned"]["stocks"]["fish"]["risk"] <= 0.4 for each in found
    )


def test_a_range_that_holds_no_solution_is_refused():
    with pytest.raises(tacbook.InputError, match="above its limit at both ends"):
        tuned("{solve: {a: {from: 0.5, to: 1}}, risk: {fish: 0.2}}")


def test_a_grid_picks_the_corner():
    grid = "grid: {a: {from: 0, to: 1, steps: 11}, b: {from: 0, to: 0.4, steps: 5}}"
    found = tuned(f"{{{grid}, risk: {{fish: 0.525}}, maximise: first, keeping: {{second: 0.7}}}}")
    assert found["tuning"]["parameters"] == {"a": 0.7, "b": 0.3}
    assert found["tuning"]["same_choice"] > 0.9
    for point in found["tuning"]["grid"]:
        a, b = point["parameters"].values()
        assert point["risk"]["fish"] == pytest.approx((a + b) / 2, abs=0.025)
        assert point["mean_catch_t"] == pytest.approx({"first": 100 * a, "second": 100 * b})


def test_a_choice_on_a_knife_edge_is_said_to_be_unsure():
    found = tuned("{grid: {a: {from: 0.29, to: 0.31, steps: 21}}, risk: {fish: 0.4}}", 100_000)
    low, high = found["tuning"]["ranges"]["a"]
    assert found["tuning"]["same_choice"] < 0.5
    assert high - low == pytest.approx(4 * 1.96 * np.sqrt(0.24 / 100_000), rel=0.35)


def test_a_grid_with_no_allowed_point_gives_no_procedure():
    grid = "{grid: {a: {from: 0.5, to: 1, steps: 3}}, risk: {fish: 0.1}}"
    assert "No point of the grid" in tuned(grid)["warnings"][0]
    with pytest.raises(tacbook.InputError, match="gives no tuned procedure"):
        tuned(grid, tuned="tuned.yml")
    assert not Path("tuned.yml").exists()


def test_the_tuned_file_sets_the_limit_that_was_tested_from_any_folder():
    path = study("tune: {solve: {rate: {from: 0.01, to: 1}}, risk: {herring: 0.2}}\n")
    herring_year(more="  parameters: {cap_kt: 400}\n")
    rate = tacbook.simulate(path, tuned="rules/tuned.yml").to_dict()["tuning"]["parameters"]["rate"]
    year = herring_year(previous=1000, procedure="../rules/tuned.yml", folder="later")
    assert tac(year) == pytest.approx(rate * 700_000)
    assert (
        tacbook.calculate(year).to_dict()["procedures"]["herring"]["parameters"]["cap_t"] == 400_000
    )


def test_the_numbers_do_not_depend_on_the_cores(monkeypatch):
    grid = "tune: {grid: {rate: {from: 0.05, to: 0.3, steps: 3}}, risk: {herring: 0.6}}\n"
    path, found = study(grid, "simulations: 400", "simulations: 21000"), []
    for cores in (1, 4):
        monkeypatch.setattr(os, "cpu_count", lambda cores=cores: cores)
        found.append(tacbook.simulate(path).to_json())
    assert found[0] == found[1]


def test_draws_are_taken_by_their_weights():
    write("weight,herring.risk_threshold_kt\n3,10\n1,3000\n0,3000\n", "draws.csv")
    found = tacbook.simulate(study("draws: draws.csv\n", "simulations: 400", "simulations: 8000"))
    assert found.to_dict()["stocks"]["herring"]["risk"] == pytest.approx(0.25, abs=0.015)
