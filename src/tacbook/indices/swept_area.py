"""A survey's biomass by the swept-area method: steps 1 to 7 of hake Appendix C5."""

import re
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from tacbook.base.words import listed
from tacbook.equations import Step
from tacbook.equations.arrays import ArrayEvaluation
from tacbook.equations.quantities import POSITIVE
from tacbook.errors import Finding, InputError, quoted, refused
from tacbook.indices import swept_area_steps as steps
from tacbook.indices.checks import measures
from tacbook.indices.checks import rows as checks
from tacbook.indices.checks.values import check_column
from tacbook.indices.frames import (
    Floats,
    IndexResult,
    doubt_unread_masses,
    frame_of,
    refuse_rows,
)
from tacbook.inputs.tables.columns import InputColumn
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import TableSource
from tacbook.inputs.tables.table import InputTable
from tacbook.inputs.tables.unread import some_of
from tacbook.inputs.values import YEARS

_KM2_PER_NM2 = (steps.METRES_PER_NAUTICAL_MILE / 1000) ** 2
_PER_NM2 = {"nm2": 1, "km2": _KM2_PER_NM2, "ha": 100 * _KM2_PER_NM2}
_SWEPT = {f"area_swept_{unit}": per_nm2 for unit, per_nm2 in _PER_NM2.items()}
_TOWED = ("speed_kn", "duration_min", "mouth_width_m")
_STRATUM_AREAS = {f"area_{unit}": _PER_NM2[unit] for unit in ("nm2", "km2")}
_NO_YEAR = 0
_SURVEY = re.compile(r"(season|survey|cruise|coast)(_(id|no|name|code|number))?")

_TOW_COLUMNS = (
    InputColumn("stratum", "label"),
    InputColumn("catch_kg"),
    InputColumn("year", "whole", required=False, allowed=YEARS),
    *(
        InputColumn(name, required=False, may_be_blank=True, allowed=POSITIVE)
        for name in (*_TOWED, *_SWEPT)
    ),
)


def _same_name(stratum: str) -> str:
    """A stratum's name as it is compared: 000-100, 0–100 and 0 - 100 m are one depth band."""
    band = re.fullmatch(r"(\d+) ?[-–] ?(\d+) ?m?", stratum)
    return f"{int(band[1])}-{int(band[2])}" if band else stratum


def read_strata(source: TableSource) -> tuple[dict[str, float], list[Finding]]:
    """Read each stratum's area in nm², by name, with any doubts about the table."""
    areas = [InputColumn(name, required=False, allowed=POSITIVE) for name in _STRATUM_AREAS]
    table = read_table(source, [InputColumn("stratum", "label"), *areas])
    given = [name for name in _STRATUM_AREAS if name in table.values]
    if len(given) != 1:
        raise refused(
            source.name, f"expected one column of areas: {listed(list(_STRATUM_AREAS), 'or')}"
        )
    frame = frame_of(table)
    names = pd.Series([table.labels["stratum"][int(code)] for code in frame["stratum"]])
    refuse_rows(table, "stratum", names.map(_same_name).duplicated(), "is given twice")
    column = given[0]
    per_nm2 = _STRATUM_AREAS[column]
    measure = measures.area(_unit(column), per_nm2, measures.STRATUM_NM2)
    check_column(table, column, frame[column], measure, may_refuse=True)
    areas_nm2 = dict(zip(names, frame[column] / per_nm2, strict=True))
    return areas_nm2, [doubt.of_table("strata", table.name) for doubt in table.doubts]


def _unit(column: str) -> str:
    return column.rpartition("_")[2].replace("2", "²")


def _check_tows(table: InputTable) -> None:
    """Add doubts about unlikely tows to the table. Raises InputError for an impossible one."""
    measure_of = dict(measures.TOWS)
    for name, per_nm2 in _SWEPT.items():
        measure_of[name] = measures.area(_unit(name), per_nm2, measures.SWEPT_NM2)
    has_area_swept = any(name in table.values for name in _SWEPT)
    for name, measure in measure_of.items():
        is_unused = has_area_swept and name in _TOWED
        if name in table.values and not is_unused:
            check_column(table, name, table.values[name], measure, may_refuse=True)
    doubt_unread_masses(table, "mass")
    checks.doubt_repeats(table, ("year", "stratum"), np.ones(len(table.lines), dtype=bool), "tow")
    if "year" in table.values:
        years = np.asarray(table.values["year"])
        checks.doubt_copied_years(table, years, table.values["catch_kg"])
        checks.doubt_empty_years(table, years, table.values["catch_kg"])
        table.doubts += checks.thin_years(table.name, years, "tow", fewest=0)
    _doubt_pooled_surveys(table)


def _doubt_small_strata(table: InputTable, tows: pd.DataFrame, areas: Mapping[str, float]) -> None:
    swept = tows.groupby(["year", "stratum"])["swept"].transform("sum")
    share = (swept / tows["stratum"].map(areas)).to_numpy()
    rows = np.flatnonzero(share > measures.MOST_SWEPT_SHARE)
    if rows.size and not table.doubts:
        message = f"its tows sweep {share[rows[0]]:.0%} of it; check the unit of its area"
        table.doubt_rows(rows.tolist(), "stratum", message)


def _doubt_pooled_surveys(table: InputTable) -> None:
    """Add a doubt if a column that is not read names several surveys within one year."""
    doubted = {doubt.key for doubt in table.doubts}
    years = np.asarray(table.values.get("year", np.zeros(len(table.lines))))
    for unread in table.unread:
        if not _SURVEY.fullmatch(unread.header) or unread.header in doubted:
            continue
        if pd.Series(unread.codes).groupby(years).nunique().max() > 1:
            surveys = some_of(unread.labels)
            message = f"is not read, so the tows of {surveys} are pooled as one survey"
            table.doubt_column(unread.header, message)


def _areas_swept(table: InputTable, tows: pd.DataFrame) -> Floats:
    """The area that each tow swept, in nm², as given or by step 1."""
    given = [name for name in _SWEPT if name in tows]
    if len(given) > 1 or not (given or set(_TOWED) <= set(tows)):
        expected = f"{listed(list(_TOWED))}, or one of {listed(list(_SWEPT), 'or')}"
        raise refused(table.name, f"does not give each tow's area in one way; expected {expected}")
    for name in given or _TOWED:
        refuse_rows(table, name, tows[name].isna(), "is blank; expected a number, above 0")
    if given:
        return tows[given[0]].to_numpy(np.float64) / _SWEPT[given[0]]
    return _worked(steps.AREA_SWEPT, tows)


def _worked(step: Step, frame: pd.DataFrame) -> Floats:
    """A step's value for each row of a frame that has its inputs as columns."""
    return ArrayEvaluation({name: frame[name] for name in frame.columns}).value(step)


def _strata_of(table: InputTable, tows: pd.DataFrame, areas: Mapping[str, float]) -> list[str]:
    """Each tow's stratum, by its name in ``areas``. Raises InputError for an unknown one."""
    known = {_same_name(name): name for name in areas}
    problems = []
    for code, label in enumerate(table.labels["stratum"]):
        if _same_name(label) not in known:
            rows = np.flatnonzero(tows["stratum"] == code)
            message = f"{quoted(label)} is not a stratum; expected {listed(list(areas), 'or')}"
            problems.append(table.problem(int(rows[0]), "stratum", message, rows.size))
    if problems:
        raise InputError(problems[:20])
    return [known[_same_name(table.labels["stratum"][int(code)])] for code in tows["stratum"]]


def _where(year: int, stratum: str) -> str:
    return f"stratum {stratum}" if year == _NO_YEAR else f"year {year}, stratum {stratum}"


def _unsampled(
    by_stratum: pd.DataFrame, areas: Mapping[str, float], file: str
) -> Iterator[Finding]:
    sampled = set(zip(by_stratum["year"], by_stratum["stratum"], strict=True))
    for year in by_stratum["year"].unique():
        for stratum in areas:
            if (year, stratum) not in sampled:
                message = "has no tow, so its biomass is unknown"
                yield Finding(file, message, None, _where(year, stratum))


def _with_blank_years(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with a blank in place of the year, if the tows were given none."""
    return frame.assign(year=frame["year"].astype("Int64").mask(frame["year"] == _NO_YEAR))


def estimate(source: TableSource, areas: Mapping[str, float]) -> IndexResult:
    """Estimate each year's biomass and its standard error, from tows and the strata's areas."""
    table = read_table(source, _TOW_COLUMNS)
    tows = frame_of(table)
    densities = pd.DataFrame(
        {
            "year": tows["year"].astype(int) if "year" in tows else _NO_YEAR,
            "stratum": _strata_of(table, tows, areas),
            "swept": _areas_swept(table, tows),
        }
    )
    densities["density"] = _worked(steps.DENSITY, densities.assign(catch_kg=tows["catch_kg"]))
    in_each_stratum = densities.groupby(["year", "stratum"])["density"]
    strata = in_each_stratum.agg(["size", "mean", "sem"]).reset_index()  # step 3
    if problems := list(_unsampled(strata, areas, source.name)):
        raise InputError(problems)
    _check_tows(table)
    _doubt_small_strata(table, densities, areas)
    area = strata["stratum"].map(areas)
    by_stratum = strata[["year", "stratum"]].assign(
        area_nm2=area,
        density_kg_nm2=strata["mean"],
        biomass_t=_worked(steps.BIOMASS, strata.assign(area=area)),
        se_t=_worked(steps.ERROR, strata.assign(area=area)),
        tows=strata["size"],
    )
    by_year = by_stratum.groupby("year", as_index=False).agg(
        biomass_t=("biomass_t", "sum"),  # step 5
        se_t=("se_t", lambda errors: np.sqrt((errors**2).sum(skipna=False))),  # step 7
        tows=("tows", "sum"),
    )
    lone = by_stratum[by_stratum["tows"] == 1]
    warnings = [
        f"{_where(year, stratum)} has only one tow, so the standard error is unavailable"
        for year, stratum in zip(lone["year"], lone["stratum"], strict=True)
    ]
    totals = _with_blank_years(by_year)
    detail = _with_blank_years(by_stratum)
    return IndexResult(totals, detail, tuple(warnings), {"doubts": table.doubts})
