"""A value's name: its id inside the code, and the keys by which it is typed and reported."""

import re
from typing import NamedTuple

from tacbook.equations import Quantity, Unit

IN_TONNES = "_t"
IN_KILOTONNES = "_kt"
_YEAR = re.compile(r"\d{3,}")  # a list's items are numbered too
_LAGGED = re.compile(r"(?P<name>.*)_lag(?P<lag>-?\d+)")


class ValueKey(NamedTuple):
    """The parts of a value's id.

    | id                   | group   | name            | year | lag |
    | -------------------- | ------- | --------------- | ---- | --- |
    | previous_tac         |         | previous_tac    |      |     |
    | spring.recruits      | spring  | recruits        |      |     |
    | surveys.biomass.2017 | surveys | biomass         | 2017 |     |
    | smoothed_lag2        |         | smoothed        |      | 2   |
    | shares.1             | shares  | 1               |      |     |

    The group is a revision, a table or a list. A ``lag`` counts back from the latest year for
    which a yearly equation is worked.
    """

    name: str
    group: str = ""
    year: int | None = None
    lag: int | None = None

    @classmethod
    def of(cls, id: str) -> "ValueKey":
        """The key of an input, a parameter, a series or one of its values."""
        group, _, name = id.rpartition(".")
        if _YEAR.fullmatch(name) and "." in group:
            return cls.of(group)._replace(year=int(name))
        return cls(name, group)

    @classmethod
    def of_step(cls, id: str) -> "ValueKey":
        lagged = _LAGGED.fullmatch(id)
        return cls(lagged["name"], lag=int(lagged["lag"])) if lagged else cls(id)

    @property
    def id(self) -> str:
        return self.with_ending("")

    @property
    def column(self) -> str:
        """The id without its year, which for a table's value is that of its series."""
        return self._replace(year=None).id

    def typed(self, unit: Unit) -> str:
        """Its dotted key in a section of a year file and in results, where a mass is in tonnes."""
        return self.with_ending(IN_TONNES if unit.is_mass else "")

    def with_ending(self, ending: str) -> str:
        key = self.name if self.lag is None else f"{self.name}_lag{self.lag}"
        key += ending
        if self.group:
            key = f"{self.group}.{key}"
        return key if self.year is None else f"{key}.{self.year}"


def key_of(quantity: Quantity) -> str:
    """A quantity's typed key, such as spring.recruits or surveys.biomass_t.2017."""
    return ValueKey.of(quantity.id).typed(quantity.unit)


def typed_key(id: str, unit: Unit) -> str:
    """The typed key of whatever has this id and unit."""
    return ValueKey.of(id).typed(unit)


def name_in_formulas(id: str) -> str:
    """What a formula calls an input: its name, without the revision under which it is typed."""
    return ValueKey.of(id).name


def endings(unit: Unit) -> dict[str, int]:
    """How a key or header may end, with the power of ten that makes a mass tonnes."""
    return {IN_TONNES: 0, IN_KILOTONNES: 3} if unit.is_mass else {"": 0}
