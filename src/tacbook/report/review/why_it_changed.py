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
from tacbook.years.ledger.comparisons import against
from tacbook.years.ledger.entries import Entry
from tacbook.years.ledger.ledger import Ledger
from tacbook.years.results import Results

_MOST_COLUMNS, _MOST_PANELS = 5, 2
_HEADING = Heading("Why it changed")


def bridge_blocks(results: Results, calculation: Calculation) -> Iterator[Block]:
    ledger = results.ledger(calculation.name)
    if (run := ledger.last_run) is None or calculation.rule.setting.is_held:
        return
    found = None
    if last_year := results.start_of_bridge(calculation.name):
        found = bridge(Results(last_year).calculations[run.section], calculation)
    if found and found.limits:
        yield from _blocks(calculation, ledger, run, found)
    elif found or not (
        run.section == calculation.name or run.rule.is_related_to(calculation.procedure)
    ):
        yield _HEADING
        yield Paragraph(
            f"The procedure itself changed, from {prose(run.rule.title)} in "
            f"{calculation.year_name.of(run.year)} to {prose(calculation.procedure.title)}, "
            "so there is no bridge from last year’s limits."
        )


def _stages(calculation: Calculation, ledger: Ledger, run: Entry, found: Bridge) -> list[Stage]:
    """From the figures that the first page has for last year, to those that are now in force."""
    procedure, figures = calculation.procedure, calculation.figures
    by_procedure = {**found.start, **run.by_procedure}
    compared, stood, as_set = dict(by_procedure), dict(by_procedure), dict(by_procedure)
    in_force = dict(found.stages[-1].limits)
    for limit in found.limits:
        name, course = limit.name, procedure.courses.of(limit.name)
        then = run.limit_for(procedure, calculation.name, course)
        if then and (standing := then.at(found.stage)) and standing.by_group:
            as_set[name] = standing.value
        last_year = ledger.last_years(procedure, course)
        standing = last_year.at(found.stage) if last_year else None
        stood[name] = standing.value if standing else as_set[name]
        on_first_page = against(calculation, ledger, calculation.limits_by_name[name])
        compared[name] = on_first_page.value if on_first_page else stood[name]
        if on_first_page and on_first_page.kind == "final":
            compared[name] = stood[name]
        if (standing := course.standing(figures, found.stage)) and standing.by_group:
            in_force[name] = standing.value
    since = calculation.year_name.of(run.year)
    return [
        Stage((), compared),
        Stage(("Last year's limit as it is on record, in place of the one given",), stood),
        Stage((f"Setting aside what changed after the limits for {since} were set",), as_set),
        Stage(("Setting aside last year's departure by the working group",), by_procedure),
        Stage(("Recomputing last year with this version of tacbook",), found.start),
        *found.stages,
        Stage(("This year's departure by the working group",), in_force),
    ]


def _blocks(calculation: Calculation, ledger: Ledger, run: Entry, found: Bridge) -> Iterator[Block]:
    stages = _stages(calculation, ledger, run, found)
    has_moved = any(
        is_visible(e.step, stages[2].limits[e.name] - stages[1].limits[e.name], found.start[e.name])
        for e in found.limits
    )
    first_year = calculation.year - 1 if has_moved else run.year
    whose = "the procedure’s" if stages[-1].limits == stages[-2].limits else "those in force"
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
        f"{link('The table', label)} starts from the same limits in {text(run.found_in)}, and "
        "makes one change at a time: formulae, parameters, last year’s TAC, revised past data, "
        "then each new observation. A change with no effect is left out. Another order would share "
        "out the same total differently.",
        leads_in=True,
    )
    yield Table(
        label,
        f"From the limits for {calculation.year_name.of(first_year)} to {whose} for "
        f"{calculation.year_name}. "
        f"Each row is rounded by itself, so the rows may miss their sum in the last digit."
        + mark_key(calculation),
        ["Change", *(prose(calculation.meaning(each.step)) for each in limits)],
        "l" + "r" * len(limits),
        [
            total(first_year, start),
            *([prose(name), *(cell(e, row[e]) for e in limits)] for name, row in changes.items()),
            total(calculation.year, end),
        ],
    )
    from tacbook.report.plots.bar_plots import Waterfall, waterfall_svg  # loads matplotlib

    panels = [
        Waterfall(
            each.step,
            calculation.meaning(each.step),
            (str(calculation.year_name.of(first_year)), str(calculation.year_name)),
            start[each],
            {name: row[each] for name, row in changes.items() if shows(each, row[each])},
            end[each],
        )
        for each in headline_limits(limits)[:_MOST_PANELS]
    ]
    caption = "The same changes as a waterfall"
    yield Figure(f"{label}-plot", f"{caption}.", caption, waterfall_svg(panels))
