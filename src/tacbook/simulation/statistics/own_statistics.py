"""The statistics that a study defines for itself, as formulas of the trajectories' columns."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tacbook.base.words import span
from tacbook.equations import NO_UNIT, Input
from tacbook.equations.arrays import Array, Program
from tacbook.equations.binding import formula
from tacbook.equations.expressions import is_condition, within
from tacbook.equations.parsing import FormulaError, Name, parse
from tacbook.equations.quantities import ANY
from tacbook.equations.rounding import exact
from tacbook.errors import Place, quoted
from tacbook.inputs.checks import Doubt, as_key
from tacbook.inputs.forms import Entry
from tacbook.rules.formulas.names import suggestion
from tacbook.simulation.closed_loop.columns import Columns, scales
from tacbook.simulation.closed_loop.log import REFERENCE_POINTS, Log
from tacbook.simulation.management.prepared_procedure import Management
from tacbook.simulation.statistics.estimates import Mean, Quantile, Tally
from tacbook.simulation.year_spans import span_of

MOST_STATISTICS = 50
_YEAR = "year"
_OF_A_STOCK = {
    "unfished": "unfished_t",
    "threshold": "risk_threshold_t",
    "start": "starting_t",
    **{each: each for each in REFERENCE_POINTS},
}
_DOTTED = re.compile(r"(?<![\w.])[^\W\d]\w*(?:\.\w+){2,}")
# Stands for a dot within a name, of which a formula's own names have at most one.
_DOT = "\u01c3"


def _mean(values: Array) -> Any:
    return Mean.of(values, ~np.isnan(values)).by_simulation()


_OVER_YEARS: dict[str, Callable[[Array], Any]] = {
    "mean": _mean,
    "lowest": np.fmin.reduce,
    "highest": np.fmax.reduce,
    "last": lambda values: values[-1],
}


@dataclass(frozen=True)
class OwnStatistic:
    """It is the mean over the simulations, unless it has a ``percentile``."""

    means: str
    formula: str
    place: Place
    program: Program
    is_condition: bool
    years: range
    over_years: str
    percentile: float | None

    def tally(self, log: Log, management: Management) -> Tally | None:
        """None if the run lacks one of its columns, as a candidate with other limits may."""
        columns, constants = Columns(log, management), _constants(log)
        if not {*columns.names, *constants} >= self.program.needs.keys():
            return None
        rows = slice(self.years[0] - log.years[0], self.years[-1] - log.years[0] + 1)
        shape = len(log.years), log.size
        given = {
            name: np.broadcast_to(constants[name], shape)[rows]
            if name in constants
            else columns.table(name)[rows]
            for name in self.program.needs
        }
        (values,) = self.program.run(given)
        values = np.broadcast_to(values, (len(self.years), log.size))
        is_undefined = ~np.isfinite(values)
        values = np.where(is_undefined, np.nan, values)
        for each in given.values():  # a missed observation is no surprise
            is_undefined &= ~np.isnan(each)
        message = "has no value, as from a division by zero, and so is left out,"
        log.count(self.place, message, is_undefined.sum(axis=0))
        own = _OVER_YEARS[self.over_years](values)
        if self.percentile is None:
            return Mean.of(own, ~np.isnan(own))
        return Quantile(own[None].copy(), self.percentile / 100)


def _constants(log: Log) -> dict[str, Any]:
    found = {
        f"{stock}.{name}": log.constants[f"{stock}:{key}"]
        for stock in log.stocks
        for key, name in _OF_A_STOCK.items()
        if f"{stock}:{key}" in log.constants
    }
    return {**found, _YEAR: np.array(log.years, dtype=np.float64)[:, None]}


def check_columns(own: Mapping[str, OwnStatistic], log: Log, management: Management) -> None:
    """Only a run shows what a model records. Raises InputError."""
    known = [*Columns(log, management).names, *_constants(log)]
    for each in own.values():
        for name in (name for name in each.program.needs if name not in known):
            others = [each for each in (*known, *scales(management)) if each != name]
            raise each.place.refused(
                f"{quoted(name)} is no column of the trajectories and no reference point"
                f"{suggestion(name, others)}"
            )


def read_statistics(stated: Entry, years: range) -> dict[str, OwnStatistic]:
    """Raises InputError."""
    entries = stated.get("statistics", {})
    if len(entries) > MOST_STATISTICS:
        raise entries.place.refused(f"has more than the limit of {MOST_STATISTICS}")
    for name in (each for each in entries if f"{each}_se" in entries):
        message = f"is the name of the standard error of {name}; choose another"
        raise entries.at(f"{name}_se").refused(message)
    return {name: _statistic(each, years) for name, each in entries.items()}


def _statistic(entry: Entry, simulated: range) -> OwnStatistic:
    if "of" not in entry:
        raise entry.place.refused("needs of: with a formula, such as STOCK.spawning_biomass_t")
    typed, place = entry["of"]
    text = _DOTTED.sub(lambda found: found[0].replace(".", _DOT), typed)
    try:
        names = [e.name for e in within(parse(text)) if isinstance(e, Name) and e.name != "e"]
        inputs = {n: Input(n.replace(_DOT, "."), "", "", NO_UNIT, allowed=ANY) for n in names}
        expr = formula(text, **inputs)
    except FormulaError as error:
        raise place.refused(str(error).replace(_DOT, ".")) from error
    years = span_of(entry["years"]) if "years" in entry else simulated
    if years[0] not in simulated or years[-1] not in simulated:
        message = f"{span(years)} is not within the study's {span(simulated)}"
        raise entry.at("years").refused(message)
    over = entry.get("over_simulations", "mean")
    return OwnStatistic(
        entry.get("means", ""),
        typed,
        place,
        Program([expr], {}, [each.id for each in inputs.values()]),
        is_condition(expr),
        years,
        entry.get("over_years", "mean"),
        None if over == "mean" else over,
    )


def percentile_doubts(stated: Entry) -> Iterator[Doubt]:
    for entry in stated.get("statistics", {}).values():
        if (over := entry.get("over_simulations", "mean")) != "mean" and over < 1:
            place = entry.at("over_simulations")
            message = f"{exact(over)} is a percentile out of 100; is {exact(over * 100)} meant?"
            yield Doubt(as_key(place.key), place.problem(message))
