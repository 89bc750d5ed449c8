"""Figures made of bars."""

from collections.abc import Mapping

from tacbook.report import drawing


def threshold_svg(values: Mapping[str, tuple[float, float]]) -> str:
    """``values`` has a biomass and its threshold, in kt, under each name."""
    biomasses, thresholds = zip(*values.values(), strict=True)
    positions = range(len(values))
    with drawing.canvas(0.85 + 0.27 * len(values)) as figure:
        axes = figure.add_subplot()
        axes.barh(list(values), biomasses, height=0.5, color=drawing.BLUE, label="Biomass")
        below, above = ([position + side for position in positions] for side in (-0.42, 0.42))
        axes.vlines(thresholds, below, above, color=drawing.RED, linewidth=2, label="Threshold")
        axes.invert_yaxis()
        axes.set_xlabel("Thousand tonnes")
        axes.xaxis.set_major_formatter(drawing.spaced_thousands())
        drawing.legend_below(figure)
        return drawing.as_svg(figure)
