"""What a year file holds of its steps, and the refusal of one whose outputs are out of date."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from tacbook.errors import InputError, refused
from tacbook.inputs.files import read_bytes, size_in_words
from tacbook.years.file_source import FileSource, Folder, Snapshot, prepare_command
from tacbook.years.own_files import MOST_BYTES
from tacbook.years.preparation.runs import Run, account_text, last_run, read_runs, why_not_as_stated
from tacbook.years.preparation.step_files import StepFiles, checksum_of
from tacbook.years.preparation.steps import ACCOUNT, ScriptStep
from tacbook.years.table_files import TableFiles


@dataclass(frozen=True)
class Preparation:
    """A year's steps, with the last run of each that has had one.

    ``files`` has the scripts, what they read and what they wrote, by path. ``notes`` has the
    account and the logs, by name. ``raw`` has where the confidential files are, except in a
    snapshot. All three are empty for a year that is only consulted.
    """

    steps: Sequence[ScriptStep] = ()
    runs: Sequence[Run] = ()
    files: Mapping[str, bytes] = field(default_factory=dict)
    notes: Mapping[str, bytes] = field(default_factory=dict)
    raw: Mapping[str, Path] = field(default_factory=dict)

    @property
    def scripts(self) -> list[str]:
        return list(dict.fromkeys(step.script for step in self.steps))

    @property
    def raw_checksums(self) -> dict[str, str]:
        return {path: digest for run in self.runs for path, digest in run.raw.items()}

    @property
    def checksums(self) -> dict[str, str]:
        """The SHA-256 of each script, source, raw file and output when its step ran, by path."""
        checksums: dict[str, str] = {}
        for run in self.runs:
            checksums |= run.read | run.raw | run.written
        return dict(sorted(checksums.items()))


def as_it_stands(file_source: FileSource, steps: Sequence[ScriptStep]) -> Preparation:
    """The steps of a year that is only consulted. None of their files is looked at."""
    if not steps:
        return Preparation()
    noted = read_runs(file_source.step_note(ACCOUNT))
    runs = [last_run(step, noted) for step in steps]
    return Preparation(steps, [run for run in runs if run])


def up_to_date(file_source: FileSource, steps: Sequence[ScriptStep], year: int) -> Preparation:
    """The steps with their files. Raises InputError if any is not as it was when its step ran."""
    if not steps:
        return Preparation()
    runs = as_it_stands(file_source, steps).runs
    raw: dict[str, Path] = {}
    if isinstance(file_source, Folder):
        live = StepFiles(file_source, steps)
        files, raw = live.contents, live.raw
        reasons = {step: live.why_due(step, last_run(step, runs), year) for step in steps}
    else:
        assert isinstance(file_source, Snapshot)
        files = _stored_files(file_source, runs)
        reasons = {step: _why_not_whole(step, last_run(step, runs), year, files) for step in steps}
    advice = _advice(file_source)
    if due := [step.place.problem(f"{why}; {advice}") for step, why in reasons.items() if why]:
        raise InputError(due)
    return Preparation(steps, runs, files, _notes(file_source, runs), raw)


def _advice(file_source: FileSource) -> str:
    if isinstance(file_source, Folder):
        return f"run {prepare_command(file_source.main_file)}"
    return "no step is run in a stored copy, so prepare the original year file"


def _stored_files(stored: Snapshot, runs: Sequence[Run]) -> dict[str, bytes]:
    """A snapshot's copies of what these runs read and wrote, within the limit on them all."""
    files = {}
    room = MOST_BYTES
    for run in runs:
        for name in (*run.read, *run.written):
            if name in stored.step_files and name not in files:
                files[name] = read_bytes(stored.step_files[name], MOST_BYTES)
                room -= len(files[name])
            if room < 0:
                limit = size_in_words(MOST_BYTES)
                raise refused(stored.folder, f"has steps whose files pass the limit of {limit}")
    return files


def _why_not_whole(step: ScriptStep, run: Run | None, year: int, files: Mapping[str, bytes]) -> str:
    """How a snapshot's copies of a step's files are not those of its run, or nothing."""
    if reason := why_not_as_stated(step, run, year):
        return reason
    assert run is not None
    for name, digest in (run.read | run.written).items():
        if name not in files or checksum_of(files[name]) != digest:
            return f"the stored copy of {name} has changed since {step.script} ran"
    return ""


def _notes(file_source: FileSource, runs: Sequence[Run]) -> dict[str, bytes]:
    """The account and the logs. A script may have printed its raw data, so that log is left out."""
    notes = {ACCOUNT: account_text(runs)}
    for run in runs:
        path = file_source.step_note(run.log)
        if path and not run.raw and os.path.isfile(path):  # noqa: PTH113  (the name may be overlong)
            notes[run.log] = read_bytes(path, MOST_BYTES)
    return notes


def check_uses(
    preparation: Preparation, tables: TableFiles, own_files: Mapping[str, bytes]
) -> None:
    """Once the rest of a year file has been read, refuse any unsound use of its steps' files.

    The outputs that it read must be those that were checked, though a step may have run meanwhile
    and a snapshot has a second copy of each. No raw file may be one that a record keeps.
    """
    used = list(own_files.items())
    for key, name in tables.file_source.table_names.items():
        if key in tables.contents and key not in tables.derivations:
            used.append((name, tables.contents[key]))
    for step, run in zip(preparation.steps, preparation.runs, strict=True):
        for name, content in used:
            if name in step.writes and content != preparation.files[name]:
                advice = _advice(tables.file_source)
                raise step.place.refused(f"{name} is not as {step.script} wrote it; {advice}")
            if name in run.raw:
                raise step.place.refused(
                    f"{name} is under raw, and is also a table or under document, so a record "
                    "would keep it though it is confidential; name it in only one place"
                )
