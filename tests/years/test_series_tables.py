"""A table by year that holds more than it seems to, and refusals that name their cause."""

import io
import zipfile

import pytest

import tacbook
from samples.herring import herring_year, tac
from samples.trials import SERIES, procedure_text, year_for
from support.files import write
from support.programs import run
from support.years import INPUTS_2008, problems, year_file
from tacbook.years import file_source


def with_column(header, *cells):
    year, biomasses = herring_year(), (700_000, 820_000, 580_000)
    rows = (f"{2028 + n},{biomasses[n]},{cell}\n" for n, cell in enumerate(cells))
    write(f"year,biomass_t,{header}\n{''.join(rows)}", "surveys.csv")
    return tacbook.calculate(year).warnings


@pytest.mark.parametrize(
    ("column", "words"),
    [
        (("series", "old", "new", "new"), "joined into one series"),
        (("StockKeyLabel", "her.1", "her.2", "her.1"), "joined into one series"),
        (("SurveyID", 7, 7, 8), "joined into one series"),
        (("Opname", "oos", "oos", "wes"), "joined into one series"),
        (("StockSizeUnits", "kt", "kt", "kt"), "though it has 'kt'"),
        (("Eenheid", "t", "'000 t", "t"), "each header's own ending"),
        (("StockSizeUnits", "tonnes", "tonnes", "t"), None),
        (("series", "one", "one", "one"), None),
        (("survey", "S28", "S29", "S30"), None),
        (("source", "Report A", "Report A", "Report B"), None),
        (("stations", 40, 40, 41), None),
    ],
)
def test_a_column_that_is_not_read(column, words):
    assert [words in each for each in with_column(*column)] == [True] * bool(words)


def test_a_series_may_start_before_1900():
    year = herring_year()
    write("year,biomass_kt\n1898,\n1899,650\n2028,700\n2029,820\n2030,580\n", "surveys.csv")
    assert tac(year) == 72_000


def plain_ods(cell):
    """As a program saves it that has no mark for an error. The cell is the survey of 2029."""
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'.format
    text = (
        '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'.format
    )
    rows = [
        text("year") + text("x"),
        *(number(y) + (cell if y == 2029 else number(4)) for y in SERIES),
    ]
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="A">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    year = year_for(procedure_text({"tac": "mean(if_given(x), Y-2, Y-1)"}), a=1)
    write(buffer.getvalue(), "data.csv")
    return year


ERRORS = [
    f'<table:table-cell table:formula="of:=1/0" {kind}><text:p>{shown}</text:p></table:table-cell>'
    for kind, shown in (
        ('office:value-type="string" office:string-value=""', "#DIV/0!"),
        ('office:value-type="float" office:value="0"', "#N/A"),
        ('office:value-type="float" office:value="0"', "Err:502"),
    )
]


@pytest.mark.parametrize("cell", ERRORS)
def test_an_error_in_a_plain_ods_file_is_refused(cell):
    (problem,) = problems(plain_ods(cell))
    assert (problem.line, "error in B6" in problem.message) == (6, True)


def test_a_record_of_format_2_reads_that_error_as_it_did(quick_builds, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(file_source, "RECORD_FORMAT", 2)
        record = tacbook.archive(plain_ods(ERRORS[0])).path
    assert tacbook.verify(record)[0].passed
    results = tacbook.calculate(record)
    assert results.limits["trial"] == {"tac": 4}
    assert "would now be refused" in results.warnings[0]


def test_a_logarithm_of_zero_names_its_cell():
    text = procedure_text({"tac": "slope(ln(x), Y-5, Y-1)"})
    (problem,) = problems(year_for(text, SERIES | {2027: {"x": 0}}))
    assert (problem.file, problem.line, problem.place) == ("data.csv", 4, "year 2027, column x")


def test_a_refusal_comes_with_the_warning_that_explains_it():
    slip = year_file("omp08", INPUTS_2008 | {"anchovy_biomass_t": 2507.5})
    for result in (
        run("calc", slip),
        run("calc", "2008", "--set", "omp08.anchovy_biomass_t=2507.5"),
    ):
        assert result.returncode == 2
        assert "Exceptional Circumstances" in result.stderr
        assert "belongs under anchovy_biomass_kt" in result.stderr


def test_a_misspelt_confirmation_gets_a_warning():
    (warning,) = tacbook.calculate(herring_year(more="  confirmed: [previus_tac_t]\n")).warnings
    assert "did you mean previous_tac?" in warning


def test_a_list_of_limits_may_mix_names_and_entries():
    text = procedure_text({"tac": "a", "tab": "c"}, limits=["tac", {"tab": {"listed": False}}])
    results = tacbook.calculate(year_for(text))
    assert (results.limits["trial"], "tab" in repr(results)) == ({"tac": 5, "tab": 3}, False)


@pytest.mark.parametrize(("name", "year"), [("omp14", "example"), ("anchovy2021", "2021")])
def test_the_unrounded_anchovy_mean_is_a_reading(name, year):
    results = tacbook.calculate(year)
    read = results.what_if({f"{name}.readings.anchovy_mean": "unrounded"})
    typed = results.what_if({f"{name}.parameters.mean_anchovy_biomass_kt": 1380.28})
    ours, theirs, usual = (e.to_dict()["procedures"][name]["steps"] for e in (read, typed, results))
    assert ours == theirs != usual


def test_a_revision_may_have_its_own_anchovy_mean():
    own = "parameters: {anchovy_mean: {means: Mine, value: 7}}\n"
    own += "equations: {mine: {means: M, formula: anchovy_mean}}"
    write(f"extends: anchovy2021\n{own}\nlimits: [mine, anchovy_initial_tac]", "rule.yml")
    year = year_file("fish", {"procedure": "rule.yml", "anchovy_biomass_t": 2_500_000}, 2021)
    assert tacbook.calculate(year).limits["fish"]["mine"] == 7
