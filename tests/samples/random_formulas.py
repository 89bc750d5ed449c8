"""Random formulas, each as text and as a Python function that shares no code with tacbook."""

import math
import operator
import random
import re
import statistics
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from samples.trials import YEAR

# A rule for missing data passes over the first of these, but not the second.
MISSING, UNDEFINED = "missing", "undefined"
OR, AND, NOT, RELATION, SUM, PRODUCT, SIGN, POWER, ATOM = range(9)

_NUMBERS = ("0", "1", "2", "3", "0.25", "1.10", ".5", "12000", "2e-2")
_EXPONENTS = ("2", "3", "0.5", "0.2")
_OPERATORS = {
    "+": (operator.add, SUM),
    "-": (operator.sub, SUM),
    "*": (operator.mul, PRODUCT),
    "×": (operator.mul, PRODUCT),
    "/": (operator.truediv, PRODUCT),
}
_FUNCTIONS = {"exp": math.exp, "ln": math.log, "sqrt": math.sqrt, "abs": abs}
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_STATISTICS = {
    "mean": lambda years, values: statistics.fmean(values),
    "sum": lambda years, values: math.fsum(values),
    "lowest": lambda years, values: min(values),
    "highest": lambda years, values: max(values),
    "slope": lambda years, values: statistics.linear_regression(years, values).slope,
    "median": lambda years, values: statistics.median(values),
    "sd": lambda years, values: statistics.stdev(values),
    "geometric_mean": lambda years, values: math.exp(statistics.fmean(map(math.log, values))),
}
_WHOLE = {
    "floor": math.floor,
    "ceil": math.ceil,
    "round": lambda steps: math.floor(abs(steps) + Fraction(1, 2)) * (1 if steps > 0 else -1),
}


class TooDelicateError(Exception):
    """The answer turns on rounding or overflow, in which calculators may fairly differ."""


class World(NamedTuple):
    """``values`` is by name, or by name and year. ``noise`` stands in for rounding."""

    values: dict
    year: int | None = None
    noise: Callable = lambda: 1

    def named(self, name):
        if (value := self.values.get(name, MISSING)) is None:
            raise TooDelicateError
        return value

    def apply(self, function, *operands):
        for lack in (MISSING, UNDEFINED):
            if lack in operands:
                return lack
        try:
            result = function(*operands)
        except OverflowError as error:
            raise TooDelicateError from error
        except (ZeroDivisionError, ValueError):
            return UNDEFINED
        if isinstance(result, bool):
            return result
        if result and not 1e-9 < abs(result) < 1e12:
            raise TooDelicateError
        return result * self.noise()


class Formula(NamedTuple):
    """``text`` is an equation's keys, where it has cases or bounds."""

    text: str | dict
    at: Callable
    binding: int = ATOM

    def within(self, binding):
        return self.text if self.binding >= binding else f"({self.text})"

    def expected(self, values):
        """NaN for no value, and None where it is too delicate to say."""
        outcome = self.outcome(values)
        return math.nan if isinstance(outcome, str) else outcome

    def outcome(self, values):
        rng = random.Random(0)
        noisy = World(values, noise=lambda: 1 + rng.uniform(-1e-13, 1e-13))
        try:
            exact, *others = (self.at(world) for world in (World(values), noisy, noisy, noisy))
        except TooDelicateError:
            return None
        if isinstance(exact, str):
            return exact if set(others) == {exact} else None
        close = (not isinstance(o, str) and math.isclose(o, exact, rel_tol=1e-9) for o in others)
        return exact if all(close) else None


def _applied(text, function, operands, binding=ATOM):
    return Formula(text, lambda w: w.apply(function, *(o.at(w) for o in operands)), binding)


def _literal(text):
    return Formula(text, lambda w: float(text))


def _power(base, exponent):
    if base and not math.pow(base, exponent):
        raise TooDelicateError
    return math.pow(base, exponent)


def _in_steps(x, step):
    """As decimals, and exactly. One that is near a half step, but not on it, is delicate."""
    steps = Fraction(f"{x:.11g}") / Fraction(step)
    if abs(steps) > 1e7 or 0 < abs(2 * steps - round(2 * steps)) < 1e-5:
        raise TooDelicateError
    if (2 * steps).denominator == 1 and not math.isclose(x, steps * Fraction(step), rel_tol=3e-13):
        raise TooDelicateError
    return steps


def _to_multiple(name, x, step):
    return float(_WHOLE[name](_in_steps(x, step)) * Fraction(step))


def _to_digits(x, digits):
    step = Fraction(10) ** (Decimal(f"{x:.11g}").adjusted() + 1 - digits)
    return _to_multiple("round", x, step)


def _remainder(x, n):
    return float(_in_steps(x, n) % 1 * Fraction(n))


def _quantile(p):
    if not min(abs(p), abs(1 - p)) > 1e-6 and p not in (0, 1):
        raise TooDelicateError
    if not 0 < p < 1:
        raise ValueError
    low, high = -9, 9
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if math.erfc(-middle / 2**0.5) / 2 < p else (low, middle)
    return 0 if p == 0.5 else middle


def _compared(relation, left, right):
    if left != right and math.isclose(left, right):
        raise TooDelicateError
    return _RELATIONS[relation](left, right)


class Maker:
    """Formulas over ``names``, and over ``series`` for the six years before the limits."""

    def __init__(self, rng, names, series=()):
        self.rng, self.names, self.series = rng, names, series

    def number(self, depth, in_window=False):
        if depth <= 0:
            return self._leaf(in_window)
        kinds = [self._arithmetic] * 4 + [self._raised, self._negative, self._function]
        kinds += [self._rounded, self._table]
        kinds += [self._extreme, self._weighted, *[self._window] * 2 * bool(self.series)]
        return self.rng.choice(kinds)(
            lambda: self.number(depth - self.rng.choice((1, 1, 2)), in_window), depth
        )

    def _leaf(self, in_window):
        kind = self.rng.randrange(6)
        if kind < 2:
            return _literal(self.rng.choice(_NUMBERS))
        if in_window and kind == 5:
            name = self.rng.choice(self.series)
            return Formula(f"{name}[year-1]", lambda w: w.values.get((name, w.year - 1), MISSING))
        if kind < 4 or not self.series:
            name = self.rng.choice(self.names)
            return Formula(name, lambda w: w.named(name))
        return self._observed(None if in_window else self.rng.randint(YEAR - 6, YEAR - 1))

    def _observed(self, year=None):
        name = self.rng.choice(self.series)
        text = f"{name}[{self._year(year)}]" if year else name
        return Formula(text, lambda w: w.values.get((name, year or w.year), MISSING))

    def _year(self, year):
        return self.rng.choice((f"Y-{YEAR - year}", str(year)))

    def joined(self, left, sign, right):
        function, binding = _OPERATORS[sign]
        text = f"{left.within(binding)} {sign} {right.within(binding + 1)}"
        return _applied(text, function, (left, right), binding)

    def _arithmetic(self, inner, depth):
        return self.joined(inner(), self.rng.choice(list(_OPERATORS)), inner())

    def _raised(self, inner, depth):
        base = inner()
        exponent = inner() if self.rng.randrange(2) else _literal(self.rng.choice(_EXPONENTS))
        text = base.within(ATOM) + self.rng.choice(("^", " ** ")) + exponent.within(SIGN)
        return _applied(text, _power, (base, exponent), POWER)

    def _negative(self, inner, depth):
        operand = inner()
        return _applied(f"-{operand.within(SIGN)}", operator.neg, (operand,), SIGN)

    def _function(self, inner, depth):
        name, operand = self.rng.choice(list(_FUNCTIONS)), inner()
        return _applied(f"{name}({operand.text})", _FUNCTIONS[name], (operand,))

    def _rounded(self, inner, depth):
        x, name = inner(), self.rng.choice([*_WHOLE, "significant", "mod", "normal_quantile"])
        step, digits = self.rng.choice(("1", "0.1", "0.25", "5", "0.003")), self.rng.randint(1, 4)
        if name == "normal_quantile":
            return _applied(f"{name}({x.text})", _quantile, (x,))
        if name == "significant":
            return _applied(f"{name}({x.text}, {digits})", lambda v: _to_digits(v, digits), (x,))
        if name == "mod":
            n = self.rng.choice(("", "-")) + step
            return _applied(f"mod({x.text}, {n})", lambda v: _remainder(v, n), (x,))
        text = f"{name}({x.text}{f', {step}' * (step != '1')})"
        return _applied(text, lambda v: _to_multiple(name, v, step), (x,))

    def _table(self, inner, depth):
        x, is_lookup = inner(), self.rng.randrange(2)
        points = sorted(self.rng.sample((-2, 0, 0.5, 1, 3, 8), self.rng.randint(2, 4)))
        values = [self._leaf(False) for _ in range(len(points) + is_lookup)]

        def at(w):
            if isinstance(found := x.at(w), str):
                return found
            passed = sum(_compared(">=", found, each) for each in points)
            if is_lookup or passed in (0, len(points)):
                return values[min(passed, len(values) - 1)].at(w)
            start, end = list(pairwise(points))[passed - 1]
            share, ends = (found - start) / (end - start), values[passed - 1 : passed + 1]
            return w.apply(lambda a, b: a + (b - a) * share, *(each.at(w) for each in ends))

        typed = f"{x.text}, {points}, [{', '.join(each.text for each in values)}]"
        return Formula(f"{'lookup' if is_lookup else 'interpolate'}({typed})", at)

    def extreme(self, function, operands):
        text = f"{function.__name__}({', '.join(each.text for each in operands)})"
        return _applied(text, function, operands)

    def _extreme(self, inner, depth):
        operands = [inner() for _ in range(self.rng.randint(2, 3))]
        return self.extreme(self.rng.choice((min, max)), operands)

    def _weighted(self, inner, depth):
        terms = [(weight, inner(), self.rng.randrange(2)) for weight in (1, 2.5)]
        typed = (f"{k} * {'if_given' * optional}({v.text})" for k, v, optional in terms)

        def at(w):
            found = ((k, v.at(w), optional) for k, v, optional in terms)
            kept = {k: value for k, value, optional in found if not (optional and value == MISSING)}
            if not kept:
                return MISSING
            return w.apply(lambda *values: statistics.fmean(values, list(kept)), *kept.values())

        return Formula(f"weighted_mean({', '.join(typed)})", at)

    def _window(self, inner, depth):
        name, optional = self.rng.choice(list(_STATISTICS)), self.rng.randrange(2)
        body = self.joined(self._observed(), self.rng.choice("+*/"), self.number(depth - 2, True))
        fewest = 2 if name in ("slope", "sd") else 1
        first = self.rng.randint(YEAR - 6, YEAR - fewest)
        last = self.rng.randint(first + fewest - 1, YEAR - 1)

        def at(w):
            found = ((y, body.at(w._replace(year=y))) for y in range(first, last + 1))
            kept = {y: value for y, value in found if not (optional and value == MISSING)}
            if len(kept) < fewest:
                return MISSING
            return w.apply(lambda *values: _STATISTICS[name](list(kept), values), *kept.values())

        operand = f"if_given({body.text})" if optional else body.text
        return Formula(f"{name}({operand}, {self._year(first)}, {self._year(last)})", at)

    def condition(self, depth):
        kind = self.rng.randrange(6 if depth > 0 else 3)
        if kind < 2:
            return self._comparison(depth, links=kind + 1)
        if kind == 2:
            operand = self.number(depth)
            return Formula(f"given({operand.text})", lambda w: operand.at(w) != MISSING)
        first, second = self.condition(depth - 1), self.condition(depth - 1)
        if kind == 3:
            return _applied(f"not {first.within(NOT)}", operator.not_, (first,), NOT)
        word, binding, goes_on = ("and", AND, True) if kind == 4 else ("or", OR, False)
        return Formula(
            f"{first.within(binding)} {word} {second.within(binding + 1)}",
            lambda w: second.at(w) if (outcome := first.at(w)) is goes_on else outcome,
            binding,
        )

    def _comparison(self, depth, links):
        sides = [self.number(depth) for _ in range(links + 1)]
        # One of numbers alone is settled beforehand, and can spare a condition to its left.
        if not any({*re.findall(r"\w+", s.text)} & {*self.names, *self.series} for s in sides):
            return self._comparison(depth, links)
        signs = [self.rng.choice(list(_RELATIONS)) for _ in range(links)]
        rest = "".join(f" {s} {side.text}" for s, side in zip(signs, sides[1:], strict=True))

        def holds(*values):
            return all(map(_compared, signs, values, values[1:]))

        return _applied(sides[0].text + rest, holds, sides, RELATION)

    def equation(self, depth):
        """With or without cases and bounds."""
        if self.rng.randrange(2):
            return self._bounded(self._plain(depth))
        count = self.rng.randint(1, 3)
        cases = [(self.condition(depth - 2), self._bounded(self._plain(1))) for _ in range(count)]
        if self.rng.randrange(4):
            cases.append((None, self._plain(depth - 1)))

        def at(w):
            for condition, value in cases:
                outcome = True if condition is None else condition.at(w)
                if outcome is not False:
                    return value.at(w) if outcome is True else outcome
            return UNDEFINED

        typed = [{**({"when": when.text} if when else {}), **value.text} for when, value in cases]
        return self._bounded(Formula({"cases": typed}, at))

    def _plain(self, depth):
        formula = self.number(depth)
        return formula._replace(text={"formula": formula.text})

    def _bounded(self, formula):
        for key, function in (("at_least", max), ("at_most", min)):
            if not self.rng.randrange(4):
                bounds = {f"{key} {n}": self.number(1) for n in range(self.rng.randint(1, 2))}
                text = {**formula.text, key: {label: b.text for label, b in bounds.items()}}
                formula = _applied(text, function, (formula, *bounds.values()))
        return formula
