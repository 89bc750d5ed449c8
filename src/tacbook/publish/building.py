"""Making a whole build in a temporary folder."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from tacbook.base import resources
from tacbook.base.progress import Progress
from tacbook.errors import BuildError
from tacbook.omps.folders import own_folder
from tacbook.publish import layout
from tacbook.publish.job import Job, Run
from tacbook.years import snapshot
from tacbook.years.edition import Background, write_background
from tacbook.years.results import Results

_ANY_PROCEDURE = "procedure"


@contextmanager
def workspace() -> Iterator[layout.Workspace]:
    with tempfile.TemporaryDirectory(prefix="tacbook-", ignore_cleanup_errors=True) as scratch:
        work = layout.Workspace(Path(scratch).resolve())
        work.notebooks.mkdir(parents=True)
        yield work


@contextmanager
def built(results: Results, background: Background, progress: Progress) -> Iterator[Path]:
    """A temporary folder that holds the whole build."""
    edition = background.edition
    mismatches = [
        text for each in results.calculations.values() for text in edition.mismatches(each)
    ]
    for warning in (*results.warnings, *mismatches, *edition.warnings):
        progress(f"warning: {warning}")
    year_file = f"../{snapshot.FOLDER}/{snapshot.YEAR_FILE}"
    runs = [
        Run(name, own_folder(each) or _ANY_PROCEDURE, {"year_file": year_file, "section": name})
        for name, each in results.year_file.procedures.items()
    ]
    with workspace() as work:
        results.year_file.write_snapshot(work.inputs)
        write_background(background, work.inputs)
        (work.out / layout.RESULTS).write_bytes(results.to_json().encode())
        run_worker(work, Job(runs), results.year, progress)
        yield work.out


def run_worker(
    work: layout.Workspace,
    job: Job,
    year: int,
    progress: Progress,
    variables: Mapping[str, str] | None = None,
) -> None:
    """Sphinx and the notebooks run in processes of their own, as they change global state."""
    job.write(work.job)
    with work.log.open("wb") as log:
        worker = subprocess.Popen(
            [sys.executable, "-P", "-m", "tacbook.publish.worker", str(work.root)],
            cwd=work.notebooks,
            env={**_environment(work, year), **(variables or {})},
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
            worker.kill()  # the notebooks stop when they next report to it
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
