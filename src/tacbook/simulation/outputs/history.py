"""The real values that come before a study's simulated ones, for its figures."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from tacbook.equations.rounding import exact, rounded
from tacbook.inputs.checks import Doubt, as_key
from tacbook.inputs.spelling import canonical
from tacbook.rules.formulas.names import suggestion
from tacbook.simulation.management.prepared_procedure import limit_column
from tacbook.simulation.running.runs import Run
from tacbook.simulation.study.reader import Study

_SLIP_RATIO = 100


def _stock_named(assessed: str, stocks: Sequence[str]) -> str:
    """An assessment may put a genus's initial before the name, or name none if there is one."""
    name = canonical(re.sub(r"^\w\. *", "", assessed))
    if not name:
        return stocks[0] if len(stocks) == 1 else ""
    return next((each for each in stocks if canonical(each) == name), "")


def real_values(study: Study, stocks: Sequence[str]) -> dict[str, dict[int, float]]:
    """The real limits, biomass and catches, by column and year, in the unit of the results.

    Any that the study gives under ``history`` prevail.
    """
    management, found = study.management(study.base), dict[str, dict[int, float]]()
    section, first = study.base.section, study.years[0]
    for name, limit in management.limits.items():
        past = section.history.limits.items()
        values = {year: each[name] for year, each in past if name in each and year < first}
        if (before := management.limit_before(limit)) is not None:
            values[first - 1] = limit.step.unit.reported(before)
        found[limit_column(limit)] = values
    for row in section.assessment:
        stock = _stock_named(row.stock, stocks)
        if stock and row.spawning_biomass is not None and row.year < first:
            found.setdefault(f"{stock}.spawning_biomass_t", {})[row.year] = row.spawning_biomass
    for name, fleet in study.biology.fleets.items() if study.biology else ():
        found[f"{name}.catch_t"] = dict(fleet.catch_before)
    for column, typed in study.stated.get("history", {}).items():
        found.setdefault(column, {}).update({int(float(y)): v for y, v in typed.items()})
    return {column: dict(sorted(values.items())) for column, values in found.items()}


def history_warnings(study: Study, run: Run) -> Iterator[str]:
    """Only a run shows what a model records. Raises InputError."""
    if not (stated := study.stated.get("history")):
        return
    known = [f"{name}.spawning_biomass_t" for name in run.stocks]
    known += [f"{name}.catch_t" for name in run.fleets]
    known += map(limit_column, study.management(study.base).limits.values())
    for column, values in stated.items():
        place = values.place
        if column not in known:
            hint = suggestion(column, known) or f"; expected one such as {known[0]}"
            raise place.refused(f"is no spawning biomass, catch or limit of the study{hint}")
        for year in (each for each in values if float(each) >= study.years[0]):
            raise values.at(year).refused(f"is simulated; expected a year before {study.years[0]}")
        usual = float(np.mean(next(iter(run.paths.reported(column).values()))))
        odd = [
            v
            for v in values.values()
            if v and usual and not 1 / _SLIP_RATIO < v / usual < _SLIP_RATIO
        ]
        if odd and as_key(place.key) not in study.confirmed:
            message = f"{exact(odd[0])} is unlikely before {rounded(usual)}; a mass is in tonnes"
            yield study.warning(Doubt(as_key(place.key), place.problem(message)))
