"""Figures of many simulations: paths with their intervals, distributions, and a grid's results."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from tacbook.equations.arrays import Array
from tacbook.report.plots import drawing
from tacbook.simulation.statistics.quantiles import quantiles

SINGLE_PATHS = 3
_SHADES = {95: "#dcecf7", 90: "#b7d8ee", 80: "#8bbfe3"}
_COLOURS = (drawing.BLUE, drawing.ORANGE, drawing.GREEN, "#cc79a7", drawing.SKY, drawing.RED)


class Fan(NamedTuple):
    """One panel: a quantity's simulated values in each year, after its real ones."""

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


def colour_of(position: int) -> str:
    return _COLOURS[position % len(_COLOURS)]


def panel_title(axes: Axes, words: str, longest: int = 46) -> None:
    if len(words) <= longest:
        drawing.title(axes, words)
    else:
        axes.set_title(
            textwrap.fill(words, longest, max_lines=2, placeholder="…"), loc="left", size=10
        )


def plain_numbers(*axes: Any) -> None:
    for axis in axes:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
        axis.set_major_formatter(drawing.spaced_thousands())


def fans_svg(fans: Sequence[Fan], with_paths: bool) -> str:
    with drawing.sheet(len(fans), row_inches=1.6, extra_inches=0.45) as sheet:
        for axes, fan in zip(sheet.panels, fans, strict=True):
            _draw_fan(axes, fan, with_paths)
            panel_title(axes, fan.title, 46 if len(fans) > 1 else 100)
        sheet.add_legend(columns=6)
        return sheet.svg()


def _draw_fan(axes: Axes, fan: Fan, with_paths: bool) -> None:
    made = {year: values for year, values in fan.simulated.items() if not np.isnan(values).all()}
    years: list[float] = list(made)
    if len(years) == 1:  # a lone year needs some width to be seen
        years = [years[0] - 0.3, years[0] + 0.3]

    shares = [0.5]
    for width in _SHADES:
        shares += [0.5 - width / 200, 0.5 + width / 200]
    by_year = {year: quantiles(values, shares, fan.weights) for year, values in made.items()}

    def quantile(share: float) -> list[float]:
        return [by_year[round(year)][shares.index(share)] for year in years]

    for width, colour in _SHADES.items():
        ends = quantile(0.5 - width / 200), quantile(0.5 + width / 200)
        axes.fill_between(years, *ends, color=colour, linewidth=0, label=f"{width}%")
    if with_paths:
        for path in np.array(list(fan.simulated.values()))[:, :SINGLE_PATHS].T:
            axes.plot(list(fan.simulated), path, color="#333", linewidth=0.5, label="Single paths")
    axes.plot(years, quantile(0.5), color=drawing.BLUE, label="Median")
    if fan.threshold is not None:
        axes.axhline(fan.threshold, color=drawing.RED, ls="--", lw=0.9, label="Risk threshold")
    if fan.real:
        style: Any = {"color": drawing.RED, "markersize": 2.8, "label": "History"}
        axes.plot(list(fan.real), list(fan.real.values()), "o", **style)
    axes.set_ylim(bottom=min(0, *quantile(min(shares)), *fan.real.values()))
    drawing.whole_years(axes)
    plain_numbers(axes.yaxis)


def distributions_svg(
    panels: Mapping[str, Mapping[str, Array]], x_label: str, weights: Array | None
) -> str:
    """Histograms over the simulations: a panel for each title, with its runs laid over each other.

    The last bar holds all that lies beyond it.
    """
    with drawing.sheet(len(panels), row_inches=2, extra_inches=0.6) as sheet:
        for axes, (title, runs) in zip(sheet.panels, panels.items(), strict=True):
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
        sheet.add_legend()
        return sheet.svg()


def lines_svg(panels: Sequence[Lines]) -> str:
    names = list(dict.fromkeys(name for each in panels for name in each.lines))
    with drawing.sheet(len(panels), row_inches=2.1, extra_inches=0.5) as sheet:
        for axes, panel in zip(sheet.panels, panels, strict=True):
            for name, values in panel.lines.items():
                colour = colour_of(names.index(name))
                axes.plot(panel.x, values, "o-", color=colour, ms=2.5, lw=1.1, label=name)
                if name in panel.limits:
                    axes.axhline(panel.limits[name], color=colour, ls="--", lw=0.8)
            axes.axvline(panel.marked, color=drawing.GREY, linewidth=0.9)
            label = textwrap.shorten(panel.x_label, 50, placeholder="…")
            axes.set(xlabel=label, ylabel=panel.y_label, ylim=(min(axes.dataLim.y0, 0), None))
            plain_numbers(axes.xaxis, axes.yaxis)
        sheet.add_legend(columns=3)
        return sheet.svg()


def trade_off_svg(
    catches: Mapping[str, Array], is_within: Any, curve: Sequence[int], tuned: int
) -> str:
    """One catch against another over a grid, with the trade-off curve and the tuned point.

    ``catches`` has the two axes by their labels, each with a value for every point of a grid.
    """
    (x_label, x), (y_label, y) = catches.items()
    with drawing.sheet(1, row_inches=3.3) as sheet:
        axes = sheet.panels[0]
        axes.plot(x[~is_within], y[~is_within], ".", color="#c3cad0", ms=4, label="Misses a target")
        axes.plot(
            x[is_within], y[is_within], ".", color=drawing.SKY, ms=4, label="Meets the targets"
        )
        axes.plot(x[list(curve)], y[list(curve)], color=drawing.BLUE, label="Trade-off curve")
        axes.plot(x[tuned], y[tuned], "x", color=drawing.RED, ms=10, mew=2, label="Tuned point")
        axes.set(xlabel=x_label, ylabel=y_label)
        plain_numbers(axes.xaxis, axes.yaxis)
        sheet.add_legend()
        return sheet.svg()
