"""Revisions that change a family's dimensions, and members as tables spell them."""

import pytest

import tacbook
from support.files import write
from support.reports import spaced
from support.years import problems

RULE = """title: the bay rule
dimensions: {area: [inner, outer]}
inputs:
  biomass: {means: Biomass, unit: t, by: area}
parameters:
  rate: {means: Rate, by: area, value: {inner: 0.1, outer: 0.3}}
equations:
  tac: {means: TAC, unit: t, by: area, formula: rate * biomass}
limits: [tac_inner, tac_outer]
"""
ONE_APART = "parameters: {rate_inner: {value: 0.05}}\nequations: {tac_outer: {formula: 2 * rate}}"
BY_FLEET = "dimensions: {fleet: [net, line]}\nparameters: {rate: {by: [fleet, area]}}\n"
BY_FLEET_TAC = "equations: {tac: {formula: 'total(rate * biomass, fleet)'}}"


def year_under(*revisions, inputs="biomass_inner_t: 1000, biomass_outer_t: 2000"):
    write(RULE, "rule-0.yml")
    for number, text in enumerate(revisions, 1):
        write(f"extends: rule-{number - 1}.yml\n{text}\n", f"rule-{number}.yml")
    return write(f"year: 2041\nbay: {{procedure: rule-{len(revisions)}.yml, {inputs}}}")


def limits(file):
    return tacbook.calculate(file).limits["bay"]


def test_what_was_said_of_a_dropped_member_goes_with_it():
    year = year_under(ONE_APART, "dimensions: {area: [inner]}", inputs="biomass_inner_t: 1000")
    assert limits(year) == {"tac_inner": 50}


def test_a_family_takes_a_further_dimension_and_keeps_its_values():
    assert limits(year_under(BY_FLEET + BY_FLEET_TAC)) == {"tac_inner": 200, "tac_outer": 1200}
    retuned = "parameters: {rate_inner: {value: 0.05}}"
    assert limits(year_under(retuned, BY_FLEET + BY_FLEET_TAC))["tac_inner"] == 100


def test_a_family_gives_up_a_dimension():
    narrowed = "parameters: {rate: {by: fleet, value: {net: 0.1, line: 0.4}}}"
    year = year_under(BY_FLEET + BY_FLEET_TAC, narrowed)
    assert limits(year) == {"tac_inner": 500, "tac_outer": 1000}


def test_an_inherited_formula_that_no_longer_fits_names_the_revision():
    (problem,) = problems(year_under(BY_FLEET))
    assert "rate has a value for each fleet" in problem.message
    assert "the dimensions in rule-1.yml" in problem.message


@pytest.mark.parametrize("own", ["tac_inner", "tac"])
def test_a_member_and_its_family_may_differ_in_having_cases(own):
    other = ({"tac_inner", "tac"} - {own}).pop()
    text = f"equations: {{{own}: {{formula: '70'}}, {other}: {{cases: [{{formula: '90'}}]}}}}"
    expected = (70, 90) if own == "tac_inner" else (90, 70)
    assert tuple(limits(year_under(text)).values()) == expected


@pytest.mark.parametrize(
    "table",
    [
        "year,area,biomass_t\n2040,Shelf (0–100 m),4000\n2040,47.1.a,6000\n",
        "Year,Biomass Shelf (0-100 m) (t),biomass_47.1.a_t\n2040,4000,6000\n",
    ],
)
def test_a_table_may_spell_a_member_with_punctuation(table):
    write(table, "surveys.csv")
    write(
        "title: a rule\ndimensions: {area: [shelf_0_100_m, 47_1_a]}\n"
        "tables: {surveys: {biomass: {means: Biomass, unit: t, by: area}}}\n"
        "equations: {tac: {means: TAC, unit: t, by: area, formula: 'biomass[Y-1] / 10'}}\n"
        "limits: [tac]",
        "rule.yml",
    )
    year = write("year: 2041\nbay: {procedure: rule.yml, surveys: surveys.csv}")
    assert limits(year) == {"tac_shelf_0_100_m": 400, "tac_47_1_a": 600}
    assert tacbook.calculate(year).warnings == []
    write("year,area,biomass_t\n2040,>Shelf (0–100 m),4000\n2040,47.1.a,6000\n", "surveys.csv")
    assert "is unknown" in problems(year)[0].message


@pytest.mark.parametrize(
    ("means", "expected"),
    [("Index #2", "Index #2 for 2040"), ("Index #2 in #, C#", "Index #2 in 2040, C#")],
)
def test_only_a_hash_by_itself_stands_for_the_year(means, expected):
    write("year,x\n2040,3\n", "x.csv")
    write(
        "title: a rule\ntables: {data: {x: {means: X}}}\nlimits: [tac]\nequations:\n"
        f"  index: {{means: '{means}', each_year: true, formula: 2 * x}}\n"
        "  tac: {means: TAC, formula: 'index[Y-1]'}",
        "rule.yml",
    )
    results = tacbook.calculate(write("year: 2041\nbay: {procedure: rule.yml, data: x.csv}"))
    assert results.to_dict()["procedures"]["bay"]["steps"][0]["name"] == expected


@pytest.mark.parametrize(
    ("year", "key", "value", "words"),
    [
        ("example", "omp14.june.anchovy_catch_age1_bn", 150, "would weigh more than the November"),
        ("example", "omp14.june.anchovy_catch_age0_bn", 150, "is unlikely"),
        ("gallery-area", "lobster.previous_tac_north_t", 230_000, "against this year's 240 t"),
    ],
)
def test_a_value_that_is_out_of_all_proportion_gets_a_warning(year, key, value, words):
    results = tacbook.calculate(year)
    assert words not in spaced(" ".join(results.warnings))
    assert words in spaced(" ".join(results.what_if({key: value}).warnings))
