"""The stage that makes the HTML book, and from its pages the PDF and the Word file."""

from tacbook.base.progress import Progress, as_warnings
from tacbook.publish.html import write_html
from tacbook.publish.pages.book import BookWriter
from tacbook.publish.printed.forms import with_own_paths, write_printed_forms
from tacbook.publish.printed.from_sphinx import printed_pages
from tacbook.publish.workspace.document import Document
from tacbook.publish.workspace.layout import Workspace
from tacbook.publish.workspace.processes import run_stage


def typeset(work: Workspace, document: Document, progress: Progress) -> None:
    warn = as_warnings(progress)
    with with_own_paths(document):
        progress("[2/3] Building the HTML book")
        entries = BookWriter(work, document, warn).write()
        resolved = write_html(work, document, entries, warn)
        progress("[3/3] Typesetting the PDF and Word forms")
        write_printed_forms(work, document, printed_pages(work, resolved, entries, warn), warn)


if __name__ == "__main__":
    run_stage(typeset)
