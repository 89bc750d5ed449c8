"""Typesetting a study's report."""

import pickle
from collections.abc import Mapping

from tacbook.base.progress import Progress
from tacbook.publish.documents.building import build_document
from tacbook.publish.documents.r_values import write_r_values
from tacbook.publish.documents.title_page import TitlePage
from tacbook.publish.pages.templates import filled
from tacbook.publish.workspace.document import Document
from tacbook.publish.workspace.layout import Workspace, new_workspace
from tacbook.publish.workspace.output_folder import OutputFolder
from tacbook.publish.workspace.own_sources import OwnSources
from tacbook.report import front_matter
from tacbook.report.elements.blocks import Bullets, Heading, as_myst
from tacbook.report.elements.markup import prose
from tacbook.report.study.summary import status_notices, summary_blocks
from tacbook.rules.ancestry import italics_of
from tacbook.simulation.outputs.results import OUTCOME_VARIABLE, StudyResults, software
from tacbook.simulation.study.reader import Study
from tacbook.simulation.study.study_files import STUDY_FILE
from tacbook.years import snapshot

_CHAPTER = "study"
_STEM = "study-report"
_RUNNING_TITLE = "A management procedure, tested by simulation"


def typeset_study(
    results: StudyResults, files: Mapping[str, bytes], folder: OutputFolder, progress: Progress
) -> None:
    """Build a study's report, and put it in ``folder`` with ``files`` beside it."""
    study = results.study
    with new_workspace() as work:
        study.files.write_snapshot(work.out / snapshot.FOLDER, study.start)
        for name, content in files.items():
            (work.out / name).write_bytes(content)
        # The notebooks are given the outcome, since the study may have taken an hour to run.
        stored = work.root / "outcome"
        described = {member.name: member.means for member in study.members if member.is_listed}
        stored.write_bytes(pickle.dumps((results.outcome, None if study.biology else described)))
        document = _document(results, work)
        write_r_values(work, document, {})  # a study has no limits in force
        build_document(work, document, progress, variables={OUTCOME_VARIABLE: str(stored)})
        folder.replace_build(work.out, progress)


def _document(results: StudyResults, work: Workspace) -> Document:
    study, stated = results.study, results.study.files.document
    own = OwnSources(work, stated, study.files.own.contents, "study_file", STUDY_FILE)
    style = own.house_style(where_to_list="in the study")
    if "notebook" in study.stated:
        chapter = own.chapter(_CHAPTER, study.stated["notebook"].text)
    else:
        chapter = own.built_in(_CHAPTER, f"{_CHAPTER}.py")
    title = _title_page(study)
    contents = {
        **title.contents(),
        "notices": as_myst(status_notices(results)),
        "summary": as_myst(summary_blocks(results)),
        "stem": _STEM,
        "references": _references(study) if stated.has("references") else "",
        "has_citations": "yes" if own.needs_a_list_of_works(study.notebooks) else "",
        "fingerprint": study.fingerprint,
    }
    contents["packages"] = f"Python {software()['python']}, {contents['packages']}"
    return Document(
        stem=_STEM,
        year=study.years[0],
        details=title.details(),
        pages={
            "index": filled("pages/study.md", contents),
            "references": filled("pages/references.md", contents),
        },
        chapters=own.followed_by_own_chapters([chapter]),
        style=style,
        italics=italics_of(study.base.procedure),
    )


def _title_page(study: Study) -> TitlePage:
    stated = study.files.document
    inputs = study.fingerprint[: front_matter.SHORT_FINGERPRINT]
    return TitlePage(
        title=stated.title or f"A test of {study.base.procedure.title}",
        running_title=_RUNNING_TITLE,
        particulars={
            "Document": stated.number,
            "Date": stated.date,
            "Study": study.files.file_name,
            "Status": study.status,
            "Inputs": inputs,
        },
        edition=f"Inputs {inputs}",
        mark=front_matter.STATUS_MARKS[study.status],
        stated=stated,
    )


def _references(study: Study) -> str:
    cited: set[str] = set()
    for candidate in (study.base, *study.candidates.values()):
        cited.update(candidate.procedure.references)
    if not cited:
        return ""
    return as_myst([Heading("References"), Bullets([prose(work) for work in sorted(cited)])])
