"""Conditions for when each labelled case or bound decides a limit.

They follow ``trace.applied``, which finds the same for one year's numbers: a bound counts where it
changes the value, and then nothing that it overrides does.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple, TypeAlias

from tacbook.equations import Expr, Step
from tacbook.equations import expressions as nodes
from tacbook.equations.expressions import compared

_ALWAYS, _NEVER = nodes.Truth(True), nodes.Truth(False)
# An expression, and the step in whose formula it is met. Several steps may share one.
_Part: TypeAlias = tuple[Expr, Step]


class Label(NamedTuple):
    limit: str
    equation: str
    words: str


def label_conditions(limit: Step, followed: Collection[Step]) -> dict[Label, Expr]:
    """In its own formula, and in those of the ``followed`` steps that lead to it."""
    branches = _outermost_first(limit, {limit, *followed})
    arrivals: defaultdict[_Part, list[Expr]] = defaultdict(list, {(limit, limit): [_ALWAYS]})
    found: defaultdict[Label, list[Expr]] = defaultdict(list)
    for (expr, owner), inside in branches.items():
        reached = _any(arrivals[expr, owner])
        for part, condition, words in inside:
            taken = _both(reached, condition)
            arrivals[_within(part, owner)].append(taken)
            if words:
                found[Label(limit.id, owner.id, words)].append(taken)
    return {label: _any(conditions) for label, conditions in found.items()}


class _Branch(NamedTuple):
    part: Expr
    condition: Expr = _ALWAYS
    words: str = ""


def _within(expr: Expr, owner: Step) -> _Part:
    return expr, expr if isinstance(expr, Step) else owner


def _outermost_first(limit: Step, followed: Collection[Step]) -> dict[_Part, list[_Branch]]:
    """Each comes after all that hold it. A chain of steps may outrun Python's stack."""
    opened: dict[_Part, list[_Branch]] = {}
    finished: dict[_Part, list[_Branch]] = {}
    waiting: list[_Part] = [(limit, limit)]
    while waiting:
        if (last := waiting[-1]) in opened:
            finished.setdefault(waiting.pop(), opened[last])
        else:
            opened[last] = list(_branches(last[0], followed))
            parts = (_within(each.part, last[1]) for each in opened[last])
            waiting += (each for each in parts if each not in opened)
    return dict(reversed(finished.items()))


def _branches(expr: Expr, followed: Collection[Step]) -> Iterator[_Branch]:
    match expr:
        case Step() if expr in followed:
            yield _Branch(expr.formula)
        case nodes.Labelled():
            yield _Branch(expr.operand, words=expr.label)
        case nodes.Cases():
            taken = _first_of([each.condition or _ALWAYS for each in expr.cases])
            yield from (
                _Branch(c.value, e, c.label) for c, e in zip(expr.cases, taken, strict=True)
            )
        case nodes.Extreme():
            reaches: nodes.Relation = ">=" if expr.name == "max" else "<="
            yield from _first_tied(expr.operands, reaches, expr)
        case nodes.Bounded():
            ties: nodes.Relation = "<=" if expr.lower is None else "==" if expr.upper else ">="
            yield from _first_tied(expr.parts(), ties, expr)
        case _ if not nodes.is_condition(expr):
            yield from map(_Branch, expr.parts())


def _first_tied(rivals: tuple[Expr, ...], ties: nodes.Relation, result: Expr) -> Iterator[_Branch]:
    """Where a rival cannot pass the result, a test of one side finds a tie, and is quicker."""
    tests = [*(compared(each, ties, result) for each in rivals[:-1]), _ALWAYS]
    return map(_Branch, rivals, _first_of(tests))


def _first_of(conditions: list[Expr]) -> Iterator[Expr]:
    none_so_far: Expr = _ALWAYS
    for each in conditions:
        yield _both(none_so_far, each)
        none_so_far = _both(none_so_far, nodes.Not(each))


def _both(first: Expr, second: Expr) -> Expr:
    """A product is quicker than a choice. It may have no value where it does not hold."""
    if _ALWAYS in (first, second):
        return second if first is _ALWAYS else first
    return nodes.Binary("*", first, second)


def _any(conditions: list[Expr]) -> Expr:
    if len(different := list(dict.fromkeys(conditions))) == 1:
        return different[0]
    known = (nodes.either_or(nodes.Given(each), each, _NEVER) for each in different)
    return nodes.Extreme(tuple(known), "max")
