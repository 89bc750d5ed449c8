"""Each function has the same value in every form, and says why when it has none."""

import re

import pytest

import tacbook
from samples.function_cases import CASES, EQUATIONS, EXPECTED
from samples.trials import line_of, mistakes, procedure_text, recalculated, results_of, value_of
from support.programs import in_r
from support.reports import chapter_words
from tacbook.equations.functions import COMPOSITES, PRIMITIVES
from tacbook.publish.companions.workbook import workbook


def near(expected):
    return pytest.approx(expected, rel=1e-14, abs=0)


@pytest.fixture
def results():
    return results_of(EQUATIONS, limits=list(EQUATIONS))


def test_every_function_has_a_case():
    called = set(re.findall(r"\w+", " ".join(CASES))) | {
        "min",
        "max",
        "exp",
        "e^",
        "ln",
        "sqrt",
        "abs",
    }
    assert {*PRIMITIVES, *COMPOSITES} <= called


def test_calc_and_vary(results):
    assert results.limits["trial"] == near(EXPECTED)
    varied = results.vary("trial", {"a": [5, 5], "data.x.2030": [5, 5], "data.gappy.2028": [6, 6]})
    assert {name: each[1] for name, each in varied.items()} == near(EXPECTED)


def test_a_rounded_value_is_the_decimal_itself(results):
    exact = {k: v for k, v in EXPECTED.items() if re.match("round|floor|ceil|sig", EQUATIONS[k])}
    assert {name: results.limits["trial"][name] for name in exact} == exact
    varied = results.vary("trial", {"a": [5, 5]})
    assert {name: varied[name][0] for name in exact} == exact


def test_the_workbook(results):
    (cells,) = recalculated(workbook(results), [{}])
    assert {name: cells[f"trial_{name}"] for name in EXPECTED} == pytest.approx(EXPECTED, rel=1e-12)


def test_r(results):
    assert in_r(results, "trial", [{}]) == [near(EXPECTED)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("round(a, b)", "a step that is not above zero"),
        ("significant(a, c / 2)", "not a whole one from 1 to 15"),
        ("mod(a, c - 3)", "division by zero"),
        ("normal_quantile(a)", "not between 0 and 1"),
        ("geometric_mean(x - 2, Y-3, Y-1)", "zero or less"),
        ("sd(if_given(gappy), Y-2, Y-1)", "is missing"),
        ("lookup(1, [a, c], [1, 2, 3])", "out of order"),
        ("interpolate(1, [c, 3], [1, 2])", "out of order"),
    ],
)
def test_a_year_in_which_one_has_no_value_is_refused(text, cause):
    with pytest.raises(tacbook.InputError, match=cause):
        value_of(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "interpolate(a, [1, 0.5], [1, 2])",
            "points out of order in interpolate: 0.5 comes after 1",
        ),
        ("lookup(a, [1, c, 1], [1, 2, 3, 4])", "points out of order in lookup"),
        ("lookup(a, [p, 1], [1, 2, 3])", "1 comes after 2"),
        ("lookup(a, [1, 2], [1, 2])", "2 values for 2 thresholds; expected 3"),
        ("interpolate(a, [1, 2], [1, 2, 3])", "lists of 2 and 3"),
        ("lookup(a, 1, [1, 2])", "expected lookup(x, [thresholds], [values])"),
        ("max(a, [1, 2])", "a list, which belongs only in interpolate or lookup"),
        ("round(a, 0)", "a step that is not above zero"),
        ("round(a, 1, 2)", "expected round(x, step)"),
        ("significant(a, 2.5)", "not a whole one"),
        ("mod(a, 0)", "division by zero"),
        ("sd(x, Y-1, Y-1)", "sd over one year"),
        ("median(a, b, c)", "expected a year"),
        ("qnorm(a)", "did you mean normal_quantile?"),
    ],
)
def test_a_mistake_is_refused_at_its_line(text, cause):
    parameters = {"p": {"means": "A point", "value": 2}}
    (problem,) = mistakes(procedure_text({"tac": text}, parameters=parameters))
    assert (problem.line, cause in problem.message) == (line_of(text), True)


def test_a_look_up_is_worked_with_both_ends_of_its_step():
    results = results_of({"tac": "round(lookup(a, [2, 4, 6], [1, 2, 3, 4]) * c, 0.5)"})
    chapter = chapter_words(results, "trial")
    assert r"4 \le 5 < 6" in chapter("equations")
    assert "nearest multiple" in chapter("conventions")
