"""What last changed a figure: the path from a step down to the formula or bound that gave it."""

from collections.abc import Iterator
from typing import NamedTuple

from tacbook.equations import Expr, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.choices import case_taken
from tacbook.rules.calculating.calculation import Calculation


class Bound(NamedTuple):
    """The bound that gave a figure. It is one of ``step``'s, and took the place of ``free``."""

    step: Step
    label: str
    free: Expr
    is_upper: bool


def descent(calculation: Calculation, step: Step) -> Iterator[Expr | nodes.Case]:
    """The path from a step down through the cases taken, to a formula or a bound that binds.

    Everything on it has the step's own value.
    """
    values = calculation.values
    expr: Expr = step
    while True:
        yield expr
        if isinstance(expr, Step):
            expr = expr.formula
        elif isinstance(expr, nodes.Labelled | nodes.Shown):
            expr = expr.operand
        elif isinstance(expr, nodes.Cases) and (case := case_taken(expr, values)):
            yield case
            expr = case.value
        elif isinstance(expr, nodes.Bounded) and not trace.binds(expr, values):
            expr = expr.operand
        else:
            return


def steps_down_from(calculation: Calculation, step: Step) -> list[Step]:
    """A step and those whose value it passes on. The last is the one that gave the value."""
    return [node for node in descent(calculation, step) if isinstance(node, Step)]


def deciding_bound(calculation: Calculation, step: Step) -> Bound | None:
    """The bound that gave a step its value, if one did.

    Where the two bounds meet, it is the upper one that holds down a formula which gives more.
    """
    values = calculation.values
    *_, last = descent(calculation, step)
    if not isinstance(last, nodes.Bounded) or (taken := case_taken(last, values)) is None:
        return None
    bound = taken.value
    if last.upper is not None and calculation.is_below(last, last.operand):
        bound = last.upper
    label = next(iter(trace.applied(bound, values)), "")
    owner = steps_down_from(calculation, step)[-1]
    return Bound(owner, label, last.operand, is_upper=bound is last.upper)


def deciding_labels(calculation: Calculation, step: Step) -> list[str]:
    """The labels of a step's cases and bounds, with two bounds that meet told apart."""
    labels = calculation.applied(step)
    bound = deciding_bound(calculation, step)
    if bound is None or bound.step is not step or bound.label in labels:
        return labels
    *_, last = descent(calculation, step)
    assert isinstance(last, Expr)
    of_lower_bound = trace.applied(last, calculation.values)
    others = [label for label in labels if label not in of_lower_bound]
    return [*others, bound.label] if bound.label else others


def rests_on_a_stand_in(calculation: Calculation, expr: Expr) -> bool:
    """Whether an expression's value is one of many, since it varies with a value left open."""
    left_open = {span.quantity for span in calculation.open_ranges}
    if not left_open:
        return False
    for part in nodes.within(expr):
        if part in left_open:
            return True
        if isinstance(part, Step) and part in calculation.used:
            if calculation.spread(part):
                return True
        elif isinstance(part, Step) and rests_on_a_stand_in(calculation, part.formula):
            return True
    return False
