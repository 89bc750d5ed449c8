"""The models B3 and B4, and B6's integration of them over each coast's strata."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from tacbook.equations.arrays import ArrayEvaluation
from tacbook.errors import Finding, InputError
from tacbook.indices import specification as spec
from tacbook.indices.frames import Floats, Integers
from tacbook.indices.hake.classes import AREAS, DEPTHS, position
from tacbook.indices.least_squares import Fit, ModelDesign

_SEASONS = 4
_AUTUMN = 1
_COVARIATES = ("snoek", "horse_mackerel")
_MOST_NAMED = 12


@dataclass(frozen=True)
class Stratum:
    """One cell of Table B2 or B3, with the codes of its depth and area, and its size."""

    coast: str
    name: str
    depth: int
    area: int
    nm2: int


def _strata() -> Iterator[Stratum]:
    for coast in spec.COASTS:
        depths = DEPTHS.codes[coast.name][-len(coast.strata_depths) :]
        for area, where, sizes in zip(
            AREAS.codes[coast.name], coast.strata_areas, coast.strata_nm2, strict=True
        ):
            for depth, band, nm2 in zip(depths, coast.strata_depths, sizes, strict=True):
                yield Stratum(coast.name, f"{coast.name} coast, {band}, {where}", depth, area, nm2)


STRATA = tuple(_strata())


class HakeModel:
    """The model, fitted over both coasts to each species' column of ``cpue``."""

    def __init__(self, days: pd.DataFrame, cpue: pd.DataFrame) -> None:
        self.species = list(cpue)
        self.years, year = np.unique(days["year"], return_inverse=True)
        vessels, vessel = np.unique(days["vessel"], return_inverse=True)
        self.data: dict[str, Any] = {
            "year": year,
            "vessel": vessel,
            "depth": DEPTHS.of(days["is_south"], days["depth_m"]),
            "area": AREAS.of(days["is_south"], position(days)),
            "season": days["month"].to_numpy() % 12 // 3,  # from summer, which starts in December
            **{name: (days[f"{name}_kg"] / days["effort_min"]).to_numpy() for name in _COVARIATES},
        }
        levels = {"depth": DEPTHS.count, "area": AREAS.count, "season": _SEASONS}
        self._model = ModelDesign(
            spec.HAKE_TERMS, {**levels, "year": len(self.years), "vessel": len(vessels)}
        )
        self.delta: Floats = spec.HAKE_DELTA_SHARE * cpue.to_numpy().mean(axis=0)
        self.fit = Fit(self._model.design(self.data), np.log(cpue.to_numpy() + self.delta))
        self.comparable_vessels = self._comparable_vessels()
        self.vessels_left_out = len(vessels) - len(self.comparable_vessels)

    def _comparable_vessels(self) -> Integers:
        """The columns of the busiest set of vessels whose effects the data can tell apart."""
        columns = np.arange(len(self.fit.coefficients))[self._model.columns(spec.VESSEL_TERM)]
        days = np.bincount(self.data["vessel"])
        unit = sparse.eye_array(len(self.fit.coefficients), format="csr")
        sets = []
        left = np.arange(len(columns))
        while left.size:
            # A set is the first vessel left, with all whose difference from it the data fix.
            differences = unit[columns[left]] - unit[columns[left[:1]].repeat(left.size)]
            with_first = self.fit.is_determined(differences)
            sets.append(left[with_first])
            left = left[~with_first]
        return columns[max(sets, key=lambda vessels: days[vessels].sum())]

    def standardised(self, file: str) -> pd.DataFrame:
        """B6, with a column for each species and coast. Raises InputError if it is undetermined."""
        vessel_columns = self._model.columns(spec.VESSEL_TERM)
        one_vessel = self.comparable_vessels[0]
        cells = self._model.design(
            {
                "year": np.repeat(np.arange(len(self.years)), len(STRATA)),
                "depth": np.tile([stratum.depth for stratum in STRATA], len(self.years)),
                "area": np.tile([stratum.area for stratum in STRATA], len(self.years)),
                "season": _AUTUMN,
                "vessel": one_vessel - vessel_columns.start,
                **{name: self.data[name].mean() for name in _COVARIATES},
            }
        )
        self._refuse_undetermined(cells, file)
        effects = self.fit.coefficients
        to_median_vessel = np.median(effects[self.comparable_vessels], axis=0) - effects[one_vessel]
        predictions = (cells @ effects + to_median_vessel).reshape(len(self.years), len(STRATA), -1)
        series = {}
        for column, species in enumerate(self.species):
            for coast in spec.COASTS:
                own = [i for i, stratum in enumerate(STRATA) if stratum.coast == coast.name]
                areas = np.array([STRATA[i].nm2 for i in own], dtype=np.float64)
                values = {
                    spec.prediction.id: predictions[:, own, column],
                    spec.delta.id: self.delta[column],
                    spec.stratum_area.id: areas,
                    spec.total_area.id: areas.sum(),
                }
                series[f"{species}_{coast.name}"] = (
                    ArrayEvaluation(values).value(spec.STRATUM_TERM).sum(axis=1)
                )
        return pd.DataFrame({"year": self.years, **series})

    def _refuse_undetermined(self, cells: Any, file: str) -> None:
        undetermined = np.flatnonzero(~self.fit.is_determined(cells))
        has_autumn = (self.data["season"] == _AUTUMN).any()
        cause = "too few days there to set against the rest" if has_autumn else "no day in autumn"
        message = (
            f"equation B6 needs this stratum, but the data cannot determine it: they have {cause}"
        )
        problems = []
        for cell in undetermined[:_MOST_NAMED]:
            year, stratum = divmod(int(cell), len(STRATA))
            place = f"year {self.years[year]}, stratum {STRATA[stratum].name}"
            problems.append(Finding(file, message, place=place))
        if undetermined.size > _MOST_NAMED:
            problems.append(Finding(file, f"and {undetermined.size - _MOST_NAMED} more like it"))
        if problems:
            raise InputError(problems)
