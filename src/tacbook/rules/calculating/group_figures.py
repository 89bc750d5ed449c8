"""Which limits are worked from a figure that the working group set, and not the procedure's."""

from tacbook.equations import Quantity, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit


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
