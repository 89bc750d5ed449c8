"""A year's report: its chapters, and its summary, readings and references."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from tacbook.base.words import capitalised, listed
from tacbook.inputs.files import note_reading
from tacbook.omps.coverage import coverage_rows, unnumbered_rows
from tacbook.publish.documents.title_page import TitlePage
from tacbook.publish.documents.year_paper import paper_of
from tacbook.publish.pages.templates import filled
from tacbook.publish.workspace import layout
from tacbook.publish.workspace.document import ChapterFile, Document, Subject
from tacbook.publish.workspace.own_sources import OwnSources
from tacbook.report import front_matter, tables
from tacbook.report.elements.blocks import (
    OF_ALL_LIMITS,
    Block,
    Bullets,
    Heading,
    Notice,
    Paragraph,
    Table,
    as_myst,
)
from tacbook.report.elements.markup import bold, link, prose, slug
from tacbook.report.formulas.equations import equation_link, reading_label
from tacbook.report.plain_text import year_rows
from tacbook.report.readings import lapsed_readings, reading_words
from tacbook.report.recommendation import comments
from tacbook.rules import ancestry
from tacbook.rules.ancestry import is_as_published, italics_of, model_name
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.procedure import Reading
from tacbook.rules.notes.gathering import for_first_page
from tacbook.years import snapshot
from tacbook.years.results import Results

ANY_PROCEDURE = "procedure"


def report_of(results: Results, work: layout.Workspace) -> Document:
    """Describe the report, and put the analyst's files for it into the workspace."""
    year_file, stated = results.year_file, results.year_file.document
    own = OwnSources(work, stated, year_file.own_files, "year_file", snapshot.YEAR_FILE)
    style = own.house_style(where_to_list="under document: in the year file")
    sections = [_chapter_of(name, results, own) for name in results.calculations]
    title = _title_page(results)
    contents = {**title.contents(), **_page_contents(results, own)}
    has_something_to_say = {
        "metarules": contents["metarule_figure"],
        "readings": any(procedure.readings for procedure in year_file.procedures.values()),
        "coverage": contents["coverage"],
    }
    appendices = [name for name, has in has_something_to_say.items() if has and stated.has(name)]
    pages = ["index", *appendices, "references"]
    return Document(
        stem=layout.report_stem(results.year),
        year=results.year,
        details=title.details(),
        pages={name: filled(f"pages/{name}.md", contents) for name in pages},
        chapters=own.followed_by_own_chapters(sections),
        style=style,
        italics=italics_of(*year_file.procedures.values()),
        has_what_if=True,
        paper=paper_of(results, title, contents, own),
    )


def _chapter_of(section: str, results: Results, own: OwnSources) -> ChapterFile:
    calculation = results.calculations[section]
    if path := results.year_file.notebooks.get(section):
        chapter = own.chapter(section, path)
    else:
        chapter = own.built_in(section, f"{model_name(calculation.procedure) or ANY_PROCEDURE}.py")
        note_reading(Path(chapter.file))
    parameters = {**chapter.parameters, "section": section}
    return replace(chapter, parameters=parameters, subject=_subject(calculation))


def _subject(calculation: Calculation) -> Subject:
    procedure = calculation.procedure
    names = ancestry.rewritten(procedure)
    numbers = {number for name in names for number in ancestry.numbers_of(procedure, name)}
    title = capitalised(front_matter.heading(calculation))
    return Subject(title, is_as_published(procedure), sorted(names | numbers))


def _title_page(results: Results) -> TitlePage:
    edition = f"Inputs {results.year_file.fingerprint[: front_matter.SHORT_FINGERPRINT]}"
    if archived := results.edition.version:
        edition = f"Version {archived.number} · {edition}"
    return TitlePage(
        title=front_matter.title(results),
        running_title=front_matter.running_title(results),
        particulars=dict(front_matter.particulars(results)),
        edition=edition,
        mark=front_matter.status_mark(results),
        stated=results.year_file.document,
    )


def _page_contents(results: Results, own: OwnSources) -> dict[str, str]:
    """MyST for each placeholder that only a year's fixed pages have."""
    calculations = list(results.calculations.values())
    limits = tables.limits_table(OF_ALL_LIMITS, calculations, results.edition)
    has_citations = own.needs_a_list_of_works(results.year_file.notebooks.values())
    return {
        "has_citations": "yes" if has_citations else "",
        "stem": layout.report_stem(results.year),
        "paper": layout.paper_stem(results.year),
        "workbook": layout.workbook_name(results.year),
        "script": layout.script_name(results.year),
        "versions": as_myst(front_matter.version_blocks(results)),
        "notices": as_myst(front_matter.status_notices(results)),
        "limits": as_myst([limits, *_warnings(results)]),
        "reasons": as_myst(_reasons(results)),
        "readings": as_myst(_readings(results)),
        "metarule_figure": _flowcharts(results, 1),
        "review_figure": _flowcharts(results, 2),
        "coverage": as_myst(_coverage(results)),
        "references": as_myst(_references(results)) if own.stated.has("references") else "",
        "fingerprint": results.year_file.fingerprint,
    }


def _reasons(results: Results) -> Iterator[Block]:
    """A paragraph for each section, which links to its chapter and says what set its limits."""
    for name, calculation in results.calculations.items():
        chapter = link(prose(capitalised(calculation.title)), slug(name, "page"))
        sentences = list(comments.reasons(calculation))
        sentences += map(prose, (*for_first_page(calculation), *year_rows.findings(calculation)))
        yield Paragraph(f"{bold(chapter + '.')} {' '.join(sentences)}")


def _warnings(results: Results) -> Iterator[Block]:
    warnings = []
    for calculation in results.calculations.values():
        title = calculation.section.own_title
        whose = f"{prose(title)}: " if title and len(results.calculations) > 1 else ""
        warnings += [whose + words for words in front_matter.warnings(results, calculation)]
    warnings += [prose(words) for words in results.edition.warnings]
    if warnings:
        yield Notice("Warning", warnings, is_warning=True)


def _readings(results: Results) -> Iterator[Block]:
    for calculation in results.calculations.values():
        yield Heading(prose(capitalised(front_matter.heading(calculation))))
        items = [_reading(calculation, reading) for reading in calculation.readings]
        labels = [reading_label(calculation, reading) for reading in calculation.readings]
        if items:
            yield Bullets(items, labels)
        else:
            yield Paragraph("No reading is recorded for the equations that this year used.")
        if lapsed := lapsed_readings(calculation.procedure):
            yield Paragraph(lapsed)


def _reading(calculation: Calculation, reading: Reading) -> str:
    """How an unclear passage is read, with links to the equations on which it bears."""
    if reading.options:
        words = reading_words(reading, calculation.year_name, reading.chosen(calculation.section))
    else:
        name = bold(prose(capitalised(reading.meaning)) + ".")
        words = f"{name} {reading_words(reading, calculation.year_name, '')}"
    steps = calculation.steps_among(reading.equations)
    numbers = dict.fromkeys(calculation.equation_number(step) for step in steps)
    links = ", ".join(equation_link(calculation, number) for number in numbers if number)
    return f"{words} ({links})" if links else words


def _own_folders(results: Results) -> list[str]:
    """The folders under omps/ of the built-in procedures that the year uses as published."""
    folders = []
    for procedure in results.year_file.procedures.values():
        if is_as_published(procedure):
            folder = model_name(procedure)
            if folder and folder not in folders:
                folders.append(folder)
    return folders


def _coverage(results: Results) -> Iterator[Block]:
    if folders := _own_folders(results):
        caption = "What becomes of each numbered item."
        yield Table("coverage-table", caption, coverage_rows(folders))
        caption = "What becomes of each procedure or formula that has no number."
        yield Table("unnumbered-table", caption, unnumbered_rows(folders))


def _flowcharts(results: Results, which: int) -> str:
    """What the year's specifications call a flowchart, or an empty string if none has it."""
    names = [
        f"Figure\u00a0{procedure.review.appendix}{which} of {procedure.title}"
        for procedure in results.year_file.procedures.values()
        if procedure.review and procedure.review.appendix
    ]
    return prose(listed(list(dict.fromkeys(names))))


def _references(results: Results) -> Iterator[Block]:
    references: set[str] = set()
    for procedure in results.year_file.procedures.values():
        references.update(procedure.references)
    if references:
        alphabetical = sorted(references, key=lambda text: (text.casefold(), text))
        yield Heading("References")
        yield Bullets([prose(text) for text in alphabetical])
