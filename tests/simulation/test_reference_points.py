"""MSY, against a plain loop that fishes at fixed rates until the stock settles."""

import numpy as np
import pytest

from reference.operating_model import Stock
from samples.studies import HERRING, SEINE, SPRAT, simulated, small_study, statistics
from support.files import write

CURVES = {
    "beverton_holt": {"steepness": 0.5},
    "ricker": {"curve": "ricker", "steepness": 0.6},
    "hockey_stick": {"curve": "hockey_stick", "hinge": 0.5},
}
POINTS = ("msy_t", "spawning_at_msy_t", "harvest_rate_at_msy")


def herring(curve="beverton_holt", **changes):
    return HERRING | {"recruitment": {"unfished_bn": 110, **CURVES[curve]}} | changes


def settled(given, hauls, years=600):
    """The catch and the spawning biomass in tonnes. A haul is a fleet's keys and its rate."""
    stock = Stock({key: value for key, value in given.items() if key != "numbers_bn"})
    for year in range(years):
        stock.year, now, catch = year, 0, 0
        for gear, rate in hauls:
            stock.wait(gear["month"] - now)
            now = gear["month"]
            catch += sum(n * w for n, w in zip(*stock.take(rate, gear), strict=True))
        stock.wait(12 - now)
        stock.close()
    return 1000 * catch, 1000 * stock.spawning()


def assert_is_the_most(found, given, shares):
    msy, spawning, best = (found[key] for key in POINTS)

    def at(rate):
        return settled(given, [(gear, rate * share) for gear, share in shares])

    assert at(best) == pytest.approx((msy, spawning), rel=1e-7)
    highest = 0.9 / max(share for _, share in shares)
    others = [*np.linspace(0.02, highest, 12), 0.995 * best, min(1.005 * best, highest)]
    assert max(at(rate)[0] for rate in others) <= msy * (1 + 1e-9)
    assert 0.05 < best < 0.98 * highest


@pytest.mark.parametrize("first_age", [0, 2])
@pytest.mark.parametrize("curve", CURVES)
def test_fishing_at_the_rate_for_msy_settles_at_msy_and_no_other_gives_more(curve, first_age):
    given = herring(curve, first_age=first_age)
    found = statistics(small_study(stocks={"herring": given}))["stocks"]["herring"]
    assert_is_the_most(found, given, [(SEINE, 1)])


def test_the_simulation_itself_settles_there():
    seen = {"month": "close", "bias": 1}
    study = small_study(stocks={"herring": herring()}, survey=seen, years=1)
    rate = statistics(study)["stocks"]["herring"]["harvest_rate_at_msy"]
    fleet = SEINE | {"catch": "1e9", "encounter_rate": rate}
    results, found = simulated(study | {"fleets": {"seine": fleet}, "years": 200})
    points = results["stocks"]["herring"]
    assert found["seine.catch_t"][0, -1] == pytest.approx(points["msy_t"], rel=1e-7)
    assert found["herring.harvest_rate"][0] == pytest.approx(rate)
    assert points["final_over_msy"] == pytest.approx(1, rel=1e-7)


def test_several_fleets_keep_the_ratio_of_their_first_rates_without_noise():
    young = {"stock": "herring", "selectivity": [1, 0.5, 0, 0, 0], "weight_g": 8}
    trawl = {"stock": "sprat", "catch": "0.2 * tac", "month": 2, "bycatch": young}
    fishes, sprat = Stock(herring()), Stock(SPRAT)
    for each in (fishes, sprat):
        each.wait(2)
    first = 0.2 * 152 / sprat.selected({})
    fishes.take(first, young)
    fishes.wait(2)
    second = 0.8 * 152 / fishes.selected(SEINE)
    noisy = herring(numbers_cv=0.3, mortality_multiplier={"2031-2040": 1.4})
    noisy["recruitment"] |= {"sigma": 0.6, "multiplier": {"2031-2040": 0.5}}
    fleets = {
        "seine": SEINE | {"catch": "0.8 * tac", "cv": 0.3},
        "trawl": trawl | {"cv": 0.3, "bycatch": young | {"cv": 0.5}},
    }
    bolder = {"bold": {"parameters": {"rate": 0.4}}}
    study = small_study(stocks={"herring": noisy, "sprat": SPRAT}, fleets=fleets, candidates=bolder)
    found = statistics(study)
    shares = [(young | {"month": 2}, first / (first + second)), (SEINE, second / (first + second))]
    assert_is_the_most(found["stocks"]["herring"], herring(), shares)
    ours, theirs = (each["stocks"]["herring"] for each in (found, found["candidates"]["bold"]))
    assert ours["msy_t"] == theirs["msy_t"]


def test_fleets_that_start_closed_take_equal_rates_and_an_unfished_stock_has_no_msy():
    late = SEINE | {"month": 9, "catch": "0.5 * tac"}
    study = small_study(
        stocks={"herring": herring(), "sprat": SPRAT},
        fleets={"seine": SEINE | {"catch": "0.5 * tac"}, "late": late},
        parameters={"floor_kt": 800},
    )
    found = statistics(study)["stocks"]
    assert_is_the_most(found["herring"], herring(), [(SEINE, 0.5), (late, 0.5)])
    assert "msy_t" not in found["sprat"]


def test_each_draw_has_its_own():
    write("herring.recruitment.steepness,seine.selectivity.0\n0.4,0\n0.6,0.5\n", "draws.csv")
    own = {n: {"of": "herring.msy_t", "over_simulations": n} for n in (5, 95)}
    study = small_study(simulations=100, draws="draws.csv")
    found = statistics(study | {"statistics": {f"p{n}": each for n, each in own.items()}})
    expected = []
    for steepness, young in ((0.4, 0), (0.6, 0.5)):
        given = HERRING | {"recruitment": {"unfished_bn": 110, "steepness": steepness}}
        gear = SEINE | {"selectivity": [young, 0.6, 1, 1, 1]}
        rates = np.linspace(0.1, 0.7, 61)
        expected.append(max(settled(given, [(gear, rate)], 150)[0] for rate in rates))
    assert [found["statistics"][key] for key in ("p5", "p95")] == pytest.approx(
        sorted(expected), rel=1e-3
    )
