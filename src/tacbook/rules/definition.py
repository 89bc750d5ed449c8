"""A procedure as its file states it, for any year. ``rule`` binds it to one."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from tacbook.equations import Input, Parameter, Quantity
from tacbook.equations.parsing import Formula as Formula
from tacbook.errors import Place
from tacbook.inputs.forms import Entry, Placed
from tacbook.rules.section import Section
from tacbook.rules.series import Projection, RawData, Series, SeriesTable
from tacbook.rules.sources import Source

YEAR_IN_TEXT = re.compile(r"\{Y(?: *([-+−]) *([0-9]{1,3}))?\}")


def in_year(text: str, year: int | str) -> str:
    """With {Y} as the year of the limits, {Y-1} as the year before, and so on.

    Before any year is known, a word such as "y" may stand for it.
    """

    def shown(match: re.Match[str]) -> str:
        ahead = int(match[2] or 0) * (1 if match[1] == "+" else -1)
        if isinstance(year, int):
            return str(year + ahead)
        return year + (f"{ahead:+}".replace("-", "−") if ahead else "")

    return YEAR_IN_TEXT.sub(shown, text)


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
        yield from filter(None, (self.when, self.formula))
        yield from (*self.at_least.values(), *self.at_most.values())
        yield from (each for case in self.cases for each in case.formulas())


class EachYear(NamedTuple):
    """An equation that is a series. Before the year ``first`` it is just ``before``."""

    first: int = 0
    before: Formula | None = None


class Equation(NamedTuple):
    """One with ``arguments`` is worked at those values, and serves as a shape for any others."""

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
    """``in_june`` is the equation that takes its place then: "" for none, and None if it stands."""

    name: str
    previous: Input | None
    is_june: bool
    revises: str
    starts_from: Formula | None
    needs: Input | None
    in_june: str | None
    named: Message
    is_listed: bool


class Carried(NamedTuple):
    """How a stock's TAC passes from year to year, under this procedure or the next.

    ``final`` and ``initial`` name the limits that give it, where the procedure has them.
    """

    stock: str
    previous: Input
    final: str
    initial: str


class StatedRange(NamedTuple):
    quantity: Input | Parameter
    low: Formula
    high: Formula
    description: str


class StatedRequirement(NamedTuple):
    name: str
    holds: Formula
    when: Formula | None
    about: Formula | None
    message: Message
    years: tuple[Formula, Formula] | None
    limits: tuple[str, ...]


class StatedNote(NamedTuple):
    message: Message
    is_warning: bool
    when: Formula | None
    equations: tuple[str, ...]
    stage: str


class StatedComment(NamedTuple):
    """``says`` goes in the paragraph of its ``topic``, and ``reason`` on the first page."""

    name: str
    topic: str
    when: Formula | None
    equations: tuple[Placed, ...]
    stage: str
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
    """``sources`` has its file and then each that it extends, and ``stated`` what they come to.

    ``lists`` has inputs that are given together under one key. ``shapes`` includes the equations
    that have arguments. ``uses`` has the names in each equation and shape, with each after those
    that it needs. The document's y is
    Y + ``paper_year``.
    """

    sources: tuple[Source, ...]
    stated: Entry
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
    limits: tuple[StatedLimit, ...]
    carried: tuple[Carried, ...]
    only: tuple[str, ...]
    evidence: Mapping[str, Formula | None]
    requirements: tuple[StatedRequirement, ...]
    notes: tuple[StatedNote, ...]
    read_comments: Callable[[], tuple[StatedComment, ...]]
    provisos: tuple[str, ...]
    readings: tuple[Reading, ...]
    thresholds: Mapping[str, tuple[Formula, Formula]]
    projections: tuple[Projection, ...]
    figures: tuple[StatedFigure, ...]
    review: Review | None

    @property
    def comments(self) -> tuple[StatedComment, ...]:
        """Only those that its own file states."""
        return self.read_comments()

    @cached_property
    def every_input(self) -> tuple[Input, ...]:
        """Those typed in the year file, as against those in its tables."""
        return (*self.inputs, *(item for items in self.lists.values() for item in items))

    @cached_property
    def series(self) -> list[Series]:
        return [each for table in self.tables for each in table.series]

    def parameter_values(self, section: Section) -> dict[str, float]:
        """The file's, under those that the readings set, under the section's own."""
        values = {each.id: each.value for each in self.parameters if each.value is not None}
        for reading in self.open_readings:
            values |= reading.sets.get(reading.chosen(section), {})
        return {**values, **section.parameters}

    def note_on(self, subject: Input | Series) -> str:
        """Any condition that the document attaches to it."""
        if isinstance(subject, Series):
            entry = self.stated["tables"][subject.table][subject.column]
        else:
            name = next((k for k, items in self.lists.items() if subject in items), subject.id)
            entry = self.stated["inputs"][name.rpartition(".")[2]]
        return str(entry.get("note", ""))

    @property
    def open_readings(self) -> list[Reading]:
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
        return ours.title == theirs.title or ours.built_in == theirs.built_in != ""

    def stock_of(self, carried: Carried, section_name: str) -> str:
        limit = f", {carried.final or carried.initial}" if len(self.carried) > 1 else ""
        return carried.stock or (section_name + limit).replace("_", " ")
