"""Which control rules a chapter draws: those that the file asks for, or else the likely ones."""

from collections.abc import Iterable, Iterator
from math import isclose

from tacbook.analysis.effects import current_limits, headline_limits
from tacbook.equations import Expr, Input, Quantity, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.evaluation import Evaluation
from tacbook.report import tables
from tacbook.report.elements.blocks import Figure
from tacbook.report.elements.markup import lowered, prose
from tacbook.rules.calculating import rule
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.series import Observation, Window

_MOST_FIGURES, _CHIEF_FIGURES, _MOST_MARKS = 3, 2, 3
_ALL_THE_SAME = "Along the curve, every value behind the horizontal axis is the same."
_HELD_STILL = (
    "The rule also reads the data behind the horizontal axis in other ways, which are held at this "
    "year’s values."
)


def figures_to_draw(calculation: Calculation) -> Iterator[rule.Figure]:
    """The figures of the control rule for this year: the procedure file's, or else likely ones.

    A panel is left out in a year whose limits do not depend on its quantity.
    """
    if calculation.rule.setting.is_held:
        return
    for figure in calculation.rule.figures or _likely_figures(calculation):
        panels = (each for each in figure.panels if _bears_on_limits(calculation, each))
        yield figure._replace(panels=tuple(_true_to_calc(calculation, each) for each in panels))


def _true_to_calc(calculation: Calculation, panel: rule.Panel) -> rule.Panel:
    """A step cannot move alone if the data behind it also reaches the curves by another way."""
    step, carried = panel.against, {each.previous for each in calculation.procedure.courses.carried}
    if not isinstance(step, Step):
        return panel
    behind = trace.quantities_used([step])
    data = [e for e in behind if isinstance(e, Input) and e not in carried and not _is_code(e)]
    if set(data).isdisjoint(_reached_around(step, panel.curves.values())):
        return panel
    moved = tuple(filter(calculation.is_given, data))
    trials = {x: {**calculation.given, **{each.id: x for each in moved}} for x in (0.37, 11)}
    if all(isclose(Evaluation(values).value(step), x) for x, values in trials.items()):
        return panel._replace(moved=moved, caveat=_ALL_THE_SAME)
    return panel._replace(caveat=_HELD_STILL)


def _reached_around(step: Step, curves: Iterable[Expr]) -> set[Expr]:
    found: set[Expr] = {step}
    waiting = list(curves)
    while waiting:
        if (each := waiting.pop()) not in found:
            found.add(each)
            waiting += [each.formula] if isinstance(each, Step) else each.parts()
    return found


def chief_figures(calculation: Calculation) -> list[str]:
    """The first few by name, with one more after a revision. Those of a limit itself lead."""
    limits = {each.step for each in calculation.rule.limits}
    drawn = [each for each in figures_to_draw(calculation) if each.panels]

    def is_indirect(figure: rule.Figure) -> bool:
        return limits.isdisjoint(e for panel in figure.panels for e in panel.curves.values())

    chief = sorted(drawn, key=is_indirect)[: _CHIEF_FIGURES + bool(calculation.section.stage)]
    return [each.name for each in drawn if each in chief]


def x_range(calculation: Calculation, panel: rule.Panel) -> tuple[float, float]:
    """The ends of a panel's x axis, which take in this year's value and every mark."""
    marks = filter(calculation.has_value, panel.marks.values())
    corners = [calculation.value(each) for each in (panel.against, *marks)]
    right = max(panel.up_to, 1.15 * max(map(abs, corners))) or 1
    return -right if min(corners) < 0 or _is_a_trend(panel.against) else 0, right


def _is_a_trend(quantity: Quantity) -> bool:
    """One that is as likely to be below zero as above."""
    inside = nodes.within(quantity.formula) if isinstance(quantity, Step) else ()
    return any(isinstance(each, Aggregate) and each.statistic == "slope" for each in inside)


def control_rule_figure(calculation: Calculation, position: int, figure: rule.Figure) -> Figure:
    """``position`` counts from 1 among the procedure's figures."""
    from tacbook.report.plots.control_rule import control_rule_svg  # loads matplotlib

    panels = figure.panels
    caption = in_year(figure.caption, calculation.year_name) or _caption(calculation, panels[0])
    description = caption.partition(". ")[0].rstrip(".")
    caption = " ".join(filter(None, [caption, *dict.fromkeys(each.caveat for each in panels)]))
    if calculation.open_ranges:
        caption += " The band spans the limits that the values left out could give."
    svg = control_rule_svg(calculation, [(p, x_range(calculation, p)) for p in panels])
    label = tables.label(calculation, f"rule-{position}")
    return Figure(label, prose(caption), description, svg, figure.number)


def _bears_on_limits(calculation: Calculation, panel: rule.Panel) -> bool:
    return panel.against in calculation.rule.reachable and calculation.has_value(panel.against)


def _caption(calculation: Calculation, panel: rule.Panel) -> str:
    against = lowered(calculation.meaning(panel.against))
    name = in_year(next(iter(panel.curves)), calculation.year_name)
    return f"{name} for {calculation.year_name}, against the {against.removeprefix('the ')}."


def _likely_figures(calculation: Calculation) -> Iterator[rule.Figure]:
    for limit in headline_limits(current_limits(calculation))[:_MOST_FIGURES]:
        behind = list(trace.consulted([limit.step]))
        against = _driver(calculation, limit.step, behind)
        if against is not None:
            marks = dict(list(_marks(calculation, against, behind))[:_MOST_MARKS])
            reach = 2 * max(abs(calculation.value(each)) for each in (against, *marks.values()))
            panel = rule.Panel(against, {limit.step.meaning: limit.step}, marks, reach)
            yield rule.Figure(limit.name, "", "", (panel,))


def _driver(calculation: Calculation, limit: Step, behind: list[Expr]) -> Quantity | None:
    """What the limit most plainly responds to.

    That is what its cases turn on, or else a summary of recent years, or else an observation.
    """
    carried = {each.previous for each in calculation.procedure.courses.carried}
    observed: set[Expr] = set()
    for each in behind:
        inside = [each.formula] if isinstance(each, Step) else each.parts()
        is_new = isinstance(each, Input) and each not in carried and not _is_code(each)
        if is_new or observed.intersection(inside):
            observed.add(each)
    compared = [
        nodes.bare(side)
        for each in reversed(behind)
        if isinstance(each, nodes.Comparison)
        for side in each.operands
    ]
    summaries = [
        each
        for each in behind
        if isinstance(each, Step) and each is not limit and _has_recent_window(each)
    ]
    latest = sorted(behind, key=lambda each: -each.year if isinstance(each, Observation) else 0)
    candidates = [
        *(each for each in (*compared, *summaries) if each in observed),
        *(each for each in latest if isinstance(each, Input) and each in observed),
        *(each for each in behind if isinstance(each, Input)),
    ]
    drawable = (each for each in candidates if isinstance(each, Quantity) and _is_free(each))
    panels = (rule.Panel(e, {"": limit}, {}) for e in drawable if calculation.has_value(e))
    true = (each for each in panels if _true_to_calc(calculation, each).caveat != _HELD_STILL)
    return next((each.against for each in true), None)


def _is_free(quantity: Quantity) -> bool:
    """A step that is kept within bounds cannot take every value along an axis."""
    formula = nodes.bare(quantity.formula) if isinstance(quantity, Step) else None
    return not isinstance(formula, nodes.Bounded | nodes.Extreme)


def _is_code(quantity: Input) -> bool:
    return isinstance(quantity, Observation) and bool(quantity.series.codes)


def _has_recent_window(step: Step) -> bool:
    windows = (each for each in nodes.within(step.formula) if isinstance(each, Window))
    return any(not each.is_baseline for each in windows)


def _marks(
    calculation: Calculation, against: Quantity, behind: list[Expr]
) -> Iterator[tuple[str, Expr]]:
    """The named quantities with which it is compared."""
    comparisons = (each for each in behind if isinstance(each, nodes.Comparison))
    sides = ([nodes.bare(side) for side in each.operands] for each in comparisons)
    for other in dict.fromkeys(other for each in sides if against in each for other in each):
        if isinstance(other, Quantity) and other is not against and calculation.has_value(other):
            yield other.meaning, other
