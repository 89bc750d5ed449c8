"""The stage that makes the HTML book, and from its pages the PDF and the Word file."""

from concurrent.futures import ThreadPoolExecutor

from tacbook.base.progress import Progress
from tacbook.errors import BuildError
from tacbook.publish.html import write_html
from tacbook.publish.pages.book import BookWriter
from tacbook.publish.printed import pdf, word
from tacbook.publish.printed.from_sphinx import printed_pages
from tacbook.publish.printed.pictures import Pictures
from tacbook.publish.workspace.document import Document
from tacbook.publish.workspace.layout import Workspace
from tacbook.publish.workspace.processes import run_stage


def typeset(work: Workspace, document: Document, progress: Progress) -> None:
    try:
        _write_every_form(work, document, progress)
    except BuildError as error:
        message = str(error)
        for name_in_book, own_path in document.style.own_names.items():
            message = message.replace(name_in_book, own_path)
        raise BuildError(message) from error


def _write_every_form(work: Workspace, document: Document, progress: Progress) -> None:
    def warn(words: str) -> None:
        progress(f"warning: {words}")

    progress("[2/3] Building the HTML book")
    entries = BookWriter(work, document, warn).write()
    resolved = write_html(work, document, entries, warn)

    progress("[3/3] Typesetting the PDF and Word forms")
    pdf.prepare(work.printing)
    pages = printed_pages(resolved, entries, Pictures(work.book, work.printing), warn)
    with ThreadPoolExecutor() as pool:  # both spend their time outside Python
        forms = [
            pool.submit(write, pages, document, work, warn)
            for write in (pdf.write_pdf, word.write_word)
        ]
    for form in forms:
        form.result()


if __name__ == "__main__":
    run_stage(typeset)
