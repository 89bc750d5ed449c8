"""Last year's links for a new year file, which go on following the same live tables."""

import os
import posixpath
import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from tacbook.equations import Input
from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.records.new_year.cells import quoted
from tacbook.rules.definition.links import RowYear
from tacbook.years import own_files
from tacbook.years.ledger.in_force import SectionYear


class CarriedLinks:
    """Writes the links of a new year file in ``folder``, and notes the tables that they need."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        # Each table that a record has, by its typed path, with the last year and key to read it.
        self._recorded: dict[str, tuple[SectionYear, str]] = {}
        self.remarks: list[str] = []

    def of_input(self, years: Sequence[SectionYear], quantity: Input) -> tuple[str, str] | None:
        """An input's key and its link as YAML. None unless it was linked when it was last given.

        A list's link is that of its first item.
        """
        for year in reversed(years):
            section = year.section
            if cell := section.origin.cells.get(quantity.id):
                old = next(each for each in year.procedure.every_input if each.id == quantity.id)
                if old.unit.reported_symbol != quantity.unit.reported_symbol:
                    return None
                key = cell.link.key
                return key.rpartition(".")[2], _as_yaml(self._moved(year, key, cell.link.typed))
            if quantity.id in section.inputs and quantity.id not in section.origin.taken_from:
                return None
        return None

    def of_table(self, years: Sequence[SectionYear], key: str) -> str:
        """A table's link as YAML. Empty unless it was linked when it was last given."""
        for year in reversed(years):
            if typed := year.section.origin.linked_tables.get(key):
                return _as_yaml(self._moved(year, f"{year.name}.{key}", typed))
            if f"{year.name}.{key}" in year.file.tables:
                return ""
        return ""

    def copies(self, taken: Collection[Path]) -> dict[Path, bytes]:
        """The linked tables that only a record has, by the paths at which to write them.

        Linked files are copied here alone. ``taken`` has the other files that are to be written.
        """
        copies = {}
        for name, (year, key) in self._recorded.items():
            path = self._folder / name
            if os.path.lexists(path) or path in taken:
                continue
            if own_files.is_absolute(name) or own_files.climb(name):
                self.remarks.append(
                    f"warning: there is no file {name}, and it is outside {self._folder}, so it is "
                    "not copied. Put the table there, or change the links to it. The stored copy "
                    f"is {year.file.file_source.stored_table(key)}"
                )
            else:
                copies[path] = year.file.tables[key]
                self.remarks.append(
                    f"Copied {name} as {year.found_in} has it, since it was not in {self._folder}. "
                    "Add the new rows to it, or link the live table in its place."
                )
        return copies

    def _moved(self, year: SectionYear, key: str, typed: Mapping[str, Any]) -> dict[str, Any]:
        """A link's keys, with each path leading from the new folder to the same file."""
        moved = dict(typed)
        raw = year.procedure.raw
        for role in raw.roles if raw else ():
            if role in typed:
                moved[role] = self._moved(year, f"{key}.{role}", typed[role])
        if "file" not in typed:
            return moved
        name = typed["file"].replace("\\", "/")
        if year.file.file_source.output_named(name):  # the new year's own step will write it
            return moved
        if not year.file.is_snapshot:
            moved["file"] = self._path_to(year.file.path.parent, name)
        elif key in year.file.tables and key not in year.file.derivations:  # raw data is not kept
            self._note_recorded(posixpath.normpath(name), year, key)
        return moved

    def _path_to(self, old_folder: Path, name: str) -> str:
        """The path from the new folder to a file that is named from the old one."""
        old_folder, new_folder = old_folder.resolve(), self._folder.resolve()
        is_beside = os.path.lexists(old_folder / name) and not own_files.is_absolute(name)
        if old_folder == new_folder or not is_beside:
            return name
        try:
            return Path(os.path.relpath(old_folder / name, new_folder)).as_posix()
        except ValueError:  # on another drive
            return (old_folder / name).as_posix()

    def _note_recorded(self, name: str, year: SectionYear, key: str) -> None:
        if name not in self._recorded or self._recorded[name][0].file.year < year.file.year:
            self._recorded[name] = year, key


def _as_yaml(value: Any) -> str:
    """What a link has under a key, on one line. A fixed year becomes TODO."""
    if isinstance(value, RowYear):
        return str(value) if value.moves else PLACEHOLDER
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Mapping):
        pairs = [f"{_as_yaml(key)}: {_as_yaml(under)}" for key, under in value.items()]
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list):
        items = [_as_yaml(item) for item in value]
        return items[0] if len(items) == 1 else f"[{', '.join(items)}]"
    is_plain = re.fullmatch(r"[\w./][\w./-]*", value) and value.lower() != "null"
    return value if is_plain else quoted(value)
