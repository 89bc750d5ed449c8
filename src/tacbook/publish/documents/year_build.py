"""Making a year's whole build in a temporary folder."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tacbook.base.progress import Progress
from tacbook.inputs.files import decode
from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.publish.companions.writing import write_companions
from tacbook.publish.documents.building import build_document
from tacbook.publish.documents.r_values import write_r_values
from tacbook.publish.documents.year_report import report_of
from tacbook.publish.workspace import layout, own_sources
from tacbook.publish.workspace.layout import new_workspace
from tacbook.report.plain_text.last_year import ledger_notes
from tacbook.years import snapshot
from tacbook.years.edition import Background, write_background
from tacbook.years.ledger.disagreements import all_disagreements
from tacbook.years.ledger.revised_cells import revised_cells
from tacbook.years.results import Results, calculate
from tacbook.years.year_file import YearFile


@contextmanager
def built(results: Results, background: Background, progress: Progress) -> Iterator[Path]:
    """Build a year's report, and give the temporary folder that holds it until the block ends."""
    _pass_on_warnings(results, background, progress)
    with new_workspace() as work:
        inputs = work.out / snapshot.FOLDER
        results.year_file.write_snapshot(inputs)
        write_background(background, inputs)
        (work.out / layout.RESULTS).write_bytes(results.to_json().encode())
        # Like the notebooks, the rest is made from the stored inputs, so a rebuild gives the same.
        stored = calculate(inputs / snapshot.YEAR_FILE)
        document = report_of(stored, work)
        write_r_values(work, document, stored.calculations)
        build_document(work, document, progress, meanwhile=lambda: write_companions(stored, work))
        yield work.out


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


def _pass_on_warnings(results: Results, background: Background, progress: Progress) -> None:
    edition, calculations = background.edition, list(results.calculations.values())
    warnings = [
        *results.warnings,
        *all_disagreements(calculations, edition.ledgers),
        *edition.warnings,
        *_left_to_do(results.year_file),
    ]
    for warning in warnings:
        progress(f"warning: {warning}")
    notes = ledger_notes(calculations, edition.ledgers)
    for name, last_year in background.last_year.items():
        notes += revised_cells(results.year_file, edition.ledgers[name], last_year)
    for note in notes:
        progress(f"note: {note}")
