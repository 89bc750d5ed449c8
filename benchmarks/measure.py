"""Timing a command, with its peak memory, and printing figures against their targets."""

import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

SCRIPTS = Path(sys.executable).parent
TACBOOK = str(SCRIPTS / "tacbook")


class Run(NamedTuple):
    seconds: float
    peak_mb: float
    output: str


def run(*command: object, cwd: Path | None = None) -> Run:
    """Peak memory is that of the largest process, so this needs Linux or macOS."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), cwd=cwd, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(f"{command} failed:\n{output.read().decode()}{errors.read().decode()}")
        kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
        return Run(seconds, kilobytes / 1000, output.read().decode())


def median_seconds(*command: object, cwd: Path | None = None, times: int = 5) -> float:
    return statistics.median(run(*command, cwd=cwd).seconds for _ in range(times))


class Scoreboard:
    def __init__(self) -> None:
        self.missed = False
        print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")

    def show(
        self,
        what: str,
        value: float,
        unit: str,
        most: float | None = None,
        least: float | None = None,
    ) -> None:
        met = (most is None or value <= most) and (least is None or value >= least)
        target = f"at most {most}" if most else f"at least {least}" if least else ""
        self.missed |= not met
        print(
            f"{what:<58}{value:9.2f} {unit:<3}{target:>14}{'' if met else '  MISSED'}", flush=True
        )

    def finish(self) -> None:
        sys.exit(int(self.missed))


def median(runs: Sequence[Run]) -> Run:
    return sorted(runs)[len(runs) // 2]
