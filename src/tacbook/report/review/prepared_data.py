"""The part of the review that lists the scripts which prepared the data."""

from collections.abc import Iterator

from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Heading, Paragraph, Table
from tacbook.report.elements.grid import NOT_APPLICABLE, Column, Grid
from tacbook.report.elements.markup import link, text
from tacbook.rules.calculating.calculation import Calculation
from tacbook.years.preparation.state import Preparation


def preparation_blocks(preparation: Preparation, calculation: Calculation) -> Iterator[Block]:
    """The year's steps in a table, with what the other analyses make of them. Empty if none."""
    if not preparation.steps:
        return
    headers = ("Script", "Reads", "Writes", "Run with")
    grid = Grid([Column(header, markdown=True) for header in headers])
    for step, run in zip(preparation.steps, preparation.runs, strict=True):
        sources = [*step.reads, *(f"{name} (confidential)" for name in step.raw)]
        software = f"{step.language} {run.versions.get(step.language, '')}".strip()
        cells = (step.script, ", ".join(sources), ", ".join(step.writes), software)
        grid.add(*(text(cell) or NOT_APPLICABLE for cell in cells))
    label = tables.label(calculation, "prepared")
    yield Heading("How the data were prepared")
    yield Paragraph(
        f"{link('This table', label)} lists the scripts that prepared files for this report. "
        "The sensitivities, the replay and the what-if page hold their outputs fixed: no script is "
        "run again when a value is changed or a past year is replayed.",
        leads_in=True,
    )
    yield Table(label, "The steps that prepared the data, in order.", grid)
