"""A limit drawn against one input, computed from the rule itself, with this year marked."""

import textwrap
from collections.abc import Iterator, Sequence
from math import isfinite
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from tacbook.equations import KILOTONNES, Expr, Step, Unit
from tacbook.equations.amounts import as_reported, unit_of
from tacbook.equations.arrays import Array
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import within
from tacbook.equations.rounding import NO_BREAK_SPACE
from tacbook.report.plain_text.year_rows import the_procedure
from tacbook.report.plots import drawing
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Panel
from tacbook.rules.calculating.variation import Band, bands
from tacbook.rules.definition.calendar import in_year

Span = tuple[float, float]
_POINTS = 600
_LONGEST_TITLE, _LONGEST_NAME, _SIDE_CHARACTERS = 84, 64, 22
_STYLES = (
    {"color": drawing.BLUE, "zorder": 4},
    {"color": drawing.ORANGE, "linestyle": (0, (5, 2)), "linewidth": 1.3, "zorder": 3},
    {"color": drawing.GREEN, "linestyle": (0, (1, 1.3)), "linewidth": 1.5, "zorder": 3},
)
_MARGINS = {"left": 0.135, "right": 0.97, "top": 0.98, "wspace": 0.32}
_HEIGHT_INCHES, _BOTTOM_INCHES, _LEGEND_ROW_INCHES = 2.25, 0.675, 0.19
_EDGE = 0.005  # of the sheet's width, which is kept clear
_YEAR_STYLE: dict[str, Any] = {
    "marker": "o",
    "linestyle": "none",
    "color": drawing.RED,
    "markeredgecolor": "white",
    "markersize": 8,
    "zorder": 5,
    "clip_on": False,
}
_LONGEST_IN_A_ROW = 24  # a longer name for this year's mark has a row of the legend to itself
_GROUP_MARKERS = "Ds^v"
# As shares of a panel's height: a row of thresholds' names, and the gap under the last of them.
_NAME_ROW, _CLEAR_OF_NAMES = 0.095, 0.18


def control_rule_svg(calculation: Calculation, spans: Sequence[tuple[Panel, Span]]) -> str:
    """The panels side by side. This year is marked on the first curve of each."""
    marker = _name_of_this_year(calculation, [panel for panel, _ in spans])
    count = len(spans)
    points = [list(group_points(calculation, panel)) for panel, _ in spans]
    names = list(dict.fromkeys(point.name for in_panel in points for point in in_panel))
    own_rows = {name: _group_style(position) for position, name in enumerate(names)}
    if len(marker) > _LONGEST_IN_A_ROW:
        own_rows, marker = {marker: _YEAR_STYLE, **own_rows}, ""
    under = _LEGEND_ROW_INCHES * len(own_rows)
    height = _HEIGHT_INCHES + under
    margins = {**_MARGINS, "bottom": (_BOTTOM_INCHES + under) / height}
    with drawing.sheet(count, row_inches=height, columns=count, margins=margins) as sheet:
        for axes, (panel, span), in_panel in zip(sheet.panels, spans, points, strict=True):
            _draw(axes, calculation, panel, span, _LONGEST_TITLE // count, in_panel)
            _name_axes(axes, calculation, panel, _LONGEST_TITLE // count)
            _mark_year(axes, calculation, panel, marker)
            for point in in_panel:
                axes.plot(calculation.value(panel.against), point.height, **own_rows[point.name])
        _make_room_on_the_left(sheet)
        sheet.add_legend(lift=under / height)
        if own_rows:
            keys = [Line2D([], [], **style) for style in own_rows.values()]
            sheet.figure.legend(keys, list(own_rows), loc="lower center", borderaxespad=0.1)
        return sheet.svg()


def _name_of_this_year(calculation: Calculation, panels: Sequence[Panel]) -> str:
    """What the legend calls this year's mark.

    It names its curve if a revision or a departure has given the year another figure too.
    """
    name, is_departure = str(calculation.year_name), bool(calculation.section.decided_limits)
    if is_departure:  # the curve is the procedure's, and not the group's
        name += f", by {the_procedure(calculation)}"
    first_curves = {next(iter(panel.curves.values())) for panel in panels}
    steps = [curve for curve in first_curves if isinstance(curve, Step)]
    if len(steps) != 1:
        return name
    first, *others = panels[0].curves
    if others and (is_departure or len(calculation.stages) > 1):
        name = f"{in_year(first, calculation.year_name)}, {name}"
    return f"{name}: {calculation.wording.amount(steps[0])}"


class GroupPoint(NamedTuple):
    """A figure of the working group's, with its name in the legend and its height on a panel."""

    name: str
    height: float


def group_points(calculation: Calculation, panel: Panel) -> Iterator[GroupPoint]:
    """The figures that the group set for the limits that a panel draws, or draws a rate of.

    A revision that no figure draws is marked beside the limit that it revises.
    """
    rule = calculation.rule
    panels = [panel, *(other for figure in rule.figures for other in figure.panels)]
    drawn = {curve for other in panels for curve in other.curves.values()}
    for limit in rule.limits:
        decided = calculation.standing.decided(limit)
        if decided is None:
            continue
        step = limit.revises if limit.revises and limit.step not in drawn else limit.step
        curves = [curve for curve in panel.curves.values() if step in within(curve)]
        if not curves:
            continue
        figure = limit.step.unit.from_reported(decided)
        height = Evaluation({**calculation.values.given, step.id: figure}).value(curves[0])
        name = _shortened(calculation.wording.meaning(limit.step), _LONGEST_NAME)
        if isfinite(height):
            amount = as_reported(limit.step, decided)
            yield GroupPoint(f"{name}, by the working group: {amount}", height)


def _group_style(position: int) -> dict[str, Any]:
    return {
        "marker": _GROUP_MARKERS[position % len(_GROUP_MARKERS)],
        "linestyle": "none",
        "color": "black",
        "markerfacecolor": "none",
        "markersize": 6.5,
        "zorder": 6,
        "clip_on": False,
    }


def _make_room_on_the_left(sheet: drawing.PlotSheet) -> None:
    """Narrow the first panel if its ticks and its title would pass the edge of the sheet."""
    axes = sheet.panels[0]
    box = axes.yaxis.get_tightbbox()
    assert box is not None
    over = _EDGE - box.x0 / sheet.figure.bbox.width
    if over > 0:
        left, bottom, width, height = axes.get_position().bounds
        axes.set_position((left + over, bottom, width - over, height))


def _draw(
    axes: Axes,
    calculation: Calculation,
    panel: Panel,
    span: Span,
    width: int,
    points: Sequence[GroupPoint],
) -> None:
    """Draw a panel's curves and thresholds. ``width`` is the panel's, in characters."""
    observed = calculation.value(panel.against)
    marks = {
        _mark_name(calculation, name, expr): calculation.value(expr)
        for name, expr in panel.marks.items()
        if calculation.has_value(expr)
    }
    corners = [observed, *marks.values()]
    left, right = span
    x = _sample_points(left, right, corners)
    moved = {each.id: x for each in panel.moved or [panel.against]}
    drawn = bands(calculation, list(panel.curves.values()), moved)
    for name, band, style in zip(panel.curves, drawn, _STYLES, strict=False):
        words = _shortened(in_year(name, calculation.year_name), _LONGEST_TITLE // 2)
        axes.plot(x, band.settled, label=words, **style)  # type: ignore[arg-type]
    _shade(axes, x, drawn[0])
    ends = np.concatenate(
        [
            [0, *(point.height for point in points)],
            *(band.high for band in drawn),
            *(band.low for band in drawn),
        ]
    )
    room = 1.32 if len(marks) > 1 else 1.22  # for the thresholds' names
    bottom, top = 1.1 * np.nanmin(ends), room * np.nanmax(ends) or 1
    if marks and points:  # a name just above the group's figure would be read as its label
        clear = max(1 - _NAME_ROW * len(marks) - _CLEAR_OF_NAMES, _CLEAR_OF_NAMES)
        top = max(top, bottom + (max(point.height for point in points) - bottom) / clear)
    axes.set(xlim=(left, right), ylim=(bottom, top))
    for row, (name, position) in enumerate(marks.items()):
        # The lowest of several is named on its left, if there is room, so as to be over its zone.
        words = _shortened(name, _LONGEST_TITLE // 2)
        has_room = (position - left) / (right - left) * width >= len(words) + 1
        is_leftwards = position == min(marks.values()) < max(marks.values()) and has_room
        _mark_threshold(axes, words, position, row, is_leftwards)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(drawing.spaced_thousands())


def _mark_name(calculation: Calculation, name: str, mark: Expr) -> str:
    is_open = any(each.quantity is mark for each in calculation.open_ranges)
    words = in_year(name, calculation.year_name)
    return f"{words}, at its highest" if is_open else words


def _name_axes(axes: Axes, calculation: Calculation, panel: Panel, longest: int) -> None:
    name, curve = next(iter(panel.curves.items()))
    words = in_year(panel.x_label, calculation.year_name) or calculation.wording.meaning(
        panel.against
    )
    axes.set_xlabel(_with_unit(_shortened(words, longest), panel.against.unit))
    words = in_year(panel.y_label or name, calculation.year_name)
    while True:  # shorten the words until they fit two lines, with their unit
        lines = textwrap.wrap(_with_unit(words, unit_of(curve)), _SIDE_CHARACTERS)
        if len(lines) <= 2 or len(words) <= 8:
            break
        words = _shortened(words, len(words) - 1)
    axes.set_ylabel("\n".join(lines))


def _with_unit(words: str, unit: Unit) -> str:
    name = "thousand tonnes" if unit == KILOTONNES else unit.symbol
    return f"{words} ({name.replace(' ', NO_BREAK_SPACE)})" if name else words


def _shortened(words: str, longest: int) -> str:
    return words if len(words) <= longest else words[: longest - 1] + "…"


def _sample_points(left: float, right: float, corners: Sequence[float]) -> Array:
    just_below = [corner * (1 - 1e-9) for corner in corners]
    return np.unique(np.concatenate([np.linspace(left, right, _POINTS), corners, just_below]))


def _shade(axes: Axes, x: Array, band: Band) -> None:
    refused = np.isnan(band.high)
    if refused.sum() > 2:  # more than the 0 / 0 of a harvest rate
        axes.fill_between(
            x,
            0,
            1,
            where=refused.tolist(),
            transform=axes.get_xaxis_transform(),
            color=drawing.PALE,
            linewidth=0,
            label="No rule given",
        )
    if band.is_open:
        axes.fill_between(
            x,
            band.low,
            band.high,
            color=drawing.SKY,
            alpha=0.35,
            linewidth=0,
            label="Possible limits",
        )


def _mark_threshold(axes: Axes, name: str, position: float, row: int, is_leftwards: bool) -> None:
    top = 1 - _NAME_ROW * row
    axes.axvline(position, ymax=top, color=drawing.GREY, linewidth=0.6)
    axes.annotate(
        name,
        (position, top),
        xycoords=axes.get_xaxis_transform(),
        xytext=(-3 if is_leftwards else 3, 0),
        ha="right" if is_leftwards else "left",
        textcoords="offset points",
        va="top",
        fontsize=8.5,
        color=drawing.GREY,
    )


def _mark_year(axes: Axes, calculation: Calculation, panel: Panel, label: str) -> None:
    point = calculation.value(panel.against), calculation.value(next(iter(panel.curves.values())))
    axes.plot(
        *point,
        **_YEAR_STYLE,
        label=label,
    )
