"""Seeded random years: against a second calculation, and against what the rules promise."""

import importlib
import itertools
import random

import numpy as np
import pytest

import tacbook
from samples import sections
from support.years import outcome, year_file

SLACK_T = 1e-6
READINGS = [
    {"projection_catch": catch, "june_smoothing": smoothing}
    for catch, smoothing in itertools.product(
        ("before", "constrained"), ("end_points", "actual_inputs")
    )
]
RANGES = {
    "sardine_biomass_t": (1_000, 1_500_000),
    "anchovy_biomass_t": (1_000, 2_000_000),
    "previous_sardine_tac_t": (0, 500_000),
    "previous_anchovy_tac_t": (0, 450_000),
    "june.sardine_recruits_bn": (0, 40),
    "june.anchovy_recruits_bn": (0, 300),
    "june.survey_start_months": (-0.5, 1.5),
    "june.anchovy_catch_age1_bn": (0, 12),
    "june.anchovy_catch_age0_bn": (0, 25),
    "june.survey_ratio": (0, 0.5),
    "june.commercial_ratio": (0, 0.5),
}


def reference(procedure, year, section):
    return importlib.import_module(f"reference.{procedure}").limits(year, section)


def omp14(**changes):
    return tacbook.calculate(year_file("omp14", sections.omp14(**changes), 2016))


def random_cases(count):
    generator = np.random.default_rng(2014)
    return {key: generator.uniform(*ends, count) for key, ends in RANGES.items()}


def section_of(cases, row):
    values = {key: float(column[row]) for key, column in cases.items()}
    june = {key[5:]: values.pop(key) for key in list(values) if key.startswith("june.")}
    return {**values, "june": june}


@pytest.mark.slow
@pytest.mark.parametrize("readings", READINGS, ids=str)
def test_omp14_arrays_match_scalars_and_a_second_calculation(readings):
    cases = random_cases(3000)
    together = omp14(readings=readings).vary("omp14", cases)
    for row in range(3000):
        section = {**section_of(cases, row), "readings": readings}
        found = {name: values[row] for name, values in together.items()}
        assert found == pytest.approx(reference("omp14", 2016, section), rel=1e-9, abs=SLACK_T)
        if row < 25:
            assert found == pytest.approx(outcome("omp14", section, 2016)["limits"], rel=1e-12)


@pytest.mark.parametrize("readings", READINGS, ids=str)
def test_omp14_limits_keep_to_the_bounds_of_their_branch(readings):
    cases = random_cases(100_000)
    cases["sardine_biomass_t"][:5000] *= 1 + 5 * (cases["sardine_biomass_t"][:5000] > 1e6)
    limits = omp14(readings=readings).vary("omp14", cases)
    for species, name, threshold, top, least, most, tier, kept in (
        ("sardine", "sardine_tac", 300e3, 700e3, 90e3, 500e3, 255e3, 0.8),
        ("anchovy", "anchovy_initial_tac", 600e3, 700e3, 120e3, 450e3, 330e3, 0.75),
    ):
        biomass, tac = cases[f"{species}_biomass_t"], limits[name]
        floor = kept * np.minimum(cases[f"previous_{species}_tac_t"], tier)
        assert ((tac >= 0) & (tac <= most + SLACK_T)).all()
        assert (tac >= least - SLACK_T)[biomass >= threshold].all()
        assert (tac >= floor - SLACK_T)[biomass >= top].all()
        assert (tac == 0)[biomass <= threshold / 4].all()
    full, initial = limits["sardine_tac"], limits["sardine_initial_tac"]
    assert ((initial >= full / 2 - SLACK_T) & (initial <= full + SLACK_T)).all()
    assert (limits["sardine_final_tac"] <= 1.1 * full + SLACK_T).all()
    assert (limits["anchovy_final_tac"] <= 450e3 + SLACK_T).all()
    for final, january in (
        ("sardine_final_tac", "sardine_initial_tac"),
        ("anchovy_final_tac", "anchovy_initial_tac"),
        ("small_sardine_tab_anchovy_final", "small_sardine_tab_anchovy_initial"),
    ):
        assert (limits[final] >= limits[january] - SLACK_T).all()


@pytest.mark.parametrize(
    ("key", "limits", "thresholds"),
    [
        ("sardine_biomass_t", ["sardine_tac", "sardine_initial_tac"], [75e3, 300e3, 600e3, 700e3]),
        ("sardine_biomass_t", ["sardine_final_tac"], [75e3, 600e3, 700e3]),
        ("anchovy_biomass_t", ["anchovy_initial_tac"], [150e3, 600e3, 700e3]),
        ("previous_sardine_tac_t", ["sardine_tac"], [255e3]),
        ("previous_anchovy_tac_t", ["anchovy_initial_tac", "anchovy_final_tac"], [330e3]),
    ],
)
def test_omp14_is_continuous_at_its_thresholds(key, limits, thresholds):
    results, cases = omp14(), random_cases(5000)
    for threshold in thresholds:
        below, above = (results.vary("omp14", {**cases, key: threshold + d}) for d in (-1e-5, 1e-5))
        for name in limits:
            np.testing.assert_allclose(below[name], above[name], atol=1)


def test_the_june_anchovy_tac_is_continuous_in_recruitment():
    # OMP.24 is the steepest part: a step of 0.005 billion moves the TAC by well under 100 t.
    cases = {key: values[:, None] for key, values in random_cases(30).items()}
    cases["june.anchovy_recruits_bn"] = np.arange(0, 250, 0.005)
    final = omp14().vary("omp14", cases)["anchovy_final_tac"]
    assert np.abs(np.diff(final)).max() < 100


def test_arrays_are_nan_where_the_values_are_refused():
    biomass = [-1, 249_999, 250_000, 6e7]
    tac = tacbook.calculate("2008").vary("omp08", {"sardine_biomass_t": biomass})["sardine_tac"]
    np.testing.assert_array_equal(tac, [np.nan, np.nan, 90_000, np.nan])


def _scattered(section, tables, generator):
    for row in (row for table in tables for row in section[table].values()):
        for column, value in row.items():
            if column.startswith("vessel"):
                row[column] = generator.choice(["Africana", "commercial"])
            else:
                row[column] = value * generator.uniform(0.6, 1.4)
    return section


def _rescaled(table, column, factor):
    return {y: {**row, column: row[column] and row[column] * factor} for y, row in table.items()}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_hake(seed):
    generator = random.Random(seed)
    previous = generator.uniform(60e3, 170e3)
    levels = generator.uniform(0.4, 1.8), generator.uniform(0.4, 1.8)
    section = _scattered(
        sections.hake(*levels, previous_tac_t=previous), ["cpue", "surveys"], generator
    )
    for year, stock in itertools.product((2012, 2013, 2019, 2020, 2021), sections.STOCKS):
        if generator.random() < 0.4:
            section["surveys"][year][f"{stock}_t"] = None
    tac = outcome("hake2018", section, 2022)["limits"]["tac"]
    assert tac == pytest.approx(reference("hake2018", 2022, section)["tac"], rel=1e-9)
    assert min(0.75 * previous, 160e3) - SLACK_T <= tac <= min(1.1 * previous, 160e3) + SLACK_T
    stock, factor = generator.choice(sections.STOCKS), 10 ** generator.uniform(-3, 3)
    section["cpue"] = _rescaled(section["cpue"], stock, factor)
    section["surveys"] = _rescaled(section["surveys"], f"{stock}_t", 1 / factor)
    assert outcome("hake2018", section, 2022)["limits"]["tac"] == pytest.approx(tac, rel=1e-9)


@pytest.mark.parametrize("seed", range(25))
def test_horse_mackerel(seed):
    generator = random.Random(seed)
    section = _scattered(
        sections.horse_mackerel(generator.uniform(0.7, 1.2)), ["series"], generator
    )
    if seed % 3 == 0:
        section["series"][2016]["survey_t"] = None
    limits = outcome("horse_mackerel2014", section, 2018)["limits"]
    assert limits == pytest.approx(reference("horse_mackerel2014", 2018, section), rel=1e-9)
    assert 34_000 - SLACK_T <= limits["midwater_tac"] <= 44_000 + SLACK_T
    section["series"] = _rescaled(_rescaled(section["series"], "cpue", 0.001), "survey_t", 7)
    assert outcome("horse_mackerel2014", section, 2018)["limits"] == pytest.approx(limits, rel=1e-9)


@pytest.mark.parametrize(
    ("procedure", "section", "year", "key", "limit"),
    [
        ("hake2018", sections.hake(0.6, 0.6), 2022, "cpue.paradoxus_west.2020", "tac"),
        (
            "horse_mackerel2014",
            sections.horse_mackerel(0.5),
            2018,
            "series.cpue.2016",
            "midwater_tac",
        ),
    ],
)
def test_the_demersal_rules_are_continuous(procedure, section, year, key, limit):
    results = tacbook.calculate(year_file(procedure, section, year))
    limits = results.vary(procedure, {key: np.arange(0, 150, 0.0005)})[limit]
    assert limits.max() > 1.25 * limits.min()  # the sweep crosses every threshold
    assert np.abs(np.diff(limits)).max() < 10


def test_anchovy2021_and_omp08_match_a_second_calculation():
    generator = random.Random(2021)
    for _ in range(40):
        anchovy = {
            "anchovy_biomass_t": generator.uniform(400e3, 1200e3),
            "previous_anchovy_tac_t": generator.uniform(100e3, 400e3),
        }
        sardine = {
            "sardine_biomass_t": generator.uniform(250e3, 1500e3),
            "previous_sardine_tac_t": generator.uniform(50e3, 400e3),
        }
        critical = {"parameters": {"critical_biomass_t": generator.uniform(600e3, 800e3)}}
        for name, year, section in (
            ("omp08", 2008, anchovy | sardine),
            ("anchovy2021", 2021, anchovy | critical),
        ):
            expected = reference(name, year, section)
            assert outcome(name, section, year)["limits"] == pytest.approx(expected, rel=1e-9)
