"""The limits as the paper gives them: one sentence, one table, and any departure or warning."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.analysis.effects import current_limits, headline_limits
from tacbook.base.words import capitalised, listed
from tacbook.report import tables
from tacbook.report.elements.blocks import OF_ALL_LIMITS, Block, Notice, Paragraph, Table
from tacbook.report.elements.grid import Grid
from tacbook.report.elements.markup import link, prose, text
from tacbook.report.reader_notes import (
    notes_for_a_reader,
    notes_on_last_year,
    warnings_for_the_year,
)
from tacbook.report.revisions import revision_sentences
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit
from tacbook.years.results import Results


def opening(results: Results) -> Paragraph:
    """The paper's first sentence, which says what the table of limits holds."""
    calculations = list(results.calculations.values())
    procedures = listed(list(dict.fromkeys(each.procedure.title for each in calculations)))
    if len(calculations) > 1:
        words = f"the main catch limits for {results.year_name} under {procedures}"
    else:
        (calculation,) = calculations
        words = f"the catch limits for {results.year_name} under {procedures}"
        if calculation.section.own_title:
            words += f" ({calculation.section.own_title})"
        if len(calculation.stages) > 1:
            words += f", as revised {calculation.stages[-1].when}"
    return Paragraph(f"{link('The table', OF_ALL_LIMITS)} gives {prose(words)}.")


def first_page_blocks(results: Results) -> Iterator[Block]:
    """The table of limits, or of the main ones of several sections, with what qualifies them."""
    calculations = list(results.calculations.values())
    shown = {each.name: _on_first_page(results, each) for each in calculations}
    yield _table(results, OF_ALL_LIMITS, shown)
    for calculation in calculations:
        yield from _departures(calculation, is_named=len(calculations) > 1)
    warnings = []
    for calculation in calculations:
        whose = f"{capitalised(calculation.title)}: " if len(calculations) > 1 else ""
        notes = notes_for_a_reader(results, calculation)
        warnings += [whose + note.message for note in notes if note.is_warning]
    warnings += warnings_for_the_year(results)
    if warnings:
        yield Notice("Warning", [prose(words) for words in warnings], is_warning=True)


def section_blocks(results: Results, calculation: Calculation) -> Iterator[Block]:
    """Any of a section's limits that the first page lacks, and what its procedure revises."""
    first = _on_first_page(results, calculation)
    others = [limit for limit in calculation.standing.limits if limit not in first]
    if others:
        table = _table(results, tables.label(calculation, "limits"), {calculation.name: others})
        yield replace(table, caption=f"The other limits for {calculation.year_name}.")
    yield from map(Paragraph, revision_sentences(calculation.procedure, calculation.year_name))


def _on_first_page(results: Results, calculation: Calculation) -> list[Limit]:
    """All of a lone section's limits. Of several, the main ones and any that the group set."""
    limits = calculation.standing.limits
    if len(results.calculations) == 1:
        return limits
    main = headline_limits(current_limits(calculation))
    return [
        each for each in limits if each in main or each.name in calculation.standing.decided_limits
    ]


def _table(results: Results, label: str, shown: dict[str, list[Limit]]) -> Table:
    """The report's table of these sections' limits, with the rows of the ``shown`` ones alone."""
    calculations = [results.calculations[name] for name in shown]
    notes = notes_on_last_year(calculations, results.edition.ledgers)
    table = tables.limits_table(label, calculations, results.edition, notes)
    is_shown = [
        limit in shown[each.name] for each in calculations for limit in each.standing.limits
    ]
    rows = [row for row, wanted in zip(table.grid.rows, is_shown, strict=True) if wanted]
    columns = [replace(column, optional=True) for column in table.grid.columns]
    return replace(table, grid=Grid(columns, rows))


def _departures(calculation: Calculation, is_named: bool) -> Iterator[Paragraph]:
    """A paragraph for each meeting at which the working group set its own limits."""
    stages = calculation.stages
    procedure = prose(calculation.title) if is_named else "the procedure"
    for at, decision in calculation.section.by_stage.items():
        if decision.limits:
            who = f"{capitalised(stages[at].when)} the" if len(stages) > 1 else "The"
            words = f"{prose(who)} working group departed from {procedure}."
            if decision.reason:
                words += f" It gave this reason: {text(decision.reason)}"
            yield Paragraph(words)
