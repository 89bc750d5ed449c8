"""Running one step's script, in a scratch folder that has only the files which the step lists."""

import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from tacbook.base import rscript
from tacbook.base.folders import checksum, naming_a_full_disk
from tacbook.base.packages import versions_of
from tacbook.base.strays import stop_processes
from tacbook.errors import BuildError, quoted
from tacbook.inputs.files import size_in_words
from tacbook.years.own_files import MOST_BYTES, climb
from tacbook.years.preparation.steps import ScriptStep
from tacbook.years.preparation.unlisted import advice_on_reads

# Every process of a step inherits this variable, by which one that has strayed can be found.
MARK_VARIABLE = "TACBOOK_STEP"
MOST_PRINTED_BYTES = 64 << 20
_LOG_BYTES_KEPT = 1 << 20
_LINES_SHOWN = 20
_LONGEST_LINE = 300
_PAUSE_SECONDS = 0.1
# R reads this in place of the user's own profile. The script is then run just as Rscript runs any.
_R_PROFILE = """
local({
  loaded <- Sys.getenv("TACBOOK_LOADED")
  missing <- Sys.getenv("TACBOOK_MISSING")
  Sys.unsetenv("R_PROFILE_USER")
  reg.finalizer(globalenv(), onexit = TRUE, function(ignored) {
    names <- sort(loadedNamespaces(), method = "radix")
    versions <- vapply(names, function(name) format(package_version(getNamespaceVersion(name))), "")
    writeLines(paste(c("R", names), c(format(getRversion()), versions)), loaded)
  })
  if (getRversion() >= "4.0.0") {
    globalCallingHandlers(packageNotFoundError = function(e) writeLines(e$package, missing))
  }
})
"""


class MissingSoftwareError(BuildError):
    """A script cannot be run here, since its language or one of its packages is not installed.

    ``need`` says which, and the message goes on with any ``log``.
    """

    def __init__(self, need: str, log: str = "") -> None:
        super().__init__(f"{need}\n{log}".strip())
        self.need = need


class Outcome(NamedTuple):
    """What a script wrote and printed, its software, and the checksums of the raw files it had."""

    written: dict[str, bytes]
    log: bytes
    versions: dict[str, str]
    raw: dict[str, str]


def run_step(
    step: ScriptStep,
    year: int,
    read: Mapping[str, bytes],
    raw: Mapping[str, Path],
    mark: str = "",
    is_at_hand: Callable[[str], bool] | None = None,
) -> Outcome:
    """Run a step on copies of its files. Raises BuildError unless it writes all that it should.

    No process outlasts the call. ``mark`` goes in the environment of each, so that a later run can
    stop any that was left when this one was killed. ``is_at_hand`` says whether the user has a file
    that the step could list, so that a failure can advise on that.
    """
    with (
        naming_a_full_disk(Path(tempfile.gettempdir())),
        tempfile.TemporaryDirectory(prefix="tacbook-", ignore_cleanup_errors=True) as top,
    ):
        depth = max(map(climb, [*read, *raw]))
        scratch = _Scratch(step, Path(top).resolve(), depth, is_at_hand)
        for name, content in read.items():
            scratch.room_for(name).write_bytes(content)
        raw_checksums = {}
        for name, path in raw.items():
            raw_checksums[name] = checksum(Path(shutil.copyfile(path, scratch.room_for(name))))
        for name in step.writes:
            scratch.room_for(name)
        scratch.run(year, mark or top)
        return Outcome(scratch.outputs(), scratch.end_of_log(), scratch.versions(), raw_checksums)


class _Scratch:
    """The folder in which a script runs, with tacbook's own files for the run well above it."""

    def __init__(
        self, step: ScriptStep, top: Path, depth: int, is_at_hand: Callable[[str], bool] | None
    ) -> None:
        self._is_at_hand = is_at_hand
        self._step = step
        self._top = top
        self._folder = top.joinpath("files", *["step"] * depth)
        self._folder.mkdir(parents=True)
        self._log = top / "log.txt"
        self._loaded = top / "loaded.txt"
        self._missing = top / "missing.txt"

    def room_for(self, name: str) -> Path:
        """The path of one of the step's files, whose folder is made if need be."""
        path = Path(os.path.normpath(self._folder / name))
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def run(self, year: int, mark: str) -> None:
        """Run the script to its end. Raises BuildError if it fails or overruns."""
        command, variables = self._in_r() if self._step.language == "R" else self._in_python()
        temporary = self._top / "temporary"
        temporary.mkdir()
        environment = {
            **os.environ,
            **variables,
            **dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(temporary)),
            "TACBOOK_YEAR": str(year),
            "NO_COLOR": "1",
            MARK_VARIABLE: mark,
        }
        with self._log.open("wb") as log:
            process = subprocess.Popen(
                command,
                cwd=self._folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
            )
            try:
                status = self._wait_for(process)
            finally:
                stop_processes([process], MARK_VARIABLE, mark)
        if status:
            raise self._lacking() or self._failure_with_advice(f"failed, with status {status}")

    def _in_r(self) -> tuple[list[str], dict[str, str]]:
        """The command that runs an R script, and the variables that it needs."""
        script = self._step.script
        try:
            program = rscript.require_rscript(script)
        except BuildError as error:
            raise MissingSoftwareError(str(error)) from error
        profile = self._top / "profile.R"
        profile.write_text(_R_PROFILE, "utf-8")
        variables = {
            "R_PROFILE_USER": str(profile),
            "TACBOOK_LOADED": str(self._loaded),
            "TACBOOK_MISSING": str(self._missing),
        }
        # The ./ keeps a name that starts with a dash from being taken for an option.
        return [str(program), f"./{script}"], variables

    def _in_python(self) -> tuple[list[str], dict[str, str]]:
        """The command that runs a Python script, and the variables that it needs."""
        program = Path(__file__).with_name("python_step.py")
        arguments = [program, self._step.script, self._loaded, self._missing]
        users_path = filter(None, os.getenv("PYTHONPATH", "").split(os.pathsep))
        variables = {
            "PYTHONPATH": os.pathsep.join(str(Path(folder).resolve()) for folder in users_path),
            "PYTHONHASHSEED": "0",
            "PYTHONUTF8": "1",
            "PYTHONIOENCODING": "utf-8",
            "PYTHONUNBUFFERED": "1",  # so that the log is in order, and whole if it is stopped
            "MPLBACKEND": "agg",
        }
        return [sys.executable, "-P", *map(str, arguments)], variables

    def _wait_for(self, process: subprocess.Popen[bytes]) -> int:
        seconds = self._step.seconds
        deadline = time.monotonic() + seconds
        while process.returncode is None:
            with suppress(subprocess.TimeoutExpired):
                process.wait(_PAUSE_SECONDS)
            if self._log.stat().st_size > MOST_PRINTED_BYTES:
                limit = size_in_words(MOST_PRINTED_BYTES)
                raise self._failure(f"printed more than the limit of {limit}")
            if process.returncode is None and time.monotonic() > deadline:
                allowed = "1 second" if seconds == 1 else f"{seconds} seconds"
                raise self._failure(
                    f"did not finish in {allowed}, and was stopped; to allow longer, give the "
                    "step more seconds"
                )
        return process.returncode

    def outputs(self) -> dict[str, bytes]:
        """What the script wrote. Raises BuildError if a file is absent, a link or too large."""
        written = {}
        room = MOST_BYTES
        for name in self._step.writes:
            path = self._folder / name
            if not os.path.lexists(path):
                raise self._failure_with_advice(f"did not write {name}")
            if not path.is_file() or not path.resolve().is_relative_to(self._top):
                raise self._failure(f"left {name} as a folder or a link; expected a file")
            room -= path.stat().st_size
            if room < 0:
                limit = size_in_words(MOST_BYTES)
                raise self._failure(f"wrote {name}, which takes it past the limit of {limit}")
            written[name] = path.read_bytes()
        return written

    def end_of_log(self) -> bytes:
        """All that the script printed, or the end of it if there is very much."""
        with self._log.open("rb") as log:
            left_out = log.seek(max(self._log.stat().st_size - _LOG_BYTES_KEPT, 0))
            opening = f"[The first {left_out} bytes are left out.]\n" if left_out else ""
            return opening.encode() + log.read(_LOG_BYTES_KEPT)

    def versions(self) -> dict[str, str]:
        """The version of the language, and then of each package that the script loaded."""
        lines = _lines_in(self._loaded)
        if self._step.language == "R":
            noted = dict(line.split(" ", 1) for line in lines if " " in line)
            program = rscript.require_rscript(self._step.script)
            # Nothing is noted if the user's .Renviron names a profile of its own.
            return noted or rscript.installed_versions(program, [])
        return {"Python": platform.python_version(), **(versions_of(lines) if lines else {})}

    def _lacking(self) -> MissingSoftwareError | None:
        """The error for a script that stopped for want of a package, if this one did."""
        script, name = self._step.script, "".join(_lines_in(self._missing)[:1])
        if not re.fullmatch(r"[\w.]+", name):
            return None
        if self._step.language == "R":
            need = str(rscript.missing_package(script, name))
        else:
            need = (
                f"{script} needs the Python module {name}, which is not installed; run "
                f'"{sys.executable}" -m pip install {name}, with the name of its package if that '
                "differs. If it is a file of your own, list it under reads"
            )
        return MissingSoftwareError(need, self._printed())

    def _failure(self, what_it_did: str) -> BuildError:
        return BuildError(f"{self._step.script} {what_it_did}\n{self._printed()}")

    def _failure_with_advice(self, what_it_did: str) -> BuildError:
        """The error for a failure whose cause may be a file that the step does not list."""
        failure = self._failure(what_it_did)
        if self._is_at_hand is None:
            return failure
        log = self.end_of_log().decode(errors="replace")
        return BuildError(f"{failure}\n{advice_on_reads(log, self._folder, self._is_at_hand)}")

    def _printed(self) -> str:
        """The last lines of the log, with nothing in them that a terminal would act on."""
        lines = self.end_of_log().decode(errors="replace").rstrip().expandtabs().splitlines()
        if not lines:
            return "It printed nothing."
        shown = [f"  {quoted(line, _LONGEST_LINE)[1:-1]}" for line in lines[-_LINES_SHOWN:]]
        return "\n".join(["The end of its log:", *shown])


def _lines_in(path: Path) -> list[str]:
    """The lines of a file that a script's process may not have lived to write."""
    return path.read_text("utf-8", "replace").splitlines() if path.is_file() else []
