"""Checking a held year that was archived before version 1.3, when limits were held otherwise."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.rules.definition.courses import margin
from tacbook.rules.definition.value_keys import key_of
from tacbook.years.ledger.older_records import older_edition
from tacbook.years.record import Record
from tacbook.years.results import Results
from tacbook.years.year_file import YearFile

CORRECTION = (
    "a correction since this record was made bears on it: a held limit now keeps the figure that "
    "stood, whether the procedure or the working group set it"
)


def is_held_the_older_way(year_file: YearFile) -> bool:
    """Whether a snapshot has a held section, and was made before version 1.3."""
    is_held = any(each.cycle.holds(year_file.year) for each in year_file.procedures.values())
    return is_held and older_edition(year_file.path.parent) is not None


def as_it_was_held(year_file: YearFile, record: Record) -> YearFile:
    """The year with only the figures that it then took from the records, and no limit kept."""
    sections = {}
    for name, section in year_file.sections.items():
        stored = record.results.procedures.get(name)
        inputs = {
            id: value for id, value in section.inputs.items() if id not in section.origin.taken_from
        }
        for held in year_file.procedures[name].courses.passing(is_held=True):
            if stored and held.id in section.origin.taken_from and key_of(held) in stored.inputs:
                inputs[held.id] = held.unit.from_reported(stored.inputs[key_of(held)])
        sections[name] = replace(section, inputs=inputs, kept=())
    return replace(year_file, sections=sections)


def wrongly_held(record: Record, today: Results) -> Iterator[str]:
    """Each limit in the record that is not the one that its own contents show to have stood."""
    for name, calculation in today.calculations.items():
        recorded = record.results.procedures[name].limits
        for limit in calculation.rule.limits:
            step, value = limit.step, calculation.limits[limit.name]
            room = margin(step.unit.reported_symbol, step.reported_decimals)
            if abs(recorded.get(limit.name, value) - value) > room:
                yield (
                    f"{name} limit {limit.name}: {recorded[limit.name]:.12g} in the record, "
                    f"{value:.12g} recomputed"
                )
