"""Sums and means over several terms, some of which may be missing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, reduce
from operator import add

from tacbook.equations.expressions import Expr, Given, Number, cases, number, otherwise, when


@dataclass(frozen=True, eq=False)
class Term:
    """One that ``may_be_missing`` is then left out, along with its weight."""

    value: Expr
    weight: Decimal | None = None
    may_be_missing: bool = False

    @property
    def weighted(self) -> Expr:
        return self.value if self.weight is None else Number(self.weight) * self.value

    def if_present(self, expr: Expr) -> Expr:
        return cases(when(Given(self.value), expr), otherwise(0)) if self.may_be_missing else expr


@dataclass(frozen=True, eq=False)
class Aggregate(Expr):
    """``tex`` is its short form, such as a Σ; without one it is typeset term by term.

    ``counted`` is what to call the terms when saying how many were present.
    """

    terms: tuple[Term, ...]
    is_mean: bool
    tex: str = ""
    counted: str = "terms"

    def parts(self) -> tuple[Expr, ...]:
        return tuple(term.value for term in self.terms)

    def written_out(self, terms: Sequence[Term]) -> Expr:
        """Plain arithmetic over the terms that are present."""
        total: Expr = reduce(add, (term.weighted for term in terms))
        weights = sum((term.weight or Decimal(1) for term in terms), Decimal(0))
        return total / Number(weights.normalize()) if self.is_mean and weights != 1 else total

    @cached_property
    def general_form(self) -> Expr:
        """Arithmetic that is right whichever terms are present. A mean of none has no value."""
        if not any(term.may_be_missing for term in self.terms):
            return self.written_out(self.terms)
        total: Expr = reduce(add, (term.if_present(term.weighted) for term in self.terms))
        weights: Expr = reduce(
            add, (t.if_present(number(float(t.weight or 1))) for t in self.terms)
        )
        return total / weights if self.is_mean else total


def total(values: Iterable[Expr], tex: str) -> Expr:
    return Aggregate(tuple(map(Term, values)), is_mean=False, tex=tex)


def mean_of_present(values: Iterable[Expr], tex: str = "", counted: str = "terms") -> Expr:
    terms = tuple(Term(value, may_be_missing=True) for value in values)
    return Aggregate(terms, is_mean=True, tex=tex, counted=counted)


def weighted_mean(terms: Iterable[Term]) -> Expr:
    return Aggregate(tuple(terms), is_mean=True)
