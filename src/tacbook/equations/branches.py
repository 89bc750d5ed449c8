"""Conditions that hold for as long as a formula stays on the branch that it is on now."""

from collections.abc import Iterator

from tacbook.equations import expressions as nodes
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import Expr, number
from tacbook.equations.trace import case_taken

_NOISE = number(1e-13)


def same_branch(formula: Expr, values: Evaluation) -> Iterator[Expr]:
    """Each named case is still the one taken, and the same operand still gives the result."""
    named_cases: list[Expr] = []
    frozen = _frozen(formula, values, named_cases)
    yield from named_cases
    gap = nodes.Function(nodes.Sum((formula, frozen), "-"), "abs")
    yield nodes.compared(gap, "<=", nodes.Binary("*", _NOISE, nodes.Function(formula, "abs")))


def _frozen(expr: Expr, values: Evaluation, named_cases: list[Expr]) -> Expr:
    """The formula with every choice in it made as it is now."""
    if isinstance(expr, nodes.Bounded):
        expr = expr.as_extremes()
    if isinstance(expr, nodes.Extreme):
        winner = next(each for each in expr.operands if values.value(each) == values.value(expr))
        return _frozen(winner, values, named_cases)
    if isinstance(expr, nodes.Cases) and (taken := case_taken(expr, values)):
        if any(case.label for case in expr.cases):
            flags = (case._replace(value=number(int(case is taken))) for case in expr.cases)
            named_cases.append(nodes.Cases(tuple(flags)))
        return _frozen(taken.value, values, named_cases)
    return nodes.rebuilt(expr, lambda part: _frozen(part, values, named_cases))
