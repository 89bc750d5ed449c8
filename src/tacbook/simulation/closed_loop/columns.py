"""A batch's values under the names, and in the units, that the trajectories give them."""

import re

import numpy as np

from tacbook.equations.arrays import Array
from tacbook.simulation.closed_loop.log import HARVEST_RATE, Log
from tacbook.simulation.management.prepared_procedure import (
    Management,
    Subject,
    column_of,
    limit_column,
)

_FIRST_COLUMNS = ("input.", "observed.", "limit.")


def own_name(column: str) -> str:
    """That of its series, if it is one year's value from outside the years of limits."""
    return re.sub(r"^(?:before|after)\.(.*)\.\d+$", r"observed.\1", column)


def scales(management: Management) -> dict[str, float]:
    """By column, what takes a value from the procedure's unit to that of the results."""
    procedure = management.procedure
    subjects: list[Subject] = [*procedure.every_input, *procedure.series]
    units = {column_of(each): each.unit for each in subjects}
    units |= {limit_column(each): each.step.unit for each in management.limits.values()}
    return {column: unit.reported(1) for column, unit in units.items()}


class Columns:
    """A series' simulated values from outside the years of limits are the same in every year."""

    def __init__(self, log: Log, management: Management) -> None:
        self._log, self._scales = log, scales(management)
        names = [name for name in log.yearly if ":" not in name]
        groups = [[n for n in names if n.startswith(start)] for start in _FIRST_COLUMNS]
        ordered = dict.fromkeys([*(name for group in groups for name in group), *names])
        self._outside: dict[str, Array] = {}
        for name in groups[1]:
            for year in (each for each in log.yearly[name] if each not in log.years):
                side = "before" if year < log.years[0] else "after"
                self._outside[f"{side}.{name.partition('.')[2]}.{year}"] = log.yearly[name][year]
        self.names = sorted(
            [*ordered, *self._outside], key=lambda n: n.endswith(f".{HARVEST_RATE}")
        )

    def table(self, name: str) -> Array:
        """A row for each year of limits, and a column for each simulation."""
        log = self._log
        values = self._outside[name] if name in self._outside else log.table(name)
        if (scale := self._scales.get(own_name(name), 1)) != 1:
            values = values * scale
        return np.broadcast_to(values, (len(log.years), log.size))
