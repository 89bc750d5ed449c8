"""The process that turns a job into a document, stage by stage.

It prints progress to standard output. Stages that do not depend on each other run side by side.
"""

import gc
import os
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from tacbook.errors import BuildError
from tacbook.publish import layout, notebooks
from tacbook.publish.job import Job

_PROGRESS = sys.stdout


def tell(message: str) -> None:
    _PROGRESS.write(f"{message}\n")
    _PROGRESS.flush()


def publish(work: layout.Workspace, job: Job, pool: ThreadPoolExecutor) -> None:
    names = ", ".join(run.name for run in job.runs)
    tell(f"[1/3] Running the notebooks: {names}" if names else "[1/3] Writing the pages")
    notebooks.install_kernel()
    running = {run.name: pool.submit(notebooks.execute, run) for run in job.runs}

    # The rest is imported only now, while the kernels start.
    from tacbook.publish import book as sources
    from tacbook.publish import extension, html, pandoc_tree, pdf, word, year_report

    publication = job.publication or year_report.prepared(work)
    book = sources.Book(work.book)
    book.write_fixed_pages(publication)
    for name, notebook in running.items():
        book.add_notebook(name, notebook.result())
    pictures = pool.submit(word.draw_pictures, work.book)

    def write_word(pages: list[pandoc_tree.Json]) -> None:
        pictures.result()
        word.write_word(pages, publication, work.book, work.out / f"{publication.stem}.docx")

    printing: list[Future[None]] = []

    def start_printing(pages: list[pandoc_tree.Json]) -> None:
        tell("[3/3] Typesetting the PDF and Word forms")
        target = work.out / f"{publication.stem}.pdf"
        printing.append(pool.submit(pdf.write_pdf, pages, publication, work.book, target, tell))
        printing.append(pool.submit(write_word, pages))

    tell("[2/3] Building the HTML book")
    extension.listeners.append(start_printing)
    html.write_html(work, publication)
    for form in printing:
        form.result()


def main() -> None:
    work = layout.Workspace(Path(sys.argv[1]))
    status = 0
    gc.set_threshold(500_000)  # importing Sphinx makes many objects and no garbage
    try:
        publish(work, Job.read(work.job), ThreadPoolExecutor(max_workers=8))
    except (BuildError, OSError) as error:
        work.failure.write_text(str(error), "utf-8")
        status = 1
    # Waiting for the other notebooks, or for Sphinx to be unloaded, would gain nothing.
    os._exit(status)


if __name__ == "__main__":
    main()
