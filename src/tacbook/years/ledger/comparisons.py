"""The figure of last year against which each limit is set."""

from typing import Literal, NamedTuple

from tacbook.equations import Input
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.definition.courses import Standing
from tacbook.years.ledger.ledger import LastYears, Ledger


class Against(NamedTuple):
    """Last year's figure for a limit, in the unit of the results.

    It is the ``same`` figure if nothing need be said of it. Otherwise it is the one that stood
    at the same ``stage``, which was revised later. Failing that, it is that year's ``final`` one
    or, if its revision is not known, an ``earlier`` one.
    """

    value: float
    kind: Literal["same", "stage", "final", "earlier"] = "same"


def against(calculation: Calculation, ledger: Ledger, limit: Limit) -> Against | None:
    """Like is set against like where that is known. A typed figure comes before any other."""
    procedure = calculation.procedure
    course = procedure.courses.of(limit.name)
    previous = limit.previous or course.held
    typed = calculation.reported(previous) if previous and calculation.is_given(previous) else None
    on_file, in_history = ledger.last_years(procedure, course), ledger.in_history(procedure, course)
    last = on_file or in_history
    if calculation.rule.setting.is_held:
        if typed is not None and not (last and course.shares):
            return Against(typed)
        return Against(last.limit.stood.value) if last else _total(calculation, ledger, limit)
    like = _at_same_stage(calculation, limit, on_file) or _at_same_stage(
        calculation, limit, in_history
    )
    if like and like.kind == "stage":
        return like
    if previous and typed is not None:
        if _is_figure_for(calculation, previous, limit) or _was_final(
            calculation, ledger, previous, limit, on_file
        ):
            return Against(typed)
        return like._replace(kind="stage") if like else Against(typed, "final")
    if on_file and like:
        return like
    if found := _total(calculation, ledger, limit) or like:
        return found
    if last:
        return Against(last.limit.stood.value, "final" if last.limit.is_final else "earlier")
    passed = previous in procedure.courses.passing(True) and previous
    if passed and (figure := ledger.passed_to(procedure, passed)):
        return Against(figure.value, "final" if figure.is_final else "earlier")
    return None


def _at_same_stage(
    calculation: Calculation, limit: Limit, last: LastYears | None
) -> Against | None:
    if last is None:
        return None
    stage, course = _stage_of(calculation, limit), calculation.procedure.courses.of(limit.name)
    is_last_meeting = stage == len(calculation.procedure.stages) - 1
    is_complete = limit.name == course.limits[0] and last.limit.is_final
    standing: Standing | None = last.at(stage)
    if is_last_meeting and is_complete and not _is_first_part(calculation, limit):
        standing = last.limit.stood
    if standing is None or not (last.was_held or is_complete or standing.stage >= limit.stage):
        return None
    return Against(standing.value, "same" if standing == last.limit.stood else "stage")


def _stage_of(calculation: Calculation, limit: Limit) -> int:
    """The last meeting at which a limit stood: this one, unless it has been revised since."""
    course = calculation.procedure.courses.of(limit.name)
    is_latest = course.latest(calculation.limits_by_name) == limit.name
    return calculation.rule.setting.stage if is_latest else limit.stage


def _is_first_part(calculation: Calculation, limit: Limit) -> bool:
    return any(each.initial == limit.name for each in calculation.procedure.courses.carried)


def _is_figure_for(calculation: Calculation, previous: Input, limit: Limit) -> bool:
    """Whether an input is last year's value of this very limit, and not of a revision of it."""
    courses = calculation.procedure.courses
    for each in courses.carried:
        if each.previous is previous:
            return each.final == limit.name
    course = courses.required.get(previous)
    return course is None or course.limits[0] == limit.name


def _was_final(
    calculation: Calculation, ledger: Ledger, previous: Input, limit: Limit, last: LastYears | None
) -> bool:
    """Whether last year's figure at this stage was also the one that passes to the input."""
    passed = ledger.passed_to(calculation.procedure, previous)
    if not (last and passed and passed.is_final):
        return False
    return last.at(_stage_of(calculation, limit)) == passed.standing


def _total(calculation: Calculation, ledger: Ledger, limit: Limit) -> Against | None:
    """That of a limit that adds up others, if each of those has one."""
    parts = [against(calculation, ledger, each) for each in calculation.rule.parts_of(limit)]
    known = [each for each in parts if each]
    if not parts or len(known) < len(parts):
        return None
    kind = next((each.kind for each in known if each.kind != "same"), known[0].kind)
    return Against(sum(each.value for each in known), kind)
