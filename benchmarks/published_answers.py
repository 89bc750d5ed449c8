"""The swept-area estimate, the solver and a catch rule against answers that others have published.

python benchmarks/published_answers.py FOLDER

The data is not part of tacbook. FOLDER has lingcod_tows.csv and lingcod_strata.csv, from NOAA's
West Coast Groundfish Bottom Trawl Survey as carried by the R package nwfscSurvey;
sps_shots.csv, from Malcolm Haddon's R package cede; and plaice_index.csv, ICES's index for western
Channel plaice as carried by Simon Fischer's R package cat3advice.
"""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import tacbook
from tacbook.indices.least_squares import Fit, Model
from tacbook.indices.specification import Term

LINGCOD_2003_T = (41_464.996, 16_378.004)
# nwfscSurvey's tests give the log-normal median of that estimate and its standard error.
LINGCOD_2003_MEDIAN_T = 38_565.63
# cede's vignette: each year's effect relative to 2003, and its standard error.
YEAR_EFFECTS = [
    (0.36965, 0.03630),
    (0.19616, 0.03897),
    (-0.01370, 0.04084),
    (-0.21586, 0.04691),
    (-0.28838, 0.04604),
    (-0.29784, 0.05183),
    (-0.30197, 0.05698),
    (-0.37305, 0.05169),
    (-0.11987, 0.04872),
    (-0.16582, 0.04669),
    (-0.01317, 0.04878),
]
# cat3advice's advice for 2023, before the stability clause and after it.
PLAICE_T = (643.42343, 1219.4)


def lingcod(folder: Path) -> bool:
    table = tacbook.swept_area(folder / "lingcod_tows.csv", folder / "lingcod_strata.csv").table
    found = table.set_index("year").loc[2003, ["biomass_t", "se_t"]].to_numpy(float)
    print(f"Lingcod, 2003: {found[0]:.3f} t, with a standard error of {found[1]:.3f} t")
    median = found[0] / np.hypot(1, found[1] / found[0])
    print(f"Its log-normal median: {median:.2f} t")
    return bool(np.abs([*(found - LINGCOD_2003_T), median - LINGCOD_2003_MEDIAN_T]).max() < 0.5)


def year_effects(folder: Path) -> bool:
    shots = pd.read_csv(folder / "sps_shots.csv").eval("depth = depth_m // 25")
    factors = ("year", "zone", "vessel", "month", "day_night", "depth")
    codes = {name: np.unique(shots[name], return_inverse=True)[1] for name in factors}
    levels = {name: int(values.max()) + 1 for name, values in codes.items()}
    model = Model([Term(""), *(Term(name, (name,)) for name in factors)], levels)
    fit = Fit(
        model.design(codes), np.log(shots["catch_kg"] / shots["effort_h"]).to_numpy()[:, None]
    )
    later, others = np.arange(1, levels["year"]), dict.fromkeys(factors, 0)
    effects = model.design({**others, "year": later}) - model.design({**others, "year": 0 * later})
    found = np.c_[effects @ fit.coefficients, fit.standard_errors(effects)]
    agreeing = int((found.round(5) == np.array(YEAR_EFFECTS)).sum())
    print(f"Year effects and standard errors: {agreeing} of {found.size} agree to five decimals")
    return agreeing == found.size and bool(fit.is_determined(effects).all())


def plaice(folder: Path) -> bool:
    section = {
        "procedure": str(Path(__file__).with_name("ices-rb-rule.yml").resolve()),
        "previous_advice_t": 1742,
        "survey": str((folder / "plaice_index.csv").resolve()),
    }
    with tempfile.TemporaryDirectory() as scratch:
        year_file = Path(scratch, "plaice.yml")
        year_file.write_text(json.dumps({"year": 2023, "plaice": section}))
        steps = tacbook.calculate(year_file).to_dict()["procedures"]["plaice"]["steps"]
    values = {step["id"]: step["value"] for step in steps}
    found = round(values["unclamped"], 5), round(values["advice"], 5)
    print(f"Plaice, 2023: {found[0]} t before the stability clause, and {found[1]} t after it")
    return found == PLAICE_T


if __name__ == "__main__":
    data = Path(sys.argv[1])
    sys.exit(not all([lingcod(data), year_effects(data), plaice(data)]))
