"""The order in which equations can be worked, and the recursions among them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple, TypeAlias

from tacbook.equations import Expr
from tacbook.equations import expressions as nodes
from tacbook.equations.parsing import Call, Name, Subscript
from tacbook.errors import InputError
from tacbook.rules.definition.procedure import Equation, Formula, Shape
from tacbook.rules.formulas.names import STATISTICS
from tacbook.rules.formulas.year_references import RUNNING_YEAR

_Graph: TypeAlias = Mapping[str, Iterable[str]]
_LONGEST_CIRCLE_SHOWN = 12


class Ordering(NamedTuple):
    """The order of a procedure's equations and shapes.

    ``uses`` has the names in each, and each comes after those that it needs. ``recursions`` has,
    by each of its equations, a set of them that read their own earlier years. Those are each
    taken to use all that any of them does.
    """

    uses: dict[str, frozenset[str]]
    recursions: dict[str, tuple[str, ...]]


def ordering(
    equations: Mapping[str, Equation], shapes: Mapping[str, Shape], id_of: Callable[[str], str]
) -> Ordering:
    """Put the equations and shapes in order. Raises InputError if they are in a circle.

    ``id_of`` gives the one name of a series that has two.
    """
    # The names that each one reads in any year, and those that it reads in the year being worked.
    in_any_year: dict[str, list[str]] = {}
    in_same_year: dict[str, list[str]] = {}
    for name in {**equations, **shapes}:
        in_any_year[name] = []
        in_same_year[name] = []
        for formula, arguments, may_recur in _formulas(equations.get(name) or shapes[name]):
            for used, is_earlier in _names_in(formula.syntax, arguments, shapes, may_recur):
                in_any_year[name].append(id_of(used))
                if not is_earlier:
                    in_same_year[name].append(id_of(used))

    def circle(names: list[str], fault: str = "is in a circle") -> InputError:
        places = {each: (equations.get(each) or shapes[each]).place for each in names}
        start = names.index(min(names, key=lambda each: places[each].line or 0))
        first, *rest = names[start:] + names[:start]
        shown = rest if len(rest) < _LONGEST_CIRCLE_SHOWN else [*rest[:5], "…", rest[-1]]
        path = ", which needs ".join([*shown, first])
        hint = ""
        if first in equations and equations[first].each_year:
            hint = f"; for its earlier year, write {first}[year-1]"
        return places[first].refused(f"{fault}: {first} needs {path}{hint}")

    order = _sorted(in_same_year, circle)
    if in_any_year == in_same_year:
        return Ordering({name: frozenset(in_any_year[name]) for name in order}, {})
    spans = {name: each.each_year for name, each in equations.items()}
    started = {name for name, span in spans.items() if span and span.before}
    result = Ordering({}, {})
    for group in _groups(in_any_year, order):
        uses = frozenset(each for name in group for each in in_any_year[name])
        result.uses.update(dict.fromkeys(group, uses))
        if not uses.intersection(group):
            continue
        if any(name in spans and not spans[name] for name in group):
            raise circle(list(group))
        _sorted({n: in_any_year[n] for n in group if n not in started}, _no_start(equations))
        yearly = tuple(name for name in group if name in equations)
        if not yearly:
            raise circle(list(group))
        result.recursions.update(dict.fromkeys(yearly, yearly))
    return result


def _no_start(equations: Mapping[str, Equation]) -> Callable[[list[str]], InputError]:
    def refusal(names: list[str]) -> InputError:
        name = next((each for each in names if each in equations), next(iter(equations)))
        return equations[name].place.refused(
            f"is a recursion with no start: {name} reads its own earlier years; expected "
            "each_year: {from: its first year, before: its value before then}"
        )

    return refusal


def _sorted(graph: _Graph, refusal: Callable[[list[str]], InputError]) -> list[str]:
    """The names, each after those that it needs. ``refusal`` makes the error for a circle."""
    try:
        return [each for each in TopologicalSorter(graph).static_order() if each in graph]
    except CycleError as error:
        circle = error.args[1][1:]  # graphlib gives the first name again at the end
        raise refusal(circle[::-1]) from error


def _groups(graph: _Graph, order: list[str]) -> list[tuple[str, ...]]:
    """The names that need one another, each set after those that it needs."""
    position = {name: at for at, name in enumerate(order)}
    group_of: dict[str, tuple[str, ...]] = {name: (name,) for name in order}
    while True:
        merged = {
            group: [
                group_of[each]
                for name in group
                for each in graph[name]
                if group_of.get(each, group) != group
            ]
            for group in group_of.values()
        }
        try:
            return list(TopologicalSorter(merged).static_order())
        except CycleError as error:
            names = sorted(
                {name for each in error.args[1] for name in each}, key=position.__getitem__
            )
            group_of |= dict.fromkeys(names, tuple(names))


def _formulas(stated: Equation | Shape) -> Iterator[tuple[Formula, tuple[str, ...], bool]]:
    """Each formula, with its arguments and whether a recursion could move its running year."""
    may_recur = isinstance(stated, Shape) or stated.each_year is not None
    if isinstance(stated, Equation):
        for formula in stated.arguments.values():
            yield formula, (), may_recur
        if stated.each_year and stated.each_year.before:
            yield stated.each_year.before, (), False
    for formula in stated.definition.formulas():
        yield formula, tuple(stated.arguments), may_recur


def _names_in(
    syntax: Expr, arguments: tuple[str, ...], shapes: Mapping[str, Shape], may_recur: bool
) -> Iterator[tuple[str, bool]]:
    """Each name in a formula, with whether it is read in a year before the running one."""
    waiting: list[tuple[Expr, bool | None]] = [(syntax, False if may_recur else None)]
    while waiting:
        expr, is_earlier = waiting.pop()  # None where the year is not the running one
        if isinstance(expr, Name):
            if expr.name not in arguments:
                yield expr.name, bool(is_earlier)
            continue
        inside = [(each, is_earlier) for each in expr.parts()]
        if isinstance(expr, Call) and expr.name in shapes:
            yield expr.name, bool(is_earlier)
        elif isinstance(expr, Subscript) or (isinstance(expr, Call) and expr.name in STATISTICS):
            inside[0] = inside[0][0], _is_earlier(expr.parts()[-1], is_earlier)
        waiting += reversed(inside)


def _is_earlier(year: Expr, outside: bool | None) -> bool | None:
    """Whether a year is before the running one, or None if it is not counted from that.

    ``outside`` is the same answer for the formula around it.
    """
    first = year.operands[0] if isinstance(year, nodes.Sum) else year
    if outside is None or not (isinstance(first, Name) and first.name == RUNNING_YEAR):
        return None
    return outside or first is not year
