"""Finding procedure files: the built-in ones by name, and a user's by path."""

import os
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tacbook.base import resources
from tacbook.base.words import listed
from tacbook.errors import quoted
from tacbook.inputs.files import read_bytes
from tacbook.inputs.forms import did_you_mean
from tacbook.inputs.spelling import canonical, nearest
from tacbook.inputs.yaml_tree import TreeLimits

LIMITS = TreeLimits(file_bytes=1 << 20, values=100_000, aliases=1000)


class Source(NamedTuple):
    """A procedure file as it was read. ``name`` is the file's own, wherever a copy is kept."""

    path: Path
    content: bytes
    name: str
    built_in: str


@cache
def built_in_names() -> tuple[str, ...]:
    """The names of the built-in procedures, in the order of the report's chapters."""
    lines = (resources.OMPS / "contents.txt").read_text("utf-8").splitlines()
    return tuple(line for line in lines if line and not line.startswith("#"))


def built_in_source(name: str) -> Source:
    path = resources.OMPS / name / f"{name}.yml"
    return Source(path, read_bytes(path, LIMITS.file_bytes), path.name, name)


def find_source(typed: str, folder: Path) -> Source:
    """A built-in name, or else a path from the folder. Raises ValueError if there is neither."""
    if canonical(typed) in built_in_names():
        return built_in_source(canonical(typed))
    path = folder / typed.replace("\\", "/")  # as typed on Windows
    if os.path.lexists(path):
        return Source(path, read_bytes(path, LIMITS.file_bytes), path.name, "")
    beside = sorted(each.name for each in _files_in(path.parent))
    guess = nearest(path.name, beside) or nearest(canonical(typed), built_in_names())
    hint = did_you_mean(guess, f"expected {listed(built_in_names(), 'or')}, or a path")
    raise ValueError(
        f"{quoted(typed, 200)} is unknown: it is no built-in procedure, and there is no file "
        f"{quoted(path, 200)}{hint}"
    )


def _files_in(folder: Path) -> list[Path]:
    try:
        return [each for each in folder.iterdir() if each.suffix in (".yml", ".yaml")]
    except (OSError, ValueError):
        return []
