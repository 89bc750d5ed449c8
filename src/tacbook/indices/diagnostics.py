"""A fit's residuals in summary. No single day or trawl can be picked out from it."""

from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from tacbook.indices.frames import Floats, Integers
from tacbook.indices.least_squares import Fit

_SPREAD = [0.05, 0.25, 0.5, 0.75, 0.95]
_FITTED_GROUPS = 12
_PROBABILITIES = [0.005, 0.01, 0.025, *np.arange(0.05, 0.96, 0.05), 0.975, 0.99, 0.995]


def _brief(values: Any) -> Any:
    """A number or an array, rounded and as plain Python values that can be saved as JSON."""
    return np.round(np.asarray(values, dtype=np.float64), 5).tolist()


def _spread(residuals: Floats, groups: Any, positions: Any) -> list[list[float]]:
    """For each group, its mean position and then the quantiles of its residuals."""
    grouped = pd.DataFrame({"residual": residuals, "position": positions}).groupby(groups)
    quantiles = np.reshape(grouped["residual"].quantile(np.array(_SPREAD)), (-1, len(_SPREAD)))
    rows: list[list[float]] = _brief(np.c_[grouped["position"].mean(), quantiles])
    return rows


def fit_summary(fit: Fit, column: int, years: Integers, delta: float) -> dict[str, Any]:
    """The fields of a FitSummary, for the response in one ``column`` of a fit."""
    residuals, fitted = fit.residuals[:, column], fit.fitted[:, column]
    edges = np.quantile(fitted, np.linspace(0, 1, _FITTED_GROUPS + 1)[1:-1])
    total = (residuals + fitted).var()
    normal_quantiles = [NormalDist().inv_cdf(p) for p in _PROBABILITIES]
    return {
        "records": len(residuals),
        "rank": fit.rank,
        "delta": float(f"{delta:.7g}"),
        "residual_sd": _brief(np.nan_to_num(fit.residual_sd[column])),
        "r_squared": _brief(1 - residuals.var() / total if total else 1),
        "by_year": _spread(residuals, years, years),
        "by_fitted": _spread(residuals, np.searchsorted(edges, fitted), fitted),
        "normal_scores": _brief(np.c_[normal_quantiles, np.quantile(residuals, _PROBABILITIES)]),
    }
