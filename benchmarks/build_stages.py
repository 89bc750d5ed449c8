"""The processor time of each stage of build example, run one after another in this process.

python benchmarks/build_stages.py
"""

import gc
import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from types import SimpleNamespace

from measure import Scoreboard

board = Scoreboard()


@contextmanager
def stage(name: str) -> Iterator[None]:
    before = sum(os.times()[:4])
    yield
    board.show(name, sum(os.times()[:4]) - before, "s")


def main(folder: Path) -> None:
    with stage("Load tacbook and calculate"):
        import tacbook
        from tacbook.publish import layout, unused_modules
        from tacbook.years import snapshot

        results, work = tacbook.calculate("example"), layout.Workspace(folder)
        inputs = work.out / snapshot.FOLDER
        results.year_file.write_snapshot(inputs)
    with stage("Load papermill, IPython and matplotlib"):
        with unused_modules.left_out(unused_modules.UNUSED_BY_PAPERMILL):
            from tacbook.publish import job, notebook_speed, notebooks
        notebook_speed.skip_idle_work()
    work.notebooks.mkdir()
    os.chdir(work.notebooks)
    with stage("Run the notebooks"):
        for name in results.limits:
            notebooks.execute(job.Run(name, name, {"year_file": str(inputs), "section": name}))
    with stage("The fixed pages, the workbook and the what-if page"):
        from tacbook.publish import book, companions, year_report

        publication, pages = year_report.report_of(results), []
        companions.write_companions(results, work)
    with (
        stage("Load Sphinx, and build the HTML"),
        unused_modules.left_out(unused_modules.UNUSED_BY_JUPYTER_BOOK),
    ):
        from tacbook.publish import extension, formulas, html
        from tacbook.publish.printed import pdf, pictures, typst_folder, word
        from tacbook.publish.printed.typst_source import typst_source

        sources = book.Book(work.book)
        sources.write_fixed_pages(publication)
        for name in results.limits:
            sources.add_notebook(name, json.loads(Path(f"{name}.ipynb").read_bytes()))
        in_tex = []  # kept for the PDF's own stage
        extension.translators.append(SimpleNamespace(start=in_tex.extend))
        extension.listeners.append(pages.extend)
        html.write_html(work, publication)
    with stage("A picture of each figure, for Word"):
        typst_folder.prepare(work.book)
        pictures.draw_pictures(work.book, list(work.book.glob("*.svg")))
    with stage("The PDF"):
        body = typst_source(pages, formulas.as_typst(in_tex))
        pdf.write_pdf(body, publication, work.book, folder / "report.pdf", print)
    with stage("The Word file"):
        word.write_word(pages, publication, work.book, folder / "report.docx")


if __name__ == "__main__":
    gc.disable()  # as good as, in a build
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        main(Path(scratch))
