"""The cost of calc and new as a rule's areas grow tenfold, up to the limit on members.

python benchmarks/many_areas.py

The data is invented. Each year has series, a history with catches, and the checks for slips.
"""

import json
import random
import statistics
import tempfile
from pathlib import Path

from measure import TACBOOK, Scoreboard, run

from tacbook.rules.loading.dimensions import MOST_MEMBERS

YEAR = 2031


def _by_area(means: str, **more: object) -> dict[str, object]:
    return {"means": means, "unit": "t", "by": "area", **more}


def fishery(folder: Path, count: int) -> Path:
    """A folder with the rule, the tables and the year file of this many areas."""
    rng, areas = random.Random(count), [f"a{number}" for number in range(count)]
    rule = {
        "title": "a rule by area",
        "dimensions": {"area": areas},
        "inputs": {"previous": _by_area("Last TAC", carried_from="tac")},
        "tables": {"surveys": {"biomass": _by_area("Biomass")}},
        "equations": {
            "tac": _by_area("TAC", formula="0.5 * previous + 0.05 * mean(biomass, Y-3, Y-1)"),
            "overall": {"means": "Total TAC", "unit": "t", "formula": "total(tac, area)"},
        },
        "limits": ["tac", "overall"],
    }
    years = range(YEAR - 10, YEAR)
    surveys = ["year,area,biomass_t"]
    surveys += [f"{year},{area},{rng.randint(7000, 9000)}" for year in years for area in areas]
    headers = [f"tac_{area}_{kind}_t" for area in areas[:499] for kind in ("set", "catch")]
    history = [",".join(["year", *headers])]
    for year in years:
        cells = ("800" if "_set" in each else str(rng.randint(600, 800)) for each in headers)
        history.append(",".join([str(year), *cells]))
    section = {"procedure": "rule.yml", "surveys": "surveys.csv", "history": "history.csv"}
    section |= {f"previous_{area}_t": "800" for area in areas}
    files = {
        "rule.yml": json.dumps(rule),
        "surveys.csv": "\n".join(surveys),
        "history.csv": "\n".join(history),
        f"{YEAR}.yml": json.dumps({"year": YEAR, "status": "illustrative", "stock": section}),
    }
    (folder / "params").mkdir(parents=True)
    for name, text in files.items():
        (folder / "params" / name).write_text(text)
    return folder


def calc_seconds(folder: Path) -> float:
    return run(TACBOOK, "calc", YEAR, cwd=folder).seconds


def new_seconds(folder: Path) -> float:
    with tempfile.TemporaryDirectory() as out:
        return run(TACBOOK, "new", YEAR + 1, "--out", f"{out}/next.yml", cwd=folder).seconds


def main(scratch: Path) -> None:
    board, fewer = Scoreboard(), MOST_MEMBERS // 10
    few, many = fishery(scratch / "few", fewer), fishery(scratch / "many", MOST_MEMBERS)
    for command, seconds in (("calc", calc_seconds), ("new", new_seconds)):
        pairs = [(seconds(few), seconds(many)) for _ in range(5)]
        board.show(f"{command}, with {fewer} areas", statistics.median(a for a, _ in pairs), "s")
        ratio = statistics.median(large / small for small, large in pairs)
        board.show(f"  with {MOST_MEMBERS}, against that", ratio, "", most=12)
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
