"""Limits over the years: as they were set, with their catches, and as they are replayed."""

from collections.abc import Iterable, Mapping, Sequence
from math import isfinite, nan
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from tacbook.analysis.replay import ReplayedYear
from tacbook.report.elements.markup import with_bracket
from tacbook.report.plain_text.replay_rows import ReplayedLimit
from tacbook.report.plots import drawing
from tacbook.rules.calculating.calculation import Calculation
from tacbook.years.ledger.entries import PastLimit


class LimitByYear(NamedTuple):
    """One panel: a limit in each year, in order, and any catches against it."""

    title: str
    years: Sequence[tuple[int, PastLimit]]
    catches: Mapping[int, float]


def history_svg(panels: Sequence[LimitByYear]) -> str:
    """The TACs over the years."""
    with drawing.sheet(len(panels), row_inches=1.7, extra_inches=0.4) as sheet:
        for axes, panel in zip(sheet.panels, panels, strict=True):
            _draw(axes, panel.title, panel.years, panel.catches)
        sheet.add_legend()
        return sheet.svg()


def _scale(unit: str, values: Iterable[float]) -> tuple[int, str]:
    is_large = unit == "t" and max(values, default=0) >= 10_000
    return (1000, "thousand tonnes") if is_large else (1, unit)


def _draw(
    axes: Axes, title: str, points: Sequence[tuple[int, PastLimit]], catches: Mapping[int, float]
) -> None:
    scale, unit = _scale(points[0][1].unit, (tac.stood.value for _, tac in points))
    for is_final, name, colour in (
        (True, "Final TAC", drawing.BLUE),
        (False, "Initial TAC only", drawing.SKY),
    ):
        bars = [(year, tac.stood.value / scale) for year, tac in points if tac.is_final == is_final]
        if bars:
            years, heights = zip(*bars, strict=True)
            axes.bar(years, heights, width=0.6, color=colour, label=name)
    if catches:
        heights = tuple(each / scale for each in catches.values())
        axes.plot(list(catches), heights, "o", color=drawing.RED, markersize=3.5, label="Catch")
    _finish(axes, title, unit, points[0][0], points[-1][0])


def _finish(axes: Axes, title: str, unit: str, first: int, last: int) -> None:
    axes.set_xlim(first - 1, last + 1)
    axes.set_ylim(bottom=min(axes.dataLim.y0, 0))
    drawing.title(axes, with_bracket(title, unit))
    drawing.whole_years(axes, most_ticks=8, fewest_ticks=2)
    axes.yaxis.set_major_formatter(drawing.spaced_thousands())


def replay_svg(
    calculation: Calculation,
    courses: Sequence[ReplayedLimit],
    years: Sequence[ReplayedYear],
    parents: Sequence[ReplayedYear],
) -> str:
    """A panel for each limit, as it was set and as it is replayed."""
    with drawing.sheet(len(courses), row_inches=1.75, extra_inches=0.4, columns=1) as sheet:
        for axes, course in zip(sheet.panels, courses, strict=True):
            _draw_replay(axes, calculation, course, years, parents)
        sheet.add_legend()
        return sheet.svg()


def _draw_replay(
    axes: Axes,
    calculation: Calculation,
    course: ReplayedLimit,
    years: Sequence[ReplayedYear],
    parents: Sequence[ReplayedYear],
) -> None:
    def line(limits: Iterable[Mapping[str, float]]) -> list[float]:
        values = [course.value(of_year) for of_year in limits]
        return [nan if value is None else value for value in values]

    along = [each.year for each in years]
    actual = [calculation.section.evidence.history.limits.get(year, {}) for year in along]
    set_then = line(actual)
    own = line(year.limits for year in years)
    scale, unit = _scale(course.step.unit.reported_symbol, filter(isfinite, (*set_then, *own)))
    for is_unrevised, name, hatch in ((False, "Set", ""), (True, "Set, not yet revised", "///")):
        heights = line(row if course.is_unrevised(row) == is_unrevised else {} for row in actual)
        if any(map(isfinite, heights)):
            scaled = np.divide(heights, scale)
            axes.bar(along, scaled, 0.7, color="#c3ccd3", hatch=hatch, label=name)
    if parents:
        earlier = np.divide(line(each.limits for each in parents), scale)
        style: dict[str, Any] = {"color": drawing.ORANGE, "markersize": 3, "linewidth": 1.1}
        axes.plot(along, earlier, "s--", label="Before the revision", **style)
    style = {"color": drawing.BLUE, "markersize": 3.5, "linewidth": 1.3, "clip_on": False}
    for is_unrevised, name, face in (
        (False, "Replayed", drawing.BLUE),
        (True, "Replayed, not yet revised", "white"),
    ):
        points = line(
            year.limits if course.is_unrevised(year.limits) == is_unrevised else {}
            for year in years
        )
        if any(map(isfinite, points)):
            scaled = np.divide(points, scale)
            axes.plot(along, scaled, "o-", label=name, markerfacecolor=face, **style)
    if refused := [each.year for each in years if each.refused]:
        style = {"color": drawing.RED, "markersize": 5, "clip_on": False}
        axes.plot(refused, [0] * len(refused), "x", label="No answer", **style)
    title = course.title_for_all(calculation, [*actual, *(year.limits for year in years)])
    _finish(axes, title, unit, along[0], along[-1])
