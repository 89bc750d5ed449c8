"""Typesetting a procedure before any year's data exists."""

import hashlib
from collections.abc import Iterator

from tacbook.base.progress import Progress
from tacbook.base.words import capitalised
from tacbook.publish.pages.templates import filled
from tacbook.publish.workspace.job import Job, Publication
from tacbook.publish.workspace.output_folder import OutputFolder
from tacbook.publish.workspace.processes import in_workspace
from tacbook.report import front_matter, procedure_pages
from tacbook.report.elements.blocks import as_myst
from tacbook.report.elements.markup import prose
from tacbook.report.plain_text import procedure_rows
from tacbook.rules.ancestry import italics_of
from tacbook.rules.calculating.year_facts import Setting
from tacbook.rules.definition.procedure import Procedure

_STEM, _RUNNING_TITLE = "procedure", "A management procedure, as its file states it"


def typeset_procedure(procedure: Procedure, folder: OutputFolder, progress: Progress) -> None:
    """Build the report of a procedure by itself, and put it in ``folder``."""
    title, particulars = capitalised(procedure.title), dict(_particulars(procedure))
    contents = {
        "title": prose(title),
        "authors": "",
        "particulars": front_matter.in_a_line(particulars.items()),
        "versions": "",
        "overview": as_myst(procedure_pages.overview_blocks(procedure)),
        "stem": _STEM,
    }
    details = {
        "title": title,
        "running_title": _RUNNING_TITLE,
        "author": "",
        "number": "",
        "mark": "",
    }
    publication = Publication(
        _STEM,
        Setting.whole(procedure).year,
        {**details, "edition": f"SHA-256 {particulars['SHA-256']}"},
        {
            "index": filled("pages/procedure.md", contents),
            "equations": as_myst(procedure_pages.equation_page(procedure)),
        },
        italics=italics_of(procedure),
    )
    with in_workspace() as processes:
        processes.run(Job(publication.year, publication=publication), progress)
        folder.replace_build(processes.work.out, progress)


def _particulars(procedure: Procedure) -> Iterator[tuple[str, str]]:
    source = procedure.sources[0]
    if years := procedure_rows.period(procedure):
        yield "Years", years
    yield "File", source.name
    yield "SHA-256", hashlib.sha256(source.content).hexdigest()[: front_matter.SHORT_FINGERPRINT]
