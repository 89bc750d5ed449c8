"""A section's table of past years: their inputs, the limits that were set, and the catches."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from tacbook.base.words import listed
from tacbook.equations import TONNES, Input, Quantity, Range
from tacbook.equations.amounts import amount
from tacbook.equations.quantities import ANY
from tacbook.errors import Problem
from tacbook.inputs.checks import Doubt, as_key
from tacbook.inputs.spelling import PLACEHOLDER, canonical
from tacbook.inputs.tables.reader import headers_of
from tacbook.inputs.tables.source import TableSource
from tacbook.inputs.tables.unread import has_word
from tacbook.inputs.values import YEARS
from tacbook.rules.definition.past_data import HISTORY, ByYear, History
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Series, SeriesTable
from tacbook.rules.definition.year_data import endings
from tacbook.years.file_form import column_spellings, usual_header
from tacbook.years.series import SeriesFile, read_series

# A catch this many times its limit, or this share of it, is probably in another unit.
_FAR_OVER, _FAR_UNDER = 50, 1 / 500
_OF_CATCHES, _OF_LIMITS = "catch(es)?|caught|landings?|landed", "tacs?|limits?|quotas?|set"
_MOST_SUGGESTED = 3


class Columns(NamedTuple):
    """By an input's id, or by a limit's name."""

    inputs: Mapping[str, Series]
    limits: Mapping[str, Series]
    catches: Mapping[str, Series]

    @property
    def table(self) -> SeriesTable:
        every = tuple(each for group in self for each in group.values())
        return SeriesTable(every[0].table, "Past years", every)


@lru_cache(maxsize=64)
def history_columns(procedure: Procedure) -> Columns:
    """The columns that a history table may have: each input, and each limit set and its catch."""
    table = procedure.own_key(HISTORY)
    carried = {
        name: each for each, names in procedure.courses.passing(False).items() for name in names
    }

    def of_input(each: Input) -> Series:
        plausible = each.plausible or each.credible
        return _column(table, each.id, each, each.allowed, plausible, each.may_be_zero)

    def of_limit(name: str, ending: str) -> Series:
        like = procedure.equations[name].quantity
        allowed = Range() if like.unit.is_mass else ANY
        top = getattr(getattr(carried.get(name), "plausible", None), "high", None)
        plausible = Range(0, top) if top and ending == "set" else None
        return _column(table, f"{name}_{ending}", like, allowed, plausible, True)

    names = [each.name for each in procedure.limits]
    groups = (
        {each.id: of_input(each) for each in procedure.every_input},
        {name: of_limit(name, "set") for name in names},
        {name: of_limit(name, "catch") for name in names},
    )
    # Names that differ only in their capitals cannot be told apart in a header.
    headers = Counter(h for group in groups for s in group.values() for h in column_spellings(s))
    return Columns(
        *(
            {
                key: s
                for key, s in group.items()
                if max(map(headers.__getitem__, column_spellings(s))) == 1
            }
            for group in groups
        )
    )


def _column(
    table: str,
    name: str,
    like: Quantity,
    allowed: Range,
    plausible: Range | None,
    may_be_zero: bool,
) -> Series:
    """An input that has a plausible range is checked by that, since real stocks leap."""
    return Series(
        table,
        name,
        like.symbol,
        like.meaning,
        like.unit,
        allowed=allowed,
        lag=0,
        codes={},
        steady=like.unit.is_mass and (may_be_zero or plausible is None),
        restated="never",
        error_of="",
        plausible=plausible,
        may_be_zero=may_be_zero,
    )


def read_history(
    source: TableSource, procedure: Procedure, year: int
) -> tuple[SeriesFile, History]:
    """Rows after ``year`` are read too, for a replay. Raises InputError."""
    columns = history_columns(procedure)
    if procedure.lists:  # the latest of a list may go by the list's own key
        headers = headers_of(source, {"year"})
        keys = (key for key in map(canonical, procedure.lists) if f"{key}.1" not in headers)
        latest = {f"{key}.1": key for key in keys if key in headers}
        source = replace(source, renamed={**latest, **source.renamed})
    file = read_series(source, columns.table, int(YEARS.high), (), columns.catches.values())
    file.doubts += [*_stray_years(file, year), *_catches_in_other_units(file, columns)]
    _doubt_unread_limits(file, procedure, columns)

    def by_year(group: Mapping[str, Series], in_tonnes: bool) -> ByYear:
        found: defaultdict[int, dict[str, float]] = defaultdict(dict)
        for key, series in group.items():
            for each, value in file.values_of(series).items() if series in file.columns else ():
                found[each][key] = series.unit.reported(value) if in_tonnes else value
        return dict(sorted(found.items()))

    message = f"is still {PLACEHOLDER}; give the catch, or leave the cell blank if it is unknown"
    return file, History(
        by_year(columns.inputs, False),
        by_year(columns.limits, True),
        by_year(columns.catches, True),
        tuple(file.problem(each, message) for each in file.due),
    )


def _stray_years(file: SeriesFile, year: int) -> Iterator[Doubt]:
    years = [int(each) for each in file.table.values["year"]]
    for row, each in enumerate(years):
        if each > year + 1 and each - 1 not in years:
            problem = file.table.problem(row, "year", f"{each} is still to come; check that year")
            yield Doubt(as_key("year", each), problem)


def _catches_in_other_units(file: SeriesFile, columns: Columns) -> Iterator[Doubt]:
    for name, series in columns.catches.items():
        limits = file.values_of(columns.limits[name]) if name in columns.limits else {}
        catches = file.values_of(series) if series in file.columns else {}
        far = [
            year
            for year, catch in catches.items()
            if catch > 0 < limits.get(year, 0) and not _FAR_UNDER < catch / limits[year] < _FAR_OVER
        ]
        for year in far[:1]:
            cell = series.at(year)
            message = (
                f"{amount(cell, catches[year])} is unlikely, against a limit of "
                f"{amount(cell, limits[year])}; check the units of both"
            )
            more = f" (and {len(far) - 1} more like it)" if len(far) > 1 else ""
            yield Doubt(as_key(series.column, year), file.problem(cell, message + more))


def _doubt_unread_limits(file: SeriesFile, procedure: Procedure, columns: Columns) -> None:
    """A header may name a limit and not what it holds of it, or a catch and not its limit."""
    names = {
        canonical(each.name) + ending: each.name
        for each in procedure.limits
        for ending in ("", *endings(TONNES))
    }
    absent = {
        words: [usual_header(e) for e in group.values() if e not in file.columns]
        for words, group in ((_OF_CATCHES, columns.catches), (_OF_LIMITS, columns.limits))
    }
    said = {each.key for each in file.doubts}
    for header in (e.header for e in file.table.unread if as_key(e.header) not in said):
        if header in names:
            meant = [f"{names[header]}_set{header.removeprefix(canonical(names[header]))}"]
        else:
            meant = next((v for words, v in absent.items() if has_word(header, words)), [])
        if meant:
            others = ["the like"] * (len(meant) > _MOST_SUGGESTED)
            options = listed([*meant[:_MOST_SUGGESTED], *others], "or")
            message = f"is not read; is it meant to be {options}?"
            problem = Problem(file.table.name, message, file.table.header_line, f"column {header}")
            file.doubts.append(Doubt(as_key(header), problem))
