"""The process that makes every form of the document."""

from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any

from tacbook.errors import BuildError
from tacbook.publish.workspace.job import Job, Publication, Tell, next_order, run_as_process
from tacbook.publish.workspace.layout import Workspace


def _years_publication(work: Workspace) -> Publication:
    """With the files that go beside it, which need no notebook."""
    from tacbook.publish.companions.writing import write_companions
    from tacbook.publish.documents.year_report import report_of
    from tacbook.years import snapshot
    from tacbook.years.results import calculate

    results = calculate(work.out / snapshot.FOLDER / snapshot.YEAR_FILE)
    write_companions(results, work)
    return report_of(results)


def typeset(work: Workspace, tell: Tell) -> None:
    from tacbook.publish import html, maths
    from tacbook.publish.citing.citing import Citing
    from tacbook.publish.citing.library import read_library
    from tacbook.publish.extension.context import context
    from tacbook.publish.pages.book import Book
    from tacbook.publish.printed import pdf, word
    from tacbook.publish.printed.from_sphinx import printed_pages
    from tacbook.publish.printed.pictures import Pictures
    from tacbook.publish.printed.typst_source import typst_source

    next_order()  # the job is written
    job = Job.taken_from(work.job)
    publication = job.publication or _years_publication(work)
    pdf.prepare(work.printing)
    next_order()  # the notebooks have run

    progress = partial(tell, "progress")

    def warn(words: str) -> None:
        progress(f"warning: {words}")

    progress("[2/3] Building the HTML book")
    entries = Book(work, job, warn).write(publication)
    pool, forms = ThreadPoolExecutor(max_workers=2), list[Future[None]]()
    to_typst, pictures = maths.Translator(maths.as_typst), Pictures(work.book, work.printing)
    has_contents = "contents" not in publication.leave_out

    def write_pdf(pages: Any) -> None:
        body = typst_source(pages, to_typst.result(), has_contents)
        pdf.write_pdf(body, publication, work.printing, work.out / f"{publication.stem}.pdf", warn)

    def start_printing(resolved: Mapping[str, Any]) -> None:
        progress("[3/3] Typesetting the PDF and Word forms")
        pages = printed_pages(resolved, entries, pictures, warn)
        forms.append(pool.submit(write_pdf, pages))
        forms.append(pool.submit(word.write_word, pages, publication, work, warn))

    context.entries = {each.name: each for each in entries}
    context.warn = warn
    if files := publication.bibliography:
        texts = {
            publication.own_names[each]: (work.book / each).read_text("utf-8") for each in files
        }
        context.citing = Citing(read_library(texts))
    context.italics = publication.italics
    context.header = publication.details.get("header", "")
    context.translators.append(to_typst)
    context.when_read = start_printing
    try:
        html.write_html(work, publication, entries)
        for form in forms:
            form.result()
    except BuildError as error:
        message = str(error)
        for name, path in publication.own_names.items():
            message = message.replace(name, path)
        raise BuildError(message) from error


if __name__ == "__main__":
    run_as_process(typeset)
