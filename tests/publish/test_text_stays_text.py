"""Nothing that a procedure file says is taken for markup, a formula or code."""

import json
import re
from pathlib import Path

import openpyxl
import pytest

import tacbook
from support.files import write
from support.reports import Report

AWKWARD = {
    "title": '<script>alert(1)</script> #strong[t] & "q"',
    "means": "=1+1 <b>m</b> $x$ *z* | {{ 7*7 }}",
    "input": "</title> `c` [a](b) \\alpha $\\frac$ @ref",
    "label": "<i>l</i> | #read('x') $ :::{note}",
    "bound": "@cap <r><t>x</t></r> ~ //",
    "unit": "<u>$ per #",
    "source": "![i](j.png) &amp; {% raw %}",
    "heading": "<img src=x onerror=alert(2)> #h",
    "prose": "```{include} /etc/hostname ```",
    "caption": ":alt: 'x' <em>c</em> %",
    "note": "+SUM(A1) <s>n</s> _u_",
}


def rule():
    said = AWKWARD
    equation = {
        **{key: said[key] for key in ("means", "heading", "prose")},
        "unit": "t",
        "cases": [
            {"when": "x > 1", "label": said["label"], "formula": "k * x * mean(i, Y-1, Y-1)"},
            {"formula": "0"},
        ],
        "at_least": {said["bound"]: "1"},
    }
    return {
        "title": said["title"],
        "reference": said["source"],
        "introduction": said["prose"],
        "inputs": {"x": {"means": said["input"], "unit": said["unit"]}},
        "tables": {
            "t": {"means": said["note"], "i": {"means": said["label"], "unit": said["unit"]}}
        },
        "parameters": {"k": {"means": said["caption"], "value": 10, "source": said["source"]}},
        "equations": {"tac": equation},
        "limits": ["tac"],
        "requirements": {said["note"]: "x >= 0"},
        "notes": {"n": {"warning": said["note"]}},
        "readings": {"r": {"says": said["heading"], "equations": ["tac"]}},
        "review": {"checklist": [said["label"]], "guidance": said["bound"]},
        "figures": {
            said["title"]: {
                "caption": said["caption"],
                "against": "x",
                "draw": {said["input"]: "tac"},
                "marks": {said["means"]: "k"},
            }
        },
    }


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("awkward")
    write(json.dumps(rule()), folder / "rule.yml")
    write("year,i\n2028,1\n2029,2\n", folder / "i.csv")
    for year, x in ((2029, 3), (2030, 5)):
        section = f"own: {{procedure: rule.yml, x: {x}, t: i.csv}}"
        write(f"year: {year}\n{section}", folder / f"{year}.yml")
    return folder


def squeezed(text):
    return re.sub(r"\s", "", text).replace("’", "'")


def assert_is_text(report, keys):
    html = "".join(map(report.html_text, set(report.pages) - {"search", "genindex"}))
    for form in (html, report.pdf_text, report.word_text):
        assert [key for key in keys if squeezed(AWKWARD[key]) not in squeezed(form)] == []
    for page in report.pages.values():
        assert not any("alert" in script.text for script in page.select("script"))
        assert not page.select("article :is(b, i, u, s), img[src$='j.png'], img[onerror]")


@pytest.mark.slow
def test_in_a_years_report(folder):
    report = Report(tacbook.build(folder / "2030.yml", folder / "out"))
    assert_is_text(report, AWKWARD)
    assert "<script" not in "".join(p.read_text("utf-8") for p in report.folder.rglob("*.svg"))
    sheet = openpyxl.load_workbook(next(report.folder.glob("*.xlsx")))["own"]
    cells = [cell for row in sheet.iter_rows() for cell in row if isinstance(cell.value, str)]
    assert {cell.data_type for cell in cells if AWKWARD["means"] in cell.value} == {"s"}
    notebook = json.loads((report.folder / "notebooks/own.ipynb").read_bytes())
    assert not any("alert" in "".join(cell["source"]) for cell in notebook["cells"])
    outputs = [each["data"] for cell in notebook["cells"] for each in cell.get("outputs", ())]
    assert not re.search(r"(?<!\\)<", "".join("".join(d.get("text/markdown", "")) for d in outputs))


@pytest.mark.slow
def test_in_the_procedures_own_pages(folder):
    tacbook.check_procedure(folder / "rule.yml", folder / "pages")
    assert_is_text(Report(folder / "pages"), AWKWARD.keys() - {"label", "bound"})


def test_in_a_new_year_file_and_the_index_of_records(folder, quick_builds):
    year, *_ = tacbook.new_year(2031, tacbook.archive(folder / "2030.yml").path)
    with pytest.raises(tacbook.InputError, match="TODO"):
        tacbook.calculate(year)
    assert "&lt;b&gt;m" in Path("records/index.html").read_text("utf-8")


@pytest.mark.parametrize(
    "symbol", [r"\input{x}", r"\href{a}{b}", "x$ #read('a') $", "x_{", r"\nosuch", "a^b^c"]
)
def test_a_symbol_that_will_not_typeset_is_refused_by_name(symbol):
    stated = rule()
    stated["parameters"]["k"]["symbol"] = symbol
    with pytest.raises(tacbook.InputError, match=r"parameters\.k\.symbol: .*will not typeset"):
        tacbook.check_procedure(write(json.dumps(stated), "rule.yml"))
