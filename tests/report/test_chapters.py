"""Every branch of every rule can be written up, and the coverage table tells the truth."""

import re

import pytest

from support.files import ROOT, load_yaml
from support.reports import chapter, spaced, words
from support.years import BUILT_IN, INPUTS_2008, every_step
from tacbook.indices import specification as spec
from tacbook.omps.coverage import UNNUMBERED, coverage_rows, entries, unnumbered_rows

INDEX_EQUATIONS = {
    "hake2018": [
        spec.PARADOXUS_SHARE,
        spec.LOG_ODDS,
        *spec.HAKE_MODELS.values(),
        spec.STRATUM_TERM,
    ],
    "horse_mackerel2014": [spec.HORSE_MACKEREL_MODEL],
}


@pytest.mark.slow
@pytest.mark.parametrize("procedure", BUILT_IN)
def test_every_worked_case_gets_its_words_and_equations(procedure):
    for case in load_yaml(ROOT / "tests" / "cases" / f"{procedure}.yml"):
        if "limits" in case:
            made = chapter(procedure, case["section"], case["year"])
            parts = (made.recommendation(), made.calculation(), made.comments(), made.equations())
            text = " ".join([*map(words, parts), *made.reasons()])
            assert not re.search(r"\b(nan|NaN|inf|None)\b|\{Y| \.( |$)", text), case["name"]


def numbers(procedure, kind, *statuses):
    chosen = (e for e in entries(BUILT_IN) if (e.procedure, e.kind) == (procedure, kind))
    return {number for entry in chosen if entry.status in statuses for number in entry.numbers}


@pytest.mark.parametrize("procedure", BUILT_IN)
def test_the_equations_called_computed_are_those_that_the_code_defines(procedure):
    defined = {step.number for step in every_step(procedure)} - {""}
    defined |= {each.number for each in INDEX_EQUATIONS.get(procedure, ())}
    assert numbers(procedure, "Equation", "computed") == defined


@pytest.mark.slow
@pytest.mark.parametrize("year", ["example", "2021", "synthetic"])
@pytest.mark.parametrize("kind", ["Table", "Figure"])
def test_the_tables_and_figures_called_present_are_in_the_report(report_of, year, kind):
    report = report_of(year)
    # Only a year with raw tables shows every item of the demersal procedures.
    for procedure in set(report.results["procedures"]) - (
        set(INDEX_EQUATIONS) if year == "example" else set()
    ):
        pages = [
            page for name, page in report.pages.items() if name.startswith((procedure, "metarules"))
        ]
        captions = (each.parent.text for page in pages for each in page.select(".caption-label"))
        matched = " ".join(each.partition("It corresponds to")[2] for each in captions)
        shown = set(re.findall(rf"{kind}\s(\w+)", matched))
        assert numbers(procedure, kind, "computed", "quoted", "redrawn") <= shown


def test_every_item_has_a_status_and_a_note():
    statuses = ("computed", "quoted", "described", "redrawn", "simulated", "absent")
    assert all(entry.status in statuses and entry.note for entry in entries(BUILT_IN))


def unnumbered(procedure):
    return [entry for entry in entries([procedure]) if entry.kind == UNNUMBERED]


@pytest.mark.parametrize("procedure", BUILT_IN)
def test_each_unnumbered_procedure_names_a_heading_unless_it_is_absent(procedure):
    notebook = (ROOT / "notebooks" / f"{procedure}.py").read_text("utf-8")
    metarules = (ROOT / "book/pages/metarules.md").read_text("utf-8")
    headings = re.findall(r"^(?:# )?##+ (.+)$", notebook + metarules, re.MULTILINE)
    assert unnumbered(procedure)
    for entry in unnumbered(procedure):
        assert entry.heading in ([""] if entry.status == "absent" else headings), entry.items


# The general headings say little of what is under them. For items that are placed there, these are
# the start of the item's words, and something that its part of the report has to say.
SAID_UNDER_ITS_HEADING = [
    ("2008", "omp08", "The correction to", "Straw3"),
    ("2008", "omp08", "The lists of data", "Published"),
    ("2021", "anchovy2021", "How α was chosen", "provisional"),
    ("2021", "anchovy2021", "The footnote", "800 000 t"),
    ("example", "omp14", "Closing the season", "the season is to close"),
    ("example", "omp14", "Footnotes 8, 10 and 11", "10.5 cm for anchovy"),
    ("example", "omp14", "Footnotes 8, 10 and 11", "Monthly cut-off lengths"),
    ("example", "omp14", "Footnotes 8, 10 and 11", "at least 50% anchovy"),
    ("example", "omp14", "Appendix B, 1.2", "Yearly checklist"),
    ("example", "hake2018", "A1: the twelve steps", "A landing of a single drag"),
    ("example", "hake2018", "D1.2: the questions", "Yearly checklist"),
    ("example", "hake2018", "D1.2: the guide", "substantial"),
    ("example", "hake2018", "Appendix E", "relative to 2016"),
    ("example", "horse_mackerel2014", "Appendix B: the questions", "Yearly checklist"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("year", "procedure", "item", "phrase"), SAID_UNDER_ITS_HEADING)
def test_an_unnumbered_procedure_is_under_its_heading(report_of, year, procedure, item, phrase):
    (entry,) = [entry for entry in unnumbered(procedure) if entry.items.startswith(item)]
    sections = [
        spaced(heading.parent.get_text())
        for name, page in report_of(year).pages.items()
        if name.startswith(procedure)
        for heading in page.select("section > h2, section > h3")
        if entry.heading in heading.get_text()
    ]
    assert any(phrase in section for section in sections)


def test_the_docs_have_the_same_coverage_tables():
    manual = (ROOT / "docs/reference/coverage.md").read_text("utf-8").replace("**", "")
    numbered_part, unnumbered_part = manual.split("## Unnumbered procedures")
    for part, grid in (
        (numbered_part, coverage_rows(BUILT_IN)),
        (unnumbered_part, unnumbered_rows(BUILT_IN)),
    ):
        rows = [line for line in part.splitlines() if line.startswith("|")][2:]
        assert rows == [f"| {' | '.join(row)} |" for row in grid.plain_rows()]


@pytest.mark.slow
def test_an_illustrative_year_is_marked_on_every_page(report_of):
    report = report_of("example")
    assert all("ILLUSTRATIVE" in page for page in report.pdf_pages)
    assert all(
        "Illustrative" in page.select_one(".bd-header-announcement").text
        for page in report.pages.values()
    )
    assert report.pdf_text.count("redrawn from the text") == 2
    assert "206 628 t 215 588 t" in report.pdf_pages[0]


def test_a_notebook_can_quote_the_limit_in_force():
    limits = {"sardine_tac_t": 100_000}
    decision = {"exceptional_circumstances": True, "reason": "A test", "limits": limits}
    made = chapter("omp08", {**INPUTS_2008, "decision": decision})
    assert round(made.limits["sardine_tac"]) == 90_776
    assert made.limits_in_force == {**made.limits, "sardine_tac": 100_000}
    assert spaced(made.limit_text("sardine_tac")) == "100 000 t"
    with pytest.raises(KeyError, match="no limit tac; the limits are sardine_tac, "):
        made.limits["tac"]
