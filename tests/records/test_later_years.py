"""A correction reaches later records, and the index shows every stock."""

import zipfile
from pathlib import Path

import pytest
from bs4 import BeautifulSoup

import tacbook
from samples.kingklip import HELD, SPRING, STAGED, SURVEY, YEARLY, decided, kingklip, rule, year_of
from support.files import ROOT, load_yaml
from support.programs import run
from support.reports import spaced

YEARS_OF_FORMAT_3 = ROOT / "tests" / "records" / "format-3-years.zip"


def warnings_of_archiving(file, **options):
    said = []
    tacbook.archive(file, progress=said.append, **options)
    return [spaced(each) for each in said if each.startswith("warning")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "later"), [(YEARLY, SURVEY | {"previous_tac_t": 8000}), (HELD, {})]
)
def test_a_correction_reaches_the_later_record(quick_records, text, later):
    rule(text)
    tacbook.archive(kingklip(2041, SURVEY))
    assert warnings_of_archiving(kingklip(2042, later)) == []

    corrected = kingklip(2041, SURVEY | {"biomass_t": 41_000})
    warning = warnings_of_archiving(corrected, reason="A slip")[0]
    assert "record 2042/v1 rests on 8 000 t" in warning
    assert "record 2041/v2 has since made that 8 200 t" in warning
    done = run("verify", "records")
    assert done.returncode == 0 and "rests on 8 000 t" in spaced(done.stdout + done.stderr)

    mended = kingklip(2042, later and later | {"previous_tac_t": 8200})
    assert warnings_of_archiving(mended, reason="Follows 2041") == []
    assert all(each.details == () for each in tacbook.verify("records"))


def test_a_later_stage_with_the_earlier_ones_document_gets_a_warning(quick_records):
    rule(STAGED)
    rule("The first limits.", "summary.md")
    document = {"title": "Initial limits", "date": "2040-12-10", "summary": "summary.md"}
    tacbook.archive(kingklip(2041, SURVEY, document=document))
    (warning,) = warnings_of_archiving(
        kingklip(2041, SURVEY | SPRING, document=document | {"title": "Final limits"}),
        reason="Spring",
    )
    assert "date and summary are as in record 2041/v1" in warning


def table_in_force():
    page = BeautifulSoup(Path("records/index.html").read_bytes(), "html.parser")
    assert page.find("table")["id"] == "in-force"
    rows = page.find("table").find_all("tr")
    return page, [[spaced(cell.get_text()) for cell in row.find_all(["th", "td"])] for row in rows]


@pytest.mark.slow
def test_the_index_has_a_dozen_stocks_side_by_side(quick_builds):
    rule(YEARLY)
    titles = [f"Ground {letter} <b>" for letter in "ABCDEFGHIJKL"]
    sections = {
        f"ground_{at}": SURVEY | {"title": title, "biomass_t": 10_000 + 100 * at}
        for at, title in enumerate(titles)
    }
    tacbook.archive(year_of(2041, sections))
    page, (header, row) = table_in_force()
    assert header == ["Year", *(f"{title}: TAC" for title in titles)]
    assert row == ["2041", *(f"2 {20 * at:03} t" for at in range(12))]
    assert all(title.removesuffix("<b>") in str(page.find("svg")) for title in titles)


@pytest.mark.slow
def test_the_index_marks_held_limits_and_the_working_groups(quick_builds):
    rule(HELD)
    rule(YEARLY, "yearly.yml")
    tacbook.archive(kingklip(2041, SURVEY | decided(tac=5000, longline=1000), "east"))
    tacbook.archive(kingklip(2042, SURVEY | {"procedure": "yearly.yml"}, "west"))
    assert table_in_force()[1] == [
        ["Year", "Kingklip: TAC (east)", "Kingklip: TAC (west)"],
        ["2042", "5 000 t held, working group", "8 000 t"],
        ["2041", "5 000 t working group", "–"],
    ]


def test_a_column_of_final_limits_keeps_its_name_before_this_years_revision(quick_builds):
    rule(STAGED)
    tacbook.archive(kingklip(2041, SURVEY | SPRING))
    tacbook.archive(kingklip(2042, SURVEY | {"previous_tac_t": 5000}))
    assert table_in_force()[1] == [
        ["Year", "Kingklip: Final TAC"],
        ["2042", "4 000 t initial"],
        ["2041", "5 000 t"],
    ]


@pytest.fixture
def released():
    with zipfile.ZipFile(YEARS_OF_FORMAT_3) as archive:
        archive.extractall()


@pytest.mark.parametrize("folder", ["right", "rounded"])
def test_released_records_with_right_limits_still_verify(released, folder):
    verdicts = tacbook.verify(folder)
    assert len(verdicts) >= 3
    assert all(each.passed and each.details == () for each in verdicts)


@pytest.mark.parametrize(
    ("record", "figures"),
    [
        ("decided-share/2042", "longline: 1600 in the record, 900 recomputed"),
        ("decided-share/2043", "longline: 1600 in the record, 900 recomputed"),
        ("changed-share/2042", "longline: 1600 in the record, 800 recomputed"),
        ("decided-while-held/2043", "first: 4000 in the record, 2500 recomputed"),
    ],
)
def test_a_released_record_with_a_wrongly_held_limit_names_the_correction(
    released, record, figures
):
    Path(record).rename("alone")
    (verdict,) = tacbook.verify("alone/v1")
    assert not verdict.passed and verdict.summary.startswith("numbers differ by a correction")
    assert "a held limit now keeps the figure that stood" in verdict.details[0]
    assert figures in verdict.details[1]
    assert tacbook.calculate("alone/v1").limits["stock"]


def test_a_released_record_that_took_another_series_limit_gets_a_warning(released):
    (verdict,) = tacbook.verify("other-series/east-2043/v1")
    assert verdict.passed and "record west-2042/v1" in verdict.details[0]


def test_released_records_serve_as_the_past(released, quick_builds):
    Path("right").rename("records")
    file = tacbook.new_year(2042, "records/2041", out="next/2042.yml")[0]
    recorded = tacbook.calculate("records/2042/v1").limits
    assert tacbook.calculate(file).limits == recorded
    assert load_yaml(file)["document"]["chapters"] == ["survey.md"]
    assert tacbook.diff("records/2041/v1", "records/2041/v2")["procedures"]["stock"]["limits"]
    assert (tacbook.build("records/2044/v1") / "results.json").is_file()
