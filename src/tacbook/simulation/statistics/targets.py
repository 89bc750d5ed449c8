"""What a study asks of a procedure: its limits on risk, and whatever else it requires."""

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from tacbook.equations.rounding import exact
from tacbook.equations.ties import TOLERANCE
from tacbook.errors import Place, quoted
from tacbook.inputs.forms import Entry
from tacbook.rules.formulas.names import suggestion
from tacbook.simulation.statistics.measuring import GROUPS, OWN, RISK, Key


class Target(NamedTuple):
    """A floor or a ceiling that a study sets on the statistic at ``path``, such as herring.risk."""

    path: str
    is_floor: bool
    bound: float
    place: Place

    @property
    def stock_at_risk(self) -> str:
        """The stock whose risk it limits; empty for any other target."""
        name, _, statistic = self.path.partition(".")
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
    """Those under its ``risk`` and its ``require``."""
    risks, required = entry.get("risk", {}), entry.get("require", {})
    return [
        *(Target(f"{name}.{RISK}", False, most, risks.at(name)) for name, most in risks.items()),
        *(
            Target(_path(typed), is_floor, bound, required.at(typed))
            for typed, (is_floor, bound) in required.items()
        ),
    ]


def _path(typed: str) -> str:
    """It may start with its group, as in the JSON."""
    group, _, rest = typed.partition(".")
    return rest if rest and group in GROUPS and (group == OWN or "." in rest) else typed


def check_targets(targets: Iterable[Target], paths: Collection[str]) -> None:
    """Raises InputError for one that is not among those of the statistics."""
    at_risk = [each.partition(".")[0] for each in paths if each.partition(".")[2] == RISK]
    for each in (each for each in targets if each.path not in paths):
        if name := each.stock_at_risk:
            hint = suggestion(name, at_risk)
            raise each.place.refused(f"{quoted(name)} is not a stock with a risk threshold{hint}")
        hint = suggestion(each.path, paths) or (
            f"; expected a name under {OWN}:, or one such as STOCK.final_over_msy"
        )
        raise each.place.refused(f"{quoted(each.path)} is no statistic of the study{hint}")
