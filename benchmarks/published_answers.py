"""The swept-area estimate, the solver and catch rules against answers from outside tacbook.

python benchmarks/published_answers.py FOLDER

The data is not part of tacbook. FOLDER has lingcod_tows.csv and lingcod_strata.csv, from NOAA's
West Coast Groundfish Bottom Trawl Survey as carried by the R package nwfscSurvey;
sps_shots.csv, from Malcolm Haddon's R package cede; plaice_index.csv, ICES's index for western
Channel plaice as carried by Simon Fischer's R package cat3advice, and plaice_lengths.RData, that
package's ple7e_length; aleutian_cod_survey.csv, NOAA's trawl survey biomass of Aleutian Islands
Pacific cod, from afsc-assessments/AI_PCOD; and november_survey.csv, Tables 3 and 4 of Coetzee et
al. (2024), FISHERIES/2024/MAR/SWG-PEL/12. The last two checks need R.
"""

import json
import shutil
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
PLAICE_MEAN_LENGTH_MM = 319.1974
# The Tier 5 advice for 2023: the biomass of 2022, the overfishing limit and the largest ABC.
COD_T = (54_165, 18_416, 13_812)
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
    values = _plaice_steps(folder, ROOT / "benchmarks" / "published" / "ices-rb-rule.yml")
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


def _archived(year: dict[str, object], files: dict[str, Path]) -> dict[str, float]:
    """Prepare a year from copies of these files, archive it, and prove the record with a rebuild.

    Returns the inputs and the steps of its one section, as the record has them.
    """
    with tempfile.TemporaryDirectory() as scratch:
        for name, original in files.items():
            Path(scratch, name).parent.mkdir(exist_ok=True)
            shutil.copyfile(original, Path(scratch, name))
        year_file = Path(scratch, "advice.yml")
        year_file.write_text(json.dumps(year))
        tacbook.prepare(year_file)
        record = tacbook.archive(year_file, Path(scratch, "records")).path
        (verdict,) = tacbook.verify(record, rebuild=True, trust=True)
        if not verdict.passed or not any(record.glob("data/paper/*.pdf")):
            sys.exit(f"The record has no paper, or does not verify: {verdict}")
        (section,) = json.loads((record / "data/results.json").read_bytes())["procedures"].values()
    return {**section["inputs"], **{step["id"]: step["value"] for step in section["steps"]}}


def plaice_from_lengths(folder: Path) -> bool:
    """The rfb rule again, with f worked out by an R script from the numbers caught at length."""
    trigger = 1.4 * pd.read_csv(folder / "plaice_index.csv")["index"].min()
    reference_length_cm = (0.75 * 264 + 0.25 * 585) / 10
    step = {"run": "mean-length.R", "reads": ["plaice_lengths.RData"], "writes": ["lengths.csv"]}
    section = {
        "procedure": "ratio-rule.yml",
        "previous_advice_t": 1742,
        "survey": "plaice_index.csv",
        "lengths": "lengths.csv",
        "parameters": {"reference_length": reference_length_cm, "trigger": trigger},
    }
    files = {
        "mean-length.R": ROOT / "benchmarks" / "published" / "mean-length.R",
        "ratio-rule.yml": ROOT / "params" / "gallery" / "ratio-rule.yml",
        "plaice_lengths.RData": folder / "plaice_lengths.RData",
        "plaice_index.csv": folder / "plaice_index.csv",
    }
    values = _archived({"year": 2023, "prepare": [step], "plaice": section}, files)
    length_mm = round(10 * values["f"] * reference_length_cm, 4)
    advice = round(values["unclamped"]), round(values["advice"], 5)
    print(f"Plaice, from lengths: a mean of {length_mm} mm gives {advice[0]} t, then {advice[1]} t")
    return length_mm == PLAICE_MEAN_LENGTH_MM and advice == PLAICE_RFB[1:]


def aleutian_cod(folder: Path) -> bool:
    """The gallery's fitted rule and its R script, on the real survey."""
    gallery = ROOT / "params" / "gallery"
    step = {"run": "fit.R", "reads": ["gallery/fitted-data.csv"], "writes": ["fitted-biomass.csv"]}
    section = {
        "procedure": "fitted-rule.yml",
        "biomass_t": {"file": "fitted-biomass.csv", "column": "biomass_t", "year": "Y-1"},
        "parameters": {"mortality": 0.34},
    }
    files = {
        "fit.R": gallery / "fitted-biomass.R",
        "fitted-rule.yml": gallery / "fitted-rule.yml",
        "gallery/fitted-data.csv": folder / "aleutian_cod_survey.csv",
    }
    values = _archived({"year": 2023, "prepare": [step], "cod": section}, files)
    biomass, ofl, abc = values["biomass_t"], values["ofl"], values["abc"]
    print(f"Aleutian cod: a biomass of {biomass:.1f} t, OFL {ofl:.1f} t and ABC {abc:.1f} t")
    return bool(np.abs(np.subtract((biomass, ofl, abc), COD_T)).max() <= 2)


if __name__ == "__main__":
    checks = [lingcod, year_effects, plaice_rb, plaice_rfb, november_surveys]
    checks += [plaice_from_lengths, aleutian_cod]
    outcomes = [check(Path(sys.argv[1])) for check in checks]
    sys.exit(not all(outcomes))
