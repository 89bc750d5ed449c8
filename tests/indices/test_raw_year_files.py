"""A year file that names raw tables: its report, its record and the year after."""

import hashlib
import shutil
from pathlib import Path

import bagit
import pandas as pd
import pytest

import tacbook
from support.files import contents, load_yaml, write
from support.programs import run
from support.years import problems


@pytest.fixture
def year(synthetic):
    return shutil.copytree(synthetic, Path("raw")) / "synthetic.yml"


def changed(year, old, new):
    assert old in year.read_text("utf-8")
    return write(year.read_text("utf-8").replace(old, new), year.with_name("changed.yml"))


RAW_CPUE = "{drags: synthetic-drags.csv, landings: synthetic-landings.csv}"


@pytest.mark.slow
def test_raw_tables_give_the_limits_of_the_series_that_the_command_prints(year):
    printed = run(
        "cpue", "hake", "raw/synthetic-drags.csv", "--landings", "raw/synthetic-landings.csv"
    )
    write(printed.stdout, "raw/cpue.csv")
    raw, finished = (
        tacbook.calculate(each).to_dict() for each in (year, changed(year, RAW_CPUE, "cpue.csv"))
    )
    assert raw == finished


@pytest.mark.slow
def test_later_logbooks_do_not_change_a_past_year(year):
    earlier = changed(year, "year: 2022", "year: 2021")
    before = tacbook.calculate(earlier).to_dict()
    trawls = pd.read_csv("raw/synthetic-trawls.csv")
    trawls[trawls["date"] < "2020"].to_csv("raw/synthetic-trawls.csv", index=False)
    drags = pd.read_csv("raw/synthetic-drags.csv")
    drags.assign(snoek_kg=drags["snoek_kg"].mask(drags["date"] > "2020", 9999)).to_csv(
        "raw/synthetic-drags.csv", index=False
    )
    assert tacbook.calculate(earlier).to_dict() == before


@pytest.mark.slow
def test_the_appendix_has_the_equations_the_audit_and_the_plots(report_of, synthetic):
    report = report_of("synthetic")
    digest = hashlib.sha256((synthetic / "synthetic-drags.csv").read_bytes()).hexdigest()
    for words in (
        "(B1)",
        "(B6)",
        "(A1)",
        "Foreign vessels",
        "Standardised against nominal",
        "Residuals by year",
        digest,
    ):
        assert words in report.pdf_text


@pytest.mark.slow
def test_no_vessel_is_named_in_what_a_build_keeps(year, quick_builds):
    drags = pd.read_csv("raw/synthetic-drags.csv")
    drags.replace({"vessel": {511: 7654321}, "company": {90: 8765432}}).to_csv(
        "raw/synthetic-drags.csv", index=False
    )
    record = tacbook.archive(year).path
    assert not any(b"7654321" in data or b"8765432" in data for data in contents(record).values())
    shown = [
        tacbook.open_chapter(record, name).index_derivation()
        for name in ("hake2018", "horse_mackerel2014")
    ]
    assert all(passage.blocks for passage in shown)


@pytest.mark.slow
def test_verify_says_what_it_could_not_recompute_without_the_logbooks(year, quick_builds):
    record = tacbook.archive(year).path
    (without,) = tacbook.verify(record)
    assert without.passed
    assert "hake2018.cpue could not be recomputed from the drags and landings" in without.details[0]
    (found,) = tacbook.verify(record, raw="raw")
    assert found.details == (
        "hake2018.cpue was derived again from its raw tables",
        "horse_mackerel2014.trawls was derived again from its raw tables",
    )
    write(b"later rows\n", "grown/synthetic-drags.csv")
    (grown,) = tacbook.verify(record, raw="grown")
    assert "synthetic-drags.csv' differs from the file of that name" in grown.details[1]
    assert "trawls, which the record does not hold" in grown.details[2]

    estimated = tacbook.calculate(record).year_file.estimated_series("hake2018")
    assert estimated["cpue.capensis_west"] == "from the logbooks"
    assert not any(id.startswith("surveys.") for id in estimated)


@pytest.mark.slow
def test_logbooks_go_into_a_record_only_on_request(year, quick_builds):
    drags = Path("raw/synthetic-drags.csv").read_bytes()
    assert drags not in contents(tacbook.archive(year).path).values()
    record = tacbook.archive(year, reason="with the logbooks", with_raw=True).path
    assert drags in contents(record).values()
    bagit.Bag(str(record)).validate()
    shutil.rmtree("raw")
    assert "was derived again" in tacbook.verify(record)[0].details[0]


@pytest.mark.slow
def test_a_stored_series_that_its_logbooks_do_not_give_is_found(year, quick_builds, monkeypatch):
    record = tacbook.archive(year, with_raw=True).path
    monkeypatch.setattr("tacbook.indices.specification.HAKE_DELTA_SHARE", 0.2)
    (verdict,) = tacbook.verify(record)
    assert verdict.outcome == "differs"
    assert verdict.details[0].startswith("first at hake2018 step j_cpue_paradoxus_west")


def test_linked_logbooks_keep_their_paths(year):
    linked = changed(year, RAW_CPUE, RAW_CPUE.replace("}", ", linked: true}"))
    path = tacbook.new_year(2023, linked, out="next/2023.yml")[0]
    assert load_yaml(path)["hake2018"]["cpue"] == {
        "drags": {"file": "../raw/synthetic-drags.csv"},
        "landings": {"file": "../raw/synthetic-landings.csv"},
        "linked": True,
    }


def test_next_year_asks_for_new_logbooks(year):
    path, *_ = tacbook.new_year(2023, year)
    new = load_yaml(path)
    assert new["hake2018"]["cpue"] == {"drags": "TODO", "landings": "TODO"}
    assert new["horse_mackerel2014"]["trawls"] == "TODO"
    assert all("is still TODO" in problem.message for problem in problems(path))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (RAW_CPUE, "{landings: synthetic-landings.csv}", "expected either file, or drags"),
        (RAW_CPUE, "{drags: synthetic-drags.csv, file: x.csv}", "expected either file, or drags"),
        ("synthetic-landings.csv", "", "is blank"),
        ("synthetic-trawls.csv", "nowhere.csv", "there is no file"),
        ("synthetic-horse-mackerel.csv", "both.csv", "is also derived from the raw table"),
    ],
)
def test_a_bad_entry_for_raw_tables_is_refused(year, old, new, message):
    pd.read_csv("raw/synthetic-horse-mackerel.csv").assign(cpue=1).to_csv(
        "raw/both.csv", index=False
    )
    (problem,) = problems(changed(year, old, new))
    assert message in problem.message
