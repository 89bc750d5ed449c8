"""Invented raw tables, for tests to spoil."""

from pathlib import Path

import numpy as np
import pandas as pd

import tacbook
from support.files import write


def saved(frame, name):
    frame.to_csv(name, index=False)
    return Path(name)


def tows():
    """Each sweeps 0.02 nm² of 500: the mean catches of 80 and 160 kg are 2 000 and 4 000 t."""
    return pd.DataFrame(
        {
            "year": [2030] * 4 + [2031] * 4,
            "tow": range(1, 9),
            "stratum": "shelf",
            "speed_kn": 4.0,
            "duration_min": 30.0,
            "mouth_width_m": 18.52,
            "catch_kg": [50.0, 70, 90, 110, 130, 150, 170, 190],
        }
    )


def survey(table, **options):
    file = saved(table, "tows.csv") if isinstance(table, pd.DataFrame) else table
    strata = write("stratum,area_nm2\nshelf,500\n", "strata.csv")
    return tacbook.swept_area(file, strata, **options)


def trawls(rate=1.3, years=range(2003, 2017), per_year=24):
    """The CPUE in kg/m² is exactly ``rate``, or whatever that function gives for a year."""
    random, size = np.random.default_rng(5), len(years) * per_year
    year = np.repeat(years, per_year)
    month, day = random.integers(1, 13, size), random.integers(1, 29, size)
    frame = pd.DataFrame(
        {
            "date": [f"{y}-{m:02}-{d:02}" for y, m, d in zip(year, month, day, strict=True)],
            "time": [f"{m // 60:02}:{m % 60:02}" for m in random.integers(0, 1440, size)],
            "duration_min": random.integers(30, 70, size).astype(float),
            "speed_kn": random.integers(35, 50, size) / 10,
            "net_height_m": random.integers(12, 18, size).astype(float),
        }
    )
    effort = frame["speed_kn"] * 1852 * frame["duration_min"] / 60 * frame["net_height_m"]
    return frame.assign(catch_kg=effort * (np.vectorize(rate)(year) if callable(rate) else rate))


def trawl_year(frame, more=""):
    """With no survey in its window, so that the index is the CPUE's alone."""
    saved(frame, "trawls.csv")
    write("year,survey_t,bycatch_t\n2016,,3000\n2017,,3000\n", "series.csv")
    section = "  previous_tac_t: 40000\n  trawls: trawls.csv\n  series: series.csv\n"
    return write(f"year: 2018\nhorse_mackerel2014:\n{section}{more}")


def changed(frame, column, rows, change):
    """``change`` is a value, or a function of the old ones."""
    frame = frame.copy()
    frame.loc[rows, column] = change(frame.loc[rows, column]) if callable(change) else change
    return frame


def only(warnings):
    (warning,) = warnings
    return warning.replace("\u00a0", " ")
