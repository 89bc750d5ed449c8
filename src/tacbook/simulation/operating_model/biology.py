"""What a study says of its stocks, fleets and observations, as plain data."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from tacbook.equations.arrays import Array
from tacbook.errors import Place
from tacbook.inputs.forms import Placed
from tacbook.simulation.value_names import in_tonnes

# The key among a stock's numbers, in whichever unit the study typed it.
RISK_THRESHOLD = in_tonnes("risk_threshold")


@dataclass(frozen=True)
class Stock:
    """One stock's biology: its ages, its recruitment curve and its numbers, such as mortality.

    Each of ``numbers`` has a row for each age, or one, and a column for each draw, or one. The
    multipliers are by year.
    """

    name: str
    ages: int
    curve: str
    numbers: Mapping[str, Array]
    first_age: int = 0
    recruitment_multiplier: Mapping[int, float] = field(default_factory=dict)
    mortality_multiplier: Mapping[int, float] = field(default_factory=dict)


class Selection(NamedTuple):
    """The part of a stock that a fleet catches or an observation sees.

    The arrays have a row for each age. With no ``weight_g``, the stock's own weights apply.
    """

    stock: str
    selectivity: Array
    weight_g: Array | None


class Season(NamedTuple):
    """One instant at which a fleet fishes. ``catch`` is the formula for its year up to then."""

    month: float
    catch: Placed
    bycatch_limit: Placed | None
    targets: tuple[Selection, ...]


@dataclass(frozen=True)
class Fleet:
    """One fleet: its seasons, its bycatch and its catches before the first year of limits.

    ``catch_before`` is in tonnes, by year. A cv is one number, or one for each draw.
    """

    name: str
    seasons: tuple[Season, ...]
    cv: Any
    encounter_rate: float | None
    bycatch: Selection | None
    bycatch_cv: Any
    catch_before: Mapping[int, float]

    @property
    def stocks(self) -> list[str]:
        return [each.stock for each in self.seasons[0].targets]


class Measure(NamedTuple):
    """What an observation measures: fish in the sea, or what ``fleets`` have caught this year."""

    parts: tuple[Selection, ...]
    fleets: tuple[str, ...]


@dataclass(frozen=True)
class ObservationModel:
    """How the model makes one of the procedure's inputs or series, and with what error.

    One with no ``measure`` is the constant ``value``. With no ``bias``, it is scaled to its
    history.
    """

    key: str
    place: Place
    month: float
    is_mass: bool
    measure: Measure | None = None
    over: Measure | None = None
    bias: Any = 1
    cv: Any = 0
    creep: float = 0
    power: float = 1
    autocorrelation: float = 0
    missed: float = 0
    cruise: str = ""
    value: float = 0


class Removal(NamedTuple):
    """One instant at which a fleet takes a stock, as its target or as its bycatch."""

    fleet: str
    month: float
    part: Selection

    @property
    def key(self) -> tuple[str, float, str]:
        return self.fleet, self.month, self.part.stock


@dataclass(frozen=True)
class Biology:
    """All that a study says of one operating model: its stocks, fleets and observations.

    ``draw_weights`` has a weight for each row of the table of draws, if there is one.
    """

    stocks: Mapping[str, Stock]
    fleets: Mapping[str, Fleet]
    observations: Mapping[str, ObservationModel]
    revision_months: tuple[float, ...]
    draw_weights: Array | None = None

    @property
    def years_before(self) -> int:
        """How many years of given catches come before the first year of limits."""
        return max((len(each.catch_before) for each in self.fleets.values()), default=0)

    @property
    def draw_count(self) -> int:
        return 1 if self.draw_weights is None else len(self.draw_weights)

    def removals(self, stock: str) -> list[Removal]:
        """Each catch or bycatch that is taken from a stock in a year, in order of month."""
        removals = [
            Removal(fleet.name, season.month, part)
            for fleet in self.fleets.values()
            for season in fleet.seasons
            for part in (*season.targets, fleet.bycatch)
            if part is not None and part.stock == stock
        ]
        return sorted(removals, key=lambda removal: removal.month)


class Gear(NamedTuple):
    """A selectivity of a ``stock``, a bias or a cv.

    ``owners`` has the paths in a study under which that ``key`` sets it, the most general first.
    """

    owners: tuple[str, ...]
    key: str
    stock: str = ""


def with_gear(biology: Biology, change: Callable[[Gear, Any], Any]) -> Biology:
    """The biology with ``change`` applied to each selectivity, bias and cv.

    Those are the numbers of the fleets and observations that draws may vary.
    """

    def selection(part: Selection, *owners: str) -> Selection:
        gear = Gear(owners, "selectivity", part.stock)
        return part._replace(selectivity=change(gear, part.selectivity))

    def season(own: Season, path: str, number: int) -> Season:
        # A selectivity for the whole fleet or season is clear only if it has one stock.
        general = [path, f"{path}.seasons.{number}"] if len(own.targets) == 1 else []
        targets = [selection(part, *general, f"{path}.stocks.{part.stock}") for part in own.targets]
        return own._replace(targets=tuple(targets))

    def fleet(own: Fleet, path: str) -> Fleet:
        seasons = tuple(season(each, path, n) for n, each in enumerate(own.seasons, 1))
        own = replace(own, seasons=seasons, cv=change(Gear((path,), "cv"), own.cv))
        if own.bycatch is None:
            return own
        cv = change(Gear((f"{path}.bycatch",), "cv"), own.bycatch_cv)
        return replace(own, bycatch=selection(own.bycatch, f"{path}.bycatch"), bycatch_cv=cv)

    def measure(own: Measure, path: str) -> Measure:
        owners = [path] if len(own.parts) == 1 else []
        return own._replace(parts=tuple(selection(each, *owners) for each in own.parts))

    def observation(own: ObservationModel, path: str) -> ObservationModel:
        if own.measure is None:
            return own
        return replace(
            own,
            measure=measure(own.measure, path),
            over=own.over and measure(own.over, f"{path}.over"),
            bias=change(Gear((path,), "bias"), own.bias),
            cv=change(Gear((path,), "cv"), own.cv),
        )

    observations = biology.observations.items()
    return replace(
        biology,
        fleets={name: fleet(each, f"fleets.{name}") for name, each in biology.fleets.items()},
        observations={key: observation(each, f"observations.{key}") for key, each in observations},
    )


def for_rows(biology: Biology, rows: Any) -> Biology:
    """The biology with a column for each simulation, given its row of the table of draws."""

    def picked(values: Any) -> Any:
        is_drawn = np.ndim(values) > 0 and values.shape[-1] != 1
        return values[..., rows] if is_drawn else values

    stocks = {
        name: replace(stock, numbers={key: picked(each) for key, each in stock.numbers.items()})
        for name, stock in biology.stocks.items()
    }
    return replace(with_gear(biology, lambda _, values: picked(values)), stocks=stocks)
