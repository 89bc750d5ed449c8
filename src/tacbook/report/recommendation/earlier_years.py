"""A chapter's account of the years in the records and in its history."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.base.words import listed
from tacbook.equations.amounts import as_reported
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Figure, ForReview, Heading, Paragraph, Table
from tacbook.report.elements.markup import link, prose, text
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE
from tacbook.rules.calculating.calculation import Calculation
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
    recorded = [e for e in edition.history if any(tac.stock in stocks for tac in e.tacs())]
    if not (earlier := sorted([*recorded, *_from_history(calculation, now, recorded)], key=_year)):
        return
    outcomes, label = [*earlier, now], tables.label(calculation, "earlier-years")
    yield Heading("Earlier years")
    titles = now.titles(
        {each.name: calculation.meaning(each.step) for each in calculation.rule.limits}
    )
    catches = _catches(calculation, rule, stocks)
    columns = {"Year": [str(calculation.year_name.of(each.year)) for each in outcomes]}
    for stock in stocks:
        own = ({tac.stock: tac for tac in each.tacs()}.get(stock) for each in outcomes)
        columns[prose(titles[stock]) + " TAC" * bool(catches and "TAC" not in titles[stock])] = [
            _cell(e) if e else NOT_APPLICABLE for e in own
        ]
        if caught := catches.get(stock):
            like = calculation.rule.named[
                next(e.final or e.initial for e in rule.carried if e.stock == stock)
            ]
            header = f"{prose(titles[stock])} catch" if len(stocks) > 1 else "Catch"
            columns[header] = [
                prose(as_reported(like, caught[e.year])) if e.year in caught else NOT_APPLICABLE
                for e in outcomes
            ]
    align = "l" + "r" * (len(columns) - 1)
    if recorded:
        columns["Status"] = [text(each.status) for each in outcomes]
        columns["From"] = [text(each.found_in) for each in outcomes]
    caption = "The TACs over the years. The working group’s figure is shown where it set one."
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    table = Table(label, caption, list(columns), align.ljust(len(columns), "l"), rows)
    sources = ["the records"] * bool(recorded) + ["the history"] * (len(earlier) > len(recorded))
    words = f"{link('The table', label)} has the TACs in {listed(sources)}, and this year’s."
    if len(rows) > _MOST_TABLED:
        words += f" {link('The review', f'{label}-all')} goes back to {rows[0][0]}."
        yield ForReview(replace(table, label=f"{label}-all"))
    yield Paragraph(words, leads_in=True)
    yield replace(table, rows=rows[-_MOST_TABLED:])
    if len(outcomes) >= _FEWEST_PLOTTED:
        from tacbook.report.plots.history_plot import history_svg  # loads matplotlib

        caption, svg = "The TACs over the years", history_svg(outcomes, titles, catches)
        yield ForReview(Figure(f"{label}-plot", f"{caption}.", caption, svg))


def _year(outcome: Outcome) -> int:
    return outcome.year


def _from_history(
    calculation: Calculation, now: Outcome, recorded: list[Outcome]
) -> Iterator[Outcome]:
    """For the years that no record has, or that it has without their last revision."""
    history = calculation.section.history
    for year in (each for each in history.years if each < calculation.year):
        limits = dict(history.limits.get(year, {}))
        own = replace(now, year=year, status="", found_in="the history", limits=limits, decided={})
        on_record = [tac for each in recorded if each.year == year for tac in each.tacs()]
        known = {(tac.stock, final) for tac in on_record for final in (tac.is_final, False)}
        is_news = any((tac.stock, tac.is_final) not in known for tac in own.tacs())
        if is_news or (year in history.catches and not on_record):
            yield own


def _catches(
    calculation: Calculation, rule: RuleSummary, stocks: list[str]
) -> dict[str, dict[int, float]]:
    """By stock and year."""
    found: dict[str, dict[int, float]] = {}
    for year, row in calculation.section.history.catches.items():
        for each in (each for each in rule.carried if each.stock in stocks):
            if year < calculation.year and (name := each.standing(row)):
                found.setdefault(each.stock, {})[year] = row[name]
    return found


def _cell(tac: StockTac) -> str:
    marks = ["initial"] * (not tac.is_final) + ["working group"] * tac.was_decided
    return (f"({', '.join(marks)}) " if marks else "") + prose(str(tac))
