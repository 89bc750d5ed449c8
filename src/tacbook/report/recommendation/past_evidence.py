"""The yearly review's evidence from past years: a few lines of findings, and their detail."""

from collections.abc import Iterator

from tacbook.base.words import capitalised, listed
from tacbook.equations.amounts import as_reported, percent, tonnes, unit_of
from tacbook.equations.rounding import exact, rounded
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Bullets, Figure, ForReview, Paragraph, Table
from tacbook.report.elements.markup import bold, link, prose, text
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE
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
    fixed = list(yearly_review.findings(calculation))
    notes = (each.text for each in notes_of(calculation) if each.is_evidence)
    of_series = [each for each in notes if each not in fixed]
    detail = list(detail_blocks(calculation))
    if not (of_series or fixed):
        yield from map(ForReview, detail)
        return
    links = listed([link("the review", e.label) for e in detail if isinstance(e, Table)])
    left = len(of_series) - _MOST_FINDINGS
    more = f", with {left} more finding{'s' * (left > 1)}" if left > 0 else ""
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
    body = []
    for each in past_comparisons(calculation):
        projection = each.projection
        unit = unit_of(calculation.rule.on_scale(projection, max(each.values)))
        in_runs = {year for run in each.runs for year in run}
        outside = [
            f"{year}: {rounded(each.values[year], 1 if unit.is_mass else 3)}, {each.sides[year]} "
            f"{interval(projection, year)}"
            for year in each.outside
        ]
        cells = (
            bold(prose(words)) if year in in_runs else prose(words)
            for year, words in zip(each.outside, outside, strict=True)
        )
        body.append(
            [
                prose(data.titled(calculation, projection.subject, unit.symbol)),
                *(str(len(years)) for years in (each.values, each.outside)),
                rounded(each.expected_outside, 1),
                "; ".join(cells) or NOT_APPLICABLE,
            ]
        )
    if body:
        caption = (
            "Every year’s observation against its projected interval. A run of years outside on "
            "one side is in bold. The count by chance is an average: years and series move "
            "together, so breaches tend to come in groups."
        )
        headers = ["Series", "Years", "Outside", "By chance", "Which, and their intervals"]
        yield Table(tables.label(calculation, "breaches"), caption, headers, "lrrrl", body)


def _catches(calculation: Calculation) -> Iterator[Table]:
    body = []
    for limit, every in yearly_review.catches(calculation).items():
        body.append([bold(prose(yearly_review.limit_title(limit))), "", "", ""])
        for each in every:
            share = NOT_APPLICABLE if each.share is None else percent(each.share, 1)
            body.append(
                [
                    str(calculation.year_name.of(each.year)),
                    NOT_APPLICABLE if each.limit is None else prose(as_reported(limit, each.limit)),
                    prose(as_reported(limit, each.catch)),
                    bold(prose(f"{share} (over)")) if each.is_over else prose(share),
                ]
            )
    if body:
        headers = ["Year", "Limit set", "Catch", "Share of the limit"]
        label, caption = tables.label(calculation, "catches"), "Catches against their limits."
        yield Table(label, caption, headers, "lrrr", body)


def _assessment(calculation: Calculation) -> Iterator[Table | Figure]:
    if not (stocks := yearly_review.assessed_stocks(calculation)):
        return
    headers = ["Year", "Spawning biomass", "Target", "Limit", "Recruitment", "Its bounds"]
    rows = {stock: [_assessed(calculation, e) for e in years] for stock, years in stocks.items()}
    every = [row for years in rows.values() for row in years]
    kept = [at for at in range(len(headers)) if any(row[at] != NOT_APPLICABLE for row in every)]
    body = []
    for stock, years in rows.items():
        body += [[bold(text(capitalised(stock))), *[""] * (len(kept) - 1)]] if stock else []
        body += [[row[at] for at in kept] for row in years]
    label = tables.label(calculation, "assessment")
    caption = (
        "The routine assessment. Bold marks a value below a reference point, or outside its bounds."
    )
    yield Table(label, caption, [headers[at] for at in kept], "l".ljust(len(kept), "r"), body)
    from tacbook.report.plots.series_plots import assessment_svg  # loads matplotlib

    words = "The routine assessment against its reference points and bounds"
    yield Figure(f"{label}-plot", f"{words}.", words, assessment_svg(stocks))


def _assessed(calculation: Calculation, row: Assessed) -> list[str]:
    def mass(value: float | None) -> str:
        return NOT_APPLICABLE if value is None else prose(tonnes(value))

    def number(value: float | None) -> str:
        return NOT_APPLICABLE if value is None else prose(exact(float(f"{value:.5g}")))

    points = (("limit", row.limit), ("target", row.target))
    below = next((name for name, point in points if is_below(row.spawning_biomass, point)), "")
    side, bounds = recruitment_side(row), (row.recruitment_lower, row.recruitment_upper)
    return [
        str(calculation.year_name.of(row.year)),
        bold(f"{mass(row.spawning_biomass)} (below {below})")
        if below
        else mass(row.spawning_biomass),
        mass(row.target),
        mass(row.limit),
        number(row.recruitment)
        if side in ("", "within")
        else bold(f"{number(row.recruitment)} ({side})"),
        NOT_APPLICABLE if bounds == (None, None) else " to ".join(map(number, bounds)),
    ]
