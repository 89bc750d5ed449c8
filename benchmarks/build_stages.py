"""The processor time of each stage of build example, run one after another in this process.

python benchmarks/build_stages.py
"""

import gc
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
        from tacbook.base import resources
        from tacbook.publish.workspace import job, layout
        from tacbook.years import snapshot

        results, work = tacbook.calculate("example"), layout.Workspace(folder)
        inputs = work.out / snapshot.FOLDER
        results.year_file.write_snapshot(inputs)
    with stage("Load papermill, IPython and matplotlib"):
        import tacbook.report.plots.control_rule
        from tacbook.publish.running import notebooks
    sources = [
        job.Source(name, "", f"{name}.py", {"year_file": str(inputs), "section": name})
        for name in results.limits
    ]
    with stage("Run the notebooks"):
        for each in sources:
            text = (resources.NOTEBOOKS / each.shown).read_text("utf-8")
            executed = notebooks.execute(
                notebooks.read(text, each.shown), each, "", lambda *_: None
            )
            notebooks.save(executed, work.out / each.saved)
    with stage("The fixed pages, the workbook and the what-if page"):
        from tacbook.publish.companions import writing
        from tacbook.publish.documents import year_report

        publication, resolved = year_report.report_of(results), {}
        writing.write_companions(results, work)
    with stage("Load Sphinx, and build the HTML"):
        from tacbook.publish import html, maths
        from tacbook.publish.extension.context import context
        from tacbook.publish.pages.book import Book

        work.book.mkdir(parents=True)
        entries = Book(work, job.Job(results.year, sources), print).write(publication)
        in_tex = {}  # kept for the PDF's own stage
        context.entries = {each.name: each for each in entries}
        context.translators.append(SimpleNamespace(add=in_tex.update, start=lambda: None))
        context.when_read = resolved.update
        html.write_html(work, publication, entries)
    with stage("The PDF"):
        from tacbook.publish.printed import from_sphinx, pdf, pictures, typst_source, word

        pdf.prepare(work.printing)
        drawn = pictures.Pictures(work.book, work.printing)
        pages = from_sphinx.printed_pages(resolved, entries, drawn, print)
        body = typst_source.typst_source(pages, maths.as_typst(in_tex), has_contents=True)
        pdf.write_pdf(body, publication, work.printing, folder / "report.pdf", print)
    with stage("The Word file"):
        word.write_word(pages, publication, work)


if __name__ == "__main__":
    gc.disable()  # as good as, in a build
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        main(Path(scratch))
