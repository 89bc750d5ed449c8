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
from tacbook.errors import Finding, Place, quoted
from tacbook.inputs.checks import as_key
from tacbook.inputs.forms import Entry, suggestion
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
    """A statistic that a study defines.

    It is the mean over the simulations, unless it has a ``percentile``.
    """

    means: str
    formula: str
    place: Place
    program: Program
    is_condition: bool
    years: range
    over_years: str
    percentile: float | None

    def tally(self, log: Log, management: Management) -> Tally | None:
        """Its tally for a batch.

        None if the run lacks one of its columns, as a candidate with other limits may.
        """
        columns, constants = Columns(log, management), _constants(log)
        if not {*columns.names, *constants} >= self.program.needs.keys():
            return None
        rows = slice(self.years[0] - log.years[0], self.years[-1] - log.years[0] + 1)
        shape = len(log.years), log.size
        given = {}
        for name in self.program.needs:
            if name in constants:
                given[name] = np.broadcast_to(constants[name], shape)[rows]
            else:
                given[name] = columns.table(name)[rows]
        (values,) = self.program.run(given)
        values = np.broadcast_to(values, (len(self.years), log.size))
        is_undefined = ~np.isfinite(values)
        values = np.where(is_undefined, np.nan, values)
        for table in given.values():  # a missed observation is no surprise
            is_undefined &= ~np.isnan(table)
        message = "has no value, as from a division by zero, and so is left out,"
        log.count(self.place, message, is_undefined.sum(axis=0))
        by_simulation = _OVER_YEARS[self.over_years](values)
        if self.percentile is None:
            return Mean.of(by_simulation, ~np.isnan(by_simulation))
        return Quantile(by_simulation[None].copy(), self.percentile / 100)


def _constants(log: Log) -> dict[str, Any]:
    """What a formula may use besides the columns: the stocks' fixed values, and the year."""
    constants = {}
    for stock in log.stocks:
        for key, name in _OF_A_STOCK.items():
            value = log.stock_constant(stock, key)
            if value is not None:
                constants[f"{stock}.{name}"] = value
    constants[_YEAR] = np.array(log.years, dtype=np.float64)[:, None]
    return constants


def check_columns(own: Mapping[str, OwnStatistic], log: Log, management: Management) -> None:
    """Raise InputError for a name that is no column. Only a run shows what a model records."""
    known = [*Columns(log, management).names, *_constants(log)]
    for statistic in own.values():
        for name in statistic.program.needs:
            if name in known:
                continue
            others = [other for other in (*known, *scales(management)) if other != name]
            raise statistic.place.refused(
                f"{quoted(name)} is no column of the trajectories and no reference point"
                f"{suggestion(name, others)}"
            )


def read_statistics(stated: Entry, years: range) -> dict[str, OwnStatistic]:
    """A study's own statistics, by name. Raises InputError."""
    entries = stated.get("statistics", {})
    if len(entries) > MOST_STATISTICS:
        raise entries.place.refused(f"has more than the limit of {MOST_STATISTICS}")
    for name in entries:
        if f"{name}_se" in entries:
            message = f"is the name of the standard error of {name}; choose another"
            raise entries.at(f"{name}_se").refused(message)
    return {name: _statistic(each, years) for name, each in entries.items()}


def _statistic(entry: Entry, simulated: range) -> OwnStatistic:
    if "of" not in entry:
        raise entry.place.refused("needs of: with a formula, such as STOCK.spawning_biomass_t")
    typed, place = entry["of"]
    text = _DOTTED.sub(lambda match: match[0].replace(".", _DOT), typed)
    try:
        names = [
            part.name for part in within(parse(text)) if isinstance(part, Name) and part.name != "e"
        ]
        inputs = {
            name: Input(name.replace(_DOT, "."), "", "", NO_UNIT, allowed=ANY) for name in names
        }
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


def percentile_doubts(stated: Entry) -> Iterator[Finding]:
    """A doubt for each percentile that looks as if it were typed as a share of 1."""
    for entry in stated.get("statistics", {}).values():
        over = entry.get("over_simulations", "mean")
        if over != "mean" and over < 1:
            place = entry.at("over_simulations")
            message = f"{exact(over)} is a percentile out of 100; is {exact(over * 100)} meant?"
            yield place.doubt(as_key(place.key), message)
