"""Warning of the edits to a build's Word files, which a record does not have."""

import os
import shlex
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path

from tacbook.base import bag
from tacbook.base.folders import checksum, files_in
from tacbook.base.litter import is_litter
from tacbook.errors import InputError
from tacbook.publish.workspace.output_folder import written_in
from tacbook.records.sign_offs import sign_offs_of
from tacbook.years import record_folders


def edits_left_out(builds: Iterable[Path], version: Path) -> Iterator[str]:
    """A warning for each edited Word file in these builds that the year's records do not keep.

    A copy under another name counts, such as the one that a later build has set aside.
    """
    edited: dict[str, Path] = {}
    for build in builds:
        try:
            edited = {**_edited_in(build), **edited}
        except OSError as error:
            yield (
                f"{error.filename} cannot be read ({error.strerror}), so an edited Word file may "
                "have been missed; tacbook sign-off keeps one beside the record"
            )
    if not edited:
        return
    kept = _kept_in(version.parent)
    for digest, path in edited.items():
        if digest not in kept:
            command = _command("tacbook", "sign-off", version, "--by", "NAME", "--file", path)
            yield (
                f"{path} has been edited since it was built, and the record does not have those "
                f"edits; to keep the file beside the record, run: {command}"
            )


def _edited_in(build: Path) -> dict[str, Path]:
    """By checksum, the Word files in a build's folder that the build did not write as they are."""
    written = written_in(build) if build.is_dir() else {}
    if not written:
        return {}
    edited = {}
    for name in files_in(build):
        path = build / name
        is_hidden = name.startswith(".")  # such as what a build that was killed has left
        if path.suffix.lower() == ".docx" and path.is_file() and not (is_hidden or is_litter(name)):
            digest = checksum(path)
            if digest not in written.values():
                edited[digest] = path
    return edited


def _kept_in(year_folder: Path) -> set[str]:
    """The checksum of every file in a year's versions, and in their sound sign-offs."""
    kept: set[str] = set()
    for version in record_folders.versions(year_folder).values():
        try:
            checksums, _ = bag.read_manifest(version, bag.MANIFEST)
        except InputError:
            continue  # verify says what is wrong with it
        kept.update(checksums.values())
        for sign_off in sign_offs_of(version):
            if sign_off.statement and not sign_off.faults:
                kept.update(file.sha256 for file in sign_off.statement.files)
    return kept


def _command(*arguments: str | Path) -> str:
    """A command that can be pasted into this system's shell."""
    words = [str(argument) for argument in arguments]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
