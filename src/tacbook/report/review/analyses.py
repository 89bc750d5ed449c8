"""The sections that let a reviewer challenge the limits. Each appears only if it says something."""

from collections.abc import Iterator, Sequence
from math import isnan

from tacbook.analysis import boundaries, sensitivity
from tacbook.analysis.boundaries import Margins
from tacbook.analysis.effects import headline_limits, is_substantial, is_visible, substantial_share
from tacbook.analysis.reading_costs import alternatives
from tacbook.analysis.sensitivity import CHANGES, Response
from tacbook.base.words import capitalised, listed
from tacbook.equations.amounts import effect, percent, signed
from tacbook.equations.rounding import exact
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Figure, Heading, Paragraph, Table
from tacbook.report.elements.markup import bold, link, prose
from tacbook.rules.calculating.calculation import Calculation

OUTSIDE = "outside its range"
MARK = "†"
# A change of case is listed if it is within this factor of the input.
_NEAR = 2
# One that has been passed with no limit moving by this share is not.
_RESOLUTION = 1e-8  # of the search for a boundary
_SLIGHT = 0.01
_MOST_PANELS = 3


def marked(calculation: Calculation, words: str, effect_t: float, limit_t: float) -> str:
    is_marked = is_substantial(calculation.procedure, effect_t, limit_t)
    return bold(MARK + words) if is_marked else words


def mark_key(calculation: Calculation) -> str:
    """A sentence to end a caption with, if the procedure says what is substantial."""
    share = substantial_share(calculation.procedure)
    return f" {MARK} marks an effect of more than {percent(share)} of the limit." if share else ""


def sensitivity_blocks(calculation: Calculation) -> Iterator[Block]:
    responses = sensitivity.responses(calculation)
    if not responses:
        return
    telling = [each for each in responses if each.says_something]
    label, margins_label = (tables.label(calculation, name) for name in ("sensitivity", "margins"))
    margins = [
        row
        for each in boundaries.margins(calculation)
        for row in _margin_rows(calculation, each, responses)
    ]
    reach = f"a change of up to {percent(max(CHANGES))}"
    of_series = " (of a series, its latest value)" if calculation.procedure.tables else ""
    words = f"No limit moves with {reach} in any one input{of_series}."
    if telling:
        words = f"{link('The table', label)} changes one input at a time{of_series}."
        if len({each.input for each in telling}) < len({each.input for each in responses}):
            words += f" Any of those that it leaves out moves no limit with {reach}."
    if margins:
        words += (
            f" {link('The last table', margins_label)} shows how far each is from another case "
            f"or bound."
        )
    yield Heading("How close it was")
    yield Paragraph(words, leads_in=True)
    if telling:
        yield _response_table(calculation, label, telling)
        yield from _tornado(calculation, telling)
    if margins:
        caption = (
            "The nearest value of each input, on either side, at which another case or bound moves "
            f"a limit. It is left out if it is under half or over twice the input, or if "
            f"changes of {percent(max(CHANGES))} pass it and move no limit by {percent(_SLIGHT)}."
        )
        headers = ["Input, and its value", "Changes at", "Distance", "Beyond that"]
        yield Table(margins_label, caption, headers, "lrrl", margins)


def _response_table(calculation: Calculation, label: str, responses: Sequence[Response]) -> Table:
    body = []
    for limit in dict.fromkeys(each.limit for each in responses):
        heading = (
            f"{prose(calculation.meaning(limit.step))}: {prose(calculation.amount(limit.step))}"
        )
        body.append([bold(heading), *[""] * len(CHANGES)])
        for each in (each for each in responses if each.limit is limit):
            cells = [
                _response_cell(calculation, each, *ends)
                for ends in zip(each.band.low, each.band.high, strict=True)
            ]
            body.append([prose(calculation.meaning(each.input)), *cells])
    headers = ["Input changed", *(signed(percent(change), change) for change in CHANGES)]
    caption = f"The limits with one input changed.{mark_key(calculation)}"
    if any(each.band.is_open for each in responses):
        caption += " A span is what the values left out could give."
    return Table(label, caption, headers, "l" + "r" * len(CHANGES), body)


def _response_cell(calculation: Calculation, response: Response, low: float, high: float) -> str:
    if isnan(low):
        return OUTSIDE
    words = prose(
        " to ".join(
            dict.fromkeys(effect(response.limit.step, end, response.base) for end in (low, high))
        )
    )
    return marked(
        calculation, words, max(abs(end - response.base) for end in (low, high)), response.base
    )


def _tornado(calculation: Calculation, responses: Sequence[Response]) -> Iterator[Block]:
    from tacbook.report.plots.bar_plots import tornado_svg  # loads matplotlib

    moving = [each for each in responses if is_visible(each.limit.step, each.swing, each.base)]
    limits = list(dict.fromkeys(each.limit for each in moving))
    panels = {
        calculation.meaning(limit.step): {
            calculation.meaning(each.input): each for each in moving if each.limit is limit
        }
        for limit in headline_limits(limits)[:_MOST_PANELS]
    }
    if panels:
        caption = "The same effects, largest first"
        yield Figure(
            tables.label(calculation, "tornado"), f"{caption}.", caption, tornado_svg(panels)
        )


def _margin_rows(
    calculation: Calculation, margins: Margins, responses: Sequence[Response]
) -> Iterator[list[str]]:
    quantity = margins.input
    own = (each for each in responses if each.input is quantity)
    is_slight = all(each.swing <= _SLIGHT * abs(each.base) for each in own)

    def shown(value: float) -> str:
        if quantity.unit.is_mass:
            return effect(quantity, quantity.unit.reported(value), calculation.reported(quantity))
        is_noise = abs(value) <= _RESOLUTION * abs(calculation.value(quantity) or 1)
        return "0" if is_noise else exact(float(f"{value:.4g}"))

    name = f"{prose(calculation.meaning(quantity))}: {prose(calculation.amount(quantity))}"
    for boundary in filter(None, (margins.below, margins.above)):
        distance = boundary.value - (now := calculation.value(quantity))
        if now > 0 and not 1 / _NEAR <= boundary.value / now <= _NEAR:
            continue
        if is_slight and boundary.step and abs(distance) < max(CHANGES) * abs(now):
            continue
        if boundary.step is None:
            beyond = f"{OUTSIDE} ({boundary.takes_over})" if boundary.takes_over else OUTSIDE
        else:
            beyond = f"{calculation.meaning(boundary.step)}: {boundary.takes_over}"
        yield [
            name,
            shown(boundary.value),
            signed(shown(distance), distance),
            prose(capitalised(beyond)),
        ]
        name = ""


def reading_cost_blocks(calculation: Calculation) -> Iterator[Block]:
    body, free = [], []
    for each in alternatives(calculation):
        name = prose(f"{capitalised(each.reading.meaning)}: {each.reading.options[each.option]}")
        if each.limits is None:
            body.append([name, OUTSIDE, "", "", ""])
            continue
        changed = [
            (limit, other, used)
            for limit in calculation.rule.listed_limits
            for other, used in [(each.limits[limit.name], calculation.limits[limit.name])]
            if is_visible(limit.step, other - used, used)
        ]
        free += [] if changed else [prose(each.reading.meaning)]
        for limit, other, used in changed:
            difference = marked(
                calculation,
                prose(signed(effect(limit.step, other - used, used), other - used)),
                other - used,
                used,
            )
            body.append(
                [
                    name,
                    prose(calculation.meaning(limit.step)),
                    prose(effect(limit.step, used, used)),
                    prose(effect(limit.step, other, used)),
                    difference,
                ]
            )
            name = ""
    if not (body or free):
        return
    label = tables.label(calculation, "reading-costs")
    words = (
        f"Some passages of the specification can be read in two ways, as "
        f"{link('the appendix', 'readings-page')} explains."
    )
    words += (
        f" {link('The table', label)} has the limits that the other reading would give."
        if body
        else ""
    )
    words += f" No limit depends this year on the reading of {listed(free, 'or')}." if free else ""
    yield Heading("What the readings cost")
    yield Paragraph(words, leads_in=bool(body))
    if body:
        headers = ["Other reading", "Limit", "As reported", "Alternative", "Difference"]
        yield Table(
            label,
            f"The limits under each alternative reading.{mark_key(calculation)}",
            headers,
            "llrrr",
            body,
        )
