"""What this year's limits are set against, and what follows from a decision."""

import re

import pytest

import tacbook
from samples.kingklip import SPRING, STAGED, SURVEY, YEARLY, decided, kingklip, rule, year_of
from support.files import write
from support.reports import chapter_words, spaced, words
from tacbook.report.elements.blocks import Passage
from tacbook.report.tables import limits_table

pytestmark = pytest.mark.usefixtures("quick_records")
NEXT = SURVEY | {"previous_tac_t": 5000}


def first_table(results):
    table = limits_table("limits", list(results.calculations.values()), results.edition)
    return words(Passage([table]))


def test_a_first_limit_is_set_against_last_years_first():
    rule(STAGED)
    tacbook.archive(kingklip(2041, SURVEY | SPRING))
    results = tacbook.calculate(kingklip(2042, NEXT | {"biomass_t": 44_000}))
    assert "Initial TAC | 4 400 t | 4 000 t | +400 t" in first_table(results)
    bridge = chapter_words(results, "kingklip")("why_it_changed")
    assert re.search("2041 . 4 000 t.*[+]400 t.*2042 . 4 400 t", bridge)
    assert "5 000" not in bridge


def test_a_comparison_with_last_years_final_figure_says_so(calc):
    rule(STAGED)
    assert "the figure for 2041 is the final one" in calc(kingklip(2042, NEXT))


def test_an_illustrative_year_is_not_set_against_a_real_one_of_another_series():
    rule(YEARLY)
    tacbook.archive(kingklip(2041, SURVEY, status="final"))
    results = tacbook.calculate(kingklip(2042, SURVEY, "example"))
    assert results.ledger("kingklip").standing == ()


def test_a_revision_that_rewrites_what_was_announced_gets_a_warning(calc):
    rule(STAGED)
    tacbook.archive(kingklip(2041, SURVEY))
    assert "warning" not in calc(kingklip(2041, SURVEY | SPRING))

    changed = SURVEY | SPRING | {"biomass_t": 46_000}
    said = calc(kingklip(2041, changed))
    assert "record 2041/v1 announced" in said
    assert "is now 4 600 t, where the record has 4 000 t" in said and "first_t: 4000" in said
    caption = first_table(tacbook.calculate("2041"))
    assert "as they were announced" not in caption and "Record 2041/v1 has other" in caption

    assert (
        "announced" not in calc(kingklip(2041, changed | decided(first=4000))).partition("warn")[2]
    )


def test_a_decision_shows_what_would_follow_from_it():
    rule(YEARLY)
    results = tacbook.calculate(kingklip(2041, SURVEY | decided(tac=5000)))
    (warning,) = results.warnings
    assert "Longline limit" in warning and "would be 1 000 t" in spaced(warning)
    assert results.limits["kingklip"] == {"tac": 8000, "longline": 1600}
    both = kingklip(2041, SURVEY | decided(tac=5000, longline=1600))
    assert tacbook.calculate(both).warnings == []


def test_a_study_carries_a_limit_that_it_does_not_revise():
    rule(STAGED.replace("0.1 * biomass + 0 * previous_tac", "0.9 * previous_tac + 0 * biomass"))
    rule(
        "year,biomass_t\n2042,40000\n2043,40000\n",
        "history.csv",
    )
    start = kingklip(2041, SURVEY | {"history": "history.csv"})
    simulated = []

    def model(simulation):
        for _ in simulation.years():
            simulated.append(simulation.limit("first")[0])
            simulation.observe("biomass", 40_000)
            simulation.record_stock("kingklip", 1e6, 2e6)
            simulation.record_fleet("trawl", simulated[-1])

    study = write("start: 2041.yml\nyears: 3\nsimulations: 2\nseed: 1\n", "params/study.yml")
    tacbook.simulate(study, model=model)
    assert simulated == pytest.approx([6300, 5670, 5103])
    assert list(tacbook.replay(start, 2041, 2043)["first"]) == pytest.approx(simulated)


def test_sections_on_one_rule_are_told_apart(calc):
    rule(YEARLY)
    sections = {"east": SURVEY | {"title": "East coast kingklip"}, "west_coast": SURVEY}
    results = tacbook.calculate(year_of(2041, sections))
    said = calc("2041")
    assert "East coast kingklip" in said and "west coast" in said.lower()
    assert "East coast kingklip" in chapter_words(results, "east")("title")
    assert "west coast" in chapter_words(results, "west_coast")("title").lower()


def test_an_input_called_title_keeps_its_meaning(calc):
    rule(
        YEARLY.replace("inputs:", "inputs:\n  title: {means: A number}").replace(
            "0 * p", "title * 0 * p"
        )
    )
    file = kingklip(2041, SURVEY | {"title": 3, "section_title": "Deep kingklip"})
    assert "Deep kingklip" in calc(file)
    assert tacbook.calculate(file).to_dict()["procedures"]["kingklip"]["inputs"]["title"] == 3


def test_last_years_first_limit_is_the_one_that_was_announced():
    rule(STAGED)
    tacbook.archive(kingklip(2041, SURVEY))
    tacbook.archive(kingklip(2041, SURVEY | SPRING | {"biomass_t": 46_000}), reason="Spring")
    results = tacbook.calculate(kingklip(2042, {"previous_tac_t": 5600, "biomass_t": 44_000}))
    assert "Initial TAC | 4 400 t | 4 000 t | +400 t" in first_table(results)
    said = chapter_words(results, "kingklip")
    assert re.search("2041 . 4 000 t.*[+]600 t.*−200 t.*2042 . 4 400 t", said("why_it_changed"))
    assert "| Year | Final TAC |" in said("earlier_years")


@pytest.mark.parametrize("name", ["example", "example-report"])
def test_a_bundled_year_is_not_set_against_another(name):
    assert all(each.standing == () for each in tacbook.calculate(name).edition.ledgers.values())
