"""Worked lines: a formula with the year's numbers put in.

Each line carries enough digits that keying it into a calculator gives the printed result, and
that each printed condition is true as printed.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from math import isfinite
from typing import NamedTuple

from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.amounts import decimals_for, decimals_if_computed, digits_to_show, unit_of
from tacbook.equations.choices import case_taken
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import Expr
from tacbook.equations.piecewise import Interval
from tacbook.equations.quantities import Quantity, Step
from tacbook.equations.rounding import quantized, round_half_up, to_decimal, trimmed
from tacbook.equations.tex import Tex
from tacbook.equations.trace import terms_present

# Inputs and parameters are shown as typed unless they are longer than this.
_GIVEN_DECIMALS = 7
_MOST_EXTRA_DECIMALS = 17
# A statistic of more terms than this is worked on a line of its own.
_MOST_TERMS_IN_LINE = 8
# What a worked line calls each part of a bounded formula.
_PART_TITLES = {"operand": "unconstrained", "lower": "lower bound", "upper": "upper bound"}


class Line(NamedTuple):
    """One worked line: ``step`` = ``numbers`` = ``result``, where ``numbers`` holds no symbols.

    ``printed`` is the result as a document has it, without zeros that only pad it out.
    """

    step: Step
    numbers: Expr
    result: Decimal
    printed: Decimal


class Worked(NamedTuple):
    """The conditions that held, in numbers, and the lines; the last gives the step's value."""

    conditions: list[Expr]
    lines: list[Line]


def work(step: Step, values: Evaluation) -> Worked:
    """A step's working: its formula with these values put in, and the conditions that held."""
    conditions: list[Expr] = []
    statistics: dict[Expr, Step] = {}
    formula = _along_path(step.formula, values, conditions, statistics)
    lines = [_line(statistic, values) for statistic in statistics.values()]
    if lines and formula is lines[-1].step:  # it is the whole formula
        formula = lines.pop().step.formula
    if isinstance(formula, nodes.Bounded):
        parts = {
            name: _own_step(step, title, getattr(formula, name))
            for name, title in _PART_TITLES.items()
            if _deserves_a_line(getattr(formula, name), values)
        }
        lines += [_line(part, values) for part in parts.values()]
        formula = replace(formula, **parts)
    return Worked(
        [_with_enough_digits(condition, values, _is_true) for condition in conditions],
        [*lines, _line(replace(step, formula=formula), values)],
    )


def _own_step(step: Step, title: str, formula: Expr) -> Step:
    return replace(step, symbol=rf"\text{{{title}}}", meaning=title, formula=formula)


def _deserves_a_line(expr: Expr | None, values: Evaluation) -> bool:
    """Whether a part has working to show. One that overflows has no result to print."""
    return expr is not None and bool(nodes.bare(expr).parts()) and isfinite(values.value(expr))


def _line(step: Step, values: Evaluation) -> Line:
    value = values.without_noise(step.formula)
    unit = step.unit
    decimals = decimals_for(step, unit.reported(value)) + (unit.tonnes_exponent or 0)
    result = round_half_up(value, decimals)

    def gives_result(recomputed: float) -> bool:
        return isfinite(recomputed) and round_half_up(recomputed, decimals) == result

    numbers = _with_enough_digits(step.formula, values, gives_result)
    return Line(step, numbers, result, digits_to_show(step, value, decimals))


def _is_true(outcome: float) -> bool:
    return outcome == 1


def _with_enough_digits(expr: Expr, values: Evaluation, good: Callable[[float], bool]) -> Expr:
    """Put in the numbers, with the fewest digits for which the outcome is ``good``."""
    for extra in range(_MOST_EXTRA_DECIMALS):
        numbers = _substituted(expr, values, extra)
        if good(Evaluation({}).value(numbers)):
            return numbers
    return _substituted(expr, values, None)


def _substituted(expr: Expr, values: Evaluation, extra_decimals: int | None) -> Expr:
    """Put in each quantity's value, with so many more decimals than usual, or with all."""
    if isinstance(expr, Quantity):
        digits = to_decimal(values.value(expr))
        if extra_decimals is not None:
            digits = quantized(digits, _usual_decimals(expr, values) + extra_decimals)
        return nodes.Number(trimmed(digits))
    if isinstance(expr, nodes.Binary) and expr.operator == "*":
        expr = replace(expr, operator="@")
    return nodes.rebuilt(expr, lambda part: _substituted(part, values, extra_decimals))


def _usual_decimals(quantity: Quantity, values: Evaluation) -> int:
    if isinstance(quantity, Step):
        return quantity.decimals
    fewer = decimals_if_computed(quantity, quantity.unit.reported(values.value(quantity)))
    return _GIVEN_DECIMALS if fewer is None else fewer + (quantity.unit.tonnes_exponent or 0)


def _along_path(
    expr: Expr, values: Evaluation, conditions: list[Expr], statistics: dict[Expr, Step]
) -> Expr:
    """The formula with each choice replaced by the case taken.

    The conditions that held are collected, and so are the statistics that get their own lines.
    """

    def along(part: Expr, collected: list[Expr] = conditions) -> Expr:
        return _along_path(part, values, collected, statistics)

    typeset = expr
    expr = nodes.bare(expr)
    if isinstance(expr, Aggregate):
        if expr in statistics:
            return statistics[expr]
        written = along(expr.written_out(terms_present(expr, values)))
        if len(expr.terms) <= _MOST_TERMS_IN_LINE or not isfinite(values.value(expr)):
            return written
        own = Step(f"statistic {len(statistics)}", Tex().write(typeset), "", unit_of(expr), written)
        return statistics.setdefault(expr, own)
    if not isinstance(expr, nodes.Cases):
        return nodes.rebuilt(expr, along)
    taken = case_taken(expr, values)
    if taken is None:
        raise ValueError("no case applies, so there is nothing to work")
    conditions += [along(ground, []) for ground in grounds_for(taken, expr, values)]
    return along(taken.value)


def grounds_for(taken: nodes.Case, choice: nodes.Cases, values: Evaluation) -> list[Expr]:
    """True comparisons that show why this case is the one taken."""
    if taken.condition is None:  # it applies because all the others failed
        deciding = [case.condition for case in choice.cases if case.condition is not None]
    else:
        deciding = [taken.condition]
    return [ground for condition in deciding for ground in _grounds(condition, values)]


_OPPOSITES: dict[str, nodes.Relation] = {
    "<": ">=",
    "<=": ">",
    ">": "<=",
    ">=": "<",
    "==": "!=",
    "!=": "==",
}


def _grounds(condition: Expr, values: Evaluation) -> Iterator[Expr]:
    """True comparisons that show why a condition holds or fails. One in words has none."""
    match condition:
        case Interval():
            if values.holds(condition):
                yield from _grounds(condition.form, values)
        case nodes.Not() | nodes.Shown(form=nodes.Logic() | nodes.Not()):
            yield from _grounds(condition.operand, values)
        case nodes.Logic():
            for part in condition.operands:
                if values.value(part) == condition.settled_by:  # this one decides it alone
                    yield from _grounds(part, values)
                    return
            for part in condition.operands:
                yield from _grounds(part, values)
        case nodes.Comparison() if values.holds(condition):
            yield condition
        case nodes.Comparison():
            opposites = (
                nodes.compared(left, _OPPOSITES[relation], right)
                for left, relation, right in condition.links()
            )
            yield next(opposite for opposite in opposites if values.holds(opposite))
