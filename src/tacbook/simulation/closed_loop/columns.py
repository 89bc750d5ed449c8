"""A batch's values under the names, and in the units, that the trajectories give them."""

import re

import numpy as np

from tacbook.equations.arrays import Array
from tacbook.simulation.closed_loop.log import HARVEST_RATE, Log, is_in_trajectories
from tacbook.simulation.management.prepared_procedure import (
    Management,
    Subject,
    column_of,
    limit_column,
)
from tacbook.simulation.value_names import first_and_rest

_FIRST_COLUMNS = ("input.", "observed.", "limit.")


def own_name(column: str) -> str:
    """The column whose unit and codes this one has.

    A series' value from outside the years of limits has a column to itself, such as
    before.survey.2020, which goes by observed.survey. Any other column goes by its own name.
    """
    return re.sub(r"^(?:before|after)\.(.*)\.\d+$", r"observed.\1", column)


def scales(management: Management) -> dict[str, float]:
    """By column, what takes a value from the procedure's unit to that of the results."""
    procedure = management.procedure
    subjects: list[Subject] = [*procedure.every_input, *procedure.series]
    units = {column_of(each): each.unit for each in subjects}
    units |= {limit_column(each): each.step.unit for each in management.limits.values()}
    return {column: unit.reported(1) for column, unit in units.items()}


class Columns:
    """The columns of one batch's trajectories, in the order in which they are written.

    A series' simulated values from outside the years of limits are the same in every year.
    """

    def __init__(self, log: Log, management: Management) -> None:
        self._log, self._scales = log, scales(management)
        logged = [name for name in log.yearly if is_in_trajectories(name)]
        names = []
        for start in _FIRST_COLUMNS:
            names += [name for name in logged if name.startswith(start)]
        names += [name for name in logged if not name.startswith(_FIRST_COLUMNS)]
        self._outside: dict[str, Array] = {}
        for name in logged:
            group, series = first_and_rest(name)
            if group != "observed":
                continue
            for year, values in log.yearly[name].items():
                if year not in log.years:
                    side = "before" if year < log.years[0] else "after"
                    self._outside[f"{side}.{series}.{year}"] = values
        names += self._outside
        # The harvest rates go last, and the rest keep their order.
        self.names = sorted(names, key=lambda name: name.endswith(f".{HARVEST_RATE}"))

    def table(self, name: str) -> Array:
        """A row for each year of limits, and a column for each simulation."""
        log = self._log
        values = self._outside[name] if name in self._outside else log.table(name)
        scale = self._scales.get(own_name(name), 1)
        if scale != 1:
            values = values * scale
        return np.broadcast_to(values, (len(log.years), log.size))
