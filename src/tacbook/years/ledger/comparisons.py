"""The figure of last year against which each limit is set."""

from typing import Literal, NamedTuple

from tacbook.equations import Input
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.group_figures import displaced
from tacbook.rules.calculating.rule import Limit
from tacbook.years.ledger.ledger import LastYear, Ledger


class Against(NamedTuple):
    """Last year's figure for a limit, in the unit of the results, and which figure that is.

    - ``same``: the like of this year's, so nothing need be said of it.
    - ``stage``: the one that stood at the same stage, and was revised later.
    - ``final``: that year's final one, since the one at this stage is not known.
    - ``earlier``: one from before that year's last revision, which is not known.
    """

    value: float
    kind: Literal["same", "stage", "final", "earlier"] = "same"


def against(calculation: Calculation, ledger: Ledger, limit: Limit) -> Against | None:
    """Last year's figure for a limit, if one is known.

    Like is set against like where that is known. Otherwise a typed figure comes before any other.
    """
    procedure = calculation.procedure
    course = procedure.courses.of(limit.name)
    previous = limit.previous or course.held
    typed = None
    if previous and calculation.is_given(previous):
        typed = calculation.reported(previous)
    on_file = ledger.last_years(procedure, course)
    in_history = ledger.in_history(procedure, course)
    last_year = on_file or in_history

    # A held limit is set against whatever stood.
    if calculation.rule.setting.is_held:
        if typed is not None and not (last_year and course.shares):
            return Against(typed)
        if last_year:
            return Against(last_year.limit.stood.value)
        return _total_of_parts(calculation, ledger, limit)

    # A figure that was revised later is known only from the past, so it comes before a typed one.
    same_stage = _at_same_stage(calculation, limit, on_file)
    if same_stage is None:
        same_stage = _at_same_stage(calculation, limit, in_history)
    if same_stage and same_stage.kind == "stage":
        return same_stage

    if previous and typed is not None:
        if _is_figure_for(calculation, previous, limit):
            return Against(typed)
        if _was_final(calculation, ledger, previous, limit, on_file):
            return Against(typed)
        if same_stage:
            return Against(same_stage.value, "stage")
        return Against(typed, "final")

    # Nothing is typed, so take the nearest thing that is known.
    if on_file and same_stage:
        return same_stage
    if total := _total_of_parts(calculation, ledger, limit):
        return total
    if same_stage:
        return same_stage
    if last_year:
        return _from_another_stage(last_year.limit.stood.value, last_year.limit.is_final)
    if previous and previous in procedure.courses.passing(is_held=True):
        passed = ledger.passed_to(procedure, previous)
        if passed:
            return _from_another_stage(passed.value, passed.is_final)
    for name, in_its_place in displaced(calculation).items():
        if in_its_place.name == limit.name:
            return against(calculation, ledger, calculation.limits_by_name[name])
    return None


def _from_another_stage(value: float, is_final: bool) -> Against:
    return Against(value, "final" if is_final else "earlier")


def _at_same_stage(
    calculation: Calculation, limit: Limit, last_year: LastYear | None
) -> Against | None:
    """The figure that stood at this limit's stage last year, if that year is known so far."""
    if last_year is None:
        return None
    stage = _stage_of(calculation, limit)
    course = calculation.procedure.courses.of(limit.name)
    is_last_meeting = stage == len(calculation.procedure.stages) - 1
    are_both_final = limit.name == course.limits[0] and last_year.limit.is_final

    standing = last_year.at(stage)
    if is_last_meeting and are_both_final and not _is_first_part(calculation, limit):
        standing = last_year.limit.stood
    if standing is None:
        return None
    if not (last_year.was_held or are_both_final or standing.stage >= limit.stage):
        return None
    return Against(standing.value, "same" if standing == last_year.limit.stood else "stage")


def _stage_of(calculation: Calculation, limit: Limit) -> int:
    """The last meeting at which a limit stood: this one, unless it has been revised since."""
    course = calculation.procedure.courses.of(limit.name)
    is_latest = course.latest(calculation.limits_by_name) == limit.name
    return calculation.rule.setting.stage if is_latest else limit.stage


def _is_first_part(calculation: Calculation, limit: Limit) -> bool:
    """Whether the procedure declares a limit to be the initial part of one that is carried."""
    return any(carried.initial == limit.name for carried in calculation.procedure.courses.carried)


def _is_figure_for(calculation: Calculation, previous: Input, limit: Limit) -> bool:
    """Whether an input is last year's value of this very limit, and not of a revision of it."""
    courses = calculation.procedure.courses
    for carried in courses.carried:
        if carried.previous is previous:
            return carried.final == limit.name
    course = courses.required.get(previous)
    return course is None or course.limits[0] == limit.name


def _was_final(
    calculation: Calculation,
    ledger: Ledger,
    previous: Input,
    limit: Limit,
    last_year: LastYear | None,
) -> bool:
    """Whether last year's figure at this stage was also the one that passes to the input."""
    passed = ledger.passed_to(calculation.procedure, previous)
    if last_year is None or passed is None or not passed.is_final:
        return False
    return last_year.at(_stage_of(calculation, limit)) == passed.standing


def _total_of_parts(calculation: Calculation, ledger: Ledger, limit: Limit) -> Against | None:
    """Last year's figure for a limit that adds up others, if each of those has one."""
    figures = []
    for part in calculation.rule.parts_of(limit):
        figure = against(calculation, ledger, part)
        if figure is None:
            return None
        figures.append(figure)
    if not figures:
        return None
    total = sum(figure.value for figure in figures)
    for figure in figures:
        if figure.kind != "same":  # what must be said of a part must be said of the total
            return Against(total, figure.kind)
    return Against(total)
