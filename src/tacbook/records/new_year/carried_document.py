"""Last year's ``document`` and notebooks for a new year file, with copies of the files it needs."""

import os
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path, PurePosixPath

from tacbook.base.words import listed
from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.records.new_year.cells import quoted
from tacbook.years import own_files
from tacbook.years.ledger.in_force import SectionYear, document_in_force
from tacbook.years.year_file import YearFile


class CarriedDocument:
    """``copies`` has the files to write, once the entries and the notebooks have been asked for."""

    def __init__(self, files: Sequence[YearFile], path: Path, year: int) -> None:
        """``files`` are the earlier years whose document is in force, in order."""
        self._path, self._year = path, year
        self._earlier_years = [str(each.year) for each in files]
        self._document = document_in_force(files)
        self._contents = {name: content for e in files for name, content in e.own_files.items()}
        self.copies: dict[Path, bytes] = {}
        self._notebooks: list[str] = []
        self._warnings: list[str] = []

    def entries(self) -> Iterator[tuple[str, str, str]]:
        """Each key, its value and a comment. A key that starts with # is there to be filled in."""
        old = self._document
        yield self._words("title") if old.title else ("# title", "", "")
        yield "# number", "", ""
        yield ("authors", quoted(old.authors), "") if old.authors else ("# authors", "[]", "")
        yield "# date", "", ""
        yield from (
            self._words(key) for key in ("organisation", "header", "paper") if getattr(old, key)
        )
        for name in old.files:
            self._copy_listed(name)
        for key in ("logo", "word_template"):
            yield from (
                [(key, quoted(self._file(getattr(old, key))), "")] if getattr(old, key) else ()
            )
        if old.summary:
            summary = self._file(old.summary)
            self._warnings.append(
                f"{summary} is last year's summary; rewrite it, or name a new file"
            )
            yield "summary", quoted(summary), self._flag(f"rewrite the summary in {summary}")
        for key in ("chapters", "appendices", "bibliography"):
            yield from (
                [(key, quoted(map(self._file, getattr(old, key))), "")] if getattr(old, key) else ()
            )
        yield from [("files", quoted(old.listed), "")] if old.listed else ()
        yield from [("leave_out", quoted(old.leave_out), "")] if old.leave_out else ()
        if old.cell_seconds != own_files.CELL_SECONDS:
            yield "cell_seconds", str(old.cell_seconds), ""

    def notebook(self, years: Sequence[SectionYear]) -> str:
        """The path, in quotes, of the last notebook of its own that a section had, if any."""
        for year in reversed(years):
            if typed := year.file.notebooks.get(year.name):
                self._contents.setdefault(typed, year.file.own_files[typed])
                return quoted(self._file(typed))
        return ""

    def remarks(self) -> Iterator[str]:
        if self._notebooks:
            yield (
                f"Copied the notebook{'s' * (len(self._notebooks) > 1)} {listed(self._notebooks)}. "
                "A notebook is code, which the next build will run, so read it first."
            )
        yield from (f"warning: {each}" for each in self._warnings)

    def _words(self, key: str) -> tuple[str, str, str]:
        words = getattr(self._document, key)
        dated = next((each for each in self._earlier_years if each in words), "")
        flag = self._flag(f"the {key} has {dated} in it; change it") if dated else ""
        return key, quoted(words), flag

    def _flag(self, words: str) -> str:
        return f"{PLACEHOLDER}: {words} for {self._year}"

    def _file(self, typed: str) -> str:
        """Its path from the new year file. One that has to be copied stays within that folder."""
        folder, content = self._path.parent, self._contents[typed]
        if _holds(folder / typed, content):
            return typed
        is_outside = own_files.is_absolute(typed) or own_files.climb(typed)
        own = PurePosixPath(PurePosixPath(typed).name if is_outside else typed)
        prefixes = (f"{self._year}{f'-{n}' if n > 1 else ''}-" if n else "" for n in count())
        while True:
            name = str(own.with_name(next(prefixes) + own.name))
            if _holds(folder / name, content) or self._add(name, content):
                return name

    def _copy_listed(self, typed: str) -> None:
        """A notebook reads it by this very path, so it can take no other."""
        path, content = self._path.parent / typed, self._contents[typed]
        if _holds(path, content):
            return
        if os.path.lexists(path):
            self._warnings.append(f"{path} is not as it was last year, and is kept as it is")
        elif own_files.climb(typed):
            self._warnings.append(f"{typed} is outside {self._path.parent}, so copy it by hand")
        else:
            self._add(typed, content)

    def _add(self, name: str, content: bytes) -> bool:
        path = self._path.parent / name
        if os.path.lexists(path) or path == self._path or self.copies.get(path, content) != content:
            return False
        is_chapter = name.lower().endswith(own_files.CHAPTER_SUFFIXES)
        if is_chapter and path not in self.copies and own_files.is_code(name, content):
            self._notebooks.append(name)
        self.copies[path] = content
        return True


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content
