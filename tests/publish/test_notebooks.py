"""The built-in notebooks, as Jupyter's own tools find them."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import jupytext
import nbformat
import pytest
from bs4 import BeautifulSoup

import tacbook
from support.files import ROOT
from support.reports import words
from support.years import BUILT_IN
from tacbook.report.chapter import Chapter
from tacbook.report.study.chapter import StudyChapter

MANUAL = (ROOT / "docs/reference/notebooks.md").read_text("utf-8")


@pytest.mark.slow
def test_a_saved_notebook_is_valid_shows_its_figures_untrusted_and_forgets_the_demonstration(
    report_of,
):
    saved = [json.loads(path.read_bytes()) for path in report_of("example").folder.rglob("*.ipynb")]
    assert len(saved) == 3
    for notebook in saved:
        nbformat.validate(notebook)
        assert "To run it again" in notebook["cells"][0]["source"]
        assert not any('"example"' in each["source"] for each in notebook["cells"])
        shown = [each["data"] for cell in notebook["cells"] for each in cell.get("outputs", ())]
        figures = [each for each in shown if "image/svg+xml" in each]
        assert figures and all("image/png" in each for each in figures)


def test_every_call_is_documented():
    calls = [name for name in vars(Chapter) if name[0] != "_"]
    calls += re.findall(r"\bstudy\.(\w+)\(", (ROOT / "notebooks/study.py").read_text("utf-8"))
    assert [each for each in calls if not re.search(rf"`{each}[`(]", MANUAL)] == []
    assert not Chapter.__subclasses__() + StudyChapter.__subclasses__()


@pytest.mark.slow
@pytest.mark.parametrize("name", BUILT_IN)
def test_a_notebook_leaves_no_equation_over_and_its_tags_name_real_ones(name):
    cells, names = jupytext.read(ROOT / "notebooks" / f"{name}.py").cells, {}
    for cell in cells:
        exec(cell.source if cell.cell_type == "code" else "", names)
    made = names["chapter"]
    assert made.remaining_equations().blocks == []
    about = [tag[6:] for cell in cells for tag in cell.metadata.get("tags", ()) if "about:" in tag]
    assert about and all(made.equations(each).blocks for each in about)


def test_the_calls_of_earlier_notebooks_still_show_their_tables():
    omp14, hake = (
        tacbook.open_chapter(year_file="example", procedure=e) for e in ("omp14", "hake2018")
    )
    assert "Robben Island" in words(omp14.performance())
    assert "0.0869" in words(omp14.parameters())
    assert "The harvest rates" in words(omp14.supporting_detail())
    assert r"\tag{OMP.8}" not in words(omp14.equations("sardine_tac", applied_only=True))
    assert all(f"Table {each}" in words(hake.published_surveys()) for each in ("C3", "C4"))
    assert "0.68–1.25" in words(hake.projected_intervals())
    assert r"\tag{B6}" in words(hake.index_derivation())
    assert "800 000 t" in words(tacbook.open_chapter("2021", "anchovy2021").values_left_open())


def test_a_chapter_gives_its_limits_and_series():
    made = tacbook.open_chapter("example", "hake2018")
    assert made.limits == {"tac": pytest.approx(0.95 * 130_000)}
    header, *rows = (
        e.split(",")
        for e in (ROOT / "params/example-hake-surveys.csv").read_text("utf-8").splitlines()[1:]
    )
    typed = {int(row[0]): row[header.index("paradoxus_west_kt")] for row in rows}
    frame = made.series("surveys")
    assert frame["paradoxus_west_t"].dropna().to_dict() == pytest.approx(
        {year: 1000 * float(each) for year, each in typed.items() if each}
    )
    assert "commercial" in set(frame["vessel_west"])
    with pytest.raises(KeyError, match="did you mean surveys"):
        made.series("survey")


@pytest.mark.slow
def test_jupyter_book_builds_a_clone():
    for name in ("book", "notebooks", "params"):
        shutil.copytree(ROOT / name, name)
    for name in ("_config.yml", "_toc.yml"):
        shutil.copy(ROOT / name, name)
    program = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    environment = {**os.environ, "IPYTHONDIR": str(Path("ipython").resolve())}
    subprocess.run([*program, "build", ".", "--warningiserror"], check=True, env=environment)
    pages = {
        each.stem: BeautifulSoup(each.read_bytes(), "html.parser")
        for each in Path("_build/html/notebooks").iterdir()
    }
    assert pages.keys() == {*BUILT_IN, "procedure", "study"}
    assert "90\u00a0776" in pages["omp08"].text
    assert "Illustrative" in pages["omp14"].text
    assert all(
        each.select("article math") and each.select("article table") for each in pages.values()
    )
    assert pages["omp14"].select("article figure img")
