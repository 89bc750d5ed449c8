"""build --watch: building again whenever a file that the last build read is saved."""

import os
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NoReturn, TypeAlias

from tacbook.cli.messages import tell
from tacbook.errors import BuildError, InputError
from tacbook.inputs.files import watching_reads

State: TypeAlias = tuple[int, int, int] | None

_PAUSE_SECONDS = 0.3
_MOST_FOLDERS = 200


def keep_building(build: Callable[[], None]) -> NoReturn:
    """Until Ctrl-C. A file is noted before it is read, so a save during a build is not missed."""
    seen: dict[Path, State] = {}

    def note(path: Path) -> None:
        seen.setdefault(path.absolute(), _state(path))

    while True:
        earlier = list(seen)
        seen.clear()
        try:
            with watching_reads(note):
                build()
        except InputError as error:
            if not (seen or earlier):
                raise  # there is no year file to watch
            _report(error.problems)
            # The mend may be a file that does not exist yet, which changes its folder.
            for path in (*earlier, *_folders_around(error)):
                note(path)
        except (BuildError, OSError) as error:
            _report([error])
        tell("Watching for changes. Press Ctrl-C to stop.")
        while all(_state(path) == state for path, state in seen.items()):
            time.sleep(_PAUSE_SECONDS)
        time.sleep(_PAUSE_SECONDS)  # an editor may save in several steps


def _report(problems: Iterable[object]) -> None:
    for problem in problems:
        tell(f"error: {problem}")


def _state(path: Path) -> State:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def _folders_around(error: InputError) -> Iterator[Path]:
    for top in {Path(each.file).absolute().parent for each in error.problems}:
        for folder, inside, _ in islice(os.walk(top), _MOST_FOLDERS):
            inside[:] = [each for each in inside if not each.startswith((".", "_"))]
            yield Path(folder)
