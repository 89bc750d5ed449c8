"""What a procedure that extends another has changed."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.base.words import capitalised, listed, lowered
from tacbook.equations import Unit
from tacbook.report.elements.blocks import Block, Bullets, Heading, Paragraph, Table
from tacbook.report.elements.grid import NOT_APPLICABLE, Column, Grid
from tacbook.report.elements.markup import link, prose, slug
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.refusals import refusals
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.definition.differences import Difference, described, entry_differences
from tacbook.rules.definition.procedure import Procedure

_MOST_NAMED = 4


def _differences(procedure: Procedure, parent: Procedure) -> list[Difference]:
    """The differences that a report lists: those of substance, and whole notes.

    A note of the parent that was left out is listed, since some notes are warnings.
    """
    return [
        change
        for change in entry_differences(parent.stated, procedure.stated)
        if not change.is_wording or (change.kind == "note" and change.aspect == "")
    ]


def revision_sentences(procedure: Procedure, year: YearName | int | str) -> Iterator[str]:
    """The first page's sentence on what a revision changes; none if the procedure is not one."""
    parent = procedure.parent
    if parent is None:
        return
    changes = [change for change in _differences(procedure, parent) if not change.is_wording]
    names = list(dict.fromkeys(lowered(described(change, procedure, parent)) for change in changes))
    if not names:
        how = "changes no value or formula"
    elif len(names) <= _MOST_NAMED:
        how = f"differs from it in: {listed(names)}"
    else:
        how = f"differs in {len(names)} places"
    yield prose(in_year(f"This procedure revises {parent.title}, and {how}.", year))


def parents_limits(calculation: Calculation) -> Iterator[Block]:
    """What the same data would have given before the revision, if the parent can take them."""
    procedure, section = calculation.procedure, calculation.section
    parent = procedure.parent
    if parent is None or not takes_the_same_data(parent, calculation):
        return
    earlier = Calculation(parent, replace(section, parameters={}, published={}))
    if earlier.limits and not refusals(earlier):
        amounts = [
            f"{earlier.wording.meaning(each.step)}: {earlier.wording.amount(each.step)}"
            for each in earlier.standing.limits
        ]
        yield Paragraph(f"With the same data, {prose(parent.title)} gives:", leads_in=True)
        yield Bullets([prose(f"{each}.") for each in amounts])


def _units(procedure: Procedure) -> dict[str, Unit]:
    units = {single.id: single.unit for single in procedure.every_input}
    return units | {series.id: series.unit for series in procedure.series}


def takes_the_same_data(parent: Procedure, calculation: Calculation) -> bool:
    """Whether the year has all the parent's inputs in its units, and readings that it knows."""
    if not _units(parent).items() <= _units(calculation.procedure).items():
        return False
    chosen = calculation.section.readings
    return all(
        chosen[reading.name] in reading.options
        for reading in parent.open_readings
        if reading.name in chosen
    )


def _difference_grid(procedure: Procedure, parent: Procedure, year: YearName | int | str) -> Grid:
    grid = Grid(
        [Column("What"), Column(capitalised(parent.title)), Column(capitalised(procedure.title))]
    )
    for change in _differences(procedure, parent):
        grid.add(
            capitalised(in_year(described(change, procedure, parent), year)),
            in_year(change.before or NOT_APPLICABLE, year),
            in_year(change.after or NOT_APPLICABLE, year),
        )
    return grid


def revision_blocks(procedure: Procedure, name: str, year: YearName | int | str) -> Iterator[Block]:
    """What each procedure in the lineage changes in its parent, starting with the latest."""
    for position, revised in enumerate(procedure.lineage):
        parent = revised.parent
        if parent is None:
            return
        label = slug(name, f"revision-{position + 1}")
        grid = _difference_grid(revised, parent, year)
        words = f"{prose(capitalised(revised.title))} revises {prose(parent.title)}"
        if grid.rows:
            words += f", as {link('this table', label)} shows."
        else:
            words += ", with the same numbers."
        if position == 0:
            yield Heading("What differs")
            words += (
                " The earlier procedure’s test results may not hold for this one, so they are left "
                "out, as is whatever was said of an equation that the revision rewrites."
            )
        yield Paragraph(words, leads_in=bool(grid.rows))
        if grid.rows:
            caption = f"Where {prose(revised.title)} differs from {prose(parent.title)}."
            yield Table(label, caption, grid)
