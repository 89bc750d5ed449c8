"""The bridge from last year's limits to this year's, as a table and a waterfall."""

from collections.abc import Iterator
from itertools import pairwise

from tacbook.analysis.bridge import Bridge, BridgeStep, bridge
from tacbook.analysis.effects import headline_limits, is_visible
from tacbook.base.words import listed, lowered
from tacbook.equations.amounts import as_reported, effect, signed
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Figure, Heading, Paragraph, Table
from tacbook.report.elements.grid import NOT_APPLICABLE, Cell, Column, Grid, in_bold
from tacbook.report.elements.markup import link, prose, text
from tacbook.report.review.analyses import mark_key, marked
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.definition.calendar import in_year
from tacbook.years.ledger.comparisons import against
from tacbook.years.ledger.entries import LedgerEntry
from tacbook.years.ledger.ledger import Ledger
from tacbook.years.results import Results

_MOST_COLUMNS, _MOST_PANELS = 5, 2
_HEADING = Heading("Why it changed")


def bridge_blocks(results: Results, calculation: Calculation) -> Iterator[Block]:
    """The bridge from last year's limits, or a sentence on why there can be none."""
    ledger = results.ledger(calculation.name)
    run = ledger.last_run
    if run is None or calculation.rule.setting.is_held:
        return
    crossing = None
    if last_year := results.start_of_bridge(calculation.name):
        estimated = results.year_file.estimated_series(calculation.name)
        crossing = bridge(Results(last_year).calculations[run.section], calculation, estimated)
    if crossing and crossing.limits:
        yield from _blocks(calculation, ledger, run, crossing)
        return
    is_related = run.section == calculation.name or run.rule.is_related_to(calculation.procedure)
    if crossing or not is_related:
        yield _HEADING
        yield Paragraph(
            f"The procedure itself changed, from {prose(run.rule.title)} in "
            f"{calculation.year_name.of(run.year)} to {prose(calculation.procedure.title)}, "
            "so there is no bridge from last year’s limits."
        )


def _stages(
    calculation: Calculation, ledger: Ledger, run: LedgerEntry, crossing: Bridge
) -> list[BridgeStep]:
    """The steps from the figures that the first page has for last year to those in force."""
    procedure, figures = calculation.procedure, calculation.standing.figures
    by_procedure = {**crossing.start, **run.by_procedure}
    compared = dict(by_procedure)
    stood = dict(by_procedure)
    as_set = dict(by_procedure)
    in_force = dict(crossing.steps[-1].limits)
    for limit in crossing.limits:
        name, course = limit.name, procedure.courses.of(limit.name)
        then = run.limit_for(procedure, calculation.name, course)
        standing = then.at(crossing.stage) if then else None
        if standing and standing.by_group:
            as_set[name] = standing.value
        last_year = ledger.last_years(procedure, course)
        standing = last_year.at(crossing.stage) if last_year else None
        stood[name] = standing.value if standing else as_set[name]
        on_first_page = against(calculation, ledger, calculation.limits_by_name[name])
        compared[name] = on_first_page.value if on_first_page else stood[name]
        if on_first_page and on_first_page.kind == "final":
            compared[name] = stood[name]
        standing = course.standing(figures, crossing.stage)
        if standing and standing.by_group:
            in_force[name] = standing.value
    since = calculation.year_name.of(run.year)
    return [
        BridgeStep((), compared),
        BridgeStep(("Last year's limit as it is on record, in place of the one given",), stood),
        BridgeStep((f"Setting aside what changed after the limits for {since} were set",), as_set),
        BridgeStep(("Setting aside last year's departure by the working group",), by_procedure),
        BridgeStep(("Recomputing last year with this version of tacbook",), crossing.start),
        *crossing.steps,
        BridgeStep(("This year's departure by the working group",), in_force),
    ]


def _blocks(
    calculation: Calculation, ledger: Ledger, run: LedgerEntry, crossing: Bridge
) -> Iterator[Block]:
    stages = _stages(calculation, ledger, run, crossing)
    compared, stood, as_set = stages[:3]
    start, end = compared.limits, stages[-1].limits

    # For each stage, the change that it makes in each limit, if that is large enough to show.
    effects: list[tuple[BridgeStep, dict[Limit, float]]] = []
    for before, after in pairwise(stages):
        visible = {}
        for limit in crossing.limits:
            change = after.limits[limit.name] - before.limits[limit.name]
            if is_visible(limit.step, change, end[limit.name]):
                visible[limit] = change
        effects.append((after, visible))
    limits = [limit for limit in crossing.limits if any(limit in moved for _, moved in effects)]
    limits = limits[:_MOST_COLUMNS]
    if not limits:
        return
    changes = {}
    for stage, moved in effects:
        if any(limit in moved for limit in limits):
            words = listed([stage.changes[0], *map(lowered, stage.changes[1:])])
            changes[in_year(words, calculation.year_name)] = moved

    has_moved_since = any(
        is_visible(
            limit.step,
            as_set.limits[limit.name] - stood.limits[limit.name],
            crossing.start[limit.name],
        )
        for limit in crossing.limits
    )
    first_year = str(
        calculation.year_name.of(calculation.year - 1 if has_moved_since else run.year)
    )
    this_year = str(calculation.year_name)
    whose = "the procedure’s" if end == stages[-2].limits else "those in force"

    def totals(values: dict[str, float]) -> list[Cell]:
        return [in_bold(as_reported(limit.step, values[limit.name])) for limit in limits]

    def effect_cell(limit: Limit, moved: dict[Limit, float]) -> str | Cell:
        if limit not in moved:
            return NOT_APPLICABLE
        change, final = moved[limit], end[limit.name]
        return marked(calculation, signed(effect(limit.step, change, final), change), change, final)

    columns = [Column(calculation.wording.meaning(limit.step), right=True) for limit in limits]
    grid = Grid([Column("Change", markdown=True), *columns])
    grid.add(in_bold(first_year), *totals(start))
    for name, moved in changes.items():
        grid.add(prose(name), *(effect_cell(limit, moved) for limit in limits))
    grid.add(in_bold(this_year), *totals(end))

    label = tables.label(calculation, "bridge")
    yield _HEADING
    yield Paragraph(
        f"{link('The table', label)} starts from the same limits in {text(run.found_in)}, and "
        "makes one change at a time: formulae, parameters, last year’s TAC, earlier years’ values, "
        "then each new observation. A change with no effect is left out. Another order would share "
        "out the same total differently.",
        leads_in=True,
    )
    caption = (
        f"From the limits for {first_year} to {whose} for {this_year}. "
        "Each row is rounded by itself, so the rows may miss their sum in the last digit."
    )
    yield Table(label, caption + mark_key(calculation), grid)
    from tacbook.report.plots.bar_plots import Waterfall, waterfall_svg  # loads matplotlib

    panels = [
        Waterfall(
            limit.step,
            calculation.wording.meaning(limit.step),
            (first_year, this_year),
            start[limit.name],
            {name: moved[limit] for name, moved in changes.items() if limit in moved},
            end[limit.name],
        )
        for limit in headline_limits(limits)[:_MOST_PANELS]
    ]
    caption = "The same changes as a waterfall"
    yield Figure(f"{label}-plot", f"{caption}.", caption, waterfall_svg(panels))
