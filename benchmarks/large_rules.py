"""How the time of a calculation grows with its rule: ten times the equations, members or years.

python benchmarks/large_rules.py
"""

import json
import statistics
import sys
import tempfile
from pathlib import Path

from measure import TACBOOK, Scoreboard, run

CALCULATE = """
import sys, time
from tacbook import calculate
start = time.perf_counter()
calculate(sys.argv[1]).to_json()
print(time.perf_counter() - start)
"""


def _year(folder: Path, name: str, rule: dict[str, object], section: dict[str, object]) -> Path:
    (folder / f"{name}-rule.yml").write_text(json.dumps({"title": name, **rule}, indent=1))
    year = folder / f"{name}.yml"
    year.write_text(
        json.dumps({"year": 2130, "stock": {"procedure": f"{name}-rule.yml", **section}})
    )
    return year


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
    rule = {"inputs": {"x": {"means": "An input"}}, "equations": equations}
    return _year(folder, f"chain-{length}", {**rule, "limits": [f"e{length - 1}"]}, {"x": 5})


def areas(folder: Path, count: int) -> Path:
    members = [f"a{n}" for n in range(count)]
    rows = (
        f"{y},{each},{100 + y % 7 + n}" for n, each in enumerate(members) for y in range(2125, 2130)
    )
    (folder / f"areas-{count}.csv").write_text("\n".join(["year,area,index", *rows]))
    tac = {"formula": "round(mean(index, Y-3, Y-1))", "at_most": {"rise": "1.1 * previous"}}
    rule = {
        "dimensions": {"area": members},
        "inputs": {"previous": {"means": "Last TAC", "by": "area", "carried_from": "tac"}},
        "tables": {"data": {"index": {"means": "Index", "by": "area"}}},
        "equations": {
            "tac": {"means": "TAC", "by": "area", **tac},
            "overall": {"means": "Total", "formula": "total(tac, area)"},
        },
        "limits": ["tac", "overall"],
    }
    section = {"data": f"areas-{count}.csv", **{f"previous_{each}": 110 for each in members}}
    return _year(folder, f"areas-{count}", rule, section)


def recursion(folder: Path, years: int) -> Path:
    rows = (f"{year},{100 + year % 7}" for year in range(2129 - years, 2130))
    (folder / f"recursion-{years}.csv").write_text("\n".join(["year,index", *rows]))
    smooth = {
        "means": "Smoothed index",
        "each_year": {"from": 2130 - years, "before": "index"},
        "formula": "0.3 * index + 0.7 * smooth[year-1]",
    }
    rule = {
        "years": 2130,
        "tables": {"data": {"index": {"means": "Index"}}},
        "equations": {"smooth": smooth, "tac": {"means": "TAC", "formula": "smooth[Y-1]"}},
        "limits": ["tac"],
    }
    return _year(folder, f"recursion-{years}", rule, {"data": f"recursion-{years}.csv"})


def main(folder: Path) -> None:
    board = Scoreboard()
    for what, make, size in (
        ("equations", chain, 300),
        ("members", areas, 40),
        ("years of a recursion", recursion, 20),
    ):
        years = [make(folder, each) for each in (size, 10 * size)]
        rounds = [
            [float(run(sys.executable, "-c", CALCULATE, y).output) for y in years] for _ in range(5)
        ]
        board.show(f"calc on {10 * size} {what}", run(TACBOOK, "calc", years[1]).seconds, "s")
        ratio = statistics.median(large / small for small, large in rounds)
        board.show("  against a tenth as many, without start-up", ratio, "", most=12)
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
