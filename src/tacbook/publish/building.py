"""Making a whole build in a temporary folder."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tacbook.base import resources
from tacbook.base.progress import Progress
from tacbook.errors import BuildError
from tacbook.publish import layout
from tacbook.years import snapshot
from tacbook.years.edition import Background, write_background
from tacbook.years.results import Results


@contextmanager
def built(results: Results, background: Background, progress: Progress) -> Iterator[Path]:
    """A temporary folder that holds the whole build."""
    edition = background.edition
    mismatches = [
        text for each in results.calculations.values() for text in edition.mismatches(each)
    ]
    for warning in (*results.warnings, *mismatches, *edition.warnings):
        progress(f"warning: {warning}")
    with tempfile.TemporaryDirectory(prefix="tacbook-", ignore_cleanup_errors=True) as scratch:
        work = layout.Workspace(Path(scratch).resolve())
        snapshot.write_snapshot(results.year_file, work.inputs)
        write_background(background, work.inputs)
        (work.out / layout.RESULTS).write_bytes(results.to_json().encode())
        work.notebooks.mkdir()
        _run_worker(work, results, progress)
        yield work.out


def _run_worker(work: layout.Workspace, results: Results, progress: Progress) -> None:
    """Sphinx and the kernels run in a process of their own, as they change global state."""
    with work.log.open("wb") as log:
        worker = subprocess.Popen(
            [sys.executable, "-P", "-m", "tacbook.publish.worker", str(work.root), *results.limits],
            cwd=work.notebooks,
            env=_environment(work, results.year),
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
    unwanted = ("PYTHONSTARTUP", "PYTHONWARNINGS", "MATPLOTLIBRC", "DOCUTILSCONFIG")
    return {
        **{name: value for name, value in os.environ.items() if name not in unwanted},
        **dict.fromkeys(("IPYTHONDIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"), private),
        "JUPYTER_PATH": private,
        "JUPYTER_RUNTIME_DIR": private,
        "SOURCE_DATE_EPOCH": str(layout.timestamp(year)),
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
