"""What people write by habit, and what their other tools export."""

import io
import re
import zipfile

import pytest
from PIL import ExifTags, Image

import tacbook
from samples.own_chapters import notebook, own_year, picture
from support.files import write
from support.reports import Report

WORKS = r"""
@report{biblatex, author = {de Villiers, Anna Marie and Ng{\'u}, B.}, date = {2019-05-01},
  title = {Growth of \textit{{Sardinops} sagax} off South Africa: 50% faster}, number = {R/1},
  institution = {An Institute}, doi = {https://doi.org/10.0/invented}}
@article{paper, author = {Able, C. and others}, title = {On <i>Merluccius</i>}, year = 2001,
  journal = {Invented Journal}, volume = 3, number = 2, pages = {10--20}}
@online{bare, title = {A Web Page}}
"""
CHAPTER = r"""
# Habits

It costs $300 to $450 {cite:p}`biblatex,paper,bare`, and is <span style="color:red">urgent</span>.
See [the other](<../my notes/the other.ipynb>) and [again](../my%20notes/the%20other.ipynb).

<div class="alert"><b>Take care:</b> boxed &amp; shown.</div>

![Spaced](my%20map.png)

```{figure} my map.png
A map.
```

![Turned](turned.jpg)

As \cite{paper} says, but not `\begin{code}` or $\begin{matrix}1\end{matrix}$.
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder, lines = tmp_path_factory.mktemp("habits"), []
    write(WORKS, folder / "works.bib")
    write(CHAPTER, folder / "text/habits.md")
    write(picture("red"), folder / "text/my map.png")
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    Image.new("RGB", (77, 33)).save(folder / "text/turned.jpg", exif=exif)
    notebook(
        folder / "my notes/the other.ipynb",
        "import pandas as pd; from myst_nb import glue\n"
        "glue('plot', pd.Series([1, 2]).plot().figure, display=False)",
        "md ```{glue:figure} plot\nOnce.\n```",
        "pd.DataFrame({'Area': ['w'], 'Year': [2001], 'n': [7]})"
        ".pivot(index='Area', columns='Year', values='n')",
        "pd.Series([0.25, 0.75], name='Mature')",
    )
    chapters = ["text/habits.md", "my notes/the other.ipynb"]
    file = own_year(folder, chapters=chapters, files=["text"], bibliography="works.bib", title="T")
    write(file.read_text("utf-8").replace('"T"', '"T"  # TODO: change the title'), file)
    return Report(tacbook.build(file, folder / "out", progress=lines.append)), lines


@pytest.mark.slow
def test_the_words_are_whole_in_every_form(built):
    report, _ = built
    html = " ".join(report.html_text(each) for each in ("habits", "the-other", "references"))
    expected = [
        "It costs $300 to $450 (A Web Page, n.d.; Able et al., 2001; de Villiers and Ngú, 2019), "
        "and is urgent.",
        *("Take care: boxed & shown.", "Area \\ Year 2001 w 7", "Mature 0 0.25 1 0.75"),
        "Able, C. et al. (2001). On Merluccius. Invented Journal 3(2): 10–20.",
        "de Villiers, A. M. and Ngú, B. (2019). Growth of Sardinops sagax off South Africa: 50% "
        "faster. R/1, An Institute. https://doi.org/10.0/invented",
    ]
    for text in (html, report.pdf_text, report.word_text):
        assert [e for e in expected if e.replace(" ", "") not in re.sub(r"\s", "", text)] == []
    assert "Journal 3(2)" in html
    assert "Journal 3(2)" in report.word_text
    assert "Sardinops sagax" in [each.text for each in report.pages["references"].select("em")]


@pytest.mark.slow
def test_links_and_pictures_are_found_and_shown_once(built):
    report, _ = built
    links = report.pages["habits"].select("article p a[href^=the-other]")
    assert [each.text for each in links] == ["the other", "again"]
    assert [len(report.pages[e].select("article img")) for e in ("habits", "the-other")] == [3, 1]
    with zipfile.ZipFile(next(report.folder.glob("*.docx"))) as archive:
        photos = [archive.read(each) for each in archive.namelist() if each.endswith(".jpg")]
    assert [Image.open(io.BytesIO(each)).size for each in photos] == [(33, 77)]


@pytest.mark.slow
def test_what_is_not_as_the_writer_meant_gets_a_warning(built):
    warnings = [each for each in built[1] if each.startswith("warning")]
    expected = ["still says to do this: change the title", "cite a work with", *["styling"] * 2]
    assert len(warnings) == len(expected)
    assert all(words in each for words, each in zip(expected, warnings, strict=True))
