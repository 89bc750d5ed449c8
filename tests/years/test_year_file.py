import pytest

import tacbook
from support.files import write
from support.programs import run
from support.years import problems

CLEAN = """\
year: 2008
omp08:
  sardine_biomass_t: 260685
  anchovy_biomass_t: 2507501
  previous_sardine_tac_t: 162436
  previous_anchovy_tac_t: 386942
"""
SARDINE = "omp08.sardine_biomass_t"


def with_sardine(value):
    return CLEAN.replace("260685", value)


@pytest.mark.parametrize(
    ("text", "line", "place", "words"),
    [
        (CLEAN.replace("  sardine_biomass_t: 260685\n", ""), 2, SARDINE, "is missing"),
        (with_sardine(""), 3, SARDINE, "is blank; expected a number of tonnes"),
        (with_sardine("~"), 3, SARDINE, "is blank"),
        (with_sardine("TODO"), 3, SARDINE, "is still TODO"),
        (with_sardine("-260685"), 3, SARDINE, "is negative"),
        (with_sardine(".nan"), 3, SARDINE, "not a number"),
        (with_sardine("NaN"), 3, SARDINE, "not a number"),
        (with_sardine(".inf"), 3, SARDINE, "not a number"),
        (with_sardine("1e999"), 3, SARDINE, "too large"),
        (with_sardine("true"), 3, SARDINE, "not a number"),
        (with_sardine("about 260685"), 3, SARDINE, "not a number"),
        (with_sardine("0x3FA4D"), 3, SARDINE, "not a number"),
        (with_sardine("26 0685"), 3, SARDINE, "not a number"),
        (with_sardine("[260685]"), 3, SARDINE, "has a list"),
        (with_sardine("260,685"), 3, SARDINE, "could be 260685 or 260.685"),
        (with_sardine("249999"), 3, SARDINE, "no formulae for Exceptional Circumstances"),
        (CLEAN + "  sardine_biomass_t: 1\n", 7, SARDINE, "given twice (first on line 3)"),
        (CLEAN + "  Sardine_Biomass_T: 1\n", 7, SARDINE, "given twice"),
        (CLEAN + "  sardine_biomass_kt: 260\n", 7, "omp08.sardine_biomass_kt", "given twice"),
        (CLEAN + "  coment: x\n", 7, "omp08.coment", "did you mean comment?"),
        (CLEAN + "  alpha: 0.2\n", 7, "omp08.alpha", "belongs under omp08.parameters:"),
        (CLEAN + "  status: final\n", 7, "omp08.status", "belongs at the top level"),
        (CLEAN + "title: x\n", 7, "title", "belongs under document:"),
        (CLEAN + "status: finl\n", 7, "status", "did you mean final?"),
        (CLEAN + "  parameters: 3\n", 7, "omp08.parameters", "expected 'key: value' lines"),
        (CLEAN + "  parameters:\n    p: 1.5\n", 8, "omp08.parameters.p", "at most 1"),
        (CLEAN + "  parameters:\n    p:\n", 8, "omp08.parameters.p", "is blank"),
        (CLEAN + "  parameters:\n    q: 3\n", 8, "omp08.parameters.q", "did you mean q_t?"),
        (CLEAN + '  comment: "a\\0b"\n', 7, "omp08.comment", "control character"),
        (CLEAN.replace("2008", "08"), 1, "year", "not a year"),
        (CLEAN.replace("year: 2008\n", ""), 1, "year", "is missing"),
        ("year: 2008\n", 1, "", "has no procedure"),
        ("", 1, "", "not a year file"),
        (CLEAN.replace("  anchovy_b", "\tanchovy_b"), 4, "", "use spaces, not tabs"),
        (CLEAN + "  source: Survey: November\n", 7, "", "put quotes around"),
        (CLEAN + "  source: !!python/name:os.system x\n", 7, "", "tags are not used"),
        (CLEAN + "---\n" + CLEAN, 7, "", "second YAML document"),
    ],
)
def test_a_fault_is_named_with_its_line_and_key(text, line, place, words):
    (problem,) = problems(write(text))
    assert (problem.file, problem.line, problem.place) == ("year.yml", line, place)
    assert words in problem.message


def test_every_problem_is_reported_together_with_status_2():
    text = CLEAN.replace("260685", "100000").replace("2507501", "lots").replace("162436", "")
    result = run("calc", write(text + "  parameters:\n    beta: 2\nstatus: ready\n"))
    assert (result.returncode, result.stdout) == (2, "")
    places = [line.split(": ")[1] for line in result.stderr.splitlines()]
    assert places == [f"year.yml, line {number}" for number in (3, 4, 5, 8, 9)]


def test_a_name_is_looked_up_here_before_the_package():
    write(with_sardine("2000000"), "params/2008.yml")
    assert tacbook.calculate("2008").limits["omp08"]["sardine_tac"] == pytest.approx(222514.4)


def test_an_unknown_name_is_refused():
    (problem,) = problems("2009")
    assert "no such year file" in problem.message
