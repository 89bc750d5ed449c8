"""What fills the book's fixed pages: the summary, the readings and the references."""

from collections.abc import Iterator
from importlib.metadata import version

from tacbook.base.words import capitalised
from tacbook.report import front_matter, rows, tables
from tacbook.report.blocks import Block, Bullets, Heading, Notice, Paragraph, as_myst
from tacbook.report.chapter import chapter_for
from tacbook.report.coverage import coverage_rows
from tacbook.report.equations import equation_link
from tacbook.report.markup import bold, link, prose, text
from tacbook.rules.calculation import Calculation
from tacbook.rules.definition import Reading
from tacbook.rules.notes import overrides
from tacbook.version import __version__
from tacbook.years.results import Results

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
        "versions": as_myst(front_matter.version_blocks(results)),
        "notices": as_myst(front_matter.status_notices(results)),
        "summary": as_myst(_summary(results)),
        "readings": as_myst(_readings(results)),
        "metarule_figure": _flowchart_number(results, 1),
        "review_figure": _flowchart_number(results, 2),
        "coverage": tables.from_rows(
            "coverage-table", "What becomes of each numbered item.", coverage_rows()
        ).myst(),
        "references": as_myst(_references(results)),
        "fingerprint": results.year_file.fingerprint,
        "version": __version__,
        "packages": ", ".join(f"{name} {version(name)}" for name in _PACKAGES),
    }


def _summary(results: Results) -> Iterator[Block]:
    calculations = list(results.calculations.values())
    yield tables.limits_table("recommended-limits", calculations)
    for name, calculation in results.calculations.items():
        chapter = link(capitalised(calculation.procedure.short_title), f"{name}-page")
        sentences = list(chapter_for(results, name).reasons())
        sentences += map(prose, (*overrides(calculation), *rows.findings(calculation.section)))
        yield Paragraph(f"{bold(chapter + '.')} {' '.join(sentences)}")
    warnings = [words for each in calculations for words in front_matter.warnings(results, each)]
    warnings += map(prose, results.edition.warnings)
    if warnings:
        yield Notice("Warning", warnings, is_warning=True)


def _readings(results: Results) -> Iterator[Block]:
    for calculation in results.calculations.values():
        yield Heading(capitalised(calculation.procedure.short_title))
        items = [_reading(calculation, reading) for reading in calculation.readings]
        yield Bullets(items) if items else Paragraph("No unclear passage bears on this year.")


def _reading(calculation: Calculation, reading: Reading) -> str:
    words = prose(reading.text)
    if reading.open is not None:
        chosen = reading.open.chosen(calculation.section)
        options = {
            name: f"{prose(text)} ({prose(name)})" for name, text in reading.open.options.items()
        }
        used, others = options.pop(chosen), " or ".join(options.values())
        words = (
            f"{bold(f'Open: {prose(reading.open.name)}.')} {words} This report uses {used}. The "
            f"alternative is {others}."
        )
    steps = [step for step in reading.steps if step in calculation.steps]
    numbers = dict.fromkeys(filter(None, map(calculation.equation_number, steps)))
    links = ", ".join(equation_link(calculation, number) for number in numbers)
    return words + (f" ({links})" if links else "")


def _flowchart_number(results: Results, which: int) -> str:
    """Its number in each of the year's specifications; empty if none has the flowcharts."""
    reviews = (each.procedure.review for each in results.calculations.values())
    return " and ".join(sorted({f"{review.appendix}{which}" for review in reviews if review}))


def _references(results: Results) -> Iterator[Block]:
    procedures = [calculation.procedure for calculation in results.calculations.values()]
    documents = {d.reference for each in procedures for d in (each.document, *each.other_documents)}
    yield Bullets([prose(reference) for reference in sorted(documents, key=str.casefold)])
