"""The rule in R, run by R."""

import json
import random
from pathlib import Path

import pytest

import tacbook
from samples.trials import procedure_text, results_of, year_for
from support.files import write
from support.programs import in_r, rscript
from support.what_if_pages import one_section
from support.years import BUILT_IN
from tacbook.publish.companions.r_file import r_file


def test_the_2008_sardine_tac_at_another_biomass():
    write(r_file(tacbook.calculate("2008")), "rule.R")
    done = rscript("-e", 'source("rule.R"); cat(round(omp08(sardine_biomass_t = 3e5)$sardine_tac))')
    assert done.stdout == "93632"


@pytest.mark.slow
@pytest.mark.parametrize("name", ["2019", "example", "example-pelagic", "gallery-area"])
def test_rscript_prints_the_limits_and_checks_them(name):
    results = tacbook.calculate(name)
    done = rscript(write(r_file(results), "rule.R"))
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.count(" = ") == sum(map(len, results.limits.values()))


def test_rscript_fails_if_a_formula_is_changed():
    script = r_file(tacbook.calculate("2008"))
    done = rscript(
        write(script.replace("beta * sardine_biomass", "4 * beta * sardine_biomass"), "rule.R")
    )
    assert done.returncode
    assert "sardine_tac differs from tacbook's" in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("name", BUILT_IN)
def test_it_gives_or_refuses_what_calc_does(name):
    results, rng = one_section(name), random.Random(name)
    found = results.to_dict()["procedures"][name]
    used = {each.id for each in results.calculations[name].rule.reachable}
    inputs = {
        k: v for k, v in found["inputs"].items() if k.replace("_t.", ".").removesuffix("_t") in used
    }
    inputs = {key: value for key, value in inputs.items() if "vessel" not in key}
    parameters = {key: value for key, value in found["parameters"].items() if value}
    cases = [
        {
            key: float(f"{value * rng.choice((0, 0.05, 0.3, 0.7, 1.5, 4)):.6g}")
            for key, value in [
                *rng.choices([*inputs.items()], k=2),
                rng.choice([*parameters.items()]),
            ]
        }
        for _ in range(120)
    ]
    outcomes = []
    for case, in_script in zip(cases, in_r(results, name, cases), strict=True):
        changes = {f"{name}.{'parameters.' * (k in parameters)}{k}": v for k, v in case.items()}
        try:
            steps = results.what_if(changes).to_dict()["procedures"][name]["steps"]
        except tacbook.InputError:
            steps = None
        outcomes.append(steps is None)
        assert isinstance(in_script, str) == (steps is None), (case, in_script)
        for step in steps or ():
            assert in_script[step["id"]] == pytest.approx(step["value"], rel=1e-10, abs=1e-9)
    assert set(outcomes) == {True, False}


def test_its_arguments_are_the_keys_of_the_results():
    results = tacbook.calculate("example")
    write(r_file(results), "rule.R")
    for name, found in results.to_dict()["procedures"].items():
        arguments = rscript("-e", f'source("rule.R"); cat(names(formals({name})))').stdout.split()
        assert {*found["inputs"], *found["parameters"]} <= set(arguments)


def test_a_refusal_gives_its_reason():
    equations = {"tac": "min(ratio, 3) + x[Y-1] + min(vast, 1)", "ratio": "a / b", "vast": "exp(c)"}
    results = results_of(equations, requirements={"a is small": "a < 10"})
    changes = [{"b": 0}, {"data.x.2030": None}, {"a": 10}, {"c": 800}]
    assert in_r(results, "trial", changes) == [
        "ratio has no finite value, since it has a division by zero",
        "data.x.2030 is missing; expected: Series x for 2030",
        "a: does not meet the procedure's requirement: a is small",
        "vast has no finite value, since it is too large",
    ]


def test_a_tie_is_taken_as_in_calc():
    ties = ["(0.6 + 0.14 * a + 0.8) / 3 < 0.7", "0.1 + 0.04 * a - 0.3 > 0", "gap != 0"]
    cases = [{"when": each, "formula": "1"} for each in ties]
    results = results_of(
        {"tac": {"cases": [*cases, {"formula": "2"}]}, "gap": "a / 50 * 3 / 0.3 - 1"}
    )
    assert [each["tac"] for each in in_r(results, "trial", [{}, {"a": 5.000001}])] == [2, 1]


def test_a_users_text_stays_text():
    text = '"); file.create("made"); ("\\ `x` \' {{ é ≥ \U0001f41f'
    names = ("if", "TRUE", "_x", "c", "max_", "list", "é", "case_when", "results", "a_t")
    equations = {
        "tac": {
            "means": text,
            "label": text,
            "formula": " + ".join(names),
            "at_most": {text: "99"},
        },
        **{
            name: {"means": text, "formula": "a / 5", "unit": text[:50]}
            for name in names
            if name != "c"
        },
    }
    inputs = {name: {"means": text} for name in "abc"}
    requirement = {text: {"holds": "a < 9", "otherwise": text.replace("{{", "") + " {a}"}}
    rule = procedure_text(
        equations, title=text, reference=text, inputs=inputs, requirements=requirement
    )
    file = year_for(rule)
    content = json.loads(file.read_text("utf-8"))
    content["list"], content["document"] = content.pop("trial"), {"title": text}
    results = tacbook.calculate(write(json.dumps(content, ensure_ascii=False), file))
    steps, refusal = in_r(results, "list", [{}, {"a": 9}])
    assert steps["tac"] == 12
    assert refusal.startswith('a: "); file.create("made"); ("\\ `x`')
    assert rscript("rule.R").returncode == 0
    assert not Path("made").exists()


def test_only_a_whole_name_or_a_position_gives_an_argument():
    text = procedure_text({"tac": "a + 10 * absent"})
    write(r_file(tacbook.calculate(year_for(text, a=5, b=1, c=1, absent=2))), "rule.R")
    script = """source("rule.R")
        passing <- function(...) trial(...)
        for (call in expression(trial(ab = 1), passing(ab = 1), trial(1, 2, 3, 4),
                                passing(absent = 1), do.call(trial, list(a = 2, absent = 1))))
          cat(tryCatch(eval(call)$tac, error = conditionMessage), "\\n", sep = "")"""
    refusal = "ab is not an argument; give the whole name, as absent"
    assert rscript(write(script, "calls.R")).stdout.splitlines() == [
        refusal,
        refusal,
        "41",
        "15",
        "12",
    ]


OPEN_SHARE = {
    **{name: {"means": f"Input {name}"} for name in "abc"},
    "share": {"means": "Share", "open": {"from": 0, "to": 1}},
}


@pytest.mark.parametrize(
    "obstacle",
    [
        {"requirements": {"enough": "share >= 0.5 or a >= 5"}},
        {"limits": ["tac", "other"]},
    ],
    ids=["a requirement fails", "another limit has no value"],
)
def test_all_of_an_open_range_counts_as_in_calc(obstacle):
    low = {"when": "a < 5 and share < 0.5", "formula": "0"}
    equations = {"tac": {"cases": [low, {"formula": "7"}]}}
    if "limits" in obstacle:
        equations["other"] = "7 / tac"
    results = results_of(equations, inputs=OPEN_SHARE, **obstacle)
    with pytest.raises(tacbook.InputError, match=r"tac could be anything from 0\S* to 7"):
        results.what_if({"trial.a": 4})
    steps, refusal = in_r(results, "trial", [{}, {"a": 4}])
    assert steps["tac"] == 7
    assert refusal == "share is needed: tac could be anything from 0 to 7"
