"""Yearly series, whose values come from a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal, NamedTuple

from tacbook.equations import Expr, Input, Range, Unit, aggregates


@dataclass(frozen=True, eq=False)
class Series:
    """One column of a table.

    ``symbol`` has # for the year. The latest value used for the limits of Y is that of Y - ``lag``.
    A column of names has their ``codes``. An index is checked against its neighbours for slips.
    ``restated`` says which of this year's values next year has to give afresh.
    """

    table: str
    column: str
    symbol: str
    meaning: str
    unit: Unit
    lag: int = 1
    allowed: Range = Range()
    codes: Mapping[str, float] = field(default_factory=dict)
    is_index: bool = True
    restated: Literal["never", "latest", "whole"] = "never"

    @property
    def id(self) -> str:
        return f"{self.table}.{self.column}"

    def at(self, year: int) -> "Observation":
        return _observation(self, year)

    def given(self, inputs: Mapping[str, float]) -> dict[int, float]:
        """The values among a section's inputs, by year."""
        prefix = f"{self.id}."
        found = ((id.removeprefix(prefix), v) for id, v in inputs.items() if id.startswith(prefix))
        return dict(sorted((int(year), value) for year, value in found))


@dataclass(frozen=True, eq=False, kw_only=True)
class Observation(Input):
    series: Series
    year: int


@cache
def _observation(series: Series, year: int) -> Observation:
    return Observation(
        f"{series.id}.{year}",
        series.symbol.replace("#", str(year)),
        f"{series.meaning} for {year}",
        series.unit,
        allowed=series.allowed,
        required=False,
        series=series,
        year=year,
    )


class SeriesTable(NamedTuple):
    name: str
    meaning: str
    series: tuple[Series, ...]


class Window(NamedTuple):
    """A run of years, with its ends as the specification writes them under and over a sum."""

    years: range
    first: str
    last: str

    @classmethod
    def fixed(cls, first: int, last: int) -> "Window":
        return cls(range(first, last + 1), str(first), str(last))

    @classmethod
    def recent(cls, y: int, furthest: int, nearest: int) -> "Window":
        """The years y - furthest to y - nearest."""
        first, last = (f"y-{back}" if back else "y" for back in (furthest, nearest))
        return cls(range(y - furthest, y - nearest + 1), first, last)

    def sigma(self, series: Series, index: str) -> str:
        """The series summed over the window, in TeX."""
        return rf"\sum_{{{index}={self.first}}}^{{{self.last}}} {series.symbol.replace('#', index)}"

    def total(self, series: Series, index: str) -> Expr:
        return aggregates.total(map(series.at, self.years), self.sigma(series, index))

    def __str__(self) -> str:
        return f"{self.years[0]}–{self.years[-1]}"


class RawData(NamedTuple):
    """Raw tables that a year file may name under ``key``, in place of the series that they give.

    With ``roles``, there is a table under each, of which the first is required.
    """

    key: str
    gives: SeriesTable
    roles: tuple[str, ...] = ()

    def is_named(self, section: Mapping[str, Any]) -> bool:
        entry = section.get(self.key)
        if self.roles:
            return isinstance(entry, dict) and any(role in entry for role in self.roles)
        return self.key in section
