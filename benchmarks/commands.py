"""The speed of calc, build and verify, and of the rules over arrays.

python benchmarks/commands.py
"""

import os
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

import jupytext
import numpy as np
import yaml
from measure import SCRIPTS, TACBOOK, Scoreboard, median_seconds, run

import tacbook
from tacbook.base import resources
from tacbook.publish.documents.year_report import report_of
from tacbook.publish.pages.book import Book
from tacbook.publish.workspace.job import Job, Source
from tacbook.publish.workspace.layout import Workspace

ROUNDS = 11
ANALYSES = """
import sys, time, tacbook
from tacbook.publish.companions.workbook import workbook
from tacbook.report.plots import bar_plots
built = sys.argv[1]
chapters = [tacbook.open_chapter(built, name) for name in tacbook.calculate(built).limits]
chapters[0].control_rule()  # so that loading the fonts is not counted
start = time.perf_counter()
assert all(each.why_it_changed().blocks and each.sensitivity().blocks for each in chapters)
workbook(chapters[0].results)
print(time.perf_counter() - start)
"""


def plain_route(folder: Path, inputs: Path) -> float:
    """papermill on each notebook in turn, then jupyter-book, for the HTML alone.

    Converting the notebooks and laying out the book's folder are not counted against it.
    """
    shutil.rmtree(folder, ignore_errors=True)
    results, work = tacbook.calculate(inputs), Workspace(folder)
    for each in (work.book, work.out / "notebooks"):
        each.mkdir(parents=True)
    sources = [Source(name, "", name, {}) for name in results.limits]
    seconds = 0.0
    for each in sources:
        source, executed = folder / f"{each.name}.ipynb", work.out / each.saved
        jupytext.write(jupytext.read(resources.NOTEBOOKS / f"{each.name}.py"), source)
        seconds += run(SCRIPTS / "papermill", source, executed, "-p", "year_file", inputs).seconds
    entries = Book(work, Job(results.year, sources), print).write(report_of(results))
    settings = yaml.safe_load(resources.CONFIG.read_bytes())
    settings["sphinx"]["config"]["include_patterns"] = [each.file for each in entries]
    (work.book / "_config.yml").write_text(yaml.safe_dump(settings))
    return seconds + run(SCRIPTS / "jupyter-book", "build", work.book).seconds


def million_cases() -> float:
    random = np.random.default_rng(1)
    results = tacbook.calculate("example")
    typed = results.to_dict()["procedures"]["omp14"]["inputs"]
    cases = {
        key: value * random.uniform(0.1, 3, 10**6)
        for key, value in typed.items()
        if "west" not in key
    }
    start = time.perf_counter()
    limits = results.vary("omp14", cases)
    seconds = time.perf_counter() - start
    assert all(np.isfinite(values).all() for values in limits.values())
    return seconds


def analyses(folder: Path) -> float:
    """Every chapter's bridge, sensitivities and readings, and the workbook, one after another."""
    shutil.copytree(resources.PARAMS, folder / "params")
    example = (folder / "params" / "example.yml").read_text()
    earlier = example.replace("year: 2022", "year: 2021").replace("0000\n", "5000\n")
    (folder / "params" / "example-before.yml").write_text(earlier)
    built = tacbook.build(folder / "params" / "example.yml", folder / "with-last-year")
    return statistics.median(
        float(run(sys.executable, "-c", ANALYSES, built).output) for _ in range(3)
    )


def main(folder: Path) -> None:
    board = Scoreboard()
    for name in ("2008", "2021", "example"):
        board.show(f"calc {name}", median_seconds(TACBOOK, "calc", name, times=11), "s", most=0.5)
    board.show(
        "A million OMP-14 cases", statistics.median(million_cases() for _ in range(3)), "s", most=2
    )

    run(TACBOOK, "build", "2008")
    board.show("Rebuild 2008", median_seconds(TACBOOK, "build", "2008"), "s", most=8)
    ours, plain = [], []
    for _ in range(ROUNDS):  # in turn, so that a slow spell falls on both
        ours.append(run(TACBOOK, "build", "example").seconds)
        plain.append(plain_route(folder / "plain", folder / "_build" / "example"))
    board.show("Build the example year, in every form", statistics.median(ours), "s", most=15)
    board.show("The plain route, HTML alone", statistics.median(plain), "s")
    ratio = statistics.median(a / b for a, b in zip(ours, plain, strict=True))
    board.show("Ratio of the two", ratio, "", most=0.45)
    board.show("The reviewers' analyses and the workbook", analyses(folder), "s", most=2)

    record = tacbook.archive("example").path
    board.show(
        "verify one record of the example year",
        median_seconds(TACBOOK, "verify", record),
        "s",
        most=1,
    )
    for copy in range(49):
        shutil.copytree(record, Path("records", f"copy-{copy}", "v1"))
    board.show("verify fifty", median_seconds(TACBOOK, "verify", "records", times=3), "s", most=10)
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        main(Path(scratch))
