"""Where version 1.0.0 misread a procedure, and what becomes of its records."""

import zipfile
from pathlib import Path

import pandas as pd
import pytest

import tacbook
from samples.raw_tables import changed, only, saved, trawl_year, trawls
from support.files import ROOT, write
from support.programs import run
from support.reports import Report
from support.years import INPUTS_2008, problems, year_file
from tacbook.indices.hake import classes, cpue, model

OLD_RECORDS = ROOT / "tests" / "records" / "format-1-slips.zip"


def falling(year):
    return 0.04 if year < 2014 else 0.03


def tac_at(index):
    return 40_000 * (0.85 + 0.25 / 0.17 * max(index - 0.84, 0))


def tac(results):
    return results.limits["horse_mackerel2014"]["midwater_tac"]


PRINTED, FROM_DATA = tac_at(0.159262 / 0.169262), tac_at(0.034 / 0.044)


def test_each_reading_of_delta_and_the_warning_with_both_tacs():
    printed = tacbook.calculate(trawl_year(trawls(falling)))
    from_data = tacbook.calculate(trawl_year(trawls(falling), "  readings: {delta: from_data}"))
    assert [tac(printed), tac(from_data)] == pytest.approx([PRINTED, FROM_DATA])
    assert tac(printed.what_if({"horse_mackerel2014.readings.delta": "from_data"})) == FROM_DATA
    for results in (printed, from_data):
        assert "39 936 t with delta: printed and 34 000 t with" in only(results.warnings)


def test_delta_comes_from_all_the_trawls_if_none_is_old():
    frame = saved(trawls(lambda year: 0.01 * (year - 2013), range(2014, 2017)), "trawls.csv")
    result = tacbook.horse_mackerel_cpue(frame, delta="from_data")
    assert list(result.table["cpue"]) == pytest.approx([1, 0.022 / 0.012, 0.032 / 0.012])
    assert "compare with --delta printed" in only(result.warnings)


def test_delta_is_no_choice_for_a_finished_series():
    rows = {year: {"bycatch_t": 3000} for year in (2016, 2017)}
    section = {"only": "pucl", "series": rows, "readings": {"delta": "from_data"}}
    (problem,) = problems(year_file("horse_mackerel2014", section, 2018))
    assert "applies only where tacbook derives a series" in problem.message


@pytest.mark.slow
def test_a_record_keeps_both_readings_without_the_trawls():
    record = tacbook.archive(trawl_year(trawls(falling))).path
    Path("trawls.csv").unlink()
    report = Report(record / "data")
    assert "39 936 t with delta: printed and 34 000 t" in report.pdf_pages[0]
    assert "39 936 t 34 000 t †−5 936 t" in report.html_text("horse_mackerel2014-appendix")
    assert tacbook.verify(record)[0].passed


@pytest.mark.slow
def test_only_the_desert_diamonds_trawls_count():
    own = trawls().assign(vessel="F/V Desert Diamond")
    other = trawls(9, range(2015, 2017)).assign(vessel="Another")
    results = tacbook.calculate(trawl_year(pd.concat([own, other])))
    assert tac(results) == pytest.approx(tac_at(1))
    assert "the trawl is left out" in only(results.warnings)
    assert "another (48)" in run("cpue", "horse-mackerel", "trawls.csv").stderr
    assert tacbook.calculate(trawl_year(own)).warnings == []
    for unclear in (own.assign(vessel=own.index % 2), own.rename(columns={"vessel": "Ship"})):
        assert "column " in only(tacbook.calculate(trawl_year(unclear)).warnings)


def west(**more):
    """The TAC issued is 45 000 × (7/9)² t, and the full one twice that."""
    section = INPUTS_2008 | {"sardine_biomass_t": 250_000, "proportion_west": [0.6, 0.8], **more}
    return year_file("omp14", section, 2016)


@pytest.mark.slow
def test_the_spatial_rule_is_a_share_of_the_tac_issued():
    limits, issued = tacbook.calculate(west()).limits["omp14"], 45_000 * 49 / 81
    names = ("issued_min", "issued_max", "min", "max")
    expected = [share * issued for share in (0.6, 0.8, 1.2, 1.6)]
    assert [limits[f"sardine_west_{name}"] for name in names] == pytest.approx(expected)
    report = Report(tacbook.build(west()))
    assert "at least 60% of the TAC issued 16 333 t" in report.pdf_pages[0]
    assert "32 667" not in report.pdf_text


def test_the_tac_issued_is_the_working_groups_where_it_set_one():
    def decided(**limits):
        return {"exceptional_circumstances": True, "reason": "Invented", "limits": limits}

    june = dict.fromkeys(("survey_start_months", "survey_ratio", "commercial_ratio"), 0.1)
    june |= dict.fromkeys(("anchovy_catch_age1_bn", "anchovy_catch_age0_bn"), 1)
    june |= {"sardine_recruits_bn": 13.74, "anchovy_recruits_bn": 200}
    january = decided(sardine_initial_tac_t=20_000)
    for more, final in (({}, 40_000), ({"decision": decided(sardine_final_tac_t=30_000)}, 30_000)):
        limits = tacbook.calculate(west(decision=january, june=june | more)).limits["omp14"]
        assert limits["sardine_west_issued_min"] == pytest.approx(12_000)
        assert limits["sardine_final_west_issued_max"] == pytest.approx(0.8 * final)


def test_leaving_out_the_proportions_west_gets_a_warning():
    assert tacbook.calculate(west()).warnings == []
    assert "proportion_west" in only(
        tacbook.calculate(year_file("omp14", INPUTS_2008, 2016)).warnings
    )


def test_area_a4_starts_strictly_beyond_34_degrees_20():
    latitudes = pd.Series([31, 33, 34.3333, 34 + 20 / 60, 34.333334])
    assert list(classes.AREAS.of(latitudes < 0, latitudes)) == [1, 2, 2, 2, 3]


def test_old_records_verify_whatever_the_checks_say_but_a_correction_is_named():
    verdicts = {each.path.parent.name: each for each in tacbook.verify(OLD_RECORDS)}
    assert [name for name, each in verdicts.items() if each.passed] == ["trawls", "workbook"]
    assert verdicts["vessels"].summary == "numbers differ by a correction"
    assert "only the Desert Diamond's trawls" in verdicts["vessels"].details[0]


def test_an_old_records_workbook_is_read_as_it_was(quick_builds):
    with zipfile.ZipFile(OLD_RECORDS) as archive:
        archive.extractall("old")
    for source in ("old/workbook/v1", tacbook.build("old/workbook/v1")):
        results = tacbook.calculate(source)
        assert results.limits["horse_mackerel2014"]["pucl"] == 15_589 - 3000
        assert "is a formula" in results.warnings[0]


@pytest.mark.slow
def test_the_correction_to_area_a4_is_named(synthetic, quick_builds, monkeypatch):
    drags = pd.read_csv(synthetic / "synthetic-drags.csv")
    saved(changed(drags, "latitude", drags["latitude"].between(-34.6, -34.3), -34 - 1 / 3), "d.csv")
    surveys = synthetic / "synthetic-hake-surveys.csv"
    section = f"{{previous_tac_t: 130000, cpue: {{drags: d.csv}}, surveys: '{surveys}'}}"
    with monkeypatch.context() as as_released:
        as_released.setattr(model, "AREAS", classes.Classes(lambda coast: coast.area_edges, "up"))
        as_released.setattr(cpue, "_CORRECTION", "")
        record = tacbook.archive(write(f"year: 2022\nhake2018: {section}"), with_raw=True).path
    (verdict,) = tacbook.verify(record)
    assert "area a4 starts strictly beyond 34°20′S" in verdict.details[0]
