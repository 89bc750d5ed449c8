"""The parameters, readings, tables and document that were last in force for a section."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import NamedTuple

from tacbook.equations import Parameter
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.year_data import Section
from tacbook.years.document import FrontMatter
from tacbook.years.series import SeriesFile
from tacbook.years.year_file import YearFile


class SectionYear(NamedTuple):
    """One section of an earlier year's file or record."""

    file: YearFile
    name: str
    found_in: str

    @property
    def section(self) -> Section:
        return self.file.sections[self.name]

    @property
    def procedure(self) -> Procedure:
        return self.file.procedures[self.name]

    def table(self, key: str) -> SeriesFile | None:
        """The section's table under a key, if it had one."""
        return self.file.series.get(f"{self.name}.{key}")


class Choices(NamedTuple):
    """The parameters, in the unit of the results, and the readings that follow into a procedure.

    ``left_behind`` says why each of the others does not.
    """

    parameters: dict[str, float]
    readings: dict[str, str]
    left_behind: list[str]


def choices_for(procedure: Procedure, years: Sequence[SectionYear]) -> Choices:
    """The choices made in some earlier years that carry on under a procedure.

    ``years`` runs from the one in which the rule last ran. A later year's choice prevails.
    """
    parameters: dict[str, float] = {}
    readings: dict[str, str] = {}
    reasons: dict[str, str] = {}
    known = {parameter.id: parameter for parameter in procedure.parameters}
    options = {reading.name: reading.options for reading in procedure.open_readings}
    for year in years:
        for old in year.procedure.parameters:
            if old.id not in year.section.parameters:
                continue
            what = f"the parameter {old.id}"
            if reason := _why_it_stops(old, known.get(old.id), year.procedure, procedure):
                parameters.pop(old.id, None)
                reasons[what] = reason
            else:
                parameters[old.id] = old.unit.reported(year.section.parameters[old.id])
                reasons.pop(what, None)
        for name, option in year.section.readings.items():
            if option in options.get(name, ()):
                readings[name] = option
            else:
                reasons[f"the reading {name}"] = f"{procedure.title} has no option {option} for it"
    return Choices(parameters, readings, [f"{what}, since {why}" for what, why in reasons.items()])


def _why_it_stops(old: Parameter, new: Parameter | None, earlier: Procedure, now: Procedure) -> str:
    """Why a value chosen for a parameter does not carry on, or nothing if it does."""
    if new is None:
        return f"{now.title} does not have it"
    if new.unit.reported_symbol != old.unit.reported_symbol:
        return f"{now.title} has it in another unit"
    if new.value is None:
        return ""
    is_changed = old.value is None or old.unit.reported(old.value) != new.unit.reported(new.value)
    if is_changed or _is_set_by_a_revision(new, earlier, now):
        return f"{now.title} sets its own value"
    return ""


def _is_set_by_a_revision(parameter: Parameter, earlier: Procedure, now: Procedure) -> bool:
    """Whether a file that extends another, and is new since ``earlier``, states its value."""
    earlier_files = {procedure.sources[0].name for procedure in earlier.lineage}
    for revision in now.lineage:
        if revision.parent and revision.sources[0].name not in earlier_files:
            stated = revision.own.get("parameters", {}).get(parameter.id) or {}
            if "value" in stated:
                return True
    return False


def document_in_force(files: Sequence[YearFile]) -> FrontMatter:
    """The document with each key from the latest of these files that states it."""
    document, blank = FrontMatter(), FrontMatter()
    for file in files:
        stated = {key.name: getattr(file.document, key.name) for key in fields(FrontMatter)}
        changes = {key: value for key, value in stated.items() if value != getattr(blank, key)}
        document = replace(document, **changes)
    return document
