"""Second calculation of the hake CPUE indices, from drags to equation B6, in plain loops."""

from collections import Counter, defaultdict
from math import exp, floor, log
from statistics import fmean, median

import numpy as np
import pandas as pd
import statsmodels.api as sm
import statsmodels.formula.api as smf

SIZES = SMALL, MEDIUM, LARGE = ("hake_small_kg", "hake_medium_kg", "hake_large_kg")
BYCATCH = ("snoek_kg", "horse_mackerel_kg", "other_bycatch_kg")
EXTRAS = ("hake_ungraded_kg", "hake_pq_kg", "hake_fillets_kg")
LONGEST_DAY_MIN = {"west": 1090, "south": 865}

# fmt: off
TABLE_A2 = {
    1, 2, 3, 27, 35, 36, 46, 54, 55, 56, 61, 62, 63, 68, 69, 70,
    100, 101, 102, 103, 104, 105, 106, 107, 108, 109, 110, 111,
    112, 113, 114, 115, 117, 118, 119, 120, 121, 122, 123, 126, 127, 128,
    129, 130, 131, 132, 133, 134, 136, 137, 138, 139, 140, 141, 142, 143,
    144, 153, 154, 155, 156, 157, 158, 159, 160, 161, 162, 163, 164, 166,
    167, 168, 169, 170, 171, 172, 173, 174, 175, 176, 178, 182, 183, 184,
    185, 187, 188, 189, 190, 191, 192, 193, 194, 195, 196, 197, 198, 199,
    200, 201, 202, 203, 204, 205, 206, 207, 210, 211, 212, 213,
}
# fmt: on
TABLE_B1 = {  # small, medium, large; a position bin goes by its lower edge in degrees
    "west": {
        "intercept": (-3.8467, -6.7956, -6.9164),
        "depth": (0.0175, 0.0206, 0.0189),
        0: (0, 0, 0),
        30: (0.4625, 0.6913, 0.3755),
        31: (0.3872, 1.0850, 0.9694),
        32: (0.3685, 1.1997, 1.0839),
        33: (0.2336, 1.2579, 1.1591),
        34: (-0.0583, 0.9015, 0.9161),
        35: (0.2276, 1.0643, 0.7884),
    },
    "south": {
        "intercept": (-6.2389, -6.4230, -6.5111),
        "depth": (0.0176, 0.0167, 0.0149),
        0: (0, 0, 0),
        21: (1.4186, 1.3607, 1.0231),
        22: (1.2845, 1.1622, 1.0650),
        23: (2.5010, 2.0649, 1.5846),
        24: (2.4171, 2.2306, 1.8074),
        25: (2.1252, 1.6150, 1.4271),
        26: (1.6083, 0.6589, 0.8975),
    },
}
TABLE_B2 = {
    "a1": {"d3": 3598, "d4": 801, "d5": 657},
    "a2": {"d3": 2842, "d4": 2383, "d5": 1427},
    "a3": {"d3": 882, "d4": 458, "d5": 501},
    "a4": {"d3": 1357, "d4": 726, "d5": 586},
}
TABLE_B3 = {"a5": {"d7": 6911, "d8": 839}, "a6": {"d7": 8470, "d8": 2535}}
FORMULA = (
    "response ~ year + depth + area + season + vessel + snoek + snoek2 + mackerel + mackerel2"
    " + year:depth + year:area + depth:area"
)


def grouped(rows, key):
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return groups


def total(rows, *columns):
    return sum(row[column] for row in rows for column in columns)


def sized(row):
    return total([row], *SIZES)


def vessel_day(row):
    return row["vessel"], row["date"]


def depth_class(row):
    first, edges = (1, (100, 200, 300, 400)) if row["coast"] == "west" else (6, (100, 200))
    return f"d{first + sum(row['depth_m'] > edge for edge in edges)}"


def area(row):
    if row["coast"] == "south":
        return "a5" if row["longitude"] < 22 else "a6"
    return f"a{1 + sum(row['latitude'] >= edge for edge in (31, 33, 34 + 20 / 60))}"


def position_bin(row):
    column, first = ("latitude", 30) if row["coast"] == "west" else ("longitude", 21)
    return 0 if row[column] < first else min(floor(row[column]), first + 5)


def is_excluded(landing, drags):  # A1, steps 1 to 6
    return (
        len(drags) == 1
        or total(drags, *SIZES) == 0
        or landing["dne_fillets_kg"] > 0
        or (total(drags, LARGE) == 0 and landing["dne_pq_kg"] > 0)
        or landing["dne_sized_kg"] > 0
        or landing["hake_kg"] == 0
    )


def spread(kg, drags, columns=SIZES):
    before = total(drags, *columns)
    for drag in drags if before else ():
        for column in columns:
            drag[column] += kg * drag[column] / before


def graded(landing, drags):  # A1, steps 7 to 12
    if landing:
        spread(landing["dne_pq_kg"], drags, [LARGE])
    for drag in drags:
        drag[LARGE] += drag["hake_pq_kg"]
    drags = [drag for drag in drags if sized(drag) > 0 or drag["hake_ungraded_kg"] == 0]
    for drag in drags:
        drag["unsized"] = 0 if sized(drag) else drag["hake_fillets_kg"]
        spread(drag["hake_ungraded_kg"] + drag["hake_fillets_kg"], [drag])
    if landing:
        spread(landing["dne_ungraded_kg"] + landing["dne_broken_kg"], drags)
    drags = [drag for drag in drags if drag["grid"] <= 899 and drag["effort_min"] > 0]
    if landing and not landing["matched"]:
        logged = total(drags, *SIZES, "unsized")
        for drag in drags if logged else ():
            drag["unsized"] = landing["hake_kg"] * (sized(drag) + drag["unsized"]) / logged
            drag.update(dict.fromkeys(SIZES, 0))
    return drags


def with_depths(drags):
    kept = []
    for day in grouped(drags, vessel_day).values():
        known = [drag["depth_m"] for drag in day if drag["depth_m"] not in (None, 0, 999)]
        for drag in day if known else ():
            if drag["depth_m"] in (None, 0, 999):
                drag["depth_m"] = fmean(known)
            kept.append(drag)
    return kept


def cell(drag):
    """In this order, pooling drops the last part."""
    date = drag["date"]
    return date.year, depth_class(drag), (date.month - 1) // 3, position_bin(drag)


def size_by_cell(drags):
    donors = [(cell(drag), dict(drag)) for drag in drags if sized(drag) > 0]
    for drag in drags:
        if drag["unsized"] > 0:
            for parts in (4, 3, 2):
                pool = [donor for key, donor in donors if key[:parts] == cell(drag)[:parts]]
                if len(pool) >= 5:
                    break
            else:
                raise ValueError(f"fewer than five drags give a size mix for {cell(drag)}")
            for size in SIZES:
                drag[size] = drag["unsized"] * total(pool, size) / total(pool, *SIZES)


def accumulated(drags):  # A2
    for (vessel, date), day in grouped(drags, vessel_day).items():
        division, count = Counter(drag["division"] for drag in day).most_common(1)[0]
        if 3 * count < 2 * len(day):
            continue
        inside = [drag for drag in day if drag["division"] == division]
        yield {
            "vessel": vessel,
            "date": date,
            "company": day[0]["company"],
            "coast": Counter(drag["coast"] for drag in inside).most_common(1)[0][0],
            "for_hake": 3 * sum(drag["target"] == "hake" for drag in day) >= 2 * len(day),
            "depth_m": fmean(drag["depth_m"] for drag in day),
            "latitude": fmean(drag["latitude"] for drag in inside),
            "longitude": fmean(drag["longitude"] for drag in inside),
            **{column: total(day, column) for column in ("effort_min", *SIZES, *BYCATCH)},
        }


def quantile_99(values):
    values = sorted(values)
    place = 0.99 * (len(values) - 1)
    below, above = values[floor(place)], values[min(floor(place) + 1, len(values) - 1)]
    return below + (place - floor(place)) * (above - below)


def cpue(day, *columns):
    return total([day], *columns) / day["effort_min"]


def days(drags, landings):
    """The vessel-days that are fitted."""
    drags = [
        {
            **dict.fromkeys(EXTRAS, 0),
            "coast": "west" if float(drag["division"]) == 1.6 else "south",
            **drag,
            "latitude": abs(drag["latitude"]),
        }
        for drag in drags
    ]
    records = {landing["landing"]: landing for landing in landings or ()}
    kept = []
    for name, trip in grouped(drags, lambda drag: drag["landing"]).items():
        if landings is None:
            kept += graded(None, trip)
        elif not is_excluded(records[name], trip):
            kept += graded(records[name], trip)
    kept = with_depths(kept)
    size_by_cell(kept)
    plausible = [
        day
        for day in accumulated(kept)
        if day["company"] in TABLE_A2
        and day["vessel"] < 500
        and day["for_hake"]
        and total([day], *SIZES, *BYCATCH) > 0
        and day["effort_min"] <= LONGEST_DAY_MIN[day["coast"]]
    ]
    fitted = []
    for year in grouped(plausible, lambda day: day["date"].year).values():
        hake = quantile_99(cpue(day, *SIZES) for day in year)
        bycatch = quantile_99(cpue(day, *BYCATCH) for day in year)
        fitted += [d for d in year if cpue(d, *SIZES) <= hake and cpue(d, *BYCATCH) <= bycatch]
    internal = ("company", "for_hake", "other_bycatch_kg")
    return [{key: day[key] for key in day if key not in internal} for day in fitted]


def species_cpue(day):  # B1 and B2
    table = TABLE_B1[day["coast"]]
    paradoxus = capensis = 0
    for i, size in enumerate(SIZES):
        psi = table["intercept"][i] + table["depth"][i] * day["depth_m"]
        share = 1 / (1 + exp(-psi - table[position_bin(day)][i]))
        paradoxus += share * cpue(day, size)
        capensis += (1 - share) * cpue(day, size)
    return {"paradoxus": paradoxus, "capensis": capensis}


def coefficients(frame):
    """By name. Reference levels, and columns that earlier ones imply, count as zero."""
    model = smf.ols(FORMULA, frame)
    keep = []
    for column in range(model.exog.shape[1]):
        if np.linalg.matrix_rank(model.exog[:, [*keep, column]]) > len(keep):
            keep.append(column)
    values = sm.OLS(model.endog, model.exog[:, keep]).fit().params
    return defaultdict(float, zip([model.exog_names[i] for i in keep], values, strict=True))


def index(days):  # B3, B4 and B6
    frame = pd.DataFrame(
        {
            "year": str(day["date"].year),
            "depth": depth_class(day),
            "area": area(day),
            "season": ("summer", "autumn", "winter", "spring")[day["date"].month % 12 // 3],
            "vessel": str(day["vessel"]),
            "snoek": cpue(day, "snoek_kg"),
            "snoek2": cpue(day, "snoek_kg") ** 2,
            "mackerel": cpue(day, "horse_mackerel_kg"),
            "mackerel2": cpue(day, "horse_mackerel_kg") ** 2,
        }
        for day in days
    )
    result = {year: {} for year in sorted({day["date"].year for day in days})}
    for species in ("paradoxus", "capensis"):
        rates = [species_cpue(day)[species] for day in days]
        delta = 0.1 * fmean(rates)
        b = coefficients(frame.assign(response=[log(rate + delta) for rate in rates]))
        base = b["Intercept"] + b["season[T.autumn]"]
        base += median(b[f"vessel[T.{vessel}]"] for vessel in set(frame["vessel"]))
        for name in ("snoek", "mackerel"):
            base += b[name] * fmean(frame[name]) + b[f"{name}2"] * fmean(frame[name]) ** 2
        for year, row in result.items():
            for coast, table in (("west", TABLE_B2), ("south", TABLE_B3)):
                weighted = extent = 0
                for zone, depths in table.items():
                    for depth, nm2 in depths.items():
                        y, d, a = f"year[T.{year}]", f"depth[T.{depth}]", f"area[T.{zone}]"
                        terms = (y, d, a, f"{y}:{d}", f"{y}:{a}", f"{d}:{a}")
                        weighted += nm2 * (exp(base + sum(b[term] for term in terms)) - delta)
                        extent += nm2
                row[f"{species}_{coast}"] = weighted / extent
    return result
