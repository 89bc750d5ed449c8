"""The engine assumes nothing of a fishery, and the gallery's rules give their worked answers."""

import math
import re

import pytest

import tacbook
from samples.herring import RULE, herring_year
from support.files import ROOT, write
from support.reports import chapter_words

# The public commands for the indices, and the record of which bundled table is quoted.
EDGES = ("rules/definition/june.py", "cli/commands.py", "__init__.py", "records/provenance.py")


def test_no_general_layer_names_a_fishery():
    package = ROOT / "src" / "tacbook"
    named = re.compile("hake|mackerel|sardine|anchov|δ|Africana|Diamond|January|June|paradoxus")
    files = {each.relative_to(package).as_posix(): each for each in package.rglob("*.py")}
    general = (n for n in files if not n.startswith(("omps/", "indices/")) and n not in EDGES)
    assert [name for name in general if named.search(files[name].read_text("utf-8"))] == []


def said(rule=RULE, more=""):
    write(rule, "herring.yml")
    return chapter_words(tacbook.calculate(herring_year(more=more)), "herring")


@pytest.mark.parametrize(
    ("key", "more", "is_there"),
    [
        ("", "", False),
        ("thresholds: {biomass: {value: recent, threshold: threshold}}", "", False),
        ("projections: {biomass: {intervals: {2030: [400, 900]}}}", "", False),
        ("review: {checklist: [All well?]}", "", True),
        ("", "  decision: {exceptional_circumstances: false}", True),
    ],
)
def test_exceptional_circumstances_come_up_only_where_they_apply(key, more, is_there):
    words = said(RULE + key, more)("exceptional_circumstances", heading=True)
    assert ("## Exceptional Circumstances" in words, "Decision" in words) == (is_there, is_there)


def test_a_procedure_says_what_is_substantial():
    rule = RULE.replace("0.8 *", "0.1 *")  # 10% and 20% of the latest survey are 2.8% and 5.5%
    assert "†" not in said(rule)("sensitivity")
    for share, marks in (("2%", 4), ("0.05", 2), ("6%", 0)):
        words = said(f"{rule}substantial: {share}")("sensitivity")
        assert words.count("†") == marks + 1


@pytest.mark.parametrize(
    ("more", "warns"),
    [("", True), (", may_be_zero: true", False), (", plausible: 0 to 2000", False)],
)
def test_a_zero_warns_whatever_the_words(more, warns):
    write(
        RULE.replace("Survey biomass, unit: kt", f"Catch at length, unit: kt{more}"), "herring.yml"
    )
    file = herring_year()
    write("year,biomass_t\n2028,700000\n2029,0\n2030,580000\n", "surveys.csv")
    assert any("is zero" in each for each in tacbook.calculate(file).warnings) == warns


def smoothed():
    value = 41_000
    for survey in (52, 38, 47, 56, 39, 44, 61, 48):
        value += 0.3 * (1000 * survey - value)
    return value


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("ratio", {"advice": 2400 * (2.13 / 2) / (3.51 / 3) * (32.3 / 34) * 0.95}),
        ("stepped", {"tac": 1.15 * 12_000}),
        # The 40th percentile of the standard normal is −0.253347.
        ("buffer", {"ofl": 45_720, "abc": math.floor(45_720 * math.exp(-0.5 * 0.253347))}),
        ("area", {"tac_north": 235, "tac_west": 735, "tac_south": 520, "overall": 1490}),
        ("smoothed", {"tac": 0.12 * smoothed()}),
        # tests/years/test_shipped_steps.py holds this biomass to a second fit.
        ("fitted", {"ofl": 0.25 * 68_400.05, "abc": 0.75 * 0.25 * 68_400.05}),
    ],
)
def test_the_gallery(name, expected):
    results = tacbook.calculate(f"gallery-{name}")
    assert list(results.limits.values()) == [pytest.approx(expected, rel=1e-12)]
    assert (results.warnings, results.to_dict()["status"]) == ([], "illustrative")
    assert tacbook.check_procedure(ROOT / "params" / "gallery" / f"{name}-rule.yml") == []
