"""What would follow, for the other limits, from those that the working group set."""

from collections.abc import Iterator
from typing import NamedTuple

from tacbook.equations import Step, trace
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit, rule_for


class Consequence(NamedTuple):
    """A limit that is worked from the procedure's figures for the ``decided`` ones.

    ``following`` is its step as it would be with the working group's figures in their place.
    """

    limit: Limit
    decided: list[Limit]
    following: Step


def consequences(calculation: Calculation) -> Iterator[Consequence]:
    """One for each limit that stands and that could be moved, whether or not it is."""
    decided = [each for each in calculation.rule.limits if calculation.decided(each) is not None]
    if not decided:
        return
    setting = calculation.rule.setting
    values = calculation.decided_limits
    rule = rule_for(
        calculation.procedure,
        setting._replace(
            set_at=tuple((e.name, e.step.unit.from_reported(values[e.name])) for e in decided),
            kept=tuple(
                each
                for each in setting.kept
                if each.by_group or not _rests_on_any(calculation, each.course, decided)
            ),
        ),
    )
    held_by_group = {each.course for each in setting.kept if each.by_group}
    for limit in calculation.standing_limits:
        if limit in decided or limit.name in held_by_group:
            continue
        shown = calculation.rule.overtaken.get(limit.step, limit.step)
        if shown is None:
            continue
        following = rule.named[shown.id]
        used = {each.id for each in trace.quantities_used([following]) if isinstance(each, Step)}
        if causes := [each for each in decided if each.name in used]:
            yield Consequence(limit._replace(step=shown), causes, following)


def _rests_on_any(calculation: Calculation, course: str, limits: list[Limit]) -> bool:
    rests_on = calculation.procedure.courses.of(course).rests_on
    return any(each.name in rests_on for each in limits)
