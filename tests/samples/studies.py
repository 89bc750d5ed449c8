"""Small invented studies and the shipped ones, for tests to change and run."""

import csv
import json
from copy import deepcopy
from pathlib import Path

import numpy as np

import tacbook
from support.files import ROOT, load_yaml, table_text, write

RULE = """title: a plain rule
inputs:
  previous_tac: {means: Last TAC, unit: kt, carried_from: tac}
tables:
  surveys:
    biomass: {means: Survey biomass, unit: kt, lag: LAG}
    other: {means: A second survey, unit: kt}
    third: {means: A third survey, unit: kt}
    share: {means: A ratio}
parameters:
  rate: {means: Harvest rate, value: 0.2}
  inertia: {means: Weight of the last TAC, value: 0}
  floor: {means: Biomass that is left alone, value: 0, unit: kt}
equations:
  tac:
    means: TAC
    unit: kt
    formula: rate * max(mean(biomass, Y-LAG, Y-LAG) - floor, 0) + inertia * previous_tac
  tab: {means: Bycatch limit, unit: kt, formula: 0.1 * tac}
limits: [tac, tab]
"""
BIOMASS = {2026: 900, 2027: 700, 2028: 820, 2029: 1010, 2030: 760}
HERRING = {
    "natural_mortality": [1.0, 0.8, 0.7, 0.6, 0.5],
    "weight_g": [5, 20, 40, 55, 60],
    "maturity": [0.2, 0.5, 1, 1, 1],
    "numbers_bn": [90, 36, 15, 6, 3],
    "recruitment": {"unfished_bn": 110, "steepness": 0.7, "sigma": 0},
    "risk_threshold_t": 900_000,
}
SPRAT = {
    "natural_mortality": 1.1,
    "weight_g": [2, 9, 14],
    "maturity": [0, 0.8, 1],
    "numbers_bn": [150, 40, 12],
    "recruitment": {"curve": "hockey_stick", "unfished_bn": 200, "hinge": 0.7, "sigma": 0},
    "risk_threshold_t": 300_000,
}
SEINE = {"stock": "herring", "catch": "tac", "month": 4, "selectivity": [0.1, 0.6, 1, 1, 1]}
SURVEY = {"stock": "herring", "month": 10.5, "selectivity": [0, 1, 1, 1, 1], "bias": 0.9, "cv": 0}


def real_biomass(lag=1):
    return {year: value for year, value in BIOMASS.items() if year <= 2031 - lag}


def small_study(lag=1, parameters=None, survey=None, observations=None, **changes):
    write(RULE.replace("LAG", str(lag)), "rule.yml")
    rows = {year: {"biomass_kt": value} for year, value in real_biomass(lag).items()}
    write(table_text(rows), "surveys.csv")
    section = {"procedure": "rule.yml", "previous_tac_kt": 170, "surveys": "surveys.csv"}
    if parameters:
        section["parameters"] = parameters
    write(json.dumps({"year": 2031, "status": "illustrative", "herring": section}), "start.yml")
    study = {
        "start": "start.yml",
        "years": 12,
        "simulations": 2,
        "seed": 1,
        "stocks": {"herring": HERRING},
        "fleets": {"seine": SEINE},
        "observations": {"surveys.biomass": SURVEY | (survey or {}), **(observations or {})},
    }
    return deepcopy(study | changes)


def shipped_study(name, **changes):
    study = load_yaml(ROOT / "params" / f"study-{name}.yml")
    study.pop("tune", None)
    study.pop("candidates", None)
    return study | {"start": str(ROOT / "params" / study["start"])} | changes


def shipped_table(name):
    """As {year: {column: value}}, with masses in tonnes."""
    lines = (ROOT / "params" / name).read_text("utf-8").splitlines()[1:]
    table = {}
    for line in csv.DictReader(lines):
        table[int(line.pop("year"))] = row = {}
        for column, text in line.items():
            value = text if column.startswith("vessel") or not text else float(text)
            if column.endswith("_kt"):
                column, value = column.removesuffix("kt") + "t", value * 1000
            row[column] = None if text == "" else value
    return table


def number(text):
    try:
        return float(text or "nan")
    except ValueError:
        return text


def saved(study):
    text = json.dumps(study, indent=1)
    for year in range(2000, 2100):
        text = text.replace(f'"{year}":', f"{year}:")
    return write(text, "study.yml")


def statistics(study, **options):
    return tacbook.simulate(saved(study), **options).to_dict()


def simulated(study, **options):
    """The statistics, and each column of the trajectories by simulation and year."""
    results = statistics(study, trajectories="paths.csv", **options)
    with Path("paths.csv").open(newline="", encoding="utf-8") as file:
        names, *rows = csv.reader(file)
    shape = study["simulations"], study["years"]
    return results, {
        name: np.array([number(text) for text in column], dtype=kind(column)).reshape(shape)
        for name, column in zip(names, zip(*rows, strict=True), strict=True)
    }


def kind(column):
    return object if any(text[:1].isalpha() for text in column) else float


def paths(study, **options):
    return simulated(study, **options)[1]
