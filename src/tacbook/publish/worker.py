"""The process that turns a snapshot of the inputs into the report, stage by stage.

It prints progress to standard output. Stages that do not depend on each other run side by side.
"""

import gc
import os
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from tacbook.errors import BuildError
from tacbook.publish import layout, notebooks
from tacbook.years import snapshot

_PROGRESS = sys.stdout


def tell(message: str) -> None:
    _PROGRESS.write(f"{message}\n")
    _PROGRESS.flush()


def publish(work: layout.Workspace, names: list[str], pool: ThreadPoolExecutor) -> None:
    tell(f"[1/3] Running the notebooks: {', '.join(names)}")
    notebooks.install_kernel()
    running = {name: pool.submit(notebooks.execute, name) for name in names}

    # The rest is imported only now, while the kernels start.
    from tacbook.publish import extension
    from tacbook.publish.book import Book
    from tacbook.publish.html import write_html
    from tacbook.publish.pandoc_tree import Json
    from tacbook.publish.pdf import write_pdf
    from tacbook.publish.word import draw_pictures, write_word
    from tacbook.publish.workbook import workbook
    from tacbook.years.results import calculate

    results = calculate(work.inputs / snapshot.YEAR_FILE)
    forms = layout.Forms.of(results.year)
    (work.out / forms.workbook).write_bytes(workbook(results))
    book = Book(work.book, results)
    book.write_fixed_pages()
    for name, notebook in running.items():
        book.add_notebook(name, notebook.result())
    pictures = pool.submit(draw_pictures, work.book)

    def word(pages: list[Json]) -> None:
        pictures.result()
        write_word(pages, results, work.book, work.out / forms.word)

    printing: list[Future[None]] = []

    def start_printing(pages: list[Json]) -> None:
        tell("[3/3] Typesetting the PDF and Word forms")
        printing.append(
            pool.submit(write_pdf, pages, results, work.book, work.out / forms.pdf, tell)
        )
        printing.append(pool.submit(word, pages))

    tell("[2/3] Building the HTML book")
    extension.listeners.append(start_printing)
    write_html(work, results)
    for job in printing:
        job.result()


def main() -> None:
    work = layout.Workspace(Path(sys.argv[1]))
    status = 0
    gc.set_threshold(500_000)  # importing Sphinx makes many objects and no garbage
    try:
        publish(work, sys.argv[2:], ThreadPoolExecutor(max_workers=8))
    except (BuildError, OSError) as error:
        work.failure.write_text(str(error), "utf-8")
        status = 1
    # Waiting for the other notebooks, or for Sphinx to be unloaded, would gain nothing.
    os._exit(status)


if __name__ == "__main__":
    main()
