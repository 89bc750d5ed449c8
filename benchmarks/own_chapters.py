"""How a build's time grows with an analyst's chapter: ten times the cells, or a table's rows.

python benchmarks/own_chapters.py
"""

import os
import tempfile
from pathlib import Path

from measure import TACBOOK, Scoreboard, median_seconds

from tacbook.base import resources

CELLS = """
# %% [markdown]
# ## Part {number}
#
# Some *words*, and a formula $x_{{{number}}}^2$.

# %%
print({number})

# %%
pd.DataFrame({{"Year": range(2000, 2010), "Catch": {number}}})

# %%
plt.plot([0, {number}]);
"""
TABLE = '\n# %%\npd.DataFrame({{f"Column {{n}}": range({rows}) for n in range(10)}})\n'


def seconds(cells: str) -> float:
    opening = "# %%\nimport matplotlib.pyplot as plt\nimport pandas as pd\n"
    Path("chapter.py").write_text(opening + cells)
    year = (resources.PARAMS / "2008.yml").read_text()
    Path("year.yml").write_text(year.replace("document:\n", "document:\n  chapters: chapter.py\n"))
    return median_seconds(TACBOOK, "build", "year.yml", times=3)


def main() -> None:
    board = Scoreboard()
    board.show("With an empty chapter", empty := seconds(""), "s")
    chapters = {
        "cells": {4 * n: "".join(CELLS.format(number=i) for i in range(n)) for n in (10, 100)},
        "rows of ten columns": {rows: TABLE.format(rows=rows) for rows in (1000, 10_000)},
    }
    for what, sizes in chapters.items():
        small, large = times = [seconds(each) for each in sizes.values()]
        for size, time in zip(sizes, times, strict=True):
            board.show(f"{size} {what}", time, "s")
        board.show("Ratio of the two", large / small, "", most=12)
        board.show("The same, less the empty chapter's time", (large - empty) / (small - empty), "")
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        main()
