"""Which procedure each section of a year file is for."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tacbook.errors import InputError, Place, Problem
from tacbook.inputs import values
from tacbook.inputs.spelling import canonical
from tacbook.inputs.yaml_tree import Tree
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.sources import built_in_names
from tacbook.rules.loading import loader
from tacbook.years import snapshot
from tacbook.years.file_form import PROCEDURE, TOP_KEYS

# A section gives its name to a page, a notebook and a sheet of the workbook.
_SECTION_NAME = re.compile("[a-z][a-z0-9_]{0,30}")
_TAKEN = re.compile(
    "index|metarules|readings|coverage|references|search|genindex|about|history"
    "|con|prn|aux|nul|com[0-9]|lpt[0-9]"
)


def is_taken(name: str) -> bool:
    """Whether the name is reserved, by one of the report's own pages or by Windows."""
    return bool(_TAKEN.fullmatch(name))


def is_section_name(name: str) -> bool:
    """Whether a section of a year file may have this name."""
    is_free = not is_taken(name) and name not in TOP_KEYS
    return is_free and bool(_SECTION_NAME.fullmatch(name))


def procedures_of(
    tree: Tree, folder: Path, index: snapshot.Index | None, problems: list[Problem]
) -> dict[str, Procedure | None]:
    """By section, in the order of the chapters. None is one whose faults are in ``problems``."""
    found: dict[str, Procedure | None] = {}
    for name, typed, place in _sections(tree):
        try:
            found.setdefault(name, _procedure(name, typed, place, folder, index))
        except InputError as error:
            found[name] = None
            problems += error.problems
    return {name: found[name] for name in (*built_in_names(), *found) if name in found}


def _sections(tree: Tree) -> Iterator[tuple[str, Any, Place]]:
    for key, section in tree.data.items():
        name, inside = canonical(key), section if isinstance(section, dict) else {}
        named = next((each for each in inside if canonical(each) == PROCEDURE), None)
        if named is not None and name not in TOP_KEYS:
            yield name, inside[named], tree.place((key, named))
        elif name in built_in_names():
            yield name, name, tree.place((key,))


def _procedure(
    name: str, typed: Any, place: Place, folder: Path, index: snapshot.Index | None
) -> Procedure:
    if not is_section_name(name):
        fault = (
            "is the name of one of the report's own files; give the section another"
            if is_taken(name)
            else "expected a name of up to 31 letters, digits and underscores, with a letter first"
        )
        raise place._replace(key=place.key.rpartition(".")[0]).refused(fault)
    try:
        path = values.printable(values.typed(typed, "the path of a procedure file"))
    except ValueError as error:
        raise place.refused(str(error)) from error
    if index is not None and name in index.procedures:
        return loader.from_sources(tuple(each.read() for each in index.procedures[name]))
    if index is not None and canonical(path) not in built_in_names():
        raise place.refused("is not among the procedure files stored beside this file")
    return loader.load(path, folder, place)
