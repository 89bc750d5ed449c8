"""A year's report, apart from its chapters: the summary, the readings and the references."""

from collections.abc import Iterator
from importlib.metadata import version

from tacbook.base.words import capitalised, listed
from tacbook.omps.coverage import coverage_rows
from tacbook.publish.pages.templates import filled
from tacbook.publish.workspace import layout, own_sources
from tacbook.publish.workspace.job import Publication
from tacbook.report import front_matter, tables
from tacbook.report.elements.blocks import Block, Bullets, Heading, Notice, Paragraph, as_myst
from tacbook.report.elements.markup import bold, link, prose, slug, text
from tacbook.report.formulas.equations import equation_link, reading_label
from tacbook.report.plain_text import year_rows
from tacbook.report.readings import reading_words
from tacbook.report.recommendation import comments
from tacbook.rules.ancestry import is_as_published, italics_of, model_name
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.procedure import Reading
from tacbook.rules.notes.gathering import for_first_page
from tacbook.version import __version__
from tacbook.years.results import Results
from tacbook.years.year_file import YearFile

_PACKAGES = ("numpy", "matplotlib", "papermill", "jupyter-book", "pypandoc-binary", "typst")


def report_of(results: Results) -> Publication:
    contents, document = _page_contents(results), results.year_file.document
    is_wanted = {
        "metarules": contents["metarule_figure"],
        "readings": any(each.readings for each in results.year_file.procedures.values()),
        "coverage": contents["coverage"],
    }
    appendices = [name for name, wanted in is_wanted.items() if wanted and document.has(name)]
    return Publication(
        layout.report_stem(results.year),
        results.year,
        front_matter.details(results),
        {
            name: filled(f"pages/{name}.md", contents)
            for name in ("index", *appendices, "references")
        },
        list(document.leave_out),
        has_what_if=True,
        word_template=document.word_template and own_sources.WORD_TEMPLATE,
        bibliography=own_sources.bibliography_names(document),
        own_names=own_sources.names_in_book(document),
        italics=italics_of(*results.year_file.procedures.values()),
    )


def _page_contents(results: Results) -> dict[str, str]:
    """MyST for each placeholder in the fixed pages."""
    document, calculations = results.year_file.document, list(results.calculations.values())
    return {
        "logo": own_sources.logo_name(document),
        "organisation": text(document.organisation),
        "own_summary": document.summary and own_sources.SUMMARY,
        "has_citations": "yes" if _needs_a_list_of_works(results.year_file) else "",
        "title": text(front_matter.title(results)),
        "authors": text(", ".join(results.year_file.document.authors)),
        "particulars": front_matter.in_a_line(front_matter.particulars(results)),
        "stem": layout.report_stem(results.year),
        "workbook": layout.workbook_name(results.year),
        "script": layout.script_name(results.year),
        "versions": as_myst(front_matter.version_blocks(results)),
        "notices": as_myst(front_matter.status_notices(results)),
        "limits": as_myst(
            [
                tables.limits_table("recommended-limits", calculations, results.edition),
                *_warnings(results),
            ]
        ),
        "reasons": as_myst(_reasons(results)),
        "readings": as_myst(_readings(results)),
        "metarule_figure": _flowcharts(results, 1),
        "review_figure": _flowcharts(results, 2),
        "coverage": as_myst(_coverage(results)),
        "references": as_myst(_references(results) if document.has("references") else ()),
        "fingerprint": results.year_file.fingerprint,
        "version": __version__,
        "packages": package_versions(),
    }


def package_versions() -> str:
    return ", ".join(f"{name} {version(name)}" for name in _PACKAGES)


def _needs_a_list_of_works(year_file: YearFile) -> bool:
    notebooks = year_file.notebooks.values()
    return own_sources.needs_a_list_of_works(year_file.document, notebooks, year_file.own_files)


def _reasons(results: Results) -> Iterator[Block]:
    for name, calculation in results.calculations.items():
        chapter = link(prose(capitalised(calculation.title)), slug(name, "page"))
        sentences = list(comments.reasons(calculation))
        sentences += map(prose, (*for_first_page(calculation), *year_rows.findings(calculation)))
        yield Paragraph(f"{bold(chapter + '.')} {' '.join(sentences)}")


def _warnings(results: Results) -> Iterator[Block]:
    calculations = results.calculations.values()
    warnings = []
    for each in calculations:
        is_unclear = len(calculations) > 1 and each.section.own_title
        whose = f"{prose(each.section.own_title)}: " if is_unclear else ""
        warnings += [whose + words for words in front_matter.warnings(results, each)]
    warnings += map(prose, results.edition.warnings)
    if warnings:
        yield Notice("Warning", warnings, is_warning=True)


def _readings(results: Results) -> Iterator[Block]:
    for calculation in results.calculations.values():
        yield Heading(prose(capitalised(front_matter.heading(calculation))))
        items = [_reading(calculation, reading) for reading in calculation.readings]
        labels = [reading_label(calculation, reading) for reading in calculation.readings]
        yield (
            Bullets(items, labels) if items else Paragraph("No unclear passage bears on this year.")
        )


def _reading(calculation: Calculation, reading: Reading) -> str:
    chosen = reading.chosen(calculation.section) if reading.options else ""
    words = reading_words(reading, calculation.year_name, chosen)
    name = "" if reading.options else bold(prose(capitalised(reading.meaning)) + ".") + " "
    steps = calculation.steps_among(reading.equations)
    numbers = dict.fromkeys(filter(None, map(calculation.equation_number, steps)))
    links = ", ".join(equation_link(calculation, number) for number in numbers)
    return name + words + (f" ({links})" if links else "")


def _own_folders(results: Results) -> list[str]:
    published = filter(is_as_published, results.year_file.procedures.values())
    return list(dict.fromkeys(filter(None, map(model_name, published))))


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
