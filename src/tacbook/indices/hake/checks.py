"""Slips in the drags and their landings."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from tacbook.equations import Range
from tacbook.equations.rounding import exact
from tacbook.errors import Problem, quoted
from tacbook.indices.checks import measures, rows
from tacbook.indices.checks.values import check_column, doubt_stray_years
from tacbook.indices.frames import Floats, Mask, doubt_unread_masses
from tacbook.inputs.checks import Doubt, as_key
from tacbook.inputs.spelling import nearest
from tacbook.inputs.tables.table import Table

_HAKE = re.compile(
    r"((cape|south african|sa|deep ?water|shallow ?water|deep|shallow) )*(hakes?|stokvis)( cape)?"
    r"|(merluccius|m) (capensis|paradoxus)|merluccius( spp?)?|paradoxus|hk[ckoe]"
)
# A landed mass this many times off what its drags logged.
_LANDED_RATIO = 20
_SMALL_CATCH_KG = 20
_LARGE_SHARE, _FEWEST_DROPPED = 0.25, 20


def is_hake(target: str) -> bool:
    """By any of its usual names, or its FAO code."""
    return bool(_HAKE.fullmatch(" ".join(re.findall(r"[^\W_]+|[/&+]", target))))


def up_to(last_year: int | None, table: Table, drags: pd.DataFrame) -> tuple[Table, pd.DataFrame]:
    """The rows that bear on the limits. Their table shares its doubts with the whole one."""
    lines: Any = table.lines
    if last_year is not None and not (is_used := drags["year"] <= last_year).all():
        lines, drags = np.asarray(lines)[is_used].tolist(), drags[is_used]
    years: Any = drags["year"].to_numpy()
    return replace(table, lines=lines, values={"year": years}), drags


def check_drags(table: Table, drags: pd.DataFrame, may_refuse: bool) -> None:
    doubt_unread_masses(table, "hake")
    doubt_stray_years(table, drags["year"])
    for name in table.headers:
        is_sized = name in ("hake_small_kg", "hake_medium_kg", "hake_large_kg")
        catch = measures.HAKE_CATCH if is_sized else measures.BYCATCH
        if measure := catch if name.endswith("_kg") else measures.DRAGS.get(name):
            check_column(table, name, drags[name], measure, may_refuse)
        if is_sized:
            _doubt_tonnes_among_kilograms(table, name, drags[name].to_numpy())
    _doubt_positions(table, drags)
    _doubt_targets(table, drags)
    alike = ["day", "effort_min", "grid", "depth_m", "latitude", "catch_kg", "hake_small_kg"]
    caught = (drags["catch_kg"] > 0).to_numpy()
    rows.doubt_identical(table, [drags[name] for name in alike], caught, "drag")
    rows.doubt_copied_years(table, drags["year"], drags["catch_kg"])
    rows.doubt_empty_years(table, drags["year"], drags["catch_kg"], "hake_small_kg")


def _doubt_tonnes_among_kilograms(table: Table, column: str, catch: Floats) -> None:
    """Catches range so widely that only their decimals give these away."""
    small = np.flatnonzero((catch > 0) & (catch < _SMALL_CATCH_KG))
    small = small[catch[small] % 1 > 0]
    if len(small) >= 3 and not any(each.key.startswith(column) for each in table.doubts):
        others = catch[catch >= _SMALL_CATCH_KG]
        if len(others) and (others % 1 == 0).mean() > 0.99:
            message = f"{exact(catch[small[0]])} kg is among whole kilograms; is it in tonnes?"
            table.doubt_rows(small.tolist(), column, message)


def _within(values: "pd.Series[float]", bounds: Range) -> Mask:
    return values.between(bounds.low, bounds.high).to_numpy()


def _doubt_positions(table: Table, drags: pd.DataFrame) -> None:
    south, east = drags["latitude"], drags["longitude"]
    latitudes, longitudes = measures.HAKE_LATITUDES, measures.HAKE_LONGITUDES
    is_off = ~(_within(south, latitudes) & _within(east, longitudes))
    if (off := np.flatnonzero(is_off)).size:
        first = float(south.iloc[off[0]]), float(east.iloc[off[0]])
        cause = "check its latitude and longitude"
        if not all(first):
            cause = "does 0 stand for a missing position?"
        elif first[0] in longitudes and first[1] in latitudes:
            cause = "are latitude and longitude swapped?"
        column = "longitude" if first[0] in latitudes else "latitude"
        position = f"{exact(first[0])}°S, {exact(first[1])}°E"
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


def _doubt_targets(table: Table, drags: pd.DataFrame) -> None:
    for code, target in enumerate(table.labels["target"]):
        is_like = re.search(r"hake|merluc|^(h|hk|hak|capensis)$", target) or (
            sorted(target) == sorted("hake") or nearest(target, ["hake"])
        )
        if (
            is_like
            and (found := np.flatnonzero((drags["target"] == code) & ~drags["is_hake"])).size
        ):
            message = f"{quoted(target)} is not taken for hake, so its days may be dropped"
            table.doubt_rows(found.tolist(), "target", message)


def check_landings(
    table: Table, landings: pd.DataFrame, drags: pd.DataFrame, may_refuse: bool
) -> None:
    doubt_unread_masses(table, "hake|dne")
    logged = np.bincount(drags["landing"], drags["catch_kg"], len(landings))
    for name in (each for each in table.headers if each.startswith("dne_")):
        check_column(table, name, landings[name] * (logged > 0), measures.BYCATCH, may_refuse)
    landed = landings["hake_kg"].where((landings["matched"] == 0) & (logged > 0)).to_numpy()
    is_off = (landed > _LANDED_RATIO * logged) | (logged > _LANDED_RATIO * landed)
    if (off := np.flatnonzero(is_off)).size:
        message = (
            f"{exact(landed[off[0]])} kg is far from the {exact(logged[off[0]])} kg that its drags "
            "logged; is one of them in another unit, or a code for a missing value?"
        )
        table.doubt_rows(off.tolist(), "hake_kg", message)
    else:
        check_column(table, "hake_kg", landed, measures.LANDED, may_refuse)


def large_losses(file: str, audit: pd.DataFrame) -> Iterator[Doubt]:
    """A filter that drops much of the logbook may have misread it."""
    for each in audit[audit["step"] != ""].to_dict("records"):
        if each["rows_removed"] >= max(_LARGE_SHARE * each["rows_in"], _FEWEST_DROPPED):
            message = (
                f"the rule “{each['rule']}” drops {each['rows_removed']} of {each['rows_in']} "
                "drags, which is more than is usual; the audit has the values that it dropped"
            )
            yield Doubt(as_key("dropped", each["rule"]), Problem(file, message))
