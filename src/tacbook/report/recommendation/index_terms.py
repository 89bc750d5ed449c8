"""The terms of an index that is a weighted mean of series, each over its baseline."""

from collections.abc import Iterator, Mapping
from math import isnan, nan

from tacbook.base.words import capitalised
from tacbook.equations import Step
from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.rounding import exact, rounded
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Paragraph, Table
from tacbook.report.elements.markup import bold, link, prose, symbol
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.series import Window

_HEADERS = ("Series", "Window", "Mean", "Baseline", "Mean", "Index", "Weight", "Term")


def term_blocks(calculation: Calculation, indices: Mapping[str, str], note: str) -> Iterator[Block]:
    """``indices`` has each equation by its title. Empty if one has another form, or has no data."""
    steps = {title: calculation.rule.named[name] for title, name in indices.items()}
    weights = {title: _weights(calculation, step) for title, step in steps.items()}
    given = (calculation.section.values_of(s) for w in calculation.windows for s in w.series)
    if not (all(weights.values()) and any(given)):
        return
    body = []
    for title, index in steps.items():
        present = sum(w for term, w in weights[title].items() if calculation.has_value(term))
        is_worked = index in calculation.used
        body.append([bold(prose(title)), *[""] * len(_HEADERS[1:])])
        for term, weight in weights[title].items():
            share = weight / present if is_worked else nan
            body.append(_row(calculation, title, term, weight, share))
        if is_worked:
            body.append([symbol(index), *[""] * 5, exact(present), bold(calculation.amount(index))])
    caption = f"Each series’ index, and its term: the index times its share of the weights. {note}"
    table = Table(tables.label(calculation, "terms"), caption.strip(), _HEADERS, "llrlrrrr", body)
    words = f"{link('The table', table.label)} sets the window of each series against its baseline."
    yield from (Paragraph(words, leads_in=True), table)


def _windows(term: Step) -> list[Window]:
    return [each for each in nodes.within(term.formula) if isinstance(each, Window)]


def _weights(calculation: Calculation, index: Step) -> dict[Step, float]:
    terms = index.formula.terms if isinstance(index.formula, Aggregate) else ()
    found = {
        each.value: calculation.value(each.weight)
        for each in terms
        if each.weight and isinstance(each.value, Step) and _is_a_ratio(each.value)
    }
    return found if len(found) == len(terms) else {}


def _is_a_ratio(term: Step) -> bool:
    windows = _windows(term)
    are_means = all(each.statistic in ("sum", "mean") for each in windows)
    return are_means and [each.is_baseline for each in windows] == [False, True]


def _row(
    calculation: Calculation, title: str, term: Step, weight: float, share: float
) -> list[str]:
    def shown(value: float, decimals: int) -> str:
        return NOT_APPLICABLE if isnan(value) else rounded(value, decimals)

    recent, baseline = _windows(term)
    means = [
        calculation.value(each) / (len(each.years) if each.statistic == "sum" else 1)
        for each in (recent, baseline)
    ]
    decimals = 6 if means[1] < 1 else 3  # a series may be on any scale
    return [
        prose(capitalised(baseline.series[0].meaning.removeprefix(f"{title} "))),
        str(recent),
        shown(means[0], decimals),
        str(baseline),
        shown(means[1], decimals),
        shown(calculation.value(term), term.decimals),
        exact(weight),
        shown(share * calculation.value(term), term.decimals),
    ]
