"""Ctrl-C while a command starts, and while run.py waits for one."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from support.files import ROOT, write

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the tests send POSIX signals")

PRESSED_AT_AN_IMPORT = """
import runpy, signal, sys

class Presser:
    def find_spec(self, name, *_):
        if name == {module!r}:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise {raised}

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.modules.pop({module!r}, None)
sys.meta_path.insert(0, Presser())
sys.argv[1:] = ["calc", "2008"]
{start}
"""
AS_A_COMMAND = "from tacbook.cli import main; main()"
SLOW_TO_CLEAN_UP = """
import os, pathlib, signal, time
try:
    os.killpg(0, signal.SIGINT)
    time.sleep(20)
except KeyboardInterrupt:
    time.sleep(0.7)
    pathlib.Path({done!r}).touch()
    raise SystemExit(130)
"""
AS_ON_WINDOWS = """
import run, signal, sys, types
signal.signal(signal.SIGINT, signal.default_int_handler)
run.os = types.SimpleNamespace(name="nt")
child = [sys.executable, "child.py"]
try:
    sys.exit({call})
except KeyboardInterrupt:
    sys.exit(130)
"""


def python(script):
    """In a process group of its own, which is all that a signal to the group can reach."""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, process_group=0)
    return done.returncode, done.stderr.decode()


@pytest.mark.parametrize(
    ("module", "raised", "start"),
    [
        ("tacbook.errors", "", AS_A_COMMAND),
        ("typing", "", AS_A_COMMAND),
        ("json", "", "runpy.run_module('tacbook', run_name='__main__')"),
        ("tacbook.years.results", "ImportError('as from a C extension')", AS_A_COMMAND),
        ("subprocess", "", "runpy.run_path('run.py', run_name='__main__')"),
    ],
)
def test_starting_up_ends_without_a_traceback(module, raised, start):
    write((ROOT / "run.py").read_bytes(), "run.py")
    script = PRESSED_AT_AN_IMPORT.format(module=module, raised=raised, start=start)
    assert python(script) == (130, "")


@pytest.mark.parametrize("call", ["run.hand_over(child)", "run.succeeds(*child)"])
def test_run_py_lets_its_child_finish_cleaning_up(call):
    write((ROOT / "run.py").read_bytes(), "run.py")
    write(SLOW_TO_CLEAN_UP.format(done=str(Path("done").resolve())), "child.py")
    assert python(AS_ON_WINDOWS.format(call=call)) == (130, "")
    assert Path("done").exists()
