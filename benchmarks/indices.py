"""The hake fit against R's lm, and a million drags from CSV to index.

python benchmarks/indices.py
"""

import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measure import TACBOOK, Scoreboard, median, run

import tacbook
from tacbook.base.progress import quietly
from tacbook.indices.hake.cpue import processed_days
from tacbook.indices.hake.model import HakeModel
from tacbook.indices.hake.species import species_cpue
from tacbook.inputs.tables.source import RAW_LIMITS, open_table

DAYS, FIRST_YEAR = 100_000, 1981
# Each prints the seconds from data in memory to a fitted model, and the residual sum of squares.
OURS = """
import time, pandas as pd
from tacbook.indices.hake.model import HakeModel
days = pd.read_csv("days.csv")
start = time.perf_counter()
model = HakeModel(days, days[["paradoxus"]])
print(time.perf_counter() - start, (model.fit.residuals ** 2).sum())
"""
FORMULA = (
    "y ~ F(year) * F(depth) + F(year) * F(area) + F(depth) * F(area) + F(season) + F(vessel)"
    " + snoek + snoek2 + horse_mackerel + horse_mackerel2"
)
IN_R = f"""
d <- read.csv("factors.csv")
seconds <- system.time(fit <- lm({FORMULA.replace("F(", "factor(")}, d))[["elapsed"]]
cat(seconds, format(sum(residuals(fit)^2), digits = 15))
"""
IN_STATSMODELS = f"""
import time, pandas as pd, statsmodels.formula.api as smf
data = pd.read_csv("factors.csv")
start = time.perf_counter()
fit = smf.ols("{FORMULA.replace("F(", "C(")}", data).fit()
print(time.perf_counter() - start, fit.ssr)
"""
PREPARE = "import sys; sys.path.insert(0, sys.argv[1]); import indices; indices.prepare()"


def prepare() -> None:
    """In a process of its own, since a child's peak memory starts from its parent's."""
    for drags in (100_000, 1_000_000):
        tacbook.synthetic_logbooks(str(drags), drags=drags, first_year=FIRST_YEAR)
    sources = (
        open_table(f"1000000/synthetic-{name}.csv", RAW_LIMITS) for name in ("drags", "landings")
    )
    days = processed_days(next(sources), next(sources), quietly)[0].sample(DAYS, random_state=1)
    cpue = species_cpue(days)[["paradoxus"]]
    model = HakeModel(days, cpue)
    needed = ["year", "month", "vessel", "is_south", "depth_m", "latitude", "longitude"]
    days[[*needed, "effort_min", "snoek_kg", "horse_mackerel_kg"]].join(cpue).to_csv("days.csv")
    squares = {f"{name}2": model.data[name] ** 2 for name in ("snoek", "horse_mackerel")}
    response = np.log(cpue["paradoxus"].to_numpy() + model.delta[0])
    pd.DataFrame({**model.data, **squares, "y": response}).to_csv("factors.csv", index=False)
    print(len(model.fit.coefficients), model.fit.rank)


def main(folder: Path) -> None:
    board = Scoreboard()
    columns, rank = run(
        sys.executable, "-c", PREPARE, Path(__file__).resolve().parent, cwd=folder
    ).output.split()
    print(f"{DAYS} vessel-days; the design has {columns} columns and rank {rank}")
    ours = median([run(sys.executable, "-c", OURS, cwd=folder) for _ in range(3)])
    name, command = (
        ("R's lm", ["Rscript", "-e", IN_R.strip()])
        if shutil.which("Rscript")
        else ("statsmodels", [sys.executable, "-c", IN_STATSMODELS])
    )
    theirs = run(*command, cwd=folder)
    (our_seconds, our_squares), (their_seconds, their_squares) = (
        map(float, each.output.split()) for each in (ours, theirs)
    )
    assert abs(our_squares / their_squares - 1) < 1e-8, "the two fits differ"
    board.show("The fit", our_seconds, "s")
    board.show(f"The fit, by {name}", their_seconds, "s")
    board.show("Times faster", their_seconds / our_seconds, "", least=50)
    board.show("Peak memory", ours.peak_mb, "MB")
    board.show(f"Peak memory of {name}", theirs.peak_mb, "MB")
    board.show("Share of its memory", ours.peak_mb / theirs.peak_mb, "", most=0.25)

    command = [
        TACBOOK,
        "cpue",
        "hake",
        "synthetic-drags.csv",
        "--landings",
        "synthetic-landings.csv",
    ]
    small, large = (
        median([run(*command, cwd=folder / size) for _ in range(3)])
        for size in ("100000", "1000000")
    )
    board.show("100 000 drags, from CSV to index", small.seconds, "s")
    board.show("A million drags", large.seconds, "s")
    board.show("Their peak memory", large.peak_mb, "MB", most=1500)
    board.show("Cost of ten times the rows", large.seconds / small.seconds, "", most=12)
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
