"""The procedures that a study runs, each with the start file's data."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from tacbook.base.words import listed
from tacbook.equations import Parameter
from tacbook.errors import InputError, Place, quoted
from tacbook.inputs.forms import Entry
from tacbook.inputs.values import read_amount
from tacbook.rules.definition import Procedure
from tacbook.rules.names import suggestion
from tacbook.rules.section import JUNE, Section
from tacbook.years.file_form import spellings
from tacbook.years.series import read_series
from tacbook.years.year_file import YearFile


@dataclass(frozen=True)
class Candidate:
    name: str
    procedure: Procedure
    section: Section


def from_start(start: YearFile, name: str, has_june: bool) -> Candidate:
    """The working group's own decisions are no part of the procedure that is tested."""
    procedure, section = start.procedures[name], start.sections[name]
    inputs = {
        id: v for id, v in section.inputs.items() if has_june or not id.startswith(f"{JUNE}.")
    }
    section = replace(
        section,
        inputs={**_arriving_late(start, name), **inputs},
        has_june=has_june,
        decision=None,
        june_decision=None,
        published={},
    )
    return Candidate(name, procedure, section)


def _arriving_late(start: YearFile, name: str) -> dict[str, float]:
    """Real values from before the first year, which their lag keeps from that year's limits."""
    found: dict[str, float] = {}
    for table in start.procedures[name].tables:
        file = start.series.get(f"{name}.{table.name}")
        for series in (each for each in table.series if each.lag > 1):
            with suppress(InputError):  # the start file itself does not read those rows
                if file is not None:
                    later = read_series(file.source, table, start.year - 1 + series.lag, ())
                    found |= {series.at(y).id: v for y, v in series.given(later.values).items()}
    return found


def parameter_by_key(procedure: Procedure, key: str, place: Place) -> tuple[Parameter, int]:
    """With the exponent of the key's unit."""
    known = {k: (each, e) for each in procedure.parameters for k, e in spellings(each).items()}
    if key not in known:
        hint = suggestion(key, known) or f"; expected {listed(list(known)[:12], 'or')}"
        raise place.refused(f"is no parameter of {procedure.title}{hint}")
    return known[key]


def varied(base: Candidate, name: str, entry: Entry, procedure: Procedure | None) -> Candidate:
    """One with a ``procedure`` of its own does not take the start file's parameters."""
    section = base.section if procedure is None else _converted(base, procedure)
    procedure = procedure or base.procedure
    parameters = dict(section.parameters)
    places = dict(section.places)
    for key, typed in entry.get("parameters", {}).items():
        parameter, exponent = parameter_by_key(procedure, key, typed.place)
        try:
            parameters[parameter.id] = read_amount(typed.text, None, parameter, exponent)
        except ValueError as error:
            raise typed.place.refused(str(error)) from error
        places[f"parameters.{parameter.id}"] = typed.place
    options = {each.name: list(each.options) for each in procedure.open_readings}
    for reading, typed in entry.get("readings", {}).items():
        if typed.text not in options.get(reading, ()):
            expected = listed(options.get(reading) or list(options) or ["none"], "or")
            what = f"{quoted(typed.text)} is no option" if reading in options else "is no reading"
            raise typed.place.refused(f"{what}; expected {expected}")
        section = section.with_reading(reading, typed.text)
    return Candidate(name, procedure, replace(section, parameters=parameters, places=places))


def _converted(base: Candidate, procedure: Procedure) -> Section:
    """The same data, in the other procedure's unit."""
    old = base.section
    reported: dict[str, float] = {
        each.id: each.unit.reported(old.inputs[each.id])
        for each in base.procedure.every_input
        if each.id in old.inputs
    }
    inputs = {
        e.id: e.unit.from_reported(reported[e.id])
        for e in procedure.every_input
        if e.id in reported
    }
    earlier = {each.id: each for each in base.procedure.series}
    for series in (each for each in procedure.series if each.id in earlier):
        unit = earlier[series.id].unit
        given: Mapping[int, float] = series.given(old.inputs)
        inputs |= {
            series.at(y).id: series.unit.from_reported(unit.reported(v)) for y, v in given.items()
        }
    options = {each.name: each.options for each in procedure.open_readings}
    return replace(
        old,
        inputs=inputs,
        parameters={},
        readings={
            name: each for name, each in old.readings.items() if each in options.get(name, ())
        },
        only=old.only if old.only in procedure.only else "",
    )
