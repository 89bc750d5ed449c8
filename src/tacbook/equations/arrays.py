"""The same expressions, evaluated for whole numpy arrays."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tacbook.equations.evaluation import RELATIONS, Evaluator
from tacbook.equations.expressions import Expr
from tacbook.equations.quantities import Quantity

Array: TypeAlias = NDArray[np.float64]

_SMALL = 8_000
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "**": np.power,
    "negative": np.negative,
    "exp": np.exp,
    "ln": np.log,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "max": np.maximum,
    "min": np.minimum,
    **RELATIONS,
}


class ArrayEvaluation(Evaluator[Array]):
    def is_worth_keeping(self, expr: Expr, value: Array) -> bool:
        # Holding a large intermediate array costs more than computing it again.
        return value.size <= _SMALL or isinstance(expr, Quantity)

    def constant(self, value: float | Array) -> Array:
        return np.asarray(value, dtype=np.float64)

    def apply(self, name: str, *operands: Array) -> Array:
        # Every branch is computed for every element, including those to which it does not apply.
        with np.errstate(all="ignore"):
            result = self.constant(_OPERATIONS[name](*operands))
        if name in ("/", "ln"):  # a bound would otherwise turn infinity into a limit
            return _blanked(result, operands[-1] == 0)
        if name == "**":
            result = _blanked(
                result, np.isinf(result) & np.isfinite(operands[0]) & np.isfinite(operands[1])
            )
        if name == "**" or name in RELATIONS:  # numpy has 1 ** NaN = 1, and NaN < 1 false
            for operand in operands:
                result = _blanked(result, np.isnan(operand))
        return result

    def has_value(self, operand: Array) -> Array:
        return np.asarray(~np.isnan(operand), dtype=np.float64)

    def choose(self, condition: Array, if_true: Array, if_false: Array) -> Array:
        return _blanked(np.where(condition == 1, if_true, if_false), np.isnan(condition))


def _blanked(values: Array, unknown: NDArray[np.bool_]) -> Array:
    return np.where(unknown, np.nan, values) if unknown.any() else values
