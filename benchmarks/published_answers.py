"""The swept-area estimate, the solver and catch rules against answers from outside tacbook.

python benchmarks/published_answers.py FOLDER

The data is not part of tacbook. FOLDER has lingcod_tows.csv and lingcod_strata.csv, from NOAA's
West Coast Groundfish Bottom Trawl Survey as carried by the R package nwfscSurvey;
sps_shots.csv, from Malcolm Haddon's R package cede; plaice_index.csv, ICES's index for western
Channel plaice as carried by Simon Fischer's R package cat3advice; and november_survey.csv, Tables 3
and 4 of Coetzee et al. (2024), FISHERIES/2024/MAR/SWG-PEL/12.
"""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import tacbook
from tacbook.indices.least_squares import Fit, ModelDesign
from tacbook.indices.specification import ModelTerm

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
# Under the rfb rule: r, then the advice before the clause and after it. f is given.
PLAICE_RFB, PLAICE_F = (0.738718, 1134, 1219.4), 0.927225
ROOT = Path(__file__).resolve().parent.parent
# Invented, since the replay has to start from something.
FIRST_TACS_T = 100_000, 300_000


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
    model = ModelDesign([ModelTerm(""), *(ModelTerm(name, (name,)) for name in factors)], levels)
    fit = Fit(
        model.design(codes), np.log(shots["catch_kg"] / shots["effort_h"]).to_numpy()[:, None]
    )
    later, others = np.arange(1, levels["year"]), dict.fromkeys(factors, 0)
    effects = model.design({**others, "year": later}) - model.design({**others, "year": 0 * later})
    found = np.c_[effects @ fit.coefficients, fit.standard_errors(effects)]
    agreeing = int((found.round(5) == np.array(YEAR_EFFECTS)).sum())
    print(f"Year effects and standard errors: {agreeing} of {found.size} agree to five decimals")
    return agreeing == found.size and bool(fit.is_determined(effects).all())


def _plaice_steps(folder: Path, rule: Path, year: int = 2023, **more: object) -> dict[str, float]:
    index = str((folder / "plaice_index.csv").resolve())
    section = {"procedure": str(rule), "previous_advice_t": 1742, "survey": index, **more}
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "lengths.csv").write_text(f"year,mean_length\n2021,{PLAICE_F}\n")
        year_file = Path(scratch, "plaice.yml")
        year_file.write_text(json.dumps({"year": year, "plaice": section}))
        steps = tacbook.calculate(year_file).to_dict()["procedures"]["plaice"]["steps"]
    return {step["id"]: step["value"] for step in steps}


def plaice_rb(folder: Path) -> bool:
    values = _plaice_steps(folder, ROOT / "benchmarks" / "ices-rb-rule.yml")
    found = round(values["unclamped"], 5), round(values["advice"], 5)
    print(f"Plaice, rb: {found[0]} t before the stability clause, and {found[1]} t after it")
    return found == PLAICE_T


def plaice_rfb(folder: Path) -> bool:
    """The gallery's rule, with the published f, and a trigger of 1.4 times the lowest index."""
    rule = ROOT / "params" / "gallery" / "ratio-rule.yml"
    trigger = 1.4 * pd.read_csv(folder / "plaice_index.csv")["index"].min()
    parameters = {"reference_length": 1, "trigger": trigger}
    values = _plaice_steps(folder, rule, lengths="lengths.csv", parameters=parameters)
    found = round(values["r"], 6), round(values["unclamped"]), round(values["advice"], 5)
    held = _plaice_steps(folder, rule, 2024, previous_advice_t=values["advice"])["advice"]
    print(f"Plaice, rfb: r is {found[0]}, giving {found[1]} t, and {found[2]} t after the clause")
    return found == PLAICE_RFB and held == values["advice"]


def november_surveys(folder: Path) -> bool:
    """OMP-14's January limits, replayed, against the tests' own plain version of the paper."""
    sys.path.insert(0, str(ROOT / "tests"))
    from reference import omp14

    surveys = pd.read_csv(folder / "november_survey.csv").set_index("year")
    columns = {"sardine_t": "sardine_biomass_t", "anchovy_t": "anchovy_biomass_t"}
    history = surveys[[*columns, "sardine_p_west"]].rename(
        columns={**columns, "sardine_p_west": "proportion_west"}
    )
    history.index += 1  # a survey sets the next year's limits
    previous = dict(
        zip(("previous_sardine_tac_t", "previous_anchovy_tac_t"), FIRST_TACS_T, strict=True)
    )
    latest = history.iloc[-1]
    section = {**latest[list(columns.values())], **previous, "history": "history.csv"}
    section["proportion_west"] = history["proportion_west"].iloc[:-3:-1].tolist()
    with tempfile.TemporaryDirectory() as scratch:
        first = pd.DataFrame(previous, index=history.index[:1])
        history.join(first).to_csv(Path(scratch, "history.csv"))
        year_file = Path(scratch, "pelagic.yml")
        year_file.write_text(json.dumps({"year": int(history.index[-1]), "omp14": section}))
        replay = tacbook.replay(year_file)
    worst, refused = 0.0, []
    for row in replay.itertuples():
        inputs = history.loc[row.year, list(columns.values())]
        if inputs.isna().any():
            refused += [row.year] * bool(row.refused)
            continue
        expected = omp14.limits(row.year, {**inputs, **previous})
        worst = max(worst, *(abs(getattr(row, name) - value) for name, value in expected.items()))
        previous = {
            f"previous_{s}_tac_t": expected[f"{s}_initial_tac"] for s in ("sardine", "anchovy")
        }
    warnings = replay.attrs["warnings"]
    print(
        f"OMP-14 over {len(replay)} years of surveys: the largest difference is {worst:.1e} t, "
        f"there is no answer in {refused}, and there are {len(warnings)} warnings"
    )
    return (
        worst < 1e-6 and len(refused) == replay["refused"].astype(bool).sum() == 1 and not warnings
    )


if __name__ == "__main__":
    checks = lingcod, year_effects, plaice_rb, plaice_rfb, november_surveys
    outcomes = [check(Path(sys.argv[1])) for check in checks]
    sys.exit(not all(outcomes))
