"""A table of yearly values, as the inputs of a procedure. It may be wide or long."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count, product

from tacbook.base.words import listed
from tacbook.equations import Range
from tacbook.errors import InputError, Place, Problem, refused
from tacbook.inputs.checks import Doubt, as_key
from tacbook.inputs.numbers import season_start
from tacbook.inputs.spelling import canonical, is_placeholder, unpunctuated
from tacbook.inputs.tables.columns import Column, label_text
from tacbook.inputs.tables.reader import headers_of, read_table
from tacbook.inputs.tables.source import Cell, TableSource
from tacbook.inputs.tables.table import Table
from tacbook.inputs.tables.unread import doubt_joined_series
from tacbook.inputs.values import YEARS
from tacbook.rules.definition.series import Observation, Series, SeriesTable, by_series
from tacbook.years.file_form import column_spellings

# Some series of catches are older than any year that a formula can name.
YEAR_COLUMN = Column("year", "whole", allowed=Range(1700, YEARS.high), may_be_season=True)


@dataclass
class SeriesFile:
    """``columns`` has that of each series that is present, and ``rows`` its row for each year.

    ``values`` is by each observation's id, and ``due`` has those that are still TODO. The rows of
    ``later_years`` were not to hand by the year of the limits, so were ignored.
    """

    source: TableSource
    table: Table
    columns: dict[Series, str]
    has_seasons: bool
    rows: dict[Series, dict[int, int]] = field(default_factory=dict)
    values: dict[str, float] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    due: list[Observation] = field(default_factory=list)
    later_years: frozenset[int] = frozenset()

    def values_of(self, series: Series) -> dict[int, float]:
        """The values that it has for a series, by year."""
        return dict(self._by_series.get(series.id, {}))

    @cached_property
    def _by_series(self) -> dict[str, dict[int, float]]:
        return by_series(self.values)

    def header_of(self, series: Series) -> str:
        """As it is, or would be in a wide table."""
        column = self.columns[series]
        return canonical(series.column) + self.table.headers[column].removeprefix(canonical(column))

    def places(self, file: str) -> Iterator[tuple[str, Place]]:
        for series, column in self.columns.items():
            header = self.table.headers[column]
            for year, row in self.rows[series].items():
                place = Place(file, self.table.lines[row], f"year {year}, column {header}")
                yield f"{series.id}.{year}", place

    def problem(self, observation: Observation, message: str) -> Problem:
        series, year = observation.series, observation.year
        column = self.columns.get(series, series.column)
        if year in self.rows.get(series, ()):
            return self.table.problem(self.rows[series][year], column, message)
        members = series.members.items() if column != series.column else ()
        place = [f"year {year}", *map(" ".join, members), self.table.place_of(column)]
        return Problem(self.table.name, message, None, ", ".join(place))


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
    last = year - min(series.lag for series in declared.series)
    later, seasons, due = set[int](), set[int](), list[tuple[str, int]]()
    rows_read = count()

    def is_later(cells: Mapping[str, Cell]) -> bool:
        typed = label_text(cells["year"])
        if start := season_start(typed):
            seasons.add(start)
            typed = str(start)
        unfinished = [name for name, cell in cells.items() if is_placeholder(str(cell))]
        if unfinished or not re.fullmatch("[12][0-9]{3}", typed) or int(typed) <= last:
            due.extend(product(unfinished, [next(rows_read)]))
            return False
        later.add(int(typed))
        return True

    source = _with_members_spelt_as_names(source, declared)
    long = _in_long_form(source, declared)
    names = {each: each.stem if each in long else each.column for each in declared.series}
    wanted = {names[each] for each in needed if each in names}
    columns = {name: _column(each, name, name in wanted) for each, name in names.items()}
    columns |= {e.column: replace(columns[e.column], may_be_due=True) for e in may_be_due or ()}
    members = _member_columns(long)
    table = read_table(source, [YEAR_COLUMN, *members.values(), *columns.values()], is_later)
    present = {each: name for each, name in names.items() if name in table.headers}
    file = SeriesFile(source, table, present, bool(seasons), later_years=frozenset(later))
    doubt_joined_series(table)
    file.doubts += table.doubts
    far = (each for each in later if each > max(year, last) + 1 and each - 1 not in later)
    for each in sorted(far):
        problem = Problem(source.name, f"the row for {each} is ignored; check that year")
        file.doubts.append(Doubt(as_key("year", each), problem))
    if not present and may_be_due is None:
        expected = ", ".join(next(iter(column.headers)) for column in columns.values())
        raise refused(source.name, f"has none of the columns expected beside year: {expected}")
    if problems := list(_repeated_rows(table, members)) or list(_index(file, members, needed)):
        raise InputError(problems)
    for series, name in file.columns.items():
        cells = ((each, table.values[name][row]) for each, row in sorted(file.rows[series].items()))
        given = (
            (y, value) for y, value in cells if y <= year - series.lag and not math.isnan(value)
        )
        file.values.update({series.at(each).id: value for each, value in given})
    by_name = {name: each for each, name in present.items()}
    file.due = [by_name[name].at(int(table.values["year"][row])) for name, row in due]
    return file


def _column(series: Series, name: str, needed: bool) -> Column:
    return Column(
        name,
        "choice" if series.codes else "number",
        required=needed and not series.codes,
        may_be_blank=True,
        allowed=series.allowed,
        codes=series.codes,
        spellings=column_spellings(series, name),
    )


def _with_members_spelt_as_names(source: TableSource, declared: SeriesTable) -> TableSource:
    """A wide table may have Biomass 27.5.b (t) for biomass_27_5_b_t."""
    expected = {header for e in declared.series if e.members for header in column_spellings(e)}
    if not expected:
        return source
    headers = dict.fromkeys(headers_of(source, {"year", *expected}))
    renamed = {unpunctuated(each): each for each in headers if each not in expected}
    absent = expected - headers.keys()
    renamed = {name: own for name, own in renamed.items() if name in absent}
    return replace(source, renamed={**renamed, **source.renamed}) if renamed else source


def _in_long_form(source: TableSource, declared: SeriesTable) -> list[Series]:
    """Those whose family has one column, beside a column for each of its dimensions."""
    own = {each.column for each in declared.series}
    families = [each for each in declared.series if each.stem and each.stem not in own]
    if not families:
        return []
    wide = {header for each in families for header in column_spellings(each)}
    stems = {header for each in families for header in column_spellings(each, each.stem)}
    headers = set(headers_of(source, {"year", *wide, *stems}))
    if headers & wide:
        return []
    found = [each for each in families if headers.intersection(column_spellings(each, each.stem))]
    return found if any(headers.issuperset(map(canonical, e.members)) for e in found) else []


def _member_columns(long: list[Series]) -> dict[str, Column]:
    """By dimension."""
    members: dict[str, dict[str, float]] = {}
    for dimension, member in (pair for each in long for pair in each.members.items()):
        codes = members.setdefault(dimension, {})
        codes.setdefault(member, len(codes))
    return {
        name: Column(f"by {name}", "choice", codes=codes, spellings={canonical(name): 0})
        for name, codes in members.items()
    }


def _repeated_rows(table: Table, members: Mapping[str, Column]) -> Iterator[Problem]:
    firsts: dict[tuple[float, ...], int] = {}
    columns = (table.values[each.name] for each in (YEAR_COLUMN, *members.values()))
    whose = f" for one {listed(list(members))}" if members else ""
    for row, key in enumerate(zip(*columns, strict=True)):
        if (first := firsts.setdefault(key, row)) != row:
            message = f"{key[0]:.0f} is given twice{whose} (first on line {table.lines[first]})"
            yield table.problem(row, "year", message)


def _index(
    file: SeriesFile, members: Mapping[str, Column], needed: Collection[Series]
) -> Iterator[Problem]:
    """A value that holds for several rows of a long table may be in one of them, or in all."""
    table, groups = file.table, dict[tuple[str, ...], dict[tuple[float, ...], list[int]]]()
    for series, name in list(file.columns.items()):
        by = tuple(series.members) if name != series.column else ()
        if by not in groups:
            groups[by] = {}
            for row in range(len(table.lines)):
                codes = tuple(table.values[members[each].name][row] for each in by)
                groups[by].setdefault(codes, []).append(row)
        own = groups[by].get(tuple(members[e].codes[series.members[e]] for e in by), [])
        if by and not own:
            del file.columns[series]
            whose = listed([f"{each} {series.members[each]}" for each in by])
            problem = Problem(table.name, f"has no row for {whose}", table.header_line)
            yield from [problem] * (series in needed and not series.codes)
            continue
        rows, cells = file.rows.setdefault(series, {}), table.values[name]
        for row in own:
            first = rows.setdefault(year := int(table.values["year"][row]), row)
            if math.isnan(cells[first]):
                rows[year] = row
            elif cells[row] != cells[first] and not math.isnan(cells[row]):
                message = f"differs from line {table.lines[first]}; {series.column} has one a year"
                yield table.problem(row, name, message)
