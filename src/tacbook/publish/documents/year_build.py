"""Making a year's whole build in a temporary folder."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tacbook.base import resources
from tacbook.base.progress import Progress
from tacbook.base.words import capitalised
from tacbook.inputs.files import decode, note_reading
from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.publish.workspace import layout, notebook_folders, own_sources
from tacbook.publish.workspace.job import Job, Source, Subject
from tacbook.publish.workspace.processes import Processes, in_workspace
from tacbook.report.front_matter import heading
from tacbook.report.plain_text.last_year import ledger_notes
from tacbook.rules import ancestry
from tacbook.rules.calculating.calculation import Calculation
from tacbook.years import snapshot
from tacbook.years.edition import Background, write_background
from tacbook.years.ledger.disagreements import all_disagreements
from tacbook.years.results import Results
from tacbook.years.year_file import YearFile

ANY_PROCEDURE = "procedure"
_INPUTS = ("year_file", snapshot.YEAR_FILE)


@contextmanager
def built(results: Results, background: Background, progress: Progress) -> Iterator[Path]:
    """Build a year's report, and give the temporary folder that holds it until the block ends."""
    with in_workspace() as processes:
        yield build_with(processes, results, background, progress)


def require_trust(year_file: YearFile, trust: bool) -> None:
    """Refuse to run the notebooks stored in a record or a build, unless ``trust`` is set.

    A record or a build may have come from anyone.
    """
    if year_file.is_snapshot and year_file.own_code and not trust:
        raise own_sources.distrusted(year_file.path.parent, year_file.own_code)


def _left_to_do(year_file: YearFile) -> Iterator[str]:
    """What `new` flagged in the document, such as last year's summary."""
    lines = decode(year_file.content, year_file.file_name).splitlines()
    for number, line in enumerate(lines, 1):
        if found := re.search(rf"\S +# {PLACEHOLDER}: (.*)", line):
            place = f"{year_file.file_name}, line {number}"
            yield f"{place}: still says to do this: {found[1]}; then delete the comment"


def build_with(
    processes: Processes, results: Results, background: Background, progress: Progress
) -> Path:
    """Build a year's report in the workspace of these processes, and return its folder there."""
    edition, year_file, work = background.edition, results.year_file, processes.work
    differing = all_disagreements(results.calculations.values(), edition.ledgers)
    for warning in (*results.warnings, *differing, *edition.warnings, *_left_to_do(year_file)):
        progress(f"warning: {warning}")
    for note in ledger_notes(list(results.calculations.values()), edition.ledgers):
        progress(f"note: {note}")
    document, own = year_file.document, year_file.own_files
    notebook_folders.shelve(work, {name: own[name] for name in document.files})
    notebook_folders.shelve(work, own_sources.house_files(document, own))
    job = Job(
        results.year,
        _sources(results, work),
        files=list(document.files),
        list_under="under document: in the year file",
        cell_seconds=document.cell_seconds,
    )
    year_file.write_snapshot(work.out / snapshot.FOLDER)
    write_background(background, work.out / snapshot.FOLDER)
    (work.out / layout.RESULTS).write_bytes(results.to_json().encode())
    processes.run(job, progress)
    return work.out


def _sources(results: Results, work: layout.Workspace) -> list[Source]:
    year_file, sources = results.year_file, []
    document, own = year_file.document, year_file.own_files
    for name, calculation in results.calculations.items():
        subject = _subject(calculation)
        if path := year_file.notebooks.get(name):
            source = own_sources.own_source(
                work, name, path, own[path], document.files, _INPUTS, section=name, subject=subject
            )
        else:
            file = f"{ancestry.model_name(calculation.procedure) or ANY_PROCEDURE}.py"
            note_reading(resources.NOTEBOOKS / file)
            parameters = {
                "year_file": f"../{snapshot.FOLDER}/{snapshot.YEAR_FILE}",
                "section": name,
            }
            source = Source(
                name, str(resources.NOTEBOOKS / file), file, parameters, subject=subject
            )
        sources.append(source)
    return own_sources.chapter_sources(work, document, own, _INPUTS, sources)


def _subject(calculation: Calculation) -> Subject:
    procedure = calculation.procedure
    names = ancestry.rewritten(procedure)
    numbers = {number for name in names for number in ancestry.numbers_of(procedure, name)}
    title = capitalised(heading(calculation))
    return Subject(title, ancestry.is_as_published(procedure), sorted(names | numbers))
