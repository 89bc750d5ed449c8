"""A study for a review panel: its faults, its warnings and its report."""

import json
from pathlib import Path

import numpy as np
import pytest

import tacbook
from samples.herring import herring_year
from samples.herring_study import study
from support.files import ROOT, load_yaml, write
from support.reports import Report, words
from tacbook.simulation.outputs.history import real_values
from tacbook.simulation.running import batches
from tacbook.simulation.study.reader import read_study

PANELS = sorted((ROOT / "params").glob("study-*-panel.yml"))


def model(changes):
    """Its changes are on line 19."""
    return f"operating_models:\n  other:\n    {changes}\n"


def stock(changes):
    return model(f"stocks: {{herring: {{{changes}}}}}")


def statistic(keys):
    return f"statistics:\n  mine:\n    {{{keys}}}\n"


@pytest.mark.parametrize(
    ("more", "line", "cause"),
    [
        (model("stocks: {hering: {natural_mortality: 1}}"), 19, "did you mean herring"),
        (model("fleets: {new: {stock: herring, catch: 1, month: 1}}"), 19, "only a robustness"),
        (model("across: reference_set"), 19, "only for a robustness test"),
        (model("{robustness: true, across: base}"), 19, "reference_set"),
        (model("draws: {file: draws.csv, linked: true}"), 19, "unknown key"),
        (model("weight: 0"), 19, "above 0"),
        (model("weight:"), 19, "is blank"),
        (model("{weight: 2, robustness: true}"), 19, "never pooled"),
        (model("seed: 2"), 19, "unknown key"),
        (model("draws: absent.csv"), 19, "there is no file"),
        (model("observations: {surveys.biomas: {creep: 0.1}}"), 19, "did you mean surveys.biomass"),
        (stock("weight_g: [5, 20, 40]"), 9, "in the operating model other, has 5 values"),
        (stock("recruitment: {steepness: 1.2}"), 19, "or else the curve ricker"),
        (stock("recruitment: {curve: hockey_stick}"), 19, "hinge: is missing"),
        (stock("recruitment: {multiplier: {2037-2033: 0.5}}"), 19, "ends before it starts"),
        (stock("recruitment: {multiplier: {2033-37: 0.5}}"), 19, "such as 2033-2037"),
        (stock("mortality_multiplier: {2033-2035: 2, 2035: 3}"), 19, "gives 2035 a second value"),
        (stock("mortality_multiplier: {2033: }"), 19, "is blank"),
        (stock("first_age: 1.5"), 19, "whole number"),
        (statistic("of: herring.spawning_biomas_t"), 19, "did you mean herring.spawning_biomass_t"),
        (statistic("of: observed.surveys.biomass"), 19, "did you mean observed.surveys.biomass_t"),
        (statistic("of: year +"), 19, "statistics.mine.of"),
        (statistic("of: year, years: 2035-2050"), 19, "not within the study's 2031–2040"),
        (statistic("of: year, over_simulations: 100"), 19, "below 100"),
        (statistic("means: Nothing"), 18, "needs of:"),
        ("require: {herring.final_over_mys: at least 1}\n", 17, "mean herring.final_over_msy"),
        ("require: {herring.risk: 0.1}\n", 17, "'at least' or 'at most'"),
        ("risk: {hering: 0.1}\n", 17, "did you mean herring"),
        ("history: {limit.tac: {2030: 1}}\n", 17, "did you mean limit.tac_t"),
        ("history: {limit.tac_t: {2031: 1}}\n", 17, "expected a year before 2031"),
        ("document: {logo: absent.png}\n", 17, "there is no file"),
    ],
)
def test_a_mistake_is_refused_at_its_line(more, line, cause):
    with pytest.raises(tacbook.InputError) as error:
        tacbook.simulate(study(more))
    problem = error.value.problems[0]
    assert (problem.file, problem.line) == ("study.yml", line)
    assert cause in str(problem)


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        (stock("recruitment: {multiplier: {2013-2017: 0.5}}"), "outside the model's 2031–2040"),
        (stock("recruitment: {multiplier: {2040: 50}}"), "per cent"),
        (stock("recruitment: {last_residual: -0.5}"), "no autocorrelation"),
        (stock("natural_mortality: 0.7") + "draws: draws.csv\n", "overridden by herring.natural"),
        (model("observations: {surveys.biomass: {creep: 0.5}}"), "per cent"),
        (statistic("of: year, over_simulations: 0.05"), "is 5 meant"),
        ("history: {limit.tac_t: {2029: 170}}\n", "a mass is in tonnes"),
    ],
)
def test_an_unlikely_value_gets_a_warning_until_it_is_confirmed(more, cause):
    write("herring.natural_mortality\n0.8\n0.9\n", "draws.csv")
    warnings = tacbook.simulate(study(more)).warnings
    (warning,) = (each for each in warnings if cause in each)
    key = warning.partition(" list ")[2].partition(" under")[0]
    confirmed = tacbook.simulate(study(f"{more}confirmed: [{key}]\n")).warnings
    assert confirmed == [each for each in warnings if each != warning]


def test_no_answer_names_its_model_and_candidate():
    more = model("observations: {surveys.biomass: {missed: 1}}")
    more += "  base:\ncandidates: {low: {parameters: {rate: 0.1}}}\n"
    with pytest.raises(tacbook.InputError, match="of the operating model other for 2032"):
        tacbook.simulate(study(more))
    found = tacbook.simulate(study(f"{more}no_answer: repeat\n")).to_dict()
    assert found["no_answer"] == found["candidates"]["low"]["no_answer"] == 0.5
    assert [each.split()[0] for each in found["warnings"]] == ["herring", "low"]


@pytest.mark.parametrize("name", ["greedy", "purse_seine"])
def test_a_warning_names_its_candidate_even_one_that_has_a_fleets_name(name):
    more = f"candidates: {{{name}: {{parameters: {{rate: 1}}}}}}\n"
    warnings = tacbook.simulate(study(more, "catch: tac", "catch: 3 * tac")).warnings
    assert any(each.startswith(f"Under {name}: purse_seine could not take") for each in warnings)


def test_the_limits_on_size_and_the_progress_count_the_models(monkeypatch):
    models = "operating_models:\n" + "".join(f"  m{n}:\n" for n in range(6))
    with pytest.raises(tacbook.InputError, match="fewer simulations, years, operating models"):
        tacbook.simulate(study(models, "simulations: 400", "simulations: 1000000"))
    tune = "tune: {solve: {rate: {from: 0, to: 1}}, risk: {herring: 0.01}}\n"
    with pytest.raises(tacbook.InputError, match="fewer steps, operating models"):
        tacbook.simulate(study(models + tune, "simulations: 400", "simulations: 20000"))
    monkeypatch.setattr(batches, "_SECONDS_BETWEEN_LINES", 0)
    lines = []
    tacbook.simulate(
        study(models + tune, "simulations: 400", "simulations: 50"), progress=lines.append
    )
    assert lines[-1].replace("\u00a0", " ") == "Simulated 13 800 of 13 800"


@pytest.mark.parametrize("path", PANELS, ids=lambda path: path.stem)
def test_a_shipped_panel_builds_on_its_study(path):
    panel, plain = load_yaml(path), load_yaml(str(path).replace("-panel", ""))
    assert all(panel[key] == plain[key] for key in ("stocks", "fleets", "observations"))
    tests = [each.get("robustness", False) for each in panel["operating_models"].values()]
    assert (len(PANELS), tests.count(False), tests.count(True)) == (3, 3, 3)


@pytest.mark.parametrize("path", PANELS, ids=lambda path: path.stem)
def test_a_shipped_panel_has_a_twin_whose_tests_are_across_the_set(path):
    panel = load_yaml(path)
    for entry in panel["operating_models"].values():
        if entry.get("robustness"):
            entry["across"] = "reference_set"
    assert load_yaml(path.with_stem(f"{path.stem}-across")) == panel


@pytest.mark.slow
def test_the_shipped_studies_give_what_they_were_released_with():
    released = json.loads((ROOT / "tests" / "released" / "studies-8e5941e.json").read_bytes())
    for name, expected in released.items():
        found = tacbook.simulate(name).to_dict()
        for path, value in expected.items():
            given = found
            for key in path.split("/"):
                given = given[key]
            assert given == pytest.approx(value, rel=1e-9, abs=1e-12), (name, path)


PANEL = """risk: {herring: 0.3}
operating_models:
  base:
  drawn: {draws: draws.csv, weight: 3}
  failure:
    robustness: true
    means: '<b>#x $y$ *z*'
    stocks: {herring: {recruitment: {multiplier: {2033-2037: 0.3}}}}
candidates: {cautious: {parameters: {rate: 0.02}}}
statistics: {late: {of: limit.tac_t * 1, years: 2040, means: '=1+1 [a](b)'}}
document:
  number: PANEL/7
  authors: [A. Reviewer]
  summary: summary.md
  chapters: [terms.md]
"""


@pytest.mark.slow
def test_the_first_page_answers_the_panel_and_the_folder_is_a_study():
    write("herring.natural_mortality\n0.7\n0.8\n", "draws.csv")
    write("Our own summary.\n", "summary.md")
    write("# Terms of reference\n\nAs agreed.\n", "terms.md")
    found = tacbook.simulate(study(PANEL), out="report").to_dict()
    report, verdicts = Report("report"), set()
    first = " ".join(report.pdf_pages[0].split())
    for heading, own in (
        ("Reference Set", found),
        ("Failure", found["operating_models"]["failure"]),
    ):
        risks = [each["stocks"]["herring"] for each in (own, own["candidates"]["cautious"])]
        said = ["Yes" if each["risk"] <= 0.3 else "No" for each in risks]
        cells = (
            f"{s}: {e['risk']:.3f} ± {e['risk_se']:.3f}" for s, e in zip(said, risks, strict=True)
        )
        assert f"{heading} {' '.join(cells)}" in first.replace("†", "")
        verdicts.update(said)
    assert verdicts == {"Yes", "No"}
    assert all(each in first for each in ("PANEL/7", "A. Reviewer", "Our own summary."))
    assert "The threshold is 900 000 t for herring." in first
    assert first.index("Reference Set Yes") < first.index("Base 0.") < first.index("+ Failure")
    assert "2031–2040" in [each.text for each in report.pages["index"].select(".range")]
    for text in (report.pdf_text, report.word_text, report.html_text("study")):
        assert "<b>#x $y$ *z*" in text
        assert "=1+1 [a](b)" in text
    assert "Terms of reference" in report.pdf_text
    assert f"numpy {np.__version__}" in report.pdf_text
    assert f"numpy=={found['software']['numpy']}" in Path("report/requirements.txt").read_text(
        "utf-8"
    )
    for path in Path().glob("*.*"):
        path.unlink()
    again = tacbook.simulate("report").to_dict()
    assert (
        again["operating_models"]["drawn"]["stocks"] == found["operating_models"]["drawn"]["stocks"]
    )


def test_hakes_study_shows_its_tac():
    chapter = tacbook.open_study("study-hake2018")
    assert "Limit: Hake TAC" in words(chapter.outcomes())
    assert "Largest decrease" in words(chapter.cases())


def test_the_figures_start_from_the_real_history():
    path = study("history: {limit.tac_t: {2027: 70000, 2028: 75000}}\n")
    write("year,tac_set_t\n2028,60000\n2029,85000\n", "past.csv")
    rows = "2029,C. herring,1500\n2030,C. herring,1400\n2030,sprat,900\n"
    write(f"year,stock,spawning_biomass_kt\n{rows}", "assessed.csv")
    herring_year(more="  history: past.csv\n  assessment: assessed.csv\n")
    assert real_values(read_study(path), ["herring"]) == {
        "limit.tac_t": {2027: 70_000, 2028: 75_000, 2029: 85_000, 2030: 90_000},
        "herring.spawning_biomass_t": {2029: 1_500_000, 2030: 1_400_000},
        "purse_seine.catch_t": {},
    }


@pytest.mark.slow
def test_models_from_python_are_described_in_the_report():
    def steady(simulation):
        for _ in simulation.years():
            simulation.observe("surveys.biomass", 7e5)
            simulation.record_fleet("seine", simulation.limit("tac"))
            simulation.record_stock("herring", 1e6, 2e6)

    study()
    path = write("start: 2031.yml\nyears: 1\nsimulations: 1\nseed: 1\n", "own.yml")
    tacbook.simulate(path, model={"one": (steady, "It never changes"), "two": steady}, out="out")
    assert "One Reference Set, 50% It never changes" in Report("out").pdf_text
