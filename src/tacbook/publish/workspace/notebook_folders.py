"""The folders in which notebooks run, with the listed files where the year file has them."""

import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from tacbook.publish.workspace import layout
from tacbook.publish.workspace.job import Job, Source
from tacbook.publish.workspace.layout import Workspace

_INPUTS = "inputs"


def shelve(work: Workspace, files: Mapping[str, bytes]) -> None:
    """In the book's folder, where its pages find them, and from where each room gets a copy."""
    for name, content in files.items():
        (work.book / name).resolve().parent.mkdir(parents=True, exist_ok=True)
        (work.book / name).write_bytes(content)


def furnish(work: Workspace, number: int, source: Source, files: Iterable[str]) -> None:
    """With copies, so that nothing a notebook writes can change what is archived."""
    shutil.copytree(work.out / _INPUTS, work.room(number) / _INPUTS)
    _copy_listed(work, work.room(number), source, files)


def keep_for_reruns(work: Workspace, job: Job) -> None:
    """Beside an analyst's saved notebooks go the files that they read, and their packages."""
    own = [each for each in job.sources if each.is_own and each.is_code]
    if own:
        _copy_listed(work, work.out, own[0], job.files)
        pins = {pin for e in own for pin in work.loaded_packages(e.name).read_text("utf-8").split()}
        (work.out / layout.LOADED_PACKAGES).write_bytes("\n".join([*sorted(pins), ""]).encode())


def _copy_listed(work: Workspace, top: Path, source: Source, files: Iterable[str]) -> None:
    (top / source.folder).mkdir(parents=True, exist_ok=True)
    for name in files:
        copy = (top / source.folder / name).resolve()
        if copy.is_relative_to(top / layout.NOTEBOOKS) and not copy.exists():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(work.book / name, copy)
