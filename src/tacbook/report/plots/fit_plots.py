"""Figures of the residuals of a model that standardises an index."""

from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from tacbook.indices.derivation import FitSummary
from tacbook.report.plots import drawing


def residuals_svg(fits: Mapping[str, FitSummary]) -> str:
    """A row of panels for each fit: its residuals by year, fitted value and normal quantile."""
    with drawing.sheet(
        3 * len(fits), row_inches=1.9, extra_inches=0.35, columns=3, share_y=True
    ) as sheet:
        for row, (name, fit) in enumerate(fits.items()):
            by_year, by_fitted, scores = sheet.panels[3 * row : 3 * row + 3]
            _spread(by_year, fit.by_year, "Year")
            by_year.xaxis.set_major_locator(MaxNLocator(4, integer=True))
            by_year.xaxis.set_major_formatter("{x:.0f}")
            by_year.set_ylabel("Residual")
            drawing.title(by_year, f"{name} ")
            _spread(by_fitted, fit.by_fitted, "Fitted value")
            expected, observed = zip(*fit.normal_scores, strict=True)
            scores.axline((0, 0), slope=fit.residual_sd, color=drawing.GREY, linewidth=0.6)
            scores.plot(expected, observed, "o", color=drawing.BLUE, markersize=2.5)
            scores.set_xlabel("Normal quantile")
        sheet.add_legend()
        return sheet.svg()


def _spread(axes: Axes, rows: list[list[float]], label: str) -> None:
    position, lowest, low, median, high, highest = zip(*rows, strict=True)
    axes.axhline(0, color=drawing.GREY, linewidth=0.6)
    axes.vlines(position, lowest, highest, color=drawing.SKY, linewidth=1, label="Middle 90%")
    axes.vlines(position, low, high, color=drawing.BLUE, linewidth=2.5, label="Middle 50%")
    axes.plot(position, median, "o", color=drawing.RED, markersize=2.5, label="Median")
    axes.set_xlabel(label)
