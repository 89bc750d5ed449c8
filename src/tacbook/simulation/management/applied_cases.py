"""Conditions for when each labelled case or bound decides a limit.

They follow ``trace.applied``, which finds the same for one year's numbers: a bound counts where it
changes the value, and then nothing that it overrides does.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple, TypeAlias

from tacbook.equations import Expr, Step
from tacbook.equations import expressions as nodes
from tacbook.equations.ties import TOLERANCE, Exact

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
        reached = left = _any(arrivals[expr, owner])
        for part, condition, words in inside:
            taken = reached
            if condition is not None:
                # A product is quicker than a choice. It may have no value where it is not reached.
                taken = left if condition is _ALWAYS else nodes.Binary("*", left, condition)
                left = nodes.Sum((left, taken), "-")
            arrivals[_within(part, owner)].append(taken)
            if words:
                found[Label(limit.id, owner.id, words)].append(taken)
    return {label: _any(conditions) for label, conditions in found.items()}


class _Branch(NamedTuple):
    """Of those that have a ``condition``, only the first for which it holds is taken."""

    part: Expr
    condition: Expr | None = None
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
            yield from (_Branch(e.value, e.condition or _ALWAYS, e.label) for e in expr.cases)
        case nodes.Extreme() | nodes.Bounded():
            *rivals, last = expr.parts()
            margin = nodes.Binary("*", nodes.number(TOLERANCE), nodes.absolute(expr))
            for each in rivals:
                gap = nodes.absolute(nodes.Sum((each, expr), "-"))
                yield _Branch(each, Exact((gap, margin), ("<=",)))
            yield _Branch(last, _ALWAYS)
        case _ if not nodes.is_condition(expr):
            yield from map(_Branch, expr.parts())


def _any(conditions: list[Expr]) -> Expr:
    if len(different := list(dict.fromkeys(conditions))) == 1:
        return different[0]
    known = (nodes.either_or(nodes.Given(each), each, _NEVER) for each in different)
    return nodes.Extreme(tuple(known), "max")
