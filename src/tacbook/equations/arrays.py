"""The same expressions, evaluated for whole numpy arrays.

They are first reduced to a flat list of operations, with all that does not vary worked out, so that
running them again costs only the arithmetic.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial, reduce
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tacbook.equations.evaluation import RELATIONS, Evaluator
from tacbook.equations.expressions import Expr
from tacbook.equations.functions import PRIMITIVES
from tacbook.equations.ties import TOLERANCE, WIDEST_MARGIN

Array: TypeAlias = NDArray[np.float64]


def _blanked(values: Any, unknown: Any) -> Any:
    """The values, with NaN wherever ``unknown`` is true."""
    return np.where(unknown, np.nan, values) if np.count_nonzero(unknown) else values


def _has_nan(values: Any) -> bool:
    if values.ndim == 0:
        return math.isnan(values)
    # The least of them is NaN if any is, and to find it needs no new array.
    return math.isnan(np.minimum.reduce(values, axis=None, initial=0))


def _unless_nan(values: Any, operand: Any) -> Any:
    """The values, with NaN wherever the operand is NaN."""
    return np.where(np.isnan(operand), np.nan, values) if _has_nan(operand) else values


def _divide(above: Any, below: Any) -> Any:
    """Divide, with NaN for a division by zero. A bound would turn infinity into a limit."""
    if below.ndim == 0 and below:
        return np.divide(above, below)
    return _blanked(np.divide(above, below), below == 0)


def _power(base: Any, exponent: Any) -> Any:
    """Raise to a power, with NaN for an overflow and for 1 ** NaN, which numpy makes 1."""
    if exponent.ndim == 0 and exponent % 1 > 0:  # numpy is slow to refuse a negative base
        result = _blanked(np.power(np.abs(base), exponent), (base < 0) & (base > -np.inf))
    else:
        result = np.power(base, exponent)
    is_infinite = np.isinf(result)
    if is_infinite.any():
        result = _blanked(result, is_infinite & np.isfinite(base) & np.isfinite(exponent))
    return _unless_nan(_unless_nan(result, base), exponent)


def _compare(relation: Callable[..., Any], left: Any, right: Any) -> Any:
    """A condition stays boolean, which is quicker, for as long as it is known everywhere."""
    return _unless_nan(_unless_nan(relation(left, right), left), right)


def _tied(left: Any, right: Any, margin: Any) -> Any:
    gap = np.abs(np.subtract(left, right, dtype=np.float64))
    holds = gap <= margin
    if not _has_nan(gap):
        return holds
    are_equal = left == right  # two infinities have no gap
    return _unless_nan(_unless_nan(holds | are_equal, left), right)


def _known(condition: Any, outcome: Any) -> Any:
    if condition.dtype == bool:  # to compare it with a number would convert it, which is slow
        return condition if outcome else ~condition
    return condition == outcome


def _margin(*sizes: Any) -> Any:
    width = np.abs(TOLERANCE * reduce(np.fmax, sizes))
    is_too_wide = np.count_nonzero(width > WIDEST_MARGIN)  # seldom, and to look is quicker
    return np.minimum(width, WIDEST_MARGIN) if is_too_wide else width


def _choose(condition: Any, if_true: Any, if_false: Any) -> Any:
    if condition.dtype == bool:
        return _where(condition, if_true, if_false)
    return _blanked(_where(condition == 1, if_true, if_false), np.isnan(condition))


def _where(holds: Any, if_true: Any, if_false: Any) -> Any:
    """The values that np.where gives. That is three times as slow if the cases are well mixed."""
    is_one_row = holds.ndim == 1 and {if_true.shape, if_false.shape} <= {(), holds.shape}
    if not is_one_row:
        return np.where(holds, if_true, if_false)
    if np.count_nonzero(holds) > holds.size / 2:
        return _with_exceptions(if_true, ~holds, if_false)
    return _with_exceptions(if_false, holds, if_true)


def _with_exceptions(usual: Any, is_exception: Any, unusual: Any) -> Any:
    """A row of the usual values, but for the exceptions. Either may be one number for them all."""
    (positions,) = is_exception.nonzero()
    if usual.ndim and not positions.size:
        return usual
    values = np.full(is_exception.shape, usual, dtype=np.float64)
    values[positions] = unusual[positions] if unusual.ndim else unusual
    return values


def _and(first: Any, second: Any) -> Any:
    if first.dtype == bool and second.dtype == bool:
        return first & second
    return _choose(first, second, np.float64(0))


def _or(first: Any, second: Any) -> Any:
    if first.dtype == bool and second.dtype == bool:
        return first | second
    return _choose(first, np.float64(1), second)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": _divide,
    "**": _power,
    "negative": np.negative,
    **{name: partial(function.array, np) for name, function in PRIMITIVES.items()},
    "margin": _margin,
    "and": _and,
    "or": _or,
    "known": _known,
    "tied": _tied,
    "choose": _choose,
    "has value": lambda operand: ~np.isnan(operand),
    **{name: partial(_compare, relation) for name, relation in RELATIONS.items()},
}


class _Slot(NamedTuple):
    """Stands for an array, by its position in the list of a Program's arrays."""

    position: int


class _Recorder(Evaluator[_Slot]):
    """An evaluator that notes each operation, where that cannot be worked out at once.

    ``fixed`` has the value of each slot that does not vary, and None for the others. ``operations``
    has the slot of each result, by the operation's name and its operands' slots.
    """

    def __init__(self, values: Mapping[str, float], varied: Collection[str]) -> None:
        self.fixed: list[Any] = [None] * len(varied)
        self.operations: dict[tuple[str, tuple[int, ...]], int] = {}
        self._constants: dict[str, _Slot] = {}
        super().__init__({**values, **{id: _Slot(position) for position, id in enumerate(varied)}})

    def constant(self, value: float | _Slot) -> _Slot:
        if isinstance(value, _Slot):
            return value
        key = float(value).hex()  # which tells -0 from 0, and takes NaN for itself
        if key not in self._constants:
            self._constants[key] = _Slot(len(self.fixed))
            self.fixed.append(np.float64(value))
        return self._constants[key]

    def apply(self, name: str, *operands: _Slot) -> _Slot:
        known = [self.fixed[operand.position] for operand in operands]
        if all(value is not None for value in known):
            return self.constant(float(_OPERATIONS[name](*known)))
        key = name, tuple(operand.position for operand in operands)
        if key not in self.operations:
            self.operations[key] = len(self.fixed)
            self.fixed.append(None)
        return _Slot(self.operations[key])

    def choose(self, condition: _Slot, if_true: _Slot, if_false: _Slot) -> _Slot:
        holds = self.fixed[condition.position]
        if holds is None:
            return self.apply("choose", condition, if_true, if_false)
        if np.isnan(holds):
            return condition
        return if_true if holds else if_false

    def join(self, name: str, first: _Slot, second: _Slot) -> _Slot:
        if self.fixed[first.position] is not None:
            return super().join(name, first, second)
        changes_nothing = 1 if name == "and" else 0
        if self.fixed[second.position] == changes_nothing:
            return first
        return self.apply(name, first, second)

    def has_value(self, operand: _Slot) -> _Slot:
        return self.apply("has value", operand)


class Program:
    """Expressions reduced to a list of array operations, which can be run many times.

    The ``varied`` ids are to take arrays, and the rest these ``values``. ``needs`` has the varied
    ids on which the expressions depend, and ``width`` the most arrays held at once. Any
    ``conditions`` are worked with the expressions, to tell where each holds.
    """

    def __init__(
        self,
        exprs: Sequence[Expr],
        values: Mapping[str, float],
        varied: Collection[str],
        conditions: Sequence[Expr] = (),
    ) -> None:
        recorder = _Recorder(values, varied)
        with np.errstate(all="ignore"):
            self._results = [recorder.value(expr).position for expr in exprs]
            self._conditions = [recorder.value(expr).position for expr in conditions]
        self._fixed = recorder.fixed
        self._operations: list[tuple[Callable[..., Any], tuple[int, ...], int, list[int]]] = []
        # Going back from the results drops what they do not need, and finds each slot's last use,
        # after which its array can be let go.
        wanted = {*self._results, *self._conditions}
        self.width = len(wanted)
        for (name, operands), result in reversed(recorder.operations.items()):
            if result in wanted:
                last_used = [slot for slot in dict.fromkeys(operands) if slot not in wanted]
                self._operations.append((_OPERATIONS[name], operands, result, last_used))
                wanted.update(last_used)
                wanted.remove(result)
                self.width = max(self.width, len(wanted))
        self._operations.reverse()
        self.needs = {id: position for position, id in enumerate(varied) if position in wanted}

    def run(self, arrays: Mapping[str, Any]) -> list[Array]:
        """Each expression's values, for arrays given by id. A constant one has no dimensions."""
        values, _ = self.run_with_conditions(arrays)
        return values

    def run_with_conditions(self, arrays: Mapping[str, Any]) -> tuple[list[Array], list[Any]]:
        """Each expression's values, and booleans for where each condition is known to hold."""
        slots = self._fixed.copy()
        for id, position in self.needs.items():
            slots[position] = np.asarray(arrays[id], dtype=np.float64)
        # Every branch is computed for every element, including those to which it does not apply.
        with np.errstate(all="ignore"):
            for operation, operands, result, last_used in self._operations:
                slots[result] = operation(*[slots[slot] for slot in operands])
                for slot in last_used:
                    slots[slot] = None
        values = [np.asarray(slots[slot], dtype=np.float64) for slot in self._results]
        return values, [_known(slots[slot], True) for slot in self._conditions]


class ArrayEvaluation:
    """Evaluates expressions over arrays, given by id. For repeated runs, use a Program."""

    def __init__(self, arrays: Mapping[str, Any]) -> None:
        self._arrays = arrays

    def value(self, expr: Expr) -> Array:
        return Program([expr], {}, self._arrays).run(self._arrays)[0]
