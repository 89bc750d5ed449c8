"""Pictures, notes, tables and templates as an analyst already has them."""

import io
import zipfile
from copy import deepcopy

import docx
import pytest
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import qn
from PIL import Image
from pypdf import PdfReader

import tacbook
from samples.own_chapters import notebook, own_year, picture
from support.files import write
from support.programs import libreoffice
from support.reports import Report
from tacbook.publish.pages.grids import tables_in

pytestmark = pytest.mark.slow
TEXT = """# Gear

<center><img src="net.png" width="200"></center>

<p align="center">
<img src="net.png" style="width: 30%"><br>The same net
</p>

![From a camera](deck.jpg) ![Scanned](chart.tif) ![Drawn](flow.svg)

One[^p], two[^p], and three.[^q] Four.[^p]

[^p]: Provisional.
[^q]: Queried.
"""
FLOW = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="40"><foreignObject width="90" '
    'height="40"><p xmlns="http://www.w3.org/1999/xhtml">Haul</p></foreignObject></svg>'
)
LINE = "".join(f"{number:>10}" for number in range(100, 111))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder, said = tmp_path_factory.mktemp("brought"), []
    write(TEXT, folder / "gear.md")
    write(picture("red"), folder / "net.png")
    write(picture("blue", "TIFF"), folder / "chart.tif")
    write(FLOW, folder / "flow.svg")
    photo = Image.new("RGB", (90, 70), "lime")
    photo.save(folder / "deck.jpg", "MPO", save_all=True, append_images=[photo])
    write("a\n1\n", folder / "data/one.csv")
    notebook(
        folder / "cells.ipynb",
        "import glob, pandas as pd, tacbook\nfrom myst_nb import glue\n"
        "glue('day', pd.Timestamp('2041-03-05'), display=False)",
        "md Sailed on {glue:text}`day`.",
        f"print({LINE!r}); print(glob.glob('*.csv', root_dir='data'))",
        ("pd.Series([1, 2]).plot();", {"mystnb": {"figure": {"caption": "A rise."}}}),
        "tacbook.open_chapter(year_file, 'omp08').table([['Head'], ['body']], 'By position.')",
    )
    files = ["net.png", "chart.tif", "flow.svg", "deck.jpg", "data"]
    year = own_year(folder, {"notebook": "gear.md"}, chapters=["cells.ipynb"], files=files)
    return Report(tacbook.build(year, folder / "out", progress=said.append)), said


def test_every_picture_is_in_every_form(built):
    report, said = built
    shown = [each["src"] for each in report.pages["omp08"].select("article img")]
    assert [each.rpartition(".")[2] for each in shown] == ["png", "png", "jpg", "png", "svg"]
    assert all((report.folder / "html" / each).is_file() for each in shown)
    assert len(report.word.findall(".//{*}drawing")) == 6
    in_pdf = {e.image.convert("RGB").getpixel((9, 9)) for p in report.pdf.pages for e in p.images}
    assert {(255, 0, 0), (0, 0, 255), (0, 255, 1)} <= in_pdf
    with zipfile.ZipFile(next(report.folder.glob("*.docx"))) as archive:
        assert sum(each.endswith(".jpg") for each in archive.namelist()) == 1
    (warning,) = (each for each in said if each.startswith("warning"))
    assert "gear.md, line 9: flow.svg has text in a foreignObject" in warning
    assert report.pages["cells"].select_one("article img")["alt"] == "A rise."


def test_the_words_are_in_every_form(built):
    report, _ = built
    html = report.html_text("omp08") + report.html_text("cells")
    for text in (html, report.pdf_text, report.word_text):
        for words in ("The same net", "Sailed on 2041-03-05.", "['one.csv']", "By position."):
            assert words in text


def test_a_note_is_printed_once_and_a_long_line_whole_in_word(built):
    report, _ = built
    (converted,) = libreoffice([next(report.folder.glob("*.docx"))], "pdf", "converted")
    for pdf in (report.pdf, PdfReader(converted)):
        text = "\n".join(page.extract_text() for page in pdf.pages)
        assert text.count("Provisional") == 1
        assert "One1,two1,andthree.2Four.1" in "".join(text.split())
        assert LINE.split() in [line.split() for line in text.splitlines()]


def test_headers_of_two_levels_are_read_downwards():
    head = "<tr><th>year<th colspan=2>catch<th>total<tr><th><th>west<th>east<th>"
    (grid,) = tables_in(f"<table><thead>{head}</thead><tr><td>1<td>2<td>3<td>5</table>")
    assert grid.headers == ["year", "catch, west", "catch, east", "total"]


def awkward_template():
    """It has numbered headings, decimal margins, an object in its header and a landscape end."""
    document = docx.Document()
    numbering = document.styles["List Number"].element.pPr.numPr
    document.styles["Heading 1"].element.get_or_add_pPr()._insert_numPr(deepcopy(numbering))
    header = document.sections[0].header
    header.paragraphs[0].text = "Bay Institute"
    embedded = Part(PackURI("/word/embeddings/crest.bin"), "application/x-crest", b"crest", None)
    header.part.relate_to(embedded, "http://example.org/crest")
    last = document.add_section()
    last.page_width, last.page_height = last.page_height, last.page_width
    for margins in document.element.body.iter(qn("w:pgMar")):
        margins.set(qn("w:left"), "1417.3228346456694")
    document.save("house.docx")


def test_a_template_is_followed_as_far_as_it_can_be_and_the_rest_is_said():
    awkward_template()
    write("# Short", "short.md")
    said = []
    year = own_year(section={"notebook": "short.md"}, word_template="house.docx")
    file = next(tacbook.build(year, progress=said.append).glob("*.docx"))
    warnings = [each for each in said if each.startswith("warning: house.docx: ")]
    assert ["landscape" in warnings[0], "numbers for headings" in warnings[1]] == [True, True]
    section = docx.Document(io.BytesIO(file.read_bytes())).sections[-1]  # which needs every part
    assert (section.left_margin.twips, section.page_width < section.page_height) == (1417, True)
    assert [each.target_part.blob for each in section.header.part.rels.values()] == [b"crest"]
    (converted,) = libreoffice([file], "pdf", "converted")
    lines = [line.split() for line in PdfReader(converted).pages[0].extract_text().splitlines()]
    assert ["1", "Recommended", "limits"] in lines and lines.count(
        ["1.", "1", "Recommended", "limits"]
    ) == 0
