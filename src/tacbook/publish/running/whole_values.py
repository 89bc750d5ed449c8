"""A displayed value in the form that a report needs, beside the forms that Jupyter shows.

Jupyter cuts a long table short, and draws a figure too coarsely to print.
"""

import base64
import io
import re
import sys
from datetime import date, time, timedelta
from decimal import Decimal
from fractions import Fraction
from pathlib import PurePath
from typing import Any

from IPython.core.formatters import BaseFormatter

from tacbook.publish.pages.grids import check_size
from tacbook.report.elements.blocks import BOOK_MIME_TYPE

_LARGEST_SVG = 2 * 1024 * 1024  # bytes
_PIXELS_PER_INCH = 200
_MISSING = "–"


class WholeValues(BaseFormatter):
    """It loads no package: a value of a package's type shows that the package is loaded."""

    def __call__(self, value: Any) -> dict[str, Any] | None:
        if _is_a(value, "pandas", "DataFrame", "Series"):
            return {"html": _frame_html(value)}
        if _is_a(value, "pandas.io.formats.style", "Styler"):
            rows, columns = value.data.shape
            check_size(rows, columns)
            html = value.to_html(table_uuid="t", max_rows=rows + 1, max_columns=columns + 1)
            return {"html": html}
        if _is_a(value, "matplotlib.figure", "Figure"):
            return _drawn(value)
        if isinstance(value, date) or _is_a(value, "numpy", "datetime64"):
            return {"text": re.sub(r"[ T]00:00(:00(\.0+)?)?$", "", str(value))}
        if isinstance(value, Decimal | Fraction | PurePath | timedelta | time):
            return {"text": str(value)}
        if _is_a(value, "numpy", "generic") or _is_a(value, "pandas", "Period", "Interval"):
            return {"text": str(value)}
        return {"is_aside": True} if _is_part_of_a_plot(value) else None


def add_formatter(shell: Any) -> None:
    """From now on, IPython gives this form too for every value that it displays."""
    display = shell.display_formatter
    display.formatters[BOOK_MIME_TYPE] = WholeValues(parent=display)


def _is_a(value: Any, module_name: str, *class_names: str) -> bool:
    """Whether the value is of one of a module's classes. The module is not loaded to find out."""
    module = sys.modules.get(module_name)
    classes = tuple(getattr(module, name) for name in class_names if hasattr(module, name))
    return isinstance(value, classes)


def _is_part_of_a_plot(value: Any, depth: int = 3) -> bool:
    """Whether it is what plot(), hist() and their like return, which no reader wants to see."""
    if _is_a(value, "matplotlib.artist", "Artist"):
        return True
    if _is_a(value, "matplotlib.container", "Container"):
        return True
    if depth == 0:
        return False
    if _is_a(value, "numpy", "ndarray") and value.dtype == object:
        value = list(value.flat)
    elif isinstance(value, dict):
        value = list(value.values())
    if not isinstance(value, list | tuple):
        return False
    return any(_is_part_of_a_plot(item, depth - 1) for item in value[:20])


def _frame_html(value: Any) -> str:
    """A DataFrame's rows are not numbered, unless those numbers were chosen or named."""
    import pandas as pd

    is_series = value.ndim == 1
    frame = value
    if is_series:
        frame = value.to_frame("" if value.name is None else value.name)
    check_size(*frame.shape)
    is_counted = (
        not is_series
        and isinstance(frame.index, pd.RangeIndex)
        and not frame.index.name
        and frame.index.equals(pd.RangeIndex(len(frame)))
    )
    if is_counted:  # or pandas would keep an empty column for the names of the columns
        frame = frame.rename_axis(columns=[None] * frame.columns.nlevels)
    with pd.option_context("display.max_colwidth", None):
        return str(frame.to_html(index=not is_counted or frame.empty, na_rep=_MISSING))


def _drawn(figure: Any) -> dict[str, Any] | None:
    """A figure as SVG, or as PNG if the SVG would be too large."""
    import matplotlib

    def saved(kind: str, **options: Any) -> bytes:
        buffer = io.BytesIO()
        figure.savefig(buffer, format=kind, bbox_inches="tight", **options)
        return buffer.getvalue()

    if not (figure.axes or figure.artists or figure.lines or figure.images or figure.texts):
        return {"is_aside": True}
    with matplotlib.rc_context({"svg.hashsalt": "tacbook", "svg.fonttype": "path"}):
        svg = saved("svg", dpi=_PIXELS_PER_INCH, metadata={"Date": None, "Creator": None})
    if len(svg) <= _LARGEST_SVG:
        return {"picture": {"image/svg+xml": svg.decode()}}
    return {"picture": {"image/png": base64.b64encode(saved("png", dpi=_PIXELS_PER_INCH)).decode()}}
