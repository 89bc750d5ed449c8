"""A mistake in a procedure file is refused with the file, the line and the cause."""

import pytest

import tacbook
from samples.trials import line_of, mistakes, procedure_text, results_of, value_of, year_for
from support.files import write
from support.programs import run
from support.years import problems

SOUND = """\
title: the trial rule
inputs:
  previous_tac: {means: Last TAC, unit: kt}
tables:
  data:
    biomass: {means: Survey biomass, unit: kt}
parameters:
  rate: {means: Harvest rate, value: 0.1}
  cap: {means: Maximum TAC, value: 150, unit: kt}
equations:
  recent:
    means: Recent biomass
    unit: kt
    formula: mean(biomass, Y-3, Y-1)
  tac:
    means: TAC
    unit: kt
    cases:
      - when: recent < 500
        formula: 0
      - formula: rate * recent
        at_least:
          largest decrease: 0.8 * previous_tac
    at_most:
      maximum TAC: cap
limits: [tac]
"""
SURVEYS = {year: {"biomass_kt": 700} for year in (2028, 2029, 2030)}


def changed(old, new):
    assert SOUND.count(old) == 1
    return SOUND.replace(old, new)


def test_the_file_that_the_others_spoil_is_sound():
    assert tacbook.check_procedure(write(SOUND, "rule.yml")) == []


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("rate * recent", "rate * recnet", 21, "unknown name 'recnet'; did you mean recent?"),
        ("recent < 500", "Recent < 500", 19, "did you mean recent?"),
        ("0.8 * previous_tac", "0.8 * previous", 23, "did you mean previous_tac?"),
        ("TAC: cap", "TAC: zzz", 25, "unknown name 'zzz'"),
        ("Y-3", "y-3", 14, "did you mean Y?"),
        ("mean(", "meen(", 14, "unknown function 'meen'; did you mean mean?"),
        ("rate * recent", "log(recent)", 21, "did you mean ln?"),
        ("[tac]", "[tacc]", 26, "did you mean tac?"),
        ("at_most", "at_mots", 24, "unknown key; did you mean at_most?"),
        ("parameters", "paramters", 7, "unknown key; did you mean parameters?"),
        ("value: 0.1", "vaule: 0.1", 8, "unknown key; did you mean value?"),
        ("when", "wehn", 19, "unknown key; did you mean when?"),
        ("  cap: {", "  rate: {", 9, "is given twice (first on line 8)"),
        ("parameters:\n", "parameters:\n  tac: {means: T, value: 1}\n", 16, "already the name"),
        ("mean(biomass, Y-3, Y-1)", "tac", 11, "recent needs tac, which needs recent"),
        ("TAC: cap", "TAC: tac", 15, "is in a circle: tac needs tac"),
        ("Y-1)", "Y-1", 14, "open bracket that is never closed"),
        ("rate * recent", "rate * recent)", 21, "never opened"),
        ("rate * recent", "rate * biomass[Y-1)", 21, "bracket [ that is closed with )"),
        ("value: 0.1}", "value: 0.1", 8, "is not valid YAML"),
        ("150, unit: kt", "150000, unit: t", 9, "all in t or all in kt"),
        ("biomass, unit: kt", "biomass, unit: tonnes", 6, "all in t or all in kt"),
        ("rate * recent", "rate recent", 21, "write * for a product"),
        ("rate * recent", "rate(recent)", 21, "rate is not a function"),
        ("rate * recent", "rate *", 21, "ends at '*'"),
        ("rate * recent", "tac = rate * recent", 21, "no left-hand side"),
        ("rate * recent", "10% * recent", 21, "write 5% as 0.05"),
        ("rate * recent", "0,1 * recent", 21, "the decimal mark is a point"),
        ("rate * recent", "min(recent)", 21, "two or more operands"),
        ("rate * recent", "ln(recent, 10)", 21, "expected ln(x)"),
        ("rate * recent", "rate * biomass", 21, "biomass is a series; say which year"),
        ("rate * recent", "biomass[Y-3:Y-1]", 21, "for a run of years, write mean("),
        ("rate * recent", "recent[Y-1]", 21, "not a series"),
        ("rate * recent", "rate < 1", 21, "a condition where a number is expected"),
        ("recent < 500", "recent", 19, "a number where a condition"),
        ("- when: recent < 500\n        formula", "- formula", 19, "has no when"),
        ("    cases:", "    formula: 1\n    cases:", 19, "is given beside formula"),
        ("    formula: mean(biomass, Y-3, Y-1)\n", "", 11, "expected a formula, or cases"),
        ("Y-3, Y-1", "Y-1, Y-3", 14, "runs backwards"),
        ("Y-3, Y-1", "Y-3, Y", 14, "known only up to Y-1"),
        ("Y-3, Y-1", "Y-2.5, Y-1", 14, "whole numbers"),
        ("Y-3, Y-1", "3", 14, "expected mean(x, first year, last year)"),
        ("value: 0.1", "value: lots", 8, "expected a number"),
        ("means: TAC", "means: TAC\n    symbol: \\frobnicate", 17, "will not typeset"),
    ],
)
def test_a_mistake_has_its_file_line_and_cause(old, new, line, cause):
    (problem,) = mistakes(changed(old, new))
    assert (problem.file, problem.line) == ("rule.yml", line)
    assert cause in problem.message


def test_every_faulty_formula_is_reported_at_once():
    text = changed("Y-1)", "Y-1").replace("rate *", "rat *").replace(": cap", ": cup")
    assert [problem.line for problem in mistakes(text)] == [14, 21, 25]


def test_a_circle_through_a_shape():
    (problem,) = mistakes(procedure_text({"tac": "twice"}, shapes={"twice": "2 * tac"}))
    assert problem.line == line_of('"tac": {')
    assert "tac needs twice, which needs tac" in problem.message


@pytest.mark.parametrize(("parent", "file"), [("rule.yml", "rule.yml"), ("other.yml", "other.yml")])
def test_a_circle_of_extends(parent, file):
    write("title: the other\nextends: ./rule.yml\n", "other.yml")
    (problem,) = mistakes(f"title: the first\nextends: {parent}\n")
    assert (problem.file, problem.line) == (file, 2)
    assert f"is in a circle: rule.yml extends {parent}" in problem.message


def test_an_unknown_parent():
    (problem,) = mistakes("title: revised\nextends: anchovy2012\n")
    assert (problem.file, problem.line) == ("rule.yml", 2)
    assert "did you mean anchovy2021?" in problem.message


def test_a_mistake_in_a_parent_is_put_in_that_file():
    write(changed("rate *", "rat *"), "parent.yml")
    (problem,) = mistakes("extends: parent.yml\n")
    assert (problem.file, problem.line) == ("parent.yml", 21)


def test_t_in_a_revision_of_a_file_in_kt():
    write(SOUND, "parent.yml")
    (problem,) = mistakes("extends: parent.yml\nparameters:\n  cap: {value: 9000, unit: t}\n")
    assert (problem.file, problem.line) == ("rule.yml", 3)
    assert "all in t or all in kt" in problem.message


@pytest.mark.parametrize("gap", [{2029: {}}, {}])
def test_a_gap_in_a_window(gap):
    surveys = {2028: SURVEYS[2028], **gap, 2030: SURVEYS[2030]}
    (problem,) = problems(year_for(SOUND, surveys, previous_tac_t=90_000))
    assert problem.file == "data.csv"
    for words in ("Survey biomass for 2029", "is missing", "rule.yml, line 11"):
        assert words in str(problem)


@pytest.mark.parametrize("command", [("procedure", "rule.yml"), ("calc", "year.yml")])
def test_the_command_exits_with_status_2(command):
    year_for(changed("rate * recent", "rate * recnet"), SURVEYS, previous_tac_t=90_000)
    result = run(*command)
    assert (result.returncode, result.stdout) == (2, "")
    for words in ("rule.yml, line 21", "did you mean recent?"):
        assert words in " ".join(result.stderr.split())
    assert "Traceback" not in result.stderr


def _formula(text):
    return procedure_text({"tac": text})


def _cases(count):
    return {"cases": [{"when": f"a == {n}", "formula": n} for n in range(count)]}


PAST_A_LIMIT = {
    "bytes": (lambda: SOUND + "#" * 2**20, "limit of 1 MiB"),
    "values": (lambda: SOUND + f"reference: [{'a,' * 100_000}]", "limit of 100000 values"),
    "aliases": (lambda: SOUND + f"reference: [&a a{', *a' * 1001}]", "limit of 1000 aliases"),
    "YAML depth": (lambda: f"title: {'[' * 13}{']' * 13}", "limit of 12 levels"),
    "name": (lambda: procedure_text({"n" * 61: "1"}), "limit of 60 characters"),
    "symbol": (lambda: _formula({"formula": "1", "symbol": "x" * 201}), "limit of 200 characters"),
    "symbol depth": (
        lambda: _formula({"formula": "1", "symbol": "{" * 10 + "x" + "}" * 10}),
        "limit of 8 levels",
    ),
    "equations": (lambda: procedure_text({f"e{n}": "1" for n in range(5001)}), "5000 equations"),
    "cases": (lambda: _formula(_cases(101)), "limit of 100 cases"),
    "formula": (lambda: _formula("a" + "+a" * 1000), "limit of 2000 names, numbers and signs"),
    "brackets": (lambda: _formula("(" * 65 + "a" + ")" * 65), "limit of 64 levels"),
    "signs": (lambda: _formula("-" * 1999 + "a"), "limit of 64 levels"),
    "powers": (lambda: _formula("a" + "^a" * 999), "limit of 64 levels"),
    "shapes in shapes": (
        lambda: procedure_text(
            {"tac": "s0"}, shapes={"s500": "a", **{f"s{n}": f"s{n + 1}" for n in range(500)}}
        ),
        "limit of 64 levels",
    ),
    "number": (lambda: _formula("1e31"), "too long, large or small"),
    "window": (lambda: _formula("mean(x, 1900, 2100)"), "limit of 200 years"),
    "reach": (lambda: _formula("mean(x, Y-1000000000, Y-1)"), "limit of 200"),
    "year": (lambda: _formula("x[1899]"), "limit of 1900 to 2200"),
    "terms": (
        lambda: _formula("sum(x * sum(x * sum(x, Y-99, Y-1), Y-99, Y-1), Y-99, Y-1)"),
        "limit of 100000 terms",
    ),
    "for_each": (
        lambda: procedure_text(
            {"tac": "a"}, notes={"n": {"note": "N", "for_each": {k: [1, 2] for k in "abcdefg"}}}
        ),
        "limit of 100 combinations",
    ),
}


@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_past_a_limit(limit):
    make, cause = PAST_A_LIMIT[limit]
    problem = mistakes(make())[0]
    assert problem.file == "rule.yml"
    assert problem.line or limit == "bytes"
    assert cause in problem.message


def test_the_limit_on_files_that_extend_one_another():
    write(SOUND, "1.yml")
    for number in range(2, 21):
        write(f"extends: {number - 1}.yml\ntitle: revision {number}\n", f"{number}.yml")
    assert tacbook.check_procedure("20.yml") == []
    assert "limit of 20 files" in mistakes("extends: 20.yml\n")[0].message


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        pytest.param("a" + "+a" * 999, 5000, id="formula"),
        pytest.param("abs(" * 64 + "b" + ")" * 64, 2, id="brackets"),
        pytest.param("sum(if_given(x), Y-200, Y-1)", 23, id="window"),
        pytest.param(_cases(100), 5, id="cases"),
    ],
)
def test_up_to_a_limit(equation, expected):
    assert value_of(equation) == expected


@pytest.mark.slow
def test_a_chain_of_as_many_equations_as_are_allowed():
    chain = {**{f"e{n}": f"e{n + 1} + 1" for n in range(4999)}, "e4999": "a"}
    assert results_of(chain).to_dict()["procedures"]["trial"]["limits"] == {"e0": 5004}
