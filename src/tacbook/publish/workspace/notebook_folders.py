"""The folders in which notebooks run, with the listed files where the year file has them."""

import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from tacbook.publish.workspace import layout
from tacbook.publish.workspace.document import ChapterFile, Document
from tacbook.publish.workspace.layout import Workspace
from tacbook.years.own_files import is_r_markdown

_INPUTS = "inputs"


def shelve(work: Workspace, files: Mapping[str, bytes]) -> None:
    """Write files into the book's folder, where its pages find them."""
    for name, content in files.items():
        (work.book / name).resolve().parent.mkdir(parents=True, exist_ok=True)
        (work.book / name).write_bytes(content)


def furnish(work: Workspace, room: int, chapter: ChapterFile, files: Iterable[str]) -> None:
    """Give a room copies of the inputs, so that a notebook cannot change what is archived."""
    shutil.copytree(work.out / _INPUTS, work.room(room) / _INPUTS)
    _copy_listed(work, work.room(room), chapter, files)


def keep_for_reruns(work: Workspace, document: Document) -> None:
    """Beside an analyst's saved notebooks go the files that they read, and their packages."""
    notebooks = [chapter for chapter in document.chapters if chapter.is_own and chapter.is_code]
    if not notebooks:
        return
    _copy_listed(work, work.out, notebooks[0], document.style.files)
    in_r = [notebook for notebook in notebooks if is_r_markdown(notebook.shown)]
    in_python = [notebook for notebook in notebooks if notebook not in in_r]
    _list_packages(work, in_python, layout.LOADED_PACKAGES)
    if in_r:
        _list_packages(work, in_r, layout.LOADED_R_PACKAGES)
        shutil.copyfile(work.r_values, work.out / in_r[0].folder / work.r_values.name)
    for notebook in in_r:
        shutil.copyfile(notebook.file, work.out / notebook.saved)


def _list_packages(work: Workspace, notebooks: Iterable[ChapterFile], file: str) -> None:
    pins: set[str] = set()
    for notebook in notebooks:
        pins.update(work.loaded_packages(notebook.name).read_text("utf-8").split())
    lines = "".join(f"{pin}\n" for pin in sorted(pins))
    (work.out / file).write_bytes(lines.encode())


def _copy_listed(work: Workspace, top: Path, chapter: ChapterFile, files: Iterable[str]) -> None:
    (top / chapter.folder).mkdir(parents=True, exist_ok=True)
    for name in files:
        copy = (top / chapter.folder / name).resolve()
        if copy.is_relative_to(top / layout.NOTEBOOKS) and not copy.exists():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(work.book / name, copy)
