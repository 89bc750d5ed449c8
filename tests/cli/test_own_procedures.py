"""A user's procedure file gets all that a built-in one does."""

import json
import shutil
from pathlib import Path

import jsonschema
import numpy as np
import openpyxl
import pytest

import tacbook
from samples.herring import RULE, herring_year, tac
from support.files import ROOT, load_yaml, write
from support.programs import run
from support.reports import Report, spaced
from support.workbooks import edited, named_cells, recalculated
from support.years import BUILT_IN

IN_EXAMPLE = ("omp14", "hake2018", "horse_mackerel2014")


@pytest.mark.parametrize(("previous", "expected"), [(90_000, 72_000), (80_000, 70_000)])
def test_it_is_found_from_the_year_file_in_any_folder(previous, expected):
    assert tac(herring_year(previous=previous, folder="a folder/deep")) == pytest.approx(expected)


def test_set_what_if_and_vary():
    path = herring_year()
    changed = run("calc", path, "--json", "--set", "herring.parameters.rate=0.2")
    assert json.loads(changed.stdout)["procedures"]["herring"]["limits"]["tac"] == 140_000
    results = tacbook.calculate(path)
    lower = results.what_if({"herring.surveys.biomass_kt.2029": 0, "herring.previous_tac_t": 1})
    mean = (700 + 580) / 3
    assert lower.limits["herring"]["tac"] == pytest.approx(100 * mean**3 / 500**2)
    curve = results.vary("herring", {"surveys.biomass_t.2030": np.array([580e3, 1180e3, 9e6])})
    assert curve["tac"] == pytest.approx([72_000, 90_000, 150_000])


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """Of a second year, in which the window of equation 1 was shortened."""
    folder = tmp_path_factory.mktemp("herring")
    herring_year(folder=folder)
    write(RULE.replace("Y-3, Y-1", "Y-2, Y-1"), folder / "shorter.yml")
    path = herring_year(2032, 72_000, "shorter.yml", folder)
    return Report(tacbook.build(path, folder / "out"))


@pytest.mark.slow
def test_its_report_has_every_part_in_every_form(report):
    html = report.html_text("herring") + report.html_text("herring-appendix")
    for form in (html, report.pdf_text, report.word_text):
        for words in ("79 000 t", "The control rule", "Why it changed", "How close it was"):
            assert words in form
        assert "For 2032, since" in form
    assert report.pages["herring"].select("img[src*='rule']")
    notebook = json.loads((report.folder / "notebooks/herring.ipynb").read_bytes())
    assert notebook["metadata"]["papermill"]["parameters"]["section"] == "herring"


@pytest.mark.slow
def test_the_bridge_shows_a_changed_formula(report):
    # Last year's 72 000 t was its floor, which hides the shorter window until the floor is moved.
    # Then the mean of 820 and 580 gives 70 000 t, and that of 580 and 1000 gives 79 000 t.
    assert "Survey biomass for 2031 +9 000 t" in report.html_text("herring-appendix")
    herring_year(previous=80_000)
    write(RULE.replace("formula: rate * recent\n", "formula: 1.5 * rate * recent\n"), "more.yml")
    built = Report(tacbook.build(herring_year(2032, 70_000, "more.yml")))
    assert "Changed formula: Herring TAC (equation 2) +35 000 t" in built.html_text(
        "herring-appendix"
    )


@pytest.mark.slow
def test_its_workbook_is_live(report):
    content = next(report.folder.glob("*.xlsx")).read_bytes()
    low = {"herring_surveys_biomass_2030_t": 300_000, "herring_surveys_biomass_2031_t": 500_000}
    books = recalculated([edited(content, {}, "a.xlsx"), edited(content, low, "b.xlsx")])
    found = [named_cells(book)["herring_tac_t"].value for book in books]
    assert found == pytest.approx([79_000, 40_000 * 0.8**2])


def test_diff_shows_a_changed_formula():
    write(RULE.replace("Y-3, Y-1", "Y-2, Y-1"), "shorter.yml")
    old, new = herring_year(), herring_year(2032, 72_000, "shorter.yml")
    (change,) = tacbook.diff(old, new)["procedures"]["herring"]["formulas"]
    assert (change["a"], change["b"]) == ("mean(biomass, Y-3, Y-1)", "mean(biomass, Y-2, Y-1)")
    assert "B: mean(biomass, Y-2, Y-1)" in run("diff", old, new).stdout


def test_new_takes_a_path_and_carries_the_tac_forward():
    herring_year(folder="rules")
    made = run("new", 2031, "--procedure", "rules/herring.yml").stdout.split()
    year, table = map(Path, made)
    assert 'procedure: "../rules/herring.yml"' in year.read_text("utf-8")
    write(year.read_text("utf-8").replace("_t: TODO", "_t: 90000"), year)
    write(table.read_text("utf-8").replace("TODO", "700000"), table)
    assert tac(year) == pytest.approx(72_000)
    following, table = tacbook.new_year(2032)
    assert "previous_tac_t: 72000" in following.read_text("utf-8")
    write(table.read_text("utf-8").replace("TODO", "1000000"), table)
    assert tac(following) == pytest.approx(80_000)


def test_new_refuses_a_procedure_that_is_not_there():
    result = run("new", 2031, "--procedure", "omp15")
    assert (result.returncode, "did you mean omp14?" in result.stderr) == (2, True)


def test_a_limit_that_is_no_mass_keeps_its_own_unit(quick_builds):
    write(
        "title: an effort rule\n"
        "inputs: {last: {means: Days last year, unit: days, carried_from: effort}}\n"
        "equations: {effort: {means: Effort, unit: days, decimals: 1, formula: 1.05 * last}}\n"
        "limits: [effort]\n",
        "effort.yml",
    )
    year = write("year: 2030\nsquid: {procedure: effort.yml, last: 250}", "2030.yml")
    assert "262.5 days 250.0 days +12.5 days +5.0%" in spaced(run("calc", year).stdout)
    record = tacbook.archive(year).path
    assert "262.5\u00a0days" in Path("records/index.html").read_text("utf-8")
    assert "last: 262.5" in tacbook.new_year(2031, record)[0].read_text("utf-8")


@pytest.mark.slow
def test_the_built_in_procedures_are_listed():
    assert all(name in run("procedure").stdout for name in BUILT_IN)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("year", "name"),
    [("2008", "omp08"), ("2021", "anchovy2021"), *(("example", name) for name in IN_EXAMPLE)],
)
def test_a_printed_procedure_runs_unchanged_as_a_users_file(year, name):
    shutil.copytree(ROOT / "params", "mine")
    write(run("procedure", name).stdout, "mine/rule.yml")
    path = Path("mine", f"{year}.yml")
    write(path.read_text("utf-8").replace(f"\n{name}:\n", "\nown:\n  procedure: rule.yml\n"), path)
    ours, theirs = tacbook.calculate(path).to_dict(), tacbook.calculate(year).to_dict()
    assert ours["procedures"]["own"] == theirs["procedures"][name]
    assert tacbook.check_procedure("mine/rule.yml") == []


@pytest.mark.slow
def test_copies_of_the_built_in_procedures_get_a_report():
    shutil.copytree(ROOT / "params", "mine")
    text = Path("mine/example.yml").read_text("utf-8")
    for name in IN_EXAMPLE:
        shutil.copy(ROOT / "src/tacbook/omps" / name / f"{name}.yml", "mine")
        text = text.replace(f"\n{name}:\n", f"\n{name}:\n  procedure: {name}.yml\n")
    built = Report(tacbook.build(write(text, "mine/example.yml")))
    assert "206 628 t 215 588 t" in built.pdf_pages[0]
    assert len(openpyxl.load_workbook(next(built.folder.glob("*.xlsx"))).sheetnames) == 4


@pytest.mark.slow
def test_a_file_is_checked_and_typeset_before_any_data():
    write(RULE.replace("parameters:\n", "parameters:\n  idle: {means: Idle, value: 1}\n"), "r.yml")
    checked = run("procedure", "r.yml")
    assert "column biomass_t of surveys" in checked.stdout
    assert "r.yml, line 9: parameters.idle: no limit depends on it" in checked.stderr
    assert run("procedure", "r.yml", "--out", "pages").returncode == 0
    pages = Report("pages")
    for form in (pages.html_text("equations"), pages.pdf_text, pages.word_text):
        assert "Mean of three surveys" in form
    assert [each.text for each in pages.pages["equations"].select(".number")] == ["(1)", "(2)"]


@pytest.mark.slow
def test_the_schema_takes_every_real_file_and_no_misspelt_key():
    schema = json.loads(run("schema", "procedure").stdout)
    jsonschema.Draft202012Validator.check_schema(schema)
    files = [*(ROOT / "src/tacbook/omps").glob("*/*.yml"), write(RULE), write("extends: a", "b")]
    for path in files:
        jsonschema.validate(json.loads(json.dumps(load_yaml(path))), schema)
    jsonschema.validate(load_yaml(herring_year()), tacbook.year_file_schema())
    for mistaken in (RULE.replace("at_least", "at_lest"), RULE.replace("means: Harvest rate,", "")):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(load_yaml(write(mistaken)), schema)
