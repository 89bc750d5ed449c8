"""The stock-recruitment curves. Each gives R from R₀ and S / S₀, with one number for its shape."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

BEVERTON_HOLT, RICKER = "beverton_holt", "ricker"
# Stands in for zero in a divisor.
_TINY = 1e-300


class Curve(NamedTuple):
    """A stock-recruitment curve, whose one parameter a study gives under the key ``shape``.

    ``settled`` gives R / R₀ in equilibrium, from spawning per recruit over that when unfished. It
    is zero or less where the stock dies out.
    """

    shape: str
    recruits: Callable[[Any, Any, Any], Any]
    settled: Callable[[Any, Any], Any]


def _beverton_holt(unfished: Any, share: Any, h: Any) -> Any:
    # With a steepness of 1 and no spawners, the curve is 0 / 0.
    return 4 * h * unfished * share / np.maximum(1 - h + share * (5 * h - 1), _TINY)


def _settled_beverton_holt(per_recruit: Any, h: Any) -> Any:
    return 1 - (1 - h) * (1 - per_recruit) / np.maximum(per_recruit * (5 * h - 1), _TINY)


def _ricker(unfished: Any, share: Any, h: Any) -> Any:
    return unfished * share * (5 * h) ** (1.25 * (1 - share))


def _settled_ricker(per_recruit: Any, h: Any) -> Any:
    per_recruit = np.maximum(per_recruit, _TINY)
    return (1 + np.log(per_recruit) / np.maximum(1.25 * np.log(5 * h), _TINY)) / per_recruit


def _hockey_stick(unfished: Any, share: Any, hinge: Any) -> Any:
    return unfished * np.minimum(share / hinge, 1)


def _settled_hockey_stick(per_recruit: Any, hinge: Any) -> Any:
    return np.where(per_recruit >= hinge, 1.0, 0.0)


CURVES = {
    BEVERTON_HOLT: Curve("steepness", _beverton_holt, _settled_beverton_holt),
    "hockey_stick": Curve("hinge", _hockey_stick, _settled_hockey_stick),
    RICKER: Curve("steepness", _ricker, _settled_ricker),
}
