"""Typesetting a study's report."""

import pickle
from collections.abc import Mapping

from tacbook.base import resources
from tacbook.base.progress import Progress
from tacbook.publish import own_sources, rooms
from tacbook.publish.job import Job, Publication, Source
from tacbook.publish.layout import Workspace
from tacbook.publish.output import OutputFolder
from tacbook.publish.pages.templates import filled
from tacbook.publish.processes import in_workspace
from tacbook.report import front_matter
from tacbook.report.blocks import as_myst
from tacbook.report.markup import text
from tacbook.report.study.chapter import status_notices, summary_blocks
from tacbook.rules.ancestry import italics_of
from tacbook.simulation.results import OUTCOME_VARIABLE, StudyResults
from tacbook.simulation.study import Study
from tacbook.simulation.study_files import STUDY_FILE
from tacbook.version import __version__
from tacbook.years import snapshot
from tacbook.years.own_files import CELL_SECONDS

_NAME, _STEM, _RUNNING_TITLE = (
    "study",
    "study-report",
    "A management procedure, tested by simulation",
)


def typeset_study(
    results: StudyResults, files: Mapping[str, bytes], folder: OutputFolder, progress: Progress
) -> None:
    """``files`` go beside the report."""
    study = results.study
    with in_workspace() as processes:
        work = processes.work
        study.files.write_snapshot(work.out / snapshot.FOLDER, study.start)
        for name, content in files.items():
            (work.out / name).write_bytes(content)
        stored = work.root / "outcome"
        stored.write_bytes(pickle.dumps((results.outcome, study.biology is None)))
        rooms.shelve(work, {name: study.files.own.contents[name] for name in study.files.listed})
        job = Job(
            study.years[0],
            [_source(study, work)],
            _publication(results),
            {OUTCOME_VARIABLE: str(stored)},
            list(study.files.listed),
            "in the study",
            study.stated.get("cell_seconds", CELL_SECONDS),
        )
        processes.run(job, progress)
        folder.replace_build(work.out, progress)


def _source(study: Study, work: Workspace) -> Source:
    if "notebook" in study.stated:
        path, files = study.stated["notebook"].text, study.files
        inputs = ("study_file", STUDY_FILE)
        return own_sources.own_source(
            work, _NAME, path, files.own.contents[path], files.listed, inputs
        )
    file, parameters = f"{_NAME}.py", {"study_file": f"../{snapshot.FOLDER}/{STUDY_FILE}"}
    return Source(_NAME, str(resources.NOTEBOOKS / file), file, parameters)


def _publication(results: StudyResults) -> Publication:
    study = results.study
    title = study.stated.get("title") or f"A test of {study.base.procedure.title}"
    inputs = study.fingerprint[: front_matter.SHORT_FINGERPRINT]
    particulars = {
        "Study": study.files.file_name,
        "Status": study.status,
        "Inputs": inputs,
        "Made by": f"tacbook {__version__}",
    }
    contents = {
        "title": text(title),
        "authors": "",
        "particulars": front_matter.in_a_line(particulars.items()),
        "versions": "",
        "notices": as_myst(status_notices(results)),
        "summary": as_myst(summary_blocks(results)),
        "stem": _STEM,
    }
    details = {
        "title": title,
        "running_title": _RUNNING_TITLE,
        "author": "",
        "number": "",
        "mark": front_matter.STATUS_MARKS[study.status],
        "edition": f"Inputs {inputs}",
    }
    pages = {"index": filled("pages/study.md", contents)}
    return Publication(
        _STEM, study.years[0], details, pages, italics=italics_of(study.base.procedure)
    )
