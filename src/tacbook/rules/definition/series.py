"""Yearly series, whose values come from a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from tacbook.base import words
from tacbook.equations import Input, Range, Unit
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.parsing import Formula
from tacbook.equations.symbols import with_subscript
from tacbook.indices.methods import Method
from tacbook.rules.definition.value_keys import ValueKey


def by_series(values: Mapping[str, float]) -> dict[str, dict[int, float]]:
    """Values that are by an observation's id, sorted by the id of its series and then by year."""
    grouped: dict[str, dict[int, float]] = {}
    for id, value in values.items():
        key = ValueKey.of(id)
        if key.year is not None:
            grouped.setdefault(key.column, {})[key.year] = value
    return {series: dict(sorted(by_year.items())) for series, by_year in grouped.items()}


@dataclass(frozen=True, eq=False)
class Series:
    """A yearly series, which is one column of a table.

    The latest value used for the limits of Y is that of Y - ``lag``. A column of names has their
    ``codes``. One that is ``steady`` is checked against its neighbours for slips. ``restated``
    says which of this year's values next year has to give afresh. A column of a family is also
    the column ``stem`` of a long table, in the rows that have its ``members``.
    """

    table: str
    column: str
    symbol: str
    meaning: str
    unit: Unit
    allowed: Range
    lag: int
    codes: Mapping[str, float]
    steady: bool
    restated: Literal["never", "latest", "whole"]
    error_of: str
    plausible: Range | None
    may_be_zero: bool
    stem: str = ""
    members: Mapping[str, str] = field(default_factory=dict)
    _observations: "dict[int, Observation]" = field(default_factory=dict, repr=False)

    @property
    def id(self) -> str:
        return ValueKey(self.column, self.table).id

    def at(self, year: int) -> "Observation":
        """The quantity that stands for its value in a year. It is the same object each time."""
        if year not in self._observations:
            made = Observation(
                ValueKey(self.column, self.table, year).id,
                with_subscript(self.symbol, str(year)),
                f"{self.meaning} for {year}",
                self.unit,
                allowed=self.allowed,
                plausible=self.plausible,
                may_be_zero=self.may_be_zero,
                series=self,
                year=year,
            )
            self._observations.setdefault(year, made)  # another thread may have been first
        return self._observations[year]

    def given(self, inputs: Mapping[str, float]) -> dict[int, float]:
        """Its values among these, by year. A section and a table each keep an index of theirs."""
        return by_series(inputs).get(self.id, {})


@dataclass(frozen=True, eq=False, kw_only=True)
class Observation(Input):
    """One year of a series, as an input to the formulas."""

    series: Series
    year: int


class Projection(NamedTuple):
    """The intervals, by year, within which a series or an input was projected to lie.

    ``formula`` puts the ``subject`` on the scale of the intervals.
    For an input, the year is that of the limits.
    """

    subject: Series | Input
    formula: Formula
    intervals: Mapping[int, tuple[float, float]]
    percent: float
    running_years: int

    @property
    def lag(self) -> int:
        return self.subject.lag if isinstance(self.subject, Series) else 0

    def years_given(self, inputs: Mapping[str, float], year: int) -> list[int]:
        """The years for which these inputs, of the limits for ``year``, have its subject."""
        if isinstance(self.subject, Series):
            return list(self.subject.given(inputs))
        return [year] if self.subject.id in inputs else []


class SeriesTable(NamedTuple):
    """A table that a procedure declares, with a Series for each column."""

    name: str
    meaning: str
    series: tuple[Series, ...]


@dataclass(eq=False, kw_only=True)
class Window(Aggregate):
    """A statistic of some series over a run of years. A baseline's years do not move."""

    years: range
    series: tuple[Series, ...]
    is_baseline: bool

    def __str__(self) -> str:
        return words.span(self.years)


class RawData(NamedTuple):
    """Raw tables that a year file may name under ``key``, in place of the series that they give."""

    key: str
    gives: SeriesTable
    method: Method

    @property
    def roles(self) -> tuple[str, ...]:
        return self.method.roles

    def is_named(self, section: Mapping[str, Any]) -> bool:
        """Whether a section, as it was typed, names these raw tables."""
        entry = section.get(self.key)
        if self.roles:
            return isinstance(entry, dict) and any(role in entry for role in self.roles)
        return self.key in section
