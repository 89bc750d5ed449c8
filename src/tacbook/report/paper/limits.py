"""The limits as the paper gives them: one sentence, one table, and any departure or warning."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.analysis.effects import current_limits, headline_limits
from tacbook.base.words import capitalised, listed
from tacbook.equations import Parameter
from tacbook.report import tables
from tacbook.report.elements.blocks import OF_ALL_LIMITS, Block, Notice, Paragraph, Table
from tacbook.report.elements.grid import Grid
from tacbook.report.elements.markup import link, lowered, prose, text
from tacbook.report.plain_text.year_rows import group_at
from tacbook.report.reader_notes import (
    notes_for_a_reader,
    notes_on_last_year,
    warnings_for_the_year,
)
from tacbook.report.recommendation.plain_reasons import in_a_row, named
from tacbook.report.revisions import revision_sentences
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.checks.refusals import refusals
from tacbook.years.results import Results

_MOST_IN_A_SENTENCE = 2


def opening(results: Results) -> Paragraph:
    """The paper's first sentence. It has the main limits themselves, if they are few."""
    calculations = list(results.calculations.values())
    table = link("the table", OF_ALL_LIMITS)
    procedures = listed(list(dict.fromkeys(map(_procedure_as_used, calculations))))
    if len(calculations) > 1:
        words = f"The main catch limits for {results.year_name} under {procedures} are in"
        return Paragraph(f"{prose(words)} {table}.")
    (calculation,) = calculations
    occasion = f"{results.year_name} under {procedures}"
    if calculation.section.own_title:
        occasion += f" ({calculation.section.own_title})"
    if len(calculation.stages) > 1:
        occasion += f", at {calculation.stages[-1].meaning},"
    main = headline_limits(current_limits(calculation))
    if len(main) > _MOST_IN_A_SENTENCE or calculation.section.decided_limits:
        return Paragraph(f"The catch limits for {prose(occasion)} are in {table}.")
    wording = calculation.wording
    figures = [
        f"{named(calculation, each.step)} is {prose(wording.amount(each.step))}"
        for each in _with_parts_issued(calculation, main)
    ]
    return Paragraph(f"For {prose(occasion.removesuffix(','))}, {listed(figures)} ({table}).")


def _with_parts_issued(calculation: Calculation, main: list[Limit]) -> list[Limit]:
    """The main limits, and any other figure that a revision will make into a main limit."""
    to_be_revised = {each.revises for each in calculation.procedure.limits if each.previous}
    figures = {calculation.wording.amount(limit.step) for limit in main}
    return [
        limit
        for limit in current_limits(calculation)
        if limit in main
        or (limit.name in to_be_revised and calculation.wording.amount(limit.step) not in figures)
    ]


def _retuned(calculation: Calculation) -> list[Parameter]:
    """The parameters to which this year gives other values than those specified."""
    specified = [each for each in calculation.procedure.parameters if each.value is not None]
    return [parameter for parameter in specified if calculation.is_overridden(parameter)]


def _procedure_as_used(calculation: Calculation) -> str:
    title = calculation.procedure.title
    return f"a modified form of {title}" if _retuned(calculation) else title


def _modifications(calculation: Calculation) -> Iterator[Paragraph]:
    """What the limits would have been with the specified parameters, if this year changes any."""
    retuned = {parameter.id for parameter in _retuned(calculation)}
    if not retuned:
        return
    section, title = calculation.section, prose(calculation.procedure.title)
    kept = {id: value for id, value in section.parameters.items() if id not in retuned}
    specified = calculation.with_section(replace(section, parameters=kept))
    which = (
        "one of its parameters is" if len(retuned) == 1 else f"{len(retuned)} of its parameters are"
    )
    words = f"This is not {title} as specified, since {which} changed."
    if not refusals(specified):
        words += f" {' '.join(_as_specified(calculation, specified))}"
        words = " ".join([words, *_left_undecided(specified)])
    yield Paragraph(words)


def _left_undecided(specified: Calculation) -> Iterator[str]:
    """A sentence on the values that the year supplies, where the specification has none."""
    chosen = [
        f"the {lowered(specified.wording.meaning(each))} at {specified.wording.amount(each)}"
        for each in specified.procedure.parameters
        if each.value is None and each in specified.used and specified.is_overridden(each)
    ]
    if chosen:
        yield prose(f"That is with {listed(chosen)}, which the specification leaves undecided.")


def _as_specified(calculation: Calculation, specified: Calculation) -> Iterator[str]:
    """A sentence for each meeting so far, on the limits that would then have been others."""
    as_used = {
        limit.name: calculation.wording.amount(limit.step) for limit in calculation.rule.limits
    }
    for at, stage in enumerate(specified.stages):
        differing = []
        for limit in specified.rule.listed_limits:
            figure = specified.wording.amount(limit.step)
            if limit.stage == at and figure != as_used.get(limit.name):
                differing.append(f"{named(specified, limit.step)} at {prose(figure)}")
        is_past = at < len(specified.stages) - 1
        if differing:
            outcome = f"{'have put' if is_past else 'put'} {in_a_row(differing)}"
        else:
            outcome = f"{'have given' if is_past else 'give'} the same limits"
        when = f"{prose(stage.when)} " if len(specified.stages) > 1 else ""
        opening = f"As specified, {when}" if at == 0 else capitalised(when)
        yield f"{opening}it would {outcome}."


def first_page_blocks(results: Results) -> Iterator[Block]:
    """The table of limits, or of the main ones of several sections, with what qualifies them."""
    calculations = list(results.calculations.values())
    shown = {each.name: _on_first_page(results, each) for each in calculations}
    yield _table(results, OF_ALL_LIMITS, shown)
    for calculation in calculations:
        yield from _modifications(calculation)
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
    """Any of a section's limits that the first page lacks, and how it departs from the usual."""
    first = _on_first_page(results, calculation)
    others = [limit for limit in calculation.standing.limits if limit not in first]
    if others:
        table = _table(results, tables.label(calculation, "limits"), {calculation.name: others})
        yield replace(table, caption=f"The other limits for {calculation.year_name}.")
    yield from map(Paragraph, revision_sentences(calculation.procedure, calculation.year_name))
    for reading in calculation.readings:
        usual, chosen = (
            next(iter(reading.options), ""),
            calculation.section.readings.get(reading.name),
        )
        if chosen and chosen != usual:
            words = f"The specification is unclear on {lowered(reading.meaning)}."
            yield Paragraph(prose(f"{words} This paper uses {reading.options[chosen]}."))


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
    procedure = prose(calculation.title) if is_named else "the procedure"
    for at, decision in calculation.section.by_stage.items():
        if decision.limits:
            words = f"{prose(group_at(calculation, at))} departed from {procedure}."
            if decision.reason:
                words += f" It gave this reason: {text(decision.reason)}"
            yield Paragraph(words)
