"""Earlier years, recursions, windows of any length, forecasts, and published tables."""

from pathlib import Path

import numpy as np
import pytest

import tacbook
from samples.herring import RULE, herring_year, tac
from samples.herring_study import study
from samples.trials import (
    SERIES,
    line_of,
    mistakes,
    procedure_text,
    recalculated,
    results_of,
    year_for,
)
from support.files import write
from support.programs import in_r
from support.reports import chapter_words
from support.years import problems
from tacbook.publish.companions.workbook import workbook

SMOOTH = {
    "each_year": {"from": 2026, "before": "x"},
    "formula": "0.5 * x + 0.5 * smooth[year-1]",
}
N = {"n": {"means": "Years in the mean", "value": 3}}


def limit(equations, **top):
    return results_of(equations, **top).limits["trial"]["tac"]


@pytest.mark.slow
def test_a_smoother_in_every_form():
    # x is 3, 1, 4, 2, 8 and 5, so the smoother is 3, 2, 3, 2.5, 5.25 and 5.125.
    results = results_of({"tac": "smooth[Y-1]", "smooth": SMOOTH})
    assert results.limits["trial"]["tac"] == 5.125
    assert results.vary("trial", {"data.x.2025": [35]})["tac"].tolist() == [6.125]
    assert recalculated(workbook(results), [{"trial_data_x_2025": 35}])[0]["trial_tac"] == 6.125
    assert in_r(results, "trial", [{"data.x.2025": 35}])[0]["tac"] == 6.125
    assert "This holds from 2026. Before that" in chapter_words(results, "trial")("equations")


def test_equations_that_read_one_another():
    equations = {
        "tac": "stock[Y]",
        "growth": {"each_year": True, "formula": "0.5 * stock"},
        "stock": {
            "each_year": {"from": 2029, "before": "100"},
            "formula": "stock[year-1] + growth[year-1] - x[year-1]",
        },
    }
    assert limit(equations) == ((150 - 2) * 1.5 - 8) * 1.5 - 5


def test_a_recursion_over_a_window_of_its_own_years():
    own = {"each_year": {"from": 2028, "before": "1"}, "formula": "sum(f, year-2, year-1)"}
    assert limit({"tac": "f[Y]", "f": own}) == 8


FORECAST = {
    "tac": "mean(stock, Y, Y+2)",
    "stock": {"each_year": {"from": "Y", "before": "x"}, "formula": "0.5 * stock[year-1] + 1"},
}


@pytest.mark.slow
def test_a_forecast_starts_afresh_each_year_in_every_form():
    # From 5 it goes to 3.5, 2.75 and 2.375, and from 8 to 5, 3.5 and 2.75.
    results = results_of(FORECAST)
    assert (results.limits["trial"]["tac"], results.warnings) == (2.875, [])
    assert results.vary("trial", {"data.x.2030": [8]})["tac"].tolist() == [3.75]
    assert recalculated(workbook(results), [{"trial_data_x_2030": 8}])[0]["trial_tac"] == 3.75
    assert in_r(results, "trial", [{"data.x.2030": 8}])[0]["tac"] == 3.75
    assert "This holds from 2031." in chapter_words(results, "trial")("equations")
    file = year_for(procedure_text(FORECAST))
    assert tacbook.replay(file, 2030, 2031)["tac"].tolist() == [3.75, 2.875]


@pytest.mark.parametrize(
    ("first", "cause"), [("Y+1", "reads x for Y, but with a lag of 1"), ("2 * Y", "as 2016 or Y+1")]
)
def test_a_forecast_with_a_faulty_start_is_refused(first, cause):
    stock = FORECAST["stock"] | {"each_year": {"from": first, "before": "x"}}
    assert cause in problems(year_for(procedure_text(FORECAST | {"stock": stock})))[0].message


def test_a_recursion_of_two_centuries():
    rows = {year: {"x": year % 7 + 1} for year in range(1900, 2031)}
    equations = {
        "tac": "smooth[Y-1]",
        "smooth": SMOOTH | {"each_year": {"from": 1901, "before": "x"}},
    }
    results = tacbook.calculate(year_for(procedure_text(equations), rows))
    expected = rows[1900]["x"]
    for year in range(1901, 2031):
        expected = (expected + rows[year]["x"]) / 2
    assert results.to_dict()["procedures"]["trial"]["limits"]["tac"] == pytest.approx(expected)


def test_an_earlier_year_may_be_of_a_series_with_a_longer_lag():
    tables = {"data": {"x": {"means": "X"}, "gappy": {"means": "Late", "lag": 2}}}
    assert limit({"tac": "(x - gappy[year-2])[Y-1]"}, tables=tables) == 5 - 6
    (problem,) = mistakes(procedure_text({"tac": "(x - gappy[year-1])[Y]"}, tables=tables))
    assert "with a lag of 1" in problem.message


@pytest.mark.parametrize(
    ("smooth", "cause"),
    [
        ({"each_year": True, "formula": "x + smooth[year-1]"}, "is a recursion with no start"),
        (SMOOTH | {"formula": "x + smooth"}, "write smooth[year-1]"),
        (SMOOTH | {"formula": "x + smooth[year-0]"}, "is in a circle"),
        (SMOOTH | {"formula": "x + smooth[Y-2]"}, "is in a circle"),
        (SMOOTH | {"formula": "x + tac * smooth[year-1]"}, "is in a circle"),
        (SMOOTH | {"formula": "x[year+1]"}, "expected the running year or an earlier one"),
        (SMOOTH | {"each_year": {"from": 2026, "before": "smooth[year-1]"}}, "is in a circle"),
        ({"formula": "x[year-1]"}, "year is the running year"),
    ],
)
def test_a_faulty_recursion_is_refused(smooth, cause):
    (problem,) = mistakes(procedure_text({"tac": "mean(x * smooth, Y-2, Y-1)", "smooth": smooth}))
    assert problem.line
    assert cause in problem.message


@pytest.mark.slow
def test_a_windows_length_may_be_a_parameter_in_every_form():
    results = results_of({"tac": "mean(x, Y-n, Y-1) + x[Y-n]"}, parameters=N)
    expected = {1: 10, 2: 6.5 + 8, 3: 5 + 2, 5: 4 + 1}
    for n, value in expected.items():
        assert results.what_if({"trial.parameters.n": n}).limits["trial"]["tac"] == value
    varied = results.vary("trial", {"parameters.n": [*expected, 2.5, 0, 7]})["tac"]
    np.testing.assert_array_equal(varied, [*expected.values(), *[np.nan] * 3])
    *sheets, refused = recalculated(workbook(results), [{"trial_n": n} for n in (*expected, 2.5)])
    assert [each["trial_tac"] for each in sheets] == list(expected.values())
    assert refused["trial_tac"] == "outside range"
    *steps, refusal = in_r(results, "trial", [{"n": n} for n in (*expected, 2.5)])
    assert [each["tac"] for each in steps] == list(expected.values())
    assert "expected a whole number of years" in refusal
    assert r"\frac{1}{{n}} \sum_{j=y-{n}}^{y-1}".replace("\\", "") in chapter_words(
        results, "trial"
    )("equations").replace("\\", "")


def test_a_length_may_pass_through_a_shape_and_count_a_requirements_years():
    top = {
        "parameters": N,
        "shapes": {"recent": {"of": ["k"], "formula": "sum(x, Y-2*k, Y-k-1)"}},
        "requirements": {"big": {"holds": "x > 1", "each_year": {"from": "Y-n", "to": "Y-1"}}},
    }
    results = results_of({"tac": "recent(n)"}, **top)
    assert results.what_if({"trial.parameters.n": 2}).limits["trial"]["tac"] == 4 + 2
    varied = results.vary("trial", {"parameters.n": [1, 2, 3], "data.x.2028": 1})["tac"]
    np.testing.assert_array_equal(varied, [8, 5, np.nan])


@pytest.mark.parametrize(
    ("n", "cause"),
    [(2.5, "expected a whole number of years"), (0, "runs backwards"), (9, "missing")],
)
def test_a_year_files_length_is_checked(n, cause):
    text = procedure_text({"tac": "mean(x, Y-n, Y-1)"}, parameters=N)
    assert cause in problems(year_for(text, parameters={"n": n}))[0].message


def test_a_length_that_is_not_whole_is_refused_in_the_file():
    parameters = {"n": {"means": "Years", "value": 2.5}}
    (problem,) = mistakes(procedure_text({"tac": "mean(x, Y-n, Y-1)"}, parameters=parameters))
    assert (problem.line, "not a whole number" in problem.message) == (line_of("Y-n"), True)


def test_a_study_tunes_a_length_as_it_would_run_each():
    tune = "tune: {grid: {n: {from: 1, to: 3, steps: 3}}, risk: {herring: 1}}\n"
    candidates = "candidates: {one: {parameters: {n: 1}}, two: {parameters: {n: 2}}}\n"
    file = study(tune + candidates)
    rule = RULE.replace("Y-3", "Y-n").replace(
        "parameters:", "parameters:\n  n: {means: N, value: 3}"
    )
    write(rule, "herring.yml")
    results = tacbook.simulate(file)
    found = results.to_dict()
    runs = [found["candidates"]["one"], found["candidates"]["two"], found]
    catches = [each["fleets"]["purse_seine"]["mean_catch_t"] for each in runs]
    assert len(set(catches)) == 3
    assert results.outcome.tuning.scores.catch["purse_seine"] == pytest.approx(catches)
    write(Path(file).read_text("utf-8").replace("steps: 3", "steps: 4"), file)
    with pytest.raises(tacbook.InputError, match="every value has to be whole"):
        tacbook.simulate(file)


def test_a_table_may_hold_a_forecast():
    tables = {"data": {"x": {"means": "Forecast", "lag": -1}}}
    rows = {**SERIES, 2031: {"x": 6}, 2032: {"x": 7}, 2033: {"x": 9}}
    file = year_for(procedure_text({"tac": "mean(x, Y, Y+1)"}, tables=tables), rows)
    results = tacbook.calculate(file)
    assert (results.limits["trial"]["tac"], results.warnings) == (6.5, [])
    assert "2033,TODO" in tacbook.new_year(2032, file)[1].read_text("utf-8")


def test_in_a_study_an_observation_is_the_next_forecast():
    file = study("", "simulations: 400", "simulations: 2")
    rule = RULE.replace("mean(biomass, Y-3, Y-1)", "biomass[Y+1]").replace(
        "kt}\nparam", "kt, lag: -1}\nparam"
    )
    write(rule, "herring.yml")
    write("year,biomass_t\n2031,1000000\n2032,1200000\n", "surveys.csv")
    seen = []

    def model(simulation):
        for year in simulation.years():
            seen.append(simulation.limit("tac")[0])
            simulation.observe("surveys.biomass", 1_200_000 + 10_000 * (year - 2030))
            simulation.record_stock("herring", 1, 1)
            simulation.record_fleet("fleet", 1)

    write("start: 2031.yml\nyears: 3\nsimulations: 2\nseed: 1", file)
    assert tacbook.simulate(file, model=model).warnings == []
    assert seen[:3] == pytest.approx([120_000, 121_000, 122_000])


PUBLISHED = """Published by someone
StockID,Yr,Survey A,biomass_t,Notes
her1,2028,700,1,
her2,2028,5,1,
her1,2029,820,1,
her1,2030,580,1,revised
her2,2030,oops,1,
"""


def selected(selection, table=PUBLISHED):
    file = herring_year()
    write(table, "all.csv")
    return write(
        file.read_text("utf-8").replace("surveys.csv", f"{{file: all.csv, {selection}}}"), file
    )


def test_one_series_is_taken_out_of_a_published_table():
    table = PUBLISHED.replace("biomass_t", "biomass_kt") + "her3,1990,1,1,\n" * 20_000
    file = selected("where: {StockID: HER1}, columns: {year: Yr, biomass_kt: Survey A}", table)
    assert (tac(file), tacbook.calculate(file).warnings) == (72_000, [])
    tables = tacbook.new_year(2032, file)
    assert tables[1].read_text("utf-8").startswith("year,biomass_kt\n2028,700\n")


@pytest.mark.parametrize(
    ("selection", "line", "cause"),
    [
        ("where: {Stock: her1}, columns: {year: Yr}", 2, "did you mean 'StockID'?"),
        ("where: {StockID: her9}, columns: {year: Yr}", 2, "has no row with 'her9'"),
        ("where: {StockID: [her1, her2]}, columns: {year: Yr}", 4, "2028 is given twice"),
        ("where: {StockID: her2}, columns: {year: Yr, biomass_t: Survey A}", 7, "(Survey A)"),
        ("columns: {year: Yr, biomass_t: Yr}", 2, "one column named twice"),
        ("columns: {year: Yr, biomas_t: Survey A}", 6, "did you mean biomass_t?"),
    ],
)
def test_a_faulty_selection_is_refused(selection, line, cause):
    problem = problems(selected(selection))[0]
    assert (problem.line, cause in str(problem)) == (line, True)
