"""What a section takes from earlier years, in a year in which its rule does not run."""

import json
import math
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from tacbook.errors import refused
from tacbook.rules.calculating.holding import holding
from tacbook.rules.definition.courses import margin
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.year_data import Section


class Seeker(NamedTuple):
    """A section whose past is being looked for.

    ``name``, ``year`` and ``status`` are those of its year file, and ``neighbours`` has the names
    of that file's sections. ``folder`` is where earlier years' files may be.
    """

    name: str
    folder: Path | None
    year: int
    status: str
    section: str
    title: str
    procedure: Procedure
    neighbours: Collection[str] = ()


class UnclearPastError(Exception):
    """Several series could give a held section its limits."""

    def __init__(self, sources: list[str]) -> None:
        super().__init__(sources)
        self.sources = sources


@dataclass(frozen=True)
class Stood:
    """All that a held section may take from its ledger. It is stored with the year's inputs.

    ``limits`` and ``parameters`` are in the unit of the results. Of a course's limits, the latest
    has the figure that stood. ``unrevised`` has the courses whose revision is not on record.
    """

    found_in: str
    limits: dict[str, float]
    set_by_group: tuple[str, ...] = ()
    unrevised: tuple[str, ...] = ()
    parameters: dict[str, float] = field(default_factory=dict)
    readings: dict[str, str] = field(default_factory=dict)
    chosen_in: str = ""
    warnings: tuple[str, ...] = ()

    def by_course(self, procedure: Procedure) -> dict[str, float]:
        """The figure that stood for each course that is held, by the course's name."""
        courses = procedure.courses
        figures = {}
        for previous, course in (*courses.required.items(), *courses.optional.items()):
            replacing = set(course.equations) - set(course.limits)
            for name in courses.passing(is_held=True)[previous]:
                if name in self.limits and name not in replacing:
                    figures[course.name] = self.limits[name]
                    break
        return figures

    def as_stored(self) -> bytes:
        """The JSON that a snapshot keeps, in which empty fields are left out."""
        stated = {key: value for key, value in asdict(self).items() if value or key == "limits"}
        return json.dumps(stated, indent=2).encode() + b"\n"

    @classmethod
    def from_stored(cls, content: bytes, file: str) -> "Stood":
        """Read what ``as_stored`` wrote. Raises InputError, naming ``file``, if it is damaged."""
        try:
            stored = json.loads(content)
            return cls(
                str(stored["found_in"]),
                _numbers(stored["limits"]),
                tuple(map(str, stored.get("set_by_group", ()))),
                tuple(map(str, stored.get("unrevised", ()))),
                _numbers(stored.get("parameters", {})),
                {name: str(option) for name, option in stored.get("readings", {}).items()},
                str(stored.get("chosen_in", "")),
                tuple(map(str, stored.get("warnings", ()))),
            )
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            raise refused(file, "is damaged; expected the limits taken from a record") from error


def _numbers(figures: Any) -> dict[str, float]:
    return {name: float(value) for name, value in figures.items() if math.isfinite(value)}


class EarlierYears(Protocol):
    """Whatever can say what stood before a held year."""

    def stood(self, seeker: Seeker, typed: Mapping[str, float]) -> Stood | None:
        """What stood, given the section's ``typed`` inputs by key. Raises UnclearPastError."""

    def stood_in_copy(self, seeker: Seeker, copy: Path, stored: Stood | None) -> Stood | None:
        """What stood for a snapshot in the folder ``copy``, which consults nothing else."""


class Provenance(NamedTuple):
    """What a held year's own file says of where its figures came from.

    The working group set those in ``set_by_group``. The others stood under these ``parameters``,
    which are in the procedure's units, and these ``readings``.
    """

    set_by_group: Collection[str]
    parameters: Mapping[str, float]
    readings: Mapping[str, str]

    def over(self, section: Section) -> Section:
        """The section under the choices that gave its figures, in place of this year's."""
        return replace(
            section,
            parameters={**section.parameters, **self.parameters},
            readings={**section.readings, **self.readings},
        )


def held_section(
    procedure: Procedure, section: Section, stood: Stood | None, provenance: Provenance
) -> Section:
    """The section with what it takes from the past. Whatever it types itself prevails."""
    if stood is None:
        return holding(procedure, section, {}, provenance.set_by_group, provenance.over(section))

    parameters = {
        parameter.id: parameter.unit.from_reported(stood.parameters[parameter.id])
        for parameter in procedure.parameters
        if parameter.id in stood.parameters
    }
    options = {reading.name: reading.options for reading in procedure.open_readings}
    readings = {
        name: option for name, option in stood.readings.items() if option in options.get(name, ())
    }
    as_it_stood = provenance.over(replace(section, parameters=parameters, readings=readings))
    this_year = replace(
        section,
        parameters={**parameters, **section.parameters},
        readings={**readings, **section.readings},
    )

    figures = stood.by_course(procedure)
    retyped = _typed_otherwise(procedure, section, figures)
    by_group = set(provenance.set_by_group) | (set(stood.set_by_group) - retyped)
    held = holding(procedure, this_year, figures, by_group, unchanged=as_it_stood)
    return held.with_origin(taken_from=_sources(procedure, section, held, stood))


def _typed_otherwise(
    procedure: Procedure, section: Section, figures: Mapping[str, float]
) -> set[str]:
    """The optional courses for which the section types another figure than the one that stood."""
    names = set()
    for previous, course in procedure.courses.optional.items():
        if previous.id in section.inputs:
            typed = previous.unit.reported(section.inputs[previous.id])
            room = margin(previous.unit.reported_symbol, procedure.reported_decimals(course.name))
            if abs(typed - figures.get(course.name, math.inf)) > room:
                names.add(course.name)
    return names


def _sources(procedure: Procedure, typed: Section, held: Section, stood: Stood) -> dict[str, str]:
    """Where each input and parameter that was not typed was taken from, by its id."""
    sources = dict.fromkeys(held.inputs.keys() - typed.inputs.keys(), stood.found_in)
    for previous, course in procedure.courses.required.items():
        if previous.id in sources and course.name in stood.unrevised:
            sources[previous.id] += ", which does not have its revision"
    inherited = held.parameters.keys() - typed.parameters.keys()
    return sources | {f"parameters.{id}": stood.chosen_in for id in inherited}


def takes_anything(held: Section, alone: Section) -> bool:
    """Whether a section is any different for what it took from the past."""
    return any(
        getattr(held, part) != getattr(alone, part)
        for part in ("inputs", "parameters", "readings", "kept")
    )
