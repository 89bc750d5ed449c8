"""The yearly review's evidence from past years: a few lines of findings, and their detail."""

from collections.abc import Iterator

from tacbook.base.words import capitalised, listed
from tacbook.equations.amounts import as_reported, percent, tonnes, unit_of
from tacbook.equations.rounding import exact, rounded
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Bullets, Figure, ForReview, Paragraph, Table
from tacbook.report.elements.grid import (
    NOT_APPLICABLE,
    Cell,
    Column,
    Grid,
    in_bold,
    number_column,
)
from tacbook.report.elements.markup import bold, counted, link, prose, text
from tacbook.report.recommendation import data
from tacbook.report.recommendation.evidence import interval
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.past_data import Assessed
from tacbook.rules.notes import yearly_review
from tacbook.rules.notes.gathering import notes_of
from tacbook.rules.notes.projections import past_comparisons
from tacbook.rules.notes.yearly_review import is_below, recruitment_side

# Of the series, in the recommendation. Each run comes before any lone year.
_MOST_FINDINGS = 4


def finding_blocks(calculation: Calculation) -> Iterator[Block]:
    """The findings on past years as a list, with their detail for the review."""
    fixed = list(yearly_review.findings(calculation))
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
    yield from _assessment(calculation)


def _observations(calculation: Calculation) -> Iterator[Table]:
    """The table of the years in which each series was outside its projected interval."""
    grid = Grid(
        [
            Column("Series"),
            number_column("Years"),
            number_column("Outside"),
            number_column("By chance"),
            Column("Which, and their intervals", markdown=True, optional=True),
        ]
    )
    for comparison in past_comparisons(calculation):
        projection = comparison.projection
        unit = unit_of(calculation.rule.on_scale(projection, max(comparison.values)))
        in_runs = {year for run in comparison.runs for year in run}
        breaches = []
        for year in comparison.outside:
            value = rounded(comparison.values[year], 1 if unit.is_mass else 3)
            when = calculation.year_name.of(year)
            words = prose(f"{when}: {value}, {comparison.sides[year]} {interval(projection, year)}")
            breaches.append(bold(words) if year in in_runs else words)
        grid.add(
            data.titled(calculation, projection.subject, unit.symbol),
            str(len(comparison.values)),
            str(len(comparison.outside)),
            rounded(comparison.expected_outside, 1),
            "; ".join(breaches) or NOT_APPLICABLE,
        )
    if grid.rows:
        caption = (
            "Every year’s observation against its projected interval. A run of years outside on "
            "one side is in bold. The count by chance is an average: years and series move "
            "together, so breaches tend to come in groups."
        )
        yield Table(tables.label(calculation, "breaches"), caption, grid)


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


def _assessment(calculation: Calculation) -> Iterator[Table | Figure]:
    """The table and the figure of the routine assessment, if the year file has one."""
    stocks = yearly_review.assessed_stocks(calculation)
    if not stocks:
        return
    headers = ("Spawning biomass", "Target", "Limit", "Recruitment", "Its bounds")
    numbers = [Column(header, right=True, markdown=True, optional=True) for header in headers]
    grid = Grid([Column("Year", markdown=True), *numbers])
    for stock, years in stocks.items():
        if stock:
            grid.add_heading(text(capitalised(stock)))
        for assessed in years:
            grid.add(*_assessed(calculation, assessed))
    label = tables.label(calculation, "assessment")
    caption = (
        "The routine assessment. Bold marks a value below a reference point, or outside its bounds."
    )
    yield Table(label, caption, grid)
    from tacbook.report.plots.series_plots import assessment_svg  # loads matplotlib

    words = "The routine assessment against its reference points and bounds"
    yield Figure(f"{label}-plot", f"{words}.", words, assessment_svg(stocks))


def _assessed(calculation: Calculation, row: Assessed) -> list[str | Cell]:
    def mass(value: float | None) -> str:
        return NOT_APPLICABLE if value is None else prose(tonnes(value))

    def number(value: float | None) -> str:
        return NOT_APPLICABLE if value is None else prose(exact(float(f"{value:.5g}")))

    biomass = Cell(mass(row.spawning_biomass))
    if is_below(row.spawning_biomass, row.limit):
        biomass = in_bold(f"{biomass.words} (below limit)")
    elif is_below(row.spawning_biomass, row.target):
        biomass = in_bold(f"{biomass.words} (below target)")
    recruitment = Cell(number(row.recruitment))
    side = recruitment_side(row)
    if side not in ("", "within"):
        recruitment = in_bold(f"{recruitment.words} ({side})")
    bounds = f"{number(row.recruitment_lower)} to {number(row.recruitment_upper)}"
    if row.recruitment_lower is None and row.recruitment_upper is None:
        bounds = NOT_APPLICABLE
    year = str(calculation.year_name.of(row.year))
    return [year, biomass, mass(row.target), mass(row.limit), recruitment, bounds]
