"""The steps under a year file's ``prepare``: their keys, and what each may read and write."""

import posixpath
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Any

from tacbook.errors import Finding, Place, quoted
from tacbook.inputs import values
from tacbook.inputs.forms import Checked, Entry, Form, Items, Keys, Required, Value, missing_keys
from tacbook.years.own_files import MOST_CLIMB, climb, is_absolute, path_field

# The second spelling is for a file that has a section by the name of the first.
STEPS_KEYS = ("prepare", "prepare_steps")
LANGUAGES = {".r": "R", ".py": "Python"}
MOST_STEPS = 50
SECONDS = 600
ACCOUNT = "tacbook-prepared.json"
LOG_NAME = re.compile(r"[^/\\:]*\.(r|py)\.log", re.IGNORECASE)
_NOT_ON_WINDOWS = re.compile(
    r'[<>:"|?*]|[. ](/|$)|(^|/)(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|/|$)', re.IGNORECASE
)


@dataclass(frozen=True)
class ScriptStep:
    """One script, with the files or folders that it reads and the files that it writes.

    Each is named by its path from the year file. ``raw`` has those that are confidential.
    """

    script: str
    reads: tuple[str, ...]
    raw: tuple[str, ...]
    writes: tuple[str, ...]
    seconds: int
    place: Place

    @property
    def language(self) -> str:
        return language_of(self.script)


def language_of(path: str) -> str:
    """The language of a script, or an empty string for any other file."""
    return LANGUAGES.get(posixpath.splitext(path)[1].lower(), "")


def is_within(path: str, listed: Collection[str]) -> bool:
    """Whether a path is one of those listed, or is in a folder that is."""
    return any(path == name or path.startswith(f"{name}/") for name in listed)


def outputs_of(steps: Sequence[ScriptStep]) -> list[str]:
    """The name of every file that these steps write."""
    return [name for step in steps for name in step.writes]


def _script_field() -> Value:
    any_path = path_field("The .R or .py script, by its path from the year file")

    def read(value: Any) -> str:
        if not language_of(values.typed(value, "a script's path").strip()):
            raise ValueError(f"expected an .R or a .py script, not {quoted(value, 200)}")
        return _source(any_path.read(value))

    return replace(any_path, read=read)


def _source_field() -> Value:
    any_path = path_field("A file or a folder")
    return replace(any_path, read=lambda value: _source(any_path.read(value)))


def _source(path: str) -> str:
    if ":" in path:  # Windows would take what is before it for a drive
        raise ValueError(f"expected a path without a colon, not {quoted(path, 200)}")
    return path


def _output_field() -> Value:
    def read(value: Any) -> str:
        typed = values.printable(values.typed(value, "a file's name")).replace("\\", "/")
        path = posixpath.normpath(typed)
        if is_absolute(path) or climb(typed) or path == "." or typed.endswith("/"):
            raise ValueError(f"expected a file inside the step's folder, not {quoted(value, 200)}")
        if _NOT_ON_WINDOWS.search(path):
            raise ValueError(f"{quoted(value, 200)} is not a name that a file can have on Windows")
        top = path.partition("/")[0]
        if top.lower() == ACCOUNT or LOG_NAME.fullmatch(top):
            raise ValueError(f"tacbook keeps the name {quoted(top)} for itself; choose another")
        return path

    return Value(read, {"type": "string"}, "A file", placed=True)


def steps_form() -> Items:
    """The keys that may be typed for each step."""
    seconds = f"How long the script may run; {SECONDS} unless stated"
    keys: dict[str, Form] = {
        "run": _script_field(),
        "reads": Items(_source_field(), f"What it reads, at most {MOST_CLIMB} folders up"),
        "raw": Items(_source_field(), "What it reads that is confidential"),
        "writes": Items(_output_field(), "The files that it writes"),
        "seconds": values.whole_field(seconds, 1, 7 * 24 * 3600),
    }
    required = {
        "run": Required("the path of an .R or a .py script"),
        "writes": Required("the files that the script writes"),
    }
    step = Keys(keys, lone_key="run", rules={"required": list(required)}, required=required)
    return Items(step, "The scripts that prepare the data, which tacbook prepare runs in order")


def read_steps(
    checked: Checked, sections: Collection[str]
) -> tuple[tuple[ScriptStep, ...], list[Finding]]:
    """The steps of a checked year file, and any problems with them that its form did not find."""
    keys = [key for key in STEPS_KEYS if key in checked.data and key not in sections]
    if not keys:
        return (), []
    entries: list[Entry] = checked.data[keys[0]]
    problems = list(missing_keys(steps_form(), entries))
    if len(keys) > 1:
        message = f"is another spelling of {keys[0]}; keep only one"
        problems.append(checked.data.at(keys[1]).problem(message))
    if len(entries) > MOST_STEPS:
        message = f"has {len(entries)} steps, which is past the limit of {MOST_STEPS}"
        return (), [checked.data.at(keys[0]).problem(message)]

    whole = [entry for entry in entries if "run" in entry and "writes" in entry]
    problems += _faults_in_outputs(whole)
    problems += _faults_in_sources(whole)
    return tuple(_step(entry) for entry in whole), problems


def _step(entry: Entry) -> ScriptStep:
    def paths(key: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(typed.text for typed in entry.get(key, ())))

    return ScriptStep(
        script=entry["run"].text,
        reads=paths("reads"),
        raw=paths("raw"),
        writes=paths("writes"),
        seconds=entry.get("seconds", SECONDS),
        place=entry.place,
    )


def _faults_in_outputs(entries: Sequence[Entry]) -> Iterator[Finding]:
    """Each output needs a name of its own, even where the case of a letter does not count."""
    files: dict[PurePosixPath, str] = {}
    folders: dict[PurePosixPath, str] = {}
    for entry in entries:
        if not entry["writes"]:
            yield entry.at("writes").problem("expected at least one file that the script writes")
        for typed in entry["writes"]:
            path = PurePosixPath(typed.text.casefold())
            rivals = [folders.get(path), *(files.get(each) for each in (path, *path.parents))]
            if rival := next(filter(None, rivals), None):
                yield typed.place.problem(f"clashes with {rival}; give it another name")
            files[path] = f"{typed.text}, which {entry['run'].text} writes"
            folders.update(dict.fromkeys(path.parents, files[path]))


def _faults_in_sources(entries: Sequence[Entry]) -> Iterator[Finding]:
    """A step may read only what is there before it runs, and what is written is not raw."""
    writers = {typed.text: at for at, entry in enumerate(entries) for typed in entry["writes"]}
    for at, entry in enumerate(entries):
        for typed in (entry["run"], *entry.get("reads", ())):
            writer = writers.get(typed.text, -1)
            if writer == at:
                yield typed.place.problem(
                    "is written by this step too; give its output another name"
                )
            elif writer > at:
                script = entries[writer]["run"].text
                yield typed.place.problem(f"is written by a later step; put {script} first")
        for typed in entry.get("raw", ()):
            if typed.text in writers:
                yield typed.place.problem(
                    "is written by a step, and a record keeps all that a step writes; list it "
                    "under reads, or let one script do the work of both"
                )
