"""An analyst's notebook behaves as in Jupyter, and nothing that it starts outlasts the build."""

import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import tacbook
from samples.own_chapters import notebook, own_year
from support.files import write
from support.programs import COMMAND
from support.reports import Report

pytestmark = pytest.mark.slow


def leave_a_process(note):
    """A cell that starts a process in a session of its own, and notes its id and the kernel's."""
    return (
        "import os, pathlib, subprocess, sys\n"
        "command = [sys.executable, '-c', 'import time; time.sleep(600)']\n"
        "child = subprocess.Popen(command, start_new_session=True)\n"
        f"_ = pathlib.Path({str(note)!r}).write_text(f'{{os.getpid()}} {{child.pid}}')"
    )


def still_running(note):
    processes = []
    for id in map(int, note.read_text().split()):
        try:
            process = psutil.Process(id)
            if process.status() != psutil.STATUS_ZOMBIE:
                processes.append(process)
        except psutil.NoSuchProcess:
            continue
    _, alive = psutil.wait_procs(processes, timeout=5)
    return [process for process in alive if process.status() != psutil.STATUS_ZOMBIE]


def test_children_print_spawn_and_may_be_left_open(tmp_path):
    write("def square(x):\n    return x * x\n", "helper.py")
    notebook(
        "mine.ipynb",
        "md # Mine",
        "import subprocess, sys\nsubprocess.run([sys.executable, '-c', 'print(6 * 7, \"hake\")']);",
        "import helper, multiprocessing\n"
        "with multiprocessing.get_context('spawn').Pool(1) as pool:\n"
        "    print('squares', pool.map(helper.square, [3, 4]))",
        "import concurrent.futures, math\n"
        "left_open = concurrent.futures.ProcessPoolExecutor(2)\n"
        "print('roots', list(left_open.map(math.sqrt, [25, 36])))",
        f"print('interpreter', sys.prefix == {sys.prefix!r})",
        leave_a_process(tmp_path / "ids"),
    )
    lines = []
    file = own_year(section={"notebook": "mine.ipynb"}, files=["helper.py"])
    text = Report(tacbook.build(file, progress=lines.append)).pdf_text
    for printed in ("squares [9, 16]", "roots [5.0, 6.0]", "interpreter True"):
        assert printed in text
    assert "42 hake" in text or sys.platform == "win32"  # where Jupyter does not show it either
    assert [line for line in lines if line.startswith("warning: mine")] == []
    assert still_running(tmp_path / "ids") == []


@pytest.mark.parametrize(
    ("cell", "message"), [("1 / 0", "ZeroDivisionError"), ("child.wait()", "time limit of 5 s")]
)
def test_nothing_is_left_running_after_a_failure_or_a_hang(tmp_path, cell, message):
    notebook("mine.ipynb", leave_a_process(tmp_path / "ids"), cell)
    with pytest.raises(tacbook.BuildError, match=message):
        tacbook.build(own_year(section={"notebook": "mine.ipynb"}, cell_seconds=5))
    assert still_running(tmp_path / "ids") == []


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_nothing_is_left_running_after_ctrl_c(tmp_path):
    note = Path(tmp_path, "ids")
    notebook("mine.ipynb", leave_a_process(note), "child.wait()")
    with subprocess.Popen(
        [*COMMAND, "build", own_year(section={"notebook": "mine.ipynb"})],
        stderr=subprocess.PIPE,
        encoding="utf-8",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # even in a background job
    ) as process:
        while process.poll() is None and not (note.exists() and note.read_text()):
            time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        said = process.stderr.read()
    assert process.returncode == 130
    assert all(line.startswith(("[1/3]", "Running your")) for line in said.splitlines()), said
    assert still_running(note) == []
