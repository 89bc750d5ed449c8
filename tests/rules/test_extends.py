"""A file that revises a built-in procedure, or another file."""

import pytest

import tacbook
from samples.herring import herring_year, tac
from support.files import write
from support.reports import Report

REVISED = """extends: anchovy2021
title: the revised anchovy rule
years: 2022-2025
parameters:
  alpha: {value: 0.85}
  critical_biomass: {value: 685}
"""
ANCHOVY = "  anchovy_biomass_t: 1380000\n  previous_anchovy_tac_t: 200000\n"


def anchovy_year():
    write(REVISED, "revised.yml")
    return write(f"year: 2022\nanchovy:\n  procedure: revised.yml\n{ANCHOVY}", "2022.yml")


def test_an_entry_changes_just_the_keys_that_it_gives():
    limits = tacbook.calculate(anchovy_year()).limits["anchovy"]
    assert limits["anchovy_initial_tac"] == pytest.approx(0.85 * 0.85 * 300_000)


def test_a_misspelt_name_is_not_taken_for_a_new_entry():
    with pytest.raises(tacbook.InputError, match=r"line 3: parameters\.alpah: .*mean alpha\?"):
        tacbook.check_procedure(write("extends: omp14\nparameters:\n  alpah: {value: 1}"))


def test_a_formula_replaces_the_old_one_with_its_bounds_through_a_chain():
    herring_year(folder="rules")
    write("extends: herring.yml\nparameters: {rate: {value: 0.5}}", "rules/keen.yml")
    write(
        "extends: rules/keen.yml\n"
        "parameters: {share: {means: Share, value: 0.9}}\n"
        "equations: {tac: {formula: share * rate * recent}}\n",
        "uncapped.yml",
    )
    assert tac(herring_year(procedure="rules/keen.yml")) == pytest.approx(150_000)
    assert tac(herring_year(procedure="uncapped.yml")) == pytest.approx(0.9 * 0.5 * 700_000)


@pytest.mark.slow
def test_the_report_says_what_differs_and_bridges_from_the_parent():
    write(f"year: 2021\nanchovy2021:\n{ANCHOVY}", "2021.yml")
    report = Report(tacbook.build(anchovy_year()))
    assert "This procedure revises the 2021 anchovy rule" in report.pdf_pages[0]
    chapter, appendix = report.html_text("anchovy"), report.html_text("anchovy-appendix")
    assert "The revised anchovy rule" in chapter
    assert "Control parameter for anchovy 0.936 0.85" in appendix
    assert "rule gives: Initial directed anchovy TAC: 238 680 t" in appendix  # 0.936 × 0.85 × 300
    assert "Parameters and readings †−21 930 t" in appendix  # 0.086 × 0.85 × 300 000
    assert "0.85 (revised from 0.936) –" in appendix  # it has lost its source
    assert "0.85 Table A1" in appendix  # δ has kept its own
    assert "interim" not in report.pdf_text
    changes = tacbook.diff("2021.yml", "2022.yml")["procedures"]
    assert changes["anchovy"]["name_in_a"] == "anchovy2021"
    assert {"key": "alpha", "a": 0.936, "b": 0.85} in changes["anchovy"]["parameters"]


@pytest.mark.slow
def test_a_revision_keeps_none_of_its_parents_test_results():
    write("extends: omp14\nparameters: {beta: {value: 0.1}}", "keen.yml")
    november = "sardine_biomass_t: 2000000, previous_sardine_tac_t: 200000, "
    november += "anchovy_biomass_t: 1380000, previous_anchovy_tac_t: 200000"
    report = Report(tacbook.build(write(f"year: 2016\nomp14: {{procedure: keen.yml, {november}}}")))
    assert "200 000 t" in report.pdf_pages[0]
    assert not any(words in report.pdf_text for words in ("penguin", "Risk is", "Table 3 "))


def test_a_bare_number_is_told_where_it_belongs():
    with pytest.raises(tacbook.InputError, match=r"line 3: parameters\.beta: .*under value:"):
        tacbook.check_procedure(write("extends: omp14\nparameters:\n  beta: 0.1"))
