"""A table of yearly values, as the inputs of a procedure."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field

from tacbook.equations import Range
from tacbook.errors import InputError, Place, Problem, refused
from tacbook.inputs.doubts import Doubt, as_key
from tacbook.inputs.spelling import is_placeholder
from tacbook.inputs.tables.columns import Column, label_text
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import Cell, TableSource
from tacbook.inputs.tables.table import Table
from tacbook.inputs.tables.unread import doubt_joined_series
from tacbook.inputs.values import YEARS
from tacbook.rules.series import Observation, Series, SeriesTable
from tacbook.years.file_form import column_spellings

# Some series of catches are older than any year that a formula can name.
_TABLE_YEARS = Range(1700, YEARS.high)


@dataclass
class SeriesFile:
    """``series`` has those whose column is present, and ``values`` is by each observation's id."""

    source: TableSource
    table: Table
    series: list[Series]
    rows: dict[int, int] = field(default_factory=dict)
    values: dict[str, float] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)

    def places(self, file: str) -> Iterator[tuple[str, Place]]:
        for series in self.series:
            header = self.table.headers[series.column]
            for year, row in self.rows.items():
                place = Place(file, self.table.lines[row], f"year {year}, column {header}")
                yield f"{series.id}.{year}", place

    def problem(self, observation: Observation, message: str) -> Problem:
        series, year = observation.series, observation.year
        if year in self.rows:
            return self.table.problem(self.rows[year], series.column, message)
        header = self.table.headers.get(series.column, series.column)
        return Problem(self.table.name, message, None, f"year {year}, column {header}")


def read_series(
    source: TableSource, declared: SeriesTable, year: int, needed: Collection[Series]
) -> SeriesFile:
    """The values that were to hand for the limits of ``year``; later ones are ignored."""
    last = year - min(series.lag for series in declared.series)

    later: set[int] = set()

    def is_later(cells: Mapping[str, Cell]) -> bool:
        typed = label_text(cells["year"])
        unfinished = any(is_placeholder(str(cell)) for cell in cells.values())
        if unfinished or not re.fullmatch("[12][0-9]{3}", typed) or int(typed) <= last:
            return False
        later.add(int(typed))
        return True

    columns = [_column(series, series in needed) for series in declared.series]
    table = read_table(source, [Column("year", "whole", allowed=_TABLE_YEARS), *columns], is_later)
    file = SeriesFile(
        source, table, [each for each in declared.series if each.column in table.headers]
    )
    doubt_joined_series(table)
    file.doubts += table.doubts
    for each in sorted(each for each in later if each > year + 1 and each - 1 not in later):
        problem = Problem(source.name, f"the row for {each} is ignored; check that year")
        file.doubts.append(Doubt(as_key("year", each), problem))
    if len(table.headers) == 1:
        expected = ", ".join(next(iter(column.headers)) for column in columns)
        raise refused(source.name, f"has none of the columns expected beside year: {expected}")
    if problems := list(_index_years(file)):
        raise InputError(problems)
    for series in declared.series:
        column = table.values.get(series.column)
        values = {
            each: column[row]
            for each, row in sorted(file.rows.items())
            if column and each <= year - series.lag and not math.isnan(column[row])
        }
        file.values.update({series.at(each).id: value for each, value in values.items()})
    return file


def _column(series: Series, needed: bool) -> Column:
    return Column(
        series.column,
        "choice" if series.codes else "number",
        required=needed and not series.codes,
        may_be_blank=True,
        allowed=series.allowed,
        codes=series.codes,
        spellings=column_spellings(series),
    )


def _index_years(file: SeriesFile) -> Iterator[Problem]:
    for row, year in enumerate(map(int, file.table.values["year"])):
        first = file.rows.setdefault(year, row)
        if first != row:
            message = f"{year} is given twice (first on line {file.table.lines[first]})"
            yield file.table.problem(row, "year", message)
