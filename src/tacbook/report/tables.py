"""The tables that every procedure's chapter has."""

from collections.abc import Sequence
from dataclasses import replace

from tacbook.base.words import listed
from tacbook.equations import Step
from tacbook.equations.amounts import with_unit
from tacbook.equations.rounding import grouped
from tacbook.report.elements.blocks import Table
from tacbook.report.elements.grid import Cell, Column, Grid, in_bold
from tacbook.report.elements.markup import prose, slug, with_bracket
from tacbook.report.formulas.equations import equation_link, limit_label
from tacbook.report.plain_text import last_year, year_rows
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.group_figures import adds_replaced_figures, group_figures_behind
from tacbook.rules.calculating.published import published_checks
from tacbook.rules.calculating.rule import Limit
from tacbook.years.edition import Edition


def label(calculation: Calculation, name: str) -> str:
    """The label of a table or figure, made unique in the report by the section's name."""
    return slug(calculation.name, name)


def calculation_table(calculation: Calculation) -> Table:
    """The table of a year's steps, beside any values that were published for them."""
    published = {check.step.id for check in published_checks(calculation)}
    grid = Grid(
        [
            Column("Step"),
            Column("Equation", markdown=True, optional=True),
            Column("Value", right=True),
            Column("Published", right=True, hidden=not published),
            Column("Case or bound", optional=True),
        ]
    )
    for step in calculation.steps:
        if step.detail and step.id not in published:
            continue
        name, number, value, applied = year_rows.step(calculation, step)
        is_limit = any(step is limit.step for limit in calculation.rule.limits)
        grid.add(
            Cell(name, bold=is_limit),
            equation_link(calculation, number),
            Cell(value, bold=is_limit),
            _published(calculation, step),
            applied,
        )
    whose = "procedure’s own" if calculation.section.decided_limits else "recommended"
    caption = f"The calculation for {calculation.year_name}, with the {whose} limits in bold."
    return Table(label(calculation, "calculation"), caption, grid)


def _published(calculation: Calculation, step: Step) -> str | Cell:
    for check in published_checks(calculation):
        if check.step is step:
            printed = with_unit(grouped(check.printed), step.unit.reported_symbol)
            return printed if check.agrees else in_bold(f"{printed} (differs)")
    return ""


def _basis(calculation: Calculation, limit: Limit) -> str:
    """What a limit's row says if it follows a figure that the group set at the same meeting.

    Such a limit stands among the procedure's own figures, and would be taken for one of them.
    A total that leaves the group's figure out says so too.
    """
    if adds_replaced_figures(calculation, limit):
        return f"the sum of {year_rows.the_procedure(calculation)}’s figures"
    meetings = []
    for at, stage in enumerate(calculation.stages):
        version = calculation.standing.as_it_stood(limit, at)
        if (
            version is None
            or version.stage != at
            or calculation.standing.decided(version) is not None
        ):
            continue
        if any(source.stage == at for source in group_figures_behind(calculation, version)):
            meetings.append(stage.when)
    if not meetings:
        return ""
    words = "from the working group’s figure"
    return f"{listed(meetings)}, {words}" if len(calculation.stages) > 1 else words


def limits_table(
    label: str,
    calculations: Sequence[Calculation],
    edition: Edition,
    notes: list[str] | None = None,
) -> Table:
    """The table of these sections' limits against last year's, each linked to its equation.

    Any ``notes`` on the earlier figures take the place of the report's own in its caption.
    """
    grid = year_rows.limit_grid(calculations, edition.ledgers)
    limits = [(each, limit) for each in calculations for limit in each.standing.limits]
    for row, (calculation, limit) in zip(grid.rows, limits, strict=True):
        name = with_bracket(row.cells[0].words, _basis(calculation, limit))
        row.cells[0] = replace(row.cells[0], words=name, link=limit_label(calculation, limit.step))

    year = calculations[0].year_name
    has_last_year = year_rows.has_last_year(calculations, edition.ledgers)
    caption = f"The limits for {year}"
    caption += f", against those for {year - 1}." if has_last_year else "."
    sentences = [
        last_year.as_announced(calculations, edition.ledgers),
        *last_year.what_they_are_against(calculations, edition.ledgers),
        *last_year.ledger_notes(calculations, edition.ledgers),
    ]
    for sentence in sentences if notes is None else notes:
        if sentence:
            caption += f" {prose(sentence)}"
    caption += _on_departures(limits, edition)
    if any(
        year_rows.rounding_shows(each, edition.ledgers[each.name], limit) for each, limit in limits
    ):
        caption += f" {year_rows.UNROUNDED}"
    return Table(label, caption, grid)


def _on_departures(limits: Sequence[tuple[Calculation, Limit]], edition: Edition) -> str:
    """What a caption says of the working group's figures. Empty if none of them stands."""
    has_a_change = [
        year_rows.set_against(each, edition.ledgers[each.name], limit) is not None
        for each, limit in limits
        if each.standing.decided(limit) is not None and limit.step not in each.rule.overtaken
    ]
    if not has_a_change:
        return ""
    words = " Where the working group set its own limit, that is the one recommended"
    if not any(has_a_change):
        return f"{words}."
    change = "the change" if all(has_a_change) else "any change in its row"
    return f"{words}, and {change} is worked out from it."
