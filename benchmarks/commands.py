"""The speed of calc, build and verify, and of the rules over arrays.

python benchmarks/commands.py
"""

import compileall
import os
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import jupytext
import numpy as np
import yaml
from measure import SCRIPTS, TACBOOK, Scoreboard, run

import tacbook
from tacbook.base import resources
from tacbook.publish.documents.year_report import report_of
from tacbook.publish.pages.book import BookWriter
from tacbook.publish.workspace.layout import Workspace


def plain_route(folder: Path, inputs: Path) -> float:
    """papermill on each notebook in turn, then jupyter-book, for the HTML alone.

    Converting the notebooks and laying out the book's folder are not counted against it.
    """
    shutil.rmtree(folder, ignore_errors=True)
    results, work = tacbook.calculate(inputs), Workspace(folder)
    for made in (work.book, work.out / "notebooks"):
        made.mkdir(parents=True)
    document, seconds = report_of(results, work), 0.0
    for chapter in document.chapters:
        source, executed = folder / f"{chapter.name}.ipynb", work.out / chapter.saved
        jupytext.write(jupytext.read(chapter.file), source)
        seconds += run(SCRIPTS / "papermill", source, executed, "-p", "year_file", inputs).seconds
    entries = BookWriter(work, document, print).write()
    settings = yaml.safe_load(resources.CONFIG.read_bytes())
    settings["sphinx"]["config"]["include_patterns"] = [entry.file for entry in entries]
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


def in_turn(first: Callable[[], float], second: Callable[[], float], rounds: int) -> list[float]:
    """The median time of each, and of their ratio. A slow spell of the machine falls on both."""
    pairs = [(first(), second()) for _ in range(rounds)]
    ratios = [one / other for one, other in pairs]
    return [statistics.median(times) for times in (*zip(*pairs, strict=True), ratios)]


def main(folder: Path) -> None:
    board = Scoreboard()
    compileall.compile_dir(resources.PACKAGE, quiet=1)  # as pandas is, and an installed tacbook
    calc, pandas, ratio = in_turn(
        lambda: run(TACBOOK, "calc", "example").seconds,
        lambda: run(sys.executable, "-c", "import pandas").seconds,
        rounds=21,
    )
    board.show("calc example", calc, "s")
    board.show("  importing pandas", pandas, "s")
    board.show("  the ratio of the two", ratio, "", most=1.2)

    build, plain, ratio = in_turn(
        lambda: run(TACBOOK, "build", "example").seconds,
        lambda: plain_route(folder / "plain", folder / "_build" / "example"),
        rounds=5,
    )
    board.show("build example, in every form", build, "s")
    board.show("  the plain route, HTML alone", plain, "s")
    board.show("  the ratio of the two", ratio, "", most=0.5)

    board.show("A million OMP-14 cases", statistics.median(million_cases() for _ in range(3)), "s")
    record = tacbook.archive("example").path
    for copy in range(49):
        shutil.copytree(record, Path("records", f"copy-{copy}", "v1"))
    fifty, one, ratio = in_turn(
        lambda: run(TACBOOK, "verify", "records").seconds,
        lambda: run(TACBOOK, "verify", record).seconds,
        rounds=3,
    )
    board.show("verify one record of the example year", one, "s")
    board.show("  fifty of them", fifty, "s")
    board.show("  the ratio of the two", ratio, "", most=50)
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        main(Path(scratch))
