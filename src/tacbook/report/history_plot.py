"""The TACs over the years."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import ceil

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from tacbook.report import drawing
from tacbook.years.edition import Outcome, StockTac


def history_svg(outcomes: Sequence[Outcome], titles: Mapping[str, str]) -> str:
    """A panel for each stock that has a title."""
    series: defaultdict[str, list[tuple[int, StockTac]]] = defaultdict(list)
    for outcome in sorted(outcomes, key=lambda each: each.year):
        for tac in outcome.tacs():
            if tac.stock in titles:
                series[tac.stock].append((outcome.year, tac))
    columns = min(len(series), 2)
    rows = ceil(len(series) / columns)
    with drawing.canvas(0.4 + 1.7 * rows) as figure:
        for position, (stock, points) in enumerate(series.items(), 1):
            _draw(figure.add_subplot(rows, columns, position), titles[stock], points)
        drawing.legend_below(figure)
        return drawing.as_svg(figure)


def _draw(axes: Axes, title: str, points: list[tuple[int, StockTac]]) -> None:
    unit = points[0][1].carried.unit
    is_large = unit == "t" and max(tac.value for _, tac in points) >= 10_000
    scale, unit = (1000, "thousand tonnes") if is_large else (1, unit)
    for is_final, name, colour in (
        (True, "Final TAC", drawing.BLUE),
        (False, "Initial TAC only", drawing.SKY),
    ):
        if bars := [(year, tac.value / scale) for year, tac in points if tac.is_final == is_final]:
            years, heights = zip(*bars, strict=True)
            axes.bar(years, heights, width=0.6, color=colour, label=name)
    first, last = points[0][0], points[-1][0]
    axes.set_xlim(first - 1, last + 1)
    axes.set_ylim(bottom=0)
    drawing.title(axes, title + (f" ({unit})" if unit else ""))
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.xaxis.set_major_formatter("{x:.0f}")
