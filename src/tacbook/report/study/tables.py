"""A study's tables, with a column for each run, split where they are too wide for a page."""

from collections.abc import Collection, Iterator, Mapping
from math import ceil

from tacbook.report.elements.blocks import Table
from tacbook.report.elements.grid import Grid
from tacbook.report.study import rows
from tacbook.simulation.study.reader import Study

_MOST_COLUMNS = 4


def split_tables(label: str, caption: str, grid: Grid) -> Iterator[Table]:
    """The grid in as few tables as fit, which share its columns evenly and all have its first."""
    with_values = range(1, len(grid.columns))
    if not (grid.rows and with_values):
        return
    parts = ceil(len(with_values) / _MOST_COLUMNS)
    width = ceil(len(with_values) / parts)
    for start in range(0, len(with_values), width):
        part = grid.select([0, *with_values[start : start + width]])
        yield Table(f"{label}-{start}" if start else label, caption, part)


def statistic_tables(
    study: Study,
    label: str,
    caption: str,
    columns: Mapping[str, rows.Statistics],
    wanted: Collection[str],
    is_difference: bool = False,
) -> Iterator[Table]:
    """Tables of the ``wanted`` statistics, with a column for each run."""
    return split_tables(label, caption, rows.statistic_grid(study, columns, wanted, is_difference))
