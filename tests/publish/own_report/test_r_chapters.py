"""Chapters in R Markdown: what R is given, what is read from it, and how a run can fail."""

import json
import shutil
import sys
from pathlib import Path

import psutil
import pytest

import tacbook
from samples.own_chapters import own_year
from samples.sections import omp14
from support.files import ROOT, contents, write
from support.programs import require_r, rscript
from support.years import INPUTS_2008, year_file
from tacbook.base.rscript import VARIABLE
from tacbook.publish.documents import r_values
from tacbook.publish.imported import trees
from tacbook.publish.imported.r_markdown import KnittedChapter
from tacbook.publish.pandoc import text_of
from tacbook.publish.running.knitting import knit
from tacbook.publish.workspace.document import ChapterFile, Document, HouseStyle
from tacbook.publish.workspace.layout import Workspace

DOCUMENT = Document("a", 2008, {}, {}, style=HouseStyle(where_to_list="there", cell_seconds=60))


@pytest.fixture
def work():
    work = Workspace(Path("the build's é").resolve())
    for folder in (work.book, work.sources, work.room(0)):
        folder.mkdir(parents=True)
    return work


@pytest.fixture
def knitted(work, monkeypatch):
    """Knits some R Markdown, and gives its blocks after the title, with any warnings."""
    require_r("knitr")
    write(r_values.r_values(2008, tacbook.calculate("2008").calculations), work.r_values)
    monkeypatch.chdir(work.room(0))

    def run(text):
        chapter = ChapterFile("a", str(write(text, work.sources / "a.rmd")), "a.Rmd", {})
        warnings = []
        knit(chapter, work, DOCUMENT, warnings.append)
        return json.loads(chapter.imported.read_text("utf-8").split("\n")[1])["blocks"][
            1:
        ], warnings

    return run


def chunk(code, options=""):
    return f"Words.\n\n```{{r one{options}}}\n{code}\n```\n"


def read(markdown, work):
    warnings = []
    chapter = ChapterFile("a", "", "a.Rmd", {})
    blocks = KnittedChapter(chapter, DOCUMENT, work, work.room(0), warnings.append).blocks(markdown)
    return blocks[1:], warnings


def printed_by_r(source, code):
    done = rscript(write(f"{source}\n{code}", "values.R"))
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def test_the_list_has_the_working_groups_figure_where_it_set_one():
    decision = {"limits": {"sardine_tac_t": 95000}, "reason": "Illustrative"}
    decision["exceptional_circumstances"] = True
    results = tacbook.calculate(year_file("omp08", {**INPUTS_2008, "decision": decision}, 2008))
    code = """cat(tacbook$year, tacbook$limits$omp08$sardine_tac,
        tacbook$limits$omp08$anchovy_initial_tac,
        identical(tacbook$limit_text$omp08$sardine_tac, "95\\u00a0000\\u00a0t"))"""
    source = r_values.r_values(2008, results.calculations)
    assert printed_by_r(source, code) == ["2008", "95000", "247500", "TRUE"]


def test_after_a_revision_the_list_has_each_meetings_limits_as_a_notebook_does():
    file = year_file("omp14", omp14(proportion_west=[0.2, 0.3]), 2016)
    source = r_values.r_values(2016, tacbook.calculate(file).calculations)
    names = printed_by_r(source, "cat(names(tacbook$limits$omp14))")
    assert {"sardine_initial_tac", "sardine_final_tac"} <= set(names)
    assert names == list(tacbook.open_chapter(file, "omp14").limits_in_force)


def test_text_in_the_list_stays_text():
    text = 'a"); stop("run\\ `b` \n é 𝛽 \\U{41}'
    (calculation,) = tacbook.calculate("2008").calculations.values()
    source = r_values.r_values(2008, {text: calculation})
    printed = printed_by_r(source, "cat(utf8ToInt(names(tacbook$limit_text)))")
    assert printed == [str(ord(each)) for each in text]


def test_bookdowns_labels_and_references(work):
    blocks, warnings = read(
        "(ref:cap) The *catch*.\n\n"
        "Table \\@ref(tab:a_b), tables \\@ref(tab:c) and `\\@ref(tab:d)`.\n\n"
        "Table: (\\#tab:a_b)(ref:cap)\n\n|a|\n|-|\n|1|\n\n\\newpage\n\n"
        "<table>\n<caption>(\\#tab:c)In HTML</caption>\n    <tr><td>2</td></tr>\n</table>\n\n"
        "\\begin{align}\na &= 1 (\\#eq:a)\\\\\nb &= 2 (\\#eq:b)\n\\end{align}\n\n# References\n",
        work,
    )
    assert text_of(blocks[0]["c"][1:3]) == ", " and "\\@ref(tab:d)" in text_of(blocks[0])
    links = [(link["c"][2][0], link["c"][0][1]) for link in trees.elements(blocks, "Link")]
    assert links == [("#tab:a_b", []), ("#tab:c", [trees.NUMBER_ALONE])]
    tables = {each["c"][0][0]: text_of(each["c"][1]) for each in trees.elements(blocks, "Table")}
    assert tables == {"tab:a_b": "The catch.", "tab:c": "In HTML"}
    formulas = [text_of(each).strip() for each in trees.elements(blocks, "Math")]
    assert formulas == [r"a &= 1 \label{eq:a}", r"b &= 2 \label{eq:b}"]
    assert not any(trees.elements(blocks, "Header")) and warnings == []


def test_latex_includes_no_file_and_what_is_lost_is_told_of(work):
    other = Path(write("Confidential", "other.tex")).resolve().as_posix()
    blocks, warnings = read(f"A \\textit{{b}}.\n\n\\input{{{other}}}\n", work)
    assert text_of(blocks) == "A b."
    assert len(warnings) == 1 and "is left out" in warnings[0]


@pytest.mark.slow
def test_inline_values_are_written_out(knitted):
    values = "25807", "1e5", "2e15", "1/3", "1.234e-9", "c(1.5, NA)", "sort(c('b', 'É', 'a'))"
    blocks, warnings = knitted("; ".join(f"`r {value}`" for value in values))
    expected = "25807; 100000; 2000000000000000; 0.3333333; 0.000000001234; 1.5, NA; a, b, É"
    assert (text_of(blocks), warnings) == (expected, [])


@pytest.mark.slow
def test_the_manuals_example(knitted):
    page = (ROOT / "docs/how-to/chapters-in-r-and-word.md").read_text("utf-8")
    write("year,biomass\n2006,25807\n2007,100\n", "survey.csv")
    blocks, warnings = knitted(page.split("````")[1].removeprefix("markdown\n"))
    assert "peaked at 25807 t" in text_of(blocks) and warnings == []
    assert "for 2008 is 90\u00a0776\u00a0t." in text_of(blocks)
    labels = [each["c"][0][0] for each in trees.elements(blocks, "Figure", "Table")]
    assert labels == ["fig:trend", "tab:estimates"]


@pytest.mark.slow
def test_a_chunks_figures_are_labelled_as_in_bookdown(knitted):
    two = "plot(1); plot(2)"
    held = chunk(two, ', fig.cap="Both", fig.show="hold"').replace("r one", "r held")
    blocks, _ = knitted(chunk(two, ', fig.cap=c("A", "B")') + held)
    figures = [
        (each["c"][0][0], text_of(each["c"][1]), len(list(trees.elements(each, "Image"))))
        for each in trees.elements(blocks, "Figure")
    ]
    assert figures == [("fig:one-1", "A", 1), ("fig:one-2", "B", 1), ("fig:held", "Both", 2)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (chunk("x <- 1\nlog('é')"), r", line 3, chunk 'one': non-numeric argument.*\n +log\(.é"),
        (chunk("x <- ("), ", line 3, chunk 'one': .*unexpected end of input"),
        ("\n\n`r nothing`", ", line 3, inline code 'nothing': object 'nothing' not found$"),
        ("`r tacbook$limits$omp08$sardine`", ".*has no sardine there; it has sardine_tac, "),
        (chunk("read.csv('a.csv')"), ".*'a.csv' is not among the listed.*under files: there"),
        (chunk("readRDS('a.rds')"), ".*'a.rds' is not among the listed"),
        (chunk("load('a.RData')"), ".*'a.RData' is not among the listed"),
        (chunk("source('a.R')"), ".*'a.R' is not among the listed"),
        (chunk("read.csv('HERE/a.csv')"), ".*a.csv' is not among the listed"),
        (chunk("setwd('HERE'); readLines('a.csv')"), ".*'a.csv' is not among the listed"),
        (chunk("list.files('data')"), ".*'data' is not among the listed"),
        (chunk("Sys.glob('data/*.csv')"), ".*'data' is not among the listed"),
        (chunk("", ", child='b.Rmd'"), ".*'.*b.Rmd' is not among the listed"),
        (chunk("library(nosuch)"), r' needs the R package nosuch.*install.packages\("nosuch"\)'),
        (chunk("quit()"), ", line 3, chunk 'one': R stopped early"),
        (chunk("1") + chunk("2"), ": Duplicate chunk label 'one'"),
        ("---\ntitle: a: b\n---\n", ": cannot be read as Markdown"),
    ],
)
def test_a_failure_is_named(text, message, knitted, work):
    write("a\n1\n", work.root.parent / "a.csv")
    with pytest.raises(tacbook.BuildError, match=f"^a.Rmd{message}"):
        knitted(text.replace("HERE", work.root.parent.as_posix()))


@pytest.mark.slow
def test_a_chunk_that_overruns_leaves_nothing_running_and_the_last_build_whole(report_of):
    require_r("knitr")
    previous = contents(shutil.copytree(report_of("2008").folder, "out"))
    ids = Path("ids.txt").resolve().as_posix()
    note_id = f"print(os.getpid(), file=open({ids!r}, 'a'), flush=True)"
    write(f"import os, time\n{note_id}\ntime.sleep(600)\n", "child.py")
    start = f"system2({Path(sys.executable).as_posix()!r}, 'child.py', wait = FALSE)"
    slow = chunk(f"cat(Sys.getpid(), '\\n', file = {ids!r}); {start}; Sys.sleep(3)")
    write(slow + "```{r two}\nSys.sleep(3)\n```\n```{r three}\nrepeat {}\n```\n", "a.Rmd")
    file = own_year(chapters=["a.Rmd"], files=["child.py"], cell_seconds=5)
    message = "^a.Rmd, line 9, chunk 'three': ran past the time limit of 5 s.*cell_seconds"
    with pytest.raises(tacbook.BuildError, match=message):
        tacbook.build(file, "out")
    started = [int(id) for id in Path(ids).read_text("utf-8").split()]
    assert len(started) == 2
    running = [each for each in psutil.process_iter(["status"]) if each.pid in started]
    assert all(each.info["status"] == psutil.STATUS_ZOMBIE for each in running)
    assert contents("out") == previous


def test_without_r_it_says_how_to_install_it(work, monkeypatch):
    monkeypatch.delenv(VARIABLE, raising=False)
    monkeypatch.setattr("tacbook.base.rscript.find_rscript", lambda: None)
    with pytest.raises(tacbook.BuildError, match=r"^a\.Rmd needs R, which was not found; install"):
        knit(ChapterFile("a", "", "a.Rmd", {}), work, DOCUMENT, print)
