"""The processes of a build, which are its own because Sphinx and IPython change global state."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from tacbook.base import resources
from tacbook.base.progress import Progress
from tacbook.base.strays import stop_processes
from tacbook.errors import BuildError, InputError
from tacbook.publish.workspace import layout
from tacbook.publish.workspace.document import Document
from tacbook.publish.workspace.layout import Workspace

# Every process of a build inherits this variable, by which one that has strayed can be found.
WORKSPACE_VARIABLE = "TACBOOK_WORKSPACE"
_NOT_PASSED_ON = (
    *("PYTHONSTARTUP", "PYTHONWARNINGS", "VIRTUAL_ENV", "CONDA_PREFIX"),
    "PYTEST_CURRENT_TEST",  # with which a kernel would not show what a child process prints
)


class StartedStage(NamedTuple):
    process: subprocess.Popen[str]
    log: Path


class Processes:
    """Starts the stages of one build, and passes on what they say."""

    def __init__(self, work: Workspace, environment: Mapping[str, str], progress: Progress) -> None:
        self._work, self._environment, self._progress = work, environment, progress
        self._started: list[StartedStage] = []
        self._said: set[str] = set()

    def start(self, stage: str, *arguments: int) -> StartedStage:
        """``stage`` is the name of a module in publish/stages."""
        module = f"tacbook.publish.stages.{stage}"
        log = self._work.root / f"stage-{len(self._started)}.log"
        with log.open("wb") as errors:
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", module, *map(str, arguments)],
                cwd=self._work.root,
                env=self._environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=errors,
                encoding="utf-8",
            )
        self._started.append(StartedStage(process, log))
        return self._started[-1]

    def finish(self, running: StartedStage) -> None:
        """Wait for a stage to end. Raises BuildError if it fails."""
        assert running.process.stdout is not None
        said_before = set(self._said)  # a chapter's warnings come from the report and the paper
        for line in running.process.stdout:
            try:
                kind, words = json.loads(line)
            except ValueError:  # whatever Python's start-up printed
                continue
            if kind == "failure":
                raise BuildError(words)
            if words not in said_before:
                self._progress(words)
            self._said.add(words)
        if status := running.process.wait():
            log = running.log.read_text("utf-8", errors="replace").strip()
            raise BuildError(f"the build stopped early, with status {status}\n{log}".strip())

    def stop_all(self) -> None:
        """End every stage, and whatever a notebook has left running."""
        started = [stage.process for stage in self._started]
        stop_processes(started, WORKSPACE_VARIABLE, str(self._work.root))


@contextmanager
def processes_for(
    work: Workspace, document: Document, variables: Mapping[str, str], progress: Progress
) -> Iterator[Processes]:
    """None of the processes outlasts the block."""
    document.write(work.document)
    processes = Processes(work, {**_environment(work, document.year), **variables}, progress)
    try:
        yield processes
    finally:
        processes.stop_all()


def run_stage(task: Callable[[Workspace, Document, Progress], None]) -> None:
    """Do a stage's work in this process, and tell the process that started it how that goes."""
    channel = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)  # so that nothing else can write on the channel

    def tell(kind: str, words: str) -> None:
        print(json.dumps([kind, words]), file=channel, flush=True)

    work = Workspace(Path(os.environ[WORKSPACE_VARIABLE]))
    try:
        task(work, Document.read(work.document), lambda words: tell("progress", words))
    except (BuildError, InputError, OSError) as error:
        tell("failure", str(error))
        os._exit(1)
    os._exit(0)  # waiting for the packages to be unloaded would gain nothing


def _environment(work: Workspace, year: int) -> dict[str, str]:
    """The user's other environments, settings, language and clock must not reach the report."""
    users_path = os.getenv("PYTHONPATH", "").split(os.pathsep)
    search_path = [str(Path(folder).resolve()) for folder in users_path if folder]
    if resources.PACKAGE.parent.parent == resources.ROOT:  # a checkout may not be installed
        search_path.insert(0, str(resources.PACKAGE.parent))
    jupyter_folders = ("IPYTHONDIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_PATH")
    return {
        **{name: value for name, value in os.environ.items() if name not in _NOT_PASSED_ON},
        **dict.fromkeys((*jupyter_folders, "JUPYTER_RUNTIME_DIR"), str(work.jupyter)),
        WORKSPACE_VARIABLE: str(work.root),
        "SOURCE_DATE_EPOCH": str(layout.timestamp(year)),
        "TMPDIR": str(work.temporary),
        "DOCUTILSCONFIG": str(work.root / "docutils.conf"),  # which is not there
        "TZ": "UTC",
        "MATPLOTLIBRC": str(work.plot_settings),
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",  # as in Jupyter
        "NO_COLOR": "1",
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
        "PYTHONIOENCODING": "utf-8",
        "PYTHONPATH": os.pathsep.join(search_path),
    }
