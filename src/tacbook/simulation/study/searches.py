"""What a study asks to have tuned."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from math import prod
from typing import NamedTuple

import numpy as np

from tacbook.equations import Parameter
from tacbook.equations.rounding import rounded
from tacbook.errors import quoted
from tacbook.inputs.forms import Entry, suggestion
from tacbook.inputs.values import read_amount
from tacbook.rules.calculating.rule import whole_rule
from tacbook.rules.definition.file_form import LONGEST_WINDOW
from tacbook.rules.definition.procedure import Procedure
from tacbook.simulation.management.candidates import parameter_by_key
from tacbook.simulation.statistics.targets import Target, read_targets

# Points of a grid, times the simulations of each.
MOST_GRID_RUNS, MOST_POINTS = 5_000_000, 10_000
DIGITS, HALVINGS = 6, 14


class Axis(NamedTuple):
    """One parameter of a search, with the values to try.

    ``values`` are in the parameter's own unit. To be solved, it has just its two ends.
    """

    parameter: Parameter
    values: list[float]
    counts_years: bool

    @property
    def whole_values(self) -> range:
        """All that it could take, if it counts years."""
        if not self.counts_years:
            return range(0)
        return range(int(self.values[0]), int(self.values[-1]) + 1)

    def between(self, first: float, second: float) -> float:
        """Halfway, or the first if there is no value between them."""
        if not self.counts_years:
            return tidy((first + second) / 2)
        return first + int((second - first) / 2)


@dataclass(frozen=True)
class Search:
    """A search for parameters, over a grid or by solving for one.

    ``maximise`` is a fleet, or empty for all of them together.
    """

    axes: list[Axis]
    is_grid: bool
    targets: list[Target]
    maximise: str
    keeping: Mapping[str, float]
    stated: Entry

    @property
    def runs(self) -> int:
        """How many times it runs the study's simulations."""
        points = prod(len(axis.values) for axis in self.axes)
        if self.is_grid:
            return points
        return points + 3 * HALVINGS  # for the solution, and for each end of its likely range

    @property
    def risk(self) -> dict[str, float]:
        """By stock, the most that is allowed."""
        return {each.stock_at_risk: each.bound for each in self.targets if each.stock_at_risk}

    def check_fleets(self, fleets: Collection[str]) -> None:
        """Raise InputError if the search names a fleet that is not among these."""
        named = [(name, self.stated["keeping"].at(name)) for name in self.keeping]
        if self.maximise:
            named.append((self.maximise, self.stated.at("maximise")))
        for name, place in named:
            if name not in fleets:
                raise place.refused(f"{quoted(name)} is not a fleet{suggestion(name, fleets)}")


def tidy(value: float) -> float:
    """Round a value, so that the one that was run is the one that is written down."""
    return float(f"{value:.{DIGITS}g}")


def read_search(entry: Entry, procedure: Procedure, study: Entry, models: int) -> Search:
    """Read a study's ``tune``. Raises InputError.

    The search takes the study's targets unless it has its own. It runs that many ``models``.
    """
    is_grid = "grid" in entry
    if is_grid == ("solve" in entry) or not (entry.get("grid") or len(entry.get("solve", ())) == 1):
        raise entry.place.refused("expected either grid: with parameters, or solve: with one")
    targets = read_targets(entry) or read_targets(study)
    if not targets:
        raise entry.at("risk").refused(
            "needs risk: with the most that is allowed for a stock, or require: with a target"
        )
    for key in ("maximise", "keeping"):
        if key in entry and not is_grid:
            raise entry.at(key).refused("is only for a grid")
    spans = entry["grid" if is_grid else "solve"]
    axes = [_axis(procedure, key, span, is_grid) for key, span in spans.items()]
    if len({each.parameter for each in axes}) < len(axes):
        raise spans.place.refused("names one parameter twice")
    maximise = entry["maximise"].text if "maximise" in entry else ""
    search = Search(axes, is_grid, targets, maximise, entry.get("keeping", {}), entry)
    runs = search.runs * study["simulations"] * models
    if runs > MOST_GRID_RUNS:
        fewer = "steps, operating models" if models > 1 else "steps"
        raise spans.place.refused(
            f"needs {rounded(runs)} simulations, past the limit of {rounded(MOST_GRID_RUNS)}; use "
            f"fewer {fewer} or simulations"
        )
    if search.runs > MOST_POINTS:
        raise spans.place.refused(f"has more than the limit of {rounded(MOST_POINTS)} points")
    return search


def _axis(procedure: Procedure, key: str, span: Entry, is_grid: bool) -> Axis:
    """Read one parameter's span of values. Raises InputError."""
    parameter, exponent = parameter_by_key(procedure, key, span.place)
    keys = ("from", "to", "steps") if is_grid else ("from", "to")
    if not all(each in span for each in keys):
        raise span.place.refused(f"expected {{{': …, '.join(keys)}: …}}")

    def end(name: str) -> float:
        try:
            return read_amount(repr(span[name]), None, parameter, exponent)
        except ValueError as error:
            raise span.at(name).refused(str(error)) from error

    low, high = end("from"), end("to")
    if low >= high:
        raise span.at("to").refused("expected a value above that of from")
    values = [tidy(each) for each in np.linspace(low, high, span.get("steps", 2))]
    counts_years = parameter in whole_rule(procedure).lengths
    if counts_years and (any(each % 1 for each in values) or high - low > LONGEST_WINDOW):
        raise span.place.refused(
            f"counts years, so every value has to be whole, and at most {LONGEST_WINDOW} from the "
            "first; from 2 to 6 takes 5 steps"
        )
    return Axis(parameter, values, counts_years)
