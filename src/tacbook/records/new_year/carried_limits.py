"""Last year's limits, as a new year file gives them."""

from dataclasses import replace
from typing import NamedTuple

from tacbook.equations import Input
from tacbook.equations.rounding import grouped
from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.records.new_year.cells import digits, rounded_limit
from tacbook.rules.calculating.holding import holding
from tacbook.rules.definition.courses import Kept
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.year_data import Section
from tacbook.years.ledger.ledger import Ledger


class WrittenLimit(NamedTuple):
    """An input's value as it is to be typed, and the words that follow its meaning."""

    value: str
    remark: str


def carried_figure(procedure: Procedure, ledger: Ledger, previous: Input) -> WrittenLimit | None:
    """Last year's figure for an input. None if it takes none, or that is not known."""
    courses = procedure.courses
    if previous not in courses.passing(is_held=True):
        return None
    passed = ledger.passed_to(procedure, previous)
    if passed is None:
        return None
    carried = next((each for each in courses.carried if each.previous is previous), None)
    value = digits(passed.value)
    if carried:
        value = grouped(rounded_limit(passed.limit, passed.value), "", "-")
    if passed.is_final and passed.standing.by_group:
        return WrittenLimit(value, ", as the working group set it")
    if passed.is_final:
        return WrittenLimit(value, ", carried forward")
    # A limit that is held keeps whatever stood, unless that is declared to be only a first part.
    if procedure.cycle.years > 1 and not (carried and carried.initial):
        return WrittenLimit(value, ", carried forward, though its revision is not known")
    known = "a figure from before its last revision" if passed.standing.stage else "the initial TAC"
    return WrittenLimit(PLACEHOLDER, f"; only {known} is known, {value} {passed.limit.unit}")


def kept_limits(procedure: Procedure, ledger: Ledger, section: Section) -> tuple[Kept, ...]:
    """The limits that a held year's file must give because it could not work them out.

    ``section`` has that file's parameters and readings.
    """
    if not (procedure.cycle.holds(section.year) and ledger.standing):
        return ()
    stood = ledger.what_stood(procedure)
    typed = {}
    for previous in procedure.courses.required:
        written = carried_figure(procedure, ledger, previous)
        if written and written.value != PLACEHOLDER:
            typed[previous.id] = previous.unit.from_reported(float(written.value))
    alone = replace(section, inputs=typed)
    return holding(procedure, alone, stood.by_course(procedure), stood.set_by_group).kept
