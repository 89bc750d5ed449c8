"""The standardised horse mackerel CPUE: equation A1 of Furman (2015)."""

from typing import Any

import numpy as np
import pandas as pd

from tacbook.base.progress import Progress
from tacbook.equations.quantities import POSITIVE
from tacbook.errors import InputError, Problem, refused
from tacbook.indices.audit import Audit
from tacbook.indices.diagnostics import fit_summary
from tacbook.indices.frames import (
    METRES_PER_NAUTICAL_MILE,
    IndexResult,
    Integers,
    frame_of,
    stray_years,
    warnings_of,
    years_and_months,
)
from tacbook.indices.least_squares import Fit, Model
from tacbook.indices.specification import HORSE_MACKEREL_DELTA, HORSE_MACKEREL_TERMS
from tacbook.inputs.tables.columns import Column
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import TableSource

_MONTHS_PER_LEVEL, _MINUTES_PER_LEVEL = 2, 180
_COLUMNS = (
    Column("date", "date"),
    Column("time", "time"),
    Column("catch_kg"),
    *(Column(name, allowed=POSITIVE) for name in ("duration_min", "speed_kn", "net_height_m")),
)


def standardise(
    source: TableSource, progress: Progress, last_year: int | None = None
) -> IndexResult:
    table = read_table(source, _COLUMNS, progress=progress)
    trawls, audit = frame_of(table), Audit()
    trawls["year"], trawls["month"] = years_and_months(trawls["date"])
    warnings = (*warnings_of(table), *stray_years(table.name, trawls["year"]))
    if last_year is not None:
        trawls = audit.remove(trawls, trawls["year"] > last_year, "", f"Trawls after {last_year}")
        if trawls.empty:
            raise refused(source.name, f"has no trawl up to {last_year}")

    towed_m = trawls["speed_kn"] * METRES_PER_NAUTICAL_MILE * trawls["duration_min"] / 60
    cpue = (trawls["catch_kg"] / (towed_m * trawls["net_height_m"])).to_numpy()
    years, year_codes = np.unique(trawls["year"], return_inverse=True)
    factors = {
        "year": year_codes,
        "month": (trawls["month"].to_numpy() - 1) // _MONTHS_PER_LEVEL,
        "time": trawls["time"].to_numpy(np.int64) // _MINUTES_PER_LEVEL,
    }
    levels = {
        "year": len(years),
        "month": 12 // _MONTHS_PER_LEVEL,
        "time": 1440 // _MINUTES_PER_LEVEL,
    }
    model = Model(HORSE_MACKEREL_TERMS, levels)
    fit = Fit(model.design(factors), np.log(cpue + HORSE_MACKEREL_DELTA)[:, None])

    def in_years(codes: Integers) -> Any:
        return model.design({"year": codes, "month": 0, "time": 0})

    first = np.zeros(len(years), dtype=np.int64)
    effects = in_years(np.arange(len(years))) - in_years(first)
    if undetermined := years[~fit.is_determined(effects)].tolist():
        message = (
            f"cannot be compared with {years[0]}: its trawls share no months or times with "
            f"other years'"
        )
        raise InputError(
            Problem(source.name, message, None, f"year {year}") for year in undetermined
        )
    series = pd.DataFrame(
        {
            "year": years,
            "cpue": np.exp(effects @ fit.coefficients[:, 0]),
            "se": fit.standard_errors(effects)[:, 0],
        }
    )
    nominal = np.bincount(year_codes, cpue) / np.bincount(year_codes)
    diagnostics = {
        "nominal": {"cpue": dict(zip(years.tolist(), nominal.tolist(), strict=True))},
        "fits": {
            "Horse mackerel": fit_summary(fit, 0, trawls["year"].to_numpy(), HORSE_MACKEREL_DELTA)
        },
    }
    return IndexResult(series, audit.finish(trawls), warnings, diagnostics)
