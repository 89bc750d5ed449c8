"""An input that names a cell of a table. All the figures are illustrative."""

import json
import random
import zipfile
from pathlib import Path

import jsonschema
import pytest

import tacbook
from samples.linked import RULE, SURVEY, TYPED, link, pelagic, workbook
from samples.studies import saved, shipped_study, statistics
from support.files import write
from support.reports import chapter_words
from support.years import problems, year_file
from tacbook.inputs.tables.workbooks import xlsx
from tacbook.report.paper.data import data_blocks
from tacbook.report.reader_notes import notes_for_a_reader
from tacbook.simulation.study.reader import read_study

JUNE = {
    "anchovy_recruits_bn": 210,
    "sardine_recruits_bn": 9.5,
    "survey_start_months": 0.5,
    "anchovy_catch_age1_bn": 1.2,
    "anchovy_catch_age0_bn": 3.4,
    "survey_ratio": 0.05,
    "commercial_ratio": 0.08,
}


@pytest.fixture(autouse=True)
def _survey(_empty_folder):
    write(SURVEY, "survey.csv")


def omp14(section, year=2016):
    return tacbook.calculate(year_file("omp14", section, year))


def cod(table, year=2016, rule=RULE, **inputs):
    """A year file under a rule that takes a tenth, with this table as survey.csv."""
    write(rule, "rule.yml")
    write(table, "survey.csv")
    return year_file("cod", {"procedure": "rule.yml", **inputs}, year)


def tac(file):
    results = tacbook.calculate(file)
    assert results.warnings == []
    return results.limits["cod"]["tac"]


def refusal(file):
    (problem,) = problems(file)
    return str(problem)


def in_the_paper(results):
    return " ".join(block.markdown() for block in data_blocks(results.calculations["omp14"]))


def test_links_give_what_the_typed_numbers_give():
    linked = omp14(pelagic())
    assert linked.to_dict()["procedures"] == omp14(TYPED).to_dict()["procedures"]
    assert linked.warnings == []


def test_a_link_works_in_a_revision():
    write("Season;Recruits (billions)\n2015;180\n2016;210,0\n", "may.csv")
    recruits = link("Recruits (billions)", "Y", "may.csv", columns={"year": "Season"})
    linked = omp14(pelagic() | {"june": JUNE | {"anchovy_recruits_bn": recruits}})
    assert linked.limits == omp14(TYPED | {"june": JUNE}).limits


def test_inputs_by_area_are_chosen_from_a_long_table():
    rule = RULE.replace("biomass: {", "biomass: {by: area, ").replace(
        "0.1 * biomass", "'0.1 * total(biomass, area)'"
    )
    rule = (
        rule.replace("Survey biomass", "'Biomass, {area}'") + "dimensions: {area: [north, south]}"
    )
    table = "area,year,value,unit\nnorth,2015,41000,tonnes\nsouth,2015,27000,tonnes\n"
    links = {f"biomass_{a}_t": link("value", where={"area": a}) for a in ("north", "south")}
    assert tac(cod(table, rule=rule, **links)) == pytest.approx(6800)
    links["biomass_south_t"] = link("value")
    assert "2015 is given twice (first on line 2)" in refusal(cod(table, rule=rule, **links))


@pytest.mark.parametrize(
    ("year", "expected"),
    [("Y", 37125), ("y - 1", 43700), ("Y−2", 62200), (2011, 93400), ("2012/13", 35100)],
)
def test_the_year_chooses_the_row(year, expected):
    assert tac(cod(SURVEY, 2015, biomass_t=link("sardine_t", year))) == pytest.approx(expected)


def test_a_season_is_counted_from_its_first_year():
    file = cod("year,b\n2014/15,4000\n2015/16,5000\n2016/17,6000\n", "2016/17", biomass_t=link("b"))
    assert tac(file) == pytest.approx(500)
    assert "column b, year 2015/16" in chapter_words(tacbook.calculate(file), "cod")("data")


@pytest.mark.parametrize(
    ("header", "fits"),
    [
        *[
            (header, "t kt")
            for header in ("Biomass", "Upper 95% limit", "Biomass 0-1000 m", "b_t1")
        ],
        *[(header, "t") for header in ("b_t", "B (tonnes)", "B [t] west", "b_500_1000_t")],
        *[
            (header, "kt")
            for header in ("b_kt", "B ('000 t)", "B (1000t)", "B (t x1000)", "BiomassKt")
        ],
        *[(header, "kt") for header in ("B (thousand tonnes)", "B (10^3 t)", "B (000s)")],
        *[(header, "") for header in ("b_kg", "B (million t)", "B (Mlb)", "West (%)", "n_bn")],
    ],
)
def test_the_key_gives_the_unit_and_the_header_must_agree(header, fits):
    for unit, expected in (("t", 52.15), ("kt", 52150)):
        file = cod(f"year,{header}\n2015,521.5\n", **{f"biomass_{unit}": link(header)})
        if unit in fits.split():
            assert tac(file) == pytest.approx(expected)
        else:
            advice = f"link it under biomass_{fits}" if fits else "link a column that is"
            assert refusal(file).endswith(advice)


def test_renaming_a_column_does_not_hide_its_unit():
    renamed = link("b_t", columns={"b_t": "B (kt)"})
    assert "is not in tonnes" in refusal(cod("year,B (kt)\n2015,521\n", biomass_t=renamed))
    renamed = link("b_t", columns={"b_t": "Survey A"})
    assert tac(cod("year,Survey A,b_t\n2015,5210,3\n", biomass_t=renamed)) == pytest.approx(521)


def test_an_input_that_is_no_mass_refuses_a_column_in_another_unit():
    masses = pelagic() | {"proportion_west": link("sardine_t", ["Y-1", "Y-2"])}
    assert "but proportion_west has none" in refusal(year_file("omp14", masses, 2016))
    june = {"june": JUNE | {"anchovy_recruits_bn": link("recruits_millions")}}
    assert "is in billion" in refusal(year_file("omp14", TYPED | june, 2016))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("2014,4000", "The table has no row for that year"),
        ("2014,4000\n2015,", "The cell is blank"),
        ("2015,NA", "The cell is blank"),
        ("2015,TODO", "is still TODO"),
        ("2015,about 4000", "is not a number"),
        ("2015,-4000", "-4000 is negative"),
        ('2015,"4,000"', "could be 4000 or 4.000"),
    ],
)
def test_a_cell_with_no_value_is_named_once(rows, cause):
    with pytest.raises(tacbook.InputError) as error:
        tacbook.calculate(cod(f"year,stock_t\n{rows}\n", biomass_t=link("stock_t")))
    (message,) = str(error.value).splitlines()
    assert message.startswith("survey.csv")
    assert "year 2015, column stock_t" in message
    assert cause in message


def test_a_point_among_semicolons_is_not_guessed_under_a_header_with_no_unit():
    table = "year;Stock\n2015;371.250\n"
    assert "could be 371250 or 371,250" in refusal(cod(table, biomass_t=link("Stock")))
    assert tac(cod(table, biomass_t=link("Stock", decimal="comma"))) == pytest.approx(37125)


def test_what_other_rows_hold_does_not_stop_a_link():
    table = "year,b,remark\n2012,no survey,\n2013,-9,\n2014,3900,aborted\n2015,4000,\n2016,TODO,\n"
    with_foot = table + "Mean,3950,\nSource: the institute,,\n"
    assert tac(cod(with_foot, biomass_t=link("b"))) == pytest.approx(400)
    assert "expected a year" in refusal(cod(table + "2015 revised,4400,\n", biomass_t=link("b")))
    (warning,) = tacbook.calculate(cod(table, biomass_t=link("b", "Y-2"))).warnings
    assert "has 'aborted'" in warning


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ({"file": "survey.csv", "year": "Y-1"}, "biomass_t.column: is missing"),
        ({"file": "survey.csv", "column": "sardine_t"}, "biomass_t.year: is missing"),
        ({"column": "sardine_t", "year": "Y-1"}, "biomass_t.file: is missing"),
        (link("sardine_t", "last"), "'last' is not a year"),
        (link("sardine_t", -1), "'-1' is not a year"),
        (link("sardine_t", "TODO"), "is still TODO"),
        (link("sardine_t", ["Y-1", "Y-2"]), "has 2 years; expected one"),
        (link("sardine_t", file="other.csv"), "there is no file"),
        (link("sardine_t", shet="A"), "did you mean sheet?"),
        (link("sardine_t", linked=False), "is always true"),
        (link("sardines"), "column sardines: is not in the header; did you mean 'sardine_t'?"),
        (link("year"), "holds the years"),
        ([1, 2], "has a list under it; expected a number of tonnes"),
    ],
)
def test_a_bad_link_gets_one_message(typed, expected):
    assert expected in refusal(cod(SURVEY, biomass_t=typed))


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        (
            {"column": "Recruts (t)"},
            "no sheet has the column 'Recruts (t)'; did you mean 'Recruits (t)', on the sheet "
            "'Biomass'?",
        ),
        (
            {"column": "Depth"},
            "no sheet has the column 'Depth'; 'Biomass' has 'Year', 'Recruits (t)' and 'CV'; "
            "'Landings' has 'Year', 'Catch (t)' and 'CV'",
        ),
        ({"column": "b", "columns": {"b": "Cach (t)"}}, "'Catch (t)', on the sheet 'Landings'?"),
        ({"column": "CV", "where": {"area": "north"}}, "no sheet has the column 'area'"),
        ({"column": "Recruts (t)", "sheet": "Biomass"}, "did you mean 'Recruits (t)'?"),
        ({"column": "CV"}, "the sheets 'Biomass' and 'Landings' all fit; name one with sheet:"),
    ],
)
def test_a_column_that_is_on_no_sheet_is_not_taken_for_a_choice_of_sheets(keys, expected):
    workbook(
        "book.xlsx",
        Notes="Read me",
        Biomass="Autumn survey\nYear,Recruits (t),CV\n2015,4000,0.2",
        Landings="Year,Catch (t),CV\n2015,300,0.1",
    )
    message = refusal(cod(SURVEY, biomass_t=link(file="book.xlsx", **keys)))
    assert expected in message
    assert "--sheet" not in message


def test_a_table_with_no_column_of_years_says_how_to_name_one():
    assert "columns: {year:" in refusal(cod("yr,b\n2015,4000\n", biomass_t=link("b")))


@pytest.mark.parametrize(
    ("years", "expected"),
    [("Y-1", "has 1 year; expected a list of 2"), (["Y-2", "Y-1"], "is out of order")],
)
def test_a_list_needs_each_of_its_years_in_order(years, expected):
    section = TYPED | {"proportion_west": link("p_west", years)}
    assert expected in refusal(year_file("omp14", section, 2016))


def test_the_missing_item_of_a_list_is_named():
    write(SURVEY.replace(",0.46", ","), "survey.csv")
    assert "line 6: year 2014, column p_west" in refusal(year_file("omp14", pelagic(), 2016))


def test_an_optional_input_with_no_value_is_not_given(calc):
    cases = "cases: [{when: given(biomass), formula: 0.1 * biomass}, {formula: 500}]"
    rule = RULE.replace("formula: 0.1 * biomass", cases)
    blank = cod("year,b\n2014,4000\n2015,\n", rule=rule, biomass_t=link("b"))
    assert tac(blank) == pytest.approx(500)
    assert "its cell is blank: survey.csv, column b, year 2015" in calc(blank)
    absent = tacbook.calculate(cod("year,b\n2014,4000\n", rule=rule, biomass_t=link("b")))
    (warning,) = absent.warnings
    assert "year 2015, column b, for cod.biomass_t: the table has no row" in warning
    assert absent.what_if({"cod.biomass_t": 4200}).warnings == []


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        (42100, "is unlikely, against about 4"),
        (4187.5, "is exactly that of 2014"),
        (9999, "is it a code for a missing value?"),
        (0, "is zero"),
    ],
)
def test_a_slip_gets_one_warning_that_can_be_confirmed(cell, expected):
    table = f"year,b\n2011,4300\n2012,3900\n2013,4400\n2014,4187.5\n2015,{cell}\n"
    results = tacbook.calculate(cod(table, biomass_t=link("b")))
    (warning,) = results.warnings
    assert "survey.csv, line 6: year 2015, column b, for cod.biomass_t" in warning
    assert expected in warning
    (for_reader,) = notes_for_a_reader(results, results.calculations["cod"])
    assert "survey.csv" not in for_reader.message

    changed = results.what_if({"cod.biomass_t": 4000})
    assert (changed.limits["cod"]["tac"], changed.warnings) == (pytest.approx(400), [])
    assert "survey.csv" not in chapter_words(changed, "cod")("data")
    assert tac(cod(table, biomass_t=link("b"), confirmed=["biomass"])) == pytest.approx(cell / 10)


def test_thousands_of_tonnes_under_a_key_for_tonnes_are_refused_at_the_cell():
    write("year,Sardine\n2015,371.25\n", "kt.csv")
    section = TYPED | {"sardine_biomass_t": link("Sardine", file="kt.csv")}
    message = refusal(year_file("omp14", section, 2016))
    assert message.startswith("kt.csv, line 2: year 2015, column Sardine")
    assert "it belongs under sardine_biomass_kt" in message


def test_a_hidden_row_matters_only_if_it_is_linked():
    workbook("survey.xlsx", hidden_rows=[2, 3], November=SURVEY)
    assert omp14(pelagic("survey.xlsx")).warnings == []
    workbook("survey.xlsx", hidden_rows=[2, 7], November=SURVEY)
    (warning,) = omp14(pelagic("survey.xlsx")).warnings
    assert "line 7: year 2015: is a hidden row" in warning
    key = "links.survey.xlsx.hidden.line-7"
    assert key in warning
    assert omp14(pelagic("survey.xlsx") | {"confirmed": [key]}).warnings == []


def test_a_large_workbook_is_opened_once_and_stored_once(monkeypatch, tmp_path):
    path = workbook("big.xlsx", November=SURVEY, Limits="year,tac_t\n2015,84000")
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/media/photograph.png", random.Random(1).randbytes(10 << 20))
    opened, open_book = [], xlsx.open_book
    monkeypatch.setattr(xlsx, "open_book", lambda *given: opened.append(1) or open_book(*given))
    section = pelagic("big.xlsx") | {"previous_sardine_tac_t": link("tac_t", file="big.xlsx")}
    results = omp14(section)
    assert (results.limits, opened) == (omp14(TYPED).limits, [1])

    results.year_file.write_snapshot(tmp_path / "copy")
    path.unlink()
    assert len(list((tmp_path / "copy").glob("*.xlsx"))) == 1
    stored = tacbook.calculate(tmp_path / "copy")
    assert stored.limits == results.limits
    assert stored.year_file.fingerprint == results.year_file.fingerprint


def test_the_report_names_the_cell_and_the_paper_names_no_file():
    workbook("a_`b`.xlsx", November=SURVEY)
    sardine = link("sardine_t", file="a_`b`.xlsx", sheet="November")
    results = omp14(TYPED | {"sardine_biomass_t": sardine})
    report = chapter_words(results, "omp14")("data")
    assert "a_`b`.xlsx, sheet November, column sardine_t, year 2015" in report
    assert "No source is stated" not in report
    assert "xlsx" not in in_the_paper(results)
    assert "Read from" not in chapter_words(omp14(TYPED), "omp14")("data")


def test_the_schema_knows_links():
    validator = jsonschema.Draft202012Validator(tacbook.year_file_schema())

    def is_valid(procedure, section):
        return validator.is_valid(json.loads(json.dumps({"year": 2016, procedure: section})))

    june = JUNE | {"survey_ratio": link("ratio", 2016, sheet="May", where={"area": "west"})}
    assert is_valid("omp14", pelagic() | {"june": june})
    assert is_valid("hake2018", {"surveys": {"file": "surveys.xlsx", "linked": True}})
    for bad in (link("b", "last"), {"file": "survey.csv"}, link("b", row=3), "survey.csv", None):
        assert not is_valid("omp14", TYPED | {"sardine_biomass_t": bad})


def test_a_study_starts_from_linked_inputs():
    def study_from(section):
        start = year_file("omp14", section, 2016, "start.yml")
        return shipped_study("omp14", years=2, simulations=10) | {"start": str(start)}

    assert statistics(study_from(pelagic())) == statistics(study_from(TYPED))
    assert Path("survey.csv") in read_study(saved(study_from(pelagic()))).files_read
