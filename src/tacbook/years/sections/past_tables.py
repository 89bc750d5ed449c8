"""Adding the history and assessment tables to a section. Neither bears on this year's limits."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.equations.amounts import as_reported
from tacbook.errors import Finding, InputError
from tacbook.inputs.checks import as_key
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.likely_sizes import name_of, place_of
from tacbook.rules.checks.series_values import table_doubts
from tacbook.rules.definition.courses import margin
from tacbook.rules.definition.past_data import ASSESSMENT, HISTORY
from tacbook.rules.definition.year_data import Section
from tacbook.rules.notes.gathering import catches_due
from tacbook.years.assessment_table import read_assessment
from tacbook.years.history_table import history_columns, read_history
from tacbook.years.sections.assessed_stocks import AssessmentCheck
from tacbook.years.sections.typed import TypedSection
from tacbook.years.series import SeriesFile
from tacbook.years.table_files import TableFiles, typed_name


def with_history(
    section: Section, typed: TypedSection, tables: TableFiles
) -> tuple[Section, SeriesFile | None]:
    """The section with its history and the doubts about it, and the table if one was read."""
    procedure = typed.procedure
    key = procedure.own_key(HISTORY)
    if key not in typed.data:
        return section, None
    try:
        source = tables.open((section.name, key), typed.data[key])
        file, history = read_history(source, procedure, section.year)
    except InputError as error:
        typed.problems += error.problems
        return section, None

    name = typed_name(typed.data[key])
    places = {**section.origin.places, **dict(file.places(name))}
    section = section.with_origin(places=places).with_evidence(history=history)
    calculation = Calculation(procedure, section)
    table = history_columns(procedure).table._replace(series=tuple(file.columns))
    doubts = [
        doubt.of_table(table.name, name, "the figures for past years") for doubt in file.doubts
    ]
    doubts += table_doubts(calculation, table, file.values_of)
    doubts += _against_last_years_limits(calculation)
    one_for_each_key = {doubt.key: doubt for doubt in doubts}
    due = []
    for problem, cell in zip(history.due, file.due, strict=True):
        words = f"{name_of(calculation, cell)} is still to be supplied."
        due.append(replace(problem, key=cell.id).read_as(words))
    section = section.with_evidence(history=replace(history, due=tuple(due)))
    section = section.with_origin(
        doubts=(*section.origin.doubts, *one_for_each_key.values()),
        warnings=(*section.origin.warnings, *(each.message for each in catches_due(section))),
    )
    return section, file


def with_assessment(section: Section, typed: TypedSection, tables: TableFiles) -> Section:
    """The section with the results of its routine assessment, if it names a table of them."""
    key = typed.procedure.own_key(ASSESSMENT)
    if key not in typed.data:
        return section
    try:
        source = tables.open((section.name, key), typed.data[key])
        rows, doubts = read_assessment(source, section.year)
    except InputError as error:
        typed.problems += error.problems
        return section
    name = typed_name(typed.data[key])
    named = [doubt.of_table(key, name, "the results of the routine assessment") for doubt in doubts]
    section = section.with_evidence(assessment=rows)
    check = AssessmentCheck(section, key, name)
    section = section.with_origin(doubts=(*section.origin.doubts, *named, *check.doubts))
    return section.with_evidence(assessed_against=check.against)


def _against_last_years_limits(calculation: Calculation) -> Iterator[Finding]:
    """A doubt wherever the history and the year file differ over last year's limit."""
    columns = history_columns(calculation.procedure)
    last_year = calculation.year - 1
    limits = calculation.section.evidence.history.limits.get(last_year, {})
    for carried in calculation.procedure.courses.carried:
        if carried.final not in limits or not calculation.is_given(carried.previous):
            continue
        step = calculation.rule.named[carried.final]
        in_history = limits[carried.final]
        in_file = calculation.reported(carried.previous)
        if abs(in_history - in_file) > margin(step.unit.reported_symbol, step.reported_decimals):
            cell = columns.limits[carried.final].at(last_year)
            past, used = as_reported(step, in_history), as_reported(step, in_file)
            message = f"is {past}, but the year file has {used} as last year's"
            doubt = place_of(calculation, cell.id).doubt(as_key(cell.id), message)
            yield doubt.read_as(
                f"{name_of(calculation, cell)} is {past} among the figures for past years, but "
                f"the calculation uses {used}"
            )
