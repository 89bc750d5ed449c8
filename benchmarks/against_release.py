"""This checkout side by side with version 1.0.0, and how its cost grows with a procedure's size.

python benchmarks/against_release.py

It needs git, and takes the released source from this clone's history.
"""

import io
import json
import statistics
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import TACBOOK, Scoreboard, run

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "08c75d3"
MILLION_CASES = """
import time, numpy as np, tacbook
random, results = np.random.default_rng(1), tacbook.calculate("example")
typed = results.to_dict()["procedures"]["omp14"]["inputs"]
cases = {k: v * random.uniform(0.1, 3, 10**6) for k, v in typed.items() if "west" not in k}
start = time.perf_counter()
limits = results.vary("omp14", cases)
print(time.perf_counter() - start)
assert all(np.isfinite(values).all() for values in limits.values())
"""
CALCULATE = """
import sys, time
from tacbook import calculate
start = time.perf_counter()
calculate(sys.argv[1]).to_json()
print(time.perf_counter() - start)
"""


def released_source(folder: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder / "src"


def compare(
    board: Scoreboard, what: str, seconds: Callable[[Path], float], then: Path, rounds: int
) -> None:
    """In turn, so that a slow spell falls on both. Python imports from the folder it starts in."""
    pairs = [(seconds(ROOT / "src"), seconds(then)) for _ in range(rounds)]
    board.show(what, statistics.median(now for now, _ in pairs), "s")
    board.show("  against 1.0.0", statistics.median(a / b for a, b in pairs), "", most=1.1)


def chain(folder: Path, length: int) -> Path:
    """A year of a procedure in which each equation needs the one before."""
    equations = {
        f"e{n}": {
            "means": f"Step {n}",
            "formula": f"0.9 * {f'e{n - 1}' if n else 'x'} + ln(1 + x) / {n + 1}",
            "at_most": {"cap": "100"},
        }
        for n in range(length)
    }
    rule = {
        "title": "a chain",
        "inputs": {"x": {"means": "An input"}},
        "equations": equations,
        "limits": [f"e{length - 1}"],
    }
    (folder / f"rule-{length}.yml").write_text(json.dumps(rule, indent=1))
    year = folder / f"year-{length}.yml"
    year.write_text(f"year: 2030\nchain: {{procedure: rule-{length}.yml, x: 5}}")
    return year


def main(folder: Path) -> None:
    board, then = Scoreboard(), released_source(folder)
    run(sys.executable, "-m", "compileall", "-q", then, ROOT / "src")
    assert run(sys.executable, "-m", "tacbook", "--version", cwd=then).output == "tacbook 1.0.0\n"
    for name in ("2008", "2021", "example"):
        command = sys.executable, "-m", "tacbook", "calc", name
        compare(board, f"calc {name}", lambda at, c=command: run(*c, cwd=at).seconds, then, 41)
    million = sys.executable, "-c", MILLION_CASES
    compare(
        board, "A million OMP-14 cases", lambda at: float(run(*million, cwd=at).output), then, 7
    )

    run(TACBOOK, "synthetic", folder / "logs", "--drags", 1_000_000, "--first-year", 1981)
    drags, landings = (folder / "logs" / f"synthetic-{name}.csv" for name in ("drags", "landings"))
    hake = sys.executable, "-m", "tacbook", "cpue", "hake", drags, "--landings", landings
    compare(board, "A million drags, checked", lambda at: run(*hake, cwd=at).seconds, then, 15)

    years = [chain(folder, length) for length in (300, 3000)]
    rounds = [
        [float(run(sys.executable, "-c", CALCULATE, y).output) for y in years] for _ in range(5)
    ]
    board.show("calc on 3 000 equations", run(TACBOOK, "calc", years[1]).seconds, "s")
    ratio = statistics.median(large / small for small, large in rounds)
    board.show("The cost of ten times the equations, without start-up", ratio, "", most=12)
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
