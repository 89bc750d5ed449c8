"""The Word file against the Open XML SDK's schemas, and the room that its formulas get."""

import os
from importlib.util import find_spec

import pytest

import tacbook
from support.files import write
from support.reports import Report
from support.years import INPUTS_2008, year_file

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
FORMULAS = r"""# Formulas

$\textbf{bold} + \textit{slanted} + \textsf{sans} + \mathbb{R} + \boldsymbol{\beta} + \mathcal{L}$

$$\sum_{i=1}^n \sqrt[3]{x_i} \left( \frac{\hat a}{\overline{b}} \right) \int_0^1 \underbrace{y}_z
\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix} \binom{n}{k} \max_j \boxed{q}$$

A note.[^1]

[^1]: With $\text{words}$ in it.
"""


def faults(report):
    """CI must have the validator."""
    if not find_spec("openxml_audit"):
        assert not os.environ.get("CI"), "openxml-audit is not installed"
        pytest.skip("openxml-audit is not installed")
    from openxml_audit import OpenXmlValidator

    result = OpenXmlValidator().validate(next(report.folder.glob("*.docx")))
    return {f"{each.part_uri}: {each.description}" for each in result.errors}


@pytest.mark.slow
def test_a_report_is_valid(report_of):
    assert faults(report_of("example-pelagic")) == set()


@pytest.mark.slow
def test_so_is_one_with_an_analysts_formulas_which_keep_their_faces():
    write(FORMULAS, "formulas.md")
    year = year_file("omp08", INPUTS_2008, document={"chapters": ["formulas.md"]})
    report = Report(tacbook.build(year))
    runs = {"".join(each.itertext()): each for each in report.word.iterfind(".//{*}oMath/{*}r")}
    assert runs["bold"].find(f"{W}rPr/{W}b") is not None
    assert runs["slanted"].find(f"{W}rPr/{W}i") is not None
    assert faults(report) == set()


@pytest.mark.slow
def test_a_column_is_as_wide_as_its_widest_formula(report_of):
    tables = report_of("example-pelagic").word.iter(f"{W}tbl")
    table = next(each for each in tables if "TAC under the minimum" in "".join(each.itertext()))
    points = [int(each.get(f"{W}w")) / 20 for each in table.iter(f"{W}gridCol")]
    assert points[0] > 90  # p(TAC < c_mntac) in LibreOffice, with the cell's margins
    assert sum(points) < 471
