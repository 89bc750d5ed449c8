"""What a year file says to one procedure, as plain data."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from tacbook.equations import Unit
from tacbook.errors import Place
from tacbook.inputs.doubts import Doubt
from tacbook.rules.series import Projection

JUNE = "june"
# The one reading that chooses between two series, and not between two formulas.
DELTA_READING = "delta"
SECTION_KEYS = (
    *("procedure", "source", "comment", "parameters", "readings", "published", "decision"),
    *("only", "confirmed", "intervals", JUNE),
)
TO_CONFIRM = "list {} under confirmed: in this section of the year file"


def endings(unit: Unit) -> dict[str, int]:
    """How a key or header may end, with the power of ten that makes a mass tonnes."""
    return {"_t": 0, "_kt": 3} if unit.is_mass else {"": 0}


@dataclass(frozen=True)
class Decision:
    """The working group's own outcome, with any limits that depart from the OMP, in tonnes."""

    exceptional_circumstances: bool
    reason: str = ""
    limits: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Section:
    """``inputs`` and ``parameters`` are by id, in the specification's units.

    ``published`` is by step id, in the units of the results, with the digits that were printed.
    ``columns`` has each table.column that was given, and ``warnings`` and ``doubts`` what reading
    them found. ``places`` says where each value was typed. ``alternatives`` has the CPUE that
    trawls give under each option of the reading delta. ``projections`` are those of a ``study``.
    A series that is ``held_back`` keeps last year's window, midway through a bridge.
    """

    name: str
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
    doubts: tuple[Doubt, ...] = ()
    confirmed: frozenset[str] = frozenset()
    places: Mapping[str, Place] = field(default_factory=dict)
    alternatives: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    delta_doubt: Doubt | None = None
    projections: tuple[Projection, ...] = ()
    study: str = ""
    held_back: frozenset[str] = frozenset()

    def with_reading(self, name: str, option: str) -> "Section":
        derived = self.alternatives.get(option, {}) if name == DELTA_READING else {}
        readings = {**self.readings, name: option}
        return replace(self, readings=readings, inputs={**self.inputs, **derived})

    @property
    def decisions(self) -> list[Decision]:
        return [each for each in (self.decision, self.june_decision) if each is not None]

    @property
    def decided_limits(self) -> dict[str, float]:
        """In tonnes, with June's in place of January's."""
        return {name: value for each in self.decisions for name, value in each.limits.items()}
