"""Making expressions, with equal ones shared, sizes limited and settled choices removed."""

from collections.abc import Sequence
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any, Literal, NamedTuple, TypeVar

from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import Case, Expr, Shown, Truth
from tacbook.equations.parsing import MOST_DEPTH, FormulaError, too_deep
from tacbook.equations.quantities import Quantity

MOST_TERMS = 100_000
MOST_TERMS_IN_ALL = 200_000

Node = TypeVar("Node", bound=Expr)


class _Measure(NamedTuple):
    """How deep an expression is, how many terms it has written out, and if it never varies."""

    depth: int
    size: int
    is_constant: bool


class Tally:
    """A count of terms across a whole procedure, which raises FormulaError past the limit."""

    def __init__(self) -> None:
        self._terms = 0

    def add(self, terms: int) -> None:
        self._terms += terms
        if self._terms > MOST_TERMS_IN_ALL:
            raise FormulaError(
                f"takes the procedure past the limit of {MOST_TERMS_IN_ALL} terms in all"
            )


def _repeated(expr: Expr) -> list[tuple[Expr, int]]:
    """What is written out besides its parts, and how often. Nesting multiplies these."""
    if isinstance(expr, nodes.Comparison):
        return [(middle, 1) for middle in expr.operands[1:-1]]
    if not isinstance(expr, Aggregate):
        return []
    tests = 8 if expr.statistic == "slope" else 2  # as in its general form
    weights = [(term.weight, 1) for term in expr.terms if term.weight is not None]
    return weights + [(term.given, tests) for term in expr.terms if term.given is not None]


@cache
def _field_names(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind)) if is_dataclass(kind) else ()


def _content(expr: Expr) -> tuple[Any, ...]:
    """What an expression is made of. Anything that it has cached since is no part of that."""
    if isinstance(expr, nodes.Number):
        return nodes.Number, str(expr.digits)  # 1.0 is printed otherwise than 1
    kind: type = type(expr)
    return kind, *[getattr(expr, name) for name in _field_names(kind)]


def settled(condition: Expr | None) -> bool | None:
    """Whether a condition holds, if that is known before any value is."""
    inside = None if condition is None else nodes.bare(condition)
    return inside.holds if isinstance(inside, Truth) else None


class Builder:
    """Makes expressions, sharing equal ones and dropping choices that are already settled.

    A bare Truth leaves no trace. One with a typeset form, such as y ≤ 2020, stays in print.
    """

    def __init__(self) -> None:
        self._made: dict[tuple[Any, ...], Any] = {}
        self._measures: dict[Expr, _Measure] = {}
        self.read = Tally()
        self._written = Tally()

    def one(self, expr: Node) -> Node:
        """The first expression made that equals this one. Raises FormulaError past a limit."""
        first: Node = self._made.setdefault(_content(expr), expr)
        self._measure(first, 0)
        return first

    def count_whole(self, formula: Expr) -> None:
        """Count a formula's terms towards the limit, with its windows written out."""
        self._written.add(self._measure(formula, 0).size)

    def _measure(self, expr: Expr, level: int) -> _Measure:
        if expr not in self._measures:
            if level > MOST_DEPTH:
                raise too_deep()
            parts = expr.parts()
            if isinstance(expr, nodes.Given) and expr.test is not None:
                parts += (expr.test,)
            inside = [self._measure(part, level + 1) for part in parts]
            depth = max([measure.depth for measure in inside], default=-1) + 1
            size = sum([measure.size for measure in inside]) + 1
            for repeated, times in _repeated(expr):
                size += self._measure(repeated, level + 1).size * times
            if depth > MOST_DEPTH:
                raise too_deep()
            if size > MOST_TERMS:
                raise FormulaError(f"has more than the limit of {MOST_TERMS} terms, written out")
            varies = isinstance(expr, (Quantity, nodes.Symbol))
            is_constant = not varies and all(measure.is_constant for measure in inside)
            self._measures[expr] = _Measure(depth, size, is_constant)
        return self._measures[expr]

    def shown(self, expr: Expr, form: Expr) -> Expr:
        """An expression that is worked as ``expr`` and typeset as ``form``."""
        return expr if form is expr else self.one(Shown(expr, form))

    def comparison(self, operands: Sequence[Expr], relations: Sequence[nodes.Relation]) -> Expr:
        """A comparison, which is settled at once if it has only numbers."""
        made = self.one(nodes.Comparison(tuple(operands), tuple(relations)))
        if self._measures[made].is_constant:
            outcome = Evaluation({}).value(made)
            if outcome in (0, 1):
                return self.shown(self.one(Truth(outcome == 1)), made)
        return made

    def opposite(self, condition: Expr) -> Expr:
        """The opposite of a condition, which is settled if that is."""
        holds = settled(condition)
        made = self.one(nodes.Not(condition))
        if holds is None:
            return made
        truth = self.one(Truth(not holds))
        return truth if isinstance(condition, Truth) else self.shown(truth, made)

    def logic(self, name: Literal["and", "or"], conditions: Sequence[Expr]) -> Expr:
        """Conditions joined by "and" or "or", without those that are already settled."""
        decisive = name == "or"

        def joined(kept: Sequence[Expr], dropped: Sequence[Expr]) -> Expr:
            if decisive in map(settled, dropped):
                return self.one(Truth(decisive))
            if len(kept) > 1:
                return self.one(nodes.Logic(tuple(kept), name))
            return kept[0] if kept else self.one(Truth(not decisive))

        live = joined([part for part in conditions if settled(part) is None], conditions)
        traceless = [part for part in conditions if isinstance(part, Truth)]
        form = joined([part for part in conditions if part not in traceless], traceless)
        return self.shown(live, form)

    def cases(self, cases: Sequence[Case]) -> Expr:
        """A choice between cases, without those that can never be reached."""

        def reachable(outcomes: list[bool | None]) -> Expr:
            kept = []
            for case, holds in zip(cases, outcomes, strict=True):
                if holds is not False:
                    kept.append(case._replace(condition=None) if holds else case)
                if holds:
                    break
            if len(kept) != 1 or kept[0].condition is not None:
                return self.one(nodes.Cases(tuple(kept)))
            return self.labelled(kept[0].value, kept[0].label)

        conditions = [case.condition for case in cases]
        form = reachable([test.holds if isinstance(test, Truth) else None for test in conditions])
        return self.shown(reachable(list(map(settled, conditions))), form)

    def labelled(self, expr: Expr, label: str) -> Expr:
        return self.one(nodes.Labelled(expr, label)) if label else expr

    def bounded(self, operand: Expr, lower: Sequence[Expr], upper: Sequence[Expr]) -> Expr:
        """An operand held within the tightest of any lower and any upper bounds."""

        def tightest(bounds: Sequence[Expr], name: Literal["max", "min"]) -> Expr | None:
            if len(bounds) > 1:
                return self.one(nodes.Extreme(tuple(bounds), name))
            return bounds[0] if bounds else None

        if not (lower or upper):
            return operand
        return self.one(nodes.Bounded(operand, tightest(lower, "max"), tightest(upper, "min")))
