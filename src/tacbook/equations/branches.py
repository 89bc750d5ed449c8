"""Telling when a change of values brings another case or bound into play."""

from collections.abc import Sequence
from dataclasses import replace

from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.choices import as_exact_cases, case_taken
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import Expr, number
from tacbook.equations.quantities import Step
from tacbook.equations.ties import Exact
from tacbook.equations.trace import quantities_used

_NOISE = number(1e-13)


def same_course(results: Sequence[Step], values: Evaluation) -> list[Expr]:
    """For each result, the condition that the cases and bounds taken at ``values`` still give it.

    It fails only where another case or bound changes the result's value.
    """
    known: dict[Expr, Expr] = {}

    def frozen(expr: Expr) -> Expr:
        if expr not in known:
            chosen = _chosen(expr, values)
            known[expr] = nodes.rebuilt(expr, frozen) if chosen is None else frozen(chosen)
        return known[expr]

    for step in quantities_used(results, values):  # each comes after those that it needs
        if isinstance(step, Step):
            known[step] = replace(step, formula=frozen(step.formula))
    conditions: list[Expr] = []
    for result in results:
        difference = nodes.absolute(nodes.Sum((result, known[result]), "-"))
        noise = nodes.Binary("*", _NOISE, nodes.absolute(result))
        conditions.append(Exact((difference, noise), ("<=",)))
    return conditions


def _chosen(expr: Expr, values: Evaluation) -> Expr | None:
    """What a choice comes to at these values. None for an expression that chooses nothing."""
    match expr:
        case nodes.Bounded():
            return expr.as_extremes()
        case Aggregate():
            return expr.general_form
        case nodes.Extreme():
            # An operand that only ties would differ from the result before anything had changed.
            return _chosen(as_exact_cases(expr), values)
        case nodes.Cases() if taken := case_taken(expr, values):
            return taken.value
    return None
