"""Figures made of horizontal bars: thresholds, tornadoes and waterfalls."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from math import isnan

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from tacbook.analysis.sensitivity import CHANGES, Response
from tacbook.equations import Step
from tacbook.equations.amounts import effect, percent, signed
from tacbook.report.elements.markup import with_bracket
from tacbook.report.plots import drawing

_ROW_INCHES, _ABOVE_INCHES, _BELOW_INCHES, _LEGEND_INCHES = 0.2, 0.24, 0.26, 0.24
_LONGEST_NAME = 68
_CHANGE_COLOURS = (drawing.AMBER, drawing.RED, drawing.BLUE, drawing.SKY)


@contextmanager
def _stacked(rows: Sequence[Sequence[str]], has_legend: bool = True) -> Iterator[drawing.PlotSheet]:
    """A sheet with a panel for each list of names, one above the other, and a row for each name."""
    heights = [_ROW_INCHES * len(names) for names in rows]
    total = sum(heights) + (_ABOVE_INCHES + _BELOW_INCHES) * len(rows)
    if has_legend:
        total += _LEGEND_INCHES
    shown = []
    for names in rows:
        shown.append([textwrap.shorten(name, _LONGEST_NAME, placeholder="…") for name in names])
    left = 0.04 + 0.0079 * max(len(name) for names in shown for name in names)
    with drawing.blank_sheet(total) as sheet:
        top = total
        for names, height in zip(shown, heights, strict=True):
            top -= _ABOVE_INCHES + height
            axes = sheet.figure.add_axes((left, top / total, 0.96 - left, height / total))
            axes.set_yticks(range(len(names)), names)
            axes.set_ylim(len(names) - 0.5, -0.5)
            axes.tick_params(axis="y", length=0)
            axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
            axes.xaxis.set_major_formatter(drawing.spaced_thousands())
            sheet.panels.append(axes)
            top -= _BELOW_INCHES
        yield sheet


def _title(axes: Axes, words: str) -> None:
    axes.set_title(
        textwrap.shorten(words, 100, placeholder="…"), loc="right", fontsize=10, pad=4, y=1
    )


def threshold_svg(values: Mapping[str, tuple[float, float]]) -> str:
    """A bar for each biomass. ``values`` has it and its threshold, in kt, under its name."""
    biomasses, thresholds = zip(*values.values(), strict=True)
    rows = range(len(values))
    with _stacked([list(values)]) as sheet:
        axes = sheet.panels[0]
        axes.barh(rows, biomasses, height=0.5, color=drawing.BLUE, label="Biomass")
        above = [row - 0.42 for row in rows]
        below = [row + 0.42 for row in rows]
        axes.vlines(thresholds, above, below, color=drawing.RED, linewidth=2, label="Threshold")
        _title(axes, "Thousand tonnes")
        sheet.add_legend()
        return sheet.svg()


def tornado_svg(panels: Mapping[str, Mapping[str, Response]]) -> str:
    """A panel for each limit. ``panels`` has, under its name, its response to each input."""
    ordered = [
        dict(sorted(each.items(), key=lambda item: -item[1].swing)) for each in panels.values()
    ]
    with _stacked([list(each) for each in ordered]) as sheet:
        for axes, name, responses in zip(sheet.panels, panels, ordered, strict=True):
            for row, response in enumerate(responses.values()):
                _tornado_row(axes, row, response)
            axes.axvline(0, color="black", linewidth=0.6)
            axes.use_sticky_edges = False
            axes.autoscale(axis="x")
            unit = next(iter(responses.values())).limit.step.unit
            measure = "tonnes" if unit.is_mass else unit.symbol
            _title(axes, f"{name}: change" + (f" in {measure}" if measure else ""))
        sheet.add_legend(order=[_change_name(change) for change in CHANGES])
        return sheet.svg()


def _change_name(change: float) -> str:
    return f"Input {signed(percent(change), change)}"


def _tornado_row(axes: Axes, row: int, response: Response) -> None:
    for change, low, high, colour in zip(
        CHANGES, response.band.low, response.band.high, _CHANGE_COLOURS, strict=True
    ):
        if isnan(low):
            axes.plot(0, row, "x", color="black", markersize=5, zorder=5, label="Outside its range")
            continue
        ends = min(low - response.base, 0), max(high - response.base, 0)
        # The smaller change is drawn thinner and in front, so that neither hides the other.
        is_small = abs(change) < max(CHANGES)
        height, layer = (0.42, 3) if is_small else (0.76, 2)
        axes.barh(
            row,
            ends[1] - ends[0],
            height,
            ends[0],
            color=colour,
            zorder=layer,
            label=_change_name(change),
        )


@dataclass(frozen=True)
class Waterfall:
    """One limit's way from last year to this, with each change by name, in the results' unit."""

    limit: Step
    name: str
    years: tuple[str, str]
    start: float
    changes: Mapping[str, float]
    end: float


def waterfall_svg(panels: Sequence[Waterfall]) -> str:
    rows = [[each.years[0], *each.changes, each.years[1]] for each in panels]
    with _stacked(rows, has_legend=False) as sheet:
        for axes, panel in zip(sheet.panels, panels, strict=True):
            _waterfall(axes, panel)
        return sheet.svg()


def _waterfall(axes: Axes, panel: Waterfall) -> None:
    def annotate(row: int, at: float, words: str) -> None:
        axes.annotate(
            words, (at, row), xytext=(5, 0), textcoords="offset points", va="center", fontsize=8.5
        )

    levels = [panel.start]
    for row, change in enumerate(panel.changes.values(), 1):
        axes.barh(row, change, 0.62, levels[-1], color=drawing.BLUE if change > 0 else drawing.RED)
        levels.append(levels[-1] + change)
        annotate(row, max(levels[-2:]), signed(effect(panel.limit, change, panel.end), change))
    tops = range(len(levels))
    axes.vlines(levels, tops, [row + 1 for row in tops], color=drawing.GREY, linewidth=0.6)
    # Points, since the axis need not start at zero.
    for row, value in ((0, panel.start), (len(levels), panel.end)):
        axes.plot(value, row, "o", color="black", markersize=4.5)
        annotate(row, value, effect(panel.limit, value, panel.end))
    span = max(levels) - min(levels) or 1
    axes.set_xlim(min(levels) - 0.05 * span, max(levels) + 0.32 * span)
    unit = panel.limit.unit.reported_symbol
    _title(axes, with_bracket(panel.name, unit))
