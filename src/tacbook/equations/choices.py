"""Which case, bound or operand of a max or min decides a value.

Every such choice is written as cases, whose conditions are expressions like any other. So one
year's numbers and a study's arrays are judged by the same definition.
"""

import math
from collections.abc import Callable
from typing import TypeAlias

from tacbook.equations import expressions as nodes
from tacbook.equations import ties
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import Case, Expr

Choice: TypeAlias = nodes.Cases | nodes.Extreme | nodes.Bounded


def as_cases(choice: Choice) -> nodes.Cases:
    """The choice as cases, of which the first that holds is the one that decides it.

    An operand wins a tie with a later one, and with its bounds. So a bound counts only where it
    changes the value.
    """
    return choice if isinstance(choice, nodes.Cases) else _first_tied(choice)


def as_exact_cases(choice: nodes.Extreme) -> nodes.Cases:
    """The same with no tolerance, so that the case taken has the very value of the choice."""
    return _first_to_match(choice, ties.exactly_equal)


@ties.remembered  # which caches its result
def _first_tied(choice: Expr) -> nodes.Cases:
    return _first_to_match(choice, ties.tied)


def _first_to_match(choice: Expr, matches: Callable[[Expr, Expr], Expr]) -> nodes.Cases:
    """A case for each rival, which holds if it matches the result. The last needs no test."""
    *rivals, last = choice.parts()  # a bounded operand comes before its bounds
    cases = [Case(matches(rival, choice), rival) for rival in rivals]
    return nodes.Cases((*cases, Case(None, last)))


def case_taken(choice: Choice, values: Evaluation) -> Case | None:
    """The first case that holds. None if none does, or if an earlier condition has no value."""
    for case in as_cases(choice).cases:
        if case.condition is None or values.holds(case.condition):
            return case
        if math.isnan(values.value(case.condition)):
            break
    return None
