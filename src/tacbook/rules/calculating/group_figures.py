"""Which limits are worked from a figure that the working group set, and not the procedure's."""

from tacbook.equations import Quantity, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.descent import steps_down_from
from tacbook.rules.calculating.rule import Limit


def displaced(calculation: Calculation) -> dict[str, Limit]:
    """By a limit's name, the one whose figure from the working group has taken its place.

    That happens where the procedure gives a limit in full as its initial part, and the group sets
    that part alone. The two were one figure, so the procedure's no longer stands for either.
    """
    standing, found = calculation.standing, {}
    for carried in calculation.procedure.courses.carried:
        part = calculation.limits_by_name.get(carried.initial)
        if part is None or standing.decided(part) is None:
            continue
        passed_on = steps_down_from(calculation, part.step)
        for whole in calculation.rule.limits:
            is_same_figure = whole.previous is carried.previous and whole.step in passed_on
            if is_same_figure and standing.decided(whole) is None:
                found[whole.name] = part
    return found


def adds_replaced_figures(calculation: Calculation, total: Limit) -> bool:
    """Whether a limit adds up the procedure's figures, of which the group has replaced any."""
    decided = calculation.standing.decided
    return decided(total) is None and any(
        decided(part) is not None or adds_replaced_figures(calculation, part)
        for part in calculation.rule.parts_of(total)
    )


def group_figures_behind(calculation: Calculation, limit: Limit) -> list[Limit]:
    """The limits for which this one's equations, on this year's path, take the group's figure.

    Those that reach it only through another limit of an earlier meeting are left to that one.
    """
    on_path = set(trace.quantities_used([limit.step], calculation.values))
    earlier = {other.step for other in calculation.rule.limits if other.stage < limit.stage}
    reached: set[Quantity] = set()
    waiting = [limit.step]
    while waiting:
        for part in nodes.within(waiting.pop().formula):
            if isinstance(part, Quantity) and part in on_path and part not in reached:
                reached.add(part)
                if isinstance(part, Step) and part not in earlier:
                    waiting.append(part)
    announced = calculation.rule.announcements
    return [other for other in calculation.rule.limits if announced.get(other.name) in reached]
