"""Links from one year to the next, and in a record. All the figures are illustrative."""

import shutil
from pathlib import Path

import openpyxl
import pytest

import tacbook
from samples.linked import ROW_FOR_2016, RULE, SURVEY, link, pelagic, workbook
from support.files import load_yaml, write
from support.reports import Report, chapter_words, spaced
from support.workbooks import named_cells
from support.years import problems, year_file

SERIES_RULE = """\
title: a tenth of the mean
tables:
  surveys:
    sardine: {means: Survey biomass, unit: t}
equations:
  tac: {means: TAC, unit: t, formula: '0.1 * mean(sardine, Y-2, Y-1)'}
limits: [tac]
"""
HELD_RULE = """\
title: a tenth, for two years
every: {years: 2, from: 2016}
inputs:
  biomass: {means: Survey biomass, unit: t}
  previous_tac: {means: Last TAC, unit: t, carried_from: tac}
equations:
  tac: {means: TAC, unit: t, formula: 0.1 * biomass}
limits: [tac]
"""


def cod(rule=RULE, folder="params", **keys):
    write(rule, f"{folder}/rule.yml")
    return year_file("cod", {"procedure": "rule.yml", **keys}, 2016, f"{folder}/2016.yml")


def tac(file):
    return tacbook.calculate(file).limits["cod"]["tac"]


def new(year=2017, source=None, **options):
    """The new year's files, and all that was said."""
    said = []
    return tacbook.new_year(year, source, progress=said.append, **options), " ".join(said)


@pytest.mark.parametrize("is_archived", [False, True])
def test_a_row_added_to_the_workbook_is_all_that_next_year_needs(is_archived, quick_records):
    name = "données/Nov survey, final.xlsx"
    workbook(f"params/{name}", November=SURVEY)
    last = cod(biomass_t=link("sardine_t", file=name, sheet="November"))
    if is_archived:
        tacbook.archive(last)
    (file,), _ = new()
    assert load_yaml(file)["cod"]["biomass_t"] == link("sardine_t", file=name, sheet="November")
    (problem,) = problems(file)
    assert "year 2016, column sardine_t" in str(problem)

    workbook(f"params/{name}", November=SURVEY + ROW_FOR_2016)
    assert tac(file) == pytest.approx(26340)
    assert tac(last) == pytest.approx(37125)
    changes = tacbook.diff("records/2016" if is_archived else last, file)["procedures"]["cod"]
    assert changes["inputs"] == [{"key": "biomass_t", "a": 371250, "b": 263400}]
    assert changes["other"] == []
    bridge = chapter_words(tacbook.calculate(file), "cod")("why_it_changed")
    assert "10 785" in bridge


def test_lists_revisions_and_fixed_years_go_forward():
    write(SURVEY, "params/survey.csv")
    write("year,recruits,area\n2016,210,all: west\n", "params/may.csv")
    recruits = link("recruits", "Y", "may.csv", where={"area": "all: west"}, decimal="point")
    june = dict.fromkeys(["anchovy_catch_age1_bn", "anchovy_catch_age0_bn"], 1.5)
    june |= {"sardine_recruits_bn": 9, "survey_start_months": 0.5, "anchovy_recruits_bn": recruits}
    june |= {"survey_ratio": 0.05, "commercial_ratio": 0.08}
    section = pelagic() | {"anchovy_biomass_t": link("anchovy_t", 2015), "june": june}
    (file,), _ = new(source=year_file("omp14", section, 2016, "params/2016.yml"))
    written = load_yaml(file)["omp14"]
    assert written["sardine_biomass_t"] == link("sardine_t")
    assert written["proportion_west"] == link("p_west", ["Y-1", "Y-2"])
    assert written["anchovy_biomass_t"] == link("anchovy_t", "TODO")
    (line,) = (each for each in file.read_text("utf-8").splitlines() if "may.csv" in each)
    assert line.startswith("  #   ")
    assert load_yaml(write(line[6:], "line.yml")) == {"anchovy_recruits_bn": recruits}


def test_a_record_keeps_its_table_and_gives_it_back_only_where_it_is_absent(quick_records):
    table = write(SURVEY, "params/data/survey.csv")
    last = cod(biomass_t=link("sardine_t", file="data\\survey.csv"))
    record = tacbook.archive(last).path
    table.write_text(SURVEY.replace("371250", "317250"))
    assert [each.outcome for each in tacbook.verify(record)] == ["verified"]
    changes = tacbook.diff(record, last)["procedures"]["cod"]
    assert changes["inputs"] == [{"key": "biomass_t", "a": 371250, "b": 317250}]

    assert new(source=record)[0] == [Path("params/2017.yml")]
    assert "317250" in table.read_text()
    (file, copy, _), said = new(source=record, out="elsewhere/2017.yml")
    assert (copy, copy.read_text()) == (Path("elsewhere/data/survey.csv"), SURVEY)
    assert "Copied data/survey.csv" in said
    write(SURVEY + ROW_FOR_2016, copy)
    assert tac(file) == pytest.approx(26340)


def test_a_table_outside_the_folder_is_not_written_from_a_record(quick_records):
    table = write(SURVEY, "institute/survey.csv")
    tacbook.archive(cod(biomass_t=link("sardine_t", file="../institute/survey.csv")))
    table.unlink()
    (file,), said = new()
    assert load_yaml(file)["cod"]["biomass_t"]["file"] == "../institute/survey.csv"
    assert "warning: there is no file ../institute/survey.csv" in said
    assert not table.exists()
    assert Path(said.partition("The stored copy is ")[2].split()[0]).read_text() == SURVEY


def test_a_cell_that_was_revised_since_last_years_record_gets_a_note(quick_records, calc):
    write(SURVEY, "params/survey.csv")
    tacbook.archive(cod(biomass_t=link("sardine_t")))
    (file,), _ = new()
    write(SURVEY.replace("437000", "473000") + ROW_FOR_2016, "params/survey.csv")
    assert "revised" not in calc(file)  # the record did not use 2014

    write(SURVEY.replace("371250", "317250") + ROW_FOR_2016, "params/survey.csv")
    note = (
        "note: cod: survey.csv, column sardine_t, year 2015 has been revised to 317 250 t, where "
        "record 2016/v1 used 371 250 t."
    )
    assert note in calc(file)
    said = []
    tacbook.build(file, progress=said.append)
    assert note in map(spaced, said)


def test_a_new_file_in_another_folder_follows_the_same_table():
    write(SURVEY + ROW_FOR_2016, "params/survey.csv")
    (file,), _ = new(source=cod(biomass_t=link("sardine_t")), out="next/year/2017.yml")
    assert load_yaml(file)["cod"]["biomass_t"]["file"] == "../../params/survey.csv"
    assert tac(file) == pytest.approx(26340)


@pytest.mark.parametrize("is_archived", [False, True])
def test_a_linked_table_is_kept_and_not_copied(is_archived, quick_records):
    write(SURVEY.replace("year,", "Yr,"), "params/survey.csv")
    write("year,tac_set_t\n2015,50000\n", "params/history.csv")
    surveys = {"file": "survey.csv", "columns": {"year": "Yr"}, "linked": True}
    history = {"file": "history.csv", "linked": True}
    last = cod(SERIES_RULE, surveys=surveys, history=history)
    if is_archived:
        tacbook.archive(last)
    (file,), said = new()
    written = load_yaml(file)["cod"]
    assert (written["surveys"], written["history"]) == (surveys, history)
    assert "Left behind" not in said
    write(SURVEY.replace("year,", "Yr,") + ROW_FOR_2016, "params/survey.csv")
    assert tac(file) == pytest.approx(0.1 * (371250 + 263400) / 2)


def test_a_linked_table_that_lacks_this_years_row_is_not_quietly_a_missed_survey():
    rule = SERIES_RULE.replace("mean(sardine,", "mean(if_given(sardine),")
    write(SURVEY, "params/survey.csv")
    (file,), _ = new(source=cod(rule, surveys={"file": "survey.csv", "linked": True}))
    (warning,) = tacbook.calculate(file).warnings
    assert "survey.csv: has no row for 2016" in warning
    write(SURVEY + "2016,,,\n", "params/survey.csv")
    assert (tac(file), tacbook.calculate(file).warnings) == (pytest.approx(37125), [])


def test_a_link_passes_through_a_held_year():
    write(SURVEY + ROW_FOR_2016 + "2017,300000,1600000,0.5\n", "params/survey.csv")
    cod(HELD_RULE, biomass_t=link("sardine_t"), previous_tac_t=40000)
    (held,), _ = new(2017)
    assert "biomass_t" not in load_yaml(held)["cod"]
    assert tac(held) == pytest.approx(37125)
    (file,), _ = new(2018)
    assert tac(file) == pytest.approx(30000)


def test_diff_tells_of_a_link_that_has_changed():
    write(SURVEY, "params/survey.csv")
    typed = shutil.copy(cod(biomass_t=371250), "params/typed.yml")
    changes = tacbook.diff(typed, cod(biomass_t=link("sardine_t")))["procedures"]["cod"]
    where = "survey.csv, column sardine_t, year Y-1"
    assert changes["inputs"] == []
    assert changes["other"] == [{"key": "link.biomass_t", "a": None, "b": where}]


@pytest.mark.slow
def test_a_record_with_links_has_them_in_every_form_and_is_rebuilt():
    workbook("params/survey.xlsx", November=SURVEY)
    file = year_file("omp14", pelagic("survey.xlsx"), 2016, "params/2016.yml")
    record = tacbook.archive(file).path
    Path("params/survey.xlsx").unlink()
    assert [each.outcome for each in tacbook.verify(record, rebuild=True)] == ["verified"]

    report = Report(next(record.rglob("tac-report-2016.pdf")).parent)
    where = "survey.xlsx, column sardine_t, year 2015"
    assert where in report.html_text("omp14")
    assert where in report.word_text
    book = openpyxl.load_workbook(next(report.folder.glob("*.xlsx")))
    (cell,) = (each for each in named_cells(book).values() if each.value == 371250)
    assert where in [each.value for each in book["omp14"][cell.row]]
    assert "sardine_biomass_t = 371250" in next(report.folder.glob("*.R")).read_text("utf-8")
