"""Reading a procedure file, with all that it extends. Nothing in one is ever run."""

import os
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path

from tacbook.base import resources
from tacbook.errors import InputError, Place, refused
from tacbook.inputs.forms import Checked, Entry, missing_keys
from tacbook.inputs.yaml_tree import read_tree
from tacbook.rules.calculating.rule import whole_rule
from tacbook.rules.comments import check_comment
from tacbook.rules.definition.calendar import Cycle
from tacbook.rules.definition.courses import Courses
from tacbook.rules.definition.file_form import file_form
from tacbook.rules.definition.procedure import FamilyMember, Procedure, StatedComment, StatedLimit
from tacbook.rules.definition.sources import LIMITS, Source, built_in_source, find_source
from tacbook.rules.formulas.names import Names
from tacbook.rules.formulas.ordering import ordering
from tacbook.rules.formulas.reader import FormulaReader
from tacbook.rules.loading.comments import CommentReader
from tacbook.rules.loading.courses import HeldInputs, courses_of
from tacbook.rules.loading.dimensions import Dimensions, refuse_unfit_formulas
from tacbook.rules.loading.extending import revised, with_other_members
from tacbook.rules.loading.limits_and_evidence import Provisions
from tacbook.rules.loading.quantities import Declarations
from tacbook.rules.loading.stages import Stages

MOST_FILES = 20


def built_in(name: str) -> Procedure:
    """The built-in procedure of this name."""
    return from_sources((built_in_source(name),))


def load(typed: str, folder: Path, place: Place) -> Procedure:
    """Read a procedure, by its built-in name or a path from the folder, as typed at ``place``."""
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
        parent = own_keys(source).get("extends")
        if parent is None:
            return from_sources(tuple(sources))
        typed, place = parent
        folder = source.path.parent


def _is_same_file(first: Source, second: Source) -> bool:
    return os.path.realpath(first.path) == os.path.realpath(second.path)


@lru_cache(maxsize=64)
def own_keys(source: Source) -> Entry:
    """What one procedure file itself states, checked against the form. Raises InputError."""
    file = str(source.path)
    tree = read_tree(source.content, file, LIMITS)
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
    """The procedure made from a file and then each that it extends. Raises InputError."""
    stated = own_keys(sources[0])
    if ("extends" in stated) != (len(sources) > 1):
        raise stated.at("extends").refused("does not match the files that are stored with it")
    parent = from_sources(sources[1:]) if "extends" in stated else None
    files = [own_keys(each) for each in reversed(sources)]
    lineage = parent.lineage if parent else ()
    former = {key: member for each in lineage for key, member in each.members.items()}
    dimensions = Dimensions(files, former)
    own = whole = dimensions.expanded(stated)
    if parent is not None:
        inherited = parent.stated
        if dimensions.are_changed_by_last:
            again = [dimensions.expanded(each, is_last=False) for each in files[:-1]]
            inherited = with_other_members(parent, again, dimensions.members)
        whole = revised(parent, inherited, own)
        refuse_unfit_formulas(whole, own)
    procedure = _declared(sources, whole, own, dimensions.members, parent)
    if not sources[0].path.is_relative_to(resources.OMPS):  # the tests check the package's own
        whole_rule(procedure).check()
        for comment in procedure.comments:
            check_comment(procedure, comment)
    return procedure


def _declared(
    sources: Sequence[Source],
    stated: Entry,
    own: Entry,
    members: Mapping[tuple[str, str], FamilyMember],
    parent: Procedure | None,
) -> Procedure:
    """The procedure from all that its files have ``stated``. ``own`` is the last file's part."""
    reader = FormulaReader()
    reader.problems += missing_keys(file_form(), stated)
    names = Names(reader)
    stages = Stages(stated, parent, reader)
    declared = Declarations(stated, members, stages, reader, names)
    provisions = Provisions(stated, declared, stages, reader, names)
    comments = _own_comments(stated, own, CommentReader(reader, declared.shapes, stages))
    names.check_formulas(declared.shapes)
    try:
        uses, recursions = ordering(declared.equations, declared.shapes, names.id_of)
    except InputError as error:
        reader.problems += error.problems
    reader.raise_problems()

    if parent is None or "title" in stated:
        title = stated["title"]
    else:
        title = f"the revision of {parent.title}"
    every = stated.get("every")
    cycle = Cycle(every["years"], every["from"]) if every else Cycle()
    limits = provisions.limits
    joined = courses_of(limits)
    held_inputs = HeldInputs(limits, provisions.carried, declared.equations, declared.is_taken)
    if cycle.years > 1:
        choices = {each.id for each in declared.parameters}
        choices |= {reading.name for reading in provisions.readings}
        joined = held_inputs.given_to(joined, uses, choices)
    courses = Courses(joined, provisions.carried)
    limits = tuple(_with_last_years(limit, courses) for limit in limits)
    counting = names.counting_years()
    notation = stated.get("notation", {})
    return Procedure(
        sources=tuple(sources),
        stated=stated,
        own=own,
        members=members,
        parent=parent,
        title=title,
        references=(*stated.get("reference", ()), *(parent.references if parent else ())),
        period=stated.get("years"),
        period_inferred_from=stated.get("years_inferred", ""),
        introduction=stated.get("introduction", ()),
        paper_year=notation.get("y", 0),
        running_year=notation.get("running_year", "j"),
        inputs=(*declared.inputs.values(), *held_inputs.added),
        lists=declared.lists,
        tables=declared.tables,
        raw=declared.raw,
        parameters=declared.parameters,
        open_ranges=tuple(declared.open_ranges),
        shapes=declared.shapes,
        equations=declared.equations,
        uses=uses,
        recursions=recursions,
        lengths=tuple(each for each in declared.parameters if each.id in counting),
        cycle=cycle,
        stages=stages.every,
        limits=limits,
        courses=courses,
        only=provisions.only,
        evidence=provisions.evidence,
        requirements=provisions.requirements,
        notes=provisions.notes,
        comments=comments,
        provisos=provisions.provisos,
        readings=provisions.readings,
        thresholds=provisions.thresholds,
        projections=provisions.projections,
        figures=provisions.figures,
        review=provisions.review,
    )


def _own_comments(stated: Entry, own: Entry, reader: CommentReader) -> tuple[StatedComment, ...]:
    """The comments that the last file states or changes."""
    comments: list[StatedComment] = []
    for name in own.get("comments", ()):
        entry = stated["comments"][name]
        if entry is not None:
            comments += reader.comments(name, entry)
    return tuple(comments)


def _with_last_years(limit: StatedLimit, courses: Courses) -> StatedLimit:
    """A limit that is held at an input is also shown against it."""
    course = courses.of(limit.name)
    held = course.shares if course.is_optional else course.held
    return limit._replace(previous=limit.previous or held)
