"""The processes that turn a job into a document.

The first prints progress to standard output, and starts others to run the notebooks. Meanwhile it
loads Sphinx, which reads each chapter as soon as its notebook has run.
"""

import gc
import json
import os
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NoReturn

from tacbook.errors import BuildError
from tacbook.publish import layout
from tacbook.publish.job import Job, appendix_of

_PROGRESS = sys.stdout


def tell(message: str) -> None:
    _PROGRESS.write(f"{message}\n")
    _PROGRESS.flush()


class Notebooks:
    """A core is left for Sphinx. Each of the others runs its share in turn."""

    def __init__(self, work: layout.Workspace, names: list[str]) -> None:
        self.work = work
        count = min(len(names), max((os.cpu_count() or 1) - 1, 1))
        command = [sys.executable, "-P", "-m", "tacbook.publish.worker", str(work.root)]
        self._processes = [
            subprocess.Popen([*command, *names[first::count]], stdout=subprocess.PIPE)
            for first in range(count)
        ]
        self._process_of = {name: self._processes[i % count] for i, name in enumerate(names)}
        self._saved: set[str] = set()

    def wait_for(self, name: str) -> Path:
        process = self._process_of[name]
        assert process.stdout is not None
        while name not in self._saved:
            if not (line := process.stdout.readline()):
                if not self.work.failure.exists():
                    reason = f"notebook {name} failed with status {process.wait()}"
                    log = self.work.log.read_text("utf-8", errors="replace")
                    self.work.failure.write_text(f"{reason}\n{log}", "utf-8")
                self.stop(1)  # from inside Sphinx, which would bury an exception in its own
            self._saved.add(line.decode().strip())
        return self.work.notebooks / f"{name}.ipynb"

    def stop(self, status: int) -> NoReturn:
        for process in self._processes:
            process.kill()
        os._exit(status)  # waiting for Sphinx to be unloaded would gain nothing


def publish(work: layout.Workspace, job: Job, notebooks: Notebooks) -> None:
    names = ", ".join(run.name for run in job.runs)
    tell(f"[1/3] Running the notebooks: {names}" if names else "[1/3] Writing the pages")
    # Imported only now, while the notebooks run.
    from tacbook.publish import book as sources
    from tacbook.publish import extension, html, pandoc_tree, pdf, word, year_report

    publication = job.publication or year_report.prepared(work)
    book, pool = sources.Book(work.book), ThreadPoolExecutor(max_workers=4)
    book.write_fixed_pages(publication)
    drawing = [pool.submit(word.draw_pictures, work.book, list(work.book.glob("*.svg")))]
    forms: list[Future[None]] = []

    def add_chapter(name: str) -> None:
        figures = book.add_notebook(name, json.loads(notebooks.wait_for(name).read_bytes()))
        drawing.append(pool.submit(word.draw_pictures, work.book, figures))
        if name == job.runs[-1].name:
            tell("[2/3] Building the HTML book")

    def write_word(pages: list[pandoc_tree.Json]) -> None:
        for each in drawing:
            each.result()
        word.write_word(pages, publication, work.book, work.out / f"{publication.stem}.docx")

    def start_printing(pages: list[pandoc_tree.Json]) -> None:
        tell("[3/3] Typesetting the PDF and Word forms")
        target = work.out / f"{publication.stem}.pdf"
        forms.append(pool.submit(pdf.write_pdf, pages, publication, work.book, target, tell))
        forms.append(pool.submit(write_word, pages))

    for run in job.runs:
        book.reserve(run.name)
        extension.awaited[run.name] = partial(add_chapter, run.name)
        extension.awaited[appendix_of(run.name)] = lambda: None
    if not job.runs:
        tell("[2/3] Building the HTML book")
    extension.listeners.append(start_printing)
    html.write_html(work, publication)
    for form in forms:
        form.result()


def main() -> None:
    gc.set_threshold(2_000_000)  # imports make many objects and no garbage
    work, share = layout.Workspace(Path(sys.argv[1])), sys.argv[2:]
    job = Job.read(work.job)
    names = [] if share else [run.name for run in job.runs]
    notebooks = Notebooks(work, names)
    try:
        if share:
            from tacbook.publish.notebooks import run_all

            run_all(work, share)
        else:
            publish(work, job, notebooks)
    except (BuildError, OSError) as error:
        work.failure.write_text(str(error), "utf-8")
        notebooks.stop(1)
    notebooks.stop(0)


if __name__ == "__main__":
    main()
