"""Small, long and extreme values are printed with their digits, in the report and the workbook."""

import io

import numpy as np
import openpyxl
import pytest

import tacbook
from samples.herring import herring_year
from samples.trials import procedure_text, recalculated, results_of, year_for
from support.files import write
from support.reports import Report, words
from support.years import year_file
from tacbook.publish.companions.workbook import workbook
from tacbook.report.recommendation.control_rule_figures import figures_to_draw
from tacbook.rules.calculating.variation import bands

SMALL = """title: a small rule
inputs: {{previous: {{means: Last TAC, unit: t, carried_from: tac}}}}
equations: {{tac: {{means: TAC, unit: t, formula: 1.1 * previous{more}}}}}
limits: [tac]
"""


@pytest.mark.parametrize(("more", "last"), [(", decimals: 2", "2.60"), ("", "2.6")])
def test_a_small_change_is_not_called_unchanged(more, last):
    write(SMALL.format(more=more), "rule.yml")
    year = year_file("fish", {"procedure": "rule.yml", "previous_t": 2.6})
    text = words(tacbook.open_chapter(year, "fish").recommendation())
    assert f"2.86 t, up 0.26 t (10.0%) from {last} t" in text


def test_a_small_step_keeps_its_digits():
    results = results_of({"tac": "q / 200", "q": "a * 4.8e-7"})
    assert "tac: 0.000000012" in repr(results)
    assert results.to_dict()["procedures"]["trial"]["steps"][0]["worked"][0].endswith("= 0.0000024")


@pytest.mark.slow
def test_the_workbook_agrees_on_overflow_underflow_and_small_limits():
    equations = {
        "small": "a * 1.23456789e-9",
        "logistic": "100 / (1 + 9 * exp(-200 * a)) + 20 / (1 + 9 * exp(200 * a))",
        "capped": "min(7, e^(200 * a))",
        "vanishing": "1 - 0.1^(100 * a)",
    }
    content = workbook(results_of(equations, limits=list(equations)))
    (sheet,) = recalculated(content, [{}])
    found = [sheet[f"trial_{name}_limit"] for name in equations]
    assert found == pytest.approx([6.17283945e-9, 100, 7, 1], rel=1e-10, abs=0)
    rows = openpyxl.load_workbook("recalculated/0.xlsx", data_only=True)["trial"].values
    assert {row[5] for row in rows} & {"agrees", "differs"} == {"agrees"}
    assert (
        openpyxl.load_workbook(io.BytesIO(content))["trial"]["C5"].number_format == "0.00000000000"
    )


@pytest.mark.parametrize(
    ("printed", "agrees"),
    [
        (0.714285714285714, True),
        (0.714285714, True),
        (0.71428571429, True),
        (0.714285714295714, False),
    ],
)
def test_a_published_figure_of_many_digits(printed, agrees):
    year = year_for(procedure_text({"tac": "a / 7"}), a=5, published={"tac": printed})
    assert (
        tacbook.calculate(year).to_dict()["procedures"]["trial"]["published"]["tac"]["agrees"]
        == agrees
    )


@pytest.mark.slow
def test_every_case_of_a_long_equation_is_in_the_pdf():
    cases = [{"when": f"a < {n}", "formula": f"{7000 + n} / c"} for n in range(-95, 4)]
    text = procedure_text({"tac": {"cases": [*cases, {"formula": "7777"}]}})
    report, printed = Report(tacbook.build(year_for(text))), []
    for page in report.pdf.pages:
        page.extract_text(visitor_text=lambda text, at, *_: printed.append(text * (at[5] > 30)))
    assert [n for n in (*range(6905, 7004), 7777) if str(n) not in "".join(printed)] == []


def test_the_default_figure_is_what_calc_would_give():
    equations = {
        "tac": "1000 * recent * guard",
        "recent": "mean(x, Y-2, Y-1)",
        "guard": "min(1, x[Y-1] / 4)",
    }
    calculation = results_of(equations).calculations["trial"]
    ((panel,),) = (each.panels for each in figures_to_draw(calculation))
    assert (panel.against.id, [each.id for each in panel.moved]) == (
        "recent",
        ["data.x.2029", "data.x.2030"],
    )
    low = {each.id: np.array([2.0]) for each in panel.moved}
    assert bands(calculation, list(panel.curves.values()), low)[0].settled == [1000]


@pytest.mark.slow
def test_last_years_limit_comes_from_the_records():
    rule = herring_year().with_name("herring.yml").read_text("utf-8")
    bycatch = (
        "  tab: {means: Bycatch allowance, unit: kt, formula: 0.01 * recent}\nlimits: [tac, tab]"
    )
    write(rule.replace("limits: [tac]", bycatch), "herring.yml")
    tacbook.archive(herring_year())
    report = Report(tacbook.build(herring_year(2032, 72_000)))
    assert "Bycatch allowance 8 000 t 7 000 t +1 000 t" in report.pdf_pages[0]
    assert "Year Herring TAC Status" in report.pdf_text
