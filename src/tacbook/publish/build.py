"""Building the report."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from tacbook import resources
from tacbook.errors import BuildError
from tacbook.inputs import snapshot
from tacbook.publish import layout
from tacbook.publish.output import OutputFolder
from tacbook.results import Results, calculate

Progress = Callable[[str], None]


def quietly(message: str) -> None:
    """Progress that nobody is watching."""


def build(
    file: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    progress: Progress = quietly,
) -> Path:
    """Write the report for a year file to ``out``, by default _build/NAME, and return that folder.

    ``progress`` is called with a line for each stage and each warning. Raises InputError for bad
    input, and BuildError if a stage fails; either way the previous build is left whole.
    """
    results = calculate(file)
    folder = OutputFolder(Path("_build", results.year_file.name) if out is None else Path(out))
    with built(results, progress) as finished:
        folder.replace_build(finished, progress)
    return folder.path


@contextmanager
def built(results: Results, progress: Progress) -> Iterator[Path]:
    """A temporary folder that holds the whole build."""
    for warning in results.warnings:
        progress(f"warning: {warning}")
    with tempfile.TemporaryDirectory(prefix="tacbook-", ignore_cleanup_errors=True) as scratch:
        work = layout.Workspace(Path(scratch).resolve())
        snapshot.write_snapshot(results.year_file.content, results.year_file.tables, work.inputs)
        (work.out / layout.RESULTS).write_bytes(results.to_json().encode())
        work.notebooks.mkdir()
        _run_worker(work, results.year, progress)
        yield work.out


def _run_worker(work: layout.Workspace, year: int, progress: Progress) -> None:
    """Sphinx and the kernels run in a process of their own, as they change global state."""
    with work.log.open("wb") as log:
        worker = subprocess.Popen(
            [sys.executable, "-P", "-m", "tacbook.publish.worker", str(work.root)],
            cwd=work.notebooks,
            env=_environment(work, year),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=log,
            encoding="utf-8",
        )
    with worker:
        try:
            for line in worker.stdout or ():
                progress(line.rstrip())
            worker.wait()
        finally:
            worker.kill()  # its kernels watch their parent, and follow
    if worker.returncode:
        source = work.failure if work.failure.exists() else work.log
        reason = source.read_text("utf-8", errors="replace").strip()
        raise BuildError(reason or f"the build stopped with status {worker.returncode}")


def _environment(work: layout.Workspace, year: int) -> dict[str, str]:
    """The user's Jupyter set-up, language and clock must not reach the report."""
    search_path = [
        str(Path(p).resolve()) for p in os.getenv("PYTHONPATH", "").split(os.pathsep) if p
    ]
    if resources.PACKAGE.parent.parent == resources.ROOT:  # a checkout may not be installed
        search_path.insert(0, str(resources.PACKAGE.parent))
    private = str(work.root / "jupyter")
    unwanted = ("PYTHONSTARTUP", "PYTHONWARNINGS", "MPLBACKEND", "MATPLOTLIBRC", "DOCUTILSCONFIG")
    return {
        **{name: value for name, value in os.environ.items() if name not in unwanted},
        **dict.fromkeys(("IPYTHONDIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"), private),
        "JUPYTER_PATH": private,
        "JUPYTER_RUNTIME_DIR": private,
        "SOURCE_DATE_EPOCH": str(layout.timestamp(year)),
        "TZ": "UTC",
        "NO_COLOR": "1",
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
        "PYTHONIOENCODING": "utf-8",
        "PYTHONPATH": os.pathsep.join(search_path),
    }
