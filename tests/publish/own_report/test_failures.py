"""A chapter that cannot be built says where and why, and the last build stays whole."""

import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import tacbook
from samples.own_chapters import notebook, own_year
from support.files import contents, write
from support.programs import COMMAND
from support.reports import Report


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("x = 1\ny = x / 0", r"ZeroDivisionError: division by zero\n +y = x / 0"),
        ("def (", "SyntaxError"),
        ("open('unlisted.csv')", "FileNotFoundError.*list this one under files:"),
        ("open(r'{here}/unlisted.csv')", "FileNotFoundError.*list this one under files:"),
        ("import glob; glob.glob('data/*.csv')", "FileNotFoundError.*'data'.*list this one"),
        ("input()", "StdinNotImplementedError"),
        ("import os; os._exit(0)", "Python stopped early"),
        ("while True: pass", "ran past the time limit of 5 s.*cell_seconds"),
        ("import pandas; pandas.Series(range(10_001))", "past the limit of 10000 rows"),
        ("md $\\frak{a$ and $\\nosuch x$", "the formula .* cannot be typeset"),
        ("md ![a](unlisted.png)", "unlisted.png is not among the report's files; list it"),
        ("md {cite}`work`", "name a .bib file under bibliography:"),
        ("md {numref}`nothing`", "nothing"),
    ],
)
def test_a_fault_in_a_cell(cell, message, report_of):
    previous = contents(shutil.copytree(report_of("2008").folder, "out"))
    write("a\n1\n", "unlisted.csv")
    notebook("mine.ipynb", "md # Mine", "pass", cell.replace("{here}", str(Path.cwd())))
    file = own_year(section={"notebook": "mine.ipynb"}, cell_seconds=5 if "while" in cell else 99)
    with pytest.raises(tacbook.BuildError, match=f"^mine.ipynb, cell 3: .*{message}"):
        tacbook.build(file, "out")
    assert contents("out") == previous


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "name", "content", "message"),
    [
        ("chapters", "a.ipynb", "{\n broken", "a.ipynb, line 2: is not a Jupyter notebook"),
        ("chapters", "a.ipynb", '{"cells": [1]}', "a.ipynb: cannot be read as a notebook"),
        (
            "chapters",
            "a.md",
            "# A\n\n```{include} ../../../../../document.json\n```",
            "a.md.*document.json is not among",
        ),
        ("summary", "a.md", "Text\n\n```{nosuch}\n```", "a.md.*nosuch"),
        ("logo", "a.png", "no picture", "a.png cannot be read as a PNG"),
        ("word_template", "a.docx", "no document", "a.docx: is not a Word document"),
        ("bibliography", "a.bib", "\n@book{a, title=", "a.bib, line 2"),
    ],
)
def test_a_damaged_file(key, name, content, message):
    write(content, name)
    write("# Short", "short.md")
    with pytest.raises((tacbook.BuildError, tacbook.InputError), match=f"(?<!tacbook-){message}"):
        tacbook.build(own_year(section={"notebook": "short.md"}, **{key: name}))


@pytest.mark.slow
def test_one_notebook_cannot_change_another_chapter_or_the_inputs():
    meddling = "import tacbook; tacbook.open_chapter = None; open(year_file, 'w').write('year: 1')"
    notebook("first.ipynb", meddling, "import warnings; warnings.warn('careful')")
    notebook("second.ipynb", "import tacbook; tacbook.open_chapter(year_file, 'omp08').year")
    lines = []
    file = own_year(chapters=["first.ipynb", "second.ipynb"])
    report = Report(tacbook.build(file, progress=lines.append))
    assert (report.folder / "inputs/year.yml").read_bytes() == file.read_bytes()
    assert report.pages["second"].select(".printed")[0].text.strip() == "2008"
    assert any(
        each.startswith("warning: first.ipynb, cell 2: wrote 'UserWarning: careful")
        for each in lines
    )


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_watch_builds_again_and_survives_a_failure():
    write("# First words", "mine.md")
    file = own_year(section={"notebook": "mine.md"})
    with subprocess.Popen(
        [*COMMAND, "build", file, "--watch"], stderr=subprocess.PIPE, encoding="utf-8"
    ) as process:

        def next_build():
            return "".join(
                iter(lambda: "" if "Watching" in (line := process.stderr.readline()) else line, "")
            )

        try:
            assert "error" not in next_build()
            write("# Second words\n\n![a](absent.png)", "mine.md")
            assert "error: mine.md, line 3" in next_build()
            own_year(section={"notebook": "later.md"})
            assert "there is no file" in next_build()
            assert "First words" in Report("_build/2008").pdf_text
            write("# Third words", "later.md")
            assert "error" not in next_build()
            assert "Third words" in Report("_build/2008").pdf_text
        finally:
            process.send_signal(signal.SIGTERM)
    assert process.returncode == 130
