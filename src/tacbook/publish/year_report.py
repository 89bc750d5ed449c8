"""A year's report, apart from its chapters: the summary, the readings and the references."""

from collections.abc import Iterator
from importlib.metadata import version

from tacbook.base.words import capitalised, listed
from tacbook.omps.chapters import chapter_for
from tacbook.omps.coverage import coverage_rows
from tacbook.omps.folders import own_folder
from tacbook.publish import layout
from tacbook.publish.book import filled
from tacbook.publish.job import Publication, appendix_of
from tacbook.report import front_matter, rows, tables
from tacbook.report.blocks import Block, Bullets, Heading, Notice, Paragraph, as_myst
from tacbook.report.equations import equation_link
from tacbook.report.markup import bold, link, prose, text
from tacbook.report.readings import reading_words
from tacbook.rules.calculation import Calculation
from tacbook.rules.definition import Reading
from tacbook.rules.notes import overrides
from tacbook.version import __version__
from tacbook.years.results import Results

_PACKAGES = ("numpy", "matplotlib", "papermill", "jupyter-book", "pypandoc-binary", "typst")


def report_of(results: Results) -> Publication:
    contents, sections = _page_contents(results), list(results.calculations)
    is_wanted = {
        "metarules": contents["metarule_figure"],
        "readings": any(each.readings for each in results.year_file.procedures.values()),
        "coverage": contents["coverage"],
        "references": True,
    }
    appendices = [name for name, wanted in is_wanted.items() if wanted]
    return Publication(
        layout.report_stem(results.year),
        results.year,
        front_matter.details(results),
        {name: filled(f"pages/{name}.md", contents) for name in ("index", *appendices)},
        [*sections, *map(appendix_of, sections), *appendices],
    )


def _page_contents(results: Results) -> dict[str, str]:
    """MyST for each placeholder in the fixed pages."""
    return {
        "title": text(front_matter.title(results)),
        "authors": text(", ".join(results.year_file.document.authors)),
        "particulars": front_matter.in_a_line(front_matter.particulars(results)),
        "stem": layout.report_stem(results.year),
        "workbook": layout.workbook_name(results.year),
        "versions": as_myst(front_matter.version_blocks(results)),
        "notices": as_myst(front_matter.status_notices(results)),
        "summary": as_myst(_summary(results)),
        "readings": as_myst(_readings(results)),
        "metarule_figure": _flowcharts(results, 1),
        "review_figure": _flowcharts(results, 2),
        "coverage": as_myst(_coverage(results)),
        "references": as_myst(_references(results)),
        "fingerprint": results.year_file.fingerprint,
        "version": __version__,
        "packages": ", ".join(f"{name} {version(name)}" for name in _PACKAGES),
    }


def _summary(results: Results) -> Iterator[Block]:
    calculations = list(results.calculations.values())
    yield tables.limits_table("recommended-limits", calculations)
    for name, calculation in results.calculations.items():
        chapter = link(prose(capitalised(calculation.procedure.title)), f"{name}-page")
        sentences = list(chapter_for(results, name).reasons())
        sentences += map(prose, (*overrides(calculation), *rows.findings(calculation.section)))
        yield Paragraph(f"{bold(chapter + '.')} {' '.join(sentences)}")
    warnings = [words for each in calculations for words in front_matter.warnings(results, each)]
    warnings += map(prose, results.edition.warnings)
    if warnings:
        yield Notice("Warning", warnings, is_warning=True)


def _readings(results: Results) -> Iterator[Block]:
    for name, calculation in results.calculations.items():
        yield Heading(prose(capitalised(chapter_for(results, name).heading)))
        items = [_reading(calculation, reading) for reading in calculation.readings]
        yield Bullets(items) if items else Paragraph("No unclear passage bears on this year.")


def _reading(calculation: Calculation, reading: Reading) -> str:
    chosen = reading.chosen(calculation.section) if reading.options else ""
    words = reading_words(reading, calculation.year, chosen)
    steps = calculation.steps_among(reading.equations)
    numbers = dict.fromkeys(filter(None, map(calculation.equation_number, steps)))
    links = ", ".join(equation_link(calculation, number) for number in numbers)
    return words + (f" ({links})" if links else "")


def _own_folders(results: Results) -> list[str]:
    return list(dict.fromkeys(filter(None, map(own_folder, results.year_file.procedures.values()))))


def _coverage(results: Results) -> Iterator[Block]:
    if folders := _own_folders(results):
        caption = "What becomes of each numbered item."
        yield tables.from_rows("coverage-table", caption, coverage_rows(folders))


def _flowcharts(results: Results, which: int) -> str:
    """Its number in each of the year's specifications; empty if none has the flowcharts."""
    numbered = {
        f"Figure\u00a0{each.review.appendix}{which} of {each.title}": None
        for each in results.year_file.procedures.values()
        if each.review and each.review.appendix
    }
    return prose(listed(list(numbered)))


def _references(results: Results) -> Iterator[Block]:
    documents = {text for each in results.year_file.procedures.values() for text in each.references}
    if documents:
        yield Heading("References")
        yield Bullets([prose(each) for each in sorted(documents, key=lambda d: (d.casefold(), d))])
