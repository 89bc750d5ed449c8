"""Invented logbooks with a known trend and the faults of real ones. All of it is illustrative."""

import math
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from tacbook.base import resources
from tacbook.base.folders import write_new_files
from tacbook.errors import refused
from tacbook.indices import specification as spec
from tacbook.indices.frames import Floats, as_csv
from tacbook.indices.hake.logbooks import BYCATCH, SIZES
from tacbook.indices.survey_strata import COASTS
from tacbook.indices.swept_area_steps import METRES_PER_NAUTICAL_MILE

LAST_YEAR = 2020
_FIRST_TRAWL_YEAR = 2003
_DRAGS_PER_DAY = 4
_DAYS_PER_LANDING = 6
# Fewer would leave strata that equation B6 needs unfished in some year.
_FEWEST_DRAGS_PER_YEAR = 1000
_MOST_DRAGS = 4_000_000
_YEAR_FILE = f"""\
# ILLUSTRATIVE. This file and the tables that it names are invented.
year: {LAST_YEAR + 2}
status: illustrative
hake2018:
  source: Synthetic logbooks
  previous_tac_t: 130000
  cpue: {{drags: synthetic-drags.csv, landings: synthetic-landings.csv}}
  surveys: synthetic-hake-surveys.csv
horse_mackerel2014:
  source: Synthetic logbooks
  previous_tac_t: 40000
  trawls: synthetic-trawls.csv
  series: synthetic-horse-mackerel.csv
"""


def trend(years: object) -> Floats:
    """True abundance, of every species, relative to the last year's."""
    since = np.asarray(years, dtype=np.float64) - LAST_YEAR
    return np.exp(0.01 * since + 0.2 * np.sin(since / 2))


@dataclass
class Generator:
    """Invents each kind of raw table. The order of its draws decides what a seed gives."""

    random: np.random.Generator

    def _noise(self, sd: float, size: int) -> Floats:
        return self.random.lognormal(0, sd, size)

    def _some(self, share: float, size: int) -> np.ndarray:
        """A mask that picks about this share of the rows at random."""
        return self.random.random(size) < share

    def _days(self, count: int, first_year: int) -> pd.DataFrame:
        """Invent a row for each day's fishing.

        Vessels make trips of consecutive days, each on one coast, and never two at once.
        """
        random = self.random
        landings = count // _DAYS_PER_LANDING
        calendar = np.arange(f"{first_year}-01-01", f"{LAST_YEAR + 1}-01-01", dtype="datetime64[D]")
        slots = len(calendar) // _DAYS_PER_LANDING
        fleet = max(int(np.clip(count // 500, 20, 180)), 2 * landings // slots)
        trips = np.sort(random.choice(fleet * slots, landings, replace=False))
        vessel, slot = np.divmod(trips, slots)
        landing = np.repeat(np.arange(landings), _DAYS_PER_LANDING)
        size = len(landing)
        is_south = self._some(0.35, size)
        companies = random.choice(sorted(spec.OFFSHORE_COMPANIES), fleet)
        companies[1] = 90  # an inshore company
        codes = np.arange(1, fleet + 1)
        codes[0] = spec.FIRST_FOREIGN_VESSEL + 11
        date = calendar[slot[landing] * _DAYS_PER_LANDING + np.arange(size) % _DAYS_PER_LANDING]
        longitude = np.where(
            is_south, random.uniform(20.1, 24.9, size), random.uniform(15, 19.5, size)
        )
        depth = np.where(is_south, random.uniform(90, 340, size), random.uniform(180, 500, size))
        season = 1 + 0.1 * np.cos(2 * np.pi * date.astype("datetime64[M]").astype(int) / 12)
        power = self._noise(0.25, fleet)[vessel[landing]]
        abundance = trend(date.astype("datetime64[Y]").astype(int) + 1970)
        return pd.DataFrame(
            {
                "landing": landing + 1,
                "company": companies[vessel[landing]],
                "vessel": codes[vessel[landing]],
                "date": np.datetime_as_string(date),
                "division": np.where(is_south, np.where(longitude < 23.5, 2.1, 2.2), 1.6),
                "coast": np.where(is_south, "south", "west"),
                "depth_m": depth,
                "target": np.where(self._some(0.04, size), "monk", "hake"),
                "latitude": np.where(
                    is_south, -random.uniform(34.5, 36.5, size), -random.uniform(29.5, 35.8, size)
                ),
                "longitude": longitude,
                "rate": 15
                * abundance
                * power
                * season
                * (depth / 300) ** 0.4
                * self._noise(0.25, size),
                "is_tally": vessel[landing] % 5 == 4,
            }
        )

    def logbooks(self, drags: int, first_year: int) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Invent the hake drags, in whole trips, and their landings."""
        trips = math.ceil(drags / (_DRAGS_PER_DAY * _DAYS_PER_LANDING))
        days = self._days(trips * _DAYS_PER_LANDING, first_year)
        frame = days.loc[days.index.repeat(_DRAGS_PER_DAY)].reset_index(drop=True)
        size = len(frame)
        effort = self.random.integers(90, 211, size)
        hake = frame.pop("rate").to_numpy() * effort * self._noise(0.2, size)
        hake_by_size = hake[:, None] * self.random.dirichlet([8, 7, 5], size)
        bycatch = [
            effort * rate * self._noise(0.8, size) * self._some(0.4, size) for rate in (0.4, 0.8, 2)
        ]
        catches = np.column_stack([hake_by_size, *bycatch])
        by_day = catches.reshape(-1, _DRAGS_PER_DAY, 6)  # a view, so changing it changes catches
        is_tally = days["is_tally"].to_numpy()
        by_day[is_tally, -1] = by_day[is_tally].sum(axis=1)  # a daily tally, against the last drag
        by_day[is_tally, :-1] = 0
        landings = self._landings(frame["landing"].to_numpy() - 1, catches)
        ungraded = catches[:, :3].sum(axis=1) * 0.1 * self._some(0.1, size)
        catches[:, :3] *= np.where(ungraded > 0, 0.9, 1)[:, None]
        depth = (frame["depth_m"] + self.random.normal(0, 8, size)).round().astype("Int64")
        frame = frame.drop(columns="is_tally").assign(
            effort_min=np.where(self._some(0.001, size), 0, effort),
            grid=np.where(self._some(0.002, size), 999, self.random.integers(300, 700, size)),
            mesh_mm=np.where(self._some(0.05, size), 85, 110),
            depth_m=depth.mask(self._some(0.02, size), 999)
            .mask(self._some(0.01, size), 0)
            .mask(self._some(0.01, size)),
            division=frame["division"].mask(self._some(0.03, size), 2.1),
            **dict(zip([*SIZES, *BYCATCH], catches.round().astype(int).T, strict=True)),
            hake_ungraded_kg=ungraded.round().astype(int),
        )
        return frame.round({"latitude": 3, "longitude": 3}), landings

    def _landings(self, landing: np.ndarray, catches: Floats) -> pd.DataFrame:
        """Invent the landings, and change ``catches`` to what the skippers logged."""
        landed = np.bincount(landing, catches[:, :3].sum(axis=1))
        size = len(landed)
        matched = ~self._some(0.06, size)
        broken = landed * 0.02 * (matched & self._some(0.2, size))
        catches[:, :3] *= np.where(matched, 1 - broken / landed, 0.7)[landing, None]
        kilograms = {
            "hake_kg": landed,
            "dne_sized_kg": 200 * self._some(0.01, size),
            "dne_ungraded_kg": broken / 2,
            "dne_broken_kg": broken / 2,
            "dne_pq_kg": 40 * self._some(0.05, size),
            "dne_fillets_kg": 150 * self._some(0.01, size),
        }
        rounded = {name: np.round(values).astype(int) for name, values in kilograms.items()}
        return pd.DataFrame(
            {
                "landing": np.arange(1, size + 1),
                "matched": np.where(matched, "true", "false"),
                **rounded,
            }
        )

    def trawls(self, per_year: int = 400) -> pd.DataFrame:
        """Invent midwater trawls, with rates so high that δ hardly flattens the trend."""
        years = np.repeat(np.arange(_FIRST_TRAWL_YEAR, LAST_YEAR + 1), per_year)
        size = len(years)
        random = self.random
        day = random.integers(0, 365, size)
        minute = random.integers(0, 1440, size)
        frame = pd.DataFrame(
            {
                "date": np.datetime_as_string(
                    (years - 1970).astype("datetime64[Y]") + day.astype("timedelta64[D]")
                ),
                "time": [f"{time // 60:02d}:{time % 60:02d}" for time in minute],
                "duration_min": random.integers(20, 60, size),
                "speed_kn": random.uniform(3, 5, size).round(1),
                "net_height_m": random.integers(10, 20, size),
            }
        )
        effort = (
            frame["speed_kn"]
            * METRES_PER_NAUTICAL_MILE
            * frame["duration_min"]
            / 60
            * frame["net_height_m"]
        )
        rate = 2 * trend(years) * (1 + 0.2 * np.cos(minute / 229)) * (1 + 0.1 * np.sin(day / 58))
        catch = effort * rate * self._noise(0.3, size)
        is_empty = self._some(0.01, size)
        return frame.assign(catch_kg=catch.mask(is_empty, 0).round().astype(int))

    def tows(self, per_stratum: int = 20) -> pd.DataFrame:
        """A west coast survey in each of the last three years."""
        cells = [
            (year, band)
            for year in range(LAST_YEAR - 2, LAST_YEAR + 1)
            for band in COASTS["west"].depth_bands
        ]
        frame = pd.DataFrame(cells * per_stratum, columns=["year", "stratum"]).sort_values(
            ["year", "stratum"]
        )
        catch = 200 * trend(frame["year"]) * self._noise(0.7, len(frame))
        return frame.assign(
            tow=frame.groupby("year").cumcount() + 1,
            speed_kn=3.5,
            duration_min=30,
            mouth_width_m=22,
            catch_kg=catch.round(1),
        )


def synthetic_logbooks(
    folder: str | os.PathLike[str], *, drags: int = 40_000, first_year: int = 2008, seed: int = 1
) -> list[Path]:
    """Write illustrative raw tables, their true trend and a year file that uses them.

    The logbooks run to 2020, and ``drags`` is rounded up to whole trips. The same arguments give
    the same files. Returns their paths; no file is overwritten.
    """
    if not 1950 <= first_year <= 2010:
        raise refused("--first-year", "expected 1950 to 2010, so that the baseline years are there")
    fewest = _FEWEST_DRAGS_PER_YEAR * (LAST_YEAR + 1 - first_year)
    if not fewest <= drags <= _MOST_DRAGS:
        raise refused("--drags", f"expected {fewest} to {_MOST_DRAGS} for these years")
    if seed < 0:
        raise refused("--seed", "expected a whole number, at least 0")
    generator = Generator(np.random.default_rng(seed))
    logged, landings = generator.logbooks(drags, first_year)
    years = np.arange(min(first_year, _FIRST_TRAWL_YEAR), LAST_YEAR + 1)
    example = pd.read_csv(resources.PARAMS / "example-horse-mackerel.csv", skiprows=1)
    frames = {
        "drags": logged,
        "landings": landings,
        "trawls": generator.trawls(),
        "tows": generator.tows(),
        "trend": pd.DataFrame({"year": years, "abundance": trend(years)}),
        "hake-surveys": pd.read_csv(resources.PARAMS / "example-hake-surveys.csv", skiprows=1),
        "horse-mackerel": example.drop(columns="cpue"),
    }
    files = {Path(folder, f"synthetic-{name}.csv"): as_csv(frame) for name, frame in frames.items()}
    files[Path(folder, "synthetic.yml")] = _YEAR_FILE
    write_new_files({path: text.encode() for path, text in files.items()}, "choose another folder")
    return list(files)
