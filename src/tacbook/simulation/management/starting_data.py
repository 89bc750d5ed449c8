"""The start file's data, as each candidate's procedure is to see it."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.equations import Input, Parameter
from tacbook.errors import InputError, Place
from tacbook.inputs.checks import Doubt, as_key
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Series
from tacbook.rules.definition.year_data import Section
from tacbook.years.series import read_series
from tacbook.years.year_file import YearFile


def later_rows(
    start: YearFile, name: str, procedure: Procedure
) -> tuple[dict[str, float], list[Doubt]]:
    """Every real value from before the first year, even one that its lag keeps back till later.

    The years of the study itself are simulated, so that they respond to what is caught.
    """
    found, doubts = dict[str, float](), list[Doubt]()
    for table in procedure.tables:
        if (file := start.series.get(f"{name}.{table.name}")) is None:
            continue
        key = as_key(table.name, "later")
        place = Place(start.file_name, None, f"{name}.{table.name}")
        try:
            last = start.year + max(each.lag for each in table.series) + 1
            values = read_series(file.source, table, last, ()).values
        except InputError as error:  # the start file itself does not read those rows
            message = f"its later rows are left out: {replace(error.problems[0], file='the table')}"
            doubts.append(Doubt(key, place.problem(message)))
            continue
        real = {s.at(year): value for s in table.series for year, value in s.given(values).items()}
        later = [each for each in real if each.year > start.year - min(each.series.lag, 1)]
        found |= {each.id: value for each, value in real.items() if each not in later}
        if later:
            first = min(each.year for each in later)
            message = f"its real values from {first} on are replaced by simulated ones"
            advice = "to use them, start from a later year"
            doubts.append(Doubt(key, place.problem(f"{message}; {advice}")))
    return found, doubts


def converted(
    section: Section, old: Procedure, new: Procedure, place: Place
) -> tuple[Section, list[Doubt]]:
    """The same values, in the other procedure's units and codes. That is named at ``place``."""
    ours: dict[str, Input | Series] = {each.id: each for each in _data(old)}
    inputs, doubts = dict[str, float](), list[Doubt]()
    for each in (each for each in _data(new) if each.id in ours):
        was = ours[each.id]
        if was.unit.reported_symbol != each.unit.reported_symbol:
            theirs, own = (e.unit.symbol or "no unit" for e in (each, was))
            message = f"has {each.id} in {theirs}, but the start file's is in {own}"
            if was.unit.is_mass != each.unit.is_mass:
                raise place.refused(f"{message}; give both as t or kt")
            doubts.append(
                Doubt(as_key(place.key), place.problem(f"{message}; it is not converted"))
            )
        inputs |= _values(section, was, each)
    parameters = {}
    for before, after in _shared_parameters(section, old, new):
        if _specified(before) == _specified(after):
            value = before.unit.reported(section.parameters[before.id])
            parameters[after.id] = after.unit.from_reported(value)
        else:
            message = f"has its own value of {after.id}, so does not take the start file's"
            doubts.append(Doubt(as_key(place.key, after.id), place.problem(message)))
    options = {each.name: each.options for each in new.open_readings}
    readings = {n: each for n, each in section.readings.items() if each in options.get(n, ())}
    only = section.only if section.only in new.only else ""
    return replace(
        section, inputs=inputs, parameters=parameters, readings=readings, only=only
    ), doubts


def _data(procedure: Procedure) -> list[Input | Series]:
    return [*procedure.every_input, *procedure.series]


def _values(section: Section, was: Input | Series, now: Input | Series) -> dict[str, float]:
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
    """Of those that the section sets."""
    stated = {each.id: each for each in old.parameters if each.id in section.parameters}
    return ((stated[each.id], each) for each in new.parameters if each.id in stated)


def _specified(parameter: Parameter) -> tuple[float | None, str]:
    value, unit = parameter.value, parameter.unit
    return None if value is None else unit.reported(value), unit.reported_symbol
