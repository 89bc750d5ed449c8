"""The standardised horse mackerel CPUE: equation A1 of Furman (2015)."""

import re
from typing import Any

import numpy as np
import pandas as pd

from tacbook.base.progress import Progress
from tacbook.equations.quantities import POSITIVE
from tacbook.errors import Finding, InputError, refused
from tacbook.indices import specification as spec
from tacbook.indices.audit import OTHER_VESSELS, Audit
from tacbook.indices.checks import measures, rows
from tacbook.indices.checks.values import check_column, doubt_stray_years
from tacbook.indices.delta import (
    DELTA_SHARE,
    DELTA_YEARS,
    FROM_DATA,
    HORSE_MACKEREL_DELTA,
    PRINTED,
)
from tacbook.indices.diagnostics import fit_summary
from tacbook.indices.frames import (
    Floats,
    IndexResult,
    Integers,
    as_printed,
    doubt_unread_masses,
    frame_of,
    years_and_months,
)
from tacbook.indices.least_squares import Fit, ModelDesign
from tacbook.indices.swept_area_steps import METRES_PER_NAUTICAL_MILE
from tacbook.inputs.tables.columns import InputColumn
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import TableSource
from tacbook.inputs.tables.table import InputTable

_MONTHS_PER_LEVEL = 2
_MINUTES_PER_LEVEL = 180
_COLUMNS = (
    InputColumn("date", "date"),
    InputColumn("time", "time"),
    InputColumn("catch_kg"),
    *(InputColumn(name, allowed=POSITIVE) for name in ("duration_min", "speed_kn", "net_height_m")),
    InputColumn("vessel", "label", required=False, may_be_blank=True, hints="ship|boat|vessel\\w*"),
)
_DESERT_DIAMOND = re.compile(r"(m?[fm][vt])?desertdiamond")
_CORRECTION = "only the Desert Diamond's trawls enter the CPUE"


def _usable(
    source: TableSource, table: InputTable, audit: Audit, last_year: int | None
) -> pd.DataFrame:
    """The trawls that enter the model. Any doubts about them are added to the table."""
    trawls = frame_of(table)
    trawls["year"], trawls["month"] = years_and_months(trawls["date"])
    table.values["year"] = trawls["year"].tolist()
    if last_year is not None:
        trawls = audit.remove(trawls, trawls["year"] > last_year, "", f"Trawls after {last_year}")
    if "vessel" in trawls:
        trawls = _of_one_vessel(table, trawls, audit)
    if trawls.empty:
        raise refused(source.name, f"has no trawl up to {last_year}")
    is_used = np.isin(np.arange(len(table.lines)), trawls.index)
    doubt_unread_masses(table, "mass")
    doubt_stray_years(table, trawls["year"])
    for name, measure in measures.TRAWLS.items():
        values = np.where(is_used, table.values[name], np.nan)
        check_column(table, name, values, measure, source.from_format > 1)
    rows.doubt_repeats(table, ("year",), is_used, "trawl")
    years = table.values["year"]
    rows.doubt_copied_years(table, years, np.where(is_used, table.values["catch_kg"], 0.0))
    for name in ("catch_kg", "time"):
        # A row that is left out counts as filled, so that its year is not taken for an empty one.
        rows.doubt_empty_years(table, years, np.where(is_used, table.values[name], 1.0), name)
    table.doubts += rows.thin_years(table.name, trawls["year"], "trawl")
    return trawls


def _of_one_vessel(table: InputTable, trawls: pd.DataFrame, audit: Audit) -> pd.DataFrame:
    """The Desert Diamond's trawls, or all of them if none is named as hers."""
    names = table.labels["vessel"]
    audit.labels["vessel"] = names
    own = []
    other_names = []
    for code, name in enumerate(names):
        if _DESERT_DIAMOND.fullmatch(re.sub("[^a-z]", "", name)):
            own.append(code)
        else:
            other_names.append(name)
    if not own:
        table.doubt_column(
            "vessel",
            f"does not name the Desert Diamond, so all its rows are used, though {_CORRECTION}",
        )
        return trawls
    is_other = ~trawls["vessel"].isin(own)
    message = f"is another vessel, so the trawl is left out: {_CORRECTION}"
    if any(re.search("des+er|di?a?m[on]", name) for name in other_names):
        message += ". Some of those names are like it, so check their spelling"
    table.doubt_rows(trawls.index[is_other].tolist(), "vessel", message)
    return audit.remove(trawls, is_other, "A", OTHER_VESSELS, by="vessel")


def _deltas(cpue: Floats, years: Any) -> dict[str, float]:
    """The value of δ under each option of the reading. With no catch, the data give none."""
    is_early = np.isin(years, DELTA_YEARS)
    from_data = DELTA_SHARE * float(cpue[is_early].mean() if is_early.any() else cpue.mean())
    deltas = {PRINTED: HORSE_MACKEREL_DELTA}
    if from_data:
        deltas[FROM_DATA] = from_data
    return deltas


def standardise(
    source: TableSource, progress: Progress, last_year: int | None, delta: str
) -> IndexResult:
    """Fit equation A1 to the trawls up to ``last_year``, and give each year's CPUE.

    The model is fitted under each option for δ, and ``delta`` says which gives the series.
    """
    table = read_table(source, _COLUMNS, progress=progress)
    audit = Audit()
    trawls = _usable(source, table, audit, last_year)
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
    model = ModelDesign(spec.HORSE_MACKEREL_TERMS, levels)
    deltas = _deltas(cpue, trawls["year"])
    if delta not in deltas:
        raise refused(source.name, "has no catch from which to take δ; use the printed one")
    fit = Fit(model.design(factors), np.log(cpue[:, None] + list(deltas.values())))
    chosen = list(deltas).index(delta)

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
            Finding(source.name, message, None, f"year {year}") for year in undetermined
        )
    indices = np.exp(effects @ fit.coefficients)
    errors = fit.standard_errors(effects)
    series = pd.DataFrame({"year": years, "cpue": indices[:, chosen], "se": errors[:, chosen]})
    nominal = np.bincount(year_codes, cpue) / np.bincount(year_codes)
    account = audit.finish(trawls)

    def by_year(values: Any) -> dict[int, float]:
        return {year: as_printed(value) for year, value in zip(years.tolist(), values, strict=True)}

    summary = fit_summary(fit, chosen, trawls["year"].to_numpy(), deltas[delta])
    has_others = account.loc[account["rule"] == OTHER_VESSELS, "rows_removed"].any()
    diagnostics = {
        "nominal": {"cpue": by_year(nominal)},
        "fits": {"Horse mackerel": summary},
        "doubts": table.doubts,
        "corrections": [_CORRECTION] if has_others else [],
        "deltas": {option: as_printed(value) for option, value in deltas.items()},
        "alternatives": dict(zip(deltas, map(by_year, indices.T), strict=True)),
    }
    return IndexResult(series, account, (), diagnostics)
