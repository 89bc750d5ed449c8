"""What a year file says to one procedure, as plain data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

JUNE = "june"


@dataclass(frozen=True)
class Decision:
    """The working group's own outcome, with any limits, in tonnes, that depart from the OMP."""

    exceptional_circumstances: bool
    reason: str = ""
    limits: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Section:
    """``inputs`` and ``parameters`` are by id, in the specification's units.

    ``published`` is by step id, in the units of the results, with the digits that were printed.
    ``columns`` has each table.column that was given, and ``warnings`` what reading them found.
    A series that is ``held_back`` keeps last year's window, midway through a bridge.
    """

    year: int
    inputs: Mapping[str, float] = field(default_factory=dict)
    parameters: Mapping[str, float] = field(default_factory=dict)
    published: Mapping[str, Decimal] = field(default_factory=dict)
    readings: Mapping[str, str] = field(default_factory=dict)
    only: str = ""
    has_june: bool = False
    decision: Decision | None = None
    june_decision: Decision | None = None
    source: str = ""
    comment: tuple[str, ...] = ()
    columns: frozenset[str] = frozenset()
    warnings: tuple[str, ...] = ()
    held_back: frozenset[str] = frozenset()

    def y(self, series_id: str) -> int:
        """The specifications' year y, by which a series' window is placed."""
        return self.year - 1 - (series_id in self.held_back)

    @property
    def decisions(self) -> list[Decision]:
        return [each for each in (self.decision, self.june_decision) if each is not None]

    @property
    def decided_limits(self) -> dict[str, float]:
        """In tonnes, with June's in place of January's."""
        return {name: value for each in self.decisions for name, value in each.limits.items()}
