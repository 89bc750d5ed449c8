"""Equations as plain nodes, each after those that it needs, for another program to work."""

import json
from collections.abc import Iterable
from functools import reduce
from typing import Any, TypeAlias

from tacbook.equations import expressions as nodes
from tacbook.equations import ties
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.expressions import Expr, number
from tacbook.equations.quantities import Quantity, Step, unfinished

Node: TypeAlias = dict[str, Any]


class NodeList:
    """Expressions as a flat list of nodes that can be saved as JSON.

    A node has a ``kind``, and the positions of its parts under ``of``. Equal ones are shared.
    """

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self._positions: dict[Expr, int] = {}
        self._by_content: dict[str, int] = {}

    def add(self, expr: Expr) -> int:
        """Add an expression and all that it needs, and return its position in ``nodes``."""
        if expr not in self._positions:
            needs = expr.needs if isinstance(expr, Step) else ()
            # Taking these first avoids a deep recursion.
            for step in unfinished(needs, lambda step: step in self._positions):
                self.add(step)
            self._positions[expr] = self._exported(expr)
        return self._positions[expr]

    def _node(self, kind: str, of: Iterable[Expr | int] = (), **more: Any) -> int:
        """Add a node unless an equal one is there, and return its position."""
        parts = [part if isinstance(part, int) else self.add(part) for part in of]
        node = {"kind": kind, "of": parts, **more}
        position = self._by_content.setdefault(json.dumps(node), len(self.nodes))
        if position == len(self.nodes):
            self.nodes.append(node)
        return position

    def _optional(self, expr: Expr | None) -> int | None:
        return None if expr is None else self.add(expr)

    def _exported(self, expr: Expr) -> int:
        match expr:
            case nodes.Number():
                return self._node("number", value=float(expr.digits))
            case nodes.Truth():
                return self._node("number", value=float(expr.holds))
            case nodes.Absent():
                return self._node("number", value=nodes.ABSENT)
            case nodes.Undefined():
                return self._node("cases", cases=[])
            case Step():
                return self._node("step", [expr.formula], id=expr.id)
            case Quantity():
                return self._node("given", id=expr.id)
            case nodes.Shown():
                return self.add(expr.operand)
            case nodes.Labelled():
                return self._node("labelled", [expr.operand], label=expr.label)
            case nodes.Given():
                if expr.test is None:
                    return self._node("has value", [expr.operand])
                return self._node("has data", [expr.test])
            case nodes.Logic() | ties.Largest():
                return self._node(expr.name, expr.operands)
            case nodes.Extreme():
                return self._node(expr.name, expr.operands, sizes=self._sizes(expr))
            case nodes.Bounded():
                parts = [expr.as_extremes(), *expr.parts()]
                return self._node("bounded", parts, sizes=self._sizes(expr))
            case ties.Margin():
                return self._node("margin", expr.operands)
            case nodes.Comparison() if not isinstance(expr, ties.Exact):
                holds = self._all(map(self.add, ties.exact_conditions(expr)))
                return self._node("comparison", [holds, *expr.operands])
            case nodes.Cases():
                cases = [
                    [self._optional(case.condition), self.add(case.value), case.label]
                    for case in expr.cases
                ]
                return self._node("cases", expr.parts(), cases=cases)
            case Aggregate():
                return self._aggregate(expr)
        return self._arithmetic(expr)

    def _sizes(self, expr: Expr) -> list[int | None]:
        """The position of each part's size, for telling which of the parts ties with the whole."""
        return [self._optional(ties.size(part)) for part in expr.parts()]

    def _all(self, conditions: Iterable[int]) -> int:
        """Add the product of some conditions, which holds where they all do."""
        return reduce(lambda first, second: self._node("*", [first, second]), conditions)

    def _aggregate(self, expr: Aggregate) -> int:
        terms = []
        for term in expr.terms:
            given = self._optional(term.given)
            terms.append([given, *map(self.add, term.parts())])
        conditions = [term.given for term in expr.terms if term.given is not None]
        parts = [expr.general_form, *expr.parts(), *conditions]
        return self._node(
            "aggregate", parts, terms=terms, fewest=expr.fewest_terms, counted=expr.counted
        )

    def _arithmetic(self, expr: Expr) -> int:
        """Add the nodes whose kinds have the names of the evaluator's own operations."""
        match expr:
            case nodes.Binary():
                return self._node(expr.operator.replace("@", "*"), expr.parts())
            case nodes.Sum():
                total = self.add(expr.operands[0])
                for sign, term in expr.later_terms():
                    total = self._node(sign, [total, term])
                return total
            case nodes.Comparison():
                return self._all(self._node(name, [a, b]) for a, name, b in expr.links())
            case nodes.Not():
                return self._node("-", [number(1), expr.operand])
            case nodes.Negative():
                return self._node("negative", [expr.operand])
            case nodes.Function():
                return self._node(
                    "function", [*ties.arguments(expr)], name=expr.name, own=len(expr.operands)
                )
        raise TypeError(f"cannot export {type(expr).__name__}")
