"""Conditions for when each labelled case or bound decides a limit.

The choices are those of ``equations.choices``, as for one year's numbers. Nothing counts that a
case or bound overrides.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple, TypeAlias

from tacbook.equations import Expr, Step
from tacbook.equations import expressions as nodes
from tacbook.equations.choices import as_cases

_ALWAYS = nodes.Truth(True)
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
            elif condition is _ALWAYS:
                taken = undecided
            else:
                taken = _both(undecided, nodes.Known(condition, True))
                undecided = _both(undecided, nodes.Known(condition, False))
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
    """The ways on from an expression, in the order in which they are tried."""
    match expr:
        case Step() if expr in followed:
            yield _Branch(expr.formula)
        case nodes.Labelled():
            yield _Branch(expr.operand, words=expr.label)
        case nodes.Cases() | nodes.Extreme() | nodes.Bounded():
            for case in as_cases(expr).cases:
                yield _Branch(case.value, case.condition or _ALWAYS, case.label)
        case _ if not nodes.is_condition(expr):
            yield from map(_Branch, expr.parts())


def _both(reached: Expr, condition: Expr) -> Expr:
    """The condition that both hold."""
    return nodes.Logic((condition, reached), "and")


def _any(conditions: list[Expr]) -> Expr:
    """The condition that any of these holds."""
    different = tuple(dict.fromkeys(conditions))
    return different[0] if len(different) == 1 else nodes.Logic(different, "or")
