"""The yearly review's evidence from past years: a few lines of findings, and their detail."""

from collections.abc import Iterator

from tacbook.base.words import capitalised, listed
from tacbook.equations import Unit
from tacbook.equations.amounts import as_reported, percent, unit_of
from tacbook.equations.rounding import rounded
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Bullets, Figure, ForReview, Paragraph, Table
from tacbook.report.elements.grid import (
    NOT_APPLICABLE,
    Cell,
    Column,
    Grid,
    in_bold,
    number_column,
    right,
)
from tacbook.report.elements.markup import bold, counted, link, prose
from tacbook.report.recommendation import data
from tacbook.report.recommendation.assessment import assessment_blocks
from tacbook.report.recommendation.evidence import interval, on_its_scale, with_side
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.notes import yearly_review
from tacbook.rules.notes.gathering import notes_of, past_findings
from tacbook.rules.notes.projections import (
    PastComparison,
    PastYears,
    mean_name,
    name_for_means,
    past_comparisons,
)

# Of the series, in the recommendation. Each run comes before any lone year.
_MOST_FINDINGS = 4


def finding_blocks(calculation: Calculation) -> Iterator[Block]:
    """The findings on past years as a list, with their detail for the review."""
    fixed = [finding.message for finding in past_findings(calculation)]
    notes = (each.message for each in notes_of(calculation) if each.is_evidence)
    of_series = [each for each in notes if each not in fixed]
    detail = list(detail_blocks(calculation))
    if not (of_series or fixed):
        yield from map(ForReview, detail)
        return
    links = listed([link("the review", item.label) for item in detail if isinstance(item, Table)])
    left = len(of_series) - _MOST_FINDINGS
    more = f", with {counted(left, 'more finding')}" if left > 0 else ""
    yield Paragraph(
        f"Past years show the following. The detail is in {links}{more}.", leads_in=True
    )
    yield Bullets([prose(each) for each in (*of_series[:_MOST_FINDINGS], *fixed)])
    yield from map(ForReview, detail)


def detail_blocks(calculation: Calculation) -> Iterator[Table | Figure]:
    yield from _observations(calculation)
    yield from _catches(calculation)
    yield from assessment_blocks(calculation)


def _observations(calculation: Calculation) -> Iterator[Table]:
    """The tables of the series against their projected intervals."""
    compared = list(past_comparisons(calculation))
    with_means = [past for past in compared if past.means.values]
    if compared:
        yield _years_outside(calculation, compared, has_means=bool(with_means))
    if with_means:
        yield _both_measures(calculation, with_means)


def _scale(calculation: Calculation, past: PastYears) -> Unit:
    return unit_of(calculation.rule.on_scale(past.projection, max(past.measures[0].values)))


def _years_outside(calculation: Calculation, compared: list[PastYears], has_means: bool) -> Table:
    """The table of the years in which each series was outside, by each measure."""
    grid = Grid(
        [
            Column("Series"),
            number_column("Years"),
            number_column("Outside"),
            number_column("By chance"),
            Column("Which, and their intervals", markdown=True, optional=True),
        ]
    )
    for past in compared:
        unit = _scale(calculation, past)
        title = data.titled(calculation, past.projection.subject, unit.symbol)
        if has_means:
            grid.add_heading(title)
        for measure in past.measures:
            name = mean_name(past.projection) if measure.is_of_means else "single year"
            first, *others = list(_breaches(calculation, measure, unit)) or [NOT_APPLICABLE]
            grid.add(
                capitalised(name) if has_means else title,
                str(len(measure.values)),
                str(len(measure.outside)),
                rounded(measure.expected_outside, 1),
                first,
            )
            for breach in others:
                grid.add("", "", "", "", breach)
    caption = (
        "Every year’s observation against its projected interval. A run of years outside on "
        "one side is in bold. The count by chance is an average: years and series move "
        "together, so breaches tend to come in groups."
    )
    if has_means:
        caption += " That count holds only for the measure for which the intervals were projected."
    return Table(tables.label(calculation, "breaches"), caption, grid)


def _breaches(calculation: Calculation, measure: PastComparison, unit: Unit) -> Iterator[str]:
    """Each year outside, with its value and its interval. One in a run is in bold."""
    in_runs = {year for run in measure.runs for year in run}
    for year in measure.outside:
        value = on_its_scale(measure.values[year], unit)
        ends = interval(measure.projection, year)
        words = prose(f"{calculation.year_name.of(year)}: {value}, {measure.sides[year]} {ends}")
        yield bold(words) if year in in_runs else words


def _both_measures(calculation: Calculation, compared: list[PastYears]) -> Table:
    """The table of each year's value and running mean, beside its interval."""

    def cell(measure: PastComparison, year: int, unit: Unit) -> str | Cell:
        if year not in measure.values:
            return NOT_APPLICABLE
        return with_side(on_its_scale(measure.values[year], unit), measure.sides[year])

    name = name_for_means(past.projection for past in compared)
    grid = Grid(
        [
            Column("Year"),
            Column("Single year", right=True, optional=True),
            *right(capitalised(name), "Interval"),
        ]
    )
    for past in compared:
        unit = _scale(calculation, past)
        grid.add_heading(data.titled(calculation, past.projection.subject, unit.symbol))
        for year in sorted({*past.single.values, *past.means.values}):
            cells = (cell(measure, year, unit) for measure in (past.single, past.means))
            grid.add(str(calculation.year_name.of(year)), *cells, interval(past.projection, year))
    caption = (
        f"Each year’s value and {name} against its projected interval. A mean goes by the last of "
        "its years, and is of the values present in them."
    )
    return Table(tables.label(calculation, "both-measures"), caption, grid)


def _catches(calculation: Calculation) -> Iterator[Table]:
    """The table of past catches against their limits."""
    headers = ("Limit set", "Catch", "Share of the limit")
    numbers = [Column(header, right=True, optional=True) for header in headers]
    grid = Grid([Column("Year", markdown=True), *numbers])
    for limit, years in yearly_review.catches(calculation).items():
        grid.add_heading(prose(yearly_review.limit_title(limit)))
        for taken in years:
            share = NOT_APPLICABLE if taken.share is None else percent(taken.share, 1)
            grid.add(
                str(calculation.year_name.of(taken.year)),
                NOT_APPLICABLE if taken.limit is None else as_reported(limit, taken.limit),
                as_reported(limit, taken.catch),
                in_bold(f"{share} (over)") if taken.is_over else share,
            )
    if grid.rows:
        yield Table(tables.label(calculation, "catches"), "Catches against their limits.", grid)
