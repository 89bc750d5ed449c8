"""Figures of many simulations: paths with their intervals, distributions, and a grid's results."""

import textwrap
from collections.abc import Mapping, Sequence
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from tacbook.equations.arrays import Array
from tacbook.report.plots import drawing
from tacbook.simulation.statistics.quantiles import quantiles

SINGLE_PATHS = 3
_SHADES = {95: "#dcecf7", 90: "#b7d8ee", 80: "#8bbfe3"}
_COLOURS = (drawing.BLUE, drawing.ORANGE, drawing.GREEN, "#cc79a7", drawing.SKY, drawing.RED)


class Fan(NamedTuple):
    title: str
    simulated: Mapping[int, Array]
    real: Mapping[int, float]
    weights: Array | None
    threshold: float | None = None


class Lines(NamedTuple):
    """One panel of named lines over the same x values.

    ``marked`` is a value along the x axis, and ``limits`` has levels for some of the lines.
    """

    x_label: str
    y_label: str
    x: Array
    lines: Mapping[str, Array]
    marked: float
    limits: Mapping[str, float]


def panels_of(figure: Figure, count: int) -> list[Axes]:
    columns = min(count, 2)
    return [figure.add_subplot(ceil(count / columns), columns, n + 1) for n in range(count)]


def colour_of(position: int) -> str:
    return _COLOURS[position % len(_COLOURS)]


def panel_title(axes: Axes, words: str, longest: int = 46) -> None:
    if len(words) <= longest:
        drawing.title(axes, words)
    else:
        axes.set_title(
            textwrap.fill(words, longest, max_lines=2, placeholder="…"), loc="left", size=10
        )


def whole_years(axes: Axes) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axes.xaxis.set_major_formatter("{x:.0f}")


def plain_numbers(*axes: Any) -> None:
    for axis in axes:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
        axis.set_major_formatter(drawing.spaced_thousands())


def fans_svg(fans: Sequence[Fan], with_paths: bool) -> str:
    with drawing.canvas(0.45 + 1.6 * ceil(len(fans) / 2)) as figure:
        for axes, fan in zip(panels_of(figure, len(fans)), fans, strict=True):
            _draw_fan(axes, fan, with_paths)
            panel_title(axes, fan.title, 46 if len(fans) > 1 else 100)
        drawing.legend_below(figure, columns=6)
        return drawing.as_svg(figure)


def _draw_fan(axes: Axes, fan: Fan, with_paths: bool) -> None:
    made = {year: v for year, v in fan.simulated.items() if not np.isnan(v).all()}
    years = [*made] if len(made) > 1 else [year + side for year in made for side in (-0.3, 0.3)]

    shares = [0.5, *(0.5 + side * width / 200 for width in _SHADES for side in (-1, 1))]
    found = {year: quantiles(each, shares, fan.weights) for year, each in made.items()}

    def quantile(share: float) -> list[float]:
        return [found[round(year)][shares.index(share)] for year in years]

    for width, colour in _SHADES.items():
        ends = quantile(0.5 - width / 200), quantile(0.5 + width / 200)
        axes.fill_between(years, *ends, color=colour, linewidth=0, label=f"{width}%")
    paths = np.array(list(fan.simulated.values()))[:, :SINGLE_PATHS].T if with_paths else ()
    for path in paths:
        axes.plot(list(fan.simulated), path, color="#333", linewidth=0.5, label="Single paths")
    axes.plot(years, quantile(0.5), color=drawing.BLUE, label="Median")
    if fan.threshold is not None:
        axes.axhline(fan.threshold, color=drawing.RED, ls="--", lw=0.9, label="Risk threshold")
    if fan.real:
        style: Any = {"color": drawing.RED, "markersize": 2.8, "label": "History"}
        axes.plot(list(fan.real), list(fan.real.values()), "o", **style)
    axes.set_ylim(bottom=min(0, *quantile(min(shares)), *fan.real.values()))
    whole_years(axes)
    plain_numbers(axes.yaxis)


def distributions_svg(
    panels: Mapping[str, Mapping[str, Array]], x_label: str, weights: Array | None
) -> str:
    """Histograms over the simulations: a panel for each title, with its runs laid over each other.

    The last bar holds all that lies beyond it.
    """
    with drawing.canvas(0.6 + 2 * ceil(len(panels) / 2)) as figure:
        for axes, (title, runs) in zip(panels_of(figure, len(panels)), panels.items(), strict=True):
            top = max(float(np.quantile(each, 0.99)) for each in runs.values()) or 1
            edges = np.linspace(0, top, 31)
            for (name, values), colour in zip(runs.items(), _COLOURS, strict=False):
                shares = np.histogram(np.minimum(values, top), edges, weights=weights)[0]
                shares = shares / shares.sum()
                axes.stairs(shares, edges, color=colour, fill=True, alpha=0.25)
                axes.stairs(shares, edges, color=colour, linewidth=1.3, label=name)
            drawing.title(axes, title)
            axes.set(xlabel=x_label, ylabel="Share of simulations", xlim=(0, top))
            plain_numbers(axes.xaxis, axes.yaxis)
        drawing.legend_below(figure)
        return drawing.as_svg(figure)


def lines_svg(panels: Sequence[Lines]) -> str:
    names = list(dict.fromkeys(name for each in panels for name in each.lines))
    with drawing.canvas(0.5 + 2.1 * ceil(len(panels) / 2)) as figure:
        for axes, panel in zip(panels_of(figure, len(panels)), panels, strict=True):
            for name, values in panel.lines.items():
                colour = colour_of(names.index(name))
                axes.plot(panel.x, values, "o-", color=colour, ms=2.5, lw=1.1, label=name)
                if name in panel.limits:
                    axes.axhline(panel.limits[name], color=colour, ls="--", lw=0.8)
            axes.axvline(panel.marked, color=drawing.GREY, linewidth=0.9)
            label = textwrap.shorten(panel.x_label, 50, placeholder="…")
            axes.set(xlabel=label, ylabel=panel.y_label, ylim=(min(axes.dataLim.y0, 0), None))
            plain_numbers(axes.xaxis, axes.yaxis)
        drawing.legend_below(figure, columns=3)
        return drawing.as_svg(figure)


def trade_off_svg(
    catches: Mapping[str, Array], is_within: Any, curve: Sequence[int], corner: int
) -> str:
    """One catch against another over a grid, with the trade-off curve and its corner point.

    ``catches`` has the two axes by their labels, each with a value for every point of a grid.
    """
    (x_label, x), (y_label, y) = catches.items()
    with drawing.canvas(3.3) as figure:
        axes = figure.add_subplot()
        axes.plot(x[~is_within], y[~is_within], ".", color="#c3cad0", ms=4, label="Too risky")
        axes.plot(x[is_within], y[is_within], ".", color=drawing.SKY, ms=4, label="Within both")
        axes.plot(x[list(curve)], y[list(curve)], color=drawing.BLUE, label="Trade-off curve")
        axes.plot(x[corner], y[corner], "x", color=drawing.RED, ms=10, mew=2, label="Corner point")
        axes.set(xlabel=x_label, ylabel=y_label)
        plain_numbers(axes.xaxis, axes.yaxis)
        drawing.legend_below(figure)
        return drawing.as_svg(figure)
