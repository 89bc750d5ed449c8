"""A limit drawn against one input, computed from the rule itself, with this year marked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from matplotlib.axes import Axes

from tacbook.equations import Expr, Quantity
from tacbook.equations.arrays import Array
from tacbook.report import drawing
from tacbook.rules.calculation import Calculation
from tacbook.rules.variation import Band, bands

_POINTS = 600
_STYLES = (
    {"color": drawing.BLUE, "zorder": 4},
    {"color": drawing.ORANGE, "linestyle": (0, (5, 2)), "linewidth": 1.3, "zorder": 3},
    {"color": drawing.GREEN, "linestyle": (0, (1, 1.3)), "linewidth": 1.5, "zorder": 3},
)


@dataclass(frozen=True)
class ControlRule:
    """``curves`` and ``thresholds`` are by name. This year is marked on the first curve.

    The axis reaches at least to ``up_to``, in the input's own unit.
    """

    against: Quantity
    curves: Mapping[str, Expr]
    x_label: str
    y_label: str
    up_to: float
    thresholds: Mapping[str, Expr] = field(default_factory=dict)
    marker_text: str = ""


def control_rule_svg(calculation: Calculation, *rules: ControlRule) -> str:
    """A panel for each rule, side by side."""
    with drawing.canvas(2.6, layout=None) as figure:
        # Fixed margins: working them out would draw the figure twice.
        grid = figure.add_gridspec(
            1, len(rules), left=0.105, right=0.97, top=0.98, bottom=0.27, wspace=0.3
        )
        for position, rule in enumerate(rules):
            _draw(figure.add_subplot(grid[position]), calculation, rule)
        drawing.legend_below(figure)
        return drawing.as_svg(figure)


def _draw(axes: Axes, calculation: Calculation, rule: ControlRule) -> None:
    observed = calculation.value(rule.against)
    marks = {name: calculation.value(expr) for name, expr in rule.thresholds.items()}
    right = max(rule.up_to, 1.15 * max([observed, *marks.values()]))
    x = _sample_points(right, [observed, *marks.values()])
    drawn = bands(calculation, list(rule.curves.values()), {rule.against.id: x})
    for name, band, style in zip(rule.curves, drawn, _STYLES, strict=False):
        axes.plot(x, band.settled, label=name, **style)  # type: ignore[arg-type]
    _shade(axes, x, drawn[0])
    top = 1.22 * max(float(np.nanmax([band.high for band in drawn])), 1e-9)
    axes.set(xlim=(0, right), ylim=(0, top), xlabel=rule.x_label, ylabel=rule.y_label)
    if "M. " in rule.x_label:  # a symbol and a species
        axes.xaxis.label.set_fontstyle("italic")
    for row, (name, position) in enumerate(marks.items()):
        _mark_threshold(axes, name, position, row)
    _mark_year(axes, calculation, rule)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(drawing.spaced_thousands())


def _sample_points(right: float, corners: Sequence[float]) -> Array:
    just_below = [corner * (1 - 1e-9) for corner in corners]
    return np.unique(np.concatenate([np.linspace(0, right, _POINTS), corners, just_below]))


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
            label="Possible TACs",
        )


def _mark_threshold(axes: Axes, name: str, position: float, row: int) -> None:
    top = 1 - 0.075 * row
    axes.axvline(position, ymax=top, color=drawing.GREY, linewidth=0.6)
    axes.annotate(
        name,
        (position, top),
        xycoords=axes.get_xaxis_transform(),
        xytext=(3, 0),
        textcoords="offset points",
        va="top",
        fontsize=8.5,
        color=drawing.GREY,
    )


def _mark_year(axes: Axes, calculation: Calculation, rule: ControlRule) -> None:
    point = calculation.value(rule.against), calculation.value(next(iter(rule.curves.values())))
    label = f"{calculation.year}: {rule.marker_text}" if rule.marker_text else str(calculation.year)
    axes.plot(
        *point,
        "o",
        color=drawing.RED,
        markeredgecolor="white",
        markersize=8,
        zorder=5,
        clip_on=False,
        label=label,
    )
