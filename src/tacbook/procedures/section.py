"""What a year file says to one procedure, as plain data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal


@dataclass(frozen=True)
class Section:
    """``inputs`` and ``parameters`` are by id, in the specification's units.

    ``published`` is by step id, in the units of the results, with the digits that were printed.
    """

    year: int
    inputs: Mapping[str, float] = field(default_factory=dict)
    parameters: Mapping[str, float] = field(default_factory=dict)
    published: Mapping[str, Decimal] = field(default_factory=dict)
    source: str = ""
    comment: tuple[str, ...] = ()
