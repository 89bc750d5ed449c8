"""A held limit keeps the figure that stood, and takes it from the section's own past."""

from pathlib import Path

import pytest

import tacbook
from samples.kingklip import HELD, SPRING, STAGED, SURVEY, decided, filled_in, kingklip, rule
from samples.trials import recalculated
from support.files import load_yaml, write
from support.programs import in_r
from support.reports import spaced
from support.years import problems
from tacbook.publish.companions.workbook import workbook

pytestmark = pytest.mark.usefixtures("quick_records")


def limits(file):
    return tacbook.calculate(file).limits["kingklip"]


@pytest.fixture(params=["a year file", "a record"])
def past(request):
    """Leaves an earlier year as one kind of source."""
    rule(HELD)

    def leave(file):
        if request.param == "a record":
            tacbook.archive(file)
            file.unlink()

    return leave


def test_a_share_that_the_group_set_is_held(past, calc):
    past(kingklip(2041, SURVEY | decided(longline=900)))
    assert limits(kingklip(2042)) == {"tac": 8000, "longline": 900}
    assert "warning" not in calc("2042")


def test_a_share_stays_where_the_group_set_only_the_tac(past):
    past(kingklip(2041, SURVEY | decided(tac=5000)))
    assert limits(kingklip(2043)) == {"tac": 5000, "longline": 1600}


def test_a_share_stays_under_the_parameter_that_gave_it(past):
    past(kingklip(2041, SURVEY | {"parameters": {"share": 0.05}}))
    assert limits(kingklip(2042)) == {"tac": 8000, "longline": 400}


def test_a_decision_in_a_held_year_stands_in_the_next(past):
    past(kingklip(2041, SURVEY))
    past(kingklip(2042, decided(longline=300)))
    assert limits(kingklip(2043)) == {"tac": 8000, "longline": 300}


def test_another_figure_for_the_tac_reworks_the_share(past, calc):
    past(kingklip(2041, SURVEY))
    assert limits(kingklip(2042, {"previous_tac_t": 6000})) == {"tac": 6000, "longline": 1200}
    assert "has 8 000 t" in calc("2042")


@pytest.mark.parametrize(("decision", "expected"), [({}, 2400), (decided(longline=900), 900)])
def test_a_parameter_reworks_only_what_the_group_did_not_set(past, decision, expected):
    past(kingklip(2041, SURVEY | decision))
    changed = tacbook.calculate(kingklip(2042)).what_if({"kingklip.parameters.share": 0.3})
    assert changed.limits["kingklip"]["longline"] == pytest.approx(expected)
    in_file = kingklip(2042, {"parameters": {"share": 0.3}})
    assert limits(in_file) == pytest.approx({"tac": 8000, "longline": expected})


@pytest.mark.parametrize("last", [decided(longline=900), {"parameters": {"share": 0.1125}}])
def test_the_file_that_new_writes_stands_alone(last):
    rule(HELD)
    earlier = kingklip(2041, SURVEY | last)
    file = tacbook.new_year(2042)[0]
    earlier.unlink()
    assert limits(file) == pytest.approx({"tac": 8000, "longline": 900})


def test_a_record_of_a_held_year_verifies_alone():
    rule(HELD)
    first = kingklip(2041, SURVEY | decided(longline=900))
    record = tacbook.archive(kingklip(2042)).path
    first.unlink()
    assert [(each.passed, each.details) for each in tacbook.verify(record)] == [(True, ())]
    assert limits(record)["longline"] == 900


@pytest.mark.slow
def test_the_workbook_and_r_keep_and_rework_a_share_as_calc_does():
    rule(HELD)
    kingklip(2041, SURVEY | decided(tac=5000))
    results = tacbook.calculate(kingklip(2042))
    changes = [{}, {"previous_tac_t": 6000}, {"previous_tac_t": 5000, "share": 0.3}]
    assert [each["longline"] for each in in_r(results, "kingklip", changes)] == [1600, 1200, 1500]
    cells = [{f"kingklip_{key}": value for key, value in each.items()} for each in changes]
    sheets = recalculated(workbook(results), cells)
    assert [each["kingklip_longline_t"] for each in sheets] == [1600, 1200, 1500]


def test_the_last_revision_is_what_is_held(past):
    rule(STAGED + "every: {years: 2, from: 2041}\n")
    past(kingklip(2041, SURVEY | decided(first=3000) | SPRING))
    assert limits(kingklip(2042)) == {"first": 4000, "final": 4000}


def test_each_series_keeps_its_own_limits(past, calc):
    past(kingklip(2041, SURVEY, "east"))
    past(kingklip(2042, {"previous_tac_t": 700}, "west"))
    assert limits(kingklip(2043, series="east"))["tac"] == 8000
    assert limits(kingklip(2043, series="west"))["tac"] == 700
    assert "warning" not in calc("east-2043") + calc("west-2043")


def test_a_figure_from_another_series_gets_a_warning(past, calc):
    past(kingklip(2041, SURVEY, "west"))
    assert limits(kingklip(2042, series="east"))["tac"] == 8000
    assert "not of the same series as east-2042" in calc("east-2042")
    assert "warning" not in calc(kingklip(2042, {"previous_tac_t": 8000}, "east"))


def test_two_other_series_are_refused_by_name(past, calc):
    past(kingklip(2041, SURVEY, "west"))
    past(kingklip(2041, SURVEY | {"biomass_t": 50_000}, "south"))
    (problem,) = problems(kingklip(2042, series="east"))
    assert "west-2041" in problem.message and "south-2041" in problem.message

    said = calc(kingklip(2042, {"previous_tac_t": 100}, "east"))
    assert "warning" not in said and "which are of different series" in said
    source = next(Path().glob("*/south-2041*"))
    file = tacbook.new_year(2042, source, out="params/north-2042.yml")[0]
    assert load_yaml(file)["kingklip"]["previous_tac_t"] == 10_000


def test_a_figure_from_an_unrelated_procedure_gets_a_warning(past, calc):
    past(kingklip(2041, SURVEY))
    rule(HELD.replace("the kingklip rule", "another rule"), "other.yml")
    assert "not related to another rule" in calc(kingklip(2042, {"procedure": "other.yml"}))


def test_a_real_year_takes_nothing_from_an_illustrative_one(past):
    past(kingklip(2041, SURVEY))
    (problem,) = problems(kingklip(2042, status="draft"))
    assert problem.place == "kingklip.previous_tac_t"


def test_a_record_comes_before_its_year_file(calc):
    rule(HELD)
    tacbook.archive(kingklip(2041, SURVEY))
    kingklip(2041, SURVEY | {"biomass_t": 45_000})
    assert limits(kingklip(2042))["tac"] == 8000
    assert "record 2041/v1 has 8 000 t, but the year file 2041.yml now gives 9 000" in calc("2042")


@pytest.mark.parametrize(("typed", "differs"), [(8000.5, False), (8000.6, True)])
def test_masses_differ_by_more_than_half_a_tonne(past, calc, typed, differs):
    past(kingklip(2041, SURVEY))
    assert ("warning" in calc(kingklip(2042, {"previous_tac_t": typed}))) == differs


def test_the_history_never_supplies_a_value():
    rule(HELD)
    rule("year,tac_set_t\n2041,8000\n", "history.csv")
    (problem,) = problems(kingklip(2042, {"history": "history.csv"}))
    assert problem.place == "kingklip.previous_tac_t"


@pytest.mark.parametrize(
    ("change", "expected"), [("parameters: {share: 0.3}", 1500), ("readings: {survey: half}", 1600)]
)
def test_a_changed_parameter_reworks_a_typed_share_with_or_without_the_past(change, expected, calc):
    rule(HELD)
    earlier = kingklip(2041, SURVEY | decided(tac=5000))
    file = tacbook.new_year(2042)[0]
    write(f"{file.read_text('utf-8')}  {change}\n", file)
    assert limits(file)["longline"] == expected
    earlier.unlink()
    assert limits(file)["longline"] == expected
    assert ("worked out again as 1 500 t" in calc(file)) == (expected == 1500)


def test_a_correction_that_held_years_missed_is_told_when_the_rule_next_runs(calc):
    rule(HELD)
    for file in (kingklip(2041, SURVEY), kingklip(2042), kingklip(2043)):
        tacbook.archive(file)
    tacbook.archive(kingklip(2041, SURVEY | {"biomass_t": 30_000}), reason="A slip")
    said = []
    file = filled_in(tacbook.new_year(2044, progress=said.append)[0], 40_000)
    for words in (spaced(" ".join(said)), calc(file)):
        assert "record 2042/v1 holds it at 8 000 t, but record 2041/v2 has 6 000 t" in words
