"""Which control rules a chapter draws: those that the file asks for, or else the likely ones."""

from collections.abc import Iterable, Iterator, Sequence
from math import isclose, isfinite

from tacbook.analysis.effects import current_limits, headline_limits
from tacbook.base.words import lowered
from tacbook.equations import Expr, Input, Quantity, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.evaluation import Evaluation
from tacbook.report import tables
from tacbook.report.elements.blocks import Figure
from tacbook.report.elements.markup import prose
from tacbook.report.formulas.large_families import Subject, gathered, subject_of
from tacbook.rules.calculating import rule
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.series import Observation, Window

_MOST_FIGURES, _CHIEF_FIGURES, _MOST_MARKS = 3, 2, 3
_TRIAL_POINTS = 8
# A plainer axis is kept if it moves the limit by this share of what the strongest does.
_NEARLY_AS_MUCH = 0.75
_ALL_THE_SAME = "Along the curve, every value behind the horizontal axis is the same."
_HELD_STILL = (
    "The rule also reads the data behind the horizontal axis in other ways, which are held at this "
    "year’s values."
)


def figures_to_draw(calculation: Calculation) -> Iterator[rule.RuleFigure]:
    """The figures of the control rule for this year: the procedure file's, or else likely ones.

    A panel is left out in a year whose limits do not depend on its quantity.
    """
    if calculation.rule.setting.is_held:
        return
    for figure in calculation.rule.figures or _likely_figures(calculation):
        panels = (each for each in figure.panels if _bears_on_limits(calculation, each))
        yield figure._replace(panels=tuple(_true_to_calc(calculation, each) for each in panels))


def _true_to_calc(calculation: Calculation, panel: rule.Panel) -> rule.Panel:
    """The panel, with what must move along its axis and a caveat if a step is on that axis.

    A step cannot move alone if the data behind it also reaches the curves by another way.
    """
    step = panel.against
    if not isinstance(step, Step):
        return panel
    data = _new_data(calculation, trace.quantities_used([step]))
    if set(data).isdisjoint(_reached_around(step, panel.curves.values())):
        return panel
    moved = tuple(single for single in data if calculation.is_given(single))
    # The data can stand for the step if, when all of it has one value, the step has that too.
    for trial in (0.37, 11):
        values = {**calculation.given, **{single.id: trial for single in moved}}
        if not isclose(Evaluation(values).value(step), trial):
            return panel._replace(caveat=_HELD_STILL)
    return panel._replace(moved=moved, caveat=_ALL_THE_SAME)


def _new_data(calculation: Calculation, among: Iterable[Expr]) -> list[Input]:
    """The inputs that are measurements, as against codes or limits carried from last year."""
    carried = {course.previous for course in calculation.procedure.courses.carried}
    return [
        node
        for node in among
        if isinstance(node, Input) and node not in carried and not _is_code(node)
    ]


def _parts(node: Expr) -> Iterable[Expr]:
    return [node.formula] if isinstance(node, Step) else node.parts()


def _reached_around(step: Step, curves: Iterable[Expr]) -> set[Expr]:
    """All that the curves depend on by any way that does not pass through the step."""
    reached: set[Expr] = {step}
    waiting = list(curves)
    while waiting:
        node = waiting.pop()
        if node not in reached:
            reached.add(node)
            waiting += _parts(node)
    return reached


def chief_figures(calculation: Calculation) -> list[str]:
    """The names of the few figures that the recommendation shows, with one more after a revision.

    Those that draw a limit itself are chosen first, and each main limit has its own.
    """
    limits = {limit.step for limit in calculation.rule.limits}
    drawn = [figure for figure in figures_to_draw(calculation) if figure.panels]

    def is_indirect(figure: rule.RuleFigure) -> bool:
        return all(limits.isdisjoint(panel.curves.values()) for panel in figure.panels)

    count = _CHIEF_FIGURES + 1 if calculation.section.stage else _CHIEF_FIGURES
    chief = sorted(drawn, key=is_indirect)[:count]
    of_main_limits = figures_of_main_limits(calculation)
    return [figure.name for figure in drawn if figure in chief or figure.name in of_main_limits]


def figures_of_main_limits(calculation: Calculation) -> list[str]:
    """The names of the figures that the paper shows: one for each main limit.

    It is the first that draws the limit, or else the first that draws an earlier version of it.
    """
    curves = {
        figure.name: {curve for panel in figure.panels for curve in panel.curves.values()}
        for figure in figures_to_draw(calculation)
        if figure.panels
    }
    names = list(curves)
    wanted = set()
    for limit in headline_limits(current_limits(calculation)):
        versions = reversed(calculation.procedure.courses.of(limit.name).versions)
        steps = [calculation.rule.named.get(version.limit) for version in versions]
        drawing_it = [name for step in steps for name in names if step in curves[name]]
        wanted.update(drawing_it[:1])
    return [name for name in names if name in wanted] or names[:1]


def x_range(calculation: Calculation, panel: rule.Panel) -> tuple[float, float]:
    """The ends of a panel's x axis, which take in this year's value and every mark."""
    marks = filter(calculation.has_value, panel.marks.values())
    corners = [calculation.value(each) for each in (panel.against, *marks)]
    right = max(panel.up_to, 1.15 * max(map(abs, corners))) or 1
    if min(corners) < 0 or _is_a_trend(panel.against):
        return -right, right
    return 0, right


def _is_a_trend(quantity: Quantity) -> bool:
    """Whether it is a slope, and so is as likely to be below zero as above."""
    if not isinstance(quantity, Step):
        return False
    inside = nodes.within(quantity.formula)
    return any(isinstance(node, Aggregate) and node.statistic == "slope" for node in inside)


def control_rule_figure(calculation: Calculation, position: int, figure: rule.RuleFigure) -> Figure:
    """Draw and caption a figure. ``position`` counts from 1 among the procedure's figures."""
    from tacbook.report.plots.control_rule import control_rule_svg  # loads matplotlib

    panels = figure.panels
    caption = in_year(figure.caption, calculation.year_name) or _caption(calculation, panels[0])
    description = caption.partition(". ")[0].rstrip(".")
    for caveat in dict.fromkeys(panel.caveat for panel in panels if panel.caveat):
        caption += f" {caveat}"
    if calculation.open_ranges:
        caption += " The band spans the limits that the values left out could give."
    spans = [(panel, x_range(calculation, panel)) for panel in panels]
    svg = control_rule_svg(calculation, spans)
    label = tables.label(calculation, f"rule-{position}")
    return Figure(label, prose(caption), description, svg, figure.number)


def _bears_on_limits(calculation: Calculation, panel: rule.Panel) -> bool:
    return panel.against in calculation.rule.reachable and calculation.has_value(panel.against)


def _caption(calculation: Calculation, panel: rule.Panel) -> str:
    against = lowered(calculation.wording.meaning(panel.against))
    name = in_year(next(iter(panel.curves)), calculation.year_name)
    return f"{name} for {calculation.year_name}, against the {against.removeprefix('the ')}."


def _likely_figures(calculation: Calculation) -> Iterator[rule.RuleFigure]:
    for limit in headline_limits(current_limits(calculation))[:_MOST_FIGURES]:
        if panel := _likely_panel(calculation, limit.step):
            yield rule.RuleFigure(limit.name, "", "", (panel,))


def _likely_panel(calculation: Calculation, limit: Step) -> rule.Panel | None:
    """The limit against what moves it most. Of several that do alike, the plainest is taken."""
    behind = list(trace.consulted([limit]))
    panels = []
    for against in _drivers(calculation, limit, behind):
        marks = dict(list(_marks(calculation, against, behind))[:_MOST_MARKS])
        reach = 2 * max(abs(calculation.value(each)) for each in (against, *marks.values()))
        panels.append(rule.Panel(against, {limit.meaning: limit}, marks, reach))
    if len(panels) < 2:
        return next(iter(panels), None)
    movements = [_movement(calculation, limit, panel) for panel in panels]
    enough = _NEARLY_AS_MUCH * max(movements)
    return next(panel for panel, moved in zip(panels, movements, strict=True) if moved >= enough)


def _movement(calculation: Calculation, limit: Step, panel: rule.Panel) -> float:
    """How far a limit ranges along a panel's axis, short of its ends, where it may have a pole."""
    left, right = x_range(calculation, panel)
    moved = _true_to_calc(calculation, panel).moved or (panel.against,)
    heights = [calculation.value(limit)]
    for point in range(_TRIAL_POINTS):
        position = left + (right - left) * (point + 0.5) / _TRIAL_POINTS
        values = {**calculation.values.given, **{each.id: position for each in moved}}
        heights.append(Evaluation(values).value(limit))
    heights = [height for height in heights if isfinite(height)]
    return max(heights, default=0) - min(heights, default=0)


def _drivers(calculation: Calculation, limit: Step, behind: list[Expr]) -> Sequence[Quantity]:
    """What the limit responds to, from the plainest, with one value of each series.

    That is what its cases turn on, then a summary of recent years, and then an observation.
    One of a large family's members says little by itself, so a step that pools them is preferred.
    Any other input, such as last year's limit, is offered only if there is nothing else.
    """
    data = set(_new_data(calculation, behind))
    observed: set[Expr] = set()
    for node in behind:
        if node in data or observed.intersection(_parts(node)):
            observed.add(node)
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
    summaries += [
        step
        for step in behind
        if isinstance(step, Step)
        and step is not limit
        and _among_many(calculation, nodes.within(step.formula))
    ]
    among_many = _among_many(calculation, behind)
    latest = sorted(behind, key=lambda each: -each.year if isinstance(each, Observation) else 0)
    candidates = [node for node in (*compared, *summaries) if node in observed]
    candidates += [node for node in latest if isinstance(node, Input) and node in observed]

    def can_be_drawn(node: Quantity) -> bool:
        if subject_of(node) in among_many or not (_is_free(node) and calculation.has_value(node)):
            return False
        panel = _true_to_calc(calculation, rule.Panel(node, {"": limit}, {}))
        holds_data_still = panel.caveat and not panel.moved
        return not holds_data_still

    drivers: dict[Subject, Quantity] = {}
    for node in candidates:
        if isinstance(node, Quantity) and subject_of(node) not in drivers and can_be_drawn(node):
            drivers[subject_of(node)] = node
    if drivers:
        return list(drivers.values())
    return [node for node in behind if isinstance(node, Input) and can_be_drawn(node)][:1]


def _among_many(calculation: Calculation, parts: Iterable[Expr]) -> set[Subject]:
    """The data and the steps among these parts that come with many others of their family."""
    subjects = [subject_of(part) for part in parts if isinstance(part, Input | Step)]
    groups = gathered(calculation.procedure, subjects)
    return {subject for group in groups if len(group) > 1 for subject in group}


def _is_free(quantity: Quantity) -> bool:
    """Whether it can take every value along an axis, as a step within bounds cannot."""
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
    """The named quantities with which the one on the x axis is compared."""
    compared: list[Expr] = []
    for node in behind:
        if isinstance(node, nodes.Comparison):
            sides = [nodes.bare(side) for side in node.operands]
            if against in sides:
                compared += sides
    for other in dict.fromkeys(compared):
        if isinstance(other, Quantity) and other is not against and calculation.has_value(other):
            yield other.meaning, other
