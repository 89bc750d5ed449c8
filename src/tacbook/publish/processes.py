"""The processes of a build, which are its own because Sphinx and IPython change global state.

Calculators run the notebooks, and name each on a pipe as it is saved. The typesetter reads that.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from tacbook.base import resources
from tacbook.base.progress import Progress
from tacbook.errors import BuildError
from tacbook.publish.job import Job
from tacbook.publish.layout import Workspace

_SPARE_CORES = max((os.cpu_count() or 1) - 1, 1)  # beside Sphinx's


class Processes:
    def __init__(self, work: Workspace, stack: ExitStack) -> None:
        self.work, self._stack = work, stack
        self._log = stack.enter_context(work.log.open("ab"))
        reading, writing = os.pipe()
        self._reading = stack.enter_context(os.fdopen(reading, "rb"))
        self._writing = stack.enter_context(os.fdopen(writing, "wb"))
        self._calculators: list[subprocess.Popen[str]] = []

    def start_calculator(self) -> None:
        """It loads its packages, and then waits to be told its share."""
        process = self._start("calculator", stdin=subprocess.PIPE, stdout=self._writing)
        self._calculators.append(process)

    def run(self, job: Job, progress: Progress) -> None:
        job.write(self.work.job)
        count = min(len(job.runs), _SPARE_CORES)
        while len(self._calculators) < count:
            self.start_calculator()
        for number, process in enumerate(self._calculators):
            assert process.stdin is not None
            with suppress(OSError), process.stdin:  # its status tells if it died
                print(number, count, file=process.stdin)
        typesetter = self._start("typesetter", stdin=self._reading, stdout=subprocess.PIPE)
        self._writing.close()  # so that the typesetter sees when the calculators have ended
        for line in typesetter.stdout or ():
            progress(line.rstrip())
        if status := typesetter.wait() or any(each.wait() for each in self._calculators):
            source = self.work.failure if self.work.failure.exists() else self.work.log
            reason = source.read_text("utf-8", errors="replace").strip()
            raise BuildError(reason or f"the build stopped with status {status:d}")

    def _start(self, module: str, **pipes: Any) -> "subprocess.Popen[str]":
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"tacbook.publish.{module}", str(self.work.root)],
            cwd=self.work.notebooks,
            env=_environment(self.work),
            stderr=self._log,
            encoding="utf-8",
            **pipes,
        )
        self._stack.enter_context(process)
        self._stack.callback(process.kill)
        return process


@contextmanager
def in_workspace() -> Iterator[Processes]:
    """A temporary folder, and the means to work in it. Neither outlasts the block."""
    with ExitStack() as stack:
        scratch = tempfile.TemporaryDirectory(prefix="tacbook-", ignore_cleanup_errors=True)
        work = Workspace(Path(stack.enter_context(scratch)).resolve())
        work.notebooks.mkdir(parents=True)
        yield Processes(work, stack)


def _environment(work: Workspace) -> dict[str, str]:
    """The user's Jupyter set-up, language and clock must not reach the report."""
    search_path = [
        str(Path(p).resolve()) for p in os.getenv("PYTHONPATH", "").split(os.pathsep) if p
    ]
    if resources.PACKAGE.parent.parent == resources.ROOT:  # a checkout may not be installed
        search_path.insert(0, str(resources.PACKAGE.parent))
    private = str(work.root / "jupyter")
    unwanted = ("PYTHONSTARTUP", "PYTHONWARNINGS", "MATPLOTLIBRC", "DOCUTILSCONFIG")
    return {
        **{name: value for name, value in os.environ.items() if name not in unwanted},
        **dict.fromkeys(("IPYTHONDIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"), private),
        "JUPYTER_PATH": private,
        "TZ": "UTC",
        "MPLBACKEND": "svg",
        "PYDANTIC_DISABLE_PLUGINS": "1",
        "NO_COLOR": "1",
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
        "PYTHONIOENCODING": "utf-8",
        "PYTHONPATH": os.pathsep.join(search_path),
    }
