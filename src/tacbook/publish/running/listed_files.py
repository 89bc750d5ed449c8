"""Keeping a notebook to the files that are listed, so that a record holds all that it read.

A relative path finds nothing else in the notebook's folder. This catches the other paths. It is a
guard against oversight, and no defence against a notebook that means harm.
"""

import errno
import os
import shutil
import sys
from itertools import takewhile
from pathlib import Path
from typing import Any

from tacbook.base import resources

_SYSTEM = ("/usr", "/etc", "/proc", "/sys", "/dev", "/lib", "/System", "/Library", "/var/db")
_NOT_DATA = (".pyc", ".ttf", ".otf", ".ttc", ".afm", ".pfb")
_PICTURES = (".png", ".jpg", ".jpeg", ".svg", ".gif")
# How many of each event's arguments make up the path that is searched.
_SEARCHES = {"os.walk": 1, "pathlib.Path.glob": 2, "pathlib.Path.rglob": 1}


def refuse_others(workspace: Path) -> None:
    """From now on, only the workspace, Python's packages and the system's files can be read."""
    folders = _readable_folders(workspace)
    bundled = {resources.ROOT / name for name in resources.bundled_names()}

    def require_listed(file: Any) -> None:
        if isinstance(file, int) or os.fsdecode(file) == os.devnull:  # a number is already open
            return
        path = Path(os.path.realpath(os.fsdecode(file)))
        if path in bundled or path.suffix.lower() in _NOT_DATA or _is_software(path):
            return
        is_readable = any(path.is_relative_to(folder) for folder in folders)
        if not is_readable and path.is_file():
            raise FileNotFoundError(errno.ENOENT, "Not among the listed files", os.fsdecode(file))

    def check(event: str, arguments: tuple[Any, ...]) -> None:
        """Python calls this before it opens a file or searches a folder, among other events."""
        if event == "glob.glob/2":
            pattern, _, root, root_descriptor = arguments
            if root_descriptor is None:
                _require_folder(root or "", pattern)
        elif event in _SEARCHES:
            _require_folder(*arguments[: _SEARCHES[event]])
        elif event == "open":
            is_writing = arguments[2] & (os.O_WRONLY | os.O_CREAT)
            if not is_writing:
                require_listed(arguments[0])
        elif event == "sqlite3.connect":
            require_listed(arguments[0])

    sys.addaudithook(check)


def _readable_folders(workspace: Path) -> list[Path]:
    import matplotlib

    folders: list[str | Path] = [workspace, resources.PACKAGE, sys.prefix, sys.base_prefix]
    folders += [folder for folder in sys.path if "-packages" in folder or folder.endswith(".zip")]
    folders += [matplotlib.get_cachedir(), matplotlib.get_configdir()]
    folders += [*_SYSTEM, os.getenv("SYSTEMROOT", "")]
    return [Path(os.path.realpath(folder)) for folder in folders if folder]


def _require_folder(*pattern: Any) -> None:
    """A search of a folder that is not listed would find nothing, and say nothing."""
    parts = Path(*map(os.fsdecode, pattern)).parts
    folder = Path(*takewhile(_has_no_wildcard, parts))
    if not (folder.is_absolute() or folder.exists()):
        raise FileNotFoundError(errno.ENOENT, "Not among the listed files", str(folder))


def _has_no_wildcard(name: str) -> bool:
    return not any(sign in name for sign in "*?[")


def _is_software(path: Path) -> bool:
    """Whether a file belongs to an installed package, which may lie anywhere."""
    is_module = path.suffix == ".py" and (
        path.with_name("__init__.py").is_file() or str(path.parent) in sys.path
    )
    return is_module or path.parent.suffix in (".dist-info", ".egg-info")


def keep_pictures(folder: Path, book: Path) -> None:
    """Copy into the book the pictures that a notebook saved, which its Markdown may show."""
    for path in folder.rglob("*"):
        copy = book / path.relative_to(folder)
        if path.suffix.lower() in _PICTURES and path.is_file() and not copy.exists():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)
