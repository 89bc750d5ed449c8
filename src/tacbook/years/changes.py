"""A year's results with some of its values changed."""

from collections.abc import Mapping
from dataclasses import replace

from tacbook.base.words import listed
from tacbook.equations import Parameter
from tacbook.errors import InputError, Place, Problem, quoted
from tacbook.inputs.checks import as_key
from tacbook.inputs.spelling import canonical
from tacbook.inputs.tables.columns import is_missing
from tacbook.inputs.values import read_amount
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.refusals import refusals
from tacbook.rules.definition.courses import Kept
from tacbook.rules.definition.series import Observation
from tacbook.rules.definition.year_data import Section
from tacbook.rules.notes.gathering import beside_a_refusal
from tacbook.years.keys import key_of, keys, look_up
from tacbook.years.sections import NEEDS_LOGBOOKS
from tacbook.years.year_file import YearFile

_SOURCE = "--set"


def with_changes(
    year_file: YearFile, changes: Mapping[str, object], any_year: bool = False
) -> YearFile:
    """The year file with some values replaced, by dotted keys such as "herring.previous_tac_t".

    Raises InputError with every change that is bad. With ``any_year`` the changes are for a replay,
    so this year need neither use nor accept them.
    """
    sections, problems = dict(year_file.sections), []
    for key, value in changes.items():
        name, _, rest = key.strip().partition(".")
        name = canonical(name)
        try:
            if name not in sections:
                raise ValueError(
                    f"expected a key that starts with {listed([f'{n}.' for n in sections], 'or')}"
                )
            # Published figures belong to the real inputs.
            section = replace(sections[name], published={})
            sections[name] = _with_value(
                Calculation(year_file.procedures[name], section), rest, value, any_year
            )
        except ValueError as error:
            problems.append(Problem(_SOURCE, str(error), place=quoted(key, 100)[1:-1]))
    warnings: list[str] = []
    for name, section in () if any_year else sections.items():
        calculation = Calculation(year_file.procedures[name], section)
        warnings += beside_a_refusal(calculation) if (found := refusals(calculation)) else []
        for refusal in found:
            place = name if refusal.quantity is None else f"{name}.{key_of(refusal.quantity)}"
            problems.append(Problem(_SOURCE, refusal.message, place=place))
    if problems:
        raise InputError(problems, warnings)
    return replace(year_file, sections=sections)


def _with_value(calculation: Calculation, key: str, value: object, any_year: bool) -> Section:
    section, text = calculation.section, "" if value is None else str(value).strip()
    for reading in calculation.procedure.open_readings:
        if canonical(key) == canonical(f"readings.{reading.name}"):
            option = {canonical(each): each for each in reading.options}.get(canonical(text))
            if option is None:
                raise ValueError(
                    f"expected {listed(list(reading.options), 'or')}, not {quoted(text)}"
                )
            if reading not in calculation.open_readings:
                raise ValueError(NEEDS_LOGBOOKS)
            return section.with_reading(reading.name, option)
    quantity, exponent = look_up(keys(calculation), calculation.name, key)
    id = f"parameters.{quantity.id}" if isinstance(quantity, Parameter) else quantity.id
    place = Place(_SOURCE, None, f"{calculation.name}.{canonical(key)}")
    # It was another value that the year file confirmed.
    confirmed = section.confirmed - {as_key(id)}
    taken_from = {other: source for other, source in section.taken_from.items() if other != id}
    places = {**section.places, id: place}
    section = replace(section, places=places, confirmed=confirmed, taken_from=taken_from)
    if isinstance(quantity, Parameter):
        number = read_amount(text or None, None, quantity, exponent)
        return replace(section, parameters={**section.parameters, quantity.id: number})
    course = calculation.procedure.courses.optional.get(quantity)
    if course and calculation.rule.setting.is_held:
        others = (each for each in section.kept if each.course != course.name)
        section = replace(section, kept=(*others, Kept(course.name)))
    elif not any_year and quantity not in calculation.rule.reachable:
        raise ValueError("is not used for this year's limits")
    inputs = {other: each for other, each in section.inputs.items() if other != id}
    codes = quantity.series.codes if isinstance(quantity, Observation) else {}
    if isinstance(quantity, Observation) and is_missing(text):
        return replace(section, inputs=inputs)
    if codes:
        code = {canonical(name): code for name, code in codes.items()}.get(canonical(text))
        if code is None:
            raise ValueError(f"expected {listed(list(codes), 'or')}, not {quoted(text)}")
        return replace(section, inputs={**inputs, quantity.id: code})
    return replace(
        section, inputs={**inputs, quantity.id: read_amount(text or None, None, quantity, exponent)}
    )
