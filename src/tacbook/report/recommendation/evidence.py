"""The evidence on Exceptional Circumstances: thresholds, projected intervals and trends."""

from collections.abc import Iterator, Sequence

from tacbook.base.words import capitalised, from_to, listed
from tacbook.equations import Quantity, Unit
from tacbook.equations.amounts import effect, signed, unit_of
from tacbook.equations.rounding import exact, rounded, to_decimal
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Figure, ForReview, Paragraph, Table
from tacbook.report.elements.markup import bold, link, lowered, prose, text
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE
from tacbook.report.recommendation import data
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.series import Projection, Series
from tacbook.rules.notes.projections import Comparison, comparisons, past_comparisons

_MOST_PANELS, _MOST_SERIES_IN_BRIEF = 10, 4


def thresholds_in_use(calculation: Calculation) -> dict[str, tuple[Quantity, Quantity]]:
    return {
        name: pair
        for name, pair in calculation.rule.thresholds.items()
        if pair[0] in calculation.used and all(map(calculation.has_value, pair))
    }


def below_threshold(calculation: Calculation) -> list[str]:
    pairs = thresholds_in_use(calculation).items()
    return [name for name, (a, b) in pairs if calculation.is_below(a, b)]


def _threshold_table(calculation: Calculation) -> Table:
    body = []
    for name, (value, threshold) in thresholds_in_use(calculation).items():
        margin = calculation.reported(value) - calculation.reported(threshold)
        amounts = [
            *map(calculation.amount, (value, threshold)),
            signed(effect(value, margin, calculation.reported(threshold)), margin),
        ]
        finding = "below" if calculation.is_below(value, threshold) else "not below"
        finding = "exactly on it" if calculation.values.are_tied(value, threshold) else finding
        body.append(list(map(prose, [capitalised(name), *amounts, finding])))
    headers = ["Estimate", "Value", "Threshold", "Margin", "Finding"]
    caption = "Each value against its threshold."
    return Table(tables.label(calculation, "thresholds"), caption, headers, "lrrrl", body)


def threshold_blocks(calculation: Calculation, if_below: str) -> Iterator[Block]:
    """``if_below`` is Markdown, a sentence on what follows from a value below its threshold."""
    if not (pairs := thresholds_in_use(calculation)):
        return
    table, below = _threshold_table(calculation), below_threshold(calculation)
    finding = "no value is below its threshold."
    if below:
        verb = "is below its threshold" if len(below) == 1 else "are below their thresholds"
        finding = f"the {prose(listed(below))} {verb}. {if_below}"
    undecided = [
        f"The {prose(lowered(calculation.meaning(each.quantity)))} is undecided, so its highest "
        "value is shown. "
        for each in calculation.open_ranges
        if any(each.quantity is threshold for _, threshold in pairs.values())
    ]
    words = f"{''.join(undecided)}As {link('this table', table.label)} shows, {finding}"
    yield Paragraph(words.strip(), leads_in=True)
    yield table


def threshold_figures(calculation: Calculation) -> Iterator[Figure]:
    """Of those that are masses."""
    from tacbook.report.plots.bar_plots import threshold_svg  # loads matplotlib

    values = {
        capitalised(name): (calculation.reported(a) / 1000, calculation.reported(b) / 1000)
        for name, (a, b) in thresholds_in_use(calculation).items()
        if a.unit.is_mass and b.unit.is_mass
    }
    if values:
        words, label = "Each biomass against its threshold", "threshold-plot"
        yield Figure(tables.label(calculation, label), f"{words}.", words, threshold_svg(values))


def projection_blocks(calculation: Calculation, intervals: str, scales: str) -> Iterator[Block]:
    """Both are Markdown: whose the ``intervals`` are, and a sentence on their ``scales``."""
    if not (compared := list(comparisons(calculation))):
        return
    if study := calculation.section.study:
        intervals, scales = f"the intervals of the study {text(study)}", ""
    table = projection_table(calculation, compared, scales)
    caption = f"The observations against their projected intervals. {scales}".strip()
    figures = list(projection_figures(calculation, compared, caption))
    lead = f"{link('The table', table.label)} sets the latest observations against "
    lead += intervals or "their projections"
    lead += f", as {link('the figure', figures[0].label)} draws." if figures else "."
    sentences = [lead, *projection_findings(compared)]
    inputs, year = calculation.section.inputs, calculation.year
    if any(each.projection.years_given(inputs, year) and not each.values for each in compared):
        sentences.append("A series cannot be compared without the value to which it is scaled.")
    yield Paragraph(" ".join(sentences))
    yield from (table, *map(ForReview, figures))


def used_series_figures(calculation: Calculation) -> Iterator[Figure]:
    return trend_figures(calculation, list(data.years_used(calculation)))


def trend_blocks(calculation: Calculation) -> Iterator[Block]:
    series = list(data.years_used(calculation))
    for figure in trend_figures(calculation, series):
        yield Paragraph(
            "The procedure gives no bounds for its series, which are drawn in "
            f"{link('the figure', figure.label)}."
        )
        yield figure if len(series) <= _MOST_SERIES_IN_BRIEF else ForReview(figure)


def interval(projection: Projection, year: int) -> str:
    """A year's projected interval as text, or empty if it has none.

    It has as many decimals as the most exact of the series' intervals.
    """
    ends = [end for pair in projection.intervals.values() for end in pair]
    decimals = max(-int(to_decimal(end).normalize().as_tuple().exponent) for end in ends)
    shown = [rounded(end, max(decimals, 0)) for end in projection.intervals.get(year, ())]
    return from_to(shown, min(ends))


def projection_findings(compared: Sequence[Comparison]) -> Iterator[str]:
    sides = [side for each in compared for side in each.sides.values()]
    outside = len(sides) - sides.count("within")
    if sides:
        verb = "is" if outside < 2 else "are"
        finding = f"{outside} {verb} outside" if outside else "all are within"
        lone = f"The one value that can be compared for the latest year is {sides[0]} its interval."
        several = f"Of the {len(sides)} comparisons possible for the latest year, {finding}."
        yield several if sides[1:] else lone
    beyond = [each.year for each in compared if each.year not in each.projection.intervals]
    if beyond:
        years = " or ".join(map(str, sorted(set(beyond))))
        extent = "any" if len(beyond) == len(compared) else "some"
        yield f"There are no bounds for {years} in {extent} of the series."


def _scale(calculation: Calculation, each: Comparison) -> Unit:
    return unit_of(calculation.rule.on_scale(each.projection, each.year))


def projection_table(calculation: Calculation, compared: Sequence[Comparison], key: str) -> Table:
    """``key`` is a sentence on the scales of the series."""

    def cell(each: Comparison, value: float | None, what: str) -> str:
        if value is None:
            return NOT_APPLICABLE
        digits = rounded(value, 1 if _scale(calculation, each).is_mass else 3)
        side = each.sides.get(what, "")
        return digits if side in ("", "within") else bold(f"{digits}\u00a0({side})")

    means = {each.mean_name for each in compared} - {""}
    percents = {f"{exact(each.projection.percent)}% interval" for each in compared}
    body = [
        [
            prose(
                data.titled(calculation, each.projection.subject, _scale(calculation, each).symbol)
            ),
            str(each.year),
            cell(each, each.values.get(each.year), "value"),
            *([cell(each, each.running_means.get(each.year), each.mean_name)] if means else []),
            interval(each.projection, each.year) or "no bounds",
        ]
        for each in compared
    ]
    mean = [capitalised(min(means)) if len(means) == 1 else "Running mean"] if means else []
    headers = [
        "Series",
        "Year",
        "Value",
        *mean,
        min(percents) if len(percents) == 1 else "Interval",
    ]
    caption = (
        f"The latest values against their projected intervals. {key} A dash is a value not given"
    )
    caption += ", and a mean is of the values present in its years." if means else "."
    align = "ll" + "r" * (len(headers) - 2)
    return Table(tables.label(calculation, "evidence"), caption, headers, align, body)


def projection_figures(
    calculation: Calculation, compared: Sequence[Comparison], caption: str
) -> Iterator[Figure]:
    from tacbook.report.plots.series_plots import Panel, series_svg  # loads matplotlib

    outside = {each.projection.subject: each.outside for each in past_comparisons(calculation)}
    first = min(year for each in compared for year in each.projection.intervals) - 5
    panels = [
        Panel(
            data.titled(calculation, each.projection.subject, _scale(calculation, each).symbol),
            {year: value for year, value in each.values.items() if year >= first},
            means={year: value for year, value in each.running_means.items() if year >= first},
            bounds=each.projection.intervals,
            names=("Value", capitalised(each.mean_name)),
            bounds_name=f"Projected {exact(each.projection.percent)}% interval",
            outside=outside.get(each.projection.subject, ()),
        )
        for each in compared
        if each.values and max(each.values) >= first
    ]
    if panels:
        label, svg = tables.label(calculation, "projections"), series_svg(panels[:_MOST_PANELS])
        yield Figure(label, caption, "The series against their projected intervals", svg)


def trend_figures(calculation: Calculation, series: Sequence[Series]) -> Iterator[Figure]:
    """Each series as it was given, with its baseline and its most recent window."""
    from tacbook.report.plots.series_plots import Panel, series_svg  # loads matplotlib

    inputs, panels = calculation.section.inputs, []
    for each in (each for each in series if each.given(inputs) and not each.codes):
        values = each.given(inputs)
        in_thousands = each.unit.symbol == "t" and max(values.values()) >= 10_000
        scale, unit = (1000, "kt") if in_thousands else (1, each.unit.symbol)
        errors = (
            other.given(inputs)
            for other in calculation.procedure.series
            if (other.table, other.error_of) == (each.table, each.column)
        )
        windows = [w for w in calculation.windows if each in w.series]
        recent = [w.years for w in windows if not w.is_baseline]
        panels.append(
            Panel(
                data.titled(calculation, each, unit),
                {year: value / scale for year, value in values.items()},
                {year: error / scale for year, error in next(errors, {}).items()},
                next((w.years for w in windows if w.is_baseline), None),
                max(recent, key=lambda years: (years.stop, years.start), default=None),
            )
        )
    if panels:
        words = "The series as they were given"
        shaded = any(each.baseline or each.window for each in panels)
        caption = f"{words}, with each one’s baseline and latest window." if shaded else f"{words}."
        yield Figure(
            tables.label(calculation, "trends"), caption, words, series_svg(panels[:_MOST_PANELS])
        )
