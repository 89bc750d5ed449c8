"""The tables that every procedure's chapter has."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from tacbook.equations import Step
from tacbook.equations.amounts import with_unit
from tacbook.equations.rounding import grouped
from tacbook.report.elements.blocks import Table
from tacbook.report.elements.markup import bold, prose, slug
from tacbook.report.formulas.equations import equation_link, limit_link
from tacbook.report.plain_text import last_year, year_rows
from tacbook.rules.calculating.calculation import Calculation
from tacbook.years.edition import Edition


def label(calculation: Calculation, name: str) -> str:
    """The label of a table or figure, made unique in the report by the section's name."""
    return slug(calculation.name, name)


def calculation_table(calculation: Calculation) -> Table:
    published = {check.step.id for check in calculation.published}
    steps = [step for step in calculation.steps if not step.detail or step.id in published]
    body = [_step_row(calculation, step) for step in steps]
    headers, align = ["Step", "Equation", "Value", "Case or bound"], "llrl"
    if published:
        headers.insert(3, "Published")
        align = "llrrl"
        for step, row in zip(steps, body, strict=True):
            row.insert(3, _published(calculation, step))
    caption = f"The calculation for {calculation.year_name}, with the recommended limits in bold."
    return Table(label(calculation, "calculation"), caption, headers, align, body)


def _step_row(calculation: Calculation, step: Step) -> list[str]:
    name, number, value, applied = year_rows.step(calculation, step)
    emphasis = bold if any(step is each.step for each in calculation.rule.limits) else str
    return [
        emphasis(prose(name)),
        equation_link(calculation, number),
        emphasis(prose(value)),
        prose(applied),
    ]


def _published(calculation: Calculation, step: Step) -> str:
    for check in calculation.published:
        if check.step is step:
            printed = prose(with_unit(grouped(check.printed), step.unit.reported_symbol))
            return printed if check.agrees else bold(f"{printed} (differs)")
    return ""


def from_rows(
    label: str, caption: str, plain: year_rows.Rows, in_bold: Collection[str] = ()
) -> Table:
    """Rows of plain text as a table. ``in_bold`` has the headers of the columns to set in bold."""
    body = [
        [
            bold(prose(cell)) if cell and header in in_bold else prose(cell)
            for header, cell in zip(plain.headers, row, strict=True)
        ]
        for row in plain.body
    ]
    return Table(label, caption, [prose(header) for header in plain.headers], plain.align, body)


def limits_table(label: str, calculations: Sequence[Calculation], edition: Edition) -> Table:
    """The table of these sections' limits, against last year's."""
    plain, year = year_rows.limits(calculations, edition.ledgers), calculations[0].year_name
    caption = f"The limits for {year}, against those for {year - 1}."
    sentences = [
        last_year.as_announced(calculations, edition.ledgers),
        *last_year.what_they_are_against(calculations, edition.ledgers),
        *last_year.ledger_notes(calculations, edition.ledgers),
    ]
    caption = " ".join([caption, *map(prose, filter(None, sentences))])
    if "Working group" in plain.headers:
        caption += (
            " Where the working group set its own limit, that one is in force, and the change is "
            "worked out from it."
        )
    table = from_rows(label, caption, plain, {"Final", "Revised", str(year), "Working group"})
    rows = table.rows
    if "Working group" in plain.headers:  # only the figure in force is in bold
        at = plain.headers.index("Working group")
        decided = from_rows(label, caption, plain, {"Working group"}).rows
        rows = [own if own[at] else row for row, own in zip(rows, decided, strict=True)]
    limits = [(each, limit.step) for each in calculations for limit in each.standing_limits]
    pairs = zip(limits, rows, strict=True)
    return replace(table, rows=[[limit_link(*of, name), *rest] for of, (name, *rest) in pairs])
