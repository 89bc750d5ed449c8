"""Which limits and inputs the analyses look at, and when an effect counts."""

from tacbook.equations import Input, Quantity, Step, trace
from tacbook.equations.amounts import effect_decimals
from tacbook.equations.ties import TOLERANCE
from tacbook.rules.ancestry import as_stated
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation


def substantial_share(procedure: Procedure) -> float | None:
    """The share of a limit past which an effect is marked, if the procedure states one."""
    share: float | None = as_stated(procedure, "substantial")
    return share


def is_substantial(procedure: Procedure, effect_t: float, limit_t: float) -> bool:
    """Whether an effect is past the procedure's ``substantial_share`` of the limit."""
    share = substantial_share(procedure)
    return share is not None and abs(effect_t) > (share + TOLERANCE) * abs(limit_t)


def is_visible(limit: Step, change: float, usual: float) -> bool:
    """Whether a change is large enough to show when rounded, in a limit near ``usual``."""
    return abs(change) >= 0.5 / 10.0 ** effect_decimals(limit, usual)


def current_limits(calculation: Calculation) -> list[Limit]:
    """The limits that now stand, less any that a revision has overtaken."""
    return [
        each for each in calculation.standing.limits if each.step not in calculation.rule.overtaken
    ]


def headline_limits(limits: list[Limit]) -> list[Limit]:
    """The TACs among these limits, or all of the limits if none is a TAC."""
    return [each for each in limits if each.previous is not None] or limits


def current_path(calculation: Calculation) -> list[Quantity]:
    """The quantities that the current limits use, each after those that it needs."""
    steps = (each.step for each in current_limits(calculation))
    return trace.quantities_used(steps, calculation.values)


def varied_inputs(calculation: Calculation) -> list[Input]:
    """Each typed input, and the latest value of each series, that the limits use."""
    used = dict.fromkeys(current_path(calculation))
    typed = [
        each
        for each in calculation.procedure.every_input
        if each in used and calculation.is_given(each)
    ]
    observed = (each for each in used if isinstance(each, Observation) and not each.series.codes)
    latest = {each.series: each for each in sorted(observed, key=lambda each: each.year)}
    return [*typed, *(latest[each] for each in calculation.procedure.series if each in latest)]
