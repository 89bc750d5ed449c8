"""What a year file says of the years before it: their history, and the routine assessment."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from tacbook.errors import Finding
from tacbook.inputs.spelling import canonical

HISTORY, ASSESSMENT = "history", "assessment"
ByYear: TypeAlias = Mapping[int, Mapping[str, float]]
Intervals: TypeAlias = Mapping[int, tuple[float, float]]


@dataclass(frozen=True)
class History:
    """The inputs, limits and catches of earlier years, by year.

    ``inputs`` are by id, in the procedure's units. The rest is by limit, with masses in tonnes.
    ``due`` has the catches that are still to be filled in.
    """

    inputs: ByYear = field(default_factory=dict)
    limits: ByYear = field(default_factory=dict)
    catches: ByYear = field(default_factory=dict)
    due: tuple[Finding, ...] = ()

    @property
    def years(self) -> list[int]:
        return sorted({*self.inputs, *self.limits, *self.catches})


class Assessed(NamedTuple):
    """The routine assessment of one stock in one year.

    Masses are in tonnes. None is a value that was not given.
    """

    stock: str
    year: int
    spawning_biomass: float | None
    target: float | None
    limit: float | None
    recruitment: float | None
    recruitment_lower: float | None
    recruitment_upper: float | None

    @property
    def has_results(self) -> bool:
        return self.spawning_biomass is not None or self.recruitment is not None

    @property
    def has_bounds(self) -> bool:
        """Whether the table gives either bound on its recruitment."""
        return self.recruitment_lower is not None or self.recruitment_upper is not None


class ProjectedStock(NamedTuple):
    """The intervals that a study projected for one stock, by the year at whose close they hold.

    Spawning biomass is in tonnes, and recruitment in billions.
    """

    percent: float
    spawning_biomass: Intervals
    recruitment: Intervals


def stock_named(assessed: str, stocks: Sequence[str]) -> str:
    """The study's stock that an assessment's name stands for. Empty if there is none.

    An assessment may put a genus's initial before the name, or name none if there is one.
    """
    name = canonical(re.sub(r"^\w\. *", "", assessed))
    if not name:
        return stocks[0] if len(stocks) == 1 else ""
    return next((each for each in stocks if canonical(each) == name), "")


class Answer(NamedTuple):
    """The working group's answer to one question of the checklist."""

    is_yes: bool
    remark: str
