"""The real values that come before a study's simulated ones, for its figures."""

from collections.abc import Iterator, Sequence

import numpy as np

from tacbook.equations.rounding import exact, rounded
from tacbook.inputs.checks import as_key
from tacbook.inputs.forms import suggestion
from tacbook.rules.definition.past_data import stock_named
from tacbook.simulation.closed_loop.log import catch_column, spawning_column
from tacbook.simulation.management.prepared_procedure import limit_column
from tacbook.simulation.running.checks import is_slip_of_units
from tacbook.simulation.running.runs import Run
from tacbook.simulation.study.reader import Study


def real_values(study: Study, stocks: Sequence[str]) -> dict[str, dict[int, float]]:
    """The real limits, biomass and catches, by column and year, in the unit of the results.

    Any that the study gives under ``history`` prevail.
    """
    management, section = study.management(study.base), study.base.section
    first = study.years[0]
    real: dict[str, dict[int, float]] = {}
    for name, limit in management.limits.items():
        past = section.evidence.history.limits.items()
        values = {year: limits[name] for year, limits in past if name in limits and year < first}
        before = management.limit_before(limit)
        if before is not None:
            values[first - 1] = limit.step.unit.reported(before)
        real[limit_column(limit)] = values
    for row in section.evidence.assessment:
        stock = stock_named(row.stock, stocks)
        if stock and row.spawning_biomass is not None and row.year < first:
            real.setdefault(spawning_column(stock), {})[row.year] = row.spawning_biomass
    if study.biology:
        for name, fleet in study.biology.fleets.items():
            real[catch_column(name)] = dict(fleet.catch_before)
    for column, typed in study.stated.get("history", {}).items():
        by_year = {int(float(year)): value for year, value in typed.items()}
        real.setdefault(column, {}).update(by_year)
    return {column: dict(sorted(values.items())) for column, values in real.items()}


def history_warnings(study: Study, run: Run) -> Iterator[str]:
    """Check a study's ``history`` against a run, since only that shows what a model records.

    Raises InputError.
    """
    stated = study.stated.get("history")
    if not stated:
        return
    known = [spawning_column(stock) for stock in run.stocks]
    known += [catch_column(fleet) for fleet in run.fleets]
    known += [limit_column(limit) for limit in study.management(study.base).limits.values()]
    first = study.years[0]
    for column, values in stated.items():
        place = values.place
        if column not in known:
            hint = suggestion(column, known) or f"; expected one such as {known[0]}"
            raise place.refused(f"is no spawning biomass, catch or limit of the study{hint}")
        for year in values:
            if float(year) >= first:
                raise values.at(year).refused(f"is simulated; expected a year before {first}")
        first_simulated = next(iter(run.paths.reported(column).values()))
        usual = float(np.mean(first_simulated))
        odd = [value for value in values.values() if is_slip_of_units(value, usual)]
        if odd and as_key(place.key) not in study.confirmed:
            message = f"{exact(odd[0])} is unlikely before {rounded(usual)}; a mass is in tonnes"
            yield study.warning(place.doubt(as_key(place.key), message))
