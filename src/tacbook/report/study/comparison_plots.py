"""Drawing several runs in one figure. A run has the same colour in each."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from tacbook.report.plots import drawing
from tacbook.report.study.plots import colour_of, panel_title, plain_numbers
from tacbook.simulation.statistics.estimates import Spread

_MARKERS = "osD^vP<>Xph*"
_QUARTERS = {(0, 0): "#fbf0c0", (0, 1): "#f6cfc7", (1, 0): "#d5ecd9", (1, 1): "#fbdfba"}
# In points, each a dash and a gap. A later run's dashes are shorter, so earlier runs show through.
_DASHES = ((7, 2.5), (3.5, 3), (1.5, 3.5), (1, 6))
_TALLEST_INCHES = 7.4
_LEVELS = {"Risk threshold": (drawing.RED, "-"), "Biomass at MSY": ("#333", "-.")}


class Ranges(NamedTuple):
    """One panel of an outcome's ranges. ``bars`` is by operating model and then by run."""

    title: str
    bars: Mapping[str, Mapping[str, Spread]]
    shaded: Collection[str]
    bound: float | None


class Points(NamedTuple):
    """One panel of points, each a risk and a catch, by operating model and then by run."""

    title: str
    points: Mapping[str, Mapping[str, tuple[float, float]]]
    bound: float | None


class Kobe(NamedTuple):
    """One Kobe plot. For each run, each year's biomass and harvest rate over those at MSY."""

    title: str
    tracks: Mapping[str, tuple[Sequence[Spread], Sequence[Spread]]]


class Trajectory(NamedTuple):
    """One panel of a biomass or a limit over time, in each run and with no catch."""

    title: str
    runs: Mapping[str, Mapping[int, Spread]]
    unfished: Mapping[int, Spread]
    real: Mapping[int, float]
    levels: Mapping[str, float]


def _mark(position: int) -> dict[str, Any]:
    return {"color": colour_of(position), "marker": _MARKERS[position % len(_MARKERS)], "ls": ""}


def _line(position: int, width: float) -> dict[str, Any]:
    """The style of a run's line. The first is solid, and shows through the others' gaps."""
    style: dict[str, Any] = {"color": colour_of(position), "lw": width}
    if position:
        dash, gap = _DASHES[(position - 1) % len(_DASHES)]
        style["dashes"] = (dash / width, gap / width)  # matplotlib scales them by the width
    return style


def _mark_size(position: int, count: int) -> float:
    """A later run's mark is smaller, so that it cannot cover an earlier one's."""
    return 7 if count == 1 else 9 - 5.5 * position / (count - 1)


def _row_inches(models: int, runs: int) -> float:
    return 0.6 + models * max(0.06 + 0.052 * runs, 0.16)


def ranges_that_fit(models: int, runs: int) -> int:
    return 2 * max(int(_TALLEST_INCHES / _row_inches(models, runs)), 1)


def ranges_svg(panels: Sequence[Ranges]) -> str:
    models = list(panels[0].bars)
    runs = list(panels[0].bars[models[0]])
    row_inches = _row_inches(len(models), len(runs))
    with drawing.sheet(len(panels), row_inches=row_inches, extra_inches=0.35) as sheet:
        for number, (axes, panel) in enumerate(zip(sheet.panels, panels, strict=True)):
            for position, run in enumerate(runs):
                low, median, high = np.array([panel.bars[each][run] for each in models]).T
                rows = np.arange(len(models)) + 0.8 * ((position + 0.5) / len(runs) - 0.5)
                axes.hlines(rows, low, high, color=colour_of(position), linewidth=1.2)
                axes.plot(median, rows, markersize=3.2, label=run, clip_on=False, **_mark(position))
            for row, model in enumerate(models):
                if model in panel.shaded:
                    axes.axhspan(row - 0.47, row + 0.47, color="#eef1f3", linewidth=0, zorder=0)
            if panel.bound is not None:
                axes.axvline(panel.bound, color="#333", ls="--", lw=0.8)
            is_on_the_left = number % 2 == 0
            axes.set_yticks(range(len(models)), models if is_on_the_left else [""] * len(models))
            axes.set(ylim=(len(models) - 0.5, -0.5), xlim=(min(axes.dataLim.x0, 0), None))
            panel_title(axes, panel.title, 40)
            plain_numbers(axes.xaxis)
        sheet.add_legend(columns=4)
        return sheet.svg()


def catch_and_risk_svg(panels: Sequence[Points]) -> str:
    """Catch against risk for each stock. The first operating model's marks are filled."""
    models = panels[0].points
    in_legend = len(models) + max(map(len, models.values()))
    with drawing.sheet(len(panels), row_inches=2.2, extra_inches=0.2 + 0.1 * in_legend) as sheet:
        for axes, panel in zip(sheet.panels, panels, strict=True):
            for number, (model, points) in enumerate(panel.points.items()):
                style: Any = {
                    "marker": _MARKERS[number % len(_MARKERS)],
                    "ls": "",
                }
                style |= {"mfc": "none"} if number else {}
                for position, (run, point) in enumerate(points.items()):
                    size = _mark_size(position, len(points))
                    axes.plot(*point, color=colour_of(position), ms=size, clip_on=False, **style)
                    axes.plot([], [], color=colour_of(position), lw=4, label=run)
                if len(panel.points) > 1:
                    axes.plot([], [], color="#333", label=model, **style)
            if panel.bound is not None:
                axes.axvline(panel.bound, color="#333", ls="--", lw=0.8)
            axes.set(xlabel="Risk", ylabel="Mean catch (kt)", xlim=(0, None))
            axes.set_ylim(0, 1.1 * axes.get_ylim()[1])
            panel_title(axes, panel.title)
            plain_numbers(axes.xaxis, axes.yaxis)
        sheet.add_legend(columns=2 if len(panels[0].points) > 1 else 4)
        return sheet.svg()


def kobe_svg(panels: Sequence[Kobe]) -> str:
    with drawing.sheet(len(panels), row_inches=2.4, extra_inches=0.5) as sheet:
        for axes, panel in zip(sheet.panels, panels, strict=True):
            for position, (run, (biomass, rate)) in enumerate(panel.tracks.items()):
                median_biomass = [year.median for year in biomass]
                median_rate = [year.median for year in rate]
                axes.plot(median_biomass, median_rate, **_line(position, 0.6))
                x, y = biomass[-1], rate[-1]
                axes.plot([x.low, x.high], [y.median] * 2, **_line(position, 1.1))
                axes.plot([x.median] * 2, [y.low, y.high], **_line(position, 1.1))
                size = _mark_size(position, len(panel.tracks))
                axes.plot(
                    x.median,
                    y.median,
                    ms=size,
                    mec="white",
                    mew=0.4,
                    label=run,
                    zorder=4,
                    **_mark(position),
                )
            right, top = max(axes.get_xlim()[1], 2), max(axes.get_ylim()[1], 1.5)
            for (column, row), colour in _QUARTERS.items():
                across = (1, right) if column else (0, 1)
                up = (1, top) if row else (0, 1)
                axes.fill_between(across, up[0], up[1], color=colour, linewidth=0, zorder=0)
            axes.set(xlim=(0, right), ylim=(0, top))
            axes.set(xlabel="Biomass over that at MSY", ylabel="Harvest rate over that at MSY")
            panel_title(axes, panel.title)
            plain_numbers(axes.xaxis, axes.yaxis)
        sheet.add_legend(columns=4)
        return sheet.svg()


def courses_svg(panels: Sequence[Trajectory]) -> str:
    order = list(dict.fromkeys(run for panel in panels for run in panel.runs))
    with drawing.sheet(len(panels), row_inches=2, extra_inches=0.65) as sheet:
        for axes, panel in zip(sheet.panels, panels, strict=True):
            _draw_course(axes, panel, order)
            panel_title(axes, panel.title, 46 if len(panels) > 1 else 100)
        sheet.add_legend(columns=4, order=order)
        return sheet.svg()


def _draw_course(axes: Axes, panel: Trajectory, order: list[str]) -> None:
    for run, course in panel.runs.items():
        position = order.index(run)
        low, median, high = np.array(list(course.values())).T
        if run == order[0]:  # several bands would hide each other
            axes.fill_between(list(course), low, high, color=colour_of(0), alpha=0.15, linewidth=0)
        else:
            axes.plot(list(course), np.transpose([low, high]), **_line(position, 0.6))
        style = _line(position, 1.4)
        style["marker"] = _MARKERS[position % len(_MARKERS)]
        if len(course) >= len(order):  # the runs take turns to mark a year
            style |= {"markevery": (position, max(len(order), len(course) // 6)), "ms": 3.5}
        else:
            style["ms"] = _mark_size(position, len(order))
        axes.plot(list(course), median, label=run, zorder=3, **style)
    if panel.unfished:
        medians = [each.median for each in panel.unfished.values()]
        axes.plot(list(panel.unfished), medians, ":", color=drawing.GREY, lw=1.2, label="No catch")
    for name, level in panel.levels.items():
        axes.axhline(level, color=_LEVELS[name][0], ls=_LEVELS[name][1], lw=0.8, label=name)
    if panel.real:
        axes.plot(
            *zip(*panel.real.items(), strict=True),
            "o-",
            color="black",
            ms=2.5,
            lw=0.9,
            label="History",
        )
    axes.set_ylim(bottom=min(axes.dataLim.y0, 0))
    drawing.whole_years(axes)
    plain_numbers(axes.yaxis)
