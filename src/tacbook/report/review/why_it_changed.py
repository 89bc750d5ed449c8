"""The bridge from last year's limits to this year's, as a table and a waterfall."""

from collections.abc import Iterator
from itertools import pairwise

from tacbook.analysis.bridge import Bridge, Stage, bridge
from tacbook.analysis.effects import headline_limits, is_visible
from tacbook.base.words import listed
from tacbook.equations.amounts import as_reported, effect, signed
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Figure, Heading, Paragraph, Table
from tacbook.report.elements.markup import bold, link, lowered, prose, text
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE
from tacbook.report.review.analyses import mark_key, marked
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.definition.calendar import in_year
from tacbook.years.edition import Outcome, stored_last_year
from tacbook.years.results import Results

_MOST_COLUMNS, _MOST_PANELS = 5, 2
_HEADING = Heading("Why it changed")


def bridge_blocks(results: Results, calculation: Calculation) -> Iterator[Block]:
    outcome = {**results.edition.last_year, **results.edition.last_run}.get(calculation.name)
    if outcome is None or calculation.rule.setting.is_held:
        return
    found = None
    if last_year := stored_last_year(results.year_file, calculation.name):
        before = Results(last_year).calculations[outcome.procedure]
        found = bridge(before, calculation)
    if found and found.limits:
        yield from _blocks(calculation, outcome, found)
    elif found or outcome.procedure != calculation.name:
        yield _HEADING
        yield Paragraph(
            f"The procedure itself changed, from {prose(outcome.summary.title)} in "
            f"{calculation.year_name.of(outcome.year)} to {prose(calculation.procedure.title)}, "
            "so there is no bridge from last year’s limits."
        )


def _stages(outcome: Outcome, found: Bridge) -> list[Stage]:
    """From the limits that stood last year, which may not be the procedure's."""
    recorded = {**found.start, **outcome.limits}
    return [
        Stage((), {**recorded, **outcome.decided}),
        Stage(("Setting aside last year's departure by the working group",), recorded),
        Stage(("Recomputing last year with this version of tacbook",), found.start),
        *found.stages,
    ]


def _blocks(calculation: Calculation, outcome: Outcome, found: Bridge) -> Iterator[Block]:
    stages = _stages(outcome, found)
    effects = [
        (after, {each: after.limits[each.name] - before.limits[each.name] for each in found.limits})
        for before, after in pairwise(stages)
    ]

    def shows(limit: Limit, change: float) -> bool:
        return is_visible(limit.step, change, stages[-1].limits[limit.name])

    limits = [each for each in found.limits if any(shows(each, row[each]) for _, row in effects)]
    if not limits:
        return
    limits = limits[:_MOST_COLUMNS]
    changes = {
        in_year(
            listed([stage.changes[0], *map(lowered, stage.changes[1:])]), calculation.year_name
        ): row
        for stage, row in effects
        if any(shows(each, row[each]) for each in limits)
    }
    start, end = (
        {each: stage.limits[each.name] for each in limits} for stage in (stages[0], stages[-1])
    )

    def total(year: int, values: dict[Limit, float]) -> list[str]:
        return [
            bold(str(calculation.year_name.of(year))),
            *(bold(prose(as_reported(e.step, values[e]))) for e in limits),
        ]

    def cell(limit: Limit, change: float) -> str:
        shown = marked(
            calculation,
            prose(signed(effect(limit.step, change, end[limit]), change)),
            change,
            end[limit],
        )
        return shown if shows(limit, change) else NOT_APPLICABLE

    label = tables.label(calculation, "bridge")
    yield _HEADING
    yield Paragraph(
        f"{link('The table', label)} starts from the same limits in {text(outcome.found_in)}, and "
        "makes one change at a time: formulae, parameters, last year’s TAC, revised past data, "
        "then each new observation. A change with no effect is left out. Another order would share "
        "out the same total differently.",
        leads_in=True,
    )
    yield Table(
        label,
        f"From the limits for {calculation.year_name.of(outcome.year)} to the procedure’s for "
        f"{calculation.year_name}. "
        f"Each row is rounded by itself, so the rows may miss their sum in the last digit."
        + mark_key(calculation),
        ["Change", *(prose(calculation.meaning(each.step)) for each in limits)],
        "l" + "r" * len(limits),
        [
            total(outcome.year, start),
            *([prose(name), *(cell(e, row[e]) for e in limits)] for name, row in changes.items()),
            total(calculation.year, end),
        ],
    )
    from tacbook.report.plots.bar_plots import Waterfall, waterfall_svg  # loads matplotlib

    panels = [
        Waterfall(
            each.step,
            calculation.meaning(each.step),
            (str(calculation.year_name.of(outcome.year)), str(calculation.year_name)),
            start[each],
            {name: row[each] for name, row in changes.items() if shows(each, row[each])},
            end[each],
        )
        for each in headline_limits(limits)[:_MOST_PANELS]
    ]
    caption = "The same changes as a waterfall"
    yield Figure(f"{label}-plot", f"{caption}.", caption, waterfall_svg(panels))
