"""The search of a Word file for the figures of the limits. Every decision here is illustrative."""

import io
import re
import zipfile
from decimal import Decimal

import docx
import pytest

import tacbook
from support.files import ROOT, load_yaml, write
from support.years import INPUTS_2008, year_file
from tacbook.records import word_text as reading
from tacbook.records.sign_off_figures import limits_in_force, numbers_in
from tacbook.records.word_text import word_text
from tacbook.years.record import open_record

NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
)


def r(text, formats=""):
    return f"<w:r><w:rPr>{formats}</w:rPr><w:t>{text}</w:t></w:r>"


def tag(name, *inside):
    return f"<{name}>{''.join(inside)}</{name}>"


def p(*inside):
    return tag("w:p", *inside)


def row(*cells, formats=""):
    return tag("w:tbl", tag("w:tr", tag("w:trPr", formats), *(tag("w:tc", p(r(c))) for c in cells)))


def word_file(**parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, xml in {"document": "", **parts}.items():
            archive.writestr(f"word/{name}.xml", f"<w:root {NAMESPACES}>{xml}</w:root>")
    return content.getvalue()


def has_the_figure(**parts):
    return Decimal(90_776) in set(numbers_in(word_text(word_file(**parts))))


@pytest.mark.parametrize(
    "text",
    [
        *(f"90{space}776 t" for space in ("", " ", "\u00a0", "\u2009", "\u202f", ",", "’")),
        "90\u2060\u00a0\u2060776",
        "90776t",
        "(90 776).",
        "90 776, and",
        "90 776.0",
        "in 2008 90 776 t",
        "Table 1 90 776",
        "80 000–90 776",
    ],
)
def test_the_figure_is_found_however_it_is_typed(text):
    assert has_the_figure(document=p(r(text)))


@pytest.mark.parametrize(
    "text",
    [
        "190 776",
        "190776",
        "1 090 776",
        "1,090,776",
        "90 776 000",
        "90,776,000",
        "90 7760",
        "90 776.5",
        "90 776,5",
        "0.90776",
        "90.776",
        "−90 776",
        "ab90776c",
        "90 767",
    ],
)
def test_another_number_is_not_the_figure(text):
    assert not has_the_figure(document=p(r(text)))


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("1 190 776", ["1190776"]),
        ("28 565,9 and 28,565.9", ["28565.9", "28565.9"]),
        ("0,125", ["0.125"]),
        ("1,125", ["1125", "1.125"]),
    ],
)
def test_a_number_is_read_to_its_end(text, numbers):
    assert list(numbers_in(text)) == [Decimal(number) for number in numbers]


DELETED_MARK = "<w:pPr><w:rPr><w:del/></w:rPr></w:pPr>"
SHOWN = {
    "split over runs": p(r("9"), "<w:proofErr/>", r("0 7", "<w:b/>"), r("76")),
    "between cells": row("1", "90 776", "500"),
    "between tabs": p(r("1"), "<w:r><w:tab/><w:t>90 776</w:t><w:br/><w:t>500</w:t></w:r>"),
    "inserted": p(r("90 "), tag("w:del", r("000")), tag("w:ins", r("776"))),
    "paragraphs joined": p(DELETED_MARK, r("90 ")) + p(r("776")),
    "before a raised mark": p(r("90 776"), r("1", '<w:vertAlign w:val="superscript"/>')),
    "no longer struck": p(r("90 776", '<w:strike w:val="0"/>')),
    "in a text box": p(r("1"), tag("w:r", tag("w:txbxContent", p(r("90 776"))))),
    "in a control": tag("w:sdt", tag("w:sdtContent", p(r("90 776")))),
    "in a fraction": p(tag("m:f", tag("m:num", r("90\u2009776")), tag("m:den", r("2")))),
}
NOT_SHOWN = {
    "after a run with a digit": p(r("1"), r("90 776")),
    "after an inserted digit": p(tag("w:ins", r("1")), r("90 776")),
    "deleted": p(tag("w:del", "<w:r><w:delText>90 776</w:delText></w:r>"), r("95 000")),
    "inserted and deleted": p(tag("w:ins", tag("w:del", r("90 776")))),
    "moved away": p(tag("w:moveFrom", r("90 776"))),
    "in a deleted row": row("90 776", formats="<w:del/>"),
    "over two cells": row("90", "776"),
    "over two paragraphs": p(r("90")) + p(r("776")),
    "hidden": p(r("90 776", "<w:vanish/>")),
    "struck": p(r("90 776", "<w:strike/>")),
    "in a field's source": p("<w:r><w:instrText>REF 90776</w:instrText></w:r>"),
}


@pytest.mark.parametrize("case", [*SHOWN, *NOT_SHOWN])
def test_only_what_the_page_shows_is_searched(case):
    assert has_the_figure(document={**SHOWN, **NOT_SHOWN}[case]) == (case in SHOWN)


@pytest.mark.parametrize("part", ["header2", "footer1", "footnotes", "endnotes", "comments"])
def test_the_margins_are_searched_but_not_the_comments(part):
    assert has_the_figure(**{part: p(r("90 776"))}) == (part != "comments")


def warnings(version, *files):
    lines = []
    assert tacbook.sign_off(version, "The group", files=files, progress=lines.append).is_dir()
    return [line.replace("\u00a0", " ") for line in lines if line.startswith("warning")]


def typed(text, name="tabled.docx"):
    document = docx.Document()
    document.add_paragraph(text)
    document.save(name)
    return name


@pytest.mark.slow
def test_a_file_with_another_fingerprint_gets_a_warning(quick_records):
    def archived(year, status):
        file = year_file("omp08", INPUTS_2008, year, f"{year}.yml", status=status)
        version = tacbook.archive(file, reason="Adopted").path
        return version, open_record(version).description.fingerprint

    def said(version, text):
        return [line for line in warnings(version, typed(text)) if "lacks" not in line]

    _, last_years = archived(2008, "final")
    draft, drafts = archived(2009, "draft")
    final, finals = archived(2009, "final")
    report = f"Inputs: {finals[:12]}\nEarlier versions: version 1 (inputs {drafts[:12]})"
    for text in (report, f"the fingerprint {finals[:12]}.", "Tag 0123456789ab"):
        assert said(final, text) == []
    (warning,) = said(draft, report)
    assert f"{finals[:12]} of record 2009/v2" in warning
    assert "That is a later version" in warning
    (warning,) = said(final, f"The fingerprint of the inputs is:\n{last_years}")
    assert "of record 2008/v1" in warning
    assert warning.endswith("That is another year's, so check that this is the file for 2009")
    for other in (drafts[:12], "0123456789ab"):
        (warning,) = said(final, f"have the fingerprint {other}.")
        assert "normal if it was built before the decision was typed in" in warning
    lines = []
    tacbook.sign_off(final, "The chair", progress=lines.append)
    assert not any("draft" in line for line in lines)


def test_the_working_groups_figure_is_sought_in_place_of_the_procedures(quick_records):
    decision = {"exceptional_circumstances": True, "reason": "Invented"}
    decision["limits"] = {"sardine_tac_t": 95_000}
    version = tacbook.archive(year_file("omp08", {**INPUTS_2008, "decision": decision})).path
    right = typed("95 000 t, 247 500 t and 28 565.9 t", "right.docx")
    assert warnings(version, right, typed("90 776 t, 247 500 t and 28 565.9 t")) == [
        "warning: tabled.docx lacks the figure of a limit in force in record year/v1: "
        "95 000 t (Directed sardine TAC)"
    ]


def test_a_limit_that_the_rule_has_gained_is_not_sought_for_an_older_record():
    with zipfile.ZipFile(ROOT / "tests" / "records" / "format-1.zip") as archive:
        archive.extractall()
    # The limits in force in that record's results.json, rounded to the tonne.
    text = "119 543; 215 588; 8 138; 32 338; 1 000; 7 000; 500; 123 500; 39 483; 6 019"
    assert warnings("example/v1", typed(text)) == []
    assert "119 543 t" in warnings("example/v1", typed(text.replace("119 543", "116 250")))[0]


def test_a_file_that_cannot_be_searched_is_kept_with_a_warning(quick_records, monkeypatch):
    version = tacbook.archive("2008").path
    monkeypatch.setattr(reading, "MOST_XML_BYTES", 1024)
    files = {
        write(b"\xd0\xcf\x11\xe0", "old.DOC"): "is not a .docx",
        write(word_file(document="<w:p>"), "broken.docx"): "is damaged",
        write(word_file(document=p(r("x" * 2000))), "long.docx"): "more than 1 KiB",
    }
    found = warnings(version, *files, write("%PDF", "signed.pdf"))
    for warning, (path, cause) in zip(found, files.items(), strict=True):
        assert warning.startswith(f"warning: {path} was not searched")
        assert cause in warning


@pytest.mark.slow
def test_the_figures_sought_are_those_in_bold_on_the_first_page():
    """Three sections, one of them revised in June, with a departure at each meeting."""
    year = load_yaml(ROOT / "params" / "example.yml")
    for table in (ROOT / "params").glob("example-*.csv"):
        write(table.read_bytes(), table.name)
    departure = {"exceptional_circumstances": True, "reason": "Invented"}
    omp14 = year.pop("omp14")
    omp14["decision"] = {**departure, "limits": {"anchovy_initial_tac_t": 123_456}}
    omp14["june"]["decision"] = {**departure, "limits": {"sardine_final_tac_t": 65_432}}
    version = tacbook.archive(year_file("omp14", omp14, **year)).path
    report, paper = version / "data/tac-report-2022.docx", next(version.glob("data/paper/*.docx"))

    table = next(t for t in docx.Document(report).tables if t.cell(0, 0).text == "Limit")
    in_bold = []
    for line in table.rows[1:]:
        for cell in line.cells[1:]:
            if any(run.bold for run in cell.paragraphs[0].runs) and re.search(r"\d", cell.text):
                in_bold.append(cell.text)
    sought = [amount for _, amount in limits_in_force(open_record(version))]
    assert sought == in_bold
    assert "65\u00a0432\u00a0t" in sought
    assert "123\u00a0456\u00a0t" not in sought
    assert warnings(version, report, paper) == []
    other = tacbook.archive("2008").path
    found = [line for line in warnings(other, report, paper) if "has the fingerprint" in line]
    assert len(found) == 2
