"""Making a year's whole build in a temporary folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tacbook.base.progress import Progress
from tacbook.omps.folders import own_folder
from tacbook.publish import layout
from tacbook.publish.job import Job, Run
from tacbook.publish.processes import Processes, in_workspace
from tacbook.years import snapshot
from tacbook.years.edition import Background, write_background
from tacbook.years.results import Results

_ANY_PROCEDURE = "procedure"


@contextmanager
def built(results: Results, background: Background, progress: Progress) -> Iterator[Path]:
    """A temporary folder that holds the whole build."""
    with in_workspace() as processes:
        yield build_with(processes, results, background, progress)


def build_with(
    processes: Processes, results: Results, background: Background, progress: Progress
) -> Path:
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
    work = processes.work
    results.year_file.write_snapshot(work.out / snapshot.FOLDER)
    write_background(background, work.out / snapshot.FOLDER)
    (work.out / layout.RESULTS).write_bytes(results.to_json().encode())
    processes.run(Job(results.year, runs), progress)
    return work.out
