"""A rule sees in a study what it would see in a real year, and every candidate starts alike."""

import csv
from pathlib import Path

import numpy as np
import pytest

import tacbook
from samples.herring import RULE, herring_year
from samples.herring_study import study
from support.files import ROOT, load_yaml, table_text, write

LAGGED = """title: a lagged rule
tables: {{surveys: {{biomass: {{means: Survey biomass, unit: kt, lag: {lag}}}}}}}
equations: {{tac: {{means: TAC, unit: kt, formula: '0.1 * mean(if_given(biomass), {window})'}}}}
limits: [tac]
"""


def lagged(lag, month, last, window=None, more="", changes=()):
    file = study(
        more, "month: 10.5", f"month: {month}", "simulations: 400", "simulations: 3", *changes
    )
    write(LAGGED.format(lag=lag, window=window or f"Y-{lag + 1}, Y-{lag}"), "herring.yml")
    real = {year: {"biomass_t": 1_500_000 + 1000 * year} for year in range(2025, last + 1)}
    write(table_text(real), "surveys.csv")
    write("year: 2031\nherring: {procedure: herring.yml, surveys: surveys.csv}", "2031.yml")
    return file, real


def warnings(*arguments, **options):
    return tacbook.simulate(*arguments, **options).warnings


@pytest.mark.parametrize(
    ("lag", "month", "last", "window"),
    [
        *((0, 0, 2031, None), (0, 3, 2031, None), (1, 10, 2030, None), (2, 10, 2030, None)),
        *((3, "close", 2030, None), (1, 10, 2034, None), (2, 0, 2033, "2029, 2036")),
    ],
)
def test_a_trajectorys_rows_give_its_limits_in_calc(lag, month, last, window):
    file, real = lagged(lag, month, last, window)
    said = warnings(file, trajectories="paths.csv")
    assert any("are replaced by simulated" in each for each in said) == (last > 2031)
    assert not any("lack" in each for each in said)
    with Path("paths.csv").open(encoding="utf-8") as paths:
        rows = [row for row in csv.DictReader(paths) if row["simulation"] == "2"]
    seen = {int(row["year"]): {"biomass_t": row["observed.surveys.biomass_t"]} for row in rows}
    write(table_text(real | seen), "surveys.csv")
    for row in rows:
        year = write(
            f"year: {row['year']}\nherring: {{procedure: herring.yml, surveys: surveys.csv}}"
        )
        limit = tacbook.calculate(year).limits["herring"]["tac"]
        assert float(row["limit.tac_t"]) == pytest.approx(limit, rel=1e-12)


@pytest.mark.parametrize(
    ("lag", "month", "last", "words"),
    [
        (
            0,
            6,
            2031,
            "the limits for 2032 lack surveys.biomass for 2032: it is observed only after",
        ),
        (
            2,
            6,
            2029,
            "the limits for 2032 lack surveys.biomass for 2030: a series that arrives late",
        ),
    ],
)
def test_a_value_that_a_real_year_would_have_is_missed_aloud(lag, month, last, words):
    assert any(words in each for each in warnings(lagged(lag, month, last)[0]))


def test_a_candidate_takes_the_same_parameters_and_the_fleets_same_unit():
    in_tonnes = RULE.replace("unit: kt", "unit: t").replace("value: 500,", "value: 500000,")
    write(in_tonnes.replace("value: 150,", "value: 150000,"), "tonnes.yml")
    write("extends: herring.yml\ntitle: a copy", "child.yml")
    write("extends: herring.yml\nparameters: {rate: {value: 0.2}}", "own.yml")
    names = ", ".join(f"{each}: {{procedure: {each}.yml}}" for each in ("tonnes", "child", "own"))
    file = study(f"candidates: {{{names}}}\n", "catch: tac", "catch: tac + 30")
    write(
        Path("2031.yml").read_text("utf-8") + "  parameters: {rate: 0.05, cap_kt: 120}\n",
        "2031.yml",
    )
    found = tacbook.simulate(file).to_dict()
    for name in ("tonnes", "child"):
        assert found["candidates"][name]["fleets"]["purse_seine"] == pytest.approx(
            found["fleets"]["purse_seine"]
        )
    (warning,) = found["warnings"]
    assert "candidates.own.procedure: has its own value of rate" in warning


@pytest.mark.parametrize("unit", ["'000 t", "kg", "million lb", "days"])
def test_a_limit_that_is_no_mass_is_not_fished_in_silence(unit):
    file, _ = lagged(1, 10, 2030)
    rule = LAGGED.format(lag=1, window="Y-2, Y-1")
    write(rule.replace("TAC, unit: kt", f'TAC, unit: "{unit}"'), "herring.yml")
    assert any(f"herring.yml, line 3: equations.tac: is in '{unit}'" in e for e in warnings(file))


SECOND = "  trawl: {stock: herring, catch: %s, month: 6}\nobservations:"


@pytest.mark.parametrize(
    ("more", "changes", "words"),
    [
        ("", ("observations:", SECOND % "tac"), "purse_seine and trawl take 200% of tac"),
        ("", ("catch: tac", "catch: 0.7 * tac", "observations:", SECOND % "0.3 * tac"), None),
        ("", ("maturity: [0,", "maturity: [0.2,"), "maturity: is above zero at age 0"),
        ("confirmed: [stocks.herring.maturity]", ("maturity: [0,", "maturity: [0.2,"), None),
        ("confirmed: [stocks.hering.maturity]", (), "did you mean stocks.herring.maturity?"),
    ],
)
def test_a_slip_in_the_model_gets_one_warning(more, changes, words):
    assert [words in each for each in warnings(study(more, *changes))] == [True] * bool(words)


def test_a_warning_about_a_users_model_does_not_describe_tacbooks():
    def model(simulation):
        for _ in simulation.years():
            simulation.record_fleet("boats", 0, shortfall=simulation.limit("tac"))
            simulation.observe("surveys.biomass", np.full(simulation.size, 500.0))
            simulation.record_stock("herring", 1, 2)

    study()
    said = warnings(
        write("start: 2031.yml\nyears: 3\nsimulations: 2\nseed: 1", "own.yml"), model=model
    )
    assert len(said) == 2
    assert not any(words in " ".join(said) for words in ("tacbook's", "selectivity", "90%"))


def test_a_table_of_draws_with_one_wrong_column_is_told_which():
    write("herring.numbers_bn.5\n3\n", "draws.csv")
    with pytest.raises(tacbook.InputError, match=r"unknown columns.*'herring\.numbers_bn\.5'"):
        tacbook.simulate(study("draws: draws.csv"))


def test_the_intervals_of_the_longest_study_can_be_named():
    tacbook.simulate(study("", "years: 10", "years: 200", "400", "20"), intervals="bounds.yml")
    results = tacbook.calculate(herring_year(more="  intervals: bounds.yml\n"))
    assert max(results.calculations["herring"].section.evidence.projections[0].intervals) == 2230


@pytest.mark.slow
def test_a_value_with_no_spread_has_no_interval():
    tacbook.simulate(ROOT / "params/study-omp14.yml", intervals="bounds.yml")
    catch = load_yaml("bounds.yml")["projections"]["june.anchovy_catch_age1_bn"]["intervals"]
    assert 2015 not in catch and 2017 in catch
