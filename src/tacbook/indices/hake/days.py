"""Appendices A2 and A3: each vessel's drags accumulated by day, and the days that are excluded."""

from typing import Any

import numpy as np
import pandas as pd

from tacbook.indices import specification as spec
from tacbook.indices.audit import FOREIGN_VESSELS, OTHER_COMPANIES, Audit
from tacbook.indices.frames import Floats, Integers, Mask, settled
from tacbook.indices.hake.logbooks import BYCATCH, SIZES


def _is_two_thirds(count: Any, total: Any) -> Mask:
    needed, out_of = spec.DAY_MAJORITY.as_integer_ratio()  # whole numbers keep a tie exact
    return np.asarray((out_of * count >= needed * total) & (count > 0))


def _two_thirds_value(day: Integers, values: pd.Series, days: int) -> Floats:
    """Each day's value on at least two thirds of the drags that record one, or NaN."""
    codes, distinct = pd.factorize(values)
    recorded = codes >= 0
    # Each pair of a day and a value is packed into one number, so that they can be counted.
    width = max(len(distinct), 1)
    pairs, counts = np.unique(day[recorded] * width + codes[recorded], return_counts=True)
    of_day, code = np.divmod(pairs, width)
    wins = _is_two_thirds(counts, np.bincount(day, recorded, days)[of_day])
    result = np.full(days, np.nan)
    result[of_day[wins]] = distinct.to_numpy()[code[wins]]
    return result


def _other_target(day: Integers, drags: pd.DataFrame, days: int) -> Floats:
    """The target of each day's last drag that was not aimed at hake, for the audit."""
    targets = np.full(days, np.nan)
    is_other = ~drags["is_hake"].to_numpy()
    targets[day[is_other]] = drags["target"].to_numpy()[is_other]
    return targets


def accumulated(drags: pd.DataFrame) -> pd.DataFrame:
    """A row for each vessel and day. Means are unweighted, and NaN with nothing to average."""
    _, first, day = np.unique(drags["day"].to_numpy(), return_index=True, return_inverse=True)

    def total(values: pd.Series | Mask | Floats) -> Floats:
        return np.bincount(day, np.asarray(values, dtype=np.float64), len(first)).astype(np.float64)

    def mean(name: str, among: Mask) -> Floats:
        count = total(among)
        return settled(total(np.where(among, drags[name], 0)) / np.where(count > 0, count, np.nan))

    rows = total(np.ones(len(drags)))
    division = _two_thirds_value(day, drags["division"], len(first))
    in_division = drags["division"].to_numpy() == division[day]
    return pd.DataFrame(
        {
            **{name: drags[name].to_numpy()[first] for name in ("vessel", "year", "month")},
            **{name: total(drags[name]) for name in (*SIZES, *BYCATCH, "catch_kg")},
            "rows": rows.astype(np.int64),
            "effort_min": settled(total(drags["effort_min"])),
            "division": division,
            "mesh_mm": _two_thirds_value(day, drags["mesh_mm"], len(first)),
            "target": _other_target(day, drags, len(first)),
            "company": drags["company"].to_numpy()[first],
            "is_hake": _is_two_thirds(total(drags["is_hake"]), rows),
            "is_offshore": 2 * total(drags["company"].isin(spec.OFFSHORE_COMPANIES)) >= rows,
            "is_south": mean("is_south", in_division) > 0.5,
            "depth_m": mean("depth_m", drags["depth_m"].notna().to_numpy()),
            "latitude": mean("latitude", in_division),
            "longitude": mean("longitude", in_division),
        }
    )


def usable(days: pd.DataFrame, audit: Audit, last_year: int | None) -> pd.DataFrame:
    """The days that are left after the exclusions of Appendices A2 and A3."""
    if last_year is not None:
        days = audit.remove(days, days["year"] > last_year, "", f"Days after {last_year}")
    days = audit.remove(days, days["division"].isna(), "A2", "Days with no two-thirds Division")
    days = audit.remove(days, days["depth_m"].isna(), "A2", "Days with no depth")
    days = audit.remove(days, ~days["is_offshore"], "A2", OTHER_COMPANIES, by="company")
    days = audit.remove(
        days, days["vessel"] >= spec.FIRST_FOREIGN_VESSEL, "A2", FOREIGN_VESSELS, by="vessel"
    )
    days = audit.remove(days, ~days["is_hake"], "A3", "Days not aimed at hake", by="target")
    days = days.assign(bycatch_kg=sum(days[name] for name in BYCATCH))
    days = audit.remove(
        days, days["catch_kg"] + days["bycatch_kg"] == 0, "A3", "Days with no catch at all"
    )
    longest = np.where(days["is_south"], spec.SOUTH.longest_day_min, spec.WEST.longest_day_min)
    days = audit.remove(
        days, days["effort_min"] > longest, "A3", "Days with too much effort", by="effort_min"
    )
    days = days.assign(
        high_hake=_is_outlier(days, "catch_kg"), high_bycatch=_is_outlier(days, "bycatch_kg")
    )
    quantile = f"above the year's {spec.OUTLIER_QUANTILE:.0%} quantile"
    days = audit.remove(days, days["high_hake"], "A3", f"Hake CPUE {quantile}")
    return audit.remove(days, days["high_bycatch"], "A3", f"By-catch CPUE {quantile}")


def _is_outlier(days: pd.DataFrame, catch: str) -> pd.Series:
    """Whether each day's CPUE of this catch is above its year's highest allowed quantile."""
    cpue = pd.Series(settled(days[catch] / days["effort_min"]), index=days.index)
    return cpue > cpue.groupby(days["year"]).transform("quantile", spec.OUTLIER_QUANTILE)
