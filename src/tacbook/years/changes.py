"""A year's results with some of its values changed."""

from collections.abc import Mapping
from dataclasses import replace

from tacbook.base.words import listed
from tacbook.equations import Input, Parameter
from tacbook.errors import Finding, InputError, Place, quoted
from tacbook.inputs.checks import as_key
from tacbook.inputs.spelling import canonical
from tacbook.inputs.tables.columns import is_missing
from tacbook.inputs.values import read_amount
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.refusals import refusals
from tacbook.rules.definition.courses import Kept
from tacbook.rules.definition.procedure import Reading
from tacbook.rules.definition.series import Observation
from tacbook.rules.definition.value_keys import key_of
from tacbook.rules.definition.year_data import Section
from tacbook.rules.notes.gathering import beside_a_refusal
from tacbook.years.keys import keys, look_up
from tacbook.years.sections.reader import NEEDS_LOGBOOKS
from tacbook.years.year_file import YearFile

_SOURCE = "--set"


def with_changes(
    year_file: YearFile, changes: Mapping[str, object], any_year: bool = False
) -> YearFile:
    """The year file with some values replaced, by dotted keys such as "herring.previous_tac_t".

    Raises InputError with every change that is bad. With ``any_year`` the changes are for a replay,
    so this year need neither use nor accept them.
    """
    sections = dict(year_file.sections)
    problems = []
    for whole_key, value in changes.items():
        name, _, key = whole_key.strip().partition(".")
        name = canonical(name)
        try:
            if name not in sections:
                starts = listed([f"{known}." for known in sections], "or")
                raise ValueError(f"expected a key that starts with {starts}")
            # Published figures belong to the real inputs.
            section = replace(sections[name], published={})
            calculation = Calculation(year_file.procedures[name], section)
            text = "" if value is None else str(value).strip()
            sections[name] = _with_change(calculation, key, text, any_year)
        except ValueError as error:
            problems.append(Finding(_SOURCE, str(error), place=quoted(whole_key, 100)[1:-1]))

    warnings: list[str] = []
    if not any_year:
        for name, section in sections.items():
            calculation = Calculation(year_file.procedures[name], section)
            reasons = refusals(calculation)
            if reasons:
                warnings += beside_a_refusal(calculation)
            for refusal in reasons:
                place = name if refusal.quantity is None else f"{name}.{key_of(refusal.quantity)}"
                problems.append(Finding(_SOURCE, refusal.message, place=place))
    if problems:
        raise InputError(problems, warnings)
    return replace(year_file, sections=sections)


def _with_change(calculation: Calculation, key: str, text: str, any_year: bool) -> Section:
    """The section with one reading, parameter or input changed. Raises ValueError."""
    for reading in calculation.procedure.open_readings:
        if canonical(key) == canonical(f"readings.{reading.name}"):
            return _with_reading(calculation, reading, text)

    quantity, exponent = look_up(keys(calculation), calculation.name, key)
    place = Place(_SOURCE, None, f"{calculation.name}.{canonical(key)}")
    if isinstance(quantity, Parameter):
        section = _given_at(calculation.section, f"parameters.{quantity.id}", place)
        number = read_amount(text or None, None, quantity, exponent)
        return replace(section, parameters={**section.parameters, quantity.id: number})

    section = _given_at(calculation.section, quantity.id, place)
    course = calculation.procedure.courses.optional.get(quantity)
    if course and calculation.rule.setting.is_held:
        others = [kept for kept in section.kept if kept.course != course.name]
        section = replace(section, kept=(*others, Kept(course.name)))
    elif not any_year and quantity not in calculation.rule.reachable:
        raise ValueError("is not used for this year's limits")
    return _with_input(section, quantity, exponent, text)


def _with_reading(calculation: Calculation, reading: Reading, text: str) -> Section:
    option = _one_of(list(reading.options), text)
    if reading not in calculation.open_readings:
        raise ValueError(NEEDS_LOGBOOKS)
    return calculation.section.with_reading(reading.name, option)


def _given_at(section: Section, id: str, place: Place) -> Section:
    """The section with a value's new place. What was confirmed or inherited was its old value."""
    return section.with_origin(
        places={**section.origin.places, id: place},
        confirmed=section.origin.confirmed - {as_key(id)},
        taken_from={
            other: source for other, source in section.origin.taken_from.items() if other != id
        },
    )


def _with_input(section: Section, quantity: Input, exponent: int, text: str) -> Section:
    """The section with a new value for an input. A cell of a table may be made missing."""
    inputs = {id: value for id, value in section.inputs.items() if id != quantity.id}
    if isinstance(quantity, Observation) and is_missing(text):
        return replace(section, inputs=inputs)
    if isinstance(quantity, Observation) and quantity.series.codes:
        codes = quantity.series.codes
        inputs[quantity.id] = codes[_one_of(list(codes), text)]
    else:
        inputs[quantity.id] = read_amount(text or None, None, quantity, exponent)
    return replace(section, inputs=inputs)


def _one_of(choices: list[str], text: str) -> str:
    """The choice that the text names, in any case or spacing. Raises ValueError."""
    by_spelling = {canonical(choice): choice for choice in choices}
    if canonical(text) not in by_spelling:
        raise ValueError(f"expected {listed(choices, 'or')}, not {quoted(text)}")
    return by_spelling[canonical(text)]
