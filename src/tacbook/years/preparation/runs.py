"""The account of how each step last ran: the checksums of its files, and its software."""

import json
import posixpath
import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from tacbook.errors import InputError
from tacbook.inputs.files import read_bytes
from tacbook.years.own_files import MOST_CLIMB, climb, is_absolute
from tacbook.years.preparation.steps import LOG_NAME, ScriptStep, is_within

_FORMAT = 1
_MOST_BYTES = 32 << 20
_CHECKSUM = re.compile("[0-9a-f]{64}")


@dataclass(frozen=True)
class Run:
    """What was noted when a step ran. It has no times, so the same run gives the same bytes.

    ``listed`` and ``listed_raw`` are as typed under reads and raw. ``read`` has the checksum of the
    script and of each file under the first, by its path, and ``raw`` and ``written`` likewise.
    ``versions`` has that of the language, and then those of the packages that were loaded.
    """

    script: str
    year: int
    listed: list[str]
    listed_raw: list[str]
    read: dict[str, str]
    raw: dict[str, str]
    written: dict[str, str]
    versions: dict[str, str]
    log: str

    def is_of(self, step: ScriptStep) -> bool:
        """Whether it ran the step as that is now stated. The time allowed changes no output."""
        return (
            self.script == step.script
            and set(self.listed) == set(step.reads)
            and set(self.listed_raw) == set(step.raw)
            and set(self.written) == set(step.writes)
        )


def last_run(step: ScriptStep, runs: Iterable[Run]) -> Run | None:
    """The run that wrote this step's outputs, or some of them."""
    return next((run for run in runs if not run.written.keys().isdisjoint(step.writes)), None)


def why_not_as_stated(step: ScriptStep, run: Run | None, year: int) -> str:
    """How a step's last run is not the one that the year file asks for, or nothing if it is."""
    if run is None:
        return f"{step.script} has not been run to write {step.writes[0]}"
    if not run.is_of(step):
        return f"this step has been changed since {run.script} wrote {next(iter(run.written))}"
    if run.year != year:
        return f"the year has changed from {run.year} since {step.script} ran"
    return ""


def account_text(runs: Iterable[Run]) -> bytes:
    """The runs as JSON, which ``read_runs`` reads."""
    account = {"format": _FORMAT, "steps": [asdict(run) for run in runs]}
    return json.dumps(account, indent=2).encode() + b"\n"


def read_runs(path: Path | None) -> list[Run]:
    """The runs in an account. One that is absent or damaged has none, so every step is due."""
    if path is None:
        return []
    try:
        account = json.loads(read_bytes(path, _MOST_BYTES))
        runs = [Run(**entry) for entry in account["steps"]]
        is_sound = account["format"] == _FORMAT and all(map(_is_sound, runs))
    except (InputError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return []
    return runs if is_sound else []


def _is_sound(run: Run) -> bool:
    """Whether it names only files that its step lists. A record may have come from anyone."""
    texts = [*run.listed, *run.listed_raw, *run.versions, *run.versions.values()]
    return (
        all(isinstance(text, str) and text.isprintable() for text in texts)
        and isinstance(run.year, int)
        and bool(LOG_NAME.fullmatch(run.log))
        and run.script in run.read
        and _are_checksums(run.read, [run.script, *run.listed])
        and _are_checksums(run.raw, run.listed_raw)
        and _are_checksums(run.written, list(run.written))
    )


def _are_checksums(by_path: Mapping[str, Any], listed: list[str]) -> bool:
    return all(
        is_portable(path) and is_within(path, listed) and _CHECKSUM.fullmatch(digest)
        for path, digest in by_path.items()
    )


def is_portable(path: str) -> bool:
    """Whether a path leads, on any system, to the same place near the year file."""
    is_plain = path == posixpath.normpath(path) and not re.search(r"[\\:\0]", path)
    return is_plain and not is_absolute(path) and climb(path) <= MOST_CLIMB
