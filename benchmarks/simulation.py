"""The speed and memory of a study of OMP-14, beside the same study written by hand in numpy.

python benchmarks/simulation.py
"""

import re
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import omp14_by_hand
from measure import TACBOOK, Scoreboard, median, median_seconds, run

import tacbook
from tacbook.base import resources

ROUNDS = 9
BY_HAND = {
    "stocks": "risk risk_se final_over_unfished final_over_unfished_se",
    "fleets": "mean_catch_t mean_catch_t_se aav aav_se closed closed_se median_catch_t aav_median",
}


def study(folder: Path, simulations: int, steps: int = 0) -> Path:
    """The one that ships, with a square grid of that many steps or with none."""
    text = (resources.PARAMS / "study-omp14.yml").read_text("utf-8")
    text = re.sub(r"simulations: \d+", f"simulations: {simulations}", text)
    text = re.sub(r"steps: \d+", f"steps: {steps}", text) if steps else text.partition("\ntune:")[0]
    path = folder / f"study-{simulations}-{steps}.yml"
    path.write_text(text, "utf-8")
    return path


def panel(folder: Path, models: int) -> Path:
    """A quarter are robustness tests. Five candidates run beside the procedure itself."""
    lines = [study(folder, 1000).read_text("utf-8"), "operating_models:"]
    for number in range(models):
        part = "robustness: true" if number % 4 == 3 else f"weight: {1 + number % 2}"
        stocks = f"sardine: {{recruitment: {{hinge: {0.2 + 0.2 * number / models}}}}}"
        lines.append(f"  model_{number}: {{{part}, stocks: {{{stocks}}}}}")
    lines.append("candidates:")
    lines += (f"  rule_{n}: {{parameters: {{beta: {0.05 + 0.02 * n:.2f}}}}}" for n in range(5))
    path = folder / f"panel-{models}.yml"
    path.write_text("\n".join(lines), "utf-8")
    return path


def chief_statistics(path: Path) -> list[float]:
    found = tacbook.simulate(path).to_dict()
    return [
        each[key]
        for group, keys in BY_HAND.items()
        for each in found[group].values()
        for key in keys.split()
    ]


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main(folder: Path) -> None:
    board = Scoreboard()
    shutil.copy(resources.PARAMS / "example-pelagic.yml", folder)
    # These come first, since a command's peak memory counts that of this process.
    few = median([run(TACBOOK, "simulate", panel(folder, 12), "--json") for _ in range(3)])
    board.show("12 operating models × 5 candidates × 1 000 simulations", few.seconds, "s")
    board.show("  their peak memory", few.peak_mb, "MB", most=500)
    many = run(TACBOOK, "simulate", panel(folder, 120), "--json")
    board.show("The cost of ten times the models", many.seconds / few.seconds, "", most=12)
    grid = run(TACBOOK, "simulate", study(folder, 1000, 30), "--json")
    board.show("A 30 × 30 grid of 1 000 simulations", grid.seconds, "s")
    board.show("  its peak memory", grid.peak_mb, "MB", most=1000)
    million = run(TACBOOK, "simulate", study(folder, 1_000_000), "--json")
    board.show("A million simulations", million.seconds, "s")
    board.show("  their peak memory", million.peak_mb, "MB")
    small, large = study(folder, 10_000), study(folder, 100_000)
    np.testing.assert_allclose(chief_statistics(small), omp14_by_hand.study(10_000), rtol=1e-9)
    works = (
        lambda: chief_statistics(small),
        lambda: omp14_by_hand.study(10_000),
        lambda: chief_statistics(large),
    )
    ours, by_hand, tenfold = np.array([list(map(seconds, works)) for _ in range(ROUNDS)]).T
    board.show("10 000 simulations of 20 years", statistics.median(ours), "s")
    board.show("  by hand", statistics.median(by_hand), "s")
    board.show("  the ratio of the two", statistics.median(ours / by_hand), "", most=2.7)
    command = TACBOOK, "simulate", small, "--json"
    board.show("  as a command, with start-up", median_seconds(*command, times=ROUNDS), "s")
    board.show("The cost of ten times as many", statistics.median(tenfold / ours), "", most=12)
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
