"""Look-up tables and straight lines through points, written out as cases."""

from collections.abc import Sequence
from itertools import pairwise

from tacbook.equations import expressions as nodes
from tacbook.equations.expressions import Binary, Case, Expr, Sum, compared
from tacbook.equations.parsing import FormulaError

OUT_OF_ORDER = "its points are out of order; each must be above the one before"


class Interval(nodes.Shown):
    """A case's condition, typeset and worked with the end that the earlier cases imply."""


def looked_up(x: Expr, thresholds: Sequence[Expr], values: Sequence[Expr]) -> Expr:
    """The cases that give the value for the interval in which x falls."""
    if len(values) != len(thresholds) + 1:
        raise FormulaError(
            f"lookup has {len(values)} values for {len(thresholds)} thresholds; expected "
            f"{len(thresholds) + 1}, since the first is for below the first threshold"
        )
    return _by_interval(x, thresholds, values)


def interpolated(x: Expr, points: Sequence[Expr], values: Sequence[Expr]) -> Expr:
    """The cases that join the points by straight lines, and are level beyond the ends."""
    if len(values) != len(points) or len(points) < 2:
        raise FormulaError(
            f"interpolate has lists of {len(points)} and {len(values)}; expected two or more "
            "points, and a value for each"
        )
    ends = zip(pairwise(points), pairwise(values), strict=True)
    lines = [_line(x, two_points, two_values) for two_points, two_values in ends]
    return _by_interval(x, points, [values[0], *lines, values[-1]])


def _line(x: Expr, points: tuple[Expr, Expr], values: tuple[Expr, Expr]) -> Expr:
    """The value at x of the straight line through two points."""
    start, end = points
    first, last = values
    if first is last:
        return first
    share = Binary("/", Sum((x, start), "-"), Sum((end, start), "-"))
    if isinstance(first, nodes.Number) and not first.digits:
        return Binary("*", last, share)
    return Sum((first, Binary("*", Sum((last, first), "-"), share)), "+")


def _by_interval(x: Expr, points: Sequence[Expr], values: Sequence[Expr]) -> Expr:
    """A case for below the first point, one between each two, and one from the last on."""
    conditions = [compared(x, "<", points[0])]
    for start, end in pairwise(points):
        typeset = nodes.Comparison((start, x, end), ("<=", "<"))
        conditions.append(Interval(compared(x, "<", end), typeset))
    conditions.append(Interval(nodes.Truth(True), compared(x, ">=", points[-1])))
    cases = nodes.Cases(tuple(map(Case, conditions, values)))
    # The order of plain numbers was checked when the formula was read.
    if len(points) == 1 or all(isinstance(point, nodes.Number) for point in points):
        return cases
    below: nodes.Relation = "<"
    rising = nodes.Comparison(tuple(points), (below,) * (len(points) - 1))
    in_order = nodes.Shown(rising, nodes.Words("its points are in order"))
    return nodes.Shown(nodes.either_or(in_order, cases, nodes.Undefined(OUT_OF_ORDER)), cases)
