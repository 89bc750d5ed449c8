"""A chapter's account of the years on record."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.report import tables
from tacbook.report.blocks import Block, Figure, ForReview, Heading, Paragraph, Table
from tacbook.report.markup import link, prose, text
from tacbook.report.rows import NOT_APPLICABLE
from tacbook.rules.calculation import Calculation
from tacbook.rules.calendar import YearName
from tacbook.years.edition import Edition, Outcome, StockTac
from tacbook.years.rule_summary import RuleSummary

# Fewer years than this are clear from the table alone.
_FEWEST_PLOTTED, _MOST_TABLED = 3, 5


def earlier_years_blocks(
    calculation: Calculation, edition: Edition, status: str
) -> Iterator[Block]:
    decided, name = calculation.section.decided_limits, calculation.name
    rule = RuleSummary.of(calculation.procedure, name)
    now = Outcome(calculation.year, name, status, "this report", calculation.limits, decided, rule)
    stocks = list(dict.fromkeys(tac.stock for tac in now.tacs()))
    earlier = [each for each in edition.history if any(tac.stock in stocks for tac in each.tacs())]
    if not earlier:
        return
    outcomes, label = [*earlier, now], tables.label(calculation, "earlier-years")
    yield Heading("Earlier years")
    titles = now.titles(
        {each.name: calculation.meaning(each.step) for each in calculation.rule.limits}
    )
    headers = ["Year", *(prose(titles[each]) for each in stocks), "Status", "From"]
    caption = "The TACs over the years. The working group’s figure is shown where it set one."
    rows = [_row(calculation.year_name.of(outcome.year), outcome, stocks) for outcome in outcomes]
    table = Table(label, caption, headers, "l" + "r" * len(stocks) + "ll", rows)
    words = f"{link('The table', label)} has the TACs in the records, and this year’s."
    if len(rows) > _MOST_TABLED:
        words += f" {link('The review', f'{label}-all')} goes back to {rows[0][0]}."
        yield ForReview(replace(table, label=f"{label}-all"))
    yield Paragraph(words, leads_in=True)
    yield replace(table, rows=rows[-_MOST_TABLED:])
    if len(outcomes) >= _FEWEST_PLOTTED:
        from tacbook.report.history_plot import history_svg  # loads matplotlib

        caption, svg = "The TACs over the years", history_svg(outcomes, titles)
        yield ForReview(Figure(f"{label}-plot", f"{caption}.", caption, svg))


def _row(year: YearName, outcome: Outcome, stocks: list[str]) -> list[str]:
    tacs = {tac.stock: tac for tac in outcome.tacs()}
    cells = [_cell(tacs[stock]) if stock in tacs else NOT_APPLICABLE for stock in stocks]
    return [str(year), *cells, text(outcome.status), text(outcome.found_in)]


def _cell(tac: StockTac) -> str:
    marks = ["initial"] * (not tac.is_final) + ["working group"] * tac.was_decided
    return (f"({', '.join(marks)}) " if marks else "") + prose(str(tac))
