"""Areas, species and fleets."""

import re

import jsonschema
import pytest

import tacbook
from samples.trials import line_of, mistakes, recalculated
from support.files import load_yaml, write
from support.programs import in_r, run
from support.reports import chapter_words
from support.years import problems
from tacbook.publish.companions.workbook import workbook

RULE = """title: the rule by area
dimensions:
  area: [west, south]
inputs:
  previous_tac: {means: "TAC for {Y-1}, {area} coast", unit: t, by: area, carried_from: tac}
tables:
  surveys:
    biomass: {means: "Survey biomass, {area} coast", unit: t, by: area}
parameters:
  rate: {means: Harvest rate, by: area, value: {west: 0.1, south: 0.2}}
equations:
  tac:
    means: "TAC, {area} coast"
    unit: t
    by: area
    formula: rate * mean(biomass, Y-3, Y-1)
    at_most: {largest increase: 1.1 * previous_tac}
  overall: {means: Total TAC, unit: t, formula: 'total(tac, area)'}
limits: [tac, overall]
"""
WIDE = "year,biomass_west_t,biomass_south_kt\n2028,9000,4\n2029,10000,5\n2030,14000,9\n"
LONG = """year,Area,biomass_t
2028,west,9000
2029,West,10000
2030,west,14000
2028,south,4000
2029,south,5000
2030,south,9000
"""
LIMITS = {"tac_west": 1100, "tac_south": 990, "overall": 2090}


def year(rule=RULE, table=WIDE, more="", procedure="rule.yml"):
    write(rule, "rule.yml")
    write(table, "surveys.csv")
    return write(
        f"year: 2031\nstock:\n  procedure: {procedure}\n  previous_tac_west_t: 1200\n"
        f"  previous_tac_south_t: 900\n  surveys: surveys.csv\n{more}"
    )


def limits(*arguments, **options):
    return tacbook.calculate(year(*arguments, **options)).limits["stock"]


def revised(text, **options):
    write(f"extends: rule.yml\n{text}", "child.yml")
    return limits(procedure="child.yml", **options)


@pytest.mark.parametrize("table", [WIDE, LONG])
def test_each_member_has_a_plain_name(table):
    results = tacbook.calculate(year(table=table))
    assert (results.limits["stock"], results.warnings) == (pytest.approx(LIMITS), [])
    changed = results.what_if({"stock.parameters.rate_south": 0.1}).limits["stock"]
    assert changed["overall"] == pytest.approx(1700)
    assert results.vary("stock", {"surveys.biomass_west_t.2030": 8000})["overall"] == pytest.approx(
        1890
    )
    assert tacbook.check_procedure("rule.yml") == []


def test_a_total_is_set_against_the_sum_of_last_years_parts():
    assert re.search("Total TAC +2 090 t +2 100 t", " ".join(run("calc", year()).stdout.split()))


def test_a_total_that_a_decision_leaves_behind_gets_a_warning():
    decision = "  decision: {exceptional_circumstances: true, reason: x, limits: {%s}}\n"
    (warning,) = tacbook.calculate(year(more=decision % "tac_west_t: 1000")).warnings
    assert "Total TAC adds up the procedure's own figures" in warning
    both = decision % "tac_west_t: 1000, overall_t: 1990"
    assert tacbook.calculate(year(more=both)).warnings == []


@pytest.mark.slow
def test_the_workbook_r_and_the_schema():
    results = tacbook.calculate(year())
    assert recalculated(workbook(results), [{"stock_rate_south": 0.1}])[0][
        "stock_overall"
    ] == pytest.approx(1700)
    assert in_r(results, "stock", [{"rate_south": 0.1}])[0]["overall"] == pytest.approx(1700)
    jsonschema.validate(load_yaml("rule.yml"), tacbook.procedure_file_schema())


def test_next_year_carries_each_members_tac_and_rows():
    file, table = tacbook.new_year(2032, year(table=LONG))
    assert re.search(
        "previous_tac_west_t: 1100 .*previous_tac_south_t: 990 ", file.read_text("utf-8"), re.DOTALL
    )
    assert table.read_text("utf-8").splitlines()[::4] == [
        "year,biomass_west_t,biomass_south_t",
        "2031,TODO,TODO",
    ]


def test_the_report_states_a_formula_once_with_a_table_of_its_members():
    said = chapter_words(tacbook.calculate(year()), "stock")("equations")
    assert said.count("subject to") == 1
    assert "text{area}" in said
    assert re.search("TAC, west coast.*1 100 t.*TAC, south coast.*990 t.*largest increase", said)


def test_a_revision_overrides_one_member_or_the_family():
    assert revised("parameters: {rate_west: {value: 0.05}}")["tac_west"] == pytest.approx(550)
    assert revised("parameters: {rate: {value: {west: 0.05}}}")["overall"] == pytest.approx(1540)
    assert revised("parameters: {rate: {value: 0.05}}")["overall"] == pytest.approx(850)
    assert revised("equations: {tac: {formula: previous_tac}}")["overall"] == 2100
    assert revised("equations: {tac_south: {formula: 2 * previous_tac}}")[
        "overall"
    ] == pytest.approx(2900)
    said = chapter_words(tacbook.calculate("year.yml"), "stock")("equations")
    assert "text{area}" not in said


def test_a_revision_adds_or_drops_a_member():
    table = LONG + "2028,east,100\n2029,east,200\n2030,east,300\n"
    text = "dimensions: {area: [west, south, east]}\nparameters: {rate: {value: {east: 0.5}}}"
    found = revised(text, table=table, more="  previous_tac_east_t: 100")
    assert found == pytest.approx({**LIMITS, "tac_east": 100, "overall": 2190})
    write("extends: rule.yml\ndimensions: {area: [west]}", "child.yml")
    write(WIDE, "surveys.csv")
    write("year: 2031\ns: {procedure: child.yml, previous_tac_west_t: 1200, surveys: surveys.csv}")
    assert tacbook.calculate("year.yml").limits["s"] == pytest.approx(
        {"tac_west": 1100, "overall": 1100}
    )


TWO = """title: a rule by species and coast
dimensions: {species: [cod, ling], coast: [4, 7e]}
tables:
  surveys:
    index: {means: Index, by: [species, coast]}
    'x_{coast}': {means: 'Effort in {coast}'}
parameters:
  weight: {means: Weight, by: [species, coast], value: {cod: {4: 1, 7e: 2}, ling: 3}}
shapes:
  part: {by: [species, coast], formula: 'weight * index[Y-1]'}
equations:
  'tac_{species}': {means: TAC, formula: 'total(part, coast)'}
  share: {means: Share, by: species, formula: 'tac_{species} / total(part, species, coast)'}
  effort: {means: Effort, formula: 'mean(total(surveys.x_{coast}, coast), Y-1, Y-1)'}
limits: ['tac_{species}', share, effort]
requirements:
  some fish: {by: species, holds: 'tac_{species} > 0', otherwise: 'no {species}: {share}'}
notes:
  most: {by: species, when: share > 0.5, note: 'Most is {species}, at {share}.'}
"""
TWO_TABLE = """year,species,coast,index,x
2030,cod,4,1,10
2030,cod,7e,2,20
2030,ling,4,2,
2030,ling,7e,3,20
"""


def two(table=TWO_TABLE):
    write(TWO, "rule.yml")
    write(table, "surveys.csv")
    return write("year: 2031\nstock: {procedure: rule.yml, surveys: surveys.csv}")


def test_several_dimensions_and_names_that_place_them():
    found = tacbook.calculate(two()).to_dict()["procedures"]["stock"]
    expected = {"tac_cod": 5, "tac_ling": 15, "share_cod": 0.25, "share_ling": 0.75, "effort": 30}
    assert found["limits"] == expected
    assert found["notes"] == ["Most is ling, at 0.75000."]
    assert "surveys.index_ling_7e.2030" in found["inputs"]
    (problem,) = problems(two(TWO_TABLE.replace("4,1,", "4,0,").replace("7e,2,", "7e,0,")))
    assert "no cod: 0" in problem.message


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("2029,West", "2029,wets", 3, "'wets' is unknown; expected west or south"),
        ("2029,West", "2029,", 3, "is blank"),
        ("2029,West", "2028,west", 3, "2028 is given twice for one area"),
        ("2029,West,10000", "2029,west,", 3, "is missing"),
        ("south", "west", 5, "is given twice"),
        ("Area", "coast", 1, "is not in the header"),
    ],
)
def test_a_faulty_long_table_is_refused(old, new, line, cause):
    problem = problems(year(table=LONG.replace(old, new)))[0]
    assert (problem.file, problem.line, cause in problem.message) == ("surveys.csv", line, True)


def test_a_long_table_must_have_each_member_and_agree_with_itself():
    assert (
        "no row for area south" in problems(year(table=LONG[: LONG.index("2028,south")]))[0].message
    )
    assert "differs from line 3" in problems(two(TWO_TABLE.replace("3,20", "3,21")))[0].message


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("south: 0.2", "south: 0.2, east: 1", "'east' is not a member of area"),
        (", south: 0.2", " ", "has no value for south"),
        ("by: area, value", "value", "values by member need by:"),
        ("by: area, value", "by: aera, value", "'aera' is not a dimension; expected area"),
        ("total(tac, area)", "2 * tac", "tac has a value for each area; name one, as tac_west"),
        ("total(tac, area)", "tac_east", "unknown name 'tac_east'"),
        ("total(tac, area)", "total(tac, zone)", "'zone' is not a dimension to total over"),
        ("total(tac, area)", f"{'total(' * 12}tac{', area)' * 12}", "too many totals inside"),
        ("total(tac, area)", "total(tac)", "expected total(x, dimension)"),
        ("total(tac, area)", "total(tac_west, area)", "it is not by area"),
        ("  overall: {", "  tac_west: {", "is already a member of tac"),
        ("[west, south]", "[west, West]", "differ only in their capitals"),
        ("[west, south]", "[west, south coast]", "is not a member's name"),
        ("[west, south]", str([f"a{n}" for n in range(501)]), "the limit of 500"),
    ],
)
def test_a_mistake_is_refused_at_its_line(old, new, cause):
    rule = RULE.replace(old, new)
    changed = next(n for n, s in enumerate(rule.split("\n"), 1) if s not in RULE.split("\n"))
    problem = mistakes(rule)[0]
    assert (problem.line, cause in problem.message) == (changed, True)


def test_members_cannot_multiply_without_limit():
    members = str([f"a{n}" for n in range(400)])
    rule = RULE.replace("[west, south]", members).replace("{west: 0.1, south: 0.2}", "0.1")
    assert tacbook.check_procedure(write(rule, "rule.yml")) == []
    rule = rule.replace("rate * mean", "total(rate, area) * mean")
    problem = mistakes(rule)[0]
    assert (problem.line, "past the limit" in problem.message) == (line_of("total(rate"), True)
