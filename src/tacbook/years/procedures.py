"""Which procedure each section of a year file is for."""

import re
from collections.abc import Iterator
from typing import Any

from tacbook.errors import Finding, InputError, Place
from tacbook.inputs import values
from tacbook.inputs.spelling import canonical
from tacbook.inputs.yaml_tree import Tree
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.sources import built_in_names
from tacbook.years.file_form import PROCEDURE, TOP_KEYS
from tacbook.years.file_source import FileSource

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
    tree: Tree, file_source: FileSource
) -> tuple[dict[str, Procedure | None], list[Finding]]:
    """Each section's procedure, in the order of the chapters, and the problems in reading them.

    A procedure that could not be read is None.
    """
    procedures: dict[str, Procedure | None] = {}
    problems = []
    for name, typed, place in _sections(tree):
        try:
            procedures.setdefault(name, _procedure(name, typed, place, file_source))
        except InputError as error:
            procedures[name] = None
            problems += error.problems
    order = [*built_in_names(), *procedures]
    return {name: procedures[name] for name in order if name in procedures}, problems


def _sections(tree: Tree) -> Iterator[tuple[str, Any, Place]]:
    """Each section's name, what is typed for its procedure, and where that is typed."""
    for key, section in tree.data.items():
        name = canonical(key)
        inner_keys = section if isinstance(section, dict) else {}
        naming = [inner for inner in inner_keys if canonical(inner) == PROCEDURE]
        if naming and name not in TOP_KEYS:
            yield name, section[naming[0]], tree.place((key, naming[0]))
        elif name in built_in_names():
            yield name, name, tree.place((key,))


def _procedure(name: str, typed: Any, place: Place, file_source: FileSource) -> Procedure:
    if not is_section_name(name):
        section = place._replace(key=place.key.rpartition(".")[0])
        if is_taken(name):
            message = "is the name of one of the report's own files; give the section another"
            raise section.refused(message)
        message = "expected a name of up to 31 letters, digits and underscores, with a letter first"
        raise section.refused(message)
    try:
        path = values.printable(values.typed(typed, "the path of a procedure file"))
    except ValueError as error:
        raise place.refused(str(error)) from error
    return file_source.procedure(name, path, place)
