"""Adding the history and assessment tables to a section. Neither bears on this year's limits."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from tacbook.equations.amounts import as_reported
from tacbook.errors import InputError, Problem
from tacbook.inputs.checks import Doubt, as_key
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.likely_sizes import place_of
from tacbook.rules.checks.series_values import table_doubts
from tacbook.rules.definition.courses import margin
from tacbook.rules.definition.past_data import ASSESSMENT, HISTORY, History
from tacbook.rules.definition.year_data import Section
from tacbook.years.assessment_table import read_assessment
from tacbook.years.history_table import history_columns, read_history
from tacbook.years.series import SeriesFile
from tacbook.years.table_files import TableFiles, typed_name


class WithPast(NamedTuple):
    section: Section
    files: dict[str, SeriesFile]
    problems: list[Problem]


def with_past(calculation: Calculation, typed: Mapping[str, Any], tables: TableFiles) -> WithPast:
    section, found = calculation.section, WithPast(calculation.section, {}, [])
    history, assessment = map(calculation.procedure.own_key, (HISTORY, ASSESSMENT))
    if history in typed:
        try:
            source = tables.open((section.name, history), typed[history])
            file, past = read_history(source, calculation.procedure, section.year)
        except InputError as error:
            found.problems.extend(error.problems)
        else:
            found.files[history] = file
            section = _with_history(calculation, past, file, typed_name(typed[history]))
    if assessment in typed:
        try:
            source = tables.open((section.name, assessment), typed[assessment])
            rows, doubts = read_assessment(source, section.year)
        except InputError as error:
            found.problems.extend(error.problems)
        else:
            named = (each.of_table(assessment, typed_name(typed[assessment])) for each in doubts)
            section = replace(section, assessment=rows, doubts=(*section.doubts, *named))
    return found._replace(section=section)


def _with_history(calculation: Calculation, past: History, file: SeriesFile, name: str) -> Section:
    table, section = history_columns(calculation.procedure).table, calculation.section
    section = replace(section, history=past, places={**section.places, **dict(file.places(name))})
    checked = calculation.with_section(section)
    present = table._replace(series=tuple(file.columns))
    doubts = [
        *(each.of_table(table.name, name) for each in file.doubts),
        *table_doubts(checked, present, file.values_of),
        *_against_last_years_limits(checked),
    ]
    due = (f"{replace(each, file=name)}." for each in past.due)
    return replace(
        section,
        doubts=(*section.doubts, *{each.key: each for each in doubts}.values()),
        warnings=(*section.warnings, *due),
    )


def _against_last_years_limits(calculation: Calculation) -> Iterator[Doubt]:
    columns, year = history_columns(calculation.procedure), calculation.year - 1
    limits = calculation.section.history.limits.get(year, {})
    for each in calculation.procedure.courses.carried:
        if each.final in limits and calculation.is_given(each.previous):
            step = calculation.rule.named[each.final]
            values = limits[each.final], calculation.reported(each.previous)
            set_then, typed = (as_reported(step, value) for value in values)
            if abs(values[0] - values[1]) > margin(
                step.unit.reported_symbol, step.reported_decimals
            ):
                cell = columns.limits[each.final].at(year).id
                message = f"is {set_then}, but the year file has {typed} as last year's"
                yield Doubt(as_key(cell), place_of(calculation, cell).problem(message))
