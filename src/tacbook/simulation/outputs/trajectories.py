"""Every simulation's years, as CSV."""

import csv
import io
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import numpy as np

from tacbook.simulation.closed_loop.columns import Columns, own_name
from tacbook.simulation.closed_loop.log import Log
from tacbook.simulation.management.candidates import Candidate
from tacbook.simulation.management.prepared_procedure import Management, column_of
from tacbook.simulation.running.runs import Listener
from tacbook.simulation.study.members import Member
from tacbook.simulation.study.reader import Study

# In the column of candidates, the start file's own.
PROCEDURE = "procedure"
_ROWS_AT_ONCE = 20_000
_NO_VALUE = re.compile(",nan(?=[,\n])")


def _as_text(name: str) -> str:
    """A name as a cell that no spreadsheet takes for a formula."""
    if name.startswith(("=", "+", "-", "@")):
        name = "'" + name
    if '"' in name or "," in name:
        name = '"' + name.replace('"', '""') + '"'
    return name


@contextmanager
def trajectory_writer(file: IO[bytes], study: Study, with_candidates: bool) -> Iterator[Listener]:
    """A listener for ``run_study`` that writes each simulation's years to ``file`` as CSV.

    Runs may differ in their columns, so the rows of several wait until all those are known.
    """
    has_models = any(each.is_listed for each in study.members)
    is_direct = not (has_models or with_candidates)
    own_label = PROCEDURE
    while own_label in study.candidates:
        own_label += "_"
    headers: list[list[str]] = []
    with tempfile.TemporaryDirectory() as folder:

        def write(
            log: Log, first: int, management: Management, candidate: Candidate, member: Member
        ) -> None:
            labels = {"operating_model": member.name} if has_models else {}
            if with_candidates:
                labels["candidate"] = own_label if candidate is study.base else candidate.name
            columns = Columns(log, management)
            header = ["simulation", "year", *labels, *columns.names]
            if not headers or header != headers[-1]:
                headers.append(header)
            rows = _rows(log, first, management, columns, list(labels.values()))
            if is_direct:
                if first == 0:
                    file.write(_line(header))
                file.writelines(rows)
            else:
                with Path(folder, str(len(headers))).open("ab") as part:
                    part.writelines(rows)

        yield write
        if not is_direct:
            _join(headers, Path(folder), file)


def _line(cells: list[str]) -> bytes:
    return ",".join(cells).encode() + b"\n"


def _code_names(management: Management) -> dict[str, dict[float, str]]:
    """For each column that holds codes, the name of each code. The first of its names counts."""
    names: dict[str, dict[float, str]] = {}
    for series in management.procedure.series:
        for name, code in series.codes.items():
            names.setdefault(column_of(series), {}).setdefault(code, _as_text(name))
    return names


def _rows(
    log: Log, first: int, management: Management, columns: Columns, labels: list[str]
) -> Iterator[bytes]:
    """A batch's rows of CSV, many at a time, since one format for them all is far quicker."""
    code_names = _code_names(management)
    codes = [code_names.get(own_name(name)) for name in columns.names]
    numbers, years = np.meshgrid(np.arange(log.size) + first + 1, log.years)
    tables = [numbers, years, *(columns.table(name) for name in columns.names)]
    width = len(tables)
    # \0 marks where the labels go. They go in after the blanks are made, since one could be "nan".
    row_format = ",".join(["%d", "%d\0", *("%s" if names else "%.15g" for names in codes)]) + "\n"
    label_cells = "".join(f",{label}" for label in labels)
    step = max(1, _ROWS_AT_ONCE // len(log.years))
    for start in range(0, log.size, step):
        part = [table[:, start : start + step].T for table in tables]
        cells = np.stack(part, axis=-1).ravel().tolist()
        for position, names in enumerate(codes, 2):
            if names:
                cells[position::width] = [names.get(code, "") for code in cells[position::width]]
        text = (row_format * (len(cells) // width)) % tuple(cells)
        yield _NO_VALUE.sub(",", text).replace("\0", label_cells).encode()


def _join(headers: list[list[str]], folder: Path, file: IO[bytes]) -> None:
    """Write the waiting rows under one header. A column that a run lacks is blank in its rows."""
    every = list(dict.fromkeys(name for header in headers for name in header))
    file.write(_line(every))
    for number, header in enumerate(headers, 1):
        with (folder / str(number)).open("rb") as part:
            if header == every:
                shutil.copyfileobj(part, file)
                continue
            target = io.TextIOWrapper(file, "utf-8", newline="")
            rows = csv.DictReader(io.TextIOWrapper(part, "utf-8", newline=""), header)
            csv.DictWriter(target, every, lineterminator="\n").writerows(rows)
            target.detach()
