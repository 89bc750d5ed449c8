"""A study's tables, with a column for each run, split where they are too wide for a page."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from math import ceil

from tacbook.report import tables
from tacbook.report.elements.blocks import Table
from tacbook.report.elements.markup import bold
from tacbook.report.plain_text.year_rows import Rows
from tacbook.report.study import rows
from tacbook.simulation.study.reader import Study

_MOST_COLUMNS = 4


def split_tables(label: str, caption: str, plain: Rows) -> Iterator[Table]:
    """Each has the first column. A row with no values is a heading."""
    count = len(plain.headers) - 1
    step = ceil(count / ceil(count / _MOST_COLUMNS)) if count else 1
    for start in range(0, count if plain.body else 0, step):
        headers, *body = (
            [row[0], *row[1 + start : 1 + start + step]] for row in (plain.headers, *plain.body)
        )
        part = Rows(headers, "l" + "r" * (len(headers) - 1), body)
        table = tables.from_rows(f"{label}-{start}" if start else label, caption, part)
        yield replace(table, rows=[r if r[1] else [bold(r[0]), *r[1:]] for r in table.rows])


def statistic_tables(
    study: Study,
    label: str,
    caption: str,
    columns: Mapping[str, rows.Statistics],
    wanted: Collection[str],
    is_difference: bool = False,
) -> Iterator[Table]:
    return split_tables(label, caption, rows.statistic_rows(study, columns, wanted, is_difference))
