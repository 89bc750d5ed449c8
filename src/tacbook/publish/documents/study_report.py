"""Typesetting a study's report."""

import pickle
from collections.abc import Mapping

from tacbook.base import resources
from tacbook.base.progress import Progress
from tacbook.publish.documents.year_report import package_versions
from tacbook.publish.pages.templates import filled
from tacbook.publish.workspace import notebook_folders, own_sources
from tacbook.publish.workspace.job import Job, Publication, Source
from tacbook.publish.workspace.layout import Workspace
from tacbook.publish.workspace.output_folder import OutputFolder
from tacbook.publish.workspace.processes import in_workspace
from tacbook.report import front_matter
from tacbook.report.elements.blocks import Bullets, Heading, as_myst
from tacbook.report.elements.markup import prose, text
from tacbook.report.study.summary import status_notices, summary_blocks
from tacbook.rules.ancestry import italics_of
from tacbook.simulation.outputs.results import OUTCOME_VARIABLE, StudyResults, software
from tacbook.simulation.study.reader import Study
from tacbook.simulation.study.study_files import STUDY_FILE
from tacbook.version import __version__
from tacbook.years import snapshot

_NAME, _STEM, _RUNNING_TITLE = (
    "study",
    "study-report",
    "A management procedure, tested by simulation",
)
_INPUTS = ("study_file", STUDY_FILE)


def typeset_study(
    results: StudyResults, files: Mapping[str, bytes], folder: OutputFolder, progress: Progress
) -> None:
    """Build a study's report, and put it in ``folder`` with ``files`` beside it."""
    study, document = results.study, results.study.files.document
    own = study.files.own.contents
    house = own_sources.house_files(document, own)
    with in_workspace() as processes:
        work = processes.work
        study.files.write_snapshot(work.out / snapshot.FOLDER, study.start)
        for name, content in files.items():
            (work.out / name).write_bytes(content)
        stored = work.root / "outcome"
        described = {each.name: each.means for each in study.members if each.is_listed}
        stored.write_bytes(pickle.dumps((results.outcome, None if study.biology else described)))
        notebook_folders.shelve(work, {name: own[name] for name in document.files} | house)
        job = Job(
            study.years[0],
            own_sources.chapter_sources(work, document, own, _INPUTS, [_source(study, work)]),
            _publication(results),
            {OUTCOME_VARIABLE: str(stored)},
            list(document.files),
            "in the study",
            document.cell_seconds,
        )
        processes.run(job, progress)
        folder.replace_build(work.out, progress)


def _source(study: Study, work: Workspace) -> Source:
    if "notebook" in study.stated:
        path, files = study.stated["notebook"].text, study.files
        return own_sources.own_source(
            work, _NAME, path, files.own.contents[path], files.document.files, _INPUTS
        )
    file, parameters = f"{_NAME}.py", {"study_file": f"../{snapshot.FOLDER}/{STUDY_FILE}"}
    return Source(_NAME, str(resources.NOTEBOOKS / file), file, parameters)


def _publication(results: StudyResults) -> Publication:
    study, document = results.study, results.study.files.document
    title = document.title or f"A test of {study.base.procedure.title}"
    inputs, authors = (
        study.fingerprint[: front_matter.SHORT_FINGERPRINT],
        ", ".join(document.authors),
    )
    particulars = {
        "Document": document.number,
        "Date": document.date,
        "Study": study.files.file_name,
        "Status": study.status,
        "Inputs": inputs,
    }
    has_citations = own_sources.needs_a_list_of_works(
        document, study.notebooks, study.files.own.contents
    )
    contents = {
        "logo": own_sources.logo_name(document),
        "organisation": text(document.organisation),
        "title": text(title),
        "authors": text(authors),
        "particulars": front_matter.in_a_line(each for each in particulars.items() if each[1]),
        "versions": "",
        "notices": as_myst(status_notices(results)),
        "summary": as_myst(summary_blocks(results)),
        "own_summary": document.summary and own_sources.SUMMARY,
        "stem": _STEM,
        "references": _references(study) if document.has("references") else "",
        "has_citations": "yes" if has_citations else "",
        "fingerprint": study.fingerprint,
        "version": __version__,
        "packages": f"Python {software()['python']}, {package_versions()}",
    }
    details = {
        "title": title,
        "running_title": _RUNNING_TITLE,
        "author": authors,
        "header": document.header,
        "paper": document.paper,
        "number": document.number,
        "mark": front_matter.STATUS_MARKS[study.status],
        "edition": f"Inputs {inputs}",
    }
    pages = {"index": "pages/study.md", "references": "pages/references.md"}
    return Publication(
        _STEM,
        study.years[0],
        details,
        {name: filled(file, contents) for name, file in pages.items()},
        list(document.leave_out),
        word_template=document.word_template and own_sources.WORD_TEMPLATE,
        bibliography=own_sources.bibliography_names(document),
        own_names=own_sources.names_in_book(document),
        italics=italics_of(study.base.procedure),
    )


def _references(study: Study) -> str:
    cited = {
        e for run in (study.base, *study.candidates.values()) for e in run.procedure.references
    }
    return as_myst(
        [Heading("References"), Bullets(list(map(prose, sorted(cited))))] if cited else []
    )
