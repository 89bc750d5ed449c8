"""Stopping processes, with any that they have started."""

import subprocess
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import psutil


def stop_processes(started: Iterable[subprocess.Popen[Any]], variable: str, value: str) -> None:
    """End these processes, their children, and any other whose environment has this value."""
    strays = []
    for process in started:
        if process.poll() is None:
            with suppress(psutil.Error):
                strays += psutil.Process(process.pid).children(recursive=True)
        with process:  # which closes its pipe, and waits for it
            process.kill()
    for other in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if other.environ().get(variable) == value:
                strays.append(other)
    for stray in strays:
        with suppress(psutil.Error):
            stray.kill()
