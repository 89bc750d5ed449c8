"""Sums, means, extremes and slopes over several terms, some of which may be missing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from math import gcd
from typing import NamedTuple

from tacbook.equations import expressions as nodes
from tacbook.equations.expressions import ABSENT, Binary, Expr, Number, added, either_or, number
from tacbook.equations.functions import PRIMITIVES

# These are arithmetic. The other statistics are in the table of functions.
STATISTICS = ("mean", "sum", "lowest", "highest", "slope")

# The TeX for the number of years in a mean, where that is not a fixed number.
RECENT_COUNT, BASELINE_COUNT = "n", "n_{0}"


class Term(NamedTuple):
    """One term of an Aggregate, with any weight.

    One with a ``given`` is left out unless that condition holds. A slope is against ``position``.
    """

    value: Expr
    given: Expr | None = None
    weight: Expr | None = None
    position: int = 0

    @property
    def weighted(self) -> Expr:
        return self.value if self.weight is None else Binary("*", self.weight, self.value)

    def if_present(self, expr: Expr, otherwise: Expr | None = None) -> Expr:
        """An expression that is ``expr`` where this term is present, else ``otherwise`` or 0."""
        if self.given is None:
            return expr
        return either_or(self.given, expr, otherwise or number(0))

    def parts(self) -> tuple[Expr, ...]:
        """Its weight, if it has one, and its value."""
        return (self.value,) if self.weight is None else (self.weight, self.value)


@dataclass(eq=False, repr=False)
class Aggregate(Expr):
    """A statistic, such as a sum or a mean, of terms that may not all be present.

    ``counted`` is what to call the terms when saying how many were present.
    """

    statistic: str
    terms: tuple[Term, ...]
    counted: str = "terms"

    def parts(self) -> tuple[Expr, ...]:
        return tuple(part for term in self.terms for part in term.parts())

    @property
    def fewest_terms(self) -> int:
        return fewest_terms(self.statistic)

    def written_out(self, terms: Sequence[Term]) -> Expr:
        """Plain arithmetic over the terms that are present."""
        if self.statistic in PRIMITIVES:
            return nodes.Function(tuple(term.value for term in terms), self.statistic)
        if self.statistic == "slope":
            return _slope(terms)
        if self.statistic in ("lowest", "highest"):
            return self._extreme([term.value for term in terms])
        total = added(term.weighted for term in terms)
        weights = _total_weight(terms)
        is_one = isinstance(weights, Number) and weights.digits == 1
        return total if self.statistic == "sum" or is_one else Binary("/", total, weights)

    @cached_property
    def enough_terms(self) -> Expr:
        """The condition that enough terms are present for there to be a value."""
        optional = tuple(term.given for term in self.terms if term.given is not None)
        if len(self.terms) - len(optional) >= self.fewest_terms or not optional:
            return nodes.Truth(True)
        if self.fewest_terms == 1:
            return nodes.Logic(optional, "or")
        return nodes.compared(self._total(lambda term: number(1)), ">=", number(self.fewest_terms))

    @cached_property
    def general_form(self) -> Expr:
        """Arithmetic that is right whichever terms are present. With too few it has no value."""
        if all(term.given is None for term in self.terms):
            return self.written_out(self.terms)
        if self.statistic == "slope":
            return self._slope_of_present()
        total = self._total(lambda term: term.weighted)
        if self.statistic == "mean":
            return Binary("/", total, self._total(lambda term: term.weight or number(1)))
        if self.statistic in PRIMITIVES:
            values = (term.if_present(term.value, nodes.Absent()) for term in self.terms)
            total = nodes.Function(tuple(values), self.statistic)
        elif self.statistic != "sum":
            absent = number(ABSENT if self.statistic == "lowest" else -ABSENT)
            total = self._extreme([term.if_present(term.value, absent) for term in self.terms])
        return nodes.Cases((nodes.Case(self.enough_terms, total),))

    def _extreme(self, values: list[Expr]) -> Expr:
        if len(values) == 1:
            return values[0]
        return nodes.Extreme(tuple(values), "min" if self.statistic == "lowest" else "max")

    def _total(self, of: Callable[[Term], Expr]) -> Expr:
        """The sum of ``of(term)`` over the terms that are present."""
        return added(term.if_present(of(term)) for term in self.terms)

    def _slope_of_present(self) -> Expr:
        """Least squares of x on t: (n Σtx - Σt Σx) / (n Σt² - Σt Σt)."""
        start = self.terms[0].position
        n = self._total(lambda term: number(1))
        t = self._total(lambda term: number(term.position - start))
        tt = self._total(lambda term: number((term.position - start) ** 2))
        x = self._total(lambda term: term.value)
        tx = self._total(lambda term: Binary("*", number(term.position - start), term.value))
        above = nodes.Sum((Binary("*", n, tx), Binary("*", t, x)), "-")
        below = nodes.Sum((Binary("*", n, tt), Binary("*", t, t)), "-")
        return Binary("/", above, below)


@dataclass(eq=False, repr=False)
class Over(Expr):
    """The typeset form of a statistic of ``body`` as ``index`` runs from first to last, in TeX.

    ``count`` is a mean's divisor.
    """

    statistic: str
    body: Expr
    index: str
    first: str
    last: str
    count: str


def fewest_terms(statistic: str) -> int:
    """How many terms a statistic needs in order to have a value."""
    if statistic in PRIMITIVES:
        return PRIMITIVES[statistic].over_years
    return 2 if statistic == "slope" else 1


def _total_weight(terms: Sequence[Term]) -> Expr:
    """The sum of the terms' weights, as one number if they are all numbers."""
    weights = [term.weight or number(1) for term in terms]
    digits = [weight.digits for weight in weights if isinstance(weight, Number)]
    if len(digits) < len(weights):
        return added(weights)
    return Number(sum(digits, Decimal(0)).normalize())


def _slope(terms: Sequence[Term]) -> Expr:
    """Least squares, with whole numbers for weights: (2 e + d + 0 c - b - 2 a) / 10."""
    count = len(terms)
    total = sum(term.position for term in terms)
    weights = [count * term.position - total for term in terms]
    divisor = sum(weight**2 for weight in weights) // count
    common = gcd(divisor, *weights) or 1
    pairs = list(zip(weights, terms, strict=True))
    pairs.reverse()  # so that the first weight is positive
    products = tuple(Binary("*", number(abs(w) // common), term.value) for w, term in pairs)
    signs = "".join("-" if weight < 0 else "+" for weight, _ in pairs[1:])
    return Binary("/", nodes.Sum(products, signs), number(divisor // common))
