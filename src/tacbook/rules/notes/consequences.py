"""What would follow, for the other limits, from those that the working group set."""

from collections.abc import Iterator
from typing import NamedTuple

from tacbook.equations import Step, trace
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit, Rule, rule_for


class Consequence(NamedTuple):
    """A limit that is worked from the procedure's figures for the ``decided`` ones.

    ``following`` is its step as it would be with the working group's figures in their place.
    """

    limit: Limit
    decided: list[Limit]
    following: Step


def consequences(calculation: Calculation) -> Iterator[Consequence]:
    """One for each limit that stands and that could be moved, whether or not it is."""
    decided = [
        limit
        for limit in calculation.rule.limits
        if calculation.standing.decided(limit) is not None
    ]
    if not decided:
        return
    rule = _with_decided_figures(calculation, decided)
    held_by_group = {kept.course for kept in calculation.rule.setting.kept if kept.by_group}
    for limit in calculation.standing.limits:
        if limit in decided or limit.name in held_by_group:
            continue
        shown = calculation.rule.overtaken.get(limit.step, limit.step)
        if shown is None:
            continue
        following = rule.named[shown.id]
        used = {each.id for each in trace.quantities_used([following]) if isinstance(each, Step)}
        causes = [cause for cause in decided if cause.name in used]
        if causes:
            yield Consequence(limit._replace(step=shown), causes, following)


def _with_decided_figures(calculation: Calculation, decided: list[Limit]) -> Rule:
    """The year's rule, with the working group's figures in place of these limits' formulas."""
    setting = calculation.rule.setting
    figures = calculation.standing.decided_limits
    set_at = tuple(
        (limit.name, limit.step.unit.from_reported(figures[limit.name])) for limit in decided
    )
    still_kept = tuple(
        kept
        for kept in setting.kept
        if kept.by_group or not _rests_on_any(calculation, kept.course, decided)
    )
    return rule_for(calculation.procedure, setting._replace(set_at=set_at, kept=still_kept))


def _rests_on_any(calculation: Calculation, course: str, limits: list[Limit]) -> bool:
    rests_on = calculation.procedure.courses.of(course).rests_on
    return any(each.name in rests_on for each in limits)
