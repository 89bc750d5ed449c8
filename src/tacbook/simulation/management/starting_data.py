"""The start file's data, as each candidate's procedure is to see it."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.equations import Input, Parameter
from tacbook.errors import Finding, InputError, Place
from tacbook.inputs.checks import as_key
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Series
from tacbook.rules.definition.year_data import Section
from tacbook.years.series import read_series
from tacbook.years.year_file import YearFile


def later_rows(
    start: YearFile, name: str, procedure: Procedure
) -> tuple[dict[str, float], list[Finding]]:
    """Every real value from before the first year, even one that its lag keeps back till later.

    The years of the study itself are simulated, so that they respond to what is caught.
    """
    real: dict[str, float] = {}
    doubts: list[Finding] = []
    for table in procedure.tables:
        file = start.series.get(f"{name}.{table.name}")
        if file is None:
            continue
        key = as_key(table.name, "later")
        place = Place(start.file_name, None, f"{name}.{table.name}")
        try:
            last = start.year + max(series.lag for series in table.series) + 1
            values = read_series(file.source, table, last, ()).values
        except InputError as error:  # the start file itself does not read those rows
            message = f"its later rows are left out: {replace(error.problems[0], file='the table')}"
            doubts.append(place.doubt(key, message))
            continue
        replaced_years = []
        for series in table.series:
            for year, value in series.given(values).items():
                if year > start.year - min(series.lag, 1):
                    replaced_years.append(year)
                else:
                    real[series.at(year).id] = value
        if replaced_years:
            first = min(replaced_years)
            message = f"its real values from {first} on are replaced by simulated ones"
            advice = "to use them, start from a later year"
            doubts.append(place.doubt(key, f"{message}; {advice}"))
    return real, doubts


def converted(
    section: Section, old: Procedure, new: Procedure, place: Place
) -> tuple[Section, list[Finding]]:
    """The same values, in the units and codes of the ``new`` procedure, named at ``place``."""
    old_data = {each.id: each for each in _data(old)}
    inputs: dict[str, float] = {}
    doubts: list[Finding] = []
    for now in _data(new):
        if now.id not in old_data:
            continue
        was = old_data[now.id]
        if was.unit.reported_symbol != now.unit.reported_symbol:
            new_unit = now.unit.symbol or "no unit"
            old_unit = was.unit.symbol or "no unit"
            message = f"has {now.id} in {new_unit}, but the start file's is in {old_unit}"
            if was.unit.is_mass != now.unit.is_mass:
                raise place.refused(f"{message}; give both as t or kt")
            problem = place.problem(f"{message}; it is not converted")
            doubts.append(problem.as_doubt(as_key(place.key)))
        inputs |= _values(section, was, now)
    parameters = {}
    for before, after in _shared_parameters(section, old, new):
        if _specified(before) == _specified(after):
            value = before.unit.reported(section.parameters[before.id])
            parameters[after.id] = after.unit.from_reported(value)
        else:
            message = f"has its own value of {after.id}, so does not take the start file's"
            doubts.append(place.doubt(as_key(place.key, after.id), message))
    options = {reading.name: reading.options for reading in new.open_readings}
    readings = {
        name: option for name, option in section.readings.items() if option in options.get(name, ())
    }
    only = section.only if section.only in new.only else ""
    section = replace(section, inputs=inputs, parameters=parameters, readings=readings, only=only)
    return section, doubts


def _data(procedure: Procedure) -> list[Input | Series]:
    return [*procedure.every_input, *procedure.series]


def _values(section: Section, was: Input | Series, now: Input | Series) -> dict[str, float]:
    """The section's values of one input or series, by id, in the new unit or codes."""
    if isinstance(was, Series) and isinstance(now, Series):
        given = {now.at(year).id: value for year, value in section.values_of(was).items()}
        if was.codes:
            codes = {code: now.codes[name] for name, code in was.codes.items() if name in now.codes}
            return {id: codes[value] for id, value in given.items() if value in codes}
    else:
        given = {now.id: section.inputs[was.id]} if was.id in section.inputs else {}
    return {id: now.unit.from_reported(was.unit.reported(value)) for id, value in given.items()}


def _shared_parameters(
    section: Section, old: Procedure, new: Procedure
) -> Iterator[tuple[Parameter, Parameter]]:
    """Each parameter that the section sets and both procedures have, as the old and the new."""
    stated = {each.id: each for each in old.parameters if each.id in section.parameters}
    return ((stated[each.id], each) for each in new.parameters if each.id in stated)


def _specified(parameter: Parameter) -> tuple[float | None, str]:
    """The value that a procedure itself gives a parameter, with its reported unit."""
    value, unit = parameter.value, parameter.unit
    return None if value is None else unit.reported(value), unit.reported_symbol
