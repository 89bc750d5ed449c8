"""What fills the book's fixed pages: the summary, the readings and the references."""

from collections.abc import Iterator
from importlib.metadata import version

from tacbook.inputs.snapshot import fingerprint
from tacbook.report import front_matter, rows
from tacbook.report.blocks import Block, Bullets, Heading, Notice, Paragraph, Table, as_myst
from tacbook.report.chapter import chapter_for
from tacbook.report.equations import equation_link
from tacbook.report.markup import bold, capitalised, link, prose, text
from tacbook.results import Results
from tacbook.version import __version__

_PACKAGES = ("numpy", "matplotlib", "papermill", "jupyter-book", "pypandoc-binary", "typst")


def page_contents(results: Results) -> dict[str, str]:
    """MyST for each placeholder in the fixed pages."""
    particulars = front_matter.particulars(results)
    return {
        "title": text(front_matter.title(results)),
        "authors": text(", ".join(results.year_file.document.authors)),
        "particulars": " · ".join(
            f"{bold(name + ':')} {text(value)}" for name, value in particulars
        ),
        "notices": as_myst(front_matter.status_notices(results)),
        "summary": as_myst(_summary(results)),
        "readings": as_myst(_readings(results)),
        "references": as_myst(_references(results)),
        "fingerprint": fingerprint(results.year_file),
        "version": __version__,
        "packages": ", ".join(f"{name} {version(name)}" for name in _PACKAGES),
    }


def _summary(results: Results) -> Iterator[Block]:
    calculations = list(results.calculations.values())
    headers, align, body = rows.limits(calculations)
    yield Table(
        "recommended-limits",
        f"The limits for {results.year}, against those for {results.year - 1}.",
        headers,
        align,
        [[prose(name), bold(value), *rest] for name, value, *rest in body],
    )
    for name, calculation in results.calculations.items():
        chapter = link(capitalised(calculation.procedure.short_title), f"{name}-page")
        yield Paragraph(f"{bold(chapter + '.')} {' '.join(chapter_for(results, name).reasons())}")
    warnings = [prose(n.text) for each in calculations for n in each.notes if n.is_warning]
    if warnings:
        yield Notice("Warning", warnings, is_warning=True)


def _readings(results: Results) -> Iterator[Block]:
    for calculation in results.calculations.values():
        yield Heading(capitalised(calculation.procedure.short_title))
        items = []
        for reading in calculation.readings:
            used = [step for step in reading.steps if step in calculation.steps]
            numbers = dict.fromkeys(filter(None, map(calculation.equation_number, used)))
            links = ", ".join(equation_link(calculation, number) for number in numbers)
            items.append(prose(reading.text) + (f" ({links})" if links else ""))
        yield Bullets(items) if items else Paragraph("No unclear passage bears on this year.")


def _references(results: Results) -> Iterator[Block]:
    procedures = [calculation.procedure for calculation in results.calculations.values()]
    documents = {d.reference for each in procedures for d in (each.document, *each.other_documents)}
    yield Bullets([prose(reference) for reference in sorted(documents, key=str.casefold)])
