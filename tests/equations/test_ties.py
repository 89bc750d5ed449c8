"""A value on a threshold is on it in every form, whatever binary arithmetic makes of it."""

import numpy as np
import pytest

import tacbook
from samples.herring import herring_year
from samples.near_ties import cases, truths, typed, year_of_conditions
from samples.trials import procedure_text, recalculated, results_of, value_of, year_for
from support.files import write
from support.reports import Report
from support.years import problems
from tacbook.equations.evaluation import Evaluation
from tacbook.publish.companions.workbook import workbook
from tacbook.records import archiving


@pytest.mark.slow
def test_calc_and_arrays_agree_with_exact_arithmetic():
    results, trials = tacbook.calculate(year_of_conditions()), list(cases(2000, seed=1))
    columns = {key: [typed(each)[key] for each in trials] for key in typed(trials[0])}
    found = np.array(list(results.vary("trial", columns).values())).T
    assert found.tolist() == list(map(truths, trials))
    for each in trials[:60]:
        changed = results.what_if({f"trial.{key}": v for key, v in typed(each).items()})
        assert list(changed.limits["trial"].values()) == truths(each)
    assert any(float(a) + float(b) != float(c) for a, b, c, *_ in trials if a + b == c)


@pytest.mark.slow
def test_the_workbook_agrees_with_exact_arithmetic():
    trials = list(cases(12, seed=2))
    changes = [{f"trial_{k.replace('.', '_')}": v for k, v in typed(e).items()} for e in trials]
    sheets = recalculated(workbook(tacbook.calculate(year_of_conditions())), changes)
    for values, sheet in zip(trials, sheets, strict=True):
        assert [sheet[f"trial_holds{n}"] for n in range(len(truths(values)))] == truths(values)


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("1 + 5e-13 * a / 5 > 1", False),
        ("1 + 3e-12 * a / 5 > 1", True),
        ("1e-20 * a > 0", True),
        ("exp(200 * a) > 1e30", True),
        ("1e30 < exp(200 * a) + 1", True),
        ("min(a - 4.999999, 1e12) > 0", True),
    ],
)
def test_the_tolerance_is_relative_and_no_wider(condition, holds):
    assert value_of({"cases": [{"when": condition, "formula": 1}, {"formula": 0}]}) == holds


def test_a_value_keeps_its_noise_but_no_bound_is_said_to_apply():
    equations = {
        "tac": {"formula": "noise + 0.3", "at_most": {"cap": "0.3"}},
        "noise": "0.1 + 0.2 - 0.3 + 0 * a",
        "first": 'max((0.3 as "plain"), (0.1 + 0.2 as "sum"))',
    }
    results = results_of(equations, evidence=["first"])
    steps = {each["id"]: each for each in results.to_dict()["procedures"]["trial"]["steps"]}
    assert steps["noise"]["value"] == 0.1 + 0.2 - 0.3 != 0
    assert steps["noise"]["worked"][0].endswith("= 0.00000")
    assert (steps["tac"]["applied"], steps["first"]["applied"]) == ("within the bounds", "plain")


def test_a_requirement_takes_a_tie_as_equal():
    def year(requirement):
        text = procedure_text({"tac": "a"}, requirements={"whole": requirement})
        return year_for(text, a=0.7, b=0.2, c=0.1)

    assert tacbook.calculate(year("a + b + c == 1")).limits["trial"] == {"tac": 0.7}
    assert "exactly on its threshold" in problems(year("a + b + c < 1"))[0].message


def tied_herring():
    """The mean is 500 000 t, so the largest decrease applies: 0.8 × 90 000 t."""
    year = herring_year()
    write("year,biomass_t\n2028,501400\n2029,555800\n2030,442800\n", "surveys.csv")
    return year


@pytest.mark.slow
def test_the_report_says_that_a_value_is_on_its_threshold():
    report = Report(tacbook.build(tied_herring()))
    assert report.results["procedures"]["herring"]["limits"] == {"tac": 72_000}
    assert "“Mean of three surveys” lies exactly on a threshold of 500 000 t" in report.pdf_pages[0]


@pytest.mark.parametrize(("record_format", "is_named"), [(2, True), (3, False)])
def test_verify_names_the_correction(record_format, is_named, quick_builds, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(Evaluation, "_tolerance", 0)
        earlier.setattr(archiving, "RECORD_FORMAT", record_format)
        record = tacbook.archive(tied_herring()).path
    (verdict,) = tacbook.verify(record)
    assert "50000 in the record, 72000 recomputed" in " ".join(verdict.details)
    assert ("exactly on a threshold" in verdict.details[0]) == is_named
