"""What a year file says to one procedure, as plain data."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from tacbook.base.words import capitalised
from tacbook.errors import Finding, Place
from tacbook.rules.definition import june
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.definition.courses import Kept
from tacbook.rules.definition.links import LinkedCell
from tacbook.rules.definition.past_data import Answer, Assessed, History, ProjectedStock
from tacbook.rules.definition.series import Projection, Series, by_series

SECTION_KEYS = (
    *("procedure", "source", "comment", "parameters", "readings", "published", "decision"),
    *("only", "confirmed", "intervals", june.REVISION.name),
)
TO_CONFIRM = "list {} under confirmed: in this section of the year file"


@dataclass(frozen=True)
class Decision:
    """The working group's own outcome, with any limits that depart from the OMP, in tonnes.

    ``answers`` are by the number of the checklist's question, from 1. ``exceptional_circumstances``
    is None if the group made no finding on them.
    """

    exceptional_circumstances: bool | None
    reason: str = ""
    limits: Mapping[str, float] = field(default_factory=dict)
    answers: Mapping[int, Answer] = field(default_factory=dict)


@dataclass(frozen=True)
class Origin:
    """Where a section's values came from, and what reading them found to be doubtful.

    ``places`` says where each value was typed, by id, and ``confirmed`` has the keys of the doubts
    that the user has answered. ``reading_doubt`` is about the option under which logbooks are read.

    In a held year, ``taken_from`` says in which record or file a value that was not typed was
    found, and ``doubts_of_held`` has warnings about that place.

    ``cells`` has the cell of each input that is linked to a table, by id. ``linked_tables`` has
    what is typed for each table that is a link, by its key.
    """

    places: Mapping[str, Place] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    doubts: tuple[Finding, ...] = ()
    confirmed: frozenset[str] = frozenset()
    reading_doubt: Finding | None = None
    taken_from: Mapping[str, str] = field(default_factory=dict)
    doubts_of_held: tuple[str, ...] = ()
    cells: Mapping[str, LinkedCell] = field(default_factory=dict)
    linked_tables: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)


@dataclass(frozen=True)
class Evidence:
    """What a section gives for the yearly review.

    ``projections`` and ``study_stocks`` are those of a ``study``. ``assessed_against`` has as much
    of the latter as the assessment can be compared with, by the assessment's name for each stock.
    """

    history: History = field(default_factory=History)
    assessment: tuple[Assessed, ...] = ()
    projections: tuple[Projection, ...] = ()
    study: str = ""
    study_stocks: Mapping[str, ProjectedStock] = field(default_factory=dict)
    assessed_against: Mapping[str, ProjectedStock] = field(default_factory=dict)


@dataclass(frozen=True)
class Trial:
    """What an analysis changes in the windows when it works a section again.

    Midway through a bridge, a series that is ``held_back`` keeps its window of so many years ago.
    ``lengths`` has further values to provide for, of any parameter that counts years.
    """

    held_back: Mapping[str, int] = field(default_factory=dict)
    lengths: Mapping[str, Collection[float]] = field(default_factory=dict)


@dataclass(frozen=True)
class Section:
    """What a year file gives one procedure: its inputs, choices and decisions.

    ``inputs`` and ``parameters`` are by id, in the specification's units.
    ``published`` is by step id, in the units of the results, with the digits that were printed.
    ``columns`` has each table.column that was given, and ``by_season`` those whose rows are
    seasons. ``title`` is as typed. The section ``is_one_of_several`` if another has the same rule.

    ``stage`` counts the revisions that it has, and ``by_stage`` has each meeting's decision.
    In a held year, ``kept`` has the limits that stay as they stood though they could be left out.
    ``alternatives`` has the series that logbooks give under each option of a reading.
    """

    name: str
    year: int
    inputs: Mapping[str, float] = field(default_factory=dict)
    parameters: Mapping[str, float] = field(default_factory=dict)
    published: Mapping[str, Decimal] = field(default_factory=dict)
    readings: Mapping[str, str] = field(default_factory=dict)
    only: str = ""
    title: str = ""
    is_one_of_several: bool = False
    is_season: bool = False
    stage: int = 0
    by_stage: Mapping[int, Decision] = field(default_factory=dict)
    source: str = ""
    comment: tuple[str, ...] = ()
    columns: frozenset[str] = frozenset()
    by_season: frozenset[str] = frozenset()
    kept: tuple[Kept, ...] = ()
    alternatives: Mapping[tuple[str, str], Mapping[str, float]] = field(default_factory=dict)
    origin: Origin = field(default_factory=Origin)
    evidence: Evidence = field(default_factory=Evidence)
    trial: Trial = field(default_factory=Trial)

    def with_origin(self, **changes: Any) -> "Section":
        return replace(self, origin=replace(self.origin, **changes))

    def with_evidence(self, **changes: Any) -> "Section":
        return replace(self, evidence=replace(self.evidence, **changes))

    def with_trial(self, **changes: Any) -> "Section":
        return replace(self, trial=replace(self.trial, **changes))

    @property
    def year_name(self) -> YearName:
        return YearName(self.year, self.is_season)

    @property
    def own_title(self) -> str:
        """What to call it beside its procedure's title. Empty if that title is enough."""
        name = capitalised(self.name.replace("_", " "))
        return self.title or (name if self.is_one_of_several else "")

    @property
    def linked_cells(self) -> dict[str, LinkedCell]:
        """The cells of its linked inputs by id, less any that has been given another value."""
        cells = self.origin.cells.items()
        return {id: cell for id, cell in cells if cell.value == self.inputs.get(id)}

    def values_of(self, series: Series) -> dict[int, float]:
        """The values that it has for a series, by year."""
        return dict(self._by_series.get(series.id, {}))

    @cached_property
    def _by_series(self) -> dict[str, dict[int, float]]:
        return by_series(self.inputs)

    def with_reading(self, name: str, option: str) -> "Section":
        """A copy that takes this option of a reading, with any series derived under it."""
        derived = self.alternatives.get((name, option), {})
        readings = {**self.readings, name: option}
        return replace(self, readings=readings, inputs={**self.inputs, **derived})

    @property
    def decisions(self) -> list[Decision]:
        return list(self.by_stage.values())

    @property
    def decided_limits(self) -> dict[str, float]:
        """The limits that the working group set, in tonnes. A later meeting's figure prevails."""
        return {
            name: value for decision in self.decisions for name, value in decision.limits.items()
        }

    @property
    def answers(self) -> dict[int, Answer]:
        """The latest answer to each question of the checklist, by its number."""
        return {
            number: answer
            for decision in self.decisions
            for number, answer in decision.answers.items()
        }

    def decided_at(self, stage: int) -> Mapping[str, float]:
        """The limits that the working group set at one meeting, in tonnes."""
        return self.by_stage[stage].limits if stage in self.by_stage else {}
