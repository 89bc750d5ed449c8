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
    """The ``words`` of a case or bound in an ``equation`` that leads to a ``limit``."""

    limit: str
    equation: str
    words: str


def label_conditions(limit: Step, followed: Collection[Step]) -> dict[Label, Expr]:
    """For each label behind a limit, an expression that is 1 where that label decides it.

    The labels are those in its own formula, and in the ``followed`` steps that lead to it.
    """
    # For each part, the condition for each of the ways by which it can be reached.
    ways_in: defaultdict[_Part, list[Expr]] = defaultdict(list)
    ways_in[limit, limit].append(_ALWAYS)
    conditions: defaultdict[Label, list[Expr]] = defaultdict(list)
    for (expr, owner), branches in _outermost_first(limit, {limit, *followed}).items():
        reached = _any(ways_in[expr, owner])
        undecided = reached
        for part, condition, words in branches:
            if condition is None:
                taken = reached
            else:
                taken = _both(undecided, condition)
                undecided = nodes.Sum((undecided, taken), "-")
            ways_in[_within(part, owner)].append(taken)
            if words:
                conditions[Label(limit.id, owner.id, words)].append(taken)
    return {label: _any(ways) for label, ways in conditions.items()}


class _Branch(NamedTuple):
    """One way on from an expression, with its label if it has one.

    Of those that have a ``condition``, only the first for which it holds is taken.
    """

    part: Expr
    condition: Expr | None = None
    words: str = ""


def _within(expr: Expr, owner: Step) -> _Part:
    """The expression with the step that its labels belong to, which is itself if it is a step."""
    return expr, expr if isinstance(expr, Step) else owner


def _outermost_first(limit: Step, followed: Collection[Step]) -> dict[_Part, list[_Branch]]:
    """The branches of every part of a limit. A part comes after all those that hold it.

    It keeps a stack of its own, since a chain of steps may be longer than Python's.
    """
    opened: dict[_Part, list[_Branch]] = {}
    finished: dict[_Part, list[_Branch]] = {}
    waiting: list[_Part] = [(limit, limit)]
    while waiting:
        part = waiting[-1]
        if part in opened:
            finished.setdefault(part, opened[part])
            waiting.pop()
            continue
        expr, owner = part
        opened[part] = list(_branches(expr, followed))
        for branch in opened[part]:
            inner = _within(branch.part, owner)
            if inner not in opened:
                waiting.append(inner)
    return dict(reversed(finished.items()))


def _branches(expr: Expr, followed: Collection[Step]) -> Iterator[_Branch]:
    """The ways on from an expression, in the order in which ``trace.applied`` tries them."""
    match expr:
        case Step() if expr in followed:
            yield _Branch(expr.formula)
        case nodes.Labelled():
            yield _Branch(expr.operand, words=expr.label)
        case nodes.Cases():
            for case in expr.cases:
                yield _Branch(case.value, case.condition or _ALWAYS, case.label)
        case nodes.Extreme() | nodes.Bounded():
            *rivals, last = expr.parts()
            margin = nodes.Binary("*", nodes.number(TOLERANCE), nodes.absolute(expr))
            for rival in rivals:
                gap = nodes.absolute(nodes.Sum((rival, expr), "-"))
                yield _Branch(rival, Exact((gap, margin), ("<=",)))
            yield _Branch(last, _ALWAYS)
        case _ if not nodes.is_condition(expr):
            yield from map(_Branch, expr.parts())


def _both(reached: Expr, condition: Expr) -> Expr:
    """The condition that both hold. It may have no value where it is not reached."""
    if condition is _ALWAYS:
        return reached
    return nodes.Binary("*", reached, condition)  # a product is quicker than a choice


def _any(conditions: list[Expr]) -> Expr:
    """The condition that any of these holds. Among several, one with no value does not."""
    different = list(dict.fromkeys(conditions))
    if len(different) == 1:
        return different[0]
    known = (nodes.either_or(nodes.Given(each), each, _NEVER) for each in different)
    return nodes.Extreme(tuple(known), "max")
