"""The classes into which depths and positions fall. The south coast's codes follow the west's."""

from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np
import pandas as pd

from tacbook.indices.frames import Integers, settled
from tacbook.indices.specification import A4_BEYOND, SOUTH, WEST, Coast


class Classes:
    """The classes of depth or position on both coasts, each with a code.

    ``edge_goes`` says which of two neighbouring classes has the edge between them.
    """

    def __init__(
        self, edges: Callable[[Coast], Sequence[float]], edge_goes: Literal["down", "up"]
    ) -> None:
        self._edges = {coast.name: settled(edges(coast)) for coast in (WEST, SOUTH)}
        self._side: Literal["left", "right"] = "left" if edge_goes == "down" else "right"
        west = len(edges(WEST)) + 1
        self.count = west + len(edges(SOUTH)) + 1
        self.codes = {WEST.name: range(west), SOUTH.name: range(west, self.count)}

    def of(self, is_south: pd.Series, values: pd.Series) -> Integers:
        """The code of the class in which each value falls, on its own coast."""
        return np.where(is_south, self._on(SOUTH, values), self._on(WEST, values)).astype(np.int64)

    def _on(self, coast: Coast, values: pd.Series) -> Integers:
        first_code = self.codes[coast.name][0]
        edges = self._edges[coast.name]
        return first_code + np.searchsorted(edges, settled(values), side=self._side)


def _area_edges(coast: Coast) -> list[float]:
    """Area a4 starts just beyond its edge. Positions have nine decimals, so no other moves."""
    return [edge + 1e-9 if edge == A4_BEYOND else edge for edge in coast.area_edges]


DEPTHS = Classes(lambda coast: coast.depth_edges_m, "down")
AREAS = Classes(_area_edges, "up")
SPLIT_BINS = Classes(lambda coast: coast.split_edges, "up")


def position(frame: pd.DataFrame) -> pd.Series:
    """Each row's place along its coast: longitude in the south, and latitude in the west."""
    return frame["longitude"].where(frame["is_south"], frame["latitude"])
