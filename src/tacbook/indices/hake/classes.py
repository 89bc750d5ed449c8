"""The classes into which depths and positions fall. The south coast's codes follow the west's."""

from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np
import pandas as pd

from tacbook.indices.frames import Integers, settled
from tacbook.indices.specification import A4_BEYOND, SOUTH, WEST, Coast


class Classes:
    """``edge_goes`` says which of two neighbouring classes has the edge between them."""

    def __init__(
        self, edges: Callable[[Coast], Sequence[float]], edge_goes: Literal["down", "up"]
    ) -> None:
        self._edges = {coast.name: settled(edges(coast)) for coast in (WEST, SOUTH)}
        self._side: Literal["left", "right"] = "left" if edge_goes == "down" else "right"
        west = len(edges(WEST)) + 1
        self.count = west + len(edges(SOUTH)) + 1
        self.codes = {WEST.name: range(west), SOUTH.name: range(west, self.count)}

    def of(self, is_south: pd.Series, values: pd.Series) -> Integers:
        west, south = (
            self.codes[name][0] + np.searchsorted(edges, settled(values), side=self._side)
            for name, edges in self._edges.items()
        )
        return np.where(is_south, south, west).astype(np.int64)


DEPTHS = Classes(lambda coast: coast.depth_edges_m, "down")
# Positions are settled to nine decimals, so this moves only the edge itself.
AREAS = Classes(lambda coast: [e + 1e-9 * (e == A4_BEYOND) for e in coast.area_edges], "up")
SPLIT_BINS = Classes(lambda coast: coast.split_edges, "up")


def position(frame: pd.DataFrame) -> pd.Series:
    return frame["longitude"].where(frame["is_south"], frame["latitude"])
