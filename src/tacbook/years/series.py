"""A table of yearly values, as the inputs of a procedure. It may be wide or long."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from tacbook.base.words import listed
from tacbook.equations import Range
from tacbook.errors import Finding, InputError, Place, refused
from tacbook.inputs.checks import as_key
from tacbook.inputs.numbers import season_start
from tacbook.inputs.spelling import canonical, is_placeholder, unpunctuated
from tacbook.inputs.tables.columns import InputColumn, label_text
from tacbook.inputs.tables.reader import headers_of, read_table
from tacbook.inputs.tables.source import Cell, TableSource
from tacbook.inputs.tables.table import InputTable
from tacbook.inputs.tables.unread import doubt_joined_series
from tacbook.inputs.values import YEARS
from tacbook.rules.definition.series import Observation, Series, SeriesTable, by_series
from tacbook.years.file_form import column_spellings

# Some series of catches are older than any year that a formula can name.
YEAR_COLUMN = InputColumn("year", "whole", allowed=Range(1700, YEARS.high), may_be_season=True)


@dataclass
class SeriesFile:
    """A table of series that has been read.

    ``columns`` has the column of each series that is present, and ``rows`` its row for each year.
    ``values`` is by each observation's id, and ``due`` has those that are still TODO. The rows of
    ``later_years`` were not to hand by the year of the limits, so were ignored.
    """

    source: TableSource
    table: InputTable
    columns: dict[Series, str]
    has_seasons: bool
    rows: dict[Series, dict[int, int]] = field(default_factory=dict)
    values: dict[str, float] = field(default_factory=dict)
    doubts: list[Finding] = field(default_factory=list)
    due: list[Observation] = field(default_factory=list)
    later_years: frozenset[int] = frozenset()

    def values_of(self, series: Series) -> dict[int, float]:
        """The values that it has for a series, by year."""
        return dict(self._by_series.get(series.id, {}))

    @cached_property
    def _by_series(self) -> dict[str, dict[int, float]]:
        return by_series(self.values)

    def header_of(self, series: Series) -> str:
        """A series' header as it is typed, or as it would be in a wide table."""
        column = self.columns[series]
        return canonical(series.column) + self.table.headers[column].removeprefix(canonical(column))

    def places(self, file: str) -> Iterator[tuple[str, Place]]:
        """Each observation's id and its cell, with the table called ``file``."""
        for series, column in self.columns.items():
            header = self.table.headers[column]
            for year, row in self.rows[series].items():
                place = Place(file, self.table.lines[row], f"year {year}, column {header}")
                yield f"{series.id}.{year}", place

    def problem(self, observation: Observation, message: str) -> Finding:
        """A problem at an observation's cell, or where that cell should be."""
        series, year = observation.series, observation.year
        column = self.columns.get(series, series.column)
        if year in self.rows.get(series, ()):
            return self.table.problem(self.rows[series][year], column, message)
        place = [f"year {year}"]
        if column != series.column:  # the table is long
            place += [f"{dimension} {member}" for dimension, member in series.members.items()]
        place.append(self.table.place_of(column))
        return Finding(self.table.name, message, None, ", ".join(place))


class _RowSifter:
    """Sees each row before it is read, and has those after ``last_year`` left out.

    It notes the ``later_years``, whether any year is typed as a season, and in ``due`` the column
    and the row of each cell that is still TODO.
    """

    def __init__(self, last_year: int) -> None:
        self._last_year = last_year
        self._rows_kept = 0
        self.later_years: set[int] = set()
        self.has_seasons = False
        self.due: list[tuple[str, int]] = []

    def leaves_out(self, cells: Mapping[str, Cell]) -> bool:
        year = label_text(cells["year"])
        if start := season_start(year):
            self.has_seasons = True
            year = str(start)
        unfinished = [name for name, cell in cells.items() if is_placeholder(str(cell))]
        if not unfinished and re.fullmatch("[12][0-9]{3}", year) and int(year) > self._last_year:
            self.later_years.add(int(year))
            return True
        self.due += [(name, self._rows_kept) for name in unfinished]
        self._rows_kept += 1
        return False


def read_series(
    source: TableSource,
    declared: SeriesTable,
    year: int,
    needed: Collection[Series],
    may_be_due: Collection[Series] | None = None,
) -> SeriesFile:
    """Read a table of yearly series, for the limits of ``year``.

    Values that were not to hand by then are ignored. With ``may_be_due``, every column is optional,
    and a cell of those series may still be TODO.
    """
    source = _with_members_spelt_as_names(source, declared)
    long = _in_long_form(source, declared)
    names = {series: series.stem if series in long else series.column for series in declared.series}
    wanted = {names[series] for series in needed if series in names}
    columns = {name: _column(series, name, name in wanted) for series, name in names.items()}
    for series in may_be_due or ():
        columns[series.column] = replace(columns[series.column], may_be_due=True)
    members = _member_columns(long)

    last_year = year - min(series.lag for series in declared.series)
    sifter = _RowSifter(last_year)
    every_column = [YEAR_COLUMN, *members.values(), *columns.values()]
    table = read_table(source, every_column, sifter.leaves_out)
    present = {series: name for series, name in names.items() if name in table.headers}
    if not present and may_be_due is None:
        expected = ", ".join(next(iter(column.headers)) for column in columns.values())
        raise refused(source.name, f"has none of the columns expected beside year: {expected}")

    later_years = frozenset(sifter.later_years)
    file = SeriesFile(source, table, present, sifter.has_seasons, later_years=later_years)
    doubt_joined_series(table)
    file.doubts += table.doubts
    file.doubts += _stray_years(file, max(year, last_year))
    problems = _repeated_rows(table, members) or _find_rows(file, members, needed)
    if problems:
        raise InputError(problems)

    for series, name in file.columns.items():
        for row_year, row in sorted(file.rows[series].items()):
            value = table.values[name][row]
            if row_year <= year - series.lag and not math.isnan(value):
                file.values[series.at(row_year).id] = value
    by_name = {name: series for series, name in file.columns.items()}
    file.due = [by_name[name].at(int(table.values["year"][row])) for name, row in sifter.due]
    return file


def _stray_years(file: SeriesFile, latest: int) -> Iterator[Finding]:
    """A doubt for each ignored year that is well ahead, and does not follow on from another."""
    for year in sorted(file.later_years):
        if year > latest + 1 and year - 1 not in file.later_years:
            oddity = f"the row for {year} is ignored"
            problem = Finding(file.source.name, f"{oddity}; check that year")
            yield problem.as_doubt(as_key("year", year)).read_as(oddity)


def _column(series: Series, name: str, needed: bool) -> InputColumn:
    return InputColumn(
        name,
        "choice" if series.codes else "number",
        required=needed and not series.codes,
        may_be_blank=True,
        allowed=series.allowed,
        codes=series.codes,
        spellings=column_spellings(series, name),
    )


def _with_members_spelt_as_names(source: TableSource, declared: SeriesTable) -> TableSource:
    """Let a wide table have a header such as Biomass 27.5.b (t) for biomass_27_5_b_t."""
    expected: set[str] = set()
    for series in declared.series:
        if series.members:
            expected.update(column_spellings(series))
    if not expected:
        return source
    headers = headers_of(source, {"year", *expected})
    absent = expected.difference(headers)
    renamed = {}
    for header in dict.fromkeys(headers):
        if header not in expected and unpunctuated(header) in absent:
            renamed[unpunctuated(header)] = header
    return replace(source, renamed={**renamed, **source.renamed}) if renamed else source


def _in_long_form(source: TableSource, declared: SeriesTable) -> list[Series]:
    """The series whose family has one column, beside a column for each of its dimensions."""
    own_columns = {series.column for series in declared.series}
    in_families = [s for s in declared.series if s.stem and s.stem not in own_columns]
    if not in_families:
        return []
    wide_headers: set[str] = set()
    long_headers: set[str] = set()
    for series in in_families:
        wide_headers.update(column_spellings(series))
        long_headers.update(column_spellings(series, series.stem))
    headers = set(headers_of(source, {"year", *wide_headers, *long_headers}))
    if headers & wide_headers:
        return []
    long = [s for s in in_families if headers.intersection(column_spellings(s, s.stem))]
    has_dimensions = any(headers.issuperset(map(canonical, series.members)) for series in long)
    return long if has_dimensions else []


def _member_columns(long: list[Series]) -> dict[str, InputColumn]:
    """For each dimension of a long table, the column that says which member a row is for."""
    members: dict[str, dict[str, float]] = {}
    for series in long:
        for dimension, member in series.members.items():
            codes = members.setdefault(dimension, {})
            codes.setdefault(member, len(codes))
    return {
        name: InputColumn(f"by {name}", "choice", codes=codes, spellings={canonical(name): 0})
        for name, codes in members.items()
    }


def _repeated_rows(table: InputTable, members: Mapping[str, InputColumn]) -> list[Finding]:
    """A problem for each row that has the year, and any members, of an earlier one."""
    columns = [table.values[column.name] for column in (YEAR_COLUMN, *members.values())]
    whose = f" for one {listed(list(members))}" if members else ""
    firsts: dict[tuple[float, ...], int] = {}
    problems = []
    for row, key in enumerate(zip(*columns, strict=True)):
        first = firsts.setdefault(key, row)
        if first != row:
            message = f"{key[0]:.0f} is given twice{whose} (first on line {table.lines[first]})"
            problems.append(table.problem(row, "year", message))
    return problems


def _find_rows(
    file: SeriesFile, members: Mapping[str, InputColumn], needed: Collection[Series]
) -> list[Finding]:
    """Fill in ``file.rows``, and drop from its columns any series of a long table that has none."""
    table = file.table
    problems = []
    groupings: dict[tuple[str, ...], dict[tuple[float, ...], list[int]]] = {}
    for series, name in list(file.columns.items()):
        dimensions = tuple(series.members) if name != series.column else ()
        if dimensions not in groupings:
            groupings[dimensions] = _rows_by_members(table, [members[d] for d in dimensions])
        codes = tuple(members[d].codes[series.members[d]] for d in dimensions)
        own_rows = groupings[dimensions].get(codes, [])
        if own_rows or not dimensions:
            problems += _choose_rows(file, series, own_rows)
            continue
        del file.columns[series]
        if series in needed and not series.codes:
            whose = listed([f"{d} {series.members[d]}" for d in dimensions])
            problems.append(Finding(table.name, f"has no row for {whose}", table.header_line))
    return problems


def _rows_by_members(
    table: InputTable, columns: list[InputColumn]
) -> dict[tuple[float, ...], list[int]]:
    """The table's rows, grouped by their codes in these columns."""
    groups: dict[tuple[float, ...], list[int]] = {}
    for row in range(len(table.lines)):
        codes = tuple(table.values[column.name][row] for column in columns)
        groups.setdefault(codes, []).append(row)
    return groups


def _choose_rows(file: SeriesFile, series: Series, own_rows: list[int]) -> list[Finding]:
    """Choose a series' row for each year.

    A value that holds for several rows of a long table may be in one of them, or in all.
    """
    table, name = file.table, file.columns[series]
    cells = table.values[name]
    by_year = file.rows.setdefault(series, {})
    problems = []
    for row in own_rows:
        year = int(table.values["year"][row])
        first = by_year.setdefault(year, row)
        if math.isnan(cells[first]):
            by_year[year] = row
        elif cells[row] != cells[first] and not math.isnan(cells[row]):
            message = f"differs from line {table.lines[first]}; {series.column} has one a year"
            problems.append(table.problem(row, name, message))
    return problems
