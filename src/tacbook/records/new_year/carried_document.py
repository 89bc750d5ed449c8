"""Last year's ``document`` and notebooks for a new year file, with copies of the files it needs."""

import json
import os
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path, PurePosixPath

from tacbook.base.words import listed
from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.rules.definition.procedure import Procedure
from tacbook.years import own_files
from tacbook.years.document import FrontMatter
from tacbook.years.year_file import YearFile


def _quoted(value: str | Iterable[str]) -> str:
    return json.dumps(value if isinstance(value, str) else list(value), ensure_ascii=False)


class CarriedDocument:
    """``copies`` has the files to write, once the entries and the notebooks have been asked for."""

    def __init__(self, last: YearFile | None, path: Path, year: int) -> None:
        self._last, self._path, self._year = last, path, year
        self._document = last.document if last else FrontMatter()
        self.copies: dict[Path, bytes] = {}
        self._notebooks: list[str] = []
        self._warnings: list[str] = []

    def entries(self) -> Iterator[tuple[str, str, str]]:
        """Each key, its value and a comment. A key that starts with # is there to be filled in."""
        old = self._document
        yield self._words("title") if old.title else ("# title", "", "")
        yield "# number", "", ""
        yield ("authors", _quoted(old.authors), "") if old.authors else ("# authors", "[]", "")
        yield "# date", "", ""
        yield from (
            self._words(key) for key in ("organisation", "header", "paper") if getattr(old, key)
        )
        for name in old.files:
            self._copy_listed(name)
        for key in ("logo", "word_template"):
            yield from (
                [(key, _quoted(self._file(getattr(old, key))), "")] if getattr(old, key) else ()
            )
        if old.summary:
            summary = self._file(old.summary)
            self._warnings.append(
                f"{summary} is last year's summary; rewrite it, or name a new file"
            )
            yield "summary", _quoted(summary), self._flag(f"rewrite the summary in {summary}")
        for key in ("chapters", "appendices", "bibliography"):
            yield from (
                [(key, _quoted(map(self._file, getattr(old, key))), "")]
                if getattr(old, key)
                else ()
            )
        yield from [("files", _quoted(old.listed), "")] if old.listed else ()
        yield from [("leave_out", _quoted(old.leave_out), "")] if old.leave_out else ()
        if old.cell_seconds != own_files.CELL_SECONDS:
            yield "cell_seconds", str(old.cell_seconds), ""

    def notebook(self, section: str, procedure: Procedure) -> str:
        """Its path in quotes, if last year's section had one for this procedure or its kin."""
        if not self._last or section not in self._last.notebooks:
            return ""
        is_kin = self._last.procedures[section].is_related_to(procedure)
        return _quoted(self._file(self._last.notebooks[section])) if is_kin else ""

    def remarks(self) -> Iterator[str]:
        if self._notebooks:
            yield (
                f"Copied the notebook{'s' * (len(self._notebooks) > 1)} {listed(self._notebooks)}. "
                "A notebook is code, which the next build will run, so read it first."
            )
        yield from (f"warning: {each}" for each in self._warnings)

    def _words(self, key: str) -> tuple[str, str, str]:
        assert self._last is not None
        words = getattr(self._document, key)
        is_dated = str(self._last.year) in words
        flag = self._flag(f"the {key} has {self._last.year} in it; change it") if is_dated else ""
        return key, _quoted(words), flag

    def _flag(self, words: str) -> str:
        return f"{PLACEHOLDER}: {words} for {self._year}"

    def _file(self, typed: str) -> str:
        """Its path from the new year file. One that has to be copied stays within that folder."""
        assert self._last is not None
        folder, content = self._path.parent, self._last.own_files[typed]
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
        assert self._last is not None
        path, content = self._path.parent / typed, self._last.own_files[typed]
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
