"""Splitting a day's hake between the two species: equations B1 and B2."""

import numpy as np
import pandas as pd

from tacbook.equations.arrays import ArrayEvaluation
from tacbook.indices import specification as spec
from tacbook.indices.hake.classes import SPLIT_BINS, position
from tacbook.indices.hake.logbooks import SIZES


def species_cpue(days: pd.DataFrame) -> pd.DataFrame:
    """Each day's CPUE in kg a minute, with a column for each species."""
    coast = days["is_south"].to_numpy(np.int64)
    intercepts = np.array([spec.WEST.split[0], spec.SOUTH.split[0]])
    slopes = np.array([spec.WEST.split[1], spec.SOUTH.split[1]])
    by_bin = np.concatenate([spec.WEST.split[2:], spec.SOUTH.split[2:]])
    values = {
        spec.intercept.id: intercepts[coast],
        spec.slope.id: slopes[coast],
        spec.position.id: by_bin[SPLIT_BINS.of(days["is_south"], position(days))],
        spec.depth.id: days["depth_m"].to_numpy()[:, None],
    }
    share = ArrayEvaluation(values).value(spec.PARADOXUS_SHARE)
    cpue = days[SIZES].to_numpy() / days["effort_min"].to_numpy()[:, None]
    split = {"paradoxus": (cpue * share).sum(axis=1), "capensis": (cpue * (1 - share)).sum(axis=1)}
    return pd.DataFrame(split, index=days.index)
