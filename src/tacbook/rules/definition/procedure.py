"""A procedure as its file states it, for any year. A Rule binds it to one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from tacbook.equations import Input, Parameter, Quantity
from tacbook.equations.parsing import Formula as Formula
from tacbook.errors import Place
from tacbook.inputs.forms import Entry, Placed
from tacbook.inputs.spelling import canonical
from tacbook.rules.definition.calendar import Cycle, Stage
from tacbook.rules.definition.courses import Courses
from tacbook.rules.definition.series import Projection, RawData, Series, SeriesTable
from tacbook.rules.definition.sources import Source
from tacbook.rules.definition.value_keys import ValueKey, endings, name_in_formulas
from tacbook.rules.definition.year_data import Section

# Words, with a formula wherever a value is to be shown.
Message: TypeAlias = tuple[str | Formula, ...]


@dataclass(frozen=True)
class Definition:
    """A formula or cases, with any bounds by their labels. Each case is a definition too."""

    formula: Formula | None
    cases: tuple[Definition, ...] = ()
    at_least: Mapping[str, Formula] = field(default_factory=dict)
    at_most: Mapping[str, Formula] = field(default_factory=dict)
    label: str = ""
    when: Formula | None = None
    in_words: str = ""

    def formulas(self) -> Iterator[Formula]:
        """Every formula in it: its condition, its value, its bounds and those of its cases."""
        if self.when:
            yield self.when
        if self.formula:
            yield self.formula
        yield from self.at_least.values()
        yield from self.at_most.values()
        for case in self.cases:
            yield from case.formulas()


class EachYear(NamedTuple):
    """An equation that is a series. Before the year ``first`` it is just ``before``.

    If it ``moves``, ``first`` is counted from the year of the limits.
    """

    first: int = 0
    before: Formula | None = None
    moves: bool = False


class Equation(NamedTuple):
    """An equation as the procedure file states it.

    One with ``arguments`` is worked at those values, and serves as a shape for any others.
    """

    arguments: Mapping[str, Formula]
    quantity: Quantity
    definition: Definition
    place: Place
    number: str
    part_of: str
    decimals: int | None
    detail: bool
    heading: str
    prose: tuple[str, ...]
    each_year: EachYear | None


class Shape(NamedTuple):
    """A formula with a name, which is written out wherever it is used."""

    arguments: tuple[str, ...]
    definition: Definition
    place: Place


class StatedLimit(NamedTuple):
    """A limit as the procedure file states it.

    ``replaced`` has, by stage, the equation that takes its place then, or "" for none.
    """

    name: str
    previous: Input | None
    stage: int
    revises: str
    starts_from: Formula | None
    needs: Input | None
    replaced: Mapping[int, str]
    named: Message
    is_listed: bool

    @property
    def equations(self) -> list[str]:
        """Its own equation, and any that take its place."""
        return [name for name in (self.name, *self.replaced.values()) if name]


class FamilyMember(NamedTuple):
    """Which member of a ``family`` an entry is, where one statement stands for several.

    By dimension, ``names`` has the member's name and ``labels`` its TeX.
    """

    family: str
    names: Mapping[str, str]
    labels: Mapping[str, str]


class StatedRange(NamedTuple):
    """The range within which a quantity may be left open, as the file states it."""

    quantity: Input | Parameter
    low: Formula
    high: Formula
    description: str


class StatedRequirement(NamedTuple):
    """A requirement as the file states it. With ``years``, it has to hold in each of them."""

    name: str
    holds: Formula
    when: Formula | None
    about: Formula | None
    message: Message
    years: tuple[Formula, Formula] | None
    limits: tuple[str, ...]


class StatedNote(NamedTuple):
    """A note or a warning as the file states it."""

    message: Message
    is_warning: bool
    when: Formula | None
    equations: tuple[str, ...]
    stage: int | None
    advice: Message = ()


class StatedComment(NamedTuple):
    """A comment as the file states it.

    ``says`` goes in the paragraph of its ``topic``, and ``reason`` on the first page.
    """

    name: str
    topic: str
    when: Formula | None
    equations: tuple[Placed, ...]
    stage: int | None
    says: Message
    reason: Message


class Reading(NamedTuple):
    """How an unclear passage is read. It bears on a year that uses any of its equations.

    An open one has ``options``, the default first, of which a year file can choose another.
    ``sets`` has, by option, any values that it gives to parameters.
    """

    name: str
    meaning: str
    text: str
    equations: tuple[str, ...]
    options: Mapping[str, str]
    sets: Mapping[str, Mapping[str, float]]

    def chosen(self, section: Section) -> str:
        """The option that a section chooses, or else the default."""
        return section.readings.get(self.name, next(iter(self.options)))


class StatedPanel(NamedTuple):
    against: Formula
    curves: Mapping[str, Formula]
    marks: Mapping[str, Formula]
    up_to: float
    x_label: str
    y_label: str


class StatedFigure(NamedTuple):
    name: str
    caption: str
    number: str
    panels: tuple[StatedPanel, ...]


class Review(NamedTuple):
    """What the specification has the working group consider, and from which year it counts."""

    adopted: int | None
    appendix: str
    yearly_issues: tuple[str, ...]
    guidance: str


@dataclass(frozen=True, eq=False, repr=False)
class Procedure:
    """A management procedure as its files state it, for any year.

    ``sources`` has its file and then each that it extends, and ``stated`` what they come to.
    ``lists`` has inputs that are given together under one key. ``shapes`` includes the equations
    that have arguments. ``uses`` has the names in each equation and shape, with each after those
    that it needs, and ``recursions`` the sets of equations that read their own earlier years.
    ``lengths`` has the parameters that may count years. The document's y is Y + ``paper_year``.

    ``own`` is what its own file states, with a plain entry for each member of a dimension.
    ``members`` has those by group and name. ``stages`` starts with the first meeting of a year.
    ``courses`` joins each limit to its revisions, and to the input that it feeds next year.
    ``comments`` has those of its own file, to which ``ancestry.comments_of`` adds inherited ones.
    """

    sources: tuple[Source, ...]
    stated: Entry
    own: Entry
    members: Mapping[tuple[str, str], FamilyMember]
    parent: Procedure | None
    title: str
    references: tuple[str, ...]
    period: tuple[int, int] | None
    period_inferred_from: str
    introduction: tuple[str, ...]
    paper_year: int
    running_year: str
    inputs: tuple[Input, ...]
    lists: Mapping[str, tuple[Input, ...]]
    tables: tuple[SeriesTable, ...]
    raw: RawData | None
    parameters: tuple[Parameter, ...]
    open_ranges: tuple[StatedRange, ...]
    shapes: Mapping[str, Shape]
    equations: Mapping[str, Equation]
    uses: Mapping[str, frozenset[str]]
    recursions: Mapping[str, tuple[str, ...]]
    lengths: tuple[Parameter, ...]
    cycle: Cycle
    stages: tuple[Stage, ...]
    limits: tuple[StatedLimit, ...]
    courses: Courses
    only: tuple[str, ...]
    evidence: Mapping[str, Formula | None]
    requirements: tuple[StatedRequirement, ...]
    notes: tuple[StatedNote, ...]
    comments: tuple[StatedComment, ...]
    provisos: tuple[str, ...]
    readings: tuple[Reading, ...]
    thresholds: Mapping[str, tuple[Formula, Formula]]
    projections: tuple[Projection, ...]
    figures: tuple[StatedFigure, ...]
    review: Review | None

    @cached_property
    def every_input(self) -> tuple[Input, ...]:
        """The inputs that are typed in the year file and not in its tables, with those in lists."""
        return (*self.inputs, *(item for items in self.lists.values() for item in items))

    @cached_property
    def series(self) -> list[Series]:
        return [each for table in self.tables for each in table.series]

    def parameter_values(self, section: Section) -> dict[str, float]:
        """The parameters' values for a section, by id.

        The section's own override those that its readings set, which override the file's.
        """
        values = {each.id: each.value for each in self.parameters if each.value is not None}
        for reading in self.open_readings:
            values |= reading.sets.get(reading.chosen(section), {})
        return {**values, **section.parameters}

    def note_on(self, subject: Input | Series) -> str:
        """Any condition that the document attaches to an input or a series, in words."""
        if isinstance(subject, Series):
            entry = self.stated["tables"][subject.table][subject.column]
        else:
            name = next((k for k, items in self.lists.items() if subject in items), subject.id)
            entry = self.stated.get("inputs", {}).get(name_in_formulas(name), {})
        return str(entry.get("note", ""))

    def stage_of(self, subject: Input | Series) -> int:
        """The stage at which an input is given: 0, unless it is typed under a revision's name."""
        names = [each.name for each in self.stages]
        key = ValueKey.of(subject.id)
        is_typed = isinstance(subject, Input) and key.name.isidentifier() and key.year is None
        return names.index(key.group) if is_typed and key.group and key.group in names else 0

    @property
    def open_readings(self) -> list[Reading]:
        """The readings that have options for a year file to choose from."""
        return [each for each in self.readings if each.options]

    @property
    def built_in(self) -> str:
        """The name of the built-in procedure that this is, or was when it was archived."""
        return self.sources[0].built_in

    @property
    def lineage(self) -> list[Procedure]:
        """Itself, then each that it extends."""
        return [self, *(self.parent.lineage if self.parent else ())]

    def is_related_to(self, other: Procedure) -> bool:
        """Whether one revises the other, or both revise a third."""
        ours, theirs = self.lineage[-1], other.lineage[-1]
        is_same_built_in = bool(ours.built_in) and ours.built_in == theirs.built_in
        return ours.title == theirs.title or is_same_built_in

    def own_key(self, key: str, prefix: str = "section") -> str:
        """How a standard key of a section, such as history, is spelt for this procedure.

        It takes the prefix if one of the procedure's own inputs, tables or stages has that name.
        """
        names = list(self.lists)
        names += [table.name for table in self.tables]
        names += [stage.name for stage in self.stages]
        names += [each.id + ending for each in self.inputs for ending in endings(each.unit)]
        while key in map(canonical, names):
            key = f"{prefix}_{key}"
        return key

    def reported_decimals(self, name: str) -> int:
        """How many decimals an equation's value usually has, in the unit of the results."""
        equation = self.equations[name]
        unit = equation.quantity.unit
        decimals = unit.decimals if equation.decimals is None else equation.decimals
        return decimals - (unit.tonnes_exponent or 0)

    def needed_by(self, names: Iterable[str]) -> set[str]:
        """These names, and all that their formulas use, directly or not."""
        needed = set(names)
        for name, needs in reversed(list(self.uses.items())):  # each before those that it needs
            if name in needed:
                needed |= needs
        return needed
