"""What a batch of simulations did, year by year."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from tacbook.equations.arrays import Array
from tacbook.errors import Finding, Place
from tacbook.inputs.checks import as_key
from tacbook.rules.definition.series import Series
from tacbook.simulation.closed_loop.limit_totals import LimitTotals
from tacbook.simulation.management.applied_cases import Label
from tacbook.simulation.management.prepared_procedure import Subject

MSY = "msy_t"
SPAWNING_AT_MSY = "spawning_at_msy_t"
RATE_AT_MSY = "harvest_rate_at_msy"
REFERENCE_POINTS = (MSY, SPAWNING_AT_MSY, RATE_AT_MSY)
HARVEST_RATE = "harvest_rate"
# If this is kept, a batch counts the cases and bounds that decide its limits.
APPLIED = ":applied"
# If this is kept, a batch adds up each of its limits over the years.
LIMIT_TOTALS = ":limit_totals"
# The column that marks where the procedure gave no answer.
NO_ANSWER = ":no_answer"
_RECRUITMENT = ":recruitment"


def spawning_column(stock: str) -> str:
    return f"{stock}.spawning_biomass_t"


def recruitment_column(stock: str) -> str:
    """The column of a stock's recruits in billions, which is kept for its projected intervals."""
    return f"{stock}{_RECRUITMENT}"


def catch_column(fleet: str) -> str:
    return f"{fleet}.catch_t"


def expected_column(subject: Subject) -> str:
    """The column of what an observation would have been without its error."""
    return f"expected:{subject.id}"


def is_in_trajectories(column: str) -> bool:
    """Whether a user sees this column. One with a colon in its name is for the statistics alone."""
    return ":" not in column


def is_in_paths(column: str) -> bool:
    """Whether this column may be kept whole, for figures and intervals."""
    return is_in_trajectories(column) or column.endswith(_RECRUITMENT)


class Oddity(NamedTuple):
    """Something odd in a run. It is warned of if it happens in ``least_share`` of the years."""

    doubt: Finding
    least_share: float


class Failure(NamedTuple):
    """The first year in which the procedure gave no answer, for one position in a batch."""

    position: int
    year: int
    stage: int
    values: dict[str, float]


@dataclass
class Log:
    """What a batch did. ``yearly`` has a value for each year of limits, by column.

    A name with a colon in it is for the statistics alone. Values are in the unit of the results,
    but for those of ``input.``, ``limit.`` and ``observed.``, which are in the procedure's.
    ``unseen`` has, by series, the first year whose value some limits wanted before there was one,
    and the year of those limits. For each simulation, ``oddities`` counts the years in which each
    thing happened, and ``applied`` those in which a case or bound decided a limit.
    """

    size: int
    years: range
    yearly: defaultdict[str, dict[int, Any]] = field(default_factory=lambda: defaultdict(dict))
    constants: dict[str, Any] = field(default_factory=dict)
    stocks: dict[str, None] = field(default_factory=dict)
    fleets: dict[str, None] = field(default_factory=dict)
    observed: dict[Subject, None] = field(default_factory=dict)
    first_observed: dict[Subject, Array] = field(default_factory=dict)
    oddities: dict[Oddity, Any] = field(default_factory=dict)
    unseen: dict[Series, tuple[int, int]] = field(default_factory=dict)
    applied: dict[Label, Any] = field(default_factory=dict)
    limit_totals: dict[str, LimitTotals] = field(default_factory=dict)
    failure: Failure | None = None
    is_finished: bool = False
    _tables: dict[str, Array] = field(default_factory=dict)

    def count(self, place: Place, what: str, times: Any, least_share: float = 0) -> None:
        """Add to each simulation's count of the years in which something odd happened."""
        if times.any():
            oddity = Oddity(place.doubt(as_key(place.key), what), least_share)
            self.oddities[oddity] = self.oddities.get(oddity, np.zeros(self.size, np.int64)) + times

    def stock_constant(self, stock: str, key: str) -> Any:
        """One of a stock's fixed values, such as its unfished biomass. None if it has none."""
        return self.constants.get(f"{stock}:{key}")

    def set_stock_constant(self, stock: str, key: str, values: Array) -> None:
        self.constants[f"{stock}:{key}"] = values.copy()

    def record(self, column: str, year: int, values: Any) -> None:
        """Copy the values for a year of limits straight into their column's table."""
        row = self.table(column)[self.years.index(year)]
        row[:] = values
        self.yearly[column][year] = row

    def table(self, column: str) -> Array:
        """A column's values, with a row for each year and a column for each simulation."""
        if column not in self._tables:
            by_year, table = self.yearly[column], np.empty((len(self.years), self.size))
            for row, year in zip(table, self.years, strict=True):
                row[:] = by_year.get(year, np.nan)
                if year in by_year:  # so that the values are not held twice
                    by_year[year] = row
            self._tables[column] = table
        return self._tables[column]
