"""What formulas and quantities mean. The expected values were worked out apart from the code.

a, b and c are 5, -2 and 3. For 2025 to 2030, x is 3, 1, 4, 2, 8, 5 and gappy is 5, 7, -, 6, -, 12.
"""

import math
from pathlib import Path

import pytest

import tacbook
from samples.trials import line_of, mistakes, procedure_text, results_of, value_of, year_for
from support.files import table_text, write
from support.reports import chapter_words
from support.years import problems
from tacbook.analysis.boundaries import margins
from tacbook.equations.tex import statements
from tacbook.rules.calculating.rule import whole_rule
from tacbook.tasks.check_procedure import open_procedure


def either(condition, if_true="1", if_false="0"):
    return {"cases": [{"when": condition, "formula": if_true}, {"formula": if_false}]}


def refusal(equation):
    return "\n".join(map(str, problems(year_for(procedure_text({"tac": equation})))))


def typeset(text, name="tac"):
    rule = whole_rule(open_procedure(write(text, "rule.yml")))
    return statements(rule.named[name])[0].tex


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("a + b * c", -1),
        ("(a + b) * c", 9),
        ("a - b - c", 4),
        ("a - (b - c)", 10),
        ("60 / a / c", 4),
        ("60 / a * c", 36),
        ("-c^2", -9),
        ("-c**2", -9),
        ("(-c)^2", 9),
        ("b^2", 4),
        ("2^3^2", 512),
        ("2**3^2", 512),
        ("2^-1", 0.5),
        ("2^-1^2", 0.5),
        ("2 * c^2", 18),
        ("4^1/2", 2),
        ("a - -b", 3),
        ("a × b ÷ 4 − 1", -3.5),
        ("1.5e3 + .5 + 010", 1510.5),
        ("min(a, b)", -2),
        ("max(b, c, a, 1)", 5),
        ("exp(1)", 2.718281828459045),
        ("e^2", 7.38905609893065),
        ("ln(10)", 2.302585092994046),
        ("sqrt(a + 4)", 3),
        ("abs(b) + abs(c)", 5),
        ("Y", 2031),
        ("x[Y-1]", 5),
        ("x[Y - 3]", 2),
        ("x[2026]", 1),
        ("data.x[Y-2]", 8),
        ("mean(x, Y-3, Y-1)", 5),
        ("mean(x, 2025, 2026)", 2),
        ("mean(x, Y-1, Y-1)", 5),
        ("sum(x, 2026, Y-2)", 15),
        ("lowest(x, 2026, 2030)", 1),
        ("lowest(x, 2027, 2028)", 2),
        ("highest(x, 2025, 2029)", 8),
        ("highest(x, 2025, 2028)", 4),
        ("slope(x, Y-2, Y-1)", -3),
        ("slope(x, Y-5, Y-1)", 1.2),  # (-2×1 - 4 + 8 + 2×5) / 10
        ("slope(x, 2025, 2028)", 0),  # (-1.5×3 - 0.5×1 + 0.5×4 + 1.5×2) / 5
        ("slope(ln(x), 2027, 2029)", math.log(2) / 2),
        ("mean(gappy / x, 2025, 2026)", 13 / 3),  # the ratio of the means would be 3
        ("sum(x * Y, Y-2, Y-1)", 13 * 2031),
        ("sum(x / x[Y-1], Y-2, Y-1)", 2.6),
        ("sum((x - mean(x, Y-3, Y-1))^2, Y-3, Y-1)", 18),
        ("mean(if_given(gappy), Y-3, Y-1)", 9),
        ("slope(if_given(gappy), Y-5, Y-1)", 1.25),  # (12 - 7) / 4, as 2028 is midway
        ("lowest(if_given(gappy), Y-4, Y-1)", 6),
        ("count(given(gappy), Y-6, Y-1)", 4),
        ("weighted_mean(1 * a, 3 * if_given(absent), 4 * c)", 3.4),
    ],
)
def test_the_value_of_a_formula(formula, expected):
    assert value_of(formula) == pytest.approx(expected, rel=1e-12, abs=1e-12)


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("c <= c < a", True),
        ("b <= a < a", False),
        ("a > c > b", True),
        ("a < c < 4", False),
        ("a >= 5", True),
        ("a > 5", False),
        ("a == c + 2", True),
        ("a != 5", False),
        ("a > 0 and b > 0", False),
        ("a > 0 or b > 0", True),
        ("a > 0 or b > 0 and c < 0", True),
        ("(a > 0 or b > 0) and c < 0", False),
        ("not a < 0", True),
        ("not a > 0 or c > 0", True),
        ("not (a > 0 or c > 0)", False),
        ("Y == 2031", True),
        ("Y <= 2030", False),
    ],
)
def test_whether_a_condition_holds(condition, holds):
    assert value_of(either(condition)) == holds


def test_a_column_that_two_tables_share_goes_by_its_table():
    tables = {name: {"x": {"means": "Index"}} for name in ("data", "other")}
    text = procedure_text({"tac": "data.x[Y-1] / other.x[Y-1]"}, tables=tables)
    other = write(table_text({2030: {"x": 4}}), "other.csv").name
    results = tacbook.calculate(year_for(text, {2030: {"x": 10}}, other=other))
    assert results.limits["trial"] == {"tac": 2.5}
    (problem,) = mistakes(procedure_text({"tac": "x[Y-1]"}, tables=tables))
    assert "data.x or other.x" in problem.message


def test_the_first_case_that_holds_applies():
    cases = [{"when": f"a > {n}", "formula": n} for n in (6, 4, 2)]
    assert value_of({"cases": cases}) == 4


@pytest.mark.parametrize(
    ("bounds", "expected", "applied"),
    [
        ({"at_least": {"low": 6, "lower": 4}}, 6, "low"),
        ({"at_most": {"higher": 9, "high": "c"}}, 3, "high"),
        ({"at_least": {"low": 4}, "at_most": {"high": 6}}, 5, "within the bounds"),
        ({"at_most": {"high": 7}, "at_least": {"low": 9}}, 7, "high"),
    ],
)
@pytest.mark.parametrize("of_case", [False, True])
def test_upper_bounds_come_after_lower_ones(bounds, expected, applied, of_case):
    bounded = {"formula": "a", **bounds}
    results = results_of({"tac": {"cases": [bounded]} if of_case else bounded})
    (step,) = results.to_dict()["procedures"]["trial"]["steps"]
    assert (step["value"], step["applied"]) == (expected, applied)


@pytest.mark.parametrize(("floor", "count"), [("4", 1), ("3", 0)])
def test_bounds_that_cross_get_a_warning(floor, count):
    equation = {"formula": "a", "at_least": {"floor": floor}, "at_most": {"cap": "c"}}
    warnings = results_of({"tac": equation}).warnings
    assert ["is above its upper bound of 3.00000" in each for each in warnings] == [True] * count


def test_an_equations_bounds_come_after_its_cases():
    case = {"formula": "a", "at_most": {"high": 2}}
    assert value_of({"cases": [case], "at_least": {"low": 4}}) == 4


def test_equations_may_come_in_any_order():
    results = results_of({"tac": "second * first", "first": "a + 1", "second": "first + 1"})
    assert results.limits["trial"] == {"tac": 42}


@pytest.mark.parametrize(
    "name",
    [
        *("lambda", "if", "in", "is", "as", "None", "True", "no", "class", "__import__", "_0"),
        *("y", "e", "E1", "pi", "nan", "inf", "year", "count", "given", "λ", "Δ_2", "fangsté"),
    ],
)
def test_any_name_is_allowed(name):
    parameters = {name: {"means": "Odd", "value": 7}}
    assert value_of(f"{name}^2 + {name}", parameters=parameters) == 56
    assert results_of({"tac": f"2 * {name}", name: "a"}).limits["trial"] == {"tac": 10}


@pytest.mark.parametrize("name", ["Y", "min", "ln", "mean", "slope", "and", "not"])
def test_but_for_the_words_of_the_notation(name):
    text = procedure_text({"tac": "a"}, parameters={name: {"means": "Taken", "value": 1}})
    (problem,) = mistakes(text)
    assert f"{name} is a word of the notation" in problem.message


@pytest.mark.parametrize("faulty", ["absent", "1 / 0", "gappy[2029]", "mean(gappy, Y-3, Y-1)"])
def test_only_what_a_limit_needs_is_evaluated(faulty):
    assert results_of({"tac": "a", "spare": faulty}).limits["trial"] == {"tac": 5}
    assert value_of(either("a > 0", "c", faulty)) == 3
    assert value_of(either(f"a > 0 or {faulty} > 0")) == 1
    assert value_of(either(f"a < 0 and {faulty} > 0")) == 0
    assert value_of(either(f"{faulty} > 0 and Y < 2000")) == 0
    later = [{"when": "a > 0", "formula": "c"}, {"when": f"{faulty} > 0", "formula": "1"}]
    assert value_of({"cases": later}) == 3


@pytest.mark.parametrize(
    "equation",
    ["absent", "0 * absent", "max(a, absent)", either("absent > 0"), either("not absent > 0")],
)
def test_a_missing_value_is_refused_by_name(equation):
    assert "trial.absent: is missing" in refusal(equation)


def test_unless_the_formula_says_what_to_do():
    assert value_of(either("given(absent)", "absent", "c")) == 3
    assert value_of(either("given(a)", "a", "c")) == 5


@pytest.mark.parametrize(
    ("equation", "cause"),
    [
        ("a / (c - 3)", "division by zero"),
        ("min(a / (c - 3), 1)", "division by zero"),
        ({"formula": "a / (c - 3)", "at_most": {"cap": 1}}, "division by zero"),
        (either("a / (c - 3) > 0"), "division by zero"),
        ("(c - 3)^-1", "division by zero"),
        ("mean(if_given(1 / (gappy - 6)), Y-3, Y-1)", "division by zero"),
        ("ln(b)", "logarithm of zero or less"),
        ("sqrt(b)", "square root of a negative number"),
        ("b^0.5", "negative number to a power"),
        ("exp(1000 * a)", "too large"),
        ({"cases": [{"when": "a < 0", "formula": "1"}]}, "none of its cases holds"),
        ({"cases": [{"when": "Y < 2031", "formula": "1"}]}, "none of its cases holds"),
    ],
)
def test_an_equation_with_no_value_is_refused_at_its_line(equation, cause):
    message = refusal(equation)
    assert cause in message
    assert "rule.yml, line {}".format(line_of('"tac": {')) in message


@pytest.mark.parametrize(("column", "latest"), [({}, 1), ({"lag": 0}, 0), ({"lag": 2}, 2)])
def test_a_series_may_be_read_up_to_its_lag(column, latest):
    tables = {"data": {"x": {"means": "Index", **column}}}
    series = {2031 - latest: {"x": 7}}
    for formula in ("x[Y-{}]", "mean(if_given(x), Y-4, Y-{})"):
        text = procedure_text({"tac": formula.format(latest)}, tables=tables)
        assert tacbook.calculate(year_for(text, series)).limits["trial"] == {"tac": 7}
        (problem,) = mistakes(procedure_text({"tac": formula.format(latest - 1)}, tables=tables))
        assert f"with a lag of {latest}" in problem.message


@pytest.mark.parametrize("formula", ["x[2031]", "sum(x, 2030, 2031)"])
def test_a_fixed_year_cannot_get_round_the_lag(formula):
    year = year_for(procedure_text({"tac": formula}), {2030: {"x": 1}, 2031: {"x": 2}})
    assert "only up to 2030" in str(problems(year)[0])


def test_numbers_are_read_as_typed():
    text = """
title: the trial rule
equations:
  first: {means: First, number: 1.1, formula: 1.10}
  tac: {means: Tenth, number: 1.10, formula: 2.50 * first}
limits: [tac]
"""
    results = tacbook.calculate(year_for(text, None, source="none"))
    steps = results.to_dict()["procedures"]["trial"]["steps"]
    assert [step["equation"] for step in steps] == ["1.1", "1.10"]
    assert typeset(text, "first").endswith("= 1.10")


@pytest.mark.parametrize("formula", ["min(1, 2)", "max(1, 2, 3) * 2"])
def test_a_formula_with_commas_needs_quotes_inside_braces(formula):
    text = "title: t\nequations:\n  tac: {means: TAC, formula: FORMULA}\nlimits: [tac]\n"
    problem = mistakes(text.replace("FORMULA", formula))[0]
    assert (problem.line, problem.place) == (3, "equations.tac.formula")
    assert "put quotes around" in problem.message
    assert tacbook.check_procedure(write(text.replace("FORMULA", f"'{formula}'"), "rule.yml")) == []


@pytest.mark.parametrize(
    "code",
    [
        'open("ran", "w")',
        '__import__("pathlib").Path("ran").touch()',
        "(lambda: 1)()",
        "a.__class__",
        "[a for a in x]",
        "a if b else c",
    ],
)
def test_a_formula_is_never_run_as_code(code):
    assert mistakes(procedure_text({"tac": code}))[0].place == "equations.tac.formula"
    assert not Path("ran").exists()


@pytest.mark.parametrize("group", ["inputs", "parameters"])
def test_means_is_required(group):
    entry = {"value": 1} if group == "parameters" else {"unit": "t"}
    (problem,) = mistakes(procedure_text({"tac": "k"}, **{group: {"k": entry}}))
    assert (problem.place, problem.line) == (f"{group}.k.means", line_of('"k": {'))
    assert "is missing" in problem.message


def test_a_symbol_is_tex_and_defaults_to_the_name():
    names = ("k", "lambda", "old_tac")
    parameters = {name: {"means": name, "value": 1} for name in names}
    equation = {"symbol": r"\bar{B}_y", "formula": " + ".join(names)}
    text = procedure_text({"tac": equation}, parameters=parameters)
    assert typeset(text) == r"\bar{B}_{y} = k + \lambda + \mathit{old\_tac}"


@pytest.mark.parametrize(("unit", "expected"), [("t", 2501), ("kt", 3500)])
@pytest.mark.parametrize("typed", [{"mass_t": 2500}, {"mass_kt": 2.5}])
def test_a_mass_is_typed_in_either_unit(unit, expected, typed):
    inputs = {"mass": {"means": "Mass", "unit": unit}}
    text = procedure_text({"tac": {"formula": "mass + 1", "unit": unit}}, inputs=inputs)
    assert tacbook.calculate(year_for(text, **typed)).limits["trial"] == {"tac": expected}


@pytest.mark.parametrize("unit", [{}, {"unit": "boat days"}])
def test_another_unit_or_none_is_not_converted(unit):
    results = results_of({"tac": {"formula": "a", **unit}})
    (step,) = results.to_dict()["procedures"]["trial"]["steps"]
    assert (step["value"], step["unit"]) == (5, unit.get("unit", ""))


def test_rounding_hides_no_change_of_case_from_the_review():
    rule = """title: t
inputs: {x: {means: X}}
equations:
  advice:
    means: Advice
    cases: [{when: x < 27.72, label: low, formula: x * x}, {formula: 27.72 * x}]
  tac:
    means: TAC
    cases:
      - {when: abs(advice - 810) < 35, label: kept, formula: 810}
      - formula: round(advice, 30)
limits: [tac]
"""
    write(rule, "rule.yml")
    results = tacbook.calculate(write("year: 2031\ns: {procedure: rule.yml, x: 20.9}"))
    (found,) = margins(results.calculations["s"])
    assert found.above.value == pytest.approx(775 / 27.72)
    assert (found.above.step.id, found.above.takes_over) == ("tac", "kept")
    assert "The advice is 436.81" in chapter_words(results, "s")("comments")
