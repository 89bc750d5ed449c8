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
from tacbook.report.elements.grid import (
    NOT_APPLICABLE,
    Column,
    Grid,
    in_bold,
    number_column,
)
from tacbook.report.elements.markup import link, prose, symbol
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.series import Window

_COLUMNS = (
    Column("Series", markdown=True),
    Column("Window", markdown=True),
    number_column("Mean"),
    Column("Baseline", markdown=True),
    number_column("Mean"),
    number_column("Index"),
    number_column("Weight"),
    number_column("Term"),
)


def term_blocks(calculation: Calculation, indices: Mapping[str, str], note: str) -> Iterator[Block]:
    """A table of the terms of each index. ``indices`` has each equation's name by its title.

    There is nothing if an index has another form, or if there is no data.
    """
    steps = {title: calculation.rule.named[name] for title, name in indices.items()}
    weights = {title: _weights(calculation, step) for title, step in steps.items()}
    read = [series for window in calculation.windows for series in window.series]
    has_data = any(calculation.section.values_of(series) for series in read)
    if not (all(weights.values()) and has_data):
        return
    grid = Grid(_COLUMNS)
    for title, index in steps.items():
        present = sum(
            weight for term, weight in weights[title].items() if calculation.has_value(term)
        )
        is_worked = index in calculation.used
        grid.add_heading(prose(title))
        for term, weight in weights[title].items():
            share = weight / present if is_worked else nan
            grid.add(*_row(calculation, title, term, weight, share))
        if is_worked:
            total = in_bold(calculation.wording.amount(index))
            grid.add(symbol(index), "", "", "", "", "", exact(present), total)
    caption = f"Each series’ index, and its term: the index times its share of the weights. {note}"
    table = Table(tables.label(calculation, "terms"), caption.strip(), grid)
    words = f"{link('The table', table.label)} sets the window of each series against its baseline."
    yield Paragraph(words, leads_in=True)
    yield table


def _windows(term: Step) -> list[Window]:
    return [each for each in nodes.within(term.formula) if isinstance(each, Window)]


def _weights(calculation: Calculation, index: Step) -> dict[Step, float]:
    """The weight of each term of an index; empty unless every term is a weighted ratio."""
    terms = index.formula.terms if isinstance(index.formula, Aggregate) else ()
    weights = {
        term.value: calculation.value(term.weight)
        for term in terms
        if term.weight and isinstance(term.value, Step) and _is_a_ratio(term.value)
    }
    return weights if len(weights) == len(terms) else {}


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
