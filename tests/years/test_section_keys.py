"""parameters:, published: and the notes that any section can give."""

import pytest

import tacbook
from support.files import ROOT, write
from support.reports import spaced
from support.years import INPUTS_2008, outcome, problems, year_file

TEXT_2008 = (ROOT / "params" / "2008.yml").read_text("utf-8")


def warnings(path):
    return [spaced(warning) for warning in tacbook.calculate(path).warnings]


def test_an_override_changes_the_limit_and_is_noted():
    result = outcome("omp08", {**INPUTS_2008, "parameters": {"alpha": 0.85}})
    expected = 0.85 * 0.85 * 300_000 * (0.7 + 0.3 * 2507.501 / 1380.28)
    assert result["limits"]["anchovy_initial_tac"] == pytest.approx(expected)
    assert result["notes"] == ["The year file sets alpha to 0.85, in place of the specified 0.12."]


def test_parameters_that_contradict_each_other_are_refused():
    section = {**INPUTS_2008, "parameters": {"sardine_maximum_tac_t": 80000}}
    (problem,) = problems(year_file("omp08", section))
    assert problem.place == "omp08.parameters.sardine_maximum_tac_t"
    assert "must not be above" in problem.message


@pytest.mark.parametrize(
    ("printed", "agrees"),
    [
        ("_t: 28565.9", True),
        ("_t: 28566", True),
        ("_t: 28565.91", True),
        ("_t: 28565.90", False),
        ("_t: 28565", False),
        ("_t: 28600", False),
        ("_kt: 28.6", True),
        ("_kt: 28.5", False),
    ],
)
def test_a_published_figure_is_compared_at_its_printed_precision(printed, agrees):
    found = warnings(write(TEXT_2008.replace("_t: 28565.9", printed)))
    assert len(found) == (0 if agrees else 1)


def test_a_missed_figure_is_named_with_both_values():
    (warning,) = warnings(write(TEXT_2008.replace("90776", "90777")))
    assert "the published figure is 90 777 t, but the calculation gives 90 776 t" in warning


def test_a_year_outside_the_period_runs_with_a_warning():
    (warning,) = warnings(year_file("omp08", INPUTS_2008, year=2013))
    assert "2013 is outside the period of OMP-08" in warning


@pytest.mark.parametrize(("biomass", "count"), [(400_000, 1), (499_999, 1), (500_000, 0)])
def test_omp08_says_where_it_gives_no_smoothing(biomass, count):
    found = warnings(year_file("omp08", {**INPUTS_2008, "anchovy_biomass_t": biomass}))
    assert len([warning for warning in found if "no smoothing" in warning]) == count


@pytest.mark.parametrize(
    ("section", "asked_for"),
    [
        ({"anchovy_biomass_t": 1_200_000}, ["previous_anchovy_tac_t"]),
        ({"anchovy_biomass_t": 500_000}, ["parameters.critical_biomass_t"]),
        (
            {"anchovy_biomass_t": 750_000},
            ["previous_anchovy_tac_t", "parameters.critical_biomass_t"],
        ),
    ],
)
def test_anchovy2021_asks_only_for_what_matters(section, asked_for):
    found = problems(year_file("anchovy2021", section, 2021))
    assert [problem.place for problem in found] == [f"anchovy2021.{key}" for key in asked_for]
