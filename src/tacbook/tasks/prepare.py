"""Running the scripts that prepare a year's data, where they are out of date."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from tacbook.base.folders import require_room_for_folder
from tacbook.base.locks import locked
from tacbook.base.progress import Progress, quietly
from tacbook.base.strays import stop_processes
from tacbook.errors import BuildError, InputError, refused
from tacbook.years import snapshot
from tacbook.years.file_source import Folder, snapshot_of
from tacbook.years.finding import find_year_file
from tacbook.years.preparation.keeping import PreparedFolder
from tacbook.years.preparation.running import MARK_VARIABLE, run_step
from tacbook.years.preparation.runs import last_run
from tacbook.years.preparation.step_files import StepFiles
from tacbook.years.preparation.steps import ScriptStep, outputs_of
from tacbook.years.record import record_at, refuse_inside_record
from tacbook.years.year_file import year_and_steps

_STORED = (
    "is a record or a build, whose scripts prepare never runs; give it your own year file. "
    "verify --rebuild --trust runs those of a record"
)


def prepare(
    file: str | os.PathLike[str], *, again: bool = False, progress: Progress = quietly
) -> list[Path]:
    """Run a year file's steps that are out of date, in order, and return the files they wrote.

    With ``again``, run them all. Raises InputError for bad input, and BuildError if a script
    fails, whose last outputs are then left whole. The rest of the year file need not be finished.
    """
    if record_at(Path(file)):
        raise refused(file, _STORED)
    path = find_year_file(file)
    if snapshot_of(path, snapshot.OF_A_YEAR):
        raise refused(file, _STORED)
    refuse_inside_record(path)
    year, steps = year_and_steps(path)
    if not steps:
        progress(f"{path.name} has no steps under prepare, so there is nothing to run.")
        return []

    home = Folder(path).prepared
    require_room_for_folder(home)
    waiting = f"Waiting for another prepare of {path.name} to finish"
    with locked(home.with_name(f".{home.name}.lock"), lambda: progress(waiting)):
        return _run_those_due(path, year, steps, again, progress)


def _run_those_due(
    path: Path, year: int, steps: Sequence[ScriptStep], again: bool, progress: Progress
) -> list[Path]:
    folder = Folder(path)
    mark = str(folder.prepared.resolve())
    stop_processes([], MARK_VARIABLE, mark)  # any that an earlier prepare left when it was killed
    prepared = PreparedFolder(folder.prepared, steps, progress)
    folder.expect_outputs(outputs_of(steps))
    files = StepFiles(folder, steps)
    written = []
    for step in steps:
        if not again and not files.why_due(step, last_run(step, prepared.runs), year):
            progress(f"{step.script} is up to date")
            continue
        progress(f"Running {step.script}")
        read = files.read_by(step)
        outcome = run_step(
            step, year, read, files.raw_for(step), mark, partial(files.could_list, step)
        )
        try:
            for name, content in outcome.written.items():
                files.keep(step, name, content)
        except InputError as error:
            raise BuildError(f"{step.script} wrote too much: {error}") from error
        prepared.keep(step, year, read, outcome)
        written += [folder.prepared / name for name in step.writes]
    return written
