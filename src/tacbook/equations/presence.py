"""Telling a formula that lacks data from one that has no value, as after a division by zero.

Both are NaN, but only the first may be passed over by a rule for missing data.
"""

from collections.abc import Collection, Iterable

from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.expressions import Expr, Given, Logic, Not, Truth
from tacbook.equations.functions import PRIMITIVES
from tacbook.equations.quantities import Quantity, Step, unfinished
from tacbook.equations.trace import quantities_used

_ALWAYS = Truth(True)


def _can_fail_itself(expr: Expr) -> bool:
    """Whether an expression can have no value even though each of its parts has one."""
    match expr:
        case nodes.Binary(operator="/", right=nodes.Number(digits=divisor)):
            return divisor == 0
        case nodes.Binary(operator="**", right=nodes.Number(digits=exponent)):
            return exponent < 0 or exponent != int(exponent)
        case nodes.Binary():
            return expr.operator in ("/", "**")
        case nodes.Function():
            return bool(PRIMITIVES[expr.name].failure)
        case nodes.Cases():
            return not expr.cases or expr.cases[-1].condition is not None
        case Aggregate():
            function = PRIMITIVES.get(expr.statistic)
            return bool(function and function.failure) or any(term.weight for term in expr.terms)
    return isinstance(expr, nodes.Undefined)


def fallible_steps(roots: Iterable[Expr]) -> set[Step]:
    """The steps behind the roots that can have no value even when all their data is there."""
    fallible: set[Step] = set()
    steps = [quantity for quantity in quantities_used(roots) if isinstance(quantity, Step)]
    for step in steps:
        needs_fallible = not fallible.isdisjoint(step.needs)
        if needs_fallible or any(_can_fail_itself(part) for part in nodes.within(step.formula)):
            fallible.add(step)
    return fallible


class Presence:
    """Makes the condition that an expression has its data."""

    def __init__(self) -> None:
        self._tests: dict[Expr, Expr] = {}
        self._fallible: set[Step] = set()

    def given(self, expr: Expr) -> Given:
        """The condition that an expression has its data, with a test if it can also fail."""
        # Each step comes after those that it needs, so that none recurses far.
        steps = [part for part in nodes.within(expr) if isinstance(part, Step)]
        for step in unfinished(steps, lambda step: step in self._tests):
            if self._can_fail(step.formula):
                self._fallible.add(step)
            self._test(step)
        return Given(expr, self._test(expr) if self._can_fail(expr) else None)

    def _can_fail(self, expr: Expr) -> bool:
        return any(part in self._fallible or _can_fail_itself(part) for part in nodes.within(expr))

    def _test(self, expr: Expr) -> Expr:
        if expr not in self._tests:
            self._tests[expr] = self._new_test(expr)
        return self._tests[expr]

    def _new_test(self, expr: Expr) -> Expr:
        match expr:
            case Step() if expr in self._fallible:
                return self._test(expr.formula)
            case Quantity():
                return Given(expr)
            case Given():
                return _ALWAYS
            case Aggregate():
                needed = (self._test(term.value) for term in expr.terms if term.given is None)
                return _every([*needed, expr.enough_terms])
            case Logic():
                ends = [operand if expr.settled_by else Not(operand) for operand in expr.operands]
                return self._in_turn([nodes.Case(end, _ALWAYS) for end in ends])
            case nodes.Cases():
                shared = self._needed_by_every_case(expr)
                return _every([*shared, self._in_turn(expr.cases, shared)])
        return _every(map(self._test, expr.parts()))

    def _needed_by_every_case(self, expr: nodes.Cases) -> list[Expr]:
        """The tests that all cases share. Repeated, they would double each year of a recursion."""
        conditions = [case.condition for case in expr.cases if case.condition is not None]
        if len(conditions) == len(expr.cases) or any(map(self._can_fail, conditions)):
            return []
        first, *others = (_joined_in(self._test(case.value)) for case in expr.cases)
        return [test for test in first if all(test in other for other in others)]

    def _in_turn(self, cases: Iterable[nodes.Case], apart: Collection[Expr] = ()) -> Expr:
        """The test of some cases: the conditions up to the one that holds, and then its value.

        The tests that are ``apart`` are left out, since the caller makes them.
        """
        tests = []
        for condition, value, _ in cases:
            if condition is not None:
                tests.append(nodes.Case(Not(self._test(condition)), Truth(False)))
            needed = (test for test in _joined_in(self._test(value)) if test not in apart)
            tests.append(nodes.Case(condition, _every(needed)))
        if not tests or tests[-1].condition is not None:
            tests.append(nodes.Case(None, _ALWAYS))
        return nodes.Cases(tuple(tests))


def _joined_in(condition: Expr) -> tuple[Expr, ...]:
    """The conditions that must all hold for this one to."""
    if isinstance(condition, Logic) and condition.name == "and":
        return condition.operands
    return () if isinstance(condition, Truth) and condition.holds else (condition,)


def _every(conditions: Iterable[Expr]) -> Expr:
    """The condition that all of these hold, with each part of them once."""
    parts = tuple(dict.fromkeys(part for whole in conditions for part in _joined_in(whole)))
    if not parts:
        return _ALWAYS
    return parts[0] if len(parts) == 1 else Logic(parts, "and")
