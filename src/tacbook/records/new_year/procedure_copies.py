"""How a new year file is to name a procedure, with copies of any that only a record holds."""

import json
import os
import re
from pathlib import Path

from tacbook.errors import refused
from tacbook.inputs.files import decode
from tacbook.inputs.spelling import canonical
from tacbook.records.new_year.cells import names_for_a_copy
from tacbook.rules.ancestry import built_in_model
from tacbook.rules.definition.differences import rule_differences
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.sources import Source, built_in_names
from tacbook.rules.loading.loader import built_in, own_keys

_EXTENDS = re.compile(
    r"""^([^#\n]*?\bextends["']?\s*:\s*)("(?:\\.|[^"\\])*"|'(?:''|[^'])*'|(?:(?! #)[^\r\n,}])+)""",
    re.IGNORECASE | re.MULTILINE,
)


def path_from(folder: Path, procedure: Procedure) -> str:
    """How a year file in ``folder`` names a procedure: by its built-in name, or by its path."""
    if procedure.built_in:
        return procedure.built_in
    path = procedure.sources[0].path
    whole = path.parent.resolve() / path.name
    try:
        return _as_path(Path(os.path.relpath(whole, folder.resolve())).as_posix())
    except ValueError:  # on another drive
        return whole.as_posix()


def _as_path(text: str) -> str:
    """A file's path, written so that it cannot be taken for a built-in name."""
    return f"./{text}" if canonical(text) in built_in_names() else text


class ProcedureCopies:
    """Gathers in ``files`` the copies to write. A file that is there already serves as one."""

    def __init__(self, folder: Path, year: int) -> None:
        self._folder = folder
        self._year = year
        self.files: dict[Path, bytes] = {}

    def add(self, procedure: Procedure) -> str:
        """Copy a procedure with those that it extends, and return what to name it by.

        A built-in one is named and not copied, so that corrections reach it.
        """
        source = procedure.sources[0]
        if source.built_in in built_in_names():
            return source.built_in
        content = source.content
        if procedure.parent:
            content = _extending(source, self.add(procedure.parent))
        names = names_for_a_copy(Path(source.name).name, self._year)
        while True:
            path = self._folder / next(names)
            if not os.path.lexists(path) and self.files.setdefault(path, content) == content:
                return _as_path(path.name)
            if path.is_file() and path.read_bytes() == content:
                return _as_path(path.name)


def is_outdated(procedure: Procedure) -> bool:
    """Whether the built-in rule on which it rests has changed since, in more than its wording."""
    root = procedure.lineage[-1]
    if root.built_in not in built_in_names():
        return False
    # With the same formulas for its limits, any shape that differs is only a figure's.
    has_same_formulas = built_in_model(root) is not None
    changes = rule_differences(root, built_in(root.built_in))
    return any(change.kind != "shape" or not has_same_formulas for change in changes)


def _extending(source: Source, parent: str) -> bytes:
    """The file, with its parent where the copy will find it."""
    typed = own_keys(source)["extends"]
    if parent in (typed.text, canonical(typed.text)):
        return source.content
    lines = decode(source.content, source.name).splitlines(keepends=True)
    head = "".join(lines[: typed.place.line - 1])
    rest = "".join(lines[typed.place.line - 1 :])
    named = json.dumps(parent, ensure_ascii=False)
    content = (head + _EXTENDS.sub(lambda match: match[1] + named, rest, count=1)).encode()
    if own_keys(source._replace(content=content))["extends"].text != parent:
        raise refused(source.path, f"cannot be copied; copy it by hand, to extend {parent}")
    return content
