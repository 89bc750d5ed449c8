"""The path that one set of scalar values takes through the equations."""

import math
from collections.abc import Iterable, Iterator

from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate, Term
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import Expr
from tacbook.equations.quantities import Quantity, Step

WITHIN_BOUNDS = "within the bounds"


def case_taken(expr: nodes.Cases, values: Evaluation) -> nodes.Case | None:
    for case in expr.cases:
        if case.condition is None or values.holds(case.condition):
            return case
        if math.isnan(values.value(case.condition)):
            break
    return None


def quantities_used(roots: Iterable[Expr], values: Evaluation | None = None) -> list[Quantity]:
    """The quantities behind the roots, each after those that it needs.

    With values, only those on the path taken; without, those on any path.
    """
    found: dict[Quantity, None] = {}

    def visit(expr: Expr) -> None:
        if expr in found:
            return
        if isinstance(expr, Step):
            visit(expr.formula)
        for part in expr.parts() if values is None else _parts_consulted(expr, values):
            visit(part)
        if isinstance(expr, Quantity):
            found[expr] = None

    for root in roots:
        visit(root)
    return list(found)


def _parts_consulted(expr: Expr, values: Evaluation) -> Iterator[Expr]:
    if isinstance(expr, nodes.Cases):
        taken = case_taken(expr, values)
        for case in expr.cases:
            if case.condition is not None:
                yield case.condition
                if math.isnan(values.value(case.condition)):
                    return
            if case is taken:
                yield case.value
                return
    elif isinstance(expr, nodes.Both) and not values.holds(expr.first):
        yield expr.first
    elif isinstance(expr, Aggregate):
        yield from (term.value for term in terms_present(expr, values))
    elif not isinstance(expr, nodes.Given) or values.holds(expr):
        yield from expr.parts()


def terms_present(expr: Aggregate, values: Evaluation) -> list[Term]:
    return [t for t in expr.terms if not (t.may_be_missing and math.isnan(values.value(t.value)))]


def applied(expr: Expr, values: Evaluation) -> list[str]:
    """The labels of the cases and bounds that decided a formula, outermost first."""
    match expr:
        case nodes.Labelled():
            return [expr.label, *applied(expr.operand, values)]
        case nodes.Cases():
            case = case_taken(expr, values)
            if case is None:
                return []
            return [*filter(None, [case.label]), *applied(case.value, values)]
        case nodes.Extreme():
            result = values.value(expr)
            winners = [each for each in expr.operands if values.value(each) == result]
            return applied(winners[0], values) if winners else []
        case Aggregate() if missing := len(expr.terms) - len(terms_present(expr, values)):
            return [f"{len(expr.terms) - missing} of {len(expr.terms)} {expr.counted} present"]
        case nodes.Bounded():
            return _bound_applied(expr, values)
    return [label for part in expr.parts() for label in applied(part, values)]


def _bound_applied(expr: nodes.Bounded, values: Evaluation) -> list[str]:
    result = values.value(expr)
    if result != values.value(expr.operand):
        for bound, name in ((expr.lower, "lower bound"), (expr.upper, "upper bound")):
            if bound is not None and result == values.value(bound):
                return applied(bound, values) or [name]
    return [*applied(expr.operand, values), WITHIN_BOUNDS]


def step_selected(step: Step, values: Evaluation) -> Step | None:
    """The other step that this one passes on, if all that it does is choose."""
    chosen: Expr | None = step.formula
    while isinstance(chosen, nodes.Cases):
        case = case_taken(chosen, values)
        chosen = None if case is None else case.value
    return chosen if isinstance(chosen, Step) else None


def equation_number(step: Step, values: Evaluation) -> str:
    """The number of the published equation that gave the step its value, or to which it belongs."""
    if step.number or step.serves:
        return step.number or step.serves
    selected = step_selected(step, values)
    return "" if selected is None else equation_number(selected, values)
