"""The process that makes every form of the document, and prints its progress.

Sphinx reads each chapter as soon as its notebook has run.
"""

import json
import os
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

from tacbook.publish.job import Job, Publication, Run, appendix_of, run_as_process
from tacbook.publish.layout import Workspace
from tacbook.publish.unused_modules import UNUSED_BY_JUPYTER_BOOK, left_out

_PROGRESS = sys.stdout
_ready: set[str] = set()


def tell(message: str) -> None:
    _PROGRESS.write(f"{message}\n")
    _PROGRESS.flush()


def wait_for(name: str) -> None:
    while name not in _ready:
        if not (line := sys.stdin.readline()):
            os._exit(1)  # a calculator has failed, and has said why
        _ready.add(line.strip())


def typeset(work: Workspace) -> None:
    job = Job.taken_from(work.job)
    names = [run.name for run in job.runs]
    stage = f"Running the notebooks: {', '.join(names)}" if names else "Writing the pages"
    tell(f"[1/3] {stage}")
    from tacbook.publish import book as sources
    from tacbook.publish import extension, formulas, html
    from tacbook.publish.printed import parts, pdf, typst_folder, word
    from tacbook.publish.printed.pictures import draw_pictures
    from tacbook.publish.printed.typst_source import typst_source

    if not (publication := job.publication):
        wait_for(work.publication.name)
        publication = Publication.read(work.publication)
    book, pool = sources.Book(work.book), ThreadPoolExecutor(max_workers=4)
    book.write_fixed_pages(publication)
    typst_folder.prepare(work.book)
    drawing = [pool.submit(draw_pictures, work.book, list(work.book.glob("*.svg")))]
    to_typst = formulas.Translator(formulas.as_typst)
    forms: list[Future[None]] = []

    def add_chapter(run: Run) -> None:
        wait_for(run.file_name)
        notebook = json.loads((work.notebooks / run.file_name).read_bytes())
        figures = book.add_notebook(run.name, notebook)
        drawing.append(pool.submit(draw_pictures, work.book, figures))

    def write_word(pages: list[parts.Page]) -> None:
        for each in drawing:
            each.result()
        word.write_word(pages, publication, work.book, work.out / f"{publication.stem}.docx")

    def start_printing(pages: list[parts.Page]) -> None:
        tell("[3/3] Typesetting the PDF and Word forms")
        body, target = typst_source(pages, to_typst.result()), work.out / f"{publication.stem}.pdf"
        forms.append(pool.submit(pdf.write_pdf, body, publication, work.book, target, tell))
        forms.append(pool.submit(write_word, pages))

    for run in job.runs:
        book.reserve(run.name)
        extension.awaited[run.name] = partial(add_chapter, run)
        extension.awaited[appendix_of(run.name)] = lambda: None
    extension.translators.append(to_typst)
    extension.listeners.append(start_printing)
    tell("[2/3] Building the HTML book")
    html.write_html(work, publication)
    for form in forms:
        form.result()


if __name__ == "__main__":
    with left_out(UNUSED_BY_JUPYTER_BOOK):
        run_as_process(typeset)
