"""Which limits a held year keeps at the figures that stood, and which it works out."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from tacbook.equations.amounts import as_reported
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.courses import Course, Kept
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.year_data import Section


def holding(
    procedure: Procedure,
    section: Section,
    stood: Mapping[str, float],
    by_group: Collection[str] = (),
    unchanged: Section | None = None,
) -> Section:
    """The section of a held year, with the figures that stood wherever it gives none itself.

    ``stood`` has those figures by course, in the unit of the results, and ``by_group`` the courses
    whose figure the working group set. ``unchanged`` has the parameters and readings as they were
    before this year's file changed any.
    """
    courses = procedure.courses
    unchanged = unchanged or section
    typed = [course for held, course in courses.optional.items() if held.id in section.inputs]
    figures = {
        held.id: held.unit.from_reported(stood[course.name])
        for held, course in (*courses.required.items(), *courses.optional.items())
        if course.name in stood
    }

    def keeping(kept: list[Course]) -> Section:
        """The section as it is if these optional limits are kept."""
        wanted = {each.held.id for each in (*courses.required.values(), *kept) if each.held}
        inputs = {id: value for id, value in figures.items() if id in wanted}
        inputs.update(section.inputs)
        given = {id: figures[id] for id in inputs if id in figures}
        terms = []
        for course in kept:
            depends_on = {} if course in typed else given
            terms.append(_terms(procedure, course, unchanged, depends_on, by_group))
        return replace(section, inputs=inputs, kept=tuple(terms))

    known = [course for course in courses.optional.values() if course.name in stood]
    known = [each for each in known if not section.only or section.only in each.limits]
    kept = [*typed, *(each for each in known if each.name in by_group and each not in typed)]
    while True:  # keeping one limit may move another that is worked from it
        trial = replace(keeping(kept), parameters=unchanged.parameters, readings=unchanged.readings)
        calculation = Calculation(procedure, trial)
        moved = [
            course
            for course in known
            if course not in kept and not _gives(calculation, course, stood[course.name])
        ]
        if not moved:
            return keeping(kept)
        kept += moved


def _gives(calculation: Calculation, course: Course, figure: float) -> bool:
    """Whether the limit is set, and would be printed as this figure."""
    limit = calculation.limits_by_name.get(course.name)
    if limit is None:
        return False
    return calculation.wording.amount(limit.step) == as_reported(limit.step, figure)


def _terms(
    procedure: Procedure,
    course: Course,
    unchanged: Section,
    figures: Mapping[str, float],
    by_group: Collection[str],
) -> Kept:
    """The terms on which a limit is kept: that the figures it rests on stay the same.

    Unless the working group set it, so must the parameters and readings.
    """
    others = (each.held for each in procedure.courses if each.name in course.rests_on)
    values = [(held.id, figures[held.id]) for held in others if held and held.id in figures]
    if course.name in by_group:
        return Kept(course.name, True, tuple(values))
    parameters = procedure.parameter_values(unchanged)
    values += [(id, value) for id, value in parameters.items() if id in course.rests_on]
    readings = [each for each in procedure.open_readings if each.name in course.rests_on]
    options = tuple((each.name, each.chosen(unchanged)) for each in readings)
    return Kept(course.name, False, tuple(values), options)
