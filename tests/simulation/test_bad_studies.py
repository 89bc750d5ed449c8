"""A faulty study is refused with its line and cause, and leaves nothing behind."""

import json
import shutil
from pathlib import Path

import jsonschema
import pytest

import tacbook
from samples.herring import RULE
from samples.herring_study import study
from support.files import ROOT, load_yaml, write
from support.programs import run
from tacbook.simulation.running import batches

SHIPPED = sorted((ROOT / "params").glob("study-*.yml"))


def refusal(path, **options):
    with pytest.raises(tacbook.InputError) as error:
        tacbook.simulate(path, **options)
    return error.value.problems[0]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("2031.yml", "2030.yml", 1, "there is no file"),
        ("years: 10", "years: 1000", 2, "200"),
        ("simulations: 400", "simulations: 1e9", 3, "1000000"),
        ("years: 10\nsimulations: 400", "years: 200\nsimulations: 900000", 3, "past the limit"),
        ("natural_mortality", "natural_mortalty", 7, "natural_mortality"),
        ("mortality: 0.8", "mortality: 0", 7, "plus group"),
        ("[0, 0.5, 1, 1, 1]", "[0, 0.5, 1]", 9, "one for each of 5 ages"),
        ("[0, 0.5, 1, 1, 1]", "[0, 50, 100, 100, 100]", 9, "at most 1"),
        ("steepness: 0.7", "steepness: ", 11, "steepness"),
        ("steepness: 0.7", "steepness: 0.1", 11, "at least 0.2"),
        ("catch: tac", "catch: tacc", 14, "did you mean tac"),
        ("catch: tac", "catch: tac / 0", 14, "has no value in some simulations of 2031"),
        ("month: 4", "month: 13", 14, "at most 12"),
        ("{stock: herring, catch", "{stock: hering, catch", 14, "did you mean herring"),
        ("[0.1, 0.6, 1, 1, 1]", "[0.1, 0.6, 1.2, 1, 1]", 14, "at most 1"),
        ("surveys.biomass", "biomass", 16, "did you mean surveys.biomass"),
        ("seed: 1", "seed: 1\njune_month: 6", 5, "no june revision"),
    ],
)
def test_a_mistake_is_refused_at_its_line(old, new, line, cause):
    problem = refusal(study("", old, new))
    assert (problem.file, problem.line) == ("study.yml", line)
    assert cause in str(problem)


@pytest.mark.parametrize(
    ("old", "new", "key"),
    [
        ("threshold_t: 900000", "threshold_t: 900", "stocks.herring.risk_threshold_t"),
        ("cv: 0.25", "cv: 2.5", "observations.surveys.biomass.cv"),
        ("catch: tac,", "catch: tac - 100,", "fleets.purse_seine.catch"),
        ("month: 4,", "month: 4, weight_g: 0.04,", "fleets.purse_seine.weight_g"),
        ("month: 4,", "month: 4, catch_before_t: {2030: 90},", "fleets.purse_seine.catch_before_t"),
        ("[90, 36,", "[90000, 36,", "stocks.herring.numbers_bn"),
        ("bias: 0.9", "bias: 9", "observations.surveys.biomass"),
    ],
)
def test_an_unlikely_value_gets_a_warning_until_it_is_confirmed(old, new, key):
    warnings = tacbook.simulate(study("", old, new)).warnings
    assert any(f"list {key} under confirmed" in each for each in warnings)
    confirmed = tacbook.simulate(study(f"confirmed: [{key}]\n", old, new)).warnings
    assert len(confirmed) == len(warnings) - 1


@pytest.mark.slow
@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_a_shipped_study_is_illustrative_quiet_and_fits_the_schema(path):
    found = json.loads(run("simulate", path.stem, "--json").stdout)
    assert (found["status"], found["warnings"], found["no_answer"]) == ("illustrative", [], 0)
    jsonschema.validate(json.loads(json.dumps(load_yaml(path))), tacbook.study_file_schema())


def test_seasons_written_as_shares_get_a_warning():
    seasons = "seasons: [{month: 3, catch: 0.6 * tac}, {month: 8, catch: 0.4 * tac}]"
    (warning,) = tacbook.simulate(study("", "catch: tac, month: 4", seasons)).warnings
    assert "more had been taken already, in 100.0% of years" in warning


@pytest.mark.slow
def test_a_noisy_share_stays_within_one_and_a_closure_spares_the_other_limit():
    shutil.copytree(ROOT / "params", "params")
    hake, mackerel = (
        Path(f"params/study-{name}.yml") for name in ("hake2018", "horse-mackerel2014")
    )
    write(hake.read_text("utf-8").replace("coast}, cv: 0.15", "coast}, cv: 1"), hake)
    assert tacbook.simulate(hake).to_dict()["no_answer"] == 0
    text = mackerel.read_text("utf-8").partition("\ntune:")[0].replace("cv: 0.15,", "missed: 1,")
    fleets = tacbook.simulate(write(f"{text}no_answer: close\n", mackerel)).to_dict()["fleets"]
    assert fleets["midwater"]["closed"] == pytest.approx(19 / 20)
    assert fleets["pelagic"]["closed"] < 0.01


def test_an_input_that_nothing_renews_stays_as_it_was_with_a_warning():
    write(RULE.replace(", carried_from: tac", ""), "herring.yml")
    (warning,) = tacbook.simulate(study()).warnings
    assert warning.startswith("previous_tac_t is neither observed nor carried forward")


def test_no_answer_is_refused_with_how_often_and_why_unless_the_study_says_what_then():
    missed = "cv: 0.25", "cv: 0.25, missed: 1"
    message = refusal(study("", *missed)).message
    assert "no answer in 400 of 400 simulations" in message
    assert "for 2032: surveys.biomass_t.2031 is missing" in message
    for choice, catch in (("close", 72_000 / 10), ("repeat", 72_000)):  # 0.8 of last year's TAC
        found = tacbook.simulate(study(f"no_answer: {choice}\n", *missed)).to_dict()
        assert found["fleets"]["purse_seine"]["mean_catch_t"] == pytest.approx(catch)
        assert found["no_answer"] == 1
        assert "400 of 400" in found["warnings"][0]


def test_the_command_exits_with_2_and_a_year_file_is_no_study():
    result = run("simulate", study().with_name("2031.yml"))
    assert (result.returncode, result.stdout) == (2, "")
    assert "is a year file" in result.stderr


def test_no_input_and_no_earlier_procedure_is_written_over():
    path = study("tune: {solve: {rate: {from: 0, to: 1}}, risk: {herring: 0.3}}\n")
    before = Path("surveys.csv").read_bytes()
    assert "own inputs" in refusal(path, trajectories="surveys.csv").message
    assert "never overwritten" in refusal(path, tuned="herring.yml").message
    assert Path("surveys.csv").read_bytes() == before


def test_an_interrupted_run_leaves_the_last_trajectories_and_nothing_else(monkeypatch):
    def interrupt(self, simulations):
        raise KeyboardInterrupt

    path = study()
    write("earlier\n", "out/paths.csv")
    monkeypatch.setattr(batches.Ticker, "add", interrupt)
    with pytest.raises(KeyboardInterrupt):
        tacbook.simulate(path, trajectories="out/paths.csv", intervals="out/intervals.yml")
    assert {each.name: each.read_text("utf-8") for each in Path("out").iterdir()} == {
        "paths.csv": "earlier\n"
    }


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("weight,herring.natural_mortalty\n1,0.8\n", "did you mean herring.natural_mortality"),
        ("weight,herring.natural_mortality\n1,0.8\n1,\n", "line 3"),
        ("herring.recruitment.steepness\n0.7\n7\n", "line 3"),
        ("weight,herring.natural_mortality\n0,0.8\n", "zero in every row"),
    ],
)
def test_a_faulty_table_of_draws_is_refused(table, cause):
    write(table, "draws.csv")
    assert cause in str(refusal(study("draws: draws.csv\n")))


def test_a_users_model_that_stops_early_is_an_error():
    study()
    path = write("start: 2031.yml\nyears: 3\nsimulations: 2\nseed: 1\n", "own.yml")
    with pytest.raises(ValueError, match="loop over all of years"):
        tacbook.simulate(path, model=lambda simulation: next(simulation.years()))
