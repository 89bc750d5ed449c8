"""Slips in a year file and its series, under a built-in procedure or a user's own."""

import re
from pathlib import Path

import pytest

import tacbook
from samples.herring import RULE, SURVEYS, herring_year
from samples.raw_tables import only
from support.files import load_yaml, write
from support.reports import Report
from support.years import INPUTS_2008, problems, year_file


def warnings(path):
    return tacbook.calculate(path).warnings


def anchovy(**section):
    return year_file("anchovy2021", section, 2021)


def mackerel(changes=(), **more):
    """Unchanged, the index is 1 and the TAC is 40 000 × (0.85 + 0.25 × 0.16 / 0.17) t."""
    rows = {y: {"cpue": 2, "survey_t": 200_000, "bycatch_t": 3000} for y in range(2003, 2018)}
    for (year, column), value in dict(changes).items():
        rows[year][column] = value
    return year_file("horse_mackerel2014", {"previous_tac_t": 40_000, "series": rows, **more}, 2018)


@pytest.mark.parametrize("name", ["2008", "2021", "example"])
def test_a_bundled_year_has_no_doubt(name):
    assert [each for each in warnings(name) if "outside the period" not in each] == []


def test_kt_under_a_key_for_tonnes():
    warning = only(warnings(anchovy(anchovy_biomass_t=1380.0)))
    assert "year.yml, line 4: anchovy2021.anchovy_biomass_t: 1 380 t is unlikely" in warning
    assert "it belongs under anchovy_biomass_kt" in warning
    mended = tacbook.calculate(anchovy(anchovy_biomass_kt=1380.0, previous_anchovy_tac_kt=200))
    assert mended.limits["anchovy2021"]["anchovy_initial_tac"] == pytest.approx(0.936 * 0.85 * 3e5)
    assert mended.warnings == []


@pytest.mark.parametrize("key", ["anchovy_biomass", "anchovy_biomass_t"])
@pytest.mark.parametrize("tonnes", [0, 400, 20_000])
def test_a_real_collapse_can_be_confirmed(tonnes, key):
    results = tacbook.calculate(anchovy(anchovy_biomass_t=tonnes, confirmed=key))
    assert (results.limits["anchovy2021"], results.warnings) == ({"anchovy_initial_tac": 0}, [])
    assert "confirms this as right" in results.to_dict()["procedures"]["anchovy2021"]["notes"][0]


def test_what_is_not_credible_is_refused_with_the_way_out():
    (problem,) = problems(anchovy(anchovy_biomass_t=400))
    assert (problem.line, problem.place) == (4, "anchovy2021.anchovy_biomass_t")
    assert "anchovy_biomass_kt" in problem.message
    assert "list anchovy_biomass under confirmed" in problem.message


def test_a_confirmation_does_not_cover_another_value():
    results = tacbook.calculate(anchovy(anchovy_biomass_t=20_000, confirmed=["anchovy_biomass"]))
    warning = only(results.what_if({"anchovy2021.anchovy_biomass_t": 1500}).warnings)
    assert "--set: anchovy2021.anchovy_biomass_t: 1 500 t is unlikely" in warning


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"previous_sardine_tac_t": 162}, "belongs under previous_sardine_tac_kt"),
        ({"previous_sardine_tac_t": 0}, "does it stand for a missing value?"),
        ({"sardine_biomass_t": 999_999}, "code for a missing value"),
        ({"sardine_biomass_t": 26_068_500}, "check its unit"),
        ({"parameters": {"sardine_maximum_tac_kt": 50_000}}, "belongs under sardine_maximum_tac_t"),
        ({"parameters": {"alpha": 12}}, "against the procedure's 0.12; is it in per cent?"),
    ],
)
def test_a_single_value(changes, words):
    assert words in only(warnings(year_file("omp08", INPUTS_2008 | changes)))


@pytest.mark.parametrize(
    ("year", "column", "value", "words"),
    [
        (2005, "cpue", 0, "does it stand for a missing value?"),
        (2016, "survey_t", 0, "does it stand for a missing value?"),
        (2016, "survey_t", 99_999, "code for a missing value"),
        (2016, "bycatch_t", 9999, "code for a missing value"),
        (2016, "cpue", 99, "code for a missing value"),
        (2016, "cpue", 120, "against about 2 in neighbouring years"),
        (2016, "survey_t", 200, "it belongs under survey_kt"),
        (2017, "bycatch_t", 3, "it belongs under bycatch_kt"),
        (2016, "cpue", 20, "check its unit and decimal mark"),
    ],
)
def test_a_value_of_a_series(year, column, value, words):
    warning = only(warnings(mackerel({(year, column): value})))
    assert f"year-series.csv, line {year - 2001}: year {year}, column {column}: " in warning
    assert words in warning
    key = re.search(r"list (\S+) under", warning)[1]
    assert warnings(mackerel({(year, column): value}, confirmed=[key])) == []


def test_a_mistyped_year_is_not_just_a_missed_survey():
    year = mackerel()
    write(Path("year-series.csv").read_text("utf-8") + "2027,2,200000,3000\n", "year-series.csv")
    assert "the row for 2027 is ignored" in only(warnings(year))


def test_a_true_zero_catch_stays_a_zero():
    results = tacbook.calculate(mackerel({(2017, "bycatch_t"): 0}))
    expected = {"midwater_tac": pytest.approx(40_000 * (0.85 + 0.25 * 16 / 17)), "pucl": 12_589}
    assert (results.limits["horse_mackerel2014"], results.warnings) == (expected, [])


def test_a_whole_column_gets_one_warning():
    warning = only(warnings(mackerel({(y, "bycatch_t"): 3 for y in range(2003, 2018)})))
    assert "it belongs under bycatch_kt (and 14 more like it, up to 2017)" in warning


def test_a_year_that_is_a_copy_of_another():
    row = {"cpue": 2.137, "survey_t": 214_650}
    changes = {(year, column): value for year in (2015, 2016) for column, value in row.items()}
    assert "line 15: year 2016: has the very values of 2015" in only(warnings(mackerel(changes)))


@pytest.mark.parametrize(
    ("column", "value", "words"),
    [
        ("cpue_revised", 3, "is it meant to take the place of cpue?"),
        ("remarks", "survey aborted", "has 'aborted'"),
        ("unit", "kt", "each header's own ending sets its unit"),
    ],
)
def test_a_column_that_is_not_read(column, value, words):
    assert words in only(warnings(mackerel({(2016, column): value})))


@pytest.mark.parametrize("column", ["cpue_se", "notes", "landings_t", "source"])
def test_a_column_that_could_change_nothing(column):
    assert warnings(mackerel({(2016, column): 3, (2015, column): 4})) == []


def test_a_confirmed_value_of_the_past_is_carried_forward():
    last = mackerel({(2005, "survey_t"): 0}, confirmed=["series.survey.2005", "previous_tac"])
    new = load_yaml(tacbook.new_year(2019, last)[0])
    assert new["horse_mackerel2014"]["confirmed"] == ["series.survey.2005"]


def test_a_users_procedure_needs_no_stated_range():
    assert warnings(herring_year()) == []
    assert "under previous_tac_kt" in only(warnings(herring_year(previous=90)))
    year = herring_year()
    for old, new, words in (("820000", "0", "is zero"), ("820000", "820", "under biomass_kt")):
        write(SURVEYS.replace(old, new), "surveys.csv")
        assert words in only(warnings(year))


def test_a_procedure_file_states_what_is_plausible():
    write(RULE.replace("Survey biomass,", "Survey biomass, plausible: 600 to 900,"), "herring.yml")
    warning = only(warnings(herring_year()))
    assert "580 000 t is unlikely, where 600 000 t to 900 000 t is plausible" in warning
    write(RULE.replace("Survey biomass,", "Survey biomass, may_be_zero: true,"), "herring.yml")
    write(SURVEYS.replace("820000", "0"), "surveys.csv")
    assert warnings("2031.yml") == []


@pytest.mark.parametrize(
    ("parameter", "words"),
    [("critical_biomass: {value: 685000}", "its unit is kt"), ("alpha: {value: 85}", "0.936")],
)
def test_a_value_in_the_procedure_file_itself(parameter, words):
    file = write(f"extends: anchovy2021\nparameters:\n  {parameter}\n", "revised.yml")
    warning = only(tacbook.check_procedure(file))
    assert warning.startswith("revised.yml, line 3: parameters.")
    assert words in warning


@pytest.mark.slow
def test_a_warning_reaches_the_first_page_and_the_record():
    record = tacbook.archive(mackerel({(2005, "cpue"): 0})).path
    report = Report(record / "data")
    words = "year-series.csv, line 4: year 2005, column cpue: is zero"
    assert words in report.pdf_pages[0]
    assert words in report.results["procedures"]["horse_mackerel2014"]["notes"][0]
    assert words in only(warnings(record))
