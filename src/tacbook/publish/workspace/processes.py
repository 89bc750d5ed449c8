"""The processes of a build, which are its own because Sphinx and IPython change global state.

Calculators run the notebooks while the typesetter loads. An analyst's notebook has a calculator
to itself, so that nothing that it changes can reach another chapter.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread

from tacbook.base import resources
from tacbook.base.folders import naming_a_full_disk
from tacbook.base.progress import Progress
from tacbook.errors import BuildError
from tacbook.publish.workspace import notebook_folders
from tacbook.publish.workspace.job import Job
from tacbook.publish.workspace.layout import Workspace

Process = subprocess.Popen[str]

_SPARE_CORES = max((os.cpu_count() or 1) - 1, 1)  # beside the typesetter's
_ELSEWHERE = ", or name another temporary folder with the variable TMPDIR"
_PATIENCE_SECONDS = 0.5  # Windows sees Ctrl-C only between waits


class Processes:
    def __init__(self, work: Workspace, stack: ExitStack) -> None:
        self.work, self._stack = work, stack
        self._log = stack.enter_context(work.log.open("ab"))
        self._news: SimpleQueue[tuple[Process, str, str]] = SimpleQueue()
        self._waiting: dict[str, Process] = {}
        # By process, the cell that it is running, and since when.
        self._cells: dict[Process, tuple[str, float]] = {}

    def warm_up(self) -> None:
        """They load their packages, and then wait to be told what to do."""
        self._waiting = {each: self._start(each) for each in ("calculator", "typesetter")}

    def run(self, job: Job, progress: Progress) -> None:
        job.write(self.work.job)
        names = [each.name for each in job.sources if each.is_code]
        stage = f"Running the notebooks: {', '.join(names)}" if names else "Writing the pages"
        progress(f"[1/3] {stage}")
        typesetter = self._ordered("typesetter", "prepare")
        running: set[Process] = set()
        for number, share in enumerate(_shares(job)):
            while len(running) > _SPARE_CORES:
                running.discard(self._next_to_end(job, progress))
            notebook_folders.furnish(self.work, number, job.sources[share[0]], job.files)
            if (first := job.sources[share[0]]).is_own:
                progress(f"Running your notebook {first.shown}")
            running.add(self._ordered("calculator", " ".join(map(str, [number, *share]))))
        while running:
            running.discard(self._next_to_end(job, progress))
        notebook_folders.keep_for_reruns(self.work, job)
        _order(typesetter, "typeset")
        while self._next_to_end(job, progress) is not typesetter:
            pass

    def _next_to_end(self, job: Job, progress: Progress) -> Process:
        """Raises BuildError if any fails, or if a cell runs past the limit."""
        while True:
            try:
                process, kind, words = self._news.get(timeout=_PATIENCE_SECONDS)
            except Empty:
                self._check_the_time(job)
                continue
            if kind == "progress":
                progress(words)
            elif kind == "cell":
                self._cells[process] = words, time.monotonic()
            elif kind == "failure":
                raise BuildError(words)
            else:
                cell, _ = self._cells.pop(process, ("", 0))
                if (status := process.wait()) or cell:
                    log = self.work.log.read_text("utf-8", errors="replace").strip()
                    what = f"{cell}: Python" if cell else "the build"
                    raise BuildError(f"{what} stopped early, with status {status}\n{log}".strip())
                return process

    def _check_the_time(self, job: Job) -> None:
        for cell, since in self._cells.values():
            if cell and job.cell_seconds and time.monotonic() - since > job.cell_seconds:
                raise BuildError(
                    f"{cell}: ran past the time limit of {job.cell_seconds} s; to allow more, set "
                    f"cell_seconds: {job.list_under}"
                )

    def _ordered(self, module: str, order: str) -> Process:
        process = self._waiting.pop(module, None) or self._start(module)
        _order(process, order)
        return process

    def _start(self, module: str) -> Process:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"tacbook.publish.workers.{module}", str(self.work.root)],
            cwd=self.work.root,
            env=_environment(self.work),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            encoding="utf-8",
        )
        self._stack.callback(_stop, process)
        Thread(target=self._listen, args=[process], daemon=True).start()
        return process

    def _listen(self, process: Process) -> None:
        assert process.stdout is not None
        with process.stdout:
            for line in process.stdout:
                with suppress(ValueError):  # whatever Python's start-up printed
                    kind, words = json.loads(line)
                    self._news.put((process, kind, words))
        self._news.put((process, "end", ""))


def _shares(job: Job) -> list[list[int]]:
    """Each calculator's notebooks, by their positions."""
    code = {position: each for position, each in enumerate(job.sources) if each.is_code}
    built_in = [position for position, each in code.items() if not each.is_own]
    shares = [built_in[first::_SPARE_CORES] for first in range(min(len(built_in), _SPARE_CORES))]
    return [*shares, *([position] for position, each in code.items() if each.is_own)]


def _order(process: Process, line: str) -> None:
    assert process.stdin is not None
    with suppress(OSError):  # its status tells if it died
        print(line, file=process.stdin, flush=True)


def _stop(process: Process) -> None:
    process.kill()
    process.wait()
    assert process.stdin is not None
    with suppress(OSError):
        process.stdin.close()


@contextmanager
def in_workspace() -> Iterator[Processes]:
    """A build's temporary folder and the processes that work in it. Neither outlasts the block."""
    with ExitStack() as stack:
        with naming_a_full_disk(Path(tempfile.gettempdir()), _ELSEWHERE):
            scratch = tempfile.TemporaryDirectory(prefix="tacbook-", ignore_cleanup_errors=True)
        work = Workspace(Path(stack.enter_context(scratch)).resolve())
        stack.enter_context(naming_a_full_disk(work.root.parent, _ELSEWHERE))
        for folder in (work.out, work.book, work.sources, work.root / "temporary"):
            folder.mkdir(parents=True)
        (work.root / "matplotlibrc").touch()
        yield Processes(work, stack)


def _environment(work: Workspace) -> dict[str, str]:
    """The user's other environments, settings, language and clock must not reach the report."""
    search_path = [
        str(Path(p).resolve()) for p in os.getenv("PYTHONPATH", "").split(os.pathsep) if p
    ]
    if resources.PACKAGE.parent.parent == resources.ROOT:  # a checkout may not be installed
        search_path.insert(0, str(resources.PACKAGE.parent))
    private = str(work.root / "jupyter")
    unwanted = ("PYTHONSTARTUP", "PYTHONWARNINGS", "VIRTUAL_ENV", "CONDA_PREFIX")
    return {
        **{name: value for name, value in os.environ.items() if name not in unwanted},
        **dict.fromkeys(("IPYTHONDIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"), private),
        "JUPYTER_PATH": private,
        "TMPDIR": str(work.root / "temporary"),
        "DOCUTILSCONFIG": str(work.root / "docutils.conf"),  # which is not there
        "TZ": "UTC",
        "MATPLOTLIBRC": str(work.root / "matplotlibrc"),
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",  # as in Jupyter
        "PYDANTIC_DISABLE_PLUGINS": "1",
        "NO_COLOR": "1",
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
        "PYTHONIOENCODING": "utf-8",
        "PYTHONPATH": os.pathsep.join(search_path),
    }
