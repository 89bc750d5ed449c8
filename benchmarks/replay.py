"""The cost of a replay, against that of one calculation and as the years grow.

python benchmarks/replay.py

The data is invented.
"""

import json
import random
import statistics
import sys
import tempfile
from pathlib import Path

from measure import TACBOOK, Scoreboard, run

YEAR = 2050
LATEST = 2100  # which leaves room for ten times the years after hake's reference period
REPLAY = """
import sys, time
from tacbook.analysis.replaying import run_replay
start = time.perf_counter()
run_replay(sys.argv[1], sys.argv[2], None, False, {}, print)
print(time.perf_counter() - start)
"""
SERIES = [
    f"{species}_{coast}" for species in ("paradoxus", "capensis") for coast in ("west", "south")
]


def _table(path: Path, rows: dict[int, dict[str, object]]) -> str:
    columns = list(next(iter(rows.values())))
    lines = [["year", *columns], *([year, *row.values()] for year, row in rows.items())]
    path.write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
    return path.name


def pelagic(folder: Path, last: int, rng: random.Random) -> dict[str, object]:
    """With a revision in every year."""

    def row() -> dict[str, object]:
        january = {
            "sardine_biomass_t": rng.randrange(100_000, 1_500_000),
            "anchovy_biomass_t": rng.randrange(300_000, 3_000_000),
            "previous_sardine_tac_t": 150_000,
            "previous_anchovy_tac_t": 300_000,
        }
        june = {
            "sardine_recruits_bn": rng.randrange(2, 40),
            "anchovy_recruits_bn": rng.randrange(40, 400),
            "survey_start_months": 0.5,
            "anchovy_catch_age1_bn": 2,
            "anchovy_catch_age0_bn": 4,
            "survey_ratio": 0.05,
            "commercial_ratio": 0.2,
        }
        return {**january, **{f"june.{key}": value for key, value in june.items()}}

    history = _table(folder / "pelagic.csv", {year: row() for year in range(last - 200, last)})
    return {**{key: value for key, value in row().items() if "." not in key}, "history": history}


def hake(folder: Path, last: int, rng: random.Random) -> dict[str, object]:
    """Its windows make another rule of every year."""
    years = range(last - 200, last)
    cpue = {year: {each: round(rng.uniform(4, 7), 3) for each in SERIES} for year in years}
    vessels = {"vessel_west": "Africana", "vessel_south": "Africana"}
    surveys = {
        y: {**{f"{e}_kt": round(rng.uniform(90, 200), 2) for e in SERIES}, **vessels} for y in years
    }
    return {
        "previous_tac_t": 140_000,
        "cpue": _table(folder / "cpue.csv", {y: row for y, row in cpue.items() if y >= 2005}),
        "surveys": _table(
            folder / "surveys.csv", {y: row for y, row in surveys.items() if y >= 2005}
        ),
        "history": _table(folder / "hake.csv", {year: {"tac_set_t": 140_000} for year in years}),
    }


def main(folder: Path) -> None:
    board, rng = Scoreboard(), random.Random(1)
    for name, make, fewest in (("omp14", pelagic, 20), ("hake2018", hake, 8)):
        file = folder / f"{name}.yml"
        file.write_text(json.dumps({"year": YEAR, name: make(folder, YEAR, rng)}))
        pairs = [
            (
                run(TACBOOK, "replay", file, "--from", YEAR - 39).seconds,
                run(TACBOOK, "calc", file).seconds,
            )
            for _ in range(7)
        ]
        board.show(f"{name}: replaying 40 years", statistics.median(a for a, _ in pairs), "s")
        board.show("  against one calc", statistics.median(a / b for a, b in pairs), "", most=3)
        file.write_text(json.dumps({"year": LATEST, name: make(folder, LATEST, rng)}))
        rounds = [
            [
                float(run(sys.executable, "-c", REPLAY, file, LATEST + 1 - n).output)
                for n in (fewest, 10 * fewest)
            ]
            for _ in range(3)
        ]
        ratio = statistics.median(large / small for small, large in rounds)
        board.show("  ten times the years, without start-up", ratio, "", most=12)
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
