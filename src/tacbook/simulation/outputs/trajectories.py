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
    """A cell that no spreadsheet takes for a formula."""
    name = "'" * name.startswith(("=", "+", "-", "@")) + name
    return '"' + name.replace('"', '""') + '"' if re.search('[",]', name) else name


@contextmanager
def trajectory_writer(file: IO[bytes], study: Study, with_candidates: bool) -> Iterator[Listener]:
    """A listener for ``run_study`` that writes each simulation's years to ``file`` as CSV.

    Runs may differ in their columns, so the rows of several wait until all those are known.
    """
    has_models = any(each.is_listed for each in study.members)
    is_direct = not (has_models or with_candidates)
    own = PROCEDURE
    while own in study.candidates:
        own += "_"
    parts: list[list[str]] = []
    with tempfile.TemporaryDirectory() as folder:

        def write(
            log: Log, first: int, management: Management, candidate: Candidate, member: Member
        ) -> None:
            labels = {"operating_model": member.name} if has_models else {}
            if with_candidates:
                labels["candidate"] = own if candidate is study.base else candidate.name
            columns = Columns(log, management)
            if (header := ["simulation", "year", *labels, *columns.names]) not in parts[-1:]:
                parts.append(header)
            rows = _rows(log, first, management, columns, list(labels.values()))
            if is_direct:
                file.writelines([_line(header)] * (not first))
                file.writelines(rows)
            else:
                with Path(folder, str(len(parts))).open("ab") as part:
                    part.writelines(rows)

        yield write
        if not is_direct:
            _join(parts, Path(folder), file)


def _line(cells: list[str]) -> bytes:
    return ",".join(cells).encode() + b"\n"


def _rows(
    log: Log, first: int, management: Management, columns: Columns, labels: list[str]
) -> Iterator[bytes]:
    codes = {
        column_of(each): {code: _as_text(name) for name, code in reversed([*each.codes.items()])}
        for each in management.procedure.series
        if each.codes
    }
    owners, tables = list(map(own_name, columns.names)), list(map(columns.table, columns.names))
    # A label goes in after the blanks are made, since it could be "nan".
    row = ",".join(["%d", "%d\0", *("%s" if name in codes else "%.15g" for name in owners)]) + "\n"
    numbers, years = np.meshgrid(np.arange(log.size) + first + 1, log.years)
    step = max(1, _ROWS_AT_ONCE // len(log.years))
    for start in range(0, log.size, step):
        part = [each[:, start : start + step].T for each in (numbers, years, *tables)]
        cells = np.stack(part, axis=-1).ravel().tolist()
        for at, name in enumerate(owners, 2):
            if names := codes.get(name):
                cells[at :: len(part)] = [names.get(each, "") for each in cells[at :: len(part)]]
        text = _NO_VALUE.sub(",", row * (len(cells) // len(part)) % tuple(cells))
        yield text.replace("\0", "".join(f",{each}" for each in labels)).encode()


def _join(parts: list[list[str]], folder: Path, file: IO[bytes]) -> None:
    """A column that a run lacks is blank in its rows."""
    every = list(dict.fromkeys(name for header in parts for name in header))
    file.write(_line(every))
    for number, header in enumerate(parts, 1):
        with (folder / str(number)).open("rb") as part:
            if header == every:
                shutil.copyfileobj(part, file)
                continue
            target = io.TextIOWrapper(file, "utf-8", newline="")
            rows = csv.DictReader(io.TextIOWrapper(part, "utf-8", newline=""), header)
            csv.DictWriter(target, every, lineterminator="\n").writerows(rows)
            target.detach()
