"""The limits as a chapter opens with them: their change, their provisos and any warning."""

from collections.abc import Iterator

from tacbook.equations.amounts import effect, percent
from tacbook.report import front_matter, tables
from tacbook.report.elements.blocks import Block, Bullets, Notice, Paragraph, Table, WhenAlone
from tacbook.report.elements.markup import bold, link, prose
from tacbook.report.formulas.equations import limit_label
from tacbook.report.plain_text import year_rows
from tacbook.report.recommendation import decisions
from tacbook.report.recommendation.comments import MOST_LISTED
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.definition.calendar import in_year
from tacbook.years.edition import Edition
from tacbook.years.ledger.comparisons import Against, against
from tacbook.years.results import Results


def recommendation_blocks(results: Results, calculation: Calculation) -> Iterator[Block]:
    yield from map(WhenAlone, front_matter.status_notices(results))
    yield from _limit_blocks(calculation, results.edition)
    if not decisions.has_a_part(calculation):  # or the part on Exceptional Circumstances has them
        yield from decisions.decision_blocks(calculation, is_declared=False)
    if provisos := proviso_sentences(calculation):
        yield Paragraph("The specification adds:", leads_in=True)
        yield Bullets(provisos)
    if warnings := front_matter.warnings(results, calculation):
        yield Notice("Warning", warnings, is_warning=True)


def proviso_sentences(calculation: Calculation) -> list[str]:
    return [prose(in_year(each, calculation.year_name)) for each in calculation.procedure.provisos]


def _limit_blocks(calculation: Calculation, edition: Edition) -> Iterator[Block]:
    limits, ledger = calculation.rule.listed_limits, edition.ledgers[calculation.name]
    gives = f"For {calculation.year_name}, {prose(year_rows.title_as_used(calculation))} gives"
    if len(limits) > MOST_LISTED:
        table = tables.limits_table(tables.label(calculation, "limits"), [calculation], edition)
        yield Paragraph(f"{gives} the limits in {link('this table', table.label)}.")
        yield WhenAlone(table)
    else:
        yield Paragraph(f"{gives}:", leads_in=True)
        previous = [against(calculation, ledger, limit) for limit in limits]
        pairs = list(zip(limits, previous, strict=True))
        yield Bullets([_limit_line(calculation, limit, before) for limit, before in pairs])
        if not all(
            year_rows.subtracts_as_shown(limit.step, before.value, calculation.reported(limit.step))
            for limit, before in pairs
            if before
        ):
            yield Paragraph(year_rows.UNROUNDED)
    departures = year_rows.departures(calculation)
    if departures.rows:
        procedure = year_rows.the_procedure(calculation)
        caption = f"The working group departed from {procedure} in these limits."
        if not all(
            year_rows.subtracts_as_shown(
                limit.step,
                calculation.reported(limit.step),
                year_rows.standing_figure(calculation, limit),
            )
            for limit in calculation.rule.limits
            if limit.name in calculation.section.decided_limits
        ):
            caption += " Differences are worked out from unrounded figures."
        label = tables.label(calculation, "departures")
        yield Table(label, caption, departures)


def _limit_line(calculation: Calculation, limit: Limit, previous: Against | None) -> str:
    name = link(prose(calculation.wording.limit_name(limit)), limit_label(calculation, limit.step))
    line = f"{name}: {bold(prose(calculation.wording.amount(limit.step)))}"
    if change := _change(calculation, limit, previous):
        line += f", {prose(change)}"
    return f"{line}."


def _change(calculation: Calculation, limit: Limit, previous: Against | None) -> str:
    """Such as "down 71 660 t (44.1%) from 162 436 t in 2007"; empty if there is no such TAC."""
    step, last_year = limit.step, calculation.year_name - 1
    if previous is None:
        return ""
    which = {
        "same": "",
        "stage": f", as it was set {calculation.procedure.stages[limit.stage].when}",
        "final": ", which is that year's final figure",
        "earlier": ", before its revision",
    }[previous.kind]
    difference = calculation.reported(step) - previous.value
    usual = year_rows.finer(step, previous.value, calculation.reported(step))
    size = effect(step, abs(difference), usual)
    if size == effect(step, 0, usual):
        if previous.kind == "final":
            return f"unchanged from the final figure for {last_year}"
        return f"unchanged from {last_year}{which}"
    share = f" ({percent(abs(difference) / abs(previous.value), 1)})" if previous.value else ""
    return (
        f"{'up' if difference > 0 else 'down'} {size}{share} "
        f"from {effect(step, previous.value, usual)} in {last_year}{which}"
    )
