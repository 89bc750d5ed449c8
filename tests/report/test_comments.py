"""The comments say what is true of the year's numbers, and nothing else."""

import re

import pytest

from support.files import ROOT, load_yaml
from support.reports import chapter, words
from support.years import BUILT_IN, INPUTS_2008
from tacbook.report.elements.blocks import Paragraph, Passage
from tacbook.rules.comments import fits
from tacbook.rules.loading.loader import built_in


def omp08_comments(**changes):
    return words(chapter("omp08", {**INPUTS_2008, **changes}).comments())


def test_2008():
    comments = omp08_comments()
    assert (
        "just above its Exceptional Circumstances threshold of 250 000 t, by 10 685 t" in comments
    )
    assert "so the TAC is near the minimum of 90 000 t" in comments
    assert "the two-tier floor holds the TAC at 247 500 t" in comments


@pytest.mark.parametrize(
    ("changes", "said", "not_said"),
    [
        ({"sardine_biomass_t": 250_000}, "exactly at its", "just above"),
        ({"sardine_biomass_t": 600_000}, "the sliding floor of equation A.2", "near the minimum"),
        ({"sardine_biomass_t": 900_000}, "no more than 20% from the 162 436 t", "sliding"),
        ({"sardine_biomass_t": 2_000_000}, "gives 222 514 t, and no constraint", "just above"),
        ({"sardine_biomass_t": 5_000_000}, "the maximum TAC of 500 000 t", "minimum"),
        ({"previous_sardine_tac_t": 90_000}, "raised to the minimum TAC of 90 000 t", "sliding"),
        ({"previous_anchovy_tac_t": 300_000}, "holds it at 225 000 t", "two-tier"),
        ({"previous_anchovy_tac_t": 100_000}, "raised to the minimum TAC of 120 000", "two-tier"),
    ],
)
def test_other_omp08_years(changes, said, not_said):
    comments = omp08_comments(**changes)
    assert said in comments
    assert not_said not in comments


@pytest.mark.parametrize(
    ("biomass", "said"),
    [
        (100_000, "allows no catch"),
        (500_000, "scales the TAC down from 193 019 t to 73 969 t"),
        (750_000, "eases that floor: the TAC of 225 448 t"),
        (1_000_000, "the two-tier floor holds the TAC at 247 500 t"),
        (1_646_846, "gives 252 526 t, and no constraint changes it"),
    ],
)
def test_anchovy2021(biomass, said):
    section = {
        "anchovy_biomass_t": biomass,
        "previous_anchovy_tac_t": 350_000,
        "parameters": {"critical_biomass_t": 700_000},
    }
    assert said in words(chapter("anchovy2021", section, 2021).comments())


def test_an_override_is_marked_beside_the_specified_value():
    table = chapter("omp08", {**INPUTS_2008, "parameters": {"alpha": 0.85}}).parameters()
    assert "0.85 (specified: 0.12)" in words(table)


N = r"(−?\d[\d ]*(?:\.\d+)?) t"
# What each phrase claims of the amounts in it. Each amount is rounded to the tonne.
CLAIMS = {
    rf"{N},? (?:which )?is {N} above [^.]*? of {N}": lambda b, by, t: (
        by > 0 and abs(b - t - by) <= 1
    ),
    rf"{N},? (?:which )?is {N} below [^.]*? of {N}": lambda b, by, t: (
        by >= 0 and abs(t - b - by) <= 1
    ),
    rf"{N},? (?:which )?is just above [^.]*? of {N}, by {N}": lambda b, t, by: (
        t <= b <= 1.1 * t + 1
    ),
    rf"{N},? (?:which )?is exactly at [^.]*? of {N}": lambda b, t: b == t,
    rf"gives {N}, which is raised to [^.]*? of {N}": lambda a, b: a <= b,
    rf"gives {N}, and the sliding floor .*? raises that to {N}": lambda a, b: a <= b,
    rf"gives {N}, which gives way to the maximum TAC of {N}": lambda a, b: a >= b,
    rf"gives {N}, but the two-tier floor holds the TAC at {N}: .*? of {N} was above .*? of {N}": (
        lambda a, b, last, tier: a <= b < tier < last
    ),
    rf"gives {N}, but the TAC may fall by no more than (\d+)% from the {N} .*? at {N}": (
        lambda a, share, last, b: a <= b and abs(last * (1 - share / 100) - b) <= 1
    ),
    rf"scales the TAC down from {N} to {N}": lambda a, b: a >= b,
    rf"straight line from {N} at the threshold to {N} .*? and gives {N}": (
        lambda a, b, tac: min(a, b) <= tac <= max(a, b)
    ),
    rf"rises from {N} to {N}": lambda a, b: a < b,
    rf"falls from {N} to {N}": lambda a, b: a > b,
}


def worked_cases(procedure):
    for case in load_yaml(ROOT / "tests" / "cases" / f"{procedure}.yml"):
        if "limits" in case:
            made = chapter(procedure, case["section"], case["year"])
            yield case, made.limits, words(made.comments()), words_of(made.reasons())


def words_of(sentences):
    return words(Passage(map(Paragraph, sentences)))


def amounts(match):
    return [float(each.replace(" ", "").replace("−", "-")) for each in match.groups()]


@pytest.mark.slow
def test_what_each_sentence_claims_is_true_on_the_worked_cases():
    tried = set()
    for procedure in BUILT_IN:
        for case, limits, comments, reasons in worked_cases(procedure):
            assert reasons and "The formula gives" not in comments + reasons, case["name"]
            for pattern, is_true in CLAIMS.items():
                for match in re.finditer(pattern, comments):
                    assert is_true(*amounts(match)), (case["name"], match[0])
                    tried.add(pattern)
            outcome = (
                rf"(?:raised to .*? of|raises that to|way to .*? of|holds .*? at|and gives) {N}"
            )
            for match in re.finditer(rf"{outcome}", comments):
                assert any(abs(amounts(match)[0] - each) <= 0.51 for each in limits.values())
            for match in re.finditer(rf"gives? {N}, and no constraint change", comments):
                assert any(abs(amounts(match)[0] - each) <= 0.51 for each in limits.values())
            assert "allows no catch" not in comments or 0 in limits.values()
    assert set(CLAIMS) - tried <= {rf"falls from {N} to {N}"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("procedure", "limit"), [("hake2018", "tac"), ("horse_mackerel2014", "midwater_tac")]
)
def test_a_stated_change_is_the_change_from_last_year(procedure, limit):
    verbs = set()
    for case, limits, _, reasons in worked_cases(procedure):
        if match := re.search(r"(rise|fall)s? by (?:no more than )?([\d.]+)%", reasons):
            last = (
                case["section"].get("previous_tac_t") or 1000 * case["section"]["previous_tac_kt"]
            )
            change = float(match[2]) * (1 if match[1] == "rise" else -1)
            assert 100 * (limits[limit] / last - 1) == pytest.approx(change, abs=0.051)
            verbs.add(match[1])
    assert verbs == {"rise", "fall"}


@pytest.mark.parametrize("name", BUILT_IN)
def test_each_built_in_comment_fits_its_procedure(name):
    procedure = built_in(name)
    assert procedure.comments
    assert [each.name for each in procedure.comments if not fits(procedure, each)] == []
