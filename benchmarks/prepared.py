"""What it costs calc to find that no step is out of date, and how that grows with the sources.

python benchmarks/prepared.py
"""

import os
import random
import statistics
import tempfile
from pathlib import Path

from measure import TACBOOK, Scoreboard, run

from tacbook.base import resources

STEP = "prepare:\n  - {{run: count.py, reads: [sources-{megabytes}], writes: [count.txt]}}\n"
SCRIPT = "import glob\nopen('count.txt', 'w').write(str(len(glob.glob('*/*'))))\n"
TIMES = 15


def year_with(megabytes: int) -> Path:
    """The bundled 2008, with a step that reads so many files of a megabyte, or with none."""
    text = (resources.PARAMS / "2008.yml").read_text("utf-8")
    year = Path(f"with-{megabytes}", "2008.yml")
    sources = year.with_name(f"sources-{megabytes}")
    sources.mkdir(parents=True)
    for number in range(megabytes):
        (sources / f"{number}.dat").write_bytes(random.randbytes(1_000_000))
    year.with_name("count.py").write_text(SCRIPT)
    year.write_text(text + STEP.format(megabytes=megabytes) if megabytes else text, "utf-8")
    run(TACBOOK, "prepare", year)
    return year


def main() -> None:
    board = Scoreboard()
    years = [year_with(megabytes) for megabytes in (0, 10, 100)]
    # The three take turns, so that a busy moment slows each of them alike.
    rounds = [[run(TACBOOK, "calc", year).seconds for year in years] for _ in range(TIMES)]
    plain, small, large = map(statistics.median, zip(*rounds, strict=True))
    board.show("calc with no steps", plain, "s")
    board.show("With 10 MB of sources", small, "s")
    board.show("Ratio of the two", small / plain, "", most=1.2)
    board.show("With 100 MB of sources", large, "s")
    board.show("Ratio of 100 MB to 10 MB", large / small, "", most=12)
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        main()
