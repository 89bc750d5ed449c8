"""The procedures that a study runs, each with the start file's data."""

from dataclasses import dataclass, replace

from tacbook.base.words import listed
from tacbook.equations import Parameter
from tacbook.errors import Finding, Place, quoted
from tacbook.inputs.checks import as_key
from tacbook.inputs.forms import Entry, suggestion
from tacbook.inputs.values import read_amount
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.year_data import Section
from tacbook.simulation.management.stage_months import check_same_stages
from tacbook.simulation.management.starting_data import converted, later_rows
from tacbook.years.file_form import spellings
from tacbook.years.year_file import YearFile


@dataclass(frozen=True)
class Candidate:
    """A procedure that a study tests, with the data, parameters and readings it starts from."""

    name: str
    procedure: Procedure
    section: Section
    doubts: tuple[Finding, ...] = ()


def from_start(start: YearFile, name: str, stage: int) -> Candidate:
    """The start file's own procedure as a candidate, making revisions up to ``stage``.

    The working group's own decisions are no part of the procedure that is tested.
    """
    procedure, section = start.procedures[name], start.sections[name]
    unused = {each.id for each in procedure.inputs if procedure.stage_of(each) > stage}
    inputs = {id: value for id, value in section.inputs.items() if id not in unused}
    later, doubts = later_rows(start, name, procedure)
    section = replace(
        section,
        inputs={**later, **inputs},
        stage=stage,
        by_stage={},
        published={},
    )
    return Candidate(name, procedure, section, tuple(doubts))


def parameter_by_key(procedure: Procedure, key: str, place: Place) -> tuple[Parameter, int]:
    """The parameter that a typed key names, and the exponent of that key's unit."""
    known = {}
    for parameter in procedure.parameters:
        for spelling, exponent in spellings(parameter).items():
            known[spelling] = parameter, exponent
    if key not in known:
        hint = suggestion(key, known) or f"; expected {listed(list(known)[:12], 'or')}"
        raise place.refused(f"is no parameter of {procedure.title}{hint}")
    return known[key]


def with_procedure(
    start: YearFile, base: Candidate, procedure: Procedure, place: Place
) -> Candidate:
    """A candidate with another procedure in place of the start file's.

    It starts from the same values. Its lags and columns may let it read more of the tables.
    """
    check_same_stages(base.procedure, procedure, base.section.stage, place)
    section, doubts = converted(base.section, base.procedure, procedure, place)
    later, _ = later_rows(start, base.name, procedure)
    section = replace(section, inputs={**later, **section.inputs})
    return Candidate(base.name, procedure, section, tuple(doubts))


def varied(base: Candidate, name: str, entry: Entry) -> Candidate:
    """A candidate with the parameters and readings that its entry in the study sets."""
    section, procedure, doubts = base.section, base.procedure, base.doubts
    parameters = dict(section.parameters)
    places = dict(section.origin.places)
    for key, typed in entry.get("parameters", {}).items():
        parameter, exponent = parameter_by_key(procedure, key, typed.place)
        try:
            parameters[parameter.id] = read_amount(typed.text, None, parameter, exponent)
        except ValueError as error:
            raise typed.place.refused(str(error)) from error
        places[f"parameters.{parameter.id}"] = typed.place
        # Once the study sets a parameter, there is no doubt about whose value it takes.
        settled = as_key("procedure", parameter.id)
        doubts = tuple(doubt for doubt in doubts if not doubt.key.endswith(settled))
    options = {each.name: list(each.options) for each in procedure.open_readings}
    for reading, typed in entry.get("readings", {}).items():
        if typed.text not in options.get(reading, ()):
            expected = listed(options.get(reading) or list(options) or ["none"], "or")
            what = f"{quoted(typed.text)} is no option" if reading in options else "is no reading"
            raise typed.place.refused(f"{what}; expected {expected}")
        section = section.with_reading(reading, typed.text)
    return Candidate(
        name, procedure, replace(section, parameters=parameters).with_origin(places=places), doubts
    )
