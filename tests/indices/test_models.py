"""The two models on synthetic logbooks, and the solver that they share."""

import io

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy import sparse

import tacbook
from support.files import contents
from support.programs import run
from tacbook.base.progress import quietly
from tacbook.indices.hake.cpue import processed_days
from tacbook.indices.least_squares import Fit
from tacbook.inputs.tables.source import RAW_LIMITS, open_table


def table(synthetic, name):
    return pd.read_csv(synthetic / f"synthetic-{name}.csv")


def saved(frame, name="changed.csv"):
    frame.to_csv(name, index=False)
    return name


@pytest.fixture(scope="module")
def hake(synthetic):
    return tacbook.hake_cpue(
        synthetic / "synthetic-drags.csv", synthetic / "synthetic-landings.csv"
    )


def test_horse_mackerel_agrees_with_statsmodels(synthetic):
    trawls = table(synthetic, "trawls").sample(600, random_state=1)
    trawls.iloc[:4, trawls.columns.get_loc("time")] = ["00:00", "02:59", "03:00", "23:59"]
    dates, effort = (
        pd.to_datetime(trawls["date"]),
        trawls.eval("speed_kn * 1852 * duration_min / 60 * net_height_m"),
    )
    data = {
        "y": np.log(trawls["catch_kg"] / effort + 0.129262),
        "year": dates.dt.year,
        "pair": (dates.dt.month + 1) // 2,
        "period": trawls["time"].str[:2].astype(int) // 3,
    }
    expected = smf.ols("y ~ C(year) + C(pair) + C(period)", pd.DataFrame(data)).fit()
    found = tacbook.horse_mackerel_cpue(saved(trawls)).table
    np.testing.assert_allclose(
        found["cpue"], [1, *np.exp(expected.params.filter(like="year"))], rtol=1e-8
    )
    np.testing.assert_allclose(found["se"], [0, *expected.bse.filter(like="year")], rtol=1e-8)


def test_both_models_recover_the_trend(synthetic, hake):
    truth = table(synthetic, "trend").set_index("year")["abundance"]
    horse = tacbook.horse_mackerel_cpue(synthetic / "synthetic-trawls.csv").table.drop(columns="se")
    for found in (hake.table, horse):
        ratios = found.set_index("year").div(truth, axis=0).dropna()
        assert (ratios / ratios.mean() - 1).abs().max().max() < 0.08  # the trend itself spans 40%


def test_shuffling_rows_and_relabelling_vessels_changes_nothing(synthetic, hake):
    drags = table(synthetic, "drags").sample(frac=1, random_state=2)
    drags["vessel"] = drags["vessel"].where(drags["vessel"] >= 500, 499 - drags["vessel"])
    landings = table(synthetic, "landings").sample(frac=1, random_state=3)
    again = tacbook.hake_cpue(saved(drags), saved(landings, "landings.csv"))
    pd.testing.assert_frame_equal(again.table, hake.table, rtol=1e-11)
    pd.testing.assert_frame_equal(again.detail, hake.detail)
    trawls = table(synthetic, "trawls")
    first, second = (tacbook.horse_mackerel_cpue(saved(t)).table for t in (trawls, trawls[::-1]))
    pd.testing.assert_frame_equal(first, second, rtol=1e-11)


def test_no_row_or_tonne_vanishes(synthetic, hake):
    audit, drags = hake.detail, table(synthetic, "drags")
    assert audit["rows_in"][0] == len(drags)
    assert audit["tonnes_in"][0] == pytest.approx(drags.filter(like="hake_").sum().sum() / 1000)
    assert list(audit.eval("rows_in - rows_removed"))[:-1] == list(audit["rows_in"])[1:]
    assert list(audit.eval("tonnes_in - tonnes_removed + tonnes_added"))[:-1] == pytest.approx(
        list(audit["tonnes_in"])[1:]
    )
    sources = (
        open_table(synthetic / f"synthetic-{name}.csv", RAW_LIMITS)
        for name in ("drags", "landings")
    )
    days, *_ = processed_days(*sources, quietly)
    assert days.filter(regex="hake_.*_kg").sum().sum() / 1000 == pytest.approx(
        audit["tonnes_in"].iloc[-1]
    )


@pytest.mark.slow
def test_the_command_prints_the_table_and_says_what_it_skipped(synthetic):
    result = run(
        "cpue", "hake", saved(table(synthetic, "drags").drop(columns=["coast", "landing"]))
    )
    printed = pd.read_csv(io.StringIO(result.stdout))
    assert list(printed) == [
        "year",
        "paradoxus_west",
        "paradoxus_south",
        "capensis_west",
        "capensis_south",
    ]
    for words in (
        "already reconciled",
        "old boundary",
        "Landings of a single drag (skipped)",
        "Fitting",
    ):
        assert words in result.stderr


def test_a_stratum_that_the_data_cannot_determine_is_named(synthetic):
    drags = table(synthetic, "drags")
    unfished = (
        drags["date"].str.startswith("2011")
        & (drags["coast"] == "south")
        & (drags["longitude"] < 22.01)
    )
    with pytest.raises(tacbook.InputError) as refusal:
        tacbook.hake_cpue(saved(drags[~unfished]))
    assert [problem.place for problem in refusal.value.problems] == [
        f"year 2011, stratum south coast, {band} m, west of 22°E" for band in ("101–200", "201–500")
    ]


def test_a_year_confounded_with_its_months_is_refused(synthetic):
    trawls = table(synthetic, "trawls")
    is_winter, is_2010 = (
        trawls["date"].str[5:7].isin(["07", "08"]),
        trawls["date"].str.startswith("2010"),
    )
    with pytest.raises(tacbook.InputError, match="year 2010: cannot be compared with 2003"):
        tacbook.horse_mackerel_cpue(saved(trawls[is_winter == is_2010]))


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("hake_large_kg", "", "is blank"),
        ("snoek_kg", "-1", "is negative"),
        ("effort_min", "long", "is not a number"),
        ("date", "2011-02-30", "is not a date"),
        ("vessel", "1.5", "is not allowed"),
        ("landing", "nowhere", "is not in"),
    ],
)
def test_a_bad_value_is_named_with_a_count_of_more_like_it(synthetic, column, value, message):
    drags = table(synthetic, "drags").head(5000).astype(object)
    drags.loc[[2500, 2600, 4999], column] = value
    with pytest.raises(tacbook.InputError) as refusal:
        tacbook.hake_cpue(saved(drags), synthetic / "synthetic-landings.csv")
    (problem,) = refusal.value.problems
    assert (problem.file, problem.line, problem.place) == ("changed.csv", 2502, f"column {column}")
    assert message in problem.message
    assert problem.message.endswith("(and 2 more like it)")


def test_the_solver_knows_what_a_deficient_design_determines():
    # Two groups with an intercept, and a column that is never used: the means are 2 and 6.
    design = sparse.csr_array(
        np.array([[1, 1, 0, 0], [1, 1, 0, 0], [1, 0, 1, 0], [1, 0, 1, 0]], dtype=float)
    )
    fit = Fit(design, np.array([[1.0], [3], [5], [7]]))
    asked = sparse.csr_array(
        np.array([[0, -1, 1, 0], [1, 1, 0, 0], [0, 1, 0, 0], [1, 1, 0, 1]], dtype=float)
    )
    assert (fit.rank, list(fit.is_determined(asked))) == (2, [True, True, False, False])
    assert (asked @ fit.coefficients)[:2, 0] == pytest.approx([4, 2])
    assert fit.standard_errors(asked)[:2, 0] == pytest.approx([2**0.5, 1])


def test_the_same_seed_gives_the_same_logbooks(synthetic):
    tacbook.synthetic_logbooks("again")
    assert contents("again") == contents(synthetic)
    with pytest.raises(tacbook.InputError, match="exists already"):
        tacbook.synthetic_logbooks("again", seed=2)


def test_a_trawl_in_a_mistyped_year_is_warned_of(synthetic):
    trawls = table(synthetic, "trawls")
    assert not tacbook.horse_mackerel_cpue(saved(trawls)).warnings
    trawls.loc[0, "date"] = "1903-05-01"
    warning = tacbook.horse_mackerel_cpue(saved(trawls)).warnings[0]
    assert "nothing between 1903 and" in warning
