"""What a study says of its stocks, fleets and observations, as plain data."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from tacbook.equations.arrays import Array
from tacbook.errors import Place
from tacbook.inputs.forms import Placed


@dataclass(frozen=True)
class Stock:
    """Each of ``numbers`` has a row for each age, or one, and a column for each draw, or one."""

    name: str
    ages: int
    curve: str
    numbers: Mapping[str, Array]


class Selection(NamedTuple):
    """Part of a stock. The arrays have a row for each age; no ``weight_g`` means the stock's."""

    stock: str
    selectivity: Array
    weight_g: Array | None


class Season(NamedTuple):
    month: float
    catch: Placed
    bycatch_limit: Placed | None
    targets: tuple[Selection, ...]


@dataclass(frozen=True)
class Fleet:
    """``catch_before`` is in tonnes, by year."""

    name: str
    seasons: tuple[Season, ...]
    cv: float
    encounter_rate: float | None
    bycatch: Selection | None
    bycatch_cv: float
    catch_before: Mapping[int, float]

    @property
    def stocks(self) -> list[str]:
        return [each.stock for each in self.seasons[0].targets]


class Measure(NamedTuple):
    """Fish in the sea or, with ``fleets``, in their catches so far this year."""

    parts: tuple[Selection, ...]
    fleets: tuple[str, ...]


@dataclass(frozen=True)
class Observation:
    """One with no ``measure`` is the constant ``value``. No ``bias`` scales it to its history."""

    key: str
    place: Place
    month: float
    is_mass: bool
    measure: Measure | None = None
    over: Measure | None = None
    bias: float | None = 1
    cv: float = 0
    autocorrelation: float = 0
    missed: float = 0
    cruise: str = ""
    value: float = 0


@dataclass(frozen=True)
class Biology:
    """``draw_weights`` has one for each row of the table of draws, if there is one."""

    stocks: Mapping[str, Stock]
    fleets: Mapping[str, Fleet]
    observations: Mapping[str, Observation]
    revision_months: tuple[float, ...]
    draw_weights: Array | None = None

    @property
    def years_before(self) -> int:
        return max((len(each.catch_before) for each in self.fleets.values()), default=0)
