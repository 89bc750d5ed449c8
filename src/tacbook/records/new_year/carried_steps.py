"""Last year's steps for a new year file, with copies of any scripts and sources that it lacks."""

import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path

from tacbook.base.words import listed
from tacbook.inputs.files import read_bytes
from tacbook.records.new_year.cells import quoted
from tacbook.years.file_source import Snapshot, prepare_command
from tacbook.years.own_files import MOST_BYTES, climb
from tacbook.years.preparation.runs import is_portable
from tacbook.years.preparation.steps import SECONDS, STEPS_KEYS, is_within, language_of, outputs_of
from tacbook.years.year_file import YearFile


def _last_with_steps(files: Sequence[YearFile]) -> YearFile | None:
    """The year whose steps are in force. A held year may have left them out."""
    return next((file for file in reversed(files) if file.preparation.steps), None)


class CarriedSteps:
    """The steps of the new year file at ``path``. ``copies`` has the files to write beside it.

    A script opens its files by their typed paths, so those stay as they are in any folder.
    """

    def __init__(self, files: Sequence[YearFile], path: Path) -> None:
        self._path = path
        self._start = _last_with_steps(files)
        self._steps = self._start.preparation.steps if self._start else ()
        self.outputs = outputs_of(self._steps)
        self.copies: dict[Path, bytes] = {}
        self._copied: list[str] = []
        # Each path that stays empty, with where the earlier year has the files that it stands for.
        self._absent: dict[str, dict[str, Path]] = {}
        for step in self._steps:
            for typed in (step.script, *step.reads):
                if self._is_lacking(typed):
                    self._copy(typed)
            for typed in filter(self._is_lacking, step.raw):
                self._absent[typed] = {}

    def lines(self, sections: Collection[str]) -> Iterator[str]:
        """The steps as YAML, under a key that none of the sections has for its name."""
        if not self._steps:
            return
        yield ""
        yield f"{STEPS_KEYS[1] if STEPS_KEYS[0] in sections else STEPS_KEYS[0]}:"
        for step in self._steps:
            yield f"  - run: {quoted(step.script)}"
            for key, paths in (("reads", step.reads), ("raw", step.raw), ("writes", step.writes)):
                if paths:
                    yield f"    {key}: {quoted(paths)}"
            if step.seconds != SECONDS:
                yield f"    seconds: {step.seconds}"

    def remarks(self) -> Iterator[str]:
        """What the user should know of the files that were copied, or could not be."""
        scripts = [name for name in self._copied if language_of(name)]
        if scripts:
            noun = "script" if len(scripts) == 1 else "scripts"
            yield (
                f"Copied the {noun} {listed(scripts)}. "
                "A script is code, which tacbook prepare will run, so read it first."
            )
        if sources := [name for name in self._copied if name not in scripts]:
            yield f"Copied {listed(sources)} for the steps. Add this year's data there."
        for name, originals in self._absent.items():
            yield (
                f"warning: a step needs {name}, which is not there and was not copied; put it at "
                f"that path from {self._path}{self._where_kept(name, originals)}"
            )
        for step in self._steps:
            for name in step.writes:
                if os.path.lexists(beside := self._path.parent / name):
                    yield f"warning: {step.script} writes {name}, so remove or rename {beside}"
        if self._steps:
            yield f"Once the sources have this year's data, run {prepare_command(self._path)}"

    def _where_kept(self, typed: str, originals: Mapping[str, Path]) -> str:
        """A sentence on where the earlier year has a path's files. Empty if it has none."""
        assert self._start is not None
        if not originals:
            return ""
        if not self._start.is_snapshot:
            return (
                f". The earlier year has it at {os.path.normpath(self._start.path.parent / typed)}"
            )
        if typed in originals:
            return f". The stored copy is {originals[typed]}"
        lines = [f"{name} is {path}" for name, path in originals.items()]
        return "\n  ".join([". Its files are stored under other names:", *lines])

    def _is_lacking(self, typed: str) -> bool:
        return typed not in self.outputs and not os.path.lexists(self._path.parent / typed)

    def _copy(self, typed: str) -> None:
        """Copy a file, or those of a folder. Nothing is written outside the new file's folder."""
        originals = self._originals(typed)
        if climb(typed):
            self._absent[typed] = originals
            return
        if not originals and not any(is_within(name, [typed]) for name in self.outputs):
            self._absent[typed] = {}
        for name, original in originals.items():
            copy = self._path.parent / name
            if copy not in self.copies and copy != self._path and name not in self.outputs:
                self.copies[copy] = read_bytes(original, MOST_BYTES)
                self._copied.append(name)

    def _originals(self, typed: str) -> dict[str, Path]:
        """Where the earlier year has each file that a listed path stands for."""
        assert self._start is not None
        source = self._start.file_source
        if isinstance(source, Snapshot):
            paths = source.step_files
        else:
            paths = {
                name: source.folder / name for name in source.own_files_under(typed) or [typed]
            }
        return {
            name: path
            for name, path in paths.items()
            if is_portable(name) and is_within(name, [typed]) and path.is_file()
        }
