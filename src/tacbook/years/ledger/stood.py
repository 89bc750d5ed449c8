"""What a held year takes from a ledger."""

from tacbook.rules.definition.procedure import Procedure
from tacbook.years.held_limits import Stood
from tacbook.years.ledger.ledger import Ledger


def stood_in(ledger: Ledger, procedure: Procedure) -> Stood:
    """The figures that stood, of a ledger that has some."""
    courses, limits, by_group, unrevised = procedure.courses, dict[str, float](), [], []
    for held, course in (*courses.required.items(), *courses.optional.items()):
        if (passed := ledger.passed_to(procedure, held)) is None:
            continue
        versions = {name: passed.limit.version(name) for name in course.limits}
        known = {name: each.value for name, each in versions.items() if each}
        if passed.entry.is_held:
            known = dict.fromkeys(course.limits, passed.value)
        limits |= known | {course.latest(known) or course.name: passed.value}
        if passed.standing.by_group and course.is_optional:
            by_group.append(course.name)
        if not passed.is_final and len(course.limits) > 1:
            unrevised.append(course.name)
    in_order = {each.name: limits[each.name] for each in procedure.limits if each.name in limits}
    return Stood(ledger.standing[0].found_in, in_order, tuple(by_group), tuple(unrevised))


def from_another_series(found_in: str, name: str) -> str:
    return (
        f"The held limits are taken from {found_in}, which is not of the same series as {name}. "
        "Check that it is the same stock's, and type the figures in the year file."
    )
