"""From a clone to the 2008 report with nothing cached, side by side with version 1.0.0.

python benchmarks/setting_up.py

It needs git, and a PATH without uv, which a new user would not have.
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from against_release import ROOT
from measure import Scoreboard, run

FIRST_RELEASE = "08c75d3"


def first_report(folder: Path, commit: str) -> tuple[float, float]:
    """Seconds, and the size of .venv in MB."""
    run("git", "clone", ROOT, folder)
    run("git", "checkout", commit, cwd=folder)
    os.environ.update(PIP_NO_CACHE_DIR="1", UV_CACHE_DIR=f"{folder}-cache")
    python = os.path.realpath(sys.executable)
    seconds = run(python, "run.py", "build", "2008", cwd=folder).seconds
    files = (path for path in (folder / ".venv").rglob("*") if not path.is_symlink())
    return seconds, sum(path.stat().st_size for path in files) / 1e6


def main(folder: Path) -> None:
    if shutil.which("uv"):
        sys.exit("Take uv off the PATH first.")
    board = Scoreboard()
    then, now = first_report(folder / "then", FIRST_RELEASE), first_report(folder / "now", "HEAD")
    for name, (seconds, size) in (("1.0.0", then), ("This commit", now)):
        board.show(f"{name}: clone to report", seconds, "s")
        board.show(f"{name}: .venv", size, "MB")
    board.show("Ratio of the times", now[0] / then[0], "", most=0.33)
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
