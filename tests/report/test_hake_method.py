"""The hake review's account of Appendices A to C, against the specification and the code."""

import re
from fractions import Fraction

import pytest

import tacbook
from support.files import ROOT
from support.reports import spaced, words
from tacbook.indices import specification as spec
from tacbook.report.elements.blocks import Bullets, DisplayedEquation, as_myst

# For each of the twelve steps, what the specification says that it is about.
SUBJECTS = [
    "single drag",
    "sized hake",
    "fillets",
    "dne PQ",
    "sized hake",
    "no hake",
    "dne PQ",
    "ungraded hake but",
    "ungraded hake",
    "broken",
    "above 899",
    "effort",
]


@pytest.fixture(scope="module")
def hake():
    return tacbook.open_chapter("example", "hake2018")


def twelve_steps(passage):
    (steps,) = [each for each in passage.blocks if isinstance(each, Bullets) and each.is_numbered]
    return steps


def test_the_twelve_steps_have_the_specifications_numbers(hake):
    lines = twelve_steps(hake.index_method("records")).markdown().splitlines()
    for number, (line, subject) in enumerate(zip(lines, SUBJECTS, strict=True), 1):
        assert line.startswith(f"{number}. ")
        assert subject in line


def test_the_rules_have_the_specifications_values(hake):
    text = words(hake.index_method("records"))
    for phrase in (
        "a sample of at least 5",
        "at least 2/3 of its drags",
        "A depth of 0 or 999",
        "a code of 500 or more",
        "1 090 minutes on the west coast or 865 minutes on the south",
        "99% quantile",
    ):
        assert phrase in text


@pytest.mark.parametrize(
    ("constant", "value", "phrase"),
    [
        ("LAST_GRID", 777, "above 777"),
        ("FEWEST_DRAGS_IN_CELL", 8, "fewer than 8 drags"),
        ("DAY_MAJORITY", Fraction(3, 4), "at least 3/4"),
        ("UNRECORDED_DEPTHS", (1, 888), "1 or 888"),
        ("FIRST_FOREIGN_VESSEL", 600, "600 or more"),
        ("OUTLIER_QUANTILE", 0.95, "95% quantile"),
    ],
)
def test_the_words_follow_the_constants_of_the_code(hake, monkeypatch, constant, value, phrase):
    monkeypatch.setattr(spec, constant, value)
    assert phrase in words(hake.index_method("records"))


def test_equation_b6_has_every_printed_term_in_order(hake):
    blocks = hake.index_method("standardising").blocks
    lines = [line for block in blocks for line in getattr(block, "blocks", ())]
    assert all(isinstance(line, DisplayedEquation) for line in lines)
    tex = re.sub(r"\\(text|qquad)|[\\{}]", "", " ".join(line.tex for line in lines))
    assert spaced(tex) == (
        "CPUE_y = sum_strata [expalpha + beta_year + gamma_depth + eta_area + autumn "
        "+ median vessel estimate + v(snoek CPUE) + v^prime(snoek CPUE^2) "
        "+ sigma(hmack CPUE) + sigma^prime(hmack CPUE^2) + interactions - delta] "
        "times fracA_stratumA_total"
    )


def test_table_a1_names_the_columns_of_a_table_of_drags(hake):
    named = set(re.findall(r"`(\w+)`", hake.index_method("Table A1").blocks[-1].markdown()))
    manual = (ROOT / "docs/how-to/indices.md").read_text("utf-8")
    (row,) = [line for line in manual.splitlines() if line.startswith("| drags |")]
    columns = set(re.findall(r"`(\w+)`", row))
    assert named == columns - {"landing", "coast"}  # the specification's table has neither


def test_table_c2_has_the_cruises_and_their_marks(hake):
    (table,) = hake.quoted_table("C2").blocks
    rows = {
        int(year): [spaced(cell).replace("\\", "") for cell in cells] for year, *cells in table.rows
    }
    assert list(rows) == list(range(1985, 2019))
    assert rows[1989] == ["AFR 069 ‡", "AFR 075", "AFR 072 §", ""]
    assert rows[1998] == rows[2018] == ["", "", "", ""]
    assert rows[2003] == ["AFR 173", "", "AFR 177", "**AFR 182**"]
    assert rows[2012] == ["**AFR 279**", "", "**AFR 281 ‡**", ""]
    assert rows[2016] == ["**CCH 008**", "", "**CCH 009**", ""]


@pytest.mark.slow
def test_an_audit_brings_the_steps_that_it_cites_and_each_only_once(synthetic):
    alone = tacbook.open_chapter(synthetic / "synthetic.yml", "hake2018")
    myst = as_myst(alone.index_audit().blocks)
    cited = set(re.findall(r"\(report:([\w-]+)\)", myst))
    placed = set(re.findall(r"(?:\{report-anchor\}`|:name: )([\w-]+)", myst))
    assert set(twelve_steps(alone.index_audit()).labels) <= cited <= placed
    assert words(alone.index_derivation()).count("The twelve steps.") == 1


@pytest.mark.slow
def test_each_reading_and_each_row_of_the_audit_leads_to_its_own_step(report_of):
    page = report_of("synthetic").pages["hake2018-appendix"]
    steps = next(each for each in page.select("ol") if "single drag" in each.text).select("li")
    links = {spaced(each.text): each["href"] for each in page.select("article a[href]")}
    cited = {f"A1.{number}": number for number in range(1, 13)}
    cited |= {f"Step {number}": number for number in (5, 6, 7, 9, 10)}
    for name, number in cited.items():
        target = page.find(id=links[name].partition("#")[2])
        assert target.find_parent("li") is steps[number - 1]
