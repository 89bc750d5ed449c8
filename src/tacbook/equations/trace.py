"""The path that one set of scalar values takes through the equations."""

import math
from collections.abc import Iterable, Iterator

from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate, Term
from tacbook.equations.choices import case_taken
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import Expr
from tacbook.equations.functions import PRIMITIVES
from tacbook.equations.quantities import Input, Quantity, Step

WITHIN_BOUNDS = "within the bounds"


def quantities_used(roots: Iterable[Expr], values: Evaluation | None = None) -> list[Quantity]:
    """The quantities behind the roots, each after those that it needs.

    With values, only those on the path taken; without, those on any path.
    """
    return [expr for expr in consulted(roots, values) if isinstance(expr, Quantity)]


def consulted(
    roots: Iterable[Expr], values: Evaluation | None = None, *, for_value: bool = False
) -> Iterator[Expr]:
    """Every expression behind the roots, each once and after its parts.

    ``for_value`` leaves out those of which it is only asked whether they are given.
    """
    seen: set[Expr] = set()
    # A stack of its own, since a chain of equations may be longer than Python's.
    stack: list[tuple[Expr | None, Iterator[Expr]]] = [(None, iter(roots))]
    while stack:
        expr, parts_left = stack[-1]
        for part in parts_left:
            if part not in seen:
                seen.add(part)
                is_left_out = for_value and isinstance(part, nodes.Given)
                stack.append((part, iter(() if is_left_out else _parts_consulted(part, values))))
                break
        else:  # no part is left
            stack.pop()
            if expr is not None:
                yield expr


def _parts_consulted(expr: Expr, values: Evaluation | None) -> Iterable[Expr]:
    """The parts that an expression uses at these values, or all of them with no values."""
    if isinstance(expr, Step):
        return (expr.formula,)
    if values is None:
        return expr.parts()
    match expr:
        case nodes.Cases():
            return _up_to_the_case_taken(expr, values)
        case nodes.Logic():
            for position, condition in enumerate(expr.operands):
                leaves_it_open = values.value(condition) == (not expr.settled_by)
                if not leaves_it_open:
                    return expr.operands[: position + 1]
        case Aggregate():
            present = terms_present(expr, values)
            # With too few, it is the absent terms that are wanted.
            terms = present if len(present) >= expr.fewest_terms else expr.terms
            return [part for term in terms for part in term.parts()]
        case nodes.Given():
            # Whether a formula has its data says nothing of whether it can be worked out.
            return expr.parts() if values.holds(expr) and expr.test is None else ()
    return expr.parts()


def _up_to_the_case_taken(expr: nodes.Cases, values: Evaluation) -> Iterator[Expr]:
    taken = case_taken(expr, values)
    for case in expr.cases:
        if case.condition is not None:
            yield case.condition
            if math.isnan(values.value(case.condition)):
                return
        if case is taken:
            yield case.value
            return


def terms_present(expr: Aggregate, values: Evaluation) -> list[Term]:
    return [term for term in expr.terms if term.given is None or values.holds(term.given)]


def applied(expr: Expr, values: Evaluation) -> list[str]:
    """The labels of the cases and bounds that decided a formula, outermost first."""
    return list(dict.fromkeys(_labels(expr, values)))


def _labels(expr: Expr, values: Evaluation) -> list[str]:
    match expr:
        case nodes.Labelled():
            return [expr.label, *_labels(expr.operand, values)]
        case nodes.Bounded() if not binds(expr, values):
            labels = _labels(expr.operand, values)
            if not binds(chosen(expr.operand, values), values):
                labels.append(WITHIN_BOUNDS)
            return labels
        case nodes.Cases() | nodes.Extreme() | nodes.Bounded():
            case = case_taken(expr, values)
            if case is None:
                return []
            inner = _labels(case.value, values)
            return [case.label, *inner] if case.label else inner
        case Aggregate():
            present = len(terms_present(expr, values))
            if present < len(expr.terms):
                return [f"{present} of {len(expr.terms)} {expr.counted} present"]
    return [label for part in expr.parts() for label in _labels(part, values)]


def applied_in_turn(step: Step, values: Evaluation) -> list[str]:
    """A step's labels, then those of any step whose value it passes on."""
    labels: list[str] = []
    inside: Expr = step
    while isinstance(inside, Step):
        labels += applied(inside.formula, values)
        inside = chosen(inside.formula, values)
        while isinstance(inside, nodes.Bounded) and not binds(inside, values):
            inside = chosen(inside.operand, values)
    # That a value is within the bounds is worth saying only if nothing else is.
    telling = [label for label in dict.fromkeys(labels) if label != WITHIN_BOUNDS]
    return telling or labels[:1]


def binds(expr: Expr, values: Evaluation) -> bool:
    """Whether the expression has bounds, and one of them changes its value."""
    if not isinstance(expr, nodes.Bounded):
        return False
    taken = case_taken(expr, values)
    return taken is None or taken.value is not expr.operand


def chosen(expr: Expr, values: Evaluation) -> Expr:
    """What is left of a formula once its outer cases are decided."""
    expr = nodes.bare(expr)
    while isinstance(expr, nodes.Cases):
        case = case_taken(expr, values)
        if case is None:
            break
        expr = nodes.bare(case.value)
    return expr


def _first_failed(step: Step, values: Evaluation) -> Expr | None:
    """The first expression behind a step that has no value, if any."""
    for expr in consulted([step], values):
        if math.isnan(values.value(expr)):
            return expr
    return None


def inputs_at_fault(step: Step, values: Evaluation) -> list[Input]:
    """The inputs behind the divisor, logarithm, root or power that leaves a step with no value."""
    expr = _first_failed(step, values)
    match expr:
        case nodes.Binary(operator="/"):
            operands: tuple[Expr, ...] = (expr.right,)
        case nodes.Binary(operator="**"):
            operands = (expr.left,)
        case nodes.Function():
            operands = expr.operands[-1:]
        case Aggregate() if expr.statistic in PRIMITIVES:
            operands = expr.parts()
        case _:
            return []
    behind = [used for used in quantities_used(operands, values) if isinstance(used, Input)]
    return behind if len(behind) == 1 else [used for used in behind if values.value(used) <= 0]


def failure(step: Step, values: Evaluation) -> str:
    """Why a step has no finite value, though every quantity that it uses has one."""
    expr = _first_failed(step, values)
    match expr:
        case nodes.Undefined():
            return expr.reason
        case nodes.Cases():
            return "none of its cases holds"
        case nodes.Binary(operator="/") if values.value(expr.right) == 0:
            return "it has a division by zero"
        case nodes.Binary(operator="**") if values.value(expr.left) == 0:
            return "it raises zero to a negative power, which is a division by zero"
        case nodes.Binary(operator="**") if values.value(expr.left) < 0:
            return "it raises a negative number to a power that is not whole"
        case nodes.Function(name=name) | Aggregate(statistic=name) if name in PRIMITIVES:
            if reason := PRIMITIVES[name].failure:
                return reason
        case Aggregate(statistic="slope"):
            return "a slope needs at least two years"
        case Aggregate(statistic="mean"):
            return "its weights add up to zero, which is a division by zero"
    return "it is too large"
