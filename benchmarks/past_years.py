"""The cost of calc and new, with a dozen stocks, as the archived years grow.

python benchmarks/past_years.py

The data is invented. Neither command opens a record's report, so a one-line page stands in for it.
"""

import json
import statistics
import tempfile
from pathlib import Path
from unittest.mock import patch

from measure import TACBOOK, Scoreboard, run

import tacbook
from tacbook.publish.documents import year_build
from tacbook.publish.workspace.layout import Workspace

STOCKS = [f"stock_{number}" for number in range(1, 13)]
THIS_YEAR = 2080
FEWEST = 4
RULE = """title: a two-yearly rule
every: {years: 2, from: 2001}
inputs:
  previous_tac: {means: 'TAC for {Y-1}', unit: t, carried_from: tac}
  biomass: {means: Survey biomass, unit: t}
equations:
  tac: {means: TAC, unit: t, formula: 0.5 * previous_tac + 0.1 * biomass}
  inshore: {means: Inshore limit, unit: t, formula: 0.25 * tac}
limits: [tac, inshore]
"""


def year_file(folder: Path, year: int) -> Path:
    """The rule runs in odd years. A held year takes all its limits from the records."""
    data = {"previous_tac_t": 8000, "biomass_t": 40_000} if year % 2 else {}
    sections = {name: {"procedure": "rule.yml", **data} for name in STOCKS}
    path = folder / "params" / f"{year}.yml"
    path.write_text(json.dumps({"year": year, "status": "illustrative", **sections}))
    return path


def one_line_page(work: Workspace, *_: object, **__: object) -> None:
    work.html.mkdir(parents=True, exist_ok=True)
    (work.html / "index.html").write_text("page")


def institute(folder: Path, years: int) -> Path:
    """A folder with this many archived years, and the year file of each."""
    (folder / "params").mkdir(parents=True)
    (folder / "params" / "rule.yml").write_text(RULE)
    for year in range(THIS_YEAR + 1 - years, THIS_YEAR + 1):
        with patch.object(year_build, "build_document", one_line_page):
            tacbook.archive(year_file(folder, year), folder / "records")
    return folder


def new_seconds(folder: Path) -> float:
    seconds = run(TACBOOK, "new", THIS_YEAR + 1, cwd=folder).seconds
    (folder / "params" / f"{THIS_YEAR + 1}.yml").unlink()
    return seconds


def calc_seconds(folder: Path) -> float:
    return run(TACBOOK, "calc", THIS_YEAR, cwd=folder).seconds


def main(scratch: Path) -> None:
    board = Scoreboard()
    few, many = institute(scratch / "few", FEWEST), institute(scratch / "many", 10 * FEWEST)
    for command, seconds in (("calc", calc_seconds), ("new", new_seconds)):
        pairs = [(seconds(few), seconds(many)) for _ in range(5)]
        small = statistics.median(small for small, _ in pairs)
        board.show(f"{command}, with {FEWEST} archived years", small, "s")
        ratio = statistics.median(large / small for small, large in pairs)
        board.show("  ten times the years", ratio, "", most=12)
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
