"""Typesetting a procedure before any year's data exists."""

import hashlib

from tacbook.base.progress import Progress
from tacbook.base.words import capitalised
from tacbook.publish.documents.building import build_document
from tacbook.publish.documents.title_page import TitlePage
from tacbook.publish.pages.templates import filled
from tacbook.publish.workspace.document import Document
from tacbook.publish.workspace.layout import new_workspace
from tacbook.publish.workspace.output_folder import OutputFolder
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
    with new_workspace() as work:
        build_document(work, _document(procedure), progress)
        folder.replace_build(work.out, progress)


def _document(procedure: Procedure) -> Document:
    source = procedure.sources[0]
    checksum = hashlib.sha256(source.content).hexdigest()[: front_matter.SHORT_FINGERPRINT]
    particulars = {
        "Years": procedure_rows.period(procedure),
        "File": source.name,
        "SHA-256": checksum,
    }
    title = TitlePage(
        capitalised(procedure.title), _RUNNING_TITLE, particulars, f"SHA-256 {checksum}"
    )
    contents = {
        **title.contents(),
        "title": prose(title.title),
        "overview": as_myst(procedure_pages.overview_blocks(procedure)),
        "stem": _STEM,
    }
    pages = {
        "index": filled("pages/procedure.md", contents),
        "equations": as_myst(procedure_pages.equation_page(procedure)),
    }
    year = Setting.whole(procedure).year
    return Document(_STEM, year, title.details(), pages, italics=italics_of(procedure))
