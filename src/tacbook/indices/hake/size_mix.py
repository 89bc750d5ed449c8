"""The shares of small, medium and large hake in each cell of year, quarter, depth and position."""

import numpy as np
import pandas as pd

from tacbook.indices.frames import Floats, Mask
from tacbook.indices.hake.classes import DEPTHS, SPLIT_BINS, position
from tacbook.indices.hake.logbooks import SIZES
from tacbook.indices.specification import FEWEST_DRAGS_IN_CELL

_QUARTERS = 4


def size_mixes(drags: pd.DataFrame, wanted: Mask) -> Floats:
    """The shares of the sizes, in a row for each drag that is ``wanted``.

    They come from the drags of matched landings in the finest cell that has enough, and are NaN
    where none has.
    """
    depth = drags["depth_m"].fillna(drags.groupby("day")["depth_m"].transform("mean"))
    has_depth = depth.notna().to_numpy()
    # Each drag's cell as one number, at three levels of detail.
    year = (drags["year"] - drags["year"].min()).to_numpy()
    widest = year * DEPTHS.count + DEPTHS.of(drags["is_south"], depth)
    by_quarter = widest * _QUARTERS + (drags["month"].to_numpy() - 1) // 3
    by_position = by_quarter * SPLIT_BINS.count + SPLIT_BINS.of(drags["is_south"], position(drags))

    is_sample = drags["is_matched"].to_numpy() & has_depth
    catches = drags[SIZES].to_numpy()[is_sample]
    mixes = np.full((int(wanted.sum()), len(SIZES)), np.nan)
    # There is nothing wider to pool the widest cell with, so it serves however few drags it has.
    for cells, fewest in (
        (widest, 1),
        (by_quarter, FEWEST_DRAGS_IN_CELL),
        (by_position, FEWEST_DRAGS_IN_CELL),
    ):
        samples = cells[is_sample]
        size = cells.max() + 1
        counts = np.bincount(samples, minlength=size)[cells[wanted]]
        by_cell = np.stack([np.bincount(samples, catch, size) for catch in catches.T], axis=1)
        totals = by_cell[cells[wanted]]
        serves = (counts >= fewest) & (totals.sum(axis=1) > 0)
        mixes[serves] = totals[serves] / totals[serves].sum(axis=1, keepdims=True)
    # A day with no depth is removed later, under its own rule; any mix carries its mass till then.
    mixes[~has_depth[wanted]] = 1 / len(SIZES)
    return mixes
