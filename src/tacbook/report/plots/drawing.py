"""The look of every figure, and SVG that is the same bytes each time."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from tacbook.equations.rounding import exact

# Okabe and Ito's palette, which stays distinct with colour-blindness and in grey.
BLUE, ORANGE, GREEN, RED, SKY = "#0072b2", "#e69f00", "#009e73", "#d55e00", "#56b4e9"
GREY, PALE, CREAM, AMBER = "#5f6b73", "#e4e9ed", "#fbe9c6", "#f2b880"
TEXT_WIDTH_INCHES = 6.5

_STYLE: dict[Any, Any] = {
    "font.family": "STIXGeneral",
    "font.size": 10,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "lines.linewidth": 1.6,
    "svg.hashsalt": "tacbook",
}


@contextmanager
def canvas(
    height_inches: float, layout: Literal["constrained"] | None = "constrained"
) -> Iterator[Figure]:
    """A figure as wide as the text, unaffected by the user's own matplotlib settings."""
    defaults = {key: value for key, value in mpl.rcParamsDefault.items() if key != "backend"}
    with mpl.rc_context(defaults | _STYLE):
        yield Figure(figsize=(TEXT_WIDTH_INCHES, height_inches), layout=layout)


def as_svg(figure: Figure) -> str:
    """Call this inside ``canvas``."""
    for axis in (each for axes in figure.axes for each in (axes.xaxis, axes.yaxis)):
        if not axis.get_label_text():
            axis.set_label_coords(0, 0)  # or every tick is measured, to place an empty label
    buffer = io.StringIO()
    figure.savefig(buffer, format="svg", metadata={"Date": None, "Creator": None})
    return buffer.getvalue()


def spaced_thousands() -> FuncFormatter:
    return FuncFormatter(lambda value, position: exact(round(value, 9)))


def title(axes: Axes, words: str) -> None:
    """Above the panel, with a leading species name in italics."""
    parts = re.fullmatch(r"(M\. \w+ )?(.*)", words)
    assert parts is not None
    start = axes.text(0, 1.04, parts[1] or "\u00a0", transform=axes.transAxes, style="italic")
    axes.annotate(parts[2], (1, 1.04), xycoords=(start, axes.transAxes), annotation_clip=False)


def legend_below(figure: Figure, order: Sequence[str] = (), columns: int = 5) -> None:
    """One legend for all the panels, with each name once."""
    entries: dict[str, Artist] = {}
    for axes in figure.axes:
        for handle, name in zip(*axes.get_legend_handles_labels(), strict=True):
            entries.setdefault(name, handle)
    entries = {name: entries[name] for name in (*order, *entries) if name in entries}
    place: Any = "outside lower center" if figure.get_layout_engine() else "lower center"
    figure.legend(entries.values(), entries, loc=place, ncols=columns, borderaxespad=0.1)
