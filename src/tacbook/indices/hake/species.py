"""Splitting a day's hake between the two species: equations B1 and B2."""

import numpy as np
import pandas as pd

from tacbook.equations.arrays import ArrayEvaluation
from tacbook.indices import specification as spec
from tacbook.indices.hake.classes import SPLIT_BINS, position
from tacbook.indices.hake.logbooks import SIZES


def species_cpue(days: pd.DataFrame) -> pd.DataFrame:
    """In kg a minute, with a column for each species."""
    coast = days["is_south"].to_numpy(np.int64)
    by_bin = np.concatenate([each.split[2:] for each in spec.COASTS])
    values = {
        spec.intercept.id: np.array([each.split[0] for each in spec.COASTS])[coast],
        spec.slope.id: np.array([each.split[1] for each in spec.COASTS])[coast],
        spec.position.id: by_bin[SPLIT_BINS.of(days["is_south"], position(days))],
        spec.depth.id: days["depth_m"].to_numpy()[:, None],
    }
    share = ArrayEvaluation(values).value(spec.PARADOXUS_SHARE)
    cpue = days[SIZES].to_numpy() / days["effort_min"].to_numpy()[:, None]
    split = {"paradoxus": (cpue * share).sum(axis=1), "capensis": (cpue * (1 - share)).sum(axis=1)}
    return pd.DataFrame(split, index=days.index)
