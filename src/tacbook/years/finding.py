"""Finding a year file or a study by its name."""

import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from tacbook.base import resources
from tacbook.base.litter import is_litter
from tacbook.base.words import listed
from tacbook.errors import refused
from tacbook.inputs.spelling import nearest
from tacbook.years import snapshot

SUFFIXES = (".yml", ".yaml")
_PARAMS = Path("params")


def find_year_file(file: str | os.PathLike[str], kind: str = "year file") -> Path:
    """The path of a year file, given as a path, a snapshot's folder or a name such as 2008.

    A name is looked for in params/, then here, then in the package. ``kind`` is what to call the
    file in a message. Raises InputError if there is none.
    """
    path = Path(file)
    own = [_PARAMS, Path()] if len(path.parts) == 1 else []
    if found := _first_file(path, *_named(path, own)):
        return found
    if own and (found := _first_file(*_named(path, [resources.PARAMS]))):
        if resources.ROOT not in Path.cwd().parents:  # inside a clone, they are the user's own
            _announce(found, kind)
        return found
    if os.path.isdir(path) and (stored := snapshot.year_file_in(path)):  # noqa: PTH112
        return stored
    files = (each for folder in (_PARAMS, resources.PARAMS) if own for each in folder.glob("*"))
    names = sorted({f.stem for f in files if f.suffix in SUFFIXES and not is_litter(f.name)})
    guess = nearest(path.stem, names)
    if names:
        known = f"did you mean {guess}?" if guess else f"the names there are {listed(names)}"
        raise refused(path, f"no such {kind}, here or in params/; {known}")
    raise refused(path, f"no such {kind}")


def _named(name: Path, folders: list[Path]) -> Iterator[Path]:
    return (folder / f"{name}{suffix}" for folder in folders for suffix in SUFFIXES)


def _first_file(*paths: Path) -> Path | None:
    return next(filter(os.path.isfile, paths), None)  # Path.is_file raises on an overlong name


def _tell(message: str) -> None:
    """Even a program that asked for no progress. It can send this elsewhere by logging."""
    if logging := sys.modules.get("logging"):  # slow to load, and prints the same by default
        logging.getLogger("tacbook").warning(message)
    else:
        print(message, file=sys.stderr)


def _announce(found: Path, kind: str) -> None:
    origin = "bundled" if f"{_PARAMS}/{found.name}" in resources.bundled_names() else "checkout's"
    _tell(f"note: no {found.stem} is here or in params/, so the {origin} {kind} is read: {found}")
    elsewhere = [folder / _PARAMS for folder in (*Path.cwd().parents, *_installed_from())]
    for other in dict.fromkeys(filter(os.path.isfile, _named(Path(found.stem), elsewhere))):
        if os.access(other, os.R_OK) and _lines(other) != _lines(found):
            _tell(f"warning: {other} differs from it, and was not read; give its path to use it")


def _lines(path: Path) -> list[bytes]:
    return path.read_bytes().splitlines()


def _installed_from() -> Iterator[Path]:
    """The clone that was given to pip, where its user may since have edited a year file."""
    for record in resources.PACKAGE.parent.glob("tacbook-*.dist-info/direct_url.json"):
        if (url := json.loads(record.read_bytes()).get("url", "")).startswith("file:"):
            from urllib.parse import urlsplit
            from urllib.request import url2pathname

            yield Path(url2pathname(urlsplit(url).path))
