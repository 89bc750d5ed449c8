"""The sections that let a reviewer challenge the limits. Each appears only if it says something."""

from collections.abc import Iterator, Sequence
from math import isnan

from tacbook.analysis import boundaries, sensitivity
from tacbook.analysis.boundaries import Margins
from tacbook.analysis.effects import headline_limits, is_substantial, is_visible, substantial_share
from tacbook.analysis.reading_costs import alternatives
from tacbook.analysis.sensitivity import CHANGES, Response
from tacbook.base.words import capitalised, listed
from tacbook.equations import Quantity
from tacbook.equations.amounts import effect, percent, signed
from tacbook.equations.rounding import exact
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Figure, Heading, Paragraph, Table
from tacbook.report.elements.grid import (
    Cell,
    Column,
    Grid,
    in_bold,
    number_column,
)
from tacbook.report.elements.markup import link, prose
from tacbook.rules.calculating.calculation import Calculation

OUTSIDE = "outside its range"
MARK = "†"
# A change of case is listed if it is within this factor of the input.
_NEAR = 2
# A change of case is left out if the changes tried cross it, and move no limit by this share.
_SLIGHT = 0.01
_RESOLUTION = 1e-8  # of the search for a boundary
_MOST_PANELS = 3


def marked(calculation: Calculation, words: str, effect_t: float, limit_t: float) -> Cell:
    """The cell for an effect on a limit, which is marked and in bold if it is substantial."""
    if is_substantial(calculation.procedure, effect_t, limit_t):
        return in_bold(MARK + words)
    return Cell(words)


def mark_key(calculation: Calculation) -> str:
    """A sentence to end a caption with, if the procedure says what is substantial."""
    share = substantial_share(calculation.procedure)
    return f" {MARK} marks an effect of more than {percent(share)} of the limit." if share else ""


def sensitivity_blocks(calculation: Calculation) -> Iterator[Block]:
    """How the limits respond to each input, and how far each input is from another case."""
    responses = sensitivity.responses(calculation)
    if not responses:
        return
    telling = [each for each in responses if each.says_something]
    label = tables.label(calculation, "sensitivity")
    margins_label = tables.label(calculation, "margins")
    margins = _margin_grid(calculation, responses)
    sizes = sorted({abs(change) for change in CHANGES})
    reach = f"a change of {listed([percent(size) for size in sizes], 'or')}"
    of_series = " (of a series, its latest value)" if calculation.procedure.tables else ""
    words = f"No limit moves with {reach} in any one input{of_series}."
    if telling:
        words = f"{link('The table', label)} changes one input at a time{of_series}."
        if len({each.input for each in telling}) < len({each.input for each in responses}):
            words += f" Any of those that it leaves out moves no limit with {reach}."
    if margins.rows:
        words += (
            f" {link('The last table', margins_label)} shows how far each is from another case "
            f"or bound."
        )
    words += _whose_limits(calculation)
    yield Heading("How close it was")
    yield Paragraph(words, leads_in=True)
    if telling:
        yield _response_table(calculation, label, telling)
        yield from _tornado(calculation, telling)
    if margins.rows:
        caption = (
            "The nearest value of each input, on either side, at which another case or bound moves "
            f"a limit. It is left out if it is under half or over twice the input, or if "
            f"changes of {percent(max(CHANGES))} pass it and move no limit by {percent(_SLIGHT)}."
        )
        yield Table(margins_label, caption, margins)


def _whose_limits(calculation: Calculation) -> str:
    """A sentence to end a paragraph with, if the working group set a limit of its own."""
    if not calculation.section.decided_limits:
        return ""
    return " The limits here are the procedure’s, and not those that the working group set."


def _with_value(calculation: Calculation, quantity: Quantity) -> str:
    wording = calculation.wording
    return f"{prose(wording.meaning(quantity))}: {prose(wording.amount(quantity))}"


def _response_table(calculation: Calculation, label: str, responses: Sequence[Response]) -> Table:
    headers = [signed(percent(change), change) for change in CHANGES]
    grid = Grid([Column("Input changed", markdown=True), *map(number_column, headers)])
    for limit in dict.fromkeys(response.limit for response in responses):
        grid.add_heading(_with_value(calculation, limit.step))
        for response in responses:
            if response.limit is limit:
                ends = zip(response.band.low, response.band.high, strict=True)
                cells = [_response_cell(calculation, response, low, high) for low, high in ends]
                grid.add(prose(calculation.wording.meaning(response.input)), *cells)
    caption = f"The limits with one input changed.{mark_key(calculation)}"
    if any(response.band.is_open for response in responses):
        caption += " A span is what the values left out could give."
    return Table(label, caption, grid)


def _response_cell(calculation: Calculation, response: Response, low: float, high: float) -> Cell:
    if isnan(low):
        return Cell(OUTSIDE)
    ends = [effect(response.limit.step, end, response.base) for end in (low, high)]
    words = prose(" to ".join(dict.fromkeys(ends)))
    largest = max(abs(low - response.base), abs(high - response.base))
    return marked(calculation, words, largest, response.base)


def _tornado(calculation: Calculation, responses: Sequence[Response]) -> Iterator[Block]:
    from tacbook.report.plots.bar_plots import tornado_svg  # loads matplotlib

    moving = [each for each in responses if is_visible(each.limit.step, each.swing, each.base)]
    limits = list(dict.fromkeys(response.limit for response in moving))
    panels = {}
    for limit in headline_limits(limits)[:_MOST_PANELS]:
        panels[calculation.wording.meaning(limit.step)] = {
            calculation.wording.meaning(response.input): response
            for response in moving
            if response.limit is limit
        }
    if sum(map(len, panels.values())) > 1:  # one bar would say no more than the table
        caption = "The same effects, largest first"
        yield Figure(
            tables.label(calculation, "tornado"), f"{caption}.", caption, tornado_svg(panels)
        )


def _margin_rows(
    calculation: Calculation, margins: Margins, responses: Sequence[Response]
) -> Iterator[list[str]]:
    """A row for each boundary of one input that is near enough to be worth listing."""
    quantity = margins.input
    own = (each for each in responses if each.input is quantity)
    is_slight = all(each.swing <= _SLIGHT * abs(each.base) for each in own)

    def shown(value: float) -> str:
        if quantity.unit.is_mass:
            return effect(quantity, quantity.unit.reported(value), calculation.reported(quantity))
        is_noise = abs(value) <= _RESOLUTION * abs(calculation.value(quantity) or 1)
        return "0" if is_noise else exact(float(f"{value:.4g}"))

    name = _with_value(calculation, quantity)
    for boundary in (margins.below, margins.above):
        if boundary is None:
            continue
        now = calculation.value(quantity)
        distance = boundary.value - now
        if now > 0 and not 1 / _NEAR <= boundary.value / now <= _NEAR:
            continue
        if is_slight and boundary.step and abs(distance) < max(CHANGES) * abs(now):
            continue
        if boundary.step is None:
            beyond = f"{OUTSIDE} ({boundary.takes_over})" if boundary.takes_over else OUTSIDE
        else:
            beyond = f"{calculation.wording.meaning(boundary.step)}: {boundary.takes_over}"
        yield [
            name,
            shown(boundary.value),
            signed(shown(distance), distance),
            capitalised(beyond),
        ]
        name = ""


def _margin_grid(calculation: Calculation, responses: Sequence[Response]) -> Grid:
    grid = Grid(
        [
            Column("Input, and its value", markdown=True),
            number_column("Changes at"),
            number_column("Distance"),
            Column("Beyond that"),
        ]
    )
    for margins in boundaries.margins(calculation):
        for row in _margin_rows(calculation, margins, responses):
            grid.add(*row)
    return grid


def reading_cost_blocks(calculation: Calculation) -> Iterator[Block]:
    """What the limits would be under each other reading of the specification."""
    grid = Grid(
        [
            Column("Other reading"),
            Column("Limit"),
            Column("As reported", right=True, optional=True),
            Column("Alternative", right=True, optional=True),
            Column("Difference", right=True, optional=True),
        ]
    )
    without_effect = []
    with_effect = set()
    for alternative in alternatives(calculation):
        reading = alternative.reading
        name = f"{capitalised(reading.meaning)}: {reading.options[alternative.option]}"
        if alternative.limits is None:
            grid.add(name, OUTSIDE, "", "", "")
            with_effect.add(prose(reading.meaning))
            continue
        has_effect = False
        for limit in calculation.rule.listed_limits:
            used = calculation.limits[limit.name]
            other = alternative.limits[limit.name]
            change = other - used
            if not is_visible(limit.step, change, used):
                continue
            grid.add(
                "" if has_effect else name,
                calculation.wording.meaning(limit.step),
                effect(limit.step, used, used),
                effect(limit.step, other, used),
                marked(calculation, signed(effect(limit.step, change, used), change), change, used),
            )
            has_effect = True
        if has_effect:
            with_effect.add(prose(reading.meaning))
        else:
            without_effect.append(prose(reading.meaning))
    without_effect = [name for name in dict.fromkeys(without_effect) if name not in with_effect]
    if not (grid.rows or without_effect):
        return
    label = tables.label(calculation, "reading-costs")
    words = (
        f"Some passages of the specification can be read in two ways, as "
        f"{link('the appendix', 'readings-page')} explains."
    )
    if grid.rows:
        words += f" {link('The table', label)} has the limits that the other reading would give."
    if without_effect:
        words += f" No limit depends this year on the reading of {listed(without_effect, 'or')}."
    words += _whose_limits(calculation)
    yield Heading("What the readings cost")
    yield Paragraph(words, leads_in=bool(grid.rows))
    if grid.rows:
        caption = f"The limits under each alternative reading.{mark_key(calculation)}"
        yield Table(label, caption, grid)
