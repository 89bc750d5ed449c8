"""Finding the versions of each year in a folder of records."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from tacbook.base import bag
from tacbook.base.litter import is_litter
from tacbook.errors import InputError
from tacbook.years.frozen import DESCRIPTION, read_json

DEFAULT_FOLDER = Path("records")
VERSION = re.compile(r"v([1-9][0-9]*)")
# The name of a sign-off's folder, and the file in it that says who signed off what.
SIGN_OFF = re.compile(r"(?P<version>.+)\.sign-off-(?P<number>[1-9][0-9]*)", re.DOTALL)
STATEMENT = f"{bag.PAYLOAD}/sign-off.json"


def versions(folder: Path) -> dict[int, Path]:
    """The folder of each version under one name, such as records/2008, by number and in order."""
    by_number = {}
    for path in folder.glob("v*"):
        if match := VERSION.fullmatch(path.name):
            by_number[int(match[1])] = path
    return dict(sorted(by_number.items()))


def is_sign_off(folder: Path) -> bool:
    """Whether a folder is a sign-off. One that is damaged or has been renamed counts."""
    if not os.path.isdir(folder) or os.path.lexists(folder / DESCRIPTION):  # noqa: PTH112
        return False
    if os.path.lexists(folder / STATEMENT):
        return True
    return bool(SIGN_OFF.fullmatch(folder.name)) and not versions(folder)


def archived_as(folder: Path) -> int | None:
    """The version number that a record states for itself, or None if that cannot be read."""
    try:
        return int(read_json(folder, DESCRIPTION)["version"])
    except (InputError, LookupError, TypeError, ValueError):
        return None


def latest(folder: Path) -> Path:
    """The last version to be archived under one name, even if the folders were renamed since."""
    paths = versions(folder)
    last = max(paths, key=lambda number: (archived_as(paths[number]) or number, number))
    return paths[last]


def names_in(records: Path) -> list[Path]:
    """The folder of each name that has a version."""
    return sorted(path for path in visible_in(records) if path.is_dir() and versions(path))


def visible_in(folder: Path) -> list[Path]:
    """What a folder holds, less hidden files and a desktop's litter."""
    return [path for path in folder.glob("[!.]*") if not is_litter(path.name)]


def misplaced(folders: Iterable[Path]) -> Iterator[str]:
    """A warning for each record whose folder is not named for its own version number."""
    for folder in folders:
        named, number = VERSION.fullmatch(folder.name), archived_as(folder)
        if named and number not in (None, int(named[1])):
            yield (
                f"{folder.parent.name}/{folder.name} was archived as version {number}, so its "
                f"folder has been renamed; name it v{number} again"
            )
