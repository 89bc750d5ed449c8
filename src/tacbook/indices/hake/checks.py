"""Slips in the drags and their landings."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from tacbook.equations import Range
from tacbook.equations.rounding import exact
from tacbook.errors import Finding, quoted
from tacbook.indices.checks import measures, rows
from tacbook.indices.checks.values import check_column, doubt_stray_years
from tacbook.indices.frames import Floats, Mask, doubt_unread_masses
from tacbook.inputs.checks import as_key
from tacbook.inputs.spelling import nearest
from tacbook.inputs.tables.table import InputTable

_HAKE = re.compile(
    r"((cape|south african|sa|deep ?water|shallow ?water|deep|shallow) )*(hakes?|stokvis)( cape)?"
    r"|(merluccius|m) (capensis|paradoxus)|merluccius( spp?)?|paradoxus|hk[ckoe]"
)
# A landed mass this many times off what its drags logged.
_LANDED_RATIO = 20
_SMALL_CATCH_KG = 20
_LARGE_SHARE = 0.25
_FEWEST_DROPPED = 20


def is_hake(target: str) -> bool:
    """Whether a drag's target is hake, by any of its usual names or its FAO code."""
    return bool(_HAKE.fullmatch(" ".join(re.findall(r"[^\W_]+|[/&+]", target))))


def up_to(
    last_year: int | None, table: InputTable, drags: pd.DataFrame
) -> tuple[InputTable, pd.DataFrame]:
    """The rows that bear on the limits. Their table shares its doubts with the whole one."""
    lines: Any = table.lines
    if last_year is not None:
        is_used = drags["year"] <= last_year
        if not is_used.all():
            lines = np.asarray(lines)[is_used].tolist()
            drags = drags[is_used]
    years: Any = drags["year"].to_numpy()
    return replace(table, lines=lines, values={"year": years}), drags


def check_drags(table: InputTable, drags: pd.DataFrame, may_refuse: bool) -> None:
    """Add doubts about the drags to their table. It may also refuse impossible values."""
    doubt_unread_masses(table, "hake")
    doubt_stray_years(table, drags["year"])
    for name in table.headers:
        if name in ("hake_small_kg", "hake_medium_kg", "hake_large_kg"):
            check_column(table, name, drags[name], measures.HAKE_CATCH, may_refuse)
            _doubt_tonnes_among_kilograms(table, name, drags[name].to_numpy())
        elif name.endswith("_kg"):
            check_column(table, name, drags[name], measures.BYCATCH, may_refuse)
        elif name in measures.DRAGS:
            check_column(table, name, drags[name], measures.DRAGS[name], may_refuse)
    _doubt_positions(table, drags)
    _doubt_targets(table, drags)
    alike = ["day", "effort_min", "grid", "depth_m", "latitude", "catch_kg", "hake_small_kg"]
    caught = (drags["catch_kg"] > 0).to_numpy()
    rows.doubt_identical(table, [drags[name] for name in alike], caught, "drag")
    rows.doubt_copied_years(table, drags["year"], drags["catch_kg"])
    rows.doubt_empty_years(table, drags["year"], drags["catch_kg"], "hake_small_kg")


def _doubt_tonnes_among_kilograms(table: InputTable, column: str, catch: Floats) -> None:
    """Doubt small catches with decimals. Catches range too widely for their size to show it."""
    small = np.flatnonzero((catch > 0) & (catch < _SMALL_CATCH_KG))
    small = small[catch[small] % 1 > 0]
    if len(small) >= 3 and not any(doubt.key.startswith(column) for doubt in table.doubts):
        others = catch[catch >= _SMALL_CATCH_KG]
        if len(others) and (others % 1 == 0).mean() > 0.99:
            message = f"{exact(catch[small[0]])} kg is among whole kilograms; is it in tonnes?"
            table.doubt_rows(small.tolist(), column, message)


def _within(values: "pd.Series[float]", bounds: Range) -> Mask:
    return values.between(bounds.low, bounds.high).to_numpy()


def _doubt_positions(table: InputTable, drags: pd.DataFrame) -> None:
    south, east = drags["latitude"], drags["longitude"]
    latitudes, longitudes = measures.HAKE_LATITUDES, measures.HAKE_LONGITUDES
    is_off = ~(_within(south, latitudes) & _within(east, longitudes))
    off = np.flatnonzero(is_off)
    if off.size:
        latitude = float(south.iloc[off[0]])
        longitude = float(east.iloc[off[0]])
        if latitude == 0 or longitude == 0:
            cause = "does 0 stand for a missing position?"
        elif latitude in longitudes and longitude in latitudes:
            cause = "are latitude and longitude swapped?"
        else:
            cause = "check its latitude and longitude"
        column = "longitude" if latitude in latitudes else "latitude"
        position = f"{exact(latitude)}°S, {exact(longitude)}°E"
        table.doubt_rows(
            off.tolist(), column, f"{position} is off the fishery; {cause}", "position"
        )
    if "coast" in table.headers:
        is_astray = np.where(
            drags["is_south"],
            east < measures.SOUTH_FROM_LONGITUDE,
            east > measures.WEST_UP_TO_LONGITUDE,
        )
        message = "is not the coast that the drag's longitude lies on"
        table.doubt_rows(np.flatnonzero(is_astray & ~is_off).tolist(), "coast", message)


def _looks_like_hake(target: str) -> bool:
    if re.search(r"hake|merluc|^(h|hk|hak|capensis)$", target):
        return True
    return sorted(target) == sorted("hake") or nearest(target, ["hake"]) is not None


def _doubt_targets(table: InputTable, drags: pd.DataFrame) -> None:
    """Doubt each target that looks like hake, but is not taken for it."""
    for code, target in enumerate(table.labels["target"]):
        if _looks_like_hake(target):
            mistaken = np.flatnonzero((drags["target"] == code) & ~drags["is_hake"])
            message = f"{quoted(target)} is not taken for hake, so its days may be dropped"
            table.doubt_rows(mistaken.tolist(), "target", message)


def check_landings(
    table: InputTable, landings: pd.DataFrame, drags: pd.DataFrame, may_refuse: bool
) -> None:
    """Add doubts about the landings to their table. It may also refuse impossible values."""
    doubt_unread_masses(table, "hake|dne")
    logged = np.bincount(drags["landing"], drags["catch_kg"], len(landings))
    for name in table.headers:
        if name.startswith("dne_"):
            used = landings[name].where(logged > 0, 0)
            check_column(table, name, used, measures.BYCATCH, may_refuse)
    landed = landings["hake_kg"].where((landings["matched"] == 0) & (logged > 0)).to_numpy()
    is_off = (landed > _LANDED_RATIO * logged) | (logged > _LANDED_RATIO * landed)
    off = np.flatnonzero(is_off)
    if off.size:
        message = (
            f"{exact(landed[off[0]])} kg is far from the {exact(logged[off[0]])} kg that its drags "
            "logged; is one of them in another unit, or a code for a missing value?"
        )
        table.doubt_rows(off.tolist(), "hake_kg", message)
    else:
        check_column(table, "hake_kg", landed, measures.LANDED, may_refuse)


def large_losses(file: str, audit: pd.DataFrame) -> Iterator[Finding]:
    """Give a doubt for each rule that drops much of the logbook, and so may have misread it."""
    for entry in audit[audit["step"] != ""].to_dict("records"):
        if entry["rows_removed"] >= max(_LARGE_SHARE * entry["rows_in"], _FEWEST_DROPPED):
            message = (
                f"the rule “{entry['rule']}” drops {entry['rows_removed']} of {entry['rows_in']} "
                "drags, which is more than is usual; the audit has the values that it dropped"
            )
            yield Finding(file, message).as_doubt(as_key("dropped", entry["rule"]))
