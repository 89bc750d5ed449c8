"""The stage that makes the short paper, as PDF and Word."""

from dataclasses import replace

from tacbook.base.progress import Progress, as_warnings
from tacbook.publish.html import read_paper
from tacbook.publish.pages.paper_book import PaperWriter
from tacbook.publish.printed.forms import with_own_paths, write_printed_forms
from tacbook.publish.printed.paper_pages import paper_pages
from tacbook.publish.workspace.document import Document
from tacbook.publish.workspace.layout import Workspace
from tacbook.publish.workspace.processes import run_stage


def typeset_paper(work: Workspace, report: Document, progress: Progress) -> None:
    warn = as_warnings(progress)
    assert report.paper is not None
    style = replace(report.style, leave_out=[*report.style.leave_out, "contents"])
    document = replace(report, stem=report.paper.stem, details=report.paper.details, style=style)
    work = work.for_paper()
    (work.out / document.stem).parent.mkdir()
    with with_own_paths(document):
        entries = PaperWriter(work, document, warn).write()
        resolved = read_paper(work, document, entries, warn)
        write_printed_forms(work, document, paper_pages(work, resolved, entries, warn), warn)


if __name__ == "__main__":
    run_stage(typeset_paper)
