"""Yearly series in small panels, with whatever they are to be compared against."""

import textwrap
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import ceil, nan

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from tacbook.base.words import capitalised
from tacbook.report.plots import drawing
from tacbook.rules.definition.past_data import Assessed
from tacbook.rules.notes.yearly_review import recruitment_side

_PANEL_INCHES, _MOST_PANELS = 1.25, 10


@dataclass(frozen=True)
class Panel:
    """One yearly series to draw, with whatever it is compared against.

    ``errors`` are standard errors. ``bounds`` has an interval for each year that has one. ``means``
    is a second line; ``names`` are those of the two lines. The years that are ``outside`` are
    ringed, and ``levels`` has up to two reference points by name.
    """

    title: str
    values: Mapping[int, float]
    errors: Mapping[int, float] = field(default_factory=dict)
    baseline: range | None = None
    window: range | None = None
    means: Mapping[int, float] = field(default_factory=dict)
    bounds: Mapping[int, tuple[float, float]] = field(default_factory=dict)
    names: tuple[str, str] = ("Value", "Mean")
    bounds_name: str = ""
    outside: Collection[int] = ()
    levels: Mapping[str, Mapping[int, float]] = field(default_factory=dict)


def series_svg(panels: Sequence[Panel]) -> str:
    columns = len(panels) if len(panels) <= 3 else 2
    rows = ceil(len(panels) / columns)
    height = _PANEL_INCHES * rows + (0.3 if rows > 1 else 0.7)
    with drawing.canvas(height, layout=None) as figure:
        # Fixed margins: working them out takes longer than drawing this many panels.
        margins = {"left": 0.075, "right": 0.975, "top": 1 - 0.22 / height, "bottom": 0.55 / height}
        grid = figure.add_gridspec(rows, columns, hspace=0.55, wspace=0.2, **margins)
        for position, panel in enumerate(panels):
            _draw(figure.add_subplot(grid[position]), panel, 108 // columns)
        drawing.legend_below(figure)
        return drawing.as_svg(figure)


def assessment_svg(stocks: Mapping[str, Sequence[Assessed]]) -> str:
    panels = []
    for stock, rows in stocks.items():

        def column(
            name: str, scale: float = 1, rows: Sequence[Assessed] = rows
        ) -> dict[int, float]:
            return {e.year: v / scale for e in rows if (v := getattr(e, name)) is not None}

        lead = f"{stock}: " if stock else ""
        scale, unit = (
            (1000, "kt")
            if max(column("spawning_biomass").values(), default=0) >= 10_000
            else (1, "t")
        )
        levels = {
            name.title(): found for name in ("target", "limit") if (found := column(name, scale))
        }
        low, high = column("recruitment_lower"), column("recruitment_upper")
        panels += [
            Panel(
                f"{lead}spawning biomass ({unit})", column("spawning_biomass", scale), levels=levels
            ),
            Panel(
                f"{lead}recruitment",
                column("recruitment"),
                bounds={year: (low[year], high[year]) for year in low if year in high},
                bounds_name="Bounds",
                outside=[e.year for e in rows if recruitment_side(e) in ("below", "above")],
            ),
        ]
    titled = (replace(each, title=capitalised(each.title)) for each in panels if each.values)
    return series_svg(list(titled)[:_MOST_PANELS] or panels[:1])


def _draw(axes: Axes, panel: Panel, longest_title: int) -> None:
    for window, colour, name in (
        (panel.baseline, drawing.PALE, "Baseline"),
        (panel.window, drawing.CREAM, "Window"),
    ):
        if window is not None:
            ends = window[0] - 0.5, window[-1] + 0.5
            axes.axvspan(*ends, color=colour, linewidth=0, label=name)
    if panel.bounds:
        low, high = zip(*panel.bounds.values(), strict=True)
        style = {"color": drawing.SKY, "alpha": 0.45, "linewidth": 9, "capstyle": "butt"}
        axes.vlines(list(panel.bounds), low, high, label=panel.bounds_name, **style)  # type: ignore[arg-type]
    if years := [year for year in panel.errors if year in panel.values]:
        low, high = (tuple(panel.values[y] + s * panel.errors[y] for y in years) for s in (-1, 1))
        axes.vlines(years, low, high, color=drawing.BLUE, linewidth=0.7, label="± 1 standard error")
    if panel.means:
        style = {"color": drawing.RED, "linewidth": 1.1, "marker": "_", "markersize": 3}
        axes.plot(*_with_gaps(panel.means), label=panel.names[1], **style)  # type: ignore[arg-type]
    axes.plot(
        *_with_gaps(panel.values),
        "o-",
        color=drawing.BLUE,
        markersize=2.8,
        linewidth=0.7,
        label=panel.names[0],
    )
    if panel.outside:
        ringed = list(panel.outside), [panel.values[year] for year in panel.outside]
        axes.scatter(
            *ringed, 42, facecolors="none", edgecolors=drawing.RED, label="Outside", zorder=3
        )
    for name, level in panel.levels.items():
        colour = drawing.GREEN if name == "Target" else drawing.RED
        starts, stops = ([year + half for year in level] for half in (-0.5, 0.5))
        axes.hlines(list(level.values()), starts, stops, colour, linewidth=1, label=name)
    drawing.title(axes, textwrap.shorten(panel.title, longest_title, placeholder="…"))
    bottom, top = axes.get_ylim()
    axes.set_ylim(bottom if min(panel.values.values(), default=0) < 0 else 0, top + 0.05 * abs(top))
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axes.xaxis.set_major_formatter("{x:.0f}")
    axes.yaxis.set_major_locator(MaxNLocator(3))
    axes.yaxis.set_major_formatter(drawing.spaced_thousands())


def _with_gaps(values: Mapping[int, float]) -> tuple[list[int], list[float]]:
    """A line does not cross a year that has no value."""
    years = list(range(min(values), max(values) + 1)) if values else []
    return years, [values.get(year, nan) for year in years]
