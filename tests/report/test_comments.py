"""The comments say what is true of the year's numbers, and nothing else."""

import pytest

from support import INPUTS_2008, chapter, words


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
