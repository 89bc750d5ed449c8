"""Running a record's steps again, to see whether their outputs give the same limits."""

import math
import os
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from tacbook.base.folders import checksum
from tacbook.base.progress import Progress
from tacbook.base.words import listed
from tacbook.errors import BuildError, InputError, quoted
from tacbook.years.preparation.running import MissingSoftwareError, run_step
from tacbook.years.preparation.runs import Run
from tacbook.years.preparation.state import Preparation
from tacbook.years.preparation.step_files import checksum_of
from tacbook.years.results import Results
from tacbook.years.year_file import YearFile, read_year_file

RELATIVE_TOLERANCE = 1e-6


class Rerun(NamedTuple):
    """What came of running the steps again. ``fault`` is a verdict's summary, or is empty."""

    fault: str
    details: list[str]


def raw_at_their_paths(preparation: Preparation, folder: Path | None) -> dict[str, Path]:
    """By checksum, what a folder has at the raw files' own paths, as if it held the year file."""
    if folder is None:
        return {}
    paths = [folder / name for name in preparation.raw_checksums]
    return {checksum(path): path for path in paths if path.is_file()}


def changed_copy(name: str, folder: Path | None) -> str:
    """For a raw file that was not found by its checksum, words on any file that has its name."""
    if folder is None:
        return ""
    typed = Path(name.replace("\\", "/"))
    for path in (folder / typed.name, folder / typed):
        if os.path.isfile(path):  # noqa: PTH113  (Path.is_file raises on an overlong name)
            return (
                f"{quoted(os.path.normpath(path), 200)} differs from the file of that name that "
                "the record was made from; --raw must name a folder that has it as it was then"
            )
    return ""


def remarks_on_raw(
    preparation: Preparation, raw: Mapping[str, Path], folder: Path | None
) -> Iterator[str]:
    """Say which of the steps' confidential files were found, and which in ``folder`` differ.

    ``raw`` has files by checksum.
    """
    checksums = preparation.raw_checksums
    found = [name for name, digest in checksums.items() if digest in raw]
    if found:
        yield f"found the very same {listed(found)} that the steps read"
    changed = {name: changed_copy(name, folder) for name in checksums if name not in found}
    yield from dict.fromkeys(filter(None, changed.values()))
    if lacking := [name for name, words in changed.items() if not words]:
        yield (
            f"the record has only the checksum of {listed(lacking)}; --raw must name a folder "
            "that has the very same files"
        )


def run_again(results: Results, raw: Mapping[str, Path], progress: Progress) -> Rerun:
    """Run each step that can be run here, and compare the limits. This runs the record's code.

    The stored outputs stand in for those of a step that lacks its software or its raw files.
    """
    preparation = results.year_file.preparation
    files = dict(preparation.files)
    details = []
    for step, run in zip(preparation.steps, preparation.runs, strict=True):
        if lacking := [name for name, digest in run.raw.items() if digest not in raw]:
            details.append(f"{step.script} was not run again, since it needs {listed(lacking)}")
            continue
        progress(f"Running {step.script}")
        read = {name: files[name] for name in run.read}
        raw_files = {name: raw[digest] for name, digest in run.raw.items()}
        try:
            outcome = run_step(step, results.year, read, raw_files)
        except MissingSoftwareError as error:
            details.append(f"{step.script} was not run again, since {error.need}")
            continue
        except BuildError as error:
            return Rerun("a step fails when run again", [*details, *str(error).splitlines()])
        changed = [name for name in step.writes if outcome.written[name] != files[name]]
        what = f"a different {listed(changed)}" if changed else "the same bytes"
        details.append(f"{step.script} was run again, and wrote {what}")
        details += _other_software(run, outcome.versions)
        files |= outcome.written
    if files == preparation.files:
        return Rerun("", details)

    try:
        moved = list(_moved(results.limits, _limits_with(results.year_file, files)))
    except InputError as error:
        faults = [f"{each.place}: {each.message}".removeprefix(": ") for each in error.problems]
        return Rerun("the steps' new outputs are refused", [*details, *faults])
    if moved:
        return Rerun("numbers differ when the steps are run again", [*moved, *details])
    return Rerun("", [*details, "with the new outputs, no limit moves by more than a millionth"])


def _other_software(run: Run, now: Mapping[str, str]) -> Iterator[str]:
    changes = [
        f"{name} {now[name]} in place of {version}"
        for name, version in run.versions.items()
        if now.get(name, version) != version
    ]
    if changes:
        yield f"note: {run.script} ran with {listed(changes)}"


def _limits_with(stored: YearFile, files: Mapping[str, bytes]) -> dict[str, dict[str, float]]:
    """The limits from a copy of a record's inputs, in which the steps' outputs are these."""
    with tempfile.TemporaryDirectory(prefix="tacbook-") as top:
        copy = Path(top, "inputs")
        new = {key: files[name] for key, name in stored.file_source.prepared_tables.items()}
        replace(stored, tables={**stored.tables, **new}).write_snapshot(copy)
        # A series that was derived from an output asks for it by the checksum that it had.
        raw = {}
        for number, (name, content) in enumerate(stored.preparation.files.items()):
            if content != files[name]:
                raw[checksum_of(content)] = Path(top, f"{number}{Path(name).suffix}")
                raw[checksum_of(content)].write_bytes(files[name])
        return Results(read_year_file(copy, raw=raw, consulted=True)).limits


def _moved(
    before: Mapping[str, Mapping[str, float]], after: Mapping[str, Mapping[str, float]]
) -> Iterator[str]:
    """A line for each limit that has moved by more than the tolerance, or has come or gone."""
    for section, limits in before.items():
        for name in dict.fromkeys([*limits, *after[section]]):
            then, now = limits.get(name), after[section].get(name)
            if then is None or now is None:
                whose = "record's" if now is None else "new"
                yield f"{section} limit {name}: set only with the {whose} outputs"
            elif not math.isclose(then, now, rel_tol=RELATIVE_TOLERANCE):
                yield f"{section} limit {name}: {then:.12g} in the record, {now:.12g} recomputed"
