"""Reading the files that a sign-off is to keep, and naming their copies."""

import hashlib
import os
import re
from collections.abc import Collection, Iterable
from itertools import count
from pathlib import Path
from typing import NamedTuple

from anyascii import anyascii

from tacbook.base.litter import is_litter
from tacbook.errors import Finding, InputError, refused
from tacbook.inputs.files import read_bytes, size_in_words
from tacbook.records.sign_offs import KeptFile

MOST_FILES = 20
MOST_BYTES_IN_ALL = 200 << 20
_LONGEST_STEM = 60
_LONGEST_SUFFIX = 10
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com[0-9]|lpt[0-9]) *(\..*)?", re.IGNORECASE)


class GivenFile(NamedTuple):
    """A file as it was read. It is read once, so what is searched is what is kept."""

    path: Path
    content: bytes
    kept: KeptFile


def read_files(files: Iterable[str | os.PathLike[str]]) -> list[GivenFile]:
    """Read each file, once even if it is named twice. Raises InputError for all that are unfit."""
    paths = list(dict.fromkeys(Path(file) for file in files))
    if len(paths) > MOST_FILES:
        raise refused("--file", f"names {len(paths)} files; a sign-off keeps at most {MOST_FILES}")
    given: list[GivenFile] = []
    problems: list[Finding] = []
    for path in paths:
        try:
            content = _content(path)
        except InputError as error:
            problems += error.problems
            continue
        kept = KeptFile(
            name="".join(character if character.isprintable() else " " for character in path.name),
            copy_name=_copy_name(path.name, [file.kept.copy_name.lower() for file in given]),
            sha256=hashlib.sha256(content).hexdigest(),
        )
        given.append(GivenFile(path, content, kept))
        if sum(len(file.content) for file in given) > MOST_BYTES_IN_ALL:
            limit = size_in_words(MOST_BYTES_IN_ALL)
            raise refused(path, f"takes the files past a sign-off's limit of {limit} in all")
    if problems:
        raise InputError(problems)
    return given


def _content(path: Path) -> bytes:
    content = read_bytes(path, MOST_BYTES_IN_ALL)
    if is_litter(path.name):
        raise refused(
            path, "is a file that a desktop or an editor leaves; give the document itself"
        )
    if not content:
        raise refused(path, "is empty; save it again, or wait until it has been downloaded")
    return content


def _copy_name(name: str, taken: Collection[str]) -> str:
    """A name for a file's copy that survives any system and any zip program.

    ``taken`` has the other copies' names in lower case, since Windows does not tell cases apart.
    """
    safe = re.sub(r"[^A-Za-z0-9._ ()-]", "_", anyascii(name)).rstrip(". ")
    stem, suffix = safe, ""
    if 0 < len(Path(safe).suffix) <= _LONGEST_SUFFIX:
        stem, suffix = Path(safe).stem, Path(safe).suffix
    stem = stem[:_LONGEST_STEM].rstrip(". ")
    if not stem[:1].isalnum() or _WINDOWS_DEVICE.fullmatch(stem) or is_litter(stem + suffix):
        stem = f"_{stem}"
    if (stem + suffix).lower() not in taken:
        return stem + suffix
    numbered = (f"{stem}-{number}{suffix}" for number in count(2))
    return next(name for name in numbered if name.lower() not in taken)
