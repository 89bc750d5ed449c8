"""A report with chapters in R Markdown and Word: its forms, its record, and who may run it."""

import json
import shutil
import zipfile
from pathlib import Path

import pytest

import tacbook
from samples import word_and_r_chapters as samples
from samples.herring_study import study
from samples.own_chapters import own_year
from support.files import load_yaml, write
from support.programs import require_r, run
from support.reports import Report
from tacbook.base import rscript
from tacbook.inputs.files import watching_reads

pytestmark = pytest.mark.slow

DOCUMENT = {
    "summary": "summary.docx",
    "chapters": ["the survey é.Rmd", "observers.docx"],
    "bibliography": ["works.bib"],
    "files": ["données"],
    "leave_out": ["review", "metarules"],
}


def counting(runs):
    """A chunk that adds a line to a file whenever it runs."""
    return f"```{{r, echo=FALSE}}\ncat('ran\\n', file = '{runs.as_posix()}', append = TRUE)\n```\n"


@pytest.fixture(scope="module")
def archived(tmp_path_factory):
    """The record, and the file that counts the runs of its R Markdown."""
    require_r("knitr")
    folder = tmp_path_factory.mktemp("archived")
    params, runs = folder / "my params", folder / "runs.txt"
    chapter = samples.SURVEY_CHAPTER.replace("# References", counting(runs))
    write(chapter, params / "the survey é.Rmd")
    write(samples.SURVEY, params / "données/survey 1.csv")
    write(samples.BIBLIOGRAPHY, params / "works.bib")
    samples.observers_chapter().save(params / "observers.docx")
    summary = samples.Word().text("In short", "Heading 1").footnote("Cut $by$ half.", "Roughly.")
    summary.save(params / "summary.docx")
    return tacbook.archive(own_year(params, **DOCUMENT), folder / "records").path, runs


def printed_forms(folder):
    report = Report(folder)
    with zipfile.ZipFile(next(folder.glob("*.docx"))) as word:
        notes = word.read("word/footnotes.xml").decode()
    return [report.pdf_text, f"{report.word_text} {notes}"]


@pytest.mark.parametrize(
    ("folder", "r_figure", "r_table", "word_table"),
    [("data", "3.1", "3.1", "4.1"), ("data/paper", "3", "3", "4")],
)
def test_they_reach_every_form(archived, folder, r_figure, r_table, word_table):
    report = Report(archived[0] / folder)
    texts = printed_forms(report.folder)
    if folder == "data":
        pages = ("index", "the-survey", "observers")
        texts.append(" ".join(map(report.html_text, pages)))
    expected = [
        *("In short", "Cut $by$ half.", "Roughly."),
        *(
            "The survey of 2007",
            "It began at 25807 tonnes, and reached 100000.",
            "By echo sounder.",
        ),
        "The TAC is 90 776 t, or 90776.",
        f"Figure {r_figure} and Table {r_table} agree (see Elm, 2005, p. 3), as Elm (2005) said.",
        *("Biomass [in t] of all ages", "The estimates.", "61250", "in Biomass.", "[1] 42"),
        *("Observers <i>at sea</i> & ashore", "Coverage <u>by</u> fleet", "Counted in port."),
        *(f"See Table {word_table} for the trips.", "1 209", "The area covered."),
        *("The share was twelve per cent.", "Second point", *samples.LOOKS_LIKE_MARKUP),
    ]
    for text in texts:
        unspaced = "".join(text.split())
        assert [words for words in expected if "".join(words.split()) not in unspaced] == []
        assert "eleven" not in text and "Attachingnothing[" not in unspaced
    formulas = "".join("".join(each.itertext()) for each in report.word.findall(".//{*}oMath"))
    assert "ψ" in formulas and "ω" in formulas
    assert "𝜓" in report.pdf_text and "𝜔" in report.pdf_text
    assert sum(len(page.images) for page in report.pdf.pages) == 2
    assert len(report.word.findall(".//{*}blip")) == 4  # with the two control rules


def test_the_html_has_the_pictures_and_no_markup_from_word(archived):
    report = Report(archived[0] / "data")
    for name in ("the-survey", "observers"):
        article = report.pages[name].find("article")
        assert (report.folder / "html" / article.find("img")["src"]).is_file()
        assert article.find("mfrac")
    observers = report.pages["observers"]
    assert observers.find("th", colspan="2") and observers.find("td", rowspan="2")
    for file in (report.folder / "html").glob("*.*"):
        text = file.read_text("utf-8")
        assert not any(markup in text for markup in ("<i>at sea", "<u>by", "<script>alert"))


def test_nothing_runs_without_trust(archived):
    record, runs = archived
    before = runs.read_text("utf-8")
    for stored in (record, record / "data", record / "data/inputs/year.yml"):
        for task in (tacbook.build, tacbook.archive):
            with pytest.raises(tacbook.InputError, match=r"the survey é\.Rmd.*--trust"):
                task(stored)
    for stored in (record, shutil.make_archive("record", "zip", record)):
        (verdict,) = tacbook.verify(stored, rebuild=True)
        assert verdict.passed and "would run the survey é.Rmd" in " ".join(verdict.details)
    for arguments in (["calc", record], ["diff", record, record]):
        assert run(*arguments).returncode == 0
    lines = []
    path, *_ = tacbook.new_year(2009, record, progress=lines.append)
    assert any("Copied the notebook the survey é.Rmd. " in line for line in lines)
    assert load_yaml(path)["document"] == DOCUMENT
    word = (record.parents[2] / "my params/observers.docx").read_bytes()
    assert (path.parent / "observers.docx").read_bytes() == word
    assert runs.read_text("utf-8") == before


def test_with_trust_it_is_rebuilt_byte_for_byte(archived, monkeypatch):
    Path("scratch é").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(Path("scratch é").resolve()))
    monkeypatch.setenv("LC_ALL", "C")
    (verdict,) = tacbook.verify(shutil.copytree(archived[0], "v1"), rebuild=True, trust=True)
    assert "the rebuilt report is the same, byte for byte" in verdict.details


@pytest.mark.parametrize("name", ["R", "knitr"])
def test_with_another_r_it_is_said_not_to_be_rebuilt(archived, name, monkeypatch):
    real = rscript.installed_versions
    monkeypatch.setattr(rscript, "installed_versions", lambda *given: real(*given) | {name: "0.1"})
    (verdict,) = tacbook.verify(archived[0], rebuild=True, trust=True)
    version = real(require_r(), ["knitr"])[name]
    words = f"not rebuilt, since its chapters in R Markdown ran with {name} {version}, and 0.1 is"
    assert verdict.passed and words in " ".join(verdict.details)


def test_a_word_file_needs_neither_r_nor_trust(monkeypatch):
    monkeypatch.setenv(rscript.VARIABLE, "no-such-program")
    samples.Word().text("Thanks to the crews.").save("thanks.docx")
    record = tacbook.archive(own_year(appendices=["thanks.docx"], leave_out=["review"]), "records")
    assert "Thanks to the crews." in Report(record.path / "data").pdf_text
    (verdict,) = tacbook.verify(record.path, rebuild=True)
    assert "the rebuilt report is the same, byte for byte" in verdict.details


def test_a_watch_follows_the_chapters_and_none_of_the_builds_own_files():
    """One that was gone when the build ended would start the next build at once."""
    require_r("knitr")
    write("Words.", "a.Rmd")
    samples.Word().text("Words.").save("b.docx")
    read = []
    with watching_reads(read.append):
        tacbook.build(own_year(chapters=["a.Rmd", "b.docx"], leave_out=["review"]), "out")
    assert {"a.Rmd", "b.docx"} <= {path.name for path in read}
    assert [path for path in read if "inputs" in path.parts] == []


def test_a_reference_to_nothing_is_named():
    require_r("knitr")
    write("See Figure \\@ref(fig:bare).\n\n```{r bare}\nplot(1)\n```\n", "a.Rmd")
    message = r"^a\.Rmd: nothing has the label fig:bare; .* only if it has a caption$"
    with pytest.raises(tacbook.BuildError, match=message):
        tacbook.build(own_year(chapters=["a.Rmd"], leave_out=["review"]))


def test_a_study_takes_them_too():
    require_r("knitr")
    write("# In R\n\nThere are `r length(tacbook$limits)` limits in force.", "a.Rmd")
    samples.Word().text("Typed in Word.").save("b.docx")
    samples.Word().text("In short.").save("c.docx")
    document = {"chapters": ["a.Rmd"], "appendices": ["b.docx"], "summary": "c.docx"}
    tacbook.simulate(study(f"document: {json.dumps(document)}\n"), out="out")
    text = Report("out").pdf_text
    assert all(words in text for words in ("There are 0 limits", "Typed in Word.", "In short."))
    with pytest.raises(tacbook.InputError, match=r"a\.Rmd.*--trust"):
        tacbook.simulate("out", out="again")
