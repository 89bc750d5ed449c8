"""Reading a procedure file, with all that it extends. Nothing in one is ever run."""

import os
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path

from tacbook.base import resources
from tacbook.errors import InputError, Place, refused
from tacbook.inputs.files import decode
from tacbook.inputs.forms import Checked, Entry
from tacbook.inputs.yaml_tree import parse_tree
from tacbook.rules.comment_reader import CommentReader
from tacbook.rules.comments import check_comment
from tacbook.rules.declarations import Declarations
from tacbook.rules.definition import Procedure, StatedComment
from tacbook.rules.file_form import file_form
from tacbook.rules.formulas import FormulaReader
from tacbook.rules.names import Names
from tacbook.rules.provisions import Provisions
from tacbook.rules.revision import revised
from tacbook.rules.rule import whole_rule
from tacbook.rules.sources import LIMITS, Source, built_in_source, find_source

MOST_FILES = 20


def built_in(name: str) -> Procedure:
    return from_sources((built_in_source(name),))


def load(typed: str, folder: Path, place: Place) -> Procedure:
    """By a built-in name or a path from the folder, as typed at ``place``."""
    sources: list[Source] = []
    while True:
        try:
            source = find_source(typed, folder)
        except ValueError as error:
            raise place.refused(str(error)) from error
        if any(_is_same_file(source, each) for each in sources):
            circle = ", which extends ".join(each.name for each in (*sources[1:], source))
            raise place.refused(f"is in a circle: {sources[0].name} extends {circle}")
        if len(sources) == MOST_FILES:
            raise place.refused(f"is past the limit of {MOST_FILES} files that extend one another")
        sources.append(source)
        if (parent := own_keys(source).get("extends")) is None:
            return from_sources(tuple(sources))
        typed, place = parent
        folder = source.path.parent


def _is_same_file(first: Source, second: Source) -> bool:
    return os.path.realpath(first.path) == os.path.realpath(second.path)


@lru_cache(maxsize=64)
def own_keys(source: Source) -> Entry:
    file = str(source.path)
    tree = parse_tree(decode(source.content, file), file, LIMITS)
    if not isinstance(tree.data, dict):
        raise refused(
            file, "is not a procedure file; expected 'key: value' lines, from title: on", 1
        )
    if "year" in tree.data and not tree.data.keys() & {"equations", "extends"}:
        raise refused(file, "is a year file; expected a procedure file", tree.lines["year",])
    checked = Checked(tree, file_form())
    if problems := checked.problems + checked.repeats:
        raise InputError(sorted(dict.fromkeys(problems), key=lambda each: each.line or 0))
    return checked.data


@lru_cache(maxsize=64)
def from_sources(sources: tuple[Source, ...]) -> Procedure:
    """``sources`` has the file, then each that it extends. Raises InputError."""
    stated = own_keys(sources[0])
    if ("extends" in stated) != (len(sources) > 1):
        raise stated.at("extends").refused("does not match the files that are stored with it")
    parent = from_sources(sources[1:]) if "extends" in stated else None
    procedure = _declared(sources, revised(parent, stated) if parent else stated, parent)
    if not sources[0].path.is_relative_to(resources.OMPS):  # the tests check the package's own
        whole_rule(procedure).check()
        for comment in procedure.comments:
            check_comment(procedure, comment)
    return procedure


def _declared(sources: Sequence[Source], stated: Entry, parent: Procedure | None) -> Procedure:
    reader = FormulaReader()
    names = Names(reader)
    declared = Declarations(stated, reader, names)
    provisions = Provisions(stated, declared, reader, names)
    is_built_in = sources[0].path.is_relative_to(resources.OMPS)

    @cache
    def comments() -> tuple[StatedComment, ...]:
        return tuple(
            comment
            for name in own_keys(sources[0]).get("comments", ())
            if (entry := stated["comments"][name]) is not None
            for comment in CommentReader(reader, declared.shapes).comments(name, entry)
        )

    if not is_built_in:  # the tests check the package's own, and a calculation does without them
        comments()
    if parent is None:
        title = reader.needed(stated, "title", "its name, as in the middle of a sentence")
    else:
        title = stated.get("title", f"the revision of {parent.title}")
    names.check_formulas(declared.shapes)
    uses = names.uses(declared.equations, declared.shapes)
    reader.raise_problems()
    notation = stated.get("notation", {})
    return Procedure(
        sources=tuple(sources),
        stated=stated,
        parent=parent,
        title=title,
        references=(*stated.get("reference", ()), *(parent.references if parent else ())),
        period=stated.get("years"),
        period_inferred_from=stated.get("years_inferred", ""),
        introduction=stated.get("introduction", ()),
        paper_year=notation.get("y", 0),
        running_year=notation.get("running_year", "j"),
        inputs=tuple(declared.inputs.values()),
        lists=declared.lists,
        tables=declared.tables,
        raw=declared.raw,
        parameters=declared.parameters,
        open_ranges=tuple(declared.open_ranges),
        shapes=declared.shapes,
        equations=declared.equations,
        uses=uses,
        limits=provisions.limits,
        carried=provisions.carried,
        only=provisions.only,
        evidence=provisions.evidence,
        requirements=provisions.requirements,
        notes=provisions.notes,
        read_comments=comments,
        provisos=provisions.provisos,
        readings=provisions.readings,
        thresholds=provisions.thresholds,
        projections=provisions.projections,
        figures=provisions.figures,
        review=provisions.review,
    )
