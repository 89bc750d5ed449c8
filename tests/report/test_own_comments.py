"""A procedure file's own comments, and what a copy or a revision keeps of a built-in chapter."""

import json
import re
import zipfile

import pytest

import tacbook
from samples.herring import RULE, herring_year
from support.files import ROOT, write
from support.reports import Report, words
from tacbook.rules.ancestry import model_name

CAPPED = """comments:
  capped:
    when: applied(tac) == "maximum TAC"
    equations: [tac]
    says: The surveys would give {rate * recent}, but the TAC may not exceed {cap}.
"""
LOW_CAP = "  parameters: {cap_t: 60000}\n"
OMP14 = (ROOT / "src/tacbook/omps/omp14/omp14.yml").read_text("utf-8")
UNCOMMENTED = re.sub(r"(?ms)^comments:.*?(?=^review:)", "", OMP14)
NOVEMBER = "sardine_biomass_t: 2000000, previous_sardine_tac_t: 200000, "
NOVEMBER += "anchovy_biomass_t: 9000000, previous_anchovy_tac_t: 200000"


def said(rule=RULE, child="", previous=90_000, more=""):
    write(rule, "herring.yml")
    write(f"extends: herring.yml\n{child}", "child.yml")
    file = herring_year(
        previous=previous, procedure="child.yml" if child else "herring.yml", more=more
    )
    return words(tacbook.open_chapter(file, "herring").comments()).partition(" Notes")[0]


@pytest.mark.parametrize(
    ("previous", "more", "sentence"),
    [
        (
            90_000,
            "",
            "The formula gives 70 000 t, but the largest decrease allows no less than 72 000 t.",
        ),
        (50_000, "", "The formula gives 70 000 t, and no bound changes it."),
        (
            50_000,
            LOW_CAP,
            "The formula gives 70 000 t, but the maximum TAC allows no more than 60 000 t.",
        ),
        (
            50_000,
            "  parameters: {threshold_t: 1400000}\n",
            "The modified procedure gives 17 500 t because the mean of three surveys (700 000 t) "
            "is below the biomass threshold (1 400 000 t).",
        ),
    ],
)
def test_a_file_with_no_comments_gets_plain_sentences(previous, more, sentence):
    assert said(previous=previous, more=more) == sentence


def test_a_comment_replaces_the_plain_sentence_only_where_it_holds():
    sentence = "The surveys would give 70 000 t, but the TAC may not exceed 60 000 t."
    assert said(RULE + CAPPED, previous=50_000, more=LOW_CAP) == sentence
    assert words_of_first_page() == sentence
    assert said(RULE + CAPPED).startswith("The formula gives 70 000 t, but the largest")


def words_of_first_page():
    reasons = " ".join(tacbook.open_chapter("2031.yml", "herring").reasons())
    return reasons.replace("\\", "").replace("\u00a0", " ")


def test_of_crossed_bounds_only_the_one_that_finally_decided_applies():
    floor = '  floor: {when: applied(tac) == "largest decrease", says: The floor.}\n'
    assert said(RULE + CAPPED + floor, more=LOW_CAP).startswith("The surveys would give")
    assert "The floor." not in said(RULE + CAPPED + floor, more=LOW_CAP)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"maximum TAC"', '"cap"', "has no case or bound 'cap'; expected .*\"maximum TAC\""),
        (
            "applied(tac)",
            "applied(tca)",
            "'tca' is not an equation with one value; did you mean tac",
        ),
        (' == "maximum TAC"', " > 1", r'expected applied\(equation\) == "label"'),
        ("{cap}", "{cop}", "unknown name 'cop'"),
        ("[tac]", "[tack]", "'tack' is not an equation"),
    ],
)
def test_a_comment_that_does_not_fit_is_refused_at_its_line(old, new, message):
    line = (RULE + CAPPED.partition(old)[0]).count("\n") + 1
    with pytest.raises(tacbook.InputError, match=f"line {line}: comments.capped.*{message}"):
        tacbook.check_procedure(write(RULE + CAPPED.replace(old, new, 1)))


@pytest.mark.parametrize(
    ("child", "start"),
    [
        ("parameters: {rate: {value: 0.2}}", "The surveys would give 140 000 t"),
        ("shapes: {applied: {of: [x], formula: x}}", "The surveys would give 70 000 t"),
        ("comments: {capped: {says: Capped.}}", "Capped."),
        ("comments: {capped: none}", "The formula gives"),
        (
            "equations: {tac: {formula: recent / 5, at_most: {ceiling: cap}}}",
            "The formula gives 140",
        ),
        (
            "equations: {tac: {formula: recent / 5, at_most: {maximum TAC: cap}}}",
            "The formula gives 140",
        ),
    ],
)
def test_a_revision_keeps_only_the_comments_that_still_fit(child, start):
    assert said(RULE + CAPPED, child, 50_000, LOW_CAP).startswith(start)


def omp14_year(rule):
    write(rule, "rule.yml")
    return write(f"year: 2016\npelagic: {{procedure: rule.yml, {NOVEMBER}}}")


@pytest.mark.parametrize(
    ("old", "new", "is_equivalent"),
    [
        ("value: 0.0869", "value: 0.1", True),
        ("formula: beta * B", "formula: (B × beta)", True),
        ("maximum TAC:", "cap:", True),
        ("formula: beta * B", "formula: beta * B * 0.9", False),
        (
            "- when: sardine_biomass < sardine_threshold",
            "- when: sardine_biomass <= sardine_threshold",
            False,
        ),
    ],
)
def test_a_copy_gets_the_built_in_chapter_if_its_formulas_are_equivalent(old, new, is_equivalent):
    made = tacbook.open_chapter(omp14_year(UNCOMMENTED.replace(old, new)), "pelagic")
    comments = words(made.comments())
    assert model_name(made.calc.procedure) == "omp14" * is_equivalent
    assert ("Exceptional Circumstances threshold" in comments) == is_equivalent
    # 0.889 × 0.85 × 300 × (0.7 + 0.3 × 9000 / 1380) = 602.22
    assert re.search(
        r"602 220 t, which gives way to the maximum|(maximum TAC|cap) sets [^.]* gives 602 220 t",
        comments,
    )
    assert bool(made.performance().blocks) == (is_equivalent and "0.1" not in new)


def test_a_record_of_an_earlier_release_gets_todays_chapter():
    with zipfile.ZipFile(ROOT / "tests/records/format-2.zip") as archive:
        archive.extractall("old")
    made = tacbook.open_chapter("old/year/v1", "horse_mackerel2014")
    assert not made.calc.procedure.comments
    assert "Midwater trawl. Recent CPUE is" in words(made.comments())


@pytest.mark.slow
def test_a_revision_keeps_the_notebook_less_what_it_could_make_untrue():
    rule = """extends: omp14
parameters: {spare: {means: Share set aside, value: 0.9}}
equations:
  sardine_tac_unconstrained: {formula: beta * B * kept}
  kept: {number: N.1, means: Share that is kept, formula: spare, prose: A new step.}
"""
    report = Report(tacbook.build(omp14_year(rule)))
    review = report.html_text("pelagic-appendix")
    kept = [
        "The buffer rule",
        "The directed sardine TAC",
        "A new step.",
    ]
    assert [each for each in (*kept, "(N.1)", "Share set aside") if each not in review] == []
    gone = [
        "a fixed share of the biomass",
        "Changes from OMP-08",
        "Risk is",
        "penguin",
        "not in this",
    ]
    assert [each for each in gone if each in report.pdf_text] == []
    assert "The revision of OMP-14" in report.pages["pelagic"].find("article").h1.text
    assert "at 160 000 t (the formula gives 156 420 t)" in report.html_text(
        "pelagic"
    )  # 0.9 × 173.8
    assert "gives way to the maximum TAC of 450 000 t" in report.html_text("pelagic")
    saved = json.loads((report.folder / "notebooks/pelagic.ipynb").read_bytes())
    assert not any("Risk is" in each["source"] for each in saved["cells"])
