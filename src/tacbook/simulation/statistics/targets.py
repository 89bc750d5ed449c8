"""What a study asks of a procedure: its limits on risk, and whatever else it requires."""

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from tacbook.equations.rounding import exact
from tacbook.equations.ties import TOLERANCE
from tacbook.errors import Place, quoted
from tacbook.inputs.forms import Entry, suggestion
from tacbook.simulation.statistics.measuring import GROUPS, OWN, RISK, Key
from tacbook.simulation.value_names import first_and_rest


class Target(NamedTuple):
    """A floor or a ceiling that a study sets on the statistic at ``path``, such as herring.risk."""

    path: str
    is_floor: bool
    bound: float
    place: Place

    @property
    def stock_at_risk(self) -> str:
        """The stock whose risk it limits; empty for any other target."""
        name, statistic = first_and_rest(self.path)
        return name if statistic == RISK and not self.is_floor else ""

    @property
    def in_words(self) -> str:
        return f"at {'least' if self.is_floor else 'most'} {exact(self.bound)}"

    def margin(self, value: Any) -> Any:
        """How far a value is on the right side of the bound; negative on the wrong side."""
        return value - self.bound if self.is_floor else self.bound - value

    def is_met(self, value: Any, slack: Any = 0) -> Any:
        """Whether a value meets it, eased by ``slack``. A tie does, and NaN does not."""
        return self.margin(value) + slack >= -TOLERANCE * max(abs(self.bound), 1)

    def key_among(self, keys: Iterable[Key]) -> Key | None:
        return next((each for each in keys if each.path == self.path), None)


def read_targets(entry: Entry) -> list[Target]:
    """The targets under an entry's ``risk`` and its ``require``."""
    risks, required = entry.get("risk", {}), entry.get("require", {})
    targets = []
    for stock, most in risks.items():
        targets.append(Target(f"{stock}.{RISK}", False, most, risks.at(stock)))
    for typed, (is_floor, bound) in required.items():
        targets.append(Target(_path(typed), is_floor, bound, required.at(typed)))
    return targets


def _path(typed: str) -> str:
    """A statistic's path, without the group that it may be typed with, as in the JSON."""
    group, rest = first_and_rest(typed)
    has_group = group in GROUPS and (group == OWN or "." in rest)
    return rest if rest and has_group else typed


def check_targets(targets: Iterable[Target], paths: Collection[str]) -> None:
    """Raise InputError for a target whose statistic is not among these ``paths``."""
    for target in targets:
        if target.path in paths:
            continue
        if stock := target.stock_at_risk:
            at_risk = [name for name, rest in map(first_and_rest, paths) if rest == RISK]
            message = f"{quoted(stock)} is not a stock with a risk threshold"
            raise target.place.refused(message + suggestion(stock, at_risk))
        hint = suggestion(target.path, paths) or (
            f"; expected a name under {OWN}:, or one such as STOCK.final_over_msy"
        )
        raise target.place.refused(f"{quoted(target.path)} is no statistic of the study{hint}")
