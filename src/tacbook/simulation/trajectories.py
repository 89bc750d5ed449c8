"""Every simulation's years, as CSV."""

import re
from typing import BinaryIO

import numpy as np

from tacbook.simulation.management import Management, Subject, column_of, limit_column
from tacbook.simulation.running import Log

_FIRST_COLUMNS = ("input.", "observed.", "limit.")
_ROWS_AT_ONCE = 20_000
_NO_VALUE = re.compile(",nan(?=[,\n])")


def _as_text(name: str) -> str:
    """A cell that no spreadsheet takes for a formula."""
    name = "'" * name.startswith(("=", "+", "-", "@")) + name
    return '"' + name.replace('"', '""') + '"' if re.search('[",]', name) else name


def _own_name(column: str) -> str:
    return re.sub(r"^(?:before|after)\.(.*)\.\d+$", r"observed.\1", column)


class TrajectoryWriter:
    """A series' simulated values from outside the years of limits are repeated in every row."""

    def __init__(self, file: BinaryIO, management: Management) -> None:
        procedure, self._file = management.procedure, file
        subjects: list[Subject] = [*procedure.every_input, *procedure.series]
        self._units = {column_of(each): each.unit for each in subjects}
        self._codes = {
            column_of(each): {
                code: _as_text(name) for name, code in reversed([*each.codes.items()])
            }
            for each in procedure.series
            if each.codes
        }
        self._units |= {limit_column(each): each.step.unit for each in management.limits.values()}

    def __call__(self, log: Log, first: int) -> None:
        columns = self._columns(log)
        if not first:
            self._file.write(",".join(["simulation", "year", *columns]).encode() + b"\n")
        formats = ("%s" if name in self._codes else "%.15g" for name in map(_own_name, columns))
        row = ",".join(["%d", "%d", *formats]) + "\n"
        numbers, years = np.meshgrid(np.arange(log.size) + first + 1, log.years)
        step = max(1, _ROWS_AT_ONCE // len(log.years))
        for start in range(0, log.size, step):
            part = [each[:, start : start + step].T for each in (numbers, years, *columns.values())]
            cells = np.stack(part, axis=-1).ravel().tolist()
            for at, name in enumerate(map(_own_name, columns), 2):
                if names := self._codes.get(name):
                    cells[at :: len(part)] = [
                        names.get(each, "") for each in cells[at :: len(part)]
                    ]
            text = row * (len(cells) // len(part)) % tuple(cells)
            self._file.write(_NO_VALUE.sub(",", text).encode())

    def _columns(self, log: Log) -> dict[str, np.ndarray]:
        def in_tonnes(column: str, values: np.ndarray) -> np.ndarray:
            scaled = values * self._units[column].reported(1) if column in self._units else values
            return np.broadcast_to(scaled, (len(log.years), log.size))

        names = [name for name in log.yearly if ":" not in name]
        groups = [[n for n in names if n.startswith(start)] for start in _FIRST_COLUMNS]
        ordered = dict.fromkeys([*(name for group in groups for name in group), *names])
        earlier = {
            f"{'before' if year < log.years[0] else 'after'}.{name.partition('.')[2]}.{year}": (
                in_tonnes(name, values)
            )
            for name in groups[1]
            for year, values in log.yearly[name].items()
            if year not in log.years
        }
        return {name: in_tonnes(name, log.table(name)) for name in ordered} | earlier
