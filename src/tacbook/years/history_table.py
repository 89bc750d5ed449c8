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
from tacbook.errors import Finding
from tacbook.inputs.checks import as_key
from tacbook.inputs.spelling import PLACEHOLDER, canonical
from tacbook.inputs.tables.reader import headers_of
from tacbook.inputs.tables.source import TableSource
from tacbook.inputs.tables.unread import has_word
from tacbook.inputs.values import YEARS
from tacbook.rules.checks.likely_sizes import CATCH_ENDING, SizeFault
from tacbook.rules.definition.past_data import HISTORY, ByYear, History
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Series, SeriesTable
from tacbook.rules.definition.value_keys import endings
from tacbook.years.file_form import column_spellings, usual_header
from tacbook.years.series import SeriesFile, read_series

# A catch this many times its limit, or this share of it, is probably in another unit.
_FAR_OVER = 50
_FAR_UNDER = 1 / 500
# Words by which a header that is not read may show what it is meant to be.
_OF_CATCHES = "catch(es)?|caught|landings?|landed"
_OF_LIMITS = "tacs?|limits?|quotas?|set"
_MOST_SUGGESTED = 3


class HistoryColumns(NamedTuple):
    """The columns of a history. Inputs are by id, and limits and catches by the limit's name."""

    inputs: Mapping[str, Series]
    limits: Mapping[str, Series]
    catches: Mapping[str, Series]

    @property
    def table(self) -> SeriesTable:
        every = (*self.inputs.values(), *self.limits.values(), *self.catches.values())
        return SeriesTable(every[0].table, "Past years", every)


@lru_cache(maxsize=64)
def history_columns(procedure: Procedure) -> HistoryColumns:
    """The columns that a history table may have: each input, and each limit set and its catch."""
    table = procedure.own_key(HISTORY)
    inputs = {}
    for quantity in procedure.every_input:
        plausible = quantity.plausible or quantity.credible
        inputs[quantity.id] = _column(
            table, quantity.id, quantity, quantity.allowed, plausible, quantity.may_be_zero
        )

    passes_to = {}
    for previous, names in procedure.courses.passing(is_held=False).items():
        passes_to.update(dict.fromkeys(names, previous))
    limits, catches = {}, {}
    for limit in procedure.limits:
        name = limit.name
        like = procedure.equations[name].quantity
        allowed = Range() if like.unit.is_mass else ANY
        plausible = _plausible_limits(passes_to.get(name))
        limits[name] = _column(table, f"{name}_set", like, allowed, plausible, may_be_zero=True)
        catches[name] = _column(table, name + CATCH_ENDING, like, allowed, None, may_be_zero=True)
    return _without_clashes(HistoryColumns(inputs, limits, catches))


def _plausible_limits(previous: Input | None) -> Range | None:
    """A limit is plausible up to the top of the range of the input to which it passes."""
    if previous is None or previous.plausible is None or not previous.plausible.high:
        return None
    return Range(0, previous.plausible.high)


def _without_clashes(columns: HistoryColumns) -> HistoryColumns:
    """Leave out the columns that share a header, as names that differ only in capitals do."""
    uses: Counter[str] = Counter()
    for group in columns:
        for series in group.values():
            uses.update(column_spellings(series).keys())

    def distinct(group: Mapping[str, Series]) -> dict[str, Series]:
        return {
            key: series
            for key, series in group.items()
            if all(uses[header] == 1 for header in column_spellings(series))
        }

    return HistoryColumns(
        distinct(columns.inputs), distinct(columns.limits), distinct(columns.catches)
    )


def _column(
    table: str,
    name: str,
    like: Quantity,
    allowed: Range,
    plausible: Range | None,
    may_be_zero: bool,
) -> Series:
    """A column of a history, with the symbol, meaning and unit of the quantity that it is ``like``.

    An input that has a plausible range is checked by that alone, since real stocks leap.
    """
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
    """Read a history, with any rows after ``year``, which a replay may use. Raises InputError."""
    columns = history_columns(procedure)
    source = _with_lists_by_their_keys(source, procedure)
    file = read_series(source, columns.table, int(YEARS.high), (), columns.catches.values())
    file.doubts += _stray_years(file, year)
    file.doubts += _catches_in_other_units(file, columns)
    file.doubts += _unread_limits(file, procedure, columns)
    message = f"is still {PLACEHOLDER}; give the catch, or leave the cell blank if it is unknown"
    return file, History(
        _by_year(file, columns.inputs, in_tonnes=False),
        _by_year(file, columns.limits, in_tonnes=True),
        _by_year(file, columns.catches, in_tonnes=True),
        tuple(file.problem(cell, message) for cell in file.due),
    )


def _with_lists_by_their_keys(source: TableSource, procedure: Procedure) -> TableSource:
    """Let a column that has a list's own key stand for the latest item of that list."""
    if not procedure.lists:
        return source
    headers = headers_of(source, {"year"})
    renamed = {}
    for key in map(canonical, procedure.lists):
        if key in headers and f"{key}.1" not in headers:
            renamed[f"{key}.1"] = key
    return replace(source, renamed={**renamed, **source.renamed})


def _by_year(file: SeriesFile, group: Mapping[str, Series], in_tonnes: bool) -> ByYear:
    """The values in one group of columns, by year and then by the column's key."""
    rows: defaultdict[int, dict[str, float]] = defaultdict(dict)
    for key, series in group.items():
        if series in file.columns:
            for year, value in file.values_of(series).items():
                rows[year][key] = series.unit.reported(value) if in_tonnes else value
    return dict(sorted(rows.items()))


def _stray_years(file: SeriesFile, this_year: int) -> Iterator[Finding]:
    """A doubt for each future year that does not follow on from another row."""
    years = [int(year) for year in file.table.values["year"]]
    for row, year in enumerate(years):
        if year > this_year + 1 and year - 1 not in years:
            oddity = f"{year} is still to come"
            problem = file.table.problem(row, "year", f"{oddity}; check that year")
            yield problem.as_doubt(as_key("year", year)).read_as(f"the year {oddity}")


def _catches_in_other_units(file: SeriesFile, columns: HistoryColumns) -> Iterator[Finding]:
    """One doubt for each column of catches that has any far from its limit."""
    for name, series in columns.catches.items():
        limits = file.values_of(columns.limits[name]) if name in columns.limits else {}
        catches = file.values_of(series) if series in file.columns else {}
        far = [year for year, catch in catches.items() if _is_far(catch, limits.get(year, 0))]
        if not far:
            continue
        year = far[0]
        cell = series.at(year)
        fault = SizeFault(
            amount(cell, catches[year]),
            f"is unlikely, against a limit of {amount(cell, limits[year])}",
            "check the units of both",
        )
        more = f" (and {len(far) - 1} more like it)" if len(far) > 1 else ""
        doubt = file.problem(cell, f"{fault}{more}").as_doubt(as_key(series.column, year))
        yield doubt.read_as(fault.said_of(f"the catch for {year}") + more)


def _is_far(catch: float, limit: float) -> bool:
    return catch > 0 and limit > 0 and not _FAR_UNDER < catch / limit < _FAR_OVER


def _unread_limits(
    file: SeriesFile, procedure: Procedure, columns: HistoryColumns
) -> list[Finding]:
    """A doubt for each column that is not read, but seems meant for a limit or a catch."""
    already_doubted = {doubt.key for doubt in file.doubts}
    doubts = []
    for column in file.table.unread:
        header = column.header
        if as_key(header) in already_doubted:
            continue
        meant = _may_be_meant_as(header, file, procedure, columns)
        if len(meant) > _MOST_SUGGESTED:
            meant = [*meant[:_MOST_SUGGESTED], "the like"]
        if meant:
            oddity = "some figures that may be limits or catches are not used"
            message = f"is not read; is it meant to be {listed(meant, 'or')}?"
            problem = Finding(file.table.name, message, file.table.header_line, f"column {header}")
            doubts.append(problem.as_doubt(as_key(header)).read_as(oddity))
    return doubts


def _may_be_meant_as(
    header: str, file: SeriesFile, procedure: Procedure, columns: HistoryColumns
) -> list[str]:
    """The headers to suggest for one that has only a limit's name, or only a word such as catch."""
    for limit in reversed(procedure.limits):
        for ending in ("", *endings(TONNES)):
            if header == canonical(limit.name) + ending:
                return [f"{limit.name}_set{ending}"]
    for words, group in ((_OF_CATCHES, columns.catches), (_OF_LIMITS, columns.limits)):
        if has_word(header, words):
            return [usual_header(series) for series in group.values() if series not in file.columns]
    return []
