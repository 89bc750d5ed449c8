"""Writing a document's two printed forms."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from tacbook.base.progress import Progress
from tacbook.errors import BuildError
from tacbook.publish.printed import pdf, word
from tacbook.publish.printed.parts import PrintedPage
from tacbook.publish.workspace.document import Document
from tacbook.publish.workspace.layout import Workspace


def write_printed_forms(
    work: Workspace, document: Document, pages: list[PrintedPage], warn: Progress
) -> None:
    with ThreadPoolExecutor() as pool:  # both spend their time outside Python
        forms = [
            pool.submit(write, pages, document, work, warn)
            for write in (pdf.write_pdf, word.write_word)
        ]
    for form in forms:
        form.result()


@contextmanager
def with_own_paths(document: Document) -> Iterator[None]:
    """Make an error in the block name the analyst's files by their own paths."""
    try:
        yield
    except BuildError as error:
        message = str(error)
        for name_in_book, own_path in document.style.own_names.items():
            message = message.replace(name_in_book, own_path)
        raise BuildError(message) from error
