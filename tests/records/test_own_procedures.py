"""A record holds its rule."""

import json
import shutil
import zipfile
from pathlib import Path

import bagit
import pytest

import tacbook
from samples.herring import RULE, herring_year, tac
from support.files import ROOT, write
from support.programs import run
from tacbook.base import resources

pytestmark = pytest.mark.usefixtures("quick_builds")


def verdict(record):
    (only,) = tacbook.verify(record)
    return only


@pytest.fixture
def record():
    """Of a file that extends one in another folder."""
    write(RULE, "work/base/herring.yml")
    write(
        "extends: '../base/herring.yml'  # ours\nparameters: {rate: {value: 0.2}}", "work/a/r.yml"
    )
    return tacbook.archive(herring_year(procedure="r.yml", folder="work/a")).path


def test_it_verifies_after_its_files_are_changed_or_deleted(record):
    assert json.loads((record / "data/record.json").read_bytes())["format"] == 4
    write(RULE.replace("150", "100"), "work/base/herring.yml")
    assert verdict(record).passed
    shutil.rmtree("work")
    assert (verdict(record).passed, verdict(record).details) == (True, ())
    assert tac(record) == pytest.approx(140_000)


def test_a_changed_parent_makes_a_new_version_and_shows_in_diff(record):
    write(RULE.replace("Y-3", "Y-2"), "work/base/herring.yml")
    second = tacbook.archive("work/a/2031.yml", reason="A shorter window")
    assert (second.version, second.is_new) == (2, True)
    (change,) = tacbook.diff(record, second.path)["procedures"]["herring"]["formulas"]
    assert change["key"] == "recent"


def test_an_edit_to_the_stored_rule_is_found_even_if_the_checksums_are_remade(record):
    stored = record / "data/inputs/herring.extends-1.yml"
    write(stored.read_text("utf-8").replace("^2", "^3"), stored)  # off this year's path
    bagit.Bag(str(record)).save(manifests=True)
    assert verdict(record).outcome == "altered"


@pytest.mark.parametrize("in_the_way", [False, True])
def test_new_from_a_record_gives_a_year_that_works(record, in_the_way):
    shutil.rmtree("work")
    if in_the_way:
        write("someone else's", "params/herring.yml")
    year, table, *copies = tacbook.new_year(2032, record)
    assert len(copies) == 2
    assert "previous_tac_t: 140000" in year.read_text("utf-8")
    write(table.read_text("utf-8").replace("TODO", "700000"), table)
    assert tac(year) == pytest.approx(140_000)
    assert not in_the_way or Path("params/herring.yml").read_text("utf-8") == "someone else's"
    assert len(tacbook.new_year(2032, record, out="params/again.yml")) == 2  # the copies serve


@pytest.mark.parametrize("section", ["anchovy2021:", "own:\n  procedure: mine.yml"])
def test_verify_says_when_the_built_in_rule_has_changed_since(section, monkeypatch):
    write("extends: anchovy2021", "mine.yml")
    record = tacbook.archive(write(f"year: 2021\n{section}\n  anchovy_biomass_t: 1646846")).path
    assert verdict(record).details == ()
    later = Path(shutil.copytree(resources.OMPS, "later")).resolve()
    rule = later / "anchovy2021/anchovy2021.yml"
    write(rule.read_text("utf-8").replace("0.936", "0.9"), rule)
    monkeypatch.setattr(resources, "OMPS", later)
    found = verdict(record)
    assert found.passed
    assert "differs from today's built-in anchovy2021, in parameter.alpha.value" in found.details[0]
    (limits,) = tacbook.calculate(record).limits.values()
    assert round(limits["anchovy_initial_tac"]) == 252_526


@pytest.mark.slow
def test_records_of_format_1_verify_and_serve_as_earlier_years():
    zipfile.ZipFile(ROOT / "tests/records/format-1-years.zip").extractall()
    verdicts = tacbook.verify("records")
    assert [each.outcome for each in verdicts] == ["verified"] * 7
    assert "previous_sardine_tac_t: 90776" in tacbook.new_year(2009, "records/2008")[0].read_text(
        "utf-8"
    )
    assert run("diff", "records/pelagic-2016/v1", "records/pelagic-2017").returncode == 0
    as_archived = write(Path("records/2008/v1/data/inputs/year.yml").read_bytes(), "2008.yml")
    assert not tacbook.archive(as_archived).is_new
    assert "pucl-2018/v1" in Path("records/index.html").read_text("utf-8")
