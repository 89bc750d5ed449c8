"""What a year file says of the years before it: their history, and the routine assessment."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from tacbook.errors import Finding

HISTORY, ASSESSMENT = "history", "assessment"
ByYear: TypeAlias = Mapping[int, Mapping[str, float]]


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


class Answer(NamedTuple):
    """The working group's answer to one question of the checklist."""

    is_yes: bool
    remark: str
